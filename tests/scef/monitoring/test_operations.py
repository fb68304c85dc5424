"""Creating, reading, changing and ending monitoring subscriptions, and agreeing on features."""

import json

import pytest

from tests.scef.t8 import ABROAD, FLEET, TYPES, UE1, UE2, UE4, ScsAs, cell, mask
from tests.support.lab import ok, refused

LOCATION, LOSS, FAILURE = "LOCATION_REPORTING", "LOSS_OF_CONNECTIVITY", "COMMUNICATION_FAILURE"
PUT, ENNB, UE_ID, PATCH = 11, 24, 26, 28


def replacing(member, value):
    return [{"op": "add", "path": f"/{member}", "value": value}]


@pytest.mark.parametrize(
    ("offered", "agreed"),
    [
        ("ffffffffff", "1FFFFFFFFF"),
        (mask(1, 36), mask(1)),
        ("0001", "1"),
        (mask(1, 9), mask(1)),
        (mask(1, 9, 10), mask(1, 9, 10)),
        (mask(1, 16, 22, 23), mask(1, 16)),
        (mask(1, 8, 21), mask(1, 8)),
        (mask(1, 14, 23, 18, 22), mask(1, 14, 23, 18, 22)),
    ],
)
def test_features_are_agreed_with_their_prerequisites(af, offered, agreed):
    """TS 29.122 clause 5.3.4."""
    assert af.subscribe(LOSS, supportedFeatures=offered)["supportedFeatures"] == agreed


def test_each_type_needs_its_feature(af):
    """TS 29.122 clause 4.4.2.2.1."""
    alternatives = {1: 30, 3: 18, 7: 15, 8: 12}
    for kind, (feature, _) in TYPES.items():
        others = set(range(1, 38)) - {feature, alternatives.get(feature)}
        if feature:
            refused(af.post(kind, supportedFeatures=mask(*others)), 400, "EVENT_FEATURE_MISMATCH")


def test_other_types_are_unsupported(af):
    """TS 29.122 clause 4.4.2.2.1."""
    kind = "TELEPATHY"
    refused(af.post(LOSS, monitoringType=kind, supportedFeatures="0"), 500, "EVENT_UNSUPPORTED")
    refused(af.post(LOSS, ENNB, addnMonTypes=[kind]), 500, "EVENT_UNSUPPORTED", "/addnMonTypes/0")


def test_without_supported_features_a_request_has_those_it_needs(af, lab):
    """TS 29.122 clause 5.2.7."""
    created = af.subscribe(LOCATION, supportedFeatures=None, requestTestNotification=False)
    assert created["supportedFeatures"] == mask(3)
    assert "supportedFeatures" in json.dumps(lab.findings())
    created = af.subscribe(
        LOCATION,
        supportedFeatures=None,
        locQoS={"lcsQosClass": "MULTIPLE_QOS"},
        websockNotifConfig={"requestWebsocketUri": True},
    )
    assert created["supportedFeatures"] == mask(9, 10, 18, 22)


def test_the_reply_is_the_subscription_as_applied(af, lab):
    """TS 29.122 clause 4.4.2.2.2.2, and TS 29.500 clause 6.6.2."""
    extras = {"requestTestNotification": True, "maximumLatency": 5, "colour": "red", "self": "x"}
    created = af.subscribe(LOSS, **extras)
    assert created == af.body(LOSS, self=created["self"])
    assert ok(lab.get(af.monitoring)) == [created]
    assert af.heard() == []


