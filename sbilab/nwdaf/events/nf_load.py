"""NF_LOAD (TS 23.288 clause 6.5): the load and status in the NRF's profiles, and resource use."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import floor

from sbilab.common.identifiers import snssais_overlap
from sbilab.common.jsontext import Json
from sbilab.common.patterns import fullmatch
from sbilab.network.identifiers import plmn_text, snssai_of, tai
from sbilab.network.model import Cell, whereabouts
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.history.statistics import Steps, average, whole

USAGE = {"cpuUsage": "nfCpuUsage", "memoryUsage": "nfMemoryUsage", "storageUsage": "nfStorageUsage"}

# TS 29.520 clause 5.1.6.3.18: the members that each subset selects.
_SUBSETS: Mapping[str, Iterable[str]] = {
    "NF_LOAD": ["nfLoadLevelAverage"],
    "NF_PEAK_LOAD": ["nfLoadLevelpeak"],
    "NF_STATUS": ["nfStatus"],
    "NF_RESOURCE_USAGE": USAGE.values(),
    # Up to Release 19 the schema refuses an entry that has nfLoadAvgInAoi alone.
    "NF_LOAD_AVG_IN_AOI": ["nfLoadAvgInAoi", "nfLoadLevelAverage"],
}
# The member of ThresholdLevel, and the measure that it is compared with.
THRESHOLDS = {"nfLoadLevel": "nfLoadLevelAverage"} | {name: name for name in USAGE.values()}
# TS 23.288 table 6.5.3-1 calls the second status "suspended".
_STATUS = {"SUSPENDED": "statusUnregistered", "UNDISCOVERABLE": "statusUndiscoverable"}


def compute(query: Query) -> Iterator[Finding]:
    subsets = query.subsets(_SUBSETS)
    shown = {member for subset in subsets for member in _SUBSETS[subset]}
    # Among all NFs, one that says nothing of its load is of interest only for its status.
    picked = (
        query.request.keys() & {"nfInstanceIds", "nfSetIds", "nfTypes"} or "supis" in query.target
    )
    in_area = _load_in_area(query)
    for nf in _chosen(query):
        states = query.states("nf", nf["nfInstanceId"])
        if not states or (query.period.kind == "prediction" and _has_left(query, states)):
            continue
        load = states.pick("load")
        measures: Json = {
            USAGE[name]: whole(steps.mean()) for name, steps in usage(query, nf).items()
        }
        if load:
            measures |= {"nfLoadLevelAverage": whole(load.mean()), "nfLoadLevelpeak": load.peak()}
        if not (measures or picked or "NF_STATUS" in subsets):
            continue
        shares = _status(query, states)
        if status := {name: ratio for name, share in shares.items() if (ratio := _ratio(share))}:
            measures["nfStatus"] = status
        if load and in_area and nf["nfType"] == "AMF":
            measures["nfLoadAvgInAoi"] = whole(in_area.mean())
        about = {"nfType": nf["nfType"], "nfInstanceId": nf["nfInstanceId"]} | _set(query, nf)
        about |= (
            query.confidence(load, 100)
            if load
            else query.period.confidence(states.length, max(shares.values()))
        )
        selected = {name: value for name, value in measures.items() if name in shown or not shown}
        finding = judge(query.request, about | measures)
        if selected:
            yield from (replace(finding, entry=about | selected | s) for s in _slices(query, nf))


def judge(request: Json, entry: Json) -> Finding:
    reached = {
        f"{name} {level[name]}": entry[measure] >= level[name]
        for level in request.get("nfLoadLvlThds", ())
        for name, measure in THRESHOLDS.items()
        if name in level and measure in entry
    }
    return Finding(entry, entry.get("nfInstanceId", "").lower(), reached)


def usage(query: Query, nf: Json) -> dict[str, Steps[float]]:
    states = query.states("nf usage", nf["nfInstanceId"])
    return {name: steps for name in USAGE if (steps := states.pick(name))}


def serves_slice(nf: Json, key: str) -> bool:
    return not nf["sNssais"] or any(snssais_overlap(s, snssai_of(key)) for s in nf["sNssais"])


def _chosen(query: Query) -> list[Json]:
    """TS 29.520 clause 4.2.2.2.2: named instances or sets come before the target UE."""
    request, history = query.request, query.history
    named = [name.lower() for name in request.get("nfInstanceIds", ())]
    sets = {name.lower() for name in request.get("nfSetIds", ())}
    types = request.get("nfTypes")
    if query.only_nf:
        found = [history.nf(query.only_nf)]
    elif named or sets:
        found = [*map(history.nf, named)]
        found += history.nfs(*(f"set:{name}" for name in sets)) if sets else ()
    else:
        found = [*history.nfs(*(f"type:{name}" for name in types or ()))]

    def wanted(nf: Json) -> bool:
        if named or sets:
            in_set = any(name.lower() in sets for name in nf["nfSetIdList"])
            return in_set or nf["nfInstanceId"] in named
        if query.target.get("anyUe"):
            return True
        return any(_serves_ue(query, nf, supi) for supi in query.supis or ())

    return [
        nf
        for nf in {nf["nfInstanceId"]: nf for nf in found if nf}.values()
        if (types is None or nf["nfType"] in types) and wanted(nf) and _serves_area(query, nf)
    ]


def _serves_ue(query: Query, nf: Json, supi: str) -> bool:
    """The AMF and the SMF that the UE names; failing that, those whose profiles fit it."""
    ue = query.network.ues.by_supi(supi)
    if ue is None or not ue["registered"] or nf["nfType"] not in ("AMF", "SMF"):
        return False
    if serving := ue.get(nf["nfType"].lower()):
        return bool(serving == nf["nfInstanceId"])
    if nf["nfType"] == "AMF":
        return _covers(nf, query.network.cells.get(whereabouts(ue)["cell"]))
    sessions = query.network.sessions.of(ue["externalId"])
    return any("slice" not in s or serves_slice(nf, s["slice"]) for s in sessions)


def _serves_area(query: Query, nf: Json) -> bool:
    cells = query.cells
    return cells is None or any(_covers(nf, query.network.cells.get(cell)) for cell in cells)


def _covers(nf: Json, cell: Cell | None) -> bool:
    if cell is None:
        return False
    plmn, tac = plmn_text(tai(cell)["plmnId"]), cell["tac"]
    tacs = [t["tac"].lower() for t in nf["taiList"] if plmn_text(t["plmnId"]) == plmn]
    spans = [
        r for t in nf["taiRangeList"] if plmn_text(t["plmnId"]) == plmn for r in t["tacRangeList"]
    ]
    unrestricted = not nf["taiList"] and not nf["taiRangeList"]
    return unrestricted or tac in tacs or any(_in_range(tac, span) for span in spans)


def _in_range(tac: str, span: Json) -> bool:
    if "start" in span and "end" in span:
        return int(span["start"], 16) <= int(tac, 16) <= int(span["end"], 16)
    return "pattern" in span and any(fullmatch(span["pattern"], t) for t in (tac, tac.upper()))


def _load_in_area(query: Query) -> Steps[float]:
    """The mean over the AMFs that serve the area of interest."""
    if query.cells is None:
        return Steps()
    amfs = (nf for nf in query.history.nfs("type:AMF") if _serves_area(query, nf))
    return average(query.states("nf", nf["nfInstanceId"]).pick("load") for nf in amfs)


def _has_left(query: Query, states: Steps[Json]) -> bool:
    return states.last.end < query.period.until


def _status(query: Query, states: Steps[Json]) -> dict[str, float]:
    """The shares of the time since the NF was first seen. After it left it was unregistered."""
    span = query.period.until - states.first.start
    present = states.length / span if span else 1.0
    shares = {"statusUnregistered": 1 - present}
    for state, share in states.weighted():
        name = _STATUS.get(state["status"], "statusRegistered")
        shares[name] = shares.get(name, 0) + share * present
    return shares


def _ratio(share: float) -> int:
    # Rounded down, as the shares must not add up to more than 100.
    return floor(100 * share + 1e-4)


def _set(query: Query, nf: Json) -> Json:
    asked = {name.lower() for name in query.request.get("nfSetIds", ())}
    sets = sorted(nf["nfSetIdList"], key=lambda name: name.lower() not in asked)
    return {"nfSetId": sets[0]} if sets else {}


def _slices(query: Query, nf: Json) -> list[Json]:
    if query.slices is None:
        return [{}]
    return [{"snssai": snssai_of(key)} for key in query.slices if serves_slice(nf, key)]
