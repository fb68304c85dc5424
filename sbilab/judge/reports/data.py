"""Findings and exchanges as plain data. JSON is written from it, and so is every other form."""

import json
from collections.abc import Iterable

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import HIDDEN, hide, hide_header, printable
from sbilab.judge.findings import Finding
from sbilab.judge.messages import Exchange, Message

_LONGEST_SENTENCE = 400
_LONGEST_BODY = 20_000


def describe_finding(finding: Finding) -> Json:
    reasons = {hide(param): hide(why) for param, why in finding.reasons}
    optional = {
        "cause": finding.cause and finding.cause.name,
        "clause": finding.clause,
        "params": list(reasons),
        "reasons": reasons,
    }
    given = {name: value for name, value in optional.items() if value}
    return {"level": finding.level, "side": finding.side, "detail": hide(finding.detail), **given}


class ExchangeDescriber:
    """Hides the given secrets and the headers that hold credentials, and cuts long texts short."""

    def __init__(self, secrets: Iterable[str] = ()) -> None:
        # As it is, and as a JSON string holds it.
        escaped = ((one, json.dumps(one)[1:-1], one.replace("/", "\\/")) for one in secrets)
        self._secrets = [form for forms in escaped for form in forms]

    def exchange(self, exchange: Exchange) -> Json:
        return {
            "method": self.sentence(exchange.method),
            "url": self.line(exchange.url),
            "httpVersion": exchange.version,
            "request": self._message(exchange.request),
            "status": exchange.status or None,
            "response": None if exchange.error else self._message(exchange.reply),
            "error": exchange.error and self.sentence(exchange.error),
        }

    def line(self, text: str) -> str:
        """The whole text, on one line."""
        return printable(self._hide(text))

    def sentence(self, text: str) -> str:
        """The start of the text, on one line."""
        return printable(_cut(self._hide(text), _LONGEST_SENTENCE))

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

    def _hide(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        return text


def to_json(report: Json) -> str:
    return json.dumps(report, indent=2) + "\n"


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}… ({len(text):,} characters)"
