"""A run as plain data. It is the JSON report, and the other reports are made from it."""

import shlex
from collections import Counter
from importlib.metadata import version

from sbilab.common.jsontext import Json
from sbilab.conformance.exchange import Exchange, format_date_time
from sbilab.conformance.results import CaseResult, Outcome, Step
from sbilab.conformance.runner import Run
from sbilab.conformance.settings import Settings
from sbilab.judge.reports.data import ExchangeDescriber

PASSED, FAILED, COULD_NOT_RUN, INTERRUPTED = 0, 1, 2, 130
_MOST_STEPS = 40


def exit_status(run: Run) -> int:
    outcomes = {result.outcome for result in run.results if not result.known}
    if run.interrupted:
        return INTERRUPTED
    if Outcome.FAILED in outcomes:
        return FAILED
    unjudged = (Outcome.SKIPPED, Outcome.BLOCKED)
    judged = any(one.outcome not in unjudged and not one.is_schema_result for one in run.results)
    return COULD_NOT_RUN if Outcome.BLOCKED in outcomes or not judged else PASSED


class Describer(ExchangeDescriber):
    def __init__(self, settings: Settings) -> None:
        super().__init__(filter(None, (settings.token, settings.driver_token)))
        self._settings = settings

    def run(self, run: Run) -> Json:
        counts = Counter("known" if one.known else one.outcome.value for one in run.results)
        return {
            "format": 1,
            "checker": f"sbilab {version('sbilab')}",
            "url": self._settings.url,
            "httpVersion": run.version,
            "release": run.specs.release,
            "specs": "official" if run.specs.official else "own",
            "started": format_date_time(run.started),
            "seconds": round(run.seconds, 1),
            "exitStatus": exit_status(run),
            "counts": {name: counts[name] for name in (*map(str, Outcome), "known")},
            "notes": [self.sentence(note) for note in run.notes],
            "left": [self.sentence(thing) for thing in run.left],
            "results": [self.result(result) for result in run.results],
        }

    def result(self, result: CaseResult) -> Json:
        with_steps = result.outcome not in (Outcome.PASSED, Outcome.SKIPPED)
        steps = _relevant(result) if with_steps else []
        return {
            "id": result.id,
            "title": result.title,
            "clause": result.clause,
            "level": result.level.value,
            "outcome": result.outcome.value,
            "known": result.known,
            "seconds": round(result.seconds, 3),
            "reason": result.reason and self.sentence(result.reason),
            "breaches": [
                {
                    "clause": breach.clause or result.clause,
                    "expected": self.sentence(breach.expected),
                    "got": self.sentence(breach.got),
                    "step": steps.index(breach.evidence) if breach.evidence in steps else None,
                }
                for breach in result.breaches
            ],
            "steps": [self._step(step) for step in steps],
        }

    def _step(self, step: Step) -> Json:
        if isinstance(step, str):
            return {"kind": "note", "text": self.sentence(step)}
        return {
            "kind": "notification" if step.incoming else "request",
            **self.exchange(step),
            "curl": None if step.incoming else self._curl(step),
        }

    def _curl(self, exchange: Exchange) -> str:
        settings, content = self._settings, exchange.request.content
        protocol = "--http2-prior-knowledge" if exchange.version == "2" else "--http1.1"
        words = ["curl", "-i", "--globoff", protocol, "-X", exchange.method]
        for flag in ("cacert", "cert", "key"):
            if file := getattr(settings, flag):
                words += [f"--{flag}", str(file)]
        words += ["--insecure"] * settings.insecure
        for name, value in exchange.request.headers.items():
            words += ["-H", f"{name}: {value}"]
        pipe = ""
        if content.isascii() and content.decode().isprintable():
            words += ["--data-raw", content.decode()] * bool(content)
        else:
            pipe = "printf '{}' | ".format("".join(f"\\{byte:03o}" for byte in content))
            words += ["--data-binary", "@-"]
        line = shlex.join(map(self.line, (*words, exchange.url)))
        token = ' -H "Authorization: Bearer $SBILAB_CHECK_TOKEN"' * bool(settings.token)
        return pipe + line + token


def summary(described: Json) -> list[str]:
    """A result's breaches, or else its reason, a line each."""
    lines = [f"expected {one['expected']}; got {one['got']}" for one in described["breaches"]]
    return lines or [described["reason"]] * bool(described["reason"])


def _relevant(result: CaseResult) -> list[Step]:
    """A fuzzed operation has hundreds of steps: those that lead up to the breach will do."""
    steps = result.steps
    if len(steps) <= _MOST_STEPS:
        return steps
    evidence = [breach.evidence for breach in result.breaches]
    end = next((n for n, step in enumerate(steps, 1) if step in evidence), len(steps))
    return ["Only the last steps up to here are shown.", *steps[max(0, end - _MOST_STEPS) : end]]
