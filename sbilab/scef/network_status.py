"""ReportingNetworkStatus: how congested an area is (TS 29.122 clauses 4.4.8 and 5.9)."""

import uuid
from collections.abc import Iterator
from enum import IntFlag
from typing import Any, TypedDict, cast

from sbilab.common.features import feature, from_hex, negotiate, to_hex
from sbilab.common.patch import merge_patch
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.common.times import parse_time
from sbilab.generated.network_status import NetStatusRepSubsPatch
from sbilab.generated.network_status import NetworkStatusReportingSubscription as Subscription
from sbilab.network.events import CellChanged
from sbilab.network.network import Network
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.scef.callbacks import Callbacks, check_destination, tolerate_missing_features
from sbilab.scef.clients import Clients, subscriptions_path
from sbilab.scef.lookup import checked_area, covers_no_cell
from sbilab.scef.policy import ScefPolicy

API = Api.NETWORK_STATUS

_SCHEMA = "NetworkStatusReportingSubscription"
_THRESHOLDS = {"thresholdValues", "thresholdTypes"}
_TYPES = ("LOW", "MEDIUM", "HIGH")
# What decides whether a cell belongs to an area.
_PLACING = ("tac", "gnb", "position", "radius", "civicAddress")


class Feature(IntFlag):
    """TS 29.122 table 5.9.4-1."""

    Notification_websocket = feature(1)
    Notification_test_event = feature(2)
    PatchUpdate = feature(3)


_PREREQUISITES = {Feature.Notification_websocket: [Feature.Notification_test_event]}
_NEEDS = {
    "requestTestNotification": Feature.Notification_test_event,
    "websockNotifConfig": Feature.Notification_websocket | Feature.Notification_test_event,
}


class _Record(TypedDict):
    key: str
    client: str
    resource: dict[str, Any]
    cells: list[str]
    congestion: int


def _terms(record: _Record) -> Iterator[str]:
    yield f"client:{record['client']}"
    if "timeDuration" in record["resource"]:
        yield "continuous"
        yield from (f"cell:{cell}" for cell in record["cells"])


def reaches_a_threshold(old: int, new: int, thresholds: list[int]) -> bool:
    """Whether a change arrives at a threshold or passes one, in either direction."""
    return old != new and any(
        new == threshold or (old < threshold) != (new < threshold) for threshold in thresholds
    )


