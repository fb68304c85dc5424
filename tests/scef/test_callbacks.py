"""Test notifications, WebSocket delivery and redirected callbacks, for both APIs that notify."""

import gzip
import json

import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.scef.t8 import UE1, cell, mask
from tests.support.lab import ok, refused

LOCATION, LOSS = "LOCATION_REPORTING", "LOSS_OF_CONNECTIVITY"
WEBSOCKET, TEST, PUT, PATCH = 9, 10, 11, 28
ASK = {"requestWebsocketUri": True}
PATIENCE = 20


def socket_of(subscription):
    return connect(subscription["websockNotifConfig"]["websocketUri"], proxy=None)


def receive(lab, socket):
    """The sequence number and the body of the next frame."""
    frame = socket.recv(PATIENCE)
    assert isinstance(frame, bytes)
    head, content = frame.split(b"\r\n\r\n", 1)
    first, *headers = head.decode().split("\r\n")
    assert sorted(headers) == [f"Content-Length: {len(content)}", "Content-Type: application/json"]
    name, number = first.split(": ")
    assert name == "3GPP-WS-Notif-Seq"
    assert not lab.judge.notification_violations(json.loads(content))
    return int(number), json.loads(content)


def acknowledge(socket, number):
    socket.send(f"3GPP-WS-Notif-Seq: {number}\r\n204 No Content\r\n\r\n".encode())
    assert socket.ping().wait(PATIENCE)


def test_the_test_notification_comes_first_and_is_no_report(af, lab, sink):
    """TS 29.122 clause 5.2.5.3."""
    created = af.subscribe(LOSS, TEST, requestTestNotification=True, maximumNumberOfReports=1)
    assert ok(lab.get(created["self"]))["requestTestNotification"] is True
    lab.patch_ue(UE1, registered=False)
    test, report = sink.take()
    assert test == {"subscription": created["self"]}
    assert report["cancelInd"] is True

    af.subscribe_status(supportedFeatures=mask(2), requestTestNotification=True)
    assert af.heard() == [{}, {"nsiValue": 0}]


def test_an_update_can_ask_for_a_test(af, lab):
    """TS 29.122 clause 5.2.5.3."""
    created = af.subscribe(LOSS, TEST, PUT, PATCH)
    url = created["self"]
    ok(lab.json_patch(url, [{"op": "add", "path": "/requestTestNotification", "value": True}]))
    assert af.heard() == [{}]
    ok(lab.json_patch(url, [{"op": "add", "path": "/maximumNumberOfReports", "value": 5}]))
    assert ok(lab.put(url, json=created))["requestTestNotification"] is True
    assert af.heard() == []
    ok(lab.put(url, json=created | {"requestTestNotification": True}))
    assert af.heard() == [{}]


def test_notifications_go_over_the_websocket_until_they_are_acknowledged(af, lab):
    """TS 29.122 clause 5.2.5.4."""
    created = af.subscribe(
        LOCATION, WEBSOCKET, TEST, websockNotifConfig=ASK, requestTestNotification=True
    )
    assert created["websockNotifConfig"]["requestWebsocketUri"] is True
    lab.patch_ue(UE1, cell=cell(2))
    with socket_of(created) as socket:
        assert receive(lab, socket) == (1, {"subscription": created["self"]})
        number, body = receive(lab, socket)
        assert (number, body["monitoringEventReports"][0]["locationInfo"]["cellId"]) == (2, cell(2))

        acknowledge(socket, 1)
        lab.advance(5)
        assert receive(lab, socket) == (2, body)
        acknowledge(socket, 2)
        lab.advance(5)
        lab.patch_ue(UE1, cell=cell(3))
        assert receive(lab, socket)[0] == 3

        ok(lab.delete(created["self"]))
        with pytest.raises(ConnectionClosed):
            socket.recv(PATIENCE)
    assert af.heard() == []


