"""GET /analytics (TS 29.520 clause 4.3.2.2.2)."""

import json

import pytest

from sbilab.nwdaf.analytics_info.analytics import RESULT_MEMBERS
from sbilab.nwdaf.analytics_info.conversion import RENAMED
from sbilab.nwdaf.analytics_info.features import without_number
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import Feature
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    COMPUTED,
    CONTROL,
    FLEET,
    Consumer,
    cells,
    features,
    supi,
    target,
    ue,
)
from tests.support.lab import ok, refused
from tests.support.shared import official

ANALYTICS = "/nnwdaf-analyticsinfo/v1/analytics"
SLICES = "LOAD_LEVEL_INFORMATION"
MISSING, INCORRECT = "MANDATORY_QUERY_PARAM_MISSING", "MANDATORY_QUERY_PARAM_INCORRECT"
OPTIONAL = "OPTIONAL_QUERY_PARAM_INCORRECT"


def ask(lab, event, about=None, offered=None, requirement=None, **members):
    parts = {"tgt-ue": about, "ana-req": requirement, "event-filter": members or None}
    query = {name: json.dumps(value) for name, value in parts.items() if value is not None}
    query |= {} if offered is None else {"supported-features": offered}
    return lab.get(ANALYTICS, params={"event-id": event, **query})


def period(consumer, start, end):
    return consumer.period(start, end)["extraReportReq"]


def test_a_request_gets_what_a_subscription_would(consumer, lab):
    consumer.register(1, load=40)
    consumer.traffic(1, duration=4000, mos=4)
    lab.advance(60)
    for subscribed in COMPUTED:
        members = dict(subscribed)
        event, about = members.pop("event"), members.pop("tgtUe", None)
        if "snssaia" in members:
            members["snssais"] = members.pop("snssaia")
        if "nwPerfRequs" in members:
            members["nwPerfTypes"] = [one["nwPerfType"] for one in members.pop("nwPerfRequs")]
        member = rule_for(event).result
        data = ok(ask(lab, SLICES if event == "SLICE_LOAD_LEVEL" else event, about, **members))
        assert data[RESULT_MEMBERS.get(member, member)] == consumer.ask(subscribed, member), event
    assert {one["level"] for one in lab.findings()} <= {"note"}


def test_statistics_and_predictions_say_which_period_they_hold_for(consumer, lab):
    consumer.register(1, load=20)
    lab.advance(30)
    consumer.set_nf(1, load=60)
    lab.advance(10)
    for requirement in period(consumer, 0, 40), {"offsetPeriod": -40}:
        data = ok(ask(lab, "NF_LOAD", ANY_UE, requirement=requirement))
        assert (data["start"], data["expiry"]) == (consumer.time(0), consumer.time(40))
        assert data["nfLoadLevelInfos"][0]["nfLoadLevelAverage"] == 30
    data = ok(ask(lab, "NF_LOAD", ANY_UE, features(8), period(consumer, 50, 60)))
    assert (data["start"], data["suppFeat"]) == (consumer.time(50), features(8))
    assert "confidence" in data["nfLoadLevelInfos"][0]
    assert lab.findings() == []


def test_the_members_that_only_a_request_has_take_effect(consumer, lab):
    data = ok(ask(lab, SLICES, anySlice=True))
    assert [one["snssais"] for one in data["sliceLoadLevelInfos"]] == [[BROADBAND], [CONTROL]]
    count = {"nwPerfTypes": ["NUM_OF_UE"], "networkArea": cells(*range(1, 10))}
    data = ok(ask(lab, "NETWORK_PERFORMANCE", ANY_UE, requirement={"sampRatio": 50}, **count))
    assert data["nwPerfs"][0]["absoluteNum"] == 10
    usage = "GNB_RSC_USAGE_OVERALL_TRAFFIC"
    peak = {"nwPerfType": usage, "rscUsgReq": {"valExp": "PEAK"}}
    data = ok(ask(lab, "NETWORK_PERFORMANCE", FLEET, nwPerfTypes=[usage], addNwPerfReqs=[peak]))
    assert data["nwPerfs"][0]["rscUsgReq"]["valExp"] == "PEAK"
    assert lab.findings() == []


