"""Clients that keep to the standard only in part: what they get, and what the journal says."""

import pytest

from tests.scef.t8 import ECR, HOME, UE1, ScsAs, circle
from tests.support.lab import ok, refused

OFFER = "--tolerant would serve this"
NO_FEATURES = {"supportedFeatures": None}
ELCS = 18


@pytest.fixture
def tolerant(lab_with, sink):
    return ScsAs(lab_with(tolerant=True), sink)


def reasons(lab, level):
    found = (one for one in lab.findings() if one["level"] == level)
    return {param: why for one in found for param, why in one["reasons"].items()}


@pytest.mark.parametrize(
    ("kind", "members", "member", "value"),
    [
        ("LOCATION_REPORTING", {"locationType": None}, "locationType", "CURRENT_LOCATION"),
        (
            "LOCATION_REPORTING",
            {"locationType": "current-location"},
            "locationType",
            "CURRENT_LOCATION",
        ),
        ("UE_REACHABILITY", {"reachabilityType": None}, "reachabilityType", "DATA"),
        ("CHANGE_OF_IMSI_IMEI_ASSOCIATION", {"associationType": None}, "associationType", "IMEI"),
        ("NUM_OF_REGD_UES", {"repPeriod": 60}, "nsRepFormat", "NUMERICAL"),
    ],
)
def test_a_member_that_only_the_prose_requires_gets_its_obvious_value(
    af, tolerant, kind, members, member, value
):
    assert OFFER in af.post(kind, **members).json()["detail"]
    assert tolerant.subscribe(kind, **members)[member] == value
    assert list(reasons(tolerant.lab, "error")) == [f"/{member}"]


def test_a_misspelt_member_is_read_before_a_value_is_assumed(tolerant):
    report = tolerant.ask("UE_REACHABILITY", reachabilityType=None, reachability_type="SMS")
    assert report["reachabilityType"] == "SMS"
    assert reasons(tolerant.lab, "note") == {}
    junk = tolerant.post("UE_REACHABILITY", reachabilityType=None, reachability_type="PIGEON")
    refused(junk, 400, "MANDATORY_IE_MISSING", "/reachabilityType")


def test_what_is_reported_once_gets_the_count_that_it_lacks(tolerant):
    last_known = {
        "locationType": "LAST_KNOWN_LOCATION",
        "monitorExpireTime": tolerant.lab.time_in(9),
    }
    assert tolerant.ask("LOCATION_REPORTING", maximumNumberOfReports=None, **last_known)
    refused(tolerant.post("LOCATION_REPORTING", **last_known), 400, "MANDATORY_IE_INCORRECT")
    with_another = last_known | {"addnMonTypes": ["ROAMING_STATUS"], "maximumNumberOfReports": None}
    refused(
        tolerant.post("LOCATION_REPORTING", 5, 24, **with_another), 400, "MANDATORY_IE_INCORRECT"
    )


def test_a_one_time_request_needs_no_destination_if_its_report_is_at_hand(tolerant):
    assert "locationInfo" in tolerant.ask("LOCATION_REPORTING", notificationDestination=None)
    for kind, count in ("LOSS_OF_CONNECTIVITY", 1), ("LOCATION_REPORTING", 2):
        reply = tolerant.post(kind, notificationDestination=None, maximumNumberOfReports=count)
        refused(reply, 400, "MANDATORY_IE_MISSING", "/notificationDestination")
    assert ok(tolerant.lab.get(tolerant.monitoring)) == []


def test_a_client_that_names_no_features_may_update(af, tolerant):
    update = af.body("UE_REACHABILITY", **NO_FEATURES)
    location = af.subscribe("LOSS_OF_CONNECTIVITY", **NO_FEATURES)["self"]
    assert (
        OFFER in refused(af.lab.put(location, json=update), 403, "OPERATION_PROHIBITED")["detail"]
    )

    lab = tolerant.lab
    first = tolerant.subscribe("LOSS_OF_CONNECTIVITY", **NO_FEATURES)
    location = first["self"]
    assert ok(lab.put(location, json=update))["monitoringType"] == "UE_REACHABILITY"
    ok(lab.json_patch(location, [{"op": "add", "path": "/maximumLatency", "value": "90"}]))
    assert ok(lab.get(location))["maximumLatency"] == 90
    assert ok(lab.put(location, json=first)) == first
    status = tolerant.subscribe_status(**NO_FEATURES)["self"]
    assert ok(lab.merge_patch(status, {"thresholdValues": [5]}))["thresholdValues"] == [5]
    assert [one["verdict"] for one in lab.verdicts()] == ["fail"]


