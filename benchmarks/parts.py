"""What is measured. Each part starts its own servers, and yields the rows of its tables."""

import asyncio
import itertools
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean

import psutil
import psycopg
import uvloop

from benchmarks import backtest, captures, servers
from benchmarks.console import timings
from benchmarks.load import JSON, Figure, Receiver, Sample, in_turns, new_client
from benchmarks.matching import LISTS, Matching
from benchmarks.nfs import Nfs
from benchmarks.servers import ENGINES, Server
from benchmarks.ues import Ues, write_scenario, write_spreadsheet
from sbilab.testing import Lab
from tests.support.postgres import Postgres

# A title, a table's header, or its next row.
Line = str | list[str] | tuple[str, ...]

_COST = ["CPU µs", "Per second", "p99 ms"]
_REQUESTS: dict[str, Callable[[Nfs], Sample]] = {
    "Heartbeat": Nfs.heartbeat,
    "Heartbeat, new load": Nfs.heartbeat_with_load,
    "Read": Nfs.read,
    "Replace": Nfs.replace,
    "Replace, new slice": Nfs.replace_with_new_slice,
    "Discovery": Nfs.discovery,
}


@dataclass(frozen=True)
class Bench:
    specs: Path | None
    peer: Server | None
    # The larger populations. The smaller are a tenth of them.
    nfs: int
    ues: int
    requests: int
    rounds: int
    soak_seconds: float
    capture_bytes: int
    # Ends what a part has started.
    stack: ExitStack

    def lab(self, engine: str, **settings: object) -> Server:
        settings = {"engine": engine, "specs": self.specs, **settings}
        return self.stack.enter_context(servers.lab(engine, settings))

    def bare(self, engine: str) -> Server:
        return self.stack.enter_context(servers.bare(engine))

    def scenario(self, ues: int) -> Path:
        return write_scenario(Path(self.stack.enter_context(tempfile.TemporaryDirectory())), ues)

    def receiver(self) -> Receiver:
        return Receiver(self.bare("granian"))

    def registered(self, server: Server, size: int) -> Nfs:
        nfs = Nfs(server, self.requests)
        nfs.grow_to(size)
        return nfs


def _cost(figure: Figure) -> tuple[str, ...]:
    return f"{figure.cpu_us:,.0f}", f"{figure.per_second:,.0f}", f"{figure.p99_ms:.0f}"


def _ratio(figure: Figure, other: Figure | None) -> str:
    return f"{figure.cpu_us / other.cpu_us:.2f}" if other and other is not figure else ""


