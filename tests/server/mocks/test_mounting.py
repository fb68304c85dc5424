"""`serve --mock`."""

from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.openapi.specs import Specs
from tests.support.lab import Lab, ok, refused
from tests.support.mock_calls import outcome
from tests.support.releases import Release, holding, reference
from tests.support.shared import official

FORM, RELATED = "application/x-www-form-urlencoded", "multipart/related"
DONE = {"204": {"description": ""}}
PARTS = {"properties": {"jsonData": reference("Wish"), "binaryData": {"type": "string"}}}
ODD = {
    "/parts": {"post": {"requestBody": holding(PARTS, RELATED), "responses": DONE}},
    "/form": {"post": {"requestBody": holding(reference("Wish"), FORM), "responses": DONE}},
    "/mixed": {"post": {"requestBody": holding({}, "multipart/mixed"), "responses": DONE}},
    "/text/": {"get": {"responses": {"200": holding({"type": "string"}, "text/plain")}}},
    "/%7Bclass%7D={id}": {"get": {"responses": DONE}},
    "/pets/all": {"get": {"responses": DONE}},
    "/never": {"get": {"responses": {"200": holding({"type": "integer", "not": {}})}}},
    "/faulty": {"put": {"requestBody": holding({"pattern": "("}), "responses": DONE}},
}


@pytest.fixture(scope="module")
def mocked(tmp_path_factory):
    release = Release()
    release.api["paths"] |= ODD
    folder = release.write(tmp_path_factory.mktemp("mock") / "set")
    release.api |= {"servers": [], "paths": {"/rootless": {"get": {"responses": DONE}}}}
    release.write(folder.with_name("other"))
    lab = Lab(folder.parent, mock=["set/TS00002_Npets.yaml", "other/TS00002_Npets.yaml"])
    yield lab
    lab.close_clients()
    lab.kill()
    assert "Traceback" not in lab.output


@pytest.fixture
def pets(mocked):
    return lambda method, path, **more: mocked.unjudged.request(method, f"/npets/v1{path}", **more)


