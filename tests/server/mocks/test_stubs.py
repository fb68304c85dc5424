"""Replies that a tester chooses, with a stub or with Prefer."""

import pytest

from sbilab.testing import LabError
from tests.server.mocks.kit import HERDS, ROOT, SUPI, notes
from tests.support.lab import ok, refused
from tests.support.mock_calls import split

READ, CREATE = f"GET {ROOT}/{{supi}}/herds/{{herdId}}", f"POST {ROOT}/{{supi}}/herds"
MODIFY = f"POST {ROOT}/contexts/{{ref}}/modify"


def test_a_stub_answers_until_its_count_is_used_up(farm):
    stub = {"operation": READ, "body": {"name": "x"}, "headers": {"ETag": '"1"'}, "count": 1}
    added = farm.post("/lab/v1/stubs", json=stub | {"operation": READ.replace("herdId", "id")})
    assert added.json() == stub | {"id": 1, "status": 200, "used": 0}
    first, second = farm.get(f"{HERDS}/1"), farm.get(f"{HERDS}/1")
    assert (first.json(), first.headers["ETag"]) == ({"name": "x"}, '"1"')
    assert [one.headers["Sbilab-Mock-Source"] for one in (first, second)] == ["stub 1", "made-up"]
    assert ok(farm.get(added.headers["Location"]))["used"] == 1
    ok(farm.delete(added.headers["Location"]))
    refused(farm.get(added.headers["Location"]), 404)


def test_the_narrowest_stub_wins_then_counted_ones_in_order_then_the_newest(farm):
    rules = {
        "narrow": {"match": {"supi": SUPI, "herdId": "7"}},
        "old": {},
        "first": {"count": 1},
        "second": {"count": 1},
        "new": {},
    }
    for name, rule in rules.items():
        farm.add_stub(READ, body={"name": name}, **rule)
    names = [ok(farm.get(f"{HERDS}/{herd}"))["name"] for herd in (7, 1, 1, 1)]
    assert names == ["narrow", "first", "second", "new"]
    farm.clear_stubs()
    assert farm.stubs() == []


def test_a_stub_matches_members_pointers_headers_and_absence(farm):
    match = {"name": "a", "/sale/saleUri": "u", "header: X-Test": "1", "size": None}
    farm.add_stub(CREATE, match=match, status=403)
    herd, headers = {"name": "a", "sale": {"saleUri": "u"}}, {"x-test": "1"}
    assert "stub 1" in refused(farm.post(HERDS, json=herd, headers=headers), 403)["detail"]
    assert farm.mock_resources() == []
    ok(farm.post(HERDS, json=herd))
    for other in ({"name": "b"}, {"sale": {}}, {"size": 1}):
        ok(farm.post(HERDS, json=herd | other, headers=headers))


def test_a_stubbed_creation_is_kept_at_the_stubs_location(farm):
    location = f"http://udm.example{HERDS}/chosen"
    farm.add_stub(CREATE, body={"name": "stubbed"}, headers={"Location": location})
    created = farm.post(HERDS, json={"name": "sent"})
    assert (created.json(), created.headers["Location"]) == ({"name": "stubbed"}, location)
    assert ok(farm.get(f"{HERDS}/chosen"))["name"] == "stubbed"


def test_a_stub_answers_for_a_deleted_resource_too(farm, new_herd):
    ok(farm.delete(herd := new_herd()))
    farm.add_stub(READ, body={"name": "ghost"})
    assert ok(farm.get(herd)) == {"name": "ghost"}


def test_a_stub_has_binary_parts(farm):
    body = {"quota": 1, "n1Msg": {"contentId": "a"}, "n2Info": {"contentId": "b"}}
    farm.add_stub(MODIFY, body=body, parts=[{"contentId": "a", "base64": "AP8NCg=="}])
    reply = farm.post(f"{ROOT}/contexts/1/modify", json={})
    assert split(reply.headers["Content-Type"], reply.content) == (
        body,
        {
            "a": ("application/vnd.3gpp.5gnas", b"\x00\xff\r\n"),
            "b": ("application/vnd.3gpp.ngap", b"mock"),
        },
    )


