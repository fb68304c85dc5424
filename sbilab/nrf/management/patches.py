"""Interprets the patch of an NF profile before it is applied (TS 29.510 clause 5.2.2.3)."""

import re
from collections.abc import Sequence

from sbilab.common.patch import written_by
from sbilab.common.refusal import pointer
from sbilab.generated.nf_management import NFProfile, PatchItem
from sbilab.nrf.profile.loads import Load
from sbilab.nrf.profile.services import SERVICE_ARRAY, SERVICE_FORMS, SERVICE_MAP, services_of

# The paths of the load and its time stamp, in the profile or in a service.
LOAD_PATH = re.compile(r"(/nfService(s|List)/[^/]*)?/load(TimeStamp)?")


class SimpleHeartbeat(Load, total=False):
    """The members that a heartbeat sets if it leaves the services alone."""

    nfStatus: str


SIMPLE_HEARTBEAT_PATHS = frozenset(f"/{name}" for name in SimpleHeartbeat.__annotations__)


def is_heartbeat(patch: Sequence[PatchItem]) -> bool:
    """A heartbeat sets the status and nothing else but loads (clause 5.2.2.3.2)."""
    others = [item for item in patch if not LOAD_PATH.fullmatch(item["path"])]
    return (
        len(others) == 1
        and others[0]["path"] == "/nfStatus"
        and others[0].get("value") in ("REGISTERED", "UNDISCOVERABLE")
        and all(item["op"] in ("replace", "add") and "value" in item for item in patch)
    )


def given_time_stamps(patched: NFProfile, patch: Sequence[PatchItem]) -> set[str | None]:
    """The ids of the services whose loadTimeStamp the patch names, and None for that of the NF."""
    written = {one for one in written_by(patch) if one.endswith("/loadTimeStamp")}
    places: dict[str, str | None] = {"/loadTimeStamp": None}
    for index, key in enumerate(services_of(patched) if written else ()):
        places[pointer(SERVICE_ARRAY, index, "loadTimeStamp")] = key
        places[pointer(SERVICE_MAP, key, "loadTimeStamp")] = key
    return {key for place, key in places.items() if place in written}


def overridden_changes(before: NFProfile, after: NFProfile) -> list[str]:
    """The JSON Pointers of the services that changed in the array, but for which the map wins."""
    in_map = after.get("nfServiceList", {})
    earlier = {one["serviceInstanceId"]: one for one in before.get("nfServices", ())}
    return [
        pointer(SERVICE_ARRAY, index)
        for index, one in enumerate(after.get("nfServices", ()))
        if one not in (earlier.get(key := one["serviceInstanceId"]), in_map.get(key, one))
    ]


def other_service_form(profile: NFProfile, patch: Sequence[PatchItem]) -> str | None:
    """The array or the map of services, if the patch reaches into it and the profile has the other.

    A client may have read the profile in another form than the one in which it was registered. A
    patch that names a whole form, or reaches into both, is meant for the profile as it is stored.
    """
    pointers = [item["path"] for item in patch] + [item["from"] for item in patch if "from" in item]
    if any(one in ("", *(f"/{form}" for form in SERVICE_FORMS)) for one in pointers):
        return None
    reached = [
        form for form in SERVICE_FORMS if any(one.startswith(f"/{form}/") for one in pointers)
    ]
    stored = [form for form in SERVICE_FORMS if form in profile]
    return reached[0] if len(reached) == len(stored) == 1 and reached != stored else None
