"""What changed between two views, and which of it a subscriber monitors.

TS 29.510 clauses 6.1.6.2.17 and 6.1.6.2.43.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import orjson

from sbilab.common.patch import tokens
from sbilab.common.refusal import pointer
from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import SERVICE_ARRAY, SERVICE_MAP, Json

_ABSENT: Any = object()

# The parts of a JSON Pointer. None stands for every service.
Selector = Sequence[str | None]


class Change(NamedTuple):
    path: tuple[str, ...]
    old: Any
    new: Any

    def item(self) -> dict[str, Any]:
        """As a ChangeItem (TS 29.571 clause 5.2.4.8)."""
        path = pointer(*self.path)
        if self.new is _ABSENT:
            return {"op": "REMOVE", "path": path}
        return {
            "op": "ADD" if self.old is _ABSENT else "REPLACE",
            "path": path,
            "newValue": self.new,
        }


def canonical(value: Any) -> bytes:
    """For comparing JSON values: in Python, `true` equals `1`."""
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)


def same(one: Any, other: Any) -> bool:
    return one is other or (one == other and canonical(one) == canonical(other))


def differences(old: Json, new: Json, path: tuple[str, ...] = ()) -> Iterator[Change]:
    """Objects are compared member by member. An array is replaced whole."""
    for name in {**old, **new}:
        before, after = old.get(name, _ABSENT), new.get(name, _ABSENT)
        if same(before, after):
            continue
        if isinstance(before, dict) and isinstance(after, dict):
            yield from differences(before, after, (*path, name))
        else:
            yield Change((*path, name), before, after)


def monitored(changes: Sequence[Change], notif_condition: Json | None) -> list[Change]:
    """A pointer covers all that lies below it."""
    condition = notif_condition or {}
    if "monitoredAttributes" in condition:
        selectors, keep = list(map(_selector, condition["monitoredAttributes"])), True
    else:
        selectors, keep = list(map(_selector, condition.get("unmonitoredAttributes", ()))), False
    if not selectors:
        return list(changes)
    # The time stamp of a load is part of that load.
    selectors += [(*one[:-1], "loadTimeStamp") for one in selectors if one and one[-1] == "load"]
    return [
        change
        for change in changes
        if _part(_nested(change.path, change.old), selectors, keep)
        != _part(_nested(change.path, change.new), selectors, keep)
    ]


def _selector(json_pointer: str) -> Selector:
    """Services are compared as a map, whichever form the pointer or the subscriber uses."""
    parts: list[str | None] = [*tokens(json_pointer, "")]
    if parts[:1] == [SERVICE_ARRAY]:
        return [SERVICE_MAP, None, *parts[2:]] if parts[1:] else [SERVICE_MAP]
    return parts


def _nested(path: tuple[str, ...], value: Any) -> Any:
    """A document that holds nothing but the value, at its place."""
    document = {} if value is _ABSENT else {path[-1]: value}
    for name in reversed(path[:-1]):
        document = {name: document}
    return profiles.in_form(document, as_map=True) if path == (SERVICE_ARRAY,) else document


def _part(value: Any, selectors: Sequence[Selector], keep: bool) -> Any:
    """What the selectors cover if `keep`, else the rest, ready to compare. None if nothing."""
    if not all(selectors):
        return canonical(value) if keep else None
    if selectors and isinstance(value, dict):
        members = {
            name: _part(member, [one[1:] for one in selectors if one[0] in (name, None)], keep)
            for name, member in value.items()
        }
        return {name: part for name, part in members.items() if part is not None} or None
    if selectors and isinstance(value, list):
        # An index stands for every element (clause 6.1.6.2.16 NOTE 5).
        below = [one[1:] for one in selectors if one[0] == "-" or str(one[0]).isdigit()]
        parts = (_part(element, below, keep) for element in value)
        return [part for part in parts if part is not None] or None
    return None if keep else canonical(value)
