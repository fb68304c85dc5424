"""The errors of TS 29.500 clause 5.2.7, on every API."""

import gzip
import json
import shutil
import socket
from http.client import HTTPResponse
from urllib.parse import urlsplit

import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.shared import REPOSITORY, official

JSON = {"Content-Type": "application/json"}
# For each API: a POST that works, and a member that it needs.
POSTS = {
    "NRF": (r.NF_SUBSCRIPTIONS, r.nf_subscription(r.NOWHERE), "nfStatusNotificationUri"),
    "NWDAF": (r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(r.NOWHERE), "eventSubscriptions"),
    "monitoring": (r.MONITORING, r.location_subscription(r.NOWHERE), "monitoringType"),
    "status": (r.NETWORK_STATUS, r.status_subscription(r.NOWHERE), "locationArea"),
    "ECR": (f"{r.ECR}/query", {"externalId": r.UE, "supportedFeatures": "0"}, "supportedFeatures"),
}
every_api = pytest.mark.parametrize(("path", "body", "member"), POSTS.values(), ids=POSTS)


def label(path, kind, name):
    """TS 29.571 clause 5.2.4.6 has prefixes; TS 29.122 clause 5.2.1.2.13 has none."""
    return name if path.startswith("/3gpp") else f"{kind}: {name}"


@every_api
def test_a_body_that_breaks_the_schema(lab, path, body, member):
    without = {name: value for name, value in body.items() if name != member}
    refused(lab.post(path, json=without), 400, "MANDATORY_IE_MISSING", f"/{member}")
    refused(lab.post(path, json=body | {member: 7}), 400, "INVALID_MSG_FORMAT", f"/{member}")
    refused(lab.post(path, json=body | {member: None}), 400, "INVALID_MSG_FORMAT", f"/{member}")
    refused(lab.post(path, headers=JSON), 400, "MANDATORY_IE_MISSING")


@every_api
def test_unknown_members_are_no_reason_to_refuse(lab, path, body, member):
    """TS 29.500 clauses 5.2.7.2 and 6.6.3."""
    ok(lab.post(path, json=body | {"later": [None], "vendorSpecific-010415": {"a": 1}}))


@every_api
def test_an_unsupported_media_type_or_coding(lab, path, body, member):
    """TS 29.500 clauses 5.2.7.2 and 6.9.2.1."""
    text = json.dumps(body)
    for headers in ({"Content-Type": "text/plain"}, {}):
        response = lab.post(path, content=text, headers=headers)
        refused(response, 415, None, label(path, "header", "Content-Type"))
    response = lab.post(path, content=text, headers=JSON | {"Content-Encoding": "br"})
    refused(response, 415, None, label(path, "header", "Content-Encoding"))
    assert response.headers["Accept-Encoding"] == "gzip"
    ok(lab.post(path, content=text, headers={"Content-Type": "Application/JSON; charset=utf-8"}))


@every_api
def test_a_gzip_body_is_read(lab, path, body, member):
    """TS 29.500 clause 6.9.2."""
    packed, headers = gzip.compress(json.dumps(body).encode()), JSON | {"Content-Encoding": "gzip"}
    ok(lab.post(path, content=packed, headers=headers))
    refused(lab.post(path, content=packed[:-9], headers=headers), 400, "INVALID_MSG_FORMAT")


@every_api
def test_an_unknown_query_parameter_is_a_finding_or_under_strict_a_refusal(
    lab, lab_with, path, body, member
):
    """TS 29.500 clause 5.2.9."""
    ok(lab.post(f"{path}?colour=red", json=body))
    [finding] = lab.findings()
    assert (finding["cause"], finding["params"]) == ("INVALID_QUERY_PARAM", ["query: colour"])

    response = lab_with(strict=True).post(f"{path}?colour=red", json=body)
    details = refused(response, 400, "INVALID_QUERY_PARAM", label(path, "query", "colour"))
    assert int(details["supportedFeatures"], 16) > 0


