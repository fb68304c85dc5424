"""The registered NFs and their supervision (TS 29.510 clauses 5.2.2.2 to 5.2.2.4, .8 and .9)."""

import re
import secrets
from collections.abc import Callable, Sequence
from http import HTTPStatus
from typing import Any, NamedTuple, NotRequired, TypedDict, cast
from urllib.parse import urlencode

from sbilab.common.patch import json_patch
from sbilab.common.refusal import Cause, Refusal, in_header, in_query
from sbilab.common.times import format_time
from sbilab.nrf.etags import lists_tag, profile_tag, tag_of
from sbilab.nrf.features import Management, agreed
from sbilab.nrf.management import loads, validation
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms, profiles
from sbilab.nrf.profile.profiles import SERVICE_ARRAY, SERVICE_MAP, WRITE_ONLY, Json, only, without
from sbilab.nrf.subscriptions.changes import same
from sbilab.openapi.apis import Api
from sbilab.runtime.events import NfProfileChanged
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

API = Api.NF_MANAGEMENT

_SHORT_PUT_REPLY, _SHORT_PATCH_REPLY = WRITE_ONLY
_SERVICE_SKELETON = ("serviceInstanceId", "serviceName", "versions", "scheme", "nfServiceStatus")
_LOAD_PATH = re.compile(r"(/nfService(s|List)/[^/]*)?/load(TimeStamp)?")
_PLAIN_PATHS = frozenset(("/nfStatus", "/load", "/loadTimeStamp"))
_MEMBERSHIP = "membership"


class Registration(TypedDict):
    # As the NF sent it, with the granted heartBeatTimer and load stamps.
    profile: Json
    proposedTimer: int | None
    supervised: bool
    # Its heartbeat is overdue.
    silent: bool
    # What subscribers were last told, where load_granularity makes that differ from `profile`.
    announced: NotRequired[Json]


class Outcome(NamedTuple):
    """`profile` is None when there is nothing to tell; `tag` is None after a heartbeat."""

    profile: Json | None
    tag: str | None
    # Of a new registration.
    location: str | None = None


