"""Operator policy: ranges, limits, quotas, redirects and the two dialects."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from pydantic import ValidationError

from sbilab.scef.policy import ScefPolicy
from tests.scef.t8 import ABROAD, ECR, FLEET, UE1, UE2, UE3, ScsAs, cell, mask
from tests.support.lab import ok, refused

LOCATION, LOSS, REACHABILITY = "LOCATION_REPORTING", "LOSS_OF_CONNECTIVITY", "UE_REACHABILITY"
MANAGEMENT = 40  # Resource_Management, as the lab of these tests numbers it
OUT_OF_RANGE = "PARAMETER_OUT_OF_RANGE"


def ecr(af, operation, name):
    body = {"supportedFeatures": "0", "externalId": UE1, "scsAsId": name}
    setting = {"allowedPlmnIds": []} if operation == "configure" else {}
    return af.lab.post(f"{ECR}/{operation}", json=body | setting)


def test_values_out_of_range_are_all_named(client):
    """TS 29.122 clause 4.4.2.2.1."""
    af = client("narrow")
    highest = {"maximumNumberOfReports": 10, "maximumLatency": 60}
    af.subscribe(REACHABILITY, monitorExpireTime=af.lab.time_in(600), **highest)
    beyond = {member: value + 1 for member, value in highest.items()}
    response = af.post(REACHABILITY, monitorExpireTime=af.lab.time_in(601), **beyond)
    params = "/maximumNumberOfReports", "/maximumLatency", "/monitorExpireTime"
    refused(response, 403, OUT_OF_RANGE, *params)
    response = af.post(LOCATION, repPeriod=29, maximumNumberOfReports=2)
    refused(response, 403, OUT_OF_RANGE, "/repPeriod")


def test_a_client_inherits_what_it_does_not_override(client):
    """TS 29.122 clause 4.4.2.2.1."""
    for name in "af-1", "few":
        client(name).subscribe(LOSS, maximumNumberOfReports=500)
        refused(client(name).post(LOSS, maximumNumberOfReports=501), 403, OUT_OF_RANGE)


def test_updates_are_held_to_the_ranges_too(client):
    """TS 29.122 clause 4.4.2.2.1."""
    af = client("narrow")
    created = af.subscribe(LOSS, 11, 28, maximumNumberOfReports=5)
    url, patch = created["self"], [{"op": "add", "path": "/maximumNumberOfReports", "value": 11}]
    refused(af.lab.put(url, json=created | {"maximumNumberOfReports": 11}), 403, OUT_OF_RANGE)
    refused(af.lab.json_patch(url, patch), 403, OUT_OF_RANGE)
    assert ok(af.lab.get(url)) == created


def test_the_operator_can_move_values_into_range(client):
    """TS 29.122 clause 4.4.2.2.1."""
    af = client("adjusted")
    created = af.subscribe(LOSS, monitorExpireTime="9999-12-31T23:59:59Z")
    assert created["maximumNumberOfReports"] == 10
    assert created["monitorExpireTime"] == af.lab.time_in(600)
    af.lab.advance(600)
    assert not af.exists(created)


def test_idle_status_can_be_unsupported(client):
    """TS 29.122 clause 4.4.2.2.1: only a request for one UE is refused."""
    af = client("no-idle")
    refused(af.post(REACHABILITY, idleStatusIndication=True), 403, "IDLE_STATUS_UNSUPPORTED")
    af.subscribe(REACHABILITY, idleStatusIndication=False)
    created = af.subscribe(REACHABILITY, idleStatusIndication=True, externalGroupId=FLEET)
    assert "idleStatusIndication" not in created


def test_a_client_has_only_so_many_subscriptions(client):
    """TS 29.122 clause 4.4.2.2.1."""
    af = client("few")
    first, _ = (af.subscribe(LOSS, MANAGEMENT, externalId=ue) for ue in (UE1, UE2))
    refused(af.post(LOSS, MANAGEMENT, externalId=UE3), 403, "RESOURCES_EXCEEDED")
    refused(af.post(LOSS, externalId=UE3), 403, None)
    af.ask(LOCATION, MANAGEMENT)
    client("af-1").subscribe(LOSS, MANAGEMENT, externalId=UE3)
    ok(af.lab.delete(first["self"]))
    af.subscribe(LOSS, MANAGEMENT, externalId=UE3)


def test_what_counts_as_a_duplicate(af, lab, sink):
    """TS 29.122 clause 4.4.2.2.1. By default, Resource_Management has enNB's number."""
    first = af.subscribe(LOCATION, 24)
    same_ue = {"externalId": None, "msisdn": "15555550101", "maximumNumberOfReports": 7}
    assert first["self"] in refused(af.post(LOCATION, 24, **same_ue), 400, "DUPLICATE")["detail"]
    for other in (
        {"externalId": UE2},
        {"accuracy": "PLMN"},
        {"notificationDestination": sink.url + "/2"},
    ):
        af.subscribe(LOCATION, 24, **other)
    ScsAs(lab, sink, "af-2").subscribe(LOCATION, 24)
    ok(lab.delete(first["self"]))
    af.subscribe(LOCATION, 24)
    af.subscribe(LOCATION)


