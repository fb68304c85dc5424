"""What a repair changed. A rule can store this, to give peers the values that were sent."""

import contextlib
from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict, TypeVar, cast

from sbilab.common.jsontext import clone

T = TypeVar("T")


class Repair(TypedDict):
    """Its members are part of the store's format."""

    path: list[str | int]
    # Absent if the sender left the member out.
    sent: NotRequired[Any]
    # Absent if the repair left it out.
    value: NotRequired[Any]
    # The sender's peers know the value only as it was sent.
    giveBack: NotRequired[bool]


def place_in(holder: list[Any], path: Sequence[str | int]) -> tuple[Any, Any]:
    """The container and the key of a place in the one item of `holder`, or of that item."""
    parent: Any = holder
    key: Any = 0
    for step in path:
        parent, key = parent[key], step
    return parent, key


def is_empty(value: object) -> bool:
    return value is None or value in ("", [], {})


def lasting(repairs: Sequence[Repair]) -> list[Repair]:
    """Those that matter after the request, with their paths in the repaired value.

    These are the invalid values that are kept or given back, and the empty members that were left
    out, which a later patch may address.
    """
    found: list[Repair] = []
    for repair in repairs:
        path, is_left_out = repair["path"], "value" not in repair
        found = [one for one in found if one["path"][: len(path)] != path]
        if is_left_out and isinstance(index := path[-1], int):
            found = [_shifted(one, path[:-1], index) for one in found]
        elif is_left_out:
            found += [repair] * is_empty(repair["sent"])
        elif repair.get("giveBack") or repair["value"] == repair.get("sent"):
            found.append(repair)
    return found


def _shifted(repair: Repair, array: list[str | int], removed: int) -> Repair:
    path, depth = repair["path"], len(array)
    if path[:depth] == array and isinstance(index := path[depth], int) and index > removed:
        return {**repair, "path": [*array, index - 1, *path[depth + 1 :]]}
    return repair


class _Repaired(str):
    """A repaired identifier that carries the sender's spelling through views and copies."""

    __slots__ = ("sent",)
    sent: str


def marked(value: T, repairs: Sequence[Repair]) -> T:
    """A copy that rules can read like `value`, and from which `given_back` gets the spellings."""
    holder = [clone(value)]
    for repair in repairs:
        if repair.get("giveBack"):
            parent, key = place_in(holder, repair["path"])
            parent[key] = _Repaired(repair["value"])
            parent[key].sent = repair["sent"]
    return holder[0]


def given_back(view: T) -> T:
    """A view of a `marked` value, with each repaired identifier as its sender spelt it."""

    def respell(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: respell(item) for key, item in node.items()}
        if isinstance(node, list):
            return list(map(respell, node))
        return node.sent if isinstance(node, _Repaired) else node

    return cast(T, respell(view))


def with_empty_members(value: T, repairs: Sequence[Repair]) -> T:
    """A copy that has the members again which were left out for being empty."""
    holder = [clone(value)]
    for repair in repairs:
        if "value" not in repair:
            with contextlib.suppress(LookupError, TypeError, AttributeError):
                parent, key = place_in(holder, repair["path"])
                parent.setdefault(key, clone(repair["sent"]))
    return holder[0]
