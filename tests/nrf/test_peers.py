"""Several NRFs: TS 29.510 clauses 5.2.2.5.3 to 5.2.2.5.7, 5.3.2.2.3 to 5.3.2.2.5 and 5.4.2.2."""

import json
import socket
from urllib.parse import parse_qs

import pytest

from tests.nrf.kit import (
    HOME,
    PARTNER,
    STRANGER,
    SUBSCRIPTIONS,
    Nrf,
    instance_id,
    profile,
    replace,
    service,
)
from tests.support.lab import Lab, ok, refused
from tests.support.sink import Sink

AWAY_SNPN = {**PARTNER, "nid": "000000000aa"}
BEYOND, DEAD = {"mcc": "004", "mnc": "04"}, {"mcc": "005", "mnc": "05"}
UDM = profile("UDM", service("nudm-sdm"), plmnList=[PARTNER], interPlmnFqdn="udm.example.org")
ROAMING = {"target_plmn_list": [PARTNER], "requester_plmn_list": [HOME]}


@pytest.fixture(scope="module")
def scripted():
    """The peer for BSFs, which answers as a test tells it to."""
    with Sink() as peer:
        yield peer


@pytest.fixture(scope="module")
def labs(tmp_path_factory, scripted):
    """The home NRF of PARTNER, and a serving NRF that knows it. Each has the other for BEYOND."""
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            port = free.getsockname()[1]
        back = {"uri": f"http://127.0.0.1:{port}", "networks": ["004-04"]}
        home = Lab(
            tmp_path_factory.mktemp("home"),
            nrf={"plmns": ["002-02"], "peers": [back]},
            oauth2={"tokens": "optional"},
        )
        peers = [
            {"uri": home.url, "networks": ["002-02", "002-02-000000000AA", "004-04", "001-01"]},
            {"uri": home.url, "nf_types": ["CHF"]},
            {"uri": scripted.url, "nf_types": ["BSF"]},
            {"uri": home.url, "networks": ["003-03"], "action": "redirect"},
            {"uri": f"http://127.0.0.1:{dead.getsockname()[1]}", "networks": ["005-05"]},
        ]
        serving = Lab(tmp_path_factory.mktemp("serving"), port=port, nrf={"peers": peers})
        yield serving, home
        serving.close()
        home.close()


@pytest.fixture
def nrfs(labs, used_labs, sink):
    for lab in labs:
        lab.reset()
        used_labs[lab] = len(lab.lines)
    return [Nrf(lab, sink) for lab in labs]


@pytest.mark.parametrize(
    ("target", "prefix"),
    [
        ({"plmnId": PARTNER}, "00202-"),
        ({"plmnId": PARTNER, "nid": AWAY_SNPN["nid"]}, "00202-x3Lf57A:nid=000000000aa:"),
    ],
)
def test_a_roaming_subscription_lives_at_the_home_nrf(nrfs, target, prefix):
    serving, home = nrfs
    udm = UDM | {"snpnList": [AWAY_SNPN]}

    created = serving.post({"nfType": "UDM"}, reqPlmnList=[HOME], **target)

    key, location = ok(created)["subscriptionId"], created.headers["Location"]
    assert key.startswith(prefix)
    assert location == f"{serving.lab.url}{SUBSCRIPTIONS}/{key}"
    home.register(udm)
    [news] = home.news()
    assert news["nfProfile"]["fqdn"] == "udm.example.org"
    far = [replace("/validityTime", home.lab.time_in(10**9))]
    assert ok(serving.lab.json_patch(location, far))["subscriptionId"] == key
    ok(serving.lab.delete(location))
    refused(serving.lab.delete(location), 404, "SUBSCRIPTION_NOT_FOUND")


def test_a_roaming_search_is_answered_by_the_home_nrf(nrfs):
    serving, home = nrfs
    home.register(UDM, UDM | {"nfInstanceId": instance_id(2)})
    serving.register(profile("UDM", number=3))

    result = ok(serving.search("UDM", limit=1, **ROAMING))

    assert [one["fqdn"] for one in result["nfInstances"]] == ["udm.example.org"]
    whole = ok(serving.lab.get(f"/nnrf-disc/v1/searches/{result['searchId']}/complete"))
    assert len(whole["nfInstances"]) == 2
    assert serving.found("UDM") == serving.found("UDM", target_plmn_list=[HOME]) == [instance_id(3)]
    assert {one["level"] for one in serving.lab.findings() + home.lab.findings()} == {"note"}


