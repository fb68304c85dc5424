"""MOVEMENT_BEHAVIOUR (TS 23.288 clause 6.21): the number, speed and heading of an area's UEs."""

from collections.abc import Callable, Iterator, Mapping
from typing import Literal

from sbilab.generated.events_subscription import (
    DirectionInfo,
    EventSubscription,
    MovBehav,
    MovBehavInfo,
    SpeedThresholdInfo,
)
from sbilab.judge.usage import one_of
from sbilab.network.model import Position
from sbilab.network.topology import area_usage
from sbilab.network.topology.geometry import middle_of
from sbilab.nwdaf.analytics.compass import DIRECTIONS, direction_of
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.tracks import Spot, input_ids, sampled_tracks, whole_period, within
from sbilab.nwdaf.analytics.usage import AREA, Asked, Reads
from sbilab.nwdaf.history.statistics import Segments, percentage, round_half_up, total

SUBSETS: Mapping[
    str, Literal["numOfUe", "ratio", "avrSpeed", "speedThresdInfos", "directionUeInfos"]
] = {
    "NUM_OF_UE": "numOfUe",
    "MOV_UE_RATIO": "ratio",
    "AVR_SPEED": "avrSpeed",
    "SPEED_THRESHOLD": "speedThresdInfos",
    "MOV_UE_DIRECTION": "directionUeInfos",
}
_COORDINATES = "LON_AND_LAT_LEVEL"

_Tracks = Mapping[str, Segments[Spot]]


def reads(asked: Asked) -> Reads:
    granularity = one_of(_COORDINATES)
    return {
        **AREA,
        **asked.subsets(SUBSETS),
        "fineGranAreas": area_usage.AREA,
        "locGranularity": granularity,
        "locOrientation": one_of("HORIZONTAL"),
        "movBehavReqs": {
            "locationGranReq": granularity,
            "reportThresholds": asked.levels(["speed"]),
        },
    }


def obstacles(query: Query) -> Iterator[Obstacle]:
    if query.subsets(["SPEED_THRESHOLD"]) and not _thresholds(query.request):
        yield Obstacle("/listOfAnaSubsets", "SPEED_THRESHOLD needs a speed in movBehavReqs")


def compute(query: Query) -> Iterator[ResultItem]:
    request = query.request
    # With both, the area of interest is their intersection (TS 29.520 clause 5.1.6.2.3, note 20).
    areas = [query.network.area(*request["fineGranAreas"])] if "fineGranAreas" in request else []
    areas += [query.network.area(request["networkArea"])] if "networkArea" in request else []
    if not (cells := areas[0].cells & areas[-1].cells):
        return
    tracks = sampled_tracks(query, areas[0])
    for area in areas[1:]:
        tracks = {supi: part for supi, spots in tracks.items() if (part := within(spots, area))}
    if not (counts := _sum(query, tracks, lambda _: 1)):
        return
    start, duration = query.slot(of_occurrences=False)
    slot: MovBehav = {
        "tsStart": start,
        "tsDuration": duration,
        "numOfUe": round_half_up(counts.mean()),
    }
    if ues := counts.mean():
        slot["avrSpeed"] = round(_sum(query, tracks, _speed).mean() / ues, 3)
        if moving := _sum(query, tracks, _is_faster_than(0)).mean():
            slot["ratio"] = percentage(moving, ues)
        if directions := list(_directions(query, tracks, ues)):
            slot["directionUeInfos"] = directions
    if thresholds := [_faster(query, tracks, ues, speed) for speed in _thresholds(request)]:
        slot["speedThresdInfos"] = thresholds
    for member in query.hidden(SUBSETS):
        slot.pop(member, None)
    info: MovBehavInfo = {"movBehavs": [slot]}
    info = {**info, **query.confidence(counts)}
    if _wants_coordinates(request) and (middle := _middle(query, cells)):
        info["geoLoc"] = {"lat": middle["lat"], "lon": middle["lon"]}
    figures = [slot.get(one) for one in SUBSETS.values()]
    seen = input_ids(query, figures, tracks.values(), lambda spot: (_speed(spot), _heading(spot)))
    yield ResultItem(info, input_ids=seen)


def _sum(query: Query, tracks: _Tracks, figure: Callable[[Spot], float]) -> Segments[float]:
    """A figure of each UE, added up at each instant."""
    parts = (spots.map(lambda spot: figure(spot) or None) for spots in tracks.values())
    return query.expected(total([whole_period(query), *parts]))


def _speed(spot: Spot) -> float:
    return spot.place["velocity"]["speed"] if "velocity" in spot.place else 0


def _is_faster_than(speed: float) -> Callable[[Spot], float]:
    return lambda spot: _speed(spot) > speed


def _thresholds(request: EventSubscription) -> list[float]:
    levels = (wanted.get("reportThresholds", {}) for wanted in request.get("movBehavReqs", ()))
    return [level["speed"] for level in levels if "speed" in level]


def _faster(query: Query, tracks: _Tracks, ues: float, speed: float) -> SpeedThresholdInfo:
    faster = _sum(query, tracks, _is_faster_than(speed)).mean()
    info: SpeedThresholdInfo = {"speedThr": speed, "numOfUe": round_half_up(faster)}
    if faster and ues:
        info["ratio"] = percentage(faster, ues)
    return info


def _heading(spot: Spot) -> str | None:
    return direction_of(spot.place["velocity"]["bearing"]) if _speed(spot) else None


def _directions(query: Query, tracks: _Tracks, ues: float) -> Iterator[DirectionInfo]:
    for direction in DIRECTIONS:
        going = {
            supi: part for supi, spots in tracks.items() if (part := _towards(spots, direction))
        }
        if going and (count := _sum(query, going, lambda _: 1).mean()):
            yield {
                "direction": direction,
                "supi": min(going),  # the schema wants one, though the entry is about them all
                "numOfUe": round_half_up(count),
                "ratio": percentage(count, ues),
                "avrSpeed": round(_sum(query, going, _speed).mean() / count, 3),
            }


def _towards(spots: Segments[Spot], direction: str) -> Segments[Spot]:
    return spots.map(lambda spot: spot if _heading(spot) == direction else None)


def _wants_coordinates(request: EventSubscription) -> bool:
    asked = [
        one["locationGranReq"]
        for one in request.get("movBehavReqs", ())
        if "locationGranReq" in one
    ]
    return _COORDINATES in (asked or [request.get("locGranularity", "")])


def _middle(query: Query, names: frozenset[str]) -> Position | None:
    cells = filter(None, map(query.network.cells.get, sorted(names)))
    centres = [cell["position"] for cell in cells if "position" in cell]
    return middle_of(centres) if centres else None
