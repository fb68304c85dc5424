"""The flags that narrow `sbilab diff`."""

import json
from pathlib import Path

import pytest

PUT = {"kind": "request", "operation": "PUT /npets/v1/pets/{pet-id}", "findings": []}
STRAY = {"kind": "request", "method": "GET", "uri": "/favicon.ico", "findings": []}
CALLBACK = {"kind": "notification", "method": "POST", "uri": "http://app.example/", "findings": []}
IN_HAR = {"request": {"method": "PUT", "url": "http://lab.example/prefix/npets/v1/pets/7?a=b"}}
UNPLACED = {"api": "/npets/v1", "operation": None, "verdict": "unknown"}
JOURNALS = {
    "journal": json.dumps([PUT, STRAY, CALLBACK], indent=1),
    "log": "sbilab is serving\n" + "".join(f"{json.dumps({'entry': e})}\n" for e in (PUT, STRAY)),
    "har": json.dumps({"log": {"entries": [IN_HAR]}}),
    "unplaced": json.dumps(
        {"exchanges": [UNPLACED | {"method": "PUT", "uri": "/npets/v1/pets/7"}]}
    ),
    "inspect": json.dumps({"exchanges": [{"operation": None}, {"operation": PUT["operation"]}]}),
}


@pytest.fixture
def narrowed(run, release):
    """A request breaks, a reply gains a member, and an operation is renamed."""
    release.write(Path("old"))
    release.types["Wish"]["required"] = ["grams"]
    release.types["Report"]["properties"]["mood"] = {}
    release.api["paths"]["/pets"]["post"]["operationId"] = "AdoptPet"
    release.write(Path("new"))

    def diff(*flags, new="new"):
        result = run("diff", "old", new, "--format", "json", *flags)
        report = json.loads(result.stdout)
        return result.exit_code, [one["where"] for one in report["changes"]], report["notCompared"]

    return diff


def test_only_what_breaks(narrowed):
    assert narrowed() == (1, ["Npets POST /pets", "Report.mood", "Wish.grams"], [])
    assert narrowed("--breaking") == (1, ["Wish.grams"], [])


def test_only_the_operations_of_filled_in_handlers(run, narrowed):
    run("generate", "--specs", "old/Npets", "--out", "mine")
    assert "has no handler" in run("diff", "old", "new", "--handlers", "mine").stderr

    mine = Path("mine/handlers/mine.py")
    code = "from ..npets import {0}\nraise SystemExit\n@{0}\nasync def f(call, pet): ...\n"
    mine.write_text(code.format("get_pets_by_pet_id"))
    assert narrowed("--handlers", "mine") == (0, ["Report.mood"], [])
    mine.write_text(code.format("create_pet"))
    assert narrowed("--handlers", "mine/handlers", "--breaking") == (1, ["Npets POST /pets"], [])
    # As for `serve`, the folders may have any names.
    Path("mine/handlers").rename("mine/live")
    assert narrowed("--handlers", "mine/live")[0] == 1
    assert narrowed("--handlers", Path("mine").rename("handlers"))[0] == 1


@pytest.mark.parametrize("form", JOURNALS)
def test_only_the_operations_in_a_journal(narrowed, form):
    Path("saved").write_text(JOURNALS[form], "utf-16" if form == "journal" else "utf-8")
    assert narrowed("--journal", "saved") == (1, ["Wish.grams"], [])


def test_only_the_operations_that_sbilab_handles(narrowed, own_files):
    nothing = ["the documents have no operation, or none that was selected"]
    assert narrowed("--handled") == (2, [], nothing)
    for name in ("ECRControl.yaml", "CommonData.yaml", "T8CommonData.yaml"):
        for folder in ("old", "new"):
            Path(folder, name).write_bytes(own_files[name])
    assert narrowed("--handled") == (0, [], [])


def test_a_gap_counts_only_if_a_selected_operation_has_it(run, narrowed, release):
    del release.types["Report"]
    release.write(Path("part"))
    Path("saved").write_text(json.dumps([PUT]))
    assert narrowed("--journal", "saved", new="part") == (1, ["Wish.grams"], [])

    both = json.loads(run("diff", "part", "part", "--format", "json").stdout)
    assert len(both["notCompared"]) == 1

    others = [{"operation": "GET /npets/v1/pets/{id}"}, {"operation": "GET /nudm-sdm/v2/{supi}"}]
    Path("saved").write_text(json.dumps(others))
    status, _, (dangling, absent) = narrowed("--journal", "saved", new="part")
    assert (status, absent) == (2, "GET /nudm-sdm/v2/{supi} is in neither set")
    assert "schemas/Report" in dangling


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "saved: has no request to an operation"),
        ("[\n{", "saved, line 2: not valid JSON"),
        (f"{json.dumps(PUT)}\n{{", "saved, line 2: not valid JSON"),
    ],
)
def test_an_unusable_journal_is_no_pass(run, narrowed, text, message):
    Path("saved").write_text(text)
    result = run("diff", "old", "new", "--journal", "saved")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
