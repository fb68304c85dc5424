"""The outbox, seen from a receiver (TS 29.500 clauses 5.2.8, 6.2 and 6.10.9)."""

import socket
import threading

import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused


def subscribe(lab, uri, **options):
    return r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(uri), **options)


def register(lab, *numbers):
    for number in numbers:
        r.register(lab, number)
    lab.settle()


def outcomes(lab):
    return [entry["outcome"] for entry in lab.journal("notification")]


def notify_from_each(lab, uri):
    r.register(lab, 1, load=1)
    subscribe(lab, uri)
    register(lab, 2)
    r.create(lab, r.NETWORK_STATUS, r.status_subscription(uri))
    r.create(lab, r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(uri))
    lab.advance(10)


@pytest.mark.parametrize(
    ("spoken", "used"),
    [(("1.1", "2"), ["2", "1.1", "2"]), (("1.1",), ["1.1"] * 3), (("2",), ["2"] * 3)],
)
def test_each_api_prefers_its_http_version_and_falls_back(lab, start_sink, spoken, used):
    sink = start_sink(versions=spoken)
    notify_from_each(lab, sink.url)
    assert [request.http_version for request in sink.requests] == used
    assert outcomes(lab) == ["delivered"] * 3


def test_notifications_name_their_type_and_sender(lab, sink):
    """TS 29.500 clauses 5.2.2.2, 5.2.3.2.3 and 6.7.3."""
    notify_from_each(lab, sink.url)
    headers = [request.headers for request in sink.requests]
    assert [each.get("3gpp-sbi-callback") for each in headers] == [
        "Nnrf_NFManagement_NFStatusNotify",
        None,
        "Nnwdaf_EventsSubscription_myNotification",
    ]
    assert [each["user-agent"].partition("-")[0] for each in headers] == ["NRF", "SCEF", "NWDAF"]
    assert not any("authorization" in each for each in headers)


@pytest.mark.parametrize(("accepted", "coding"), [("gzip;q=0.5", "gzip"), ("gzip;q=0", None)])
def test_a_subscriber_may_ask_for_gzip(lab, sink, accepted, coding):
    """TS 29.500 clause 5.2.3.3.6."""
    subscribe(lab, sink.url, headers={"3gpp-Sbi-Notif-Accepted-Encoding": accepted})
    register(lab, 1)
    assert [request.headers.get("content-encoding") for request in sink.requests] == [coding]


def test_nothing_is_sent_before_the_creating_reply(lab_with, sink):
    """With no pause configured, the journal shows the order in which things really went out."""
    lab = lab_with(delivery={"after_reply": 0, "timeout": 30}, limits={"queued_notifications": 3})
    seen_by_then = []
    sink.on_request = lambda _: seen_by_then.extend(lab.journal("request"))
    r.create(lab.http2, r.NETWORK_STATUS, r.status_subscription(sink.url))
    lab.settle()
    assert [entry["status"] for entry in seen_by_then] == [201]


def test_a_failed_notification_is_retried_and_later_ones_wait_their_turn(lab, sink):
    subscribe(lab, sink.url)
    sink.answer(503, times=2)
    register(lab, 1, 2, 3)
    assert r.numbers(sink.take()) == [1]
    lab.advance(1)
    assert r.numbers(sink.take()) == [1]
    lab.advance(1.9)
    assert sink.take() == []
    lab.advance(0.2)
    assert r.numbers(sink.take()) == [1, 2, 3]


def test_retry_after_is_obeyed(lab, sink):
    """TS 29.500 clause 6.4.2."""
    subscribe(lab, sink.url)
    sink.answer(429, headers={"Retry-After": "30"})
    register(lab, 1)
    lab.advance(29)
    assert len(sink.received) == 1
    lab.advance(1)
    assert outcomes(lab) == ["retrying", "delivered"]


def test_retries_are_bounded_and_the_next_notification_still_comes(lab, sink):
    subscribe(lab, sink.url)
    sink.answer(500, times=7)
    register(lab, 1, 2)
    lab.advance(600)
    assert r.numbers(sink.received) == [1] * 7 + [2]
    assert outcomes(lab) == ["retrying"] * 6 + ["dropped", "delivered"]


