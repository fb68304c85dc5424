"""The query parameters that narrow a search (TS 29.510 table 6.2.3.2.3.1-1).

Each has a row in one of three tables, by what it tests: the profile, an info or a service.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

from sbilab.common.features import from_hex
from sbilab.common.identifiers import split_dnn
from sbilab.generated.nf_discovery import (
    DnnInfoItem,
    ExtSnssai,
    NFProfile,
    NFService,
    SearchNfInstancesQuery,
)
from sbilab.nrf.profile import index_terms, ranges
from sbilab.nrf.profile.identifiers import (
    any_served,
    dnn_matches,
    fqdn_key,
    fqdn_keys,
    guami_key,
    in_nf_set,
    in_service_set,
    lowered,
    networks_of,
    plmn_key,
    snpn_key,
)
from sbilab.nrf.profile.index_terms import exact, exact_or_any
from sbilab.nrf.profile.infos import Info, dnns_by_slice, upf_dnns_by_slice
from sbilab.nrf.profile.slices import any_slice_served, nf_serves_any_slice

Query: TypeAlias = SearchNfInstancesQuery
GuamiList = Literal["guamiList", "backupInfoAmfFailure", "backupInfoAmfRemoval"]
Part = TypeVar("Part")
DnnItem = TypeVar("DnnItem", bound=DnnInfoItem)


@dataclass(frozen=True, slots=True)
class Search:
    query: Query
    # The PLMNs of the NRF.
    home_plmns: Collection[str]
    # The list in which an AMF has to have the `guami`: its own GUAMIs, or those it is a backup for.
    guami_list: GuamiList = "guamiList"

    @property
    def networks(self) -> set[str] | None:
        """The networks that the query names as its target, or None if it names none."""
        networks = set(map(plmn_key, self.query.get("target-plmn-list", ())))
        if "target-snpn" in self.query:
            networks.add(snpn_key(self.query["target-snpn"]))
        return networks or None


class Candidate(NamedTuple, Generic[Part]):
    """An NF that a search is testing."""

    search: Search
    profile: NFProfile
    # What the filter tests: the profile itself, one of its infos or one of its services.
    part: Part


class Filter(NamedTuple, Generic[Part]):
    """Both functions are called only if the query has the filter's parameter."""

    passes: Callable[[Query, Candidate[Part]], bool]
    # Index terms, at least one of which every NF that passes has.
    terms: Callable[[Query], Sequence[str]] | None = None


def _serves_all(served: Collection[str] | None, wanted: Iterable[str]) -> bool:
    return served is None or set(wanted) <= set(served)


def _identity_terms(facet: str, identity: str) -> list[str]:
    return exact_or_any(facet, ranges.number_prefixes(ranges.digits_of(identity)))


def _in_networks(wanted: Iterable[str], nf: Candidate[NFProfile]) -> bool:
    return not networks_of(nf.profile, nf.search.home_plmns).isdisjoint(wanted)


def _has_guami(query: Query, nf: Candidate[Info]) -> bool:
    return guami_key(query["guami"]) in map(guami_key, nf.part.get(nf.search.guami_list, ()))


def _wanted_dnn_items(
    by_slice: Iterable[tuple[ExtSnssai, Sequence[DnnItem]]], query: Query, nf: Candidate[Info]
) -> list[DnnItem]:
    """The DNN items that match both `snssais` and `dnn`, as far as the query has these."""
    networks = networks_of(nf.profile, nf.search.home_plmns)
    return [
        item
        for snssai, items in by_slice
        if "snssais" not in query or any_slice_served([snssai], query["snssais"])
        for item in items
        if "dnn" not in query or dnn_matches(item["dnn"], query["dnn"], networks)
    ]


def _serves_dnn(query: Query, nf: Candidate[Info]) -> bool:
    if "dnnList" in nf.part:
        networks = networks_of(nf.profile, nf.search.home_plmns)
        return any(dnn_matches(dnn, query["dnn"], networks) for dnn in nf.part["dnnList"])
    by_slice = dnns_by_slice(nf.part)
    return not by_slice or bool(_wanted_dnn_items(by_slice, query, nf))


def _info_serves_slices(query: Query, nf: Candidate[Info]) -> bool:
    served = [snssai for snssai, _ in dnns_by_slice(nf.part)]
    return any_slice_served(served or None, query["snssais"])


