"""Decides what one event reports, and when it is next due (TS 29.520 clause 4.2.2.2.2)."""

from bisect import bisect_left
from math import inf

from sbilab.common.times import parse_time
from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.nwdaf.analytics.evaluation import Evaluator, Result
from sbilab.nwdaf.analytics.period import is_live
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.methods import direction_of, interval_of, method_of
from sbilab.nwdaf.subscriptions.stored import (
    EventState,
    Report,
    Subscription,
    agreed_features,
    with_period_start,
)
from sbilab.runtime.runtime import Runtime

# A result over a stretch of time keeps changing after its input has changed. So it is evaluated
# this many more times during the setting `recent_time`, and at growing intervals after that.
_REEVALUATIONS = 15


class Triggers:
    """Each method updates the event's state in place. The caller stores the subscription."""

    def __init__(self, runtime: Runtime, evaluator: Evaluator, policy: NwdafPolicy) -> None:
        self._clock = runtime.clock
        self._evaluator = evaluator
        self._policy = policy

    def initial_state(
        self, resource: NnwdafEventsSubscription, request: EventSubscription, features: Feature
    ) -> EventState:
        now, requirement = self._clock.now(), request.get("extraReportReq", {})
        needed = None
        if "timeAnaNeeded" in requirement:
            needed = max(now, parse_time(requirement["timeAnaNeeded"]))
        state = EventState(due=now, needed=needed, changed=now, marks=None, done=False)
        method = method_of(resource, request)
        if method == "PERIODIC":
            state["due"] = min(
                now + interval_of(resource, request), inf if needed is None else needed
            )
        elif method == "THRESHOLD" and is_live(requirement):
            # A value that is beyond a threshold from the start has not crossed it.
            state["marks"] = sorted(self._evaluator.evaluate(resource, request, features).marks())
        return state

    def immediate(
        self,
        subscription: Subscription,
        request: EventSubscription,
        state: EventState,
        known: Result | None,
    ) -> Report:
        """The present result, which `immRep` asks for. It may be `known` from this request."""
        result = known or self._evaluate(subscription, request, state)
        method = method_of(subscription["resource"], request)
        if report := _only_report(result) if method == "ONE_TIME" else result.notifications():
            state["needed"], state["done"] = None, method == "ONE_TIME"
            if method == "THRESHOLD":
                state["marks"] = sorted(result.marks())
        return report

    def on_timer(
        self, subscription: Subscription, request: EventSubscription, state: EventState, now: float
    ) -> Report:
        """Whatever has fallen due for this event by `now`."""
        report: Report = []
        if state["due"] is not None and state["due"] <= now:
            if interval := interval_of(subscription["resource"], request):
                report += self._periodic(subscription, request, state, interval)
            else:
                report += self.reevaluate(subscription, request, state)
        if state["needed"] is not None and state["needed"] <= now:
            report += self._overdue(subscription, request, state)
        return report

    def reevaluate(
        self,
        subscription: Subscription,
        request: EventSubscription,
        state: EventState,
        only_nf: str = "",
    ) -> Report:
        """A ONE_TIME event reports its first result. THRESHOLD reports what crossed or is new."""
        first = state["marks"] is None
        result = self._evaluate(subscription, request, state, only_nf="" if first else only_nf)
        if method_of(subscription["resource"], request) == "ONE_TIME":
            report = _only_report(result)
            if not report and _is_closed(request, result):
                report = _without_data(subscription, request) or [result.envelope]
            state["done"] = bool(report)
        else:
            direction, marks = direction_of(request), state["marks"] or []
            start, end = 0, len(marks)
            if result.partial:
                # The marks are sorted, and each begins with its NF and a space. "!" sorts next.
                start, end = (bisect_left(marks, only_nf + after) for after in " !")
            previous, current = set(marks[start:end]), result.marks()
            if rule_for(request["event"]).reports_changes_only:
                current |= _marks_of_absent_subjects(previous, result)
            report = result.notifications(
                item
                for item in result.items
                if (
                    item.is_beyond_threshold(direction)
                    if first
                    else item.triggers_report(previous, current, direction)
                )
            )
            state["marks"] = marks[:start] + sorted(current) + marks[end:]
        if report:
            state["needed"] = None
        state["due"] = self._next_evaluation(state) if _changes_with_time(request, result) else None
        return report

    def _periodic(
        self,
        subscription: Subscription,
        request: EventSubscription,
        state: EventState,
        interval: int,
    ) -> Report:
        """All the periods that passed while the lab was stopped make a single report."""
        due = state["due"] or 0
        missed = (self._clock.now() - due) // interval
        due += missed * interval
        state["due"] = due + interval
        result = self._evaluate(
            subscription, request, state, at=due, interval=(missed + 1) * interval
        )
        if result.items:
            state["needed"] = None
            return result.notifications()
        # A prediction does not fail for lack of data (clause 5.1.6.2.13, note 4).
        waits = state["needed"] is not None or result.period.kind == "prediction"
        return [] if waits else _without_data(subscription, request)

    def _overdue(
        self, subscription: Subscription, request: EventSubscription, state: EventState
    ) -> Report:
        """`timeAnaNeeded` has come and nothing was reported."""
        state["needed"] = None
        state["done"] = method_of(subscription["resource"], request) == "ONE_TIME"
        if (result := self._evaluate(subscription, request, state)).items:
            return result.answer() if state["done"] else []  # it has only not met a threshold
        if Feature.EneNA not in agreed_features(subscription):
            return []
        return [
            {"event": request["event"], "failNotifyCode": "UNSATISFIED_REQUESTED_ANALYTICS_TIME"}
        ]

    def _next_evaluation(self, state: EventState) -> float | None:
        now = self._clock.now()
        unchanged_for = now - state["changed"]
        if unchanged_for > self._policy.history_time:
            return None
        due = now + max(self._policy.recent_time, unchanged_for) / _REEVALUATIONS
        # An earlier time is kept, or frequent changes would put the evaluation off for ever.
        return min(due, state["due"]) if state["due"] and state["due"] > now else due

    def _evaluate(
        self,
        subscription: Subscription,
        request: EventSubscription,
        state: EventState,
        *,
        at: float | None = None,
        interval: float = 0,
        only_nf: str = "",
    ) -> Result:
        resource, features = subscription["resource"], agreed_features(subscription)
        return self._evaluator.evaluate(
            resource,
            with_period_start(request, state),
            features,
            at=at,
            interval=interval,
            only_nf=only_nf,
        )