@pytest.mark.parametrize(
    ("kind", "members", "status", "cause", "param"),
    [
        (LOSS, {"externalId": None}, 400, "MANDATORY_IE_MISSING", "/externalId"),
        (LOSS, {"externalId": "ue1"}, 400, "MANDATORY_IE_INCORRECT", "/externalId"),
        (LOSS, {"externalId": "ue0@example.com"}, 404, "UE_NOT_FOUND", "/externalId"),
        (LOSS, {"externalId": None, "msisdn": "+1555"}, 400, "MANDATORY_IE_INCORRECT", "/msisdn"),
        (LOSS, {"msisdn": "15555550102"}, 400, "MANDATORY_IE_INCORRECT", "/msisdn"),
        (LOCATION, {"locationType": None}, 400, "MANDATORY_IE_MISSING", "/locationType"),
        (
            LOCATION,
            {"maximumNumberOfReports": 1, "repPeriod": 5},
            400,
            "OPTIONAL_IE_INCORRECT",
            "/repPeriod",
        ),
        (
            LOCATION,
            {"locationType": "LAST_KNOWN_LOCATION"},
            400,
            "MANDATORY_IE_INCORRECT",
            "/maximumNumberOfReports",
        ),
        (
            LOSS,
            {"notificationDestination": "/notify"},
            400,
            "MANDATORY_IE_INCORRECT",
            "/notificationDestination",
        ),
        (
            LOSS,
            {"monitorExpireTime": "0001-01-01T00:00:00Z"},
            403,
            "PARAMETER_OUT_OF_RANGE",
            "/monitorExpireTime",
        ),
    ],
)
def test_a_faulty_request_creates_nothing(af, lab, kind, members, status, cause, param):
    """TS 29.122 clause 5.3.2.1.2."""
    refused(af.post(kind, **members), status, cause, param)
    assert ok(lab.get(af.monitoring)) == []


