"""Whether one NF matches a search, and what is returned of it (TS 29.510 clause 6.2.3.2.3.1)."""

from collections.abc import Iterable, Mapping, Sequence

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, in_query
from sbilab.generated.nf_discovery import ExtSnssai, NFProfile, NFService, PlmnSnssai, Snssai
from sbilab.nrf.discovery.filters import (
    INFO_FILTERS,
    PROFILE_FILTERS,
    SERVICE_FILTERS,
    Search,
    passes,
)
from sbilab.nrf.discovery.query import REQUESTER_NAMES
from sbilab.nrf.json_objects import only
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.authorization import authorize
from sbilab.nrf.profile.identifiers import plmns_of
from sbilab.nrf.profile.infos import infos_of
from sbilab.nrf.profile.services import (
    ProfileOrService,
    is_usable_without_services,
    services_of,
    with_services,
)
from sbilab.nrf.profile.slices import any_slice_served, served_slices
from sbilab.nrf.profile.views import Audience, view

HIDDEN_STATUSES = ("SUSPENDED", "UNDISCOVERABLE")


def matching_view(
    search: Search, profile: NFProfile, audience: Audience, policy: NrfPolicy
) -> NFProfile | None:
    """The NF as it is returned. None if it does not match, or the requester may not use it."""
    if not _is_discoverable(profile["nfStatus"], audience) or not matches(search, profile):
        return None
    services = _matching_services(search, profile, audience)
    if services is None:
        return None
    # Only the services that match decide whether the requester may use this NF.
    to_authorize = with_services(profile, services, as_map=True) if services else profile
    access = authorize(to_authorize, audience.requester, policy)
    if access.missing and policy.missing_requester_data == "reject":
        cause = Cause.MANDATORY_QUERY_PARAM_MISSING
        raise REQUESTER_NAMES.refusal_for_missing(access.missing, cause, in_query)
    if not access.decision.allowed or (_asks_for_services(search) and not access.services):
        return None
    usable = only(access.services, services)
    if "snssais" in search.query:
        wanted = _distinct_slices(search.query["snssais"])
        narrowed = {key: _with_only_slices(one, wanted) for key, one in usable.items()}
        shown = view(_with_only_slices(profile, wanted), narrowed, audience)
    else:
        shown = view(profile, usable, audience)
    if "snpnList" not in shown:
        shown["plmnList"] = plmns_of(profile, search.home_plmns)
    return shown


def matches(search: Search, profile: NFProfile) -> bool:
    """Whether the profile and one of its infos pass the filters. Services are not tested here."""
    return passes(PROFILE_FILTERS, search, profile, profile) and any(
        passes(INFO_FILTERS, search, profile, info) for info in infos_of(profile)
    )


def _is_discoverable(status: str, audience: Audience) -> bool:
    return status not in HIDDEN_STATUSES and audience.understands(status)


def _asks_for_services(search: Search) -> bool:
    return any(name in search.query for name in SERVICE_FILTERS)


def _matching_services(
    search: Search, profile: NFProfile, audience: Audience
) -> Mapping[str, NFService] | None:
    """The services that match. None if the NF needs a matching service and has none."""
    wanted_slices = search.query.get("snssais")
    discoverable = {
        key: service
        for key, service in services_of(profile).items()
        if _is_discoverable(service["nfServiceStatus"], audience)
    }
    matching = {
        key: service
        for key, service in discoverable.items()
        if passes(SERVICE_FILTERS, search, profile, service)
        and (
            wanted_slices is None
            or any_slice_served(served_slices(profile, service, search.networks), wanted_slices)
        )
    }
    needs_one = _asks_for_services(search) or (
        discoverable and not is_usable_without_services(profile)
    )
    return None if needs_one and not matching else matching


def _distinct_slices(snssais: Iterable[Snssai]) -> list[ExtSnssai]:
    """Each slice once, without any unknown members that the requester sent."""
    by_key: dict[str, ExtSnssai] = {}
    for one in snssais:
        by_key[snssai_key(one)] = (
            {"sst": one["sst"], "sd": one["sd"]} if "sd" in one else {"sst": one["sst"]}
        )
    return list(by_key.values())


def _with_only_slices(original: ProfileOrService, wanted: Sequence[ExtSnssai]) -> ProfileOrService:
    """A copy that lists only those of the wanted slices that it serves."""
    copy: ProfileOrService = {**original}
    if snssais := _served_among(wanted, copy.pop("sNssais", ())):
        copy["sNssais"] = snssais
    per_plmn: list[PlmnSnssai] = [
        {**of_plmn, "sNssaiList": snssais}
        for of_plmn in copy.pop("perPlmnSnssaiList", ())
        if (snssais := _served_among(wanted, of_plmn["sNssaiList"]))
    ]
    if per_plmn:
        copy["perPlmnSnssaiList"] = per_plmn
    return copy


def _served_among(wanted: Sequence[ExtSnssai], served: Sequence[ExtSnssai]) -> list[ExtSnssai]:
    """The NF's own entry is taken where it is equal, since it may carry the NF's spelling."""
    found = (one for one in wanted if any_slice_served(served, [one]))
    return [served[served.index(one)] if one in served else one for one in found]
