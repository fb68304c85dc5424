"""The services of an NF profile (TS 29.510 clauses 6.1.6.2.2 and 6.1.6.2.3).

A profile lists them in the array `nfServices`, in the map `nfServiceList`, or in both.
"""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from sbilab.generated.nf_management import NFProfile, NFService
from sbilab.nrf.json_objects import without

# mypy checks a function that takes this once for each of the two types.
ProfileOrService = TypeVar("ProfileOrService", NFProfile, NFService)
# The segments of a JSON Pointer.
Path = tuple[str | int, ...]

SERVICE_MAP, SERVICE_ARRAY = SERVICE_FORMS = ("nfServiceList", "nfServices")

# These are reached over N4, N4mb and Gm, whatever services they offer besides (NOTE 2).
_TYPES_WITH_OWN_INTERFACE = ("UPF", "MB_UPF", "PCSCF")


def services_of(profile: NFProfile) -> dict[str, NFService]:
    """The services by id. If the array and the map have the same id, the map wins."""
    listed = {service["serviceInstanceId"]: service for service in profile.get("nfServices", ())}
    return {**listed, **profile["nfServiceList"]} if "nfServiceList" in profile else listed


def services_with_paths(profile: NFProfile) -> Iterator[tuple[Path, NFService]]:
    """Every service of the array and of the map, with its place in the profile."""
    for index, service in enumerate(profile.get("nfServices", ())):
        yield (SERVICE_ARRAY, index), service
    for key, service in profile.get("nfServiceList", {}).items():
        yield (SERVICE_MAP, key), service


def is_usable_without_services(profile: NFProfile) -> bool:
    """Whether the NF is of use to a consumer that is shown none of its services."""
    return profile["nfType"] in _TYPES_WITH_OWN_INTERFACE or not (
        profile.get("nfServices") or profile.get("nfServiceList")
    )


def with_services(
    profile: NFProfile, services: Mapping[str, NFService], *, as_map: bool
) -> NFProfile:
    """A copy of the profile that has these services in place of its own."""
    result = without(profile, SERVICE_FORMS)
    if services and as_map:
        result["nfServiceList"] = dict(services)
    elif services:
        result["nfServices"] = list(services.values())
    return result


def with_service_form(profile: NFProfile, *, as_map: bool) -> NFProfile:
    """A copy of the profile with all its services in the map, or all in the array."""
    return with_services(profile, services_of(profile), as_map=as_map)
