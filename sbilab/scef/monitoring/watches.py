"""The stored watches, found by subject and by subscription, and their alarms."""

from collections.abc import Callable, Iterator

from sbilab.scef.monitoring.draft import Context
from sbilab.scef.monitoring.types import TYPES
from sbilab.scef.monitoring.watch import Record, Scope, UeWatch, Watch, WatchState


def _key(state: WatchState) -> str:
    return f"{state['subscription']}/{state['type']}/{state['subject']}"


def _terms(state: WatchState) -> Iterator[str]:
    yield f"subscription:{state['subscription']}"
    yield f"{TYPES[state['type']].scope}:{state['subject']}"
    if state["active"]:
        yield f"active:{state['subscription']}"
        yield f"{state['type']}:{state['subject']}"
        if "wanted" in state:
            yield f"timers:{state['subject']}"


class Watches:
    """A finished watch stays until its subscription goes: it is what remembers the count."""

    def __init__(self, context: Context, on_alarm: Callable[[WatchState, float], None]) -> None:
        self._context = context
        self._on_alarm = on_alarm
        self._states = context.runtime.store.collection("scef.monitoring.watches", _terms)
        self._alarm = context.runtime.timers.kind("scef.monitoring.alarm", self._ring)

    def new(self, record: Record, name: str, subject: str, earlier: WatchState | None) -> Watch:
        """In an update, the watch takes over from the `earlier` one."""
        known = earlier["memory"] if earlier and earlier["active"] else {}
        state = WatchState(
            subscription=record["key"],
            type=name,
            subject=subject,
            active=True,
            sent=dict(earlier["sent"]) if earlier else {},
            alarms={},
            memory={fact: known[fact] for fact in TYPES[name].lasting if fact in known},
        )
        watch = self.revive(record, state)
        watch.is_new, state["active"] = True, watch.tally.allows()
        if isinstance(watch, UeWatch):
            given = record["resource"].items()
            if wanted := {k: v for k, v in given if k in watch.timers and isinstance(v, int)}:
                state["wanted"], state["applied"] = wanted, dict(wanted)
        return watch

    def revive(self, record: Record, state: WatchState) -> Watch:
        return TYPES[state["type"]](self._context, record, state)

    def save(self, state: WatchState) -> None:
        self._states.put(_key(state), state)
        if state["active"] and state["alarms"]:
            self._alarm.set(_key(state), min(state["alarms"].values()))
        else:
            self._alarm.cancel(_key(state))

    def delete(self, state: WatchState) -> None:
        self._states.delete(_key(state))
        self._alarm.cancel(_key(state))

    def reread(self, state: WatchState) -> WatchState | None:
        return self._states.get(_key(state))

    def of_subscription(self, key: str) -> list[WatchState]:
        return self._states.values(f"subscription:{key}")

    def of_member(self, record: Record, ue: str) -> list[WatchState]:
        found = (self._states.get(f"{record['key']}/{name}/{ue}") for name in TYPES)
        return [state for state in found if state and TYPES[state["type"]].scope == "ue"]

    def any_active(self, key: str) -> bool:
        return bool(self._states.keys(f"active:{key}", limit=1))

    def about(self, scope: Scope, subject: str) -> list[WatchState]:
        return self._states.values(f"{scope}:{subject}")

    def awaiting(self, event: object, subject: str) -> list[WatchState]:
        names = (name for name, kind in TYPES.items() if isinstance(event, kind.events))
        return self._states.find(*(f"{name}:{subject}" for name in names))

    def setting_timers(self, ue: str) -> list[WatchState]:
        return self._states.values(f"timers:{ue}")

    def _ring(self, key: str, due: float) -> None:
        if state := self._states.get(key):
            self._on_alarm(state, due)
