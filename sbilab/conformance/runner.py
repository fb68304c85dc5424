"""Runs cases against a server, one at a time, and cleans up after each."""

import contextlib
import pkgutil
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from sbilab.conformance.client import Client
from sbilab.conformance.driver import Driver
from sbilab.conformance.exchange import Exchange
from sbilab.conformance.flow import Target
from sbilab.conformance.lab_driver import LabDriver
from sbilab.conformance.listener import Listener
from sbilab.conformance.probe import answers_again, probe
from sbilab.conformance.results import Blocked, Breach, CaseResult, Interrupted, Outcome, Skip
from sbilab.conformance.schema_results import SchemaResults
from sbilab.conformance.settings import CannotRun, Settings, root_url
from sbilab.conformance.suite import Case
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs


@dataclass
class Run:
    settings: Settings
    specs: Specs
    started: float = field(default_factory=time.time)
    seconds: float = 0
    version: str = ""
    results: list[CaseResult] = field(default_factory=list)
    # What the checker created and could not delete.
    left: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    interrupted: bool = False


def matches(case_id: str, pattern: str) -> bool:
    """A pattern is an id, the first parts of ids, or a glob."""
    return fnmatchcase(case_id, pattern) or case_id.startswith(f"{pattern}.")


def select(
    cases: Sequence[Case], apis: Sequence[str], wanted: Sequence[str], unwanted: Sequence[str]
) -> list[Case]:
    suites = list(dict.fromkeys(case.suite for case in cases))
    if unknown := [api for api in apis if api not in suites]:
        raise CannotRun(f"--api takes {', '.join(sorted(suites))}, not {unknown[0]!r}")
    for pattern in (*wanted, *unwanted):
        if "schema" in pattern.split("."):
            raise CannotRun(
                f"{pattern!r} is no case: it judges the messages of the cases that run, "
                "and --known-failures can excuse it"
            )
        if not any(matches(case.id, pattern) for case in cases):
            raise CannotRun(f"no case matches {pattern!r}; --list shows them")
    chosen = [
        case
        for case in cases
        if (not apis or case.suite in apis)
        and (not wanted or any(matches(case.id, pattern) for pattern in wanted))
        and not any(matches(case.id, pattern) for pattern in unwanted)
    ]
    if not chosen:
        raise CannotRun("the selection leaves no case")
    order = list(Api)
    return sorted(chosen, key=lambda case: order.index(case.flow.api))


def check(
    settings: Settings,
    specs: Specs,
    cases: Sequence[Case],
    *,
    required: Sequence[str] = (),
    stop: threading.Event | None = None,
    finished: Callable[[CaseResult], None] = lambda result: None,
) -> Run:
    """Suites that the server does not serve are skipped, unless they are `required`."""
    run = Run(settings, specs)
    schema_results = SchemaResults(specs)
    apis = {case.id: case.flow.api for case in cases}
    with _connected(settings, specs, stop or threading.Event()) as target:
        absent = probe(target, cases, required)
        run.version = target.client.version
        try:
            for result in _results(cases, target, absent, run.left):
                schema_results.review(result, apis[result.id])
                run.results.append(result)
                finished(result)
        except Interrupted:
            run.interrupted = True
        run.notes += _notes(run, target)
    for result in schema_results.results():
        run.results.append(result)
        finished(result)
    run.seconds = time.time() - run.started
    return run


@contextlib.contextmanager
def _connected(settings: Settings, specs: Specs, stop: threading.Event) -> Iterator[Target]:
    version = "1.1" if settings.http == "1.1" else "2"
    with (
        contextlib.closing(Client(settings, settings.url, settings.token, version)) as client,
        contextlib.closing(Listener(settings)) as listener,
        contextlib.closing(_driver(settings)) as driver,
    ):
        yield Target(settings, specs, client, listener, driver, stop)


def _driver(settings: Settings) -> Driver:
    name = settings.driver
    if name is None:
        return Driver(settings)
    if name == "lab":
        return LabDriver(settings, settings.url)
    try:
        if "://" in name:
            return LabDriver(settings, root_url(name))
        kind = pkgutil.resolve_name(name)
    except (ValueError, ImportError, AttributeError) as error:
        raise CannotRun(f"--driver takes lab, a lab's URL or MODULE:CLASS: {error}") from None
    if not (isinstance(kind, type) and issubclass(kind, Driver)):
        raise CannotRun(f"--driver: {name} is not a subclass of {Driver.__module__}.Driver")
    try:
        return kind(settings)
    except Exception as error:
        raise CannotRun(f"--driver: {name} did not start: {error}") from None


def _results(
    cases: Sequence[Case], target: Target, absent: dict[Api, str], left: list[str]
) -> Iterator[CaseResult]:
    dead = None
    for case in cases:
        result = CaseResult(case.id, case.title, case.clause, case.level)
        if reason := absent.get(case.flow.api) or _why_skipped(case, target):
            result.outcome, result.reason = Outcome.SKIPPED, reason
        elif dead:
            result.outcome, result.reason = Outcome.BLOCKED, dead
        else:
            _run_case(case, target, result, left)
        yield result
        unanswered = any(isinstance(step, Exchange) and step.error for step in result.steps)
        if unanswered and not answers_again(target, case.flow.api):
            dead = f"the server has not answered since {case.id}"


def _why_skipped(case: Case, target: Target) -> str | None:
    if target.specs.release < case.since:
        return f"the rule is judged from Release {case.since} on"
    if case.strict and not target.settings.strict:
        return "it demands the refusal of a request that can be served (--strict)"
    return None


def _run_case(case: Case, target: Target, result: CaseResult, left: list[str]) -> None:
    flow, started = case.flow(target), time.monotonic()
    try:
        case.run(flow)
    except Breach as breach:
        result.add(breach)
    except Skip as skip:
        result.outcome, result.reason = Outcome.SKIPPED, str(skip)
    except Blocked as blocked:
        result.outcome, result.reason = Outcome.BLOCKED, str(blocked)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        result.outcome = Outcome.BLOCKED
        where = f"{Path(place.filename).name}, line {place.lineno}"
        result.reason = f"the checker or its driver raised an exception in {where}: {error!r}"
    finally:
        result.steps, result.timed = list(flow.steps), flow.timed
        left += flow.clean_up()
        result.seconds = time.monotonic() - started


def _notes(run: Run, target: Target) -> Iterator[str]:
    breaches = [breach for result in run.results for breach in result.breaches]
    if not target.listener.received and any(
        b.expected.startswith("a notification") for b in breaches
    ):
        yield (
            f"No notification reached {target.listener.url}. If the server cannot reach that "
            "address, set --listen or --advertise."
        )
    late = [result for result in run.results if result.timed and result.breaches]
    if len(late) > 2 and target.settings.driver is None:
        yield "Cases that wait for the server's timers failed. A manual clock needs --driver."
    if target.skew:
        yield f"The server's clock differs from ours by {target.skew:+.0f} s; we went by it."