class NetworkStatus:
    def __init__(
        self, runtime: Runtime, network: Network, policy: ScefPolicy, clients: Clients
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._policy = policy
        self._clients = clients
        self._records = runtime.store.collection("scef.status.subscriptions", _terms)
        self._expiry = runtime.timers.kind("scef.status.expiry", lambda key, _: self._end(key))
        # A one-time subscription lasts until its notification is done.
        self._callbacks = Callbacks(runtime, "scef.status", on_gone=self._end, on_drained=self._end)
        self._served = Feature.Notification_websocket | Feature.Notification_test_event
        if runtime.specs.describes(API, "NetStatusRepSubsPatch"):
            self._served |= Feature.PatchUpdate
        runtime.served_features[API] = self._served
        runtime.events.subscribe(CellChanged, self._on_cell)

    def all(self, client: str) -> list[Subscription]:
        self._clients.admit(client, subscriptions_path(API, client))
        records = self._records.values(f"client:{client}")
        return [cast(Subscription, record["resource"]) for record in records]

    def read(self, client: str, key: str) -> Subscription:
        return cast(Subscription, self._require(client, key)["resource"])

    def create(self, client: str, body: Subscription) -> Subscription:
        terms = self._clients.admit(client, subscriptions_path(API, client))
        key = uuid.uuid4().hex
        given = {
            "self": self._runtime.api_root() + subscriptions_path(API, client, key),
            "supportedFeatures": to_hex(self._agreed(body)),
        }
        record = self._checked(client, key, {**body, **given})
        with self._runtime.store.transaction():
            self._clients.charge(client, terms, "network_status_quota")
            self._callbacks.open(key, record["resource"])
            return self._save(record, notify=True)

    def replace(self, client: str, key: str, body: Subscription) -> Subscription:
        with self._runtime.store.transaction():
            return self._update(self._continuous(client, key), dict(body), patched=False)

    def modify(self, client: str, key: str, body: NetStatusRepSubsPatch) -> Subscription:
        with self._runtime.store.transaction():
            old = self._continuous(client, key)
            if not from_hex(old["resource"]["supportedFeatures"]) & Feature.PatchUpdate:
                detail = "PATCH needs feature 3 (PatchUpdate), which was not agreed on creation"
                raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.8.2")
            patch = self._runtime.specs.prune(API, "NetStatusRepSubsPatch", dict(body))
            if patch.keys() & _THRESHOLDS:
                # The schema lets a patch delete neither list, so one displaces the other.
                patch = dict.fromkeys(_THRESHOLDS) | patch
            return self._update(old, merge_patch(old["resource"], patch), patched=True)

    def delete(self, client: str, key: str) -> None:
        with self._runtime.store.transaction():
            self._require(client, key)
            self._callbacks.close(key, discard=True)
            self._end(key)

    def _require(self, client: str, key: str) -> _Record:
        return self._clients.own(API, self._records, client, key)

    def _continuous(self, client: str, key: str) -> _Record:
        record = self._require(client, key)
        if "timeDuration" not in record["resource"]:
            detail = "a one-time subscription cannot be changed"
            raise Refusal(Cause.OPERATION_PROHIBITED, detail, clause="TS 29.122 clause 4.4.8.2")
        return record

    def _agreed(self, body: Subscription) -> Feature:
        offered = body.get("supportedFeatures")
        if offered is None:
            tolerate_missing_features(self._runtime)
            needed = (need for member, need in _NEEDS.items() if body.get(member))
            offered = to_hex(max(needed, default=0))
        return negotiate(offered, self._served, _PREREQUISITES)

    def _checked(self, client: str, key: str, request: dict[str, Any]) -> _Record:
        agreed = Feature(from_hex(request["supportedFeatures"]))
        resource = self._runtime.specs.prune(API, _SCHEMA, request)
        for member, need in _NEEDS.items():
            if need not in agreed:
                resource.pop(member, None)
        check_destination(self._runtime, resource["notificationDestination"])
        until = resource.get("timeDuration")
        if until is not None and parse_time(until) <= self._runtime.clock.now():
            detail = "timeDuration is the time at which reporting ends, and it has passed"
            raise Refusal(
                Cause.OPTIONAL_IE_INCORRECT, detail, pointer("timeDuration"), blameless=True
            )
        if set(resource.get("thresholdTypes", _TYPES)).isdisjoint(_TYPES):
            detail = f"thresholdTypes has none of {', '.join(_TYPES)}"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, pointer("thresholdTypes"))
        area = checked_area(self._runtime, self._network, "locationArea", resource["locationArea"])
        if not area.cells:
            raise covers_no_cell("locationArea")
        cells = sorted(area.cells)
        return _Record(
            key=key, client=client, resource=resource, cells=cells, congestion=self._worst(cells)
        )

    def _update(self, old: _Record, request: dict[str, Any], *, patched: bool) -> Subscription:
        kept = {member: old["resource"][member] for member in ("self", "supportedFeatures")}
        new = self._checked(old["client"], old["key"], request | kept)
        self._callbacks.open(old["key"], new["resource"], old["resource"], patched=patched)
        one_time = "timeDuration" not in new["resource"]
        return self._save(new, notify=one_time or new["cells"] != old["cells"])

    def _save(self, record: _Record, *, notify: bool) -> Subscription:
        key, resource = record["key"], record["resource"]
        self._records.put(key, record)
        if notify:
            self._notify(record)
        if "timeDuration" in resource:
            self._expiry.set(key, parse_time(resource["timeDuration"]))
        else:
            self._expiry.cancel(key)
            self._callbacks.close(key)
        return cast(Subscription, resource)

    def _end(self, key: str) -> None:
        if self._records.delete(key):
            self._expiry.cancel(key)
            self._callbacks.close(key)

    def _on_cell(self, event: CellChanged) -> None:
        old, new = event.old, event.new
        if old is None or new is None or any(old.get(name) != new.get(name) for name in _PLACING):
            for record in self._records.values("continuous"):
                area = self._network.area(record["resource"]["locationArea"])
                self._assess(record, sorted(area.cells))
        elif old["congestion"] != new["congestion"]:
            for record in self._records.values(f"cell:{new['id']}"):
                self._assess(record, record["cells"])

    def _assess(self, old: _Record, cells: list[str]) -> None:
        new: _Record = {**old, "cells": cells, "congestion": self._worst(cells)}
        if new == old:
            return
        self._records.put(new["key"], new)
        resource, before, after = new["resource"], old["congestion"], new["congestion"]
        thresholds = resource.get("thresholdValues", [after])  # without any, each change counts
        if "thresholdTypes" in resource:
            before, after = self._rank(before), self._rank(after)
            thresholds = [rank for rank, t in enumerate(_TYPES) if t in resource["thresholdTypes"]]
        if reaches_a_threshold(before, after, thresholds):
            self._notify(new)

    def _notify(self, record: _Record) -> None:
        resource, congestion = record["resource"], record["congestion"]
        notification = {"subscription": resource["self"]}
        if "thresholdTypes" in resource:
            notification["nsiType"] = _TYPES[self._rank(congestion)]
        else:
            notification["nsiValue"] = congestion
        self._callbacks.post(record["key"], notification)

    def _worst(self, cell_ids: list[str]) -> int:
        cells = map(self._network.cells.get, cell_ids)
        return max((cell["congestion"] for cell in cells if cell), default=0)

    def _rank(self, congestion: int) -> int:
        policy = self._policy
        return (congestion >= policy.medium_congestion) + (congestion >= policy.high_congestion)
