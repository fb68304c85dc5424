"""Measures real servers on loopback, and prints Markdown. docs/performance.md has the method."""

import argparse
import os
import platform
import shutil
import signal
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psutil

from benchmarks.load import CONNECTIONS, BenchError
from benchmarks.parts import PARTS, USUAL, Bench, Line
from benchmarks.servers import Server
from sbilab.runtime.outbound.address_rule import is_loopback
from sbilab.testing import LabError


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("make bench", description=__doc__)
    add = parser.add_argument
    add(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"of {', '.join(PARTS)}; by default not the last two",
    )
    add("--specs", type=Path, help="official OpenAPI files; without them, ours are served")
    add("--peer", metavar="URL", help="an empty NRF of your own on loopback, to compare with")
    add("--peer-pid", type=int, metavar="PID", help="its process id")
    add("--nfs", type=int, default=10_000, help="the larger number of NFs (%(default)s)")
    add("--ues", type=int, default=100_000, help="the larger number of UEs (%(default)s)")
    add("--requests", type=int, default=2_000, help="in a round (%(default)s)")
    add("--rounds", type=int, default=5, help="after the one that warms up (%(default)s)")
    add("--soak-seconds", type=float, default=600, help="(%(default)s)")
    add("--capture-mb", type=float, default=1_000, help="the larger capture (%(default)s)")
    given = parser.parse_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"there is no part {min(unknown)!r}; there are {', '.join(PARTS)}")
    if min(given.nfs // 10, given.ues // 10, given.requests) < CONNECTIONS or given.rounds < 1:
        parser.error("the least is 40 NFs, 40 UEs, 4 requests and 1 round")
    if (given.peer is None) != (given.peer_pid is None):
        parser.error("--peer and --peer-pid go together")
    if given.peer and not is_loopback(urlsplit(given.peer).hostname or ""):
        parser.error("--peer has to be a URL on loopback, such as http://127.0.0.10:7777")
    if given.peer and not psutil.pid_exists(given.peer_pid):
        parser.error(f"no process has the id {given.peer_pid}")
    if shutil.which("h2load") is None:
        parser.error("h2load is missing; Debian has it in the package nghttp2-client")
    return given


def _markdown(line: Line) -> str:
    if isinstance(line, str):
        return f"\n{line}"
    row = f"| {' | '.join(line)} |"
    return f"\n{row}\n|{'---|' * len(line)}" if isinstance(line, list) else row


def main() -> None:
    given = _arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers end too
    peer = given.peer and Server("peer", (given.peer.rstrip("/"),), (given.peer_pid,))
    specs = given.specs and given.specs.absolute()
    sizes = (given.nfs, given.ues, given.requests, given.rounds, given.soak_seconds)
    documents = "official" if specs else "sbilab's own"
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {documents} documents")
    try:
        for part in [PARTS[name] for name in given.parts] or USUAL:
            with ExitStack() as stack:
                for line in part(Bench(specs, peer, *sizes, int(given.capture_mb * 1e6), stack)):
                    print(_markdown(line), flush=True)
    except (BenchError, LabError, httpx.HTTPError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
