"""Answers one event of a subscription, from a supplied result or from the history."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.network.network import Network
from sbilab.nwdaf.analytics import supplied
from sbilab.nwdaf.analytics.period import Period, period_at
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.events.table import EventRule, rule_for
from sbilab.nwdaf.features import API, Feature
from sbilab.nwdaf.history.samples import History, Past
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.openapi.specs import OWN_RELEASE
from sbilab.runtime.runtime import Runtime


@dataclass(frozen=True, slots=True)
class Answer:
    findings: list[Finding]
    period: Period
    envelope: Json  # the members of an EventNotification besides its result
    member: str
    limit: int | None
    # Whether it leaves out all NFs but the one that changed.
    partial: bool

    def notifications(self, findings: Iterable[Finding] | None = None) -> list[Json]:
        """The EventNotifications for some findings; by default for all that are not quiet."""
        if findings is None:
            findings = (finding for finding in self.findings if not finding.quiet)
        entries = [finding.entry for finding in findings][: self.limit]
        if self.member == "sliceLoadLevelInfo":  # one object, with one level
            return [self.envelope | {self.member: entry} for entry in entries]
        return [self.envelope | {self.member: entries}] if entries else []


class Analyst:
    def __init__(
        self,
        runtime: Runtime,
        network: Network,
        history: History,
        results: supplied.Supplied,
        policy: NwdafPolicy,
    ) -> None:
        self._clock = runtime.clock
        self._specs = runtime.specs
        self._network = network
        self._history = history
        self._supplied = results
        self._policy = policy

    def answer(
        self,
        subscription: Json,
        request: Json,
        features: Feature,
        *,
        at: float | None = None,
        interval: float = 0,
        only_nf: str = "",
    ) -> Answer:
        """`at` and `interval` place a periodic report; any other is about the present."""
        now, event = self._clock.now(), request["event"]
        requirement, rule = request.get("extraReportReq", {}), rule_for(event)
        recent = self._policy.recent_time
        period = period_at(now if at is None else at, requirement, recent=recent, interval=interval)
        known_since = self._history.start
        query = Query(
            subscription,
            request,
            features,
            period,
            self._network,
            Past(self._history, self._network, known_since),
            self._policy,
            only_nf,
        )
        if stored := self._supplied.get(event):
            findings, member = list(supplied.findings(stored, query)), stored["member"]
            since = known_since
        else:
            (findings, since), member = self._compute(rule, query), rule.result
        envelope = {"event": event, "timeStampGen": format_time(now)}
        if period.kind != "live" or max(known_since, period.start) < min(since, period.end):
            # Clause 5.1.6.2.5, note 4: the part of the target period for which the result holds.
            start = min(max(period.start, since), period.end)
            envelope |= {"start": format_time(start), "expiry": format_time(period.end)}
        if stored:
            envelope |= supplied.stamps(stored)
        if Feature.ENENA not in features:
            envelope.pop("start", None)
        if self._specs.release < OWN_RELEASE:
            envelope = self._specs.prune(API, "EventNotification", envelope)
        partial = bool(only_nf) and event == "NF_LOAD" and not stored
        return Answer(findings, period, envelope, member, requirement.get("maxObjectNbr"), partial)

    def _compute(self, rule: EventRule, query: Query) -> tuple[list[Finding], float]:
        """The findings, and the time from which all that they rest on is known.

        If a bound has cut into what was read, it is done again as if the history began there.
        """
        while True:
            findings, past = list(rule.compute(query) if rule.compute else ()), query.history
            since = past.whole_since
            if since <= max(past.start, query.period.occurrences_since):
                return findings, past.start
            query = replace(query, history=Past(self._history, self._network, since))
