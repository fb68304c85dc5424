"""Subscription transfers as the target NWDAF (TS 29.520 clause 4.2.2.5)."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NotRequired, TypeAlias, TypedDict

from sbilab.common.features import from_hex
from sbilab.common.refusal import Cause, Refusal, in_path, quoted
from sbilab.generated.events_subscription import (
    AnalyticsSubscriptionsTransfer,
    SubscriptionTransferInfo,
)
from sbilab.generated.nnwdaf_analytics_info import ContextElement
from sbilab.judge.findings import Finding
from sbilab.judge.usage import HONOURED, SET_BY_SERVER, STORED, Usage
from sbilab.nwdaf.features import API, Feature
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.acceptance import Acceptance, Accepted, RefusedEvent
from sbilab.nwdaf.subscriptions.methods import interval_of
from sbilab.nwdaf.subscriptions.operations import Subscriptions, without_es3xx
from sbilab.nwdaf.subscriptions.reporting import AnalyticsReporter, notification_for
from sbilab.nwdaf.subscriptions.stored import Redirect, all_events, is_muted, redirection, uri_of
from sbilab.nwdaf.transfers.contexts import element_for
from sbilab.nwdaf.transfers.continuation import Continuation
from sbilab.nwdaf.transfers.fetching import ContextFetcher, NoContext
from sbilab.nwdaf.transfers.headers import CONTINUED, FAILED
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

_USAGE: Usage = {
    "subsTransInfos": {
        "transReqType": HONOURED,
        "consumerId": HONOURED,
        "contextId": HONOURED,
        "nwdafEvSub": STORED,  # It is declared when it is accepted.
    },
    "failTransEventReports": SET_BY_SERVER,
}
# By the index of each entry whose context was to be fetched. It is None if that failed.
_Contexts: TypeAlias = Mapping[int, ContextElement | None]


class Prepared(TypedDict):
    """A transfer that was prepared and is not yet carried out, as the store holds it."""

    id: str
    resource: AnalyticsSubscriptionsTransfer
    expires: float
    redirect: Redirect | None
    # The source NWDAF, as the journal names clients.
    client: NotRequired[str]


@dataclass(frozen=True, slots=True)
class TransferResult:
    uri: str
    representation: AnalyticsSubscriptionsTransfer | None  # None if the reply is a 204
    nf_instance_id: str  # this NWDAF's id, which the source NWDAF puts in its redirects
    context_outcome: str | None  # None if no context was to be fetched


class Transfers:
    def __init__(
        self,
        runtime: Runtime,
        acceptance: Acceptance,
        subscriptions: Subscriptions,
        reporter: AnalyticsReporter,
        fetcher: ContextFetcher,
        continuation: Continuation,
        policy: NwdafPolicy,
    ) -> None:
        self._runtime = runtime
        self._acceptance = acceptance
        self._subscriptions = subscriptions
        self._reporter = reporter
        self._fetcher = fetcher
        self._continuation = continuation
        self._policy = policy
        self._prepared: Collection[Prepared] = runtime.store.collection("nwdaf.transfers")
        self._expiry_timer = runtime.timers.kind("nwdaf.transfer", self._on_expiry)

    async def create(
        self, body: AnalyticsSubscriptionsTransfer, headers: Mapping[str, str]
    ) -> TransferResult:
        key, contexts = uuid.uuid4().hex, await self._fetch_contexts(body, headers)
        with self._runtime.store.transaction():
            representation = self._receive(key, body, contexts)
            has_body = key in self._prepared or "failTransEventReports" in representation
            return self._result(key, representation if has_body else None, contexts)

    async def replace(
        self, key: str, body: AnalyticsSubscriptionsTransfer, headers: Mapping[str, str]
    ) -> TransferResult:
        self._require_not_redirected(key)
        contexts = await self._fetch_contexts(body, headers)
        with self._runtime.store.transaction():
            self._require_not_redirected(key)
            representation = self._receive(key, body, contexts)
            has_body = self._runtime.dialect == "draft" or "failTransEventReports" in representation
            return self._result(key, representation if has_body else None, contexts)

    def cancel(self, key: str) -> None:
        with self._runtime.store.transaction():
            self._require_not_redirected(key)
            self._remove(key)

    # For the lab API

    def page(self, offset: int, limit: int) -> tuple[int, list[Prepared]]:
        return self._prepared.count(), self._prepared.values(offset=offset, limit=limit)

    def redirect(self, key: str, redirect: Redirect | None) -> None:
        with self._runtime.store.transaction():
            prepared = self._require(key)
            agreed = all(
                from_hex(info["nwdafEvSub"]["supportedFeatures"]) & Feature.ES3XX
                for info in prepared["resource"]["subsTransInfos"]
            )
            if redirect and not agreed and self._runtime.dialect == "draft":
                raise without_es3xx("transfer")
            prepared["redirect"] = redirect
            self._prepared.put(key, prepared)

    async def _fetch_contexts(
        self, body: AnalyticsSubscriptionsTransfer, headers: Mapping[str, str]
    ) -> _Contexts:
        """It comes before the takeover, so that no report is made without the context."""
        wanted = {
            index: info["contextId"]
            for index, info in enumerate(body["subsTransInfos"])
            if info["transReqType"] == "TRANSFER" and "contextId" in info
        }
        try:
            found = await self._fetcher.fetch(list(wanted.values()), headers) if wanted else []
            why = "the source NWDAF has no such context"
        except NoContext as failure:
            found, why = [], str(failure)
        contexts = {index: element_for(one, found) for index, one in wanted.items()}
        if lacking := [index for index, context in contexts.items() if context is None]:
            reasons = {f"/subsTransInfos/{index}/contextId": why for index in lacking}
            self._runtime.findings.note_each("the analytics context was not fetched", reasons)
        return contexts

    def _receive(
        self, key: str, body: AnalyticsSubscriptionsTransfer, contexts: _Contexts
    ) -> AnalyticsSubscriptionsTransfer:
        """Takes over each subscription marked TRANSFER, and stores those marked PREPARE."""
        infos: dict[str, list[SubscriptionTransferInfo]] = {"PREPARE": [], "TRANSFER": []}
        refused: list[RefusedEvent] = []
        for index, info in enumerate(body["subsTransInfos"]):
            at, kind = f"/subsTransInfos/{index}", info["transReqType"]
            if kind not in infos:
                detail = f"transReqType is PREPARE or TRANSFER, not {quoted(kind)}"
                raise Refusal(
                    Cause.MANDATORY_IE_INCORRECT,
                    detail,
                    f"{at}/transReqType",
                    clause="TS 29.520 clause 4.2.2.5.2",
                )
            accepted = self._acceptance.accept(
                info["nwdafEvSub"], at=f"{at}/nwdafEvSub", transfer=True
            )
            if accepted.refused and Feature.PartialAnalyticsSubTransfer not in accepted.features:
                raise accepted.refused[0].refusal  # the reply could not say which event failed
            refused += accepted.refused
            if accepted.resource["eventSubscriptions"]:
                infos[kind].append({**info, "nwdafEvSub": accepted.resource})
                if kind == "TRANSFER":
                    self._take_over(info, accepted, contexts.get(index))
        if not any(infos.values()):
            raise refused[0].refusal
        self._runtime.findings.honour(API, "AnalyticsSubscriptionsTransfer", body, _USAGE)
        representation: AnalyticsSubscriptionsTransfer = {
            "subsTransInfos": infos["PREPARE"] or infos["TRANSFER"]
        }
        if refused:
            representation["failTransEventReports"] = list(dict.fromkeys(r.event for r in refused))
        if infos["PREPARE"]:
            expires = self._runtime.clock.now() + self._policy.prepared_time
            prepared = Prepared(id=key, resource=representation, expires=expires, redirect=None)
            prepared["client"] = self._runtime.findings.client()
            self._prepared.put(key, prepared)
            self._expiry_timer.set(key, expires)
        else:
            self._remove(key)
        return representation

    def _take_over(
        self, info: SubscriptionTransferInfo, accepted: Accepted, context: ContextElement | None
    ) -> None:
        subscription = self._subscriptions.start(accepted)
        for request, state in all_events(subscription):
            if interval_of(accepted.resource, request):
                # The source NWDAF set timeAnaNeeded to time the first report. It is no deadline.
                state["needed"] = None
        if known_as := info.get("contextId") or accepted.resource.get("prevSub"):
            subscription["oldId"] = known_as.get("subscriptionId")
        subscription["consumerId"] = info["consumerId"]
        # The consumer is told the new id (clause 4.2.2.4.2). The schema requires the old one.
        if subscription["oldId"] is not None and Feature.EneNA in accepted.features:
            notification = notification_for(subscription)
            notification["oldSubscriptionId"] = subscription["oldId"]
            notification["resourceUri"] = uri_of(subscription)
            if accepted.refused:
                events = (request["event"] for request in accepted.resource["eventSubscriptions"])
                notification["transEvents"] = list(dict.fromkeys(events))
            self._reporter.notify(subscription, [notification])
        if context:
            self._continuation.apply(subscription, context)
            self._reporter.keep_consented_reports(subscription)
            if subscription["storedUntil"] is None and not is_muted(subscription):
                self._reporter.send_stored_reports(subscription)
        self._reporter.save(subscription)

    def _result(
        self, key: str, representation: AnalyticsSubscriptionsTransfer | None, contexts: _Contexts
    ) -> TransferResult:
        uri = f"{self._runtime.api_root()}{API.root}/transfers/{key}"
        outcome = None if not contexts else CONTINUED if all(contexts.values()) else FAILED
        return TransferResult(uri, representation, self._runtime.instance_id("NWDAF"), outcome)

    def _require(self, key: str) -> Prepared:
        prepared = self._prepared.get(key)
        if prepared is None:
            detail = f"there is no prepared subscription transfer {quoted(key)}"
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail, in_path("transferId"))
        return prepared

    def _require_not_redirected(self, key: str) -> None:
        if redirect := self._require(key)["redirect"]:
            raise redirection(redirect)

    def _on_expiry(self, key: str, _: float) -> TimerEffect:
        client = self._require(key).get("client", "")
        self._remove(key)
        detail = "the prepared transfer was not carried out in time (setting nwdaf.prepared_time)"
        finding = Finding("note", detail)
        return TimerEffect(API, "Transfer expiry", client, f"/transfers/{key}", finding)

    def _remove(self, key: str) -> None:
        self._prepared.delete(key)
        self._expiry_timer.cancel(key)
