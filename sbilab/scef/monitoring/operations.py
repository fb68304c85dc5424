"""The operations on monitoring subscriptions (TS 29.122 clauses 4.4.2.2 and 5.3.3)."""

import hashlib
import secrets
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, cast

import orjson

from sbilab.common.features import to_hex
from sbilab.common.patch import json_patch
from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.generated.monitoring_event import (
    ListSubscriptionsQuery,
    MonitoringEventReport,
    MonitoringEventReports,
    PatchItem,
)
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.network import Network
from sbilab.runtime.runtime import Runtime
from sbilab.scef.clients import Clients, subscriptions_path
from sbilab.scef.monitoring.features import API, SCHEMA, Feature, named
from sbilab.scef.monitoring.monitors.configuration import Enrolment
from sbilab.scef.monitoring.monitors.monitor import Record, features_of
from sbilab.scef.monitoring.monitors.network_events import Listeners
from sbilab.scef.monitoring.monitors.reporting import Batch, Dispatch
from sbilab.scef.monitoring.requests.draft import Context, Draft, breach
from sbilab.scef.monitoring.requests.filters import filtered_ues, query_text
from sbilab.scef.monitoring.requests.identifiers import ADDED, EXCLUDED, is_via_pcrf
from sbilab.scef.monitoring.requests.negotiation import Negotiation, parameters_of
from sbilab.scef.monitoring.requests.validation import admit, cannot_change, keep_fixed
from sbilab.scef.policy import ScefPolicy, Terms

_DUPLICATE = {"draft": Cause.DUPLICATE, "published": Cause.DUPLICATE_REQUEST}


@dataclass(frozen=True, slots=True)
class Answered:
    """A one-time request whose reports were at hand. It leaves no resource."""

    reports: MonitoringEventReport | MonitoringEventReports


