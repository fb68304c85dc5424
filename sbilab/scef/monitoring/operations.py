"""The operations on monitoring subscriptions (TS 29.122 clauses 4.4.2.2 and 5.3.3)."""

import secrets
import time
from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus

from sbilab.common.features import from_hex, to_hex
from sbilab.common.patch import json_patch, written_by
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import (
    ListSubscriptionsQuery,
    MonitoringEventReports,
    PatchItem,
)
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.network import Network
from sbilab.runtime.runtime import Runtime
from sbilab.scef.callbacks import refuse_update
from sbilab.scef.clients import Clients, subscriptions_path
from sbilab.scef.monitoring.features import API, SCHEMA, Feature, describe
from sbilab.scef.monitoring.list_filters import filtered_ues, query_text
from sbilab.scef.monitoring.model import (
    ADDED,
    EXCLUDED,
    Context,
    StoredSubscription,
    features_of,
    is_via_pcrf,
)
from sbilab.scef.monitoring.monitors.configuration import Configurator
from sbilab.scef.monitoring.monitors.network_events import NetworkEventRouter
from sbilab.scef.monitoring.monitors.reporting import Changes, MonitoringReporter
from sbilab.scef.monitoring.requests.duplicates import fingerprint, is_alike
from sbilab.scef.monitoring.requests.incoming import IncomingRequest, breach
from sbilab.scef.monitoring.requests.negotiation import Negotiation, parameters_of
from sbilab.scef.monitoring.requests.usage import declare_usage
from sbilab.scef.monitoring.requests.validation import (
    cannot_change,
    keep_fixed,
    lacks_destination,
    validate,
)
from sbilab.scef.policy import ClientPolicy, ScefPolicy

# The cause for a duplicate subscription in each dialect.
_DUPLICATE = {"draft": Cause.DUPLICATE, "published": Cause.DUPLICATE_REQUEST}
# The features that were served when subscriptions were stored without their client's offer.
_FORMERLY_SERVED = 0xBFFFFFF


@dataclass(frozen=True, slots=True)
class ImmediateReports:
    """The reply to a one-time request whose reports are available at once. Nothing is stored."""

    reports: Report | MonitoringEventReports