def test_the_draft_can_give_resource_management_its_own_number(client):
    """TS 29.122 clause 5.3.4, as the change request has it."""
    af = client("af-1")
    af.subscribe(LOSS, 24)
    af.subscribe(LOSS, 24)
    refused(af.post(LOSS, MANAGEMENT), 400, "DUPLICATE")
    assert af.subscribe(LOCATION, MANAGEMENT)["supportedFeatures"] == mask(3, MANAGEMENT)


def test_a_number_that_is_given_to_resource_management_means_nothing_else(start_lab, sink):
    af = ScsAs(start_lab(scef={"resource_management_feature": 33}), sink)
    assert "monitoringEventReport" in af.subscribe("ROAMING_STATUS", 33)
    refused(af.post("ROAMING_STATUS", 33), 400, "DUPLICATE")


@pytest.fixture
def published(lab_with, sink):
    policy = {"resource_management_feature": MANAGEMENT, "max_subscriptions": 2}
    return ScsAs(lab_with(dialect="published", strict=True, scef=policy), sink)


def test_the_published_dialect_ties_both_errors_to_ennb(published):
    """TS 29.122 clause 5.3.5.3."""
    assert published.subscribe(LOSS, 24, MANAGEMENT)["supportedFeatures"] == mask(1, 24)
    refused(published.post(LOSS, 24), 400, "DUPLICATE_REQUEST")
    published.subscribe(LOSS, MANAGEMENT)
    refused(published.post(LOCATION, 24), 403, "RESOURCES_EXCEEDED")


def test_strict_refuses_what_is_otherwise_a_finding(published, af):
    """TS 29.122 clauses 5.2.4.3, 5.2.7 and 5.3.2.1.2."""
    area = {"cellIds": [cell(1), "nowhere"]}
    breaches = [
        lambda it: it.post(LOSS, supportedFeatures=None),
        lambda it: it.post_status(supportedFeatures=None),
        lambda it: it.post_status(locationArea=area),
        lambda it: it.post(LOSS, notificationDestination=it.sink.url + "?id=1"),
        lambda it: it.post(LOSS, maximumNumberOfReports=1, monitorExpireTime=it.lab.time_in(9)),
        lambda it: it.post(LOCATION, 18, accuracy="CGI_ECGI"),
    ]
    for count, breach in enumerate(breaches, start=1):
        assert (breach(published).status_code, breach(af).status_code) == (400, 201)
        assert len(af.lab.findings()) == count


def test_network_status_has_a_quota_of_requests(client):
    """TS 29.122 clause 4.4.8.2."""
    af = client("few")
    assert af.post_status(locationArea={"cellIds": ["nowhere"]}).status_code == 400
    ok(af.lab.delete(af.subscribe_status()["self"]))
    af.subscribe_status(timeDuration=None)
    assert "ends in 86400 s" in refused(af.post_status(), 403, "QUOTA_EXCEEDED")["detail"]
    client("af-1").subscribe_status()
    af.lab.advance(86_400)
    af.subscribe_status()


def test_both_ecr_operations_draw_on_one_quota(client):
    """TS 29.122 clause 4.4.11: a malformed request is refused as such, even over quota."""
    af = client("few")
    for operation in "query", "configure":
        ok(ecr(af, operation, "few"))
    for operation in "query", "configure":
        refused(ecr(af, operation, "few"), 403, "QUOTA_EXCEEDED")
        ok(ecr(af, operation, "af-1"))
    body = {"supportedFeatures": "0", "externalId": UE1, "scsAsId": "few"}
    assert af.lab.post(f"{ECR}/configure", json=body).status_code == 400