def test_a_client_that_named_its_features_is_held_to_them(tolerant):
    location = tolerant.subscribe("LOSS_OF_CONNECTIVITY")["self"]
    reply = tolerant.lab.put(location, json=tolerant.body("LOSS_OF_CONNECTIVITY"))
    assert OFFER not in refused(reply, 403, "OPERATION_PROHIBITED")["detail"]


@pytest.mark.parametrize(
    ("kind", "features", "members", "param", "words"),
    [
        (
            "LOSS_OF_CONNECTIVITY",
            (),
            {"maximumDetectionTme": 6},
            None,
            "mean maximumDetectionTime?",
        ),
        (
            "LOSS_OF_CONNECTIVITY",
            (),
            {"requestTestNotification": True},
            None,
            "Notification_test_event (10)",
        ),
        (
            "LOSS_OF_CONNECTIVITY",
            (9,),
            {"websockNotifConfig": {}},
            None,
            "Notification_test_event (10)",
        ),
        ("LOSS_OF_CONNECTIVITY", (), {"repPeriod": 60}, None, "not apply to LOSS_OF_CONNECTIVITY"),
        (
            "LOSS_OF_CONNECTIVITY",
            (),
            {"groupReportGuardTime": 5},
            None,
            "only to the UEs of a group",
        ),
        ("LOSS_OF_CONNECTIVITY", (), {"ipv4Addr": "10.0.0.1"}, None, "beside externalId"),
        (
            "PDN_CONNECTIVITY_STATUS",
            (),
            {"dnn": "ims"},
            None,
            "Session_Management_Enhancement (23)",
        ),
        ("PDN_CONNECTIVITY_STATUS", (23,), {"snssai": {"sst": 9}}, None, "no slice 9"),
        ("NUMBER_OF_UES_IN_AN_AREA", (21,), {"subType": "AERIAL_UE"}, None, "UAV (21)"),
        ("LOCATION_REPORTING", (), {"ldrType": "ENTERING_INTO_AREA"}, None, "eLCS (18)"),
        ("LOCATION_REPORTING", (), {"accuracy": "TWAN_ID"}, None, "the default holds"),
        (
            "LOCATION_REPORTING",
            (ELCS,),
            {"locQoS": {"responseTime": "NO_DELAY"}, "reportingLocEstInd": True},
            "/locQoS/responseTime",
            "not served",
        ),
        (
            "LOCATION_REPORTING",
            (ELCS, 34),
            {"upLocRepIndAf": True, "reportingLocEstInd": True},
            None,
            "user plane",
        ),
        (
            "ROAMING_STATUS",
            (10,),
            {"requestTestNotification": True, "maximumNumberOfReports": 1},
            None,
            "in the reply",
        ),
        ("LOCATION_REPORTING", (ELCS,), {"velocityRequested": "YES"}, None, "is none of"),
        ("DOWNLINK_DATA_DELIVERY_STATUS", (), {"dddStati": ["LOST"]}, "/dddStati/0", "BUFFERED"),
    ],
)
def test_a_member_without_an_effect_is_noted(lab_with, sink, kind, features, members, param, words):
    af = ScsAs(lab_with(strict=True), sink)
    ok(af.post(kind, *features, **members))
    [(noted, reason)] = reasons(af.lab, "note").items()
    assert noted == (param or f"/{next(iter(members))}")
    assert words in reason
    assert [one["verdict"] for one in af.lab.verdicts()] == ["pass"]


