"""NETWORK_PERFORMANCE (TS 23.288 clause 6.6): OAM's figures and the UE count, over an area."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial

from sbilab.common.refusal import pointer, quoted
from sbilab.generated.events_subscription import (
    EventSubscription,
    NetworkPerfInfo,
    NetworkPerfRequirement,
)
from sbilab.judge.usage import HONOURED, Ignored, Usage, needs_feature
from sbilab.network.identifiers import base_station_id
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import CellFigure, Obstacle, Query, area_of
from sbilab.nwdaf.analytics.tracks import visited_cells
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import UE
from sbilab.nwdaf.history.statistics import Segments, average, round_half_up, total
from sbilab.nwdaf.predictions.forecast import Forecast

# The figure of a cell's `oam` that each NetworkPerfType reports.
FIGURES: Mapping[str, CellFigure] = {
    "GNB_COMPUTING_USAGE": "computingUsage",
    "GNB_MEMORY_USAGE": "memoryUsage",
    "GNB_DISK_USAGE": "diskUsage",
    "SESS_SUCC_RATIO": "sessionSuccessRatio",
    "HO_SUCC_RATIO": "handoverSuccessRatio",
}
# These types need feature NetworkPerformanceExt_AIML (45).
RESOURCE_USAGE_FIGURES: Mapping[str, CellFigure] = {
    "GNB_RSC_USAGE_OVERALL_TRAFFIC": "resourceUsage",
    "GNB_RSC_USAGE_GBR_TRAFFIC": "gbrResourceUsage",
    "GNB_RSC_USAGE_DELAY_CRIT_GBR_TRAFFIC": "delayCriticalResourceUsage",
}


def reads(asked: Asked) -> Reads:
    def requirement(given: NetworkPerfRequirement) -> Usage:
        usage: dict[str, Usage] = dict.fromkeys(["nwPerfType", "relativeRatio"], HONOURED)
        if "relativeRatio" in given:
            usage["absoluteNum"] = Ignored("has no effect beside relativeRatio")
        else:
            usage["absoluteNum"] = HONOURED
        if given["nwPerfType"] in RESOURCE_USAGE_FIGURES:
            return {**usage, "rscUsgReq": HONOURED}
        return {**usage, "rscUsgReq": Ignored("applies only to the types of resource usage")}

    return {**TARGET, **AREA, **asked.thresholds("nwPerfRequs"), "nwPerfRequs": requirement}


def obstacles(query: Query) -> Iterator[Obstacle]:
    for index, requirement in enumerate(query.request["nwPerfRequs"]):
        perf_type, at = requirement["nwPerfType"], pointer("nwPerfRequs", index)
        if perf_type not in (*FIGURES, *RESOURCE_USAGE_FIGURES, "NUM_OF_UE", "GNB_ACTIVE_RATIO"):
            yield Obstacle(f"{at}/nwPerfType", f"{quoted(perf_type)} is not measured")
        elif perf_type not in RESOURCE_USAGE_FIGURES:
            continue
        elif (feature := Feature.NetworkPerformanceExt_AIML) not in query.features:
            yield Obstacle(f"{at}/nwPerfType", f"{perf_type} {needs_feature(feature).reason}")
        elif not _is_both_ways(requirement):
            yield Obstacle(f"{at}/rscUsgReq/tfcDirc", "usage is measured only for UL_AND_DL")


def compute(query: Query) -> Iterator[ResultItem]:
    """Covers the requested area, or else the cells that the targeted UEs were in."""
    cells = query.cells
    if cells is None:
        cells = frozenset(cell for supi in query.supis or () for cell in visited_cells(query, supi))
    if not cells:
        return
    area = query.request.get("networkArea") or area_of(cells)
    # Requirements that differ only in their thresholds ask for the same item.
    asked = {(r["nwPerfType"], _is_count(r), _is_peak(r)): r for r in _measured(query.request)}
    for (perf_type, is_count, is_peak), requirement in asked.items():
        if perf_type == "GNB_ACTIVE_RATIO":
            values = _active_ratio(query, cells)
        else:
            values = query.expected(_measure(query, requirement, cells), None if is_count else 100)
        if values:
            info: NetworkPerfInfo = {"networkArea": area, "nwPerfType": perf_type}
            value = round_half_up(values.peak() if is_peak else values.mean())
            if is_count or not value:  # a relativeRatio cannot be 0
                info["absoluteNum"] = value
            else:
                info["relativeRatio"] = value
            if is_peak:
                info["rscUsgReq"] = {"valExp": "PEAK"}
            info = {**info, **query.confidence(values)}
            yield _compare(_measured(query.request), info, is_count=is_count)


def compare(request: EventSubscription, info: NetworkPerfInfo) -> ResultItem:
    return _compare(request["nwPerfRequs"], info, is_count=_is_count(info))


def _compare(
    requirements: list[NetworkPerfRequirement], info: NetworkPerfInfo, *, is_count: bool
) -> ResultItem:
    value = info.get("relativeRatio", info.get("absoluteNum"))
    kind = info.get("nwPerfType"), is_count, _is_peak(info)
    reached = {
        str(threshold): value >= threshold
        for wanted in requirements
        if (wanted["nwPerfType"], _is_count(wanted), _is_peak(wanted)) == kind
        and (threshold := wanted.get("relativeRatio", wanted.get("absoluteNum"))) is not None
        and value is not None
    }
    return ResultItem(info, repr(kind), reached)


def _is_count(measure: NetworkPerfRequirement | NetworkPerfInfo) -> bool:
    """Whether it is about a number of UEs. Everything else is a percentage."""
    return measure.get("nwPerfType") == "NUM_OF_UE" and "relativeRatio" not in measure


def _is_peak(measure: NetworkPerfRequirement | NetworkPerfInfo) -> bool:
    peak = measure.get("rscUsgReq", {}).get("valExp") == "PEAK"
    return peak and measure.get("nwPerfType") in RESOURCE_USAGE_FIGURES


def _is_both_ways(requirement: NetworkPerfRequirement) -> bool:
    """OAM measures resource usage only for both directions together."""
    return requirement.get("rscUsgReq", {}).get("tfcDirc", "UL_AND_DL") == "UL_AND_DL"


def _measured(request: EventSubscription) -> list[NetworkPerfRequirement]:
    return [
        wanted
        for wanted in request["nwPerfRequs"]
        if wanted["nwPerfType"] not in RESOURCE_USAGE_FIGURES or _is_both_ways(wanted)
    ]


def _measure(
    query: Query, requirement: NetworkPerfRequirement, cells: frozenset[str]
) -> Segments[float]:
    perf_type = requirement["nwPerfType"]
    if perf_type == "NUM_OF_UE":
        counts = _ue_counts(query, cells)
        if _is_count(requirement):
            return counts
        return counts.map(lambda count: min(100, 100 * count / query.population))
    figure = FIGURES.get(perf_type)
    if Feature.NetworkPerformanceExt_AIML in query.features:
        figure = RESOURCE_USAGE_FIGURES.get(perf_type, figure)
    if figure is None:
        return Segments()
    return average(query.cell_figure(cell, figure) for cell in cells)


def _ue_counts(query: Query, cells: frozenset[str]) -> Segments[float]:
    """How many of the targeted UEs were in the cells."""
    if query.supis is None:
        return total(query.over_period(partial(query.history.ue_counts, cell)) for cell in cells)
    return total(
        query.states(UE, supi).map(lambda ue: float(ue.get("cell") in cells))
        for supi in query.supis
    )


def _active_ratio(query: Query, cells: frozenset[str]) -> Segments[float]:
    """A base station is up while any of its cells in the area is.

    Only those count that are up throughout (TS 23.288 tables 6.6.3-1 and 6.6.3-2).
    """
    stations = defaultdict(list)
    for name in cells:
        if cell := query.network.cells.get(name):
            stations[base_station_id(cell)].append(query.cell_figure(name, "active"))
    up = [total(parts).map(lambda cells: 100.0 if cells else 0.0) for parts in stations.values()]
    courses = [query.expected(one, 100, shape=True) for one in up]
    ratio = average(map(_at_its_lowest, courses))
    confidences = [one.confidence for one in courses if isinstance(one, Forecast)]
    return Forecast(ratio, min(confidences), None) if confidences else ratio


def _at_its_lowest(values: Segments[float]) -> Segments[float]:
    lowest = min((one.value for one in values), default=0)
    return values.map(lambda _: lowest)
