"""`sbilab check`: a conformance verdict on a server."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sbilab.cli.reports import check_writable, writing
from sbilab.cli.terminal import fail
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.conformance import known, runner
from sbilab.conformance.reports.document import Describer
from sbilab.conformance.reports.files import to_html, to_junit
from sbilab.conformance.reports.terminal import Terminal
from sbilab.conformance.results import CaseResult
from sbilab.conformance.settings import CannotRun, Settings, load_settings
from sbilab.conformance.suite import catalogue
from sbilab.judge.reports.data import to_json
from sbilab.openapi.specs import Specs

_REPORTS = {"junit": to_junit, "json": to_json, "html": to_html}


def run(flags: dict[str, Any]) -> int:
    """Returns the exit status."""
    try:
        return _check(flags)
    except (CannotRun, FileError) as error:
        fail(printable(str(error)))


def _check(flags: dict[str, Any]) -> int:
    specs = Specs(flags["specs"])
    cases = catalogue()
    if flags["fuzz"]:
        try:
            from sbilab.conformance.fuzz import fuzz_cases
        except ModuleNotFoundError:
            raise CannotRun("--fuzz needs sbilab's extra `fuzz`") from None
        cases += fuzz_cases(specs)
    cases = runner.select(cases, flags["api"] or [], flags["case"] or [], flags["skip"] or [])
    if flags["listing"]:
        Terminal(cases).catalogue()
        return 0

    given = {name: value for name, value in flags.items() if name in Settings.model_fields}
    settings = load_settings(flags["config"], given)
    excused = known.read_known(flags["known_failures"]) if flags["known_failures"] else []
    for name in (*_REPORTS, "write_known_failures"):
        check_writable(flags[name])
    describer = Describer(settings)

    def finished(result: CaseResult) -> None:
        known.excuse(result, excused)
        terminal.finished(describer.result(result))

    with _stop_on_signal() as stop, Terminal(cases) as terminal:
        try:
            done = runner.check(
                settings, specs, cases, required=flags["api"] or [], stop=stop, finished=finished
            )
        except CannotRun as error:
            raise CannotRun(describer.sentence(str(error))) from None
    if mended := known.outdated(done, excused):
        done.notes.append(f"Known failures that now pass: {', '.join(mended)}")
    if done.interrupted:
        done.notes.append("Interrupted: not every case was run.")
    document = describer.run(done)
    terminal.summarize(document)
    for name, render in _REPORTS.items():
        if flags[name]:
            _write(flags[name], render(document))
    # A part of a run would drop the failures that it did not reach.
    if flags["write_known_failures"] and not done.interrupted:
        _write(flags["write_known_failures"], known.known_failures(done))
    return int(document["exitStatus"])


@contextlib.contextmanager
def _stop_on_signal() -> Iterator[threading.Event]:
    """The first signal ends the run once it has cleaned up. A second one ends the process."""
    stop = threading.Event()

    def ask(number: int, frame: object) -> None:
        stop.set()
        for each in before:
            signal.signal(each, signal.SIG_DFL)

    before = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    for number in before:
        signal.signal(number, ask)
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _write(file: Path, text: str) -> None:
    with writing(file) as stream:
        stream.write(text.encode())