def _serves_session_types(query: Query, nf: Candidate[Info]) -> bool:
    """The types given for a DNN take precedence over those of the UPF (clause 6.1.6.2.15)."""
    if "sNssaiUpfInfoList" not in nf.part:
        return True
    of_upf = nf.part.get("pduSessionTypes")
    return any(
        _serves_all(item.get("pduSessionTypes", of_upf), query["pdu-session-types"])
        for item in _wanted_dnn_items(upf_dnns_by_slice(nf.part), query, nf)
    )


def _supports(required: str, service: NFService) -> bool:
    return not from_hex(required) & ~from_hex(service.get("supportedFeatures", ""))


def _has_required_features(query: Query, nf: Candidate[NFService]) -> bool:
    required = dict(zip(query["service-names"], query["required-features"], strict=True))
    return _supports(required.get(nf.part["serviceName"], ""), nf.part)


PROFILE_FILTERS: Mapping[str, Filter[NFProfile]] = {
    "target-nf-type": Filter(lambda query, nf: nf.profile["nfType"] == query["target-nf-type"]),
    "target-nf-instance-id": Filter(
        lambda query, nf: nf.profile["nfInstanceId"] == query["target-nf-instance-id"].lower(),
        lambda query: exact("id", [query["target-nf-instance-id"].lower()]),
    ),
    "target-nf-instance-id-list": Filter(
        lambda query, nf: (
            nf.profile["nfInstanceId"] in lowered(query["target-nf-instance-id-list"])
        ),
        lambda query: exact("id", lowered(query["target-nf-instance-id-list"])),
    ),
    "target-nf-fqdn": Filter(
        lambda query, nf: fqdn_key(query["target-nf-fqdn"]) in fqdn_keys(nf.profile),
        lambda query: exact("fqdn", [fqdn_key(query["target-nf-fqdn"])]),
    ),
    "target-nf-set-id": Filter(
        lambda query, nf: in_nf_set(nf.profile, query["target-nf-set-id"]),
        lambda query: exact("set", [query["target-nf-set-id"].lower()]),
    ),
    "target-plmn-list": Filter(
        lambda query, nf: _in_networks(map(plmn_key, query["target-plmn-list"]), nf),
        lambda query: exact_or_any("network", map(plmn_key, query["target-plmn-list"])),
    ),
    "target-snpn": Filter(
        lambda query, nf: _in_networks([snpn_key(query["target-snpn"])], nf),
        lambda query: exact("network", [snpn_key(query["target-snpn"])]),
    ),
    "snssais": Filter(
        lambda query, nf: nf_serves_any_slice(nf.profile, query["snssais"], nf.search.networks),
        lambda query: index_terms.slice_terms(query["snssais"]),
    ),
    "nsi-list": Filter(
        lambda query, nf: any_served(nf.profile.get("nsiList"), query["nsi-list"]),
        lambda query: exact_or_any("nsi", query["nsi-list"]),
    ),
    "serving-scope": Filter(
        lambda query, nf: _serves_all(nf.profile.get("servingScope", ()), query["serving-scope"]),
        lambda query: exact("scope", query["serving-scope"][:1]),
    ),
    "scp-domain-list": Filter(
        lambda query, nf: _serves_all(nf.profile.get("scpDomains", ()), query["scp-domain-list"]),
        lambda query: exact("scp", query["scp-domain-list"][:1]),
    ),
}

