"""A lab that was down, is told to stop, or cannot write."""

import contextlib
import json
import os
import signal
import socket
import sqlite3
import sys
import threading
from urllib.parse import urlsplit

import httpx
import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.workers import cap_files


def test_a_restart_gives_each_nf_its_full_time_again(start_lab, sink, tmp_path):
    settings = {"store": "lab.db", "clock": "real", "nrf": {"heartbeat_grace": 1}}
    lab = start_lab(**settings)
    r.register(lab, 1, heartBeatTimer=600)
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    r.register(lab, 2, heartBeatTimer=2)
    lab.kill()
    # As if the lab had been down for an hour.
    with contextlib.closing(sqlite3.connect(tmp_path / "lab.db")) as store, store:
        store.execute("UPDATE timers SET due = due - 3600")

    lab = start_lab(**settings)
    changed = threading.Event()
    sink.on_request = lambda got: got.body["event"] == "NF_PROFILE_CHANGED" and changed.set()
    lab.settle()
    assert ok(lab.get(r.nf_uri(1)))["nfStatus"] == "REGISTERED"
    # Supervision does go on: an NF that stays silent for its own time is suspended.
    assert ok(lab.get(r.nf_uri(2)))["nfStatus"] == "SUSPENDED" or changed.wait(30)
    assert 1 not in r.numbers(sink.received)


def test_sigterm_lets_a_request_finish_and_its_notification_go_out(start_lab, sink):
    lab = start_lab(engine="gunicorn")
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    lab.close_clients()
    body = json.dumps(r.profile()).encode()
    head = (
        f"PUT {r.nf_uri(1)} HTTP/1.1\r\nHost: lab\r\nContent-Type: application/json\r\n"
        f"Content-Length: {len(body)}\r\n\r\n"
    )
    address = ("127.0.0.1", urlsplit(lab.url).port)
    with socket.create_connection(address, timeout=30) as client:
        client.sendall(head.encode() + body[:10])
        httpx.get(f"{lab.url}/lab/v1/health", trust_env=False)  # by now that half was read
        os.kill(lab.process.pid, signal.SIGTERM)
        with pytest.raises(httpx.TransportError):  # noqa: PT012 (until the port is closed)
            for _ in range(100_000):
                httpx.get(f"{lab.url}{r.NF_INSTANCES}", trust_env=False, verify=False, timeout=0.5)
        client.sendall(body[10:])
        assert client.recv(100).startswith(b"HTTP/1.1 201")
    assert lab.process.wait(30) == 0
    assert r.numbers(sink.received) == [1]


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's files")
def test_a_full_disk_gives_503_loses_nothing_and_mends_itself(start_lab, sink):
    lab = start_lab(store="lab.db", engine="gunicorn")
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    in_flight, full = threading.Event(), threading.Event()
    sink.on_request = lambda _: (in_flight.set(), full.wait(20))
    stored = r.register(lab, 1)
    assert in_flight.wait(20)
    cap_files(lab, 0)
    full.set()

    assert "the store failed" in refused(lab.put(r.nf_uri(2), json=r.profile(2)), 503)["detail"]
    refused(lab.get("/lab/v1/health"), 503)
    assert ok(lab.get(r.nf_uri(1))) == stored
    refused(lab.get(r.nf_uri(2)), 404)

    cap_files(lab)
    ok(lab.get("/lab/v1/health"))
    r.register(lab, 3)
    lab.settle()
    assert r.numbers(sink.received) == [1, 3]
    lab.kill()
    assert ok(start_lab(store="lab.db").get(r.NF_INSTANCES))["totalItemCount"] == 2