def _marks_of_absent_subjects(marks: set[str], result: Result) -> set[str]:
    """A supplied result has no subject, and takes the place of all."""
    present = {item.subject for item in result.items}
    if "" in present:
        return set()
    return {mark for mark in marks if mark.rpartition(" ")[0] not in {"", *present}}


def _only_report(result: Result) -> Report:
    """Without a target period, a ONE_TIME event waits until it has something to tell."""
    return result.notifications() if result.period.kind == "live" else result.answer()


def _without_data(subscription: Subscription, request: EventSubscription) -> Report:
    if Feature.StatisticsFailure not in agreed_features(subscription):
        return []
    return [{"event": request["event"], "failNotifyCode": "UNAVAILABLE_DATA"}]


def _is_closed(request: EventSubscription, result: Result) -> bool:
    return result.period.kind == "statistics" and "endTs" in request["extraReportReq"]


def _changes_with_time(request: EventSubscription, result: Result) -> bool:
    """Whether the result can change although its input does not."""
    if result.period.kind != "live":
        return not _is_closed(request, result)
    # What occurred drops out of `recent_time`.
    if request["event"] == "ABNORMAL_BEHAVIOUR":
        return bool(result.marks())
    return "activity" in rule_for(request["event"]).inputs and any(
        item.reached for item in result.items
    )
