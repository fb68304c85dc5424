"""Feature negotiation (TS 29.500 clause 6.6.2). Each API lists its features in an IntFlag."""

from collections.abc import Mapping, Sequence
from enum import IntFlag
from typing import TypeVar

F = TypeVar("F", bound=IntFlag)


def feature(number: int) -> int:
    """The bit of a feature number (TS 29.571 clause 5.2.2)."""
    return 1 << (number - 1)


def from_hex(supported_features: str) -> int:
    return int(supported_features or "0", 16)


def to_hex(features: int) -> str:
    return format(int(features), "X")


def negotiate(offered: str, served: F, prerequisites: Mapping[F, Sequence[F]] | None = None) -> F:
    """The features that both sides support.

    `prerequisites` gives a feature's alternatives, each a set of features. The feature is agreed
    only if all the features of one alternative are agreed too.
    """
    agreed = from_hex(offered) & int(served)
    while unmet := [
        dependent
        for dependent, choices in (prerequisites or {}).items()
        if agreed & int(dependent) and not any(agreed & int(need) == need for need in choices)
    ]:
        agreed &= ~int(unmet[0])
    return type(served)(agreed)