# One and the same info has to pass all of these.
INFO_FILTERS: Mapping[str, Filter[Info]] = {
    "group-id-list": Filter(
        lambda query, nf: nf.part.get("groupId") in query["group-id-list"],
        lambda query: exact("group", query["group-id-list"]),
    ),
    "amf-region-id": Filter(
        lambda query, nf: nf.part.get("amfRegionId", "").lower() == query["amf-region-id"].lower(),
        lambda query: exact("amf-region", [query["amf-region-id"].lower()]),
    ),
    "amf-set-id": Filter(
        lambda query, nf: nf.part.get("amfSetId", "").lower() == query["amf-set-id"].lower(),
        lambda query: exact("amf-set", [query["amf-set-id"].lower()]),
    ),
    "guami": Filter(_has_guami, lambda query: exact("guami", [guami_key(query["guami"])])),
    "tai": Filter(
        lambda query, nf: ranges.serves_area(nf.part, {"taiList": [query["tai"]]}),
        lambda query: index_terms.tai_terms([query["tai"]]),
    ),
    "smf-serving-area": Filter(
        lambda query, nf: any_served(nf.part.get("smfServingArea"), [query["smf-serving-area"]]),
        lambda query: exact_or_any("smf-area", [query["smf-serving-area"]]),
    ),
    "snssais": Filter(_info_serves_slices),
    "dnn": Filter(_serves_dnn, lambda query: exact_or_any("dnn", [split_dnn(query["dnn"])[0]])),
    "pdu-session-types": Filter(_serves_session_types),
    "access-type": Filter(
        lambda query, nf: any_served(nf.part.get("accessType"), [query["access-type"]])
    ),
    "supi": Filter(
        lambda query, nf: ranges.serves_identity(nf.part.get("supiRanges"), query["supi"]),
        lambda query: _identity_terms("supi", query["supi"]),
    ),
    "gpsi": Filter(
        lambda query, nf: ranges.serves_identity(nf.part.get("gpsiRanges"), query["gpsi"]),
        lambda query: _identity_terms("gpsi", query["gpsi"]),
    ),
    "routing-indicator": Filter(
        lambda query, nf: any_served(
            nf.part.get("routingIndicators"), [query["routing-indicator"]]
        ),
        lambda query: exact_or_any("routing", [query["routing-indicator"]]),
    ),
    "data-set": Filter(
        lambda query, nf: any_served(nf.part.get("supportedDataSets"), [query["data-set"]])
    ),
    "nwdaf-event-list": Filter(
        lambda query, nf: _serves_all(nf.part.get("nwdafEvents"), query["nwdaf-event-list"]),
        lambda query: exact_or_any("event", query["nwdaf-event-list"][:1]),
    ),
    "event-id-list": Filter(
        lambda query, nf: _serves_all(nf.part.get("eventIds"), query["event-id-list"]),
        lambda query: exact_or_any("event", query["event-id-list"][:1]),
    ),
}

# The members of an info that these filters test. An NF whose type has none of them always passes.
TESTED_MEMBERS: Mapping[str, Sequence[str]] = {
    "tai": ("taiList",),
    "smf-serving-area": ("smfServingArea",),
    "dnn": (
        *("dnnList", "sNssaiSmfInfoList", "sNssaiUpfInfoList", "sNssaiMbUpfInfoList"),
        *("sNssaiEasdfInfoList", "sNssaiInfoList"),
    ),
    "pdu-session-types": ("sNssaiUpfInfoList",),
    "access-type": ("accessType",),
    "supi": ("supiRanges", "supiRangeList"),
    "gpsi": ("gpsiRanges", "gpsiRangeList"),
    "routing-indicator": ("routingIndicators",),
    "data-set": ("supportedDataSets",),
    "nwdaf-event-list": ("nwdafEvents",),
    "event-id-list": ("eventIds",),
}

# An NF needs a service that passes all of these, and only such services are returned.
SERVICE_FILTERS: Mapping[str, Filter[NFService]] = {
    "service-names": Filter(
        lambda query, nf: nf.part["serviceName"] in query["service-names"],
        lambda query: exact("service", query["service-names"]),
    ),
    "required-features": Filter(_has_required_features),
    "supported-features": Filter(lambda query, nf: _supports(query["supported-features"], nf.part)),
    "target-nf-service-set-id": Filter(
        lambda query, nf: in_service_set(
            nf.part, query["target-nf-service-set-id"], or_equivalent="target-nf-set-id" in query
        )
    ),
}

_INDEXED = [
    *((name, one.terms) for name, one in PROFILE_FILTERS.items() if one.terms),
    *((name, one.terms) for name, one in INFO_FILTERS.items() if one.terms),
    *((name, one.terms) for name, one in SERVICE_FILTERS.items() if one.terms),
]


def passes(
    filters: Mapping[str, Filter[Part]], search: Search, profile: NFProfile, part: Part
) -> bool:
    query, candidate = search.query, Candidate(search, profile, part)
    for name in query:  # A loop is faster than all() over a generator.
        if name in filters and not filters[name].passes(query, candidate):
            return False
    return True


def lookup_terms(query: Query) -> list[Sequence[str]]:
    """Lists of index terms. Each list alone finds every matching NF, and perhaps others too."""
    lists = [terms(query) for name, terms in _INDEXED if name in query]
    if "target-nf-service-set-id" in query and "target-nf-set-id" not in query:
        lists.append(exact("service-set", [query["target-nf-service-set-id"].lower()]))
    return [
        index_terms.of_type(query["target-nf-type"], one)
        for one in lists or [[index_terms.EVERY_NF]]
    ]
