"""Creates, renews and ends subscriptions, and notifies them (TS 29.510 clauses 5.2.2.5 to .7)."""

import re
import secrets
from collections.abc import Mapping, Sequence

from sbilab.common.features import from_hex, to_hex
from sbilab.common.jsontext import clone
from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.generated.nf_management import PatchItem, SharedData, SubscriptionData
from sbilab.nrf.etags import check_preconditions, etag_of
from sbilab.nrf.features import ManagementFeature
from sbilab.nrf.identity import check_owner, owner_of
from sbilab.nrf.json_objects import only, without
from sbilab.nrf.management.shared_data import shared_data_uri
from sbilab.nrf.origin import ORIGIN_HEADER, check_origin_header, unnamed_origin
from sbilab.nrf.peers import Peers
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.identifiers import plmn_key, snpn_key
from sbilab.nrf.registry import Registry, Version, instance_uri
from sbilab.nrf.subscriptions.index import (
    change_terms,
    client_term,
    shared_data_term,
    subscription_terms,
)
from sbilab.nrf.subscriptions.notifications import ProfileChange, notification, shared_data_event
from sbilab.nrf.subscriptions.record import (
    Subscription,
    lower_instance_ids,
    target_network,
    target_nf_type,
)
from sbilab.nrf.subscriptions.subscriber import Subscriber
from sbilab.nrf.subscriptions.usage import declare_usage
from sbilab.nrf.subscriptions.validation import (
    SubscriptionValidator,
    identify_condition,
    requested_validity_time,
)
from sbilab.nrf.subscriptions.validity import granted_validity
from sbilab.openapi.apis import Api
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime

SUBSCRIPTIONS, EXPIRY_TIMER, NOTIFIER = "nrf.subscriptions", "nrf.subscription", "nrf.status"
WRITE_ONLY = ("requesterFeatures", "completeProfileSubscription")

_API = Api.NF_MANAGEMENT
_ID_OF_ANOTHER_PLMN = re.compile(r"[0-9]{5,6}-")


