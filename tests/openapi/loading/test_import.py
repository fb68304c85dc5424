"""`sbilab specs import` and `specs list`."""

import hashlib
import io
import json
import stat
import subprocess
import zipfile
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from sbilab.server.settings import load_settings


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def kept(data, name="new"):
    return {path.name: path.read_bytes() for path in (data / "specs" / name).glob("*.yaml")}


def manifest(data, name="new"):
    return json.loads((data / "specs" / name / "manifest.json").read_text())


def test_a_folder_is_kept_as_it_is_with_its_source_versions_and_checksums(run, data, release):
    folder = release.write(Path("Rel-18"))
    file = folder / "TS00001_Types.yaml"
    file.write_bytes(b"\xef\xbb\xbf\t# a tab\r\n" + b"components:\r\n\tschemas: ")
    file.write_bytes(file.read_bytes() + json.dumps(release.types).encode())

    result = run("specs", "import", folder, "--name", "new")

    assert result.exit_code == 0
    assert "stray-tabs in TS00001_Types.yaml" in result.stdout
    assert "missing-operation-id in TS00002_Npets.yaml" in result.stdout
    assert kept(data) == {path.name: path.read_bytes() for path in folder.iterdir()}
    recorded = manifest(data)
    assert (recorded["source"], recorded["release"]) == (str(folder.resolve()), 18)
    assert recorded["files"]["TS00002_Npets.yaml"] == {
        "sha256": hashlib.sha256(release.files()["TS00002_Npets.yaml"]).hexdigest(),
        "version": "1.0.0",
        "specification": "TS 00.002 V18.1.0",
    }


def test_the_list_shows_each_set_and_what_was_altered_since(run, data, release):
    assert "No set is in" in run("specs", "list").stdout
    for name in ("a", "b", "c"):
        run("specs", "import", release.write(Path(f"from-{name}")), "--name", name)
    (data / "specs" / "b" / "TS00001_Types.yaml").write_text("")
    (data / "specs" / "c" / "manifest.json").write_text("{")

    listed = run("specs", "list").stdout

    assert [line for line in listed.splitlines() if line[0] != " "] == ["a", "b", "c"]
    assert listed.count("Altered     TS00001_Types.yaml") == listed.count("Unreadable") == 1


def test_a_folder_that_hides_an_imported_set_is_pointed_out(run, release):
    run("specs", "import", release.write(Path("set")), "--name", "rel19")
    Path("rel19").mkdir()
    with pytest.raises(FileError, match=r"this path hides the imported set .*rel19"):
        Specs(Path("rel19"))


def test_a_name_is_not_taken_from_other_files(run, data, release):
    first = release.write(Path("first"))
    assert run("specs", "import", first, "--name", "new").exit_code == 0
    assert run("specs", "import", first, "--name", "new").exit_code == 0
    before, release.types["Extra"] = kept(data), {}

    result = run("specs", "import", release.write(Path("second")), "--name", "new")

    assert (result.exit_code, kept(data)) == (2, before)
    assert "choose another --name" in result.stderr


@pytest.mark.parametrize("name", ["../up", "a/b", ".hidden", "", "x.zip", "x" * 65])
def test_a_name_stays_inside_the_data_folder(run, data, release, name):
    result = run("specs", "import", release.write(Path("set")), "--name", name)
    assert (result.exit_code, data.exists()) == (2, False)


def test_a_zip_as_3gpp_publishes_it_and_a_folder_of_such_zips(run, data, release):
    api, types = release.files().items()
    Path("zips").mkdir()
    inner = zipped({f"attachments\\{types[0]}": types[1]})
    members = {"00002-i10.docx": b"\0", f"a/b/{api[0]}": api[1], "yaml.zip": inner}
    Path("zips/00002-i10.zip").write_bytes(zipped(members | {f"__MACOSX/._{api[0]}": b"\0"}))

    for origin, name in (("zips/00002-i10.zip", "one"), ("zips", "two")):
        Path("zips/00001-i10.zip").write_bytes(zipped({f"a/b/{api[0]}": api[1]}))
        assert run("specs", "import", origin, "--name", name).exit_code == 0
        assert kept(data, name) == release.files()


