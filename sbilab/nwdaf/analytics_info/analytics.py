"""GET /analytics (TS 29.520 clause 4.3.2.2.2), by the rules and results of subscriptions."""

from collections.abc import Iterator
from typing import cast

from sbilab.common.features import from_hex, to_hex
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.generated.nnwdaf_analytics_info import AnalyticsData, GetAnalyticsQuery
from sbilab.nwdaf.analytics.evaluation import Evaluator, Result
from sbilab.nwdaf.analytics_info.conversion import (
    EVENT_ID,
    FEATURES,
    FILTER,
    REQUIREMENT,
    TARGET,
    Conversion,
    event_of,
)
from sbilab.nwdaf.analytics_info.features import (
    API,
    NUMBERS,
    SMCCE,
    from_mask,
    own_features,
    to_mask,
    without_number,
)
from sbilab.nwdaf.analytics_info.rewording import Rewording, by_parameter
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API as SUBSCRIPTIONS_API
from sbilab.nwdaf.subscriptions.acceptance import Acceptance, Accepted
from sbilab.openapi.specs import OWN_RELEASE, Specs
from sbilab.runtime.runtime import Runtime

_PROCEDURE = "TS 29.520 clause 4.3.2.2.2"
# The members of an EventNotification that have another name in AnalyticsData.
RESULT_MEMBERS = {
    "sliceLoadLevelInfo": "sliceLoadLevelInfos",
    "qosPolAssistInfos": "qosPlyAsstInfos",
}
# The members that the standard requires of a subscription to an event, and not of a request.
_ONLY_FOR_SUBSCRIPTIONS = {"DN_PERFORMANCE": ("nsiIdInfos", "networkArea")}


def served_event_ids(specs: Specs) -> list[str]:
    events = specs.enum(SUBSCRIPTIONS_API, "NwdafEvent")
    return [name for name in specs.enum(API, "EventId") if event_of(name) in events]


class AnalyticsRequests:
    def __init__(self, runtime: Runtime, acceptance: Acceptance, evaluator: Evaluator) -> None:
        self._runtime = runtime
        self._acceptance = acceptance
        self._evaluator = evaluator
        self._event_ids = served_event_ids(runtime.specs)
        self._own_features = own_features(runtime.specs)
        self.served_features = to_mask(acceptance.served_features) | self._own_features

    def answer(self, query: GetAnalyticsQuery) -> AnalyticsData | None:
        """None if there is nothing to report."""
        offered = self.served_features
        if "supported-features" in query:
            offered &= from_hex(query["supported-features"])
        self._check_event_id(query["event-id"], offered)
        with self._runtime.store.transaction():
            accepted = self._accept(query, offered)
            [request] = accepted.resource["eventSubscriptions"]
            result = accepted.result_of(request) or self._evaluator.evaluate(
                accepted.resource, request, accepted.features
            )
        if (data := self._data(result)) is None:
            self._explain_absence(query["event-id"], result)
        elif "supported-features" in query:
            data["suppFeat"] = to_hex(to_mask(accepted.features) | offered & self._own_features)
        if data and self._runtime.specs.release < OWN_RELEASE:
            return self._runtime.specs.prune(API, "AnalyticsData", data)
        return data

    def _check_event_id(self, event_id: str, offered: int) -> None:
        if event_id not in self._event_ids:
            release = self._runtime.specs.release
            detail = f"{quoted(event_id)} is not an event-id of Release {release}"
            if twin := [name for name in self._event_ids if event_of(name) == event_id]:
                detail += f"; this API calls it {twin[0]}"
            cause = Cause.MANDATORY_QUERY_PARAM_INCORRECT
            raise Refusal(cause, detail, in_query(EVENT_ID), blameless=True)
        if event_id == "SM_CONGESTION" and not offered & SMCCE:
            detail = f"this {event_id} request needs feature {NUMBERS['SMCCE']} (SMCCE)"
            raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, in_query(FEATURES))

    def _accept(self, query: GetAnalyticsQuery, offered: int) -> Accepted:
        findings, event = self._runtime.findings, event_of(query["event-id"])
        features = from_mask(offered) | without_number(rule_for(event).feature)
        conversion = Conversion(self._runtime.specs, query, to_hex(features))
        rewording = Rewording(conversion, query.keys())
        exempt = tuple(f"/{name}" for name in _ONLY_FOR_SUBSCRIPTIONS.get(event, ()))

        def is_no_breach(breach: Refusal) -> bool:
            missing = breach.cause is Cause.MANDATORY_IE_MISSING
            return missing and all(at.endswith(exempt) for at in breach.invalid_params)

        with findings.restated(rewording.refusal, rewording.finding, is_no_breach):
            accepted = self._acceptance.accept(conversion.subscription).require_an_event()
        for breach in _breaches_of_requests_only(query):
            findings.tolerate(breach)
        if conversion.ignored:
            findings.note_each("a part of the filter is ignored", by_parameter(conversion.ignored))
        return accepted

    def _data(self, result: Result) -> AnalyticsData | None:
        """Slices get a notification each, and here share one list."""
        if not (notifications := result.notifications()):
            return None
        described = self._runtime.specs.members(API, "AnalyticsData")
        data: Json = {name: one for name, one in notifications[0].items() if name in described}
        if result.start is not None:  # unlike in a notification, it needs no feature here
            data["start"] = result.start
        parts = [notification.get(result.member) for notification in notifications]
        data[RESULT_MEMBERS.get(result.member, result.member)] = [
            item for part in parts for item in (part if isinstance(part, list) else [part])
        ]
        return cast(AnalyticsData, data)  # a copy by name

    def _explain_absence(self, event_id: str, result: Result) -> None:
        detail = f"there is no data for {event_id} with this target, these filters and this period"
        if result.items:
            detail = f"the data for {event_id} show nothing to report"
        elif result.period.kind == "statistics":
            raise Refusal(Cause.UNAVAILABLE_DATA, detail, in_query(REQUIREMENT), clause=_PROCEDURE)
        self._runtime.findings.note(f"the reply is 204, because {detail}")


def _breaches_of_requests_only(query: GetAnalyticsQuery) -> Iterator[Refusal]:
    """A subscription to SM_CONGESTION needs a target or a filter, and a request needs both."""
    if query["event-id"] != "SM_CONGESTION":
        return
    given = {*query.get("tgt-ue", ()), *query.get("event-filter", ())}
    for param, members in (TARGET, ["supis"]), (FILTER, ["dnns", "snssais"]):
        if given.isdisjoint(members):
            cause = Cause.MANDATORY_QUERY_PARAM_MISSING
            cause = Cause.MANDATORY_QUERY_PARAM_INCORRECT if param in query else cause
            detail = f"SM_CONGESTION needs {' or '.join(members)} in {param}"
            yield Refusal(cause, detail, in_query(param), clause=_PROCEDURE)
