"""The filters by a UE's identities, groups and addresses, and by what a PCF provisions."""

import re
from collections.abc import Mapping, Sequence

from sbilab.common.pattern_syntax import lower_case
from sbilab.common.patterns import fullmatch
from sbilab.nrf.discovery.filters.row import (
    NO_FEATURE,
    Candidate,
    Filter,
    Query,
    has_capabilities,
    not_among,
    serving_all,
)
from sbilab.nrf.discovery.filters.sessions import wanted_dnn_items
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import addresses, ranges
from sbilab.nrf.profile.identifiers import (
    all_served,
    any_served,
    lowered,
    plmn_key,
)
from sbilab.nrf.profile.index_terms import exact, exact_or_any
from sbilab.nrf.profile.infos import Info

# Without ranges, these serve the subscribers of their own PLMNs (NOTE 1 of their info's table).
_BOUND_TO_PLMN = ("AUSF", "BSF", "CHF", "DCSF", "HSS", "PCF", "TSCTSF", "UDM", "UDR")
# An IMS private identity that is derived from an IMSI (TS 23.003 clause 13.3).
_DERIVED_IMPI = re.compile(r"([0-9]{5,15})@ims\.mnc[0-9]{3}\.mcc[0-9]{3}\.3gppnetwork\.org", re.I)


def _identity_terms(facet: str, identity: str) -> list[str]:
    return exact_or_any(facet, ranges.number_prefixes(ranges.digits_of(identity)))


def _serves_imsi(
    served: Sequence[ranges.Range] | None, imsi: str | None, spelling: str, nf: Candidate[Info]
) -> bool:
    if served is not None:
        return ranges.contains(served, imsi, spelling)
    if imsi is None or nf.profile["nfType"] not in _BOUND_TO_PLMN or "snpnList" in nf.profile:
        return True
    return nf.is_in_any([f"{imsi[:3]}-{imsi[3:5]}", f"{imsi[:3]}-{imsi[3:6]}"])


def _serves_supi(query: Query, nf: Candidate[Info]) -> bool:
    supi = query["supi"]
    if not supi.startswith("imsi-"):
        return ranges.serves_identity(nf.part.get("supiRanges"), supi)
    return _serves_imsi(nf.part.get("supiRanges"), ranges.digits_of(supi), supi, nf)


def _serves_gpsi(query: Query, nf: Candidate[Info]) -> bool:
    if "msisdnRanges" not in nf.part:
        return ranges.serves_identity(nf.part.get("gpsiRanges"), query["gpsi"])
    digits = ranges.digits_of(query["gpsi"])
    return ranges.contains(nf.part["msisdnRanges"], digits, query["gpsi"], digits or "")


def _serves_text(served: Sequence[ranges.Range] | None, text: str) -> bool:
    return served is None or ranges.contains(served, text if text.isdecimal() else None, text)


def _serves_private_identity(query: Query, nf: Candidate[Info]) -> bool:
    """An HSS registers only the IMSIs of identities derived from them (6.1.6.2.57 NOTE 2)."""
    wanted, served = query["ims-private-identity"], nf.part.get("imsPrivateIdentityRanges")
    if served is None and (derived := _DERIVED_IMPI.fullmatch(wanted)):
        return _serves_imsi(nf.part.get("imsiRanges"), derived[1], derived[1], nf)
    return _serves_text(served, wanted)


def _serves_external_group(query: Query, nf: Candidate[Info]) -> bool:
    """Only an HSS that lists no groups serves none (clause 6.1.6.2.57)."""
    served = nf.part.get("externalGroupIdentifiersRanges")
    if served is None and nf.profile["nfType"] == "HSS":
        return False
    return _serves_text(served, query["external-group-identity"])


def _serves_internal_group(query: Query, nf: Candidate[Info]) -> bool:
    """Only a TSCTSF that lists no groups serves all (clause 6.1.6.2.91)."""
    wanted = query["internal-group-identity"]
    if "internalGroupIdentifiersRanges" not in nf.part:
        listed = lowered(nf.part.get("internalGroupId", ()))
        return nf.profile["nfType"] == "TSCTSF" or wanted.lower() in listed

    # The local id at the end has a varying length.
    def order(group: str) -> tuple[str, int, str]:
        service, _, local = group.lower().rpartition("-")
        return service, len(local.lstrip("0")), local.lstrip("0")

    return any(
        order(one["start"]) <= order(wanted) <= order(one["end"])
        if "start" in one and "end" in one
        else "pattern" in one and fullmatch(one["pattern"], wanted)
        for one in nf.part["internalGroupIdentifiersRanges"]
    )


def _serves_public_key(query: Query, nf: Candidate[Info]) -> bool:
    indicator = [query["routing-indicator"]] if "routing-indicator" in query else []
    return "suciInfos" not in nf.part or any(
        all_served(one.get("routingInds"), indicator)
        and query["home-pub-key-id"] in one.get("hNwPubKeyIds", [query["home-pub-key-id"]])
        for one in nf.part["suciInfos"]
    )


