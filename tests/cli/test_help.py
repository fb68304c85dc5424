"""What the commands say of themselves, and of flags that they cannot use."""

import re

import pytest
from typer.testing import CliRunner

from sbilab.cli.main import app
from tests.support.shared import REPOSITORY


def run(*words):
    return CliRunner().invoke(app, words, catch_exceptions=False)


@pytest.mark.parametrize(
    ("command", "page"), [("serve", "running"), ("check", "check"), ("inspect", "inspect")]
)
def test_the_manual_has_every_flag(command, page):
    text = (REPOSITORY / "docs" / f"{page}.md").read_text()
    flags = set(re.findall(r"^  --([a-z-]+)", run(command, "-h").output, re.MULTILINE))
    assert len(flags) > 10
    for flag in flags:
        assert f"--{flag}" in text or f"`{flag.replace('-', '_')}`" in text, flag


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--host", "a b"], "--host: 'a b' is not a host name or an address"),
        (["--nf", "amf"], "--nf: 'amf' is not TYPE,UUID[,HOST…]"),
        (["taken"], "taken: is not a folder"),
    ],
)
def test_certs_says_what_it_cannot_use_and_writes_nothing(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    ran = run("certs", *words)
    assert (ran.exit_code, ran.stderr) == (2, f"sbilab: {message}\n")
    assert [file.name for file in tmp_path.iterdir()] == ["taken"]
