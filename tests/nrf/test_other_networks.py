"""What a requester in another PLMN or in an SNPN is shown (TS 29.510 clause 5.3.2.1)."""

import pytest

from tests.nrf.kit import FACTORY, HOME, PARTNER, SUBSCRIPTIONS, ask, instance_id, profile, service
from tests.support.lab import ok, refused


@pytest.mark.parametrize("nf_type", ["SCP", "SEPP"])
def test_another_plmn_finds_no_scp_or_sepp(nrf, nf_type):
    """Clause 5.3.2.1."""
    nrf.register(profile(nf_type))
    assert (len(nrf.found(nf_type)), nrf.found(nf_type, requester_plmn_list=[PARTNER])) == (1, [])


def test_a_request_that_a_sepp_marks_as_foreign_is_not_taken_for_one_from_home(nrf):
    """TS 29.500 clause 5.2.3.2.15."""
    marked = {"3gpp-Sbi-Originating-Network-Id": "002-02; src: SEPP-sepp.example.org"}
    data = {"nfStatusNotificationUri": nrf.sink.url, "reqNfType": "AMF"}
    ok(nrf.lab.post(SUBSCRIPTIONS, json=data, headers=marked))
    nrf.register(profile("UDM", service("nudm-sdm"), allowedPlmns=[HOME]))
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "nfType": "AMF"}
    form |= {"targetNfType": "UDM", "scope": "nudm-sdm"}

    assert nrf.found("UDM", headers=marked) == nrf.news() == []
    denied = nrf.lab.unjudged.post("/oauth2/token", data=form, headers=marked)
    assert denied.json()["error"] == "unauthorized_client"
    refused(nrf.search("UDM", headers=marked, requester_plmn_list=[HOME]), 403)


def test_a_request_that_a_sepp_marks_with_an_snpn_is_from_that_snpn(nrf):
    """TS 29.500 clause 5.2.3.2.15. This SNPN has the id of our PLMN."""
    marked = {"3gpp-Sbi-Originating-Network-Id": f"001-01-{FACTORY['nid'].upper()}"}
    data = {"nfStatusNotificationUri": nrf.sink.url, "reqNfType": "AMF"}
    ok(nrf.lab.post(SUBSCRIPTIONS, json=data, headers=marked))
    nrf.register(profile("UDM", service("nudm-sdm")))
    nrf.register(profile("UDM", number=2, allowedSnpns=[FACTORY]))

    assert nrf.found("UDM", headers=marked) == nrf.heard_of() == [instance_id(2)]
    assert ask(nrf, "nudm-sdm", headers=marked)["error"] == "unauthorized_client"


def test_another_plmn_is_shown_no_complete_profile(nrf):
    """Table 6.2.6.2.3-1 NOTE 3."""
    query = {"requester_nf_type": "SCP", "requester_plmn_list": [PARTNER], "complete_profile": True}
    refused(nrf.search("UDM", **query), 403, None, "query: complete-profile")
    scope = "nnrf-disc:nf-instances:read-complete-profile"
    assert ask(nrf, scope, "SCP", "NRF")["scope"] == scope
    assert ask(nrf, scope, "SCP", "NRF", requesterPlmn=PARTNER)["error"] == "invalid_scope"


def test_a_requester_in_an_snpn_of_another_plmn_id_is_foreign(nrf):
    away = PARTNER | {"nid": "000000000aa"}
    admitting = {"allowedSnpns": [away, FACTORY], "interPlmnFqdn": "outer.example.org"}
    nrf.register(profile("UDM", **admitting), profile("SEPP", number=2, **admitting))

    assert nrf.discover("UDM", requester_snpn_list=[away])[0]["fqdn"] == "outer.example.org"
    assert nrf.found("SEPP", requester_snpn_list=[away]) == []
    assert nrf.found("SEPP", requester_snpn_list=[FACTORY]) == [instance_id(2)]


@pytest.mark.parametrize("origin", ["00202", "001-01-abc", "001-01, 002-02"])
def test_a_malformed_origin_gets_a_warning(nrf, origin):
    """TS 29.500 clause 5.2.3.2.15."""
    marked = {"3gpp-Sbi-Originating-Network-Id": origin}
    data = {"nfStatusNotificationUri": nrf.sink.url, "reqNfType": "AMF"}
    ok(nrf.put(profile(), headers=marked))
    ok(nrf.search("AMF", headers=marked))
    ok(nrf.lab.post(SUBSCRIPTIONS, json=data, headers=marked))
    assert "access_token" in ask(nrf, "nnrf-nfm", target="NRF", headers=marked)
    ok(nrf.search("AMF", headers=dict.fromkeys(marked, "001-01; src: SCP-scp.example.org")))

    found = [(one["level"], one["params"]) for one in nrf.lab.findings()]
    assert found == [("warning", ["header: 3gpp-Sbi-Originating-Network-Id"])] * 4


@pytest.mark.parametrize(
    ("networks", "origin"),
    [
        ({}, None),
        ({"reqPlmnList": [PARTNER]}, "001-01"),
        ({"reqSnpnList": [FACTORY]}, "001-01"),
    ],
)
def test_a_notification_to_another_network_names_ours(nrf, networks, origin):
    """TS 29.500 table 5.2.3.2.1-1."""
    nrf.subscribe({"nfType": "AMF"}, **networks)
    nrf.register(profile(allowedSnpns=[FACTORY]))

    assert len(nrf.news()) == 1
    assert nrf.sink.requests[-1].headers.get("3gpp-sbi-originating-network-id") == origin
