"""NSI_LOAD_LEVEL (TS 23.288 clause 6.3): how full each slice instance is. A slice has one."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import Literal

from sbilab.common.identifiers import snssai_key
from sbilab.generated.events_subscription import (
    EventSubscription,
    NsiLoadLevelInfo,
    NumberAverage,
    ResourceUsage,
)
from sbilab.judge.usage import HONOURED, Ignored, Usage, needs_feature
from sbilab.network.identifiers import snssai_of
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.period import time_window
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.target_nfs import RESOURCES, resource_use, serves_area, serves_slice
from sbilab.nwdaf.analytics.usage import AREA, Asked, Reads
from sbilab.nwdaf.events.slice_load_level import load_level, targeted_slices
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import SLICE, UE, SliceState
from sbilab.nwdaf.history.statistics import Segment, Segments, align, average, round_half_up, total

_Extension = Literal[
    "numOfUes",
    "numOfPduSess",
    "resUsage",
    "exceedLoadLevelThrInd",
    "numOfExceedLoadLevelThr",
    "resUsgThrCrossTimePeriod",
]
# TS 29.520 clause 5.1.6.2.34: the member that each analytics subset selects.
SUBSETS: Mapping[str, _Extension] = {
    "NUM_OF_UE_REG": "numOfUes",
    "NUM_OF_PDU_SESS_ESTBL": "numOfPduSess",
    "RES_USAGE": "resUsage",
    "EXCEED_LOAD_LEVEL_THR_IND": "exceedLoadLevelThrInd",
    "NUM_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR": "numOfExceedLoadLevelThr",
    "PERIOD_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR": "resUsgThrCrossTimePeriod",
}


def reads(asked: Asked) -> Reads:
    extended = Feature.NsiLoadExt in asked.features
    usage = {**asked.slices(any_slice_wins=True), **AREA, **asked.thresholds("nsiLevelThrds")}
    if extended:
        usage |= {"nsiLevelThrds": HONOURED, "listOfAnaSubsets": partial(_subset_usage, asked)}
    else:
        usage["listOfAnaSubsets"] = needs_feature(Feature.NsiLoadExt)
    if "RES_USAGE" in asked.request.get("listOfAnaSubsets", ()):
        return {**usage, "nfTypes": HONOURED}
    return {**usage, "nfTypes": Ignored("applies only to the analytics subset RES_USAGE")}


def _subset_usage(asked: Asked, subset: str) -> Usage:
    if subset in SUBSETS and "EXCEED" in subset and "nsiLevelThrds" not in asked.request:
        return Ignored("needs a threshold, which only a subscription can give")
    return asked.subset(subset, SUBSETS)


def compute(query: Query) -> Iterator[ResultItem]:
    for key in targeted_slices(query):
        states = query.states(SLICE, key)
        if query.cells is not None:
            states = _within_area(query, key, states)
        if level := query.expected(states.map(load_level), 100):
            info: NsiLoadLevelInfo = {
                "loadLevelInformation": round_half_up(level.mean()),
                "snssai": snssai_of(key),
            }
            info = {**info, **query.slice_instance_members(key)}
            if Feature.NsiLoadExt in query.features:
                _add_extensions(info, query, key, states, level)
                info = {**info, **query.confidence(level)}
            yield compare(query.request, info)


def compare(request: EventSubscription, info: NsiLoadLevelInfo) -> ResultItem:
    key = snssai_key(info["snssai"])
    reached = {str(t): info["loadLevelInformation"] >= t for t in _thresholds(request, key)}
    return ResultItem(info, f"{key}/{info.get('nsiId', '')}", reached)


def _thresholds(request: EventSubscription, key: str) -> list[int]:
    """If there are as many thresholds as slices, they pair up. Otherwise all apply to each."""
    thresholds, infos = request.get("nsiLevelThrds", []), request.get("nsiIdInfos", [])
    if len(infos) != len(thresholds):
        return thresholds
    return [
        t for t, info in zip(thresholds, infos, strict=True) if snssai_key(info["snssai"]) == key
    ]


def _within_area(query: Query, key: str, states: Segments[SliceState]) -> Segments[SliceState]:
    """The slice's states, counting only the UEs in the area and their sessions."""
    if not states or not query.cells:
        return Segments()
    start, end = states.first.start, states.last.end
    present = query.network.ues.in_area(query.network.area(query.request["networkArea"]))
    ues, sessions = [states.map(lambda _: 0.0)], [states.map(lambda _: 0.0)]
    for supi in {*(ue["supi"] for ue in present), *query.history.recorded_supis()}:
        inside = query.history.states_to_count(UE, supi, start, end).map(
            lambda ue: 1.0 if ue and key in ue["slices"] and query.in_area(ue["cell"]) else None
        )
        if inside:
            both = align([inside, query.history.session_counts(supi, key, start, end)])
            ues.append(inside)
            sessions.append(
                Segments(Segment(s.start, s.end, s.value[1]) for s in both if len(s.value) == 2)
            )
    # `align` takes values of one type, so it gets the position of each state in its place.
    known = list(states)
    positions = Segments(Segment(s.start, s.end, index) for index, s in enumerate(known))
    counted = []
    for segment in align([positions, total(ues).map(float), total(sessions).map(float)]):
        if len(segment.value) == 3:
            state = known[int(segment.value[0])].value.copy()
            state["ues"], state["sessions"] = int(segment.value[1]), int(segment.value[2])
            counted.append(Segment(segment.start, segment.end, state))
    return Segments(counted)


def _add_extensions(
    info: NsiLoadLevelInfo,
    query: Query,
    key: str,
    states: Segments[SliceState],
    level: Segments[float],
) -> None:
    """Adds the members of feature NsiLoadExt (14), or those of them that subsets select."""
    info["numOfUes"] = _mean_and_variance(query, states.map(lambda state: state["ues"]))
    info["numOfPduSess"] = _mean_and_variance(query, states.map(lambda state: state["sessions"]))
    subsets = query.subsets(SUBSETS)
    if "RES_USAGE" in subsets and (usage := _resource_usage(query, key)):
        info["resUsage"] = usage
    if thresholds := _thresholds(query.request, key):
        lowest = min(thresholds)
        exceeding = level.map(lambda value: round_half_up(value) >= lowest or None)
        info["exceedLoadLevelThrInd"] = round_half_up(level.mean()) >= lowest
        info["numOfExceedLoadLevelThr"] = len(exceeding)
        if subsets and len(exceeding) > 1:
            info["resUsgThrCrossTimePeriod"] = [
                time_window(one.start, next_.start) for one, next_ in pairwise(exceeding)
            ]
    for subset, member in SUBSETS.items():
        if subsets and subset not in subsets:
            info.pop(member, None)
    if "networkArea" in query.request:
        info["networkArea"] = query.request["networkArea"]


def _mean_and_variance(query: Query, history: Segments[float]) -> NumberAverage:
    counts = query.expected(history)
    return {"number": round(counts.mean(), 3), "variance": round(counts.variance(), 3)}


def _resource_usage(query: Query, key: str) -> ResourceUsage:
    """The mean over the NFs that serve the slice and the area."""
    types = query.request.get("nfTypes")
    measured = [
        resource_use(query, nf)
        for nf in query.history.nfs()
        if serves_slice(nf, key)
        and serves_area(query, nf)
        and (types is None or nf["nfType"] in types)
    ]
    usage: ResourceUsage = {}
    for resource in RESOURCES:
        if use := average(nf[resource] for nf in measured if resource in nf):
            usage[resource] = round_half_up(query.expected(use, 100).mean())
    return usage
