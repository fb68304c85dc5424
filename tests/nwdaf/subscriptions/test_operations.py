"""What is accepted, what is refused, and which features are agreed."""

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    COMPUTED,
    ES3XX,
    FLEET,
    LAB,
    NF_LOAD,
    SLICE_LOAD,
    SUBSCRIPTIONS,
    Consumer,
    all_but,
    cells,
    every,
    features,
    id_of,
    nf_id,
    supi,
    target,
)
from tests.support.lab import ok, refused

MISSING, INCORRECT, UNUSABLE = (
    "MANDATORY_IE_MISSING",
    "MANDATORY_IE_INCORRECT",
    "OPTIONAL_IE_INCORRECT",
)
MOBILITY = {"event": "UE_MOBILITY", "tgtUe": target(1)}
QOS = {"event": "QOS_SUSTAINABILITY", "tgtUe": ANY_UE, "networkArea": cells(1)}
PERFORMANCE = {"event": "NETWORK_PERFORMANCE", "tgtUe": FLEET}
ABNORMAL = {"event": "ABNORMAL_BEHAVIOUR", "tgtUe": ANY_UE}
EARLY, LATE = "2001-01-01T00:00:00Z", "9999-12-31T23:59:59Z"


def test_a_subscription_is_created_replaced_and_deleted(consumer, lab, start_sink):
    """TS 29.520 clauses 4.2.2.2 and 4.2.2.3."""
    body = consumer.body(SLICE_LOAD, reporting=every(10), supportedFeatures=features(ES3XX, 13))
    created = lab.http2.post(SUBSCRIPTIONS, json=body)
    assert created.status_code == 201
    assert created.json() == body | {"supportedFeatures": features(ES3XX)}
    uri = created.headers["Location"]
    assert uri == f"{lab.url}{SUBSCRIPTIONS}/{id_of(uri)}"

    successor = Consumer(lab, start_sink())
    replaced = successor.put(uri, SLICE_LOAD, reporting=every(4), supportedFeatures=None)
    assert ok(replaced)["supportedFeatures"] == features(ES3XX)
    lab.advance(10)
    assert (len(consumer.notifications()), len(successor.notifications())) == (0, 2)

    refused(successor.put(uri, NF_LOAD | {"tgtUe": {}}, reporting=every(1)), 400, INCORRECT)
    lab.advance(2)
    assert len(successor.reports("sliceLoadLevelInfo")) == 1

    assert lab.delete(uri).status_code == 204
    lab.advance(10)
    assert successor.notifications() == []
    refused(lab.delete(uri), 404, "SUBSCRIPTION_NOT_FOUND")
    refused(consumer.put(uri, SLICE_LOAD, reporting=every(4)), 404, "SUBSCRIPTION_NOT_FOUND")


