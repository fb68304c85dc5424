"""Requests that the NWDAF cannot honour in full: what they get, and what the journal says."""

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    NF_LOAD,
    SLICE_LOAD,
    TRANSFERS,
    Consumer,
    all_but,
    cells,
    every,
    nf_id,
    supi,
    target,
    tracking_area,
    ue,
)
from tests.support.lab import ok, refused

MOBILITY = {"event": "UE_MOBILITY", "tgtUe": target(1)}
FIRST = "/eventSubscriptions/0"
QOS = {"event": "QOS_SUSTAINABILITY", "tgtUe": ANY_UE, "networkArea": cells(1)}


def performance(perf_type, **more):
    wanted = [{"nwPerfType": perf_type, **more}]
    return {"event": "NETWORK_PERFORMANCE", "tgtUe": target(1), "nwPerfRequs": wanted}


def abnormal(exception):
    return {"event": "ABNORMAL_BEHAVIOUR", "tgtUe": ANY_UE, "excepRequs": [{"excepId": exception}]}


def reasons(lab, level="note"):
    found = (one for one in lab.findings() if one["level"] == level)
    return {param: why for one in found for param, why in one["reasons"].items()}


@pytest.mark.parametrize(
    ("event", "below", "words"),
    [
        (MOBILITY | {"tgtUe": target(99)}, "/tgtUe/supis/0", "no such UE"),
        (
            MOBILITY | {"tgtUe": {"intGroupIds": ["00000009-001-01-09"]}},
            "/tgtUe/intGroupIds/0",
            "no such group",
        ),
        (MOBILITY | {"networkArea": tracking_area(9)}, "/networkArea/tais/0", "no cell"),
        (MOBILITY | {"networkArea": cells(4)}, "", "no data"),
        (SLICE_LOAD | {"snssaia": [{"sst": 9}]}, "/snssaia/0", "no slice 9"),
        (
            {"event": "NSI_LOAD_LEVEL", "nsiIdInfos": [{"snssai": BROADBAND, "nsiIds": ["x"]}]},
            "/nsiIdInfos/0/nsiIds",
            "no such instance",
        ),
        (NF_LOAD | {"nfInstanceIds": [nf_id(7)]}, "/nfInstanceIds/0", "no such NF"),
        (NF_LOAD | {"nfTypes": ["AFM"]}, "/nfTypes/0", "no NF of this type"),
        (NF_LOAD | {"nfSetIds": ["set9"]}, "/nfSetIds/0", "no NF of this set"),
        (NF_LOAD | {"tgtUe": target(1), "nfTypes": ["UPF"]}, "/nfTypes/0", "AMF and the SMF"),
        ({"event": "SIGNALLING_STORM"}, "", "none has registered"),
        (performance("MOOD"), "/nwPerfRequs/0/nwPerfType", "not measured"),
        (
            performance("GNB_RSC_USAGE_GBR_TRAFFIC", rscUsgReq={"tfcDirc": "UL"}),
            "/nwPerfRequs/0/rscUsgReq/tfcDirc",
            "UL_AND_DL",
        ),
        (
            {
                "event": "PDU_SESSION_TRAFFIC",
                "tgtUe": ANY_UE,
                "dnns": ["internet"],
                "pduSesTrafReqs": [{"flowDescs": ["all of it"]}],
            },
            "/pduSesTrafReqs/0/flowDescs/0",
            "no rule",
        ),
        (abnormal("WRONG_DESTINATION_ADDRESS"), "", "nwdaf.wrong_destinations"),
        (abnormal("UNEXPECTED_WAKEUP"), "", "periodicTime in exptUeBehav"),
    ],
)
def test_a_subscription_that_cannot_report_is_told_why(consumer, lab, event, below, words):
    ok(consumer.post(event, reporting=every(10)))
    assert words in reasons(lab)[FIRST + below]
    assert [one["verdict"] for one in lab.verdicts()] == ["pass"]


def test_a_type_of_performance_without_its_feature_names_the_feature(consumer, lab):
    event = performance("GNB_RSC_USAGE_GBR_TRAFFIC")
    ok(consumer.post(event, reporting=every(10), supportedFeatures=all_but(45)))
    assert "NetworkPerformanceExt_AIML (45)" in reasons(lab)[f"{FIRST}/nwPerfRequs/0/nwPerfType"]


