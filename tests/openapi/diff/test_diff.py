"""`sbilab diff`."""

import json
from pathlib import Path

import pytest

CLIENT, SERVER, BOTH, NOBODY = ["client"], ["server"], ["client", "server"], []
NARROWER = {
    "a tighter bound": lambda schema: schema["properties"]["grams"].update(maximum=400),
    "a new required member": lambda schema: schema.update(required=["grams"]),
    "a closed enumeration's lost value": lambda schema: schema["properties"]["time"]["enum"].pop(),
    "a new pattern": lambda schema: schema["properties"]["time"].update(pattern="^E"),
    "a new condition": lambda schema: schema.update({"not": {"required": ["grams", "time"]}}),
    "no more unknown members": lambda schema: schema.update(additionalProperties=False),
}


@pytest.fixture
def compare(run):
    def changes(old, new):
        folders = [one.write(Path(f"set{len(list(Path().iterdir()))}")) for one in (old, new)]
        result = run("diff", *folders, "--format", "json")
        found = json.loads(result.stdout)["changes"]
        assert result.exit_code == any(change["breaks"] for change in found)
        return [(change["where"], change["what"], change["breaks"]) for change in found]

    return changes


@pytest.mark.parametrize("change", NARROWER)
def test_narrowing_breaks_the_sender_and_widening_the_receiver(compare, release, change):
    """A callback is sent by the server, so it goes as a reply does."""
    narrower = release.copy()
    for name in ("Wish", "Report", "Meal"):
        NARROWER[change](narrower.types[name])

    def broken_parties(old, new):
        return {where.split(".")[0]: breaks for where, _, breaks in compare(old, new)}

    assert broken_parties(release, narrower) == {"Wish": CLIENT, "Report": SERVER, "Meal": SERVER}
    assert broken_parties(narrower, release) == {"Wish": SERVER, "Report": CLIENT, "Meal": CLIENT}


def test_what_is_not_on_the_wire_is_no_change(compare, release):
    release.types["Wish"]["oneOf"] = [{"required": ["grams"]}, {"required": ["time"]}]
    new = release.copy()
    new.types["Wish"]["anyOf"] = new.types["Wish"].pop("oneOf")
    new.types["Wish"]["not"] = {"required": ["grams", "time"]}
    new.types["Grams"] = new.types["Meal"]["properties"]["grams"]
    new.types["Meal"]["properties"]["grams"] = {"$ref": "#/components/schemas/Grams"}
    new.types["Report"] = {"description": "other words", "allOf": [new.types["Report"]]}
    callbacks = new.api["paths"]["/pets"]["post"]["callbacks"]
    callbacks["renamed"] = callbacks.pop("onFed")
    new.api = json.loads(json.dumps(new.api).replace("pet-id", "petId"))
    assert compare(release, new) == []


def test_an_alternative_without_a_name_is_called_by_its_type(compare, release):
    release.types["Wish"] = {"oneOf": [{"type": "string"}, {"type": "boolean"}]}
    new = release.copy()
    new.types["Wish"]["oneOf"].append({"type": "integer"})
    assert compare(release, new) == [("Wish", "may now be integer", SERVER)]


def test_alternatives_are_compared_one_by_one(compare, release):
    def choice(*names):
        return {"anyOf": [{"$ref": f"#/components/schemas/{name}"} for name in names]}

    release.types |= {"Dry": release.types["Meal"], "Wet": {"type": "string"}}
    release.types["Meal"] = choice("Dry", "Wet")
    new = release.copy()
    new.types["Dry"]["properties"]["grams"]["maximum"] = 900
    new.types["Meal"] = choice("None", "Dry")
    new.types["None"] = {"type": "boolean"}

    assert compare(release, new) == [
        ("Dry.grams", "maximum 500 became 900", CLIENT),
        ("Meal", "may no longer be Wet", SERVER),
        ("Meal", "may now be None", CLIENT),
    ]


