"""NFs that keep to the standard only in part: what they get, and what the journal says."""

import pytest

from tests.nrf.kit import (
    HEARTBEAT,
    SHARED_DATA,
    SUBSCRIPTIONS,
    Nrf,
    add,
    amf_info,
    guami,
    profile,
    remove,
    replace,
    service,
    shared_profile,
    sharing,
    smf_info,
    uri,
)
from tests.support.lab import ok, refused
from tests.support.shared import official
from tests.support.sink import Sink

OFFER = "--tolerant would serve this"
AS_AMF = {"User-Agent": "AMF-1"}
ODD_SLICE = {"sst": 1, "sd": "123"}
ODD = profile(
    "AMF",
    service("namf-comm", ipEndPoints=[{"ipv4Address": "amf.core"}], sNssais=[ODD_SLICE]),
    ipv4Addresses=["amf.core"],
    sNssais=[ODD_SLICE],
    amfInfo=amf_info(amfRegionId="128", guamiList=[guami("128:1:0")]),
    locality=None,
) | {"fqdn": ""}


class Unjudged(Nrf):
    """The NRF gives invalid values back, so no schema is held against its replies."""

    def __init__(self, lab, sink):
        super().__init__(lab, sink)
        self.http = lab.unjudged

    def put(self, nf, **options):
        return self.http.put(uri(nf), json=nf, **options)

    def patch(self, nf, *operations):
        headers = {"Content-Type": "application/json-patch+json"}
        return self.http.patch(uri(nf), json=list(operations), headers=headers)

    def find(self, query):
        wanted = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type=SMF"
        return ok(self.http.get(f"{wanted}&{query}"))["nfInstances"]


@pytest.fixture
def sink():
    """Unlike the usual one, it holds no schema against what it gets."""
    receiver = Sink()
    yield receiver
    receiver.close()


@pytest.fixture(params=["own", 19])
def tolerant(request, lab_with, sink):
    documents = {} if request.param == "own" else {"specs": official(request.param)}
    return Unjudged(lab_with(tolerant=True, **documents), sink)


def timer_findings(lab):
    return [(entry["client"], *entry["findings"]) for entry in lab.journal("timer")]


def levels(lab):
    return [(one["level"], *one["params"]) for one in lab.findings()]


def test_rules_see_the_repaired_profile_and_peers_get_what_was_registered(tolerant):
    tolerant.subscribe({"snssaiList": [{"sst": 1, "sd": "00007b"}]})
    registered = ok(tolerant.put(ODD))
    [notification] = tolerant.news()
    [found] = tolerant.find('snssais=[{"sst":1,"sd":"00007b"}]&amf-region-id=80')
    for shown in (registered, ok(tolerant.http.get(uri(ODD))), notification["nfProfile"], found):
        assert shown["ipv4Addresses"] == ["amf.core"]
        assert shown["sNssais"] == [ODD_SLICE]
        assert shown["amfInfo"]["guamiList"] == [guami("128:1:0")]
        assert "locality" not in shown
        assert "fqdn" not in shown
    assert found["nfServices"][0]["ipEndPoints"] == [{"ipv4Address": "amf.core"}]
    assert tolerant.find('snssais=[{"sst":1,"sd":"000123"}]') == []


def test_a_patch_of_an_odd_profile_is_blamed_only_for_its_own_slips(tolerant):
    ok(tolerant.put(ODD))
    tolerant.subscribe({"nfType": "AMF"})
    tolerant.lab.call("DELETE", "/journal")

    ok(tolerant.patch(ODD, *HEARTBEAT, replace("/load", 5)))
    ok(tolerant.patch(ODD, {"op": "test", "path": "/sNssais/0/sd", "value": "123"}))
    assert levels(tolerant.lab) == []
    tolerant.news()
    ok(tolerant.patch(ODD, replace("/amfInfo/amfRegionId", "129")))
    assert levels(tolerant.lab) == [("error", "/amfInfo/amfRegionId")]

    [changed] = tolerant.news()
    assert [one["newValue"] for one in changed["profileChanges"]] == ["129"]
    assert tolerant.find("amf-region-id=81")[0]["sNssais"] == [ODD_SLICE]


