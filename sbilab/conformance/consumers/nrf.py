"""An NF that uses an NRF (TS 29.510)."""

import uuid
from dataclasses import dataclass
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.conformance.exchange import Exchange, as_list, dig, feature_mask, features
from sbilab.conformance.flow import Filter, Flow, Subscription, add, replace, without
from sbilab.conformance.listener import Inbox
from sbilab.conformance.results import Skip
from sbilab.conformance.suite import Suite
from sbilab.openapi.apis import Api

INSTANCES = "/nnrf-nfm/v1/nf-instances"
SUBSCRIPTIONS = "/nnrf-nfm/v1/subscriptions"
DISCOVERY = "/nnrf-disc/v1/nf-instances"
# Few NFs look for an EIR, so on a shared NRF ours disturb the fewest.
NF_TYPE, SERVICE = "5G_EIR", "n5g-eir-eic"
REQUESTER = "AMF"
HEARTBEAT = replace("/nfStatus", "REGISTERED")
REGISTERED, CHANGED, DEREGISTERED = "NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED"
AUTHORIZATION = ("allowedNfTypes", "allowedNfDomains", "allowedPlmns", "allowedNssais")


@dataclass
class Nf:
    profile: Json
    reply: Exchange

    @property
    def id(self) -> str:
        return str(self.profile["nfInstanceId"])

    @property
    def path(self) -> str:
        return f"{INSTANCES}/{self.id}"


class NrfFlow(Flow):
    api = Api.NF_MANAGEMENT

    def profile(self, nf_type: str = NF_TYPE, /, **members: Any) -> Json:
        """A profile whose address leads nowhere, under a new id."""
        return {
            "nfInstanceId": str(uuid.uuid4()),
            "nfType": nf_type,
            "nfStatus": "REGISTERED",
            "heartBeatTimer": 600,
            "ipv4Addresses": ["192.0.2.1"],
        } | members

    def put(self, profile: Json, **options: Any) -> Exchange:
        return self.send("PUT", f"{INSTANCES}/{profile['nfInstanceId']}", profile, **options)

    def register(self, nf_type: str = NF_TYPE, /, **members: Any) -> Nf:
        profile = self.profile(nf_type, **members)
        return Nf(profile, self.given(self.put(profile), "TS 29.510 clause 5.2.2.2.2"))

    def update(self, nf: Nf, **members: Any) -> None:
        """Replaces the whole profile: that way a broken PATCH fails only the cases on PATCH."""
        nf.profile = nf.profile | members
        self.given(self.put(nf.profile), "TS 29.510 clause 5.2.2.3.1A")

    def set(self, nf: Nf, path: str, value: Any) -> Exchange:
        return self.given(self.patch(nf.path, add(path, value)), "TS 29.510 clause 5.2.2.3.1B")

    def deregister(self, nf: Nf) -> None:
        self.given(self.send("DELETE", nf.path), "TS 29.510 clause 5.2.2.4.2")

    def read(self, nf: Nf, **options: Any) -> Exchange:
        return self.given(self.send("GET", nf.path, **options), "TS 29.510 clause 5.2.2.9.1")

    def listing(self, query: Json) -> Exchange:
        return self.given(self.send("GET", INSTANCES, query=query), "TS 29.510 clause 5.2.2.8.1")

    def subscription(self, inbox: Inbox, condition: Json, **members: Any) -> Json:
        # With a validity time, one that we cannot delete goes away by itself.
        return {
            "nfStatusNotificationUri": inbox.url,
            "reqNfType": REQUESTER,
            "subscrCond": condition,
            "validityTime": self.time_in(600),
        } | members

    def subscribe(self, condition: Json | None = None, **members: Any) -> Subscription:
        """A member that is None is left out."""
        inbox = self.inbox()
        body = self.subscription(inbox, condition or {"nfType": NF_TYPE}, **members)
        body = without(body, *(name for name, value in members.items() if value is None))
        reply = self.send("POST", SUBSCRIPTIONS, body)
        path = self.resource(SUBSCRIPTIONS, reply, "TS 29.510 clause 5.2.2.5.2")
        return Subscription(path, inbox, body, reply)

    def notified(self, to: Subscription, event: str, nf: Nf, within: float = 0) -> Exchange:
        return self.receive(to.inbox, f"{event} for NF {nf.id}", about(nf, event), within)

    def not_notified(self, to: Subscription, nf: Nf, why: str, event: str | None = None) -> None:
        self.silence(to.inbox, why, about(nf, event))

    def ended(self, subscription: Subscription, why: str) -> None:
        """A registration that a live subscription is told of does not reach this one."""
        live = self.subscribe()
        nf = self.register()
        with self.control("a live subscription is not notified either"):
            self.notified(live, REGISTERED, nf)
        self.not_notified(subscription, nf, why)

    def suspended(self, to: Subscription, nf: Nf, within: float) -> None:
        note = self.receive(
            to.inbox,
            f"the suspension of NF {nf.id} within {within:g} s (waits.heartbeat_grace)",
            lambda note: about(nf)(note) and note.at("event") != REGISTERED,
            within,
        )
        self.equal("event", note.at("event"), CHANGED)
        self.equal("the new nfStatus", new_value(note, "nfStatus"), "SUSPENDED")

    def needs_feature(self, subscription: Subscription, number: int, name: str) -> None:
        if number not in features(subscription.reply.at("nrfSupportedFeatures")):
            raise Skip(f"the NRF does not advertise the feature {name}")

    def search(self, nf_type: str = NF_TYPE, query: Json | None = None) -> Exchange:
        asked = {"target-nf-type": nf_type, "requester-nf-type": REQUESTER} | (query or {})
        reply = self.given(self.send("GET", DISCOVERY, query=asked), "TS 29.510 clause 5.3.2.2.2")
        if ignored := [name for name in asked if name in reply.each("ignoredQueryParams")]:
            raise Skip(f"the NRF says that it does not support {', '.join(ignored)}")
        return reply

    def discovered(self, nf: Nf, query: Json | None = None) -> Any:
        """The NF's profile in the result of the search, or None."""
        reply = self.search(nf.profile["nfType"], query)
        if found_in(reply, nf) is None and reply.each("nfInstances"):
            # Other people's NFs may have filled the result.
            narrow = {"target-nf-instance-id": nf.id} | (query or {})
            reply = self.search(nf.profile["nfType"], narrow)
        return found_in(reply, nf)

    def discover(self, nf: Nf, query: Json | None = None) -> Any:
        found = self.discovered(nf, query)
        self.expect(found, f"NF {nf.id} in the result", "a result without it")
        return found

    def not_discovered(self, nf: Nf, why: str, query: Json | None = None) -> None:
        found = self.discovered(nf, query)
        self.expect(not found, f"a result without NF {nf.id}, {why}", "that NF")

    def may_ignore(self, parameter: str) -> None:
        """Clause 5.3.2.2.2 has an NRF ignore what it does not support, and lists no minimum."""
        if not self.target.settings.strict:
            raise Skip(
                f"the NRF ignores {parameter}, as it may if it does not support it (--strict)"
            )

    def needs_search_feature(self, number: int, name: str) -> None:
        reply = self.search(query={"requester-features": feature_mask(number)})
        if number not in features(reply.at("nrfSupportedFeatures")):
            raise Skip(f"the NRF does not advertise the discovery feature {name}")


