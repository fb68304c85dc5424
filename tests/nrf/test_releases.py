"""The same rules under the official files. The test client judges each reply by that release."""

import pytest

from tests.nrf.kit import (
    EMBB,
    HEARTBEAT,
    HOME,
    INSTANCES,
    SHARED_DATA,
    Nrf,
    add,
    instance_id,
    profile,
    replace,
    service,
    shared_profile,
    sharing,
    smf_info,
    tai,
    uri,
)
from tests.support.lab import ok, refused
from tests.support.shared import RELEASES, official

FEATURES = {15: None, 16: "1", 17: "7", 18: "77", 19: "377"}
DISCOVERY_FEATURES = {15: "3", 16: "1FF", 17: "F3FFDFF", 18: "107FFFF3FFDFF", 19: "3D7FFFF3FFDFF"}


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def nrf(lab_with, sink, release):
    return Nrf(lab_with(specs=official(release)), sink)


def test_each_operation_fits_the_release(nrf, release):
    """TS 29.510 clauses 5.2.2 and 5.3.2.2. Nothing that a later release brought is sent."""
    lab, form = nrf.lab, "nfServices" if release == 15 else "nfServiceList"
    options = ok(lab.request("OPTIONS", INSTANCES)) or {}
    created = nrf.post({"serviceName": "nsmf-pdusession"}, requesterFeatures="77")
    assert options.get("supportedFeatures") == FEATURES[release]
    assert ok(created).get("nrfSupportedFeatures") == FEATURES[release]
    assert (set(ok(lab.get("/bootstrapping"))) == {"status", "_links"}) == (release < 17)

    offered = service("nsmf-pdusession", interPlmnFqdn="out.example.org", load=1)
    nf = profile("SMF", offered, smfInfo=smf_info(), nfProfileChangesSupportInd=True)
    tag = nrf.put(nf).headers["ETag"]
    [news] = nrf.news()
    assert form in news["nfProfile"].keys() & nrf.read(nf).keys()
    assert ("subscriptionContext" in news) == ("interPlmnFqdn" in str(news)) == (release >= 17)

    listed = ok(lab.get(INSTANCES))
    assert (len(listed["_links"]["item"]), "totalItemCount" in listed) == (1, release >= 17)
    query = {"dnn": "internet", "snssais": [EMBB], "tai": tai("0001"), "target_plmn_list": [HOME]}
    result = ok(nrf.search("SMF", requester_features="20", preferred_locality="a", x="y", **query))
    assert [form in one for one in result["nfInstances"]] == [True]
    assert result["nrfSupportedFeatures"] == DISCOVERY_FEATURES[release]
    assert result.get("ignoredQueryParams") == (["x"] if release >= 18 else None)

    ok(nrf.patch(nf, *HEARTBEAT, replace("/load", 9)))
    refused(nrf.patch(nf, add("/priority", 1), headers={"If-Match": tag}), 412)
    assert nrf.patch(nf, replace("/heartBeatTimer", 10**9)).status_code == 200
    _, removed = nrf.change(nf, add("/allowedNfTypes", ["PCF"]))
    assert removed.get("conditionEvent") == ("NF_REMOVED" if release >= 16 else None)

    renewal = [replace("/validityTime", "9999-01-01T00:00:00Z")]
    assert lab.json_patch(created.headers["Location"], renewal).status_code == 200
    assert lab.delete(created.headers["Location"]).status_code == 204
    assert lab.delete(uri(nf)).status_code == 204


def test_what_the_rules_read_is_checked_even_where_the_release_does_not_know_it(nrf):
    """TS 29.500 clause 6.6.2 lets an unknown member hold anything; the NRF would act on these."""
    for members in ({"nfServiceList": 1}, {"allowedRuleSet": {"a": {}}}, {"snpnList": [None]}):
        assert nrf.put(profile(**members)).status_code == 400
    assert nrf.post(reqSnpnList=[1]).status_code == 400


def test_a_condition_that_fits_two_branches_is_accepted(nrf):
    """TS 29.510 clause 6.1.6.2.35: `conditionType` tells them apart."""
    nrf.subscribe({"conditionType": "NWDAF_COND", "snssaiList": [EMBB]})

    nrf.register(profile("NWDAF", number=1), profile("AMF", number=2))

    assert nrf.heard_of() == [instance_id(1)]


def test_shared_data_is_served_under_release_19(lab_with, sink):
    """Its document has the list of ids as an object, which form style cannot write."""
    nrf, data = Nrf(lab_with(specs=official(19)), sink), shared_profile(locality="east")
    refusal = refused(nrf.put(nf := sharing(data)), 400, "SHARED_DATA_ID_UNKNOWN")
    assert refusal["sharedDataIds"] == [data["sharedDataId"]]

    ok(nrf.share(data))
    nrf.register(nf)

    ids = f"{data['sharedDataId']},{instance_id(77)}"
    assert ok(nrf.lab.get(f"{SHARED_DATA}?shared-data-ids={ids}")) == [data]
    assert nrf.discover("AMF")[0]["locality"] == "east"


def test_under_release_15_lost_access_is_a_deregistration(lab_with, sink):
    nrf = Nrf(lab_with(specs=official(15)), sink)
    nf = nrf.register(profile("UDM"))
    nrf.subscribe()
    [news] = nrf.change(nf, add("/allowedNfTypes", ["AMF"]))
    assert news["event"] == "NF_DEREGISTERED"


def test_under_release_15_lost_access_reaches_who_wants_only_deregistrations(lab_with, sink):
    nrf = Nrf(lab_with(specs=official(15)), sink)
    nf = nrf.register(profile("UDM"))
    nrf.subscribe({"nfType": "UDM"}, reqNotifEvents=["NF_DEREGISTERED"])
    assert nrf.change(nf, add("/priority", 1)) == []
    [news] = nrf.change(nf, add("/allowedNfTypes", ["AMF"]))
    assert news["event"] == "NF_DEREGISTERED"
