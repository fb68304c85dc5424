"""The timers that monitoring sets on a UE (TS 23.682 clauses 5.6.1.3 and 5.6.1.4)."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict

from sbilab.runtime.store.collection import Collection
from sbilab.scef.monitoring.monitors.monitor import UeWatch, WatchState
from sbilab.scef.monitoring.requests.draft import Context
from sbilab.scef.monitoring.types.table import TYPES

# Each member of a request that sets a timer, and that timer's name in the UE's `powerSaving`.
TIMERS = {
    member: timer
    for kind in TYPES.values()
    if issubclass(kind, UeWatch)
    for member, timer in kind.timers.items()
}
_BUFFER = "bufferedPackets"
_LARGEST_BUFFER = 10_000
_COMBINED: Mapping[str, Callable[[list[int]], int]] = {
    "periodicUpdateTimer": min,
    "activeTime": max,
    _BUFFER: lambda counts: min(sum(counts), _LARGEST_BUFFER),
}


class _Override(TypedDict):
    own: int
    applied: int


def combine(states: Iterable[WatchState]) -> dict[str, int]:
    """The timers that satisfy all the watches of one UE."""
    wanted: dict[str, list[int]] = {}
    for state in states:
        for member, value in state["wanted"].items():
            wanted.setdefault(TIMERS[member], []).append(value)
    return {timer: _COMBINED[timer](values) for timer, values in wanted.items()}


def conflicts(state: WatchState, others: Iterable[WatchState]) -> list[str]:
    """The members that ask for another value of a timer than other subscriptions have set."""
    taken = combine(other for other in others if other["subscription"] != state["subscription"])
    return [
        member
        for member, value in state["wanted"].items()
        if TIMERS[member] != _BUFFER and taken.get(TIMERS[member], value) != value
    ]


class PowerSaving:
    """Writes timers into a UE, and gives it back its own when no watch wants others."""

    def __init__(self, context: Context) -> None:
        self._ues = context.network.ues
        self._overrides: Collection[dict[str, _Override]] = context.runtime.store.collection(
            "scef.monitoring.timers"
        )

    def apply(self, external_id: str, timers: Mapping[str, int]) -> None:
        ue = self._ues.get(external_id)
        if ue is None:
            self._overrides.delete(external_id)
            return
        current: Mapping[str, Any] = ue["powerSaving"]
        # A timer that was changed through the lab API meanwhile is the UE's own from then on.
        earlier = (self._overrides.get(external_id) or {}).items()
        own = {**current, **{t: o["own"] for t, o in earlier if o["applied"] == current[t]}}
        overrides = {timer: _Override(own=own[timer], applied=v) for timer, v in timers.items()}
        if overrides:
            self._overrides.put(external_id, overrides)
        else:
            self._overrides.delete(external_id)
        if (new := {**own, **timers}) != current:
            self._ues.patch(external_id, {"powerSaving": new})
