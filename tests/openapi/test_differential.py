"""Our own documents against official Release 18: by their structure, and by what they accept."""

from itertools import combinations, product
from random import Random

import jsonschema_rs
import pytest

from sbilab.openapi.apis import Api
from sbilab.openapi.diff.changes import Diff
from sbilab.openapi.diff.schemas import SchemaDiff
from sbilab.openapi.diff.selection import Selection
from sbilab.openapi.document import load_official
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.loading.source import Source
from sbilab.openapi.schemas.samples import Sampler, matching
from sbilab.openapi.specs import Specs
from tests.support.oracle import Oracle
from tests.support.shared import official

# Where we differ on something that we describe, by place and by the start of the difference.
MEMBERS_LEFT_OPEN = ("may no longer be an object with",)
KNOWN = {
    # TS 29.520 clause 5.1.6.2.3 names it so; the official file has it as `snssaia` alone.
    "EventSubscription.snssais": ("added",),
    # TS 29.520 clause 5.1.6.2.103 has one LocationInfo; the official file has `items` and no type.
    "TimestampedLocation.locInfo": ("type array became any",),
    # Maps, by TS 29.510 and by the files' own descriptions, which forget the `type`.
    "MbSmfInfo.mbsSessionList": ("type any became object",),
    "MbSmfInfo.sNssaiInfoList": ("type any became object",),
    "MbSmfInfo.tmgiRangeList": ("type any became object",),
    "TsctsfInfo.sNssaiInfoList": ("type any became object",),
    # TS 29.510 V18.11.0 clauses 6.1.6.2.42 and 6.1.6.2.101 are newer than the official file.
    "NfGroupCond.nfType": ("values added: BSF, UDSF",),
    "NfGroupListCond.nfType": ("values added: BSF, UDSF",),
    # TS 29.520 clauses 5.1.3.4.3.1 and 5.1.3.5.3.2 have these; the official file does not.
    "Nnwdaf_EventsSubscription POST /transfers status 201": ("has a body",),
    "Nnwdaf_EventsSubscription PUT /transfers/{transferId} status 200": ("added",),
    # Our own member (TS 29.500 clause 6.6.3).
    "ContextElement.vendorSpecific-032473": ("added",),
    # We promise more in what we send. Discovery shares the NFProfile of registration.
    "Nnrf_NFManagement POST /subscriptions callback onNFStatusEvent body": ("became required",),
    "Nnrf_NFDiscovery POST /scp-domain-routing-info-subs"
    " callback onScpDomainRoutingInformationChange body": ("became required",),
    "NFProfile": ("now needs one of fqdn",),
    "NFProfile.5gDdnmfInfo": ("added",),
    "NFProfile.canaryPrecedenceOverPreferred": ("added",),
    "NFProfile.dcsfInfoList": ("minProperties 1 added",),
    "NFProfile.heartBeatTimer": ("added",),
    "NFProfile.mfInfoList": ("minProperties 1 added",),
    "NFProfile.mrfInfoList": ("minProperties 1 added",),
    "NFProfile.mrfpInfoList": ("minProperties 1 added",),
    "NFProfile.nfProfileChangesInd": ("added",),
    "NFProfile.nrfInfo": ("added",),
    "NFProfile.shutdownTime": ("added",),
    "NFProfile.supportedRcfs": ("added",),
    "NFService.canaryPrecedenceOverPreferred": ("added",),
    "NFService.perPlmnOauth2ReqList": ("added",),
    "NFService.shutdownTime": ("added",),
    # One wider branch of ours stands for several official ones.
    "QosRequirement.deviceSpeed": MEMBERS_LEFT_OPEN,
    "VelocityEstimate": MEMBERS_LEFT_OPEN,
    "ComplexQuery": (*MEMBERS_LEFT_OPEN, "may now be both Cnf and Dnf"),
    "ComplexQuery.cnfUnits": ("became optional",),
    "ComplexQuery.dnfUnits": ("added",),
    "DnnEasdfInfoItem.dnn": ("may no longer be WildcardDnn",),
    "DnnInfoItem.dnn": ("may no longer be WildcardDnn",),
    "DnnSmfInfoItem.dnn": ("may no longer be WildcardDnn",),
    "DnnSmfInfoItem.dnaiList[]": ("may no longer be WildcardDnai",),
    # The same rules in another form, which the test of status notifications below compares.
    "NotificationData": ("no longer demands that event is", "may now be an object with event"),
    "NotificationData.event": ("is now refused if it is NF_REGISTERED",),
    "NotificationData.nfProfile": (
        "is now refused if it is a AnyAccessList",
        "may now have allowed",
    ),
    "NotificationData.nfProfile.nfServiceList{}": ("may now have allowed",),
    "NotificationData.nfProfile.nfServices[]": ("may now have allowed",),
}

