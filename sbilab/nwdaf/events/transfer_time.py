"""E2E_DATA_VOL_TRANS_TIME (TS 23.288 clause 6.18): how long each UE takes to move its data."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf
from statistics import fmean
from typing import Literal

from sbilab.common.refusal import pointer
from sbilab.generated.events_subscription import (
    E2eDataVolTransTimeInfo,
    E2eDataVolTransTimePerUe,
    E2eDataVolTransTimeReq,
    E2eDataVolTransTimeUeList,
    EventSubscription,
    GeoDistributionInfo,
)
from sbilab.judge.usage import HONOURED, Ignored
from sbilab.network.identifiers import snssai_of, user_location
from sbilab.nwdaf.analytics.flows import (
    DEFAULT_5QI,
    as_volume,
    by_application,
    grouped,
    latest_flow_ids,
    rounded_variance,
    volume,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.ordering import Ordering
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.events.qos_sustainability import GBR_5QIS, is_gbr
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import percentage

SUBSETS = ("E2E_DATA_VOL_TRANS_TIME_FOR_UE_LIST", "UE_GEOG_DIST")
_CRITICAL_5QIS = range(82, 91)  # TS 23.501 table 5.7.4-1
_REVERSED = {"ASCENDING": "DESCENDING", "DESCENDING": "ASCENDING"}
_Level = Literal["highLevel", "mediumLevel", "lowLevel"]
_RATIOS: Mapping[_Level, Literal["highRatio", "mediumRatio", "lowRatio"]] = {
    "highLevel": "highRatio",
    "mediumLevel": "mediumRatio",
    "lowLevel": "lowRatio",
}


def _time(entry: E2eDataVolTransTimePerUe) -> int:
    """That of the slower direction."""
    times = entry.get("dataVolTransTime", {})
    return max(times.get("avgTransTimeUl", 0), times.get("avgTransTimeDl", 0))


ORDERING = Ordering("criterion", {"E2E_DATA_VOL_TRANS_TIME": _time})


def reads(asked: Asked) -> Reads:
    per_transfer = Ignored("has no effect, as a time is that of one transfer")
    requirement = {
        **ORDERING.usage,
        **dict.fromkeys(
            ["highTransTmThr", "lowTransTmThr", "dataVolume", "maxNumberUes"], HONOURED
        ),
        **dict.fromkeys(["repeatDataTrans", "tsIntervalDataTrans"], per_transfer),
    }
    return {
        **asked.traffic(),
        **asked.subsets(SUBSETS),
        **asked.thresholds("dataVlTrnsTmRqs"),
        "qosRequ": {"5qi": HONOURED, "resType": HONOURED},
        "dataVlTrnsTmRqs": requirement,
    }


def obstacles(query: Query) -> Iterator[Obstacle]:
    for index, wanted in enumerate(_requirements(query.request)):
        if wanted.get("maxNumberUes") == 0:
            yield Obstacle(pointer("dataVlTrnsTmRqs", index, "maxNumberUes"), "it allows no result")
    if query.subsets(SUBSETS[:1]) and not any(map(_has_thresholds, _requirements(query.request))):
        yield Obstacle(
            "/listOfAnaSubsets", "UEs are listed only by highTransTmThr or lowTransTmThr"
        )


def compute(query: Query) -> Iterator[ResultItem]:
    """An item for each requirement."""
    traffic = [f for f in query.traffic() if volume(f) and _has_the_qos(query.request, f)]
    for index, wanted in enumerate(_requirements(query.request)):
        entries, confidences = [], []
        for own in grouped(traffic, lambda flow: flow["supi"]).values():
            for _, past in by_application(query, own):
                basis = query.typical(past, lambda flow: flow["duration"])
                if entry := _entry(query, wanted, basis.occurrences):
                    entries.append(entry)
                    confidences.append(basis.confidence)
        entries = ORDERING.apply(entries, [wanted])
        shown = list(dict.fromkeys(entry["supi"] for entry in entries))[
            : wanted.get("maxNumberUes")
        ]
        if not (entries := [entry for entry in entries if entry["supi"] in shown]):
            continue
        start, duration = query.slot()
        info: E2eDataVolTransTimeInfo = {
            "e2eDataVolTransTimes": [
                {"tsStart": start, "tsDuration": duration, "e2eDataVolTransTimePerUe": entries}
            ]
        }
        if classes := _classes(query, wanted, _slowest(info)):
            info["e2eDataVolTransTimeUeLists"] = [classes]
        of_shown = [flow for flow in traffic if flow["supi"] in shown]
        if query.subsets(["UE_GEOG_DIST"]) and (places := _places(query, of_shown)):
            info["geoDistrInfos"] = places
        info = {**info, **query.period.confidence(min(confidences))}
        inputs = () if _has_thresholds(wanted) else latest_flow_ids(traffic)
        item = _compare(query.request, [wanted], info)
        yield replace(item, subject=str(index), input_ids=inputs)


def compare(request: EventSubscription, info: E2eDataVolTransTimeInfo) -> ResultItem:
    return _compare(request, _requirements(request), info)


def _compare(
    request: EventSubscription,
    requirements: list[E2eDataVolTransTimeReq],
    info: E2eDataVolTransTimeInfo,
) -> ResultItem:
    """Each UE crosses thresholds on its own.

    The low one is reached by falling to it (TS 29.520 clause 5.1.6.2.87), so its sense is reversed.
    """
    reached, directions = {}, {}
    for supi, time in _slowest(info).items():
        for wanted in requirements:
            if "highTransTmThr" in wanted:
                reached[f"{supi} high {wanted['highTransTmThr']}"] = (
                    time >= wanted["highTransTmThr"]
                )
            if "lowTransTmThr" in wanted:
                label = f"{supi} at most {wanted['lowTransTmThr']}"
                reached[label] = time <= wanted["lowTransTmThr"]
                directions[label] = _REVERSED.get(request.get("matchingDir", ""), "CROSSED")
    return ResultItem(info, reached=reached, directions=directions)


def _requirements(request: EventSubscription) -> list[E2eDataVolTransTimeReq]:
    return request.get("dataVlTrnsTmRqs", [E2eDataVolTransTimeReq()])


def _has_thresholds(wanted: E2eDataVolTransTimeReq) -> bool:
    return "highTransTmThr" in wanted or "lowTransTmThr" in wanted


def _has_the_qos(request: EventSubscription, flow: Flow) -> bool:
    qos, own = request.get("qosRequ", {}), flow.get("fiveQi", DEFAULT_5QI)
    if "resType" in qos:
        if not is_gbr(request):
            return own not in GBR_5QIS
        return own in GBR_5QIS and (own in _CRITICAL_5QIS) == (qos["resType"] == "CRITICAL_GBR")
    return qos.get("5qi", own) == own


def _entry(
    query: Query, wanted: E2eDataVolTransTimeReq, flows: list[Flow]
) -> E2eDataVolTransTimePerUe | None:
    last = flows[-1]
    entry: E2eDataVolTransTimePerUe = {
        "supi": last["supi"],
        "dnn": last["dnn"],
        "dataVolTransTime": {},
    }
    if "appId" in last:
        entry["appId"] = last["appId"]
    # The schema takes the place or the slice, and not both.
    if "slice" in last and query.cells is None:
        entry["snssai"] = snssai_of(last["slice"])
    elif cell := query.network.cells.get(last["cell"]):
        entry["ueLoc"] = user_location(cell)
    else:
        return None
    if "networkArea" in query.request:
        entry["spatialValidity"] = query.request["networkArea"]
    times, asked = entry["dataVolTransTime"], wanted.get("dataVolume", {})
    up = [(flow["ulVolume"], flow["duration"]) for flow in flows if flow["ulVolume"]]
    down = [(flow["dlVolume"], flow["duration"]) for flow in flows if flow["dlVolume"]]
    if up and (not asked or "uplinkVolume" in asked):
        figures = _figures(up, asked.get("uplinkVolume"))
        times["uplinkVolume"], times["avgTransTimeUl"], times["varTransTimeUl"] = figures
    if down and (not asked or "downlinkVolume" in asked):
        figures = _figures(down, asked.get("downlinkVolume"))
        times["downlinkVolume"], times["avgTransTimeDl"], times["varTransTimeDl"] = figures
    return entry if times else None


def _figures(transfers: list[tuple[int, float]], asked: int | None) -> tuple[int, int, float]:
    """The volume, and the mean and variance of the milliseconds that it takes at each rate seen."""
    times = [
        1000 * seconds * (1 if asked is None else asked / octets) for octets, seconds in transfers
    ]
    octets = fmean(octets for octets, _ in transfers) if asked is None else asked
    return as_volume(octets), as_volume(fmean(times)), rounded_variance(times)


def _slowest(info: E2eDataVolTransTimeInfo) -> dict[str, int]:
    times: dict[str, int] = {}
    for slot in info["e2eDataVolTransTimes"]:
        for entry in slot["e2eDataVolTransTimePerUe"]:
            name = entry.get("supi", entry.get("gpsi", ""))
            times[name] = max(times.get(name, 0), _time(entry))
    return times


def _classes(
    query: Query, wanted: E2eDataVolTransTimeReq, times: Mapping[str, int]
) -> E2eDataVolTransTimeUeList:
    def level_of(supi: str) -> _Level | None:
        if times[supi] >= wanted.get("highTransTmThr", inf):
            return "highLevel"
        if times[supi] <= wanted.get("lowTransTmThr", -inf):
            return "lowLevel"
        return "mediumLevel" if "highTransTmThr" in wanted and "lowTransTmThr" in wanted else None

    classes: E2eDataVolTransTimeUeList = {}
    for level, supis in grouped(times, level_of).items():
        if level and (listed := query.supis_member(supis)):
            classes[level] = listed["supis"]
            if query.targets_several_ues:
                classes[_RATIOS[level]] = percentage(len(supis), query.population)
    if classes and "networkArea" in query.request:
        classes["spatialValidity"] = query.request["networkArea"]
    return classes


def _places(query: Query, traffic: list[Flow]) -> list[GeoDistributionInfo]:
    return [
        {"loc": user_location(cell), "supis": listed["supis"]}
        for name, flows in sorted(grouped(traffic, lambda flow: flow["cell"]).items())
        if (cell := query.network.cells.get(name))
        and (listed := query.supis_member(flow["supi"] for flow in flows))
    ]