class Registry:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, served: Management) -> None:
        self._runtime = runtime
        self._served = served
        self._policy = policy
        self._registrations = runtime.store.collection("nrf.registrations", self._index)
        self._revisions: Collection[str] = runtime.store.collection("nrf.revisions")
        self._deadline = runtime.timers.kind("nrf.heartbeat", self._on_silence)
        # Each hears of a change as subscribers should: the profile before, and after.
        self.watchers: list[Callable[[Json | None, Json | None], None]] = []

    def register(self, instance_id: str, sent: Json, *, supervised: bool = True) -> Outcome:
        instance_id = instance_id.lower()
        validation.check_instance_id(self._runtime, instance_id, sent)
        validation.check_profile(self._runtime, sent)
        with self._runtime.store.transaction():
            old = self._registrations.get(instance_id)
            profile = {**loads.editable(sent), "nfInstanceId": instance_id}
            self._accept(old, profile, sent.get("heartBeatTimer"), supervised, patched=False)
        reply = (
            _short(profile, sent) if sent.get(_SHORT_PUT_REPLY) else without(profile, WRITE_ONLY)
        )
        location = None if old else instance_uri(self._runtime.api_root(), instance_id)
        return Outcome(reply, profile_tag(profile), location)

    def update(self, instance_id: str, patch: Sequence[Json], if_match: str | None) -> Outcome:
        with self._runtime.store.transaction():
            old = self._registered(instance_id)
            before, heartbeat = old["profile"], _is_heartbeat(patch)
            if if_match is not None and not lists_tag(if_match, profile_tag(before), weak=False):
                detail = "the profile has changed since that entity tag was given"
                raise Refusal(HTTPStatus.PRECONDITION_FAILED, detail, in_header("If-Match"))
            if heartbeat and self._is_plain(old, patch):
                self._beat(old, {item["path"][1:]: item["value"] for item in patch})
                return Outcome(None, None)
            sent = self._patched(before, patch, heartbeat=heartbeat)
            profile = {**loads.editable(sent), "nfInstanceId": before["nfInstanceId"]}
            timer = sent.get("heartBeatTimer")
            proposed = old["proposedTimer"] if timer == before.get("heartBeatTimer") else timer
            self._accept(old, profile, proposed, old["supervised"], patched=True)
        reply = None
        if profile.get("heartBeatTimer") != timer:
            # A heartbeat is answered with the full profile or none (clause 5.2.2.3.2).
            short = sent.get(_SHORT_PATCH_REPLY) and not heartbeat
            reply = _short(profile, sent) if short else without(profile, WRITE_ONLY)
        return Outcome(reply, None if heartbeat else profile_tag(profile))

    def deregister(self, instance_id: str) -> None:
        with self._runtime.store.transaction():
            self._commit(self._registered(instance_id), None)

    def read(self, instance_id: str, requester_features: str) -> tuple[Json, str]:
        """The profile and its entity tag."""
        service_map = Management.SERVICE_MAP in agreed(requester_features, self._served)
        profile = self._registered(instance_id)["profile"]
        shown = profiles.in_form(without(profile, WRITE_ONLY), as_map=service_map)
        return shown, profile_tag(profile)

    def listing(self, query: Json) -> tuple[Json, str]:
        """The UriList, in the order of registration, and its entity tag (clause 6.1.3.2.3.1)."""
        _check_paging(query)
        term = None
        if "nf-type" in query:
            [term] = index_terms.of_type(query["nf-type"], [index_terms.EVERY_NF])
        limit = query.get("page-size", query.get("limit"))
        offset = (query.get("page-number", 1) - 1) * (limit or 0)
        with self._runtime.store.transaction():
            instance_ids = self._registrations.keys(term, offset=offset, limit=limit)
            total = self._registrations.count(term)
            tag = tag_of(self._revisions.get(_MEMBERSHIP))
        root = self._runtime.api_root()
        own_uri = f"{root}{API.root}/nf-instances?{urlencode(query)}".removesuffix("?")
        links: dict[str, Any] = {"self": {"href": own_uri}}
        if instance_ids:
            links["item"] = [{"href": instance_uri(root, one)} for one in instance_ids]
        counted = self._runtime.specs.describes(API, "UriList", "totalItemCount")
        return {"_links": links, **({"totalItemCount": total} if counted else {})}, tag

    def __contains__(self, instance_id: str) -> bool:
        return instance_id in self._registrations

    def profile(self, instance_id: str) -> Json | None:
        registration = self._registrations.get(instance_id)
        return registration and registration["profile"]

    def instance_ids(self, term_lists: Sequence[Sequence[str]]) -> list[str]:
        """In order, the NFs found by one of the lists of terms: about the most selective."""
        ceiling = 4
        while True:
            for sought in term_lists:
                if (found := self._fewer_than(ceiling, sought)) is not None:
                    return sorted(found)
            ceiling *= 8

    def candidates(self, term_lists: Sequence[Sequence[str]]) -> list[Json]:
        return list(filter(None, map(self.profile, self.instance_ids(term_lists))))

    def everyone(self) -> list[Json]:
        return [found["profile"] for found in self._registrations.values()]

    def serves_network(self, network: str) -> bool:
        """Whether it is a PLMN of this NRF, or the network of an NF that registered here."""
        [term] = index_terms.exactly("network", [network])
        return network in self._policy.plmns or self._registrations.has(term)

    def _fewer_than(self, ceiling: int, sought: Sequence[str]) -> set[str] | None:
        """The NFs that have any of the terms. None if they reach the ceiling."""
        found: set[str] = set()
        for term in sought:
            found.update(self._registrations.keys(term, limit=ceiling))
            if len(found) >= ceiling:
                return None
        return found

    def _index(self, registration: Registration) -> list[str]:
        profile = registration["profile"]
        return [
            *index_terms.of_type(profile["nfType"], index_terms.offered_terms(profile)),
            *index_terms.exactly("network", profiles.networks(profile, ())),
        ]

    def _registered(self, instance_id: str) -> Registration:
        registration = self._registrations.get(instance_id.lower())
        if registration is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"no NF is registered as {instance_id}")
        return registration

    def _granted_timer(self, proposed: int | None) -> int:
        policy = self._policy
        if proposed and policy.min_heartbeat_timer <= proposed <= policy.max_heartbeat_timer:
            return proposed
        return policy.heartbeat_timer

    def _is_plain(self, old: Registration, heartbeat: Sequence[Json]) -> bool:
        """It is about the NF and not its services, and the NF has no new timer to learn."""
        return (
            old["profile"].get("heartBeatTimer") == self._granted_timer(old["proposedTimer"])
            and len(heartbeat) <= self._runtime.limits.patch_operations
            and _PLAIN_PATHS.issuperset([item["path"] for item in heartbeat])
        )

    def _beat(self, old: Registration, given: Json) -> None:
        """A short way for most heartbeats. Those that repeat what is stored need no check."""
        before, new = old["profile"], old
        if not same(only(before, given), given):
            profile = {**before, **given}
            self._runtime.specs.check(API, "NFProfile", {**profiles.skeleton(before), **given})
            if "loadTimeStamp" in given:  # the only one of them with no bound on its length
                validation.check_size(self._runtime, profile)
            loads.stamp_load(profile, before, format_time(self._runtime.clock.now()), patched=True)
            new = {**old, "profile": profile, "silent": False}
            self._commit(old, new)
        self._supervise(new)

    def _patched(self, profile: Json, patch: Sequence[Json], *, heartbeat: bool) -> Json:
        if heartbeat:
            # The standard's example replaces a load that need not have been registered.
            patch = [{**item, "op": "add"} for item in patch]
        result = json_patch(_as_addressed(profile, patch), patch, self._runtime.limits)
        self._runtime.specs.check(API, "NFProfile", result)
        if result["nfInstanceId"].lower() != profile["nfInstanceId"]:
            detail = "the id of an NF instance cannot change"
            raise Refusal(Cause.MODIFICATION_NOT_ALLOWED, detail, "/nfInstanceId")
        validation.check_profile(self._runtime, result)
        return without(result, ["nfProfileChangesInd"])

    def _accept(
        self,
        old: Registration | None,
        profile: dict[str, Any],
        proposed_timer: int | None,
        supervised: bool,
        *,
        patched: bool,
    ) -> None:
        """Adds to `profile` what the NRF decides, and stores it."""
        if supervised:
            profile["heartBeatTimer"] = self._granted_timer(proposed_timer)
        now = format_time(self._runtime.clock.now())
        loads.stamp_loads(profile, old and old["profile"], now, patched=patched)
        new = Registration(
            profile=profile, proposedTimer=proposed_timer, supervised=supervised, silent=False
        )
        self._commit(old, new)
        self._supervise(new)

    def _supervise(self, registration: Registration) -> None:
        profile = registration["profile"]
        if registration["supervised"]:
            patience = profile["heartBeatTimer"] + self._policy.heartbeat_grace
            due = self._runtime.clock.now() + patience
            self._deadline.set(profile["nfInstanceId"], due, patience=patience)
        else:
            self._deadline.cancel(profile["nfInstanceId"])

    def _on_silence(self, instance_id: str, due: float) -> None:
        old, removal = self._registered(instance_id), self._policy.remove_suspended_after
        if not old["silent"]:
            new = old.copy()
            new.update({"profile": {**old["profile"], "nfStatus": "SUSPENDED"}, "silent": True})
            self._commit(old, new)
            if removal is not None:
                self._deadline.set(instance_id, due + removal)
        elif removal is not None:
            self._commit(old, None)

    def _commit(self, old: Registration | None, new: Registration | None) -> None:
        before, after = old and old["profile"], new and new["profile"]
        told_before, told = old and old.get("announced", before), None
        if new is not None:
            told = loads.announced(new["profile"], told_before, self._policy.load_granularity)
            new.pop("announced", None)
            if told is not after and told != after:
                new["announced"] = told
            if before is not None and index_terms.offer_the_same(before, new["profile"]):
                self._registrations.amend(before["nfInstanceId"], new)
            else:
                self._registrations.put(new["profile"]["nfInstanceId"], new)
        elif before is not None:
            self._registrations.delete(before["nfInstanceId"])
            self._deadline.cancel(before["nfInstanceId"])
        # A new type moves the NF to another list, so that counts as coming and going.
        if (before and before["nfType"]) != (after and after["nfType"]):
            self._revisions.put(_MEMBERSHIP, secrets.token_hex(8))
        if not same(before, after):
            self._runtime.events.publish(NfProfileChanged(cast(Any, before), cast(Any, after)))
        if not same(told_before, told):
            for watcher in self.watchers:
                watcher(told_before, told)


