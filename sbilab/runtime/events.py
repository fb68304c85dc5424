"""Lets one part of the lab hear of changes in another without importing it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from sbilab.generated.nf_management import NFProfile

E = TypeVar("E")


class Events:
    """Listeners run at once, inside the publisher's transaction, in the order they subscribed."""

    def __init__(self) -> None:
        self._listeners: defaultdict[type, list[Callable[[Any], None]]] = defaultdict(list)

    def subscribe(self, kind: type[E], listener: Callable[[E], None]) -> None:
        self._listeners[kind].append(listener)

    def publish(self, event: object) -> None:
        for listener in self._listeners[type(event)]:
            listener(event)


class LabStarted:
    """The store is empty: this is the first start, or a reset."""


@dataclass(frozen=True, slots=True)
class NfProfileChanged:
    """`old` is None on registration, `new` on deregistration."""

    old: NFProfile | None
    new: NFProfile | None
