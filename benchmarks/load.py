"""Sends requests over h2c, on 4 connections with 8 streams each, and notes what they cost."""

import asyncio
import contextlib
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple, TypeVar

import httpx
import orjson
import uvloop
from pyreqwest.client import Client, ClientBuilder
from pyreqwest.exceptions import PyreqwestError

from benchmarks.servers import Server

K = TypeVar("K")

CONNECTIONS, STREAMS = 4, 8
JSON, JSON_PATCH = "application/json", "application/json-patch+json"
MERGE_PATCH = "application/merge-patch+json"
_PATIENCE = 120


class BenchError(Exception):
    """A figure would be wrong, so there is none."""


class Request(NamedTuple):
    method: str
    path: str
    body: object = None
    media_type: str = JSON


@dataclass
class Sample:
    """One round. Times are in seconds."""

    cpu: float = 0
    seconds: float = 0
    latencies: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Figure:
    """The medians of several rounds, and the 99th percentile of all their requests."""

    cpu_us: float
    per_second: float
    p99_ms: float

    @classmethod
    def of(cls, rounds: Sequence[Sample]) -> "Figure":
        latencies = [latency for one in rounds for latency in one.latencies]
        return cls(
            statistics.median(one.cpu / len(one.latencies) for one in rounds) * 1e6,
            statistics.median(len(one.latencies) / one.seconds for one in rounds),
            statistics.quantiles(latencies, n=100, method="inclusive")[-1] * 1e3,
        )


def in_turns(runs: Mapping[K, Callable[[], Sample]], rounds: int) -> dict[K, Figure]:
    """Each run once in each round, so that a noisy moment hits all alike. The first warms up."""
    taken = [{key: run() for key, run in runs.items()} for _ in range(rounds + 1)]
    return {key: Figure.of([one[key] for one in taken[1:]]) for key in runs}


@contextlib.contextmanager
def _metered(server: Server) -> Iterator[Sample]:
    sample, before = Sample(), server.cpu()
    yield sample
    sample.cpu = (_once_idle(server) - before).total() / 1e9


def _once_idle(server: Server) -> Counter[int]:
    """Its CPU time when it has finished what it does after the replies."""
    deadline, latest = time.monotonic() + _PATIENCE, server.cpu()
    while time.monotonic() < deadline:
        time.sleep(0.03)
        earlier, latest = latest, server.cpu()
        if (latest - earlier).total() < 1_000_000:
            return latest
    raise BenchError(f"{server.name} is still busy, long after its last reply")


def h2load(server: Server, *passes: Sequence[Request]) -> Sample:
    """The requests of a pass differ only in their paths: h2load takes one body."""
    with _metered(server) as sample:
        for requests in passes:
            with tempfile.TemporaryDirectory() as folder:
                rows = _h2load(server, requests, Path(folder))
            if len(rows) < len(requests) or any(not 200 <= status < 300 for _, status, _ in rows):
                statuses = sorted({status for _, status, _ in rows})
                raise BenchError(f"{server.name} gave {len(rows)} replies, with {statuses}")
            last = max(start + took for start, _, took in rows)
            sample.seconds += (last - min(rows)[0]) / 1e6
            sample.latencies += [took / 1e6 for *_, took in rows]
    return sample


def _h2load(server: Server, requests: Sequence[Request], folder: Path) -> list[tuple[int, ...]]:
    """The start, status and duration of each. Times are in microseconds."""
    first = requests[0]
    options = ["-c1", f"-m{STREAMS}", f"-T{_PATIENCE}", f"-H:method: {first.method}"]
    if first.body is not None:
        (folder / "body").write_bytes(orjson.dumps(first.body))
        options += ["-dbody", f"-Hcontent-type: {first.media_type}"]
    commands = []
    # A process for each connection: the connections of one would all take the same URIs.
    for number in range(CONNECTIONS):
        url, share = server.url(number), requests[number::CONNECTIONS]
        (folder / f"uris{number}").write_text("".join(f"{url}{one.path}\n" for one in share))
        own = [f"-n{len(share)}", f"-iuris{number}", f"--log-file=log{number}"]
        commands.append(["h2load", *options, *own])
    for run in [subprocess.Popen(one, cwd=folder, stdout=subprocess.DEVNULL) for one in commands]:
        run.wait()
    lines = [line for log in folder.glob("log*") for line in log.read_text().splitlines()]
    return [tuple(map(int, line.split())) for line in lines]


def send(server: Server, requests: Sequence[Request], *, then: Callable[[], None] = bool) -> Sample:
    """For requests with a body each, which h2load cannot send. `then` waits for their effects."""
    with _metered(server) as sample:
        uvloop.run(_send_all(server, requests, sample))
        then()
    return sample


def get(server: Server, path: str) -> httpx.Response:
    with httpx.Client(http1=False, http2=True, timeout=_PATIENCE, trust_env=False) as client:
        return client.get(server.url() + path).raise_for_status()


def new_client() -> Client:
    builder = ClientBuilder().no_proxy().timeout(timedelta(seconds=_PATIENCE)).gzip(False)
    return builder.brotli(False).deflate(False).zstd(False).http2_prior_knowledge().build()


async def _send_all(server: Server, requests: Sequence[Request], sample: Sample) -> None:
    waiting = iter([(one, orjson.dumps(one.body)) for one in requests])

    async def stream(client: Client, url: str) -> None:
        for request, body in waiting:
            builder = client.request(request.method, url + request.path)
            if request.body is not None:
                builder = builder.header("content-type", request.media_type).body_bytes(body)
            started = time.perf_counter()
            try:
                reply = await builder.build().send()
            except PyreqwestError as error:
                raise BenchError(f"{server.name} did not answer at {url}: {error}") from None
            sample.latencies.append(time.perf_counter() - started)
            if reply.status >= 300:
                what = f"{request.method} {request.path}: {reply.status} {await reply.text()}"
                raise BenchError(f"{server.name} refused {what}")

    async with contextlib.AsyncExitStack() as stack:
        clients = [await stack.enter_async_context(new_client()) for _ in range(CONNECTIONS)]
        started = time.perf_counter()
        connections = [(client, server.url(number)) for number, client in enumerate(clients)]
        await asyncio.gather(*(stream(*one) for one in connections * STREAMS))
        sample.seconds = time.perf_counter() - started


class Receiver:
    """A bare server that counts notifications."""

    def __init__(self, server: Server) -> None:
        self.uri = f"{server.url()}/notify"
        self._client = httpx.Client(base_url=server.url(), trust_env=False)

    def expecting(self, count: int) -> Callable[[], None]:
        """What waits until exactly that many more have come."""
        total = self._count() + count

        def wait() -> None:
            deadline = time.monotonic() + _PATIENCE
            while self._count() < total and time.monotonic() < deadline:
                time.sleep(0.02)
            if missing := total - self._count():
                raise BenchError(f"{count - missing} notifications came, and not {count}")

        return wait

    def _count(self) -> int:
        return int(self._client.get("/count").text)