def test_attributes_and_open_enumerations(compare, release):
    new = release.copy()
    pet = new.types["Pet"]["properties"]
    new.types["Kind"]["anyOf"][0]["enum"] = ["CAT", "EEL"]
    pet["age"], pet["id"]["pattern"], pet["secret"]["minLength"] = {}, "^q", 3
    del new.types["Wish"]["properties"]["time"]
    new.types["Meal"]["properties"]["grams"] = {"type": "string"}

    assert compare(release, new) == [
        ("Kind", "values added: EEL", NOBODY),
        ("Kind", "values no longer listed: DOG", CLIENT),
        ("Meal.grams", "type integer became string", BOTH),
        ("Pet.age", "added", NOBODY),
        ("Pet.id", "pattern ^p[0-9]{4}$ became ^q", BOTH),
        ("Pet.secret", "minLength 3 added", CLIENT),  # write-only, so no server sends it
        ("Wish.time", "removed", CLIENT),
    ]


def test_operations_parameters_statuses_and_callbacks(compare, release):
    new = release.copy()
    pets, pet = new.api["paths"].values()
    pet["delete"] = {"responses": {"204": {}}}
    del pet["put"]
    pet["get"]["parameters"][0]["required"] = True
    pet["get"]["parameters"].append({"name": "Hint", "in": "header", "schema": {}})
    pet["get"]["responses"] |= {"204": {}, "404": {}}
    pets["post"]["callbacks"]["onFed"]["{$request.body#/uri}"]["post"]["responses"]["200"] = {}

    assert compare(release, new) == [
        ("Npets DELETE /pets/{pet-id}", "operation added", NOBODY),
        ("Npets GET /pets/{pet-id} header hint", "added", NOBODY),
        ("Npets GET /pets/{pet-id} query depth", "became required", CLIENT),
        ("Npets GET /pets/{pet-id} status 204", "added", CLIENT),
        ("Npets GET /pets/{pet-id} status 404", "added", NOBODY),
        ("Npets POST /pets callback onFed status 200", "added", SERVER),
        ("Npets PUT /pets/{pet-id}", "operation removed", CLIENT),
    ]


@pytest.mark.parametrize(
    ("method", "path", "changed"),
    [
        ("put", "{$request.body#/uri}", True),
        ("post", "{$request.body#/uri}/fed", True),
        ("post", "{request.body#/uri}", False),
    ],
)
def test_a_callback_that_goes_elsewhere_breaks_both(compare, release, method, path, changed):
    new = release.copy()
    callback = new.api["paths"]["/pets"]["post"]["callbacks"]["onFed"]
    callback[path] = {method: callback.pop("{$request.body#/uri}")["post"]}

    what = f"POST {{$request.body#/uri}} became {method.upper()} {path}"
    assert compare(release, new) == [("Npets POST /pets callback onFed", what, BOTH)] * changed


def test_each_request_of_a_callback_is_compared(compare, release):
    callback = release.api["paths"]["/pets"]["post"]["callbacks"]["onFed"]
    callback["{$request.body#/other}"] = {"post": {"responses": {"204": {}}}}
    tighter, fewer = release.copy(), release.copy()
    tighter.types["Meal"]["properties"]["grams"]["maximum"] = 400
    del fewer.api["paths"]["/pets"]["post"]["callbacks"]["onFed"]["{$request.body#/uri}"]

    assert compare(release, tighter) == [("Meal.grams", "maximum 500 became 400", SERVER)]
    assert compare(release, fewer) == [
        ("Npets POST /pets callback onFed", "callback removed", CLIENT)
    ]


