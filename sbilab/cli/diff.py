"""`sbilab diff`: compares two releases, and reports as text, Markdown or JSON."""

import json
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from sbilab.cli.terminal import with_progress
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.diff.changes import ApiChange, Diff, pair_files
from sbilab.openapi.diff.selection import Selection
from sbilab.openapi.loading.source import select, title_of


def run(old: Path, new: Path, report_format: str, selection: Selection, *, breaking: bool) -> int:
    """Returns the exit status: 1 if a change breaks something, 2 if anything was not compared."""
    (first, before), (second, after) = select(old), select(new)
    pairs: list[tuple[str | None, str | None]]
    if named := before or after:
        pairs = [(before or first.pick(title_of(named)), after or second.pick(title_of(named)))]
    else:
        pairs = pair_files(first, second)
    for side, location in enumerate((old, new)):
        if not any(pair[side] for pair in pairs):
            raise FileError(location, "has no OpenAPI document")
    diff = Diff(selection)
    for before, after in with_progress(pairs, "Comparing"):
        diff.add_files(first, before, second, after)
    diff.finish(whole_sets=not named)
    changes = [change for change in diff.changes if change.is_breaking or not breaking]
    for line in _REPORTS[report_format](f"{old} to {new}", changes, diff):
        print(printable(line))
    # On a terminal, the text report has just said it.
    for cause in () if sys.stdout.isatty() and report_format == "text" else diff.not_compared:
        print(printable(f"sbilab: not compared: {cause}"), file=sys.stderr)
    return 2 if diff.not_compared else int(any(change.is_breaking for change in changes))


def _sections(changes: list[ApiChange]) -> dict[str, list[ApiChange]]:
    """Splits the changes into the report's sections, with breaking changes first in each."""
    ordered = sorted(changes, key=lambda change: not change.is_breaking)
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


def _summary(changes: list[ApiChange], diff: Diff) -> Iterator[str]:
    yield f"Operations compared: {diff.compared}"
    if diff.not_compared:
        yield f"Not compared: {len(diff.not_compared)}, so the counts below are incomplete"
    for heading, part in _sections(changes).items():
        total, client, server = _counts(part).values()
        yield f"{heading}: {total} changed, {client} breaking a client, {server} breaking a server"
    if renamed := sum(change.breaks_handler for change in changes):
        yield f"Renamed under a handler of yours: {renamed}"


def _breaks(change: ApiChange) -> str:
    return " and ".join(sorted(change.breaks)) or "your handler" * change.breaks_handler


def _affected_operations(change: ApiChange) -> str:
    """Names the operations that a change affects, unless `change.where` already names one."""
    operations = sorted(change.handled or change.operations)
    if not operations or any(change.where.startswith(one) for one in operations):
        return ""
    return operations[0] + f" and {len(operations) - 1} more" * (len(operations) > 1)


def _text(title: str, changes: list[ApiChange], diff: Diff) -> Iterator[str]:
    for heading, part in _sections(changes).items():
        yield from [heading] * bool(part)
        for change in part:
            compatibility = f"breaks {_breaks(change)}" if change.is_breaking else "compatible"
            affected = _affected_operations(change)
            context = f" [{change.file}; {affected}]" * bool(affected)
            yield f"  {compatibility:<24} {change.where}: {change.what}{context}"
        yield from [""] * bool(part)
    if diff.not_compared:
        yield from ("Not compared", *(f"  {cause}" for cause in diff.not_compared), "")
    yield f"From {title}"
    yield from (f"  {line}" for line in _summary(changes, diff))


def _markdown(title: str, changes: list[ApiChange], diff: Diff) -> Iterator[str]:
    yield from (f"# Changes from {_escaped(title)}", "")
    yield from (f"- {line}" for line in _summary(changes, diff))
    if diff.not_compared:
        yield from ("", "## Not compared", "")
        yield from (f"- {_escaped(cause)}" for cause in diff.not_compared)
    for heading, part in _sections(changes).items():
        if part:
            yield from ("", f"## {heading}", "")
            yield from ("| Breaks | Place | Change | Used by | File |", "|---|---|---|---|---|")
        for change in part:
            used_by = _affected_operations(change)
            cells = (_breaks(change), change.where, change.what, used_by, change.file)
            yield f"| {' | '.join(map(_escaped, cells))} |"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![A-Za-z0-9])_", r"\\\g<0>", text)


def _json(_: str, changes: list[ApiChange], diff: Diff) -> Iterator[str]:
    report = {
        "summary": _counts(changes) | {"handled": _counts([one for one in changes if one.handled])},
        "operationsCompared": diff.compared,
        "notCompared": diff.not_compared,
        "changes": [
            {
                "kind": change.kind,
                "where": change.where,
                "what": change.what,
                "file": change.file,
                "breaks": sorted(change.breaks),
                "breaksHandler": change.breaks_handler,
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
