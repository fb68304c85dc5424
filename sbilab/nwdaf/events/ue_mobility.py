"""UE_MOBILITY (TS 23.288 clause 6.7.2): the cells that UEs were in, slot by slot."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean, pvariance

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.network.identifiers import user_location
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.history.statistics import Steps, together, whole


def compute(query: Query) -> Iterator[Finding]:
    supis = query.supis or []
    tracks = [query.stays(supi) for supi in supis]
    if query.period.kind == "prediction":
        yield from _predict(query, [track for track in tracks if track])
        return
    for slot in together(tracks):
        cells = {supis[index]: cell for index, cell in slot.value.items()}
        # At an instant, the slot of each UE is its stay so far.
        starts = [slot.start if slot.start < slot.end else _arrival(query, s) for s in cells]
        places = [
            place
            for cell, count in Counter(sorted(cells.values())).most_common()
            if (place := _place(query, cell, count))
        ]
        if places:
            durations = [slot.end - start for start in starts]
            entry = _slot(query, min(starts), fmean(durations), pvariance(durations), places)
            moment = "" if query.period.kind == "live" else slot.start
            yield Finding(entry, news=[f"{supi} {cell} {moment}" for supi, cell in cells.items()])


def _arrival(query: Query, supi: str) -> float:
    move = query.history.last_occurrence("move", supi, query.period.until)
    return max(move["time"] if move else 0, query.history.start)


def _predict(query: Query, tracks: list[Steps[str]]) -> Iterator[Finding]:
    """One slot, with each cell as likely as the share of the recent time that was spent in it."""
    period = query.period
    observed = max((track.length for track in tracks), default=0)
    ues: defaultdict[str, float] = defaultdict(float)
    for track in tracks:
        for cell, share in track.weighted():
            ues[cell] += share * (track.length / observed if observed else 1)
    likeliest = sorted(ues, key=lambda cell: (-ues[cell], cell))
    places = [
        place | period.confidence(observed, ues[cell] / len(tracks))
        for cell in likeliest
        if (place := _place(query, cell, ues[cell]))
    ]
    if places:
        entry = _slot(query, period.start, period.end - period.start, 0, places)
        yield Finding(entry, news=likeliest[:1])


def _slot(query: Query, start: float, duration: float, variance: float, places: list[Json]) -> Json:
    entry = {"ts": format_time(start), "duration": whole(duration), "locInfos": places}
    return entry | ({"durationVariance": round(variance, 3)} if query.many else {})


def _place(query: Query, name: str, ues: float) -> Json | None:
    """Ratios are rounded down, as they must not add up to more than 100; nor can one be 0."""
    cell, ratio = query.network.cells.get(name), int(100 * ues / query.population + 1e-4)
    if cell is None or (query.many and not ratio):
        return None
    return {"loc": user_location(cell)} | ({"ratio": ratio} if query.many else {})
