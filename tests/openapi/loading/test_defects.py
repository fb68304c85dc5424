"""Defects that still parse, a user's corrections of them, and dangling references."""

import json
from pathlib import Path

import pytest

from sbilab.inspection.catalogue import Catalogue
from sbilab.openapi.apis import Api
from sbilab.openapi.document import load_official
from sbilab.openapi.loading.source import Source
from sbilab.openapi.specs import Specs
from tests.support.lab import refused
from tests.support.releases import reference
from tests.support.shared import official

JOINED = {"anyOf": [{"type": "string", "enum": ["CAT", {"DOG        - type": "string"}]}]}
CORRECTIONS = """\
longer-names:
  why: The specification's table allows 20.
  file: Types
  patch:
    - {op: test, path: /components/schemas/Pet/properties/name/maxLength, value: 9}
    - {op: replace, path: /components/schemas/Pet/properties/name/maxLength, value: 20}
misspelt-root:
  file: TS00002_Npets.yaml
  replace: /npets/v1
  with: /npet/v1
mended-since:
  file: Types
  patch:
    - {op: test, path: /components/schemas/Pet/type, value: array}
"""


def defects(printed):
    return [line.split(None, 1)[1] for line in printed.splitlines() if line.startswith("  Defect")]


def is_valid(document, schema, value):
    return not list(document.validator({"$ref": schema}).violations(value))


@pytest.mark.parametrize(
    ("schema", "what"),
    [
        (JOINED, 'lists {"DOG        - type": "string"}, but its type is string'),
        ({"type": "string", "enum": [True]}, "lists true, but its type is string"),
        ({"enum": ["CAT     - DOG"]}, "looks mistyped or joined"),
        ({"anyOf": [{"type": "string", "enum": ["CAT"]}]}, "`- type: string` is probably lost"),
        ({"required": ["colur"], "properties": {"colour": {}}}, "colour is probably meant"),
        ({"properties": {"colour'": {}}}, "has a stray character"),
        ({"type": "array", "minItem": 1}, "minItems is probably meant"),
        ({"type": "object", "colour": {"type": "string"}}, "is not under `properties`"),
        ({"type": "object", "minItems": 1}, "minItems has no effect on the type object"),
        ({"description": "A kind. type: string"}, "is indented into the description"),
        ({"minimum": 2, "maximum": 1}, "minimum 2 is above maximum 1"),
        ({"pattern": "^[0-9]{2-3}$"}, "is not a regular expression"),
        ({"type": "text"}, "OpenAPI has no type 'text'"),
    ],
)
def test_import_names_a_defect_that_parses(run, release, schema, what):
    release.types["Kind"] = schema
    [found] = defects(run("specs", "import", release.write(Path("set")), "--name", "new").stdout)
    assert found.startswith("TS00001_Types.yaml, Kind: ")
    assert what in found


def test_the_worst_defects_come_first_and_show_has_them_all(run, release):
    assert defects(run("specs", "import", release.write(Path("a")), "--name", "a").stdout) == []
    release.types["Pet"]["properties"] |= {f"a {number}": {} for number in range(10)}
    release.types["Kind"] = JOINED
    file = release.write(Path("b")) / "TS00002_Npets.yaml"
    file.write_text(file.read_text().replace("{", '{"info": {},', 1))

    brief = defects(run("specs", "import", "b", "--name", "b").stdout)
    every = defects(run("specs", "show", "b", "--check").stdout)

    assert brief == [*every[:10], "and 2 more; see `sbilab specs show b --check`"]
    assert "Kind" in every[0]
    assert every[-1] == f"{file.name}, line 3: 'info' is repeated, and only its last value counts"


