"""Subscription transfers as the source NWDAF (TS 29.552 clauses 5.4.2 and 5.4.3)."""

import time
import uuid
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from typing import NotRequired, TypedDict

from sbilab.common.jsontext import clone
from sbilab.common.refusal import Refusal
from sbilab.common.times import format_time
from sbilab.generated.events_subscription import (
    AnalyticsSubscriptionsTransfer,
    NnwdafEventsSubscription,
    NwdafEvent,
    SubscriptionTransferInfo,
)
from sbilab.nwdaf.analytics.period import spans_now
from sbilab.nwdaf.features import API
from sbilab.nwdaf.subscriptions.methods import interval_of
from sbilab.nwdaf.subscriptions.operations import Subscriptions
from sbilab.nwdaf.subscriptions.reporting import AnalyticsReporter
from sbilab.nwdaf.subscriptions.stored import (
    Redirect,
    Subscription,
    active_events,
    all_events,
    counter_of,
    is_muted,
    reporting_information,
    take_stored_reports,
    with_period_start,
)
from sbilab.nwdaf.transfers.client import TRANSFER_TIMEOUT, NothingLeft, TargetNwdaf, TargetReply
from sbilab.nwdaf.transfers.contexts import Contexts, events_named, reports_of
from sbilab.nwdaf.transfers.headers import CONTINUED, FAILED
from sbilab.runtime.runtime import Runtime


@dataclass(frozen=True, slots=True)
class HandoverRequest:
    """What a tester asks for through the lab API."""

    target: str  # the other NWDAF's apiRoot
    prepare: bool  # send PREPARE before TRANSFER
    permanent: bool  # redirect with 308 afterwards, and not with 307
    target_nf_id: str | None
    consumer_id: str | None


class HandoverResult(TypedDict):
    transferredEvents: list[NwdafEvent]
    keptEvents: list[NwdafEvent]
    targetNfId: NotRequired[str]


@dataclass(slots=True)
class _Offered:
    """The subscription when the TRANSFER request left. Later reports are held until the reply."""

    events: Collection[str] = ()
    pending: int = 0  # how many reports were stored
    stored_until: float | None = None


