"""`sbilab generate` on a folder that has the code of another release."""

from itertools import count
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.openapi.codegen.names import former_snake, module_names, operation_name

REPLACE = Path("mine/handlers/npets_replace_pet.py")
# As sbilab 0.1 wrote it.
FORMER_SKELETON = '''"""Npets: PUT /pets/{pet-id}.

This file is yours: sbilab never rewrites it.
"""

from .. import npets as api


@api.replace_pet
async def replace_pet(
    call: api.ReplacePetCall, pet_id: int, body: api.Wish | None
) -> api.ReplacePetReply:
    # Replace a pet
    # Return NoContent, or raise Problem.
    # Import them from sbilab.sdk.
    raise NotImplementedError
'''


@pytest.fixture
def pet(release):
    release.api["paths"]["/pets/{pet-id}"]["put"]["summary"] = "Replace a pet"
    return release.api["paths"]["/pets/{pet-id}"]


@pytest.fixture
def generate(run, release, pet):
    """Generates from the release as it is now. `document` is the last one that was used."""
    numbers = count()

    def again(*flags):
        again.document = f"{release.write(Path(f'set{next(numbers)}'))}/Npets"
        return run("generate", "--specs", again.document, "--out", "mine", *flags)

    again()
    return again


def fill_in(file=REPLACE):
    file.write_text(file.read_text().replace("raise NotImplementedError", "return None"))
    return file.read_bytes()


def files():
    return {path: path.read_bytes() for path in Path("mine").rglob("*.py")}


def test_untouched_skeletons_follow_removals_and_renames(generate, release, pet, load):
    del pet["put"]
    release.api["paths"]["/pets"]["post"]["operationId"] = "AdoptPet"
    # Neither other line ends nor a formatter make it the user's.
    REPLACE.write_bytes(REPLACE.read_bytes().replace(b"call:", b"\n call:").replace(b"\n", b"\r\n"))
    before = files()

    checked = generate("--check")
    assert (checked.exit_code, files()) == (1, before)
    assert f"{REPLACE} is out of date: it was an untouched skeleton" in checked.stdout

    assert "PUT /pets/{pet-id} is gone" in generate().stdout
    names = {path.name for path in Path("mine/handlers").glob("n*")}
    assert names == {"npets_adopt_pet.py", "npets_get_pets_by_pet_id.py"}
    assert generate("--check").exit_code == 0
    release.api["paths"] = {"/none": {}}
    generate()
    assert load("mine") == "0 bound"


@pytest.mark.parametrize("edit", [("    raise", "    # ask Ann\n    raise"), ("pet_id", "key")])
@pytest.mark.parametrize("former", [False, True])
def test_the_least_edit_makes_a_skeleton_the_users(generate, pet, load, edit, former):
    text = (FORMER_SKELETON if former else REPLACE.read_text()).replace(*edit)
    REPLACE.write_text(text)
    del pet["put"]
    assert "Npets no longer has PUT /pets/{pet-id}" in generate().stdout
    assert (REPLACE.read_text(), load("mine", generate.document)) == (text, "0 bound")


def test_a_handler_that_lost_its_operation_is_named_until_it_is_deleted(generate, pet, load):
    mine, put = fill_in(), pet.pop("put")
    notice = f"{REPLACE}, line 9: Npets no longer has PUT /pets/{{pet-id}}, so its handler is not"
    for flags, status in ((["--check"], 1), ([], 0), ([], 0), (["--check"], 1)):
        result = generate(*flags)
        assert (result.exit_code, notice in result.stdout) == (status, True)
    started = load("mine", generate.document)
    assert started == "0 bound; not in the loaded documents: Npets PUT /pets/{}"

    pet["put"] = put
    assert "To change" not in generate().stdout
    assert (REPLACE.read_bytes(), load("mine", generate.document)) == (mine, "1 bound")
    assert "TYPE_CHECKING" not in Path("mine/npets.py").read_text()
    assert load("mine") == "0 bound; Npets is not served without --mock Npets"


@pytest.mark.parametrize(
    ("imports", "name"),
    [
        ("from .. import npets as pets", "pets.replace_pet"),
        ("from ..npets import Wish, replace_pet as put", "put"),
        ("from ..npets import *", "replace_pet"),
    ],
)
def test_a_handler_of_a_renamed_operation_is_still_served(generate, pet, load, imports, name):
    Path("mine/handlers/all.py").write_text(f"{imports}\n@{name}\nasync def f(call, a, b): ...\n")
    pet["put"]["operationId"] = "SwapPet"

    printed = generate().stdout

    assert "all.py, line 2: PUT /pets/{pet-id} is now called swap_pet; replace" in printed
    assert list(Path("mine/handlers").glob("npets_[rs]*")) == []
    assert load("mine", generate.document) == "1 bound"
    assert generate("--check").exit_code == 1


