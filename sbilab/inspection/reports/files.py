"""The JSON, JUnit and HTML reports. The judge's writers give the last two their form."""

import contextlib
import json
from collections.abc import Callable
from typing import IO

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import printable
from sbilab.inspection.reports import sentences
from sbilab.inspection.reports.exchanges import Shown
from sbilab.judge.reports.html import write_html
from sbilab.judge.reports.junit import JunitCase, write_junit

# So many groups show their first exchange.
_MOST_EXAMPLES = 200
_LONGEST_EXAMPLE = 20_000


class JsonReport:
    """It is written as the exchanges come, one on each line, since there can be millions."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._separator = b"\n"
        stream.write(b'{"exchanges": [')

    def add(self, exchange: Json) -> None:
        self._stream.write(self._separator + _dumps(exchange))
        self._separator = b",\n"

    def finish(self, report: Json) -> None:
        self._stream.write(b"\n]," + json.dumps(report, indent=1).encode()[1:] + b"\n")


def _dumps(value: Json) -> bytes:
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # It has a lone surrogate.
        return json.dumps(value).encode()


def to_junit(report: Json) -> str:
    """With a suite for each API, and a case for each operation."""
    lines: dict[tuple[str, str], list[Json]] = {}
    for group in report["groups"]:
        lines.setdefault((group["api"], group["operation"]), []).append(group)
    cases = []
    for row in report["operations"]:
        api, operation = row["api"] or "unknown", row["operation"]
        groups = lines.pop((api, operation), [])
        if operation and (groups or row["pass"] or row["warn"] or row["fail"]):
            cases.append(_case(api, operation, groups))
        if row["unknown"]:
            name = f"{operation or 'unknown operations'}, not judged in full"
            cases.append(
                JunitCase(api, name, "skipped", sentences.counted(row["unknown"], "exchange"))
            )
    cases += (_case(api, operation, groups) for (api, operation), groups in lines.items())
    if report["obstacle"]:
        cases.append(JunitCase("capture", "can be judged", "error", report["obstacle"]))
    cases += (JunitCase("capture", text, "skipped", text) for text in report["warnings"])
    return write_junit(f"sbilab inspect {' '.join(one['name'] for one in report['files'])}", cases)


def _case(api: str, operation: str, groups: list[Json]) -> JunitCase:
    lines = tuple(
        f"{one['level'].upper()}: {one['side']} of {one['sender']}: {sentences.fault_of(one)};"
        f" {sentences.counted(one['count'], 'time')}, {sentences.frames_of(one)}"
        for one in groups
    )
    if errors := [one for one in groups if one["level"] == "error"]:
        return JunitCase(api, operation, "failure", sentences.fault_of(errors[0]), lines)
    return JunitCase(api, operation, lines=lines)


def to_html(report: Json, first_of: Callable[[Json], Shown | None]) -> str:
    """`first_of` gives the first exchange of a group."""
    firsts = {group["id"]: first_of(group) for group in report["groups"][:_MOST_EXAMPLES]}
    examples = {number: _example(one) for number, one in firsts.items() if one}
    page = write_html(__package__, "report.html", report=report, examples=examples, say=sentences)
    return "\n".join(map(printable, page.split("\n")))


def _example(shown: Shown) -> Json:
    request, reply = (_readable(shown.record.get(name)) for name in ("request", "response"))
    return shown.exchange | {"request": request, "response": reply}


def _readable(message: Json | None) -> Json | None:
    if message is None:
        return None
    body = message["body"]
    with contextlib.suppress(ValueError, RecursionError):
        body = json.dumps(json.loads(body), indent=2, ensure_ascii=False)
    is_cut = message["truncated"] or len(body) > _LONGEST_EXAMPLE
    body = body[:_LONGEST_EXAMPLE].replace("\r\n", "\n") + "…" * is_cut
    return {"headers": message["headers"], "body": body}