@pytest.mark.parametrize(
    ("event", "cause", "member"),
    [
        (SLICE_LOAD, MISSING, "loadLevelThreshold"),
        (SLICE_LOAD | {"loadLevelThreshold": 101}, INCORRECT, "loadLevelThreshold"),
        ({"event": "SLICE_LOAD_LEVEL", "anySlice": False}, MISSING, "anySlice"),
        (SLICE_LOAD | {"notificationMethod": "PERIODIC"}, MISSING, "repetitionPeriod"),
        (
            SLICE_LOAD | {"notificationMethod": "PERIODIC", "repetitionPeriod": 0},
            INCORRECT,
            "repetitionPeriod",
        ),
        ({"event": "NSI_LOAD_LEVEL", "anySlice": True}, MISSING, "nsiLevelThrds"),
        ({"event": "NF_LOAD"}, MISSING, "tgtUe"),
        (NF_LOAD, MISSING, "nfLoadLvlThds"),
        (NF_LOAD | {"nfLoadLvlThds": [{"congLevel": 1}]}, INCORRECT, "nfLoadLvlThds/0"),
        (MOBILITY | {"tgtUe": ANY_UE}, INCORRECT, "tgtUe"),
        (MOBILITY | {"tgtUe": FLEET | target(1)}, INCORRECT, "tgtUe"),
        (
            MOBILITY | {"extraReportReq": {"startTs": LATE, "endTs": EARLY}},
            UNUSABLE,
            "extraReportReq/endTs",
        ),
        (
            MOBILITY | {"extraReportReq": {"startTs": LATE, "offsetPeriod": 1}},
            UNUSABLE,
            "extraReportReq/offsetPeriod",
        ),
        (
            MOBILITY | {"extraReportReq": {"startTs": EARLY, "endTs": LATE}},
            "BOTH_STAT_PRED_NOT_ALLOWED",
            "extraReportReq/endTs",
        ),
        (QOS, MISSING, "qosRequ"),
        (QOS | {"qosRequ": {"5qi": 9}}, MISSING, "ranUeThrouThds"),
        (QOS | {"qosRequ": {"resType": "CRITICAL_GBR"}}, MISSING, "qosFlowRetThds"),
        (PERFORMANCE, MISSING, "nwPerfRequs"),
        (PERFORMANCE | {"nwPerfRequs": [{"nwPerfType": "NUM_OF_UE"}]}, MISSING, "nwPerfRequs/0"),
        ({"event": "USER_DATA_CONGESTION", "tgtUe": ANY_UE}, MISSING, "networkArea"),
        (ABNORMAL, MISSING, "exptAnaType"),
        (ABNORMAL | {"exptAnaType": "MOBILITY_AND_COMMUN"}, INCORRECT, "exptAnaType"),
        (
            {"event": "WLAN_PERFORMANCE", "tgtUe": ANY_UE, "wlanReqs": [{"order": "ASCENDING"}]},
            MISSING,
            "wlanReqs/0/ssIds",
        ),
        (
            {"event": "DISPERSION", "tgtUe": ANY_UE, "disperReqs": [{"disperType": "TDA"}]},
            MISSING,
            "disperReqs/0/classCriters",
        ),
        ({"event": "LOC_ACCURACY", "location": {}}, MISSING, "location"),
        ({"event": "SM_CONGESTION", "tgtUe": FLEET}, INCORRECT, "tgtUe"),
        ({"event": "PFD_DETERMINATION"}, MISSING, "appIds"),
        (
            {"event": "PFD_DETERMINATION", "appIds": ["a"], "extraReportReq": {"endTs": LATE}},
            "PREDICTION_NOT_ALLOWED",
            "extraReportReq",
        ),
        ({"event": "WEATHER"}, INCORRECT, "event"),
    ],
)
def test_a_faulty_event_is_refused(consumer, lab, event, cause, member):
    """TS 29.520 clauses 4.2.2.2.2, 5.1.6.2.3, 5.1.6.2.7 and 5.1.6.2.8."""
    refused(consumer.post(event), 400, cause, f"/eventSubscriptions/0/{member}")
    assert ok(lab.get(f"{LAB}/subscriptions"))["items"] == []


@pytest.mark.parametrize(
    ("options", "cause", "param"),
    [
        ({"notificationURI": None}, MISSING, "/notificationURI"),
        ({"notificationURI": "127.0.0.1:9000/notify"}, INCORRECT, "/notificationURI"),
        ({"reporting": {"notifMethod": "PERIODIC"}}, MISSING, "/evtReq/repPeriod"),
        ({"reporting": {"maxReportNbr": 0}}, UNUSABLE, "/evtReq/maxReportNbr"),
        ({"reporting": {"monDur": EARLY}}, UNUSABLE, "/evtReq/monDur"),
        ({"reporting": {"notifFlag": "RETRIEVAL"}}, UNUSABLE, "/evtReq/notifFlag"),
        ({"reporting": {"partitionCriteria": ["TAC"]}}, MISSING, "/evtReq/sampRatio"),
        ({"supportedFeatures": all_but(2)}, INCORRECT, "/supportedFeatures"),
    ],
)
def test_a_faulty_subscription_is_refused(consumer, options, cause, param):
    """TS 29.520 clause 5.1.6.2.2, TS 29.523 clause 5.6.2.4."""
    refused(consumer.post(MOBILITY, **options), 400, cause, param)


