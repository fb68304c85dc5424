"""Reads an NF profile (TS 29.510 clause 6.1.6.2.2): its services, networks, slices and info."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from sbilab.common.identifiers import snssais_overlap

Json = Mapping[str, Any]

SERVICE_MAP, SERVICE_ARRAY = "nfServiceList", "nfServices"
WRITE_ONLY = ("nfProfileChangesSupportInd", "nfProfilePartialUpdateChangesSupportInd")
ADDRESSES = ("fqdn", "ipv4Addresses", "ipv6Addresses")

_AREA = ("taiList", "taiRangeList")
_SUBSCRIBERS = ("groupId", "supiRanges", "gpsiRanges")
_SOURCES = ("servingNfTypeList", "servingNfSetIdList")
_GUAMIS = ("guamiList", "backupInfoAmfFailure", "backupInfoAmfRemoval")
_EXPOSURE = ("afEeData", "pfdData", "externalGroupIdentifiersRanges", "servedFqdnList")

# For each NF type: the attributes that hold its info, and the members that the rules read there.
# Any other member is unknown to the schema, so it may hold anything.
_INFO: Mapping[str, tuple[Sequence[str], Sequence[str]]] = {
    "AMF": (
        ("amfInfo", "amfInfoList"),
        ("amfRegionId", "amfSetId", *_GUAMIS, *_AREA, "amfOnboardingCapability"),
    ),
    "AUSF": (("ausfInfo", "ausfInfoList"), ("groupId", "supiRanges", "routingIndicators")),
    "BSF": (("bsfInfo", "bsfInfoList"), (*_SUBSCRIBERS, "dnnList")),
    "CHF": (("chfInfo", "chfInfoList"), ("groupId", "supiRangeList", "gpsiRangeList")),
    "DCCF": (("dccfInfo",), (*_AREA, *_SOURCES)),
    "EASDF": (("easdfInfoList",), ("sNssaiEasdfInfoList",)),
    "HSS": (("hssInfoList",), ("groupId",)),
    "LMF": (("lmfInfo",), _AREA),
    "MB_SMF": (("mbSmfInfoList",), ("sNssaiInfoList", *_AREA)),
    "MB_UPF": (("mbUpfInfoList",), ("sNssaiMbUpfInfoList", *_AREA)),
    "MFAF": (("mfafInfo",), _AREA),
    "NEF": (("nefInfo",), (*_EXPOSURE, "gpsiRanges", *_AREA)),
    "NSACF": (("nsacfInfoList",), _AREA),
    "NSSAAF": (("nssaafInfo",), ("supiRanges",)),
    "NWDAF": (
        ("nwdafInfo", "nwdafInfoList"),
        ("eventIds", "nwdafEvents", "mlAnalyticsList", *_AREA, *_SOURCES),
    ),
    "PCF": (("pcfInfo", "pcfInfoList"), (*_SUBSCRIBERS, "dnnList")),
    "PCSCF": (("pcscfInfoList",), ("dnnList", "accessType")),
    "SMF": (
        ("smfInfo", "smfInfoList"),
        ("sNssaiSmfInfoList", "accessType", *_AREA, "smfOnboardingCapability", "smfUPRPCapability"),
    ),
    "TSCTSF": (("tsctsfInfoList",), ("sNssaiInfoList", "supiRanges", "gpsiRanges")),
    "UDM": (("udmInfo", "udmInfoList"), (*_SUBSCRIBERS, "routingIndicators")),
    "UDR": (("udrInfo", "udrInfoList"), (*_SUBSCRIBERS, "supportedDataSets")),
    "UDSF": (("udsfInfo", "udsfInfoList"), ("groupId", "supiRanges")),
    "UPF": (
        ("upfInfo", "upfInfoList"),
        ("sNssaiUpfInfoList", "smfServingArea", "pduSessionTypes", *_AREA),
    ),
}
# They are reached over N4, N4mb and Gm, whatever services they offer besides (NOTE 2).
_WITH_OWN_INTERFACE = ("UPF", "MB_UPF", "PCSCF")
_CHF_NAMES = {"supiRangeList": "supiRanges", "gpsiRangeList": "gpsiRanges"}
# The lists of slices in an info, each with the name of the DNN list in its items.
_SLICE_LISTS = {
    "sNssaiSmfInfoList": "dnnSmfInfoList",
    "sNssaiUpfInfoList": "dnnUpfInfoList",
    "sNssaiMbUpfInfoList": "dnnUpfInfoList",
    "sNssaiEasdfInfoList": "dnnEasdfInfoList",
    "sNssaiInfoList": "dnnInfoList",
}


def without(document: Json, names: Iterable[str]) -> dict[str, Any]:
    rest = {**document}
    for name in names:
        rest.pop(name, None)
    return rest


def only(document: Json, names: Iterable[str]) -> dict[str, Any]:
    part = {}
    for name in names:
        if name in document:
            part[name] = document[name]
    return part


def services(profile: Json) -> dict[str, Json]:
    """The services by id, in whichever form they were registered. Given both, the map wins."""
    listed = {service["serviceInstanceId"]: service for service in profile.get(SERVICE_ARRAY, ())}
    return {**listed, **profile[SERVICE_MAP]} if SERVICE_MAP in profile else listed


def is_used_directly(profile: Json) -> bool:
    """Whether the NF is of use to a consumer that gets none of its services."""
    return profile["nfType"] in _WITH_OWN_INTERFACE or not (
        profile.get(SERVICE_ARRAY) or profile.get(SERVICE_MAP)
    )


def ways_in(profile: Json) -> list[Json]:
    """Its services and, if it is used directly, an empty one, which inherits from the profile."""
    return [*services(profile).values(), *([{}] if is_used_directly(profile) else [])]


def with_services(profile: Json, offered: Mapping[str, Json], *, as_map: bool) -> dict[str, Any]:
    result = without(profile, (SERVICE_MAP, SERVICE_ARRAY))
    if offered and as_map:
        result[SERVICE_MAP] = dict(offered)
    elif offered:
        result[SERVICE_ARRAY] = list(offered.values())
    return result


def in_form(profile: Json, *, as_map: bool) -> dict[str, Any]:
    return with_services(profile, services(profile), as_map=as_map)


def skeleton(profile: Json) -> dict[str, Any]:
    """The least that is a valid profile."""
    address = next(name for name in ADDRESSES if name in profile)
    return only(profile, ("nfInstanceId", "nfType", "nfStatus", address))


def placed_infos(profile: Json) -> list[tuple[tuple[str, ...], dict[str, Any]]]:
    """Each `xInfo` and entry of `xInfoList` for the NF's own type, with its path."""
    attributes, members = _INFO.get(profile["nfType"], ((), ()))
    found: list[tuple[tuple[str, ...], Json]] = []
    for name in only(profile, attributes):
        if name.endswith("List"):
            found += [((name, key), info) for key, info in profile[name].items()]
        else:
            found.append(((name,), profile[name]))
    return [(path, only(info, members)) for path, info in found]