def test_a_roaming_token_is_issued_by_the_home_nrf_and_goes_back_to_it(nrfs):
    serving, home = nrfs
    home.register(UDM)
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "nfType": "AMF"}
    form |= {"targetPlmn": json.dumps(PARTNER), "requesterPlmn": json.dumps(HOME)}

    def ask(nf_type, scope):
        return serving.lab.unjudged.post(
            "/oauth2/token", data=form | {"targetNfType": nf_type, "scope": scope}
        )

    assert ok(ask("UDM", "nudm-sdm"))["scope"] == "nudm-sdm"
    assert ask("UDM", "nudm-uecm").json()["error"] == "invalid_scope"
    token = ok(ask("NRF", "nnrf-disc"))["access_token"]
    ok(serving.search("UDM", headers={"Authorization": f"Bearer {token}"}, **ROAMING))
    refused(serving.search("UDM", headers={"Authorization": "Bearer x"}, **ROAMING), 401)


def test_a_type_that_another_nrf_of_the_plmn_holds_is_forwarded(nrfs):
    serving, home = nrfs
    location = serving.subscribe({"nfType": "CHF"})
    home.register(profile("CHF"))

    assert serving.found("CHF") == home.heard_of() == [instance_id(1)]
    ok(serving.lab.delete(location))
    home.register(profile("CHF", number=2))
    assert home.news() == []


def test_a_uri_in_a_request_only_chooses_among_the_peers(nrfs):
    serving, home = nrfs
    home.register(UDM)

    assert serving.found("UDM", hnrf_uri=f"{home.lab.url}/nnrf-disc/v1") == [instance_id(1)]
    result = ok(serving.search("UDM", hnrf_uri=f"{serving.sink.url}/nnrf-disc/v1"))
    assert (result["nfInstances"], result["ignoredQueryParams"]) == ([], ["hnrf-uri"])
    assert serving.news() == []


def test_a_redirect_keeps_the_query(nrfs):
    serving, home = nrfs
    reply = serving.search("UDM", target_plmn_list=[STRANGER], requester_plmn_list=[HOME])
    assert reply.status_code == 307
    assert reply.headers["Location"] == str(reply.request.url).replace(
        serving.lab.url, home.lab.url
    )


def test_a_loop_and_a_dead_peer_get_the_errors_of_the_standard(nrfs):
    """TS 29.500 table 5.2.7.2-1."""
    serving, _ = nrfs
    refused(
        serving.search("UDM", target_plmn_list=[BEYOND], requester_plmn_list=[HOME]),
        400,
        "MSG_LOOP_DETECTED",
    )
    refused(serving.post(plmnId=DEAD, reqPlmnList=[HOME]), 504, "TARGET_NF_NOT_REACHABLE")
    assert {one["level"] for one in serving.lab.findings()} == {"note"}


def test_a_roaming_requester_that_names_no_plmn_is_not_taken_for_one_at_home(nrfs):
    serving, home = nrfs
    serving.subscribe({"nfType": "UDM"}, plmnId=PARTNER)
    home.register(UDM | {"allowedPlmns": [PARTNER]})
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "nfType": "AMF"}
    form |= {"targetPlmn": json.dumps(PARTNER), "targetNfType": "UDM", "scope": "nudm-sdm"}

    assert serving.found("UDM", target_plmn_list=[PARTNER]) == home.news() == []
    assert (
        serving.lab.unjudged.post("/oauth2/token", data=form).json()["error"]
        == "unauthorized_client"
    )
    assert [one["level"] for one in serving.lab.findings()].count("note") == 3
    assert len(serving.lab.findings()) == 6


def test_a_peer_that_redirects_leaves_the_subscription_reachable(nrfs, start_lab):
    """Clause 5.2.2.5.5."""
    redirecting, home = nrfs
    peer = {"uri": redirecting.lab.url, "networks": ["003-03"]}
    first = Nrf(start_lab(nrf={"peers": [peer]}), home.sink)
    home.register(profile(plmnList=[STRANGER]))

    location = first.subscribe({"nfType": "AMF"}, plmnId=STRANGER, reqPlmnList=[HOME])

    assert location.startswith(home.lab.url)
    ok(home.lab.delete(location))


def test_a_roaming_requester_cannot_claim_to_be_at_home(nrfs):
    """TS 29.500 clause 5.2.3.2.15."""
    serving, home = nrfs
    home.register(UDM | {"allowedPlmns": [PARTNER]})
    refused(serving.search("UDM", target_plmn_list=[PARTNER], requester_plmn_list=[PARTNER]), 403)
    refused(serving.post(plmnId=PARTNER, reqPlmnList=[PARTNER]), 403)


def test_a_forwarded_result_has_the_tag_of_its_coding(nrfs):
    """RFC 9110 clause 8.8.3.3."""
    serving, home = nrfs
    home.register(UDM | {"nfInstanceName": "x" * 20_000})
    for coding in ("gzip", "identity"):
        direct, forwarded = (
            one.search("UDM", headers={"Accept-Encoding": coding}, **ROAMING).headers
            for one in (home, serving)
        )
        for name in ("ETag", "Content-Encoding"):
            assert forwarded.get(name) == direct.get(name)


