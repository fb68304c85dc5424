"""Live progress and the summary."""

from collections import Counter
from collections.abc import Sequence
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from sbilab.common.jsontext import Json
from sbilab.conformance.reports.document import summary
from sbilab.conformance.suite import Case

_STYLES = {
    "passed": "green",
    "failed": "bold red",
    "warned": "yellow",
    "skipped": "dim",
    "blocked": "magenta",
    "known": "dim",
}


class Terminal:
    def __init__(self, cases: Sequence[Case]) -> None:
        self._cases = cases
        self._done = 0
        self._console = Console(soft_wrap=True, highlight=False, markup=False, emoji=False)
        columns = (BarColumn(20), MofNCompleteColumn(), TimeElapsedColumn())
        self._progress = Progress(
            *columns,
            TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            disable=not self._console.is_terminal,
        )
        self._task = self._progress.add_task(cases[0].id, total=len(cases))

    def __enter__(self) -> Self:
        self._progress.start()
        # A second Ctrl-C ends the process with no rng to bring the cursor back.
        self._console.show_cursor()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._progress.stop()

    def catalogue(self) -> None:
        width = max(len(case.id) for case in self._cases)
        for case in self._cases:
            self._console.print(f"{case.id:{width}}  {case.level:6}  {case.clause}: {case.title}")

    def finished(self, result: Json) -> None:
        word = "known" if result["known"] else result["outcome"]
        line = Text.assemble((f"{word:8}", _STYLES[word]), result["id"])
        if word in ("failed", "warned"):
            clause = next((breach["clause"] for breach in result["breaches"]), result["clause"])
            line.append(f" ({clause}) {result['title']}")
            line.append("".join(f"\n{'':8}{text}" for text in summary(result)))
        if word not in ("skipped", "blocked"):
            self._console.print(line)
        self._done = min(self._done + 1, len(self._cases))
        running = "".join(case.id for case in self._cases[self._done : self._done + 1])
        self._progress.update(self._task, completed=self._done, description=running)

    def summarize(self, document: Json) -> None:
        suites: dict[str, Counter[str]] = {}
        for result in document["results"]:
            word = "known" if result["known"] else result["outcome"]
            suites.setdefault(result["id"].partition(".")[0], Counter())[word] += 1
        for outcome in ("skipped", "blocked"):
            self._unjudged(document["results"], outcome)
        self._console.print()
        for name, counts in (*suites.items(), ("total", document["counts"])):
            parts = (Text(f"{counts[w]} {w}", style) for w, style in _STYLES.items() if counts[w])
            self._console.print(Text(f"{name:16}") + Text(", ").join(parts))
        for note in document["notes"]:
            self._console.print(note, style="yellow")
        for thing in document["left"]:
            self._console.print(f"Left on the server: {thing}", style="yellow")

    def _unjudged(self, results: list[Json], outcome: str) -> None:
        """By reason, since one reason can stand for a whole API."""
        reasons: dict[str, list[str]] = {}
        for result in results:
            if result["outcome"] == outcome and not result["known"]:
                reasons.setdefault(result["reason"], []).append(result["id"])
        for reason, ids in reasons.items():
            named = ", ".join(ids) if len(ids) < 3 else f"{ids[0]} and {len(ids) - 1} more"
            self._console.print(f"{outcome} {named}: {reason}", style=_STYLES[outcome])