nrf = Suite("nrf", "TS 29.510", NrfFlow)


def service(name: str = SERVICE, /, **members: Any) -> Json:
    return {
        "serviceInstanceId": name,
        "serviceName": name,
        "versions": [{"apiVersionInUri": "v1", "apiFullVersion": "1.0.0"}],
        "scheme": "http",
        "nfServiceStatus": "REGISTERED",
    } | members


def services_of(profile: Any) -> list[Any]:
    by_id = dig(profile, "nfServiceList")
    return list(by_id.values()) if isinstance(by_id, dict) else as_list(dig(profile, "nfServices"))


def found_in(result: Exchange, nf: Nf) -> Any:
    profiles = result.each("nfInstances")
    return next((one for one in profiles if dig(one, "nfInstanceId") == nf.id), None)


def links(listing: Exchange) -> list[str]:
    return [str(dig(link, "href")) for link in listing.each("_links", "item")]


def about(nf: Nf, event: str | None = None) -> Filter:
    """Other people's NFs cause notifications too."""
    return lambda note: (
        nf.id.encode() in note.theirs.decoded.lower() and event in (None, note.at("event"))
    )


def new_value(note: Exchange, member: str) -> Any:
    """A member's new value in a notification, which has either a profile or changes."""
    for change in reversed(note.each("profileChanges")):
        if dig(change, "path") == f"/{member}":
            return dig(change, "newValue")
        if dig(change, "path") == "":
            return dig(change, "newValue", member)
    return note.at("nfProfile", member)


def leaked_attributes(value: Any) -> list[str]:
    """The authorization attributes that occur anywhere in the value, also in a change's path."""
    return [name for name in AUTHORIZATION if name in repr(value)]
