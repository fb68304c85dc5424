"""Subscription transfers with the lab as the source, mostly to a second sbilab process."""

import socket
from datetime import datetime
from itertools import pairwise

import pytest

from tests.nwdaf.consumer import (
    ES3XX,
    LAB,
    NF_LOAD,
    ROOT,
    SLICE_LOAD,
    SUBSCRIPTIONS,
    TRANSFERS,
    Consumer,
    all_but,
    every,
    id_of,
    nf_id,
)
from tests.nwdaf.transfers.kit import advance, hand_over
from tests.support.lab import ok, refused


@pytest.mark.parametrize("prepare", [False, True])
def test_the_consumer_misses_no_period(lab, other, sink, prepare):
    """TS 29.552 clauses 5.4.2 and 5.4.3."""
    consumer = Consumer(lab, sink)
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10, maxReportNbr=5))
    advance(24, lab, other)
    outcome = ok(hand_over(lab, uri, other.url, prepare=prepare))
    other.settle()
    advance(100, lab, other)

    one, two, told, *rest = consumer.notifications()
    assert (told["oldSubscriptionId"], outcome["transferredEvents"]) == (
        id_of(uri),
        ["SLICE_LOAD_LEVEL"],
    )
    assert told["resourceUri"].startswith(other.url)
    assert [
        (n["subscriptionId"], n["eventNotifications"][0]["timeStampGen"]) for n in (one, two, *rest)
    ] == [
        (id_of(uri) if time < 24 else told["subscriptionId"], consumer.time(time))
        for time in (10, 20, 30, 40, 50)
    ]
    assert ok(other.get(f"{LAB}/transfers"))["items"] == []


def test_a_transfer_carries_a_token_if_the_settings_say_where_to_get_one(start_lab, lab_with, sink):
    target = lab_with(oauth2={"tokens": "required", "operation_scopes": True}, register_with="own")
    source = start_lab(oauth2={"token_uri": f"{target.url}/oauth2/token"})
    uri = Consumer(source, sink).subscribe(SLICE_LOAD, reporting=every(10))

    assert ok(hand_over(source, uri, target.url))["transferredEvents"] == ["SLICE_LOAD_LEVEL"]


def test_the_consumer_misses_no_period_on_the_real_clock(start_lab, sink):
    """TS 29.552 clause 5.4.2."""
    source, target = start_lab(clock="real"), start_lab(clock="real")
    uri = Consumer(source, sink).subscribe(SLICE_LOAD, reporting=every(1))
    sink.wait_for(1)
    ok(hand_over(source, uri, target.url, prepare=True))
    sink.wait_for(
        2, where=lambda n: n[0]["subscriptionId"] != id_of(uri) and "eventNotifications" in n[0]
    )
    reports = [n for [n] in sink.received if "eventNotifications" in n]
    assert reports[0]["subscriptionId"] == id_of(uri) != reports[-1]["subscriptionId"]
    times = [datetime.fromisoformat(n["eventNotifications"][0]["timeStampGen"]) for n in reports]
    assert len(times) >= 3
    assert all(earlier < later for earlier, later in pairwise(times))


@pytest.mark.parametrize("status", [307, 308])
def test_the_old_resource_redirects_to_where_the_subscription_lives(other, consumer, lab, status):
    """TS 29.520 clause 5.1.3.3.3, TS 29.500 clause 6.10.9.1."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    ok(hand_over(lab, uri, other.url, redirectStatus=status))
    query = {"target-nf-type": "NWDAF", "requester-nf-type": "AMF"}
    [profile] = ok(other.get("/nnrf-disc/v1/nf-instances", params=query))["nfInstances"]
    for reply in consumer.put(uri, SLICE_LOAD, reporting=every(3)), lab.delete(uri):
        assert (reply.status_code, reply.json()) == (status, {})
        assert reply.headers["3gpp-Sbi-Target-Nf-Id"] == f"nfinst={profile['nfInstanceId']}"

    ok(consumer.put(reply.headers["Location"], SLICE_LOAD, reporting=every(3)))
    other.advance(3)
    told, report = consumer.notifications()
    assert report["subscriptionId"] == told["subscriptionId"]
    lab.advance(86_400)
    refused(lab.delete(uri), 404, "SUBSCRIPTION_NOT_FOUND")


def test_redirects_follow_a_subscription_there_and_back(other, consumer, lab):
    """TS 29.500 clause 6.10.9.1."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    ok(hand_over(lab, uri, other.url))
    [there] = ok(other.get(f"{LAB}/subscriptions"))["items"]
    ok(hand_over(other, there["uri"], lab.url, prepare=True))
    reply = lab.request("DELETE", uri, follow_redirects=True)
    assert ([hop.status_code for hop in reply.history], reply.status_code) == ([308, 308], 204)
    assert ok(lab.get(f"{LAB}/subscriptions"))["items"] == []