def infos(profile: Json) -> list[Json]:
    """An NF that gave no info has one empty info: it restricts nothing."""
    found: list[Json] = [info for _, info in placed_infos(profile)]
    if profile["nfType"] == "CHF":
        found = [{_CHF_NAMES.get(name, name): one[name] for name in one} for one in found]
    return found or [{}]


def sliced_dnns(info: Json) -> list[tuple[Json, list[Json]]]:
    """The slices of an info, each with its DNN items."""
    found = []
    for name, items in only(info, _SLICE_LISTS).items():
        # The official schemas of MB-SMF and TSCTSF info forget to say that this map is an object.
        entries = (
            items if name != "sNssaiInfoList" else items.values() if type(items) is dict else ()
        )
        found += [(item["sNssai"], item.get(_SLICE_LISTS[name], [])) for item in entries]
    return found


# Networks and other identifiers, each in one spelling (TS 29.571 clause 5.4.2).


def plmn_key(plmn: Json) -> str:
    return f"{plmn['mcc']}-{plmn['mnc']}"


def network_key(plmn: Json, nid: str | None) -> str:
    """A PLMN or, with a NID, an SNPN."""
    return plmn_key(plmn) if nid is None else f"{plmn_key(plmn)}-{nid}".lower()


def snpn_key(snpn: Json) -> str:
    return network_key(snpn, snpn.get("nid"))


