"""A map that keeps only its latest entries, so that a capture of any length fits in memory."""

from collections import OrderedDict
from collections.abc import Iterator
from typing import Generic, TypeVar

K = TypeVar("K")
V = TypeVar("V")

MOST_REMEMBERED = 12_000


class Recent(Generic[K, V]):
    def __init__(self) -> None:
        self._entries: OrderedDict[K, V] = OrderedDict()
        self.get = self._entries.get
        self.pop = self._entries.pop

    def __contains__(self, key: K) -> bool:
        return key in self._entries

    def items(self) -> Iterator[tuple[K, V]]:
        return iter(self._entries.items())

    def put(self, key: K, value: V) -> None:
        self._entries[key] = value
        self._entries.move_to_end(key)
        if len(self._entries) > MOST_REMEMBERED:
            self._entries.popitem(last=False)
