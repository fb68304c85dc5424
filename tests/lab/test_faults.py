"""Injected faults. The judge holds every reply to the documents, injected or not."""

import time

import pytest

from sbilab.testing import LabError
from tests.support import requests as r
from tests.support.lab import ok, refused

REGISTER = "PUT /nnrf-nfm/v1/nf-instances/{id}"
HEARTBEAT = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]


def statuses(lab, times, **options):
    return [lab.get(r.NF_INSTANCES, **options).status_code for _ in range(times)]


def cells(notifications):
    return [one["monitoringEventReports"][0]["locationInfo"]["cellId"] for one in notifications]


@pytest.mark.parametrize("version", ["http1", "http2"])
def test_a_refusal_has_its_cause_and_retry_after_and_serves_nothing(lab, version):
    """TS 29.500 clause 6.4.2."""
    http = getattr(lab, version)
    fault = lab.add_fault(
        operation=REGISTER, status=503, cause="NF_CONGESTION", retryAfter=7, count=1
    )
    reply = http.put(r.nf_uri(1), json=r.profile())
    refused(reply, 503, "NF_CONGESTION")
    assert reply.headers["Retry-After"] == "7"
    refused(http.get(r.nf_uri(1)), 404)
    assert http.put(r.nf_uri(1), json=r.profile()).status_code == 201

    [entry] = lab.journal(injected=True, messages=True)
    assert entry["injected"] == {"fault": fault["id"], "effect": "answered with 503 NF_CONGESTION"}
    assert r.nf_id(1) in entry["request"]["body"]
    assert lab.call("GET", f"/faults/{fault['id']}")["injected"] == 1


@pytest.mark.parametrize("status", [400, 499, 599])
def test_any_error_status_can_be_injected_and_blames_no_client(lab, status):
    lab.add_fault(status=status)
    refused(lab.get(r.NF_INSTANCES), status)
    refused(lab.http2.get(r.NF_INSTANCES), status)
    assert [verdict["verdict"] for verdict in lab.verdicts()] == ["pass"]


def test_a_fault_strikes_only_its_client_and_api_and_as_often_as_told(lab):
    lab.add_fault(client="victim", api="/nnrf-nfm/v1", status=500, skip=1, count=2)
    lab.add_fault(client="as-1", status=429)
    victim = {"headers": {"User-Agent": "victim"}}
    ok(lab.get("/3gpp-monitoring-event/v1/as-2/subscriptions", **victim))
    assert statuses(lab, 1) == [200]
    assert statuses(lab, 5, **victim) == [200, 500, 500, 200, 200]
    refused(lab.get(r.MONITORING), 429)
    refused(lab.post(f"{r.ECR}/query", json={"scsAsId": "as-1"}), 429)
    assert [(one["matched"], one["injected"]) for one in lab.faults()] == [(3, 2), (2, 2)]


def test_a_seed_repeats_its_draws(lab):
    def run(seed):
        lab.clear_faults()
        lab.add_fault(status=503, rate=0.25, seed=seed)
        return [lab.unjudged.get(r.NF_INSTANCES).status_code for _ in range(60)]

    first = run(1)
    assert 5 <= first.count(503) <= 25
    assert run(1) == first != run(2)


def test_a_delayed_request_is_served_afterwards(lab):
    lab.add_fault(delay=0.2)
    started = time.monotonic()
    r.register(lab)
    assert time.monotonic() - started >= 0.199
    assert lab.journal()[0]["injected"]["effect"] == "delayed by 0.2 s"


def test_redirects(lab):
    """TS 29.500 clause 6.10.9.1, and TS 29.122 clause 5.2.10 for T8."""
    lab.add_fault(status=307, count=1)
    reply = lab.put(r.nf_uri(1), json=r.profile(), follow_redirects=True)
    assert [one.status_code for one in (*reply.history, reply)] == [307, 201]

    lab.add_fault(status=308, redirectTo="https://scef.example:8443/prefix/")
    reply = lab.get(f"{r.MONITORING}?ip-domain=a%20b")
    assert (reply.status_code, reply.content) == (308, b"")
    expected = f"https://scef.example:8443/prefix{r.MONITORING}?ip-domain=a%20b"
    assert reply.headers["Location"] == expected


def test_200_in_place_of_204_carries_the_resource(lab, sink):
    """TS 29.510 clauses 5.2.2.3 and 5.2.2.5.6 allow both."""
    registered = r.register(lab)
    location = r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    renewal = [{"op": "replace", "path": "/validityTime", "value": lab.time_in(500)}]
    assert lab.json_patch(r.nf_uri(1), HEARTBEAT).status_code == 204
    assert lab.json_patch(location, renewal).status_code == 204

    lab.add_fault(status=200)
    assert ok(lab.json_patch(r.nf_uri(1), HEARTBEAT)) == registered
    assert ok(lab.json_patch(location, renewal))["validityTime"] == renewal[0]["value"]
    refused(lab.json_patch(r.nf_uri(2), HEARTBEAT), 404)
    assert lab.delete(location).status_code == 204


