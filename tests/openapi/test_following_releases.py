"""A user's project goes from Release 15 to 19 and back. The user never edits a handler twice."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.lab import ok
from tests.support.shared import REPOSITORY, official

pytestmark = pytest.mark.slow

APIS = ("Nlmf_Location", "AsSessionWithQoS")
HANDLERS = Path("mylab/handlers")
# For each skeleton: the release in which it is filled in, its body, the releases in which it is
# served, and those in which mypy accepts it.
FILLED = {
    "nlmf_location_determine_location": (
        15,
        'return Reply(403, {"cause": "POSITIONING_DENIED"})',
        range(15, 20),
        range(15, 20),
    ),
    # The operation gets an operationId in Release 17.
    "as_session_with_qos_get_scs_as_id_subscriptions": (
        15,
        'return Ok([{"notificationDestination": "http://mine.example"}])',
        range(15, 20),
        range(15, 17),
    ),
    "nlmf_location_cancel_location": (16, "return NoContent()", range(16, 20), range(16, 20)),
    "nlmf_location_up_subscription": (18, "return NoContent()", [18], [18]),
}
# It is written in Release 16, which adds the member.
HELPER = """from ..nlmf_location import InputData

def kind(request: InputData) -> str:
    return request["ldrType"]
"""


def test_the_lab_starts_and_mypy_tells_the_truth_at_each_step(run, start_lab):
    for api in APIS:
        run("generate", "--specs", official(15) / api, "--out", "mylab")
    first = {path: path.read_bytes() for path in Path("mylab").rglob("*.py")}
    mine = {}

    for release in (15, 16, 17, 18, 19, 18, 17, 16, 15):
        command = ("generate", "--specs", official(release), "--out", "mylab", "--update")
        generated = run(*command)
        assert generated.exit_code == 0
        for name, (when, body, _, _) in FILLED.items():
            if when == release and name not in mine:
                mine[name] = _fill_in(name, body)
        if release == 16:
            (HANDLERS / "helper.py").write_text(HELPER)
        served = [name for name in mine if release in FILLED[name][2]]
        wrong = {name for name in mine if release not in FILLED[name][3]}

        named = generated.stdout.partition("To change in your code:")[2]
        assert set(re.findall(r"(\w+)\.py, line", named)) == wrong, (release, generated.stdout)
        lacks_member = release == 15 and (HANDLERS / "helper.py").exists()
        assert _refused_by_mypy() == wrong | ({"helper"} if lacks_member else set()), release
        assert {name: (HANDLERS / f"{name}.py").read_text() for name in mine} == mine

        lab = start_lab(mock=[str(official(release) / api) for api in APIS], handlers="mylab")
        started = lab.wait_for(r"Handlers    (\d+) bound(.*)")
        assert (int(started[1]), started[2].count("POST")) == (len(served), len(mine) - len(served))
        subscriptions = ok(lab.unjudged.get("/3gpp-as-session-with-qos/v1/app/subscriptions"))
        assert subscriptions == [{"notificationDestination": "http://mine.example"}]
        denied = lab.unjudged.post("/nlmf-loc/v1/determine-location", json={"supi": "imsi-00101"})
        assert (denied.status_code, denied.json()["cause"]) == (403, "POSITIONING_DENIED")
        lab.close()

    # Without the user's files, nothing of the journey is left.
    for name in (*mine, "helper"):
        (HANDLERS / f"{name}.py").unlink()
    run(*command)
    assert {path: path.read_bytes() for path in Path("mylab").rglob("*.py")} == first


def _fill_in(name, body):
    file = HANDLERS / f"{name}.py"
    imports = f"from sbilab.sdk import {re.search('[A-Z][A-Za-z]+', body)[0]}\nfrom .. import"
    text = file.read_text().replace("raise NotImplementedError", body)
    file.write_text(text.replace("from .. import", imports))
    return file.read_text()


def _refused_by_mypy():
    """The files with errors. All runs share the cache in the test's folder."""
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "mylab"]
    env = os.environ | {"MYPYPATH": str(REPOSITORY)}
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stdout + done.stderr
    return set(re.findall(r"(\w+)\.py:\d+: error", done.stdout))
