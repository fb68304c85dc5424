"""The filters for MB-SMFs and MB-UPFs (TS 29.510 clauses 6.1.6.2.85 and 6.1.6.2.94)."""

from collections.abc import Mapping

from sbilab.generated.nf_discovery import (
    MbsServiceArea,
    MbsSession,
    MbsSessionId,
    Tai,
)
from sbilab.nrf.discovery.filters.access import serves_tais
from sbilab.nrf.discovery.filters.row import Candidate, Filter, Query
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import addresses, ranges
from sbilab.nrf.profile.identifiers import (
    any_served,
    network_key,
    plmn_key,
)
from sbilab.nrf.profile.infos import Info


def _serves_any_session(query: Query, nf: Candidate[Info]) -> bool:
    """An MB-SMF serves the sessions that it has, and those whose TMGI it allocates."""
    for wanted in query["mbs-session-id-list"]:
        sessions = nf.part.get("mbsSessionList", {}).values()
        if any(
            _is_same(one["mbsSessionId"], wanted) and _is_in_area(one, query) for one in sessions
        ):
            return True
        is_in_area = "tai" not in query or serves_tais([query["tai"]], nf)
        if "area-session-id" not in query and is_in_area and _allocates(nf.part, wanted):
            return True
    return False


def _is_same(one: MbsSessionId, other: MbsSessionId) -> bool:
    if one.get("nid", "").lower() != other.get("nid", "").lower():
        return False
    if "tmgi" in one and "tmgi" in other:
        keys = (
            (plmn_key(t["plmnId"]), t["mbsServiceId"].lower()) for t in (one["tmgi"], other["tmgi"])
        )
        return len(set(keys)) == 1
    return (
        "ssm" in one
        and "ssm" in other
        and addresses.is_listed([one["ssm"]["sourceIpAddr"]], other["ssm"]["sourceIpAddr"])
        and addresses.is_listed([one["ssm"]["destIpAddr"]], other["ssm"]["destIpAddr"])
    )


def _is_in_area(session: MbsSession, query: Query) -> bool:
    if "mbsAreaSessions" not in session:
        return "area-session-id" not in query
    return any(
        query.get("area-session-id") in (None, one["areaSessionId"])
        and ("tai" not in query or _has_tai(one["mbsServiceArea"], query["tai"]))
        for one in session["mbsAreaSessions"].values()
    )


def _has_tai(area: MbsServiceArea, tai: Tai) -> bool:
    tais = [*area.get("taiList", ()), *(one["tai"] for one in area.get("ncgiList", ()))]
    return bool(ranges.served_tais({"taiList": tais}, [tai]))


def _allocates(info: Info, wanted: MbsSessionId) -> bool:
    if "tmgi" not in wanted:
        return False
    network = network_key(wanted["tmgi"]["plmnId"], wanted.get("nid"))
    service = wanted["tmgi"]["mbsServiceId"].lower()
    return any(
        network_key(one["plmnId"], one.get("nid")) == network
        and one["mbsServiceIdStart"].lower() <= service <= one["mbsServiceIdEnd"].lower()
        for one in info.get("tmgiRangeList", {}).values()
    )


FILTERS: Mapping[str, Filter[Info]] = {
    "mbs-session-id-list": Filter(
        Feature.QUERY_MBS, "6.1.6.2.85", "mbsSessionList", _serves_any_session
    ),
    "area-session-id": Filter(
        Feature.QUERY_MBS, "6.1.6.2.85", "mbsSessionList", _serves_any_session
    ),
    "mbsmf-serving-area": Filter(
        Feature.QUERY_MBS,
        "6.1.6.2.94",
        "mbSmfServingArea",
        lambda query, nf: any_served(
            nf.part.get("mbSmfServingArea"), [query["mbsmf-serving-area"]]
        ),
    ),
}
