"""Which scopes and claims a token gets (TS 29.510 clauses 5.4.2.2 and 6.3.5.2)."""

import pytest

from tests.nrf.kit import (
    EMBB,
    FACTORY,
    HOME,
    IOT,
    PARTNER,
    STRANGER,
    ask,
    claims,
    instance_id,
    profile,
    service,
    tai,
)

ANALYTICS = ["NF_LOAD", "UE_MOBILITY"]


def test_a_token_request_is_completed_with_the_plmn_of_the_consumer(nrf):
    """Table 6.3.5.2.2-1 NOTE 3."""
    nrf.register(profile("UDM", service("nudm-sdm"), allowedPlmns=[HOME]))
    assert "access_token" in ask(nrf, "nudm-sdm")
    nrf.register(profile(number=9, plmnList=[PARTNER]))
    assert ask(nrf, "nudm-sdm")["error"] == "unauthorized_client"


def test_a_token_names_only_slices_that_the_service_serves(nrf):
    """Table 6.3.5.2.4-1."""
    services = service("nudm-sdm", sNssais=[EMBB]), service("nudm-uecm", sNssais=[IOT])
    nrf.register(profile("UDM", *services))
    assert "error" in ask(nrf, "nudm-sdm", targetSnssaiList=[IOT])
    assert claims(ask(nrf, "nudm-uecm", targetSnssaiList=[IOT]))["producerSnssaiList"] == [IOT]


def test_a_consumer_in_a_plmn_and_an_snpn_gets_a_token_as_a_member_of_either(nrf):
    nrf.register(profile(number=9, plmnList=[HOME], snpnList=[FACTORY]))
    nrf.register(profile("UDM", service("nudm-sdm")))
    assert "access_token" in ask(nrf, "nudm-sdm")
    assert ask(nrf, "nudm-sdm", requesterSnpnList=[FACTORY])["error"] == "unauthorized_client"

    rules = {"a": {"priority": 1, "snpns": [FACTORY], "action": "ALLOW"}}
    nrf.register(profile("UDM", service("nudm-sdm"), allowedRuleSet=rules))
    assert "access_token" in ask(nrf, "nudm-sdm")

    lists = {"allowedPlmns": [PARTNER], "allowedSnpns": [FACTORY]}
    nrf.register(profile("UDM", service("nudm-sdm"), **lists))
    assert "access_token" in ask(nrf, "nudm-sdm")


def test_only_the_wanted_service_decides_why_a_token_is_refused(nrf):
    """Clause 5.4.2.2.1."""
    other = service("nudm-ee", allowedNfDomains=["core"])
    nrf.register(profile("UDM", service("nudm-sdm", allowedNfTypes=["SMF"]), other))
    assert ask(nrf, "nudm-sdm")["error"] == "unauthorized_client"
    assert ask(nrf, "nudm-ee")["cause"] == "MISSING_PARAMETER"


def test_one_service_grants_no_scope_of_another(nrf):
    """Table 6.1.6.2.3-1."""
    listing = service("nudm-sdm", allowedOperationsPerNfType={"AMF": ["nudm-sdm", "nudm-ueau"]})
    nrf.register(profile("UDM", listing, service("nudm-ueau", allowedNfTypes=["AUSF"])))
    assert ask(nrf, "nudm-sdm nudm-ueau")["scope"] == "nudm-sdm"


def test_the_events_of_one_nwdaf_service_do_not_limit_a_token_for_the_other(nrf):
    """Table 6.1.6.2.45-1."""
    names = "nnwdaf-eventssubscription", "nnwdaf-analyticsinfo"
    nrf.register(profile("NWDAF", *map(service, names), nwdafInfo={"eventIds": ["NF_LOAD"]}))
    reply = ask(nrf, " ".join(names), target="NWDAF", analyticsIds="UE_MOBILITY")
    assert reply["scope"] == names[0]


@pytest.mark.parametrize(
    ("infos", "granted"),
    [
        ([{"nwdafEvents": ["NF_LOAD"], "mlAnalyticsList": [{"snssaiList": [EMBB]}]}], True),
        ([{"mlAnalyticsList": [{"mlAnalyticsIds": [one]}]} for one in ANALYTICS], True),
        ([{"nwdafEvents": ANALYTICS, "mlAnalyticsList": [{"mlAnalyticsIds": ["NF_LOAD"]}]}], False),
        (
            [{"nwdafEvents": ANALYTICS}, {"mlAnalyticsList": [{"mlAnalyticsIds": ["NF_LOAD"]}]}],
            False,
        ),
        (
            [{"taiList": [tai("0001")]}, {"mlAnalyticsList": [{"mlAnalyticsIds": ["NF_LOAD"]}]}],
            False,
        ),
        ([{"nwdafEvents": ANALYTICS}], True),
    ],
)
def test_a_token_for_models_goes_by_the_list_of_models(nrf, infos, granted):
    """Table 6.1.6.2.84-1."""
    name, by_key = "nnwdaf-mlmodelprovision", {str(key): one for key, one in enumerate(infos)}
    nrf.register(profile("NWDAF", service(name), nwdafInfoList=by_key))
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "nfType": "NWDAF"}
    form |= {"targetNfType": "NWDAF", "scope": name, "analyticsIds": ANALYTICS}
    assert nrf.lab.unjudged.post("/oauth2/token", data=form).is_success == granted


def test_a_source_nf_whose_access_is_not_checked_gets_a_note(nrf):
    nrf.register(profile("UDM", service("nudm-sdm"), allowedNfTypes=["DCCF"]))
    reply = ask(nrf, "nudm-sdm", "DCCF", sourceNfInstanceId=instance_id(2))
    assert claims(reply)["sourceNfInstanceId"] == instance_id(2)
    assert [one["params"] for one in nrf.lab.findings()] == [["/sourceNfInstanceId"]]


def test_another_nrf_that_is_registered_grants_its_scopes_only_for_itself(nrf):
    """Clause 5.4.2.2.1."""
    nrf.register(profile("NRF", service("nnrf-disc", allowedNfTypes=["AMF"])))
    target = {"target": "NRF", "targetNfInstanceId": instance_id(1)}
    granted = claims(ask(nrf, "nnrf-disc nnrf-nfm", **target))
    assert (granted["aud"], granted["scope"]) == ([instance_id(1)], "nnrf-disc")
    assert ask(nrf, "nnrf-disc", "SMF", **target)["error"] == "unauthorized_client"

    nrf.register(profile("UDM", service("nnrf-disc"), number=2))
    assert ask(nrf, "nnrf-disc")["error"] == "invalid_scope"
    assert ask(nrf, "nnrf-disc", targetNfInstanceId=instance_id(2))["error"] == "invalid_scope"


def test_a_token_names_no_consumer_plmn_that_was_not_authorized(nrf):
    """Table 6.3.5.2.2-1 NOTE 4."""
    nrf.register(profile("UDM", service("nudm-sdm"), allowedPlmns=[HOME, PARTNER]))
    plmns = {"requesterPlmnList": [HOME, PARTNER]}
    assert ask(nrf, "nudm-sdm", requesterPlmn=STRANGER, **plmns)["error"] == "invalid_request"
    assert claims(ask(nrf, "nudm-sdm", requesterPlmn=HOME, **plmns))["consumerPlmnId"] == HOME