@pytest.mark.parametrize(
    ("event", "below"),
    [
        (MOBILITY | {"extraReportReq": {"accuracy": "HIGH"}}, "/extraReportReq/accuracy"),
        (MOBILITY | {"snssaia": [BROADBAND]}, "/snssaia"),
        (MOBILITY | {"notificationMethod": "THRESHOLD"}, "/notificationMethod"),
        (MOBILITY | {"repetitionPeriod": 5}, "/repetitionPeriod"),
        (SLICE_LOAD | {"networkArea": cells(1)}, "/networkArea"),
        (SLICE_LOAD | {"loadLevelThreshold": 5}, "/loadLevelThreshold"),
        (NF_LOAD | {"listOfAnaSubsets": ["NF_LOAD", "RES_USAGE"]}, "/listOfAnaSubsets/1"),
        (
            {
                "event": "NSI_LOAD_LEVEL",
                "anySlice": True,
                "listOfAnaSubsets": ["EXCEED_LOAD_LEVEL_THR_IND"],
            },
            "/listOfAnaSubsets/0",
        ),
        (QOS | {"qosRequ": {"5qi": 1, "gfbrUl": "1 Mbps"}}, "/qosRequ/gfbrUl"),
        (
            abnormal("PING_PONG_ACROSS_CELLS") | {"exptUeBehav": {"periodicTime": 5}},
            "/exptUeBehav/periodicTime",
        ),
    ],
)
def test_a_member_without_an_effect_is_noted(consumer, lab, event, below):
    ok(consumer.post(event, reporting=every(10)))
    assert list(reasons(lab)) == [FIRST + below]


def test_a_subscription_that_is_honoured_whole_gets_no_finding(consumer, lab):
    threshold = {"nfLoadLvlThds": [{"nfLoadLevel": 50}], "matchingDir": "ASCENDING"}
    ok(consumer.post(MOBILITY, NF_LOAD | threshold, abnormal("PING_PONG_ACROSS_CELLS")))
    assert lab.findings() == []


def test_an_event_that_is_refused_beside_another_is_explained(consumer, lab):
    reply = ok(consumer.post(MOBILITY, {"event": "WEATHER"}))
    assert reply["failEventReports"] == [{"event": "WEATHER", "failureCode": "OTHER"}]
    assert "not an event of Release" in reasons(lab)["/eventSubscriptions/1/event"]


def test_without_a_target_the_whole_network_is_meant(consumer, lab_with, sink):
    count = {"event": "NETWORK_PERFORMANCE", "nwPerfRequs": [{"nwPerfType": "NUM_OF_UE"}]}
    events = count, {"event": "UE_COMMUNICATION"}, {"event": "SLICE_LOAD_LEVEL"}
    detail = refused(consumer.post(*events), 400, "MANDATORY_IE_MISSING")["detail"]
    assert "--tolerant would serve this" in detail

    lab = lab_with(tolerant=True)
    tolerant = Consumer(lab, sink)
    ok(tolerant.post(*events, reporting=every(10)))
    assert {at.rpartition("/")[2] for at in reasons(lab, "error")} >= {
        "tgtUe",
        "networkArea",
        "anySlice",
    }
    tolerant.traffic(1, ulVolume=5)
    lab.advance(10)
    [[notification]] = sink.take()
    reports = notification["eventNotifications"]
    assert {one["event"] for one in reports} == {one["event"] for one in events}
    assert reports[0]["nwPerfs"][0]["absoluteNum"] == ok(lab.get("/lab/v1/ues"))["total"]
    refused(tolerant.post({"event": "UE_MOBILITY"}), 400, "MANDATORY_IE_MISSING", f"{FIRST}/tgtUe")


@pytest.mark.parametrize(
    ("event", "member", "value"),
    [
        ({"event": "UE_COMMUNICATION", "tgtUE": target(1)}, "tgtUe", target(1)),
        ({"event": "SLICE_LOAD_LEVEL", "sNssais": [BROADBAND]}, "snssais", [BROADBAND]),
        (
            {"event": "NSI_LOAD_LEVEL", "snssaia": [BROADBAND]},
            "nsiIdInfos",
            [{"snssai": BROADBAND}],
        ),
    ],
)
def test_what_was_named_in_another_way_is_not_widened(lab_with, sink, event, member, value):
    lab = lab_with(tolerant=True)
    [served] = ok(Consumer(lab, sink).post(event, reporting=every(10)))["eventSubscriptions"]
    assert served[member] == value
    assert "anySlice" not in served
    assert [one["level"] for one in lab.findings()] == ["error"]