@pytest.mark.parametrize(
    ("imports", "name"),
    [
        ("from ._common import api", "api.replace_pet"),
        ("from ._common import *", "api.replace_pet"),
        ("from . import _common", "_common.api.replace_pet"),
        ("from . import pets", "pets.replace_pet"),
        ("from .. import npets\napi = npets", "api.replace_pet"),
    ],
)
def test_a_name_that_another_file_passes_on_is_followed(run, generate, pet, load, imports, name):
    Path("mine/handlers/_common.py").write_text("from .. import npets as api\n")
    Path("mine/handlers/__init__.py").write_text("from ._common import api as pets\n")
    Path("mine/handlers/put.py").write_text(f"{imports}\n@{name}\nasync def f(call, a, b): ...\n")
    del pet["put"]
    assert "Npets no longer has PUT /pets/{pet-id}, so its handler" in generate().stdout
    assert "not in the loaded documents" in load("mine", generate.document)
    assert run("diff", "set0", "set1", "--handlers", "mine").exit_code == 1


def test_a_handler_in_a_subfolder_is_named_until_it_is_imported(generate, load):
    Path("mine/handlers/pets").mkdir()
    Path("mine/handlers/pets/put.py").write_text(
        "from ...npets import replace_pet\n@replace_pet\nasync def f(call, a, b): ...\n"
    )
    started = load("mine", generate.document)
    assert started.endswith("put.py, line 2: no module of handlers imports it")
    Path("mine/handlers/all.py").write_text("from .pets import put\n")
    assert load("mine", generate.document) == "1 bound"


def test_the_users_own_names_are_not_taken_for_generated_ones(generate):
    Path("mine/handlers/npets.py").write_text("from .other import *\ndef logged(f): ...\n")
    Path("mine/handlers/other.py").write_text(
        "from .npets import logged\nfrom . import npets\nfrom ..npets import *\n"
        "def timed(f): ...\nclass OwnReply:\n"
        "    @property\n    @logged\n    @npets.logged\n    @timed\n    def f() -> OwnReply: ...\n"
    )
    checked = generate("--check")
    assert (checked.exit_code, "To change" in checked.stdout) == (0, False)


def test_a_handler_whose_parameters_changed_is_set_aside_until_it_follows(generate, pet, load):
    fill_in()
    del pet["put"]["requestBody"]
    for _ in range(2):
        assert "takes call, pet_id; change the parameters, since it is not" in generate().stdout
        assert load("mine", generate.document).startswith("0 bound; not served: ")

    REPLACE.write_text(REPLACE.read_text().replace(", body: api.Wish | None", ""))
    assert load("mine", generate.document) == "1 bound"
    assert "To change" not in generate().stdout


def test_a_handler_is_named_when_its_types_or_its_path_change(generate, release, pet):
    fill_in()
    release.types["Report"]["required"] = ["grams"]
    assert "Worth a look" not in generate().stdout
    release.types["Wish"]["required"] = ["grams"]
    assert "PUT /pets/{pet-id} has changed in Wish; mypy says" in generate().stdout

    release.api["paths"]["/wishes/{id}"] = {"put": dict(pet["put"])}
    pet["put"]["operationId"] = "SwapPet"
    assert (
        "replace_pet is now PUT /wishes/{id}, and was PUT /pets/{pet-id}; "
        "to go on handling that, replace it with swap_pet"
    ) in generate().stdout


def test_names_are_kept_for_other_folders_and_for_files_that_do_not_parse(generate, pet, load):
    Path("other").mkdir()
    Path("other/helper.py").write_text("import mine.npets\nmine.npets.Report\nmine.npets.Pat\n")
    REPLACE.write_bytes(fill_in() + b"def (")
    del pet["put"], pet["get"]

    printed = generate("--handlers", "other").stdout

    assert "helper.py, line 2: Npets no longer has the type Report" in printed
    assert "helper.py, line 3: Npets has no Pat" in printed
    assert "invalid syntax; mend it" in printed
    REPLACE.write_text(REPLACE.read_text().removesuffix("def ("))
    assert "not in the loaded documents" in load("mine", generate.document)


