"""`sbilab diff`: compares two releases, and reports as text, Markdown or JSON."""

import json
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from sbilab.cli.terminal import with_progress
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.diff.operations import ApiChange, Diff, pair_files
from sbilab.openapi.loading.source import select, title_of
from sbilab.openapi.specs import handled_operations


def run(old: Path, new: Path, report_format: str) -> int:
    """Returns the exit status: 1 if a change breaks something, 2 if a file was not compared."""
    (first, before), (second, after) = select(old), select(new)
    pairs: list[tuple[str | None, str | None]]
    if named := before or after:
        pairs = [(before or first.pick(title_of(named)), after or second.pick(title_of(named)))]
    else:
        pairs = pair_files(first, second)
    for side, location in enumerate((old, new)):
        if not any(pair[side] for pair in pairs):
            raise FileError(location, "has no OpenAPI document")
    diff = Diff(handled_operations())
    for before, after in with_progress(pairs, "Comparing"):
        diff.add_files(first, before, second, after)
    changes = diff.changes
    for line in _REPORTS[report_format](f"{old} to {new}", changes, diff):
        print(printable(line))
    for error in diff.errors:
        print(printable(f"sbilab: not compared: {error}"), file=sys.stderr)
    return 2 if diff.errors else int(any(change.breaks for change in changes))


def _sections(changes: list[ApiChange]) -> dict[str, list[ApiChange]]:
    """Splits the changes into the report's sections, with breaking changes first in each."""
    ordered = sorted(changes, key=lambda change: not change.breaks)
    return {
        "In operations that sbilab handles": [change for change in ordered if change.handled],
        "Elsewhere": [change for change in ordered if not change.handled],
    }


def _counts(changes: list[ApiChange]) -> dict[str, int]:
    breaking = {
        party: sum(party in one.breaks for one in changes) for party in ("client", "server")
    }
    return {
        "changes": len(changes),
        "breakClient": breaking["client"],
        "breakServer": breaking["server"],
    }


def _summary(changes: list[ApiChange]) -> Iterator[str]:
    for heading, part in _sections(changes).items():
        total, client, server = _counts(part).values()
        yield f"{heading}: {total} changed, {client} breaking a client, {server} breaking a server"


def _breaks(change: ApiChange) -> str:
    return " and ".join(sorted(change.breaks))


def _affected_operations(change: ApiChange) -> str:
    """Names the operations that a change affects, unless `change.where` already names one."""
    operations = sorted(change.handled or change.operations)
    if not operations or change.where.startswith(operations[0]):
        return ""
    return operations[0] + f" and {len(operations) - 1} more" * (len(operations) > 1)


def _text(title: str, changes: list[ApiChange], _: Diff) -> Iterator[str]:
    for heading, part in _sections(changes).items():
        yield from [heading] * bool(part)
        for change in part:
            compatibility = f"breaks {_breaks(change)}" if change.breaks else "compatible"
            affected = _affected_operations(change)
            yield f"  {compatibility:<24} {change.where}: {change.what}" + f" [{affected}]" * bool(
                affected
            )
        yield from [""] * bool(part)
    yield f"From {title}"
    yield from (f"  {line}" for line in _summary(changes))


def _markdown(title: str, changes: list[ApiChange], _: Diff) -> Iterator[str]:
    yield from (f"# Changes from {_escaped(title)}", "")
    yield from (f"- {line}" for line in _summary(changes))
    for heading, part in _sections(changes).items():
        if part:
            yield from ("", f"## {heading}", "")
            yield from ("| Breaks | Place | Change | Used by |", "|---|---|---|---|")
        for change in part:
            cells = (_breaks(change), change.where, change.what, _affected_operations(change))
            yield f"| {' | '.join(map(_escaped, cells))} |"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![A-Za-z0-9])_", r"\\\g<0>", text)


def _json(_: str, changes: list[ApiChange], diff: Diff) -> Iterator[str]:
    report = {
        "summary": _counts(changes) | {"handled": _counts([one for one in changes if one.handled])},
        "notCompared": list(map(str, diff.errors)),
        "changes": [
            {
                "kind": change.kind,
                "where": change.where,
                "what": change.what,
                "breaks": sorted(change.breaks),
                "operations": sorted(change.operations),
                "handled": sorted(change.handled),
            }
            for change in changes
        ],
    }
    yield from json.dumps(report, indent=1).split("\n")


_REPORTS: dict[str, Callable[[str, list[ApiChange], Diff], Iterator[str]]] = {
    "text": _text,
    "markdown": _markdown,
    "json": _json,
}
