"""UE_MOBILITY (TS 23.288 clause 6.7.2): the cells that UEs were in, for each time slot."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean, pvariance

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import LocationInfo, UeMobility
from sbilab.network.identifiers import user_location
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.tracks import expected_cells
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.samples import MOVE
from sbilab.nwdaf.history.statistics import align, round_half_up


def reads(asked: Asked) -> Reads:
    return {**TARGET, **AREA}


def compute(query: Query) -> Iterator[ResultItem]:
    """A new time slot begins whenever one of the UEs moves."""
    supis = query.supis or []
    if query.predicts:
        yield from _predict(query, supis)
        return
    for slot in align(map(query.stays, supis)):
        cells = {supis[index]: cell for index, cell in slot.value.items()}
        # If the period is one instant, each UE's slot begins when it arrived in its cell.
        starts = [slot.start if slot.start < slot.end else _arrival(query, s) for s in cells]
        locations = [
            location
            for cell, count in Counter(sorted(cells.values())).most_common()
            if (location := _location(query, cell, count))
        ]
        if locations:
            durations = [slot.end - start for start in starts]
            info = _slot(query, min(starts), fmean(durations), pvariance(durations), locations)
            moment = "" if query.period.kind == "live" else slot.start
            stays = [f"{supi} {cell} {moment}" for supi, cell in cells.items()]
            yield ResultItem(info, input_ids=stays)


def _arrival(query: Query, supi: str) -> float:
    move = query.history.last_occurrence(MOVE, supi, query.period.until)
    return max(move["time"] if move else 0, query.history.start)


def _predict(query: Query, supis: list[str]) -> Iterator[ResultItem]:
    """One UE's confidence is the chance that it is in the cell. A group's is that of the ratio."""
    expected = [one for supi in supis if (one := expected_cells(query, supi))]
    for index, slot in enumerate(align(one.slots for one in expected)):
        ues: defaultdict[str, float] = defaultdict(float)
        sure: defaultdict[str, float] = defaultdict(float)
        for member, shares in slot.value.items():
            for cell, share in shares.items():
                ues[cell] += share
                sure[cell] += share * expected[member].confidence
        likeliest = sorted(ues, key=lambda cell: (-ues[cell], cell))
        locations: list[LocationInfo] = []
        for cell in likeliest:
            if location := _location(query, cell, ues[cell]):
                chance = sure[cell] / ues[cell] if query.targets_several_ues else sure[cell]
                locations.append({**location, **query.period.confidence(chance)})
        if locations:
            info = _slot(query, slot.start, slot.end - slot.start, 0, locations)
            yield ResultItem(info, input_ids=[f"{index} {likeliest[0]}"])


def _slot(
    query: Query, start: float, duration: float, variance: float, locations: list[LocationInfo]
) -> UeMobility:
    info: UeMobility = {
        "ts": format_time(start),
        "duration": round_half_up(duration),
        "locInfos": locations,
    }
    if query.targets_several_ues:
        info["durationVariance"] = round(variance, 3)
    return info


def _location(query: Query, cell_id: str, ues: float) -> LocationInfo | None:
    if (cell := query.network.cells.get(cell_id)) is None:
        return None
    if not query.targets_several_ues:
        return {"loc": user_location(cell)}
    # Rounded down, as the ratios must not add up to more than 100. A ratio cannot be 0.
    ratio = int(100 * ues / query.population + 1e-4)
    return {"loc": user_location(cell), "ratio": ratio} if ratio else None