class Monitoring:
    def __init__(
        self, runtime: Runtime, network: Network, policy: ScefPolicy, clients: Clients
    ) -> None:
        self._runtime = runtime
        self._clients = clients
        self._context = context = Context(runtime, network, policy)
        self._negotiation = Negotiation(context)
        self._reporter = MonitoringReporter(context)
        self._subscriptions = self._reporter.subscriptions
        self._configurator = Configurator(context, self._reporter.monitors)
        NetworkEventRouter(context, self._reporter, self._configurator)

    def all(self, client: str, query: ListSubscriptionsQuery) -> list[Subscription]:
        self._clients.authorize(client, subscriptions_path(API, client) + query_text(query))
        ues = filtered_ues(self._context.network, query)
        if ues is None:
            return [stored["resource"] for stored in self._subscriptions.values(f"client:{client}")]
        states = (state for ue in ues for state in self._reporter.monitors.about("ue", ue))
        keys = dict.fromkeys(state["subscription"] for state in states if "left" not in state)
        found = map(self._reporter.require, keys)
        return [stored["resource"] for stored in found if stored["client"] == client]

    def read(self, client: str, key: str) -> Subscription:
        return self._require(client, key)["resource"]

    def create(self, client: str, body: Subscription) -> Subscription | ImmediateReports:
        path = subscriptions_path(API, client)
        policy = self._clients.authorize(client, path)
        agreed, key = self._negotiation.agree(body), _new_key()
        incoming = self._incoming(policy, agreed, body)
        incoming.body["self"] = f"{self._runtime.api_root()}{path}/{key}"
        with self._runtime.store.transaction():
            self._clients.limit_rate(client, policy)
            subscription = self._validated(client, key, incoming)
            declare_usage(incoming, is_update=False)
            if "supportedFeatures" not in body:
                subscription["featuresInferred"] = True
            subscription["offered"] = body.get("supportedFeatures", "")
            changes = self._configurator.configure(subscription)
            immediate = changes.take_reports(for_the_reply=True)
            if immediate and not any(m.state["active"] or m.reports for m in changes.monitors):
                _note_unused_callbacks(incoming)
                changes.change_network()
                several = Feature.enNB in agreed
                return ImmediateReports(
                    {"monitoringEventReports": immediate} if several else immediate[0]
                )
            if lacks_destination(incoming):
                detail = "the report is not at hand, so it needs a notificationDestination"
                raise Refusal(Cause.MANDATORY_IE_MISSING, detail, "/notificationDestination")
            if "group" in subscription["target"] and not (changes.monitors or changes.failed):
                incoming.note(
                    "nothing is reported, as the group has no members", "/externalGroupId"
                )
            self._check_limit_and_duplicates(subscription, policy)
            self._reporter.callbacks.open(key, incoming.body)
            self._reporter.revocations.open(key, incoming.body)
            return self._save(changes, immediate, new=True)

    def replace(self, client: str, key: str, body: Subscription) -> Subscription:
        with self._runtime.store.transaction():
            old = self._require_changeable(client, key, "PUT", Feature.Subscription_modification)
            changes = self._configurator.configure(self._updated(old, body), old)
            return self._save(changes, changes.take_reports(for_the_reply=True))

    def modify(self, client: str, key: str, items: Sequence[PatchItem]) -> None:
        runtime, of_lists = self._runtime, Feature.Partial_group_modification
        with runtime.store.transaction():
            old = self._require_changeable(
                client, key, "PATCH", of_lists | Feature.Subscription_Patch
            )
            before = old["resource"]
            known = runtime.specs.members(API, SCHEMA)
            body: Subscription = json_patch(before, items, runtime.limits, known=known)
            runtime.findings.note_discarded(items, known)
            written = written_by(items)
            body, _ = runtime.findings.check_patched(API, SCHEMA, before, body, written)
            for member in known:
                if body.get(member) != before.get(member):
                    is_list = member in ADDED or member in EXCLUDED
                    need = of_lists if is_list else Feature.Subscription_Patch
                    if not self._may_use_any_feature(old):
                        self._require_feature(old, f"PATCH of {member}", need)
            if "supportedFeatures" not in body:
                raise cannot_change("supportedFeatures")
            new = self._updated(old, body, written)
            self._save(self._configurator.reconfigure(new, old), [])

    def delete(self, client: str, key: str) -> list[Report]:
        """Returns the reports that were held back. A group gets none (clause 4.4.2.2.2.3).

        Only a client with enNB can be given more than one (clause 4.4.2.2.2.2).
        """
        with self._runtime.store.transaction():
            subscription = self._require(client, key)
            reports = self._reporter.delete(subscription)
            if "group" in subscription["target"]:
                return []
            return reports if Feature.enNB in features_of(subscription["resource"]) else reports[:1]

    def _require(self, client: str, key: str) -> StoredSubscription:
        return self._clients.require_subscription(API, self._subscriptions, client, key)

    def _require_changeable(
        self, client: str, key: str, method: str, features: Feature
    ) -> StoredSubscription:
        subscription = self._require(client, key)
        if is_via_pcrf(subscription["resource"]):
            detail = "monitoring by IP address goes through the PCRF, and cannot be changed"
            raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.2.2.4.1")
        self._require_feature(subscription, method, features)
        return subscription

    def _require_feature(self, stored: StoredSubscription, what: str, features: Feature) -> None:
        if not features & features_of(stored["resource"]):
            detail = f"{what} needs feature {describe(features)}, which was not agreed on creation"
            clause = "TS 29.122 clause 4.4.2.2.1"
            refusal = Refusal(Cause.OPERATION_PROHIBITED, detail, clause=clause)
            refuse_update(self._runtime, refusal, features_inferred="featuresInferred" in stored)

    def _may_use_any_feature(self, stored: StoredSubscription) -> bool:
        return self._runtime.tolerant and "featuresInferred" in stored

    def _incoming(
        self,
        policy: ClientPolicy,
        agreed: Feature,
        body: Subscription,
        earlier: Subscription | None = None,
    ) -> IncomingRequest:
        in_effect = self._context.in_effect(agreed)
        request = self._negotiation.applicable(body, in_effect)
        periodic = "repPeriod" in body and "repPeriod" in self._runtime.specs.members(API, SCHEMA)
        if periodic and body.get("maximumNumberOfReports") == 1:
            raise breach("a one-time request has no repPeriod", "repPeriod")
        request["supportedFeatures"] = to_hex(agreed)
        return IncomingRequest(self._context, policy, in_effect, request, body, earlier)

    def _validated(
        self,
        client: str,
        key: str,
        incoming: IncomingRequest,
        old: StoredSubscription | None = None,
    ) -> StoredSubscription:
        target, request = validate(incoming, old["target"] if old else None), incoming.body
        return StoredSubscription(
            key=key,
            client=client,
            resource=request,
            target=target,
            fingerprint=fingerprint(client, target, request),
            since=self._runtime.clock.now(),
        )

    def _updated(
        self, old: StoredSubscription, body: Subscription, written: list[str] | None = None
    ) -> StoredSubscription:
        """For a PATCH, `written` has the JSON Pointers that it wrote to."""
        before, patched = old["resource"], written is not None
        agreed = features_of(before)
        if self._may_use_any_feature(old):
            agreed = self._negotiation.inferred(body)
        elif "supportedFeatures" in body and not self._repeats(body["supportedFeatures"], old):
            raise cannot_change("supportedFeatures")
        policy = self._context.policy.for_client(old["client"])
        incoming = self._incoming(policy, agreed, body, before)
        keep_fixed(incoming.body, before, patched=patched)
        incoming.body["self"] = before["self"]
        subscription = self._validated(old["client"], old["key"], incoming, old)
        declare_usage(incoming, is_update=True, patched=written)
        if "featuresInferred" in old:
            subscription["featuresInferred"] = True
        if "offered" in old:
            subscription["offered"] = old["offered"]
        self._reporter.callbacks.open(old["key"], incoming.body, before, patched=patched)
        self._reporter.revocations.open(old["key"], incoming.body, before)
        if patched and _hold_back_settings(before) == _hold_back_settings(subscription["resource"]):
            subscription["since"] = old["since"]
        else:
            self._reporter.flush(old)
        return subscription

    def _repeats(self, offered: str, old: StoredSubscription) -> bool:
        """A client may repeat its first offer, or our answer to it. We may serve more by now."""
        common, agreed = self._negotiation.common(offered), features_of(old["resource"])
        if "offered" in old:
            return common == agreed or from_hex(offered) == from_hex(old["offered"]) != 0
        return common & (_FORMERLY_SERVED | self._context.resource_management) == agreed

    def _check_limit_and_duplicates(
        self, subscription: StoredSubscription, policy: ClientPolicy
    ) -> None:
        """Without resource management, the limit has no cause and duplicates are allowed."""
        client, limit = subscription["client"], policy.max_subscriptions
        managed = self._context.resource_management in features_of(subscription["resource"])
        if limit is not None and self._subscriptions.count(f"client:{client}") >= limit:
            raise Refusal(
                Cause.RESOURCES_EXCEEDED if managed else HTTPStatus.FORBIDDEN,
                f"SCS/AS {quoted(client)} may have {limit} subscriptions"
                " (setting scef.max_subscriptions)",
            )
        if managed:  # clause 4.4.2.2.1
            term = f"fingerprint:{subscription['fingerprint']}"
            for other in self._subscriptions.values(term):
                if is_alike(other["resource"], subscription["resource"]):
                    uri = other["resource"]["self"]
                    detail = f"{uri} already reports this to the same destination"
                    raise Refusal(_DUPLICATE[self._runtime.dialect], detail)

    def _save(
        self, changes: Changes, immediate: list[Report], *, new: bool = False
    ) -> Subscription:
        self._reporter.store(changes.subscription, new=new)
        self._reporter.commit(changes)
        reply = changes.subscription["resource"].copy()
        if "slice" in changes.subscription["target"] and reply.get("maximumNumberOfReports") == 1:
            reply.pop("monitorExpireTime", None)  # table 5.3.2.1.2-1
        if immediate:
            reply["monitoringEventReport"] = immediate[0]
        if immediate[1:]:
            reply["addnMonEventReports"] = immediate[1:]
        return reply


def _new_key() -> str:
    """A subscription id. It starts with the time, so that the store's indexes only append."""
    return f"{time.time_ns() >> 20:012x}{secrets.token_hex(10)}"


def _note_unused_callbacks(incoming: IncomingRequest) -> None:
    for member in "requestTestNotification", "websockNotifConfig":
        if incoming.body.get(member):
            incoming.note("the report is in the reply, so nothing is notified", pointer(member))


def _hold_back_settings(resource: Subscription) -> object:
    """The values that decide which reports are held back, and until when."""
    return resource.get("groupReportGuardTime"), parameters_of(resource)