def test_the_slips_of_charging_are_corrected():
    document = load_official(Source(official(18)), "TS32291_Nchf_ConvergedCharging.yaml")
    shape = document.shapes.named
    assert "edgeInfrastructureUsageChargingInformation" in shape("ChargingDataRequest").members
    members = shape("PC5ContainerInformation").members
    assert {"timeOfFirstTransmission", "timeOfFirstReception"} <= members.keys()
    assert {"ANY_OTHER_SIP_MESSAGE", "SIP_BYE_MESSAGE"} <= shape("TriggerType").listed


def test_a_trigger_type_that_has_lost_its_open_branch_admits_later_values(release, tmp_path):
    release.types["TriggerType"] = {"anyOf": [{"type": "string", "enum": ["FINAL"]}]}
    release.types["Pet"]["properties"]["kind"] = reference("TriggerType")
    document = load_official(Source(release.write(tmp_path / "set")), "TS00002_Npets.yaml")
    assert is_valid(document, "TriggerType", "OF_RELEASE_20")


def test_corrections_of_a_user_reach_whatever_loads_the_set(run, data, release):
    Path("mine.yaml").write_text(CORRECTIONS)
    release.write(Path("set"))
    run("specs", "import", "set", "--name", "new")

    printed = run("specs", "import", "set", "--name", "new", "--corrections", "mine.yaml").stdout

    assert "Corrected   longer-names in TS00001_Types.yaml" in printed
    assert "Not needed  your mended-since found nothing to mend" in printed
    assert "Altered" not in run("specs", "list").stdout
    specs = Specs(Path("new"), mocks=["Npets"])
    assert {"longer-names", "misspelt-root"} <= set(specs.corrections)
    for api in (specs.mocks[0], Catalogue(Path("new")).titled("Npets")[0]):
        assert api.root == "/npet/v1"
        assert is_valid(api.document, "Pet", {"name": "Rex the Fourth"})
    assert "maxLength 9 became 20" in run("diff", "set", "new").stdout

    kept = data / "specs" / "new" / "sbilab-corrections.yaml"
    kept.write_text(CORRECTIONS + "# mine\n")
    again = run("specs", "import", "set", "--name", "new", "--corrections", "mine.yaml")
    assert "has changes of yours" in again.stderr
    # Importing the only copy onto itself does not make it one that may be deleted.
    assert run("specs", "import", "set", "--name", "new", "--corrections", kept).exit_code == 0
    assert run("specs", "import", kept.parent, "--name", "new").exit_code == 0
    assert "holds changes of yours in sbilab-corrections" in run("specs", "remove", "new").stderr
    assert kept.read_text().endswith("# mine\n")


def test_a_set_takes_a_later_correction_of_a_file_that_did_not_parse(run, release):
    (release.write(Path("set")) / "Broken.yaml").write_text("info: {version: 7.7.7\n")
    Path("mine.yaml").write_text("brace: {file: Broken, replace: 7.7.7, with: '7.7.7}'}")
    assert "Faulty" in run("specs", "import", "set", "--name", "new").stdout
    again = run("specs", "import", "set", "--name", "new", "--corrections", "mine.yaml")
    assert (again.exit_code, "Faulty" in again.stdout) == (0, False)
    assert "7.7.7" in run("specs", "show", "new").stdout


