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


def undone(value: T, repairs: Sequence[Repair]) -> T:
    """A copy as it was before the repairs. A patch from its sender refers to this form.

    A place that has got another value since its repair keeps that value.
    """
    holder = [clone(value)]
    for repair in reversed(repairs):
        with contextlib.suppress(LookupError, TypeError):
            parent, key = place_in(holder, repair["path"])
            if "value" not in repair and isinstance(parent, list):
                parent.insert(key, clone(repair["sent"]))
            elif "value" not in repair:
                parent.setdefault(key, clone(repair["sent"]))
            elif parent[key] == repair["value"] and "sent" in repair:
                parent[key] = clone(repair["sent"])
            elif parent[key] == repair["value"]:
                del parent[key]
    return holder[0]


def given_back(value: T, repairs: Sequence[Repair]) -> T:
    """`value` with the sender's own spelling of each identifier that was repaired.

    It goes by the member's name and the repaired text, not by the path, so `value` can be any
    view of what was repaired, or a part of one.
    """
    if not repairs:
        return value
    spellings = {
        (repair["path"][-1], repair["value"]): repair["sent"]
        for repair in repairs
        if repair.get("giveBack")
    }

    def respell(node: Any, name: str | None) -> Any:
        if isinstance(node, dict):
            return {key: respell(item, key) for key, item in node.items()}
        if isinstance(node, list):
            return [respell(item, name) for item in node]
        return spellings.get((name or "", node), node) if isinstance(node, str) else node

    return cast(T, respell(value, None)) if spellings else value
