"""Statistics of a value that holds until it changes, such as an NF's load or a UE's cell."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import floor, fsum
from typing import Any, Generic, TypeVar

T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True, slots=True)
class Step(Generic[T]):
    start: float
    end: float
    value: T


class Steps(Generic[T]):
    """The steps of one period, in order. A time for which nothing is known has no step.

    A period that is one instant has at most one step, of no length.
    """

    def __init__(self, steps: Iterable[Step[T]] = ()) -> None:
        self._steps = list(steps)

    @classmethod
    def of(cls, changes: Sequence[tuple[float, T | None]], start: float, end: float) -> "Steps[T]":
        """Cut a period out of changes that are in order of time. None stands for "unknown"."""
        if start == end:
            value = next((value for time, value in reversed(changes) if time <= end), None)
            return cls([] if value is None else [Step(start, end, value)])
        return cls(
            Step(max(since, start), min(until, end), value)
            for (since, value), (until, _) in pairwise([*changes, (end, None)])
            if value is not None and max(since, start) < min(until, end)
        )

    def __iter__(self) -> Iterator[Step[T]]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    @property
    def first(self) -> Step[T]:
        return self._steps[0]

    @property
    def last(self) -> Step[T]:
        return self._steps[-1]

    @property
    def length(self) -> float:
        return fsum(step.end - step.start for step in self)

    def map(self, read: Callable[[T], U | None]) -> "Steps[U]":
        """Read something from each value. Neighbours that then agree become one step."""
        steps: list[Step[U]] = []
        for step in self:
            value = read(step.value)
            if value is None:
                continue
            joined = steps and steps[-1].value == value and steps[-1].end == step.start
            steps.append(Step(steps.pop().start if joined else step.start, step.end, value))
        return Steps(steps)

    def pick(self: "Steps[dict[str, Any]]", member: str) -> "Steps[Any]":
        return self.map(lambda value: value.get(member))

    def weighted(self) -> list[tuple[T, float]]:
        """Each value with the share of the known time for which it held."""
        length = self.length
        return [(s.value, (s.end - s.start) / length if length else 1.0) for s in self]

    def mean(self: "Steps[float]") -> float:
        # Summing the differences keeps the mean of a constant exact, so that it meets a threshold.
        base = self.first.value
        return base + fsum((value - base) * share for value, share in self.weighted())

    def variance(self: "Steps[float]") -> float:
        mean = self.mean()
        return fsum((value - mean) ** 2 * share for value, share in self.weighted())

    def peak(self: "Steps[float]") -> float:
        return max(step.value for step in self)


def together(parts: Iterable[Steps[T]]) -> Iterator[Step[dict[int, T]]]:
    """Cut the period wherever a part changes. Each step has the parts known in it, by position.

    An instant has no weight beside steps that last. The mapping is reused from step to step.
    """
    steps = [(index, step) for index, part in enumerate(parts) for step in part]
    lasting = [(index, step) for index, step in steps if step.start < step.end]
    if steps and not lasting:
        instant = steps[0][1].start
        yield Step(instant, instant, {index: step.value for index, step in steps})
        return
    edges = [(step.end, False, index, step.value) for index, step in lasting]
    edges += [(step.start, True, index, step.value) for index, step in lasting]
    edges.sort(key=lambda edge: edge[:2])
    known: dict[int, T] = {}
    since = 0.0
    for time, changes in groupby(edges, key=lambda edge: edge[0]):
        if known:
            yield Step(since, time, known)
        for _, begins, index, value in changes:
            if begins:
                known[index] = value
            else:
                del known[index]
        since = time


def total(parts: Iterable[Steps[float]]) -> Steps[float]:
    return Steps(Step(s.start, s.end, fsum(s.value.values())) for s in together(parts))


def average(parts: Iterable[Steps[float]]) -> Steps[float]:
    return Steps(
        Step(s.start, s.end, fsum(s.value.values()) / len(s.value)) for s in together(parts)
    )


def whole(value: float) -> int:
    """Round half up, as a reader would; the margin absorbs the error of float timestamps."""
    return floor(value + 0.500001)


def percentage(part: float, of: float) -> int:
    """A SamplingRatio, which cannot be 0, for a part that is not nothing."""
    return min(100, max(1, whole(100 * part / of)))
