"""Sets that tell quickly whether they overlap a range, so that two lists cost their sum."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=tuple[Any, ...])
Source = TypeVar("Source")
Prepared = TypeVar("Prepared")

_REMEMBERED = 8


class Intervals(Generic[Key]):
    """Closed intervals. A key may begin with what has to be equal, such as an SST."""

    def __init__(self, intervals: Iterable[tuple[Key, Key]]) -> None:
        self.merged: list[tuple[Key, Key]] = []
        for low, high in sorted(one for one in intervals if one[0] <= one[1]):
            if self.merged and low <= self.merged[-1][1]:
                self.merged[-1] = self.merged[-1][0], max(high, self.merged[-1][1])
            else:
                self.merged.append((low, high))
        self._lows = [low for low, _ in self.merged]

    def overlap(self, low: Key, high: Key) -> bool:
        index = bisect_right(self._lows, high)
        return low <= high and index > 0 and low <= self.merged[index - 1][1]

    def within(self, low: Key, high: Key) -> list[tuple[Key, Key]]:
        """The parts of the intervals that lie between the two keys."""
        first, end = max(0, bisect_right(self._lows, low) - 1), bisect_right(self._lows, high)
        clipped = ((max(low, start), min(high, stop)) for start, stop in self.merged[first:end])
        return [one for one in clipped if one[0] <= one[1]]


def once_per_object(prepare: Callable[[Source], Prepared]) -> Callable[[Source], Prepared]:
    """Remembers the results for the latest arguments, by identity. They must not change.

    One list of a request is held against many infos and services, and is prepared only once.
    """
    latest: dict[int, tuple[Source, Prepared]] = {}

    def remembered(source: Source) -> Prepared:
        # An entry holds on to its argument, so no other object can have that id.
        key = id(source)
        entry = latest[key] = latest.pop(key) if key in latest else (source, prepare(source))
        if len(latest) > _REMEMBERED:
            del latest[next(iter(latest))]
        return entry[1]

    return remembered
