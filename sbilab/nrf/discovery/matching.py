"""Whether one NF matches a search, and what is returned of it (TS 29.510 clause 6.2.3.2.3.1)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, in_query
from sbilab.generated.nf_discovery import ExtSnssai, NFProfile, NFService, PlmnSnssai, Snssai
from sbilab.nrf.discovery.filters.profile import (
    DEFAULT_SUBSCRIPTION_FILTERS,
    PROFILE_FILTERS,
    SERVICE_EXCLUSIONS,
    SERVICE_FILTERS,
)
from sbilab.nrf.discovery.filters.row import Search, passes
from sbilab.nrf.discovery.filters.table import INFO_FILTERS, SPREAD_LISTS, unserved_by
from sbilab.nrf.discovery.query import REQUESTER_NAMES
from sbilab.nrf.json_objects import without
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.authorization import ALLOWED, Access, authorize
from sbilab.nrf.profile.identifiers import network_key, networks_of, plmn_key, plmns_of
from sbilab.nrf.profile.infos import Info, infos_of
from sbilab.nrf.profile.locality import priorities
from sbilab.nrf.profile.services import (
    ProfileOrService,
    is_usable_without_services,
    services_of,
    with_services,
)
from sbilab.nrf.profile.slices import (
    SliceLists,
    any_slice_served,
    common_ranges,
    names_slices,
    served_among,
    served_slices,
)
from sbilab.nrf.profile.views import Audience, view

HIDDEN_STATUSES = ("SUSPENDED", "UNDISCOVERABLE")
# The members of a registered profile that the NFProfile of discovery lacks (clause 6.2.6.2.3).
OF_MANAGEMENT_ONLY = (
    *("heartBeatTimer", "nrfInfo", "5gDdnmfInfo"),
    *("canaryPrecedenceOverPreferred", "shutdownTime", "supportedRcfs"),
)


def matching_view(
    search: Search, profile: NFProfile, audience: Audience, policy: NrfPolicy
) -> NFProfile | None:
    """The NF as it is returned. None if it does not match, or the requester may not use it."""
    if not _is_discoverable(profile["nfStatus"], audience) or not matches(search, profile):
        return None
    services = _matching_services(search, profile, audience)
    if services is None:
        return None
    audience = audience.towards(profile)
    # Only the services that match decide whether the requester may use this NF.
    to_authorize = with_services(profile, services, as_map=True) if services else profile
    access = _access(to_authorize, services, audience, policy)
    if access.missing and policy.missing_requester_data == "reject":
        cause = Cause.MANDATORY_QUERY_PARAM_MISSING
        raise REQUESTER_NAMES.refusal_for_missing(access.missing, cause, in_query)
    if not access.decision.allowed or (_asks_for_services(search) and not access.services):
        return None
    usable = {
        key: _for_requester(access.services[key], audience)
        for key in services
        if key in access.services
    }
    if not DEFAULT_SUBSCRIPTION_FILTERS.keys().isdisjoint(search.query):
        # The profile that is returned has to contain the subscription.
        returned = with_services(profile, usable, as_map=True)
        if not passes(DEFAULT_SUBSCRIPTION_FILTERS, search, returned, returned):
            return None
    shown = without(profile, OF_MANAGEMENT_ONLY)
    if "snssais" in search.query or "plmn-specific-snssai-list" in search.query:
        search = _for_networks_of(profile, search)
        usable = {key: _with_only_slices(one, search) for key, one in usable.items()}
        shown = _with_only_slices(shown, search)
    shown = view(shown, usable, audience)
    if "snpnList" not in shown:
        shown["plmnList"] = plmns_of(profile, search.home_plmns)
    return shown


def best_priority(search: Search, profile: NFProfile, audience: Audience, policy: NrfPolicy) -> int:
    """That of the best service that would be returned."""
    names, services = search.query.get("service-names"), _discoverable_services(profile, audience)
    named = (one for one in services.values() if names is None or one["serviceName"] in names)
    if len(found := priorities(profile, named)) > 1:  # Only then is it worth the other filters.
        usable = with_usable_services(profile, audience, policy)
        found = priorities(profile, (_matching_services(search, usable, audience) or {}).values())
    return min(found)


def with_usable_services(profile: NFProfile, audience: Audience, policy: NrfPolicy) -> NFProfile:
    """A copy without the services that no search would show to this requester."""
    services, audience = _discoverable_services(profile, audience), audience.towards(profile)
    access = _access(with_services(profile, services, as_map=True), services, audience, policy)
    return with_services(profile, access.services, as_map=True)


def with_undecided_services(
    profile: NFProfile, audience: Audience, policy: NrfPolicy
) -> tuple[NFProfile, set[str]]:
    """As `with_usable_services`, but with those that need more of the requester, and what."""
    audience, services = audience.towards(profile), {}
    bare, missing = with_services(profile, {}, as_map=True), set[str]()
    for key, one in _discoverable_services(profile, audience).items():
        alone = {key: one}
        access = _access(with_services(bare, alone, as_map=True), alone, audience, policy)
        if access.services or access.missing:
            services[key] = one
            missing |= access.missing
    return with_services(profile, services, as_map=True), missing


def _access(
    profile: NFProfile, services: Mapping[str, NFService], audience: Audience, policy: NrfPolicy
) -> Access:
    if audience.complete:
        return Access(ALLOWED, services)  # An SCP applies the access lists itself.
    return authorize(profile, audience.requester, policy)


def matches(search: Search, profile: NFProfile) -> bool:
    """Whether the profile and its infos pass the filters. Services are not tested here."""
    if not passes(PROFILE_FILTERS, search, profile, profile):
        return False
    if SPREAD_LISTS.keys().isdisjoint(search.query):
        return any(passes(INFO_FILTERS, search, profile, info) for info in infos_of(profile))
    return bool(matching_infos(search, profile))


def matches_with_services(search: Search, profile: NFProfile, audience: Audience) -> bool:
    return matches(search, profile) and _matching_services(search, profile, audience) is not None


def matching_infos(search: Search, profile: NFProfile) -> list[Info]:
    """The infos that pass the filters, provided that together they serve each list in full.

    Only one list may be spread over them, or an event could count for an area that lacks it.
    """
    query: Mapping[str, Any] = search.query
    infos = [info for info in infos_of(profile) if passes(INFO_FILTERS, search, profile, info)]
    lists = SPREAD_LISTS.keys() & query.keys()
    if "nf-tai-list-ind" in query:
        lists.discard("tai-list")  # An NF that serves only some is a second choice (NOTE 28).

    def serve(name: str, some: list[Info]) -> bool:
        return not unserved_by(name, query[name], search, profile, some)

    for name in sorted(lists):
        usable = [one for one in infos if all(serve(other, [one]) for other in lists - {name})]
        if serve(name, usable):
            return usable
    return [] if lists else infos


def _for_requester(service: NFService, audience: Audience) -> NFService:
    """`oauth2Required` is set for the requester's PLMN (table 6.2.6.2.4-1 NOTE 11)."""
    if "perPlmnOauth2ReqList" not in service:
        return service
    shown, plmns = service.copy(), audience.requester.plmns
    by_plmn = shown.pop("perPlmnOauth2ReqList")
    if not plmns.isdisjoint(map(plmn_key, by_plmn.get("oauth2RequiredPlmnIdList", ()))):
        shown["oauth2Required"] = True
    elif not plmns.isdisjoint(map(plmn_key, by_plmn.get("oauth2NotRequiredPlmnIdList", ()))):
        shown["oauth2Required"] = False
    return shown