def test_without_es3xx_the_old_resource_is_gone(other, consumer, lab):
    """TS 29.520 clause 5.1.8."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10), supportedFeatures=all_but(ES3XX))
    ok(hand_over(lab, uri, other.url))
    refused(lab.delete(uri), 404, "SUBSCRIPTION_NOT_FOUND")


def test_the_events_that_the_target_refuses_stay_here(other, consumer, lab):
    """TS 29.520 clause 4.2.2.5.2: the target has no history of this NF."""
    consumer.register(1, load=20)
    advance(10, lab, other)
    uri = consumer.subscribe(SLICE_LOAD, NF_LOAD | consumer.period(0, 10), reporting=every(10))
    outcome = ok(hand_over(lab, uri, other.url))
    assert (outcome["transferredEvents"], outcome["keptEvents"]) == (
        ["SLICE_LOAD_LEVEL"],
        ["NF_LOAD"],
    )
    other.settle()
    advance(10, lab, other)
    told, here, there = consumer.notifications()
    assert told["transEvents"] == ["SLICE_LOAD_LEVEL"]
    assert [
        (n["subscriptionId"], [r["event"] for r in n["eventNotifications"]]) for n in (here, there)
    ] == [
        (id_of(uri), ["NF_LOAD"]),
        (told["subscriptionId"], ["SLICE_LOAD_LEVEL"]),
    ]
    assert lab.delete(uri).status_code == 204


def test_an_event_that_is_refused_once_stays_here_as_a_whole(other, consumer, lab):
    """TS 29.520 clause 5.1.6.2.40: failTransEventReports has only names."""
    for at in consumer, Consumer(other, consumer.sink):
        at.register(1, load=20)
    consumer.register(2, load=30)
    advance(10, lab, other)
    past = NF_LOAD | {"nfInstanceIds": [nf_id(2)]} | consumer.period(0, 10)
    uri = consumer.subscribe(SLICE_LOAD, NF_LOAD, past, reporting=every(10))
    assert ok(hand_over(lab, uri, other.url))["keptEvents"] == ["NF_LOAD"]
    other.settle()
    advance(10, lab, other)
    told, *reports = consumer.notifications()
    assert told["transEvents"] == ["SLICE_LOAD_LEVEL"]
    assert [[r["event"] for r in n["eventNotifications"]] for n in reports] == [
        ["NF_LOAD", "NF_LOAD"],
        ["SLICE_LOAD_LEVEL"],
    ]


def test_a_prediction_is_handed_over_after_its_period_has_begun(other, consumer, lab):
    """TS 29.520 clause 4.2.2.2.2: a target refuses a period from the past into the future."""
    uri = consumer.subscribe(SLICE_LOAD | consumer.period(5, 100), reporting=every(10))
    advance(14, lab, other)
    ok(hand_over(lab, uri, other.url))
    other.advance(6)
    here, _, there = consumer.notifications()
    assert [(r["start"], r["expiry"]) for n in (here, there) for r in n["eventNotifications"]] == [
        (consumer.time(time), consumer.time(100)) for time in (10, 20)
    ]


def test_the_consumer_hears_of_no_deadline_that_it_did_not_set(other, consumer, lab):
    """TS 29.520 clause 4.2.2.4.2. The target has no NF with a load."""
    uri = consumer.subscribe(NF_LOAD, reporting=every(10), supportedFeatures=all_but())
    advance(4, lab, other)
    ok(hand_over(lab, uri, other.url))
    other.advance(6)
    _, report = consumer.notifications()
    assert [r["failNotifyCode"] for r in report["eventNotifications"]] == ["UNAVAILABLE_DATA"]


def test_the_request_is_what_remains_of_the_subscription(consumer, lab, scripted):
    """TS 29.520 clause 5.1.6.2.41. The target fetches no stored report, so it is sent."""
    reporting = every(10, notifFlag="DEACTIVATE", immRep=True, maxReportNbr=9)
    uri = consumer.subscribe(SLICE_LOAD, reporting=reporting, consNfInfo={"nfId": nf_id(5)})
    lab.advance(13)
    outcome = ok(hand_over(lab, uri, scripted.root, targetNfId=nf_id(6)))
    [request] = scripted.requests
    assert (request.method, request.path, request.http_version) == ("POST", TRANSFERS, "2")
    assert request.headers["user-agent"].startswith("NWDAF-")
    for oracle in lab.judge.served, *lab.judge.also:
        schema = f"{oracle.documents(ROOT)[0]}/components/schemas/AnalyticsSubscriptionsTransfer"
        assert oracle.violations(schema, request.body) == []
    [info] = request.body["subsTransInfos"]
    assert (info["consumerId"], info["contextId"]["subscriptionId"]) == (nf_id(5), id_of(uri))
    assert info["nwdafEvSub"]["evtReq"]["maxReportNbr"] == 7  # one immediate and one stored
    [event] = info["nwdafEvSub"]["eventSubscriptions"]
    assert event == SLICE_LOAD | {"extraReportReq": {"timeAnaNeeded": consumer.time(20)}}
    assert len(consumer.notifications()) == 1
    assert outcome["targetNfId"] == nf_id(6)
    assert lab.delete(uri).headers["Location"] == f"{scripted.root}{SUBSCRIPTIONS}/{id_of(uri)}"


CREATED = (201, {}, {"Location": f"{TRANSFERS}/1"})


@pytest.mark.parametrize(
    ("prepare", "answers", "methods"),
    [
        (False, [(500, {"cause": "UNAVAILABLE_DATA"}, {})], ["POST"]),
        (False, [CREATED], ["POST", "DELETE"]),
        (True, [(201, {}, {})], ["POST"]),
        (True, [CREATED, (503, {}, {})], ["POST", "PUT", "DELETE"]),
    ],
)
def test_if_the_target_fails_the_subscription_stays_and_reports(
    consumer, lab, scripted, prepare, answers, methods
):
    """TS 29.552 clause 5.4.3."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    lab.advance(4)
    for status, body, headers in answers:
        scripted.answer(status, body, headers=headers)
    refused(hand_over(lab, uri, scripted.root, prepare=prepare), 502, "INBOUND_SERVER_ERROR")
    assert [request.method for request in scripted.requests] == methods
    lab.advance(6)
    assert [n["subscriptionId"] for n in consumer.notifications()] == [id_of(uri)]
    assert lab.delete(uri).status_code == 204


