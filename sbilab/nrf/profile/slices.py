"""The network slices that an NF and its services serve (TS 29.510 clauses 6.1.6.2.2 and .3).

Where a function takes `networks`, only the slices in those networks count. None means all networks.
"""

from collections.abc import Collection, Sequence
from typing import TypedDict

from sbilab.common.identifiers import snssais_overlap
from sbilab.generated.nf_management import ExtSnssai, NFProfile, PlmnSnssai, Snssai
from sbilab.nrf.profile.identifiers import network_key
from sbilab.nrf.profile.infos import dnns_by_slice, infos_of
from sbilab.nrf.profile.services import is_usable_without_services, services_of


class SliceLists(TypedDict, total=False):
    """The members in which a profile or a service names its slices."""

    sNssais: list[ExtSnssai]
    perPlmnSnssaiList: list[PlmnSnssai]


def interfaces_of(profile: NFProfile) -> list[SliceLists]:
    """What a consumer can reach: each service, and the NF itself if it is usable without them.

    The NF itself is given as an empty object, so that it inherits the slices of the profile.
    """
    services: list[SliceLists] = [*services_of(profile).values()]
    if is_usable_without_services(profile):
        services.append({})
    return services


def declared_slices(
    lists: SliceLists, networks: Collection[str] | None = None
) -> list[ExtSnssai] | None:
    """The slices that a profile or service names itself, or None if it names none."""
    if "perPlmnSnssaiList" not in lists:
        return lists.get("sNssais")
    return [
        snssai
        for of_network in lists["perPlmnSnssaiList"]
        if networks is None or network_key(of_network["plmnId"], of_network.get("nid")) in networks
        for snssai in of_network["sNssaiList"]
    ]


def served_slices(
    profile: NFProfile, service: SliceLists, networks: Collection[str] | None = None
) -> list[ExtSnssai] | None:
    """The slices of a service: its own, else those of the infos, else those of the profile."""
    if (own := declared_slices(service, networks)) is not None:
        return own
    declared = declared_slices(profile, networks)
    by_info = [dnns_by_slice(info) for info in infos_of(profile)]
    if not all(by_info):
        return declared
    in_infos = [snssai for slices in by_info for snssai, _ in slices]
    if networks is not None and "perPlmnSnssaiList" in profile:
        # An info does not say in which network a slice is served.
        return [snssai for snssai in declared or () if any_slice_served(in_infos, [snssai])]
    return in_infos


def any_slice_served(served: Sequence[Snssai] | None, wanted: Sequence[Snssai]) -> bool:
    """Whether one of the wanted slices is served. None stands for every slice."""
    if served is None:
        return bool(wanted)
    return any(snssais_overlap(one, other) for one in served for other in wanted)


def nf_serves_any_slice(
    profile: NFProfile, wanted: Sequence[Snssai], networks: Collection[str] | None = None
) -> bool:
    return any(
        any_slice_served(served_slices(profile, interface, networks), wanted)
        for interface in interfaces_of(profile)
    )
