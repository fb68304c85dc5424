import json

import pytest

from sbilab.conformance.results import Obligation, Outcome
from tests.conformance.faults import FAULTS, REPORTED, TRAFFIC, answer, drop, ignoring, reply, when
from tests.support.shared import reference


def outcomes(run):
    return {result.id: result.outcome for result in run.results}


def test_without_a_fault_the_proxy_spoils_no_case(proxy, run_check):
    run = run_check(proxy, *{TRAFFIC.get(case, case) for _, case in FAULTS.values()})
    assert set(outcomes(run).values()) == {Outcome.PASSED}
    assert {case for _, case in FAULTS.values()} <= outcomes(run).keys()


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_caught(proxy, run_check, name):
    proxy.fault, case = FAULTS[name]
    run = run_check(proxy, TRAFFIC.get(case, case))
    [result] = [result for result in run.results if result.id == case]
    assert result.outcome == (
        Outcome.FAILED if result.level is Obligation.SHALL else Outcome.WARNED
    )
    # A fault that crashed the proxy would be caught too, as a dropped connection.
    dropped = result.breaches[0].expected == "a reply"
    assert dropped == (name == "nrf-http-versions")
    assert result.breaches[0].evidence in result.steps


def test_every_reported_fault_is_planted():
    reported = json.loads(reference("interop", "field-cases.json").read_text())
    assert {case["id"] for case in reported} == REPORTED.keys()


def test_a_fault_of_form_fails_one_result_and_leaves_the_behaviour_judged(proxy, run_check):
    proxy.fault, form = FAULTS["id-with-hyphens"]
    seen = outcomes(run_check(proxy, "nrf.notify.registered", "nrf.match.nf-type"))
    assert [case for case, outcome in seen.items() if outcome != Outcome.PASSED] == [form]


def test_a_profile_of_changes_needs_no_address(proxy, run_check):
    """TS 29.510 Annex B, example 1."""
    bare = drop("ipv4Addresses", "heartBeatTimer")
    proxy.fault = reply("PUT", lambda body: bare(body) | {"nfProfileChangesInd": True})
    seen = outcomes(run_check(proxy, "nrf.register.changes-indicator"))
    assert seen["nrf.schema.register-nf-instance"] == Outcome.PASSED

    proxy.fault = reply("PUT", bare)
    seen = outcomes(run_check(proxy, "nrf.register.location"))
    assert seen["nrf.schema.register-nf-instance"] == Outcome.FAILED


def test_the_echo_of_an_invalid_request_only_warns(proxy, run_check):
    """TS 29.500 clause 5.2.7.2 says "should"."""
    proxy.fault = when("PUT", lambda call: call.answer(201, call.request.body))
    assert set(outcomes(run_check(proxy, "nrf.register.out-of-range")).values()) == {Outcome.WARNED}


def test_a_filter_that_an_nrf_need_not_support_is_judged_only_when_strict(proxy, run_check):
    """TS 29.510 clause 5.3.2.2.2: unsupported query parameters are ignored."""
    proxy.fault = ignoring("supi")
    assert run_check(proxy, "nrf.discover.supi").results[0].outcome == Outcome.SKIPPED
    assert run_check(proxy, "nrf.discover.supi", strict=True).results[0].outcome == Outcome.FAILED


@pytest.mark.parametrize(
    ("fault", "case", "reason"),
    [
        (answer("OPTIONS", 501), "nrf.http.options", "does not offer OPTIONS"),
        (
            reply("POST", lambda body: body | {"supportedFeatures": "4"}),
            "monitoring.update.replaced",
            "does not advertise the feature Subscription_modification",
        ),
        (
            answer("POST", 500, {"cause": "EVENT_UNSUPPORTED"}),
            "monitoring.event.roaming",
            "does not support ROAMING_STATUS",
        ),
        (
            reply("POST", lambda body: body | {"supportedFeatures": "0"}),
            "nwdaf.transfer.prepare",
            "does not advertise the feature AnaSubTransfer",
        ),
        (
            reply("POST", lambda body: body | {"validityTime": "2999-01-01T00:00:00Z"}),
            "nrf.subscribe.expiry",
            "more than waits.longest",
        ),
    ],
)
def test_what_the_standard_leaves_to_the_server_is_skipped(proxy, run_check, fault, case, reason):
    """TS 29.500 clause 6.6.2, TS 29.510 clauses 5.2.2.5.2 and 6.1.3.2.3.2."""
    proxy.fault = fault
    result = run_check(proxy, case).results[0]
    assert (result.outcome, reason in result.reason) == (Outcome.SKIPPED, True)


@pytest.mark.parametrize("status", [307, 403, 429, 503])
def test_a_server_that_declines_a_request_has_broken_no_rule(proxy, run_check, status):
    """TS 29.500 clause 5.2.7.1."""
    proxy.fault = answer("PUT", status)
    result = run_check(proxy, "nrf.register.created").results[0]
    assert (result.outcome, str(status) in result.reason) == (Outcome.BLOCKED, True)
