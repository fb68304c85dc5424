"""The filters for AMFs, NSACFs and location functions, and for the area of any NF."""

from collections.abc import Collection, Mapping, Sequence

from sbilab.generated.nf_discovery import (
    NFProfile,
    Tai,
)
from sbilab.nrf.discovery.filters.row import (
    NO_FEATURE,
    Candidate,
    Filter,
    Query,
    has_capabilities,
    has_wanted_slice,
    serving_all,
)
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import index_terms, ranges
from sbilab.nrf.profile.identifiers import (
    all_served,
    any_served,
    guami_key,
)
from sbilab.nrf.profile.index_terms import exact
from sbilab.nrf.profile.infos import Info, infos_of


def serves_tais(tais: Sequence[Tai], nf: Candidate[Info]) -> list[Tai]:
    """An info that names no area serves the TAIs of the NF's networks.

    That of a UPF or an SMS-IWMSC serves all (clauses 6.1.6.2.13 and 6.1.6.2.108).
    """
    if ranges.names_area(nf.part):
        return ranges.served_tais(nf.part, tais)
    serves_all = nf.profile["nfType"] in ("UPF", "MB_UPF", "SMS_IWMSC")
    return [tai for tai in tais if serves_all or nf.is_in_any([ranges.network_of(tai)])]


def _serves_tai(query: Query, nf: Candidate[Info]) -> bool:
    """The filter for MBS sessions tests the TAI itself, since a session has an area of its own."""
    return "mbs-session-id-list" in query or bool(serves_tais([query["tai"]], nf))


def _tai_terms(query: Query) -> list[str]:
    if "mbs-session-id-list" in query:
        return [index_terms.EVERY_NF]
    return index_terms.tai_terms([query["tai"]])


def _unserved_tais(tais: Sequence[Tai], nf: Candidate[Info]) -> list[Tai]:
    served = set(map(id, serves_tais(tais, nf)))
    return [tai for tai in tais if id(tai) not in served]


def _has_guami(query: Query, nf: Candidate[Info]) -> bool:
    return guami_key(query["guami"]) in map(guami_key, nf.part.get(nf.search.guami_list, ()))


def _can_onboard(query: Query, nf: Candidate[Info]) -> object:
    return (
        nf.part.get("amfOnboardingCapability")
        or nf.part.get("smfOnboardingCapability")
        or nf.part.get("smfUPRPCapability")
    )


def _serves_nsac_area(query: Query, nf: Candidate[Info]) -> bool:
    if query["nsac-sai"] != "ENTIRE_PLMN":
        return any_served(nf.part.get("nsacSaiList"), [query["nsac-sai"]])
    if "snssaiListForEntirePlmn" in nf.part:
        return has_wanted_slice(query, nf, nf.part["snssaiListForEntirePlmn"])
    return "ENTIRE_PLMN" in nf.part.get("nsacSaiList", ())


def _has_pru_in_tai(query: Query, nf: Candidate[Info]) -> bool:
    return bool(ranges.served_tais(nf.part.get("pruExistenceInfo", {}), [query["pru-tai"]]))


def is_dedicated_to_others(profile: NFProfile, client_types: Collection[str]) -> bool:
    """An LMF or a GMLC with client types is only for these (clauses 6.1.6.2.46 and .47)."""
    return not any(
        any_served(one.get("servingClientTypes"), client_types) for one in infos_of(profile)
    )


# A search with one of these is for NFs that the requester knows already, whomever they serve.
NAMING_PARAMETERS = (
    *("target-nf-instance-id", "target-nf-instance-id-list", "target-nf-fqdn"),
    *("lmf-id", "gmlc-number"),
)

_AMF, _NSACF, _LMF = "6.1.6.2.11", "6.1.6.2.81", "6.1.6.2.46"

FILTERS: Mapping[str, Filter[Info]] = {
    "tai": Filter(
        NO_FEATURE,
        _AMF,
        "taiList taiRangeList",
        _serves_tai,
        _tai_terms,
    ),
    **serving_all(
        "tai-list",
        Feature.QUERY_EEDGE_5GC | Feature.QUERY_TAI_LIST,
        _AMF,
        "taiList taiRangeList",
        _unserved_tais,
        lambda query: index_terms.tai_terms(
            query["tai-list"][: None if "nf-tai-list-ind" in query else 1]
        ),
    ),
    "amf-region-id": Filter(
        NO_FEATURE,
        _AMF,
        "",
        lambda query, nf: nf.part.get("amfRegionId", "").lower() == query["amf-region-id"].lower(),
        lambda query: exact("amf-region", [query["amf-region-id"].lower()]),
    ),
    "amf-set-id": Filter(
        NO_FEATURE,
        _AMF,
        "",
        lambda query, nf: nf.part.get("amfSetId", "").lower() == query["amf-set-id"].lower(),
        lambda query: exact("amf-set", [query["amf-set-id"].lower()]),
    ),
    "guami": Filter(
        NO_FEATURE, _AMF, "", _has_guami, lambda query: exact("guami", [guami_key(query["guami"])])
    ),
    "support-onboarding-capability": Filter(
        Feature.QUERY_ENPN, _AMF, "amfOnboardingCapability smfOnboardingCapability", _can_onboard
    ),
    "high-latency-com": Filter(
        Feature.QUERY_HLC, _AMF, "highLatencyCom", lambda query, nf: nf.part.get("highLatencyCom")
    ),
    "pra-id-list": Filter(
        NO_FEATURE,
        _AMF,
        "praIdList",
        lambda query, nf: all_served(nf.part.get("praIdList", ()), query["pra-id-list"]),
    ),
    "nsacf-capability": Filter(
        Feature.NSAC,
        _NSACF,
        "nsacfCapability",
        lambda query, nf: has_capabilities(
            nf.part.get("nsacfCapability"), query["nsacf-capability"]
        ),
    ),
    "nsac-sai": Filter(Feature.QUERY_ENS_PH2, _NSACF, "nsacSaiList", _serves_nsac_area),
    "lmf-id": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _LMF,
        "lmfId",
        lambda query, nf: nf.part.get("lmfId") == query["lmf-id"],
    ),
    "client-type": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _LMF,
        "servingClientTypes",
        lambda query, nf: any_served(nf.part.get("servingClientTypes"), [query["client-type"]]),
    ),
    "an-node-type": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _LMF,
        "servingAnNodeTypes",
        lambda query, nf: any_served(nf.part.get("servingAnNodeTypes"), [query["an-node-type"]]),
    ),
    "rat-type": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _LMF,
        "servingRatTypes",
        lambda query, nf: any_served(nf.part.get("servingRatTypes"), [query["rat-type"]]),
    ),
    "pru-tai": Filter(Feature.QUERY_ELCS_PH3, _LMF, "pruExistenceInfo", _has_pru_in_tai),
    "pru-support-ind": Filter(
        Feature.QUERY_ELCS_PH3,
        _LMF,
        "pruSupportInd",
        lambda query, nf: nf.part.get("pruSupportInd", False) == query["pru-support-ind"],
    ),
    "aiml-positioning-ind": Filter(
        NO_FEATURE, _LMF, "aimlPosInd", lambda query, nf: nf.part.get("aimlPosInd")
    ),
    "gmlc-number": Filter(
        Feature.QUERY_ELCS,
        "6.1.6.2.47",
        "gmlcNumbers",
        lambda query, nf: any_served(nf.part.get("gmlcNumbers", ()), [query["gmlc-number"]]),
    ),
}
