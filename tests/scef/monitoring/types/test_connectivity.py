"""Loss of connectivity, reachability, failures, and the timers that monitoring sets."""

import pytest

from tests.scef.t8 import FLEET, UE1, UE2, UE3, cell, essence
from tests.support.lab import ok, refused

LOSS, REACHABILITY = "LOSS_OF_CONNECTIVITY", "UE_REACHABILITY"
AVAILABILITY = "AVAILABILITY_AFTER_DDN_FAILURE"


def timers(lab, ue=UE1):
    return ok(lab.get(f"/lab/v1/ues/{ue}"))["powerSaving"]


def test_silence_is_reported_after_the_detection_time_and_monitoring_ends(af, lab, sink):
    """TS 29.122 clauses 4.4.2.2.2.2 and 4.4.2.3."""
    created = af.subscribe(LOSS, maximumDetectionTime=600, maximumNumberOfReports=1)
    assert "monitoringEventReport" not in created

    lab.patch_ue(UE1, reachable=False)
    lab.advance(599)
    assert sink.received == []

    lab.advance(1)
    report = {
        "monitoringType": LOSS,
        "externalId": UE1,
        "eventTime": lab.time_in(0),
        "lossOfConnectReason": 7,
    }
    assert sink.received == [
        {"subscription": created["self"], "monitoringEventReports": [report], "cancelInd": True}
    ]
    assert not af.exists(created)


def test_contact_restarts_the_detection_time_and_one_silence_is_one_loss(af, lab):
    """TS 23.682 clause 5.6.1.3."""
    af.subscribe(LOSS, maximumDetectionTime=600)
    lab.patch_ue(UE1, reachable=False)
    lab.advance(500)
    lab.patch_ue(UE1, reachable=True)
    lab.patch_ue(UE1, reachable=False)
    lab.advance(500)
    assert af.told() == []

    lab.advance(100)
    lab.patch_ue(UE1, cell=cell(2))
    lab.advance(5000)
    assert af.told() == [{"lossOfConnectReason": 7}]


@pytest.mark.parametrize(("core", "reasons"), [("5GC", [7, 6, 8]), ("EPC", [2, 0, 4])])
def test_each_way_to_lose_connectivity_has_its_reason(af, lab, core, reasons):
    """TS 29.122 clause 5.3.2.3.2."""
    lab.patch_ue(UE1, core=core)
    af.subscribe(LOSS)
    lab.patch_ue(UE1, reachable=False)
    lab.patch_ue(UE1, registered=False)
    af.happen("CONTACT")
    af.happen("PURGE")
    assert [report["lossOfConnectReason"] for report in af.reports()] == reasons


def test_a_loss_before_the_subscription_is_not_reported(af, lab):
    """TS 23.682 clause 5.6.1.3."""
    lab.patch_ue(UE1, reachable=False)
    lab.advance(100)
    af.subscribe(LOSS, maximumDetectionTime=60)
    lab.advance(1000)
    assert af.told() == []


def test_the_operator_sets_the_default_detection_time(client):
    """TS 23.682 clause 5.6.1.3."""
    af = client("af-1")
    af.subscribe(LOSS)
    af.lab.patch_ue(UE1, reachable=False)
    af.lab.advance(119)
    assert af.told() == []
    af.lab.advance(1)
    assert af.told() == [{"lossOfConnectReason": 7}]


def test_a_sleeping_ue_is_reported_by_its_number_when_it_wakes(af, lab):
    """TS 29.122 clause 4.4.2.3: a UE is named as the client named it."""
    ok(lab.put("/lab/v1/ues/meter@example.com", json={"msisdn": "4915550100", "reachable": False}))
    created = af.subscribe(
        REACHABILITY, externalId=None, msisdn="4915550100", maximumResponseTime=30
    )
    assert "monitoringEventReport" not in created

    lab.patch_ue("meter@example.com", reachable=True)
    [report] = af.reports()
    assert "externalId" not in report
    assert essence(report) == {
        "msisdn": "4915550100",
        "reachabilityType": "DATA",
        "maxUEAvailabilityTime": lab.time_in(30),
    }


def test_reachability_for_sms_is_one_time(af):
    """TS 29.122 clause 4.4.2.2.2.1."""
    assert essence(af.ask(REACHABILITY, reachabilityType="SMS")) == {"reachabilityType": "SMS"}
    response = af.post(REACHABILITY, reachabilityType="SMS")
    refused(response, 400, "MANDATORY_IE_INCORRECT", "/maximumNumberOfReports")