def test_no_entry_or_link_reaches_outside_the_set(run, data, release, tmp_path):
    (tmp_path / "private.yaml").write_text("private: true")
    link = zipfile.ZipInfo("link.yaml")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    members = {
        "../../up.yaml": "a: 1",
        f"{tmp_path}/absolute.yaml": "a: 1",
        link: "../private.yaml",
    }
    members |= {"huge.yaml": "#" * 16_000_001, "\x1b[2J.yaml": ""}
    Path("set.zip").write_bytes(zipped(release.files() | members))
    (release.write(Path("set")) / "link.yaml").symlink_to(tmp_path / "private.yaml")

    from_zip = run("specs", "import", "set.zip", "--name", "zip").stdout
    from_folder = run("specs", "import", "set", "--name", "folder").stdout

    assert kept(data, "zip").keys() == release.files().keys() | {"up.yaml", "absolute.yaml"}
    assert len([*tmp_path.rglob("up.yaml"), *tmp_path.rglob("absolute.yaml")]) == 2
    assert "link.yaml: is a link" in from_zip
    assert "huge.yaml: is larger than" in from_zip
    assert "\x1b" not in from_zip
    assert kept(data, "folder") == release.files()
    assert "link.yaml: is a link that leads out of the set" in from_folder


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "has no usable OpenAPI document"),
        ({"A.yaml": "paths: {/a: 5}"}, "OpenAPI 3.0 document: paths > /a must be a mapping"),
        (
            {"A.YAML": "paths: {/a: {get: {parameters: [{}]}}}"},
            "parameters > entry 1 has no `name`",
        ),
        ({"A.yaml": "paths: &p {/a: *p}"}, "A.yaml, line 1: not valid YAML: *p names no value"),
        ({"A.yaml": "paths: " + "[" * 200}, "A.yaml, line 1: not valid YAML: it is nested"),
        ({"A.yaml": "paths: {}\n---\n"}, "A.yaml, line 2: not valid YAML: a second document"),
        ({"A.yaml": "paths: !!python/name:os.getcwd"}, "OpenAPI has no tag"),
        ({"A.yaml": "paths:\n  /a: ["}, "A.yaml, line 3: not valid YAML"),
        ({"18/TS1_A.yaml": "a: 1", "19/TS1_A.yaml": "a: 2"}, "name one release's folder"),
    ],
)
def test_a_set_with_nothing_usable_is_not_imported(run, data, files, message):
    Path("set.zip").write_bytes(zipped(files))
    result = run("specs", "import", "set.zip", "--name", "new")
    assert (result.exit_code, data.exists()) == (2, False)
    assert message in result.output


def test_an_incomplete_set_serves_what_it_holds_and_names_what_it_lacks(run, own_files):
    del own_files["Nnrf_Profile.yaml"], own_files["ECRControl.yaml"]
    status = own_files["ReportingNetworkStatus.yaml"]
    own_files["ReportingNetworkStatus.yaml"] = status.replace(
        b"schemas/LocationArea", b"schemas/Gone"
    )
    Path("set.zip").write_bytes(zipped(own_files))

    printed = run("specs", "import", "set.zip", "--name", "part").stdout

    assert "Missing     Nnrf_Profile.yaml, needed by Nnrf_NFDiscovery.yaml, Nnrf_NFMan" in printed
    assert "#/components/schemas/Gone, needed by ReportingNetworkStatus.yaml" in printed
    assert "Not found   ECRControl" in printed
    specs = Specs(Path("part"))
    assert Api.MONITORING_EVENT in specs.documents
    assert "no Nnrf_Profile.yaml, which Nnrf_NFManagement.yaml" in str(
        specs.load_errors[Api.NF_MANAGEMENT]
    )


def test_a_lab_runs_on_an_incomplete_set(start_lab, own_files, tmp_path):
    del own_files["Nnrf_Profile.yaml"]
    (tmp_path / "set.zip").write_bytes(zipped(own_files))
    lab = start_lab(specs=tmp_path / "set.zip", register_with="own")

    lab.wait_for("Not served  Nnrf_NFManagement: .*no Nnrf_Profile.yaml")
    assert lab.unjudged.get("/3gpp-monitoring-event/v1/app/subscriptions").json() == []
    assert lab.unjudged.get("/nnrf-nfm/v1/nf-instances").json()["cause"] == "INVALID_API"


def test_a_name_works_in_a_settings_file_and_an_unknown_one_lists_the_known(run, release, tmp_path):
    run("specs", "import", release.write(Path("conf/local")), "--name", "rel18")
    config = tmp_path / "conf" / "lab.toml"
    config.write_text('specs = "rel18"\nmock = ["Npets", "rel18/Npets", "local/Npets"]')

    settings = load_settings({}, config)

    assert settings.specs == Path("rel18")
    assert settings.mock == ["Npets", "rel18/Npets", str(tmp_path / "conf/local/Npets")]
    assert [mock.root for mock in Specs(settings.specs, mocks=settings.mock[:2]).mocks] == [
        "/npets/v1"
    ]
    with pytest.raises(
        FileError, match=r"rel19: is not a folder, a zip or an imported set \(rel18"
    ):
        Specs(Path("rel19"))