def test_the_events_that_fail_are_listed_and_the_rest_is_served(consumer, lab):
    """TS 29.520 clause 5.1.6.2.35."""
    created = consumer.post(
        {"event": "WEATHER"},
        NF_LOAD | consumer.period(-20, -10),
        SLICE_LOAD,
        MOBILITY | consumer.period(-20, 20),
        {"event": "UE_COMMUNICATION", "tgtUe": FLEET},
        reporting=every(10),
        supportedFeatures=all_but(3),
    )
    assert created.status_code == 201
    assert created.json()["eventSubscriptions"] == [SLICE_LOAD]
    assert created.json()["failEventReports"] == [
        {"event": "WEATHER", "failureCode": "OTHER"},
        {"event": "NF_LOAD", "failureCode": "UNAVAILABLE_DATA"},
        {"event": "UE_MOBILITY", "failureCode": "BOTH_STAT_PRED_NOT_ALLOWED"},
        {"event": "UE_COMMUNICATION", "failureCode": "OTHER"},
    ]
    lab.advance(10)
    assert len(consumer.reports("sliceLoadLevelInfo")) == 1


def test_the_agreed_features_are_those_that_both_sides_have(consumer):
    """TS 29.520 clause 5.1.8."""

    def agreed(offered):
        reply = ok(consumer.post(SLICE_LOAD, reporting=every(9), supportedFeatures=offered))
        return reply["supportedFeatures"]

    served = [*range(1, 13), 14, *range(16, 21), 24, 25, 26, 35, 37, 39, 41, 42, 44, 45]
    served += [*range(50, 54), 55]
    assert agreed("f" * 40) == features(*served)
    assert agreed(features(12, 14, 17, 45, 53)) == agreed("") == "0"  # each lacks its prerequisite


def test_members_of_features_that_the_nwdaf_lacks_are_not_repeated(consumer, lab):
    """TS 29.500 clause 6.6.2: the first request may carry them, and the reply may not."""
    fine = {"fineGranAreas": [{"civicAddress": {"country": "DE"}}]}
    movement = {"event": "MOVEMENT_BEHAVIOUR"} | fine
    wlan = {"event": "WLAN_PERFORMANCE", "tgtUe": ANY_UE, "wlanReqs": [{"bssIds": ["a"]}]}
    asked = MOBILITY | fine | {"ladnDnns": ["ims"], "temporalGranSize": 5}
    reply = ok(consumer.post(asked, movement, wlan))
    assert reply["eventSubscriptions"] == [MOBILITY, movement, wlan]
    assert {finding["level"] for finding in lab.findings()} == {"note"}
    dropped = [f"/eventSubscriptions/0/{name}" for name in asked if name not in MOBILITY]
    assert lab.findings()[0]["params"] == dropped


def test_harmless_breaches_are_served_and_noted(consumer, lab):
    """TS 29.520 clause 5.1.6.2.2, TS 29.500 clause 6.6.2."""
    two = {"tgtUe": {"supis": [supi(1), "imsi-999990000000001"]}}
    reply = ok(consumer.post(MOBILITY | two, notifCorrId="x", supportedFeatures=None))
    assert reply["supportedFeatures"] == features(2, 11)
    muted = every(10, notifFlag="DEACTIVATE")
    reply = ok(consumer.post(SLICE_LOAD, reporting=muted, supportedFeatures="0"))
    assert reply["evtReq"] == every(10)
    lab.advance(10)
    assert len(consumer.notifications()) == 1
    found = str(lab.findings())
    for words in "supportedFeatures is required", "one element", "one PLMN", "without feature 11":
        assert words in found