def test_refusals_name_the_parameters_of_the_query(consumer, lab):
    lab.patch_ue(ue(2), analyticsConsent=False)
    past, both = period(consumer, -20, -10), period(consumer, -10, 10)
    for reply, status, cause, param, text in (
        (ask(lab, "SLICE_LOAD_LEVEL"), 400, INCORRECT, "event-id", SLICES),
        (ask(lab, SLICES), 400, MISSING, "event-filter", f"{SLICES} needs snssais or anySlice"),
        (ask(lab, "UE_MOBILITY"), 400, MISSING, "tgt-ue", "needs a tgt-ue"),
        (
            ask(lab, "NETWORK_PERFORMANCE", FLEET, networkArea=cells(1)),
            *(400, INCORRECT, "event-filter", "needs nwPerfTypes (TS 29.520 clause 4.3.2.2.2)"),
        ),
        (ask(lab, "NF_LOAD", ANY_UE, "40"), 400, OPTIONAL, "supported-features", "8 (NfLoad)"),
        (ask(lab, "SM_CONGESTION", target(1), "0"), 400, OPTIONAL, "supported-features", "SMCCE"),
        (ask(lab, "NF_LOAD", ANY_UE, None, both), 400, "BOTH_STAT_PRED_NOT_ALLOWED", "ana-req", ""),
        (ask(lab, "NF_LOAD", ANY_UE, None, past), 500, "UNAVAILABLE_DATA", "ana-req", ""),
        (
            ask(lab, "NF_LOAD", ANY_UE, None, {"offsetPeriod": -10}),
            *(500, "UNAVAILABLE_DATA", "ana-req", ""),
        ),
        (ask(lab, "UE_MOBILITY", target(2)), 403, "USER_CONSENT_NOT_GRANTED", "tgt-ue", ""),
    ):
        assert text in refused(reply, status, cause, f"query: {param}")["detail"]
    assert {param[:6] for one in lab.findings() for param in one["params"]} == {"query:"}


def test_whatever_is_ignored_or_missing_has_a_finding(lab, tuned_lab):
    members = {
        "listOfAnaSubsets": ["NUM_OF_UE_REG"],  # needs EneNA
        "excepIds": ["UNEXPECTED_WAKEUP"],
        "addNwPerfReqs": [{"nwPerfType": "NUM_OF_UE"}],
        "loadLevelThreshold": "of a subscription",
    }
    assert ask(lab, "UE_MOBILITY", target(99), features(1), **members).status_code == 204
    texts = " ".join(one["detail"] for one in lab.findings())
    for text in (*members, "feature 10 (EneNA)", "/supis/0: the network has no such UE", "204"):
        assert text in texts
    strictly = ask(tuned_lab, "UE_MOBILITY", target(1), features(1), **members)
    refused(strictly, 400, OPTIONAL, "query: event-filter")


def test_a_request_is_held_to_its_own_rules_and_not_to_those_of_a_subscription(tuned_lab):
    """Under --strict."""
    assert ask(tuned_lab, "DN_PERFORMANCE", ANY_UE).status_code == 204
    refused(ask(tuned_lab, "SM_CONGESTION", target(1)), 400, MISSING, "query: event-filter")


def test_oais_client_is_served_by_a_tolerant_lab(lab, lab_with, sink):
    """It sends {} for each parameter that it has no value for."""
    consumer = Consumer(tolerant := lab_with(tolerant=True), sink)
    consumer.traffic(1, duration=1)
    tolerant.advance(60)
    ratio = {"snssais": [{"sd": "00007B", "sst": 222}], "dnns": ["default"]}
    for event, members, member in (
        ("NETWORK_PERFORMANCE", {"nwPerfTypes": ["NUM_OF_UE"]}, "nwPerfs"),
        ("NETWORK_PERFORMANCE", {"nwPerfTypes": ["SESS_SUCC_RATIO"], **ratio}, "nwPerfs"),
        ("UE_COMMUNICATION", {}, "ueComms"),
    ):
        query = {"ana-req": period(consumer, -1000, 60), "event-filter": members}
        query |= {"supported-features": {}, "tgt-ue": {}}
        query = {"event-id": event} | {name: json.dumps(value) for name, value in query.items()}
        assert member in ok(tolerant.get(ANALYTICS, params=query))
    named = {param for one in tolerant.findings() for param in one["params"]}
    assert named == {"query: supported-features", "query: tgt-ue", "query: event-filter"}
    assert "--tolerant would serve" in lab.get(ANALYTICS, params=query).json()["detail"]