@pytest.mark.parametrize(
    ("members", "operation", "member", "value"),
    [
        (
            {"sNssais": {"sst": 1}},
            add("/sNssais/-", {"sst": 2}),
            "sNssais",
            [{"sst": 1}, {"sst": 2}],
        ),
        ({"sNssais": [None, {"sst": 2}, ODD_SLICE]}, remove("/sNssais/0"), "sNssais", [ODD_SLICE]),
        ({"sNssais": []}, add("/sNssais/-", {"sst": 2}), "sNssais", [{"sst": 2}]),
        ({"locality": None}, replace("/locality", "east"), "locality", "east"),
    ],
)
def test_a_patch_applies_to_the_profile_that_was_returned(
    tolerant, members, operation, member, value
):
    nf = profile(**members)
    ok(tolerant.put(nf))
    tolerant.lab.call("DELETE", "/journal")
    ok(tolerant.patch(nf, operation))
    assert ok(tolerant.http.get(uri(nf)))[member] == value
    assert levels(tolerant.lab) == []


def test_a_patch_into_the_other_form_of_the_services_keeps_their_spelling(tolerant):
    nf = profile(nfServices=list(ODD["nfServiceList"].values()))
    ok(tolerant.put(nf))
    tolerant.lab.call("DELETE", "/journal")
    ok(tolerant.patch(nf, add("/nfServiceList/namf-comm/load", 5)))
    assert ok(tolerant.http.get(uri(nf)))["nfServices"][0]["sNssais"] == [ODD_SLICE]
    assert levels(tolerant.lab) == []
    ok(tolerant.patch(nf, add("/nfServiceList/namf-comm/sNssais/-", ODD_SLICE | {"sst": 2})))
    assert levels(tolerant.lab) == [("error", "/nfServiceList/namf-comm/sNssais/1/sd")]


@pytest.mark.parametrize("operation", [remove("/allowedNfTypes/0"), replace("/priority", 70_000)])
def test_a_repair_of_a_patch_erases_nothing(tolerant, operation):
    nf = tolerant.register(profile(allowedNfTypes=["AMF"], priority=5))
    assert tolerant.patch(nf, operation).status_code == 400
    assert tolerant.read(nf).items() >= nf.items()


def test_each_identifier_comes_back_in_its_own_spelling(tolerant):
    slices = [{"sst": sst, "sd": sd} for sst, sd in enumerate(["1", "000001", "0x1"])]
    nf = profile(sNssais=slices, customInfo={"sd": "000001"})
    assert ok(tolerant.put(nf)).items() >= nf.items()
    assert (
        ok(tolerant.put(profile(sNssais=[{"sst": 1, "sd": 112233}])))["sNssais"][0]["sd"]
        == "112233"
    )


@pytest.mark.parametrize("cond", [{"nfInstanceId": ""}, {"nfInstanceIdList": []}, {"nfType": None}])
def test_a_blank_condition_is_not_taken_for_every_nf(tolerant, cond):
    assert tolerant.post(cond).status_code == 400


def test_of_a_type_and_an_empty_service_the_type_is_watched(tolerant):
    assert ok(tolerant.post({"nfType": "AMF", "serviceName": ""}))["subscrCond"] == {
        "nfType": "AMF"
    }


def test_an_empty_filter_is_noted(tolerant, nrf):
    for each, found in (nrf, 0), (tolerant, 1):
        each.register(profile("SMF", smfInfo=smf_info()))
        assert len(each.found("SMF", dnn="")) == found
        assert levels(each.lab) == [("note", "query: dnn")]


def test_a_heartbeat_with_a_load_as_text_is_repaired(tolerant, nrf):
    beat = [*HEARTBEAT, replace("/load", "5")]
    nf = nrf.register(profile())
    assert OFFER in refused(nrf.patch(nf, *beat), 400, "INVALID_MSG_FORMAT", "/load")["detail"]
    ok(tolerant.put(nf))
    ok(tolerant.patch(nf, *beat))
    assert tolerant.read(nf)["load"] == 5


def test_a_repaired_profile_outlives_a_restart_without_the_flag(start_lab, sink):
    first = start_lab(tolerant=True, store="lab.db")
    ok(Unjudged(first, sink).put(ODD))
    first.stop()
    nrf = Unjudged(start_lab(store="lab.db"), sink)
    ok(nrf.patch(ODD, add("/priority", 3)))
    assert nrf.find("amf-region-id=80")[0]["sNssais"] == [ODD_SLICE]
    assert nrf.patch(ODD, add("/priority", "3")).status_code == 400


def test_a_condition_with_a_type_and_a_service_watches_the_service(tolerant, nrf):
    both = {"nfType": "UDM", "serviceName": "nudm-sdm"}
    assert OFFER in refused(nrf.post(both), 400, "INVALID_MSG_FORMAT", "/subscrCond")["detail"]
    assert ok(tolerant.post(both))["subscrCond"] == {"serviceName": "nudm-sdm"}
    assert [one[0] for one in levels(tolerant.lab)] == ["error"]
    tolerant.register(profile("UDM", service("nudm-sdm")), profile("UDM", number=2))
    assert len(tolerant.news()) == 1


