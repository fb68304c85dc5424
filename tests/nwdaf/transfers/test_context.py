"""The analytics context: GET /context, and what a transfer makes of it (TS 23.288 clause 6.1B)."""

import json
import random
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.nwdaf.consumer import (
    FLEET,
    NF_LOAD,
    SLICE_LOAD,
    TRANSFERS,
    Consumer,
    cell,
    every,
    id_of,
    nf_id,
    supi,
    target,
    transfer,
    transfer_info,
    ue,
)
from tests.nwdaf.transfers.kit import advance, at_the_same_time, hand_over
from tests.support.lab import ok, refused

CONTEXT = "/nnwdaf-analyticsinfo/v1/context"
MOBILITY = {"event": "UE_MOBILITY", "tgtUe": FLEET}
OVERLOAD = NF_LOAD | {"nfLoadLvlThds": [{"nfLoadLevel": 50}]}


def context(lab, *identifiers, types=None, **options):
    query = {"context-ids": json.dumps({"contextIds": identifiers})}
    query |= {"req-context": json.dumps({"contexts": types})} if types else {}
    return lab.get(CONTEXT, params=query, **options)


def reports(consumer):
    return [n["eventNotifications"] for n in consumer.notifications() if "eventNotifications" in n]


def contents(consumer):
    """A report that falls due during the exchange is made a little later."""
    return [[one | {"timeStampGen": None} for one in report] for report in reports(consumer)]


def notes(lab):
    return [one["detail"] for one in lab.findings()]


def test_a_context_has_the_pending_reports_and_the_time_of_the_last(consumer, lab):
    """TS 29.520 clause 4.3.2.3.2."""
    reporting = every(10, notifFlag="DEACTIVATE", immRep=True)
    uri = consumer.subscribe(SLICE_LOAD, MOBILITY, reporting=reporting)
    lab.advance(20)
    wanted = {"subscriptionId": id_of(uri), "nfAnaCtxts": ["SLICE_LOAD_LEVEL"]}
    unknown = wanted | {"subscriptionId": "unknown"}

    [element] = ok(context(lab, wanted, unknown))["contextElems"]
    assert (element["contextId"], element["lastOutputTime"]) == (wanted, consumer.time(0))
    assert [(one["event"], one["timeStampGen"]) for one in element["pendAnalytics"]] == [
        ("SLICE_LOAD_LEVEL", consumer.time(time)) for time in (10, 20)
    ]
    assert "/contextIds/1: there is no such subscription" in notes(lab)[-1]
    [element] = ok(context(lab, wanted, types=["HISTORICAL_ANALYTICS"]))["contextElems"]
    assert element.keys() == {"contextId", "lastOutputTime"}
    assert context(lab, unknown, wanted | {"nfAnaCtxts": ["NF_LOAD"]}).status_code == 204


def test_the_offered_context_names_the_ues_and_outlives_the_subscription(consumer, lab, scripted):
    """TS 29.520 table 5.1.6.2.43-1; TS 23.288 clause 6.1B.2.2, note 6."""
    events = MOBILITY, NF_LOAD | {"tgtUe": target(4)}
    uri = consumer.subscribe(*events, reporting=every(10, notifFlag="DEACTIVATE"))
    lab.advance(10)
    ok(hand_over(lab, uri, scripted.root))
    offered = scripted.requests[0].body["subsTransInfos"][0]["contextId"]
    assert offered == {
        "subscriptionId": id_of(uri),
        "nfAnaCtxts": ["NF_LOAD"],
        "ueAnaCtxts": [{"supi": supi(n), "anaTypes": ["UE_MOBILITY"]} for n in (1, 2, 3)],
    }
    # The target had not fetched the pending report, so the source has sent it.
    [element] = ok(context(lab, offered))["contextElems"]
    assert (len(reports(consumer)), "pendAnalytics" in element) == (1, False)
    lab.advance(3600)
    assert context(lab, offered).status_code == 204