@pytest.mark.parametrize("api", ["NWDAF", "monitoring", "status", "ECR"])
def test_features_are_the_intersection_of_both_sides(lab, api):
    """TS 29.500 clause 6.6.2: any length, either case."""
    path, body, _ = POSTS[api]
    own = int(body["supportedFeatures"], 16)
    offered = format(own | 1 << 299, "x").zfill(80)
    agreed = ok(lab.post(path, json=body | {"supportedFeatures": offered}))["supportedFeatures"]
    assert int(agreed, 16) == own


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (b"{", "not valid JSON"),
        (b'{"a": NaN}', "not valid JSON"),
        (b'{"a": "\xff"}', "not valid JSON"),
        (b'{"a": "\\ud800"}', "not valid JSON"),
        (b'{"x": {"a": 1, "a": 2}}', "'a' is repeated"),
        (b'{"a": "\\u0022\\u0022", "b": 1, "b": 2}', "'b' is repeated"),
        (b'{"a": 18446744073709551616}', "64 bits"),
        (b"[" * 33 + b"]" * 33, "limits.nesting"),
        (b"[" * 100_000 + b"]" * 100_000, "limits.nesting"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_text_that_is_not_acceptable_json(lab, text, why):
    """TS 29.501 clause 6.2."""
    details = refused(lab.put(r.nf_uri(1), content=text, headers=JSON), 400, "INVALID_MSG_FORMAT")
    assert why in details["detail"]


def test_punctuation_inside_a_long_string_counts_as_text(lab):
    text = '\\\\",[{\\' * 100_000
    assert r.register(lab, locality=text)["locality"] == text


def test_a_refusal_before_the_body_was_read_leaves_the_connection_usable(lab):
    with socket.create_connection(("127.0.0.1", urlsplit(lab.url).port), timeout=20) as client:
        head = f"PUT {r.nf_uri(1)} HTTP/1.1\r\nHost: lab\r\nContent-Encoding: br\r\n"
        client.sendall(f"{head}Content-Length: 500000\r\n\r\n".encode() + bytes(500_000))
        refusal = HTTPResponse(client)
        refusal.begin()
        assert (refusal.status, bool(refusal.read())) == (415, True)
        # A machine too busy to take the body in time closes, but says so.
        if not refusal.will_close:
            client.sendall(f"GET {r.NF_INSTANCES} HTTP/1.1\r\nHost: lab\r\n\r\n".encode())
            assert client.recv(12) == b"HTTP/1.1 200"


def test_values_at_the_limits_come_back_whole(lab):
    nested = json.loads("[" * 30 + "]" * 30)
    custom = {"deep": nested, "big": 2**64 - 1, "low": -(2**63), "text": 'é\0"😀'}
    r.register(lab, customInfo=custom)
    assert ok(lab.get(r.nf_uri(1)))["customInfo"] == custom


@pytest.mark.parametrize("client", ["http1", "http2"])
def test_a_body_past_the_limit_is_refused_and_the_client_can_go_on(lab_with, client):
    http = getattr(lab_with(limits={"body_bytes": 2000, "resources": 30}), client)
    large = json.dumps(r.profile(locality="x" * 3000)).encode()
    details = refused(http.put(r.nf_uri(1), content=large, headers=JSON), 413)
    assert "limits.body_bytes" in details["detail"]
    packed = JSON | {"Content-Encoding": "gzip"}
    refused(http.put(r.nf_uri(1), content=gzip.compress(large), headers=packed), 413)
    refused(http.get(r.nf_uri(1)), 404)


def test_a_full_store_refuses_new_resources_and_keeps_the_old(lab_with):
    lab = lab_with(limits={"body_bytes": 2000, "resources": 30})
    for number in range(30):
        r.register(lab, number)
    details = refused(lab.put(r.nf_uri(30), json=r.profile(30)), 503, "NF_CONGESTION")
    assert "limits.resources" in details["detail"]
    r.register(lab, 0, load=5)
    assert ok(lab.get(r.NF_INSTANCES))["totalItemCount"] == 30


@pytest.mark.parametrize(
    ("method", "path", "status", "cause"),
    [
        ("GET", "/nnrf-nfm/v2/nf-instances", 400, "INVALID_API"),
        ("GET", "/nudm-sdm/v2/x", 400, "INVALID_API"),
        ("GET", "/nnrf-nfm/v1", 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND"),
        ("GET", f"{r.NF_INSTANCES}/", 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND"),
        ("GET", f"{r.nf_uri(1)}/more", 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND"),
        ("GET", f"{r.NF_INSTANCES}/not-a-uuid", 400, "MANDATORY_IE_INCORRECT"),
        ("GET", r.NWDAF_SUBSCRIPTIONS, 501, None),
        ("TRACE", r.NF_INSTANCES, 501, None),
        ("DELETE", f"{r.NF_SUBSCRIPTIONS}/none", 404, "SUBSCRIPTION_NOT_FOUND"),
        ("DELETE", f"{r.NWDAF_SUBSCRIPTIONS}/none", 404, "SUBSCRIPTION_NOT_FOUND"),
        ("DELETE", f"{r.MONITORING}/none", 404, "SUBSCRIPTION_NOT_FOUND"),
        ("DELETE", f"{r.NETWORK_STATUS}/none", 404, "SUBSCRIPTION_NOT_FOUND"),
    ],
)
def test_requests_that_fit_no_resource(lab, method, path, status, cause):
    """TS 29.500 clause 5.2.7.2."""
    refused(lab.http2.request(method, path), status, cause)


def test_a_method_of_another_resource_gets_405_with_allow(lab):
    """TS 29.500 clauses 5.2.7.2 and 6.10.8.2."""
    response = lab.post(r.nf_uri(1), json={})
    refused(response, 405)
    assert set(response.headers["Allow"].split(", ")) == {"GET", "PUT", "PATCH", "DELETE"}
    assert response.headers["Server"].startswith("NRF-")


def test_an_operation_without_a_handler_gets_501(start_lab, tmp_path):
    """As one of a later release would."""
    shutil.copytree(REPOSITORY / "specs", tmp_path / "later")
    file = tmp_path / "later" / "Nnrf_NFDiscovery.yaml"
    added = 'paths:\n  /later:\n    get: {responses: {"204": {description: Done.}}}\n'
    file.write_text(file.read_text().replace("paths:\n", added, 1))
    refused(start_lab(specs=tmp_path / "later").unjudged.get("/nnrf-disc/v1/later"), 501)


def test_the_wrong_kind_of_patch_gets_415_with_accept_patch(lab):
    """TS 29.500 clause 5.2.7.2, TS 29.122 clause 5.2.3."""
    for response, accepted in (
        (lab.merge_patch(r.nf_uri(1), {}), "application/json-patch+json"),
        (lab.merge_patch(f"{r.MONITORING}/1", {}), "application/json-patch+json"),
        (lab.json_patch(f"{r.NETWORK_STATUS}/1", []), "application/merge-patch+json"),
    ):
        refused(response, 415)
        assert response.headers["Accept-Patch"] == accepted


@pytest.mark.parametrize(
    ("item", "status", "cause", "param"),
    [
        ({"op": "remove", "path": "/locality"}, 409, None, "/locality"),
        ({"op": "test", "path": "/load", "value": True}, 409, None, "/load"),
        ({"op": "add", "path": "/a/b", "value": 1}, 409, None, "/a/b"),
        ({"op": "copy", "path": "/a", "from": "/nsiList/-"}, 409, None, "/a"),
        ({"op": "add", "path": "/a"}, 400, "MANDATORY_IE_MISSING", "/1/value"),
        ({"op": "move", "path": "/a"}, 400, "MANDATORY_IE_MISSING", "/1/from"),
        ({"op": "append", "path": "/a", "value": 1}, 400, "MANDATORY_IE_INCORRECT", "/1/op"),
        ({"op": "remove", "path": "load"}, 400, "MANDATORY_IE_INCORRECT", "/1/path"),
    ],
)
def test_a_json_patch_is_all_or_nothing(lab, item, status, cause, param):
    """RFC 6902, TS 29.571 clause 5.2.4.3."""
    before = r.register(lab, load=5, nsiList=["a"])
    response = lab.json_patch(r.nf_uri(1), [{"op": "replace", "path": "/load", "value": 1}, item])
    assert "operation 1" in refused(response, status, cause, param)["detail"]
    assert ok(lab.get(r.nf_uri(1))) == before


def test_a_patch_that_copies_the_document_into_itself_is_stopped(lab):
    before = r.register(lab)
    doubling = [{"op": "copy", "from": "", "path": f"/c{n}"} for n in range(60)]
    refused(lab.json_patch(r.nf_uri(1), doubling), 413)
    assert ok(lab.get(r.nf_uri(1))) == before


def test_patterns_are_ecma_262(lab):
    """Python's \\d would take other digits, and its $ a final newline."""
    for mcc in ("\u0660\u0660\u0661", "001\n"):
        response = lab.put(r.nf_uri(1), json=r.profile(plmnList=[{"mcc": mcc, "mnc": "01"}]))
        refused(response, 400, "INVALID_MSG_FORMAT", "/plmnList/0/mcc")


def test_every_fault_of_a_body_is_named(lab):
    response = lab.put(r.nf_uri(1), json=r.profile(load=101, sNssais=[{"sd": "x"}]))
    refused(response, 400, "INVALID_MSG_FORMAT", "/load", "/sNssais/0/sst", "/sNssais/0/sd")


def test_a_read_only_member_in_a_request_is_ignored_with_a_finding(lab):
    body = r.nf_subscription(r.NOWHERE) | {"subscriptionId": "mine"}
    assert ok(lab.post(r.NF_SUBSCRIPTIONS, json=body))["subscriptionId"] != "mine"
    assert [finding["params"] for finding in lab.findings()] == [["/subscriptionId"]]


def test_a_narrow_accept_is_a_finding_or_under_strict_406(lab, lab_with):
    headers = {"Accept": "application/json"}
    response = lab.get(r.NF_INSTANCES, headers=headers)
    assert response.headers["Content-Type"] == "application/3gppHal+json"
    assert [finding["params"] for finding in lab.findings()] == [["header: Accept"]]
    refused(lab_with(strict=True).get(r.NF_INSTANCES, headers=headers), 406)


@pytest.mark.parametrize("release", ["own", 18])
def test_a_one_label_fqdn_is_refused_with_the_setting_that_admits_it(lab_with, release):
    specs = {} if release == "own" else {"specs": official(release)}
    response = lab_with(**specs).put(r.nf_uri(1), json=r.profile(fqdn="amf"))
    details = refused(response, 400, "INVALID_MSG_FORMAT", "/fqdn")
    assert "allow_single_label_fqdn" in details["detail"]

    lab = lab_with(allow_single_label_fqdn=True, **specs)
    # The reply repeats the name, so it is off the schema by request.
    assert ok(lab.unjudged.put(r.nf_uri(1), json=r.profile(fqdn="amf")))["fqdn"] == "amf"
    refused(lab.put(r.nf_uri(2), json=r.profile(2, fqdn="a b")), 400, "INVALID_MSG_FORMAT", "/fqdn")
