"""What a PUT keeps of the subscription that it replaces (TS 29.520 clause 4.2.2.2.3)."""

from collections import defaultdict
from collections.abc import Callable
from math import inf

import orjson

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.nwdaf.analytics.period import time_of
from sbilab.nwdaf.subscriptions.methods import interval_of, method_of
from sbilab.nwdaf.subscriptions.stored import (
    EventState,
    Subscription,
    all_events,
    with_period_start,
)
from sbilab.nwdaf.subscriptions.usage import is_sampled


class Replaced:
    """`subscription` is None where a request makes a new one."""

    def __init__(self, subscription: Subscription | None, now: float) -> None:
        self._now = now
        self._events = all_events(subscription) if subscription else []
        self._resource = subscription["resource"] if subscription else None
        # A source NWDAF rewrites the times of what it hands over, and the consumer is not told.
        self._was_transferred = bool(subscription and subscription["consumerId"])

    def with_running_period(self, request: EventSubscription) -> EventSubscription | None:
        """The request with the start of the running period that it repeats, if it repeats one."""
        if not (alike := self._of_same_period(request)):
            return None
        start = with_period_start(*alike[0])["extraReportReq"].get("startTs")
        requirement = request["extraReportReq"].copy()
        requirement.setdefault("startTs", start or format_time(self._now))
        return {**request, "extraReportReq": requirement}

    def has_same_input(self, request: EventSubscription) -> bool:
        """Whether a running event has the same period, target and filters."""
        rest = {**request, "extraReportReq": None}
        alike = self._of_same_period(request)
        return any({**one, "extraReportReq": None} == rest for one, _ in alike)

    def event_states(
        self,
        resource: NnwdafEventsSubscription,
        initial_state: Callable[[EventSubscription], EventState],
    ) -> list[EventState]:
        """An event that is left unchanged keeps its schedule and the thresholds it reached."""
        kept: defaultdict[bytes, list[tuple[EventSubscription, EventState]]] = defaultdict(list)
        if self._resource:
            for request, state in self._events:
                kept[self._identity(self._resource, request)].append((request, state))
        states = []
        for request in resource["eventSubscriptions"]:
            if alike := kept[self._identity(resource, request)]:
                before, state = alike.pop(0)
                if self._moves_deadline(before, request):
                    interval = interval_of(resource, request)
                    self._move_deadline(state, initial_state(request), interval)
            else:
                state = initial_state(request)
            states.append(self._with_period_start(state, request))
        return states

    def _of_same_period(
        self, request: EventSubscription
    ) -> list[tuple[EventSubscription, EventState]]:
        end = time_of(request, "endTs")
        if end is None or "offsetPeriod" in request["extraReportReq"]:
            return []
        return [
            (running, state)
            for running, state in self._events
            if running["event"] == request["event"]
            and time_of(running, "endTs") == end
            and self._has_same_start(request, running, state)
        ]

    def _has_same_start(
        self, request: EventSubscription, running: EventSubscription, state: EventState
    ) -> bool:
        asked, given = time_of(request, "startTs"), time_of(running, "startTs")
        if asked == given:
            return True
        if asked is None:  # a source adds the start of a period that has passed
            return self._was_transferred and given is not None and given <= self._now
        began = time_of(with_period_start(running, state), "startTs") or self._now
        # A source removes the start of a period that has begun.
        return given is None and (asked <= began if self._was_transferred else asked == began)

    def _with_period_start(self, state: EventState, request: EventSubscription) -> EventState:
        """A PUT that repeats a period does not move its start."""
        state, requirement = state.copy(), request.get("extraReportReq", {})
        state.pop("periodStart", None)
        if "endTs" in requirement and "startTs" not in requirement:
            running = self.with_running_period(request)
            start = running["extraReportReq"]["startTs"] if running else format_time(self._now)
            state["periodStart"] = start
        return state

    def _moves_deadline(self, before: EventSubscription, request: EventSubscription) -> bool:
        needed = time_of(request, "timeAnaNeeded")
        if self._was_transferred and needed is not None and needed <= self._now:
            # The source has met that deadline, and may have put the time of a report in its place.
            return False
        return needed != time_of(before, "timeAnaNeeded")

    def _move_deadline(self, state: EventState, fresh: EventState, interval: int) -> None:
        if interval and state["due"] == state["needed"]:
            # The old deadline brought a report forward. `changed` is when the periods began.
            state["due"] = self._now + interval - (self._now - state["changed"]) % interval
        state["needed"] = fresh["needed"]
        state["due"] = min(state["due"] or inf, fresh["due"] or inf)

    def _identity(self, resource: NnwdafEventsSubscription, request: EventSubscription) -> bytes:
        """Two requests for an event have the same one if one can take over the other's state."""
        method, interval = method_of(resource, request), interval_of(resource, request)
        if interval:  # the times of periodic reports do not depend on the filters
            return orjson.dumps([request["event"], interval])
        reporting = resource.get("evtReq", {})
        sampling: list[object] = [reporting.get("sampRatio"), reporting.get("partitionCriteria")]
        if method == "THRESHOLD" and reporting.get("sampRatio", 100) < 100 and is_sampled(request):
            sampling.append(resource["notificationURI"])  # it picks the UEs
        alike = self._of_same_period(request)
        timed = alike[0][0] if alike else request
        requirement = {
            **request.get("extraReportReq", {}),
            "startTs": time_of(timed, "startTs"),
            "endTs": time_of(timed, "endTs"),
            "timeAnaNeeded": time_of(request, "timeAnaNeeded"),
        }
        parts = [{**request, "extraReportReq": requirement}, method, sampling]
        return orjson.dumps(parts, option=orjson.OPT_SORT_KEYS)
