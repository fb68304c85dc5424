"""`kill -9` at random moments under load."""

import contextlib
import itertools
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import httpx
import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused

KILLS = 50
COUNTED_REPORTS = 20


class Load:
    """Three clients register NFs and one moves the clock, until the lab dies under them."""

    def __init__(self):
        self.numbers = itertools.count(2)
        self.acknowledged = []
        self.advances = 0
        self.progress = threading.Semaphore(0)

    def register(self, http):
        number = next(self.numbers)
        profile = r.profile(number, nfType="SMF", heartBeatTimer=86_400, load=number % 100)
        assert http.put(r.nf_uri(number), json=profile).status_code == 201
        self.acknowledged.append(number)

    def advance(self, http):
        ok(http.post("/lab/v1/clock/advance", json={"seconds": 10}))
        self.advances += 1

    def repeat(self, lab, step):
        with contextlib.suppress(httpx.TransportError):
            for _ in range(2000):
                step(lab.unjudged)
                self.progress.release()

    def run_until_killed(self, lab, steps):
        self.progress = threading.Semaphore(0)
        with ThreadPoolExecutor(4) as pool:
            clients = [self.register] * 3 + [self.advance]
            running = [pool.submit(self.repeat, lab, step) for step in clients]
            reached = all(self.progress.acquire(timeout=30) for _ in range(steps))
            lab.kill()
        for client in running:
            client.result()
        assert reached


def seconds_of_reports(sink, start):
    """When each report was made. A repeat, which at-least-once allows, counts once."""
    stamps = [body[0]["eventNotifications"][0]["timeStampGen"] for body in sink.received]
    return [(datetime.fromisoformat(one) - start).total_seconds() for one in dict.fromkeys(stamps)]


@pytest.mark.slow
def test_fifty_kills_lose_no_write_no_notification_no_count_and_no_timer(start_lab, start_sink):
    news, endless, counted = start_sink(), start_sink(), start_sink()
    lab, load, chance = start_lab(store="lab.db"), Load(), random.Random(1)
    start = lab.now()
    r.register(lab, 1, load=5, heartBeatTimer=86_400)
    r.create(
        lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(news.url) | {"subscrCond": {"nfType": "SMF"}}
    )
    r.create(lab, r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(endless.url))
    body = r.nf_load_subscription(counted.url)
    body["evtReq"]["maxReportNbr"] = COUNTED_REPORTS
    limited = r.create(lab, r.NWDAF_SUBSCRIPTIONS, body).removeprefix(lab.url)

    for _ in range(KILLS):
        load.run_until_killed(lab, chance.randrange(1, 30))
        lab = start_lab(store="lab.db")
    lab.advance(10 * COUNTED_REPORTS)

    links = ok(lab.get(r.NF_INSTANCES, params={"nf-type": "SMF"}))["_links"]["item"]
    stored = [int(link["href"][-12:]) for link in links]
    assert set(load.acknowledged) <= set(stored)
    for number in load.acknowledged[::10]:
        assert ok(lab.get(r.nf_uri(number)))["load"] == number % 100
    assert list(dict.fromkeys(r.numbers(news.received))) == stored

    elapsed = int((lab.now() - start).total_seconds())
    assert elapsed >= 10 * (load.advances + COUNTED_REPORTS)
    assert seconds_of_reports(endless, start) == list(range(10, elapsed + 1, 10))
    assert seconds_of_reports(counted, start) == list(range(10, 10 * COUNTED_REPORTS + 1, 10))
    refused(lab.delete(limited), 404, "SUBSCRIPTION_NOT_FOUND")