def guami_key(guami: Json) -> str:
    return f"{snpn_key(guami['plmnId'])}/{guami['amfId'].lower()}"


def fqdn_key(fqdn: str) -> str:
    return fqdn.lower().removesuffix(".")


def lowered(names: Iterable[str]) -> set[str]:
    return {name.lower() for name in names}


def has_id(info: Json, member: str, hex_id: str) -> bool:
    return bool(info.get(member, "").lower() == hex_id.lower())


def in_nf_set(profile: Json, nf_set_id: str) -> bool:
    return nf_set_id.lower() in lowered(profile.get("nfSetIdList", ()))


def service_set_kind(service_set_id: str) -> str:
    """What equivalent service sets share: the set id and service name (TS 23.003 clause 28.13)."""
    return service_set_id.lower().partition(".nfi")[0]


def in_service_set(service: Json, service_set_id: str, *, or_equivalent: bool) -> bool:
    spell = service_set_kind if or_equivalent else str.lower
    return spell(service_set_id) in map(spell, service.get("nfServiceSetIdList", ()))


def networks(profile: Json, home: Collection[str]) -> set[str]:
    """The NF's PLMNs and SNPNs. One that names none is in the PLMNs of the NRF."""
    named = {
        *map(plmn_key, profile.get("plmnList", ())),
        *map(snpn_key, profile.get("snpnList", ())),
    }
    return named or set(home)


def plmn_list(profile: Json, home: Collection[str]) -> list[Json]:
    if "plmnList" in profile or "snpnList" in profile:
        return list(profile.get("plmnList", ()))
    return [{"mcc": plmn[:3], "mnc": plmn[4:]} for plmn in home]


# Slices


def declared_slices(holder: Json, within: Collection[str] | None = None) -> list[Json] | None:
    """The slices of a profile or service, in some networks or in all. None if it names none."""
    if "perPlmnSnssaiList" not in holder:
        return holder.get("sNssais")
    return [
        snssai
        for entry in holder["perPlmnSnssaiList"]
        if within is None or network_key(entry["plmnId"], entry.get("nid")) in within
        for snssai in entry["sNssaiList"]
    ]


def any_slice(served: Sequence[Json] | None, wanted: Sequence[Json]) -> bool:
    """Whether a wanted slice is served. None serves every slice."""
    if served is None:
        return bool(wanted)
    return any(snssais_overlap(one, other) for one in served for other in wanted)


def slices_of(
    profile: Json, service: Json, within: Collection[str] | None = None
) -> list[Json] | None:
    """What a service serves: its own slices prevail, then those of the info, then the profile's."""
    if (own := declared_slices(service, within)) is not None:
        return own
    declared = declared_slices(profile, within)
    by_info = [sliced_dnns(info) for info in infos(profile)]
    if not all(by_info):
        return declared
    in_infos = [snssai for slices in by_info for snssai, _ in slices]
    if within is not None and "perPlmnSnssaiList" in profile:
        # An info does not say in which network a slice is served.
        return [snssai for snssai in declared or () if any_slice(in_infos, [snssai])]
    return in_infos


def serves_slices(
    profile: Json, wanted: Sequence[Json], within: Collection[str] | None = None
) -> bool:
    return any(any_slice(slices_of(profile, one, within), wanted) for one in ways_in(profile))


def any_listed(served: Collection[Any] | None, wanted: Iterable[Any]) -> bool:
    """Whether a wanted value is served. An absent list serves every value."""
    return served is None or any(value in served for value in wanted)
