"""RELATIVE_PROXIMITY (TS 23.288 clause 6.19): how far each UE is from its nearest neighbours."""

from collections.abc import Iterator, Mapping
from itertools import islice
from math import atan2, cos, degrees, hypot, radians, sin, sqrt
from statistics import fmean
from typing import NamedTuple

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import (
    Point,
    RelProxInfo,
    RelProxReq,
    TimestampedLocation,
    TimeToCollisionInfo,
    UeProximity,
    UeTrajectory,
)
from sbilab.judge.usage import HONOURED, one_of
from sbilab.network.identifiers import user_location
from sbilab.network.model import Position
from sbilab.network.topology.geometry import bearing, distance
from sbilab.nwdaf.analytics.compass import DIRECTIONS, direction_of
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.tracks import Spot, input_ids, lasts, track, tracks_in
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.statistics import Segment, Segments, align, percentage, round_half_up

SUBSETS = ("TIME_TO_COLLISION",)
_CRITERIA = ("VELOCITY", "AVG_SPD", "ORIENTATION", "TRAJECTORY")
_MOST_UES = 300  # of a group, as each is held against each other
_MOST_PAIRS = 1000
_TOP_SPEED = 2047  # km/h, of a VelocityEstimate

_Vector = tuple[float, float]  # east and north


class _Located(NamedTuple):
    cell: str
    position: Position
    velocity: _Vector  # km/h


_Tracks = Mapping[str, Segments[_Located]]


def reads(asked: Asked) -> Reads:
    requirement = {
        "direction": one_of(*DIRECTIONS),
        "numOfUe": HONOURED,
        "proximityCrits": one_of(*_CRITERIA),
    }
    usage = {**TARGET, **AREA, **asked.slices(), **asked.subsets(SUBSETS)}
    return {**usage, "dnns": HONOURED, "relProxReqs": requirement}


def obstacles(query: Query) -> Iterator[Obstacle]:
    if len(query.supis or ()) > _MOST_UES:
        yield Obstacle("/tgtUe", f"only the first {_MOST_UES} UEs are looked at")
    supis, wanted = (query.supis or [])[:_MOST_UES], query.request.get("relProxReqs", ())
    others = (len(supis) if query.targets_several_ues else query.network.ues.documents.count()) - 1
    if len(supis) * min(sum(one.get("numOfUe", 1) for one in wanted), others) > _MOST_PAIRS:
        yield Obstacle("/relProxReqs", f"only the nearest {_MOST_PAIRS} pairs are reported")
    if query.subsets(SUBSETS) and not query.predicts:
        yield Obstacle("/listOfAnaSubsets", "only a prediction has a time to collision")


def compute(query: Query) -> Iterator[ResultItem]:
    """An item for each pair. The neighbours of one UE are all others, and else those targeted."""
    request, supis = query.request, (query.supis or [])[:_MOST_UES]
    area = query.network.area(request["networkArea"]) if "networkArea" in request else None
    spots = {supi: track(query, supi, area) for supi in supis}
    if not query.targets_several_ues and any(spots.values()):
        spots = tracks_in(query, area)
    tracks = {
        supi: located
        for supi, one in spots.items()
        if (located := one.map(_located))
        and (lasts(query, located) or not query.predicts)
        and _passes_filters(query, supi)
    }
    for pair in _pairs(query, [supi for supi in supis if supi in tracks], tracks):
        yield _item(query, pair, Segments(_together(*(tracks[supi] for supi in pair))))


def _together(*pair: Segments[_Located]) -> Iterator[Segment[tuple[_Located, _Located]]]:
    for one in align(pair):
        if len(one.value) == 2:
            yield Segment(one.start, one.end, (one.value[0], one.value[1]))


def _located(spot: Spot) -> _Located | None:
    if spot.position is None:
        return None
    velocity = spot.place.get("velocity", {"speed": 0, "bearing": 0})
    return _Located(spot.cell, spot.position, _vector(velocity["speed"], velocity["bearing"]))


def _vector(length: float, angle: float) -> _Vector:
    return length * sin(radians(angle)), length * cos(radians(angle))


def _passes_filters(query: Query, supi: str) -> bool:
    """By the slices and sessions that the UE has now."""
    if query.slices is None and "dnns" not in query.request:
        return True
    if (ue := query.network.ues.by_supi(supi)) is None:
        return False
    dnns = (session["dnn"] for session in query.network.sessions.of(ue["externalId"]))
    in_slice = query.slices is None or not set(query.slices).isdisjoint(ue["slices"])
    return in_slice and ("dnns" not in query.request or any(map(query.matches_dnn, dnns)))


