"""Where UEs were during the period, or are expected to be."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from sbilab.network.model import Position
from sbilab.network.topology.areas import Area
from sbilab.nwdaf.analytics.items import fingerprint
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.history.samples import PLACE, UE, PlaceState, UeState
from sbilab.nwdaf.history.statistics import Segment, Segments, align
from sbilab.nwdaf.predictions.forecast import Shares

T = TypeVar("T")


class Spot(NamedTuple):
    cell: str
    position: Position | None  # the UE's own, or else the centre of its cell
    place: PlaceState


def expected_cells(query: Query, supi: str) -> Shares | None:
    """How likely the UE is in each cell. The area is applied last, so that it changes no share."""
    past = query.states(UE, supi).map(lambda state: state.get("cell", ""))
    if not past or past.last.end < query.period.until:
        return None
    slots, confidence = query.forecaster.shares(past)
    inside = slots.map(lambda shares: {c: p for c, p in shares.items() if c and query.in_area(c)})
    return Shares(inside, confidence)


def visited_cells(query: Query, supi: str) -> set[str]:
    if not query.predicts:
        return {stay.value for stay in query.stays(supi)}
    expected = expected_cells(query, supi)
    return {cell for slot in expected.slots for cell in slot.value} if expected else set()


def track(query: Query, supi: str, area: Area | None) -> Segments[Spot]:
    """The UE's spots, while it was registered and in the area."""
    ue, place = query.states(UE, supi), query.states(PLACE, supi)
    spots = []
    for state, where, both in _paired(ue, place):
        if "cell" not in state:
            continue
        cell = query.network.cells.get(state["cell"])
        spot = Spot(state["cell"], where.get("position", cell and cell.get("position")), where)
        if area is None or _is_inside(spot, area):
            spots.append(Segment(both.start, both.end, spot))
    return Segments(spots)


def tracks_in(query: Query, area: Area | None) -> dict[str, Segments[Spot]]:
    """The track of each consenting UE that was in the area, whatever the target."""
    ues = query.network.ues
    present = ues.all() if area is None else ues.in_area(area)
    supis = sorted({*(ue["supi"] for ue in present), *query.history.recorded_supis()})
    tracks = ((supi, track(query, supi, area)) for supi in query.consenting(supis))
    return {supi: spots for supi, spots in tracks if spots}


def sampled_tracks(query: Query, area: Area) -> dict[str, Segments[Spot]]:
    """Those of `tracks_in` that `sampRatio` keeps."""
    tracks, sample = tracks_in(query, area), query.without("tgtUe").supis
    return tracks if sample is None else {supi: tracks[supi] for supi in sample if supi in tracks}


def within(spots: Segments[Spot], area: Area) -> Segments[Spot]:
    return spots.map(lambda spot: spot if _is_inside(spot, area) else None)


def lasts(query: Query, spots: Segments[T]) -> bool:
    """Whether the track reaches the end of the history that was read."""
    return bool(spots) and spots.last.end >= query.period.until


def input_ids(
    query: Query, figures: object, tracks: Iterable[Segments[T]], read: Callable[[T], object]
) -> list[str]:
    """Figures over a target period drift with time, so the UEs' latest states stand for them."""
    if query.period.kind == "live":
        return fingerprint(figures)
    return fingerprint([read(spots.last.value) for spots in tracks if lasts(query, spots)])


def whole_period(query: Query) -> Segments[float]:
    """Zero throughout. In a total, it makes the time count when nobody was there."""
    since = query.history.start
    return query.over_period(
        lambda start, end: (
            Segments.of([(since, 0.0)], max(start, since), end) if since <= end else Segments()
        )
    )


def _paired(
    ue: Segments[UeState], place: Segments[PlaceState]
) -> Iterator[tuple[UeState, PlaceState, Segment[dict[int, int]]]]:
    # `align` takes values of one type, so it gets the position of each state in its place.
    states, places = list(ue), list(place)
    parts = [
        Segments(Segment(one.start, one.end, index) for index, one in enumerate(part))
        for part in (ue, place)
    ]
    for both in align(parts):
        if 0 in both.value:
            where: PlaceState = places[both.value[1]].value if 1 in both.value else {}
            yield states[both.value[0]].value, where, both


def _is_inside(spot: Spot, area: Area) -> bool:
    if spot.position is None:
        return area.holds({"cell": spot.cell})
    return area.holds({"cell": spot.cell, "position": spot.position})
