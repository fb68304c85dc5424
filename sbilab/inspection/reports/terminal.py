"""The report on the terminal."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from rich.console import Console
from rich.text import Text

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import printable
from sbilab.inspection.reports import sentences
from sbilab.inspection.reports.sentences import counted, frames_of

_STYLES = {
    **dict.fromkeys(("error", "fail"), "bold red"),
    **dict.fromkeys(("warning", "warn"), "yellow"),
    "pass": "green",
    "note": "dim",
    "unknown": "magenta",
}
_MOST_PARTIES, _MOST_GROUPS = 40, 200


def print_report(report: Json, *, with_notes: bool) -> None:
    console = Console(soft_wrap=True, highlight=False, markup=False, emoji=False)
    for line in _lines(report, with_notes):
        console.print(line)


def _line(*parts: str | tuple[str, str]) -> Text:
    styled = ((part, "") if isinstance(part, str) else part for part in parts)
    return Text.assemble(*((printable(text), style) for text, style in styled))


def _lines(report: Json, with_notes: bool) -> Iterator[Text]:
    files = ", ".join(file["name"] for file in report["files"])
    frames = f"{counted(report['frames'], 'frame')}, " if report["frames"] else ""
    yield _line((files, "bold"), f": {frames}judged by {sentences.documents_of(report)}")
    yield from _section("Who is who", _parties(report["parties"]))
    groups = [one for one in report["groups"] if with_notes or one["level"] != "note"]
    yield from _section("Findings", _groups(groups))
    rows = (_row(sentences.unjudged_of(row), row) for row in report["notJudged"])
    yield from _section("Not judged", rows)
    rows = (_row(f"{row['what']}: {row['count']:,}", row) for row in report["notRead"])
    yield from _section("Not read", rows)
    yield Text()
    yield from (_line((warning, "yellow")) for warning in report["warnings"])
    if report["counts"]["exchanges"]:
        yield _line(sentences.coverage_of(report))
    if not report["obstacle"]:
        yield _verdict(report, with_notes)


def _section(title: str, lines: Iterator[Text]) -> Iterator[Text]:
    if first := next(lines, None):
        yield from (Text(), Text(title, "bold"), first, *lines)


def _row(text: str, row: Json) -> Text:
    return _line(f"  {text}", (f"; {frames_of(row)}", "dim"))


def _parties(parties: list[Json]) -> Iterator[Text]:
    shown = parties[:_MOST_PARTIES]
    width = min(max((len(party["name"]) for party in shown), default=0), 40)
    has_ids = any(party["nfInstanceId"] for party in shown)
    for party in shown:
        instance = f"{party['nfInstanceId'] or '':36}  " if has_ids else ""
        traffic = f"sent {party['sent']:,}, received {party['received']:,}"
        yield _line(f"  {party['name']:{width}}  ", (instance, "dim"), traffic)
    if len(parties) > len(shown):
        yield _line(f"  and {len(parties) - len(shown):,} more, which --json and --html list")


def _groups(groups: list[Json]) -> Iterator[Text]:
    shown = sorted(groups[:_MOST_GROUPS], key=lambda group: group["sender"])
    for sender, its_groups in groupby(shown, key=lambda group: group["sender"]):
        yield _line((f"  {sender}", "bold"))
        for group in its_groups:
            level, times = group["level"], counted(group["count"], "time")
            where = (f"  {times}, {frames_of(group)}", "dim")
            yield _line((f"    {level:8}", _STYLES[level]), sentences.message_of(group), where)
            yield _line(f"{'':12}{sentences.fault_of(group)}")
    if len(groups) > len(shown):
        yield _line(f"  and {len(groups) - len(shown):,} more, which --json and --html list")


def _verdict(report: Json, with_notes: bool) -> Text:
    levels = Counter(group["level"] for group in report["groups"])
    counts, verdict = report["counts"], report["verdict"]
    notes = counted(levels["note"], "note") + " (see --notes)" * (
        not with_notes and "note" in levels
    )
    return _line(
        (f"{sentences.HEADLINES[verdict]}.", _STYLES[verdict]),
        f" {counted(levels['error'], 'error')}, {counted(levels['warning'], 'warning')}, {notes}.",
        f" Exchanges: {counts['pass']:,} pass, {counts['warn']:,} warn, {counts['fail']:,} fail,",
        f" {counts['unknown']:,} unknown.",
    )
