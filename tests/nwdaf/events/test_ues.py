"""Mobility, communication, service experience and abnormal behaviour of the default UEs."""

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    CONTROL,
    FLEET,
    PLMN,
    Consumer,
    cells,
    every,
    supi,
    target,
    tracking_area,
    ue,
)
from tests.support.lab import ok, refused

MOBS, COMMS, EXPS, ABNORMAL = "ueMobs", "ueComms", "svcExps", "abnorBehavrs"
MOBILITY = {"event": "UE_MOBILITY", "tgtUe": target(1)}
COMMUNICATION = {"event": "UE_COMMUNICATION", "tgtUe": target(1)}
EXPERIENCE = {"event": "SERVICE_EXPERIENCE", "tgtUe": FLEET, "anySlice": True}


def places(slot, *members):
    return [
        (int(info["loc"]["nrLocation"]["ncgi"]["nrCellId"]), *(info[name] for name in members))
        for info in slot["locInfos"]
    ]


def abnormal(name, level=None, **more):
    wanted = {"excepId": name} | ({} if level is None else {"excepLevel": level})
    return {"event": "ABNORMAL_BEHAVIOUR", "tgtUe": target(1), "excepRequs": [wanted], **more}


def levels(reports):
    return [entry["excep"]["excepLevel"] for [entry] in reports]


def test_mobility_lists_the_stays_of_a_ue(consumer, lab):
    """TS 23.288 clause 6.7.2.3, TS 29.520 clause 5.1.6.2.10."""
    consumer.subscribe(MOBILITY)
    for seconds, to in (30, 2), (50, 5):
        lab.advance(seconds)
        consumer.move(1, to=to)
        consumer.move(2, to=to)
    lab.advance(20)
    assert [places(slot) for [slot] in consumer.reports(MOBS)] == [[(2,)], [(5,)]]

    slots = consumer.ask(MOBILITY | consumer.period(10, 100), MOBS)
    assert [(slot["ts"], slot["duration"], places(slot)) for slot in slots] == [
        (consumer.time(10), 20, [(1,)]),
        (consumer.time(30), 50, [(2,)]),
        (consumer.time(80), 20, [(5,)]),
    ]
    location = {"tai": {"plmnId": PLMN, "tac": "000002"}, "ncgi": cells(5)["ncgis"][0]}
    assert slots[2]["locInfos"] == [{"loc": {"nrLocation": location}}]
    assert consumer.ask(MOBILITY, MOBS) == slots[2:]
    in_area = MOBILITY | {"networkArea": tracking_area(1)} | consumer.period(10, 100)
    assert consumer.ask(in_area, MOBS) == slots[:2]

    [ahead] = consumer.ask(MOBILITY | consumer.period(150, 200), MOBS)
    assert (ahead["ts"], ahead["duration"]) == (consumer.time(150), 50)
    # No method has foreseen a move of this UE.
    assert [confidence for _, confidence in places(ahead, "confidence")] == [0, 0, 0]


def test_mobility_of_a_group_gives_shares(consumer, lab):
    """TS 29.520 clause 5.1.6.2.11."""
    lab.advance(40)
    consumer.move(3, to=4)
    lab.advance(20)
    slots = consumer.ask(MOBILITY | {"tgtUe": FLEET} | consumer.period(0, 60), MOBS)
    assert [(slot["duration"], places(slot, "ratio")) for slot in slots] == [
        (40, [(1, 100)]),
        (20, [(1, 66), (4, 33)]),
    ]
    [now] = consumer.ask(MOBILITY | {"tgtUe": FLEET}, MOBS)
    assert (now["duration"], now["durationVariance"]) == (47, 355.556)  # stays of 60, 60 and 20 s


