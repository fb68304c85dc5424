"""The recent traffic, with what was wrong with it. Kept in memory."""

from collections import deque
from collections.abc import Iterable
from itertools import count
from typing import Any

from sbilab.common.refusal import Refusal
from sbilab.common.times import format_time
from sbilab.runtime.clock import Clock

_LONGEST_TEXT = 1_000
_MOST_FINDINGS = 20


class Journal:
    def __init__(self, clock: Clock, capacity: int) -> None:
        self._clock = clock
        self._entries: deque[dict[str, Any]] = deque(maxlen=capacity)
        self._ids = count(1)

    def record(self, kind: str, uri: str, findings: Iterable[Refusal] = (), **facts: Any) -> None:
        facts.update(id=next(self._ids), time=self._clock.now(), kind=kind)
        facts["uri"] = uri[:_LONGEST_TEXT]
        facts["findings"] = [_finding(finding) for finding in findings][:_MOST_FINDINGS]
        self._entries.append(facts)

    def entries(self, *, after: int = 0, kind: str | None = None) -> list[dict[str, Any]]:
        return [
            {name: fact for name, fact in entry.items() if fact is not None}
            | {"time": format_time(entry["time"])}
            for entry in self._entries
            if entry["id"] > after and kind in (None, entry["kind"])
        ]

    def clear(self) -> None:
        self._entries.clear()


def _finding(refusal: Refusal) -> dict[str, Any]:
    finding: dict[str, Any] = {"detail": refusal.detail[:_LONGEST_TEXT]}
    if refusal.cause:
        finding["cause"] = refusal.cause.name
    if refusal.clause:
        finding["clause"] = refusal.clause
    if refusal.invalid_params:
        params = list(refusal.invalid_params)[:_MOST_FINDINGS]
        finding["params"] = [param[:_LONGEST_TEXT] for param in params]
    return finding
