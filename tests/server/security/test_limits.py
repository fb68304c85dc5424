"""Past each limit comes a clear refusal, within a cap on memory, while heartbeats are answered."""

import gzip
import json
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.workers import cap_memory

JSON = {"Content-Type": "application/json"}
GZIP = JSON | {"Content-Encoding": "gzip"}
HEARTBEAT = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]


def put(content, headers=JSON):
    return {"method": "PUT", "url": r.nf_uri(2), "content": content, "headers": headers}


def patch(items):
    headers = {"Content-Type": "application/json-patch+json"}
    return {"method": "PATCH", "url": r.nf_uri(1), "json": items, "headers": headers}


def profile_with(**members):
    return put(json.dumps(r.profile(2, **members)))


# What is sent, the status, and what the refusal has to name.
EXCESSES = {
    "size": (lambda: put(b" " * 16_000_001), 413, "limits.body_bytes"),
    "gzip": (lambda: put(gzip.compress(bytes(200_000_000), 1), GZIP), 413, "limits.body_bytes"),
    "nesting": (lambda: put(b"[" * 40 + b"0," * 40_000 + b"0" + b"]" * 40), 400, "nesting"),
    "faults": (lambda: profile_with(ipv4Addresses=[0] * 40_000), 400, "/ipv4Addresses/0"),
    "values": (lambda: profile_with(sNssais=[{"sst": 1}] * 1_000_000), 413, "limits.values"),
    "profile": (lambda: profile_with(locality="x" * 15_000_000), 413, "limits.profile_bytes"),
    "copies": (
        lambda: patch([{"op": "copy", "from": "", "path": f"/c{n}"} for n in range(100)]),
        *(413, "limits.body_bytes"),
    ),
    "operations": (
        lambda: patch(HEARTBEAT + [{"op": "remove", "path": "/x"}] * 1000),
        413,
        "limits.patch_operations",
    ),
    "long pattern": (lambda: profile_with(allowedNfDomains=["a" * 1001]), 400, "pattern_length"),
    "huge pattern": (lambda: profile_with(allowedNfDomains=["(.{999}){999}"]), 400, "too large"),
    "patterns": (
        lambda: profile_with(allowedNfDomains=[f"a{n}" for n in range(40_000)]),
        *(400, "limits.patterns"),
    ),
}


@pytest.fixture
def capped(lab_with):
    if sys.platform != "linux":
        pytest.skip("the cap on memory needs Linux")
    lab = lab_with(keep_alive=3599, engine="gunicorn")  # a process of its own
    cap_memory(lab, more_bytes=400_000_000)
    return lab


@pytest.mark.parametrize("kind", EXCESSES)
def test_an_excess_is_refused_by_name_while_heartbeats_go_on(capped, kind):
    build, status, named = EXCESSES[kind]
    before, request = r.register(capped), build()
    # The client's timeout is the cap on time: none of these may hang.
    with ThreadPoolExecutor(3) as pool:
        attempts = [pool.submit(capped.unjudged.request, **request) for _ in range(3)]
        while not all(attempt.done() for attempt in attempts):
            assert capped.json_patch(r.nf_uri(1), HEARTBEAT).status_code == 204
    for attempt in attempts:
        assert attempt.result().status_code == status
        assert named in attempt.result().json()["detail"]
    assert ok(capped.get(r.nf_uri(1))) == before
    refused(capped.get(r.nf_uri(2)), 404)


def test_large_bodies_share_a_budget_and_small_ones_always_pass(lab_with):
    lab = lab_with(limits={"buffered_bytes": 1_000_000, "requests_per_second": 5})
    r.register(lab)
    head = f"PUT {r.nf_uri(3)} HTTP/1.1\r\nHost: lab\r\nContent-Length: 950000\r\n\r\n"
    large = json.dumps(r.profile(2, locality="x" * 500_000))
    with socket.create_connection(("127.0.0.1", urlsplit(lab.url).port)) as stalled:
        stalled.sendall(head.encode() + bytes(900_000))
        for _ in range(200):  # until the lab has read what the stalled client sent
            lab.advance(1)
            response = lab.put(r.nf_uri(2), content=large, headers=JSON)
            if not response.is_success:
                break
        assert "limits.buffered_bytes" in refused(response, 503, "NF_CONGESTION")["detail"]
        assert lab.json_patch(r.nf_uri(1), HEARTBEAT).status_code == 204
    assert any(
        lab.advance(1) and lab.put(r.nf_uri(2), content=large, headers=JSON).is_success
        for _ in range(200)
    )


def test_a_body_that_stalls_gets_408(lab_with):
    lab = lab_with(limits={"body_seconds": 0.1})
    head = f"PUT {r.nf_uri(3)} HTTP/1.1\r\nHost: lab\r\nContent-Length: 100\r\n\r\n{{"
    with socket.create_connection(("127.0.0.1", urlsplit(lab.url).port), timeout=20) as stalled:
        stalled.sendall(head.encode())
        assert stalled.recv(12) == b"HTTP/1.1 408"


def test_a_callback_cannot_be_a_lab_call(lab):
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(f"{lab.url}/lab/v1/reset"))
    stored = r.register(lab)
    lab.settle()
    assert [entry["status"] for entry in lab.journal("notification")] == [403]
    assert ok(lab.get(r.nf_uri(1))) == stored


def test_past_the_rate_comes_429_but_heartbeats_count_apart(lab_with):
    """TS 29.500 clause 6.4.2.3."""
    lab = lab_with(limits={"buffered_bytes": 1_000_000, "requests_per_second": 5})
    r.register(lab)
    assert [lab.get(r.MONITORING).status_code for _ in range(5)] == [200] * 4 + [429]
    response = lab.get(r.NF_INSTANCES)
    assert "limits.requests_per_second" in refused(response, 429, "NF_CONGESTION_RISK")["detail"]
    assert lab.json_patch(r.nf_uri(1), HEARTBEAT).status_code == 204
    refused(lab.json_patch(r.nf_uri(2), HEARTBEAT), 429, "NF_CONGESTION_RISK")
    lab.advance(int(response.headers["Retry-After"]))
    ok(lab.get(r.NF_INSTANCES))