def test_strict_refuses_harmless_breaches_too(tuned_lab, sink):
    """TS 29.520 clause 5.1.6.2.2."""
    consumer = Consumer(tuned_lab, sink)
    refused(consumer.post(MOBILITY, supportedFeatures=None), 400, MISSING, "/supportedFeatures")
    refused(consumer.post(MOBILITY | {"tgtUe": target(1, 2)}), 400, INCORRECT)
    assert "nwdaf.max_events" in refused(consumer.post(*[MOBILITY] * 6), 400, INCORRECT)["detail"]


@pytest.mark.parametrize("status", [307, 308])
def test_a_subscription_can_be_redirected_if_es3xx_was_agreed(consumer, lab, status):
    """TS 29.520 clause 5.1.3.3.3, TS 29.500 clause 6.10.9.1."""
    order = {"status": status, "location": "http://127.0.0.1:9/there", "targetNfId": nf_id(7)}
    plain = consumer.subscribe(MOBILITY, supportedFeatures=all_but(ES3XX))
    refused(lab.put(f"{LAB}/subscriptions/{id_of(plain)}/redirect", json=order), 409)

    uri = consumer.subscribe(MOBILITY)
    ok(lab.put(f"{LAB}/subscriptions/{id_of(uri)}/redirect", json=order))
    assert ok(lab.get(f"{LAB}/subscriptions/{id_of(uri)}"))["redirect"] == order
    for reply in consumer.put(uri, MOBILITY), lab.delete(uri):
        assert (reply.status_code, reply.headers["Location"]) == (status, order["location"])
        assert reply.headers["3gpp-Sbi-Target-Nf-Id"] == f"nfinst={nf_id(7)}"
    ok(lab.delete(f"{LAB}/subscriptions/{id_of(uri)}/redirect"))
    assert lab.delete(uri).status_code == 204


@pytest.mark.parametrize(
    "requirement",
    [
        {"startTs": "0001-01-01T00:00:00Z"},
        {"startTs": LATE},
        {"endTs": LATE, "timeAnaNeeded": "0001-01-01T00:00:00+23:59"},
        {"offsetPeriod": 2**63 - 1, "maxObjectNbr": 2**64 - 1, "maxSupiNbr": 2**64 - 1},
        {"offsetPeriod": -(2**63), "timeAnaNeeded": LATE},
    ],
)
def test_extreme_periods_give_valid_reports_of_all_ten_events(consumer, lab, requirement):
    """TS 29.520 clause 5.1.6.2.7."""
    consumer.register(1, load=1)
    consumer.traffic(1, mos=3, duration=4000)
    lab.advance(5)
    events = [event | {"extraReportReq": requirement} for event in COMPUTED]
    reply = ok(consumer.post(*events, reporting=every(1, immRep=True, monDur=LATE)))
    assert "failEventReports" not in reply
    lab.advance(1)
    for report in reply, consumer.notifications()[-1]:
        assert len({notification["event"] for notification in report["eventNotifications"]}) == 10


def test_an_update_that_repeats_a_period_needs_data_for_its_new_target(consumer, lab):
    """TS 29.520 clause 4.2.2.2.3."""
    event = {"event": "UE_MOBILITY", "extraReportReq": {"endTs": consumer.time(10)}}
    uri = consumer.subscribe(event | {"tgtUe": target(1)}, reporting=every(60))
    lab.advance(20)
    unknown = consumer.put(uri, event | {"tgtUe": target(999)}, reporting=every(60))
    refused(unknown, 500, "UNAVAILABLE_DATA")
    reply = ok(consumer.put(uri, event | {"tgtUe": target(2)}, reporting=every(60, immRep=True)))
    assert reply["eventNotifications"][0]["start"] == consumer.time(0)


def test_an_update_may_spell_its_times_in_another_way(consumer, lab):
    period = consumer.period(10, 100)["extraReportReq"]
    event = SLICE_LOAD | {"loadLevelThreshold": 1}
    uri = consumer.subscribe(event | {"extraReportReq": period})
    lab.advance(20)
    respelt = {name: time.replace("Z", ".000+00:00") for name, time in period.items()}
    ok(consumer.put(uri, event | {"extraReportReq": respelt}))
    assert len(consumer.notifications()) == 1
