"""LOC_ACCURACY (TS 23.288 clause 6.17): how often each method locates the UEs well enough."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from sbilab.generated.events_subscription import (
    EventSubscription,
    LocAccuracyInfo,
    LocAccuracyPerMethod,
    LocAccuracyReq,
)
from sbilab.judge.usage import HONOURED, Ignored, Usage, one_of
from sbilab.network.topology import area_usage
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.tracks import Spot, input_ids, sampled_tracks
from sbilab.nwdaf.analytics.usage import AREA, Asked, Reads
from sbilab.nwdaf.features import API
from sbilab.nwdaf.history.statistics import Segments, average, round_half_up

SUBSETS = ("IN_OUT_PERCENT",)
_DIRECTION = one_of("ASCENDING", "DESCENDING", "CROSSED")


def reads(asked: Asked) -> Reads:
    def requirement(wanted: LocAccuracyReq) -> Reads:
        usage: dict[str, Usage] = {"posMethod": HONOURED}
        for name in ("accThres", "inOutThres"):
            direction = _DIRECTION if name in wanted else Ignored(f"has no effect without {name}")
            usage |= {name: asked.threshold(), f"{name}MatchDir": asked.threshold(direction)}
        if "location" in asked.request:
            for_areas = Ignored("applies only to a networkArea")
            usage |= dict.fromkeys(["inOutThres", "inOutThresMatchDir"], for_areas)
        return usage

    point = area_usage.AREA["shapes"]
    has_point = "point" in asked.request.get("location", {})
    with_altitude = Ignored("has no effect beside point") if has_point else point
    return {
        **AREA,
        **asked.subsets(SUBSETS),
        "location": {"point": point, "pointAlt": with_altitude},
        "locAccReqs": requirement,
    }


def compute(query: Query) -> Iterator[ResultItem]:
    """A location stands for the cells that cover it."""
    request = query.request
    location = request.get("location", {})
    point = location.get("point") or location.get("pointAlt")
    area = (
        {"shapes": {"shape": "POINT", "point": point["point"]}}
        if point
        else request.get("networkArea", {})
    )
    tracks = list(sampled_tracks(query, query.network.area(area)).values())
    methods = sorted({_method(one.value) for spots in tracks for one in spots})
    entries, accuracies = [], []
    for method in filter(lambda name: is_wanted_method(request, name), methods):
        using = [_using(spots, method) for spots in tracks]
        accuracy = _share(query, using, lambda spot: _is_accurate(query, spot))
        entry: LocAccuracyPerMethod = {
            "posMethod": method,
            "locAcc": round_half_up(accuracy.mean()),
        }
        if sight := _share(
            query, using, lambda spot: spot.place.get("positionFix", {}).get("lineOfSight")
        ):
            _add_line_of_sight(query, entry, round_half_up(sight.mean()))
        entries.append(entry)
        accuracies.append(accuracy)
    if not entries:
        return
    info: LocAccuracyInfo = {"locAccPerMeths": entries}
    info = {**info, **min(map(query.confidence, accuracies), key=lambda c: c.get("confidence", 0))}
    indoors = _share(
        query, tracks, lambda spot: spot.place.get("positionFix", {}).get("indoor", False)
    )
    if point:
        info["inOutInd"] = indoors.mean() > 50
    else:
        info["inOutUePct"] = round_half_up(indoors.mean())
    item = compare(request, info)
    seen = input_ids(query, info, tracks, lambda spot: _quality(query, spot))
    yield item if item.reached else replace(item, input_ids=seen)


def compare(request: EventSubscription, info: LocAccuracyInfo) -> ResultItem:
    reached, directions = {}, {}
    for index, wanted in enumerate(request.get("locAccReqs", ())):
        for entry in info["locAccPerMeths"] if "accThres" in wanted else ():
            if wanted.get("posMethod") in (None, entry["posMethod"]):
                label = f"{index} {entry['posMethod']}"
                reached[label] = entry["locAcc"] >= wanted["accThres"]
                directions[label] = wanted.get("accThresMatchDir", "CROSSED")
        if "inOutThres" in wanted and "inOutUePct" in info:
            reached[f"{index} indoors"] = info["inOutUePct"] >= wanted["inOutThres"]
            directions[f"{index} indoors"] = wanted.get("inOutThresMatchDir", "CROSSED")
    return ResultItem(info, reached=reached, directions=directions)


def is_wanted_method(request: EventSubscription, method: str) -> bool:
    return any(
        one.get("posMethod") in (None, method)
        for one in request.get("locAccReqs", [LocAccuracyReq()])
    )


def _method(spot: Spot) -> str:
    """By default it is the one that the SCEF reports."""
    usual = "MULTI-RTT" if "position" in spot.place else "CELLID"
    return spot.place.get("positionFix", {}).get("method", usual)


def _using(spots: Segments[Spot], method: str) -> Segments[Spot]:
    return spots.map(lambda spot: spot if _method(spot) == method else None)


def _is_accurate(query: Query, spot: Spot) -> bool:
    """A UE without a position is known to within its cell."""
    if "position" in spot.place:
        return spot.place.get("positionAccuracy", 0) <= query.policy.location_accuracy
    cell = query.network.cells.get(spot.cell)
    return cell is not None and cell["radius"] <= query.policy.location_accuracy


def _quality(query: Query, spot: Spot) -> object:
    return _method(spot), _is_accurate(query, spot), spot.place.get("positionFix")


def _share(
    query: Query, tracks: list[Segments[Spot]], holds: Callable[[Spot], bool | None]
) -> Segments[float]:
    """At each instant, the percentage of UEs for which it holds, where that is known."""
    known = (spots.map(holds).map(lambda it_does: 100.0 * it_does) for spots in tracks)
    return query.expected(average(known), 100)


def _add_line_of_sight(query: Query, entry: LocAccuracyPerMethod, share: int) -> None:
    if not query.specs.describes(API, "LocAccuracyPerMethod", "losNlosPct"):
        entry["losNlosPercent"] = share  # its name in the early files of Release 18
    elif "location" in query.request:
        entry["losNlosInd"] = share > 50
    else:
        entry["losNlosPct"] = share