# Where an info block takes the more lenient form of another release. test_profile_schemas.py shows
# for each kind that a release allows it.
ANY_TEXT_AS_FQDN = ("minLength 4 removed", "maxLength 253 removed", "pattern ")
ANY_MIX_IN_A_RANGE = ("may now have none of end, pattern and start",)
NO_ADDRESS = ("may now have none of endpointFqdn", "may now have none of ipv4EndpointAddress")
KNOWN |= {
    "DiameterIdentity": ("may now be string",),
    "DnnUpfInfoItem": ("may now have dnaiNwInstanceList and networkInstance together",),
    "MlAnalyticsInfo.flTimeInterval": ("may now be an object with startTime, stopTime",),
    "ScpDomainInfo.scpIpEndPoints[]": ("may now have ipv4Address and ipv6Address together",),
    "SnssaiSmfInfoItem.dnnSmfInfoList": ("became optional",),
    "SnssaiUpfInfoItem.dnnUpfInfoList": ("became optional",),
}
KNOWN |= dict.fromkeys(
    ("InterfaceUpfInfoItem", "N2InterfaceAmfInfo", "TngfInfo", "TwifInfo", "WAgfInfo"), NO_ADDRESS
)
KNOWN |= dict.fromkeys(
    (
        "InterfaceUpfInfoItem.endpointFqdn",
        "N2InterfaceAmfInfo.amfName",
        "PcscfInfo.gmFqdn",
        "ScpDomainInfo.scpFqdn",
        "SmfInfo.pgwFqdn",
        "TngfInfo.endpointFqdn",
        "TwifInfo.endpointFqdn",
        "WAgfInfo.endpointFqdn",
    ),
    ANY_TEXT_AS_FQDN,
)
KNOWN |= dict.fromkeys(
    (
        "HssInfo.externalGroupIdentifiersRanges[]",
        "HssInfo.imsPrivateIdentityRanges[]",
        "HssInfo.imsPublicIdentityRanges[]",
        "HssInfo.imsiRanges[]",
        "HssInfo.msisdnRanges[]",
        "InternalGroupIdRange",
        "IwmscInfo.msisdnRanges[]",
        "IwmscInfo.supiRanges[]",
        "IwmscInfo.taiRangeList[].tacRangeList[]",
        "MnpfInfo.msisdnRanges[]",
        "NrfInfo.servedUdmInfoList{}{}.externalGroupIdentifiersRanges[]",
        "NrfInfo.servedUdrInfoList{}{}.externalGroupIdentifiersRanges[]",
        "PlmnRange",
        "TsctsfInfo.externalGroupIdentifiersRanges[]",
        "UdmInfo.externalGroupIdentifiersRanges[]",
        "UdrInfo.externalGroupIdentifiersRanges[]",
        "UdsfInfo.storageIdRanges{}[]",
    ),
    ANY_MIX_IN_A_RANGE,
)


@pytest.fixture(scope="module")
def own():
    return Specs()


@pytest.fixture(scope="module")
def theirs():
    return Specs(official(18))


def changes_between(old, new, apis):
    diff = Diff(Selection())
    for api in apis:
        documents = [old[api], new[api]]
        keys = {key for document in documents for key in document.operations}
        assert diff._compare(api.title, api.title, documents, keys) == []
    return diff.changes


@pytest.fixture(scope="module")
def changes(own, theirs):
    return changes_between(theirs.documents, own.documents, Api)


@pytest.fixture(scope="module")
def release_19():
    """The documents that we describe with the members of Release 19."""
    source = Source(official(19))
    apis = Api.NF_MANAGEMENT, Api.NF_DISCOVERY, Api.MONITORING_EVENT, Api.EVENTS_SUBSCRIPTION
    apis += (Api.ANALYTICS_INFO,)
    return {api: load_official(source, source.find(api.title)) for api in apis}


@pytest.fixture(scope="module")
def newer_members(own, theirs, release_19):
    """What we add to these documents of Release 18, and do not add to those of Release 19."""
    added = []
    for documents in (theirs.documents, release_19):
        found = changes_between(documents, own.documents, release_19)
        added.append({(one.where, one.what) for one in found if one.what == "added"})
    return added[0] - added[1]


def is_disagreement(change):
    """Leaving something undescribed is none: whatever is sent there passes."""
    # A block that requires nothing needs no branch for the empty object. test_profile_schemas.py
    # shows that we take one wherever the official files do.
    if change.where.startswith("NrfInfo.served") and change.what == "may no longer be object":
        return False
    if change.kind in ("attribute", "parameter", "header") and change.what == "removed":
        return False
    # A deprecated member is as valid as any other.
    if change.kind in ("open object", "operation", "deprecation"):
        return False
    # Error statuses, optional headers of replies, and the words that an open enumeration lists.
    if change.kind in ("status", "header", "body", "enum") and not change.breaks:
        return False
    if change.kind == "enum" and change.what.startswith("values no longer listed"):
        return False
    return not (change.kind == "pattern" and " became " in change.what)


def test_every_attribute_that_we_describe_agrees(changes, newer_members):
    found = {(change.where, change.what) for change in changes if is_disagreement(change)}
    found -= newer_members
    explained = {(where, what) for where, what in found if what.startswith(KNOWN.get(where, ()))}
    assert sorted(found - explained) == []
    assert {where for where, _ in explained} == KNOWN.keys()


