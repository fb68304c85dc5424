"""Subscription transfers, with the lab as the target."""

import pytest

from tests.nwdaf.consumer import (
    ENENA,
    ES3XX,
    LAB,
    NF_LOAD,
    PARTIAL,
    SLICE_LOAD,
    SUBSCRIPTIONS,
    TRANSFERS,
    Consumer,
    all_but,
    every,
    id_of,
    nf_id,
    transfer,
    transfer_info,
)
from tests.support.lab import ok, refused

SLICES = "sliceLoadLevelInfo"
UNKNOWN = {"event": "WEATHER"}


@pytest.fixture(params=["draft", "published"])
def dialect(request):
    return request.param


@pytest.fixture
def either(request, dialect, sink):
    return Consumer(request.getfixturevalue("lab" if dialect == "draft" else "tuned_lab"), sink)


def test_a_transferred_subscription_is_live_under_a_new_id(consumer, lab):
    """TS 29.520 clauses 4.2.2.5.2 and 4.2.2.4.2."""
    reply = lab.post(TRANSFERS, json=transfer(consumer, "TRANSFER", notifCorrId="mine"))
    assert (reply.status_code, "Location" in reply.headers) == (204, False)
    [told] = consumer.notifications()
    new_id = told["subscriptionId"]
    assert told == {
        "subscriptionId": new_id,
        "oldSubscriptionId": "old",
        "resourceUri": f"{lab.url}{SUBSCRIPTIONS}/{new_id}",
        "notifCorrId": "mine",
    }
    assert new_id != "old"
    assert ok(lab.get(f"{LAB}/transfers"))["items"] == []

    lab.advance(10)
    [report] = consumer.notifications()
    assert (report["subscriptionId"], len(report["eventNotifications"])) == (new_id, 1)
    ok(consumer.put(told["resourceUri"], SLICE_LOAD, reporting=every(99)))
    assert lab.delete(told["resourceUri"]).status_code == 204


def test_prepare_update_and_transfer(either, dialect):
    """TS 29.520 clause 4.2.2.5.3; the draft answers each PUT with the representation."""
    consumer, lab = either, either.lab
    created = lab.post(TRANSFERS, json=transfer(consumer, "PREPARE"))
    uri = created.headers["Location"]
    assert (created.status_code, uri) == (201, f"{lab.url}{TRANSFERS}/{id_of(uri)}")
    assert created.json()["subsTransInfos"][0]["nwdafEvSub"]["eventSubscriptions"] == [SLICE_LOAD]

    def put(kind):
        reply = lab.put(uri, json=transfer(consumer, kind, reporting=every(7)))
        assert reply.status_code == (200 if dialect == "draft" else 204)
        if dialect == "draft":
            assert reply.json()["subsTransInfos"][0]["transReqType"] == kind

    put("PREPARE")
    [prepared] = ok(lab.get(f"{LAB}/transfers"))["items"]
    assert ok(lab.get(f"{LAB}/transfers?offset=1")) == {"total": 1, "items": []}
    assert prepared["transfer"]["subsTransInfos"][0]["nwdafEvSub"]["evtReq"] == every(7)
    lab.advance(60)
    assert consumer.notifications() == []

    put("TRANSFER")
    lab.advance(7)
    told, report = consumer.notifications()
    assert report["subscriptionId"] == told["subscriptionId"]
    refused(lab.delete(uri), 404, "SUBSCRIPTION_NOT_FOUND", "{transferId}")


def test_a_prepared_transfer_is_cancelled_or_lapses(consumer, lab):
    """TS 29.520 clause 4.2.2.5.4."""
    cancelled, forgotten = (
        lab.post(TRANSFERS, json=transfer(consumer, "PREPARE")).headers["Location"] for _ in "12"
    )
    assert lab.delete(cancelled).status_code == 204
    lab.advance(3599)
    assert [found["id"] for found in ok(lab.get(f"{LAB}/transfers"))["items"]] == [id_of(forgotten)]
    lab.advance(1)
    for uri in cancelled, forgotten:
        refused(lab.put(uri, json=transfer(consumer, "TRANSFER")), 404, "SUBSCRIPTION_NOT_FOUND")
    assert consumer.notifications() == []


def test_a_mixed_request_transfers_some_and_keeps_the_rest_prepared(consumer, lab):
    """TS 29.520 clause 5.1.6.2.41."""
    infos = [
        transfer_info(consumer, "PREPARE", old="later"),
        transfer_info(consumer, "TRANSFER", old="now"),
    ]
    created = lab.post(TRANSFERS, json={"subsTransInfos": infos})
    assert created.status_code == 201
    assert [i["contextId"]["subscriptionId"] for i in created.json()["subsTransInfos"]] == ["later"]
    assert [told["oldSubscriptionId"] for told in consumer.notifications()] == ["now"]
    ok(lab.put(created.headers["Location"], json=transfer(consumer, "TRANSFER", old="later")))
    assert [told["oldSubscriptionId"] for told in consumer.notifications()] == ["later"]


