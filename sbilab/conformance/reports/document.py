"""A run as plain data, with credentials hidden and with no character that could act as control."""

import json
import shlex
from collections import Counter
from importlib.metadata import version
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import HIDDEN, hide_header, printable
from sbilab.conformance.exchange import Exchange, Message, stamp
from sbilab.conformance.runner import Run
from sbilab.conformance.settings import Settings
from sbilab.conformance.verdicts import Outcome, Result, Step

PASSED, FAILED, COULD_NOT_RUN, INTERRUPTED = 0, 1, 2, 130
_LONGEST_SENTENCE = 400
_LONGEST_BODY = 20_000
_MOST_STEPS = 40


def exit_status(run: Run) -> int:
    news = {result.outcome for result in run.results if not result.known}
    if run.interrupted:
        return INTERRUPTED
    if Outcome.FAILED in news:
        return FAILED
    unjudged = (Outcome.SKIPPED, Outcome.BLOCKED)
    judged = any(one.outcome not in unjudged and not one.on_form for one in run.results)
    return COULD_NOT_RUN if Outcome.BLOCKED in news or not judged else PASSED


class Describer:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        tokens = filter(None, (settings.token, settings.driver_token))
        # As it is, and as a JSON string holds it.
        escaped = ((token, json.dumps(token)[1:-1], token.replace("/", "\\/")) for token in tokens)
        self._secrets = [form for forms in escaped for form in forms]

    def run(self, run: Run) -> Json:
        counts = Counter("known" if one.known else one.outcome.value for one in run.results)
        return {
            "format": 1,
            "checker": f"sbilab {version('sbilab')}",
            "url": self._settings.url,
            "httpVersion": run.version,
            "release": run.specs.release,
            "specs": "official" if run.specs.official else "own",
            "started": stamp(run.started),
            "seconds": round(run.seconds, 1),
            "exitStatus": exit_status(run),
            "counts": {name: counts[name] for name in (*map(str, Outcome), "known")},
            "notes": [self.sentence(note) for note in run.notes],
            "left": [self.sentence(thing) for thing in run.left],
            "results": [self.result(result) for result in run.results],
        }

    def result(self, result: Result) -> Json:
        told = result.outcome not in (Outcome.PASSED, Outcome.SKIPPED)
        steps = _relevant(result) if told else []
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

    def sentence(self, text: str) -> str:
        return printable(_cut(self._hide(text), _LONGEST_SENTENCE))

    def _step(self, step: Step) -> Json:
        if isinstance(step, str):
            return {"kind": "note", "text": self.sentence(step)}
        request, reply = (step.theirs, step.ours) if step.incoming else (step.ours, step.theirs)
        return {
            "kind": "notification" if step.incoming else "request",
            "method": self.sentence(step.method),
            "url": printable(self._hide(step.url)),
            "httpVersion": step.version,
            "request": self._message(request),
            "status": step.status or None,
            "response": None if step.error else self._message(reply),
            "error": step.error and self.sentence(step.error),
            "curl": None if step.incoming else self._curl(step),
        }

    def _message(self, message: Message) -> Json:
        headers = {
            self.sentence(name): self.sentence(hide_header(name, value))
            for name, value in message.headers.items()
        }
        text = message.decoded.decode(errors="backslashreplace")
        if message.json is not None and len(text) < _LONGEST_BODY:
            text = json.dumps(message.json, indent=2, ensure_ascii=False)
        lines = _cut(self._hide(text), _LONGEST_BODY).split("\n")
        return {"headers": headers, "body": "\n".join(map(printable, lines))}

    def _curl(self, exchange: Exchange) -> str:
        settings, content = self._settings, exchange.ours.content
        protocol = "--http2-prior-knowledge" if exchange.version == "2" else "--http1.1"
        words = ["curl", "-i", "--globoff", protocol, "-X", exchange.method]
        for flag in ("cacert", "cert", "key"):
            if file := getattr(settings, flag):
                words += [f"--{flag}", str(file)]
        words += ["--insecure"] * settings.insecure
        for name, value in exchange.ours.headers.items():
            words += ["-H", f"{name}: {value}"]
        pipe = ""
        if content.isascii() and content.decode().isprintable():
            words += ["--data-raw", content.decode()] * bool(content)
        else:
            pipe = "printf '{}' | ".format("".join(f"\\{byte:03o}" for byte in content))
            words += ["--data-binary", "@-"]
        line = shlex.join(printable(self._hide(word)) for word in (*words, exchange.url))
        token = ' -H "Authorization: Bearer $SBILAB_CHECK_TOKEN"' * bool(settings.token)
        return pipe + line + token

    def _hide(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        return text


def summary(described: Json) -> list[str]:
    """A result's breaches, or else its reason, a line each."""
    lines = [f"expected {one['expected']}; got {one['got']}" for one in described["breaches"]]
    return lines or [described["reason"]] * bool(described["reason"])


def to_json(document: Any) -> str:
    return json.dumps(document, indent=2) + "\n"


def _relevant(result: Result) -> list[Step]:
    """A fuzzed operation has hundreds of steps: those that lead up to the breach will do."""
    steps = result.steps
    if len(steps) <= _MOST_STEPS:
        return steps
    evidence = [breach.evidence for breach in result.breaches]
    end = next((n for n, step in enumerate(steps, 1) if step in evidence), len(steps))
    return ["Only the last steps up to here are shown.", *steps[max(0, end - _MOST_STEPS) : end]]


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}… ({len(text):,} characters)"
