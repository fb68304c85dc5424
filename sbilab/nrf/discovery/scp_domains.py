"""Which SCP domains are connected, and news of that (TS 29.510 clauses 5.3.2.3 to 5.3.2.6)."""

import secrets
from collections.abc import Iterable, Mapping
from typing import TypedDict

from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.generated.nf_discovery import (
    ScpDomainRoutingInfoNotification,
    ScpDomainRoutingInformation,
    ScpDomainRoutingInfoSubscription,
)
from sbilab.generated.nf_management import NFProfile
from sbilab.judge.usage import HONOURED
from sbilab.nrf.etags import check_preconditions, etag_of
from sbilab.nrf.identity import check_owner, owner_of
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.index_terms import type_term
from sbilab.nrf.registry import Registry, Version
from sbilab.nrf.subscriptions.validity import granted_validity
from sbilab.openapi.apis import Api
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

SUBSCRIPTIONS, EXPIRY_TIMER, NOTIFIER = "nrf.scp-subscriptions", "nrf.scp-expiry", "nrf.scp-domains"

_API = Api.NF_DISCOVERY
_PATH = "/scp-domain-routing-info-subs"
_USAGE = dict.fromkeys(("callbackUri", "validityTime", "reqInstanceId", "localInd"), HONOURED)


class RoutingSubscription(TypedDict):
    data: ScpDomainRoutingInfoSubscription
    # The NF that a token or certificate proved to be the subscriber.
    owner: str | None


class ScpDomains:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._subscriptions: Collection[RoutingSubscription] = runtime.store.collection(
            SUBSCRIPTIONS
        )
        self._expiry = runtime.timers.kind(EXPIRY_TIMER, self._on_expiry)
        self._notifier = runtime.outbox.notifier(
            NOTIFIER,
            nf_type="NRF",
            sbi_callback="Nnrf_NFDiscovery_ScpDomainRoutingInfoNotify",
            on_gone=lambda key: self._end(key, discard=True),
        )
        registry.listeners.append(self._notify)

    def read(self, *, local: bool) -> ScpDomainRoutingInformation:
        self._note_unless(local)
        return _routing(map(_domains, self._scps()))

    def subscribe(
        self, sent: ScpDomainRoutingInfoSubscription
    ) -> tuple[ScpDomainRoutingInfoSubscription, str]:
        """The subscription and its URI."""
        runtime, data, key = self._runtime, sent.copy(), secrets.token_hex(16)
        runtime.findings.honour(_API, "ScpDomainRoutingInfoSubscription", sent, _USAGE)
        data["callbackUri"] = runtime.findings.callback_uri(sent["callbackUri"], "/callbackUri")
        if "reqInstanceId" in sent:
            check_owner(self._policy, sent["reqInstanceId"].lower(), "reqInstanceId")
        self._note_unless(sent.get("localInd", False))
        data["validityTime"], due = granted_validity(
            runtime, self._policy, sent.get("validityTime")
        )
        with runtime.store.transaction():
            self._subscriptions.put(
                key, {"data": data, "owner": owner_of(self._policy, sent.get("reqInstanceId"))}
            )
            self._expiry.set(key, due)
            self._notifier.open(key, data["callbackUri"])
        return data, f"{runtime.api_root()}{_API.root}{_PATH}/{key}"

    def unsubscribe(self, key: str, headers: Mapping[str, str]) -> None:
        with self._runtime.store.transaction():
            if (subscription := self._subscriptions.get(key)) is None:
                detail = f"there is no subscription {quoted(key)}"
                raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail)
            check_owner(self._policy, subscription["owner"], "subscription")
            check_preconditions(headers, lambda: etag_of(subscription["data"]))
            self._end(key, discard=True)

    def _note_unless(self, local: bool) -> None:
        plmns = self._policy.plmns
        if not local and any(set(one.networks) <= set(plmns) for one in self._policy.peers):
            self._runtime.findings.note("the SCPs that register with other NRFs are not included")

    def _scps(self) -> list[NFProfile]:
        return self._registry.candidates([[type_term("SCP")]])

    def _notify(self, old: Version | None, new: Version | None) -> None:
        before, after = (_domains(one.profile) if one else [] for one in (old, new))
        changed = new or old
        if before == after or changed is None or not self._subscriptions.count():
            return
        instance_id = changed.profile["nfInstanceId"]
        others = [_domains(one) for one in self._scps() if one["nfInstanceId"] != instance_id]
        if (routing := _routing([*others, after])) == _routing([*others, before]):
            return
        for key in self._subscriptions.keys():  # noqa: SIM118 (it is no dict)
            body: ScpDomainRoutingInfoNotification = {"routingInfo": routing}
            subscription = self._subscriptions.get(key)
            if subscription and subscription["data"].get("localInd"):
                body["localInd"] = True
            self._notifier.post(key, body)

    def _on_expiry(self, key: str, due: float) -> TimerEffect:
        detail = "the subscription ended at its validityTime"
        effect = self._notifier.effect(key, "Subscription expiry", f"{_PATH}/{key}", detail)
        self._end(key)
        return effect

    def _end(self, key: str, *, discard: bool = False) -> None:
        self._subscriptions.delete(key)
        self._expiry.cancel(key)
        self._notifier.close(key, discard=discard)


def _domains(profile: NFProfile) -> list[str]:
    """A suspended SCP connects nothing, as it is out of operation."""
    is_working = profile["nfType"] == "SCP" and profile["nfStatus"] != "SUSPENDED"
    return profile.get("scpDomains", []) if is_working else []


def _routing(domains_by_scp: Iterable[list[str]]) -> ScpDomainRoutingInformation:
    """Two domains are connected if one SCP is in both (clause 6.2.6.2.8)."""
    connected: dict[str, set[str]] = {}
    for domains in domains_by_scp:
        for domain in domains:
            connected.setdefault(domain, set()).update(domains)
    return {
        "scpDomainList": {
            domain: {"connectedScpDomainList": sorted(connected[domain] - {domain})}
            for domain in sorted(connected)
        }
    }