def test_a_subscription_that_is_forwarded_twice_has_a_valid_id(nrfs, start_lab):
    """Clauses 5.2.2.5.4 and 6.1.6.2.16. The port is written as an HTTP client would not."""
    middle, home = nrfs
    peer = {"uri": ":0".join(middle.lab.url.rsplit(":", 1)), "networks": ["002-02"]}
    first = Nrf(start_lab(nrf={"peers": [peer]}), home.sink)

    location = first.subscribe({"nfType": "UDM"}, plmnId=PARTNER, reqPlmnList=[HOME])

    key = location.removeprefix(f"{first.lab.url}{SUBSCRIPTIONS}/")
    assert (key[:6], key.count("-")) == ("00202-", 1)
    far = [replace("/validityTime", home.lab.time_in(10**9))]
    assert ok(first.lab.json_patch(location, far))["subscriptionId"] == key
    ok(first.lab.delete(location))
    home.register(UDM)
    assert home.news() == []


def test_our_own_requests_carry_a_token(start_lab, lab_with, sink, scripted):
    home = lab_with(oauth2={"tokens": "required", "operation_scopes": True})
    token_uri = f"{home.url}/oauth2/token"
    peer = {"uri": home.url, "nf_types": ["NWDAF"], "token_uri": token_uri}
    abroad = {"uri": home.url, "networks": ["002-02"], "token_uri": scripted.url}
    policy = {"peers": [peer, abroad], "allowed_nf_types": {"NWDAF": ["SMF"]}}
    nrf = Nrf(start_lab(nrf=policy), sink)

    nrf.subscribe({"nfType": "NWDAF"})
    nrf.subscribe({"nfType": "NWDAF"})
    start_lab(oauth2={"token_uri": token_uri}, register_with=home.url)

    assert {one["event"] for one in sink.wait_for(2)} == {"NF_REGISTERED"}
    assert len(nrf.found("NWDAF")) == 1
    refused(nrf.search("NWDAF", requester_nf_type="AMF"), 403)
    asked = [one for one in home.journal("request") if "oauth2" in one["operation"]]
    assert sum(one["client"].startswith("NRF-") for one in asked) == 2  # one for each API

    # A token for another PLMN is asked for in the name of ours (clause 6.3.5.2.2).
    refused(nrf.search("UDM", **ROAMING), 504, "TARGET_NF_NOT_REACHABLE")  # It gives no token.
    assert scripted.requests[-1].headers["3gpp-sbi-originating-network-id"] == "001-01"
    assert json.loads(parse_qs(scripted.requests[-1].body)[b"requesterPlmn"][0]) == HOME


def test_either_uri_of_a_search_can_name_the_peer(nrfs):
    serving, home = nrfs
    home.register(UDM)
    uris = {"nrf_disc_uri": "http://127.0.0.1/nnrf-disc/v1", "hnrf_uri": home.lab.url}
    assert serving.found("UDM", requester_plmn_list=[HOME], **uris) == [UDM["nfInstanceId"]]
    # The NRF that holds the profile does not send the search back to the home NRF.
    uris["nrf_disc_uri"] = f"{serving.lab.url}/nnrf-disc/v1"
    assert serving.found("UDM", requester_plmn_list=[HOME], **uris) == []


def test_a_peer_that_is_passed_over_is_not_called_unknown(nrfs):
    serving, home = nrfs
    serving.register(UDM)
    assert serving.found("UDM", nrf_disc_uri=serving.lab.url, hnrf_uri=home.lab.url)
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "scope": "nudm-sdm"}
    form |= {"targetNfInstanceId": UDM["nfInstanceId"], "hnrfAccessTokenUri": home.lab.url}
    ok(serving.lab.post("/oauth2/token", data=form))
    notes = serving.lab.findings()
    assert [one["params"] for one in notes] == [["query: hnrf-uri"], ["/hnrfAccessTokenUri"]]
    assert all("also names this NRF" in one["detail"] for one in notes)


def test_a_search_that_names_this_nrf_as_the_holder_is_not_passed_on(nrfs):
    """Table 6.2.3.2.3.1-1, nrf-disc-uri. The peer is the one for CHFs."""
    serving, _ = nrfs
    wanted = serving.register(profile("CHF"))["nfInstanceId"]
    here = f"{serving.lab.url}/nnrf-disc/v1"
    assert serving.found("CHF", target_nf_instance_id=wanted, nrf_disc_uri=here) == [wanted]
    assert serving.found("CHF", target_nf_instance_id=wanted) == []


def test_a_malformed_location_from_a_peer_is_no_fault_of_ours(nrfs, scripted):
    serving, _ = nrfs
    malformed = {"Location": "http://[nrf/subscriptions/abc?x"}
    scripted.answer(201, {"nfStatusNotificationUri": serving.sink.url}, headers=malformed)
    assert serving.subscribe({"nfType": "BSF"}).endswith(".abc")
    scripted.answer(307, headers=malformed)
    refused(serving.post({"nfType": "BSF"}), 504, "TARGET_NF_NOT_REACHABLE")
