"""Subscription transfers as the source NWDAF (TS 29.552 clauses 5.4.2 and 5.4.3)."""

import time
import uuid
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
    is_muted,
    report_counters,
    reporting_information,
    take_stored_reports,
)
from sbilab.nwdaf.transfers.client import TRANSFER_TIMEOUT, TargetNwdaf, TargetReply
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


class Handovers:
    def __init__(
        self, runtime: Runtime, subscriptions: Subscriptions, reporter: AnalyticsReporter
    ) -> None:
        self._runtime = runtime
        self._subscriptions = subscriptions
        self._reporter = reporter

    async def hand_over(self, key: str, handover: HandoverRequest) -> HandoverResult:
        """The subscription goes on reporting from here until the target has accepted it."""
        if not self._runtime.specs.has_operation(API, "POST", "/transfers"):
            raise Refusal(
                HTTPStatus.CONFLICT, f"Release {self._runtime.specs.release} has no transfers"
            )
        if time.time() < self._subscriptions.require(key)["leavingUntil"]:
            raise Refusal(HTTPStatus.CONFLICT, "the subscription is being handed over already")
        self._set_leaving_until(key, time.time() + TRANSFER_TIMEOUT)
        try:
            target = TargetNwdaf(self._runtime, handover.target)
            reply = await target.transfer(
                partial(self._body, key, handover), prepare=handover.prepare
            )
        finally:
            self._set_leaving_until(key, 0)
        return self._conclude(key, handover, reply)

    def _body(
        self, key: str, handover: HandoverRequest, kind: str
    ) -> AnalyticsSubscriptionsTransfer:
        subscription = self._subscriptions.require(key)
        remainder = _remainder(subscription, self._runtime.clock.now())
        events = [request["event"] for request in remainder["eventSubscriptions"]]
        if not events:
            raise Refusal(HTTPStatus.CONFLICT, "the subscription has made its one report")
        consumer = handover.consumer_id or remainder.get("consNfInfo", {}).get("nfId")
        info: SubscriptionTransferInfo = {
            "transReqType": kind,
            "nwdafEvSub": remainder,
            # A subscription need not say who its consumer is, but a transfer must.
            "consumerId": consumer or subscription["consumerId"] or str(uuid.UUID(int=0)),
            "contextId": {"subscriptionId": key, "nfAnaCtxts": list(dict.fromkeys(events))},
        }
        return {"subsTransInfos": [info]}

    def _conclude(self, key: str, handover: HandoverRequest, reply: TargetReply) -> HandoverResult:
        target_nf_id = handover.target_nf_id or reply.nf_instance_id
        # The target does not say what id it gave the subscription, so the old one is used.
        location = f"{reply.api_root}{API.root}/subscriptions/{key}"
        result: HandoverResult = {"transferredEvents": [], "keptEvents": []}
        if target_nf_id:
            result["targetNfId"] = target_nf_id
        with self._runtime.store.transaction():
            subscription = self._reporter.subscriptions.get(key)
            if subscription is None:  # its last report went out meanwhile
                return result
            refused, active = reply.refused_events, active_events(subscription)
            for event in dict.fromkeys(request["event"] for request, _ in active):
                result["keptEvents" if event in refused else "transferredEvents"].append(event)
            if kept := [pair for pair in active if pair[0]["event"] in refused]:
                subscription["resource"]["eventSubscriptions"] = [request for request, _ in kept]
                subscription["watches"] = [state for _, state in kept]
                self._reporter.save(subscription)
            else:
                self._reporter.send_stored_reports(subscription)  # a transfer cannot carry them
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


def _remainder(subscription: Subscription, now: float) -> NnwdafEventsSubscription:
    """What is left of the subscription, for the target to continue."""
    rest = clone(subscription)
    resource, reporting, active = rest["resource"], reporting_information(rest), active_events(rest)
    if "maxReportNbr" in reporting:
        # The stored reports go out from here. A subscription cannot ask for no report at all.
        take_stored_reports(rest)
        used = min(rest["sent"].get(counter, 0) for counter in report_counters(rest))
        reporting["maxReportNbr"] = max(1, reporting["maxReportNbr"] - used)
    if is_muted(rest):
        reporting["notifFlag"] = "DEACTIVATE"
    resource["eventSubscriptions"] = []
    for request, state in active:
        needed = state["needed"]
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