def _is_discoverable(status: str, audience: Audience) -> bool:
    return status not in HIDDEN_STATUSES and audience.understands(status)


def _discoverable_services(profile: NFProfile, audience: Audience) -> dict[str, NFService]:
    return {
        key: service
        for key, service in services_of(profile).items()
        if _is_discoverable(service["nfServiceStatus"], audience)
    }


def _asks_for_services(search: Search) -> bool:
    return any(name in search.query for name in SERVICE_FILTERS)


def _matching_services(
    search: Search, profile: NFProfile, audience: Audience
) -> Mapping[str, NFService] | None:
    """The services that match. None if the NF needs a matching service and has none."""
    has_slices = "snssais" in search.query or "plmn-specific-snssai-list" in search.query
    serves_slices = partial(_serves_slices, _for_networks_of(profile, search), profile)
    by_inheritance = has_slices and serves_slices({})
    discoverable = _discoverable_services(profile, audience)
    matching = {
        key: service
        for key, service in discoverable.items()
        if passes(SERVICE_FILTERS, search, profile, service)
        and passes(SERVICE_EXCLUSIONS, search, profile, service)
        and (
            not has_slices or (serves_slices(service) if names_slices(service) else by_inheritance)
        )
    }
    needs_one = _asks_for_services(search) or (
        discoverable and not is_usable_without_services(profile)
    )
    return None if needs_one and not matching else matching