def test_nothing_is_known_of_an_unknown_ue_or_before_the_lab_started(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2."""
    lab.advance(10)
    for event in MOBILITY, COMMUNICATION, abnormal("PING_PONG_ACROSS_CELLS"):
        refused(consumer.post(event | consumer.period(-60, -1)), 500, "UNAVAILABLE_DATA")
        stranger = event | {"tgtUe": target(999)} | consumer.period(0, 10)
        refused(consumer.post(stranger), 500, "UNAVAILABLE_DATA")
    reply = ok(consumer.post(MOBILITY | consumer.period(-60, 10), reporting=every(9, immRep=True)))
    [report] = reply["eventNotifications"]
    assert (report["start"], report["expiry"]) == (consumer.time(0), consumer.time(10))
    assert report[MOBS][0]["duration"] == 10


def test_communication_gives_the_typical_exchange_and_its_rhythm(consumer, lab):
    """TS 23.288 clause 6.7.3.3, TS 29.520 clauses 5.1.6.2.13 and 5.1.6.2.14."""
    for volume in 100, 200, 600:
        lab.advance(100)
        consumer.traffic(1, appId="meter", duration=10, ulVolume=volume, dlVolume=40)
    consumer.traffic(1, appId="update", duration=5, dlVolume=7)
    consumer.traffic(2, appId="meter", duration=30, ulVolume=700)
    event = COMMUNICATION | {"appIds": ["meter"]}
    assert consumer.ask(event | consumer.period(0, 300), COMMS) == [
        {
            "ts": consumer.time(90),
            "commDur": 10,
            "commDurVariance": 0,
            "perioTime": 100,
            "perioTimeVariance": 0,
            "trafChar": {
                "appId": "meter",
                "dnn": "internet",
                "snssai": BROADBAND,
                "ulVol": 300,
                "ulVolVariance": 46666.667,  # (200^2 + 100^2 + 300^2) / 3
                "dlVol": 40,
                "dlVolVariance": 0,
            },
        }
    ]
    [group] = consumer.ask(event | {"tgtUe": FLEET}, COMMS)
    assert (group["ratio"], group["commDur"], group["trafChar"]["ulVol"]) == (67, 15, 400)
    assert len(consumer.ask(COMMUNICATION | {"dnns": ["Internet"]}, COMMS)) == 2
    for elsewhere in {"dnns": ["ims"]}, {"snssais": [CONTROL]}, {"networkArea": cells(2)}:
        assert consumer.ask(COMMUNICATION | elsewhere, COMMS) == []

    [ahead] = consumer.ask(event | consumer.period(400, 600), COMMS)
    assert ahead["ts"] == consumer.time(490)
    assert ahead["confidence"] == 0  # the history is too short for a trial


def test_each_communication_is_in_exactly_one_periodic_report(consumer, lab):
    """TS 29.520 clause 4.2.2.4.2."""
    consumer.subscribe(COMMUNICATION, reporting=every(10))
    for volume in 1, 2:
        consumer.traffic(1, ulVolume=volume)
        lab.advance(10)
    lab.advance(10)
    assert [entry["trafChar"]["ulVol"] for [entry] in consumer.reports(COMMS)] == [1, 2]


def test_service_experience_is_the_mean_opinion_score(consumer, lab):
    """TS 23.288 clause 6.4.3, TS 29.520 clause 5.1.6.2.24."""
    consumer.subscribe(EXPERIENCE)
    consumer.traffic(1, appId="video", mos=4.5)
    consumer.traffic(2, appId="video", mos=2.5)
    consumer.traffic(3, appId="video")
    consumer.traffic(4, appId="video", mos=1)
    assert [entry["svcExprc"]["mos"] for [entry] in consumer.reports(EXPS)] == [4.5, 3.5]
    lab.advance(60)

    instance = {"nsiIdInfos": [{"snssai": BROADBAND, "nsiIds": ["nsi-1"]}], "anySlice": False}
    assert consumer.ask(EXPERIENCE | instance | consumer.period(0, 60), EXPS) == [
        {
            "svcExprc": {"mos": 3.5, "lowerRange": 1, "upperRange": 5},
            "svcExprcVariance": 1,
            "appId": "video",
            "dnn": "internet",
            "snssai": BROADBAND,
            "nsiId": "nsi-1",
            "supis": [supi(1), supi(2)],
            "ratio": 67,
        }
    ]
    area = {"tgtUe": ANY_UE, "networkArea": tracking_area(1), "extraReportReq": {"maxSupiNbr": 1}}
    [entry] = consumer.ask(EXPERIENCE | area, EXPS)
    assert (entry["svcExprc"]["mos"], entry["ratio"], entry["supis"]) == (2.667, 15, [supi(1)])
    [ahead] = consumer.ask(EXPERIENCE | consumer.period(70, 80), EXPS)
    assert ahead["confidence"] == 0  # scores of one instant allow no trial


def test_ping_pong_crosses_its_level_and_fades(consumer, lab):
    """TS 23.288 clause 6.7.5.3."""
    consumer.subscribe(abnormal("PING_PONG_ACROSS_CELLS", 2, tgtUe=FLEET))
    for to in 2, 1, 2:
        lab.advance(10)
        consumer.move(1, to=to)
    for to in 2, 3, 4:
        consumer.move(2, to=to)
    [[entry]] = consumer.reports(ABNORMAL)
    assert entry == {
        "excep": {"excepId": "PING_PONG_ACROSS_CELLS", "excepLevel": 2, "excepTrend": "UP"},
        "supis": [supi(1)],
        "ratio": 33,
        "addtMeasInfo": {
            "circums": [
                {"tm": consumer.time(20), "locArea": cells(1)},
                {"tm": consumer.time(30), "locArea": cells(2)},
            ]
        },
    }
    lab.advance(1000)
    # The lab looks each minute from 30 s on. At 930 s the first offence is over 900 s old.
    assert levels(consumer.reports(ABNORMAL)) == [1]
    consumer.move(1, to=1)  # back after a long stay, which is no ping-pong
    assert consumer.ask(abnormal("PING_PONG_ACROSS_CELLS"), ABNORMAL) == []


def test_each_ue_of_a_group_that_reaches_the_level_is_reported(consumer):
    """TS 23.288 clause 6.7.5.3."""
    consumer.subscribe(abnormal("PING_PONG_ACROSS_CELLS", 1, tgtUe=FLEET))
    for number, to in (1, 2), (1, 1), (2, 2), (2, 1), (2, 2):
        consumer.move(number, to=to)
    assert [(e["supis"], e["ratio"]) for [e] in consumer.reports(ABNORMAL)] == [
        ([supi(1)], 33),
        ([supi(1), supi(2)], 67),
    ]


def test_a_ue_outside_its_expected_area_is_reported_once_for_each_arrival(consumer, lab):
    """TS 23.288 table 6.7.5.1-2."""
    expected = {"expectedUmts": [{"nwAreaInfo": tracking_area(1)}]}
    event = {"event": "ABNORMAL_BEHAVIOUR", "exptAnaType": "MOBILITY", "exptUeBehav": expected}
    consumer.subscribe(event | {"tgtUe": target(1)})
    consumer.move(1, to=2)
    lab.advance(5)
    consumer.move(1, to=7)
    lab.advance(2000)
    [[entry]] = consumer.reports(ABNORMAL)
    assert entry["excep"]["excepId"] == "UNEXPECTED_UE_LOCATION"
    assert entry["addtMeasInfo"] == {"unexpLoc": cells(7)}

    [entry] = consumer.ask(event | {"tgtUe": ANY_UE, "networkArea": cells(7)}, ABNORMAL)
    assert entry["supis"] == [supi(1), supi(9), supi(17)]
    still = abnormal("UNEXPECTED_UE_LOCATION", exptUeBehav={"stationaryIndication": "STATIONARY"})
    assert levels([consumer.ask(still | consumer.period(0, 10), ABNORMAL)]) == [2]


def test_wakeups_and_radio_link_failures_are_counted(consumer, lab):
    """TS 23.288 table 6.7.5.3-3."""
    for seconds in 0, 100, 20:
        lab.advance(seconds)
        lab.patch_ue(ue(1), reachable=False)
        lab.patch_ue(ue(1), reachable=True)
        ok(lab.post(f"/lab/v1/ues/{ue(1)}/happenings", json={"type": "RADIO_LINK_FAILURE"}))
    assert levels([consumer.ask(abnormal("UNEXPECTED_RADIO_LINK_FAILURES"), ABNORMAL)]) == [3]

    def wakes(**expected):
        entries = consumer.ask(abnormal("UNEXPECTED_WAKEUP", exptUeBehav=expected), ABNORMAL)
        return [time for entry in entries for time in entry["addtMeasInfo"]["unexpWakes"]]

    assert wakes() == []
    assert wakes(periodicTime=60) == [consumer.time(120)]
    hours = {"timeOfDayStart": consumer.time(50)[11:], "timeOfDayEnd": consumer.time(130)[11:19]}
    assert wakes(scheduledCommunicationTime=hours) == [consumer.time(0)]


@pytest.mark.parametrize(
    ("name", "level", "details"),
    [
        ("UNEXPECTED_LONG_LIVE_FLOW", 1, "permit out ip from 192.0.2.1 to assigned"),
        ("UNEXPECTED_LARGE_RATE_FLOW", 1, "permit out ip from 198.51.100.7 to assigned"),
        ("SUSPICION_OF_DDOS_ATTACK", 2, "'ddosAttack': {'ipv4Addrs': ['192.0.2.1']}"),
        ("WRONG_DESTINATION_ADDRESS", 1, "'wrgDest': {'ipv4Addrs': ['198.51.100.7']}"),
        ("TOO_FREQUENT_SERVICE_ACCESS", 1, "'vol': 25000002"),
    ],
)
def test_traffic_is_held_against_what_is_expected(tuned_lab, sink, name, level, details):
    """TS 23.288 table 6.7.5.3-3."""
    consumer = Consumer(tuned_lab, sink)
    victim = {"destination": {"ipv4Addr": "192.0.2.1"}}
    tuned_lab.advance(100)
    consumer.traffic(1, duration=61, **victim)
    consumer.traffic(2, duration=1, **victim)
    tuned_lab.advance(100)
    consumer.traffic(1, duration=2, **victim)
    # Just above 100 Mbit/s, and begun at the same time as the one before.
    consumer.traffic(1, duration=2, dlVolume=25_000_002, destination={"ipv4Addr": "198.51.100.7"})

    expected = {"communicationDurationTime": 60, "periodicTime": 30}
    event = abnormal(name, tgtUe=FLEET, exptUeBehav=expected, dnns=["internet"])
    [entry] = consumer.ask(event, ABNORMAL)
    assert (entry["excep"]["excepLevel"], entry["dnn"]) == (level, "internet")
    assert details in str(entry["addtMeasInfo"])


def test_consent_is_needed_of_one_ue_and_skips_the_others(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2, note 14; clause 5.1.6.3.26."""
    uri = consumer.subscribe(MOBILITY, reporting=every(10))
    consumer.move(1, to=5)
    lab.patch_ue(ue(1), analyticsConsent=False)
    [last] = consumer.notifications()
    assert last["termCause"] == "USER_CONSENT_REVOKED"
    assert not consumer.is_live(uri)

    refused(consumer.post(MOBILITY), 403, "USER_CONSENT_NOT_GRANTED", "/eventSubscriptions/0/tgtUe")
    [slot] = consumer.ask(MOBILITY | {"tgtUe": FLEET}, MOBS)
    assert places(slot, "ratio") == [(1, 100)]


def test_sampling_keeps_a_stable_share_of_the_ues(consumer, lab):
    """TS 29.523 clause 5.6.2.4, sampRatio and partitionCriteria."""
    for number in range(1, 21):
        consumer.traffic(number, mos=3)
    event = EXPERIENCE | {"tgtUe": ANY_UE, "networkArea": cells(*range(1, 10))}

    def sampled(**more):
        reply = ok(consumer.post(event, reporting=every(9, immRep=True, sampRatio=25, **more)))
        return reply["eventNotifications"][0][EXPS][0]["supis"]

    assert len(sampled()) == 5
    assert sampled() == sampled()
    assert len(sampled(partitionCriteria=["TAC"])) == 2 + 2 + 2  # of 8, 6 and 6, rounded up
    assert len(sampled(partitionCriteria=["GEOAREA"])) == 9  # one of the 2 or 3 in each cell


def test_communications_are_in_order_of_their_start(consumer, lab):
    """TS 23.288 clause 6.7.3.3."""
    lab.advance(100)
    consumer.traffic(1, appId="short", duration=1)
    consumer.traffic(1, appId="long", duration=90)
    assert [entry["ts"] for entry in consumer.ask(COMMUNICATION, COMMS)] == [
        consumer.time(10),
        consumer.time(99),
    ]


def test_a_rhythm_that_has_stopped_is_not_predicted(consumer, lab):
    """TS 23.288 table 6.7.3.3-2."""
    for _ in range(5):
        lab.advance(60)
        consumer.traffic(1, appId="meter", duration=1)
    lab.advance(100)
    [entry] = consumer.ask(COMMUNICATION | consumer.period(400, 460), COMMS)
    assert (entry["ts"], entry["perioTime"]) == (consumer.time(419), 60)
    lab.advance(10_000)
    assert consumer.ask(COMMUNICATION | consumer.period(10_500, 11_100), COMMS) == []


def test_the_time_without_consent_stays_a_gap(consumer, lab):
    """TS 23.288 clause 6.2.9."""
    lab.advance(10)
    lab.patch_ue(ue(1), analyticsConsent=False)
    consumer.traffic(1, dlVolume=7)
    consumer.happen(1, "RADIO_LINK_FAILURE")
    consumer.happen(1, "SIGNALLING", count=4)
    for to in 5, 2:
        consumer.move(1, to=to)
        lab.advance(10)
    lab.patch_ue(ue(1), analyticsConsent=True)
    lab.advance(10)

    def stays(**more):
        slots = consumer.ask(MOBILITY | more, MOBS)
        return [(slot["ts"], slot["duration"]) for slot in slots]

    assert stays(**consumer.period(0, 40)) == [(consumer.time(0), 10), (consumer.time(30), 10)]
    assert stays() == [(consumer.time(30), 10)]
    assert len(stays(**consumer.period(41, 42))) == 1
    assert consumer.ask(COMMUNICATION, COMMS) == []
    assert consumer.ask(abnormal("UNEXPECTED_RADIO_LINK_FAILURES"), ABNORMAL) == []
    messages = {"event": "DISPERSION", "tgtUe": target(1), "disperReqs": [{"disperType": "TDA"}]}
    assert consumer.ask(messages, "disperInfos") == []


def test_a_schedule_has_the_days_of_its_own_zone(consumer, lab):
    """TS 23.288 table 6.7.5.1-2, TS 29.571 clause 5.2.2."""
    lab.advance((23 * 3600 - lab.now().timestamp()) % 86_400)
    lab.patch_ue(ue(1), reachable=False)
    lab.patch_ue(ue(1), reachable=True)  # at 01:00 tomorrow, two hours to the east
    today = lab.now().isoweekday()

    def offences(**schedule):
        event = abnormal("UNEXPECTED_WAKEUP", exptUeBehav={"scheduledCommunicationTime": schedule})
        return len(consumer.ask(event, ABNORMAL))

    night = {"timeOfDayStart": "00:30:00+02:00", "timeOfDayEnd": "01:30:00+02:00"}
    assert [offences(daysOfWeek=[day], **night) for day in (today, today % 7 + 1)] == [1, 0]
    assert offences(timeOfDayStart="08:00:00+02:00") == 1
    assert offences(timeOfDayEnd="8:00") == 0
    assert "scheduledCommunicationTime/timeOfDayEnd" in str(lab.findings())


def test_an_offence_is_told_by_its_flow_and_only_for_its_slice_instance(consumer):
    """TS 23.288 table 6.7.5.3-3, TS 29.520 clause 5.1.6.2.33."""
    server = {"ipv4Addr": "192.0.2.1", "portNumber": 443}
    consumer.traffic(1, duration=4000, destination=server, protocol="TCP")
    [entry] = consumer.ask(abnormal("UNEXPECTED_LONG_LIVE_FLOW"), ABNORMAL)
    assert entry["addtMeasInfo"]["unexpFlowTeps"] == [
        {"ipTrafficFilter": "permit out 6 from 192.0.2.1 443 to assigned"}
    ]
    consumer.happen(1, "RADIO_LINK_FAILURE")
    other = [{"snssai": BROADBAND, "nsiIds": ["other"]}]
    event = abnormal("UNEXPECTED_RADIO_LINK_FAILURES", nsiIdInfos=other)
    assert consumer.ask(event, ABNORMAL) == []
