"""The judge by itself: whole exchanges, any document, and no lab."""

import gzip
import json

import pytest

from sbilab.common.limits import Limits
from sbilab.judge.judge import ApiDocument, Judge
from sbilab.judge.messages import Exchange, Message
from sbilab.openapi.document import Document
from sbilab.openapi.specs import Specs
from tests.support import requests as r
from tests.support.shared import official

JSON, PROBLEM, RELATED = "application/json", "application/problem+json", "multipart/related"
PET = {"$ref": "#/components/schemas/Pet"}


def holding(schema, media_type=JSON):
    return {"content": {media_type: {"schema": schema}}}


def parameter(name, place, schema, **more):
    return {"name": name, "in": place, "schema": schema, **more}


WITH_PHOTO = holding({"type": "object", "properties": {"jsonData": PET}}, RELATED)
PETS = {
    "paths": {
        "/pets/{petId}": {
            "parameters": [parameter("petId", "path", {"type": "integer"}, required=True)],
            "put": {
                "parameters": [
                    parameter("weight", "query", {"type": "integer"}),
                    parameter("owner", "query", {"type": "string"}, required=True),
                    parameter("Pet-Count", "header", {"type": "integer"}),
                ],
                "requestBody": holding(PET),
                "responses": {"200": holding(PET), "204": {}, "409": holding(PET)},
            },
            "get": {"responses": {"200": WITH_PHOTO}},
        },
        "/pets/oldest": {"get": {"responses": {"200": holding({"type": "integer"})}}},
        "/photos": {
            "post": {
                "requestBody": WITH_PHOTO,
                "responses": {"200": holding({}, "multipart/mixed")},
                "callbacks": {"onPrint": {"{uri}": {"post": {"requestBody": holding(PET)}}}},
            }
        },
        "/defective": {"put": {"requestBody": holding({"pattern": "("}), "responses": {}}},
    },
    "components": {
        "schemas": {
            "Pet": {
                "type": "object",
                "required": ["name"],
                "properties": {
                    "name": {"type": "string"},
                    "id": {"type": "integer", "readOnly": True},
                },
            }
        }
    },
}
PUT = "http://pets.example/pets/v1/pets/7?owner=me"


@pytest.fixture(scope="module")
def pets():
    return Judge([ApiDocument("Pets", "/pets/v1", Document(PETS))])


@pytest.fixture(scope="module")
def ours():
    return Judge.of(Specs())


def message(body, media_type=JSON, **headers):
    content = body if isinstance(body, bytes) else json.dumps(body).encode()
    return Message({"content-type": media_type, **headers}, content)


def multipart(body):
    first = f"--b\r\nContent-Type: {JSON}\r\n\r\n{json.dumps(body)}\r\n".encode()
    photo = b"--b\r\nContent-Type: image/png\r\n\r\n\x89\xff\r\n--b--\r\n"
    return message(first + photo, f"{RELATED}; boundary=b")


def exchange(method, url, request=None, status=0, reply=None):
    return Exchange(method, url, "2", request or Message(), reply or Message(), status)


def told(judgement):
    return [(one.side, one.level, *one.params) for one in judgement.findings]


def test_a_lawful_exchange_has_no_finding(pets):
    sent = exchange("PUT", PUT, message({"name": "a"}), 200, message({"name": "a", "id": 7}))
    judgement = pets.exchange(sent)
    assert (judgement.api.title, judgement.operation.label) == ("Pets", "PUT /pets/{petId}")
    assert judgement.findings == []
    assert judgement.checked == {"request": [JSON], "reply": [JSON]}


def test_every_part_of_a_request_is_judged_though_an_earlier_one_is_wrong(pets):
    request = message({"name": 5, "id": 1}, "text/plain", **{"pet-count": "many"})
    assert told(pets.exchange(exchange("PUT", "/pets/v1/pets/x?weight=y&z=1", request))) == [
        ("request", "error", "{petId}"),
        ("request", "error", "query: weight"),
        ("request", "error", "query: owner"),
        ("request", "error", "header: Pet-Count"),
        ("request", "error", "header: Content-Type"),
        ("request", "error", "/name"),
        ("request", "warning", "/id"),
        ("request", "warning", "query: z"),
    ]


@pytest.mark.parametrize(
    ("status", "reply", "findings"),
    [
        (200, message({}), [("reply", "error", "/name")]),
        (200, message({"name": "a"}, "text/html"), [("reply", "error", "header: Content-Type")]),
        (200, message(b"<a/>"), [("reply", "error")]),
        (200, Message(), [("reply", "error", "")]),
        (200, message(gzip.compress(b'{"name":"a"}'), **{"content-encoding": "gzip"}), []),
        (204, Message(), []),
        (404, Message(), []),
        (404, message({"status": 404}, PROBLEM), []),
        (404, message({"status": 404}), [("reply", "error", "header: Content-Type")]),
        (409, message({"status": 409}, PROBLEM), []),
        (409, message({}), [("reply", "error", "/name")]),
    ],
)
def test_a_reply_is_judged_by_what_its_status_declares(pets, status, reply, findings):
    sent = exchange("PUT", PUT, message({"name": "a"}), status, reply)
    assert told(pets.exchange(sent)) == findings


