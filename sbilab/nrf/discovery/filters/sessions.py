"""The filters for SMFs, UPFs and EASDFs, and for the slices and DNNs of any NF."""

from collections.abc import Iterable, Mapping
from typing import Any

from sbilab.generated.nf_discovery import (
    Tai,
)
from sbilab.nrf.discovery.filters.row import (
    NO_FEATURE,
    Candidate,
    Filter,
    Query,
    has_capabilities,
    has_wanted_slice,
    not_among,
    serving_all,
)
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import addresses, ranges
from sbilab.nrf.profile.identifiers import (
    all_served,
    any_served,
    dnn_matches,
    fqdn_key,
    plmn_key,
)
from sbilab.nrf.profile.index_terms import dnn_terms, exact_or_any
from sbilab.nrf.profile.infos import DnnItem, Info, dnn_items_by_slice, dnns_by_slice

_DNN_ITEMS = "sNssaiSmfInfoList sNssaiUpfInfoList sNssaiMbUpfInfoList sNssaiEasdfInfoList"
_OF_UPF = "sNssaiUpfInfoList"


def wanted_dnn_items(query: Query, nf: Candidate[Info]) -> list[DnnItem]:
    """The DNN items that match all that the query says about a slice and a DNN."""
    networks, dnais, info = nf.networks, query.get("dnai-list"), nf.part
    # The types given for a DNN take precedence over those of the UPF (clause 6.1.6.2.15).
    types, of_upf = query.get("pdu-session-types"), info.get("pduSessionTypes")
    if "redundant-transport" in query and "sNssaiUpfInfoList" in info:
        info = {
            "sNssaiUpfInfoList": [
                one
                for one in info["sNssaiUpfInfoList"]
                if one.get("redundantTransport", False) == query["redundant-transport"]
            ]
        }
    return [
        item
        for snssai, items in dnn_items_by_slice(info)
        if has_wanted_slice(query, nf, [snssai])
        for item in items
        if ("dnn" not in query or dnn_matches(item["dnn"], query["dnn"], networks))
        and (dnais is None or any_served(item.get("dnaiList"), ["*", *dnais]))
        and (types is None or all_served(item.get("pduSessionTypes", of_upf), types))
        and ("ipv4-index" not in query or query["ipv4-index"] in item.get("ipv4IndexList", ()))
        and ("ipv6-index" not in query or query["ipv6-index"] in item.get("ipv6IndexList", ()))
    ]


def _serves_dnn(query: Query, nf: Candidate[Info]) -> bool:
    if "dnnList" in nf.part:
        return any(dnn_matches(dnn, query["dnn"], nf.networks) for dnn in nf.part["dnnList"])
    return not dnns_by_slice(nf.part) or bool(wanted_dnn_items(query, nf))


def _serves_dnais(query: Query, nf: Candidate[Info]) -> bool:
    if dnns_by_slice(nf.part):
        return bool(wanted_dnn_items(query, nf))
    return any_served(nf.part.get("dnaiList"), query["dnai-list"])


def _serves_slices(query: Query, nf: Candidate[Info]) -> bool:
    served = [snssai for snssai, _ in dnns_by_slice(nf.part)]
    return not served or has_wanted_slice(query, nf, served)


def _serves_session_types(query: Query, nf: Candidate[Info]) -> bool:
    return "sNssaiUpfInfoList" not in nf.part or bool(wanted_dnn_items(query, nf))


def _has_redundant_transport(query: Query, nf: Candidate[Info]) -> bool:
    if "sNssaiUpfInfoList" not in nf.part:
        return not query["redundant-transport"]
    return bool(wanted_dnn_items(query, nf))


def _has_pfcp_features(query: Query, nf: Candidate[Info]) -> bool:
    """Both are octets in hexadecimal, from the first on. A UPF that names none passes (NOTE 16)."""
    required, supported = query["required-pfcp-features"], nf.part.get("supportedPfcpFeatures")
    if supported is None:
        return True
    try:
        pairs = zip(required, supported.ljust(len(required), "0"), strict=False)
        return not any(int(wanted, 16) & ~int(given, 16) for wanted, given in pairs)
    except ValueError:
        return False


def is_pgw(info: Info) -> bool:
    return "pgwFqdn" in info  # NOTE 2.


def _has_pgw_name(query: Query, nf: Candidate[Info]) -> bool:
    names = [nf.part.get("pgwFqdn", ""), *nf.part.get("pgwFqdnList", ())]
    return fqdn_key(query["pgw"]) in map(fqdn_key, names)


def _offloads_locally(query: Query, nf: Candidate[Info]) -> list[Tai]:
    tais, tai_ranges = nf.part.get("lomTaiList", []), nf.part.get("lomTaiRangeList", [])
    return ranges.served_tais({"taiList": tais, "taiRangeList": tai_ranges}, query["lom-tai-list"])