class Handovers:
    def __init__(
        self,
        runtime: Runtime,
        subscriptions: Subscriptions,
        reporter: AnalyticsReporter,
        contexts: Contexts,
    ) -> None:
        self._runtime = runtime
        self._subscriptions = subscriptions
        self._reporter = reporter
        self._contexts = contexts

    async def hand_over(self, key: str, handover: HandoverRequest) -> HandoverResult:
        """The subscription is evaluated here until the target has accepted it."""
        if not self._runtime.specs.has_operation(API, "POST", "/transfers"):
            raise Refusal(
                HTTPStatus.CONFLICT, f"Release {self._runtime.specs.release} has no transfers"
            )
        if time.time() < self._subscriptions.require(key)["leavingUntil"]:
            raise Refusal(HTTPStatus.CONFLICT, "the subscription is being handed over already")
        self._set_leaving_until(key, time.time() + TRANSFER_TIMEOUT)
        offered = _Offered()
        try:
            target = TargetNwdaf(self._runtime, handover.target)
            reply = await target.transfer(
                partial(self._body, key, handover, offered), prepare=handover.prepare
            )
        except NothingLeft:
            return self._end_here(key)
        except BaseException:
            self._stay(key, offered)
            raise
        finally:
            self._set_leaving_until(key, 0)
        return self._conclude(key, handover, offered, reply)

    def _body(
        self, key: str, handover: HandoverRequest, offered: _Offered, kind: str
    ) -> AnalyticsSubscriptionsTransfer:
        with self._runtime.store.transaction():
            subscription = self._subscriptions.require(key)
            if not active_events(subscription):
                raise Refusal(HTTPStatus.CONFLICT, "the subscription has made its one report")
            rest = _after_stored_reports(subscription)
            if not (events := active_events(rest)):
                raise NothingLeft
            context = self._contexts.element(subscription, events)
            remainder = _remainder(rest, self._runtime.clock.now())
            if kind == "TRANSFER":
                self._contexts.offer(context)
                self._hold(subscription, offered, events_named(context["contextId"]))
        consumer = handover.consumer_id or remainder.get("consNfInfo", {}).get("nfId")
        info: SubscriptionTransferInfo = {
            "transReqType": kind,
            "nwdafEvSub": remainder,
            # A subscription need not say who its consumer is, but a transfer must.
            "consumerId": consumer or subscription["consumerId"] or str(uuid.UUID(int=0)),
            "contextId": context["contextId"],
        }
        return {"subsTransInfos": [info]}

    def _hold(self, subscription: Subscription, offered: _Offered, events: set[str]) -> None:
        offered.events, offered.pending = events, len(subscription["stored"])
        offered.stored_until, subscription["storedUntil"] = subscription["storedUntil"], None
        subscription["heldUntil"] = subscription["leavingUntil"]
        self._reporter.save(subscription)

    def _release(self, subscription: Subscription, offered: _Offered) -> None:
        """Lets the subscription go on reporting from here."""
        if subscription.pop("heldUntil", None) is not None and subscription["stored"]:
            subscription["storedUntil"] = offered.stored_until
            self._reporter.send_unless_held(subscription)
        self._reporter.save(subscription)

    def _stay(self, key: str, offered: _Offered) -> None:
        with self._runtime.store.transaction():
            if offered.events:
                self._contexts.settle(key, moved=())
            if subscription := self._reporter.subscriptions.get(key):
                self._release(subscription, offered)

    def _end_here(self, key: str) -> HandoverResult:
        """Its stored reports use up `maxReportNbr`, and a transfer cannot ask for no report."""
        with self._runtime.store.transaction():
            if subscription := self._reporter.subscriptions.get(key):
                self._reporter.send_stored_reports(subscription)
                self._reporter.end(key)
        return {"transferredEvents": [], "keptEvents": []}

    def _conclude(
        self, key: str, handover: HandoverRequest, offered: _Offered, reply: TargetReply
    ) -> HandoverResult:
        target_nf_id = handover.target_nf_id or reply.nf_instance_id
        # The target does not say what id it gave the subscription, so the old one is used.
        location = f"{reply.api_root}{API.root}/subscriptions/{key}"
        result: HandoverResult = {"transferredEvents": [], "keptEvents": []}
        if target_nf_id:
            result["targetNfId"] = target_nf_id
        moved = {event for event in offered.events if event not in reply.refused_events}
        with self._runtime.store.transaction():
            collected = self._contexts.was_collected(key) and reply.context_outcome != FAILED
            self._contexts.settle(key, moved)
            subscription = self._reporter.subscriptions.get(key)
            if subscription is None:  # it expired meanwhile
                return result
            events = all_events(subscription)
            for event in dict.fromkeys(request["event"] for request, _ in events):
                if event in offered.events:
                    result["transferredEvents" if event in moved else "keptEvents"].append(event)
            # The target sends the pending reports that it has fetched. If it has continued from
            # the context, it also makes the held ones itself.
            stored, continued = subscription["stored"], reply.context_outcome == CONTINUED
            subscription["stored"] = [
                *reports_of(stored[: offered.pending], moved if collected else (), others=True),
                *reports_of(stored[offered.pending :], moved if continued else (), others=True),
            ]
            if result["keptEvents"]:
                kept = [pair for pair in events if pair[0]["event"] not in moved]
                subscription["resource"]["eventSubscriptions"] = [request for request, _ in kept]
                subscription["watches"] = [state for _, state in kept]
                self._release(subscription, offered)
            else:
                subscription["storedUntil"] = offered.stored_until
                self._reporter.send_stored_reports(subscription)
                redirect = Redirect(
                    location=location, permanent=handover.permanent, targetNfId=target_nf_id
                )
                self._subscriptions.end_as_moved(subscription, redirect)
        return result

    def _set_leaving_until(self, key: str, until: float) -> None:
        with self._runtime.store.transaction():
            if subscription := self._reporter.subscriptions.get(key):
                subscription["leavingUntil"] = until
                self._reporter.subscriptions.put(key, subscription)


def _after_stored_reports(subscription: Subscription) -> Subscription:
    """A copy as it will be once they have gone out, from here or from the target."""
    rest = clone(subscription)
    take_stored_reports(rest)
    return rest


def _remainder(rest: Subscription, now: float) -> NnwdafEventsSubscription:
    """What is left for the target to continue. It changes `rest`, which has a report left."""
    resource, reporting, active = rest["resource"], reporting_information(rest), active_events(rest)
    if "maxReportNbr" in reporting:
        counters = {counter_of(rest, request["event"]) for request, _ in active}
        reporting["maxReportNbr"] -= min(rest["sent"].get(counter, 0) for counter in counters)
    if is_muted(rest):
        reporting["notifFlag"] = "DEACTIVATE"
    resource["eventSubscriptions"] = []
    for request, state in active:
        needed, request = state["needed"], with_period_start(request, state)
        if spans_now(request.get("extraReportReq", {}), now):
            del request["extraReportReq"]["startTs"]  # or the target would refuse the period
        interval = interval_of(resource, request)
        if interval and state["due"] is not None and state["due"] < now + interval:
            needed = state["due"]  # so that the target's first report comes when ours would have
        if needed is None:
            request.get("extraReportReq", {}).pop("timeAnaNeeded", None)
        else:
            request.setdefault("extraReportReq", {})["timeAnaNeeded"] = format_time(needed)
        resource["eventSubscriptions"].append(request)
    return resource
