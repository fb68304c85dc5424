"""Each official release from import to a running lab, and the walk-through of the manual."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from tests.support.lab import SBILAB, Process, clean_environment
from tests.support.shared import REPOSITORY, official

pytestmark = pytest.mark.slow


def test_the_walk_through_does_what_it_says(tmp_path, data):
    page = (REPOSITORY / "docs" / "new-release.md").read_text()
    for release in (18, 19):
        (tmp_path / f"Rel-{release}").symlink_to(official(release))
    path = f"{SBILAB.parent}{os.pathsep}{os.environ['PATH']}"
    env = clean_environment(SBILAB_DATA_DIR=str(data), PATH=path, MYPYPATH=str(REPOSITORY))
    env |= {"SBILAB_PORT": "0", "no_proxy": "*"}
    server, printed = None, ""
    try:
        for kind, text in re.findall(r"^```(\w+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
            if kind == "python":
                skeleton = tmp_path / text.partition("\n")[0].removeprefix("# ")
                assert "raise NotImplementedError" in skeleton.read_text()
                skeleton.write_text(text)
            elif kind == "text":
                assert [line for line in text.splitlines() if line not in printed] == [], printed
            elif text.startswith("sbilab serve"):
                server = Process(shlex.split(text), tmp_path, env)
                printed = server.wait_for(r"(?s).*Try:")[0]
            else:
                # Only ever to the server that this test started.
                script = text.replace("http://127.0.0.1:8000", server.url if server else "")
                done = subprocess.run(
                    ["bash", "-ec", script], cwd=tmp_path, env=env, capture_output=True, text=True
                )
                printed = done.stdout + done.stderr
                assert done.returncode == 0, printed
    finally:
        if server:
            server.kill()
    assert server is not None


def test_the_code_of_each_earlier_release_imports_and_passes_mypy(run):
    """The walk-through does this for Release 19."""
    packages = {f"rel{release}": release for release in (15, 16, 17, 18)}
    for name, release in packages.items():
        imported = run("specs", "import", official(release), "--name", name)
        assert re.search(r"APIs +\d+ usable, 0 not", imported.stdout)
        specs = Specs(Path(name))
        assert (specs.release, list(specs.documents)) == (release, list(Api))
        assert run("generate", "--specs", name, "--out", f"code_{name}").exit_code == 0
    assert run("generate", "--specs", "rel18/Nudm_SDM", "--out", "code_udm").exit_code == 0

    modules = [".".join(file.with_suffix("").parts) for file in Path().glob("code_*/**/[!_]*.py")]
    subprocess.run([sys.executable, "-c", f"import {', '.join(modules)}"], check=True)
    command = [sys.executable, "-m", "mypy", "--strict", *Path().glob("code_*")]
    env = clean_environment(MYPYPATH=str(REPOSITORY))
    checked = subprocess.run(command, env=env, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
