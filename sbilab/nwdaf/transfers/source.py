"""Subscription transfers as the source NWDAF (TS 29.552 clauses 5.4.2 and 5.4.3)."""

import time
import uuid
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus

from sbilab.common.jsontext import Json, clone
from sbilab.common.refusal import Refusal
from sbilab.common.times import format_time
from sbilab.nwdaf.analytics.period import spans_now
from sbilab.nwdaf.events.table import interval_of
from sbilab.nwdaf.features import API
from sbilab.nwdaf.subscriptions import stored
from sbilab.nwdaf.subscriptions.operations import Subscriptions
from sbilab.nwdaf.subscriptions.reporting import Reporter
from sbilab.nwdaf.subscriptions.stored import Redirect, Subscription
from sbilab.nwdaf.transfers.client import LONGEST, Peer, Taken
from sbilab.runtime.runtime import Runtime


@dataclass(frozen=True, slots=True)
class Order:
    target: str  # the other NWDAF's apiRoot
    prepare: bool
    permanent: bool
    target_nf_id: str | None
    consumer_id: str | None


class Handover:
    def __init__(self, runtime: Runtime, subscriptions: Subscriptions, reporter: Reporter) -> None:
        self._runtime = runtime
        self._subscriptions = subscriptions
        self._reporter = reporter

    async def hand_over(self, key: str, order: Order) -> Json:
        """The subscription goes on reporting from here until the target has taken it."""
        if not self._runtime.specs.has_operation(API, "POST", "/transfers"):
            raise Refusal(
                HTTPStatus.CONFLICT, f"Release {self._runtime.specs.release} has no transfers"
            )
        if time.time() < self._subscriptions.require(key)["leavingUntil"]:
            raise Refusal(HTTPStatus.CONFLICT, "the subscription is being handed over already")
        self._mark(key, time.time() + LONGEST)
        try:
            peer = Peer(self._runtime, order.target)
            taken = await peer.transfer(partial(self._body, key, order), prepare=order.prepare)
        finally:
            self._mark(key, 0)
        return self._conclude(key, order, taken)

    def _body(self, key: str, order: Order, kind: str) -> Json:
        subscription = self._subscriptions.require(key)
        remainder = _remainder(subscription, self._runtime.clock.now())
        events = [request["event"] for request in remainder["eventSubscriptions"]]
        if not events:
            raise Refusal(HTTPStatus.CONFLICT, "the subscription has made its one report")
        consumer = order.consumer_id or remainder.get("consNfInfo", {}).get("nfId")
        info = {
            "transReqType": kind,
            "nwdafEvSub": remainder,
            # A subscription need not say who its consumer is, but a transfer must.
            "consumerId": consumer or subscription["consumerId"] or str(uuid.UUID(int=0)),
            "contextId": {"subscriptionId": key, "nfAnaCtxts": list(dict.fromkeys(events))},
        }
        return {"subsTransInfos": [info]}

    def _conclude(self, key: str, order: Order, taken: Taken) -> Json:
        target_nf_id = order.target_nf_id or taken.nf_instance_id
        # The target does not tell us its id for the subscription.
        location = f"{taken.api_root}{API.root}/subscriptions/{key}"
        outcome: Json = {"transferredEvents": [], "keptEvents": []}
        if target_nf_id:
            outcome["targetNfId"] = target_nf_id
        with self._runtime.store.transaction():
            subscription = self._reporter.subscriptions.get(key)
            if subscription is None:  # its last report went out meanwhile
                return outcome
            refused, watched = taken.refused_events, stored.watched(subscription)
            for event in dict.fromkeys(request["event"] for request, _ in watched):
                outcome["keptEvents" if event in refused else "transferredEvents"].append(event)
            if kept := [pair for pair in watched if pair[0]["event"] in refused]:
                subscription["resource"]["eventSubscriptions"] = [request for request, _ in kept]
                subscription["watches"] = [watch for _, watch in kept]
                self._reporter.save(subscription)
            else:
                self._reporter.release(subscription)  # a transfer has no place for stored reports
                redirect = Redirect(
                    location=location, permanent=order.permanent, targetNfId=target_nf_id
                )
                self._subscriptions.leave(subscription, redirect)
        return outcome

    def _mark(self, key: str, until: float) -> None:
        with self._runtime.store.transaction():
            if subscription := self._reporter.subscriptions.get(key):
                subscription["leavingUntil"] = until
                self._reporter.subscriptions.put(key, subscription)


def _remainder(subscription: Subscription, now: float) -> Json:
    """The subscription as the target is to go on with it."""
    rest = clone(subscription)
    resource, reporting, watched = rest["resource"], stored.reporting(rest), stored.watched(rest)
    if "maxReportNbr" in reporting:
        # The stored reports go out from here. A subscription cannot ask for no report at all.
        stored.take_stored(rest)
        used = min(rest["sent"].get(counter, 0) for counter in stored.counters(rest))
        reporting["maxReportNbr"] = max(1, reporting["maxReportNbr"] - used)
    if stored.is_muted(rest):
        reporting["notifFlag"] = "DEACTIVATE"
    resource["eventSubscriptions"] = []
    for request, watch in watched:
        needed = watch["needed"]
        if spans_now(request.get("extraReportReq", {}), now):
            del request["extraReportReq"]["startTs"]  # a prediction under way begins now
        interval = interval_of(resource, request)
        if interval and watch["due"] is not None and watch["due"] < now + interval:
            needed = watch["due"]  # so that the target's first report comes when ours would have
        if needed is None:
            request.get("extraReportReq", {}).pop("timeAnaNeeded", None)
        else:
            request.setdefault("extraReportReq", {})["timeAnaNeeded"] = format_time(needed)
        resource["eventSubscriptions"].append(request)
    return resource