def test_what_was_reported_is_not_repeated_by_the_target(other, consumer, lab):
    """A threshold for a period, and a supplied result."""
    for at in consumer, Consumer(other, consumer.sink):
        at.register(1, load=80)
        at.lab.advance(10)
        at.supply("SM_CONGESTION", smccExps=[{"smcceUeList": {"highLevel": [supi(1)]}}])
    events = OVERLOAD | consumer.period(0, 10), {"event": "SM_CONGESTION", "tgtUe": target(1)}
    uri = consumer.subscribe(*events)
    assert len(reports(consumer)) == 1
    ok(hand_over(lab, uri, other.url))
    other.advance(60)
    assert reports(consumer) == []


def test_muted_reports_move_and_stay_muted(other, consumer, lab):
    """TS 29.523 clause 5.6.2.4."""
    reporting = every(10, notifFlag="DEACTIVATE", maxReportNbr=3)
    uri = consumer.subscribe(SLICE_LOAD, reporting=reporting)
    advance(15, lab, other)
    ok(hand_over(lab, uri, other.url, prepare=True))
    other.advance(5)
    [told] = consumer.notifications()
    ok(consumer.put(told["resourceUri"], SLICE_LOAD, reporting=every(10, maxReportNbr=3)))
    other.advance(100)
    times = [report[0]["timeStampGen"] for report in reports(consumer)]
    assert times == [consumer.time(time) for time in (10, 20, 30)]


@pytest.mark.parametrize(
    ("reporting", "count"),
    [
        ({"grpRepTime": 60, "maxReportNbr": 1}, 1),
        ({"notifFlag": "DEACTIVATE", "maxReportNbr": 2}, 2),
    ],
)
def test_a_subscription_whose_stored_reports_are_its_last_ends_here(
    consumer, lab, scripted, reporting, count
):
    """TS 29.523 table 5.6.2.4-1."""
    uri = consumer.subscribe(MOBILITY, reporting=reporting)
    for to in 2, 3, 4:
        consumer.move(1, to)
    assert ok(hand_over(lab, uri, scripted.root)) == {"transferredEvents": [], "keptEvents": []}
    assert (len(reports(consumer)), scripted.requests, consumer.is_live(uri)) == (count, [], False)


@pytest.mark.parametrize("status", [204, 503])
def test_a_report_made_during_the_exchange_is_sent_unless_the_target_makes_it(
    consumer, lab, scripted, status
):
    uri = consumer.subscribe(MOBILITY)
    scripted.answer(status)
    scripted.on_request = lambda _: consumer.move(1, 2)
    hand_over(lab, uri, scripted.root)
    assert (len(reports(consumer)), consumer.is_live(uri)) == (1, status == 503)


def test_another_products_context_is_found_through_the_nrf(consumer, lab, scripted):
    """TS 29.552 clause 5.4.2, step 7."""
    service = {
        "serviceInstanceId": "1",
        "serviceName": "nnwdaf-analyticsinfo",
        "versions": [{"apiVersionInUri": "v1", "apiFullVersion": "1.2.0"}],
        "scheme": "http",
        "nfServiceStatus": "REGISTERED",
        "ipEndPoints": [{"ipv4Address": "127.0.0.1", "port": scripted.port}],
    }
    consumer.register(9, "NWDAF", load=80, nfServiceList={"1": service})
    lab.advance(10)
    body = transfer(consumer, "TRANSFER", OVERLOAD | consumer.period(0, 10), reporting=None)
    offered = body["subsTransInfos"][0]["contextId"]
    pending = {"event": "NF_LOAD", "timeStampGen": consumer.time(9)}
    scripted.answer(200, {"contextElems": [{"contextId": offered, "pendAnalytics": [pending]}]})

    ok(lab.post(TRANSFERS, json=body, headers={"User-Agent": f"NWDAF-{nf_id(9)}"}))
    asked = urlsplit(scripted.requests[0].path)
    assert asked.path == CONTEXT
    assert json.loads(parse_qs(asked.query)["context-ids"][0]) == {"contextIds": [offered]}
    assert reports(consumer) == [[pending]]