def _serves_roamers(query: Query, nf: Candidate[Info]) -> bool:
    plmn = query["remote-plmn-id-roaming"]
    if nf.profile["nfType"] == "SMSF":
        may_roam = nf.part.get("roamingUeInd", True)
        return may_roam and ranges.serves_plmn(nf.part.get("remotePlmnRangeList"), plmn)
    items = wanted_dnn_items(query, nf)
    return not items or any(ranges.serves_plmn(one.get("uePlmnRangeList"), plmn) for one in items)


def _serves_upf(query: Query, nf: Candidate[Info]) -> bool:
    """An EASDF without infos serves every UPF (table 6.1.6.2.2-1 NOTE 20)."""
    return "easdfInfoList" not in nf.profile or addresses.is_listed(
        nf.part.get("upfN6IpAddressList", ()), query["upf-n6-ip"]
    )


def names_gateway(known: Iterable[Mapping[str, Any] | None], wanted: Mapping[str, Any]) -> bool:
    """Whether a W-AGF, TNGF, TWIF or ePDG shares an address or its name with the wanted one."""
    ends = _end_points(wanted)
    return any(one and not ends.isdisjoint(_end_points(one)) for one in known)


def _end_points(gateway: Mapping[str, Any]) -> set[str]:
    listed = (gateway.get(f"ipv{version}EndpointAddresses", ()) for version in (4, 6))
    names = [fqdn_key(str(gateway["endpointFqdn"]))] if "endpointFqdn" in gateway else []
    return {*names, *(addresses.key(one) for each in listed for one in each)}


def _serves_2g3g_area(query: Query, nf: Candidate[Info]) -> bool:
    """A UPF that names no such area serves all."""
    wanted, areas = query["2g3g-location-area"], nf.part.get("2g3gLocationAreaList", ())
    spans = nf.part.get("2g3gLocationAreaRangeList", ())
    if not (areas or spans):
        return True
    if (place := wanted.get("rai") or wanted.get("lai")) is None:
        return False
    plmn, lac = plmn_key(place["plmnId"]), place["lac"].lower()
    rac = wanted["rai"]["rac"].lower() if "rai" in wanted else None
    lais = [
        (one["lai"]["plmnId"], one["lai"]["lac"], one["lai"]["lac"])
        for one in areas
        if "lai" in one
    ]
    lais += [
        (s["plmnId"], s["startLac"], s["endLac"]) for one in spans if (s := one.get("laiRange"))
    ]
    for one in areas:
        if (rai := one.get("rai")) and rac in (None, rai["rac"].lower()):
            lais.append((rai["plmnId"], rai["lac"], rai["lac"]))
    for span in filter(None, (one.get("raiRange") for one in spans)):
        if rac is None or span["startRac"].lower() <= rac <= span["endRac"].lower():
            lais.append((span["plmnId"], span["startLac"], span["endLac"]))
    return any(
        plmn_key(of) == plmn and low.lower() <= lac <= high.lower() for of, low, high in lais
    )


_SMF, _UPF, _DNN, _EASDF = "6.1.6.2.12", "6.1.6.2.13", "6.1.6.2.15", "6.1.6.2.77"

