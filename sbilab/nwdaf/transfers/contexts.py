"""The analytics context of a subscription, as its source NWDAF has it (TS 23.288 clause 6.1B.4)."""

from collections.abc import Collection as Names
from typing import Final, NotRequired, TypedDict

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import (
    AnalyticsContextIdentifier,
    EventSubscription,
    NnwdafEventsSubscription,
)
from sbilab.generated.nnwdaf_analytics_info import ContextElement, EventProgress, ReportingProgress
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.target_ues import targeted_supis
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.methods import interval_of
from sbilab.nwdaf.subscriptions.reporting import AnalyticsReporter
from sbilab.nwdaf.subscriptions.stored import (
    EventState,
    Report,
    Subscription,
    all_events,
    reporting_information,
    stored_reports,
)
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

PROGRESS: Final = "vendorSpecific-032473"
# A large group must not make the body of a transfer too large.
_MOST_SUPIS = 1_000


class Offer(TypedDict):
    """The context at the moment of a transfer. It outlives the subscription (clause 6.1B.2.2)."""

    element: ContextElement
    collected: bool  # someone has fetched its pending reports
    earlier: NotRequired[list[ContextElement]]  # of the events that partial transfers took before


class Contexts:
    """Call it inside a transaction."""

    def __init__(
        self, runtime: Runtime, network: Network, reporter: AnalyticsReporter, policy: NwdafPolicy
    ) -> None:
        self._clock = runtime.clock
        self._network = network
        self._reporter = reporter
        self._policy = policy
        self._offers: Collection[Offer] = runtime.store.collection("nwdaf.contexts")
        self._expiry_timer = runtime.timers.kind("nwdaf.context", self._on_expiry)

    def read(self, key: str, events: Names[str], collecting: bool) -> list[ContextElement]:
        """The parts that were handed over, latest first, and then the part that is still here."""
        offer, subscription = self._offers.get(key), self._reporter.subscriptions.get(key)
        elements = [offer["element"], *offer.get("earlier", ())] if offer else []
        offered = events_named(offer["element"]["contextId"]) if offer else set()
        if offer and collecting and not offer["collected"] and offered.issubset(events):
            self._offers.put(key, {**offer, "collected": True})
        if subscription:  # An event that has made its last report may still have it pending.
            elements.append(self.element(subscription, all_events(subscription)))
        return elements

    def element(
        self, subscription: Subscription, events: list[tuple[EventSubscription, EventState]]
    ) -> ContextElement:
        requests = [request for request, _ in events]
        element: ContextElement = {
            "contextId": self._identifier(subscription["id"], subscription["resource"], requests)
        }
        if "lastOutput" in subscription:
            element["lastOutputTime"] = subscription["lastOutput"]
        element[PROGRESS] = progress = ReportingProgress(
            events=[_progress_of(subscription, *pair) for pair in events],
            reportsSent=subscription["sent"],
            pendingReportSizes=[],
        )
        if limit := reporting_information(subscription).get("maxReportNbr"):
            progress["maxReportNbr"] = limit
        if subscription["storedUntil"] is not None:
            progress["pendingUntil"] = format_time(subscription["storedUntil"])
        names = {request["event"] for request in requests}
        return _with_pending(element, reports_of(stored_reports(subscription), names))

    def offer(self, element: ContextElement) -> None:
        key = element["contextId"]["subscriptionId"]
        events, last = events_named(element["contextId"]), self._offers.get(key)
        before = [last["element"], *last.get("earlier", ())] if last else []
        earlier = [one for one in before if events.isdisjoint(events_named(one["contextId"]))]
        self._offers.put(key, Offer(element=element, collected=False, earlier=earlier))
        self._expiry_timer.set(key, self._clock.now() + self._policy.prepared_time)

    def was_collected(self, key: str) -> bool:
        offer = self._offers.get(key)
        return offer is not None and offer["collected"]

    def settle(self, key: str, moved: Names[str]) -> None:
        """The transfer is over. Its pending reports have gone to one side or the other."""
        offer = self._offers.get(key)
        elements = offer.get("earlier", []) if offer else []
        if offer and moved:
            elements = [_with_pending(only_events(offer["element"], moved), []), *elements]
        if elements:
            self._offers.put(key, Offer(element=elements[0], collected=True, earlier=elements[1:]))
        else:
            self._offers.delete(key)
            self._expiry_timer.cancel(key)

    def _identifier(
        self, key: str, resource: NnwdafEventsSubscription, requests: list[EventSubscription]
    ) -> AnalyticsContextIdentifier:
        """An event about known UEs is listed under each (TS 29.520 clause 5.1.6.2.43)."""
        of_nfs: list[str] = []
        of_ues: dict[str, list[str]] = {}
        for request in requests:
            event, target = request["event"], request.get("tgtUe", {})
            # The UEs of NF_LOAD only select the NFs.
            names_ues = target and not target.get("anyUe") and event != "NF_LOAD"
            supis = targeted_supis(self._network, resource, target) if names_ues else None
            for supi in (supis or [])[:_MOST_SUPIS]:
                of_ues.setdefault(supi, []).append(event)
            if not supis:
                of_nfs.append(event)
        return _identifier(key, of_nfs, of_ues)

    def _on_expiry(self, key: str, _: float) -> None:
        self._offers.delete(key)


