"""Subscriptions to the status of NFs (TS 29.510 clauses 5.2.2.5 to 5.2.2.7)."""

import re
import secrets
from collections.abc import Sequence
from typing import Any

from sbilab.common.features import to_hex
from sbilab.common.jsontext import clone
from sbilab.common.patch import tokens
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.common.reporting import grant_expiry
from sbilab.common.times import parse_time
from sbilab.nrf.features import Management
from sbilab.nrf.management.registry import API, Registry, instance_uri
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms
from sbilab.nrf.profile.profiles import Json, only, without
from sbilab.nrf.subscriptions.changes import Change, monitored, same
from sbilab.nrf.subscriptions.conditions import CONDITIONS
from sbilab.nrf.subscriptions.notifications import (
    CHANGED,
    Bulletin,
    Subscriber,
    Subscription,
    target_network,
)
from sbilab.nrf.subscriptions.validation import Admission, checked_condition
from sbilab.runtime.runtime import Runtime

_WRITE_ONLY = ("requesterFeatures", "completeProfileSubscription")
_LOAD = ("load", "loadTimeStamp")
# Those who want no profile changes, or not the NF's load, have index terms of their own. A change
# then does not visit subscribers that cannot care.
_NO_CHANGES, _NO_LOAD = "no-changes", "no-load"
_OF_ANOTHER_NRF = re.compile(r"[0-9]{5,6}-")


class Subscriptions:
    def __init__(
        self, runtime: Runtime, policy: NrfPolicy, registry: Registry, served: Management
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._served = served
        self._admission = Admission(runtime, policy, registry)
        self._subscriptions = runtime.store.collection("nrf.subscriptions", _index)
        self._expiry = runtime.timers.kind("nrf.subscription", lambda key, _: self._end(key))
        self._notifier = runtime.outbox.notifier(
            "nrf.status",
            nf_type="NRF",
            sbi_callback="Nnrf_NFManagement_NFStatusNotify",
            on_gone=lambda key: self._end(key, discard=True),
        )
        self._members = runtime.specs.members(API, "SubscriptionData")
        self._notified_members = runtime.specs.members(API, "NotificationData")
        registry.watchers.append(self._notify)

    def create(self, sent: Json) -> tuple[Json, str]:
        """The subscription and its URI."""
        data: dict[str, Any] = clone(dict(sent))
        condition = checked_condition(self._runtime, data)
        _lower_instance_ids(data, condition)
        # Without a hyphen, which would mark an id of another PLMN (clause 6.1.6.2.16).
        key = data["subscriptionId"] = secrets.token_hex(16)
        subscription = Subscription(
            data=data, condition=condition, apiRoot=self._runtime.api_root(), expiry=0
        )
        with self._runtime.store.transaction():
            self._admission.admit(
                subscription, Subscriber(subscription, self._policy, self._served)
            )
            self._save(subscription)
            self._notifier.open(key, data["nfStatusNotificationUri"])
        location = f"{subscription['apiRoot']}{API.root}/subscriptions/{key}"
        return self._representation(data), location

    def renew(self, key: str, patch: Sequence[Json]) -> Json | None:
        """The subscription, unless the time was granted as asked (clause 5.2.2.5.6)."""
        with self._runtime.store.transaction():
            subscription = self._active(key)
            data = subscription["data"]
            asked = data["validityTime"] = self._asked_time(patch)
            self._save(subscription)
        return None if data["validityTime"] == asked else self._representation(data)

    def read(self, key: str) -> Json:
        return self._representation(self._active(key)["data"])

    def remove(self, key: str) -> None:
        with self._runtime.store.transaction():
            self._active(key)
            self._end(key, discard=True)

    def _save(self, subscription: Subscription) -> None:
        """Stores it with the validity time that the NRF grants: the one asked for is a hint."""
        data, now = subscription["data"], self._runtime.clock.now()
        asked, policy = data.get("validityTime"), self._policy
        if asked is None or parse_time(asked) <= now:
            expiry = grant_expiry(None, now, policy.subscription_validity)
        else:
            expiry = grant_expiry(asked, now, policy.max_subscription_validity)
        data["validityTime"], subscription["expiry"] = expiry.text, parse_time(expiry.text)
        self._subscriptions.put(data["subscriptionId"], subscription)
        self._expiry.set(data["subscriptionId"], subscription["expiry"])

    def _asked_time(self, patch: Sequence[Json]) -> str:
        asked = None
        for index, item in enumerate(patch):
            path = tokens(item["path"], pointer(index, "path"))
            if path and path[0] not in self._members:
                continue  # TS 29.500 clause 5.2.7.2
            if path != ["validityTime"]:
                detail = "only the validityTime of a subscription can change"
                clause = "TS 29.510 clause 5.2.2.5.6"
                raise Refusal(
                    Cause.MODIFICATION_NOT_ALLOWED, detail, pointer(index, "path"), clause=clause
                )
            if item["op"] not in ("replace", "add"):
                detail = "validityTime can only be replaced"
                clause = "TS 29.510 clause 5.2.2.5.6"
                raise Refusal(
                    Cause.MANDATORY_IE_INCORRECT, detail, pointer(index, "op"), clause=clause
                )
            asked = item.get("value")
            self._runtime.specs.check(API, "DateTime", asked, at=pointer(index, "value"))
        if asked is None:
            detail = "the patch has to replace /validityTime"
            clause = "TS 29.510 clause 5.2.2.5.6"
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, "/validityTime", clause=clause)
        return str(asked)

    def _active(self, key: str) -> Subscription:
        subscription = self._subscriptions.get(key)
        if subscription is None or self._has_lapsed(subscription):
            detail = f"there is no subscription {quoted(key)}"
            if _OF_ANOTHER_NRF.match(key):
                detail += "; the id is one of another PLMN's NRF, and this NRF does not forward"
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail)
        return subscription

    def _has_lapsed(self, subscription: Subscription) -> bool:
        """Its timer may be waiting behind others."""
        return subscription["expiry"] <= self._runtime.clock.now()

    def _end(self, key: str, *, discard: bool = False) -> None:
        self._subscriptions.delete(key)
        self._expiry.cancel(key)
        self._notifier.close(key, discard=discard)

    def _representation(self, data: Json) -> Json:
        features = {"nrfSupportedFeatures": to_hex(self._served)}
        return {**without(data, (*_WRITE_ONLY, *features)), **only(features, self._members)}

    def _notify(self, old: Json | None, new: Json | None) -> None:
        if not self._subscriptions.count():
            return
        versions = [profile for profile in (old, new) if profile]
        candidates = self._subscriptions.find(*_offered_terms(versions))
        if not candidates:
            return
        bulletin = Bulletin(old, new, self._policy, self._served)
        for subscription in candidates:
            news = bulletin.news_for(subscription)
            if news is None or self._has_lapsed(subscription):
                continue
            data = subscription["data"]
            uri = instance_uri(subscription["apiRoot"], versions[0]["nfInstanceId"])
            context = only(data, ("subscriptionId", "subscrCond"))
            body = {**news, "nfInstanceUri": uri, "subscriptionContext": context}
            self._notifier.post(data["subscriptionId"], only(body, self._notified_members))


