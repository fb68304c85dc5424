"""Access tokens: issuing (TS 29.510 clause 6.3) and enforcement (TS 29.500 clause 6.7.3)."""

import base64
import json
import time

import pytest
from joserfc import jwk, jwt

from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.oracle import Oracle
from tests.support.shared import official

CONSUMER = r.nf_id(99)
FOREIGN = jwk.RSAKey.generate_key(2048)
SECRETS = {"as-1": "secret of one", "as-2": "secret of two"}


@pytest.fixture(scope="module")
def trusted(tmp_path_factory):
    file = tmp_path_factory.mktemp("keys") / "other-nrf.pem"
    file.write_bytes(FOREIGN.as_pem(private=False))
    return file


@pytest.fixture
def lab(lab_with, trusted):
    oauth2 = {"tokens": "required", "operation_scopes": True, "clients": SECRETS}
    return lab_with(oauth2=oauth2 | {"trusted_keys": [trusted]}, register_with="own")


def ask(lab, **form):
    given = {"grant_type": "client_credentials", "nfInstanceId": CONSUMER, "nfType": "SMF"} | form
    fields = {name: value for name, value in given.items() if value is not None}
    return lab.unjudged.post("/oauth2/token", data=fields)


def bearer(response):
    return {"Authorization": f"Bearer {ok(response)['access_token']}"}


def at_nrf(lab, scope="nnrf-nfm nnrf-nfm:nf-instance:write nnrf-nfm:nf-instances:read", **form):
    return bearer(ask(lab, targetNfType="NRF", scope=scope, **form))


def of_scs_as(lab, client, **form):
    form = {"grant_type": "client_credentials", **form}
    return lab.unjudged.post("/oauth2/token", data=form, auth=(client, SECRETS[client]))


def foreign(key=FOREIGN, algorithm="RS256", **claims):
    given = {"iss": r.nf_id(50), "sub": CONSUMER, "aud": "NRF", "scope": "nnrf-nfm"}
    given |= {"exp": int(time.time()) + 600} | claims
    kept = {name: value for name, value in given.items() if value is not None}
    return {"Authorization": f"Bearer {jwt.encode({'alg': algorithm}, kept, key)}"}


def denied(response, error, status=400):
    assert (response.status_code, response.json()["error"]) == (status, error), response.text
    assert (response.headers["Cache-Control"], response.headers["Pragma"]) == (
        "no-store",
        "no-cache",
    )


def register_udm(lab, **service):
    offered = {
        "serviceInstanceId": "sdm",
        "serviceName": "nudm-sdm",
        "versions": [{"apiVersionInUri": "v2", "apiFullVersion": "2.0.0"}],
        "scheme": "http",
        "nfServiceStatus": "REGISTERED",
    }
    profile = r.profile(1, nfType="UDM", sNssais=[{"sst": 1}], nfServices=[offered | service])
    ok(lab.put(r.nf_uri(1), json=profile, headers=at_nrf(lab)))


def test_by_default_no_token_is_needed_and_none_is_looked_at(lab_with):
    ok(lab_with().get(r.NF_INSTANCES, headers={"Authorization": "Bearer junk"}))


def test_a_token_is_a_signed_jwt_with_the_mandatory_claims(lab):
    """TS 29.510 clauses 6.3.5.2.3 and 6.3.5.2.4."""
    plmn = {"mcc": "001", "mnc": "01"}
    response = ask(lab, targetNfType="NRF", scope="nnrf-disc", requesterPlmn=json.dumps(plmn))
    body = ok(response)
    assert (body["token_type"], body["expires_in"]) == ("Bearer", 3600)
    assert response.headers["Cache-Control"] == "no-store"

    keys = jwk.KeySet.import_key_set(ok(lab.unjudged.get("/oauth2/keys")))
    assert not any(key.is_private for key in keys)
    claims = jwt.decode(body["access_token"], keys).claims
    assert claims == {
        "iss": lab.get("/nnrf-nfm/v1/x").headers["Server"].removeprefix("NRF-"),
        "sub": CONSUMER,
        "aud": "NRF",
        "scope": "nnrf-disc",
        "exp": lab.now().timestamp() + 3600,
        "consumerPlmnId": plmn,
    }
    assert body["access_token"] not in json.dumps(lab.journal())


