"""The NRF saves work on common requests. The results have to be those of the long way."""

import pytest

from tests.nrf.kit import HEARTBEAT, IOT, add, instance_id, profile, replace, service
from tests.support.lab import refused

ONE, OTHER = instance_id(77), instance_id(78)
RULE = {"priority": 1, "action": "ALLOW"}


def told(nrf):
    return [one["subscriptionContext"]["subscriptionId"] for one in nrf.news()]


@pytest.mark.parametrize(
    ("of_nf", "of_service"),
    [
        ({"allowedNfDomains": [r"^one\."]}, {}),
        ({}, {"allowedNfDomains": [r"^one\."]}),
        ({}, {"allowedOperationsPerNfInstance": {ONE: ["nudm-sdm:read"]}}),
        ({"allowedRuleSet": {"1": {**RULE, "nfInstances": [ONE]}}}, {}),
        ({}, {"allowedScopesRuleSet": {"1": {**RULE, "nfDomains": [r"^one\."]}}}),
    ],
)
def test_subscribers_that_differ_only_in_who_they_are_get_each_their_own_news(
    nrf, of_nf, of_service
):
    """TS 29.510 clause 5.2.2.6.2."""
    subscriptions = [
        nrf.subscribe({"nfType": "UDM"}, reqNfInstanceId=nf, reqNfFqdn=f"{name}.example.com")
        for nf, name in ((OTHER, "other"), (ONE, "one"), (OTHER, "other"))
    ]
    admitted = [subscriptions[1].rpartition("/")[2]]
    nf = nrf.register(profile("UDM", service("nudm-sdm", **of_service), **of_nf))
    assert told(nrf) == admitted
    nrf.register({**nf, "load": 5})
    assert told(nrf) == admitted


def test_an_nf_is_found_by_what_changed_together_with_its_load(nrf):
    nf = nrf.register(profile("UDM", load=1, capacity=1, sNssais=[{"sst": 1}]))
    nrf.register({**nf, "load": 2, "capacity": 2, "priority": 2})
    assert nrf.found("UDM", snssais=[{"sst": 1}]) == [nf["nfInstanceId"]]
    nrf.register({**nf, "load": 3, "sNssais": [IOT]})
    assert nrf.found("UDM", snssais=[{"sst": 1}]) == []
    assert nrf.found("UDM", snssais=[IOT]) == [nf["nfInstanceId"]]


@pytest.mark.parametrize(
    ("path", "value"),
    [("/load", 101), ("/load", True), ("/load", "1"), ("/load", [1]), ("/loadTimeStamp", "now")],
)
def test_a_heartbeat_is_checked_against_the_profiles_schema(nrf, path, value):
    """TS 29.510 clause 5.2.2.3.2."""
    nf = nrf.register(profile(load=1))
    before = nrf.read(nf)
    problem = refused(nrf.patch(nf, *HEARTBEAT, replace(path, value)), 400, "INVALID_MSG_FORMAT")
    assert [one["param"] for one in problem["invalidParams"]] == [path]
    assert nrf.read(nf) == before


def test_a_heartbeat_cannot_grow_a_profile_past_its_limit(nrf):
    nf = nrf.register(profile(load=1))
    stamp = f"2030-01-01T00:00:00.{'0' * 2_000_000}Z"
    refused(nrf.patch(nf, *HEARTBEAT, add("/loadTimeStamp", stamp)), 413)