def test_the_echo_of_an_invalid_body_is_not_blamed_on_the_server(pets):
    judgement = pets.exchange(exchange("PUT", PUT, message({"name": 5}), 200, message({"name": 5})))
    assert told(judgement) == [("request", "error", "/name")]
    assert judgement.has_echo

    judgement = pets.exchange(exchange("PUT", PUT, message({"name": 5}), 200, message([])))
    assert told(judgement)[-1] == ("reply", "error", "")

    mislabelled = message({"name": "a"}, "text/plain")
    judgement = pets.exchange(exchange("PUT", PUT, mislabelled, 200, message({"name": 5})))
    assert told(judgement)[-1] == ("reply", "error", "/name")


def test_the_json_part_of_a_multipart_message_is_judged(pets):
    assert told(pets.exchange(exchange("POST", "/pets/v1/photos", multipart({"name": "a"})))) == []
    assert told(pets.exchange(exchange("GET", "/pets/v1/pets/7", None, 200, multipart({})))) == [
        ("reply", "error", "/name")
    ]


@pytest.mark.parametrize(
    ("sent", "words"),
    [
        (exchange("GET", "/nudm-sdm/v2/x"), "no document describes '/nudm-sdm/v2/x'"),
        (exchange("PUT", "/pets/v1/defective", message("a")), "cannot be judged"),
        (
            exchange(
                "POST",
                "/pets/v1/photos",
                multipart({"name": "a"}),
                200,
                message(b"x", "multipart/mixed"),
            ),
            "cannot read multipart/mixed",
        ),
    ],
)
def test_what_cannot_be_judged_gets_a_note(pets, sent, words):
    judgement = pets.exchange(sent)
    [finding] = judgement.findings
    assert finding.level == "note"
    assert words in finding.detail
    assert finding.side not in judgement.checked


def test_a_fixed_segment_beats_a_variable_and_an_api_root_may_have_a_path(pets):
    sent = exchange("GET", "https://gateway.example/zoo/pets/v1/pets/oldest", None, 200, message(3))
    judgement = pets.exchange(sent)
    assert (judgement.operation.path, judgement.findings) == ("/pets/oldest", [])


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [("POST", "/pets/7", 405), ("GET", "/cats", 404), ("TRACE", "/pets/7", 501)],
)
def test_a_request_that_fits_no_operation(pets, method, path, status):
    judgement = pets.exchange(exchange(method, f"/pets/v1{path}"))
    assert judgement.operation is None
    assert [finding.status for finding in judgement.findings] == [status]


def test_a_notification_is_placed_by_its_members(pets, ours):
    judgement = pets.notification(exchange("PUT", "/any", message({"name": 5})))
    assert judgement.callback == "Pets onPrint"
    assert [(one.status, *one.params) for one in judgement.findings] == [(405,), (400, "/name")]

    test = exchange("POST", "/any", message({"subscription": "http://scef.example/1"}))
    assert ours.notification(test).callback == "T8 TestNotification"
    assert told(ours.notification(test)) == []
    assert told(ours.notification(test, "Nnrf_NFManagement"))[0][:2] == ("request", "error")

    unknown = ours.notification(exchange("POST", "/any", message({"colour": "red"})))
    assert (unknown.callback, told(unknown)) == (None, [("request", "error")])


def test_a_profile_of_changes_needs_no_address(ours):
    """TS 29.510 Annex B overrides the schema, for the reply only."""
    bare = {name: value for name, value in r.profile().items() if name != "fqdn"}

    def findings(request, reply):
        created = message(reply)
        created.headers["location"] = r.nf_uri(1)
        return told(ours.exchange(exchange("PUT", r.nf_uri(1), message(request), 201, created)))

    assert findings(r.profile(), bare | {"nfProfileChangesInd": True}) == []
    assert findings(r.profile(), bare)[0][:3] == ("reply", "error", "/fqdn")
    assert findings(bare | {"nfProfileChangesInd": True}, bare)[0][:3] == (
        "request",
        "error",
        "/fqdn",
    )


def test_only_a_receiver_applies_limits():
    crowded = message(r.profile(nsiList=["a"] * 200))
    sent = exchange("PUT", r.nf_uri(1), crowded)
    assert told(Judge.of(Specs()).exchange(sent)) == []
    [finding] = Judge.of(Specs(), Limits(values=100)).exchange(sent).findings
    assert (finding.level, finding.status) == ("note", 413)


def test_it_judges_an_official_api_that_the_lab_does_not_serve():
    judge = Judge.of(Specs(official(18), mocks=["Nudm_SDM", "Nsmf_PDUSession"]))
    nssai = "/nudm-sdm/v2/imsi-001010000000001/nssai"
    good, bad = ({"defaultSingleNssais": [{"sst": 1, "sd": sd}]} for sd in ("00007B", "123"))
    assert told(judge.exchange(exchange("GET", nssai, None, 200, message(good)))) == []
    assert told(judge.exchange(exchange("GET", nssai, None, 200, message(bad)))) == [
        ("reply", "error", "/defaultSingleNssais/0/sd")
    ]
    created = exchange("POST", "/nsmf-pdusession/v1/sm-contexts", multipart({}))
    assert "/servingNfId" in judge.exchange(created).findings[0].params
