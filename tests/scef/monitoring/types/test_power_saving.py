"""A UE's one state, the timers that change it, and what the network knows of a silent UE."""

import pytest

from tests.scef.t8 import ABROAD, ECR, UE1, cell, essence
from tests.support.lab import ok, refused

LOSS, REACHABILITY = "LOSS_OF_CONNECTIVITY", "UE_REACHABILITY"
URL = f"/lab/v1/ues/{UE1}"
PSM = {"mode": "PSM", "activeTime": 20, "periodicUpdateTimer": 600}
EDRX = {"mode": "EDRX", "edrxCycleLength": 100, "pagingTimeWindow": 5, "periodicUpdateTimer": 250}


def state(lab):
    return ok(lab.get(URL))["state"]


def states_after(lab, *steps):
    return [(lab.advance(seconds), state(lab))[1] for seconds in steps]


def kinds(af):
    return ["idle" if "idleStatusInfo" in one else "reachable" for one in af.reports()]


def test_monitoring_sets_the_timers_that_put_a_ue_to_sleep_and_wake_it(af, lab):
    """TS 23.502 clause 4.15.3.2.3b."""
    lab.patch_ue(UE1, powerSaving=PSM)
    created = af.subscribe(
        REACHABILITY, idleStatusIndication=True, maximumLatency=300, maximumResponseTime=40
    )
    assert created["monitoringEventReport"]["maxUEAvailabilityTime"] == lab.time_in(50)
    assert states_after(lab, 9, 1, 39, 1) == ["CONNECTED", "IDLE", "IDLE", "PSM"]
    [idle] = af.reports()
    assert (idle["idleStatusInfo"]["activeTime"], idle["idleStatusInfo"]["periodicAUTimer"]) == (
        40,
        300,
    )

    af.happen("DOWNLINK_DATA")
    assert states_after(lab, 259, 1) == ["PSM", "CONNECTED"]
    assert af.told() == [{"reachabilityType": "DATA", "maxUEAvailabilityTime": lab.time_in(50)}]


def test_a_sleeping_ue_gets_new_timers_at_its_next_contact(af, lab):
    lab.patch_ue(UE1, powerSaving=PSM)
    lab.advance(100)
    af.subscribe(REACHABILITY, maximumLatency=60)
    assert states_after(lab, 509, 1, 69, 1) == ["PSM", "CONNECTED", "PSM", "CONNECTED"]


def test_a_ue_in_edrx_can_be_reached_in_each_window_and_is_paged_for_waiting_data(af, lab):
    """TS 23.502 table 4.15.3.1-1."""
    lab.patch_ue(UE1, powerSaving=EDRX)
    af.subscribe(REACHABILITY, idleStatusIndication=True)
    assert states_after(lab, 10, 5, 94, 1, 5) == ["IDLE", "EDRX", "EDRX", "IDLE", "EDRX"]
    assert kinds(af) == ["idle", "reachable"]

    af.happen("DOWNLINK_DATA")
    assert states_after(lab, 95) == ["CONNECTED"]
    assert kinds(af) == ["reachable"]
    assert states_after(lab, 259, 1) == ["EDRX", "CONNECTED"]


def test_traffic_wakes_a_ue_that_sleeps_by_its_timers_and_keeps_it_awake(af, lab):
    lab.patch_ue(UE1, powerSaving=PSM)
    assert states_after(lab, 30) == ["PSM"]
    af.traffic()
    lab.advance(9)
    af.happen("DOWNLINK_DATA")
    assert states_after(lab, 9, 1) == ["CONNECTED", "IDLE"]


def test_sleep_is_no_loss_but_a_missed_periodic_update_is(af, lab):
    """TS 23.502 clause 4.15.3.2.3b step 4."""
    lab.patch_ue(UE1, powerSaving=PSM)
    af.subscribe(LOSS)
    lab.advance(2 * 610 + 100)
    lab.patch_ue(UE1, reachable=False)
    assert states_after(lab, 509) == ["UNREACHABLE"]
    assert af.told() == []
    assert states_after(lab, 1, 5000) == ["UNREACHABLE"] * 2
    assert af.told() == [{"lossOfConnectReason": 7}]


def test_connecting_is_reachability_and_the_sleep_of_a_timeline_begins_with_idle_status(af, lab):
    """TS 23.502 table 4.15.3.1-1, and TS 29.122 table 5.3.2.3.2-1."""
    af.subscribe(REACHABILITY, idleStatusIndication=True)
    lab.patch_ue(UE1, idle=True)
    af.happen("CONTACT")
    assert kinds(af) == ["idle", "reachable"]
    ok(lab.post("/lab/v1/timeline", json={"at": 1, "ue": UE1, "sleep": 100}))
    assert states_after(lab, 1, 100) == ["PSM", "CONNECTED"]
    assert kinds(af) == ["idle", "reachable"]

    lab.patch_ue(UE1, reachable=False)
    lab.patch_ue(UE1, idle=True)
    assert kinds(af) == []