def test_each_entry_of_one_subscription_gets_its_own_context(consumer, lab, scripted):
    """TS 29.520 clause 5.2.6.2.6."""
    infos, elements = [], []
    for event in SLICE_LOAD, NF_LOAD:
        named = {"contextId": {"subscriptionId": "old", "nfAnaCtxts": [event["event"]]}}
        infos.append(transfer_info(consumer, "TRANSFER", event) | named)
        elements.append(named | {"pendAnalytics": [{"event": event["event"]}]})
    scripted.answer(200, {"contextElems": elements})
    headers = {"Sbilab-Api-Root": scripted.root}
    ok(lab.post(TRANSFERS, json={"subsTransInfos": infos}, headers=headers))
    assert sorted(one["event"] for [one] in reports(consumer)) == ["NF_LOAD", "SLICE_LOAD_LEVEL"]


def test_a_report_made_during_a_failed_handover_waits_for_its_group(consumer, lab, scripted):
    """TS 29.523 clause 5.6.2.4."""
    uri = consumer.subscribe(MOBILITY, reporting={"grpRepTime": 60})
    scripted.on_request = lambda _: consumer.move(1, 2)
    scripted.answer(500, {})
    refused(hand_over(lab, uri, scripted.root), 502, "INBOUND_SERVER_ERROR")
    consumer.move(2, 2)
    assert reports(consumer) == []
    lab.advance(60)
    assert [len(report) for report in reports(consumer)] == [2]


def test_a_failed_fetch_is_noted_and_the_transfer_goes_on(lab_with, sink, scripted, start_sink):
    barred = start_sink()
    lab = lab_with(allow_callbacks=[f"127.0.0.1:{sink.port}", f"127.0.0.1:{scripted.port}"])
    body = transfer(Consumer(lab, sink), "TRANSFER")
    for status, content in (204, None), (500, {}), (200, {"contextElems": [7]}):
        scripted.answer(status, content)
    for root, why in (
        (None, "names the source NWDAF"),
        (f"http://127.0.0.1:{barred.port}", "is not allowed"),
        (scripted.root, "has no such context"),
        (scripted.root, "answered 500"),
        (scripted.root, "is no ContextData"),
    ):
        reply = lab.post(TRANSFERS, json=body, headers={"Sbilab-Api-Root": root} if root else {})
        assert (reply.status_code, reply.headers["Sbilab-Context"]) == (204, "failed")
        note = lab.findings()[-1]
        assert (note["level"], note["params"]) == ("note", ["/subsTransInfos/0/contextId"])
        assert why in note["detail"]
    assert barred.requests == []


def test_the_context_is_fetched_with_a_token_for_its_scope(start_lab, lab_with, sink):
    """TS 29.520 clause 5.2.9."""
    source = lab_with(oauth2={"tokens": "required", "operation_scopes": True}, register_with="own")
    other = start_lab(oauth2={"token_uri": f"{source.url}/oauth2/token"})
    form = {"grant_type": "client_credentials", "nfInstanceId": nf_id(1), "nfType": "AMF"}
    form |= {"targetNfType": "NWDAF", "scope": "nnwdaf-eventssubscription nnwdaf-analyticsinfo"}
    token = ok(source.post("/oauth2/token", data=form))["access_token"]
    bearer = {"Authorization": f"Bearer {token}"}
    body = Consumer(source, sink).body(SLICE_LOAD, reporting=every(10))
    created = source.post("/nnwdaf-eventssubscription/v1/subscriptions", json=body, headers=bearer)
    wanted = {"subscriptionId": "any", "nfAnaCtxts": ["NF_LOAD"]}
    refused(context(source, wanted, headers=bearer), 403)

    ok(hand_over(source, created.headers["Location"], other.url))
    assert notes(other) == []


