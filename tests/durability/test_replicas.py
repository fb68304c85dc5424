"""Two replicas on one PostgreSQL serve one lab."""

import threading
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from sbilab.common.files import FileError
from sbilab.runtime.store.database import Database
from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.postgres import shared_postgres
from tests.support.workers import workers

pytestmark = pytest.mark.slow

POLICY = {"max_subscriptions": 7}


@pytest.fixture(scope="module")
def url():
    return shared_postgres().new_database()


@pytest.fixture
def pair(lab_with, url):
    # Equal settings would share a process.
    return [lab_with(store=url, scef=POLICY, keep_alive=seconds) for seconds in (3600, 3601)]


def test_either_replica_answers_for_any_resource_and_the_network_and_clock_are_one(pair, sink):
    one, other = pair
    stored = r.register(one, locality="nul \0 and \1\2")
    assert ok(other.get(r.nf_uri(1))) == stored
    subscription = r.create(one, r.MONITORING, r.location_subscription(sink.url))
    other.patch_ue(r.UE, cell=r.cell(6))
    assert [body["subscription"] for body in sink.received] == [subscription]
    assert ok(one.get(f"/lab/v1/ues/{r.UE}"))["cell"] == r.cell(6)
    other.advance(1000)
    assert one.now() == other.now()
    ok(other.delete(subscription.removeprefix(one.url)))
    refused(one.get(subscription), 404, "SUBSCRIPTION_NOT_FOUND")
    assert "not-checked" not in one.output


def test_any_text_can_be_a_key_or_an_index_term(pair, sink):
    one, other = pair
    for client in ("a%00b", "a%01%02b"):
        collection = f"/3gpp-monitoring-event/v1/{client}/subscriptions"
        r.create(one, collection, r.location_subscription(sink.url))
        assert len(ok(other.get(collection))) == 1
    nf_type = "".join(r.nf_id(number * 7919) for number in range(150))
    r.register(one, nfType=nf_type)
    assert ok(other.get(r.NF_INSTANCES, params={"nf-type": nf_type}))["totalItemCount"] == 1


def test_each_timer_fires_once_while_both_replicas_move_the_clock(pair, sink):
    r.register(pair[0], load=1)
    start = pair[0].now()
    r.create(pair[0], r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(sink.url))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda lab: [lab.advance(30) for _ in range(10)], pair))
    pair[0].settle()
    stamps = [body[0]["eventNotifications"][0]["timeStampGen"] for body in sink.received]
    assert stamps == sorted(set(stamps))
    assert len(stamps) == (pair[1].now() - start).total_seconds() / 10 >= 30


def test_order_holds_and_nothing_repeats_when_both_replicas_notify(pair, sink):
    r.create(pair[0], r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda number: r.register(pair[number % 2], number), range(80)))
    pair[1].settle()
    links = ok(pair[0].get(r.NF_INSTANCES))["_links"]["item"]
    assert r.numbers(sink.received) == [int(link["href"][-12:]) for link in links]
    assert len(links) == 80


def test_a_quota_is_exact_across_replicas(pair, sink):
    def subscribe(number):
        body = r.location_subscription(sink.url) | {"externalId": f"ue{number}@example.com"}
        return pair[number % 2].post(r.MONITORING, json=body).status_code

    with ThreadPoolExecutor(10) as pool:
        assert sorted(pool.map(subscribe, range(1, 21))) == [201] * 7 + [403] * 13


def test_a_websocket_gets_its_notifications_at_whichever_replica_holds_it(pair):
    one, other = pair
    body = r.status_subscription(r.NOWHERE) | {"timeDuration": one.time_in(600)}
    body |= {"supportedFeatures": "3", "websockNotifConfig": {"requestWebsocketUri": True}}
    uri = ok(one.post(r.NETWORK_STATUS, json=body))["websockNotifConfig"]["websocketUri"]
    with connect(uri.replace(one.url[4:], other.url[4:]), proxy=None) as first:
        assert first.recv(20).startswith(b"3GPP-WS-Notif-Seq: 1\r\n")
        first.send(b"3GPP-WS-Notif-Seq: 1\r\n204 No Content\r\n\r\n")
        assert first.ping().wait(20)
        one.patch_cell(r.cell(1), congestion=9)
        assert b'"nsiValue":9' in first.recv(20)
        with connect(uri, proxy=None) as second:
            assert second.recv(20).startswith(b"3GPP-WS-Notif-Seq: 2\r\n")
            with pytest.raises(ConnectionClosed):
                first.recv(20)


def test_when_a_replica_is_killed_mid_delivery_the_other_takes_over(start_lab, sink):
    url = shared_postgres().new_database()
    doomed = start_lab(store=url, delivery={"timeout": 120})
    r.create(doomed, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    in_flight, killed = threading.Event(), threading.Event()
    sink.on_request = lambda _: (in_flight.set(), killed.wait(120))
    r.register(doomed, 1)
    assert in_flight.wait(20)
    survivor = start_lab(store=url)
    r.register(survivor, 2)
    r.register(doomed, 3)
    assert r.numbers(sink.received) == [1]

    doomed.kill()
    killed.set()
    assert r.numbers(sink.wait_for(4)) == [1, 1, 2, 3]


def test_a_database_that_crashes_gives_503_and_loses_nothing(start_lab, own_postgres, sink):
    url = own_postgres.new_database()
    one, other = start_lab(store=url), start_lab(store=url)
    r.create(one, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    sink.answer(503)
    stored = r.register(one, 1)
    one.settle()

    own_postgres.crash()
    for lab in (one, other):
        refused(lab.put(r.nf_uri(2), json=r.profile(2)), 503)
        refused(lab.get(r.nf_uri(1)), 503)
        refused(lab.get("/lab/v1/health"), 503)
    own_postgres.start()
    for lab in (one, other):
        assert any(lab.get("/lab/v1/health").is_success for _ in range(2000))

    assert ok(other.get(r.nf_uri(1))) == stored
    r.register(other, 3)
    one.advance(1)
    assert r.numbers(sink.received) == [1, 1, 3]


def test_several_workers_share_a_port(start_lab, sink):
    lab = start_lab(store=shared_postgres().new_database(), workers=2, engine="gunicorn")
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    for number in range(20):
        ok(lab.put(r.nf_uri(number), json=r.profile(number), headers={"Connection": "close"}))
    lab.settle()
    assert r.numbers(sink.received) == list(range(20))
    assert len(workers(lab)) == 2
    assert lab.output.count("is serving") == 1


def test_a_newer_or_unreachable_database_is_refused_by_name_without_its_password():
    url = shared_postgres().new_database()
    Database(url).close()
    with psycopg.connect(url) as connection:
        connection.execute("UPDATE sbilab.format SET version = 99")
    with pytest.raises(FileError, match=r"^postgresql://127.*has format 99"):
        Database(url)
    with pytest.raises(FileError, match=r"^postgresql://127.*/none: the store cannot be opened"):
        Database(url.rpartition("/")[0] + "/none")