def _lower_instance_ids(data: dict[str, Any], condition: str | None) -> None:
    """Clause 5.2.2.2.2."""
    if "reqNfInstanceId" in data:
        data["reqNfInstanceId"] = data["reqNfInstanceId"].lower()
    cond = data.get("subscrCond", {})
    if condition == "NfInstanceIdCond":
        cond["nfInstanceId"] = cond["nfInstanceId"].lower()
    elif condition == "NfInstanceIdListCond":
        cond["nfInstanceIdList"] = [one.lower() for one in cond["nfInstanceIdList"]]


def _offered_terms(versions: Sequence[Json]) -> list[str]:
    """Finds all who may care for a change: of the profile before, after, or both."""
    old, new, apart = versions[0], versions[-1], []
    offered: set[str] = set()
    for profile in [new] if index_terms.offer_the_same(old, new) else versions:
        untyped = index_terms.offered_terms(profile)
        offered.update(untyped, index_terms.of_type(profile["nfType"], untyped))
    if len(versions) == 1 or old["nfStatus"] != new["nfStatus"]:
        apart = [_NO_CHANGES, _NO_LOAD]
    elif not same(without(old, _LOAD), without(new, _LOAD)):
        apart = [_NO_LOAD]
    return [*offered, *(term for kind in apart for term in index_terms.exactly(kind, offered))]


def _index(subscription: Subscription) -> Sequence[str]:
    data, sought = subscription["data"], _sought_terms(subscription)
    if CHANGED not in data.get("reqNotifEvents", [CHANGED]):
        return index_terms.exactly(_NO_CHANGES, sought)
    if not monitored([Change((name,), 0, 1) for name in _LOAD], data.get("notifCondition")):
        return index_terms.exactly(_NO_LOAD, sought)
    return sought


def _sought_terms(subscription: Subscription) -> Sequence[str]:
    """The terms of its condition; where that is only a type or absent, those of its area."""
    data, name = subscription["data"], subscription["condition"]
    if name not in (None, "NfTypeCond"):
        return CONDITIONS[str(name)].terms(data["subscrCond"])
    sought = [index_terms.EVERY_NF]
    if "servingScope" in data:
        sought = index_terms.exactly("scope", data["servingScope"])
    elif network := target_network(subscription):
        sought = index_terms.or_any("network", [network])
    return sought if name is None else index_terms.of_type(data["subscrCond"]["nfType"], sought)