def test_204_in_place_of_200_still_makes_the_change(lab, sink):
    """TS 29.122 clause 5.3.3.3.3.2 allows both."""
    body = r.status_subscription(sink.url) | {"timeDuration": lab.time_in(100)}
    location = r.create(lab, r.NETWORK_STATUS, body)
    lab.add_fault(status=204)
    reply = lab.put(location, json=body | {"thresholdValues": [9]})
    assert (reply.status_code, reply.content) == (204, b"")
    assert "content-type" not in reply.headers
    assert ok(lab.get(location))["thresholdValues"] == [9]


def test_notifications_are_dropped_duplicated_and_delayed_in_order(lab, sink):
    r.create(lab, r.MONITORING, r.location_subscription(sink.url))
    for effect in ({"drop": True}, {"duplicate": True}, {"delay": 30}):
        lab.add_fault(kind="notification", count=1, **effect)
    for number in (2, 3, 4, 5):
        lab.patch_ue(r.UE, cell=r.cell(number))
    lab.advance(29)
    assert cells(sink.take()) == [r.cell(3)] * 2
    lab.advance(1)
    assert cells(sink.take()) == [r.cell(4), r.cell(5)]

    injected = lab.journal(injected=True, messages=True)
    assert [entry["outcome"] for entry in injected] == ["dropped", "duplicated", "delayed"]
    assert r.cell(2) in injected[0]["request"]["body"]
    assert [verdict["verdict"] for verdict in lab.verdicts()] == ["pass"]


@pytest.mark.parametrize("member", ["client", "subscription", "api"])
def test_a_notification_fault_spares_other_subscribers(lab, start_sink, member):
    struck, spared = start_sink(), start_sink()
    by_smf = {"headers": {"User-Agent": "SMF-1"}}
    location = r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(struck.url), **by_smf)
    r.create(lab, r.MONITORING, r.location_subscription(spared.url))
    matches = {
        "client": "SMF-1",
        "subscription": location.rpartition("/")[2],
        "api": "/nnrf-nfm/v1",
    }
    lab.add_fault(kind="notification", drop=True, **{member: matches[member]})
    r.register(lab)
    lab.patch_ue(r.UE, cell=r.cell(2))
    assert (len(struck.received), len(spared.received)) == (0, 1)


@pytest.mark.parametrize(
    ("fault", "member"),
    [
        ({}, "/status"),
        ({"kind": "notification", "drop": False}, "/drop"),
        ({"drop": True}, "/drop"),
        ({"kind": "notification", "status": 503}, "/status"),
        ({"kind": "notification", "drop": True, "delay": 1}, "/delay"),
        ({"kind": "notification", "drop": True, "api": r.ECR}, "/api"),
        ({"status": 302}, "/status"),
        ({"status": 307, "retryAfter": 1}, "/retryAfter"),
        ({"status": 307, "redirectTo": "http://a/\r\nX: y"}, "/redirectTo"),
        ({"status": 503, "redirectTo": "http://a"}, "/redirectTo"),
        ({"status": 503, "seed": 1}, "/seed"),
        ({"status": 503, "operation": f"PUT {r.nf_uri(1)}"}, "/operation"),
        ({"status": 503, "operation": REGISTER, "api": r.ECR}, "/operation"),
        ({"status": 204, "operation": REGISTER}, "/status"),
        ({"status": 503, "times": 1}, "/times"),
    ],
)
def test_a_fault_that_could_not_work_is_refused(lab, fault, member):
    with pytest.raises(LabError) as refusal:
        lab.add_fault(**fault)
    assert member in [one["param"] for one in refusal.value.problem["invalidParams"]]
    assert lab.faults() == []


def test_faults_end_with_their_deletion_or_a_reset(lab):
    created = lab.post("/lab/v1/faults", json={"status": 503})
    ok(lab.delete(created.headers["Location"]))
    refused(lab.delete(created.headers["Location"]), 404)
    assert statuses(lab, 1) == [200]
    assert lab.add_fault(status=503)["id"] != created.json()["id"]
    assert statuses(lab, 1) == [503]
    lab.reset()
    assert (statuses(lab, 1), lab.faults()) == ([200], [])


@pytest.mark.slow
def test_a_fault_and_its_count_survive_a_restart(start_lab):
    lab = start_lab(store="lab.db")
    lab.add_fault(status=503, count=2)
    assert statuses(lab, 1) == [503]
    lab.kill()
    assert statuses(start_lab(store="lab.db"), 2) == [503, 200]