# The last three lie in maps whose type the official files forget, where a comparison stops.
@pytest.mark.parametrize("name", ["NFProfile", "MbsSession", "MbsServiceAreaInfo", "TmgiRange"])
def test_the_profile_has_every_member_of_releases_18_and_19(own, theirs, release_19, name):
    api, schema = Api.NF_MANAGEMENT, {"$ref": SCHEMAS + name}
    known = KNOWN | {
        "MbsSession.mbsAreaSessions": ("type any became object",),
        # We also take what Release 18 allows and Release 19 does not.
        "MlAnalyticsInfo.flTimeInterval": ("may now be ",),
        "NFProfile.defaultNotificationSubscriptions": ("minItems 1 removed",),
    }
    for document in (theirs.documents[api], release_19[api]):
        diff = SchemaDiff(document, own.documents[api])
        found = diff.compare(schema, schema, name, "request")
        lacking = [one for one in found if one.kind == "open object" or one.what == "removed"]
        assert lacking == []
        differing = [one for one in found if one.kind != "enum" and one.what != "added"]
        assert [
            one
            for one in filter(is_disagreement, differing)
            if not one.what.startswith(known.get(one.where, ()))
        ] == []


def probes(patterns, random):
    """Texts that match a pattern, and each with one character changed, added or dropped."""
    for pattern in patterns:
        for _ in range(60):
            text = matching(pattern, random)
            at, other = random.randint(0, len(text)), random.choice("09afAFgGz:.-@/ \n\u0663")
            yield from (text, text[:at] + other + text[at:], text[:at] + other + text[at + 1 :])
            yield text[:at] + text[at + 1 :]


def test_patterns_that_we_wrote_otherwise_match_the_same_texts(changes):
    pairs = {c.what for c in changes if c.kind == "pattern" and " became " in c.what}
    assert len(pairs) > 15
    for pair in sorted(pairs):
        sides = [side.split(" and ") for side in pair.removeprefix("pattern ").split(" became ")]
        first, second = (
            jsonschema_rs.Draft4Validator({"allOf": [{"pattern": one} for one in side]})
            for side in sides
        )
        texts = list(probes([*sides[0], *sides[1]], Random(1)))
        assert [text for text in texts if first.is_valid(text) != second.is_valid(text)] == [], pair
        assert any(map(first.is_valid, texts)), pair


@pytest.mark.parametrize("api", Api, ids=lambda api: api.title)
def test_we_accept_requests_that_release_18_accepts(own, theirs, api):
    ours, official_one, oracle = own.documents[api], theirs.documents[api], Oracle(official(18))
    for key, other in official_one.operations.items():
        operation = ours.operations[key]
        for kind, schema in other.bodies.items():
            sampler = Sampler(official_one, schema, "request")
            validator = ours.validator(operation.bodies[kind])
            for optional in (0, 5, 50, 1500):
                body = sampler.sample(f"{operation.label} {optional}", optional=optional)
                assert validator.violations(body) == [], operation.label
                if optional == 50:
                    assert (
                        oracle.request_violations(other.method, api.root + other.path, body) == []
                    )
        described = {(one.location, one.name): one.schema for one in operation.parameters}
        for one in other.parameters:
            if (one.location, one.name) in described:
                sampler = Sampler(official_one, one.schema, "request")
                validator = ours.validator(described[one.location, one.name])
                for seed in "abc":
                    assert validator.violations(sampler.sample(seed)) == [], one.name


def test_both_give_the_same_verdict_on_status_notifications(own, theirs):
    """TS 29.510 clause 6.1.6.2.17."""
    first, second = (
        specs.documents[Api.NF_MANAGEMENT].validator({"$ref": "NotificationData"}, "reply")
        for specs in (own, theirs)
    )
    uuid, barred = "4947a69a-f61b-4bc1-b9da-47c9c5d14b64", {"allowedNfTypes": ["SMF"]}
    profile = {"nfInstanceId": uuid, "nfType": "AMF", "nfStatus": "REGISTERED", "fqdn": "a.example"}
    service = {
        "serviceInstanceId": "1",
        "serviceName": "namf-comm",
        "versions": [{"apiVersionInUri": "v1", "apiFullVersion": "1.0.0"}],
        "scheme": "http",
        "nfServiceStatus": "REGISTERED",
    }
    extras = ({}, barred, {"nfServices": [service]}, {"nfServices": [service | barred]})
    extras += ({"nfServiceList": {"1": service | barred}},)
    events, validities = ("NF_REGISTERED", "NF_DEREGISTERED", "NF_PROFILE_CHANGED", "NEW"), set()
    for event, extra, size in product(events, extras, range(4)):
        members = dict.fromkeys(("nfProfile", "completeNfProfile"), profile | extra)
        members["profileChanges"] = [{"op": "REMOVE", "path": "/load"}]
        for names in combinations(members, size):
            body = {"event": event, "nfInstanceUri": "http://nrf.example/1"}
            body |= {name: members[name] for name in names}
            assert first.is_valid(body) == second.is_valid(body), (event, extra, names)
            validities.add(first.is_valid(body))
    assert validities == {True, False}