def test_a_correction_mends_a_file_that_does_not_parse_and_a_dangling_reference(release, tmp_path):
    del release.types["Report"]
    types = release.write(tmp_path / "set") / "TS00001_Types.yaml"
    types.write_text(types.read_text() + "]]")
    step = {"op": "add", "path": "/components/schemas/Report", "value": {"type": "integer"}}
    corrections = {
        "report": {"file": "Types", "patch": [step]},
        "brackets": {"file": "Types", "replace": "]]", "with": ""},
    }
    (tmp_path / "set" / "sbilab-corrections.yaml").write_text(json.dumps(corrections))
    [mock] = Specs(tmp_path / "set", mocks=["Npets"]).mocks
    assert (is_valid(mock.document, "Report", 1), is_valid(mock.document, "Report", "")) == (1, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("- a", "mine.yaml: must be a mapping"),
        ("a: {file: Types, replace: x, with: y}\na: 1", "mine.yaml, line 2: 'a' is repeated"),
        ("a: {file: Types, patsch: []}", "a: there is no key `patsch`; did you mean `patch`?"),
        ("a: {file: Types, replace: x}", "a: give either `patch`, or `replace` and `with`"),
        ("a: {file: Types, replace: 9, with: 20}", "a: `replace` must be text"),
        ("a: {file: types, replace: x, with: y}", "a: set: has no document types; it has Types"),
        ("a: {file: Types, patch: [{op: add, path: /a}]}", "step 1 must have op, path, value"),
        ("a: {file: Types, patch: [{op: remove, path: a}]}", "step 1 needs a JSON Pointer"),
        (
            "a: {file: Types, patch: [{op: remove, path: /components/schemas/Pat/type}]}",
            "a: step 1 cannot remove, since Types has no /components/schemas/Pat\n",
        ),
    ],
)
def test_a_faulty_correction_stops_the_import(run, data, release, text, message):
    Path("mine.yaml").write_text(text)
    folder = release.write(Path("set"))
    result = run("specs", "import", folder, "--name", "new", "--corrections", "mine.yaml")
    assert (result.exit_code, data.exists()) == (2, False)
    assert message in result.stderr


def test_a_flag_serves_an_api_despite_dangling_references(run, release, start_lab):
    del release.types["Kind"]
    food = {"oneOf": [{"type": "integer"}, reference("Gone")], "not": reference("Gone")}
    release.types["Pet"]["properties"]["food"] = food
    create = release.api["paths"]["/pets"]["post"]
    create["parameters"] = [{"$ref": "TS00009_Absent.yaml#/components/parameters/Hint"}]
    create["responses"]["400"] = {"$ref": "TS00009_Absent.yaml#/components/responses/400"}
    release.write(Path("set"))
    flag = "--allow-dangling-refs"
    for command in (("specs", "import", "set", "--name", "new"), ("generate", "--specs=set/Npets")):
        stopped, allowed = run(*command), run(*command, flag)
        assert (stopped.exit_code, flag in stopped.output, allowed.exit_code) == (2, True, 0)
        assert "Pet.kind" in allowed.stdout

    lab = start_lab(mock=["set/Npets"], allow_dangling_refs=True)

    lab.wait_for("Unchecked   Npets: Pet.kind, for the lack of TS00001_Types.yaml#.*/Kind")
    pet = {"name": "Rex", "kind": [1], "food": 1}
    assert lab.unjudged.post("/npets/v1/pets", json=pet).status_code == 201
    [note] = [one for one in lab.findings() if "lack a schema" in one["detail"]]
    assert (note["level"], note["params"]) == ("note", ["/kind", "/food"])
    refused(lab.unjudged.post("/npets/v1/pets", json={"name": 1}), 400, "INVALID_MSG_FORMAT")


@pytest.mark.parametrize("missing", ["schemas/Msisdn", "schemas/Other"])
def test_what_our_rules_read_is_checked_by_our_schema_if_theirs_is_missing(
    own_files, tmp_path, missing
):
    for name in ("ECRControl.yaml", "CommonData.yaml", "T8CommonData.yaml"):
        (tmp_path / name).write_bytes(own_files[name])
    step = {"op": "replace", "path": "/components/schemas/ECRControl/properties/msisdn"}
    step["value"] = {"$ref": f"Absent.yaml#/components/{missing}"}
    corrections = {"dangle": {"file": "ECRControl", "patch": [step]}}
    (tmp_path / "sbilab-corrections.yaml").write_text(json.dumps(corrections))

    document = Specs(tmp_path, allow_dangling=True).documents[Api.ECR_CONTROL]

    for msisdn, valid in (("4915550001", True), (5, False)):
        body = {"supportedFeatures": "0", "msisdn": msisdn}
        assert is_valid(document, "ECRControl", body) == valid
