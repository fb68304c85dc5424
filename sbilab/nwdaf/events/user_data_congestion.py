"""USER_DATA_CONGESTION (TS 23.288 clause 6.8): the congestion level of each cell."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import orjson

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import pointer
from sbilab.generated.events_subscription import (
    CongestionInfo,
    EventSubscription,
    TopApplication,
    UserDataCongestionInfo,
)
from sbilab.judge.usage import HONOURED, needs_feature
from sbilab.network.model import HIGHEST_CONGESTION
from sbilab.nwdaf.analytics.flows import grouped
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.period import time_window
from sbilab.nwdaf.analytics.query import Obstacle, Query, area_of, figure_of
from sbilab.nwdaf.analytics.tracks import expected_cells
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import CELL, Flow
from sbilab.nwdaf.history.statistics import Segments, percentage, round_half_up


class _TopList(NamedTuple):
    """A list of the applications with most traffic. Its subset or its limit asks for it."""

    subset: str
    limit: Literal["maxTopAppUlNbr", "maxTopAppDlNbr"]
    ranked_by: Literal["ulVolume", "dlVolume"]
    member: Literal["topAppListUl", "topAppListDl"]


TOP_LISTS = (
    _TopList("LIST_OF_TOP_APP_UL", "maxTopAppUlNbr", "ulVolume", "topAppListUl"),
    _TopList("LIST_OF_TOP_APP_DL", "maxTopAppDlNbr", "dlVolume", "topAppListDl"),
)


def reads(asked: Asked) -> Reads:
    usage = {**TARGET, **AREA, **asked.slices()}
    usage |= asked.thresholds("congThresholds", asked.levels(["congLevel"]))
    if Feature.UserDataCongestionExt not in asked.features:
        return {**usage, "listOfAnaSubsets": needs_feature(Feature.UserDataCongestionExt)}
    usage |= asked.subsets([top.subset for top in TOP_LISTS])
    subsets = asked.request.get("listOfAnaSubsets", ())
    if any(top.limit in asked.request or top.subset in subsets for top in TOP_LISTS):
        usage |= asked.traffic()
        usage.update((top.limit, HONOURED) for top in TOP_LISTS)
    return usage


def obstacles(query: Query) -> Iterator[Obstacle]:
    for index, threshold in enumerate(query.request.get("congThresholds", ())):
        if threshold.get("congLevel", 0) > HIGHEST_CONGESTION:
            at = pointer("congThresholds", index, "congLevel")
            yield Obstacle(at, f"no cell reaches it, as the levels end at {HIGHEST_CONGESTION}")


def compute(query: Query) -> Iterator[ResultItem]:
    top_lists = _requested_lists(query)
    # A ratio is of all traffic, so these filters only choose the applications that are listed.
    supis = query.consenting(query.history.recorded_supis()) if top_lists else []
    by_cell = grouped(query.without("appIds", "dnns").traffic(supis), lambda flow: flow["cell"])
    for subject, cell, level, superseded in _levels(query):
        congestion: CongestionInfo = {
            "congType": "USER_PLANE",
            "timeIntev": time_window(level.first.start, level.last.end),
            "nsi": {"congLevel": round_half_up(level.mean())},
        }
        congestion = {**congestion, **query.confidence(level)}
        for slice_ in query.slices_of_a_cell():
            key = snssai_key(slice_["snssai"]) if slice_ else None
            flows = [flow for flow in by_cell.get(cell, ()) if key in (None, flow.get("slice"))]
            flows = _during(query, flows, level.first.start, level.last.end)
            info: UserDataCongestionInfo = {
                "networkArea": area_of([cell]),
                "congestionInfo": congestion.copy(),
                **slice_,
            }
            for top in top_lists:
                if ranked := _ranked(flows, top, query):
                    info["congestionInfo"][top.member] = ranked
            yield replace(compare(query.request, info), subject=subject, superseded=superseded)


def compare(request: EventSubscription, info: UserDataCongestionInfo) -> ResultItem:
    """Without thresholds, each change of the level triggers a report."""
    level = info.get("congestionInfo", {}).get("nsi", {}).get("congLevel")
    subject = orjson.dumps(info.get("networkArea"), option=orjson.OPT_SORT_KEYS).decode()
    if level is None:
        return ResultItem(info, subject)
    thresholds = [t["congLevel"] for t in request.get("congThresholds", ()) if "congLevel" in t]
    reached = {str(threshold): level >= threshold for threshold in thresholds}
    return ResultItem(info, subject, reached, input_ids=() if reached else [f"level {level}"])


def _levels(query: Query) -> Iterator[tuple[str, str, Segments[float], bool]]:
    """Yields the subject, the cell, its congestion level, and whether a later stay follows.

    For any UE, that is each cell of the area. For one UE, it is each cell while the UE was there.
    """
    if query.target.get("anyUe"):
        for cell in sorted(query.cells or ()):
            if level := _level(query, cell):
                yield cell, cell, level, False
        return
    for supi in query.supis or ():
        if query.predicts:
            for stay in _likeliest_stays(query, supi):
                during = replace(query.period, start=stay.start, end=stay.end)
                if level := _level(replace(query, period=during), stay.value):
                    yield supi, stay.value, level, False
            continue
        stays = list(query.stays(supi))
        for stay in stays:
            states = query.history.states(CELL, stay.value, stay.start, stay.end)
            if level := figure_of(states, "congestion"):
                yield supi, stay.value, level, stay is not stays[-1]


def _level(query: Query, cell: str) -> Segments[float]:
    return query.expected(query.cell_figure(cell, "congestion"), HIGHEST_CONGESTION)


def _likeliest_stays(query: Query, supi: str) -> Segments[str]:
    expected = expected_cells(query.without("networkArea"), supi)
    if expected is None:
        return Segments()
    likeliest = expected.slots.map(lambda shares: max(shares, key=shares.__getitem__, default=None))
    return likeliest.map(lambda cell: cell if query.in_area(cell) else None)


def _requested_lists(query: Query) -> list[_TopList]:
    if Feature.UserDataCongestionExt not in query.features:
        return []
    return [top for top in TOP_LISTS if top.limit in query.request or query.subsets([top.subset])]


def _during(query: Query, flows: list[Flow], start: float, end: float) -> list[Flow]:
    """The traffic of an entry's time window. For one instant, it is all that was read."""
    if query.predicts:
        window = replace(query.period, start=start, end=end)
        return replace(query, period=window).summed(flows).occurrences
    return [flow for flow in flows if start == end or start <= flow["time"] <= end]


def _ranked(traffic: list[Flow], top: _TopList, query: Query) -> list[TopApplication]:
    volumes: Counter[str] = Counter()
    apps = query.request.get("appIds")
    for flow in traffic:
        wanted = (apps is None or flow.get("appId") in apps) and query.matches_dnn(flow["dnn"])
        if wanted and "appId" in flow and flow[top.ranked_by]:
            volumes[flow["appId"]] += flow[top.ranked_by]
    everything = sum(flow[top.ranked_by] for flow in traffic)
    return [
        {"appId": app, "ratio": percentage(volume, everything)}
        for app, volume in volumes.most_common()[: query.request.get(top.limit)]
    ]
