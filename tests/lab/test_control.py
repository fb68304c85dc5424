"""Health, reset, the clock, the journal, and who may call them."""

import contextlib
import socket
from datetime import UTC, datetime, timedelta

import h2.connection
import h2.events
import httpx
import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused


def test_reset_goes_back_to_the_scenarios_start(lab, sink):
    r.create(lab, r.MONITORING, r.location_subscription(sink.url))
    r.register(lab)
    lab.patch_ue(r.UE, cell=r.cell(2))
    lab.advance(86_400)
    sink.take()

    lab.reset()
    assert lab.journal() == []
    assert lab.now() <= datetime.now(UTC)
    assert ok(lab.get(r.MONITORING)) == []
    refused(lab.get(r.nf_uri(1)), 404)
    assert ok(lab.get(f"/lab/v1/ues/{r.UE}"))["cell"] == r.cell(1)
    lab.patch_ue(r.UE, cell=r.cell(3))
    assert sink.take() == []


def test_a_manual_clock_moves_only_by_what_it_is_told(lab):
    start = lab.now()
    assert datetime.fromisoformat(lab.advance(1.5)["now"]) == start + timedelta(seconds=1.5)
    assert lab.now() == start + timedelta(seconds=1.5)
    response = lab.post("/lab/v1/clock/advance", json={"seconds": -1})
    refused(response, 400, "INVALID_MSG_FORMAT", "/seconds")


def test_timers_fire_in_the_order_of_their_times(lab, sink):
    for number, interval in ((1, 300), (2, 100), (3, 200)):
        r.register(lab, number, heartBeatTimer=interval)
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    lab.advance(1000)
    assert r.numbers(sink.received) == [2, 3, 1]


def test_the_real_clock_fires_timers_and_cannot_be_moved(lab_with, sink):
    lab = lab_with(clock="real")
    refused(lab.post("/lab/v1/clock/advance", json={"seconds": 1}), 409)
    r.register(lab, load=9)
    body = r.nf_load_subscription(sink.url)
    body["evtReq"] |= {"repPeriod": 1, "maxReportNbr": 1}
    r.create(lab, r.NWDAF_SUBSCRIPTIONS, body)
    [[notification]] = sink.wait_for(1)
    assert notification["eventNotifications"][0]["event"] == "NF_LOAD"


def test_the_journal_shows_requests_with_their_faults_and_deliveries(lab, sink):
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    lab.put(r.nf_uri(1), json=r.profile(load=101))
    r.register(lab)
    lab.settle()

    _, bad, good = lab.journal("request")
    assert (bad["status"], bad["findings"][0]["params"]) == (400, ["/load"])
    assert (good["method"], good["uri"], good["findings"]) == ("PUT", r.nf_uri(1), [])
    [delivery] = ok(lab.get("/lab/v1/journal", params={"after": good["id"]}))
    assert (delivery["uri"], delivery["outcome"], delivery["status"]) == (
        sink.url,
        "delivered",
        204,
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [("Host", "evil.example"), ("Origin", "http://evil.example"), ("Origin", "null")],
)
def test_a_foreign_host_or_origin_is_refused(lab, name, value):
    r.register(lab)
    refused(lab.post("/lab/v1/reset", headers={name: value}), 403, None, f"header: {name}")
    ok(lab.get(r.nf_uri(1)))
    ok(lab.post("/lab/v1/reset", headers={"Origin": lab.url}))


def test_with_a_token_set_only_health_is_open(start_lab):
    lab = start_lab(lab_token="correct-horse")
    ok(lab.get("/lab/v1/health"))
    ok(lab.get(r.NF_INSTANCES))
    for given in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": "Basic correct-horse"}):
        refused(lab.get("/lab/v1/clock", headers=given), 401)
    ok(lab.get("/lab/v1/clock", headers={"Authorization": "Bearer correct-horse"}))
    assert "correct-horse" not in lab.output


@contextlib.contextmanager
def http2_get(lab, path):
    url, http = httpx.URL(lab.url), h2.connection.H2Connection()
    http.initiate_connection()
    head = {":method": "GET", ":scheme": "http", ":authority": url.netloc, ":path": path}
    http.send_headers(1, list(head.items()), end_stream=True)
    with socket.create_connection((url.host, url.port), timeout=60) as line:
        line.sendall(http.data_to_send())
        yield http, line


@pytest.mark.parametrize("path", ["/lab/v1/clock", "/"])
def test_an_http2_reply_ends_with_its_last_byte(lab, path):
    """curl leaves once it has them all, and a frame after that would fail and be logged."""
    with http2_get(lab, path) as (http, line):
        frames = []
        while not (frames and frames[-1].stream_ended):
            events = http.receive_data(line.recv(65536) or pytest.fail("it closed"))
            frames += [one for one in events if isinstance(one, h2.events.DataReceived)]
    assert frames[-1].data


def test_a_follower_that_leaves_is_no_crash(lab):
    with http2_get(lab, "/lab/v1/journal?wait=30"):
        lab.settle()
    ok(lab.get("/nnrf-nfm/v1/nf-instances"))
    lab.call("GET", "/journal", after=2**30, wait=0.2)
    assert "a request failed" not in lab.output
