"""A choice that the standard permits fails no case, and no case passes without evidence."""

import threading

import pytest

from sbilab.conformance.lab_driver import LabDriver
from sbilab.conformance.results import Outcome
from tests.conformance.faults import (
    LIST,
    MONITOR,
    NF,
    NF_PATCH,
    NOTIFY,
    REGISTER,
    SUBSCRIBE,
    answer,
    request,
    sent,
    when,
)


def verdicts(run):
    return {result.id: result.outcome for result in run.results if not result.is_schema_result}


def test_an_nrf_may_take_subscriptions_only_to_nfs_that_it_knows(proxy, run_check):
    """TS 29.510 clause 5.2.2.5.1."""

    def unknown(call):
        condition = call.request.body["subscrCond"]
        [instance] = condition.get("nfInstanceIdList") or [condition["nfInstanceId"]]
        return proxy.lab.get(NF + instance).status_code == 404

    proxy.fault = answer(SUBSCRIBE, 404, only=unknown)
    seen = verdicts(run_check(proxy, "nrf.match.instance-id*"))
    assert list(seen.values()) == [Outcome.PASSED] * 2


def test_a_subscription_to_one_nf_that_covers_all_still_fails(proxy, run_check):
    """TS 29.510 clause 6.1.6.2.36."""
    proxy.fault = request(SUBSCRIBE, lambda body: body | {"subscrCond": {"nfType": "5G_EIR"}})
    assert run_check(proxy, "nrf.match.instance-id").results[0].outcome == Outcome.FAILED


def test_an_nrf_may_change_what_is_registered_if_it_says_so(proxy, run_check):
    """TS 29.510 clause 5.2.2.2.2."""
    proxy.fault = request(REGISTER, lambda body: body | {"capacity": 100})
    assert run_check(proxy, "nrf.read.profile").results[0].outcome == Outcome.PASSED


@pytest.mark.parametrize(
    ("granted", "case"), [(1, "monitoring.event.location"), (2, "monitoring.end.one-time")]
)
def test_an_scef_may_grant_another_number_of_reports(proxy, run_check, granted, case):
    """TS 29.122 clause 4.4.2.2.1."""
    proxy.fault = request(MONITOR, lambda body: body | {"maximumNumberOfReports": granted})
    result = run_check(proxy, case).results[0]
    assert (result.outcome, "policy changed" in result.reason) == (Outcome.SKIPPED, True)


@pytest.mark.parametrize(
    ("fault", "case"),
    [
        (answer(SUBSCRIBE, 400, {"cause": "INVALID_CLIENT"}), "nrf.subscribe.created"),
        (answer(SUBSCRIBE, 400, {"cause": "INVALID_CLIENT"}), "nrf.http.missing-member-cause"),
        (answer(SUBSCRIBE, 429), "nrf.subscribe.all"),
        (answer(LIST, 403), "nrf.list.pages"),
        (answer(NF_PATCH, 503, only=sent("nsiList")), "nrf.patch.atomic"),
        (answer("PUT /3gpp", 503), "monitoring.update.same-ue"),
    ],
)
def test_a_declined_request_neither_fails_nor_passes(proxy, run_check, fault, case):
    """TS 29.510 clauses 5.2.2.5.2 and 5.2.2.8.1, TS 29.500 clause 5.2.7.1."""
    proxy.fault = fault
    assert run_check(proxy, case).results[0].outcome == Outcome.BLOCKED


def test_silence_proves_nothing_where_no_notification_ever_comes(proxy, run_check):
    silent = [
        *("nrf.subscribe.expiry", "nrf.unsubscribe.removed", "nrf.notify.idle-heartbeat"),
        *("monitoring.notify.other-ue", "monitoring.notify.other-event"),
        *("monitoring.end.expired", "monitoring.end.deleted"),
        *("network-status.notify.other-area", "network-status.end.duration"),
        "network-status.end.deleted",
    ]
    proxy.fault = answer(NOTIFY, 204)
    assert verdicts(run_check(proxy, *silent)) == dict.fromkeys(silent, Outcome.SKIPPED)


def test_an_nrf_that_applies_no_patch_is_not_found_atomic(proxy, run_check):
    proxy.fault = answer(NF_PATCH, 204)
    assert run_check(proxy, "nrf.patch.atomic").results[0].outcome == Outcome.SKIPPED


def test_a_slow_first_report_is_not_taken_for_a_later_one(proxy, run_check, monkeypatch):
    """TS 29.122 clause 4.4.8.3 sets no time. The report comes in the longest wait, if ever."""
    held, first = [], threading.Event()

    def hold_the_first(call):
        if first.is_set():
            return call.forward()
        held.append(call)
        first.set()
        return call.answer(204)

    def sleep(flow, seconds):
        settle(flow.target.driver)
        if held and (seconds == flow.waits.notification or deleted()):
            held.pop().forward()

    def deleted():
        return any(call.method == "DELETE" for call in proxy.calls)

    settle = LabDriver.settle
    monkeypatch.setattr(LabDriver, "settle", lambda driver: not settle(driver))
    monkeypatch.setattr("sbilab.conformance.flow.Flow._sleep", sleep)
    proxy.fault = when(NOTIFY, hold_the_first)
    assert run_check(proxy, "network-status.end.deleted").results[0].outcome == Outcome.PASSED
    assert (first.is_set(), held) == (True, [])