def test_a_partial_transfer_names_both_halves(either):
    """TS 29.520 clauses 4.2.2.5.2 and 4.2.2.5.3, feature PartialAnalyticsSubTransfer."""
    consumer, lab = either, either.lab
    events = SLICE_LOAD, NF_LOAD | consumer.period(-20, -10)
    direct = lab.post(TRANSFERS, json=transfer(consumer, "TRANSFER", *events))
    prepared = lab.post(TRANSFERS, json=transfer(consumer, "PREPARE", *events))
    uri = prepared.headers["Location"]
    replies = [
        lab.put(uri, json=transfer(consumer, kind, *events)) for kind in ("PREPARE", "TRANSFER")
    ]
    assert [
        (r.status_code, r.json()["failTransEventReports"]) for r in (direct, prepared, *replies)
    ] == [(status, ["NF_LOAD"]) for status in (201, 201, 200, 200)]
    assert [told["transEvents"] for told in consumer.notifications()] == [["SLICE_LOAD_LEVEL"]] * 2
    for gone in direct.headers["Location"], uri:
        refused(lab.delete(gone), 404, "SUBSCRIPTION_NOT_FOUND")


@pytest.mark.parametrize(
    ("kind", "events", "options", "param"),
    [
        (
            "TRANSFER",
            [SLICE_LOAD, UNKNOWN],
            {"supportedFeatures": all_but(PARTIAL)},
            "nwdafEvSub/eventSubscriptions/1/event",
        ),
        ("TRANSFER", [], {"notificationURI": None}, "nwdafEvSub/notificationURI"),
        ("LEND", [], {}, "transReqType"),
    ],
)
def test_one_faulty_entry_undoes_the_whole_request(consumer, lab, kind, events, options, param):
    """TS 29.520 clause 5.1.6.2.41."""
    infos = [transfer_info(consumer, "TRANSFER"), transfer_info(consumer, kind, *events, **options)]
    reply = lab.post(TRANSFERS, json={"subsTransInfos": infos})
    assert reply.status_code == 400
    assert reply.json()["invalidParams"][0]["param"] == f"/subsTransInfos/1/{param}"
    lab.advance(30)
    assert (consumer.notifications(), ok(lab.get(f"{LAB}/subscriptions"))["items"]) == ([], [])


def test_a_transfer_of_which_nothing_is_accepted_is_refused(consumer, lab):
    """TS 29.520 clause 4.2.2.5.2."""
    reply = lab.post(TRANSFERS, json=transfer(consumer, "TRANSFER", UNKNOWN))
    refused(reply, 400, "MANDATORY_IE_INCORRECT")


def test_the_consumer_is_told_only_if_there_is_an_old_id_and_enena(consumer, lab):
    """TS 29.520 clause 5.1.6.2.4."""
    previous = {"subscriptionId": "earlier", "producerId": nf_id(2)}
    for options in (
        {"old": None, "prevSub": previous},
        {"old": None},
        {"supportedFeatures": all_but(ENENA)},
        {"old": "lenient", "supportedFeatures": None},
    ):
        ok(lab.post(TRANSFERS, json=transfer(consumer, "TRANSFER", **options)))
        lab.settle()
    assert [told["oldSubscriptionId"] for told in consumer.notifications()] == [
        "earlier",
        "lenient",
    ]
    lab.advance(10)
    assert len(consumer.reports(SLICES)) == 4


def test_an_old_id_leads_to_the_subscription_unless_two_share_it(consumer, lab):
    """TS 29.500 clause 6.10.9.1: a source can only redirect to the id that it knows."""
    for old in "mine", "twice", "twice":
        ok(lab.post(TRANSFERS, json=transfer(consumer, "TRANSFER", old=old)))
    refused(lab.delete(f"{SUBSCRIPTIONS}/twice"), 404, "SUBSCRIPTION_NOT_FOUND")
    assert lab.delete(f"{SUBSCRIPTIONS}/mine").status_code == 204
    assert [s["oldSubscriptionId"] for s in ok(lab.get(f"{LAB}/subscriptions"))["items"]] == [
        "twice"
    ] * 2


@pytest.mark.parametrize(("status", "es3xx"), [(307, True), (308, True), (307, False)])
def test_a_transfer_is_redirected(either, dialect, status, es3xx):
    """TS 29.520 clause 5.1.3.5.3; the draft asks for ES3XX."""
    consumer, lab = either, either.lab
    body = transfer(consumer, "PREPARE", supportedFeatures=all_but() if es3xx else all_but(ES3XX))
    uri = lab.post(TRANSFERS, json=body).headers["Location"]
    order = {"status": status, "location": "http://127.0.0.1:9/there", "targetNfId": nf_id(7)}
    ordered = lab.put(f"{LAB}/transfers/{id_of(uri)}/redirect", json=order)
    if dialect == "draft" and not es3xx:
        refused(ordered, 409)
    else:
        for reply in lab.put(uri, json=body), lab.delete(uri):
            assert (reply.status_code, reply.headers["Location"]) == (status, order["location"])
            assert reply.headers["3gpp-Sbi-Target-Nf-Id"] == f"nfinst={nf_id(7)}"
            assert reply.headers["Content-Type"] == "application/json"
        ok(lab.delete(f"{LAB}/transfers/{id_of(uri)}/redirect"))
    assert lab.delete(uri).status_code == 204