def test_a_one_time_status_waits_for_the_websocket(af, lab):
    """TS 29.122 clauses 5.2.5.4 and 5.9.4."""
    created = af.subscribe_status(
        supportedFeatures=mask(1, 2), websockNotifConfig=ASK, timeDuration=None
    )
    lab.advance(60)
    with socket_of(created) as socket:
        assert receive(lab, socket) == (1, {"subscription": created["self"], "nsiValue": 0})
        socket.send(b"3GPP-WS-Notif-Seq: 1\r\n204 No Content\r\n\r\n")
        with pytest.raises(ConnectionClosed):
            socket.recv(PATIENCE)
    assert not af.exists(created)


def test_an_acknowledgement_needs_a_number_that_was_sent_and_may_be_compressed(af, lab):
    """TS 29.122 clause 5.2.5.4."""
    created = af.subscribe_status(supportedFeatures=mask(1, 2), websockNotifConfig=ASK)
    head = b"3GPP-WS-Notif-Seq: 1\r\n404 Not Found\r\nContent-Encoding: gzip\r\n\r\n"
    with socket_of(created) as socket:
        receive(lab, socket)
        acknowledge(socket, 2)
        socket.send(head + gzip.compress(b'{"cause": "SUBSCRIPTION_NOT_FOUND"}'))
        with pytest.raises(ConnectionClosed):
            socket.recv(PATIENCE)
    assert not af.exists(created)
    outcomes = [entry["outcome"] for entry in lab.journal("notification")]
    assert outcomes == ["sent", "ignored", "refused"]


def test_a_websocket_needs_both_features(af, lab):
    """TS 29.122 clause 5.2.5.4."""
    assert "websockNotifConfig" not in af.subscribe(LOSS, WEBSOCKET, websockNotifConfig=ASK)
    lab.patch_ue(UE1, registered=False)
    assert len(af.reports()) == 1


def test_a_client_whose_test_failed_falls_back_to_a_websocket_once(af, lab, sink):
    """TS 29.122 clause 5.2.5.4."""
    sink.answer(403)
    created = af.subscribe(LOSS, WEBSOCKET, TEST, PUT, requestTestNotification=True)
    lab.settle()
    url = created["self"]
    updated = ok(lab.put(url, json=created | {"websockNotifConfig": ASK}))
    with socket_of(updated) as socket:
        assert receive(lab, socket)[1] == {"subscription": url}

    again = lab.put(url, json=created | {"websockNotifConfig": ASK})
    refused(again, 403, "MODIFICATION_NOT_ALLOWED", "/websockNotifConfig")
    assert ok(lab.put(url, json=updated)) == ok(lab.put(url, json=created)) == updated


def test_the_client_cannot_choose_the_websocket_uri(af, lab):
    """TS 29.122 clause 5.2.1.2.10."""
    own = ASK | {"websocketUri": "ws://127.0.0.1:9000/mine"}
    created = af.subscribe_status(supportedFeatures=mask(1, 2), websockNotifConfig=own)
    assert created["websockNotifConfig"]["websocketUri"].startswith(f"ws{lab.url[4:]}/")
    response = lab.put(created["self"], json=created | {"websockNotifConfig": own})
    refused(response, 403, "MODIFICATION_NOT_ALLOWED", "/websockNotifConfig")


@pytest.mark.parametrize(("status", "at_first", "at_second"), [(307, 2, 1), (308, 1, 2)])
def test_a_redirected_callback_is_followed(af, lab, sink, start_sink, status, at_first, at_second):
    """TS 29.122 clause 5.2.10. T8 callbacks use HTTP/1.1."""
    second = start_sink()
    sink.answer(status, headers={"Location": second.url})
    af.subscribe(LOCATION)
    for number in 2, 3:
        lab.patch_ue(UE1, cell=cell(number))
    assert (len(sink.received), len(second.received)) == (at_first, at_second)
    assert second.received[0] == sink.received[0]
    assert {request.http_version for request in sink.requests + second.requests} == {"1.1"}


def test_a_client_that_disowns_a_subscription_ends_it(af, lab, sink):
    """TS 29.500 clause 6.2.3."""
    sink.answer(404, {"cause": "SUBSCRIPTION_NOT_FOUND"}, times=2)
    subscriptions = [af.subscribe(LOCATION), af.subscribe_status()]
    lab.patch_ue(UE1, cell=cell(2))
    assert not any(map(af.exists, subscriptions))