@pytest.mark.parametrize("wanted", ["DEREGISTERED", "IDLE", "PSM", "EDRX", "UNREACHABLE"])
def test_a_state_can_be_set_and_survives_being_put_back(lab, wanted):
    ue = ok(lab.merge_patch(URL, {"state": wanted}))
    assert ue["state"] == wanted
    assert ok(lab.put(URL, json=ue)) == ue
    awake = ue | {"registered": True, "reachable": True, "idle": False}
    assert ok(lab.put(URL, json=awake))["state"] == "CONNECTED"


def test_a_state_that_cannot_be_is_refused(lab):
    refused(lab.merge_patch(URL, {"state": "IDLE", "reachable": False}), 400, None, "/reachable")
    response = lab.merge_patch(URL, {"powerSaving": {"mode": "EDRX"}})
    refused(response, 400, None, "/powerSaving/edrxCycleLength")


@pytest.mark.parametrize("silence", ["DEREGISTERED", "UNREACHABLE", "PSM"])
def test_the_network_learns_nothing_of_a_silent_ue(af, lab, silence):
    """TS 23.502 table 4.15.3.1-1 NOTE 2."""
    af.subscribe("ROAMING_STATUS")
    af.subscribe("CHANGE_OF_IMSI_IMEI_ASSOCIATION")
    lab.patch_ue(UE1, state=silence)
    lab.patch_ue(UE1, servingPlmn=ABROAD, imei="490154203237518", cell=cell(2))
    assert af.told() == []
    info = af.ask("LOCATION_REPORTING", locationType="LAST_KNOWN_LOCATION")["locationInfo"]
    assert (info["plmnId"], info["cellId"]) == ("00101", cell(1))
    query = {"supportedFeatures": "0", "externalId": UE1}
    assert "visitedPlmnId" not in ok(lab.post(f"{ECR}/query", json=query))
    assert ok(lab.get(URL))["lastSeen"]["imei"] == "001010000000016"

    af.happen("CONTACT")
    assert af.told() == [{"roamingStatus": True}, {"imeiChange": "IMEI"}]


@pytest.mark.parametrize(("features", "told"), [((), {}), ((30,), {"unavailPerDur": 900})])
def test_an_announced_absence_is_a_loss_at_once(af, lab, features, told):
    """TS 23.502 clause 4.15.3.2.3b step 4."""
    af.subscribe(LOSS, *features, maximumDetectionTime=600)
    af.happen("UNAVAILABILITY", duration=900)
    assert af.told() == [told]
    lab.advance(300)
    assert essence(af.ask(LOSS, 30, 33, immediateRep=True)) == {"unavailPerDur": 600}
    assert states_after(lab, 599, 1) == ["UNREACHABLE", "CONNECTED"]
    assert af.told() == []


def test_a_client_that_cannot_be_told_of_shared_timers_keeps_its_detection_time(af, lab):
    """TS 29.122 clause 4.4.2.5."""
    af.subscribe(LOSS, maximumDetectionTime=3600)
    af.subscribe(REACHABILITY, 16, maximumLatency=10)
    lab.patch_ue(UE1, reachable=False)
    lab.advance(3599)
    assert af.heard() == []
    lab.advance(1)
    assert af.told() == [{"lossOfConnectReason": 7}]


def test_the_report_in_the_reply_has_the_timer_that_holds(af, lab):
    af.subscribe(REACHABILITY, 16, maximumResponseTime=100)
    second = af.subscribe(REACHABILITY, 16, maximumResponseTime=10)
    assert second["monitoringEventReport"]["maxUEAvailabilityTime"] == lab.time_in(100)


def test_a_ue_whose_timers_are_shared_can_be_deleted(af, lab):
    for seconds in 60, 600:
        af.subscribe(LOSS, 16, maximumDetectionTime=seconds)
    af.heard()
    ok(lab.delete(URL))
    assert af.heard() == [{"cancelInd": True}] * 2