def events_named(identifier: AnalyticsContextIdentifier) -> set[str]:
    of_ues = (event for one in identifier.get("ueAnaCtxts", ()) for event in one["anaTypes"])
    return {*identifier.get("nfAnaCtxts", ()), *of_ues}


def element_for(
    wanted: AnalyticsContextIdentifier, elements: list[ContextElement]
) -> ContextElement | None:
    """The events of one subscription may come in several entries, each with its own context."""
    alike = [e for e in elements if e["contextId"]["subscriptionId"] == wanted["subscriptionId"]]
    events = events_named(wanted)
    return min(alike, key=lambda one: len(events ^ events_named(one["contextId"])), default=None)


def reports_of(reports: list[Report], events: Names[str], *, others: bool = False) -> list[Report]:
    """The parts of the reports that are about these events, or else about all others."""
    parts = ([one for one in report if (one["event"] in events) != others] for report in reports)
    return [part for part in parts if part]


def pending_reports(element: ContextElement) -> list[Report]:
    """Without sbilab's own member, all pending notifications make one report."""
    rest, reports = element.get("pendAnalytics", []), []
    for size in element[PROGRESS]["pendingReportSizes"] if PROGRESS in element else ():
        reports.append(rest[:size])
        rest = rest[size:]
    return [report for report in (*reports, rest) if report]


def only_events(element: ContextElement, events: Names[str]) -> ContextElement:
    whole, part = element["contextId"], element.copy()
    part["contextId"] = _identifier(
        whole["subscriptionId"],
        [event for event in whole.get("nfAnaCtxts", ()) if event in events],
        {
            one["supi"]: [event for event in one["anaTypes"] if event in events]
            for one in whole.get("ueAnaCtxts", ())
        },
    )
    progress = element[PROGRESS]
    part[PROGRESS] = {**progress, "events": [e for e in progress["events"] if e["event"] in events]}
    return _with_pending(part, reports_of(pending_reports(element), events))


def _identifier(
    key: str, of_nfs: list[str], of_ues: dict[str, list[str]]
) -> AnalyticsContextIdentifier:
    identifier: AnalyticsContextIdentifier = {"subscriptionId": key}
    if of_nfs:
        identifier["nfAnaCtxts"] = list(dict.fromkeys(of_nfs))
    for supi, events in of_ues.items():
        if events:
            descriptors = identifier.setdefault("ueAnaCtxts", [])
            descriptors.append({"supi": supi, "anaTypes": list(dict.fromkeys(events))})
    return identifier


def _progress_of(
    subscription: Subscription, request: EventSubscription, state: EventState
) -> EventProgress:
    progress: EventProgress = {"event": request["event"]}
    if interval_of(subscription["resource"], request) and state["due"] is not None:
        progress["nextReport"] = format_time(state["due"])
    if state["marks"] is not None:
        progress["marks"] = state["marks"]
    return progress


def _with_pending(element: ContextElement, reports: list[Report]) -> ContextElement:
    element[PROGRESS]["pendingReportSizes"] = [len(report) for report in reports]
    element.pop("pendAnalytics", None)
    if reports:
        element["pendAnalytics"] = [notification for report in reports for notification in report]
    return element
