"""Registers, updates, reads and removes shared data (TS 29.510 clauses 6.1.3.6 and 6.1.3.7)."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from http import HTTPStatus
from typing import NotRequired, TypedDict

from sbilab.common.jsontext import clone
from sbilab.common.patch import json_patch, written_by
from sbilab.common.refusal import Cause, Refusal, in_query, pointer
from sbilab.common.times import format_time
from sbilab.generated.nf_management import NFProfile, PatchItem, SharedData
from sbilab.judge.repairs.records import Repair, given_back, lasting, marked, with_empty_members
from sbilab.judge.usage import STORED
from sbilab.nrf.etags import check_preconditions, etag_of
from sbilab.nrf.identity import check_owner, owner_of, proof
from sbilab.nrf.json_objects import only, same, without
from sbilab.nrf.management import validation
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import loads
from sbilab.nrf.profile.identifiers import in_nf_set
from sbilab.nrf.profile.sharing import Shared, put_in, taken_out
from sbilab.nrf.profile.views import WRITE_ONLY
from sbilab.nrf.registry import Registration, Registry
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

_API = Api.NF_MANAGEMENT
_CLAUSE = "TS 29.510 clause 6.1.6.2.128"
_OF_REPLIES = (*WRITE_ONLY, "nfProfileChangesInd")


class _Record(TypedDict):
    data: SharedData
    # The NF that a token or certificate proved to be its creator.
    owner: str | None
    # It was removed, and is kept only for the NFs that still referred to it.
    removed: bool
    # What --tolerant changed in the data.
    repairs: NotRequired[list[Repair]]


class SharedDataStore:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._records: Collection[_Record] = runtime.store.collection("nrf.shared-data")
        # Each is called with the old and the new data. None means not registered.
        self.listeners: list[Callable[[SharedData | None, SharedData | None], None]] = []

    def get(self, data_id: str) -> SharedData | None:
        """The data as its sender spelt it."""
        found = self.find(data_id)
        return _as_sent(found) if found else None

    def find(self, data_id: str) -> Shared | None:
        record = self._records.get(data_id.lower())
        return _shared(record) if record and not record["removed"] else None

    def find_for(self, user: Registration, data_id: str) -> Shared | None:
        """It also finds removed data that the NF referred to before."""
        record = self._records.get(data_id)
        if record and any(one["sharedDataId"] == data_id for one in user.get("shares", ())):
            return _shared(record)
        return self.find(data_id)

    def require(self, data_id: str) -> SharedData:
        return _as_sent(self._require(data_id))

    def _require(self, data_id: str) -> Shared:
        if (found := self.find(data_id)) is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"no shared data is registered as {data_id}")
        return found

    def read_several(self, data_ids: Sequence[str]) -> list[SharedData]:
        """Those that exist (clause 5.2.2.11)."""
        # Officially the list is the member of an object, so form style puts its name first.
        keys = dict.fromkeys(one.lower() for one in data_ids if one != "sharedDataIds")
        found = list(map(self.get, keys))
        if None in found:
            detail = "some of these ids name no shared data, and were left out"
            self._runtime.findings.note(detail, in_query("shared-data-ids"))
        return [one for one in found if one]

    def register(
        self, data_id: str, sent: SharedData, headers: Mapping[str, str]
    ) -> tuple[SharedData, str | None]:
        """The data, and its URI if it is new (clauses 5.2.2.2.4 and 5.2.2.3.1C)."""
        if sent["sharedDataId"].lower() != data_id.lower():
            detail = "sharedDataId is not the id in the URI"
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, "/sharedDataId")
        validation.check_uuid_version(
            self._runtime, data_id, "id of the shared data", "/sharedDataId", _CLAUSE
        )
        self._runtime.findings.honour(_API, "SharedData", sent, STORED)
        validation.check_size(self._runtime, sent)
        new = clone(sent)
        with self._runtime.store.transaction():
            old = self.find(data_id)
            self._check_writer(data_id.lower(), headers)
            if old is None:
                self._check_creator(new)
            shown = self._write(old, new, self._runtime.findings.repairs())
        location = None if old else shared_data_uri(self._runtime.api_root(), new["sharedDataId"])
        return shown, location

    def update(
        self, data_id: str, patch: Sequence[PatchItem], headers: Mapping[str, str]
    ) -> SharedData:
        """Clause 5.2.2.3.1D."""
        findings = self._runtime.findings
        findings.honour(_API, "PatchItem", patch, STORED)
        with self._runtime.store.transaction():
            old = self._require(data_id)
            self._check_writer(data_id.lower(), headers)
            target = with_empty_members(_as_sent(old), old.repairs)
            patched = json_patch(target, patch, self._runtime.limits)
            new, repairs = findings.check_patched(
                _API, "SharedData", target, patched, written_by(patch), old.repairs
            )
            if new["sharedDataId"].lower() != old.data["sharedDataId"]:
                detail = "the id of shared data cannot change"
                raise Refusal(Cause.MODIFICATION_NOT_ALLOWED, detail, "/sharedDataId")
            validation.check_size(self._runtime, new)
            return self._write(old, new, repairs, is_patch=True)

    def deregister(self, data_id: str, headers: Mapping[str, str]) -> None:
        """Clause 5.2.2.4.3. It does not say what becomes of an NF that still uses the data.

        Such an NF keeps the values, because losing an access list would open it to everyone.
        """
        with self._runtime.store.transaction():
            old = self._require(data_id)
            self._check_writer(data_id.lower(), headers)
            key = old.data["sharedDataId"]
            if self._registry.sharing(key):
                detail = "NFs still refer to this shared data, and keep its last values"
                self._runtime.findings.note(detail)
                self._save(old, removed=True)
            else:
                self._records.delete(key)
            self._tell(_as_sent(old), None)

    def _write(
        self,
        old: Shared | None,
        new: SharedData,
        repairs: Sequence[Repair],
        *,
        is_patch: bool = False,
    ) -> SharedData:
        """Returns the new data as its sender spelt it."""
        key = new["sharedDataId"] = new["sharedDataId"].lower()
        if ("sharedProfileData" in new) == ("sharedServiceData" in new):
            detail = "shared data has either sharedProfileData or sharedServiceData"
            params = map(pointer, ("sharedProfileData", "sharedServiceData"))
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, *params, clause=_CLAUSE)
        validation.check_shared_data(self._runtime, new)
        validation.report_on_shared_data(self._runtime, new, old.data if old and is_patch else None)
        if "sharedProfileData" in new and (own := only(new["sharedProfileData"], _OF_REPLIES)):
            detail = "this is about the replies to one NF, so it is left out of shared data"
            self._runtime.findings.note(detail, *(pointer("sharedProfileData", one) for one in own))
            new["sharedProfileData"] = without(new["sharedProfileData"], own)
        self._save(saved := Shared(new, lasting(repairs)), removed=False)
        before, after = _as_sent(old) if old else None, _as_sent(saved)
        if not same(before, after):
            for user in self._registry.sharing(key):
                self._refresh(user)
            self._tell(before, after)
        return after

    def _save(self, shared: Shared, *, removed: bool) -> None:
        old = self._records.get(key := shared.data["sharedDataId"])
        owner = old["owner"] if old else owner_of(self._policy)
        record: _Record = {"data": shared.data, "owner": owner, "removed": removed}
        if shared.repairs:
            record["repairs"] = [*shared.repairs]
        self._records.put(key, record)

    def _refresh(self, user: Registration) -> None:
        profile = taken_out(user["profile"], user["shares"])
        try:
            shares = put_in(
                profile, partial(self.find_for, user), self._runtime.limits.profile_bytes
            )
            validation.check_size(self._runtime, profile)
            validation.check_profile(self._runtime, profile)
        except Refusal as refusal:
            detail = f"the NF {profile['nfInstanceId']} refers to this data: {refusal.detail}"
            raise Refusal(HTTPStatus.CONFLICT, detail) from None
        now = format_time(self._runtime.clock.now())
        loads.stamp_loads(profile, user["profile"], now)
        self._registry.write(user, {**user, "profile": profile, "shares": shares})

    def _check_writer(self, data_id: str, headers: Mapping[str, str]) -> None:
        """Without authorizedWriteScope, the data is its creator's (NOTE 2)."""
        record, old = self._records.get(data_id), self.get(data_id)
        if record and record["removed"] and not self._registry.sharing(data_id):
            self._records.delete(data_id)
            record = None
        nf_sets = _writing_sets(record["data"]) if record else ()
        proven = proof(self._policy).instance_ids()
        if record and not nf_sets:
            try:
                check_owner(self._policy, record["owner"], "shared data")
            except Refusal as refusal:
                raise Refusal(Cause.SHARED_DATA_WRITE_NOT_ALLOWED, refusal.detail) from None
        if nf_sets and not proven:
            detail = (
                "authorizedWriteScope was not enforced, as no token or certificate names the NF"
            )
            self._runtime.findings.note(detail)
        elif nf_sets:
            _require_set(self._writers(), nf_sets)
        check_preconditions(headers, lambda: etag_of(old) if old else None)

    def _check_creator(self, data: SharedData) -> None:
        """Clause 5.2.2.2.4. An NF that is not registered may need the data in order to register."""
        if (nf_sets := _writing_sets(data)) and (writers := self._writers()):
            _require_set(writers, nf_sets)

    def _writers(self) -> list[NFProfile]:
        """The profiles of the NFs that the token or certificate names."""
        proven = proof(self._policy).instance_ids()
        return list(filter(None, map(self._registry.profile, proven)))

    def _tell(self, old: SharedData | None, new: SharedData | None) -> None:
        for listener in self.listeners:
            listener(old, new)


def _shared(record: _Record) -> Shared:
    return Shared(record["data"], record.get("repairs", ()))


def _as_sent(shared: Shared) -> SharedData:
    return given_back(marked(*shared)) if shared.repairs else shared.data


def _writing_sets(data: SharedData) -> Sequence[str]:
    return data.get("authorizedWriteScope", {}).get("nfSetIdList", ())


def _require_set(writers: Sequence[NFProfile], nf_sets: Sequence[str]) -> None:
    if not any(in_nf_set(profile, one) for profile in writers for one in nf_sets):
        detail = "this NF is not registered in an NF set that authorizedWriteScope lists"
        raise Refusal(Cause.SHARED_DATA_WRITE_NOT_ALLOWED, detail, clause=_CLAUSE)


def shared_data_uri(api_root: str, data_id: str) -> str:
    return f"{api_root}{_API.root}/shared-data/{data_id}"