def _serves_slices(search: Search, profile: NFProfile, service: SliceLists) -> bool:
    query = search.query
    if "snssais" in query and not any_slice_served(
        served_slices(profile, service, search.networks), query["snssais"]
    ):
        return False
    return "plmn-specific-snssai-list" not in query or any(
        any_slice_served(served_slices(profile, service, [_network_of(one)]), one["sNssaiList"])
        for one in query["plmn-specific-snssai-list"]
    )


def _for_networks_of(profile: NFProfile, search: Search) -> Search:
    """The search without the slices that it wants in networks which the NF is not in."""
    if "plmn-specific-snssai-list" not in search.query:
        return search
    networks, query = networks_of(profile, search.home_plmns), search.query.copy()
    query["plmn-specific-snssai-list"] = [
        one for one in query["plmn-specific-snssai-list"] if _network_of(one) in networks
    ]
    return replace(search, query=query)


def _network_of(of_plmn: PlmnSnssai) -> str:
    return network_key(of_plmn["plmnId"], of_plmn.get("nid"))


def _with_only_slices(original: ProfileOrService, search: Search) -> ProfileOrService:
    """A copy that lists only those of the wanted slices that it serves."""
    copy: ProfileOrService = {**original}
    if snssais := _wanted_among(copy.pop("sNssais", []), search, None):
        copy["sNssais"] = snssais
    per_plmn: list[PlmnSnssai] = [
        {**of_plmn, "sNssaiList": snssais}
        for of_plmn in copy.pop("perPlmnSnssaiList", ())
        if (snssais := _wanted_among(of_plmn["sNssaiList"], search, _network_of(of_plmn)))
    ]
    if per_plmn:
        copy["perPlmnSnssaiList"] = per_plmn
    return copy


def _wanted_among(served: list[ExtSnssai], search: Search, network: str | None) -> list[ExtSnssai]:
    """The intersection of the NF's slices in a network with those that the query names."""
    if not served:
        return []
    query = search.query
    wanted = [_plain(one) for one in query.get("snssais", ())]
    for of_plmn in query.get("plmn-specific-snssai-list", ()):
        wanted += of_plmn["sNssaiList"] if network in (None, _network_of(of_plmn)) else ()
    if network is None or search.networks is None or network in search.networks:
        wanted += query.get("additional-snssais", ())
    # The NF's own entry is taken where there is one, since it may carry the NF's spelling.
    own = {snssai_key(one): one for one in served if not _is_range(one)}
    singles = served_among(served, (one for one in wanted if not _is_range(one)))
    found = {snssai_key(one): own.get(snssai_key(one)) or _plain(one) for one in singles}
    wanted_ranges = list(filter(_is_range, wanted))
    found |= {snssai_key(one): one for one in served_among(wanted_ranges, own.values())}
    return [*found.values(), *common_ranges(list(filter(_is_range, served)), wanted_ranges)]


def _is_range(snssai: ExtSnssai) -> bool:
    return "sdRanges" in snssai or "wildcardSd" in snssai


def _plain(snssai: Snssai) -> ExtSnssai:
    """Without any unknown members that the requester sent."""
    return {"sst": snssai["sst"], "sd": snssai["sd"]} if "sd" in snssai else {"sst": snssai["sst"]}
