"""The file of known failures: one id or pattern a line, and # starts a comment."""

from collections.abc import Sequence
from pathlib import Path

from sbilab.common.files import FileError, read_text
from sbilab.conformance.results import CaseResult, Outcome
from sbilab.conformance.runner import Run, matches

_EXCUSABLE = (Outcome.FAILED, Outcome.BLOCKED)


def read_known(file: Path) -> list[str]:
    patterns = []
    for number, line in enumerate(read_text(file).split("\n"), 1):
        words = line.partition("#")[0].split()
        if len(words) > 1:
            raise FileError(file, "expected one case id; a comment starts with #", number)
        patterns += words
    return patterns


def excuse(result: CaseResult, patterns: Sequence[str]) -> None:
    listed = any(matches(result.id, pattern) for pattern in patterns)
    result.known = listed and result.outcome in _EXCUSABLE


def outdated(run: Run, patterns: Sequence[str]) -> list[str]:
    """The patterns whose cases all ran and passed."""
    outcomes = {
        pattern: {result.outcome for result in run.results if matches(result.id, pattern)}
        for pattern in patterns
    }
    return [pattern for pattern, seen in outcomes.items() if seen == {Outcome.PASSED}]


def known_failures(run: Run) -> str:
    failed = (result for result in run.results if result.outcome in _EXCUSABLE)
    return "".join(f"{result.id}  # {result.title}\n" for result in failed)