def test_a_subscription_in_the_manner_of_oai_is_notified_and_renewed(tolerant, sink):
    location = tolerant.subscribe(
        {"NfTypeCond": {"nfType": "UPF"}},
        nfStatusNotificationUri=sink.url.removeprefix("http://"),
        validityTime="20390531T235959",
    )
    tolerant.register(profile("UPF"))
    assert len(tolerant.news()) == 1
    soon = tolerant.lab.time_in(60).replace("-", "").replace(":", "")
    ok(tolerant.lab.json_patch(location, [replace("/validityTime", soon)]))
    assert levels(tolerant.lab)[-1] == ("error", "/0/value")


def test_an_nf_that_never_sent_a_heartbeat_is_suspended_with_a_warning(nrf):
    ok(nrf.put(profile(), headers=AS_AMF))
    nrf.lab.advance(66)
    assert nrf.found("AMF") == []
    [(client, finding)] = timer_findings(nrf.lab)
    assert (client, finding["level"]) == ("AMF-1", "warning")
    assert finding["clause"] == "TS 29.510 clause 5.2.2.3.2"
    assert [one["verdict"] for one in nrf.lab.verdicts(client="AMF-1")] == ["warn"]
    nrf.lab.wait_for("nrf.heartbeat_grace")


def test_under_tolerant_it_stays_discoverable_until_it_has_sent_one(tolerant):
    nf, lab = profile(), tolerant.lab
    ok(tolerant.put(nf, headers=AS_AMF))
    ok(tolerant.patch(nf, add("/priority", 1)))
    lab.advance(100_000)
    assert tolerant.found("AMF") == [nf["nfInstanceId"]]
    assert [(client, one["level"]) for client, one in timer_findings(lab)] == [("AMF-1", "error")]
    ok(tolerant.patch(nf, *HEARTBEAT))
    lab.advance(66)
    assert tolerant.found("AMF") == []


def test_an_nf_that_stops_its_heartbeats_is_not_blamed(guarded):
    ok(guarded.patch(guarded.register(profile()), *HEARTBEAT))
    guarded.lab.advance(400)
    suspended, removed = (finding for _, finding in timer_findings(guarded.lab))
    assert (suspended["level"], removed["level"]) == ("note", "note")
    assert "nrf.remove_suspended_after" in removed["detail"]
    assert {one["verdict"] for one in guarded.lab.verdicts()} == {"pass"}


@pytest.mark.parametrize(
    "update",
    [
        lambda nrf, nf: nrf.patch(nf, *HEARTBEAT, add("/capacity", 5)),
        lambda nrf, nf: nrf.put(nf),
    ],
    ids=["PATCH", "PUT"],
)
def test_an_nf_that_kept_alive_by_other_updates_is_not_blamed(tolerant, update):
    nf = tolerant.register(profile())
    tolerant.lab.advance(50)
    ok(update(tolerant, nf))
    tolerant.lab.advance(66)
    assert tolerant.found("AMF") == []
    assert [one["level"] for _, one in timer_findings(tolerant.lab)] == ["note"]


def test_an_nf_whose_heartbeats_met_a_fault_is_not_blamed(tolerant):
    nf, lab = tolerant.register(profile()), tolerant.lab
    lab.call("POST", "/faults", {"kind": "request", "status": 503, "count": 1})
    assert tolerant.patch(nf, *HEARTBEAT).status_code == 503
    lab.advance(66)
    assert tolerant.found("AMF") == []
    assert [one["level"] for _, one in timer_findings(lab)] == ["note"]


def test_the_end_of_a_subscription_is_noted(nrf):
    location = nrf.subscribe(validityTime=nrf.lab.time_in(10))
    nrf.lab.advance(10)
    [entry] = nrf.lab.journal("timer")
    assert location.endswith(entry["uri"])
    assert entry["subscription"] == location.rpartition("/")[2]


