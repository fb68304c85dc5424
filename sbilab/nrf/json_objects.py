"""Copies and compares JSON objects, whichever generated type they have.

mypy cannot check the names given to `only` and `without`. Keep them in a constant, and add it to
tests/nrf/test_tables.py.
"""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import orjson

JsonObject = TypeVar("JsonObject", bound=Mapping[str, object])


def without(original: JsonObject, names: Iterable[str]) -> JsonObject:
    """A shallow copy that lacks the named members."""
    rest: Any = {**original}
    for name in names:
        rest.pop(name, None)
    # The annotation does the work of `cast`, which would cost a call on every request.
    copy: JsonObject = rest
    return copy


def only(original: JsonObject, names: Iterable[str]) -> JsonObject:
    """A shallow copy with just the named members, in the order of `names`."""
    part: Any = {}
    for name in names:
        if name in original:
            part[name] = original[name]
    copy: JsonObject = part
    return copy


def canonical(value: object) -> bytes:
    """The JSON text with sorted members, which is the same for equal values."""
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)


def same(one: object, other: object) -> bool:
    """Whether two values are equal as JSON. `==` is not enough, because it takes `true` for `1`."""
    return one is other or (one == other and canonical(one) == canonical(other))