def _pairs(query: Query, supis: list[str], tracks: _Tracks) -> list[tuple[str, str]]:
    """Of the UEs that were there at the same time, by where each was last. Nearest come first."""
    last = {supi: spots.last.value.position for supi, spots in tracks.items()}
    pairs: dict[tuple[str, str], float] = {}
    for supi in supis:
        around = sorted(
            (round(distance(last[supi], at), 2), other)
            for other, at in last.items()
            if other != supi
        )
        for wanted in query.request.get("relProxReqs", [RelProxReq()]):
            directions = set(wanted.get("direction", ())).intersection(DIRECTIONS)
            found = (
                (metres, other)
                for metres, other in around
                if (
                    not directions
                    or (metres and direction_of(bearing(last[supi], last[other])) in directions)
                )
                and any(_together(tracks[supi], tracks[other]))
            )
            # A UE cannot have more than _MOST_PAIRS among the nearest pairs.
            for metres, other in islice(found, min(wanted.get("numOfUe", 1), _MOST_PAIRS)):
                if (other, supi) not in pairs:
                    pairs[supi, other] = metres
    return sorted(pairs, key=pairs.__getitem__)[:_MOST_PAIRS]


def _item(
    query: Query, pair: tuple[str, str], both: Segments[tuple[_Located, _Located]]
) -> ResultItem:
    wanted = query.request.get("relProxReqs", ())
    criteria = {name for one in wanted for name in one.get("proximityCrits", ())}
    metres = query.expected(both.map(lambda two: distance(two[0].position, two[1].position)))
    proximity: UeProximity = {"ueDistance": round_half_up(100 * metres.mean())}
    if "AVG_SPD" in criteria:
        speeds = both.map(lambda two: fmean(hypot(*one.velocity) for one in two))
        proximity["avrSpeed"] = round(query.expected(speeds).mean(), 3)
    if "VELOCITY" in criteria:
        east, north = _relative_velocity(*both.last.value)
        speed, angle = min(round(hypot(east, north), 3), _TOP_SPEED), degrees(atan2(east, north))
        proximity["ueVelocity"] = {"hSpeed": speed, "bearing": round(angle) % 360 if speed else 0}
    if "ORIENTATION" in criteria:
        proximity["locOrientation"] = "HORIZONTAL"
    seen = input_ids(query, proximity, [both], lambda two: [one[1:] for one in two])
    if (
        "TRAJECTORY" in criteria
        and not query.predicts
        and (paths := _trajectories(query, pair, both))
    ):
        proximity["ueTrajectories"] = paths
    start, duration = query.slot(of_occurrences=False)
    info: RelProxInfo = {
        "tsStart": start,
        "tsDuration": duration,
        "ueProximities": [{**proximity, **query.confidence(metres)}],
    }
    if query.targets_several_ues:
        info["supis"] = list(pair)
        info["ueProximities"][0]["ratio"] = percentage(len(pair), query.population)
    if query.predicts and query.subsets(SUBSETS) and (ttc := _collision(query, both)):
        info["ttcInfo"] = ttc
    return ResultItem(info, " ".join(sorted(pair)), input_ids=[*seen, *info.keys() & {"ttcInfo"}])


def _relative_velocity(one: _Located, other: _Located) -> _Vector:
    return other.velocity[0] - one.velocity[0], other.velocity[1] - one.velocity[1]


def _trajectories(
    query: Query, pair: tuple[str, str], both: Segments[tuple[_Located, _Located]]
) -> list[UeTrajectory]:
    """Only of targeted UEs."""
    paths: list[UeTrajectory] = []
    for supi, spots in (
        (pair[0], both.map(lambda two: two[0][:2])),
        (pair[1], both.map(lambda two: two[1][:2])),
    ):
        points: list[TimestampedLocation] = []
        for spot in spots:
            name, at = spot.value
            if cell := query.network.cells.get(name):
                shape: Point = {"shape": "POINT", "point": {"lat": at["lat"], "lon": at["lon"]}}
                points.append(
                    {
                        "ts": format_time(spot.start),
                        "locInfo": {"loc": user_location(cell), "geoLoc": {"shapes": shape}},
                    }
                )
        if points and supi in (query.supis or ()):
            paths.append({"supi": supi, "timestampedLocs": points})
    return paths


def _collision(query: Query, both: Segments[tuple[_Located, _Located]]) -> TimeToCollisionInfo:
    """When the two come within `collision_distance`, if both keep their present velocity."""
    one, other = both.last.value
    x, y = _vector(distance(one.position, other.position), bearing(one.position, other.position))
    east, north = (part / 3.6 for part in _relative_velocity(one, other))
    speed, closing = east**2 + north**2, -(x * east + y * north)
    room = closing**2 - speed * (x**2 + y**2 - query.policy.collision_distance**2)
    if closing <= 0 or room < 0 or not speed:
        return {}
    time = query.period.until + max(closing - sqrt(room), 0) / speed
    return {"ttc": format_time(time)} if query.period.start <= time <= query.period.end else {}