def test_quotas_hold_under_concurrent_requests(client):
    """TS 29.122 clauses 4.4.2.2.1, 4.4.8.2 and 4.4.11."""
    af = client("few")
    for request in lambda: af.post(LOSS), af.post_status, lambda: ecr(af, "query", "few"):
        with ThreadPoolExecutor(12) as pool:
            responses = [future.result() for future in [pool.submit(request) for _ in range(12)]]
        assert sorted(response.status_code // 100 for response in responses) == [2] * 2 + [4] * 10


def test_a_client_that_is_too_fast_is_told_to_wait(client):
    """TS 29.122 clauses 4.4.8.2 and 4.4.11."""
    af = client("slow")
    af.subscribe(LOSS)
    af.subscribe_status()
    for response in af.post(LOSS), af.post_status(), ecr(af, "query", "slow"):
        refused(response, 429, "NF_CONGESTION_RISK")
        assert response.headers["Retry-After"] == "1"
    af.lab.advance(1)
    ok(ecr(af, "query", "slow"))


def test_a_client_can_be_unauthorized(client):
    """TS 29.122 clauses 4.4.8.2 and 4.4.11."""
    af = client("barred")
    for response in af.post(LOSS), af.post_status(), ecr(af, "query", "barred"):
        refused(response, 401)
        assert "WWW-Authenticate" in response.headers


def test_the_mtc_provider_is_checked(client):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 7."""
    af = client("provider")
    af.subscribe(LOSS, mtcProviderId="acme")
    refused(af.post(LOSS, mtcProviderId="other"), 403, "OPERATION_PROHIBITED", "/mtcProviderId")
    body = {
        "supportedFeatures": "0",
        "externalId": UE1,
        "scsAsId": "provider",
        "mtcProviderId": "x",
    }
    refused(af.lab.post(f"{ECR}/query", json=body), 403, "OPERATION_PROHIBITED")


def test_a_roamer_is_monitored_only_under_an_agreement(client):
    """TS 29.122 clause 4.4.2.2.2.2."""
    af = client("domestic")
    af.lab.patch_ue(UE1, servingPlmn=ABROAD)
    refused(af.post(LOCATION), 403, "OPERATION_PROHIBITED")
    assert af.ask("ROAMING_STATUS")["roamingStatus"] is True
    af.lab.patch_ue(UE1, servingPlmn={"mcc": "001", "mnc": "03"})
    af.subscribe(LOCATION)


def test_retrieving_a_ue_identifier_can_be_denied(client):
    """TS 29.122 clause 5.3.5.3."""
    by_address = {"externalId": None, "ueIpAddr": {"ipv4Addr": "10.45.0.1"}}
    refused(client("no-ids").post(LOSS, 26, **by_address), 403, "REQUEST_NOT_AUTHORIZED")
    refused(client("other-ids").post(LOSS, 26, **by_address), 404, "UE_ID_NOT_AVAILABLE")


@pytest.mark.parametrize(
    ("name", "status", "root"),
    [("away", 307, "http://127.0.0.1:9001"), ("moved", 308, "http://127.0.0.1:9001/lab-b")],
)
def test_every_operation_can_be_sent_to_another_scef(client, name, status, root):
    """TS 29.122 clause 5.2.10."""
    af = client(name)
    lab, area = af.lab, {"locationArea": {}, "notificationDestination": af.sink.url}
    responses = [
        # The official files leave these two redirects to their `default` response.
        lab.unjudged.post(af.monitoring, json=af.body(LOSS)),
        lab.unjudged.post(af.status, json=area),
        lab.put(f"{af.monitoring}/1", json=af.body(LOSS)),
        lab.put(f"{af.status}/1", json=area),
        lab.json_patch(f"{af.monitoring}/1", [{"op": "remove", "path": "/repPeriod"}]),
        lab.merge_patch(f"{af.status}/1", {}),
        lab.get(af.monitoring, params={"ip-addrs": '[{"ipv4Addr":"10.45.0.1"}]', "ip-domain": "d"}),
        lab.get(af.status),
        *(ecr(af, operation, name) for operation in ("query", "configure")),
        *(call(f"{at}/1") for call in (lab.get, lab.delete) for at in (af.monitoring, af.status)),
    ]
    for response in responses:
        assert (response.status_code, response.content) == (status, b"")
        assert response.headers["Location"] == root + response.request.url.raw_path.decode()


def test_a_client_that_follows_the_redirect_is_served_there(start_lab, lab):
    """TS 29.122 clause 5.12.3.3.2."""
    first = start_lab(scef={"redirect_to": lab.url})
    body = {"supportedFeatures": "0", "externalId": UE1, "restrictedPlmnIds": [ABROAD]}
    ok(first.post(f"{ECR}/configure", json=body, follow_redirects=True))
    settings = [ok(each.get(f"/lab/v1/ues/{UE1}"))["ecr"] for each in (first, lab)]
    assert settings == [{}, {"restrictedPlmnIds": [ABROAD]}]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"resource_management_feature": 26}, "resource_management_feature"),
        ({"medium_congestion": 25}, "high_congestion"),
        ({"redirect_to": "scef.example"}, "(?s)redirect_to.*is not an API root"),
        ({"roaming_plmns": ["00102"]}, "(?s)roaming_plmns.*is not an MCC and MNC"),
        ({"redirect_to": "http://scef.example/\r\nX: y"}, "redirect_to"),
        ({"clients": {"a": {"max_subscription": 1}}}, "max_subscription"),
    ],
)
def test_a_faulty_policy_names_its_setting(settings, named):
    with pytest.raises(ValidationError, match=named):
        ScefPolicy.model_validate_json(json.dumps(settings))


def test_strict_reads_an_absent_flag_as_false(published):
    """TS 29.122 table 5.3.2.1.2-1, reportingLocEstInd and sesEstInd."""
    assert "geographicArea" not in published.ask(LOCATION, 18)["locationInfo"]
    ok(published.lab.put(f"/lab/v1/ues/{UE2}/sessions/2", json={"dnn": "aerial"}))
    for features, count in ((), 20), ((12, 21), 19):
        report = published.ask("NUMBER_OF_UES_IN_AN_AREA", *features)
        assert report["uePerLocationReport"] == {"ueCount": count}
