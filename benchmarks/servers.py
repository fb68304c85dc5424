"""The servers under load, and what the operating system knows of them. Linux only."""

import contextlib
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

from sbilab.testing.process import Process, write_settings

ROOT = Path(__file__).parent.parent
ENGINES = ("granian", "gunicorn")


@dataclass(frozen=True)
class Server:
    name: str
    # Replicas have one each.
    urls: tuple[str, ...]
    # Their children count too.
    pids: tuple[int, ...]

    def url(self, connection: int = 0) -> str:
        return self.urls[connection % len(self.urls)]

    def processes(self) -> list[psutil.Process]:
        roots = [psutil.Process(pid) for pid in self.pids]
        return [one for root in roots for one in (root, *root.children(recursive=True))]

    def cpu(self) -> Counter[int]:
        """By process, nanoseconds of user and system time in all its threads."""
        times: Counter[int] = Counter()
        for one in self.processes():
            with contextlib.suppress(OSError):  # PostgreSQL's helpers come and go
                # The id that clock_getcpuclockid(3) gives. /proc counts in steps of 10 ms.
                times[one.pid] = time.clock_gettime_ns(~one.pid << 3 | 2)
        return times

    def memory(self) -> float:
        """Resident MiB. What a forked worker shares with its parent is counted once."""
        parent, *others = (one.memory_full_info() for one in self.processes())
        return float(parent.rss + sum(one.uss for one in others)) / 2**20


@contextlib.contextmanager
def _running(name: str, arguments: list[object], folder: Path) -> Iterator[Server]:
    process = Process([sys.executable, "-m", *arguments], folder)
    try:
        yield Server(name, (process.url,), (process.process.pid,))
    finally:
        process.kill()


@contextlib.contextmanager
def lab(name: str, settings: Mapping[str, object]) -> Iterator[Server]:
    """A healthy `sbilab serve`, by default on a new SQLite file and with the journal on."""
    with tempfile.TemporaryDirectory(prefix="sbilab-bench-") as folder:
        config = write_settings(Path(folder), {"port": 0, **settings})
        with _running(name, ["sbilab", "serve", "--config", config], Path(folder)) as server:
            httpx.get(
                f"{server.url()}/lab/v1/health", trust_env=False, verify=False
            ).raise_for_status()
            yield server


def bare(engine: str) -> contextlib.AbstractContextManager[Server]:
    return _running(f"bare {engine}", ["benchmarks.bare", engine], ROOT)