def test_a_change_in_a_shared_file_names_the_operations_that_we_handle(run, own_files, release):
    for folder in (release.write(Path("old")), release.write(Path("new"))):
        for name in ("ECRControl.yaml", "CommonData.yaml", "T8CommonData.yaml"):
            (folder / name).write_bytes(own_files[name])
    common = Path("new/CommonData.yaml")
    common.write_text(common.read_text().replace("^[0-9A-Fa-f]*$", "^(a|b)*$"))
    Path("new/TS00002_Npets.yaml").unlink()

    removed, changed = json.loads(run("diff", "old", "new", "--format", "json").stdout)["changes"]
    text, markdown = (run("diff", "old", "new", "--format", f).stdout for f in ("text", "markdown"))

    assert (removed["what"], removed["breaks"], removed["handled"]) == ("API removed", CLIENT, [])
    assert changed["handled"] == ["ECRControl POST /configure", "ECRControl POST /query"]
    assert "In operations that sbilab handles: 1 changed, 1 breaking a client, 1 breaking a" in text
    assert (
        r"| client and server | SupportedFeatures | pattern ^\[0-9A-Fa-f\]\*\$ became ^(a\|b)"
        in markdown
    )
    assert run("diff", "old/ECRControl", "old").exit_code == 0
    assert "Npets" not in run("diff", "old/ECRControl.yaml", "new").stdout


def needing(*names, **more):
    return {"required": list(names), "properties": {name: {} for name in names}, **more}


def tagged(tag):
    return {"required": ["tag"], "properties": {"tag": {"enum": [tag]}}}


EITHER = [needing("foo"), needing("bar")]
BOTH_REFUSED = "may no longer be both an object with foo and an object with bar"
TEXTS = [{"type": "string", "pattern": f"^{one}$", "example": one} for one in "ab"]


@pytest.mark.parametrize(
    ("old", "branches", "refused"),
    [
        ({"anyOf": EITHER}, EITHER, True),
        (needing("foo", "bar"), EITHER, True),
        (needing("foo"), EITHER, False),
        ({"oneOf": EITHER[::-1]}, EITHER, False),
        ({"anyOf": [tagged("A"), tagged("B")]}, [tagged("A"), tagged("B")], False),
        ({"anyOf": [needing("foo"), TEXTS[0]]}, [needing("foo"), TEXTS[0]], False),
        ({"anyOf": TEXTS}, TEXTS, False),
    ],
)
def test_a_one_of_refuses_what_fits_two_branches(compare, release, old, branches, refused):
    new = release.copy()
    release.types["Wish"], new.types["Wish"] = old, {"oneOf": branches}

    def exclusive(*sets):
        return [change for change in compare(*sets) if " be both " in change[1]]

    assert exclusive(release, new) == [("Wish", BOTH_REFUSED, CLIENT)] * refused
    allowed = BOTH_REFUSED.replace("no longer", "now")
    assert exclusive(new, release) == [("Wish", allowed, SERVER)] * refused


def test_renamed_moved_and_deprecated_operations(compare, release):
    new = release.copy()
    pets, pet = new.api["paths"].values()
    pets["post"] |= {"operationId": "AdoptPet", "deprecated": True}
    pet["get"]["parameters"][0]["deprecated"] = True
    new.api["paths"]["/wishes"] = {"put": pet.pop("put")}
    new.types["Wish"]["properties"]["grams"]["deprecated"] = True

    renamed = "operation renamed from CreatePet to AdoptPet, so generated code calls it adopt_pet"
    assert compare(release, new) == [
        ("Npets GET /pets/{pet-id} query depth", "is now deprecated", NOBODY),
        ("Npets POST /pets", "operation is now deprecated", NOBODY),
        ("Npets POST /pets", renamed, NOBODY),
        ("Npets PUT /wishes", "operation moved from PUT /pets/{pet-id}", CLIENT),
        ("Wish.grams", "is now deprecated", NOBODY),
    ]


