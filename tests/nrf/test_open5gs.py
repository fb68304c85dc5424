"""Requests recorded from Open5GS 2.8.0, and what its NFs need from an NRF."""

import json
import socket
import threading

import httpx
import pytest

from tests.nrf.kit import (
    HEARTBEAT,
    INSTANCES,
    SUBSCRIPTIONS,
    Nrf,
    add,
    instance_id,
    profile,
    replace,
    uri,
)
from tests.support.lab import ok, refused
from tests.support.shared import official, reference

ACCEPT = {"Accept": "application/json,application/problem+json"}
ONE_LABEL = "ausf-register-single-label-fqdn"
# In an order in which each finds the resource that it is about.
SESSION = [
    *("scp-register", "scp-subscribe-nftype", "ausf-register", "ausf-subscribe-nftype"),
    *("ausf-subscribe-servicename", "ausf-list", "ausf-profile-get", "ausf-heartbeat"),
    *("ausf-subscription-renew", "nssf-register", "bsf-register", "bsf-via-scp-register"),
    *("bsf-via-scp-subscribe-nftype", "bsf-via-scp-heartbeat", "bsf-via-scp-subscription-renew"),
    *("udm-register", "udm-subscribe-servicename", "ausf-discovery", "udm-discovery"),
    *("scp-discovery", "ausf-re-register", "ausf-register-own-heartbeat", "ausf-unsubscribe"),
    "ausf-deregister",
]


def recorded(name):
    return json.loads(reference("interop", "open5gs", f"{name}.json").read_text())


def replay(lab, sink, request, path=None):
    body = request["body"]
    if isinstance(body, dict) and "nfStatusNotificationUri" in body:
        body = body | {"nfStatusNotificationUri": sink.url}
    if isinstance(body, list) and body[0]["path"] == "/validityTime":
        body = [body[0] | {"value": lab.time_in(16).replace("Z", "+00:00")}]
    # The recorded length and deadline belong to the recorded body and time.
    stale = ("content-length", "3gpp-sbi-sender-timestamp")
    headers = {name: value for name, value in request["headers"].items() if name not in stale}
    reply = lab.http2.request(
        request["method"], path or request["path"], headers=headers, json=body
    )
    assert reply.http_version == "HTTP/2"
    return reply


def test_the_session_covers_every_recorded_request():
    """Every file that holds an NF's request to the NRF is replayed below."""
    files = reference("interop", "open5gs").glob("*.json")
    sent = [one.stem for one in files if recorded(one.stem).get("direction", "").startswith("nf->")]

    assert sorted(sent) == sorted([*SESSION, ONE_LABEL])


@pytest.mark.parametrize("release", [None, 19])
def test_the_recorded_session_replays_over_h2c(lab_with, sink, release):
    """TS 29.510 clauses 5.2.2 and 5.3.2.2: each request gets the status that it got then."""
    lab = lab_with(specs=official(release)) if release else lab_with()
    created, bodies = {}, {}

    for name in SESSION:
        exchange = recorded(name)
        request, path = exchange["request"], None
        if request["path"].startswith(f"{SUBSCRIPTIONS}/"):
            path = created[SUBSCRIPTIONS]
        elif name == "ausf-profile-get":
            path = bodies["ausf-list"]["_links"]["item"][0]["href"]
        reply = replay(lab, sink, request, path)
        assert reply.status_code == exchange["response"]["status"], (name, reply.text)
        created[request["path"]], bodies[name] = reply.headers.get("Location"), ok(reply)

    lab.settle()
    udm = recorded("udm-register")["request"]["body"]["nfInstanceId"]
    # The SCP's recorded subscription is to SEPPs, so only the AUSF's is met.
    [news] = sink.received
    assert (news["event"], news["nfProfile"]["nfInstanceId"]) == ("NF_REGISTERED", udm)
    [found] = bodies["ausf-discovery"]["nfInstances"]
    assert [one["serviceName"] for one in found["nfServiceList"].values()] == ["nudm-ueau"]
    assert bodies["ausf-register-own-heartbeat"]["heartBeatTimer"] == 7


def test_a_one_label_fqdn_needs_a_setting_that_the_refusal_names(lab, lab_with, sink):
    """TS 29.571 clause 5.2.2: an Fqdn has at least two labels."""
    request = recorded(ONE_LABEL)["request"]

    details = refused(replay(lab, sink, request), 400, "INVALID_MSG_FORMAT", "/fqdn")

    assert "allow_single_label_fqdn" in details["detail"]
    # The reply echoes the name and so breaks the schema too, which the judging client would flag.
    lenient = lab_with(allow_single_label_fqdn=True)
    with httpx.Client(http1=False, http2=True, trust_env=False) as client:
        assert (
            ok(client.put(lenient.url + request["path"], json=request["body"]))["fqdn"]
            == "localhost"
        )


