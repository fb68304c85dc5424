"""After a member is renamed in specs/ and the code is regenerated, mypy fails in its rules."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.support.shared import REPOSITORY

pytestmark = pytest.mark.slow

# The document, the member, a rule that reads it, and how. `.get` and `in` need our mypy plugin.
READS = [
    ("Nnrf_Profile", "heartBeatTimer", "nrf/registry.py", '["{}"]'),
    ("Nnrf_Profile", "heartBeatTimer", "nrf/management/short_reply.py", '"{}" in '),
    ("Nnwdaf_Requirements", "loadLevelThreshold", "nwdaf/events/slice_load_level.py", '.get("{}")'),
    (
        "MonitoringEvent",
        "groupReportGuardTime",
        "scef/monitoring/monitors/reporting.py",
        '.get("{}")',
    ),
]
ERROR = re.compile(r"^sbilab/(\S+?):(\d+): error: (.*)", re.MULTILINE)


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    """What mypy says of a copy with all those members renamed: file, line of code, and message."""
    copy = tmp_path_factory.mktemp("renamed")
    shutil.copy(REPOSITORY / "pyproject.toml", copy)
    # The cache only saves time: mypy uses an entry only if the file and its imports are unchanged.
    for folder in ("sbilab", "handlers", "generated", "specs", ".mypy_cache"):
        if (REPOSITORY / folder).exists():
            shutil.copytree(REPOSITORY / folder, copy / folder, symlinks=True)
    for document, member, _, _ in READS:
        file = copy / "specs" / f"{document}.yaml"
        file.write_text(re.sub(rf"\b{member}\b", f"{member}Renamed", file.read_text()))

    def run(*command):
        # With -m, Python finds the copy in the working folder before the installed package.
        done = subprocess.run(
            [sys.executable, "-m", *command], cwd=copy, capture_output=True, text=True
        )
        return done.returncode, done.stdout + done.stderr

    status, output = run("sbilab", "generate", "--out", "generated")
    assert status == 0, output
    status, output = run("mypy")
    assert status == 1, output
    return [
        (file, (copy / "sbilab" / file).read_text().split("\n")[int(line) - 1], message)
        for file, line, message in ERROR.findall(output)
    ]


@pytest.mark.parametrize(("member", "rule", "read"), [row[1:] for row in READS])
def test_mypy_names_the_member_at_the_line_that_reads_it(errors, member, rule, read):
    said = [text for file, code, text in errors if file == rule and read.format(member) in code]
    assert any(f'"{member}"' in text for text in said), errors
