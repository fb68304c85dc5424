"""When reports come, and when a subscription ends."""

import sqlite3
from contextlib import closing

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    CONTROL,
    FLEET,
    LAB,
    NF_LOAD,
    ONE_TIME,
    SLICE_LOAD,
    Consumer,
    all_but,
    cell,
    every,
    features,
    id_of,
    nf_id,
    supi,
    target,
    tracking_area,
    ue,
)
from tests.support.lab import ok, refused

NFS, SLICES = "nfLoadLevelInfos", "sliceLoadLevelInfo"
AT_50 = NF_LOAD | {"nfLoadLvlThds": [{"nfLoadLevel": 50}]}


def loads(consumer):
    return [entry["nfLoadLevelAverage"] for [entry] in consumer.reports(NFS)]


def stamps(consumer):
    return [n["eventNotifications"][0]["timeStampGen"] for n in consumer.notifications()]


def failure(consumer):
    [notification] = consumer.notifications()
    [report] = notification["eventNotifications"]
    assert report.keys() == {"event", "failNotifyCode"}
    return report["failNotifyCode"]


@pytest.mark.parametrize(
    ("direction", "reported"),
    [
        (None, [50, 49, 90]),
        ("CROSSED", [50, 49, 90]),
        ("ASCENDING", [50, 90]),
        ("DESCENDING", [49]),
    ],
)
def test_a_threshold_reports_each_crossing_in_its_direction(consumer, direction, reported):
    """TS 29.520 clause 5.1.6.3.12."""
    consumer.register(1, load=10)
    consumer.register(2, load=99)  # past the threshold from the start, so it never crosses
    consumer.subscribe(AT_50 | ({"matchingDir": direction} if direction else {}))
    for load in 49, 50, 80, 50, 49, 10, 90:
        consumer.set_nf(1, load=load)
    consumer.set_nf(2, load=98)
    assert loads(consumer) == reported


def test_an_nf_that_registers_above_the_threshold_has_reached_it(consumer, lab):
    """TS 23.288 clause 6.5.1."""
    consumer.subscribe(AT_50)
    consumer.register(1, load=10)
    consumer.register(2, load=60)
    ok(lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(2)}"))
    lab.settle()
    consumer.register(2, load=70)
    assert loads(consumer) == [60, 70]