@pytest.mark.parametrize("seed", range(3))
def test_a_transfer_neither_adds_nor_loses_a_report(lab, lab_with, start_sink, scripted, seed):
    """Both labs see the same changes. Each subscription has a twin that never moves."""
    chance, other = random.Random(seed), at_the_same_time(lab, lab_with(register_with="own"))
    testers = [Consumer(one, start_sink()) for one in (lab, other)]
    for tester in testers:
        tester.register(1, load=70)
        for number in 1, 2, 3:  # or the times of their arrival would be those of two resets
            tester.move(number, 2)
    advance(10, lab, other)
    congestion = {"event": "USER_DATA_CONGESTION", "tgtUe": target(1)}
    overload = OVERLOAD | {"nfInstanceIds": [nf_id(1)]}
    limit = {"maxReportNbr": chance.randint(3, 6)}
    pairs = []
    for events, reporting in (
        ([overload, overload | testers[0].period(0, 10)], None),
        ([congestion | {"congThresholds": [{"congLevel": 10}]}], limit),
        ([MOBILITY, overload], limit),
        ([MOBILITY], {"grpRepTime": 25}),
        ([SLICE_LOAD], every(7, **limit)),
    ):
        twins = [Consumer(lab, start_sink()) for _ in "12"]
        uris = [twin.subscribe(*events, reporting=reporting) for twin in twins]
        pairs.append((*twins, uris[0]))

    def change():
        kind, number, level = chance.randrange(4), chance.randint(1, 2), chance.randrange(32)
        for tester in testers:
            if kind == 0:
                tester.set_nf(1, load=level * 3)
            elif kind == 1:
                tester.move(number, 1 + level % 2)
            elif kind == 2:
                tester.lab.patch_cell(cell(number), congestion=level)
            else:
                tester.lab.advance(1 + level % 6)

    def relay(request):
        """Something changes while the request is on its way."""
        change()
        root = {"Sbilab-Api-Root": request.headers["sbilab-api-root"]}
        outcomes.append(other.post(TRANSFERS, json=request.body, headers=root).headers)

    outcomes, scripted.on_request = [], relay
    scripted.answer(204, headers={"Sbilab-Context": "continued"}, times=len(pairs))
    for moving, _, uri in chance.sample(pairs, len(pairs)):
        for _ in range(3):
            change()
        if moving.is_live(uri):
            ok(hand_over(lab, uri, scripted.root))
            other.settle()
    for _ in range(5):
        change()
    advance(60, lab, other)

    assert {headers["Sbilab-Context"] for headers in outcomes} == {"continued"}
    for moving, staying, _ in pairs:
        assert contents(moving) == contents(staying)


def test_a_muted_one_time_report_is_pending(consumer, lab):
    """TS 29.520 clause 4.3.2.3.2."""
    reporting = {"notifMethod": "ONE_TIME", "notifFlag": "DEACTIVATE"}
    uri = consumer.subscribe(SLICE_LOAD, reporting=reporting)
    lab.settle()
    wanted = {"subscriptionId": id_of(uri), "nfAnaCtxts": ["SLICE_LOAD_LEVEL"]}
    [element] = ok(context(lab, wanted))["contextElems"]
    assert [one["event"] for one in element["pendAnalytics"]] == ["SLICE_LOAD_LEVEL"]


def test_each_part_of_a_subscription_that_moved_in_parts_has_its_context(consumer, lab, scripted):
    uri = consumer.subscribe(SLICE_LOAD, NF_LOAD, reporting=every(10))
    wanted = {"subscriptionId": id_of(uri), "nfAnaCtxts": ["SLICE_LOAD_LEVEL", "NF_LOAD"]}
    for status, body in (201, {"failTransEventReports": ["NF_LOAD"]}), (500, {}), (204, None):
        scripted.answer(status, body)
        hand_over(lab, uri, scripted.root)
        found = [one["contextId"]["nfAnaCtxts"] for one in ok(context(lab, wanted))["contextElems"]]
        assert sorted(found) == [["NF_LOAD"], ["SLICE_LOAD_LEVEL"]]
    assert not consumer.is_live(uri)


def test_pending_reports_lose_a_ue_that_does_not_consent_at_the_target(consumer, lab, scripted):
    """TS 23.288 clause 6.2.9."""

    def report(*numbers):
        ues = {"highLevel": list(map(supi, numbers))}
        return [{"event": "SM_CONGESTION", "smccExps": [{"smcceUeList": ues}]}]

    lab.patch_ue(ue(2), analyticsConsent=False)
    body = transfer(consumer, "TRANSFER", {"event": "SM_CONGESTION", "tgtUe": target(1, 2)})
    element = {"contextId": body["subsTransInfos"][0]["contextId"], "pendAnalytics": report(1, 2)}
    scripted.answer(200, {"contextElems": [element]})
    ok(lab.post(TRANSFERS, json=body, headers={"Sbilab-Api-Root": scripted.root}))
    assert reports(consumer) == [report(1)]
