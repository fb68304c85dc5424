"""Starting `sbilab serve`: its message, its settings, and what it refuses to start with."""

import contextlib
import re
import shlex
import shutil
import socket
import sqlite3
import subprocess
import zipfile

import httpx
import pytest

from sbilab.common.files import FileError
from sbilab.runtime.store.database import Database
from sbilab.server.settings import SettingError, load_settings
from tests.support import requests as r
from tests.support.command import sbilab
from tests.support.lab import SBILAB, Process, clean_environment, ok, refused
from tests.support.shared import official


def test_with_no_settings_it_stores_in_the_working_folder_and_prints_a_line_that_works(tmp_path):
    server = Process([SBILAB, "serve", "--port", "0"], tmp_path)
    try:
        command = shlex.split(server.wait_for(r"Try: (curl .*)\n")[1])
        for url in re.findall(r"http://\S+/v1$", server.output, re.MULTILINE):
            assert httpx.get(f"{url}/openapi.json", trust_env=False).status_code == 200
        if shutil.which("curl"):
            text = subprocess.check_output(command, text=True, env={"PATH": "/usr/bin:/bin"})
        else:
            text = httpx.get(command[1], trust_env=False).text
        assert "totalItemCount" in text
        assert (tmp_path / "sbilab.db").exists()

        second = sbilab("serve", "--port", "0", cwd=tmp_path)
        assert second.returncode == 2
        assert "sbilab.db: the store is in use by another process" in second.stderr
    finally:
        server.kill()


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = sbilab("serve", "--port", port, cwd=tmp_path)
    assert result.returncode == 2
    assert f"port {port}: Address already in use" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_flags_beat_variables_and_variables_beat_the_file(tmp_path, monkeypatch):
    config = tmp_path / "lab.toml"
    text = 'port = 1\r\nclock = "manual"\r\nstore = "a.db"\r\n[limits]\r\nnesting = 5\r\nleaves = 6'
    config.write_bytes(text.encode("utf-16"))
    for name, value in clean_environment(SBILAB_PORT="2", SBILAB_LIMITS__NESTING="7").items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("SBILAB_ALLOW_CALLBACKS", "nf.example,10.0.0.0/8:80")

    assert load_settings({}, config).port == 2
    settings = load_settings({"port": 3, "clock": None}, config)
    assert (settings.port, settings.clock, settings.store) == (3, "manual", str(tmp_path / "a.db"))
    assert (settings.limits.nesting, settings.limits.leaves) == (7, 6)
    assert settings.allow_callbacks == ["nf.example", "10.0.0.0/8:80"]


@pytest.mark.parametrize(
    ("flags", "variables", "text", "message"),
    [
        ({"clock": "fast"}, {}, "", "--clock: .*should be 'real' or 'manual'"),
        ({"store": "host=db password=x"}, {}, "", "--store: give `memory`, a file, or a URL"),
        ({}, {"SBILAB_STRICKT": "1"}, "", "SBILAB_STRICKT: .* did you mean SBILAB_STRICT"),
        ({"workers": 2}, {}, "", "--workers: a SQLite store has one owner"),
        ({"allow_callbacks": "a b"}, {}, "", "--allow-callbacks: 'a b' is not a host"),
        ({"api_root": "http://lab/50%"}, {}, "", "--api-root: in '/50%', a % needs two hex"),
        ({"api_root": "http://lab/a/%2E./b"}, {}, "", "has a segment . or .."),
        ({}, {}, "[nrf]\ncustom_info = {n = 99999999999999999999}", "JSON cannot hold"),
        ({}, {}, "[nrf]\ncustom_info = {n = 2030-01-01}", "nrf.custom_info.n"),
        ({"api_root": "lab:80"}, {}, "", "--api-root: 'lab:80' is not a URL"),
        (
            {},
            {"SBILAB_LIMITS__NESTING": "0"},
            "",
            "SBILAB_LIMITS__NESTING: .*should be greater",
        ),
        ({}, {}, "[limits]\nnesting = true", "limits.nesting: give a number"),
        ({}, {}, "[tls]\nkey = 'k.pem'", "tls: certificate and key go together"),
        ({}, {}, "[scef]\nmax_subs = 1", "lab.toml: scef.max_subs: no such setting"),
        ({}, {}, "port = 1\nport = 2\n", "lab.toml: not valid TOML: .* line 2"),
        ({}, {}, "port = 1\nhost\xa0= 'x'\n", "lab.toml, line 2: has a no-break space"),
        ({}, {}, "```toml\nport = 1\n```\n", "lab.toml, line 1: has a Markdown fence"),
    ],
)
def test_a_bad_setting_is_named_with_its_place(
    tmp_path, monkeypatch, flags, variables, text, message
):
    (tmp_path / "lab.toml").write_text(text)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with pytest.raises((SettingError, FileError), match=message):
        load_settings(flags, tmp_path / "lab.toml")


@pytest.mark.parametrize(
    ("ours", "script", "message"),
    [
        (True, "PRAGMA user_version = 99", "has format 99 .* upgrade sbilab"),
        (False, "CREATE TABLE mine (a)", "not an sbilab store"),
        (False, None, "cannot be opened: file is not a database"),
    ],
)
def test_a_file_that_is_not_our_store_is_refused_and_left_as_it_is(tmp_path, ours, script, message):
    file = tmp_path / "lab.db"
    if ours:
        Database(str(file)).close()
    if script:
        with contextlib.closing(sqlite3.connect(file)) as connection:
            connection.executescript(script)
    else:
        file.write_text("notes\n" * 100)
    before = file.read_bytes()
    with pytest.raises(FileError, match=message):
        Database(str(file))
    assert file.read_bytes() == before


def test_a_zip_with_some_of_the_apis_serves_those(start_lab, tmp_path):
    with zipfile.ZipFile(tmp_path / "t8.zip", "w") as archive:
        for name in (
            "TS29122_ECRControl",
            "TS29122_CommonData",
            "TS29571_CommonData",
            "TS29503_Nudm_SDM",
        ):
            archive.write(official(18) / f"{name}.yaml", f"29122-i40/OpenAPI/{name}.yaml")
    lab = start_lab(specs=tmp_path / "t8.zip", register_with="own")
    lab.wait_for("Not found +Nnrf_NFManagement")
    ok(lab.unjudged.post(f"{r.ECR}/query", json={"externalId": r.UE, "supportedFeatures": "0"}))
    refused(lab.get(r.NF_INSTANCES), 400, "INVALID_API")