def test_each_nf_crosses_a_threshold_by_itself(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2: nfInstanceIds chooses the NFs, in either case."""
    numbers = 1, 2, "abcdefabcdef"
    for number in numbers:
        consumer.register(number, load=60)
    everyone = id_of(consumer.subscribe(AT_50))
    one = id_of(consumer.subscribe(AT_50 | {"nfInstanceIds": [nf_id(numbers[2]).upper()]}))

    def told(number, load):
        consumer.set_nf(number, load=load)
        return {notification["subscriptionId"] for notification in consumer.notifications()}

    assert told(2, 10) == {everyone}
    assert told(2, 20) == told(1, 70) == told(numbers[2], 70) == set()
    assert told(numbers[2], 10) == {everyone, one}
    assert told(2, 50) == told(1, 49) == {everyone}


def test_slice_load_is_reported_on_reaching_its_threshold_only(consumer, lab):
    """TS 29.520 clause 5.1.6.2.3, loadLevelThreshold."""
    consumer.subscribe(SLICE_LOAD | {"snssaia": [CONTROL], "loadLevelThreshold": 40})
    for slices in ["1", "2-000001"], ["1"], ["1", "2-000001"]:
        lab.patch_ue(ue(4), slices=slices)
    assert [e["loadLevelInformation"] for [e] in consumer.reports(SLICES)] == [40, 40]


def test_a_fixed_period_is_reported_once_if_it_meets_the_threshold(consumer, lab):
    """TS 23.288 clause 6.1.3."""
    consumer.register(1, load=60)
    consumer.register(2, load=40)
    lab.advance(10)
    consumer.subscribe(AT_50 | consumer.period(0, 10))
    consumer.set_nf(2, load=90)
    lab.advance(2000)
    assert loads(consumer) == [60]


def test_a_prediction_crosses_its_threshold_as_the_mean_moves(consumer, lab):
    """TS 23.288 clause 6.1.3."""
    consumer.register(1, load=20)
    lab.advance(120)
    consumer.subscribe(AT_50 | consumer.period(600, 700))
    consumer.set_nf(1, load=80)
    lab.advance(119)
    assert loads(consumer) == []
    lab.advance(200)
    assert loads(consumer) == [50]  # 120 s at 20 and 120 s at 80


def test_statistics_without_an_end_cross_their_threshold_long_after_the_change(consumer, lab):
    """TS 29.520 clause 5.1.6.2.7: without endTs, the period runs to the present."""
    consumer.register(1, load=10)
    lab.advance(3000)
    consumer.set_nf(1, load=90)
    consumer.subscribe(AT_50 | {"extraReportReq": {"startTs": consumer.time(0)}})
    lab.advance(2900)
    assert loads(consumer) == []  # (3000 s x 10 + 2900 s x 90) / 5900 s is 49.3
    lab.advance(200)
    assert loads(consumer) == [50]


def test_evt_req_overrides_the_method_and_period_of_an_event(consumer, lab):
    """TS 29.520 clause 5.1.6.2.2, notes 1 and 2."""
    own = SLICE_LOAD | {"notificationMethod": "PERIODIC", "repetitionPeriod": 7}
    for reporting, times in (None, [7, 14]), ({"repPeriod": 10}, [30]):
        uri = consumer.subscribe(own, reporting=reporting)
        lab.advance(19 if reporting else 20)
        assert stamps(consumer) == [consumer.time(time) for time in times]
        ok(lab.delete(uri))
    consumer.subscribe(
        own | {"loadLevelThreshold": 90}, reporting={"notifMethod": "ON_EVENT_DETECTION"}
    )
    lab.advance(20)
    assert consumer.notifications() == []


def test_events_that_fall_due_together_share_a_notification(consumer, lab):
    """TS 29.520 clause 5.1.6.2.4."""
    consumer.register(1, load=5)
    periodic = {"notificationMethod": "PERIODIC"}
    consumer.subscribe(
        SLICE_LOAD | periodic | {"repetitionPeriod": 5},
        NF_LOAD | periodic | {"repetitionPeriod": 10},
    )
    lab.advance(10)
    assert [[r["event"] for r in n["eventNotifications"]] for n in consumer.notifications()] == [
        ["SLICE_LOAD_LEVEL"],
        ["SLICE_LOAD_LEVEL", "NF_LOAD"],
    ]


def test_an_update_keeps_the_rhythm_of_an_event_that_is_asked_for_twice(consumer, lab):
    """TS 29.520 clause 4.2.2.2.3."""
    events = SLICE_LOAD, SLICE_LOAD | {"snssaia": [CONTROL]}
    uri = consumer.subscribe(*events, reporting=every(10))
    lab.advance(4)
    ok(consumer.put(uri, *events, reporting=every(10)))
    lab.advance(6)
    assert [[e["loadLevelInformation"] for e in r] for r in consumer.reports(SLICES)] == [[20, 30]]


@pytest.mark.parametrize(
    ("offset", "load", "window"), [(-30, 30, (0, 30)), (0, 70, (30, 30)), (60, 30, (30, 90))]
)
def test_an_offset_moves_the_period_with_each_report(consumer, lab, offset, load, window):
    """TS 29.520 clause 4.2.2.4.2."""
    consumer.register(1, load=10)
    lab.advance(20)
    consumer.set_nf(1, load=70)
    consumer.subscribe(NF_LOAD | {"extraReportReq": {"offsetPeriod": offset}}, reporting=every(10))
    lab.advance(10)
    [notification] = consumer.notifications()
    [report] = notification["eventNotifications"]
    assert (report["start"], report["expiry"]) == tuple(map(consumer.time, window))
    assert report[NFS][0]["nfLoadLevelAverage"] == load
    assert ("confidence" in report[NFS][0]) == (offset > 0)


def test_one_time_reports_once_as_soon_as_there_is_a_result(consumer, lab):
    """TS 29.523 clause 5.6.2.4."""
    uri = consumer.subscribe(SLICE_LOAD, NF_LOAD, reporting={"notifMethod": "ONE_TIME"})
    assert len(consumer.reports(SLICES)) == 1
    assert consumer.is_live(uri)
    consumer.register(1, load=33)
    consumer.set_nf(1, load=34)
    assert loads(consumer) == [33]
    refused(lab.delete(uri), 404, "SUBSCRIPTION_NOT_FOUND")


def test_an_immediate_report_is_in_the_reply_and_counts(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2."""
    assert "eventNotifications" not in ok(consumer.post(NF_LOAD, reporting=every(99, immRep=True)))
    assert "eventNotifications" not in ok(consumer.post(SLICE_LOAD, reporting=every(99)))
    assert not consumer.is_live(consumer.subscribe(SLICE_LOAD, reporting=ONE_TIME))
    created = consumer.post(SLICE_LOAD, reporting=every(10, immRep=True, maxReportNbr=3))
    assert ok(created)["eventNotifications"][0][SLICES]["loadLevelInformation"] == 20
    lab.advance(60)
    assert stamps(consumer) == [consumer.time(10), consumer.time(20)]
    assert not consumer.is_live(created.headers["Location"])


def test_mon_dur_ends_the_subscription_silently(consumer, lab):
    """TS 29.523 clause 5.6.2.4."""
    created = consumer.post(SLICE_LOAD, reporting=every(10, monDur=consumer.time(30)))
    assert ok(created)["evtReq"]["monDur"] == consumer.time(30)
    lab.advance(29)
    assert consumer.is_live(created.headers["Location"])
    lab.advance(1)
    assert not consumer.is_live(created.headers["Location"])
    assert stamps(consumer) == [consumer.time(10), consumer.time(20)]


def test_muting_stores_reports_until_they_are_retrieved(consumer, lab, sink):
    """TS 29.520 clause 4.2.2.2.3."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10, notifFlag="DEACTIVATE"))
    lab.advance(25)
    assert sink.received == []
    assert ok(lab.get(f"{LAB}/subscriptions/{id_of(uri)}"))["storedReports"] == 2

    ok(consumer.put(uri, SLICE_LOAD, reporting=every(10, notifFlag="RETRIEVAL")))
    lab.advance(10)
    assert len(sink.received) == 1
    assert stamps(consumer) == [consumer.time(10), consumer.time(20)]

    ok(consumer.put(uri, SLICE_LOAD, reporting=every(10, notifFlag="ACTIVATE")))
    lab.advance(5)
    assert stamps(consumer) == [consumer.time(30), consumer.time(40)]


def test_stored_reports_count_when_they_are_sent(consumer, lab):
    """TS 29.523 clause 5.6.2.4."""
    uri = consumer.subscribe(
        SLICE_LOAD, reporting=every(10, notifFlag="DEACTIVATE", maxReportNbr=2)
    )
    lab.advance(50)
    ok(consumer.put(uri, SLICE_LOAD, reporting=every(10, notifFlag="RETRIEVAL", maxReportNbr=2)))
    assert stamps(consumer) == [consumer.time(10), consumer.time(20)]
    assert not consumer.is_live(uri)


def test_a_muted_one_time_report_waits_to_be_retrieved(consumer, lab):
    """TS 29.520 clause 4.2.2.2.3."""
    once = {"notifMethod": "ONE_TIME"}
    uri = consumer.subscribe(SLICE_LOAD, reporting=once | {"notifFlag": "DEACTIVATE"})
    lab.advance(50)
    ok(consumer.put(uri, SLICE_LOAD, reporting=once | {"notifFlag": "RETRIEVAL"}))
    assert stamps(consumer) == [consumer.time(0)]
    assert not consumer.is_live(uri)


def test_a_full_store_of_muted_reports_is_sent(tuned_lab, sink):
    """TS 29.520 clause 4.2.2.2.2: a muting exception."""
    consumer = Consumer(tuned_lab, sink)
    consumer.subscribe(SLICE_LOAD, reporting=every(10, notifFlag="DEACTIVATE"))
    tuned_lab.advance(50)
    assert stamps(consumer) == [consumer.time(time) for time in (10, 20, 30)]


def test_a_groups_reports_are_gathered_for_the_guard_time(consumer, lab):
    """TS 29.523 clause 5.6.2.4, grpRepTime."""
    consumer.subscribe({"event": "UE_MOBILITY", "tgtUe": FLEET}, reporting={"grpRepTime": 30})
    consumer.move(1, to=2)
    lab.advance(29)
    consumer.move(2, to=3)
    assert consumer.notifications() == []
    lab.advance(1)
    [slots] = consumer.reports("ueMobs")
    assert [len(slot["locInfos"]) for slot in slots] == [2, 3]


def test_what_was_gathered_stays_one_report_when_the_guard_time_is_cut_short(consumer, lab):
    """TS 29.523 clause 5.6.2.4, grpRepTime."""
    reporting = {"grpRepTime": 30, "maxReportNbr": 1, "monDur": consumer.time(20)}
    consumer.subscribe({"event": "UE_MOBILITY", "tgtUe": FLEET}, reporting=reporting)
    consumer.move(1, to=2)
    consumer.move(2, to=3)
    lab.advance(20)
    [slots] = consumer.reports("ueMobs")
    assert [len(slot["locInfos"]) for slot in slots] == [2, 3]


def test_a_groups_reports_are_counted_for_each_event(consumer):
    """TS 23.502 clause 4.15.1."""
    events = ({"event": event, "tgtUe": FLEET} for event in ("UE_MOBILITY", "UE_COMMUNICATION"))
    uri = consumer.subscribe(*events, reporting={"maxReportNbr": 2})
    for to in 2, 3, 4:
        consumer.move(1, to=to)
    assert len(consumer.reports("ueMobs")) == 2
    for _ in range(2):
        assert consumer.is_live(uri)
        consumer.traffic(2, ulVolume=1)
    assert len(consumer.reports("ueComms")) == 2
    assert not consumer.is_live(uri)


def test_a_missed_deadline_is_notified(consumer, lab):
    """TS 29.520 clause 4.2.2.4.2."""
    event = NF_LOAD | {"extraReportReq": {"timeAnaNeeded": consumer.time(20)}}
    uri = consumer.subscribe(event, reporting=ONE_TIME)
    lab.advance(19)
    assert consumer.notifications() == []
    lab.advance(1)
    assert failure(consumer) == "UNSATISFIED_REQUESTED_ANALYTICS_TIME"
    assert not consumer.is_live(uri)


def test_a_period_without_data_is_notified_only_with_statistics_failure(consumer, lab):
    """TS 29.520 clause 5.1.6.2.5, note 2."""
    consumer.subscribe(NF_LOAD, reporting=every(10))
    consumer.subscribe(NF_LOAD, reporting=every(10), supportedFeatures=all_but())
    lab.advance(10)
    assert failure(consumer) == "UNAVAILABLE_DATA"


def test_the_tester_can_request_termination(consumer, lab):
    """TS 29.520 clause 5.1.6.2.4, termCause."""
    cause = {"termCause": "NWDAF_OVERLOAD"}
    plain = consumer.subscribe(SLICE_LOAD, reporting=every(10), supportedFeatures=features(1))
    refused(lab.post(f"{LAB}/subscriptions/{id_of(plain)}/termination", json=cause), 409)
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    ok(lab.post(f"{LAB}/subscriptions/{id_of(uri)}/termination", json=cause))
    events = [{"event": "SLICE_LOAD_LEVEL"}]
    assert consumer.notifications() == [
        {"subscriptionId": id_of(uri), "eventNotifications": events} | cause
    ]
    assert [state["uri"] for state in ok(lab.get(f"{LAB}/subscriptions"))["items"]] == [plain]


def test_a_consumer_that_knows_no_such_subscription_ends_it(consumer, lab, sink):
    """TS 29.500 clause 6.2.3."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    sink.answer(404, {"status": 404, "cause": "SUBSCRIPTION_NOT_FOUND"})
    lab.advance(30)
    assert len(sink.received) == 1
    assert not consumer.is_live(uri)


def test_the_history_is_bounded_in_samples_and_in_time(tuned_lab, sink):
    """TS 29.520 clause 4.2.2.2.2: what was forgotten is unavailable, and is not guessed."""
    consumer, lab = Consumer(tuned_lab, sink), tuned_lab
    mobility = {"event": "UE_MOBILITY", "tgtUe": target(1)}
    for to in 2, 3, 4, 5, 6, 7:
        lab.advance(10)
        consumer.move(1, to=to)
    lab.advance(10)
    slots = consumer.ask(mobility | consumer.period(0, 70), "ueMobs")
    assert [slot["ts"] for slot in slots] == [consumer.time(t) for t in (20, 30, 40, 50, 60)]
    lab.advance(1001)
    refused(consumer.post(mobility | consumer.period(0, 70)), 500, "UNAVAILABLE_DATA")


def test_the_store_lets_go_of_old_weeks_and_of_what_is_gone(start_lab, sink, tmp_path):
    """TS 29.520 clause 4.2.2.2.2: what is within the history's week stays available."""
    day, lab = 86_400, start_lab(store="lab.db")
    consumer = Consumer(lab, sink)
    consumer.register(1, load=10)
    ok(lab.put(f"{LAB}/nf-usage/{nf_id(1)}", json={"cpuUsage": 5}))
    ok(lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(1)}"))
    consumer.traffic(20, ulVolume=1)
    ok(lab.delete(f"/lab/v1/ues/{ue(20)}"))
    for turn in range(10):  # in cell 2 from day 3, 9, ... and in cell 1 from day 6, 12, ... 30
        lab.advance(3 * day)
        consumer.move(1, to=2 - turn % 2)
    mobility = {"event": "UE_MOBILITY", "tgtUe": target(1)} | consumer.period(0, 30 * day)
    assert [slot["duration"] / day for slot in consumer.ask(mobility, "ueMobs")] == [1, 3, 3]

    lab.stop()
    with closing(sqlite3.connect(tmp_path / "lab.db")) as store:
        kept = dict(store.execute("SELECT key, count(*) FROM samples GROUP BY key"))
        names = store.execute("SELECT key FROM documents WHERE collection LIKE 'nwdaf.%'")
        remembered = str([*kept, *names])
    assert kept[f"ue:{supi(1)}"] == 4  # days 24, 27 and 30, and how things stood before
    assert nf_id(1) not in remembered
    assert supi(20) not in remembered


def test_subscriptions_and_history_outlast_a_crash(start_lab, sink):
    """TS 29.520 clause 4.2.2.2.2: the NWDAF stores the subscription."""
    before = Consumer(start_lab(store="lab.db"), sink)
    before.register(1, load=10)
    before.subscribe(NF_LOAD, reporting=every(100))
    before.lab.advance(75)
    before.set_nf(1, load=50)
    before.lab.kill()

    after = Consumer(start_lab(store="lab.db"), sink)
    after.lab.advance(25)
    assert loads(after) == [20]


@pytest.mark.parametrize("holding", [{"notifFlag": "DEACTIVATE"}, {"grpRepTime": 60}])
def test_reports_that_are_held_back_lose_a_ue_that_revokes_its_consent(consumer, lab, holding):
    """TS 23.288 clause 6.2.9."""
    group = {"event": "SERVICE_EXPERIENCE", "tgtUe": FLEET, "anySlice": True}
    alone = {"event": "UE_MOBILITY", "tgtUe": target(1)}
    uri = consumer.subscribe(group, alone, reporting=holding)
    for number in (1, 2):
        consumer.traffic(number, appId="maps", mos=3)
    consumer.move(1, 2)
    lab.settle()
    lab.patch_ue(ue(1), analyticsConsent=False)
    assert consumer.notifications() == []
    ok(consumer.put(uri, group))
    [notification] = consumer.notifications()
    [report] = notification["eventNotifications"]
    assert [entry["supis"] for entry in report["svcExps"]] == [[supi(2)]]


def test_held_reports_about_one_ue_go_with_its_consent_and_another_s_stay(consumer, lab):
    """TS 23.288 clause 6.2.9. A result about one UE does not name it."""
    events = [{"event": "UE_MOBILITY", "tgtUe": target(number)} for number in (1, 2, 3)]
    uri = consumer.subscribe(*events, reporting={"notifFlag": "DEACTIVATE"})
    for number in 1, 2, 3:
        consumer.move(number, to=number + 3)
    for number in 1, 3:
        lab.patch_ue(ue(number), analyticsConsent=False)
    ok(consumer.put(uri, events[1]))
    [notification] = consumer.notifications()
    [report] = notification["eventNotifications"]
    assert report.keys() == {"event", "timeStampGen", "ueMobs"}
    assert report["ueMobs"][0]["locInfos"][0]["loc"]["nrLocation"]["ncgi"]["nrCellId"][-1] == "5"


def test_a_crossing_is_reported_when_what_a_request_selects_changes(consumer, lab):
    """TS 29.520 clause 4.2.2.4.2. Tracking area 1 has 8 UEs, 3 of them of the fleet."""
    consumer.register(2, "SMF", load=90, sNssais=[CONTROL])
    heads = {"event": "NETWORK_PERFORMANCE", "networkArea": tracking_area(1)}
    consumer.subscribe(
        AT_50 | {"tgtUe": target(2)},
        *(
            heads | {"tgtUe": ues, "nwPerfRequs": [{"nwPerfType": "NUM_OF_UE", "absoluteNum": n}]}
            for ues, n in ((FLEET, 3), (ANY_UE, 9))
        ),
    )
    consumer.session(2, 2, dnn="internet", slice="2-000001")
    assert loads(consumer) == [90]
    for change, count in (
        (lambda: lab.patch_ue(ue(1), analyticsConsent=False), 2),
        (lambda: lab.patch_ue(ue(1), analyticsConsent=True), 3),
        (lambda: lab.patch_cell(cell(4), tac="000001"), 10),
    ):
        change()
        assert [entry["absoluteNum"] for [entry] in consumer.reports("nwPerfs")] == [count]


@pytest.mark.parametrize(("needed", "times"), [(30, [30, 90]), (80, [60]), (None, [60])])
def test_an_update_that_puts_a_deadline_off_puts_its_report_off(consumer, lab, needed, times):
    def event(time):
        deadline = {"extraReportReq": {"timeAnaNeeded": consumer.time(time)}} if time else {}
        return SLICE_LOAD | deadline

    uri = consumer.subscribe(event(5), reporting=every(60))
    lab.advance(2)
    ok(consumer.put(uri, event(needed), reporting=every(60)))
    lab.advance(100)
    made = [one["eventNotifications"][0]["timeStampGen"] for one in consumer.notifications()]
    assert made == list(map(consumer.time, times))


def test_the_ues_that_a_new_address_samples_are_no_news(consumer):
    event = {"event": "UE_COMMUNICATION", "tgtUe": FLEET}
    for number in 1, 2, 3:
        consumer.traffic(number, ulVolume=1)
    options = {"reporting": {"sampRatio": 30}}
    uri = consumer.subscribe(event, **options)
    for number in range(6):
        ok(consumer.put(uri, event, notificationURI=f"{consumer.sink.url}?{number}", **options))
        consumer.traffic(5, ulVolume=1)  # it is not of the group
    assert consumer.notifications() == []