def nrf(bench: Bench) -> Iterator[Line]:
    small = {engine: bench.registered(bench.lab(engine), bench.nfs // 10) for engine in ENGINES}
    large = {engine: bench.registered(bench.lab(engine), bench.nfs) for engine in ENGINES}
    others = {f"bare {one}": bench.registered(bench.bare(one), bench.nfs) for one in ENGINES}
    if bench.peer:
        others["peer"] = Nfs(bench.peer, bench.requests)
        bench.stack.callback(others["peer"].leave)
    for size, ours in ((bench.nfs // 10, small), (bench.nfs, large)):
        if bench.peer:
            others["peer"].grow_to(size)
        # The small labs take their turns again, so that the two sizes meet the same noise.
        tenths = {f"{engine} tenth": small[engine] for engine in ENGINES if ours is large}
        yield f"NRF with {size:,} NFs"
        yield ["Request", "Server", *_COST, "× peer", "× bare", "× a tenth of the NFs"]
        for label, measure in _REQUESTS.items():
            runs = {name: partial(measure, one) for name, one in (ours | others | tenths).items()}
            found = in_turns(runs, bench.rounds)
            for name in ours | others:
                bases = ("peer", f"bare {name}", f"{name} tenth")
                ratios = [_ratio(found[name], found.get(base)) for base in bases]
                yield (label, name, *_cost(found[name]), *ratios)
        nrfs = {name: one for name, one in (ours | others).items() if not name.startswith("bare")}
        for one in nrfs.values():
            one.check()
        memory = (f"{name} {one.server.memory():.0f}" for name, one in nrfs.items())
        yield f"Resident MiB afterwards: {', '.join(memory)}"


def fanout(bench: Bench) -> Iterator[Line]:
    receiver, many = bench.receiver(), bench.nfs // 10
    yield f"One change for {many:,} subscribers"
    yield ["Engine", "Subscribers", "CPU µs per notification", "Bare POST", "× bare"]
    for engine, alike in itertools.product(ENGINES, (True, False)):
        nfs = bench.registered(bench.lab(engine), 1)
        nfs.subscribe(receiver, [0] * many, alike=alike)
        runs: dict[str, Callable[[], Sample]] = {
            "ours": partial(nfs.fan_out, receiver, many),
            "bare": lambda: uvloop.run(_bare_posts(receiver.uri, many)),
        }
        ours, floor = in_turns(runs, bench.rounds * 2).values()
        kind = "alike" if alike else "all different"
        yield (engine, kind, f"{ours.cpu_us:.0f}", f"{floor.cpu_us:.0f}", _ratio(ours, floor))


async def _bare_posts(uri: str, count: int) -> Sample:
    """The library that delivers, with a body of a notification's size and as many in flight."""
    sample, numbers, body = Sample(), iter(range(count)), b'"%s"' % (b"x" * 450)
    async with new_client() as client:

        async def post(numbers: Iterator[int]) -> None:
            for _ in numbers:
                await client.post(uri).header("content-type", JSON).body_bytes(body).build().send()

        await post(iter([0]))  # connects
        started, cpu = time.perf_counter(), time.process_time()
        await asyncio.gather(*(post(numbers) for _ in range(100)))
        sample.cpu, sample.seconds = time.process_time() - cpu, time.perf_counter() - started
    sample.latencies = [sample.seconds] * count
    return sample


def subscriptions(bench: Bench) -> Iterator[Line]:
    receiver, sizes = bench.receiver(), (bench.nfs // 10, bench.nfs)
    at_nrf = [bench.registered(bench.lab("granian"), size) for size in sizes]
    at_nwdaf = [bench.registered(bench.lab("granian"), size) for size in sizes]
    for watched, analysed in zip(at_nrf, at_nwdaf, strict=True):
        watched.subscribe(receiver, list(range(watched.size)))
        analysed.analyse(receiver)
    yield "A subscription for each NF (granian)"
    yield ["Request", "NFs", *_COST, "× a tenth of the NFs"]
    for label, measure, labs in (
        ("New load, notified by the NRF", lambda nfs: nfs.notified_change(receiver), at_nrf),
        ("New load, judged by the NWDAF", Nfs.heartbeat_with_load, at_nwdaf),
        ("Discovery by SUPI", Nfs.discovery_by_supi, at_nrf),
    ):
        found = in_turns({nfs.size: partial(measure, nfs) for nfs in labs}, bench.rounds)
        for size, figure in found.items():
            yield (label, f"{size:,}", *_cost(figure), _ratio(figure, found[sizes[0]]))


def matching(bench: Bench) -> Iterator[Line]:
    receiver = bench.receiver()
    yield "Registering an NF whose list is held against as long a condition (granian)"
    yield ["Lists", "Entries in each", "CPU ms", "With no subscription", "× a tenth of the entries"]
    for label, lists in LISTS.items():
        sizes = (lists.longest // 10, lists.longest)
        runs = {
            (size, to): Matching(bench.lab("granian"), lists, size, to).register
            for size, to in itertools.product(sizes, (receiver, None))
        }
        found = in_turns(runs, bench.rounds)
        for size in sizes:
            times = (f"{found[size, to].cpu_us / 1e3:.1f}" for to in (receiver, None))
            scale = _ratio(found[size, receiver], found[sizes[0], receiver])
            yield (label, f"{size:,}", *times, scale)


def scef(bench: Bench) -> Iterator[Line]:
    receiver, tenth = bench.receiver(), bench.ues // 10
    labs = {}
    for size in (tenth, bench.ues):
        server = bench.lab("gunicorn", scenario=bench.scenario(size))
        labs[f"{size:,}"] = Ues(server, size, bench.requests, receiver)
        labs[f"{size:,}"].monitor_each()
    echo = {"bare": Ues(bench.bare("gunicorn"), tenth, bench.requests, receiver)}
    yield "SCEF with a location subscription for each UE (gunicorn)"
    yield ["Request", "UEs", *_COST, "× bare", "× a tenth of the UEs"]
    for label, measure, among in (
        ("Move and report", Ues.move, labs),
        ("Create a subscription", Ues.subscribe, labs | echo),
    ):
        found = in_turns({name: partial(measure, one) for name, one in among.items()}, bench.rounds)
        for name, figure in found.items():
            scale = _ratio(figure, found[f"{tenth:,}"]) if name in labs else ""
            yield (label, name, *_cost(figure), _ratio(figure, found.get("bare")), scale)


def start(bench: Bench) -> Iterator[Line]:
    yield "Seconds from the command to a healthy lab, on a new store"
    yield ["Start", "Engine", "Median", "Slowest"]
    starts: dict[str, dict[str, object]] = {"Our documents": {}}
    if bench.specs:
        starts["Official documents"] = {"specs": bench.specs}
    starts[f"A scenario of {bench.ues:,} UEs"] = {"scenario": bench.scenario(bench.ues)}
    for label, settings in starts.items():
        for engine in ENGINES:
            seconds = []
            for _ in range(bench.rounds):
                began = time.perf_counter()
                with servers.lab(engine, {"engine": engine, **settings}):
                    seconds.append(time.perf_counter() - began)
            median, slowest = statistics.median(seconds), max(seconds)
            yield (label, engine, f"{median:.2f}", f"{slowest:.2f}")


def spreadsheet(bench: Bench) -> Iterator[Line]:
    yield "From the command to a healthy lab, with UEs from a CSV file (granian; one start each)"
    yield ["Rows", "Seconds", "Resident MiB"]
    for size in (1, bench.ues // 10, bench.ues):
        folder = Path(bench.stack.enter_context(tempfile.TemporaryDirectory()))
        settings = {"engine": "granian", "scenario": write_spreadsheet(folder, size)}
        began = time.perf_counter()
        with servers.lab("granian", settings) as server:
            yield (f"{size:,}", f"{time.perf_counter() - began:.1f}", f"{server.memory():.0f}")


def soak(bench: Bench) -> Iterator[Line]:
    """All the NRF's requests in turn, and the notifications of a tenth of the NFs."""
    receiver = bench.receiver()
    labs = [bench.registered(bench.lab(engine), bench.nfs) for engine in ENGINES]
    for nfs in labs:
        nfs.subscribe(receiver, list(range(bench.nfs // 10)))
    yield f"Resident MiB under constant load, with {bench.nfs:,} NFs"
    yield ["Seconds", "Requests to each", *ENGINES]
    began, requests = time.monotonic(), 0
    for step in range(1, 11):
        while time.monotonic() - began < bench.soak_seconds * step / 10:
            for measure in _REQUESTS.values():
                requests += min(len(measure(nfs).latencies) for nfs in labs)
        memory = (f"{nfs.server.memory():.0f}" for nfs in labs)
        yield (f"{time.monotonic() - began:.0f}", f"{requests:,}", *memory)


def replicas(bench: Bench) -> Iterator[Line]:
    stores = {"SQLite": bench.lab("granian")}
    for name, count in (("PostgreSQL, one replica", 1), ("PostgreSQL, two replicas", 2)):
        postgres = Postgres()
        bench.stack.callback(postgres.close)
        url = postgres.new_database()
        with psycopg.connect(url) as connection:
            database = psutil.Process(connection.info.backend_pid).ppid()
        labs = [bench.lab("granian", store=url) for _ in range(count)]
        pids = (database, *(one.pids[0] for one in labs))
        stores[name] = Server(name, tuple(one.url() for one in labs), pids)
    labs_of = {name: bench.registered(one, bench.nfs // 10) for name, one in stores.items()}
    yield f"Stores, with {bench.nfs // 10:,} NFs (granian). PostgreSQL's own CPU time is included"
    yield ["Request", "Store", *_COST, "× SQLite"]
    for label in ("Heartbeat, new load", "Read", "Discovery"):
        runs = {name: partial(_REQUESTS[label], one) for name, one in labs_of.items()}
        found = in_turns(runs, bench.rounds)
        for name, figure in found.items():
            yield (label, name, *_cost(figure), _ratio(figure, found["SQLite"]))


def console(bench: Bench) -> Iterator[Line]:
    server = bench.registered(bench.lab("gunicorn"), bench.nfs).server
    yield f"The journal and the console, after {bench.nfs:,} registrations (gunicorn; one try each)"
    yield ["Action", "Seconds"]
    for label, seconds in timings(server):
        yield (label, f"{seconds:.2f}")


def predictions(bench: Bench) -> Iterator[Line]:
    server = bench.lab("gunicorn", scenario=backtest.SCENARIO, clock="manual")
    leads = (1, 3, 6, 12)
    with Lab(server.url()) as lab:
        found = backtest.trials(lab, known_days=7, hours=range(96), leads=leads)
    yield "Mean error of an hour's predicted congestion level (0 to 31), after a week of history"
    yield ["Series", "Lead, hours", "sbilab", "Same time yesterday", "The mean", "× the better"]
    for cell, name in backtest.SERIES.items():
        for lead in leads:
            some = [one for one in found if (one.cell, one.lead) == (cell, lead)]
            errors = ours, *baselines = backtest.mean_errors(some)
            ratio = f"{ours / min(baselines):.2f}" if min(baselines) else ""
            yield (name, str(lead), *(f"{error:.2f}" for error in errors), ratio)
    yield "Predictions that were within a tenth of the scale, by their confidence"
    yield ["Confidence", "Predictions", "Mean confidence", "Hits, %"]
    for low in range(0, 100, 20):
        if some := [one for one in found if low <= one.confidence < low + 20]:
            said, hits = fmean(t.confidence for t in some), fmean(t.is_hit for t in some)
            yield (f"{low} to {low + 19}", str(len(some)), f"{said:.0f}", f"{100 * hits:.0f}")


def inspect(bench: Bench) -> Iterator[Line]:
    folder = Path(bench.stack.enter_context(tempfile.TemporaryDirectory()))
    file, specs = folder / "core.pcap", ["--specs", bench.specs] if bench.specs else []
    command = [sys.executable, "-m", "sbilab", "inspect", file, "--json", folder / "report.json"]
    yield "`sbilab inspect` with a JSON report, and tshark extracting HTTP's fields (one try each)"
    yield ["Reader", "Capture, MB", "CPU seconds", "× tshark", "Peak MiB", "× the smaller"]
    captures.write_capture(file, bench.capture_bytes // 10)
    size = f"{file.stat().st_size / 1e6:,.0f}"
    small = captures.cost_of([*command, *specs], 1)
    theirs = captures.cost_of(captures.tshark(file), 0) if shutil.which("tshark") else None
    if theirs:
        yield ("tshark", size, f"{theirs.cpu_seconds:.1f}", "", f"{theirs.mebibytes:,.0f}", "")
    ratio = f"{small.cpu_seconds / theirs.cpu_seconds:.2f}" if theirs else "no tshark"
    yield ("sbilab", size, f"{small.cpu_seconds:.1f}", ratio, f"{small.mebibytes:,.0f}", "")
    captures.write_capture(file, bench.capture_bytes)
    size = f"{file.stat().st_size / 1e6:,.0f}"
    large = captures.cost_of([*command, *specs], 1)
    growth = f"{large.mebibytes / small.mebibytes:.2f}"
    yield ("sbilab", size, f"{large.cpu_seconds:.1f}", "", f"{large.mebibytes:,.0f}", growth)


USUAL = (
    nrf,
    fanout,
    subscriptions,
    matching,
    scef,
    predictions,
    start,
    spreadsheet,
    replicas,
    inspect,
)
PARTS = {part.__name__: part for part in (*USUAL, console, soak)}