def test_requests_are_validated(pets):
    refused(pets("POST", "/pets", json={"name": "x" * 10}), 400, "INVALID_MSG_FORMAT", "/name")
    refused(pets("POST", "/pets", json={}), 400, "MANDATORY_IE_MISSING", "/name")
    refused(pets("GET", "/pets/rex"), 400, "MANDATORY_IE_INCORRECT", "{pet-id}")
    refused(pets("GET", "/pets/1?depth=deep"), 400, "INVALID_MSG_FORMAT", "query: depth")
    refused(pets("POST", "/pets", content="a", headers={"Content-Type": "text/plain"}), 415)
    refused(pets("POST", "/pets/1"), 405)
    refused(pets("GET", "/cats"), 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND")


def test_a_reply_fits_its_schema_and_depends_on_the_path_alone(pets):
    reports = [ok(pets("GET", f"/pets/{number}")) for number in (1, 1, 2)]
    assert reports[0] == reports[1] != reports[2]
    assert all(1 <= one["grams"] <= 500 and one["time"] in ("EARLY", "LATE") for one in reports)


def test_a_new_resource_comes_back_with_what_a_server_adds_and_without_secrets(pets, mocked):
    created = pets("POST", "/pets", json={"name": "Rex", "secret": "s", "kind": "EEL"})
    assert created.status_code == 201
    assert created.headers["Location"].startswith(f"{mocked.url}/npets/v1/pets/")
    pet = created.json()
    assert pet.pop("id")[1:].isdigit()
    assert pet == {"name": "Rex", "kind": "EEL"}


def test_it_is_labelled_wherever_it_shows_and_our_apis_are_not(pets, mocked):
    for reply in (pets("GET", "/pets/1"), pets("GET", "/pets/rex"), pets("GET", "/cats")):
        assert reply.headers["Sbilab-Mock"] == "Npets"
    assert f"Mock        {mocked.url}/npets/v1 (Npets: made-up replies)" in mocked.output
    assert ok(pets("GET", "/openapi.json"))["info"]["title"] == "Pets (mock)"
    assert pets("GET", "/ui/").status_code == 200
    assert "Sbilab-Mock" not in mocked.get("/nnrf-nfm/v1/nf-instances").headers


def test_forms_and_the_json_of_multipart_messages_are_validated(pets):
    def parts(wish, end="--"):
        body = f"--b\r\nContent-Type: application/json\r\n\r\n{wish}\r\n--b\r\n\r\n\xff\r\n--b{end}"
        kind = {"Content-Type": f'{RELATED}; boundary="b"'}
        return pets("POST", "/parts", content=body.encode("latin-1"), headers=kind)

    ok(parts('{"grams": 5}'))
    refused(parts('{"grams": 0}'), 400, "INVALID_MSG_FORMAT", "/grams")
    refused(parts("{}", end=""), 400, "INVALID_MSG_FORMAT")
    ok(pets("POST", "/form", data={"grams": "5", "time": "LATE"}))
    refused(pets("POST", "/form", data={"grams": "many"}), 400, "INVALID_MSG_FORMAT", "/grams")


def test_odd_paths_are_served_and_what_cannot_be_mocked_says_why(pets):
    assert pets("GET", "/text/").text == "mock"
    refused(pets("GET", "/text"), 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND")
    ok(pets("GET", "/Cell=7"))
    assert pets("GET", "/pets/all").status_code == 204
    assert "takes only multipart/mixed" in refused(pets("POST", "/mixed"), 501)["detail"]
    assert "no value was found" in refused(pets("GET", "/never"), 501)["detail"]
    assert "description is faulty" in refused(pets("PUT", "/faulty", json=1), 501)["detail"]


@pytest.mark.parametrize(
    ("mocks", "message"),
    [
        (["Npets"], "needs the path of a file, SET/DOCUMENT, or --specs"),
        (["set/Npet"], "has no document Npet; it has Npets"),
        (["./set"], "takes one document, not a set"),
        (["set/Types"], "no operation to mock"),
        (["set/Npets", "twin/Npets"], "as TS00002_Npets.yaml does; mock only one"),
        (["ours/Npets"], "sbilab itself serves /nnrf-nfm/v1"),
    ],
)
def test_a_mock_that_cannot_be_mounted_stops_the_start(run, release, mocks, message):
    release.write(Path("set"))
    release.write(Path("twin"))
    release.api["servers"] = [{"url": "{apiRoot}/nnrf-nfm/v1"}]
    release.write(Path("ours"))
    with pytest.raises(FileError, match=message):
        Specs(mocks=mocks)


@pytest.mark.slow
def test_every_operation_of_some_official_apis_gives_a_valid_reply(start_lab):
    titles = ["Nudm_SDM", "Npcf_SMPolicyControl", "Nsmf_PDUSession", "Nnrf_Bootstrapping"]
    lab = start_lab(specs=official(19), mock=titles)

    def afresh(*arguments):
        lab.reset()  # an earlier call may have deleted the resource
        return outcome(lab.unjudged, *arguments)

    outcomes = {
        f"{mock.title} {operation.label}": afresh(file, mock, operation)
        for mock in Specs(official(19), mocks=titles).mocks
        for file in official(19).glob(f"*_{mock.title}.yaml")
        for operation in mock.document.operations.values()
    }
    assert len(outcomes) > 40
    assert {name: failure for name, failure in outcomes.items() if failure} == {}


def test_the_refusal_of_an_unknown_api_lists_every_root(mocked):
    detail = refused(mocked.unjudged.get("/npets/v2/pets"), 400, "INVALID_API")["detail"]
    ours = ok(mocked.get("/lab/v1/health"))["apis"]
    listed = detail.partition("there are ")[2].split(", ")
    assert listed == [*ours, "/oauth2", "/npets/v1", "/rootless", "/bootstrapping", "/lab/v1"]
