"""Groups the findings that say the same thing, so that each is reported once, with a count."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from sbilab.judge.findings import Finding
from sbilab.openapi.schemas.violations import NEEDS_ONE_OF

# What shows the reader where a finding was made, such as the id of a journal entry.
E = TypeVar("E")

# A segment with a digit, unless it is a name such as ipv4Addresses, 5qi or n2InfoContainer.
_POSITION = re.compile(
    r"/(?![A-Za-z0-9]*[0-9][A-Za-z0-9]*?[G-Zg-z][A-Za-z0-9]*(?:/|$))[^/\s]*[0-9][^/\s]*"
)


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


def params_by_fault(reasons: Mapping[str, str]) -> list[tuple[str, ...]]:
    """Each param alone, but those of which only one is needed stay together."""
    faults: dict[object, tuple[str, ...]] = {}
    for param, why in reasons.items():
        is_choice = why.startswith(NEEDS_ONE_OF) and param[1:] in why.replace(",", "").split()
        key = (why,) if is_choice else param
        faults[key] = (*faults.get(key, ()), param)
    return list(faults.values())


def one_for_each_fault(finding: Finding) -> list[Finding]:
    reasons = dict(finding.reasons)
    return [
        finding._replace(reasons=tuple((param, reasons[param]) for param in params))
        for params in params_by_fault(reasons)
    ] or [finding]


def without_positions(finding: Finding) -> Finding:
    """With `*` for array indexes and for ids in map keys, which vary from message to message."""
    reasons = ((without_position(at), why) for at, why in finding.reasons)
    return finding._replace(reasons=tuple(reasons))


def without_position(param: str) -> str:
    return _POSITION.sub("/*", param)