def test_tokens_and_errors_fit_the_official_document(lab):
    oracle = Oracle(official(18))
    schemas = f"file://{oracle.folder}/TS29510_Nnrf_AccessToken.yaml#/components/schemas"
    body = ok(ask(lab, targetNfType="NWDAF", scope="nnwdaf-eventssubscription"))
    claims = json.loads(base64.urlsafe_b64decode(body["access_token"].split(".")[1] + "=="))
    assert oracle.violations(f"{schemas}/AccessTokenRsp", body) == []
    assert oracle.violations(f"{schemas}/AccessTokenClaims", claims) == []
    assert oracle.violations(f"{schemas}/AccessTokenErr", ask(lab, scope="x").json()) == []


@pytest.mark.parametrize(
    ("form", "error"),
    [
        ({"grant_type": "password"}, "unsupported_grant_type"),
        ({"grant_type": None}, "invalid_request"),
        ({"nfInstanceId": "nobody"}, "invalid_request"),
        ({"targetNfType": None}, "invalid_request"),
        ({"scope": None}, "invalid_request"),
        ({"nfType": ["SMF", "AMF"]}, "invalid_request"),
        ({"targetPlmn": "{"}, "invalid_request"),
        ({"targetPlmn": '{"mcc": "999", "mnc": "99"}'}, "invalid_request"),
        ({"scope": 'a"é'}, "invalid_scope"),
        ({"scope": "nudm-sdm"}, "invalid_scope"),
        ({"scope": "nnrf-nfm:subscriptions:subs-complete-profile"}, "invalid_scope"),
        ({"targetNfType": "SCEF", "scope": "3gpp-ecr-control"}, "invalid_scope"),
    ],
)
def test_a_bad_token_request_gets_an_oauth_error(lab, form, error):
    """TS 29.510 clause 6.3.5.2.5."""
    denied(ask(lab, **{"targetNfType": "NRF", "scope": "nnrf-nfm"} | form), error)


def test_the_targets_profile_decides_who_gets_a_token(lab):
    """TS 29.510 clause 6.3.5.2.2, NOTE 3."""
    register_udm(lab, allowedNfTypes=["SMF"], allowedNfDomains=[r"\.core\.example$"])
    udm = {"targetNfType": "UDM", "scope": "nudm-sdm"}
    refused(ask(lab, **udm), 403, "MISSING_PARAMETER", "/requesterFqdn")
    udm["requesterFqdn"] = "smf.core.example"
    ok(ask(lab, **udm, targetSnssaiList='[{"sst": 1}]', targetNsiList=["a", "b"]))
    denied(ask(lab, **udm, targetSnssaiList='[{"sst": 2}]'), "invalid_scope")
    denied(ask(lab, **udm, nfType="AMF"), "unauthorized_client")
    denied(ask(lab, **udm | {"requesterFqdn": "smf.edge.example"}), "unauthorized_client")
    denied(ask(lab, **udm, nfInstanceId=r.nf_id(1)), "invalid_client")


@pytest.mark.parametrize(
    ("overrides", "granted"), [(False, ["am-data", "sm-data"]), (True, ["sm-data"])]
)
def test_an_operations_scope_is_granted_only_where_it_is_listed(lab, overrides, granted):
    """TS 29.510 clause 6.1.6.2.3, NOTE 11."""
    register_udm(
        lab,
        allowedOperationsPerNfType={"SMF": ["nudm-sdm:am-data"]},
        allowedOperationsPerNfInstance={CONSUMER: ["nudm-sdm:sm-data"]},
        allowedOperationsPerNfInstanceOverrides=overrides,
    )
    scope = "nudm-sdm nudm-sdm:am-data nudm-sdm:sm-data nudm-sdm:nssai"
    reply = ok(ask(lab, targetNfInstanceId=r.nf_id(1), scope=scope))
    assert reply["scope"].split() == ["nudm-sdm", *(f"nudm-sdm:{name}" for name in granted)]


