"""The registered NFs: storing, finding and suspending them (TS 29.510 clause 5.2.2.3.2)."""

import secrets
from collections.abc import Callable, Sequence
from http import HTTPStatus
from typing import NamedTuple, NotRequired, TypedDict, TypeVar

from sbilab.common.refusal import Refusal
from sbilab.generated.nf_management import NFProfile
from sbilab.judge.findings import Finding
from sbilab.judge.repairs.records import Repair, given_back, marked
from sbilab.nrf import heartbeats
from sbilab.nrf.json_objects import same
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms, loads
from sbilab.nrf.profile.identifiers import networks_of
from sbilab.nrf.profile.sharing import Share
from sbilab.openapi.apis import Api
from sbilab.runtime.events import NfProfileChanged
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

REGISTRATIONS, HEARTBEAT_TIMER = "nrf.registrations", "nrf.heartbeat"

# The key of a random value that is renewed whenever the list of NFs changes.
_LIST_REVISION = "membership"

View = TypeVar("View")


class Registration(TypedDict):
    """What is stored for each NF."""

    # As the NF sent it, but with the granted heartBeatTimer and a time stamp for each load.
    profile: NFProfile
    # The heartBeatTimer that the NF asked for.
    proposedTimer: int | None
    # It has to send heartbeats. The lab's own functions do not.
    supervised: bool
    # The NRF has suspended it, because its heartbeat is overdue.
    silent: bool
    # The profile as last notified. It is present only if `load_granularity` held a load back.
    announced: NotRequired[NFProfile]
    # Who registered it, as the journal names clients.
    client: NotRequired[str]
    # When it registered. This is present only until its first heartbeat.
    awaitedSince: NotRequired[float]
    # It was in CANARY_RELEASE when the NRF suspended it.
    wasCanary: NotRequired[bool]
    # Where the profile refers to shared data. `profile` has the values in place of the ids.
    shares: NotRequired[list[Share]]
    # What --tolerant changed in the profile.
    repairs: NotRequired[list[Repair]]


class Version(NamedTuple):
    """A profile as it is notified. If it is marked, its views have to be `given_back`."""

    profile: NFProfile
    is_marked: bool
    # The status that a subscriber has to understand in order to know of the NF.
    status: str


