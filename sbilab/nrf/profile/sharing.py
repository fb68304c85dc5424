"""Puts shared data into a profile, and takes it out again (TS 29.510 clause 6.1.6.2.128).

The registry holds a profile with its shared data put in, so no rule has to know of sharing.
"""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from http import HTTPStatus
from typing import Any, NamedTuple, NotRequired, TypedDict

import orjson

from sbilab.common.jsontext import clone
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.generated.nf_management import NFProfile, NFService, SharedData
from sbilab.judge.repairs.records import Repair
from sbilab.nrf.profile.services import SERVICE_FORMS, Path, services_with_paths
from sbilab.nrf.profile.views import ADDRESSES, MANDATORY

PROFILE_ID, SERVICE_ID = "sharedProfileDataId", "sharedServiceDataId"
_DATA_OF = {PROFILE_ID: "sharedProfileData", SERVICE_ID: "sharedServiceData"}
# These are never taken from shared data (clauses 6.1.6.2.2 and 6.1.6.2.3).
NOT_SHARED: Mapping[str, Sequence[str]] = {
    PROFILE_ID: (*MANDATORY, *ADDRESSES, PROFILE_ID),
    SERVICE_ID: (
        *("serviceInstanceId", "serviceName", "versions", "scheme", "nfServiceStatus"),
        SERVICE_ID,
    ),
}


class Share(TypedDict):
    """One reference to shared data."""

    sharedDataId: str
    # The form and the id of the service, or None if the profile itself refers to the data.
    service: str | None
    # The members that came from the data.
    members: list[str]
    # The identifiers in them that --tolerant repaired, with their paths in the profile.
    repairs: NotRequired[list[Repair]]


class Shared(NamedTuple):
    """Shared data, and what --tolerant changed in it."""

    data: SharedData
    repairs: Sequence[Repair]


def put_in(
    profile: NFProfile, find: Callable[[str], Shared | None], bytes_left: int
) -> list[Share]:
    """Replaces each id by the members that the NF does not have itself. This changes `profile`."""
    shares: list[Share] = []
    unknown: dict[str, str] = {}
    for path, holder, id_member in _referring(profile):
        data_id, at = holder.pop(id_member).lower(), pointer(*path, id_member)
        if (found := find(data_id)) is None:
            unknown[at] = data_id
            continue
        data: Any = found.data
        if (name := _DATA_OF[id_member]) not in data:
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, f"that shared data has no {name}", at)
        own = {*holder, *NOT_SHARED[id_member]}
        if not own.isdisjoint(SERVICE_FORMS):
            own.update(SERVICE_FORMS)
        if "load" in holder:
            own.add("loadTimeStamp")  # That of the data is about another load.
        taken = {member: value for member, value in data[name].items() if member not in own}
        bytes_left -= len(orjson.dumps(taken))
        if bytes_left < 0:
            detail = "with its shared data the profile is too large (setting limits.profile_bytes)"
            raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail, at)
        holder.update(clone(taken))
        # The NRF stamps a load, and that stamp goes with it.
        members = [*taken, *["loadTimeStamp"] * ("load" in taken and "loadTimeStamp" not in holder)]
        shares.append({"sharedDataId": data_id, "service": _key(path, holder), "members": members})
        if repairs := _moved(found.repairs, taken, path):
            shares[-1]["repairs"] = repairs
    if unknown:
        raise Refusal(
            Cause.SHARED_DATA_ID_UNKNOWN,
            "no shared data has this id; register it with PUT /shared-data/{sharedDataId}",
            *unknown,
            clause="TS 29.510 clause 5.2.2.2.2",
            blameless=True,  # This is how an NF learns that it has to register the data.
            extensions={"sharedDataIds": list(dict.fromkeys(unknown.values()))},
        )
    return shares


def _moved(repairs: Sequence[Repair], taken: Container[str], to: Path) -> list[Repair]:
    """The spellings to give back in the members that were taken from the data."""
    return [
        {**one, "path": [*to, *one["path"][1:]]}
        for one in repairs
        if one.get("giveBack") and len(one["path"]) > 1 and one["path"][1] in taken
    ]


def taken_out(profile: NFProfile, shares: Sequence[Share]) -> NFProfile:
    """A copy of the profile that has the ids in place of the shared data, as its NF sent it."""
    own = clone(profile)
    by_service = {share["service"]: share for share in shares}
    holders: list[tuple[Any, str | None, str]] = [
        (service, _key(path, service), SERVICE_ID) for path, service in services_with_paths(own)
    ]
    holders.append((own, None, PROFILE_ID))
    for holder, key, id_member in holders:
        if share := by_service.get(key):
            for member in share["members"]:
                holder.pop(member, None)
            holder[id_member] = share["sharedDataId"]
    return own


def _key(path: Path, service: NFService) -> str | None:
    return f"{path[0]}/{service['serviceInstanceId']}" if path else None


def keep_as_own(shares: Sequence[Share], members: Sequence[str]) -> None:
    """For members of the profile that the NRF has set."""
    for share in shares:
        if share["service"] is None:
            share["members"] = [one for one in share["members"] if one not in members]


def _referring(profile: NFProfile) -> Iterator[tuple[Path, Any, str]]:
    """The services are looked at after the profile's shared data, which may bring some."""
    if PROFILE_ID in profile:
        yield (), profile, PROFILE_ID
    for path, service in services_with_paths(profile):
        if SERVICE_ID in service:
            yield path, service, SERVICE_ID
