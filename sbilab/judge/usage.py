"""Each API declares what it honours of a request. Whatever else a client sends gets a note.

A declaration is a tree that follows the value:

    {"nfType": HONOURED, "locality": STORED, "dnn": Ignored("needs a feature"), "area": {…}}

Arrays are looked through. The key `*` stands for the members that are not named, such as the
keys of a map. A function gives the declaration for the value that it is called with.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, IntFlag, auto
from typing import Any, Final, TypeAlias

from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.violations import Path


class _Use(Enum):
    HONOURED = auto()
    STORED = auto()


# The rules act on it, and on all that our own document describes below it.
HONOURED: Final = _Use.HONOURED
# It is kept and given back whole, and the standard asks for no more.
STORED: Final = _Use.STORED
OTHERS: Final = "*"


@dataclass(frozen=True, slots=True)
class Ignored:
    """It has no effect, for a reason that the sender should know."""

    reason: str


Usage: TypeAlias = "_Use | Ignored | Mapping[str, Usage] | Callable[[Any], Usage]"

NOT_SERVED: Final = Ignored("is not served by sbilab")
SET_BY_SERVER: Final = Ignored("is set by the server")


def needs_feature(features: IntFlag) -> Ignored:
    """`features` are all needed."""
    names = " and ".join(f"{one.name} ({one.bit_length()})" for one in features)
    if len(features) > 1:
        return Ignored(f"needs the features {names}, which were not all agreed")
    return Ignored(f"needs the feature {names}, which was not agreed")


def one_of(*values: str) -> Usage:
    """For an open enumeration, whose other values are ignored (TS 29.500 clause 6.6.2)."""
    unknown = Ignored(f"is none of {', '.join(values)}")
    return lambda value: HONOURED if value in values else unknown


def ignored_members(
    usage: Usage, value: Any, loaded: Shape | None, own: Shape | None, path: Path = ()
) -> Iterator[tuple[Path, str]]:
    """The path of each member without an effect, and the reason.

    `loaded` is the value's shape in the document in use, and `own` that in our own document.
    A member that the former lacks is passed over, as it has been noted as unknown.
    """
    if usage is STORED or loaded is None:
        return
    if isinstance(usage, Ignored):
        yield path, usage.reason
    elif isinstance(value, list):
        for index, item in enumerate(value):
            inner = own and own.elements
            yield from ignored_members(usage, item, loaded.elements, inner, (*path, index))
    elif callable(usage):
        yield from ignored_members(usage(value), value, loaded, own, path)
    elif isinstance(value, dict) and not (usage is HONOURED and (own is None or own.is_free)):
        for name, item in value.items():
            inner = own and own.at([name])
            if isinstance(usage, Mapping) and name in usage:
                below = usage[name]
            else:
                below = usage.get(OTHERS, NOT_SERVED) if isinstance(usage, Mapping) else usage
                below = NOT_SERVED if below is HONOURED and not inner else below
            yield from ignored_members(below, item, loaded.at([name]), inner, (*path, name))
