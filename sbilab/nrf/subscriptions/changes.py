"""The differences between two versions of a profile, and those that a subscriber monitors.

TS 29.510 clauses 6.1.6.2.17 and 6.1.6.2.43.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sbilab.common.patch import tokens
from sbilab.common.refusal import pointer
from sbilab.generated.nf_management import ChangeItem, NotifCondition
from sbilab.nrf.json_objects import canonical, same
from sbilab.nrf.profile.loads import LOAD_MEMBERS
from sbilab.nrf.profile.services import SERVICE_ARRAY, SERVICE_MAP, with_service_form

_ABSENT: Any = object()
_LOAD, _LOAD_TIME_STAMP = LOAD_MEMBERS

# The segments of a JSON Pointer. None in place of a service's key stands for every service.
Selector = Sequence[str | None]


class Change(NamedTuple):
    path: tuple[str, ...]
    old: Any
    new: Any

    def item(self) -> ChangeItem:
        """TS 29.571 clause 5.2.4.8."""
        path = pointer(*self.path)
        if self.new is _ABSENT:
            return {"op": "REMOVE", "path": path}
        return {
            "op": "ADD" if self.old is _ABSENT else "REPLACE",
            "path": path,
            "newValue": self.new,
        }


def differences(
    old: Mapping[str, object], new: Mapping[str, object], path: tuple[str, ...] = ()
) -> Iterator[Change]:
    """Objects are compared member by member. An array is replaced whole."""
    for name in {**old, **new}:
        before, after = old.get(name, _ABSENT), new.get(name, _ABSENT)
        if same(before, after):
            continue
        if isinstance(before, dict) and isinstance(after, dict):
            yield from differences(before, after, (*path, name))
        else:
            yield Change((*path, name), before, after)


def monitored(changes: Sequence[Change], notif_condition: NotifCondition | None) -> list[Change]:
    """The changes that the subscriber wants. A pointer also selects everything below it."""
    condition: NotifCondition = notif_condition or {}
    if "monitoredAttributes" in condition:
        selectors, keep = list(map(_selector, condition["monitoredAttributes"])), True
    else:
        selectors, keep = list(map(_selector, condition.get("unmonitoredAttributes", ()))), False
    if not selectors:
        return list(changes)
    # A pointer to a load also selects its time stamp.
    selectors += [(*one[:-1], _LOAD_TIME_STAMP) for one in selectors if one and one[-1] == _LOAD]
    return [
        change
        for change in changes
        if _filtered(_nested(change.path, change.old), selectors, keep)
        != _filtered(_nested(change.path, change.new), selectors, keep)
    ]


def _selector(json_pointer: str) -> Selector:
    """A pointer into the array of services becomes one into the map, where they are compared."""
    parts: list[str | None] = [*tokens(json_pointer, "")]
    if parts[:1] == [SERVICE_ARRAY]:
        return [SERVICE_MAP, None, *parts[2:]] if parts[1:] else [SERVICE_MAP]
    return parts


def _nested(path: tuple[str, ...], value: Any) -> Any:
    """A partial profile that has nothing but this value, at this path."""
    document: Any = {} if value is _ABSENT else {path[-1]: value}
    for name in reversed(path[:-1]):
        document = {name: document}
    return with_service_form(document, as_map=True) if path == (SERVICE_ARRAY,) else document


def _filtered(value: Any, selectors: Sequence[Selector], keep: bool) -> Any:
    """The selected part of a value if `keep` is set, and else the part that is not selected.

    The result is only good for comparing. It is None if that part is empty.
    """
    if not all(selectors):
        return canonical(value) if keep else None
    if selectors and isinstance(value, dict):
        members = {
            name: _filtered(member, [one[1:] for one in selectors if one[0] in (name, None)], keep)
            for name, member in value.items()
        }
        return {name: part for name, part in members.items() if part is not None} or None
    if selectors and isinstance(value, list):
        # An index stands for every element (clause 6.1.6.2.16 NOTE 5).
        below = [one[1:] for one in selectors if one[0] == "-" or str(one[0]).isdigit()]
        parts = (_filtered(element, below, keep) for element in value)
        return [part for part in parts if part is not None] or None
    return None if keep else canonical(value)