def test_if_the_target_is_down_the_subscription_stays(consumer, lab):
    """TS 29.552 clause 5.4.2."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        reply = hand_over(lab, uri, f"http://127.0.0.1:{closed.getsockname()[1]}")
    refused(reply, 504, "TARGET_NF_NOT_REACHABLE")
    lab.advance(10)
    assert len(consumer.notifications()) == 1
    refused(hand_over(lab, "unknown", lab.url), 404, "SUBSCRIPTION_NOT_FOUND")


def test_changes_wait_while_the_target_is_being_asked(consumer, lab, scripted):
    """TS 29.520 clause 4.2.2.5.1: a change made meanwhile would not reach the target."""
    uri = consumer.subscribe(SLICE_LOAD, reporting=every(10))
    meanwhile = []
    scripted.on_request = lambda _: meanwhile.extend(
        [lab.delete(uri), hand_over(lab, uri, lab.url)]
    )
    ok(hand_over(lab, uri, scripted.root))
    assert [reply.status_code for reply in meanwhile] == [503, 409]
    assert meanwhile[0].headers["Retry-After"] == "1"


def test_a_period_with_only_an_end_keeps_its_start(other, consumer, lab, sink):
    """TS 29.520 clause 5.1.6.2.7. In both labs the load is 10 for 90 s, and then 90."""
    testers = consumer, Consumer(other, sink)
    for tester in testers:
        tester.register(1, load=10)
    event = NF_LOAD | {"extraReportReq": {"endTs": consumer.time(100)}}
    uri = consumer.subscribe(event, reporting=every(120))
    advance(90, lab, other)
    for tester in testers:
        tester.set_nf(1, load=90)
    ok(consumer.put(uri, event, reporting=every(120)))
    advance(30, lab, other)
    ok(hand_over(lab, uri, other.url))
    advance(120, lab, other)
    reports = [n["eventNotifications"] for n in consumer.notifications() if "resourceUri" not in n]
    assert [(r["start"], r["nfLoadLevelInfos"][0]["nfLoadLevelAverage"]) for [r] in reports] == [
        (consumer.time(0), 18)
    ] * 2


def test_the_consumer_can_repeat_its_own_request_at_the_target(other, consumer, lab):
    """The source rewrote each of these times."""
    threshold = SLICE_LOAD | {"loadLevelThreshold": 1}
    periodic = SLICE_LOAD | {"notificationMethod": "PERIODIC", "repetitionPeriod": 60}
    events = (
        threshold | consumer.period(10, 100),
        threshold | {"extraReportReq": {"endTs": consumer.time(15)}},
        periodic | {"extraReportReq": {"timeAnaNeeded": consumer.time(5)}},
    )
    uri = consumer.subscribe(*events)
    advance(20, lab, other)
    ok(hand_over(lab, uri, other.url))
    other.settle()
    told = consumer.notifications()[-1]
    assert "failEventReports" not in ok(consumer.put(told["resourceUri"], *events))
    other.advance(50)
    [[report]] = (one["eventNotifications"] for one in consumer.notifications())
    assert report["timeStampGen"] == consumer.time(65)
