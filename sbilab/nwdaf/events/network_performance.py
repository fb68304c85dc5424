"""NETWORK_PERFORMANCE (TS 23.288 clause 6.6): OAM's figures and the UE count, over an area."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from sbilab.common.jsontext import Json
from sbilab.network.identifiers import gnb_id
from sbilab.nwdaf.analytics.query import Query, area_of
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.statistics import Steps, average, total, whole

# The figure of a cell's `oam` behind each type.
_OAM = {
    "GNB_COMPUTING_USAGE": "computingUsage",
    "GNB_MEMORY_USAGE": "memoryUsage",
    "GNB_DISK_USAGE": "diskUsage",
    "SESS_SUCC_RATIO": "sessionSuccessRatio",
    "HO_SUCC_RATIO": "handoverSuccessRatio",
}
RESOURCE_USAGE = {
    "GNB_RSC_USAGE_OVERALL_TRAFFIC": "resourceUsage",
    "GNB_RSC_USAGE_GBR_TRAFFIC": "gbrResourceUsage",
    "GNB_RSC_USAGE_DELAY_CRIT_GBR_TRAFFIC": "delayCriticalResourceUsage",
}


def compute(query: Query) -> Iterator[Finding]:
    """Over the area given; without one, over the cells that the targeted UEs were in."""
    cells = query.cells
    if cells is None:
        cells = frozenset(stay.value for supi in query.supis or () for stay in query.stays(supi))
    if not cells:
        return
    area = query.request.get("networkArea") or area_of(cells)
    # Requirements that differ only in their thresholds ask for the same entry.
    asked = {(r["nwPerfType"], _is_count(r), _is_peak(r)): r for r in query.request["nwPerfRequs"]}
    for requirement in asked.values():
        if steps := _measure(query, requirement, cells):
            entry = {"networkArea": area, "nwPerfType": requirement["nwPerfType"]}
            value = whole(steps.peak() if _is_peak(requirement) else steps.mean())
            # A relativeRatio cannot be 0.
            entry["absoluteNum" if _is_count(requirement) or not value else "relativeRatio"] = value
            if _is_peak(requirement):
                entry["rscUsgReq"] = {"valExp": "PEAK"}
            entry |= query.confidence(steps, None if _is_count(requirement) else 100)
            yield _judged(query.request, entry, count=_is_count(requirement))


def judge(request: Json, entry: Json) -> Finding:
    return _judged(request, entry, count=_is_count(entry))


def _judged(request: Json, entry: Json, *, count: bool) -> Finding:
    value = entry.get("relativeRatio", entry.get("absoluteNum"))
    kind = entry.get("nwPerfType"), count, _is_peak(entry)
    reached = {
        str(threshold): value >= threshold
        for wanted in request["nwPerfRequs"]
        if (wanted["nwPerfType"], _is_count(wanted), _is_peak(wanted)) == kind
        and (threshold := wanted.get("relativeRatio", wanted.get("absoluteNum"))) is not None
    }
    return Finding(entry, repr(kind), reached)


def _is_count(measure: Json) -> bool:
    return measure.get("nwPerfType") == "NUM_OF_UE" and "relativeRatio" not in measure


def _is_peak(measure: Json) -> bool:
    peak = measure.get("rscUsgReq", {}).get("valExp") == "PEAK"
    return peak and measure.get("nwPerfType") in RESOURCE_USAGE


def _measure(query: Query, requirement: Json, cells: frozenset[str]) -> Steps[float]:
    kind = requirement["nwPerfType"]
    if kind == "NUM_OF_UE":
        heads = _heads(query, cells)
        return (
            heads
            if _is_count(requirement)
            else heads.map(lambda n: min(100, 100 * n / query.population))
        )
    if kind == "GNB_ACTIVE_RATIO":
        return _active_ratio(query, cells)
    figure = _OAM.get(kind)
    # OAM's resource usage is that of both directions together.
    both_ways = requirement.get("rscUsgReq", {}).get("tfcDirc", "UL_AND_DL") == "UL_AND_DL"
    if Feature.NETWORK_PERFORMANCE_EXT_AIML in query.features and both_ways:
        figure = RESOURCE_USAGE.get(kind, figure)
    if figure is None:
        return Steps()
    return average(query.states("cell", cell).pick(figure) for cell in cells)


def _heads(query: Query, cells: frozenset[str]) -> Steps[float]:
    if query.supis is None:
        return total(query.over_period(partial(query.history.heads, cell)) for cell in cells)
    return total(
        query.states("ue", supi).map(lambda ue: float(ue.get("cell") in cells))
        for supi in query.supis
    )


def _active_ratio(query: Query, cells: frozenset[str]) -> Steps[float]:
    """A gNB is up while any of its cells in the area is."""
    gnbs = defaultdict(list)
    for name in cells:
        if cell := query.network.cells.get(name):
            gnbs[gnb_id(cell)].append(query.states("cell", name).pick("active"))
    return average(total(parts).map(lambda up: 100.0 if up else 0.0) for parts in gnbs.values())