class Subscriptions:
    def __init__(
        self,
        runtime: Runtime,
        policy: NrfPolicy,
        registry: Registry,
        peers: Peers,
        served: ManagementFeature,
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._served = served
        self._peers = peers
        self._registry = registry
        self._validator = SubscriptionValidator(runtime, policy, registry)
        self._subscriptions = runtime.store.collection(SUBSCRIPTIONS, subscription_terms)
        self._expiry = runtime.timers.kind(EXPIRY_TIMER, self._on_expiry)
        self._notifier = runtime.outbox.notifier(
            NOTIFIER,
            nf_type="NRF",
            sbi_callback="Nnrf_NFManagement_NFStatusNotify",
            on_gone=lambda key: self._end(key, discard=True),
            headers_for=self._origin_header,
        )
        # The members that the loaded release has.
        self._subscription_members = runtime.specs.members(_API, "SubscriptionData")
        self._notification_members = runtime.specs.members(_API, "NotificationData")
        registry.listeners.append(self._notify)

    def create(
        self, sent: SubscriptionData, headers: Mapping[str, str]
    ) -> tuple[SubscriptionData, str]:
        """The subscription and its URI (clause 5.2.2.5.2)."""
        data, findings = clone(sent), self._runtime.findings
        subscription: Subscription = {
            "data": data,
            "condition": identify_condition(self._runtime, data),
            "apiRoot": self._runtime.api_root(),
            "expiry": 0,
        }
        if from_hex(data.get("requesterFeatures", "")):
            subscription["clientWithFeatures"] = findings.client()
        if (owner := owner_of(self._policy, data.get("reqNfInstanceId"))) is not None:
            subscription["owner"] = owner
        lower_instance_ids(subscription)
        plmns, snpns = data.get("reqPlmnList", ()), data.get("reqSnpnList", ())
        check_origin_header(self._runtime.findings, headers)
        plmn, snpn = unnamed_origin(
            self._policy, headers, plmns, snpns, self._registry.serves_network
        )
        if plmn:
            data["reqPlmnList"] = [plmn]
        if snpn:
            data["reqSnpnList"] = [snpn]
        subscriber = Subscriber(subscription, self._policy, self._served)
        self._validator.check_permission(subscription, subscriber)
        self._peers.route_new_subscription(data, target_nf_type(subscription))
        # The id has no hyphen, which would mark it as one of another PLMN (clause 6.1.6.2.16).
        key = data["subscriptionId"] = secrets.token_hex(16)
        with self._runtime.store.transaction():
            self._validator.validate(subscription, subscriber)
            declare_usage(self._runtime, subscription, subscriber)
            self._save(subscription)
            self._notifier.open(key, data["nfStatusNotificationUri"])
        location = f"{subscription['apiRoot']}{_API.root}/subscriptions/{key}"
        return self._representation(data), location

    def renew(
        self, key: str, patch: Sequence[PatchItem], headers: Mapping[str, str]
    ) -> SubscriptionData | None:
        """The subscription, or None if the time was granted as requested (clause 5.2.2.5.6)."""
        self._peers.route_subscription(key)
        with self._runtime.store.transaction():
            subscription = self._require_own(key, headers)
            data = subscription["data"]
            requested = requested_validity_time(self._runtime, patch, self._subscription_members)
            data["validityTime"] = requested
            self._save(subscription)
        return None if data["validityTime"] == requested else self._representation(data)

    def read(self, key: str) -> SubscriptionData:
        return self._representation(self._require(key)["data"])

    def note_unnamed_features(self) -> None:
        """For a read without requester-features (table 6.1.3.3.3.1-1).

        It is only a note, because several NFs may have the same name as a client.
        """
        findings = self._runtime.findings
        if self._subscriptions.has(client_term(findings.client())):
            findings.note(
                "this client named features when it subscribed, so it has to name them here too",
                in_query("requester-features"),
                clause="TS 29.510 table 6.1.3.3.3.1-1",
            )

    def remove(self, key: str, headers: Mapping[str, str]) -> None:
        """Clause 5.2.2.7."""
        self._peers.route_subscription(key)
        with self._runtime.store.transaction():
            self._require_own(key, headers)
            self._end(key, discard=True)

    def _save(self, subscription: Subscription) -> None:
        """Replaces the requested validityTime with the one that the NRF grants, and stores it."""
        data = subscription["data"]
        data["validityTime"], subscription["expiry"] = granted_validity(
            self._runtime, self._policy, data.get("validityTime")
        )
        self._subscriptions.put(data["subscriptionId"], subscription)
        self._expiry.set(data["subscriptionId"], subscription["expiry"])

    def _require(self, key: str) -> Subscription:
        subscription = self._subscriptions.get(key)
        if subscription is None or self._has_expired(subscription):
            detail = f"there is no subscription {quoted(key)}"
            if _ID_OF_ANOTHER_PLMN.match(key):
                detail += (
                    "; the id is one of another PLMN's NRF, which is not known (setting nrf.peers)"
                )
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail)
        return subscription

    def _require_own(self, key: str, headers: Mapping[str, str]) -> Subscription:
        subscription = self._require(key)
        check_owner(self._policy, subscription.get("owner"), "subscription")
        check_preconditions(headers, lambda: etag_of(self._representation(subscription["data"])))
        return subscription

    def _has_expired(self, subscription: Subscription) -> bool:
        """An expired subscription is still in the store until its timer has had its turn."""
        return subscription["expiry"] <= self._runtime.clock.now()

    def _on_expiry(self, key: str, due: float) -> TimerEffect:
        detail = "the subscription ended at its validityTime, as it was not renewed"
        effect = self._notifier.effect(key, "Subscription expiry", f"/subscriptions/{key}", detail)
        self._end(key)
        return effect

    def _end(self, key: str, *, discard: bool = False) -> None:
        self._subscriptions.delete(key)
        self._expiry.cancel(key)
        self._notifier.close(key, discard=discard)

    def _origin_header(self, key: str) -> dict[str, str]:
        """A notification to another network has to name ours (TS 29.500 table 5.2.3.2.1-1).

        So do the last ones of a subscription that has ended, as its network is no longer known.
        """
        origin, subscription = self._policy.plmns[0], self._subscriptions.get(key)
        if subscription is not None:
            data, is_served = subscription["data"], self._registry.serves_network
            if "reqPlmnList" in data:
                is_ours = any(plmn_key(one) in self._policy.plmns for one in data["reqPlmnList"])
            else:
                snpns = data.get("reqSnpnList", ())
                is_ours = not snpns or any(is_served(snpn_key(one)) for one in snpns)
            if is_ours:
                return {}
            origin = target_network(subscription) or origin
        return {ORIGIN_HEADER.lower(): origin}

    def _representation(self, data: SubscriptionData) -> SubscriptionData:
        shown = without(data, WRITE_ONLY)
        shown.pop("nrfSupportedFeatures", None)  # The client may have sent one.
        if "nrfSupportedFeatures" in self._subscription_members:
            shown["nrfSupportedFeatures"] = to_hex(self._served)
        return shown

    def _notify(self, old: Version | None, new: Version | None) -> None:
        """Clause 5.2.2.6.2."""
        if not self._subscriptions.count():
            return
        versions = [one.profile for one in (old, new) if one]
        has_events = "conditionEvent" in self._notification_members
        terms = change_terms(versions, has_condition_events=has_events)
        candidates = self._subscriptions.find(*terms)
        if not candidates:
            return
        change = ProfileChange(
            old, new, self._policy, self._served, has_condition_events=has_events
        )
        for subscription in candidates:
            event = change.event_for(subscription)
            if event is None or self._has_expired(subscription):
                continue
            uri = instance_uri(subscription["apiRoot"], versions[0]["nfInstanceId"])
            body = notification(event, uri, subscription)
            key = subscription["data"]["subscriptionId"]
            self._notifier.post(key, only(body, self._notification_members))

    def notify_of_shared_data(self, old: SharedData | None, new: SharedData | None) -> None:
        """Clause 6.1.6.2.17. A registration adds every member, and a removal removes each."""
        data_id = next(one["sharedDataId"] for one in (new, old) if one)
        for subscription in self._subscriptions.find(shared_data_term(data_id)):
            subscriber = Subscriber(subscription, self._policy, self._served)
            event = shared_data_event(old, new, subscriber)
            if event is not None and not self._has_expired(subscription):
                body = notification(
                    event, shared_data_uri(subscription["apiRoot"], data_id), subscription
                )
                self._notifier.post(subscription["data"]["subscriptionId"], body)
