"""The methods, headers and common errors of the NWDAF's resources."""

import json

import pytest

from tests.nwdaf.consumer import LAB, SUBSCRIPTIONS, TRANSFERS, id_of, transfer
from tests.support.lab import ok, refused


@pytest.fixture
def body(consumer):
    return transfer(consumer, "PREPARE")


@pytest.fixture
def prepared(lab, body):
    return lab.post(TRANSFERS, json=body).headers["Location"]


@pytest.mark.parametrize("collection", [SUBSCRIPTIONS, TRANSFERS])
def test_a_collection_takes_only_post_and_its_members_only_put_and_delete(lab, collection):
    """TS 29.520 clause 5.1.3.1, TS 29.500 clause 5.2.7.2."""
    for method, path, allowed in (
        ("DELETE", collection, {"POST"}),
        ("POST", f"{collection}/1", {"PUT", "DELETE"}),
    ):
        reply = lab.request(method, path)
        refused(reply, 405)
        assert set(reply.headers["Allow"].split(", ")) == allowed
        refused(lab.get(path), 501)


@pytest.mark.parametrize("method", ["POST", "PUT"])
def test_a_transfer_needs_a_json_body_with_a_subscription(lab, body, prepared, method):
    """TS 29.520 clauses 5.1.3.4.3.1 and 5.1.3.5.3, TS 29.500 table 5.2.7.1-1."""
    before = ok(lab.get(f"{LAB}/transfers"))
    url = TRANSFERS if method == "POST" else prepared

    def send(content, media_type="application/json"):
        return lab.request(method, url, content=content, headers={"Content-Type": media_type})

    refused(send(b""), 400, "MANDATORY_IE_MISSING")
    refused(send(b"{}"), 400, "MANDATORY_IE_MISSING", "/subsTransInfos")
    refused(send(b'{"subsTransInfos": []}'), 400, "INVALID_MSG_FORMAT", "/subsTransInfos")
    refused(send(json.dumps(body), "text/plain"), 415)
    assert ok(lab.get(f"{LAB}/transfers")) == before


def test_a_body_without_a_length_is_read_and_not_refused_with_411(lab, body):
    """TS 29.500 table 5.2.7.1-1."""
    chunks, headers = iter([json.dumps(body).encode()]), {"Content-Type": "application/json"}
    reply = lab.post(TRANSFERS, content=chunks, headers=headers)
    assert "Content-Length" not in reply.request.headers
    assert reply.status_code == 201


def test_no_operation_on_transfers_has_a_query_parameter(lab, body, prepared):
    """TS 29.520 clauses 5.1.3.4.3.1 and 5.1.3.5.3, TS 29.500 clause 5.2.9."""
    query = {"colour": "red"}
    ok(lab.post(TRANSFERS, json=body, params=query))
    ok(lab.put(prepared, json=body, params=query))
    ok(lab.delete(prepared, params=query))
    breaches = [finding for finding in lab.findings() if finding["level"] != "note"]
    assert [finding["params"] for finding in breaches] == [["query: colour"]] * 3


@pytest.mark.parametrize("status", [307, 308])
def test_a_redirect_need_not_name_its_target(lab, body, prepared, status):
    """TS 29.520 clause 5.1.3.5.3."""
    elsewhere = f"{lab.url}{TRANSFERS}/elsewhere"
    order = {"status": status, "location": elsewhere}
    ok(lab.put(f"{LAB}/transfers/{id_of(prepared)}/redirect", json=order))
    for reply in lab.put(prepared, json=body), lab.delete(prepared):
        assert (reply.status_code, reply.headers["Location"]) == (status, elsewhere)
        assert "3gpp-Sbi-Target-Nf-Id" not in reply.headers