def instance_uri(api_root: str, instance_id: str) -> str:
    return f"{api_root}{API.root}/nf-instances/{instance_id}"


def _is_heartbeat(patch: Sequence[Json]) -> bool:
    """It confirms the status, and may give loads (clause 5.2.2.3.2)."""
    statuses = [item for item in patch if not _LOAD_PATH.fullmatch(item["path"])]
    return (
        len(statuses) == 1
        and statuses[0]["path"] == "/nfStatus"
        and statuses[0].get("value") in ("REGISTERED", "UNDISCOVERABLE")
        and all(item["op"] in ("replace", "add") and "value" in item for item in patch)
    )


def _as_addressed(profile: Json, patch: Sequence[Json]) -> Json:
    """The profile with its services in the form that the patch reaches into.

    A client may have read either form, whichever was registered.
    """
    pointers = [one for item in patch for one in only(item, ("path", "from")).values()]
    forms = [
        form
        for form in (SERVICE_MAP, SERVICE_ARRAY)
        if any(
            one.startswith(f"/{form}/") or (one == f"/{form}" and form not in profile)
            for one in pointers
        )
    ]
    return profiles.in_form(profile, as_map=SERVICE_MAP in forms) if len(forms) == 1 else profile


def _short(profile: Json, sent: Json) -> Json:
    """What is mandatory, and what the NRF added or changed (Annex B)."""

    def changed(holder: Json, as_sent: Json) -> dict[str, Any]:
        stamp = only(holder, ["loadTimeStamp"])
        return {} if stamp == only(as_sent, stamp) else stamp

    sent_services = profiles.services(sent)
    stamped = {
        key: {**only(service, _SERVICE_SKELETON), **stamp}
        for key, service in profiles.services(profile).items()
        if (stamp := changed(service, sent_services[key]))
    }
    reply = {
        **profiles.skeleton(profile),
        **only(profile, ["heartBeatTimer"]),
        **changed(profile, sent),
    }
    reply["nfProfileChangesInd"] = True
    return profiles.with_services(reply, stamped, as_map=SERVICE_MAP in sent)


def _check_paging(query: Json) -> None:
    paging = ("page-number", "page-size")
    clause = "TS 29.510 clause 6.1.3.2.3.1"
    given = [name for name in paging if name in query]
    if len(given) == 1:
        absent = next(name for name in paging if name not in query)
        detail = f"{given[0]} needs {absent}"
        raise Refusal(Cause.MANDATORY_QUERY_PARAM_MISSING, detail, in_query(absent), clause=clause)
    if given and "limit" in query:
        detail = "limit does not go together with page-number and page-size"
        raise Refusal(
            Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, in_query("limit"), clause=clause
        )
