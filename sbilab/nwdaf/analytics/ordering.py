"""The order in which a consumer wants the entries of a result."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Generic, TypeVar

from sbilab.judge.usage import Usage, one_of

T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True)
class Ordering(Generic[T]):
    criterion: str  # the member of a requirement that names one of `keys`
    keys: Mapping[str, Callable[[T], float | None]]  # None if the figure was not measured
    direction: str = "order"

    @property
    def usage(self) -> dict[str, Usage]:
        directions = one_of("ASCENDING", "DESCENDING")
        return {self.criterion: one_of(*self.keys), self.direction: directions}

    def apply(self, entries: Iterable[T], requirements: Iterable[Mapping[str, object]]) -> list[T]:
        return self.by(lambda entry: entry, entries, requirements)

    def by(
        self,
        part: Callable[[U], T],
        entries: Iterable[U],
        requirements: Iterable[Mapping[str, object]],
    ) -> list[U]:
        """The first requirement counts most. Without a direction, the order is ascending.

        Entries that lack the figure come last, in either direction.
        """
        ordered = list(entries)
        for wanted in reversed(list(requirements)):
            if key := self.keys.get(str(wanted.get(self.criterion))):
                sign = -1 if wanted.get(self.direction) == "DESCENDING" else 1
                ranked = [(key(part(entry)), entry) for entry in ordered]
                ranked.sort(key=lambda pair: inf if pair[0] is None else sign * pair[0])
                ordered = [entry for _, entry in ranked]
        return ordered
