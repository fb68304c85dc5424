import re
import uuid
from collections import Counter

import pytest

from sbilab.conformance.results import Outcome
from sbilab.conformance.suite import catalogue
from tests.support.lab import ok
from tests.support.shared import official

# This case is for an NRF that lacks a feature.
FOR_OTHERS = {"nrf.discover.complex-query"}
STRICT = {case.id for case in catalogue() if case.strict}


def not_passed(run):
    return {
        result.id: result.reason or str(result.breaches[0])
        for result in run.results
        if result.outcome != Outcome.PASSED
    }


def skipped(run):
    return {result.id for result in run.results if result.outcome == Outcome.SKIPPED}


def other_peoples_things(lab, sink):
    """NFs of the types that the cases use, and subscriptions. Returns their URIs."""
    uris = []
    for nf_type in ("5G_EIR", "5G_EIR", "SMSF", "UDM", "AMF", "SMF", "NWDAF", "GMLC"):
        instance = str(uuid.uuid4())
        profile = {"nfInstanceId": instance, "nfType": nf_type, "nfStatus": "REGISTERED"}
        profile |= {"fqdn": "theirs.example.com", "heartBeatTimer": 3600, "load": 20}
        uris.append(f"/nnrf-nfm/v1/nf-instances/{instance}")
        ok(lab.put(uris[-1], json=profile))
    watch = {"externalId": "ue9@example.com", "monitoringType": "ROAMING_STATUS"}
    watch |= {"maximumNumberOfReports": 9, "supportedFeatures": "10"}
    status = {"locationArea": {"cellIds": ["00101000000009"]}, "timeDuration": lab.time_in(3600)}
    for api, body in (("monitoring-event", watch), ("net-stat-report", status)):
        body |= {"notificationDestination": sink.url}
        created = lab.post(f"/3gpp-{api}/v1/sbilab-check/subscriptions", json=body)
        uris.append(ok(created)["self"])
    return uris


def the_network(lab):
    paths = ["/ues", "/cells", "/slices", "/groups"]
    paths += [f"/ues/ue{number}@example.com/sessions" for number in range(1, 5)]
    return {path: ok(lab.get(f"/lab/v1{path}")) for path in paths}


def created_through(proxy):
    texts = (call.request.content.decode("latin-1") for call in proxy.calls if call.notification)
    taken_over = (uri for text in texts for uri in re.findall(r'"resourceUri": "([^"]+)', text))
    located = (call.reply.headers["location"] for call in proxy.calls if call.reply.status == 201)
    return {uri.removeprefix(proxy.url) for uri in (*located, *taken_over)}


def test_sbilab_passes_among_other_peoples_things_and_is_left_as_it_was(
    lab, proxy, sink, run_check
):
    theirs = other_peoples_things(lab, sink)
    watching = lab.post("/nnrf-nfm/v1/subscriptions", json={"nfStatusNotificationUri": sink.url})
    before = [ok(lab.get(uri)) for uri in theirs], the_network(lab)

    run = run_check(proxy)

    assert not_passed(run).keys() == skipped(run) == FOR_OTHERS | STRICT, not_passed(run)
    assert run.left == []
    # The checker cannot tell no restriction from an empty list of them.
    lab.patch_ue("ue1@example.com", ecr=None)
    assert ([ok(lab.get(uri)) for uri in theirs], the_network(lab)) == before
    assert lab.delete(watching.headers["location"]).status_code == 204
    ours = created_through(proxy)
    assert len(ours) > 300
    assert {lab.unjudged.delete(path).status_code for path in ours} == {404}


@pytest.mark.slow
def test_sbilab_passes_strictly_under_release_18(lab_with, run_check):
    lab = lab_with(specs=official(18), strict=True)
    run = run_check(lab, specs=official(18), strict=True)
    assert not_passed(run).keys() == skipped(run), not_passed(run)
    assert skipped(run) == FOR_OTHERS | {"nwdaf.event.nf-load"}


@pytest.mark.slow
@pytest.mark.parametrize("release", [15, 19])
def test_sbilab_passes_under_the_first_and_last_release_over_http1(lab_with, run_check, release):
    run = run_check(lab_with(specs=official(release)), specs=official(release), http="1.1")
    assert not_passed(run).keys() == skipped(run), not_passed(run)
    assert len(run.results) - len(skipped(run)) > 200


def test_a_lenient_sbilab_fails_the_strict_cases(lab, run_check):
    """TS 29.500 clause 5.2.9."""
    results = run_check(lab, *STRICT, strict=True).results
    assert {result.id for result in results if result.outcome == Outcome.FAILED} == STRICT


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "driven"), [("nwdaf.notify.report-limit", False), ("monitoring.end.expired", True)]
)
def test_timers_are_checked_on_the_real_clock(lab_with, run_check, case, driven):
    lab = lab_with(clock="real")
    run = run_check(lab, case, driver=lab.url if driven else None)
    assert not_passed(run) == {}


@pytest.mark.slow
def test_a_manual_clock_without_a_driver_is_pointed_out(lab, run_check):
    waits = {"notification": 0.1, "slack": 0.1}
    run = run_check(lab, "nwdaf.notify.[as]*", "nwdaf.notify.period", driver=None, waits=waits)
    assert "A manual clock needs --driver" in run.notes[-1]


def test_without_a_driver_its_cases_are_skipped(lab, run_check):
    run = run_check(lab, "monitoring.event", "monitoring.create.created", driver=None)
    reasons = not_passed(run)
    assert reasons.keys() == {case.id for case in catalogue() if "monitoring.event." in case.id}
    assert set(reasons.values()) == {"needs a driver to change a UE (--driver)"}


def test_the_catalogue_covers_each_api_with_cited_cases():
    counts = Counter(case.suite for case in catalogue())
    least = {"nrf": 60, "nwdaf": 25, "monitoring": 40, "network-status": 10, "ecr": 5}
    assert all(counts[suite] >= number for suite, number in least.items()), counts
    for case in catalogue():
        assert re.fullmatch(r"[a-z-]+\.[a-z]+\.[a-z0-9-]+", case.id)
        assert re.match(r"TS 29\.5?\d{2,3} clause \d", case.clause), case.id
        assert case.title.endswith("."), case.id