@pytest.fixture
def repository(tmp_path, release):
    """`old` is a tag on the first commit, and the second has another version and a link."""
    folder = release.write(tmp_path / "repository" / "yaml").parent

    def git(*arguments):
        identity = ["-c", "user.name=t", "-c", "user.email=t@example.com", "-c", "commit.gpgSign=0"]
        done = subprocess.run(
            ["git", *identity, *arguments], cwd=folder, capture_output=True, check=True
        )
        return done.stdout.decode().strip()

    git("init", "--initial-branch=main")
    git("add", ".")
    git("commit", "-m", "old")
    git("tag", "old")
    (folder / "yaml/TS00002_Npets.yaml").write_text(
        json.dumps(release.api).replace("1.0.0", "2.0.0")
    )
    (folder / "link.yaml").symlink_to(folder / "yaml/TS00001_Types.yaml")
    git("add", ".")
    git("commit", "-m", "new")
    return folder, git("rev-parse", "old")


def test_git_gives_the_files_of_a_tag_a_branch_or_a_commit(run, data, release, repository):
    folder, old = repository
    cases = [(folder.as_uri(), ref) for ref in ("old", old, old[:8], "main")] + [(folder, "old")]
    for number, (origin, ref) in enumerate(cases):
        assert run("specs", "import", origin, "--name", number, "--ref", ref).exit_code == 0
        recorded = manifest(data, str(number))
        assert (recorded["source"], recorded["ref"]) == (str(origin), ref)
        is_old = ref != "main"
        assert (recorded["commit"] == old) == (kept(data, str(number)) == release.files()) == is_old

    run("specs", "import", folder.as_uri(), "--name", "new")
    assert kept(data).keys() == release.files().keys()
    assert manifest(data)["files"]["TS00002_Npets.yaml"]["version"] == "2.0.0"


@pytest.mark.parametrize(
    ("origin", "ref", "message"),
    [
        ("{url}", "--upload-pack=touch ran", "is not a branch, tag or commit"),
        ("{url}", "+main:refs/heads/x", "is not a branch, tag or commit"),
        ("{url}", "absent", "couldn't find remote ref absent"),
        ("{url}/absent", "main", "git says"),
        ("--upload-pack=touch ran", "main", "is not a folder, a zip or a git URL"),
        ("ext::touch ran", "main", "is not a folder, a zip or a git URL"),
        ("file://me:secret@/absent", "main", "file:///absent"),
    ],
)
def test_no_url_or_ref_is_read_as_an_option(run, data, repository, origin, ref, message):
    origin = origin.format(url=repository[0].as_uri())
    result = run("specs", "import", "--name=new", f"--ref={ref}", "--", origin)
    assert (result.exit_code, data.exists(), Path("ran").exists()) == (2, False, False)
    assert message in result.stderr
    assert "secret" not in result.output


def test_a_release_is_fetched_by_its_number(run, data, repository, monkeypatch):
    folder, old = repository
    monkeypatch.setenv("SBILAB_SPECS_REPOSITORY", folder.as_uri())
    subprocess.run(["git", "branch", "REL-18", old], cwd=folder, check=True)

    assert run("specs", "import", "--release", 18).exit_code == 0
    recorded = manifest(data, "rel18")
    assert [recorded[key] for key in ("source", "ref", "commit")] == [
        folder.as_uri(),
        "REL-18",
        old,
    ]
    assert "couldn't find remote ref REL-19" in run("specs", "import", "--release", 19).stderr
    assert "give --release" in run("specs", "import").stderr
    assert "--name has to say" in run("specs", "import", folder).stderr


def test_a_set_is_shown_and_removed_but_not_with_changes_of_the_user(run, data, release):
    folder = release.write(Path("set"))
    for name in ("a", "b"):
        run("specs", "import", folder, "--name", name)
    (data / "specs" / "b" / "TS00001_Types.yaml").write_text("mine")

    rows = [line.split() for line in run("specs", "show", "a").stdout.splitlines()]
    assert ["Npets", "1.0.0", "TS", "00.002", "V18.1.0", "TS00002_Npets.yaml"] in rows
    assert "is not an imported set (a, b)" in run("specs", "remove", "../specs").stderr
    assert "holds changes of yours in TS00001_Types.yaml" in run("specs", "remove", "b").stderr
    assert run("specs", "remove", "a").exit_code == 0
    assert [path.name for path in (data / "specs").iterdir()] == ["b"]
    assert run("specs", "remove", "b", "--force").exit_code == 0
    assert list((data / "specs").iterdir()) == []


@pytest.mark.parametrize("wanted", ["npets", "N-Pets", "Npe", "Npetz"])
def test_a_near_name_of_a_document_gets_a_suggestion(release, tmp_path, wanted):
    with pytest.raises(FileError, match=f"has no document {wanted}; it has Npets$"):
        Specs(release.write(tmp_path / "set"), mocks=[wanted])
