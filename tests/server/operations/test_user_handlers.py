"""`serve --handlers`."""

import sys
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.openapi import binding
from sbilab.openapi.specs import Specs
from sbilab.server.operations.user_handlers import load_handlers
from tests.support.lab import ok, refused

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
def test_a_defective_handler_stops_the_start_with_its_place(tmp_path, text, message):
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
