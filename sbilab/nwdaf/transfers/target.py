"""Subscription transfers as the target NWDAF (TS 29.520 clause 4.2.2.5)."""

import uuid
from dataclasses import dataclass
from typing import TypedDict

from sbilab.common.features import from_hex
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_path, quoted
from sbilab.nwdaf.events.table import interval_of
from sbilab.nwdaf.features import API, Feature
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions import stored
from sbilab.nwdaf.subscriptions.acceptance import Admission, Admitted
from sbilab.nwdaf.subscriptions.operations import Subscriptions, without_es3xx
from sbilab.nwdaf.subscriptions.reporting import Reporter
from sbilab.nwdaf.subscriptions.stored import Redirect
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection


class Prepared(TypedDict):
    id: str
    resource: Json
    expires: float
    redirect: Redirect | None


@dataclass(frozen=True, slots=True)
class Outcome:
    uri: str
    # None where the reply is a 204.
    representation: Json | None
    nf_instance_id: str  # ours, which the source needs for its redirects


class Transfers:
    def __init__(
        self,
        runtime: Runtime,
        admission: Admission,
        subscriptions: Subscriptions,
        reporter: Reporter,
        policy: NwdafPolicy,
    ) -> None:
        self._runtime = runtime
        self._admission = admission
        self._subscriptions = subscriptions
        self._reporter = reporter
        self._policy = policy
        self._prepared: Collection[Prepared] = runtime.store.collection("nwdaf.transfers")
        self._lapse = runtime.timers.kind("nwdaf.transfer", lambda key, _: self._remove(key))

    def create(self, body: Json) -> Outcome:
        key = uuid.uuid4().hex
        with self._runtime.store.transaction():
            representation = self._receive(key, body)
            told = key in self._prepared or "failTransEventReports" in representation
            return self._outcome(key, representation if told else None)

    def replace(self, key: str, body: Json) -> Outcome:
        with self._runtime.store.transaction():
            self._addressed(key)
            representation = self._receive(key, body)
            told = self._runtime.dialect == "draft" or "failTransEventReports" in representation
            return self._outcome(key, representation if told else None)

    def cancel(self, key: str) -> None:
        with self._runtime.store.transaction():
            self._addressed(key)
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

    def _receive(self, key: str, body: Json) -> Json:
        """Carries out the TRANSFER entries, and keeps the PREPARE entries as the resource."""
        entries: dict[str, list[Json]] = {"PREPARE": [], "TRANSFER": []}
        failures = []
        for index, info in enumerate(body["subsTransInfos"]):
            at, kind = f"/subsTransInfos/{index}", info["transReqType"]
            if kind not in entries:
                detail = f"transReqType is PREPARE or TRANSFER, not {quoted(kind)}"
                raise Refusal(
                    Cause.MANDATORY_IE_INCORRECT,
                    detail,
                    f"{at}/transReqType",
                    clause="TS 29.520 clause 4.2.2.5.2",
                )
            admitted = self._admission.admit(
                info["nwdafEvSub"], at=f"{at}/nwdafEvSub", transfer=True
            )
            if (
                admitted.failures
                and Feature.PARTIAL_ANALYTICS_SUB_TRANSFER not in admitted.features
            ):
                raise admitted.failures[0][1]  # a 204 would lose the event without a word
            failures += admitted.failures
            if admitted.resource["eventSubscriptions"]:
                entries[kind].append(info | {"nwdafEvSub": admitted.resource})
                if kind == "TRANSFER":
                    self._take_over(info, admitted)
        if not any(entries.values()):
            raise failures[0][1]
        representation: Json = {"subsTransInfos": entries["PREPARE"] or entries["TRANSFER"]}
        if failures:
            representation["failTransEventReports"] = list(dict.fromkeys(e for e, _ in failures))
        if entries["PREPARE"]:
            expires = self._runtime.clock.now() + self._policy.prepared_time
            prepared = Prepared(id=key, resource=representation, expires=expires, redirect=None)
            self._prepared.put(key, prepared)
            self._lapse.set(key, expires)
        else:
            self._remove(key)
        return representation

    def _take_over(self, info: Json, admitted: Admitted) -> None:
        subscription = self._subscriptions.begin(admitted)
        for request, watch in stored.events(subscription):
            if interval_of(admitted.resource, request):
                watch["needed"] = None  # the source's way to time the first report; no deadline
        known_as = info.get("contextId") or admitted.resource.get("prevSub", {})
        subscription["oldId"] = known_as.get("subscriptionId")
        subscription["consumerId"] = info["consumerId"]
        # Clause 4.2.2.4.2. Without an old id the notification would break its schema.
        if subscription["oldId"] is not None and Feature.ENENA in admitted.features:
            news: Json = {
                "oldSubscriptionId": subscription["oldId"],
                "resourceUri": stored.uri(subscription),
            }
            if admitted.failures:
                events = (request["event"] for request in admitted.resource["eventSubscriptions"])
                news["transEvents"] = list(dict.fromkeys(events))
            self._reporter.notify(subscription, news)
        self._reporter.save(subscription)

    def _outcome(self, key: str, representation: Json | None) -> Outcome:
        uri = f"{self._runtime.api_root()}{API.root}/transfers/{key}"
        return Outcome(uri, representation, self._runtime.instance_id("NWDAF"))

    def _require(self, key: str) -> Prepared:
        prepared = self._prepared.get(key)
        if prepared is None:
            detail = f"there is no prepared subscription transfer {quoted(key)}"
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail, in_path("transferId"))
        return prepared

    def _addressed(self, key: str) -> None:
        if redirect := self._require(key)["redirect"]:
            raise stored.redirection(redirect)

    def _remove(self, key: str) -> None:
        self._prepared.delete(key)
        self._lapse.cancel(key)