@pytest.mark.parametrize(
    ("container", "what"),
    [
        ({"type": "array", "items": "MEAL"}, "type object became array"),
        ({"type": "object", "additionalProperties": "MEAL"}, "an object became a map"),
    ],
)
def test_what_lies_below_a_changed_type_is_compared(compare, release, container, what):
    meal = {"$ref": "#/components/schemas/Bowl"}
    release.types["Bowl"] = {"type": "object", "properties": {"size": {}, "next": meal}}
    release.types["Wish"]["properties"]["meal"] = meal
    new = release.copy()
    new.types["Wish"]["properties"]["meal"] = {
        key: meal if value == "MEAL" else value for key, value in container.items()
    }
    del new.types["Bowl"]["properties"]["size"]

    assert compare(release, new) == [("Bowl.size", "removed", CLIENT), ("Wish.meal", what, BOTH)]
    assert ("Bowl.size", "added", NOBODY) in compare(new, release)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"not": {"required": ["grams", "time"]}}, "may no longer have grams and time together"),
        (
            {"anyOf": [{"required": ["grams"]}, {"required": ["time"]}]},
            "now needs one of grams or time",
        ),
        (
            {"anyOf": [{"not": {"required": ["grams"]}}, {"required": ["time"]}]},
            "may no longer have grams without time",
        ),
        (
            {"not": {"required": ["grams"], "properties": {"time": {"enum": ["LATE"]}}}},
            "is now refused if it has grams and time is LATE",
        ),
        ({"enum": [True, {"a": None}]}, 'now allows only true, {"a": null}'),
        ({"uniqueItems": True}, "may no longer have the same item twice"),
    ],
)
def test_rules_are_put_into_plain_words(compare, release, rule, words):
    new = release.copy()
    new.types["Wish"] |= rule
    assert compare(release, new) == [("Wish", words, CLIENT)]


def test_types_of_one_name_are_told_apart_by_their_file(run, release):
    release.api["components"] = {"schemas": {"Meal": release.copy().types["Meal"]}}
    body = release.api["paths"]["/pets/{pet-id}"]["put"]["requestBody"]
    body["content"]["application/json"]["schema"] = {"$ref": "#/components/schemas/Meal"}
    release.write(Path("old"))
    for schemas in (release.types, release.api["components"]["schemas"]):
        schemas["Meal"]["required"] = ["grams"]

    report = run("diff", "old", release.write(Path("new")), "--format", "json").stdout

    assert [
        (one["where"], one["file"], one["breaks"]) for one in json.loads(report)["changes"]
    ] == [
        ("Meal.grams", "TS00001_Types.yaml", SERVER),
        ("Meal.grams", "TS00002_Npets.yaml", CLIENT),
    ]


@pytest.mark.parametrize("form", ["text", "markdown", "json"])
def test_each_report_lists_what_was_not_compared_beside_what_was(run, release, form):
    release.write(Path("old"))
    del release.types["Report"]
    release.types["Wish"]["required"] = ["grams"]
    (release.write(Path("new")) / "TS00003_Nnew.yaml").write_text("paths: [")

    result = run("diff", "old", "new", "--format", form)

    assert result.exit_code == 2
    assert "Types.yaml#/components/schemas/Report, which" in result.stdout
    assert "so Nnew was left out" in result.stdout
    assert "became required" in result.stdout
    assert "removed" not in result.stdout
    assert form == "json" or "Not compared: 2, so the counts below are incomplete" in result.stdout


def test_what_cannot_be_compared_is_an_error_and_never_a_pass(run, release):
    release.write(Path("old"))
    (release.write(Path("new")) / "TS00001_Types.yaml").unlink()
    Path("empty").mkdir()
    for new, message in (
        ("new", "not compared: new: has no TS00001_Types.yaml, which TS00002_Npets.yaml needs"),
        ("empty", "empty: has no OpenAPI document"),
        ("absent", "absent: is not a folder, a zip or an imported set"),
    ):
        result = run("diff", "old", new)
        assert result.exit_code == 2
        assert message in result.stderr