def test_a_receiver_that_was_down_gets_everything_in_order(lab, start_sink):
    down = start_sink()
    down.close()
    subscribe(lab, down.url)
    register(lab, 1, 2)
    up = start_sink(port=down.port)
    lab.advance(1)
    assert r.numbers(up.received) == [1, 2]


def test_a_receiver_that_hangs_delays_no_other(lab_with, sink):
    lab = lab_with(delivery={"after_reply": 0, "timeout": 30}, limits={"queued_notifications": 3})
    with socket.create_server(("127.0.0.1", 0)) as silent:
        subscribe(lab, f"http://127.0.0.1:{silent.getsockname()[1]}/")
        subscribe(lab, sink.url)
        for number in (1, 2, 3):
            r.register(lab, number)
        assert r.numbers(sink.wait_for(3)) == [1, 2, 3]
        # The first attempt at the silent receiver has not even ended.
        assert {entry["uri"] for entry in lab.journal("notification")} == {sink.url}


@pytest.mark.parametrize("rest", [b"\r\n", b"Content-Length: 9\r\n\r\n{"])
def test_a_200_counts_whatever_becomes_of_its_body(lab, rest):
    with socket.create_server(("127.0.0.1", 0)) as receiver:
        receiver.settimeout(20)
        uri = f"http://127.0.0.1:{receiver.getsockname()[1]}/"
        r.create(lab, r.NETWORK_STATUS, r.status_subscription(uri))
        with receiver.accept()[0] as connection:
            connection.recv(65536)
            connection.sendall(b"HTTP/1.1 200 OK\r\n" + rest)
            lab.settle()
    assert outcomes(lab) == ["delivered"]


def test_a_full_queue_drops_its_oldest_and_says_so(lab_with, sink):
    lab = lab_with(delivery={"after_reply": 0, "timeout": 30}, limits={"queued_notifications": 3})
    subscribe(lab, sink.url)
    sink.answer(503)
    register(lab, 1)
    register(lab, 2, 3, 4)
    assert r.numbers(sink.received) == [1, 2, 3, 4]
    [dropped] = [entry for entry in lab.journal() if entry.get("outcome") == "dropped"]
    assert "limits.queued_notifications" in dropped["reason"]


@pytest.mark.parametrize("status", [400, 403, 404])
def test_a_refused_notification_is_not_repeated_and_the_subscription_goes_on(lab, sink, status):
    subscribe(lab, sink.url)
    sink.answer(status)
    register(lab, 1, 2)
    lab.advance(100)
    assert r.numbers(sink.received) == [1, 2]


