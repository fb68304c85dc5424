"""Groups the findings that say the same thing, so that each is reported once, with a count."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from sbilab.judge.findings import Finding

# What shows the reader where a finding was made, such as the id of a journal entry.
E = TypeVar("E")


@dataclass(frozen=True, slots=True)
class FindingGroup(Generic[E]):
    # As it last appeared.
    finding: Finding
    count: int
    first: E
    last: E


class FindingGroups(Generic[E]):
    """The findings on one sender's messages of one operation, in order of first appearance."""

    __slots__ = ("_groups",)

    def __init__(self) -> None:
        self._groups: dict[object, FindingGroup[E]] = {}

    def __len__(self) -> int:
        return len(self._groups)

    def __iter__(self) -> Iterator[FindingGroup[E]]:
        # A copy, so that another thread can read while findings are added.
        return iter(self._groups.copy().values())

    def add(self, finding: Finding, evidence: E, *, may_open: bool = True) -> bool:
        """Counts the finding. True if it opened a new group, which only `may_open` allows."""
        # The detail may quote a value, so it tells findings apart only where nothing else does.
        where = finding.params or finding.detail
        key = (finding.side, finding.level, finding.cause, finding.clause, where)
        if known := self._groups.get(key):
            self._groups[key] = FindingGroup(finding, known.count + 1, known.first, evidence)
        elif may_open:
            self._groups[key] = FindingGroup(finding, 1, evidence, evidence)
        return may_open and not known


def one_for_each_param(finding: Finding) -> list[Finding]:
    return [finding._replace(reasons=(reason,)) for reason in finding.reasons] or [finding]


def without_positions(finding: Finding) -> Finding:
    """With `*` for array indexes and for ids in map keys, which vary from message to message."""
    reasons = ((re.sub(r"/[^/\s]*[0-9][^/\s]*", "/*", at), why) for at, why in finding.reasons)
    return finding._replace(reasons=tuple(reasons))
