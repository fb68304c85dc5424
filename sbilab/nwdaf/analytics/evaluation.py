"""Evaluates one event of a subscription, from a supplied result or else from the history.

TS 29.520 clause 5.1.6.2.5.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import cast

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import (
    EventNotification,
    EventReportingRequirement,
    EventSubscription,
    NnwdafEventsSubscription,
)
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.items import AnalyticsInfo, ResultItem
from sbilab.nwdaf.analytics.limits import within_limits
from sbilab.nwdaf.analytics.obstacles import find_obstacles
from sbilab.nwdaf.analytics.period import Period, period_at
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.supplied import SuppliedResults, with_supplied_times
from sbilab.nwdaf.analytics.supplied_filters import matching_items
from sbilab.nwdaf.analytics.usage import Reads
from sbilab.nwdaf.events.table import EventRule, rule_for
from sbilab.nwdaf.features import API, Feature
from sbilab.nwdaf.history.reading import HistoryReader
from sbilab.nwdaf.history.recording import History
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.openapi.specs import OWN_RELEASE
from sbilab.runtime.runtime import Runtime

# Every other result member is a list. This one holds a single item.
SINGLE_ITEM_MEMBER = "sliceLoadLevelInfo"


@dataclass(frozen=True, slots=True)
class Result:
    items: list[ResultItem]
    period: Period
    envelope: EventNotification  # the notification without its items
    member: str  # the member of the notification that takes the items
    limits: EventReportingRequirement
    # Only the NF that changed was evaluated, so the items of other NFs are missing.
    partial: bool
    # If a bound of the history has cut into the period: the time from which it is complete.
    cut_at: float | None = None
    start: str | None = None  # the envelope has it only with feature EneNA

    def notifications(self, items: Iterable[ResultItem] | None = None) -> list[EventNotification]:
        """The notifications for some items, by default for all that have something to say."""
        if items is None:
            items = (item for item in self.items if not item.only_on_crossing)
        shown = list(items)[: self.limits.get("maxObjectNbr")]
        infos = [within_limits(self.envelope["event"], item, self.limits) for item in shown]
        if self.member == SINGLE_ITEM_MEMBER:
            return [self._notification(info) for info in infos]
        return [self._notification(infos)] if infos else []

    def answer(self) -> list[EventNotification]:
        """For a one-time report. That nothing is worth telling is an answer too."""
        return self.notifications() or ([self.envelope] if self.items else [])

    def marks(self) -> set[str]:
        return {mark for item in self.items for mark in item.marks()}

    def _notification(self, content: AnalyticsInfo | list[AnalyticsInfo]) -> EventNotification:
        # The event table pairs each member with its type of item, and a test checks the pairs.
        return cast(EventNotification, {**self.envelope, self.member: content})


class Evaluator:
    def __init__(
        self,
        runtime: Runtime,
        network: Network,
        history: History,
        supplied: SuppliedResults,
        policy: NwdafPolicy,
    ) -> None:
        self._runtime = runtime
        self._clock = runtime.clock
        self._specs = runtime.specs
        self._network = network
        self._history = history
        self._supplied = supplied
        self._policy = policy

    def evaluate(
        self,
        subscription: NnwdafEventsSubscription,
        request: EventSubscription,
        features: Feature,
        *,
        at: float | None = None,
        interval: float = 0,
        only_nf: str = "",
    ) -> Result:
        """A periodic report covers the `interval` before `at`. Any other is made as of now."""
        now, event = self._clock.now(), request["event"]
        requirement, rule = request.get("extraReportReq", {}), rule_for(event)
        time = now if at is None else at
        query = self._query(subscription, request, features, time, interval, only_nf)
        period, known_since = query.period, self._history.start
        if supplied := self._supplied.get(event):
            items, member = list(matching_items(supplied, query)), supplied["member"]
            since = known_since
        else:
            (items, since), member = self._compute(rule, query), rule.result
        envelope: EventNotification = {"event": event, "timeStampGen": format_time(now)}
        if period.kind != "live" or max(known_since, period.start) < min(since, period.end):
            # Clause 5.1.6.2.5, note 4: the part of the target period for which the result holds.
            envelope["start"] = format_time(min(max(period.start, since), period.end))
            envelope["expiry"] = format_time(period.end)
        if supplied:
            envelope = with_supplied_times(envelope, supplied)
        start = envelope.get("start")
        if Feature.EneNA not in features:
            envelope.pop("start", None)
        if self._specs.release < OWN_RELEASE:
            envelope = self._specs.prune(API, "EventNotification", envelope)
        partial = bool(only_nf) and event == "NF_LOAD" and not supplied
        is_cut = max(period.occurrences_since, self._history.origin) < since
        cut_at = since if is_cut and not supplied and not query.predicts else None
        return Result(items, period, envelope, member, requirement, partial, cut_at, start)

    def obstacles(
        self,
        subscription: NnwdafEventsSubscription,
        request: EventSubscription,
        features: Feature,
        usage: Reads,
        result: Result | None,
    ) -> list[Obstacle]:
        """Why the event, or a part of it, cannot be reported as things stand.

        `result` is its present result, if that has been worked out already.
        """
        query = self._query(subscription, request, features, self._clock.now())
        supplied = self._supplied.get(request["event"])
        return find_obstacles(query, usage, supplied, result.items if result else None)

    def _query(
        self,
        subscription: NnwdafEventsSubscription,
        request: EventSubscription,
        features: Feature,
        time: float,
        interval: float = 0,
        only_nf: str = "",
    ) -> Query:
        requirement, policy = request.get("extraReportReq", {}), self._policy
        history = HistoryReader(self._history, self._network, self._history.start)
        period = period_at(
            time,
            requirement,
            recent=policy.recent_time,
            known_since=history.start,
            interval=interval,
        )
        return Query(
            *(subscription, request, features, period, self._network, history, policy),
            specs=self._specs,
            nrf_id=self._runtime.instance_id("NRF"),
            only_nf=only_nf,
        )

    def _compute(self, rule: EventRule, query: Query) -> tuple[list[ResultItem], float]:
        """The items, and the time from which the history behind them is complete.

        If some of the samples that were needed have been deleted, the items are computed again as
        if the history began after those samples.
        """
        while True:
            items, history = list(rule.compute(query) if rule.compute else ()), query.history
            since = history.complete_since
            if since <= max(history.start, query.period.occurrences_since):
                return items, history.start
            query = replace(query, history=HistoryReader(self._history, self._network, since))