@pytest.mark.parametrize(
    ("members", "param", "words"),
    [
        (
            {"subscrCond": {"nfType": "UDM", "nfGroupIdList": ["g1"]}},
            "/subscrCond/nfGroupIdList",
            "NfTypeCond",
        ),
        (
            {"subscrCond": {"nfType": "AMF", "amfSetId": "XYZ"}},
            "/subscrCond/amfSetId",
            "NfTypeCond",
        ),
        ({"targetHni": "hni.example.com"}, "/targetHni", "not served"),
        ({"reqNotifEvents": ["NF_RESTARTED"]}, "/reqNotifEvents/0", "notifies only"),
        (
            {"notifCondition": {"monitoredAttributes": ["/nfstatus"]}},
            "/notifCondition/monitoredAttributes/0",
            "did you mean /nfStatus?",
        ),
        ({"validityTime": "2001-01-01T00:00:00Z"}, "/validityTime", "has passed"),
    ],
)
def test_what_a_subscription_has_in_vain_is_noted(nrf, sink, members, param, words):
    data = {"nfStatusNotificationUri": sink.url, "reqNfType": "SMF"}
    ok(nrf.lab.post(SUBSCRIPTIONS, json=data | members))
    assert levels(nrf.lab) == [("note", param)]
    assert words in nrf.lab.findings()[0]["reasons"][param]


def test_what_a_patch_has_in_vain_is_noted(nrf):
    nf = nrf.register(profile())
    ok(nrf.patch(nf, add("/priorty", 1)))
    ok(nrf.patch(nf, add("/load", 1) | {"comment": "x"}))
    renewal = [replace("/validityTime", nrf.lab.time_in(9)), add("/colour", "red")]
    ok(nrf.lab.json_patch(nrf.subscribe(), renewal))
    assert levels(nrf.lab) == [("note", "/priorty"), ("note", "/0/comment"), ("note", "/1/path")]


@pytest.mark.parametrize("release", ["own", 15, 19])
@pytest.mark.parametrize(
    "query",
    [{"smf_serving_area": "north"}, {"supported_features": "1"}, {"routing_indicator": "1"}],
)
def test_a_filter_that_does_not_narrow_a_search_is_noted(lab_with, sink, release, query):
    nrf = Nrf(lab_with(**{} if release == "own" else {"specs": official(release)}), sink)
    nrf.register(profile("BSF"))
    assert len(nrf.found("BSF", **query)) == 1
    assert levels(nrf.lab) == [("note", f"query: {name.replace('_', '-')}") for name in query]


def test_features_that_a_subscriber_named_are_missed_in_its_read(nrf, sink):
    nf = nrf.register(profile())
    data = {"nfStatusNotificationUri": sink.url, "reqNfType": "AMF", "requesterFeatures": "1"}
    ok(nrf.lab.post(SUBSCRIPTIONS, json=data, headers=AS_AMF))
    ok(nrf.lab.get(uri(nf)))
    ok(nrf.lab.get(uri(nf), params={"requester-features": "1"}, headers=AS_AMF))
    assert levels(nrf.lab) == []
    ok(nrf.lab.get(uri(nf), headers=AS_AMF))
    assert levels(nrf.lab) == [("note", "query: requester-features")]


def test_a_list_of_dnns_cannot_be_given_by_its_id(nrf):
    info = smf_info()
    info["sNssaiSmfInfoList"].append({"sNssai": {"sst": 2}, "dnnSmfInfoListId": 1})
    at = "/smfInfo/sNssaiSmfInfoList/1/dnnSmfInfoList"
    refused(nrf.put(profile("SMF", smfInfo=info)), 400, "MANDATORY_IE_MISSING", at)


def test_shared_data_is_given_back_as_it_was_registered(tolerant):
    http, data = (
        tolerant.http,
        shared_profile(sNssais=[ODD_SLICE], nfServices=[service("a", sNssais=[ODD_SLICE])]),
    )
    path = f"{SHARED_DATA}/{data['sharedDataId']}"
    assert ok(http.put(path, json=data)) == ok(http.get(path)) == data
    tolerant.subscribe({"nfType": "AMF"})
    nf = tolerant.register(sharing(data))
    [news] = tolerant.news()
    assert news["nfProfile"]["sNssais"] == [ODD_SLICE]
    errors = len(tolerant.lab.findings())

    headers = {
        "Content-Type": "application/json-patch+json",
        "If-Match": http.get(path).headers["ETag"],
    }
    ok(http.patch(path, json=[add("/sharedProfileData/sNssais/0", {"sst": 2})], headers=headers))
    ok(tolerant.patch(nf, add("/priority", 1)))

    assert len(tolerant.lab.findings()) == errors
    assert ok(http.get(uri(nf)))["sNssais"] == [{"sst": 2}, ODD_SLICE]
    [found] = tolerant.find('snssais=[{"sst":1,"sd":"00007b"}]')
    assert found["sNssais"] == found["nfServices"][0]["sNssais"] == [ODD_SLICE]
    ok(tolerant.patch(nf, add("/sNssais", [{"sst": 3}])))
    assert ok(http.get(uri(nf)))["sNssais"] == [{"sst": 3}]
