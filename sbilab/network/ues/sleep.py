"""The timers that put a UE to sleep and wake it (TS 23.501 clauses 5.4.1.4 and 5.31.7).

PSM:  CONNECTED, inactivityTime, IDLE, activeTime, PSM, the periodic update, CONNECTED.
eDRX: the same, but IDLE for pagingTimeWindow at the start of each edrxCycleLength.
"""

from collections.abc import Callable

from sbilab.common.times import next_period_end
from sbilab.network.model import PowerSaving, Ue, is_reachable
from sbilab.network.refusals import invalid
from sbilab.network.state import State
from sbilab.network.ues.states import UeState, state_of
from sbilab.runtime.store.collection import Collection

_INACTIVITY_TIME = 10
_PAGING_TIME_WINDOW = 2.56


def check_timers(timers: PowerSaving) -> None:
    if timers.get("mode") == "EDRX" and timers["edrxCycleLength"] <= _window(timers):
        detail = f"the mode EDRX needs an edrxCycleLength above the {_window(timers)} s of paging"
        raise invalid(detail, "powerSaving", "edrxCycleLength")


class SleepTimers:
    """A UE has at most one timer, which ends its present state."""

    def __init__(self, state: State, enter: Callable[[Ue, UeState], object]) -> None:
        self._state = state
        self._enter = enter
        self._timer = state.runtime.timers.kind("network.sleep", self._on_timer)
        # The time before which a UE does not enter PSM, whatever its activeTime is by then.
        self._kept_awake: Collection[float] = state.runtime.store.collection("network.awake")

    def follow(self, old: Ue | None, new: Ue | None) -> None:
        """Call it after each change of a UE."""
        if old and _awaits_psm(old) and not (new and _awaits_psm(new)):
            self._kept_awake.delete(old["externalId"])
        if new and _is_timed(new):
            if old is None or _phase(old) != _phase(new):
                self.restart(new)
        elif old and _is_timed(old):
            self._timer.cancel(old["externalId"])

    def restart(self, ue: Ue) -> None:
        if _is_timed(ue):
            now = self._state.runtime.clock.now()
            self._timer.set(ue["externalId"], _end_of_state(ue, now, self.active_time(ue, now)))

    def keep_awake(self, ue: Ue, until: float) -> None:
        """Lets a connected UE use an active time that it has been granted, though that ends now."""
        if _awaits_psm(ue) and state_of(ue) == "CONNECTED":
            key = ue["externalId"]
            self._kept_awake.put(key, max(until, self._kept_awake.get(key) or until))

    def active_time(self, ue: Ue, idle_at: float, subscribed: int | None = None) -> float:
        """How long a UE that turns idle at that time stays awake before PSM."""
        seconds = ue["powerSaving"]["activeTime"] if subscribed is None else subscribed
        until = self._kept_awake.get(ue["externalId"]) if _awaits_psm(ue) else None
        return seconds if until is None else max(seconds, until - idle_at)

    def awake_until(self, ue: Ue, active_time: int) -> float | None:
        """When a reachable UE will fall asleep, unless it has traffic. None if it never does."""
        timers = ue["powerSaving"]
        due = self._timer.due(ue["externalId"]) if "mode" in timers else None
        if due is None or state_of(ue) != "CONNECTED":
            return due
        is_psm = timers["mode"] == "PSM"
        return due + (self.active_time(ue, due, active_time) if is_psm else _window(timers))

    def _on_timer(self, external_id: str, due: float) -> None:
        ue = self._state.ues.get(external_id)
        assert ue, "a UE's timer ends with it"
        with self._state.change():
            self._enter(ue, _next_state(ue, due))


def _is_timed(ue: Ue) -> bool:
    state = state_of(ue)
    if state == "UNREACHABLE":
        return "unavailableUntil" in ue["lastSeen"]
    return "mode" in ue["powerSaving"] and state != "DEREGISTERED"


def _awaits_psm(ue: Ue) -> bool:
    return ue["powerSaving"].get("mode") == "PSM" and is_reachable(ue)


def _phase(ue: Ue) -> object:
    return state_of(ue), ue["powerSaving"].get("mode"), _is_timed(ue)


def _window(timers: PowerSaving) -> float:
    return timers.get("pagingTimeWindow", _PAGING_TIME_WINDOW)


def _end_of_state(ue: Ue, now: float, active_time: float) -> float:
    state, timers = state_of(ue), ue["powerSaving"]
    if state == "UNREACHABLE":
        return ue["lastSeen"]["unavailableUntil"]
    if state == "CONNECTED":
        return now + timers.get("inactivityTime", _INACTIVITY_TIME)
    start, update = ue["idlePeriod"]["start"], ue["idlePeriod"]["nextUpdate"]
    if state == "IDLE":
        awake = active_time if timers["mode"] == "PSM" else _window(timers)
        return min(now + awake, update)
    if state == timers["mode"] == "EDRX":
        return min(next_period_end(start, timers["edrxCycleLength"], now), update)
    return update


def _next_state(ue: Ue, due: float) -> UeState:
    state = state_of(ue)
    if state == "CONNECTED":
        return "IDLE"
    if state == "UNREACHABLE" or due >= ue["idlePeriod"]["nextUpdate"]:
        return "CONNECTED"
    return ue["powerSaving"]["mode"] if state == "IDLE" else "IDLE"
