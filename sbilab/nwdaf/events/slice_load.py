"""SLICE_LOAD_LEVEL and NSI_LOAD_LEVEL (TS 23.288 clause 6.3)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from sbilab.common.identifiers import snssai_key
from sbilab.common.jsontext import Json
from sbilab.network.identifiers import snssai_of
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.events import nf_load
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.statistics import Step, Steps, average, together, total, whole

# TS 29.520 clause 5.1.6.2.34: the member that each subset selects.
_SUBSETS = {
    "NUM_OF_UE_REG": "numOfUes",
    "NUM_OF_PDU_SESS_ESTBL": "numOfPduSess",
    "RES_USAGE": "resUsage",
    "EXCEED_LOAD_LEVEL_THR_IND": "exceedLoadLevelThrInd",
    "NUM_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR": "numOfExceedLoadLevelThr",
    "PERIOD_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR": "resUsgThrCrossTimePeriod",
}


def compute_slices(query: Query) -> Iterator[Finding]:
    for key in _slices(query):
        if level := query.states("slice", key).map(_level):
            entry = {"loadLevelInformation": whole(level.mean()), "snssais": [snssai_of(key)]}
            yield judge_slices(query.request, entry)


def judge_slices(request: Json, entry: Json) -> Finding:
    threshold = request.get("loadLevelThreshold")
    reached = {} if threshold is None else {"level": entry["loadLevelInformation"] >= threshold}
    return Finding(entry, ",".join(map(snssai_key, entry["snssais"])), reached)


def compute_instances(query: Query) -> Iterator[Finding]:
    for key in _slices(query):
        states = query.states("slice", key)
        if query.cells is not None:
            states = _within_area(query, key, states)
        if level := states.map(_level):
            entry = {"loadLevelInformation": whole(level.mean())} | query.slice_members(key)
            finding = judge_instances(query.request, entry)
            if Feature.NSI_LOAD_EXT in query.features:
                extra = _extensions(query, key, states, level) | query.confidence(level, 100)
                finding = replace(finding, entry=entry | extra)
            yield finding


def judge_instances(request: Json, entry: Json) -> Finding:
    key = snssai_key(entry["snssai"])
    reached = {str(t): entry["loadLevelInformation"] >= t for t in _thresholds(request, key)}
    return Finding(entry, f"{key}/{entry.get('nsiId', '')}", reached)


def _slices(query: Query) -> list[str]:
    if query.slices is None or query.request.get("anySlice"):
        return [slice_["id"] for slice_ in query.network.slices.all()]
    return query.slices


def _level(state: Json) -> float | None:
    """The fuller of the slice's two quotas, in percent. A slice with no quota has no level."""
    quotas = (state["ues"], state["maxUes"]), (state["sessions"], state["maxSessions"])
    levels = [100 * used / limit if limit else 100 for used, limit in quotas if limit is not None]
    return max(levels, default=None)


def _thresholds(request: Json, key: str) -> list[int]:
    """One threshold for each slice, in order; in any other number, all for every slice."""
    thresholds: list[int] = request.get("nsiLevelThrds", [])
    infos = request.get("nsiIdInfos", [])
    if len(infos) != len(thresholds):
        return thresholds
    return [
        t for t, info in zip(thresholds, infos, strict=True) if snssai_key(info["snssai"]) == key
    ]


def _within_area(query: Query, key: str, states: Steps[Json]) -> Steps[Json]:
    """The slice's states, counting only the UEs in the area and their sessions."""
    if not states or not query.cells:
        return Steps()
    start, end = states.first.start, states.last.end
    present = query.network.ues.in_area(query.network.area(query.request["networkArea"]))
    ues, sessions = [states.map(lambda _: 0.0)], [states.map(lambda _: 0.0)]
    for supi in {*(ue["supi"] for ue in present), *query.history.eventful_ues()}:
        inside = query.history.states("ue", supi, start, end).map(
            lambda ue: 1.0 if ue and key in ue["slices"] and query.in_area(ue["cell"]) else None
        )
        if inside:
            both = together([inside, query.history.sessions(supi, key, start, end)])
            ues.append(inside)
            sessions.append(
                Steps(Step(s.start, s.end, s.value[1]) for s in both if len(s.value) == 2)
            )
    parts = [
        states,
        total(ues).map(lambda count: {"ues": count}),
        total(sessions).map(lambda count: {"sessions": count}),
    ]
    return Steps(
        Step(s.start, s.end, s.value[0] | s.value[1] | s.value[2])
        for s in together(parts)
        if len(s.value) == len(parts)
    )


def _extensions(query: Query, key: str, states: Steps[Json], level: Steps[float]) -> Json:
    found: Json = {
        "numOfUes": _number(states.pick("ues")),
        "numOfPduSess": _number(states.pick("sessions")),
    }
    subsets = query.subsets(_SUBSETS)
    if "RES_USAGE" in subsets and (usage := _resource_usage(query, key)):
        found["resUsage"] = usage
    if thresholds := _thresholds(query.request, key):
        lowest = min(thresholds)
        spells = level.map(lambda value: whole(value) >= lowest or None)
        found["exceedLoadLevelThrInd"] = whole(level.mean()) >= lowest
        found["numOfExceedLoadLevelThr"] = len(spells)
        if subsets and len(spells) > 1 and query.period.kind != "prediction":
            found["resUsgThrCrossTimePeriod"] = [
                replace(query.period, start=one.start, end=next_.start).window()
                for one, next_ in pairwise(spells)
            ]
    if subsets:
        found = {name: found[name] for name in found if name in map(_SUBSETS.get, subsets)}
    if "networkArea" in query.request:
        found["networkArea"] = query.request["networkArea"]
    return found


def _number(steps: Steps[float]) -> Json:
    return {"number": round(steps.mean(), 3), "variance": round(steps.variance(), 3)}


def _resource_usage(query: Query, key: str) -> Json:
    """The mean over the NFs that serve the slice."""
    types = query.request.get("nfTypes")
    measured = [
        nf_load.usage(query, nf)
        for nf in query.history.nfs()
        if nf_load.serves_slice(nf, key) and (types is None or nf["nfType"] in types)
    ]
    means = {name: average(nf[name] for nf in measured if name in nf) for name in nf_load.USAGE}
    return {name: whole(steps.mean()) for name, steps in means.items() if steps}