def test_a_request_needs_a_count_or_an_expiry(af):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 2."""
    assert af.post("ROAMING_STATUS", maximumNumberOfReports=None).status_code == 400


def test_a_subscription_expires_in_silence(af, lab):
    """TS 29.122 clause 4.4.2.3."""
    created = af.subscribe(LOCATION, maximumNumberOfReports=None, monitorExpireTime=lab.time_in(60))
    lab.advance(59)
    lab.patch_ue(UE1, cell=cell(2))
    assert len(af.reports()) == 1
    lab.advance(1)
    lab.patch_ue(UE1, cell=cell(3))
    assert af.heard() == []
    refused(lab.get(created["self"]), 404, "SUBSCRIPTION_NOT_FOUND")


def test_a_subscription_ends_with_its_ue(af, lab):
    """TS 29.122 clause 4.4.2.4."""
    created = af.subscribe(LOSS, maximumDetectionTime=60)
    ok(lab.delete(f"/lab/v1/ues/{UE1}"))
    assert af.heard() == [{"cancelInd": True}]
    assert not af.exists(created)


def test_a_client_sees_only_its_own_subscriptions(af, lab, sink):
    """TS 29.122 clause 5.3.3.2.3.1."""
    mine, other = af.subscribe(LOSS, PUT, PATCH), ScsAs(lab, sink, "af%202%3F")
    theirs = other.subscribe(LOSS)
    assert ok(lab.get(theirs["self"])) == theirs
    assert ok(lab.get(other.monitoring)) == [theirs]
    assert ok(lab.get(other.monitoring, params={"mac-addrs": "02-00-00-00-00-01"})) == [theirs]

    url = f"{other.monitoring}/{mine['self'].rpartition('/')[2]}"
    patched = lab.json_patch(url, replacing("maximumNumberOfReports", 2))
    for response in lab.get(url), lab.put(url, json=mine), patched, lab.delete(url):
        refused(response, 404, "SUBSCRIPTION_NOT_FOUND")
    assert ok(lab.get(af.monitoring)) == [mine]


def test_ennb_adds_types_each_with_its_own_count(af, lab):
    """TS 29.122 table 5.3.2.1.2-1 NOTES 17 and 18."""
    further = {"addnMonTypes": ["ROAMING_STATUS"], "maximumNumberOfReports": 2}
    assert "addnMonTypes" not in af.subscribe(LOSS, 5, externalId=UE2, **further)
    refused(af.post(LOCATION, ENNB, **further), 400, "EVENT_FEATURE_MISMATCH")
    response = af.post("ROAMING_STATUS", ENNB, **further)
    refused(response, 400, "OPTIONAL_IE_INCORRECT", "/addnMonTypes/0")
    response = af.post(LOSS, 2, ENNB, addnMonTypes=["UE_REACHABILITY"])
    refused(response, 400, "MANDATORY_IE_MISSING", "/reachabilityType")

    created = af.subscribe(LOCATION, 5, ENNB, **further)
    at_hand = [created["monitoringEventReport"], *created["addnMonEventReports"]]
    assert [report["monitoringType"] for report in at_hand] == [LOCATION, "ROAMING_STATUS"]
    lab.patch_ue(UE1, cell=cell(2))
    assert af.exists(created)
    lab.patch_ue(UE1, servingPlmn=ABROAD)
    assert [report["monitoringType"] for report in af.reports()] == [LOCATION, "ROAMING_STATUS"]
    assert not af.exists(created)


def test_with_ennb_a_one_time_answer_is_a_list(af):
    """TS 29.122 clause 5.3.3.2.3.4."""
    answer = af.ask(LOCATION, 5, ENNB, addnMonTypes=["ROAMING_STATUS"])
    kinds = [report["monitoringType"] for report in answer["monitoringEventReports"]]
    assert kinds == [LOCATION, "ROAMING_STATUS"]
    assert len(af.ask(LOCATION, ENNB)["monitoringEventReports"]) == 1


def test_the_list_is_filtered_by_address(af, lab):
    """TS 29.122 clause 5.3.3.2.3.1."""
    one, four = af.subscribe(LOSS), af.subscribe(LOSS, externalId=UE4)
    fleet = af.subscribe(LOSS, externalGroupId=FLEET)
    ok(lab.put(f"/lab/v1/ues/{UE4}/sessions/2", json={"ipv4Addr": "10.9.9.9", "ipDomain": "d"}))

    def get(*addresses, **params):
        ips = {"ip-addrs": json.dumps(addresses)} if addresses else {}
        return lab.get(af.monitoring, params=ips | {k.replace("_", "-"): params[k] for k in params})

    assert ok(get({"ipv4Addr": "10.45.0.1"})) == [one, fleet]
    assert ok(get({"ipv6Addr": "2001:db8::2"}, {"ipv4Addr": "10.45.0.4"})) == [fleet, four]
    assert ok(get({"ipv4Addr": "192.0.2.7"})) == []
    assert ok(get({"ipv4Addr": "10.9.9.9"}, ip_domain="d")) == [four]
    assert ok(get({"ipv4Addr": "10.9.9.9"}, ip_domain="e")) == []
    macs = ["02-00-00-00-00-04", "02-00-00-00-00-03"]
    assert ok(get(mac_addrs=macs)) == [four, fleet]
    assert ok(lab.get(f"{af.monitoring}?mac-addrs={','.join(macs)}")) == [four, fleet]

    cause = "OPTIONAL_QUERY_PARAM_INCORRECT"
    refused(get({"ipv4Addr": "10.45.0.1"}, mac_addrs=macs), 400, cause, "mac-addrs")
    refused(get({"ipv6Addr": "2001:db8::2"}, ip_domain="d"), 400, cause, "ip-domain")
    assert get(ip_addrs="10.45.0.1").status_code == 400


def test_put_replaces_the_configuration_and_starts_afresh(af, lab, start_sink):
    """TS 29.122 clause 4.4.2.2.2.2, feature 11."""
    url = af.subscribe(LOSS, 3, PUT, maximumNumberOfReports=2)["self"]
    lab.patch_ue(UE1, reachable=False)
    lab.patch_ue(UE1, reachable=True)
    assert len(af.reports()) == 1

    elsewhere = ScsAs(lab, start_sink())
    replaced = ok(lab.put(url, json=elsewhere.body(LOCATION, 1, PUT, maximumNumberOfReports=2)))
    assert replaced.pop("monitoringEventReport")["monitoringType"] == LOCATION
    assert ok(lab.get(url)) == replaced
    lab.patch_ue(UE1, cell=cell(2))
    lab.patch_ue(UE1, registered=False)
    assert [report["monitoringType"] for report in elsewhere.reports()] == [LOCATION]
    assert af.heard() == []


def test_put_and_patch_need_their_features(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(LOSS, PATCH)
    refused(lab.put(created["self"], json=created), 403, "OPERATION_PROHIBITED")
    url = af.subscribe(LOSS, PUT)["self"]
    response = lab.json_patch(url, replacing("maximumNumberOfReports", 2))
    refused(response, 403, "OPERATION_PROHIBITED")


@pytest.mark.parametrize(
    ("member", "value"),
    [
        ("externalId", UE2),
        ("msisdn", "15555550101"),
        ("externalGroupId", FLEET),
        ("mtcProviderId", "other"),
        ("supportedFeatures", mask(1, PUT)),
        ("requestTestNotification", True),
    ],
)
def test_some_attributes_are_fixed(af, lab, member, value):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(LOSS, 10, PUT, PATCH, mtcProviderId="a", requestTestNotification=False)
    url, cause = created["self"], "MODIFICATION_NOT_ALLOWED"
    refused(lab.put(url, json=created | {member: value}), 403, cause, f"/{member}")
    refused(lab.json_patch(url, replacing(member, value)), 403, cause, f"/{member}")
    if member in created:
        refused(lab.json_patch(url, [{"op": "remove", "path": f"/{member}"}]), 403, cause)
    assert ok(lab.get(url)) == created


def test_a_put_may_repeat_the_first_offer_and_leave_out_what_is_fixed(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(LOSS, supportedFeatures="FFFFFFFFF", mtcProviderId="a")
    body = af.body(LOSS, supportedFeatures="FFFFFFFFF", externalId=None)
    assert ok(lab.put(created["self"], json=body)) == created


def test_patch_keeps_the_count_and_moves_the_expiry(af, lab):
    """TS 29.122 clause 5.3.3.3.3.3, feature 28."""
    created = af.subscribe(LOCATION, PATCH, monitorExpireTime=lab.time_in(10))
    operations = replacing("monitorExpireTime", lab.time_in(99)) + replacing("colour", "red")
    response = lab.json_patch(created["self"], operations + replacing("maximumNumberOfReports", 2))
    assert (response.status_code, af.heard()) == (204, [])
    lab.advance(50)
    lab.patch_ue(UE1, cell=cell(2))
    assert af.heard()[0]["cancelInd"] is True


def test_a_patch_of_what_is_monitored_notifies_the_report_at_hand(af, lab):
    """TS 29.122 clause 5.3.3.3.3.3."""
    url = af.subscribe(LOCATION, PATCH)["self"]
    ok(lab.json_patch(url, replacing("accuracy", "TA_RA")))
    lab.patch_ue(UE1, cell=cell(2))
    lab.patch_ue(UE1, cell=cell(4))
    areas = [report["locationInfo"]["trackingAreaId"] for report in af.reports()]
    assert areas == ["00101000001", "00101000002"]
    ok(lab.json_patch(url, replacing("maximumNumberOfReports", 3)))
    assert af.heard() == [{"cancelInd": True}]


def test_a_patch_starts_again_only_the_types_that_it_changes(af, lab):
    """TS 29.122 clause 4.4.2.2.1: a PATCH is a partial modification."""
    roaming = "ROAMING_STATUS"
    url = af.subscribe(LOCATION, 5, 6, ENNB, PATCH, repPeriod=60, addnMonTypes=[FAILURE])["self"]

    def types():
        return [report["monitoringType"] for report in af.reports()]

    lab.advance(40)
    ok(lab.json_patch(url, replacing("addnMonTypes", [roaming])))
    assert types() == [roaming]
    ok(lab.json_patch(url, replacing("plmnIndication", True)))
    af.happen(FAILURE, cause={"ranNasCause": "radio link lost"})
    assert types() == [roaming]
    lab.advance(20)
    assert types() == [LOCATION]


def test_a_patch_can_turn_a_slices_subscription_to_a_group(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    members = {"externalGroupId": FLEET, "repPeriod": 60, "nsRepFormat": "NUMERICAL"}
    url = af.subscribe("NUM_OF_REGD_UES", 5, ENNB, PATCH, **members)["self"]
    ok(lab.json_patch(url, replacing("addnMonTypes", ["ROAMING_STATUS"])))
    assert len(af.reports()) == 3
    ok(lab.delete(url))
    lab.advance(60)
    assert af.heard() == []


def test_a_patched_subscription_must_be_valid(af, lab):
    """TS 29.122 clause 5.3.3.3.3.3."""
    created = af.subscribe(LOSS, PATCH)
    for operations in (
        replacing("maximumNumberOfReports", 0),
        [{"op": "remove", "path": "/maximumNumberOfReports"}],
        [{"op": "replace", "path": "", "value": 7}],
    ):
        assert lab.json_patch(created["self"], operations).status_code == 400
    assert lab.merge_patch(created["self"], {"maximumNumberOfReports": 2}).status_code == 415
    assert ok(lab.get(created["self"])) == created


def test_monitoring_by_ip_address_is_one_time_and_cannot_be_changed(af, lab):
    """TS 29.122 clause 4.4.2.2.4."""
    by_address = {"externalId": None, "ipv4Addr": "10.45.0.1", "maximumNumberOfReports": 1}
    refused(af.post(LOSS, **by_address), 400, "MANDATORY_IE_MISSING", "/externalId")
    response = af.post(FAILURE, **by_address | {"maximumNumberOfReports": 2})
    refused(response, 400, "MANDATORY_IE_INCORRECT", "/maximumNumberOfReports")

    created = af.subscribe(FAILURE, PUT, **by_address)
    refused(lab.put(created["self"], json=created), 403, "OPERATION_PROHIBITED")
    af.happen(FAILURE, cause={"ranNasCause": "radio link lost"})
    assert af.heard()[0]["cancelInd"] is True

    af.subscribe(LOCATION, externalId=None, ipv6Addr="2001:DB8::0:4", maximumNumberOfReports=1)
    assert [report["locationInfo"]["cellId"] for report in af.reports()] == [cell(2)]


def test_feature_26_finds_the_ue_behind_an_address(af):
    """TS 29.122 clauses 5.3.2.1.2 and 5.3.5.3."""
    by_ip = {"externalId": None, "ueIpAddr": {"ipv4Addr": "10.45.0.4"}}
    assert "26" in refused(af.post(LOSS, **by_ip), 400, "EVENT_FEATURE_MISMATCH")["detail"]
    assert af.subscribe(LOSS, UE_ID, **by_ip)["externalId"] == UE4
    report = af.ask(LOCATION, UE_ID, externalId=None, ueMacAddr="02-00-00-00-00-02")
    assert report["externalId"] == UE2
    response = af.post(LOSS, UE_ID, externalId=None, ueIpAddr={"ipv4Addr": "192.0.2.7"})
    refused(response, 404, "UE_NOT_FOUND", "/ueIpAddr")


def test_monitoring_goes_on_after_a_restart(start_lab, sink):
    """TS 29.122 clause 4.4.2.3: counts, timers and held reports are all in the store."""
    af = ScsAs(start_lab(store="lab.db"), sink)
    af.subscribe(LOSS, externalGroupId=FLEET, maximumDetectionTime=30, groupReportGuardTime=100)
    af.lab.patch_ue(UE1, registered=False)
    af.lab.patch_ue(UE2, reachable=False)
    af.lab.stop()

    af = ScsAs(start_lab(store="lab.db"), sink)
    af.lab.advance(100)
    [notification] = af.heard()
    assert [report["externalId"] for report in notification["monitoringEventReports"]] == [UE1, UE2]


def test_a_count_that_a_patch_adds_includes_the_earlier_reports(af, lab):
    limits = {"maximumNumberOfReports": None, "monitorExpireTime": lab.time_in(600)}
    made = af.subscribe(FAILURE, PATCH, **limits)
    af.happen(FAILURE, cause={"gmmCause": 7})
    ok(lab.json_patch(made["self"], replacing("maximumNumberOfReports", 2)))
    af.happen(FAILURE, cause={"gmmCause": 7})
    assert [body.get("cancelInd") for body in af.heard()] == [None, True]


@pytest.mark.parametrize("name", ["%2E", "%2E%2E"])
def test_a_client_that_is_named_by_dots_gets_a_location_that_it_can_use(lab, sink, name):
    """RFC 3986 clause 5.2.4."""
    af = ScsAs(lab, sink, name)
    for created in af.subscribe(LOSS), af.subscribe_status():
        assert f"/v1/{name}/subscriptions/" in created["self"]
        assert af.exists(created)