@pytest.mark.parametrize(
    ("status", "cause"), [(404, "SUBSCRIPTION_NOT_FOUND"), (400, "RESOURCE_CONTEXT_NOT_FOUND")]
)
def test_a_receiver_that_knows_no_such_subscription_ends_it(lab, sink, status, cause):
    """TS 29.500 clause 6.2.3."""
    r.register(lab, 1, load=1)
    sink.answer(status, {"cause": cause}, times=4)
    continuous = r.status_subscription(sink.url) | {"timeDuration": lab.time_in(600)}
    subscriptions = [
        subscribe(lab, sink.url),
        r.create(lab, r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(sink.url)),
        r.create(lab, r.MONITORING, r.location_subscription(sink.url)),
        r.create(lab, r.NETWORK_STATUS, continuous),
    ]
    register(lab, 2, 3)
    lab.patch_ue(r.UE, cell=r.cell(2))
    lab.advance(30)
    assert len(sink.received) == 4
    for subscription in subscriptions:
        refused(lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")


def test_deleting_a_subscription_discards_what_was_waiting(lab, sink):
    subscription = subscribe(lab, sink.url)
    sink.answer(503)
    register(lab, 1, 2)
    ok(lab.delete(subscription))
    lab.advance(100)
    assert r.numbers(sink.received) == [1]


@pytest.mark.parametrize(("status", "first", "second"), [(307, [1, 2], [1]), (308, [1], [1, 2])])
def test_redirects_are_followed_and_only_308_is_kept(lab, start_sink, status, first, second):
    """TS 29.500 clause 6.10.9.1, TS 29.122 clause 5.2.10."""
    old, new = start_sink(), start_sink()
    subscribe(lab, old.url)
    old.answer(status, headers={"Location": new.url})
    register(lab, 1, 2)
    assert (r.numbers(old.received), r.numbers(new.received)) == (first, second)


def test_a_redirect_to_an_scp_goes_to_the_proxy_that_it_names(lab, start_sink):
    """TS 29.571 clause 5.2.4.21."""
    receiver, scp = start_sink(), start_sink()
    subscribe(lab, receiver.url)
    body = {"cause": "SCP_REDIRECTION", "targetScp": f"http://127.0.0.1:{scp.port}"}
    receiver.answer(307, body, headers={"Location": receiver.url})
    register(lab, 1)
    [request] = scp.requests
    assert request.headers["3gpp-sbi-target-apiroot"] + request.path == receiver.url


def test_a_redirect_loop_is_noticed(lab, sink):
    subscribe(lab, sink.url)
    sink.answer(307, headers={"Location": "/other"})
    sink.answer(307, headers={"Location": "/notify"})
    register(lab, 1)
    assert [request.path for request in sink.requests] == ["/notify", "/other"]
    assert outcomes(lab) == ["dropped"]


def test_localhost_is_dialled_without_a_lookup(lab, sink):
    subscribe(lab, sink.url.replace("127.0.0.1", "localhost"))
    register(lab, 1)
    assert [request.headers["host"] for request in sink.requests] == [f"localhost:{sink.port}"]


def test_a_barred_callback_is_accepted_but_never_dialled(start_lab, start_sink):
    allowed, barred = start_sink(), start_sink()
    lab = start_lab(allow_callbacks=[f"127.0.0.1:{allowed.port}"])
    for host in ("127.0.0.1", "localhost", "0x7f.1", "[::ffff:127.0.0.1]"):
        subscribe(lab, barred.url.replace("127.0.0.1", host))
    subscribe(lab, allowed.url)
    allowed.answer(307, headers={"Location": barred.url})
    register(lab, 1)

    assert (len(allowed.received), barred.received) == (1, [])
    assert outcomes(lab) == ["blocked"] * 5
    assert all("--allow-callbacks" in entry["reason"] for entry in lab.journal("notification"))
    lab.wait_for("blocked: .*--allow-callbacks")


def test_a_kill_loses_no_state_no_timer_and_no_notification(start_lab, sink):
    lab = start_lab(store="lab.db")
    subscribe(lab, sink.url)
    in_flight, killed = threading.Event(), threading.Event()
    sink.on_request = lambda _: (in_flight.set(), killed.wait(20))
    r.register(lab, 1, heartBeatTimer=100)
    stored = r.register(lab, 2)
    lab.merge_patch(f"/lab/v1/ues/{r.UE}", {"cell": r.cell(4)})
    assert in_flight.wait(20)
    lab.kill()
    killed.set()

    lab = start_lab(store="lab.db")
    lab.wait_for("resumed")
    lab.settle()
    assert r.numbers(sink.take()) == [1, 1, 2]
    assert ok(lab.get(r.nf_uri(2))) == stored
    assert ok(lab.get(f"/lab/v1/ues/{r.UE}"))["cell"] == r.cell(4)
    lab.advance(1000)
    assert [body["event"] for body in sink.take()] == ["NF_PROFILE_CHANGED"]


def test_an_answer_with_a_header_that_is_not_ascii_counts_like_any_other(lab, sink):
    """RFC 9110 clause 5.5 admits such bytes."""
    subscribe(lab, sink.url)
    sink.answer(204, headers={"X-Vendor": "Müller"})
    sink.answer(307, headers={"Location": f"{sink.url}/ü"})
    register(lab, 1, 2, 3)
    assert outcomes(lab) == ["delivered", "dropped", "delivered"]
    assert "Location of the redirect is not ASCII" in lab.journal("notification")[1]["reason"]
    assert len(sink.take()) == 3