def _stores_shared_data(query: Query, nf: Candidate[Info]) -> bool:
    return "sharedDataIdRanges" not in nf.part or any(
        "pattern" in one and fullmatch(one["pattern"], query["shared-data-id"])
        for one in nf.part["sharedDataIdRanges"]
    )


def _has_storage(query: Query, nf: Candidate[Info]) -> bool:
    if "storageIdRanges" not in nf.part:
        return True
    return any(
        "storage-id" not in query or _serves_text(storages, query["storage-id"])
        for realm, storages in nf.part["storageIdRanges"].items()
        if realm == query.get("realm-id", realm)
    )


def _serves_ue_address(query: Query, nf: Candidate[Info], address: str) -> bool:
    """Only a BSF that lists no ranges serves all. A UPF is found by its NATed ones (NOTE 27)."""
    info, is_v6 = nf.part, ":" in address
    served: Sequence[addresses.Span] | None
    if nf.profile["nfType"] == "BSF":
        served = info.get("ipv6PrefixRanges") if is_v6 else info.get("ipv4AddressRanges")
    elif nf.profile["nfType"] == "PCSCF":
        served = (
            info.get("servedIpv6PrefixRanges", ())
            if is_v6
            else info.get("servedIpv4AddressRanges", ())
        )
    else:
        served = [
            span
            for item in wanted_dnn_items(query, nf)
            for span in (
                item.get("natedIpv6PrefixRanges", ())
                if is_v6
                else item.get("natedIpv4AddressRanges", ())
            )
        ]
    return served is None or addresses.in_spans(served, address)


def _serves_mac_address(query: Query, nf: Candidate[Info]) -> bool:
    served, address = nf.part.get("macAddrPatterns"), query["mac-addr"].lower()
    return served is None or any(fullmatch(lower_case(one), address) for one in served)


def _serves_ims_domain(query: Query, nf: Candidate[Info]) -> bool:
    """The documents of Release 18 misspell the member."""
    served = [*nf.part.get("imsDomainNameList", ()), *nf.part.get("imsDomianNameList", ())]
    return not served or query["ims-domain-name"].lower() in lowered(served)


_UDR, _UDM, _HSS, _UDSF = "6.1.6.2.6", "6.1.6.2.7", "6.1.6.2.57", "6.1.6.2.63"
_PCF, _BSF = "6.1.6.2.20", "6.1.6.2.21"
_UE_ADDRESSES = "ipDomainList servedIpv4AddressRanges sNssaiUpfInfoList"