def test_every_api_wants_a_token_and_says_so(lab):
    for root in ok(lab.get("/lab/v1/health"))["apis"]:
        for template, item in ok(lab.get(f"{root}/openapi.json"))["paths"].items():
            for method in item.keys() - {"parameters"}:
                response = lab.request(method, root + template.replace("{", "").replace("}", ""))
                refused(response, 401)
                assert response.headers["WWW-Authenticate"] == f'Bearer realm="{lab.url}{root}"'


def test_the_scope_has_to_name_the_service_and_by_a_setting_the_operation(lab):
    narrow = at_nrf(lab, "nnrf-nfm")
    ok(lab.post(r.NF_SUBSCRIPTIONS, json=r.nf_subscription(r.NOWHERE), headers=narrow))
    response = lab.put(r.nf_uri(1), json=r.profile(), headers=narrow)
    refused(response, 403)
    challenge = 'error="insufficient_scope", scope="nnrf-nfm nnrf-nfm:nf-instance:write"'
    assert response.headers["WWW-Authenticate"].endswith(challenge)
    refused(lab.get("/nnrf-disc/v1/nf-instances", headers=narrow), 403)
    refused(lab.get(r.nf_uri(1), headers=at_nrf(lab)), 404)


def test_a_token_opens_only_its_audience_and_only_until_it_expires(lab):
    token = bearer(ask(lab, targetNfType="NWDAF", scope="nnwdaf-eventssubscription"))
    body = r.nf_load_subscription(r.NOWHERE)
    subscription = r.create(lab, r.NWDAF_SUBSCRIPTIONS, body, headers=token)
    ok(lab.delete(subscription, headers=token))
    refused(lab.get(r.NF_INSTANCES, headers=token), 401)
    lab.advance(3600)
    response = lab.post(r.NWDAF_SUBSCRIPTIONS, json=body, headers=token)
    assert "expired" in refused(response, 401)["detail"]
    assert response.headers["WWW-Authenticate"].endswith('error="invalid_token"')


def test_only_an_nwdaf_gets_the_scope_for_transfers(lab):
    form = {"targetNfType": "NWDAF", "scope": "nnwdaf-eventssubscription"}
    form["scope"] += " nnwdaf-eventssubscription:transfer"
    transfer = "/nnwdaf-eventssubscription/v1/transfers/none"
    refused(lab.delete(transfer, headers=bearer(ask(lab, **form))), 403)
    assert lab.delete(transfer, headers=bearer(ask(lab, **form, nfType="NWDAF"))).status_code == 404


def test_a_subscriber_cannot_claim_to_be_another_than_its_token_says(lab):
    """TS 29.510 clause 5.2.2.5.2."""
    body = r.nf_subscription(r.NOWHERE) | {"reqNfInstanceId": r.nf_id(5)}
    response = lab.post(r.NF_SUBSCRIPTIONS, json=body, headers=at_nrf(lab))
    refused(response, 403, "SUBSCRIPTION_NOT_ALLOWED", "/reqNfInstanceId")


def test_a_token_can_permit_complete_profiles(lab):
    """TS 29.510 clause 5.2.2.5.2."""
    body = r.nf_subscription(r.NOWHERE) | {"completeProfileSubscription": True}
    body["requesterFeatures"] = "10"
    refused(
        lab.post(r.NF_SUBSCRIPTIONS, json=body, headers=foreign()), 403, "SUBSCRIPTION_NOT_ALLOWED"
    )
    scope = "nnrf-nfm nnrf-nfm:subscriptions:subs-complete-profile"
    ok(lab.post(r.NF_SUBSCRIPTIONS, json=body, headers=foreign(scope=scope)))


