"""The index terms that bring profiles together with searches and subscriptions.

A profile offers terms, and a search or subscription seeks some. Whatever matches shares a term,
so a lookup by term yields few candidates and misses none; the rules then decide.
"""

from collections.abc import Iterable

from sbilab.common.identifiers import snssai_key, split_dnn
from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import Json, fqdn_key, guami_key, lowered
from sbilab.nrf.profile.ranges import ANY, number_prefixes, range_prefix, tac_ranges

EVERY_NF = "nf"

# What a running NF keeps changing. No term is made from these.
_PASSING = dict.fromkeys(
    ("load", "loadTimeStamp", "capacity", "priority", "nfStatus", "heartBeatTimer", "recoveryTime")
)


def exactly(facet: str, values: Iterable[str]) -> list[str]:
    return [f"{facet}:{value}" for value in values]


def or_any(facet: str, values: Iterable[str]) -> list[str]:
    """For a facet in which a profile may serve everything."""
    return exactly(facet, [*values, ANY])


def of_type(nf_type: str, terms: Iterable[str]) -> list[str]:
    """Keeps the NFs of other types out of a lookup. The length ends a type of any spelling."""
    prefix = f"{len(nf_type)}:{nf_type}/"
    return [prefix + term for term in terms]


def slice_terms(snssais: Iterable[Json]) -> list[str]:
    """Seeks slices: each by name, or among the SD ranges of its SST."""
    return or_any(
        "slice", (key for one in snssais for key in (snssai_key(one), f"{one['sst']}-{ANY}"))
    )


def tai_terms(tais: Iterable[Json]) -> list[str]:
    return or_any("tac", (prefix for tai in tais for prefix in number_prefixes(tai["tac"])))


def offer_the_same(old: Json, new: Json) -> bool:
    """A quick look: False where it cannot tell."""
    return {**old, **_PASSING} == {**new, **_PASSING}


def offered_terms(profile: Json) -> set[str]:
    services = profiles.services(profile).values()
    service_sets = [one for service in services for one in service.get("nfServiceSetIdList", ())]
    facets: list[tuple[str, Iterable[str]]] = [
        ("id", [profile["nfInstanceId"]]),
        ("fqdn", map(fqdn_key, profiles.only(profile, ("fqdn", "interPlmnFqdn")).values())),
        ("network", profiles.networks(profile, [ANY])),
        ("set", lowered(profile.get("nfSetIdList", ()))),
        ("scope", profile.get("servingScope", ())),
        ("scp", profile.get("scpDomains", ())),
        ("nsi", profile.get("nsiList", [ANY])),
        ("service", (service["serviceName"] for service in services)),
        ("service-set", lowered(service_sets)),
    ]
    ways_in = profiles.ways_in(profile)
    # Those that name no slices all inherit the same.
    with_slices = [one for one in ways_in if "sNssais" in one or "perPlmnSnssaiList" in one]
    for service in with_slices + [{}] * (len(with_slices) < len(ways_in)):
        slices = profiles.slices_of(profile, service)
        facets.append(("slice", [ANY] if slices is None else map(_slice_value, slices)))
    if "perPlmnSnssaiList" in profile:
        facets.append(("slice", map(_slice_value, profiles.declared_slices(profile) or ())))
    for info in profiles.infos(profile):
        facets += _info_facets(info)
    return {EVERY_NF, *[f"{facet}:{value}" for facet, values in facets for value in values]}


def _slice_value(snssai: Json) -> str:
    ranged = "sdRanges" in snssai or "wildcardSd" in snssai
    return f"{snssai['sst']}-{ANY}" if ranged else snssai_key(snssai)


def _info_facets(info: Json) -> list[tuple[str, Iterable[str]]]:
    guamis = profiles.only(info, ("guamiList", "backupInfoAmfFailure", "backupInfoAmfRemoval"))
    dnns = [item["dnn"] for _, items in profiles.sliced_dnns(info) for item in items]
    return [
        ("group", profiles.only(info, ["groupId"]).values()),
        ("amf-region", lowered(profiles.only(info, ["amfRegionId"]).values())),
        ("amf-set", lowered(profiles.only(info, ["amfSetId"]).values())),
        ("guami", (guami_key(guami) for listed in guamis.values() for guami in listed)),
        ("tac", [range_prefix(range_) for _, range_ in tac_ranges(info)] or [ANY]),
        ("smf-area", info.get("smfServingArea", [ANY])),
        ("dnn", [split_dnn(dnn)[0] for dnn in info.get("dnnList", dnns)] or [ANY]),
        ("supi", [range_prefix(range_) for range_ in info.get("supiRanges", ())] or [ANY]),
        ("gpsi", [range_prefix(range_) for range_ in info.get("gpsiRanges", ())] or [ANY]),
        ("routing", info.get("routingIndicators", [ANY])),
        ("event", [*info.get("eventIds", [ANY]), *info.get("nwdafEvents", [ANY])]),
    ]
