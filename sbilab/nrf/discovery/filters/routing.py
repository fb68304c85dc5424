"""The filters for what an SCP or a SEPP can reach (TS 29.510 clauses 6.1.6.2.65 and .72)."""

from collections.abc import Mapping

from sbilab.common.pattern_syntax import lower_case
from sbilab.common.patterns import fullmatch
from sbilab.nrf.discovery.filters.row import Candidate, Filter, Query
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import addresses
from sbilab.nrf.profile.exposure import serves_any_set
from sbilab.nrf.profile.identifiers import any_served, fqdn_key, plmn_key, snpn_key
from sbilab.nrf.profile.infos import Info


def _reaches_domain(query: Query, nf: Candidate[Info]) -> bool:
    served, name = nf.part.get("addressDomains"), fqdn_key(query["address-domain"])
    return served is None or any(fullmatch(lower_case(one), name) for one in served)


def _reaches_ipv4(query: Query, nf: Candidate[Info]) -> bool:
    spans: list[addresses.Span] = [
        {"start": one, "end": one} for one in nf.part.get("ipv4Addresses", ())
    ]
    spans += nf.part.get("ipv4AddrRanges", ())
    return nf.part.get("ipReachability") != "IPV6" and (
        not spans or addresses.in_spans(spans, query["ipv4-addr"])
    )


def _reaches_ipv6(query: Query, nf: Candidate[Info]) -> bool:
    spans: list[addresses.Span] = [
        {"start": one, "end": one} for one in nf.part.get("ipv6Prefixes", ())
    ]
    spans += nf.part.get("ipv6PrefixRanges", ())
    return nf.part.get("ipReachability") != "IPV4" and (
        not spans or addresses.in_spans(spans, query["ipv6-prefix"])
    )


def _reaches_plmn(query: Query, nf: Candidate[Info]) -> bool:
    """Without a list, a SEPP reaches every PLMN, and an SCP none."""
    if "remotePlmnList" not in nf.part:
        return nf.profile["nfType"] == "SEPP"
    return plmn_key(query["remote-plmn-id"]) in map(plmn_key, nf.part["remotePlmnList"])


_SCP, _SEPP = "6.1.6.2.65", "6.1.6.2.72"

FILTERS: Mapping[str, Filter[Info]] = {
    "address-domain": Filter(Feature.QUERY_PARAMS_EXT2, _SCP, "addressDomains", _reaches_domain),
    "ipv4-addr": Filter(Feature.QUERY_PARAMS_EXT2, _SCP, "ipv4AddrRanges", _reaches_ipv4),
    "ipv6-prefix": Filter(Feature.QUERY_PARAMS_EXT2, _SCP, "ipv6Prefixes", _reaches_ipv6),
    "served-nf-set-id": Filter(
        Feature.QUERY_PARAMS_EXT2,
        _SCP,
        "servedNfSetIdList",
        lambda query, nf: serves_any_set(
            nf.part.get("servedNfSetIdList"), [query["served-nf-set-id"]]
        ),
    ),
    "remote-plmn-id": Filter(Feature.QUERY_PARAMS_EXT2, _SCP, "remotePlmnList", _reaches_plmn),
    "remote-snpn-id": Filter(
        Feature.QUERY_ENPN,
        _SCP,
        "remoteSnpnList",
        lambda query, nf: (
            snpn_key(query["remote-snpn-id"]) in map(snpn_key, nf.part.get("remoteSnpnList", ()))
        ),
    ),
    "n32-purposes": Filter(
        Feature.QUERY_SBIPROTOC18,
        _SEPP,
        "n32Purposes",
        lambda query, nf: any_served(nf.part.get("n32Purposes"), query["n32-purposes"]),
    ),
}