def test_heartbeats_share_one_http2_connection(nrf):
    """TS 29.500 clause 5.2.6. These NFs do not retry a heartbeat that a closed connection lost."""
    nf, headers = nrf.register(profile()), {"Content-Type": "application/json-patch+json"}
    ports = set()

    for _ in range(30):
        reply = nrf.lab.http2.patch(uri(nf), json=HEARTBEAT, headers=headers)
        assert reply.status_code == 204
        ports.add(reply.extensions["network_stream"].get_extra_info("client_addr"))

    assert len(ports) == 1


def test_heartbeats_are_answered_while_a_subscriber_hangs(nrf):
    """TS 29.510 clause 5.2.2.3.2. A late answer makes these NFs register all over again."""
    arrived, released = threading.Event(), threading.Event()
    nrf.sink.on_request = lambda _: (arrived.set(), released.wait(30))
    nrf.subscribe()
    nf = nrf.register(profile())
    assert arrived.wait(30)

    statuses = {nrf.patch(nf, *HEARTBEAT, replace("/load", load)).status_code for load in range(5)}

    assert (statuses, len(nrf.sink.requests)) == ({204}, 1)
    released.set()
    assert len(nrf.news()) == 6


def test_the_reply_to_a_registration_is_plain_and_has_the_timer(nrf):
    """TS 29.510 clause 6.1.6.2.2 and Annex B."""
    nf = profile(nfProfileChangesSupportInd=True, customInfo={"padding": "x" * 5000})
    for sent in (nf, nf | {"nfProfileChangesSupportInd": False}):
        request = nrf.lab.http2.build_request("PUT", uri(nf), json=sent, headers=ACCEPT)
        del request.headers["Accept-Encoding"]

        reply = nrf.lab.http2.send(request)

        assert "Content-Encoding" not in reply.headers
        assert reply.json()["heartBeatTimer"] == 60
        assert b"null" not in reply.content


def test_the_201_is_sent_before_the_first_notification(nrf):
    """TS 29.510 clause 5.2.2.5.2. When a notification arrives, the reply is there to be read."""
    body = json.dumps({"nfStatusNotificationUri": nrf.sink.url, "reqNfType": "AUSF"})
    head = f"POST {SUBSCRIPTIONS} HTTP/1.1\r\nHost: nrf.example\r\nContent-Length: {len(body)}\r\n"
    waiting = []
    with socket.create_connection(("127.0.0.1", nrf.lab.http1.base_url.port)) as connection:
        flags = socket.MSG_PEEK | socket.MSG_DONTWAIT
        nrf.sink.on_request = lambda _: waiting.append(connection.recv(12, flags))
        connection.sendall(f"{head}Content-Type: application/json\r\n\r\n{body}".encode())
        for number in range(50):
            nrf.register(profile(number=number))
            if nrf.news():
                break

    assert waiting == [b"HTTP/1.1 201"]


def test_subscriptions_outlast_their_nf(nrf):
    """TS 29.510 clause 5.2.2.4. These NFs register again, but do not subscribe again."""
    subscriber = nrf.register(profile("AUSF", heartBeatTimer=1))
    nrf.subscribe({"nfType": "UDM"}, reqNfInstanceId=subscriber["nfInstanceId"])
    nrf.lab.advance(60)
    nrf.lab.delete(uri(subscriber))

    nrf.register(profile("UDM", number=2))

    assert nrf.heard_of() == [instance_id(2)]


@pytest.mark.parametrize("status", [400, 403, 404])
def test_a_refused_notification_does_not_end_the_subscription(nrf, status):
    """TS 29.500 clause 6.2.3. These NFs refuse profile changes and news of NFs they do not know."""
    nf = nrf.register(profile())
    nrf.subscribe()
    nrf.sink.answer(status, {"status": status}, times=5)

    for priority in range(5):
        nrf.change(nf, add("/priority", priority))
    nrf.register(profile(number=2))

    assert nrf.heard_of() == [instance_id(2)]
    assert len(nrf.sink.requests) == 6


def test_the_list_is_served_although_accept_lacks_its_media_type(nrf):
    """TS 29.510 clause 6.1.6.2.25. One item is an array too."""
    nf = nrf.register(profile())

    links = ok(nrf.lab.http2.get(INSTANCES, headers=ACCEPT))["_links"]

    assert links["item"] == [{"href": nrf.lab.url + uri(nf)}]


def test_a_validity_time_may_have_an_offset_and_microseconds(lab, sink):
    """TS 29.571 clause 5.2.2."""
    subscription = Nrf(lab, sink).subscribe()
    in_an_hour = lab.time_in(3 * 3600)[:19] + ".064134+02:00"

    assert lab.json_patch(subscription, [replace("/validityTime", in_an_hour)]).status_code == 204

    lab.advance(3601)
    refused(lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")