FILTERS: Mapping[str, Filter[Info]] = {
    "group-id-list": Filter(
        NO_FEATURE,
        _UDM,
        "",
        lambda query, nf: nf.part.get("groupId") in query["group-id-list"],
        lambda query: exact("group", query["group-id-list"]),
    ),
    "supi": Filter(
        NO_FEATURE,
        _UDM,
        "supiRanges supiRangeList",
        _serves_supi,
        lambda query: _identity_terms("supi", query["supi"]),
    ),
    "gpsi": Filter(
        NO_FEATURE,
        _UDM,
        "gpsiRanges gpsiRangeList msisdnRanges",
        _serves_gpsi,
        lambda query: _identity_terms("gpsi", query["gpsi"]),
    ),
    "external-group-identity": Filter(
        NO_FEATURE, _UDM, "externalGroupIdentifiersRanges", _serves_external_group
    ),
    "internal-group-identity": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UDM,
        "internalGroupIdentifiersRanges internalGroupId",
        _serves_internal_group,
    ),
    "routing-indicator": Filter(
        NO_FEATURE,
        _UDM,
        "routingIndicators",
        lambda query, nf: any_served(
            nf.part.get("routingIndicators"), [query["routing-indicator"]]
        ),
        lambda query: exact_or_any("routing", [query["routing-indicator"]]),
    ),
    "home-pub-key-id": Filter(
        Feature.QUERY_SBIPROTOC17, "6.1.6.2.71", "suciInfos", _serves_public_key
    ),
    "data-set": Filter(
        NO_FEATURE,
        _UDR,
        "supportedDataSets",
        lambda query, nf: any_served(nf.part.get("supportedDataSets"), [query["data-set"]]),
    ),
    "shared-data-id": Filter(
        Feature.QUERY_SBIPROTOC17, _UDR, "sharedDataIdRanges", _stores_shared_data
    ),
    "any-ue-ind": Filter(
        NO_FEATURE,
        _UDR,
        "anyUeInd anyUeUdmSingleInstance",
        lambda _, nf: nf.part.get("anyUeInd") or nf.part.get("anyUeUdmSingleInstance"),
    ),
    "realm-id": Filter(Feature.QUERY_PARAMS_EXT4, _UDSF, "storageIdRanges", _has_storage),
    "storage-id": Filter(Feature.QUERY_PARAMS_EXT4, _UDSF, "storageIdRanges", _has_storage),
    "chf-supported-plmn": Filter(
        NO_FEATURE,
        "6.1.6.2.32",
        "plmnRangeList",
        lambda query, nf: ranges.serves_plmn(
            nf.part.get("plmnRangeList"), query["chf-supported-plmn"]
        ),
    ),
    "ue-ipv4-address": Filter(
        NO_FEATURE,
        _BSF,
        _UE_ADDRESSES,
        lambda query, nf: _serves_ue_address(query, nf, query["ue-ipv4-address"]),
    ),
    "ue-ipv6-prefix": Filter(
        NO_FEATURE,
        _BSF,
        _UE_ADDRESSES,
        lambda query, nf: _serves_ue_address(query, nf, query["ue-ipv6-prefix"]),
    ),
    "ip-domain": Filter(
        NO_FEATURE,
        _BSF,
        "ipDomainList",
        lambda query, nf: any_served(nf.part.get("ipDomainList"), [query["ip-domain"]]),
    ),
    "mac-addr": Filter(NO_FEATURE, _BSF, "macAddrPatterns", _serves_mac_address),
    "imsi": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _HSS,
        "imsiRanges",
        lambda query, nf: _serves_imsi(nf.part.get("imsiRanges"), query["imsi"], query["imsi"], nf),
    ),
    "msisdn": Filter(
        Feature.QUERY_PARAMS_EXT3,
        _HSS,
        "msisdnRanges",
        lambda query, nf: _serves_text(nf.part.get("msisdnRanges"), query["msisdn"]),
    ),
    "ims-private-identity": Filter(
        Feature.QUERY_PARAMS_EXT3, _HSS, "imsPrivateIdentityRanges", _serves_private_identity
    ),
    "ims-public-identity": Filter(
        Feature.QUERY_PARAMS_EXT3,
        _HSS,
        "imsPublicIdentityRanges",
        lambda query, nf: _serves_text(
            nf.part.get("imsPublicIdentityRanges"), query["ims-public-identity"]
        ),
    ),
    "ims-domain-name": Filter(
        Feature.QUERY_NG_RTC, "6.1.6.2.114", "imsDomainNameList", _serves_ims_domain
    ),
    **serving_all(
        "media-capability-list",
        Feature.QUERY_NG_RTC,
        "6.1.6.2.117",
        "mediaCapabilityList",
        lambda wanted, nf: not_among(nf.part.get("mediaCapabilityList", ()), wanted),
    ),
    "support-serving-plmn": Filter(
        NO_FEATURE,
        "6.1.6.2.53",
        "servingPlmns",
        lambda query, nf: (
            "servingPlmns" not in nf.part
            or plmn_key(query["support-serving-plmn"]) in map(plmn_key, nf.part["servingPlmns"])
        ),
    ),
    "v2x-support-ind": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _PCF,
        "v2xSupportInd",
        lambda query, nf: nf.part.get("v2xSupportInd", False) == query["v2x-support-ind"],
    ),
    "v2x-capability": Filter(
        Feature.QUERY_SBIPROTOC17,
        _PCF,
        "v2xCapability",
        lambda query, nf: has_capabilities(nf.part.get("v2xCapability"), query["v2x-capability"]),
    ),
    "prose-support-ind": Filter(
        Feature.QUERY_5G_PROSE,
        _PCF,
        "proseSupportInd",
        lambda query, nf: nf.part.get("proseSupportInd", False) == query["prose-support-ind"],
    ),
    "prose-capability": Filter(
        Feature.QUERY_5G_PROSE,
        _PCF,
        "proseCapability",
        lambda query, nf: has_capabilities(
            nf.part.get("proseCapability"), query["prose-capability"]
        ),
    ),
    "a2x-support-ind": Filter(
        Feature.QUERY_A2X, _PCF, "a2xSupportInd", lambda query, nf: nf.part.get("a2xSupportInd")
    ),
    "a2x-capability": Filter(
        Feature.QUERY_A2X,
        _PCF,
        "a2xCapability",
        lambda query, nf: has_capabilities(nf.part.get("a2xCapability"), query["a2x-capability"]),
    ),
    "ursp-delivery-eps-support-ind": Filter(
        Feature.QUERY_UEPO, _PCF, "urspEpsSupport", lambda query, nf: nf.part.get("urspEpsSupport")
    ),
    "ranging-sl-pos-support-ind": Filter(
        Feature.QUERY_5G_RANGINGSLPOS,
        _PCF,
        "rangingSlPosSupportInd rangingslposSupportInd",
        lambda _, nf: (
            nf.part.get("rangingSlPosSupportInd") or nf.part.get("rangingslposSupportInd")
        ),
    ),
}
