"""`sbilab inspect`: a verdict on a packet capture."""

import gc
import os
from array import array
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from sbilab.capture.files.opening import STANDARD_INPUT, open_stream
from sbilab.capture.tls.keys import LARGEST_KEY_LOG, KeyLog
from sbilab.capture.trace import Trace
from sbilab.cli.reports import check_writable, writing
from sbilab.cli.terminal import fail
from sbilab.common.files import FileError, read_text
from sbilab.common.jsontext import Json
from sbilab.inspection.catalogue import Catalogue
from sbilab.inspection.inspector import Inspector, Kept
from sbilab.inspection.records import Records
from sbilab.inspection.reports.exchanges import Selection, Shown, shown_at, shown_exchanges
from sbilab.inspection.reports.files import JsonReport, to_html, to_junit
from sbilab.inspection.reports.summary import Summary
from sbilab.inspection.reports.terminal import print_report

_OBJECTS_PER_COLLECTION = 100_000


@dataclass(frozen=True)
class Flags:
    files: list[str]
    specs: list[Path] | None
    keylog: list[Path] | None
    nf: list[str] | None
    api: list[str] | None
    subscriber: str | None
    notes: bool
    json: Path | None
    html: Path | None
    junit: Path | None
    console: bool
    port: int


def run(flags: Flags) -> int:
    """Returns the exit status."""
    try:
        with ExitStack() as stack:
            return _inspect(flags, stack)
    except FileError as error:
        fail(error)
    except OSError as error:
        fail(f"the records of the exchanges cannot be kept in a temporary file: {error}")


def _inspect(flags: Flags, stack: ExitStack) -> int:
    _check(flags)
    catalogues = [*map(Catalogue, dict.fromkeys(flags.specs or ()))] or [Catalogue(None)]
    trace = Trace([(name, open_stream(name, stack)) for name in flags.files], _key_log(flags))
    kept: Kept = "all" if flags.console else "with findings" if flags.html else "none"
    records = stack.enter_context(Records())
    inspector = Inspector(trace, catalogues, records, kept, flags.subscriber)
    thresholds = gc.get_threshold()
    # Few of the many objects that are made here are in cycles.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    stack.callback(gc.set_threshold, *thresholds)
    with _progress(trace) as show_progress:
        inspector.run(show_progress)

    summary, places = Summary(inspector), array("Q")
    with ExitStack() as files:
        as_json = flags.json and JsonReport(files.enter_context(writing(flags.json)))
        for shown in shown_exchanges(inspector, Selection(flags.nf or (), flags.api or ())):
            summary.add(shown)
            if as_json:
                as_json.add(shown.exchange)
            if flags.console:
                places.append(shown.place)
        report = summary.described()
        if as_json:
            as_json.finish(report)

    def first_of(group: Json) -> Shown | None:
        place = summary.groups.evidence.get(group["id"])
        return None if place is None else shown_at(inspector, place)

    for file, render in ((flags.junit, to_junit), (flags.html, lambda r: to_html(r, first_of))):
        if file:
            with writing(file) as stream:
                stream.write(render(report).encode())
    print_report(report, with_notes=flags.notes)
    if flags.console and places:
        from sbilab.lab.capture_console import serve_capture

        serve_capture(inspector, places, report, flags.port)
    if report["obstacle"]:
        fail(report["obstacle"])
    return int(report["exitStatus"])


def _check(flags: Flags) -> None:
    if flags.files.count(STANDARD_INPUT) > 1:
        fail("standard input can be read only once")
    if flags.subscriber is not None and len(flags.subscriber.strip()) < 3:
        fail("--subscriber takes an identity, such as imsi-001010000000001")
    inputs = {os.path.realpath(file) for file in (*flags.files, *(flags.keylog or ()))}
    for file in filter(None, (flags.json, flags.html, flags.junit)):
        check_writable(file)
        if (path := os.path.realpath(file)) in inputs:
            raise FileError(file, "is named twice, and a report would overwrite it")
        inputs.add(path)


def _key_log(flags: Flags) -> KeyLog:
    key_log = KeyLog()
    for file in flags.keylog or ():
        if os.path.isfile(file) and os.path.getsize(file) > LARGEST_KEY_LOG:
            raise FileError(file, f"a key log can have {LARGEST_KEY_LOG // 2**20} MiB")
        if not key_log.add(read_text(file).encode()):
            cause = "has no line such as CLIENT_RANDOM or CLIENT_TRAFFIC_SECRET_0 with its values"
            raise FileError(file, f"is no TLS key log: it {cause}")
    return key_log


@contextmanager
def _progress(trace: Trace) -> Iterator[Callable[[], None]]:
    """A bar on standard error, if that is a terminal."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda: None
        return
    sizes = [file.size for file in trace.files]
    with Progress(console=console, transient=True) as bar:
        task = bar.add_task("Reading", total=sum(sizes) if all(sizes) else None)
        yield lambda: bar.update(
            task,
            completed=sum(file.position for file in trace.files),
            description=f"{trace.frames:,} frames",
        )