def test_idle_status_carries_the_timers_that_were_set(af, lab):
    """TS 29.122 clause 5.3.2.3.3."""
    af.subscribe(REACHABILITY, externalId=UE2)
    lab.patch_ue(UE1, powerSaving={"edrxCycleLength": 20.48})
    af.subscribe(
        REACHABILITY,
        idleStatusIndication=True,
        maximumLatency=900,
        maximumResponseTime=20,
        suggestedNumberOfDlPackets=3,
    )
    lab.patch_ue(UE2, idle=True)
    lab.patch_ue(UE1, idle=True)
    [report] = af.reports()
    assert report["idleStatusInfo"] == {
        "activeTime": 20,
        "edrxCycleLength": 20.48,
        "suggestedNumberOfDlPackets": 3,
        "idleStatusTimestamp": lab.time_in(0),
        "periodicAUTimer": 900,
    }


def test_availability_needs_a_failed_delivery_and_then_contact(af, lab):
    """TS 23.682 clause 5.7.1.1."""
    af.subscribe(AVAILABILITY, idleStatusIndication=True)
    for change in {"idle": True}, {"reachable": False}, {"reachable": True, "idle": False}:
        lab.patch_ue(UE1, **change)
    lab.patch_ue(UE1, reachable=False)
    af.happen("DOWNLINK_DATA")
    assert af.reports() == []

    lab.patch_ue(UE1, reachable=True)
    assert [report["monitoringType"] for report in af.reports()] == [AVAILABILITY]
    af.happen("CONTACT")
    assert af.reports() == []
    lab.patch_ue(UE1, idle=True)
    assert [list(told) for told in af.told()] == [["idleStatusInfo"]]


@pytest.mark.parametrize(("features", "reports"), [((), 2), ((15,), 1)])
def test_feature_15_limits_availability_to_some_traffic(af, features, reports):
    """TS 29.122 table 5.3.4-1."""
    af.subscribe(AVAILABILITY, *features, dddTraDescriptors=[{"ipv4Addr": "192.0.2.1"}])
    for source in "192.0.2.9", "192.0.2.1":
        af.happen("DDN_FAILURE", source={"ipv4Addr": source, "portNumber": 5683})
        af.happen("CONTACT")
    assert len(af.reports()) == reports


def test_a_communication_failure_carries_its_cause(af):
    """TS 29.122 clause 5.3.2.3.6."""
    af.subscribe("COMMUNICATION_FAILURE")
    af.happen("COMMUNICATION_FAILURE", UE2, cause={"ranNasCause": "other"})
    af.happen("COMMUNICATION_FAILURE", cause={"causeType": 0, "s1ApCause": 21})
    assert af.told() == [{"failureCause": {"causeType": 0, "s1ApCause": 21}}]


def test_without_feature_16_a_second_value_for_a_timer_is_refused(af, lab):
    """TS 23.682 clause 5.6.1.3."""
    af.subscribe(LOSS, maximumDetectionTime=600)
    response = af.post(REACHABILITY, maximumLatency=300)
    refused(response, 403, "MODIFICATION_NOT_ALLOWED", "/maximumLatency")
    assert timers(lab)["periodicUpdateTimer"] == 600
    af.subscribe(REACHABILITY, maximumLatency=600)


def test_with_feature_16_subscriptions_share_the_timers(af, lab, sink):
    """TS 29.122 clause 4.4.2.5."""
    own = timers(lab)
    first = af.subscribe(
        REACHABILITY, 16, maximumLatency=600, maximumResponseTime=50, suggestedNumberOfDlPackets=2
    )
    second = af.subscribe(
        REACHABILITY, 16, maximumLatency=300, maximumResponseTime=10, suggestedNumberOfDlPackets=3
    )
    lab.settle()
    assert {body["subscription"]: body["appliedParam"] for body in sink.take()} == {
        first["self"]: {"maximumLatency": 300},
        second["self"]: {"maximumResponseTime": 50},
    }
    shared = {"periodicUpdateTimer": 300, "activeTime": 50, "bufferedPackets": 5}
    assert timers(lab) == own | shared

    ok(lab.delete(second["self"]))
    assert af.heard() == [{"appliedParam": {"maximumLatency": 600}}]
    lab.patch_ue(UE1, powerSaving={"activeTime": 7})
    ok(lab.delete(first["self"]))
    assert timers(lab) == own | {"activeTime": 7}


def test_the_lowest_detection_time_holds_for_all(af, lab):
    """TS 29.122 clause 5.3.2.3.8: for a group, the members concerned are listed."""
    af.subscribe(LOSS, 16, externalGroupId=FLEET, maximumDetectionTime=600)
    for ue in UE2, UE3:
        lab.patch_ue(ue, reachable=False)
    lab.advance(10)
    af.subscribe(LOSS, 16, externalId=UE2, maximumDetectionTime=60)
    assert af.heard() == [{"appliedParam": {"maximumDetectionTime": 60, "externalIds": [UE2]}}]

    lab.advance(50)
    assert [report["externalId"] for report in af.reports()] == [UE2, UE2]
    lab.advance(540)
    assert [report["externalId"] for report in af.reports()] == [UE3]


