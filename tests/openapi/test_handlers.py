"""Skeletons from `sbilab generate`, and `serve --handlers`."""

import subprocess
import sys
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.openapi import binding
from sbilab.openapi.specs import Specs
from sbilab.server.operations.user_handlers import load_handlers
from tests.support.lab import ok, refused
from tests.support.shared import REPOSITORY

MINE = """
from sbilab.generated import ecr_control
from sbilab.sdk import NoContent, Ok, Problem

from .. import npets as api


@api.replace_pet
async def replace(call, pet, body):
    if body is None:
        return NoContent() if call.store.delete(str(pet)) else 1 / 0
    call.store.put(str(pet), body)
    return NoContent(headers={"Seen": f"{call.url} {call.store.keys()}"})


@api.get_pets_by_pet_id
async def read(call, pet):
    if "depth" in call.query:
        return Ok({"grams": call.query["depth"]})
    if found := call.store.get(str(pet)):
        return Ok(found)
    raise Problem(404, "no such pet", cause="PET_NOT_FOUND", invalid_params={"{pet-id}": "unknown"})


@ecr_control.query
async def query(call, body):
    raise Problem(503, "mine")
"""


def test_skeletons_are_written_once_and_written_code_is_never_touched(run, release):
    release.write(Path("old"))
    assert run("generate", "--specs", "old/Npets", "--out", "mine").exit_code == 0
    created, read, replaced = sorted(Path("mine/handlers").glob("npets_*.py"))
    assert "(call: api.GetPetsByPetIdCall, pet_id: int)" in " ".join(
        read.read_text().split()
    ).replace("( ", "(").replace(" )", ")")
    assert "body: api.Wish | None" in replaced.read_text()
    assert 'Kind: TypeAlias = Literal["CAT", "DOG"] | str' in Path("mine/npets.py").read_text()
    created.write_text("# filled in")
    read.rename("mine/handlers/moved.py")

    release.api["paths"]["/pets"]["delete"] = {"responses": {"204": {}}}
    release.write(Path("new"))
    assert run("generate", "--specs", "new/Npets", "--out", "mine", "--check").exit_code == 1
    printed = run("generate", "--specs", "new/Npets", "--out", "mine").stdout

    assert printed.count("is a skeleton") == printed.count("for DELETE /pets") == 1
    assert (created.read_text(), read.exists()) == ("# filled in", False)
    assert run("generate", "--specs", "new/Npets", "--out", "mine", "--check").exit_code == 0


def test_a_callback_with_two_requests_is_typed_as_either_body(run, release):
    callback = release.api["paths"]["/pets"]["post"]["callbacks"]["onFed"]
    parts = {"type": "object", "properties": {"jsonData": {"type": "integer"}}}
    body = {"content": {"multipart/related": {"schema": parts}}}
    callback["{$request.body#/other}"] = {"post": {"requestBody": body, "responses": {"204": {}}}}
    run("generate", "--specs", release.write(Path("set")) / "Npets", "--out", "mine")
    assert "OnFed: TypeAlias = Meal | int\n" in Path("mine/npets.py").read_text()


def test_generating_from_other_files_does_not_replace_the_code_that_sbilab_runs_on(run, release):
    document = release.write(Path("set")) / "Npets"
    result = run("generate", "--specs", document, "--out", REPOSITORY / "generated", "--check")
    assert result.exit_code == 2
    assert "name another with --out" in result.stderr


def test_whatever_a_document_says_stays_text_in_the_code(run, release):
    harm = '"""\nraise SystemExit(7)\n"""\\'
    operation = {"summary": harm, "operationId": "class", "responses": {"303": {}}}
    release.api["paths"] = {f"/{harm}/{{class}}/{{call}}": {"get": operation, "put": operation}}
    release.api["paths"]["/pets"] = {
        "get": {
            "responses": {
                "200": {
                    "content": {
                        "application/json": {"schema": {"$ref": "#/components/schemas/5None"}}
                    }
                }
            }
        }
    }
    members = {harm: {"enum": [harm]}, "from": {"$ref": "#/components/schemas/Call"}}
    release.api["components"] = {"schemas": {"5None": {"properties": members}, "Call": {}}}
    assert run("generate", "--specs", release.write(Path("set")) / "Npets").exit_code == 0

    modules = [f"generated.handlers.{path.stem}" for path in Path("generated/handlers").glob("n*")]
    assert len(modules) == 3
    subprocess.run([sys.executable, "-c", f"import {', '.join(modules)}"], check=True)


def test_filled_in_skeletons_are_served(run, release, start_lab):
    run("generate", "--specs", release.write(Path("set")) / "Npets", "--out", "mine")
    for skeleton in Path("mine/handlers").glob("npets_[gr]*.py"):
        skeleton.unlink()
    Path("mine/handlers/mine.py").write_text(MINE)
    lab = start_lab(mock=["set/Npets"], handlers="mine")
    client, pet = lab.unjudged, "/npets/v1/pets/7"

    lab.wait_for("Handlers    3 bound; 1 in place of sbilab's own")
    refused(client.get(pet), 404, "PET_NOT_FOUND", "{pet-id}")
    refused(client.put(pet, json={"grams": 0}), 400, "INVALID_MSG_FORMAT", "/grams")
    assert client.put(pet, json={"grams": 3}).headers["Seen"] == f"{lab.url}{pet} ['7']"
    assert ok(client.get(pet)) == {"grams": 3}
    ecr = {"supportedFeatures": "0", "externalId": "ue1@example.com"}
    assert refused(client.post("/3gpp-ecr-control/v1/query", json=ecr), 503)["detail"] == "mine"
    # An empty skeleton leaves its operation to the mock.
    assert client.post("/npets/v1/pets", json={"name": "Rex"}).status_code == 201

    assert ok(client.get(pet, params={"depth": 501})) == {"grams": 501}
    lab.wait_for(r"mine\.py, line \d+, broke the schema: '/grams'")

    lab.reset()
    assert "--handlers failed" in refused(client.put(pet), 500, "SYSTEM_FAILURE")["detail"]
    lab.wait_for("ZeroDivisionError")
    lab.lines.clear()  # of the traceback, which is wanted here


def test_a_folder_without_modules_stops_the_start(tmp_path):
    with pytest.raises(FileError, match="has no Python module"):
        load_handlers(tmp_path, Specs())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def (", r"mine\.py, line 2: invalid syntax"),
        ("api.absent", r"mine\.py, line 2: AttributeError: .* 'absent'"),
        ("@api.query\ndef f(call, body): ...", "line 2: a handler has to be `async def`"),
        ("@api.query\nasync def f(call): ...", "a handler of POST /query takes call, body"),
        ("@api.query\nasync def f(call, body): ...\n" * 2, "line 4: handles the same operation as"),
    ],
)
def test_a_faulty_handler_stops_the_start_with_its_place(tmp_path, text, message):
    before = {place: list(handlers) for place, handlers in binding.bound.items()}
    (tmp_path / "mine.py").write_text(f"from sbilab.generated import ecr_control as api\n{text}")
    try:
        with pytest.raises(FileError, match=message):
            load_handlers(tmp_path, Specs())
    finally:
        sys.modules.pop("sbilab_user.mine", None)
        del sys.modules["sbilab_user"]
        binding.bound.clear()
        binding.bound.update(before)
