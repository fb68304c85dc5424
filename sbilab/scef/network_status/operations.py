"""The operations on network status subscriptions (TS 29.122 clauses 4.4.8.2 and 5.9.3)."""

import uuid
from collections.abc import Mapping
from enum import IntFlag
from typing import Literal

from sbilab.common.features import feature, from_hex, negotiate, to_hex
from sbilab.common.patch import merge_patch
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.common.times import parse_time
from sbilab.generated.network_status import NetStatusRepSubsPatch
from sbilab.generated.network_status import NetworkStatusReportingSubscription as Subscription
from sbilab.judge.usage import HONOURED, SET_BY_SERVER, Ignored, Usage, needs_feature, one_of
from sbilab.network.network import Network
from sbilab.network.topology.area_usage import AREA
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.scef.callbacks import checked_destination, refuse_update, tolerate_missing_features
from sbilab.scef.clients import Clients, subscriptions_path
from sbilab.scef.lookup import checked_area, covers_no_cell
from sbilab.scef.network_status.reporting import (
    CONGESTION_TYPES,
    StatusReporter,
    StoredStatusSubscription,
)
from sbilab.scef.policy import ScefPolicy

API = Api.NETWORK_STATUS

_SCHEMA = "NetworkStatusReportingSubscription"
_THRESHOLDS: tuple[Literal["thresholdValues", "thresholdTypes"], ...] = (
    "thresholdValues",
    "thresholdTypes",
)


class Feature(IntFlag):
    """TS 29.122 table 5.9.4-1."""

    Notification_websocket = feature(1)
    Notification_test_event = feature(2)
    PatchUpdate = feature(3)


_PREREQUISITES = {Feature.Notification_websocket: [Feature.Notification_test_event]}
# The members that apply only with these features.
_NEEDS: Mapping[Literal["requestTestNotification", "websockNotifConfig"], Feature] = {
    "requestTestNotification": Feature.Notification_test_event,
    "websockNotifConfig": Feature.Notification_websocket | Feature.Notification_test_event,
}
_USAGE: Mapping[str, Usage] = {
    **dict.fromkeys(["supportedFeatures", "notificationDestination", "timeDuration"], HONOURED),
    "thresholdValues": HONOURED,
    "thresholdTypes": one_of(*CONGESTION_TYPES),
    "locationArea": AREA,
}


def _needed(request: Subscription) -> Feature:
    return max((need for member, need in _NEEDS.items() if request.get(member)), default=Feature(0))