class Registry:
    def __init__(self, runtime: Runtime, policy: NrfPolicy) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registrations = runtime.store.collection(REGISTRATIONS, _index)
        self._revisions: Collection[str] = runtime.store.collection("nrf.revisions")
        self._heartbeat_timer = runtime.timers.kind(HEARTBEAT_TIMER, self._on_heartbeat_overdue)
        # Each is called with the old and the new profile, for every change that is to be notified.
        self.listeners: list[Callable[[Version | None, Version | None], None]] = []

    # Reading

    def __contains__(self, instance_id: str) -> bool:
        return instance_id in self._registrations

    def get(self, instance_id: str) -> Registration | None:
        return self._registrations.get(instance_id)

    def require(self, instance_id: str) -> Registration:
        """The registration for an id that a client gave, in any case. Refuses an unknown id."""
        registration = self._registrations.get(instance_id.lower())
        if registration is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"no NF is registered as {instance_id}")
        return registration

    def profile(self, instance_id: str) -> NFProfile | None:
        registration = self._registrations.get(instance_id)
        return registration and registration["profile"]

    def all_profiles(self) -> list[NFProfile]:
        return [registration["profile"] for registration in self._registrations.values()]

    def page(self, nf_type: str | None, offset: int, limit: int | None) -> tuple[list[str], int]:
        """Some ids in the order of registration, and how many there are on all pages."""
        term = None if nf_type is None else index_terms.type_term(nf_type)
        instance_ids = self._registrations.keys(term, offset=offset, limit=limit)
        return instance_ids, self._registrations.count(term)

    def list_revision(self) -> str | None:
        """A value that changes whenever an NF registers, deregisters or changes its type."""
        return self._revisions.get(_LIST_REVISION)

    def candidate_ids(self, term_lists: Sequence[Sequence[str]]) -> list[str]:
        """The sorted ids of the NFs that have a term of one list, chosen to yield few NFs.

        Any one list finds all matches. They are tried under a growing ceiling, so a list that
        yields many NFs is not read in full if another yields few.
        """
        ceiling = 4
        while True:
            for terms in term_lists:
                if (found := self._ids_below(ceiling, terms)) is not None:
                    return sorted(found)
            ceiling *= 8

    def candidates(self, term_lists: Sequence[Sequence[str]]) -> list[NFProfile]:
        return list(filter(None, map(self.profile, self.candidate_ids(term_lists))))

    def sharing(self, data_id: str) -> list[Registration]:
        """The NFs that refer to some shared data."""
        return self._registrations.find(*index_terms.exact("shared", [data_id]))

    def serves_network(self, network: str) -> bool:
        """Whether it is a PLMN of this NRF, or the network of an NF that is registered here."""
        [term] = index_terms.exact("network", [network])
        return network in self._policy.plmns or self._registrations.has(term)

    def _ids_below(self, ceiling: int, terms: Sequence[str]) -> set[str] | None:
        """The NFs that have any of the terms, or None if their number reaches the ceiling."""
        found: set[str] = set()
        for term in terms:
            found.update(self._registrations.keys(term, limit=ceiling))
            if len(found) >= ceiling:
                return None
        return found

    # Writing

    def deregister(self, instance_id: str) -> None:
        """Clause 5.2.2.4."""
        with self._runtime.store.transaction():
            self.write(self.require(instance_id), None)

    def write(self, old: Registration | None, new: Registration | None) -> None:
        """Stores `new` in place of `old`, and tells the listeners. None means not registered."""
        before, after = old and old["profile"], new and new["profile"]
        last_notified, to_notify = old and old.get("announced", before), None
        if new is not None:
            granularity = self._policy.load_granularity
            to_notify = loads.profile_to_notify(new["profile"], last_notified, granularity)
            new.pop("announced", None)
            if to_notify is not after and to_notify != after:
                new["announced"] = to_notify
            if old is not None and _have_same_terms(old, new):
                self._registrations.replace_body(new["profile"]["nfInstanceId"], new)
            else:
                self._registrations.put(new["profile"]["nfInstanceId"], new)
        elif before is not None:
            self._registrations.delete(before["nfInstanceId"])
            self._heartbeat_timer.cancel(before["nfInstanceId"])
        if (before and before["nfType"]) != (after and after["nfType"]):
            self._revisions.put(_LIST_REVISION, secrets.token_hex(8))
        if not same(before, after):
            self._runtime.events.publish(NfProfileChanged(before, after))
        if not same(last_notified, to_notify):
            for listener in self.listeners:
                listener(_version(last_notified, old), _version(to_notify, new))

    def restart_heartbeat_timer(self, registration: Registration) -> None:
        profile = registration["profile"]
        if registration["supervised"]:
            timeout = profile["heartBeatTimer"] + self._policy.heartbeat_grace
            due = self._runtime.clock.now() + timeout
            self._heartbeat_timer.set(profile["nfInstanceId"], due, client_timeout=timeout)
        else:
            self._heartbeat_timer.cancel(profile["nfInstanceId"])

    def _on_heartbeat_overdue(self, instance_id: str, due: float) -> TimerEffect | None:
        """Suspends the NF. If the policy says so, the timer runs again and then removes it."""
        old, removal = self.require(instance_id), self._policy.remove_suspended_after
        profile = old["profile"]
        if old["silent"]:
            if removal is None:
                return None
            self.write(old, None)
            return _effect(old, heartbeats.removed(profile, removal))
        # An NF whose heartbeats the lab has turned away is not to blame.
        owes_first = "awaitedSince" in old
        owes_first &= not self._runtime.journal.was_turned_away("PATCH", instance_id)
        if owes_first and self._runtime.tolerant:
            return _effect(old, heartbeats.never_sent(profile, self._policy, suspended=False))
        suspended: NFProfile = {**profile, "nfStatus": "SUSPENDED"}
        was_canary = profile["nfStatus"] == "CANARY_RELEASE" or is_suspended_canary(old)
        self.write(old, {**old, "profile": suspended, "silent": True, "wasCanary": was_canary})
        if removal is not None:
            self._heartbeat_timer.set(instance_id, due + removal)
        if owes_first:
            return _effect(old, heartbeats.never_sent(profile, self._policy, suspended=True))
        return _effect(old, heartbeats.stopped(profile, self._policy))


def as_registered(registration: Registration, view: Callable[[NFProfile], View]) -> View:
    """A view of the profile, with the identifiers that were repaired in the NF's own spelling."""
    if not (repairs := _repairs(registration)):
        return view(registration["profile"])
    return given_back(view(marked(registration["profile"], repairs)))


def _repairs(registration: Registration) -> Sequence[Repair]:
    """Those of the NF's own members, and those of its shared data."""
    own = registration.get("repairs", ())
    if "shares" not in registration:
        return own
    return [*own, *(one for share in registration["shares"] for one in share.get("repairs", ()))]


def is_suspended_canary(registration: Registration) -> bool:
    """The NRF suspended it in CANARY_RELEASE, and it has not given another status since."""
    return (
        registration.get("wasCanary", False) and registration["profile"]["nfStatus"] == "SUSPENDED"
    )


def instance_uri(api_root: str, instance_id: str) -> str:
    return f"{api_root}{Api.NF_MANAGEMENT.root}/nf-instances/{instance_id}"


def _version(profile: NFProfile | None, registration: Registration | None) -> Version | None:
    if profile is None or registration is None:
        return None
    status = "CANARY_RELEASE" if is_suspended_canary(registration) else profile["nfStatus"]
    if repairs := _repairs(registration):
        return Version(marked(profile, repairs), True, status)
    return Version(profile, False, status)


def _effect(registration: Registration, finding: Finding) -> TimerEffect:
    path = f"/nf-instances/{registration['profile']['nfInstanceId']}"
    client = registration.get("client", "")
    return TimerEffect(Api.NF_MANAGEMENT, heartbeats.TIMER, client, path, finding, is_logged=True)


def _have_same_terms(old: Registration, new: Registration) -> bool:
    return old.get("shares") == new.get("shares") and index_terms.have_same_terms(
        old["profile"], new["profile"]
    )


def _index(registration: Registration) -> list[str]:
    profile = registration["profile"]
    return [
        *index_terms.of_type(profile["nfType"], index_terms.profile_terms(profile)),
        *index_terms.exact("network", networks_of(profile, ())),
        *index_terms.exact(
            "shared", {one["sharedDataId"] for one in registration.get("shares", ())}
        ),
    ]
