"""What our documents let into an NF profile, beside what the official releases do."""

from functools import cache

import pytest

from sbilab.openapi.apis import Api
from sbilab.openapi.document import load_official
from sbilab.openapi.loading.source import Source
from sbilab.openapi.specs import Specs
from tests.nrf.kit import EMBB, HOME, amf_info, profile, smf_info, upf_info
from tests.support.shared import official

PROFILE = {"$ref": "NFProfile"}
MIXED = [{"start": "00101", "end": "00102", "pattern": "^0010[12]$"}]
BOTH_ADDRESSES = {"ipv4Address": "192.0.2.1", "ipv6Address": "2001:db8::1"}
WINDOW = {"startTime": "2030-01-01T00:00:00Z", "stopTime": "2030-01-02T00:00:00Z"}


@cache
def own():
    return Specs().documents


@cache
def management(release=None):
    if release is None:
        return own()[Api.NF_MANAGEMENT]
    source = Source(official(release))
    return load_official(source, source.find(Api.NF_MANAGEMENT.title))


@cache
def validator(release=None):
    return management(release).validator(PROFILE)


@pytest.mark.parametrize(
    ("release", "members"),
    [
        (16, {"amfInfo": amf_info(n2InterfaceAmfInfo={"amfName": "amf 1"})}),
        (16, {"smfInfo": smf_info(pgwFqdn="pgw")}),
        (16, {"upfInfo": upf_info(tngfInfo={"endpointFqdn": "tngf"}, wAgfInfo={}, twifInfo={})}),
        (16, {"pcfInfo": {"rxDiamHost": "pcf-.example"}}),
        (16, {"pcscfInfoList": {"a": {"gmFqdn": "pcscf"}}}),
        (16, {"scpInfo": {"scpDomainInfoList": {"a": {"scpFqdn": "scp"}}}}),
        (17, {"scpInfo": {"scpDomainInfoList": {"a": {"scpIpEndPoints": [BOTH_ADDRESSES]}}}}),
        (17, {"upfInfo": upf_info(interfaceUpfInfoList=[{"interfaceType": "N3"}])}),
        (17, {"upfInfo": upf_info({"networkInstance": "a", "dnaiNwInstanceList": {"b": "c"}})}),
        (17, {"udmInfo": {"externalGroupIdentifiersRanges": MIXED}}),
        (17, {"udmInfo": {"internalGroupIdentifiersRanges": [{}]}}),
        (17, {"chfInfo": {"plmnRangeList": MIXED}}),
        (17, {"hssInfoList": {"a": {"imsiRanges": MIXED}}}),
        (17, {"iwmscInfo": {"taiRangeList": [{"plmnId": HOME, "tacRangeList": [{}]}]}}),
        (19, {"smfInfo": {"sNssaiSmfInfoList": [{"sNssai": EMBB, "dnnSmfInfoListId": 1}]}}),
        (19, {"upfInfo": {"sNssaiUpfInfoList": [{"sNssai": EMBB, "dnnUpfInfoListId": 1}]}}),
        (19, {"nwdafInfo": {"mlAnalyticsList": [{"flTimeInterval": WINDOW}]}}),
    ],
)
def test_we_accept_what_another_release_allows_and_release_18_does_not(release, members):
    nf = profile(**members)
    assert validator().violations(nf) == []
    assert validator(release).violations(nf) == []
    assert validator(18).violations(nf) != []


def test_an_nrf_may_list_an_empty_block_wherever_release_18_lets_it():
    allowed = []
    for name in management(18).described["NrfInfo"]["properties"]:
        for blocks in ({"a": {}}, {"a": {"b": {}}}):
            nf = profile("NRF", nrfInfo={name: blocks})
            assert validator().is_valid(nf) == validator(18).is_valid(nf), (name, blocks)
            allowed += [name] * validator().is_valid(nf)
    assert {"servedAmfInfo", "servedUpfInfoList", "servedUdmInfo"} < set(allowed)


def free_members(document):
    return {
        (name, member)
        for name, schema in document.described.items()
        for member, one in schema.get("properties", {}).items()
        if one.get("additionalProperties") is True
    }


def test_only_what_the_standard_leaves_free_is_marked_as_free():
    free = set().union(*map(free_members, own().values()))
    assert free == {
        ("NFProfile", "customInfo"),
        ("PatchItem", "value"),
        ("Atom", "value"),
        ("ChangeItem", "newValue"),
        ("ChangeItem", "origValue"),
    }
    discovery = Specs(official(18)).documents[Api.NF_DISCOVERY]
    for name, member in free:
        shapes = (discovery if name == "Atom" else management(18)).shapes
        shape = shapes.named(name).members[member]
        assert (shape.members, shape.elements) == ({}, None)
