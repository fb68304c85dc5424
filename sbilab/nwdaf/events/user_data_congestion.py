"""USER_DATA_CONGESTION (TS 23.288 clause 6.8): the congestion level of each cell."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import orjson

from sbilab.common.jsontext import Json
from sbilab.nwdaf.analytics.query import Query, area_of
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.statistics import Steps, percentage, whole

_HIGHEST = 31
# The subset, the member that limits the list, the volume that ranks it, and the list.
_TOP_APPLICATIONS = (
    ("LIST_OF_TOP_APP_UL", "maxTopAppUlNbr", "ulVolume", "topAppListUl"),
    ("LIST_OF_TOP_APP_DL", "maxTopAppDlNbr", "dlVolume", "topAppListDl"),
)


def compute(query: Query) -> Iterator[Finding]:
    top = _wanted_lists(query)
    traffic = query.traffic(query.consenting(query.history.eventful_ues())) if top else []
    for subject, cell, level in _levels(query):
        period = query.period
        if period.kind != "prediction":
            period = replace(period, start=level.first.start, end=level.last.end)
        congestion = {
            "congType": "USER_PLANE",
            "timeIntev": period.window(),
            "nsi": {"congLevel": whole(level.mean())},
        } | query.confidence(level, _HIGHEST)
        for limit, volume, member in top:
            if ranked := _ranked([f for f in traffic if f["cell"] == cell], volume, limit):
                congestion[member] = ranked
        for slice_ in query.slices_of_a_cell():
            entry = {"networkArea": area_of([cell]), "congestionInfo": congestion} | slice_
            yield replace(judge(query.request, entry), subject=subject)


def judge(request: Json, entry: Json) -> Finding:
    level = entry.get("congestionInfo", {}).get("nsi", {}).get("congLevel")
    subject = orjson.dumps(entry.get("networkArea"), option=orjson.OPT_SORT_KEYS).decode()
    if level is None:
        return Finding(entry, subject)
    thresholds = [t["congLevel"] for t in request.get("congThresholds", ()) if "congLevel" in t]
    reached = {str(threshold): level >= threshold for threshold in thresholds}
    return Finding(entry, subject, reached, news=() if reached else [f"level {level}"])


def _levels(query: Query) -> Iterator[tuple[str, str, Steps[float]]]:
    """For any UE, each cell of the area; for a UE, each cell for as long as it was there."""
    if query.target.get("anyUe"):
        for cell in sorted(query.cells or ()):
            if level := query.states("cell", cell).pick("congestion"):
                yield cell, cell, level
        return
    for supi in query.supis or ():
        stays = list(query.stays(supi))
        predicting = query.period.kind == "prediction"
        for stay in stays[-1:] if predicting else stays:
            states = (
                query.states("cell", stay.value)
                if predicting
                else query.history.states("cell", stay.value, stay.start, stay.end)
            )
            if level := states.pick("congestion"):
                yield supi, stay.value, level


def _wanted_lists(query: Query) -> list[tuple[int | None, str, str]]:
    if Feature.USER_DATA_CONGESTION_EXT not in query.features:
        return []
    return [
        (query.request.get(limit), volume, member)
        for subset, limit, volume, member in _TOP_APPLICATIONS
        if limit in query.request or query.subsets([subset])
    ]


def _ranked(traffic: list[Json], volume: str, limit: int | None) -> list[Json]:
    volumes: Counter[str] = Counter()
    for flow in traffic:
        if "appId" in flow and flow[volume]:
            volumes[flow["appId"]] += flow[volume]
    everything = sum(flow[volume] for flow in traffic)
    return [
        {"appId": app, "ratio": percentage(amount, everything)}
        for app, amount in volumes.most_common()[:limit]
    ]
