"""The query parameters that narrow a search (TS 29.510 table 6.2.3.2.3.1-1)."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sbilab.common.features import from_hex
from sbilab.common.identifiers import split_dnn
from sbilab.nrf.profile import index_terms, profiles, ranges
from sbilab.nrf.profile.dnn import dnn_matches
from sbilab.nrf.profile.index_terms import exactly, or_any
from sbilab.nrf.profile.profiles import (
    Json,
    any_listed,
    fqdn_key,
    guami_key,
    lowered,
    plmn_key,
    snpn_key,
)


@dataclass(frozen=True, slots=True)
class Search:
    query: Json
    # The PLMNs of the NRF.
    home: Collection[str]
    # Where an AMF has to list the `guami`: among its own, or as a backup.
    guami_list: str = "guamiList"

    @property
    def networks(self) -> set[str] | None:
        """The networks that the search is about, if it names any."""
        snpns = profiles.only(self.query, ["target-snpn"]).values()
        return {
            *map(plmn_key, self.query.get("target-plmn-list", ())),
            *map(snpn_key, snpns),
        } or None


class Candidate(NamedTuple):
    """A profile, and the part of it under test: itself, one of its infos or one of its services."""

    search: Search
    profile: Json
    part: Json


class Filter(NamedTuple):
    passes: Callable[[Any, Candidate], bool]
    # The index terms that every NF which passes has one of.
    seeks: Callable[[Any], Sequence[str]] | None = None


def _serves(member: str) -> Callable[[str, Candidate], bool]:
    return lambda wanted, nf: any_listed(nf.part.get(member), [wanted])


def _serves_all(member: str) -> Callable[[Sequence[str], Candidate], bool]:
    return lambda wanted, nf: member not in nf.part or set(wanted) <= set(nf.part[member])


def _amf_identity(member: str, facet: str) -> Filter:
    return Filter(
        lambda wanted, nf: profiles.has_id(nf.part, member, wanted),
        lambda wanted: exactly(facet, [wanted.lower()]),
    )


def _subscriber(member: str, facet: str) -> Filter:
    return Filter(
        lambda identity, nf: ranges.serves_identity(nf.part.get(member), identity),
        lambda identity: or_any(facet, ranges.number_prefixes(ranges.digits_of(identity))),
    )


def _in_networks(wanted: Collection[str], nf: Candidate) -> bool:
    return not profiles.networks(nf.profile, nf.search.home).isdisjoint(wanted)


def _has_fqdn(fqdn: str, nf: Candidate) -> bool:
    names = profiles.only(nf.profile, ("fqdn", "interPlmnFqdn")).values()
    return fqdn_key(fqdn) in map(fqdn_key, names)


def _dnn_items(nf: Candidate) -> list[Json]:
    """The DNN items of an info that are in a slice sought and name the DNN sought."""
    query, networks = nf.search.query, profiles.networks(nf.profile, nf.search.home)
    return [
        item
        for snssai, items in profiles.sliced_dnns(nf.part)
        if "snssais" not in query or profiles.any_slice([snssai], query["snssais"])
        for item in items
        if "dnn" not in query or dnn_matches(item["dnn"], query["dnn"], networks)
    ]


def _serves_dnn(dnn: str, nf: Candidate) -> bool:
    if "dnnList" in nf.part:
        networks = profiles.networks(nf.profile, nf.search.home)
        return any(dnn_matches(registered, dnn, networks) for registered in nf.part["dnnList"])
    return not profiles.sliced_dnns(nf.part) or bool(_dnn_items(nf))


def _info_serves_slices(snssais: Sequence[Json], nf: Candidate) -> bool:
    return profiles.any_slice([one for one, _ in profiles.sliced_dnns(nf.part)] or None, snssais)


def _serves_session_types(wanted: Sequence[str], nf: Candidate) -> bool:
    """The types given for a DNN prevail over those of the UPF (clause 6.1.6.2.15)."""
    if "sNssaiUpfInfoList" not in nf.part:
        return True
    return any(
        set(wanted) <= set(item.get("pduSessionTypes", nf.part.get("pduSessionTypes", wanted)))
        for item in _dnn_items(nf)
    )


def _supports(required: str, service: Json) -> bool:
    return not from_hex(required) & ~from_hex(service.get("supportedFeatures", ""))


def _has_required_features(masks: Sequence[str], nf: Candidate) -> bool:
    required = dict(zip(nf.search.query["service-names"], masks, strict=True))
    return _supports(required.get(nf.part["serviceName"], ""), nf.part)


PROFILE_FILTERS: Mapping[str, Filter] = {
    "target-nf-type": Filter(lambda wanted, nf: nf.profile["nfType"] == wanted),
    "target-nf-instance-id": Filter(
        lambda wanted, nf: nf.profile["nfInstanceId"] == wanted.lower(),
        lambda wanted: exactly("id", [wanted.lower()]),
    ),
    "target-nf-instance-id-list": Filter(
        lambda wanted, nf: nf.profile["nfInstanceId"] in lowered(wanted),
        lambda wanted: exactly("id", lowered(wanted)),
    ),
    "target-nf-fqdn": Filter(_has_fqdn, lambda fqdn: exactly("fqdn", [fqdn_key(fqdn)])),
    "target-nf-set-id": Filter(
        lambda wanted, nf: profiles.in_nf_set(nf.profile, wanted),
        lambda wanted: exactly("set", [wanted.lower()]),
    ),
    "target-plmn-list": Filter(
        lambda plmns, nf: _in_networks(set(map(plmn_key, plmns)), nf),
        lambda plmns: or_any("network", map(plmn_key, plmns)),
    ),
    "target-snpn": Filter(
        lambda snpn, nf: _in_networks([snpn_key(snpn)], nf),
        lambda snpn: exactly("network", [snpn_key(snpn)]),
    ),
    "snssais": Filter(
        lambda snssais, nf: profiles.serves_slices(nf.profile, snssais, nf.search.networks),
        index_terms.slice_terms,
    ),
    "nsi-list": Filter(
        lambda nsis, nf: any_listed(nf.profile.get("nsiList"), nsis),
        lambda nsis: or_any("nsi", nsis),
    ),
    "serving-scope": Filter(
        lambda areas, nf: set(areas) <= set(nf.profile.get("servingScope", ())),
        lambda areas: exactly("scope", areas[:1]),
    ),
    "scp-domain-list": Filter(
        lambda domains, nf: set(domains) <= set(nf.profile.get("scpDomains", ())),
        lambda domains: exactly("scp", domains[:1]),
    ),
}

# One info has to pass all of these.
INFO_FILTERS: Mapping[str, Filter] = {
    "group-id-list": Filter(
        lambda groups, nf: nf.part.get("groupId") in groups, lambda groups: exactly("group", groups)
    ),
    "amf-region-id": _amf_identity("amfRegionId", "amf-region"),
    "amf-set-id": _amf_identity("amfSetId", "amf-set"),
    "guami": Filter(
        lambda guami, nf: guami_key(guami) in map(guami_key, nf.part.get(nf.search.guami_list, ())),
        lambda guami: exactly("guami", [guami_key(guami)]),
    ),
    "tai": Filter(
        lambda tai, nf: ranges.serves_area(nf.part, {"taiList": [tai]}),
        lambda tai: index_terms.tai_terms([tai]),
    ),
    "smf-serving-area": Filter(_serves("smfServingArea"), lambda area: or_any("smf-area", [area])),
    "snssais": Filter(_info_serves_slices),
    "dnn": Filter(_serves_dnn, lambda dnn: or_any("dnn", [split_dnn(dnn)[0]])),
    "pdu-session-types": Filter(_serves_session_types),
    "access-type": Filter(_serves("accessType")),
    "supi": _subscriber("supiRanges", "supi"),
    "gpsi": _subscriber("gpsiRanges", "gpsi"),
    "routing-indicator": Filter(_serves("routingIndicators"), lambda one: or_any("routing", [one])),
    "data-set": Filter(_serves("supportedDataSets")),
    "nwdaf-event-list": Filter(_serves_all("nwdafEvents"), lambda ids: or_any("event", ids[:1])),
    "event-id-list": Filter(_serves_all("eventIds"), lambda ids: or_any("event", ids[:1])),
}

# Only the services that pass all of these are returned, and there has to be one.
SERVICE_FILTERS: Mapping[str, Filter] = {
    "service-names": Filter(
        lambda names, nf: nf.part["serviceName"] in names, lambda names: exactly("service", names)
    ),
    "required-features": Filter(_has_required_features),
    "supported-features": Filter(lambda mask, nf: _supports(mask, nf.part)),
    "target-nf-service-set-id": Filter(
        lambda wanted, nf: profiles.in_service_set(
            nf.part, wanted, or_equivalent="target-nf-set-id" in nf.search.query
        )
    ),
}

FILTERS = (PROFILE_FILTERS, INFO_FILTERS, SERVICE_FILTERS)
_SEEKING = [(name, one.seeks) for table in FILTERS for name, one in table.items() if one.seeks]


def passes(filters: Mapping[str, Filter], search: Search, profile: Json, part: Json) -> bool:
    candidate = Candidate(search, profile, part)
    for name, wanted in search.query.items():
        if name in filters and not filters[name].passes(wanted, candidate):
            return False
    return True


def sought_terms(query: Json) -> list[Sequence[str]]:
    """Lists of terms, each of which finds every match and perhaps more."""
    lists = [seeks(query[name]) for name, seeks in _SEEKING if name in query]
    if "target-nf-service-set-id" in query and "target-nf-set-id" not in query:
        lists.append(exactly("service-set", [query["target-nf-service-set-id"].lower()]))
    return [
        index_terms.of_type(query["target-nf-type"], one)
        for one in lists or [[index_terms.EVERY_NF]]
    ]
