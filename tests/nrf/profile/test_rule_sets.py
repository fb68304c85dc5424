"""Rules that allow or deny a consumer (TS 29.510 clause 6.1.6.2.121 and Annex C)."""

import pytest

from tests.nrf.kit import HOME, IOT, PARTNER, ask, instance_id, profile, service
from tests.support.lab import ok

NSSAI_READ = "nudm-sdm:nssai:read"


def test_a_rule_without_scopes_allows_every_operation(nrf):
    """Annex C.2."""
    rules = {
        "amf": {"priority": 1, "nfTypes": ["AMF"], "action": "ALLOW"},
        "rest": {"priority": 2, "action": "DENY"},
    }
    nrf.register(profile("UDM", service("nudm-sdm", allowedScopesRuleSet=rules)))
    assert ask(nrf, NSSAI_READ)["scope"] == NSSAI_READ
    assert "error" in ask(nrf, NSSAI_READ, "SMF")


def test_a_rule_that_denies_admits_nobody(nrf):
    """Annex C.3."""
    rules = {"one": {"priority": 1, "action": "DENY", "scopes": [NSSAI_READ]}}
    offered = service("nudm-sdm", allowedNfTypes=["AMF"], allowedScopesRuleSet=rules)
    nrf.subscribe(reqNfType="NEF")
    nrf.register(profile("UDM", offered))

    assert nrf.found("UDM", requester_nf_type="NEF") == nrf.news() == []
    assert ask(nrf, "nudm-sdm", "NEF")["error"] == "unauthorized_client"
    assert ask(nrf, "nudm-sdm")["scope"] == "nudm-sdm"


def test_a_consumer_that_only_a_rule_admits_gets_no_scope_of_the_lists(nrf):
    """Annex C.3."""
    rules = {"a": {"priority": 1, "plmns": [PARTNER], "scopes": ["nudm-sdm"], "action": "ALLOW"}}
    lists = {"allowedPlmns": [HOME], "allowedOperationsPerNfType": {"AMF": [NSSAI_READ]}}
    nrf.register(profile("UDM", service("nudm-sdm", allowedScopesRuleSet=rules, **lists)))
    both = f"nudm-sdm {NSSAI_READ}"
    assert ask(nrf, both)["scope"] == both
    assert ask(nrf, both, requesterPlmn=PARTNER)["scope"] == "nudm-sdm"


@pytest.mark.parametrize("action", ["ALLOW", "DENY"])
def test_the_rules_of_a_service_do_not_cancel_those_of_its_nf(nrf, action):
    of_nf = {
        "a": {"priority": 1, "nfTypes": ["SMF"], "action": "DENY"},
        "b": {"priority": 2, "action": "ALLOW"},
    }
    rules = {"a": {"priority": 1, "scopes": [NSSAI_READ], "action": action}}
    offered = service("nudm-sdm", allowedScopesRuleSet=rules)
    nrf.register(profile("UDM", offered, allowedRuleSet=of_nf))
    assert (nrf.found("UDM"), nrf.found("UDM", requester_nf_type="AMF")) == ([], [instance_id(1)])


def test_denying_an_operation_does_not_admit_another_snpn(nrf):
    rules = {"a": {"priority": 1, "scopes": [NSSAI_READ], "action": "DENY"}}
    nrf.register(profile("UDM", service("nudm-sdm", allowedScopesRuleSet=rules)))
    assert nrf.found("UDM", requester_snpn_list=[PARTNER | {"nid": "000000000aa"}]) == []


def test_a_denial_of_an_operation_that_may_apply_hides_no_service(nrf):
    """Clause 6.1.6.2.121. Whatever its slices are, the requester may use the service."""
    rules = {
        "a": {"priority": 1, "nssais": [IOT], "scopes": [NSSAI_READ], "action": "DENY"},
        "b": {"priority": 2, "action": "ALLOW"},
    }
    offered = service("nudm-sdm", allowedScopesRuleSet=rules)
    nrf.register(profile("UDM", offered), profile("UDM", offered, number=2, allowedNfTypes=["NEF"]))
    assert nrf.found("UDM") == [instance_id(1)]
    assert ask(nrf, f"nudm-sdm {NSSAI_READ}")["scope"] == "nudm-sdm"


@pytest.mark.parametrize(("features", "shown"), [("0", False), (f"{1 << 37:x}", True)])
def test_a_complete_profile_has_its_rules_only_with_that_feature(nrf, features, shown):
    """Table 6.2.6.2.3-1."""
    nrf.register(profile("UDM", allowedRuleSet={"1": {"priority": 1, "action": "ALLOW"}}))
    query = {"requester_nf_type": "SCP", "complete_profile": True, "requester_features": features}
    [found] = ok(nrf.search("UDM", **query))["completeNfInstances"]
    assert ("allowedRuleSet" in found) == shown
    assert [one["level"] for one in nrf.lab.findings()] == ([] if shown else ["note"])