def test_an_update_during_a_silence_neither_loses_nor_repeats_the_loss(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    url = af.subscribe(LOSS, 28, maximumDetectionTime=600)["self"]
    lab.patch_ue(UE1, reachable=False)
    lab.advance(300)
    for seconds, expected in (100, [{"lossOfConnectReason": 7}]), (5000, []):
        change = {"op": "replace", "path": "/maximumDetectionTime", "value": seconds}
        ok(lab.json_patch(url, [change]))
        lab.advance(3000)
        assert af.told() == expected


def test_a_renewal_remembers_the_failed_delivery(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(AVAILABILITY, 11, monitorExpireTime=lab.time_in(60))
    lab.patch_ue(UE1, reachable=False)
    af.happen("DOWNLINK_DATA")
    ok(lab.put(created["self"], json=created | {"monitorExpireTime": lab.time_in(600)}))
    lab.patch_ue(UE1, reachable=True)
    assert [report["monitoringType"] for report in af.reports()] == [AVAILABILITY]


@pytest.mark.parametrize(("features", "count"), [((), 1), ((15,), 0)])
def test_another_types_descriptors_select_failures_only_with_the_feature(af, features, count):
    delivery = {"addnMonTypes": ["DOWNLINK_DATA_DELIVERY_STATUS"]}
    af.subscribe(AVAILABILITY, 14, 24, *features, dddTraDescriptors=[{"portNumber": 1}], **delivery)
    af.happen("DDN_FAILURE", source={"portNumber": 2})
    af.happen("CONTACT")
    assert len(af.reports()) == count


def test_a_loss_by_a_shared_detection_time_precedes_a_new_subscription(af, lab):
    af.subscribe(LOSS, 16, maximumDetectionTime=60)
    lab.patch_ue(UE1, reachable=False)
    lab.advance(100)
    assert len(af.reports()) == 1

    af.subscribe(LOSS, 16, maximumDetectionTime=600)
    lab.advance(10)
    assert af.heard() == [{"appliedParam": {"maximumDetectionTime": 60}}]
    at_hand = af.ask(LOSS, 16, 33, maximumDetectionTime=600, immediateRep=True)
    assert at_hand["lossOfConnectReason"] == 7

    lab.patch_ue(UE1, reachable=True)
    lab.patch_ue(UE1, reachable=False)
    lab.advance(60)
    assert len(af.reports()) == 2


@pytest.mark.parametrize("lost_by", ["reachable", "registered"])
def test_a_patch_repeats_a_loss_only_if_it_adds_immediate_reporting(af, lab, lost_by):
    url = af.subscribe(LOSS, 11, 28, 33, maximumDetectionTime=0)["self"]
    lab.patch_ue(UE1, **{lost_by: False})
    lab.advance(60)
    counts = [len(af.reports())]
    for member, value in ("immediateRep", True), ("maximumDetectionTime", 20):
        ok(lab.json_patch(url, [{"op": "add", "path": f"/{member}", "value": value}]))
        counts.append(len(af.reports()))
    assert counts == [1, 1, 0]
    assert "monitoringEventReport" in ok(lab.put(url, json=ok(lab.get(url))))


def test_a_patch_tells_of_an_applied_value_only_if_it_is_news(af, lab):
    """TS 29.122 clause 4.4.2.5."""
    members = {"addnMonTypes": [LOSS], "maximumDetectionTime": 100, "maximumLatency": 600}
    url = af.subscribe(REACHABILITY, 1, 16, 24, 28, 33, **members)["self"]
    assert af.heard() == [{"appliedParam": {"maximumLatency": 100}}]
    ok(lab.json_patch(url, [{"op": "add", "path": "/idleStatusIndication", "value": True}]))
    assert af.heard() == []
    dropping = ("addnMonTypes", "maximumDetectionTime", "idleStatusIndication")
    ok(lab.json_patch(url, [{"op": "remove", "path": f"/{member}"} for member in dropping]))
    assert af.heard() == [{"appliedParam": {"maximumLatency": 600}}]


def test_a_subscriptions_timers_outlast_a_change_of_the_ues_own(af, lab):
    """TS 23.502 clause 4.15.3.2.3b step 2."""
    created = af.subscribe(REACHABILITY, maximumLatency=100)
    own = {"mode": "PSM", "periodicUpdateTimer": 5000}
    ok(lab.put(f"/lab/v1/ues/{UE1}", json={"powerSaving": own}))
    lab.advance(110)
    assert len(af.reports()) == 1
    ok(lab.delete(created["self"]))
    assert timers(lab)["periodicUpdateTimer"] == 5000