def test_a_member_that_one_of_two_types_reads_is_not_noted(af):
    both = {"addnMonTypes": ["NUM_OF_ESTD_PDU_SESSIONS"]}
    threshold = {"numericValNumUes": 5, "numericValNumPduSess": 5}
    af.subscribe("NUM_OF_REGD_UES", 19, 24, tgtNsThreshold=threshold, **both)
    area = {"geographicAreas": [circle(52.52, 13.405, 5000)]}
    af.subscribe(
        "AREA_OF_INTEREST",
        3,
        24,
        addnMonTypes=["LOCATION_REPORTING"],
        locationType="CURRENT_LOCATION",
        locationArea5G=area,
    )
    assert af.lab.findings() == []


def test_an_update_that_repeats_the_representation_is_not_noted(af):
    subscription = af.subscribe("LOSS_OF_CONNECTIVITY", 11, 28)
    ok(af.lab.put(subscription["self"], json=subscription))
    status = af.subscribe_status()
    ok(af.lab.put(status["self"], json=status))
    assert af.lab.findings() == []
    patch = [{"op": "add", "path": path, "value": 5} for path in ("/colour", "/maximumLatency")]
    ok(af.lab.json_patch(subscription["self"], patch))
    assert list(reasons(af.lab, "note")) == ["/0/path", "/maximumLatency"]


def test_network_status_and_ecr_note_a_missing_feature(af):
    af.subscribe_status(requestTestNotification=True)
    setting = {"restrictedPlmnIds": [], "ecrDataWbs": [{"plmnId": HOME}]}
    ok(
        af.lab.post(
            f"{ECR}/configure", json={"supportedFeatures": "0", "externalId": UE1, **setting}
        )
    )
    noted = reasons(af.lab, "note")
    assert "Notification_test_event (2)" in noted.pop("/requestTestNotification")
    assert noted == {"/ecrDataWbs": "needs the feature ECR_WB_5G (1), which was not agreed"}


def test_an_adjusted_value_is_noted(client):
    af = client("adjusted")
    assert af.subscribe("LOSS_OF_CONNECTIVITY")["maximumNumberOfReports"] == 10
    assert "scef.max_reports" in reasons(af.lab, "note")["/maximumNumberOfReports"]


def test_the_end_of_a_subscription_is_noted(af):
    ended = [
        af.subscribe("LOSS_OF_CONNECTIVITY", monitorExpireTime=af.lab.time_in(10))["self"],
        af.subscribe_status()["self"],
    ]
    af.lab.advance(3600)
    entries = af.lab.journal("timer", client="af-1")
    assert [af.lab.url + entry["uri"] for entry in entries] == ended
    assert [one["verdict"] for one in af.lab.verdicts()] == ["pass"]


@pytest.mark.parametrize(
    ("kind", "ignored"),
    [
        ("ROAMING_STATUS", {"/ueIpAddr", "/dnn", "/ipDomain"}),
        ("PDU_SESSION_ENERGY", {"/ipDomain"}),
    ],
)
def test_an_address_beside_an_external_id_is_noted_unless_it_selects_a_session(af, kind, ignored):
    af.subscribe(kind, 26, ueIpAddr={"ipv4Addr": "10.45.0.1"}, dnn="internet", ipDomain="a")
    assert reasons(af.lab, "note").keys() == ignored


@pytest.mark.parametrize(
    ("member", "of_a_ue"), [("ipv4Addr", "2001:db8::1"), ("ipv6Addr", "2001:db8::1/128")]
)
def test_an_address_is_held_to_its_format(af, member, of_a_ue):
    """TS 29.122 clause 5.2.1.3.2."""
    kind, once = "COMMUNICATION_FAILURE", {"externalId": None, "maximumNumberOfReports": 1}
    af.subscribe(kind, **once, **{member: of_a_ue})
    assert [one["params"] for one in af.lab.findings()] == [[f"/{member}"]]
    refused(af.post(kind, **once, **{member: "10.45.0"}), 400, "MANDATORY_IE_INCORRECT")


def test_a_status_update_gets_the_features_that_it_needs(tolerant):
    created = tolerant.subscribe_status(**NO_FEATURES)
    tolerant.heard()
    updated = ok(
        tolerant.lab.put(created["self"], json=created | {"requestTestNotification": True})
    )
    assert (updated["supportedFeatures"], tolerant.heard()) == ("2", [{}])
