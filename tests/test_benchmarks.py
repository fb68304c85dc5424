"""`make bench` still runs. No figure is judged."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TINY = ("--nfs", "40", "--ues", "40", "--requests", "8", "--rounds", "1", "--soak-seconds", "0.1")


def bench(*arguments):
    command = [sys.executable, "-m", "benchmarks", *map(str, arguments)]
    return subprocess.run(command, cwd=Path(__file__).parent.parent, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("h2load"), reason="h2load is not installed")
def test_each_request_is_compared_with_a_peer_which_is_left_as_it_was(start_lab):
    peer = start_lab(register_with="none")
    done = bench("nrf", "fanout", "scef", *TINY, "--peer", peer.url, "--peer-pid", peer.process.pid)
    assert done.returncode == 0, done.stderr
    compared = r"^\| [^|]+ \| granian (\| [0-9,]+ ){3}(\| [0-9.]+ ){2}\|"
    assert len(re.findall(compared, done.stdout, re.MULTILINE)) == 2 * 6
    assert "| Move and report | 40 |" in done.stdout
    assert peer.get("/nnrf-nfm/v1/nf-instances").json()["totalItemCount"] == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--peer", "http://nrf.invalid:7777", "--peer-pid", "1"], "has to be a URL on loopback"),
        (["--peer", "http://127.0.0.1:7777"], "--peer and --peer-pid go together"),
        (["amf"], "there is no part 'amf'"),
    ],
)
def test_a_bad_argument_is_refused_before_anything_starts(arguments, message):
    done = bench("start", *arguments)  # this part calls no peer, whatever the guards do
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
