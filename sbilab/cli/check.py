"""`sbilab check`: a conformance verdict on a server."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from sbilab.common.files import FileError
from sbilab.common.text import printable

Text = str | None
File = Path | None
Patterns = list[str] | None


def _option(panel: str, metavar: str | None, about: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=about, rich_help_panel=panel, **more)


def check(
    url: Annotated[
        Text, typer.Argument(metavar="URL", help="The server's API root.", show_default=False)
    ] = None,
    api: Annotated[
        Patterns,
        _option("Cases", "NAME", "nrf, nwdaf, monitoring, network-status or ecr. Repeatable."),
    ] = None,
    case: Annotated[
        Patterns, _option("Cases", "ID", "Run only these: an id, its start, or a glob. Repeatable.")
    ] = None,
    skip: Annotated[Patterns, _option("Cases", "ID", "Leave these out. Repeatable.")] = None,
    listing: Annotated[bool, _option("Cases", None, "List the cases and exit.", "--list")] = False,
    specs: Annotated[
        Text, _option("Cases", "DIR|ZIP|NAME", "Validate against these official files.")
    ] = None,
    strict: Annotated[
        bool | None, _option("Cases", None, "Allow no ignored query parameters.", "--strict")
    ] = None,
    fuzz: Annotated[bool, _option("Cases", None, "Also fuzz every operation.", "--fuzz")] = False,
    fuzz_examples: Annotated[
        int | None, _option("Cases", "N", "Requests for each operation.", show_default="20")
    ] = None,
    fuzz_seed: Annotated[
        int | None, _option("Cases", "N", "Seed of the fuzzer.", show_default="0")
    ] = None,
    config: Annotated[
        File, _option("Server", "FILE.toml", "Settings, with the test identities.")
    ] = None,
    http: Annotated[
        Text, _option("Server", "auto|2|1.1", "HTTP version.", show_default="auto")
    ] = None,
    token: Annotated[
        Text, _option("Server", "TOKEN", "Bearer token.", "--token", envvar="SBILAB_CHECK_TOKEN")
    ] = None,
    cacert: Annotated[File, _option("Server", "FILE", "A CA to trust.")] = None,
    cert: Annotated[File, _option("Server", "FILE", "Client certificate.")] = None,
    key: Annotated[File, _option("Server", "FILE", "Its private key.")] = None,
    insecure: Annotated[
        bool | None, _option("Server", None, "Accept any certificate.", "--insecure")
    ] = None,
    listen: Annotated[
        Text,
        _option(
            "Server",
            "HOST[:PORT]",
            "Where to receive notifications.",
            show_default="our address towards the server",
        ),
    ] = None,
    advertise: Annotated[
        Text, _option("Server", "URL", "That address as the server reaches it.")
    ] = None,
    driver: Annotated[
        Text, _option("Server", "lab|URL|MODULE:CLASS", "What makes things happen in the network.")
    ] = None,
    driver_token: Annotated[
        Text, _option("Server", "TOKEN", "The lab API's token.", envvar="SBILAB_CHECK_DRIVER_TOKEN")
    ] = None,
    junit: Annotated[File, _option("Output", "FILE", "Write JUnit XML.")] = None,
    json: Annotated[File, _option("Output", "FILE", "Write JSON.")] = None,
    html: Annotated[File, _option("Output", "FILE", "Write a self-contained report.")] = None,
    known_failures: Annotated[
        File, _option("Output", "FILE", "Ids of cases whose failure is no news.")
    ] = None,
    write_known_failures: Annotated[
        File, _option("Output", "FILE", "Write such a file from this run.")
    ] = None,
) -> None:
    """Check a server against the standards. Exits with 1 if it fails, 2 if there is no verdict."""
    flags = dict(locals())
    from sbilab.conformance.settings import CannotRun

    try:
        status = _run(flags)
    except (CannotRun, FileError) as error:
        typer.echo(printable(f"sbilab: {error}"), err=True)
        status = 2
    raise typer.Exit(status)


def _run(flags: dict[str, Any]) -> int:
    from sbilab.conformance import known, runner
    from sbilab.conformance.reports.document import Describer, to_json
    from sbilab.conformance.reports.junit import to_junit
    from sbilab.conformance.reports.page import to_html
    from sbilab.conformance.reports.terminal import Terminal
    from sbilab.conformance.settings import CannotRun, Settings, load_settings
    from sbilab.conformance.suite import catalogue
    from sbilab.conformance.verdicts import Result
    from sbilab.openapi.specs import Specs

    specs = Specs(flags["specs"] and Path(flags["specs"]))
    cases = catalogue()
    if flags["fuzz"]:
        try:
            from sbilab.conformance.fuzz import fuzz_cases
        except ModuleNotFoundError as error:
            raise CannotRun(f"--fuzz needs {error.name}: install sbilab[fuzz]") from None
        cases += fuzz_cases(specs)
    cases = runner.select(cases, flags["api"] or [], flags["case"] or [], flags["skip"] or [])
    if flags["listing"]:
        Terminal(cases).catalogue()
        return 0

    given = {name: value for name, value in flags.items() if name in Settings.model_fields}
    settings = load_settings(flags["config"], given)
    excused = known.read_known(flags["known_failures"]) if flags["known_failures"] else []
    for name in ("junit", "json", "html", "write_known_failures"):
        _check_writable(flags[name])
    describer = Describer(settings)

    def finished(result: Result) -> None:
        known.excuse(result, excused)
        terminal.finished(describer.result(result))

    with _stop_on_signal() as stop, Terminal(cases) as terminal:
        try:
            run = runner.check(
                settings, specs, cases, required=flags["api"] or [], stop=stop, finished=finished
            )
        except CannotRun as error:
            raise CannotRun(describer.sentence(str(error))) from None
    if mended := known.outdated(run, excused):
        run.notes.append(f"Known failures that now pass: {', '.join(mended)}")
    if run.interrupted:
        run.notes.append("Interrupted: not every case was run.")
    document = describer.run(run)
    terminal.summarize(document)
    for name, render in (("junit", to_junit), ("json", to_json), ("html", to_html)):
        if flags[name]:
            _write(flags[name], render(document))
    # A part of a run would drop the failures that it did not reach.
    if flags["write_known_failures"] and not run.interrupted:
        _write(flags["write_known_failures"], known.known_failures(run))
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


def _check_writable(file: Path | None) -> None:
    """Before the run, which can take minutes."""
    if file is not None and (file.is_dir() or not file.parent.is_dir()):
        raise FileError(file, "is a folder" if file.is_dir() else "its folder does not exist")


def _write(file: Path, text: str) -> None:
    try:
        file.write_text(text, encoding="utf-8")
    except OSError as error:
        raise FileError(file, error.strerror or str(error)) from None
