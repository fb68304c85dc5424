"""Statistics of a value that holds until it changes, such as an NF's load or a UE's cell."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import floor, fsum
from typing import Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)
U = TypeVar("U")
NumberT = TypeVar("NumberT", bound=float)


@dataclass(frozen=True, slots=True)
class Segment(Generic[T_co]):
    """A stretch of time during which a value did not change."""

    start: float
    end: float
    value: T_co


class Segments(Generic[T_co]):
    """A value over one period, as segments in order of time.

    A time for which nothing is known has no segment. A period that is one instant has at most one
    segment, of no length.
    """

    def __init__(self, segments: Iterable[Segment[T_co]] = ()) -> None:
        self._segments = list(segments)

    @staticmethod
    def of(changes: Sequence[tuple[float, U | None]], start: float, end: float) -> "Segments[U]":
        """The segments of a period, from changes in order of time. A None means "unknown"."""
        if start == end:
            value = next((value for time, value in reversed(changes) if time <= end), None)
            return Segments([] if value is None else [Segment(start, end, value)])
        return Segments(
            Segment(max(since, start), min(until, end), value)
            for (since, value), (until, _) in pairwise([*changes, (end, None)])
            if value is not None and max(since, start) < min(until, end)
        )

    def __iter__(self) -> Iterator[Segment[T_co]]:
        return iter(self._segments)

    def __len__(self) -> int:
        return len(self._segments)

    @property
    def first(self) -> Segment[T_co]:
        return self._segments[0]

    @property
    def last(self) -> Segment[T_co]:
        return self._segments[-1]

    @property
    def length(self) -> float:
        return fsum(segment.end - segment.start for segment in self)

    def map(self, read: Callable[[T_co], U | None]) -> "Segments[U]":
        """Converts each value. A None is left out, and equal neighbours become one segment."""
        segments: list[Segment[U]] = []
        for segment in self:
            value = read(segment.value)
            if value is None:
                continue
            joined = segments and segments[-1].value == value and segments[-1].end == segment.start
            segments.append(
                Segment(segments.pop().start if joined else segment.start, segment.end, value)
            )
        return Segments(segments)

    def weighted(self) -> list[tuple[T_co, float]]:
        """Each value with the share of the known time for which it held."""
        length = self.length
        return [(s.value, (s.end - s.start) / length if length else 1.0) for s in self]

    def mean(self: "Segments[float]") -> float:
        # Summing the differences keeps the mean of a constant exact, so that it meets a threshold.
        base = self.first.value
        return base + fsum((value - base) * share for value, share in self.weighted())

    def variance(self: "Segments[float]") -> float:
        mean = self.mean()
        return fsum((value - mean) ** 2 * share for value, share in self.weighted())

    def peak(self: "Segments[NumberT]") -> NumberT:
        return max(segment.value for segment in self)


def align(parts: Iterable[Segments[U]]) -> Iterator[Segment[dict[int, U]]]:
    """Cuts the period wherever one of the parts changes.

    Each segment's value maps the position of each part that is known then to that part's value.
    The mapping is reused, so read it before taking the next segment. Segments of no length count
    only if there are no others.
    """
    segments = [(index, segment) for index, part in enumerate(parts) for segment in part]
    extended = [(index, segment) for index, segment in segments if segment.start < segment.end]
    if segments and not extended:
        instant = segments[0][1].start
        yield Segment(instant, instant, {index: segment.value for index, segment in segments})
        return
    edges = [(segment.end, False, index, segment.value) for index, segment in extended]
    edges += [(segment.start, True, index, segment.value) for index, segment in extended]
    edges.sort(key=lambda edge: edge[:2])
    known: dict[int, U] = {}
    since = 0.0
    for time, changes in groupby(edges, key=lambda edge: edge[0]):
        if known:
            yield Segment(since, time, known)
        for _, begins, index, value in changes:
            if begins:
                known[index] = value
            else:
                del known[index]
        since = time


def total(parts: Iterable[Segments[float]]) -> Segments[float]:
    return Segments(Segment(s.start, s.end, fsum(s.value.values())) for s in align(parts))


def average(parts: Iterable[Segments[float]]) -> Segments[float]:
    return Segments(
        Segment(s.start, s.end, fsum(s.value.values()) / len(s.value)) for s in align(parts)
    )


def round_half_up(value: float) -> int:
    """The small margin absorbs the rounding error of float timestamps."""
    return floor(value + 0.500001)


def percentage(part: float, of: float) -> int:
    """The part's share as a SamplingRatio, which runs from 1 to 100."""
    return min(100, max(1, round_half_up(100 * part / of)))