def test_store_and_forward_mode_is_reported_as_it_begins_and_ends(af, lab):
    assert "monitoringEventReport" not in af.subscribe("STR_FWD_SAT_INFO")
    link = {"every": 1, "duration": 1}
    lab.patch_ue(UE1, storeAndForward={"deliveryTime": 1800, "feederLink": link})
    lab.patch_ue(UE1, storeAndForward=None)
    [begun], [ended] = (report["ueStrAndFwdSatInfos"] for report in af.reports())
    window = begun.pop("fLinkAvail")
    assert window["startTime"][:19] <= lab.time_in(0)[:19] < window["stopTime"][:19]
    assert begun == {"ueStrAndFwdStatus": "IN_SF_MODE", "externalId": UE1, "estTime": 1800}
    assert ended == {"ueStrAndFwdStatus": "OUT_OF_SF_MODE", "externalId": UE1}


def test_a_put_gives_the_state_that_it_names_whatever_came_before(lab):
    names = ["CONNECTED", "IDLE", "PSM", "EDRX", "UNREACHABLE", "DEREGISTERED"]
    for name in (name for first in names for second in names for name in (first, second)):
        assert ok(lab.put(URL, json={"state": name}))["state"] == name


@pytest.mark.parametrize("off", [{"registered": False}, {"state": "DEREGISTERED"}])
@pytest.mark.parametrize("announced", [False, True])
def test_deregistering_ends_an_absence_that_a_timer_would_have_ended(af, lab, off, announced):
    if announced:
        af.happen("UNAVAILABILITY", duration=50)
    else:
        lab.patch_ue(UE1, powerSaving=PSM, state="PSM")
    lab.patch_ue(UE1, **off)
    assert lab.patch_ue(UE1, registered=True)["state"] == "CONNECTED"


def test_an_announced_absence_does_not_end_a_later_silence(af, lab):
    af.happen("UNAVAILABILITY", duration=50)
    lab.patch_ue(UE1, state="PSM")
    lab.patch_ue(UE1, reachable=False)
    assert states_after(lab, 100) == ["UNREACHABLE"]


def test_a_higher_count_does_not_take_the_timer_that_another_has_set_meanwhile(af, lab):
    members = {"maximumLatency": 77, "addnMonTypes": [LOSS], "maximumNumberOfReports": 1}
    created = af.subscribe(REACHABILITY, 1, 24, 28, **members)
    af.subscribe(LOSS, maximumDetectionTime=500)
    more = [{"op": "add", "path": "/maximumNumberOfReports", "value": 5}]
    refused(lab.json_patch(created["self"], more), 403, "MODIFICATION_NOT_ALLOWED")
    assert lab.ue(UE1)["powerSaving"]["periodicUpdateTimer"] == 500


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"repPeriod": 250}, None),
        ({"repPeriod": 700}, None),
        ({"repPeriod": 250, "ldrType": "PERIODIC"}, "PERIODIC"),
        ({"maxRptExpireIntvl": 250, "ldrType": "MOTION", "linearDistance": 100}, None),
    ],
)
def test_a_location_that_falls_due_in_sleep_is_reported_on_waking(af, lab, members, cause):
    lab.patch_ue(UE1, powerSaving=PSM, state="PSM")
    af.subscribe("LOCATION_REPORTING", 18, **members)
    waking = lab.time_in(600)
    lab.advance(690)
    [report] = af.reports()
    assert (report["eventTime"], report["locationInfo"].get("ldrType")) == (waking, cause)


@pytest.mark.parametrize("how", ["at hand", "notified", "replaced"])
def test_a_ue_stays_awake_as_reported_though_its_active_time_is_given_up(af, lab, how):
    """TS 29.122 tables 5.3.2.1.2-1 (maximumResponseTime) and 5.3.2.3.2-1."""
    lab.patch_ue(UE1, powerSaving=PSM)
    if how == "at hand":
        report = af.ask(REACHABILITY, maximumResponseTime=300)
    elif how == "notified":
        lab.advance(100)
        af.subscribe(REACHABILITY, maximumResponseTime=300, maximumNumberOfReports=1)
        lab.advance(510)
        [report] = af.reports()
    else:
        url = af.subscribe(REACHABILITY, 11, maximumResponseTime=300)["self"]
        report = ok(lab.put(url, json=af.body(REACHABILITY, 11)))["monitoringEventReport"]
    assert report["maxUEAvailabilityTime"] == lab.time_in(310)
    assert ok(lab.get(URL))["powerSaving"]["activeTime"] == 20

    other = af.subscribe(REACHABILITY, idleStatusIndication=True)["monitoringEventReport"]
    assert other["maxUEAvailabilityTime"] == lab.time_in(310)
    assert states_after(lab, 100) == ["IDLE"]
    assert [one["idleStatusInfo"]["activeTime"] for one in af.reports()] == [300]
    af.happen("DOWNLINK_DATA")
    assert states_after(lab, 209, 1) == ["IDLE", "PSM"]
    af.happen("CONTACT")
    assert states_after(lab, 29, 1) == ["IDLE", "PSM"]