@pytest.mark.parametrize("release", [15, 16, 19])
def test_it_is_served_under_official_releases(lab_with, sink, release):
    """The fuzzing has Release 18, and `make fuzz` all five."""
    consumer = Consumer(lab := lab_with(specs=official(release)), sink)
    data = ok(ask(lab, SLICES, offered="F" * 13, snssais=[CONTROL]))
    assert data["sliceLoadLevelInfos"] == [{"loadLevelInformation": 30, "snssais": [CONTROL]}]
    agreed = int(data.get("suppFeat", "0"), 16)
    assert agreed == {15: 0, 16: 0x1FF}.get(release, agreed | int(features(15, 22), 16))
    if release == 15:
        refused(ask(lab, "NF_LOAD"), 400, INCORRECT, "query: event-id")
        return
    assert "ueMobs" in ok(ask(lab, "UE_MOBILITY", {"supis": [supi(1)]}))
    if release == 19:
        sets = [{"appId": "video", "predictedAvgQoe": 4}]
        slots = [{"tsStart": consumer.time(0), "tsDuration": 60, "qosPolAssistSets": sets}]
        consumer.supply("QOS_POLICY_ASSIST", qosPolAssistInfos=[{"qosPolAssistInfo": slots}])
        wanted = [{"qosParamSets": [{"5qi": 9}]}]
        data = ok(ask(lab, "QOS_POLICY_ASSIST", ANY_UE, qosPlyAssistReqs=wanted))
        assert data["qosPlyAsstInfos"] == [{"qosPolAssistInfo": slots}]


def test_a_mock_takes_the_place_of_our_rules(start_lab):
    lab = start_lab(mock=[str(official(16) / "TS29520_Nnwdaf_AnalyticsInfo.yaml")])
    reply = lab.unjudged.get(ANALYTICS, params={"event-id": "NF_LOAD"})
    assert (reply.status_code, reply.headers["Sbilab-Mock"]) == (200, "Nnwdaf_AnalyticsInfo")


def test_our_document_and_tables_keep_up_with_those_of_subscriptions():
    own, latest = Specs(), Specs(official(19))
    in_filter = {theirs: ours for ours, theirs in RENAMED.items()}
    for theirs, ours, names in (
        ("EventSubscription", "EventFilter", in_filter),
        ("EventNotification", "AnalyticsData", RESULT_MEMBERS),
    ):
        members = {names.get(one, one) for one in own.members(Api.EVENTS_SUBSCRIPTION, theirs)}
        lacking = members.intersection(latest.members(Api.ANALYTICS_INFO, ours))
        lacking -= {*own.members(Api.ANALYTICS_INFO, ours), "anaMetaInfo", "accuInfo"}
        assert not lacking, f"add them to {ours} in specs/Nnwdaf_AnalyticsInfo.yaml"
    # A feature that is spelt otherwise in the two tables would be listed here.
    assert {one.name for one in without_number(~Feature.NONE)} <= {
        *("ES3XX", "AnaSubTransfer", "TermRequest", "PartialAnalyticsSubTransfer"),
        *("PfdDetermination", "StatisticsFailure", "EnQoSSustainability"),
        "RedundantTransExpExt_eNA",
    }


def test_a_result_has_its_start_without_a_feature(consumer, lab):
    """TS 29.520 table 5.2.6.2.2-1. Of a notification, EneNA would be needed."""
    lab.advance(10)
    data = ok(ask(lab, SLICES, offered="0", requirement=period(consumer, 2, 8), anySlice=True))
    assert (data["start"], data["expiry"]) == (consumer.time(2), consumer.time(8))
