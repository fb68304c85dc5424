"""Registers, updates and reads an NF profile (TS 29.510 clauses 5.2.2.2 to 5.2.2.4 and 5.2.2.9)."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from sbilab.common.features import negotiate
from sbilab.common.jsontext import clone
from sbilab.common.patch import json_patch, written_by
from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import format_time
from sbilab.generated.nf_management import (
    ListNfInstancesQuery,
    NFProfile,
    PatchItem,
    UriList,
)
from sbilab.judge.repairs.records import Repair, lasting, with_empty_members
from sbilab.judge.usage import STORED
from sbilab.nrf.etags import check_preconditions, profile_etag
from sbilab.nrf.features import ManagementFeature
from sbilab.nrf.identity import check_owner, check_registrant
from sbilab.nrf.json_objects import only, same, without
from sbilab.nrf.management import patches, validation
from sbilab.nrf.management.listing import list_instances
from sbilab.nrf.management.shared_data import SharedDataStore
from sbilab.nrf.management.short_reply import short_reply
from sbilab.nrf.management.validation import Forms
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import loads
from sbilab.nrf.profile.services import SERVICE_MAP, with_service_form
from sbilab.nrf.profile.sharing import Share, Shared, keep_as_own, put_in, taken_out
from sbilab.nrf.profile.views import WRITE_ONLY, minimal_profile
from sbilab.nrf.registry import (
    Registration,
    Registry,
    as_registered,
    instance_uri,
    is_suspended_canary,
)
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

_API = Api.NF_MANAGEMENT
_AWAITED_SINCE = ("awaitedSince",)


class Registered(NamedTuple):
    profile: NFProfile
    etag: str
    # None if the profile replaced an earlier one.
    location: str | None


class Updated(NamedTuple):
    # None unless the NF has to learn another heartBeatTimer.
    profile: NFProfile | None
    # None after a heartbeat.
    etag: str | None


class NfManagement:
    def __init__(
        self,
        runtime: Runtime,
        policy: NrfPolicy,
        registry: Registry,
        shared: SharedDataStore,
        served: ManagementFeature,
    ) -> None:
        self._shared = shared
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._served = served

    def register(
        self,
        instance_id: str,
        sent: NFProfile,
        headers: Mapping[str, str],
        *,
        supervised: bool = True,
    ) -> Registered:
        """Registers an NF or replaces its profile (clauses 5.2.2.2.2 and 5.2.2.3.1)."""
        instance_id, findings = instance_id.lower(), self._runtime.findings
        validation.check_instance_id(self._runtime, instance_id, sent)
        if supervised:
            check_owner(self._policy, instance_id, "profile")
            check_registrant(self._policy, sent)
        findings.honour(_API, "NFProfile", sent, STORED)
        with self._runtime.store.transaction():
            old = self._registry.get(instance_id)
            check_preconditions(headers, partial(_compared_etag, old, headers))
            profile, shares = self._with_shared_data(sent, self._shared.find)
            validation.check_profile(self._runtime, profile)
            validation.report_on_profile(self._runtime, Forms(profile, sent))
            profile["nfInstanceId"] = instance_id
            if supervised and self._policy.custom_info:
                profile["customInfo"] = profile.get("customInfo", {}) | self._policy.custom_info
            new = self._registration(profile, profile.get("heartBeatTimer"), supervised, shares)
            if supervised and old is None:
                new["awaitedSince"] = self._runtime.clock.now()
            elif old is not None:
                self._keep_awaiting(old, new)
            self._store(old, new, findings.repairs() if supervised else ())
        self._note_other_timer(sent, profile)
        reply = _reply(new, sent, short=sent.get("nfProfileChangesSupportInd", False))
        location = None if old else instance_uri(self._runtime.api_root(), instance_id)
        return Registered(reply, _own_etag(new), location)

    def update(
        self, instance_id: str, patch: Sequence[PatchItem], headers: Mapping[str, str]
    ) -> Updated:
        """Applies a partial update or a heartbeat (clauses 5.2.2.3.1 and 5.2.2.3.2)."""
        self._runtime.findings.honour(_API, "PatchItem", patch, STORED)
        with self._runtime.store.transaction():
            old = self._registry.require(instance_id)
            before, heartbeat = old["profile"], patches.is_heartbeat(patch)
            check_owner(self._policy, before["nfInstanceId"], "profile")
            check_preconditions(headers, partial(_compared_etag, old, headers))
            is_simple = heartbeat and self._is_simple_heartbeat(old, patch)
            if is_simple and self._apply_simple_heartbeat(old, patch):
                return Updated(None, None)
            sent, repairs = self._patched(old, patch, heartbeat=heartbeat)
            own_before = _with_ids(old)
            loads.drop_stamps_of_removed_loads(sent, own_before)
            profile, shares = self._with_shared_data(sent, partial(self._shared.find_for, old))
            validation.check_profile(self._runtime, profile, before)
            validation.report_on_profile(
                self._runtime, Forms(profile, sent), Forms(before, own_before)
            )
            check_registrant(self._policy, profile)
            profile["nfInstanceId"] = before["nfInstanceId"]
            timer = sent.get("heartBeatTimer")
            proposed = old["proposedTimer"] if timer == before.get("heartBeatTimer") else timer
            new = self._registration(profile, proposed, old["supervised"], shares)
            if not any(item["path"] == "/nfStatus" and item["op"] != "test" for item in patch):
                self._keep_awaiting(old, new)
            self._store(old, new, repairs, patch)
        if timer != before.get("heartBeatTimer"):
            self._note_other_timer(sent, profile)
        reply = None
        if profile.get("heartBeatTimer") != timer:
            # A heartbeat is answered with the full profile or with none (clause 5.2.2.3.2).
            short = sent.get("nfProfilePartialUpdateChangesSupportInd", False) and not heartbeat
            reply = _reply(new, sent, short=short)
        return Updated(reply, None if heartbeat else _own_etag(new))

    def deregister(self, instance_id: str, headers: Mapping[str, str]) -> None:
        with self._runtime.store.transaction():
            old = self._registry.require(instance_id)
            check_owner(self._policy, old["profile"]["nfInstanceId"], "profile")
            check_preconditions(headers, partial(_compared_etag, old, headers))
            self._registry.deregister(instance_id)

    def read(self, instance_id: str, requester_features: str) -> tuple[NFProfile, str]:
        """The profile and its entity tag (clause 5.2.2.9)."""
        features = negotiate(requester_features, self._served)
        as_map = ManagementFeature.SERVICE_MAP in features
        registration = self._registry.require(instance_id)
        with_ids = ManagementFeature.SHARED_DATA_RETRIEVAL in features
        shown = (_own if with_ids else as_registered)(
            registration, lambda one: with_service_form(without(one, WRITE_ONLY), as_map=as_map)
        )
        return shown, _own_etag(registration) if with_ids else profile_etag(registration["profile"])

    def list_instances(self, query: ListNfInstancesQuery) -> tuple[UriList, str]:
        return list_instances(self._runtime, self._registry, query)

    def _with_shared_data(
        self, sent: NFProfile, find: Callable[[str], Shared | None]
    ) -> tuple[NFProfile, list[Share]]:
        """A copy. The size is checked first, because copying a huge profile takes much memory."""
        validation.check_size(self._runtime, sent)
        profile = clone(sent)
        if shares := put_in(profile, find, self._runtime.limits.profile_bytes):
            validation.check_size(self._runtime, profile)
        return profile, shares

    def _granted_timer(self, proposed: int | None) -> int:
        policy = self._policy
        if proposed and policy.min_heartbeat_timer <= proposed <= policy.max_heartbeat_timer:
            return proposed
        return policy.heartbeat_timer

    def _keep_awaiting(self, old: Registration, new: Registration) -> None:
        """Any update shows that an NF is alive, but one soon after it registered is no rhythm."""
        since, half = old.get("awaitedSince"), old["profile"].get("heartBeatTimer", 0) / 2
        if since is not None and self._runtime.clock.now() < since + half:
            new["awaitedSince"] = since

    def _note_other_timer(self, sent: NFProfile, stored: NFProfile) -> None:
        if "heartBeatTimer" in sent and sent["heartBeatTimer"] != stored.get("heartBeatTimer"):
            policy = self._policy
            self._runtime.findings.note(
                f"{policy.heartbeat_timer} s were granted instead, because this NRF takes"
                f" {policy.min_heartbeat_timer} to {policy.max_heartbeat_timer} s"
                " (settings nrf.min_heartbeat_timer and nrf.max_heartbeat_timer)",
                "/heartBeatTimer",
            )

    def _is_simple_heartbeat(self, old: Registration, heartbeat: Sequence[PatchItem]) -> bool:
        """Whether it leaves the services, the heartBeatTimer and shared data alone."""
        return (
            not ("shares" in old and _has_shared_load(old["shares"]))
            and old["profile"].get("heartBeatTimer") == self._granted_timer(old["proposedTimer"])
            and len(heartbeat) <= self._runtime.limits.patch_operations
            and patches.SIMPLE_HEARTBEAT_PATHS.issuperset([item["path"] for item in heartbeat])
        )

    def _apply_simple_heartbeat(self, old: Registration, heartbeat: Sequence[PatchItem]) -> bool:
        """The fast path for most heartbeats: only new values are checked, not the whole profile.

        Returns False if they are not valid, and then changes nothing.
        """
        by_name: Any = {item["path"][1:]: item["value"] for item in heartbeat}
        given: patches.SimpleHeartbeat = by_name  # The schema checks it before it is used.
        before = old["profile"]
        new = without(old, _AWAITED_SINCE) if "awaitedSince" in old else old
        if not same(only(before, given), given):
            try:
                self._runtime.specs.check(_API, "NFProfile", {**minimal_profile(before), **given})
            except Refusal:
                return False
            profile: NFProfile = {**before, **given}
            if "loadTimeStamp" in given:  # The other values cannot be long.
                validation.check_size(self._runtime, profile)
            now = format_time(self._runtime.clock.now())
            loads.stamp_load(profile, before, now, may_be_stale="loadTimeStamp" not in given)
            new = {**new, "profile": profile, "silent": False}
        if new is not old:
            self._registry.write(old, new)
        self._registry.restart_heartbeat_timer(new)
        return True

    def _patched(
        self, old: Registration, patch: Sequence[PatchItem], *, heartbeat: bool
    ) -> tuple[NFProfile, list[Repair]]:
        """A copy of the profile with the patch applied. Refuses what the patch makes invalid."""
        if heartbeat:
            # The standard's example replaces a load that need not have been registered.
            patch = [{**item, "op": "add"} for item in patch]
        profile, earlier, findings = old["profile"], old.get("repairs", []), self._runtime.findings
        target, result, other_form = self._apply(old, patch)
        result, repairs = findings.check_patched(
            _API, "NFProfile", target, result, written_by(patch), earlier
        )
        if result["nfInstanceId"].lower() != profile["nfInstanceId"]:
            detail = "the id of an NF instance cannot change"
            raise Refusal(Cause.MODIFICATION_NOT_ALLOWED, detail, "/nfInstanceId")
        if result.pop("nfProfileChangesInd", None) is not None:
            findings.note("a read-only member has no effect", "/nfProfileChangesInd")
        if overridden := patches.overridden_changes(target, result):
            detail = "the change has no effect, as nfServiceList has this service too and wins"
            findings.note(detail, *overridden)
        if other_form is not None and not repairs:
            validation.check_service_ids(result)  # The other form would merge two with one id.
            result = with_service_form(result, as_map=other_form != SERVICE_MAP)
        return result, repairs

    def _apply(
        self, old: Registration, patch: Sequence[PatchItem]
    ) -> tuple[NFProfile, NFProfile, str | None]:
        """The profile before and after, and the form of the services if it was changed."""
        form, earlier = patches.other_service_form(old["profile"], patch), old.get("repairs")
        if form is None:
            target = _own(old, lambda profile: profile)
        else:
            target = _own(old, partial(with_service_form, as_map=form == SERVICE_MAP))
        if earlier:
            target = with_empty_members(target, earlier)
        return target, json_patch(target, patch, self._runtime.limits), form

    def _registration(
        self, profile: NFProfile, proposed_timer: int | None, supervised: bool, shares: list[Share]
    ) -> Registration:
        """It also sets the granted heartBeatTimer in `profile`."""
        new: Registration = {
            "profile": profile,
            "proposedTimer": proposed_timer,
            "supervised": supervised,
            "silent": False,
        }
        if supervised:
            profile["heartBeatTimer"] = self._granted_timer(proposed_timer)
            new["client"] = self._runtime.findings.client()
        if shares:
            new["shares"] = shares
            keep_as_own(
                shares, ["heartBeatTimer", *["customInfo"] * bool(self._policy.custom_info)]
            )
        return new

    def _store(
        self,
        old: Registration | None,
        new: Registration,
        repairs: Sequence[Repair],
        patch: Sequence[PatchItem] | None = None,
    ) -> None:
        """Sets the time stamps of the loads in the new profile, and stores it."""
        if repairs and (kept := lasting(repairs)):
            new["repairs"] = kept
        if patch is not None and old is not None and "client" in old:
            new["client"] = old["client"]  # Someone else's patch does not make the NF theirs.
        if old is not None and is_suspended_canary(old):
            new["wasCanary"] = True  # It counts only while the status stays SUSPENDED.
        now = format_time(self._runtime.clock.now())
        given = None if patch is None else patches.given_time_stamps(new["profile"], patch)
        loads.stamp_loads(new["profile"], old and old["profile"], now, given)
        self._registry.write(old, new)
        self._registry.restart_heartbeat_timer(new)


def _has_shared_load(shares: Sequence[Share]) -> bool:
    """A heartbeat can make such a member the NF's own. The status is never shared."""
    of_profile = (share["members"] for share in shares if share["service"] is None)
    return any("load" in members or "loadTimeStamp" in members for members in of_profile)


def _reply(registration: Registration, sent: NFProfile, *, short: bool) -> NFProfile:
    if short:
        return _own(registration, partial(short_reply, sent=sent))
    return _own(registration, lambda profile: without(profile, WRITE_ONLY))


def _own(registration: Registration, view: Callable[[NFProfile], NFProfile]) -> NFProfile:
    """A view of the profile as its NF knows it, with the ids of shared data."""
    if shares := registration.get("shares"):
        return as_registered(registration, lambda profile: view(taken_out(profile, shares)))
    return as_registered(registration, view)


def _with_ids(registration: Registration) -> NFProfile:
    profile, shares = registration["profile"], registration.get("shares")
    return taken_out(profile, shares) if shares else profile


def _own_etag(registration: Registration) -> str:
    return profile_etag(_with_ids(registration))


def _compared_etag(registration: Registration | None, headers: Mapping[str, str]) -> str | None:
    """A profile with shared data has two tags: one with the ids, and one with the values."""
    if registration is None:
        return None
    with_values = profile_etag(registration["profile"])
    named = headers.get("if-match") or headers.get("if-none-match", "")
    is_named = with_values.strip('"') in named
    return with_values if is_named else _own_etag(registration)