FILTERS: Mapping[str, Filter[Info]] = {
    "snssais": Filter(NO_FEATURE, _SMF, "", _serves_slices),
    "plmn-specific-snssai-list": Filter(NO_FEATURE, _SMF, "", _serves_slices),
    "dnn": Filter(
        NO_FEATURE,
        _DNN,
        f"dnnList sNssaiInfoList {_DNN_ITEMS}",
        _serves_dnn,
        lambda query: dnn_terms(query["dnn"]),
    ),
    "dnai-list": Filter(NO_FEATURE, _DNN, f"dnaiList {_DNN_ITEMS}", _serves_dnais),
    "access-type": Filter(
        NO_FEATURE,
        _SMF,
        "accessType servingAccessTypes",
        lambda query, nf: any_served(
            nf.part.get("accessType", nf.part.get("servingAccessTypes")), [query["access-type"]]
        ),
    ),
    "pgw-ind": Filter(
        NO_FEATURE, _SMF, "pgwFqdn", lambda query, nf: is_pgw(nf.part) == query["pgw-ind"]
    ),
    "pgw": Filter(NO_FEATURE, _SMF, "pgwFqdn", _has_pgw_name),
    "pgw-ip": Filter(
        Feature.QUERY_SBIPROTOC17,
        _SMF,
        "pgwIpAddrList",
        lambda query, nf: addresses.is_listed(nf.part.get("pgwIpAddrList", ()), query["pgw-ip"]),
    ),
    "vsmf-support-ind": Filter(
        Feature.QUERY_PARAM_VSMF_CAPABILITY,
        _SMF,
        "vsmfSupportInd",
        lambda _, nf: nf.part.get("vsmfSupportInd", True),
    ),
    "ismf-support-ind": Filter(
        Feature.QUERY_PARAM_ISMF_CAPABILITY,
        _SMF,
        "ismfSupportInd",
        lambda _, nf: nf.part.get("ismfSupportInd", True),
    ),
    "lom-tai-list": Filter(NO_FEATURE, _SMF, "lomTaiList", _offloads_locally),
    "remote-plmn-id-roaming": Filter(
        Feature.QUERY_SBIPROTOC18, "6.1.6.2.30", "sNssaiSmfInfoList roamingUeInd", _serves_roamers
    ),
    "smf-serving-area": Filter(
        NO_FEATURE,
        _UPF,
        "smfServingArea",
        lambda query, nf: any_served(nf.part.get("smfServingArea"), [query["smf-serving-area"]]),
        lambda query: exact_or_any("smf-area", [query["smf-serving-area"]]),
    ),
    "pdu-session-types": Filter(Feature.QUERY_PARAMS_EXT1, _DNN, _OF_UPF, _serves_session_types),
    "ipv4-index": Filter(Feature.QUERY_UPF_IPINDEX, _DNN, _OF_UPF, wanted_dnn_items),
    "ipv6-index": Filter(Feature.QUERY_UPF_IPINDEX, _DNN, _OF_UPF, wanted_dnn_items),
    "redundant-transport": Filter(
        Feature.QUERY_PARAMS_EXT2, "6.1.6.2.14", _OF_UPF, _has_redundant_transport
    ),
    "upf-iwk-eps-ind": Filter(
        NO_FEATURE,
        _UPF,
        "iwkEpsInd",
        lambda query, nf: nf.part.get("iwkEpsInd", False) == query["upf-iwk-eps-ind"],
    ),
    "upf-ue-ip-addr-ind": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "ueIpAddrInd",
        lambda query, nf: nf.part.get("ueIpAddrInd", False) == query["upf-ue-ip-addr-ind"],
    ),
    "redundant-gtpu": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "redundantGtpu",
        lambda query, nf: nf.part.get("redundantGtpu", False) == query["redundant-gtpu"],
    ),
    "ipups": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "ipups",
        lambda query, nf: nf.part.get("ipups", False) == query["ipups"],
    ),
    "data-forwarding": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "dataForwarding",
        lambda query, nf: nf.part.get("dataForwarding", False) == query["data-forwarding"],
    ),
    "sxa-ind": Filter(
        Feature.QUERY_SBIPROTOC18,
        _UPF,
        "sxaInd",
        lambda query, nf: nf.part.get("sxaInd", False) == query["sxa-ind"],
    ),
    "atsss-capability": Filter(
        Feature.MAPDU,
        _UPF,
        "atsssCapability",
        lambda query, nf: has_capabilities(
            nf.part.get("atsssCapability"), query["atsss-capability"]
        ),
    ),
    "required-pfcp-features": Filter(
        Feature.QUERY_UPF_PFCP, _UPF, "supportedPfcpFeatures", _has_pfcp_features
    ),
    **serving_all(
        "upf-event-list",
        Feature.QUERY_UPEAS,
        _UPF,
        "upfEvents",
        lambda events, nf: not_among(nf.part.get("upfEvents", ()), events),
    ),
    "operator-config-capabilities": Filter(
        NO_FEATURE,
        _UPF,
        "opConfigCaps",
        lambda query, nf: all_served(
            nf.part.get("opConfigCaps", ()), query["operator-config-capabilities"]
        ),
    ),
    "upf-packet-inspection-func": Filter(
        NO_FEATURE,
        _UPF,
        "packetInspectionFunctionalities",
        lambda query, nf: all_served(
            nf.part.get("packetInspectionFunctionalities", ()), query["upf-packet-inspection-func"]
        ),
    ),
    "w-agf-info": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "preferredWAgfInfoList",
        lambda query, nf: names_gateway(
            [nf.part.get("wAgfInfo"), *nf.part.get("preferredWAgfInfoList", ())],
            query["w-agf-info"],
        ),
    ),
    "tngf-info": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "preferredTngfInfoList",
        lambda query, nf: names_gateway(
            [nf.part.get("tngfInfo"), *nf.part.get("preferredTngfInfoList", ())], query["tngf-info"]
        ),
    ),
    "twif-info": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _UPF,
        "preferredTwifInfoList",
        lambda query, nf: names_gateway(
            [nf.part.get("twifInfo"), *nf.part.get("preferredTwifInfoList", ())], query["twif-info"]
        ),
    ),
    "upf-select-epdg-info": Filter(
        Feature.QUERY_UPF_SELECTION_N3GPP,
        _UPF,
        "preferredEpdgInfoList",
        lambda query, nf: names_gateway(
            [*nf.part.get("preferredEpdgInfoList", ())], query["upf-select-epdg-info"]
        ),
    ),
    "2g3g-location-area": Filter(NO_FEATURE, _UPF, "2g3gLocationAreaList", _serves_2g3g_area),
    "upf-n6-ip": Filter(
        Feature.QUERY_EEDGE_5GC,
        _EASDF,
        "upfN6IpAddressList",
        _serves_upf,
    ),
    "dns-sec-protoc": Filter(
        Feature.QUERY_EDGE_PH2,
        _EASDF,
        "dnsSecurityProtocols",
        lambda query, nf: any_served(nf.part.get("dnsSecurityProtocols"), query["dns-sec-protoc"]),
    ),
}