class Monitoring:
    def __init__(
        self, runtime: Runtime, network: Network, policy: ScefPolicy, clients: Clients
    ) -> None:
        self._runtime = runtime
        self._clients = clients
        self._context = context = Context(runtime, network, policy)
        self._negotiation = Negotiation(context)
        self._dispatch = Dispatch(context)
        self._records = self._dispatch.records
        self._enrolment = Enrolment(context, self._dispatch.watches)
        Listeners(context, self._dispatch, self._enrolment)

    def all(self, client: str, query: ListSubscriptionsQuery) -> list[Subscription]:
        self._clients.admit(client, subscriptions_path(API, client) + query_text(query))
        ues = filtered_ues(self._context.network, query)
        if ues is None:
            return [record["resource"] for record in self._records.values(f"client:{client}")]
        states = (state for ue in ues for state in self._dispatch.watches.about("ue", ue))
        records = map(self._dispatch.record, dict.fromkeys(s["subscription"] for s in states))
        return [record["resource"] for record in records if record["client"] == client]

    def read(self, client: str, key: str) -> Subscription:
        return self._require(client, key)["resource"]

    def create(self, client: str, body: Subscription) -> Subscription | Answered:
        path = subscriptions_path(API, client)
        terms = self._clients.admit(client, path)
        agreed, key = self._negotiation.agree(body), _new_key()
        draft = self._draft(terms, agreed, body)
        draft.request["self"] = f"{self._runtime.api_root()}{path}/{key}"
        with self._runtime.store.transaction():
            self._clients.pace(client, terms)
            record = self._admitted(client, key, draft)
            batch = self._enrolment.afresh(record, ue=draft.ue)
            at_hand = _reports_for_the_reply(batch)
            if at_hand and not any(watch.state["active"] for watch in batch.watches):
                several = Feature.enNB in agreed
                return Answered({"monitoringEventReports": at_hand} if several else at_hand[0])
            self._check_room(record, terms)
            self._dispatch.callbacks.open(key, draft.request)
            return self._commit(batch, at_hand, new=True)

    def replace(self, client: str, key: str, body: Subscription) -> Subscription:
        with self._runtime.store.transaction():
            old = self._changeable(client, key, "PUT", Feature.Subscription_modification)
            batch = self._enrolment.afresh(self._updated(old, body, patched=False), old)
            return self._commit(batch, _reports_for_the_reply(batch))

    def modify(self, client: str, key: str, items: Sequence[PatchItem]) -> None:
        runtime, of_lists = self._runtime, Feature.Partial_group_modification
        with runtime.store.transaction():
            old = self._changeable(client, key, "PATCH", of_lists | Feature.Subscription_Patch)
            before: Mapping[str, Any] = old["resource"]
            known = runtime.specs.members(API, SCHEMA)
            body = json_patch(before, items, runtime.limits, known=known)
            runtime.specs.check(API, SCHEMA, body)
            for member in known:
                if body.get(member) != before.get(member):
                    need = of_lists if member in ADDED | EXCLUDED else Feature.Subscription_Patch
                    _require_feature(old, f"PATCH of {member}", need)
            if "supportedFeatures" not in body:
                raise cannot_change("supportedFeatures")
            self._commit(self._enrolment.amended(self._updated(old, body, patched=True), old), [])

    def delete(self, client: str, key: str) -> list[MonitoringEventReport]:
        """Returns the reports that were held back. A group gets none: clause 4.4.2.2.2.3."""
        with self._runtime.store.transaction():
            record = self._require(client, key)
            reports = self._dispatch.delete(record)
            return [] if "group" in record["target"] else reports

    def _require(self, client: str, key: str) -> Record:
        return self._clients.own(API, self._records, client, key)

    def _changeable(self, client: str, key: str, method: str, features: Feature) -> Record:
        record = self._require(client, key)
        if is_via_pcrf(record["resource"]):
            detail = "monitoring by IP address goes through the PCRF, and cannot be changed"
            raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.2.2.4.1")
        _require_feature(record, method, features)
        return record

    def _draft(self, terms: Terms, agreed: Feature, body: Mapping[str, Any]) -> Draft:
        request = self._negotiation.applicable(body, agreed)
        if "repPeriod" in body and body.get("maximumNumberOfReports") == 1:
            raise breach("a one-time request has no repPeriod", "repPeriod")
        return Draft(self._context, terms, agreed, request | {"supportedFeatures": to_hex(agreed)})

    def _admitted(self, client: str, key: str, draft: Draft, old: Record | None = None) -> Record:
        target, request = admit(draft, old["target"] if old else None), draft.request
        alike = [client, target, request["notificationDestination"], parameters_of(request)]
        text = orjson.dumps(alike, option=orjson.OPT_SORT_KEYS)
        return Record(
            key=key,
            client=client,
            resource=cast(Subscription, request),
            target=target,
            fingerprint=hashlib.blake2b(text, digest_size=16).hexdigest(),
            since=self._runtime.clock.now(),
        )

    def _updated(self, old: Record, body: Mapping[str, Any], *, patched: bool) -> Record:
        before, agreed = old["resource"], features_of(old["resource"])
        # A client may repeat its first offer, or our answer to it.
        offered = body.get("supportedFeatures", before["supportedFeatures"])
        if self._negotiation.common(offered) != agreed:
            raise cannot_change("supportedFeatures")
        draft = self._draft(self._context.policy.terms(old["client"]), agreed, body)
        keep_fixed(draft.request, before, patched=patched)
        draft.request["self"] = before["self"]
        record = self._admitted(old["client"], old["key"], draft, old)
        self._dispatch.callbacks.open(old["key"], draft.request, before, patched=patched)
        if patched and _holding(before) == _holding(record["resource"]):
            record["since"] = old["since"]
        else:
            self._dispatch.flush(old)
        return record

    def _check_room(self, record: Record, terms: Terms) -> None:
        """Clause 4.4.2.2.1. The limit holds without the feature too, but has no cause then."""
        client, limit = record["client"], terms.max_subscriptions
        managed = self._negotiation.resource_management in features_of(record["resource"])
        if limit is not None and self._records.count(f"client:{client}") >= limit:
            raise Refusal(
                Cause.RESOURCES_EXCEEDED if managed else HTTPStatus.FORBIDDEN,
                f"SCS/AS {quoted(client)} may have {limit} subscriptions"
                " (setting scef.max_subscriptions)",
            )
        if managed:
            for twin in self._records.values(f"fingerprint:{record['fingerprint']}", limit=1):
                detail = f"{twin['resource']['self']} already reports this to the same destination"
                raise Refusal(_DUPLICATE[self._runtime.dialect], detail)

    def _commit(
        self, batch: Batch, at_hand: list[MonitoringEventReport], *, new: bool = False
    ) -> Subscription:
        self._dispatch.store(batch.record, new=new)
        self._dispatch.settle(batch)
        reply = batch.record["resource"].copy()
        if at_hand:
            reply["monitoringEventReport"] = at_hand[0]
        if at_hand[1:]:
            reply["addnMonEventReports"] = at_hand[1:]
        return reply


def _new_key() -> str:
    """The time comes first, so that the store's indexes grow at their ends."""
    return f"{time.time_ns() >> 20:012x}{secrets.token_hex(10)}"


def _reports_for_the_reply(batch: Batch) -> list[MonitoringEventReport]:
    """A group and the PCRF report only by notification: clauses 4.4.2.2.2.3 and 4.4.2.2.4.2."""
    later = "group" in batch.record["target"] or is_via_pcrf(batch.record["resource"])
    return [] if later else batch.take_reports()


def _holding(resource: Subscription) -> object:
    """What decides which reports are held back, and until when."""
    return resource.get("groupReportGuardTime"), parameters_of(resource)


def _require_feature(record: Record, what: str, features: Feature) -> None:
    if not features & features_of(record["resource"]):
        detail = f"{what} needs feature {named(features)}, which was not agreed on creation"
        raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.2.2.1")
