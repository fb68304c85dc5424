"""The stored watches, found by subject and by subscription, and their alarms."""

from collections.abc import Callable, Iterator

from sbilab.runtime.store.collection import Collection, Store
from sbilab.scef.monitoring.monitors.monitor import (
    Record,
    Scope,
    UeWatch,
    Watch,
    WatchState,
    types_of,
)
from sbilab.scef.monitoring.requests.draft import Context
from sbilab.scef.monitoring.types.table import TYPES


def stored_states(store: Store) -> Collection[WatchState]:
    return store.collection("scef.monitoring.watches", _terms)


def active_states(states: Collection[WatchState], record: Record, limit: int) -> list[WatchState]:
    if "group" in record["target"]:
        return states.values(f"active:{record['key']}", limit=limit)
    return [state for state in _by_key(states, record) if state["active"]][:limit]


def subject_of(record: Record, name: str) -> str:
    """What a type's one watch is about, where it has not one for each member of a group."""
    scope = TYPES[name].scope
    return "" if scope == "area" else record["target"].get(scope, "")


def _by_key(states: Collection[WatchState], record: Record) -> list[WatchState]:
    names = types_of(record["resource"])
    found = (states.get(f"{record['key']}/{name}/{subject_of(record, name)}") for name in names)
    return list(filter(None, found))


def _key(state: WatchState) -> str:
    return f"{state['subscription']}/{state['type']}/{state['subject']}"


def _terms(state: WatchState) -> Iterator[str]:
    """Each term costs a page of the store. Outside a group, the record gives its watches' keys."""
    yield f"{TYPES[state['type']].scope}:{state['subject']}"
    if state["grouped"]:
        yield f"subscription:{state['subscription']}"
        if state["active"]:
            yield f"active:{state['subscription']}"
    if state["active"] and "wanted" in state:
        yield f"timers:{state['subject']}"


class Watches:
    """A finished watch stays until its subscription goes: it is what remembers the count."""

    def __init__(self, context: Context, on_alarm: Callable[[WatchState, float], None]) -> None:
        self._context = context
        self._on_alarm = on_alarm
        self._states = stored_states(context.runtime.store)
        self._alarm = context.runtime.timers.kind("scef.monitoring.alarm", self._ring)

    def new(self, record: Record, name: str, subject: str, earlier: WatchState | None) -> Watch:
        """In an update, the watch takes over from the `earlier` one."""
        known = earlier["memory"] if earlier and earlier["active"] else {}
        state = WatchState(
            subscription=record["key"],
            type=name,
            subject=subject,
            grouped="group" in record["target"],
            active=True,
            sent=dict(earlier["sent"]) if earlier else {},
            alarms={},
            memory={fact: known[fact] for fact in TYPES[name].lasting if fact in known},
        )
        watch = self.revive(record, state)
        watch.was_active, state["active"] = None, watch.tally.allows()
        if isinstance(watch, UeWatch) and watch.timers:
            given = record["resource"].items()
            if wanted := {k: v for k, v in given if k in watch.timers and isinstance(v, int)}:
                state["wanted"], state["applied"] = wanted, dict(wanted)
        return watch

    def revive(self, record: Record, state: WatchState) -> Watch:
        return TYPES[state["type"]](self._context, record, state)

    def save(self, watch: Watch) -> None:
        state, key = watch.state, _key(watch.state)
        if watch.was_active is None:
            self._states.add(key, state)
        elif watch.was_active == state["active"]:
            self._states.amend(key, state)
        else:
            self._states.put(key, state)
        if state["active"] and state["alarms"]:
            self._alarm.set(key, min(state["alarms"].values()))
        elif watch.had_alarms:
            self._alarm.cancel(key)

    def delete(self, state: WatchState) -> None:
        self._states.delete(_key(state))
        self._alarm.cancel(_key(state))

    def reread(self, state: WatchState) -> WatchState | None:
        return self._states.get(_key(state))

    def of_subscription(self, record: Record) -> list[WatchState]:
        if "group" in record["target"]:
            return self._states.values(f"subscription:{record['key']}")
        return _by_key(self._states, record)

    def of_member(self, record: Record, ue: str) -> list[WatchState]:
        names = types_of(record["resource"])
        found = (self._states.get(f"{record['key']}/{name}/{ue}") for name in names)
        return [state for state in found if state and TYPES[state["type"]].scope == "ue"]

    def any_active(self, record: Record) -> bool:
        return bool(active_states(self._states, record, 1))

    def about(self, scope: Scope, subject: str) -> list[WatchState]:
        return self._states.values(f"{scope}:{subject}")

    def awaiting(self, event: object, scope: Scope, subject: str) -> list[WatchState]:
        active = (state for state in self.about(scope, subject) if state["active"])
        return [state for state in active if isinstance(event, TYPES[state["type"]].events)]

    def setting_timers(self, ue: str) -> list[WatchState]:
        return self._states.values(f"timers:{ue}")

    def _ring(self, key: str, due: float) -> None:
        if state := self._states.get(key):
            self._on_alarm(state, due)
