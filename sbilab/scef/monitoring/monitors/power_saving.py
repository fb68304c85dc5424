"""The power saving timers that monitors set on a UE (TS 23.682 clauses 5.6.1.3 and 5.6.1.4)."""

from collections.abc import Callable, Iterable, Mapping
from typing import Final, TypedDict

from sbilab.runtime.store.collection import Collection
from sbilab.scef.monitoring.model import Context
from sbilab.scef.monitoring.monitors.monitor import MonitorState, TimerMember, UeMonitor, UeTimer
from sbilab.scef.monitoring.types.table import TYPES

# Each member of a request that sets a timer, and that timer's name in the UE's `powerSaving`.
TIMERS = {
    member: timer
    for kind in TYPES.values()
    if issubclass(kind, UeMonitor)
    for member, timer in kind.ue_timers.items()
}
_BUFFER: Final = "bufferedPackets"
_LARGEST_BUFFER = 10_000
# How the values that several monitors ask for are combined into one.
_COMBINED: Mapping[UeTimer, Callable[[list[int]], int]] = {
    "periodicUpdateTimer": min,
    "activeTime": max,
    _BUFFER: lambda counts: min(sum(counts), _LARGEST_BUFFER),
}


class _Override(TypedDict):
    own: int  # the UE's value before any monitor set it
    applied: int


def combine(states: Iterable[MonitorState]) -> dict[UeTimer, int]:
    """The timers that satisfy all the monitors of one UE."""
    wanted: dict[UeTimer, list[int]] = {}
    for state in states:
        for member, value in state["wanted"].items():
            wanted.setdefault(TIMERS[member], []).append(value)
    return {timer: _COMBINED[timer](values) for timer, values in wanted.items()}


def conflicts(state: MonitorState, others: Iterable[MonitorState]) -> list[TimerMember]:
    """The members that ask for a timer value that differs from other subscriptions'."""
    taken = combine(other for other in others if other["subscription"] != state["subscription"])
    return [
        member
        for member, value in state["wanted"].items()
        if TIMERS[member] != _BUFFER and taken.get(TIMERS[member], value) != value
    ]


def keep_applied(state: MonitorState, earlier: MonitorState) -> None:
    """After a PATCH, the client still knows the value that holds for a member it left alone."""
    for member, value in state.get("wanted", {}).items():
        if earlier.get("wanted", {}).get(member) == value:
            state["applied"][member] = earlier["applied"][member]


def first_outdated(
    states: list[MonitorState],
) -> tuple[MonitorState, dict[TimerMember, int]] | None:
    """The first of a UE's monitors whose `applied` is out of date, with the new values."""
    timers = combine(states)
    for state in states:
        applied = {member: timers[TIMERS[member]] for member in state["wanted"]}
        if applied != state["applied"]:
            return state, applied
    return None


class PowerSaving:
    """Writes timers into a UE, and restores the UE's own values once no monitor sets them."""

    def __init__(self, context: Context) -> None:
        self._ues = context.network.ues
        self._overrides: Collection[dict[UeTimer, _Override]] = context.runtime.store.collection(
            "scef.monitoring.timers"
        )

    def apply(self, external_id: str, timers: Mapping[UeTimer, int]) -> None:
        ue = self._ues.get(external_id)
        if ue is None:
            self._overrides.delete(external_id)
            return
        current, own = ue["powerSaving"], ue["powerSaving"].copy()
        for timer, earlier in (self._overrides.get(external_id) or {}).items():
            # If the lab API has changed a timer meanwhile, its value is the UE's own from then on.
            if earlier["applied"] == current[timer]:
                own[timer] = earlier["own"]
        overrides = {timer: _Override(own=own[timer], applied=v) for timer, v in timers.items()}
        if overrides:
            self._overrides.put(external_id, overrides)
        else:
            self._overrides.delete(external_id)
        new = own.copy()
        for timer, value in timers.items():
            new[timer] = value
        if new != current:
            self._ues.patch(external_id, {"powerSaving": new})