def test_tokens_of_a_trusted_nrf_are_checked_like_our_own(lab):
    def options(headers):
        return lab.request("OPTIONS", r.NF_INSTANCES, headers=headers)

    ok(options(foreign()))
    ok(options(foreign(aud=[options({}).headers["Server"].removeprefix("NRF-").upper()])))
    missing = options(foreign(sub=None))
    refused(missing, 401, "ACCESS_TOKEN_CLAIM_MISSING", "access-token-claim: sub")
    unsigned = base64.urlsafe_b64encode(b'{"alg":"none"}').decode().rstrip("=")
    for headers in (
        foreign(exp=int(time.time()) - 5),
        foreign(exp="never"),
        foreign(aud=[r.nf_id(7)]),
        foreign(producerNfSetId="set1.nrfset.5gc.mnc001.mcc001"),
        foreign(producerPlmnId={"mcc": "999", "mnc": "99"}),
        foreign(jwk.ECKey.generate_key("P-256"), "ES256"),
        foreign(jwk.OctKey.import_key(FOREIGN.as_der(private=False)[:64]), "HS256"),
        {"Authorization": f"Bearer {unsigned}.{foreign()['Authorization'].split('.')[1]}."},
        {"Authorization": "Bearer a.b.c"},
        {"Authorization": "Bearer"},
    ):
        refused(options(headers), 401)


def test_on_t8_a_token_is_bound_to_its_scs_as(lab):
    """TS 29.122 clause 6."""
    one, two = bearer(of_scs_as(lab, "as-1")), bearer(of_scs_as(lab, "as-2"))
    subscription = r.create(lab, r.MONITORING, r.location_subscription(r.NOWHERE), headers=one)
    refused(lab.get(subscription, headers=two), 403, None, "{scsAsId}")
    refused(lab.get(r.NETWORK_STATUS, headers=two), 403)
    query = {"externalId": r.UE, "supportedFeatures": "0", "scsAsId": "as-1"}
    ok(lab.post(f"{r.ECR}/query", json=query, headers=one))
    refused(lab.post(f"{r.ECR}/query", json=query, headers=two), 403, None, "/scsAsId")
    refused(lab.get(r.NF_INSTANCES, headers=one), 401)
    narrow = bearer(of_scs_as(lab, "as-1", scope="3gpp-ecr-control"))
    refused(lab.get(subscription, headers=narrow), 403)


@pytest.mark.parametrize("nf_type", ["NEF", "SCEF", "nrf"])
def test_a_registered_profile_opens_neither_t8_nor_the_nrf(lab, nf_type):
    names = ("3gpp-monitoring-event", "nnrf-nfm")
    service = {"versions": [{"apiVersionInUri": "v1", "apiFullVersion": "1.0.0"}], "scheme": "http"}
    service["nfServiceStatus"] = "REGISTERED"
    services = [service | {"serviceInstanceId": name, "serviceName": name} for name in names]
    profile = r.profile(1, nfType=nf_type, nfServices=services)
    ok(lab.put(r.nf_uri(1), json=profile, headers=at_nrf(lab)))

    granted = ask(lab, targetNfType=nf_type, scope=" ".join(names))
    assert ok(granted)["scope"] == "3gpp-monitoring-event"
    for path in (r.MONITORING.replace("as-1", CONSUMER), r.NF_INSTANCES):
        refused(lab.get(path, headers=bearer(granted)), 401)


def test_an_scs_as_needs_its_secret(lab):
    form = {"grant_type": "client_credentials"}
    for client, secret in (("as-1", SECRETS["as-2"]), ("as-3", "")):
        response = lab.unjudged.post("/oauth2/token", data=form, auth=(client, secret))
        denied(response, "invalid_client", 401)
    form |= {"client_id": "as-1", "client_secret": SECRETS["as-1"]}
    ok(lab.unjudged.post("/oauth2/token", data=form))
    assert "secret+of+one" not in json.dumps(lab.journal())


def test_the_key_survives_a_restart_and_a_reset_and_an_optional_token_is_still_checked(start_lab):
    lab = start_lab(store="lab.db", oauth2={"tokens": "optional"})
    token = at_nrf(lab)
    lab.kill()
    lab = start_lab(store="lab.db", oauth2={"tokens": "optional"})
    lab.reset()
    ok(lab.get(r.NF_INSTANCES, headers=token))
    ok(lab.get(r.NF_INSTANCES))
    refused(lab.get(r.NF_INSTANCES, headers=foreign()), 401)


def test_an_empty_field_of_any_type_counts_as_left_out(lab):
    """RFC 6749 clause 3.2."""
    empty = dict.fromkeys(("requesterFqdn", "targetPlmn", "targetNsiList", "targetSnssaiList"), "")
    ok(lab.get(r.NF_INSTANCES, headers=at_nrf(lab, **empty)))