@pytest.mark.parametrize(
    "event",
    [
        {"event": "SLICE_LOAD_LEVEL", "snssai": BROADBAND},
        {"event": "SLICE_LOAD_LEVEL", "anySlice": False},
        {"event": "NF_LOAD", "tgt_ue": 7},
        NF_LOAD | {"nfInstanceIds": [""]},
    ],
)
def test_what_was_named_beyond_repair_is_refused(lab_with, sink, event):
    assert (
        Consumer(lab_with(tolerant=True), sink).post(event, reporting=every(10)).status_code == 400
    )


def test_a_subscription_that_ends_before_its_first_period_is_told_so(consumer, lab):
    ok(consumer.post(MOBILITY, reporting=every(100, monDur=consumer.time(50))))
    assert "monDur" in reasons(lab)[FIRST]


def test_what_ends_without_a_request_is_noted(consumer, lab, sink):
    ok(consumer.post(MOBILITY | {"tgtUe": target(2)}))
    ok(consumer.post(MOBILITY, reporting={"monDur": consumer.time(10)}))
    subscription = {
        "notificationURI": sink.url,
        "supportedFeatures": all_but(),
        "eventSubscriptions": [MOBILITY],
    }
    info = {"transReqType": "PREPARE", "nwdafEvSub": subscription, "consumerId": nf_id(1)}
    ok(lab.post(TRANSFERS, json={"subsTransInfos": [info]}))
    ok(lab.merge_patch(f"/lab/v1/ues/{ue(2)}", {"analyticsConsent": False}))
    lab.advance(3600)
    timers = [entry["timer"] for entry in lab.journal("timer")]
    assert timers == ["Consent revoked", "Subscription expiry", "Transfer expiry"]
    assert [one["verdict"] for one in lab.verdicts()] == ["pass"]


AT_A_POINT = {"location": {"point": {"shape": "POINT", "point": {"lat": 48, "lon": 11}}}}
RANKS = [{"highBase": 50, "lowBase": 5}, {"highBase": 90, "lowBase": 70}]


@pytest.mark.parametrize(
    ("event", "members", "place"),
    [
        ("LOC_ACCURACY", {"locAccReqs": [{"inOutThres": 50}]}, "locAccReqs/0/inOutThres"),
        (
            "LOC_ACCURACY",
            {"locAccReqs": [{"accThresMatchDir": "ASCENDING"}]},
            "locAccReqs/0/accThresMatchDir",
        ),
        (
            "DISPERSION",
            {"disperReqs": [{"disperType": "DVDA", "rankCriters": RANKS}]},
            "disperReqs/0/rankCriters/1",
        ),
        ("DISPERSION", {"appIds": ["maps"], "disperReqs": [{"disperType": "TDA"}]}, "appIds"),
    ],
)
def test_a_requirement_that_cannot_apply_gets_a_note(consumer, lab, event, members, place):
    """TS 29.520 clauses 5.1.6.2.50 and 5.1.6.2.96."""
    needed = AT_A_POINT if event == "LOC_ACCURACY" else {"tgtUe": {"supis": [supi(1)]}}
    consumer.subscribe({"event": event} | needed | members)
    [note] = lab.findings()
    assert (note["level"], note["params"]) == ("note", [f"/eventSubscriptions/0/{place}"])


def test_a_high_transfer_time_below_the_low_one_is_a_finding(consumer, lab):
    """TS 29.520 clause 5.1.6.2.82, note 2."""
    wanted = {"highTransTmThr": 10, "lowTransTmThr": 5000, "repeatDataTrans": 1}
    event = {"event": "E2E_DATA_VOL_TRANS_TIME", "tgtUe": {"supis": [supi(1)]}}
    consumer.subscribe(event | {"dataVlTrnsTmRqs": [wanted]})
    place = "/eventSubscriptions/0/dataVlTrnsTmRqs/0/highTransTmThr"
    assert [place] in [finding["params"] for finding in lab.findings()]
