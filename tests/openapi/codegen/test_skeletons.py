"""The handler skeletons and types that `sbilab generate` writes for another release."""

import runpy
import subprocess
import sys
from pathlib import Path

from tests.support.shared import REPOSITORY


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


def test_a_member_keeps_its_name_on_the_wire(run, release):
    members = {"Linked": "_links", "Flow": "5qi"}
    schemas = {name: {"properties": {one: {"type": "string"}}} for name, one in members.items()}
    release.api["components"] = {"schemas": schemas}
    for name in schemas:
        content = {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}
        release.api["paths"][f"/{name}"] = {"get": {"responses": {"200": {"content": content}}}}
    run("generate", "--specs", release.write(Path("set")) / "Npets", "--out", "mine")
    types = runpy.run_path("mine/npets.py")
    for name, member in members.items():
        assert list(types[name].__annotations__) == [member]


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