def test_a_folder_that_sbilab_0_1_left_broken_is_mended(generate, pet, load):
    put = pet.pop("put")
    generate()
    REPLACE.write_text(FORMER_SKELETON)
    assert load("mine", generate.document) == "0 bound"
    assert "is gone (its comment was: Replace a pet)" in generate().stdout

    REPLACE.write_text(FORMER_SKELETON)
    fill_in()
    with pytest.raises(FileError, match=r"line 9: .*`sbilab generate` says what to change"):
        load("mine", generate.document)
    generate()
    assert "not in the loaded documents" in load("mine", generate.document)

    pet["put"] = put
    for comment, is_kept in (("Ask Ann", True), ("Replace a pet", False)):
        REPLACE.write_text(text := FORMER_SKELETON.replace("Replace a pet", comment))
        generate()
        assert (REPLACE.read_text() == text) == is_kept


@pytest.mark.parametrize("name", ["__init__.py", "npets.py"])
def test_a_file_of_the_user_in_a_generated_place_stops_all_writing(generate, pet, name):
    Path("mine", name).write_text("# mine\n")
    before = files()
    del pet["put"]
    checked = generate("--check")
    assert (checked.exit_code, f"mine/{name} is out of date" in checked.stdout) == (1, True)
    assert "was not written by sbilab" in generate().stderr
    assert files() == before


def test_update_follows_an_api_out_of_a_release_and_back(run, generate, release, load):
    fill_in()
    before = files()
    (release.write(Path("other")) / "TS00002_Npets.yaml").rename("other/TS00003_Ncats.yaml")
    Path("empty").mkdir()

    assert run("generate", "--specs", "empty", "--out", "mine", "--update").exit_code == 2
    printed = run("generate", "--specs", "other", "--out", "mine", "--update").stdout
    assert "other has no Npets" in printed
    assert [path.name for path in Path("mine/handlers").glob("n*")] == [REPLACE.name]
    assert "Npets is not served" in load("mine")
    run("generate", "--specs", "set0", "--out", "mine", "--update")
    assert files() == before

    Path("set0/TS00001_Types.yaml").unlink()
    unknown = run("generate", "--specs", "set0", "--out", "mine", "--update", "--check")
    assert (unknown.exit_code, "Npets is left out" in unknown.stdout) == (1, True)


def test_code_that_uses_the_former_names_still_imports(run, release, pet, load):
    pet["put"]["operationId"] = "PutV2xQoS"
    (release.write(Path("set")) / "TS00002_Npets.yaml").rename("set/PetsWithQoS.yaml")
    Path("mine/handlers").mkdir(parents=True)
    Path("mine/handlers/old.py").write_text(
        "from .. import pets_with_qo_s as api\n@api.put_v_2x_qo_s\n"
        "async def f(call: api.PutV2xQoSCall, a, b) -> api.PutV2xQoSReply: ...\n"
    )

    printed = run("generate", "--specs", "set/PetsWithQoS", "--out", "mine").stdout

    assert ("To change" in printed, printed.count("is a skeleton")) == (False, 2)
    assert load("mine", "set/PetsWithQoS") == "1 bound"
    docstring = '"""PUT /pets/{pet-id}\n\nReplace a pet\n\nStatuses: 204.\n"""'
    after = Path("mine/pets_with_qos.py").read_text().partition("\nput_v2x_qos = Signature")[2]
    assert docstring in after


@pytest.mark.parametrize(
    ("operation_id", "name", "former"),
    [
        ("GetV2xData", "get_v2x_data", "get_v_2x_data"),
        ("UpdateIndSessionWithQoS", "update_ind_session_with_qos", "update_ind_session_with_qo_s"),
        ("N1N2MessageUnSubscribe", "n1_n2_message_unsubscribe", "n_1_n_2_message_un_subscribe"),
        ("3GppRegistration", "put_3gpp_registration", "n3_gpp_registration"),
        ("Create5GVnGroup", "create_5g_vn_group", "create5_g_vn_group"),
        ("GetNFInstances", "get_nf_instances", "get_nf_instances"),
    ],
)
def test_names_read_well(operation_id, name, former):
    assert (operation_name(operation_id, "PUT"), former_snake(operation_id)) == (name, former)
    assert module_names("AsSessionWithQoS") == ("as_session_with_qos", "as_session_with_qo_s")
