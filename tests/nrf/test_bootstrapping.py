"""TS 29.510 clause 6.4, and the key retrieval of Release 19."""

import base64

from joserfc import jwk, jwt

from tests.nrf.kit import INSTANCES, Nrf, instance_id
from tests.support.lab import ok, refused


def test_the_links_and_features_are_those_of_the_services(lab, sink):
    reply = lab.get("/bootstrapping")

    info = ok(reply)
    assert reply.headers["Content-Type"] == "application/3gppHal+json"
    assert info["_links"]["manage"] == {"href": lab.url + INSTANCES}
    assert set(info["_links"]) == {"self", "manage", "subscribe", "discover", "authorize"}
    assert info["nrfFeatures"] == {
        "nnrf-nfm": ok(lab.request("OPTIONS", INSTANCES))["supportedFeatures"],
        "nnrf-disc": ok(Nrf(lab, sink).search("AMF"))["nrfSupportedFeatures"],
        "nnrf-oauth2": "0",
    }
    assert info["oauth2Required"] == {"nnrf-nfm": False, "nnrf-disc": False}
    assert lab.findings() == []
    assert lab.journal("request")[0]["operation"] == "GET /bootstrapping"


def test_it_needs_no_token_and_says_that_the_rest_does(lab_with):
    info = ok(lab_with(oauth2={"tokens": "required"}).get("/bootstrapping"))
    assert info["oauth2Required"] == {"nnrf-nfm": True, "nnrf-disc": True}


def test_the_retrieved_key_verifies_a_token(lab):
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(1), "nfType": "AMF"}
    form |= {"targetNfType": "NRF", "scope": "nnrf-nfm"}
    token = ok(lab.post("/oauth2/token", data=form))["access_token"]
    [key] = ok(lab.get("/oauth2/keys"))["keys"]
    issuer = ok(lab.get("/bootstrapping"))["nrfInstanceId"]

    def retrieve(issuer, kid):
        body = {"issuer": issuer, "headerParameters": {"kid": kid}}
        return lab.post("/oauth2/retrieve-key", json=body)

    der = base64.b64decode(ok(retrieve(issuer, key["kid"]))["rawPubKey"])
    assert jwt.decode(token, jwk.ECKey.import_key(der)).claims["iss"] == issuer
    refused(retrieve(instance_id(2), key["kid"]), 404, None, "/issuer")
    refused(retrieve(issuer, "other"), 404, None, "/headerParameters/kid")


def test_it_is_held_to_the_rules_of_every_api(lab, lab_with):
    """TS 29.500 clauses 5.2.7.1 and 5.2.9."""
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(1), "nfType": "AMF"}
    form |= {"targetNfType": "NRF", "scope": "nnrf-nfm"}
    ok(lab.get("/bootstrapping?a=1", headers={"Accept": "text/html"}))
    ok(lab.post("/oauth2/token?b=1", data=form))
    ok(lab.get("/oauth2/keys?c=1", headers={"Accept": "application/jwk-set+json"}))

    named = [one["params"] for one in lab.findings()]
    assert named == [["query: a"], ["header: Accept"], ["query: b"], ["query: c"]]
    refused(lab_with(strict=True).get("/bootstrapping?a=1"), 400, "INVALID_QUERY_PARAM")


def test_its_errors_and_those_of_tokens_name_the_nrf(lab):
    """TS 29.500 table 5.2.2.2-2."""
    server = f"NRF-{ok(lab.get('/bootstrapping'))['nrfInstanceId']}"
    for reply in (
        lab.unjudged.get("/bootstrapping", headers={"If-Match": '"other"'}),
        lab.unjudged.post("/oauth2/token", json={}),
        lab.unjudged.post("/oauth2/token", data={"grant_type": "password"}),
    ):
        assert reply.headers["Server"] == server