def test_a_stub_that_breaks_the_document_or_could_never_apply_is_refused(farm):
    part, refers = {"contentId": "a", "base64": ""}, {"quota": 1, "n1Msg": {"contentId": "a"}}
    for operation, rule, param, words in [
        ("GET /nnrf-nfm/v1/nf-instances", {}, "/operation", "no mock has"),
        (f"GET {HERDS}/1", {}, "/operation", f"give {READ}, and the values in match"),
        (READ, {"status": 418}, "/status", "lists 200, 404, 307"),
        (READ, {"body": {"name": 1}}, "/body/name", "string"),
        (READ, {"body": {"name": "a"}, "status": 307}, "/body", "has no body"),
        (READ, {"match": {"herdid": "1"}}, "/match/herdid", "did you mean herdId?"),
        (READ, {"match": {"herdId": 1}}, "/match/herdId", "its type is string"),
        (CREATE, {"match": {"/sale/uri": ""}}, "/match/~1sale~1uri", "no parameter or member"),
        (READ, {"headers": {"A": "1\r\nB: 2"}}, "/headers/A", "not an HTTP header"),
        (READ, {"headers": {"Content-Length": "1"}}, "/headers/Content-Length", "sets"),
        (READ, {"headers": {"Content-Type": "a/b"}}, "/headers/Content-Type", "application/json"),
        (READ, {"parts": [part]}, "/parts", "does not allow multipart"),
        (MODIFY, {"parts": [part]}, "/parts/0/contentId", "not referred to"),
        (MODIFY, {"body": refers, "parts": [part, part]}, "/parts/1/contentId", "repeated"),
    ]:
        with pytest.raises(LabError, match=" 400 ") as refusal:
            farm.add_stub(operation, **rule)
        assert words in refusal.value.problem["detail"]
        assert refusal.value.problem["invalidParams"][0]["param"] == param
    assert farm.stubs() == []


def test_prefer_chooses_a_listed_status_and_an_error_changes_nothing(farm, new_herd):
    herd = new_herd()
    reply = farm.get(herd, headers={"Prefer": "wait=1, code=404"})
    assert refused(reply, 404)["detail"] == "chosen by the header Prefer"
    assert reply.headers["Preference-Applied"] == "code=404"
    assert "a mock reads only one code=…, and ignored 'wait=1'" in notes(farm)
    assert farm.get(herd, headers={"Prefer": "code=307"}).headers["Location"] == herd
    refused(farm.get(f"{ROOT}/{SUPI}/data", headers={"Prefer": "code=503"}), 503)  # by `default`
    refused(farm.post(HERDS, json={"name": "b"}, headers={"Prefer": "code=403"}), 403)
    assert len(farm.mock_resources()) == 1
    for bad, words in (("code=500", "lists 200, 404, 307"), ("code=lost", "such as 404")):
        problem = refused(farm.get(herd, headers={"Prefer": bad}), 400, None, "header: Prefer")
        assert words in problem["detail"]

    assert "reports" in ok(farm.delete(herd, headers={"Prefer": "code=200"}))
    refused(farm.get(herd), 404)


def test_prefer_picks_among_the_stubs(farm):
    farm.add_stub(READ, status=404, body={"status": 404, "detail": "d", "cause": "NO_HERD"})
    farm.add_stub(READ, body={"name": "x"})
    refused(farm.get(f"{HERDS}/1", headers={"Prefer": "code=404"}), 404, "NO_HERD")
    assert ok(farm.get(f"{HERDS}/1")) == {"name": "x"}


def test_a_stub_that_refers_to_a_part_cannot_be_labelled_as_json(farm):
    with pytest.raises(LabError, match="leave Content-Type out"):
        farm.add_stub(
            f"POST {ROOT}/contexts",
            headers={"Content-Type": "application/json"},
            body={"quota": 1, "n2Info": {"contentId": "n2"}},
        )


def test_a_misspelt_member_of_a_stub_is_sent_and_noted(farm):
    body = {"name": "a", "sale": {"saleUrl": "there"}}
    farm.add_stub(f"GET {ROOT}/{{}}/herds/{{}}", body=body)
    assert ok(farm.get(f"{HERDS}/x")) == body
    assert "the document does not describe these members of the stub: /sale/saleUrl" in notes(farm)
    assert not any("made up" in note for note in notes(farm))