class NetworkStatus:
    def __init__(
        self, runtime: Runtime, network: Network, policy: ScefPolicy, clients: Clients
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._clients = clients
        self._reporter = StatusReporter(runtime, network, policy)
        self._subscriptions = self._reporter.subscriptions
        self._callbacks = self._reporter.callbacks
        self._served = Feature.Notification_websocket | Feature.Notification_test_event
        if runtime.specs.describes(API, "NetStatusRepSubsPatch"):
            self._served |= Feature.PatchUpdate
        runtime.served_features[API] = self._served

    def all(self, client: str) -> list[Subscription]:
        self._clients.authorize(client, subscriptions_path(API, client))
        subscriptions = self._subscriptions.values(f"client:{client}")
        return [subscription["resource"] for subscription in subscriptions]

    def read(self, client: str, key: str) -> Subscription:
        return self._require(client, key)["resource"]

    def create(self, client: str, body: Subscription) -> Subscription:
        policy = self._clients.authorize(client, subscriptions_path(API, client))
        key = uuid.uuid4().hex
        request: Subscription = {
            **body,
            "self": self._runtime.api_root() + subscriptions_path(API, client, key),
            "supportedFeatures": to_hex(self._agreed(body)),
        }
        subscription = self._checked(client, key, request)
        self._declare_usage(_SCHEMA, body, subscription["resource"], is_update=False)
        if "supportedFeatures" not in body:
            subscription["featuresInferred"] = True
        with self._runtime.store.transaction():
            self._clients.count_request(client, policy, "network_status_quota")
            self._callbacks.open(key, subscription["resource"])
            self._reporter.save(subscription, notify=True)
            return subscription["resource"]

    def replace(self, client: str, key: str, body: Subscription) -> Subscription:
        with self._runtime.store.transaction():
            resource = self._update(self._require_continuous(client, key), body, patched=False)
            self._declare_usage(_SCHEMA, body, resource, is_update=True)
            return resource

    def modify(self, client: str, key: str, body: NetStatusRepSubsPatch) -> Subscription:
        with self._runtime.store.transaction():
            old = self._require_continuous(client, key)
            if not from_hex(old["resource"]["supportedFeatures"]) & Feature.PatchUpdate:
                detail = "PATCH needs feature 3 (PatchUpdate), which was not agreed on creation"
                clause = "TS 29.122 clause 4.4.8.2"
                refusal = Refusal(Cause.OPERATION_PROHIBITED, detail, clause=clause)
                refuse_update(self._runtime, refusal, features_inferred="featuresInferred" in old)
            patch = self._runtime.specs.prune(API, "NetStatusRepSubsPatch", body)
            # The schema lets a patch delete neither list of thresholds, so one replaces the other.
            replaced = _THRESHOLDS if any(member in patch for member in _THRESHOLDS) else ()
            request = merge_patch(old["resource"], {**dict.fromkeys(replaced), **patch})
            resource = self._update(old, request, patched=True)
            self._declare_usage("NetStatusRepSubsPatch", body, resource, is_update=True)
            return resource

    def delete(self, client: str, key: str) -> None:
        with self._runtime.store.transaction():
            self._require(client, key)
            self._callbacks.close(key, discard=True)
            self._reporter.end(key)

    def _require(self, client: str, key: str) -> StoredStatusSubscription:
        return self._clients.require_subscription(API, self._subscriptions, client, key)

    def _require_continuous(self, client: str, key: str) -> StoredStatusSubscription:
        subscription = self._require(client, key)
        if "timeDuration" not in subscription["resource"]:
            detail = "a one-time subscription cannot be changed"
            raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.8.2")
        return subscription

    def _agreed(self, body: Subscription) -> Feature:
        """Without supportedFeatures, a request is taken to offer just the features it uses."""
        offered = body.get("supportedFeatures")
        if offered is None:
            tolerate_missing_features(self._runtime)
            offered = to_hex(_needed(body))
        return negotiate(offered, self._served, _PREREQUISITES)

    def _declare_usage(
        self, schema: str, sent: Mapping[str, object], applied: Subscription, *, is_update: bool
    ) -> None:
        agreed = Feature(from_hex(applied["supportedFeatures"]))
        usage = dict(_USAGE)
        for member, need in _NEEDS.items():
            usage[member] = HONOURED if need in agreed else needs_feature(need)
        usage["self"] = HONOURED if sent.get("self") == applied["self"] else SET_BY_SERVER
        offered = str(sent.get("supportedFeatures", applied["supportedFeatures"]))
        if is_update and negotiate(offered, self._served, _PREREQUISITES) != agreed:
            usage["supportedFeatures"] = Ignored("cannot be changed after creation")
        if "timeDuration" not in applied:
            usage["thresholdValues"] = Ignored("does not apply to a one-time subscription")
        self._runtime.findings.honour(API, schema, sent, usage)

    def _checked(self, client: str, key: str, request: Subscription) -> StoredStatusSubscription:
        agreed = Feature(from_hex(request["supportedFeatures"]))
        resource = self._runtime.specs.prune(API, _SCHEMA, request)
        for member, need in _NEEDS.items():
            if need not in agreed:
                resource.pop(member, None)
        resource["notificationDestination"] = checked_destination(
            self._runtime, resource["notificationDestination"]
        )
        until = resource.get("timeDuration")
        if until is not None and parse_time(until) <= self._runtime.clock.now():
            detail = "timeDuration is the time at which reporting ends, and it has passed"
            raise Refusal(
                Cause.OPTIONAL_IE_INCORRECT, detail, pointer("timeDuration"), blameless=True
            )
        if set(resource.get("thresholdTypes", CONGESTION_TYPES)).isdisjoint(CONGESTION_TYPES):
            detail = f"thresholdTypes has none of {', '.join(CONGESTION_TYPES)}"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, pointer("thresholdTypes"))
        area = checked_area(self._runtime, self._network, "locationArea", resource["locationArea"])
        if not area.cells:
            raise covers_no_cell("locationArea")
        cells = sorted(area.cells)
        return StoredStatusSubscription(
            key=key,
            client=client,
            resource=resource,
            cells=cells,
            congestion=self._reporter.highest_congestion(cells),
        )

    def _update(
        self, old: StoredStatusSubscription, request: Subscription, *, patched: bool
    ) -> Subscription:
        uri, features = old["resource"]["self"], old["resource"]["supportedFeatures"]
        if "featuresInferred" in old and self._runtime.tolerant:
            features = to_hex(from_hex(features) | _needed(request))
        request = {**request, "self": uri, "supportedFeatures": features}
        new = self._checked(old["client"], old["key"], request)
        if "featuresInferred" in old:
            new["featuresInferred"] = True
        self._callbacks.open(old["key"], new["resource"], old["resource"], patched=patched)
        one_time = "timeDuration" not in new["resource"]
        self._reporter.save(new, notify=one_time or new["cells"] != old["cells"])
        return new["resource"]
