"""Finds the NFs that an event is about (TS 29.520 clause 4.2.2.2.2), and their resource use."""

from typing import Literal

from sbilab.common.identifiers import snssais_overlap
from sbilab.common.patterns import fullmatch
from sbilab.generated.nf_management import TacRange
from sbilab.network.identifiers import cell_plmn, plmn_text, snssai_of
from sbilab.network.model import Cell, whereabouts
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.history.samples import NF, NF_USAGE, KnownNf, NfUsage
from sbilab.nwdaf.history.statistics import Segment, Segments, align

Resource = Literal["cpuUsage", "memoryUsage", "storageUsage"]
RESOURCES: tuple[Resource, ...] = ("cpuUsage", "memoryUsage", "storageUsage")


def targeted_nfs(query: Query) -> list[KnownNf]:
    """The NFs that are named by instance or set, or else those that serve the target UE."""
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

    def wanted(nf: KnownNf) -> bool:
        if named or sets:
            in_set = any(name.lower() in sets for name in nf["nfSetIdList"])
            return in_set or nf["nfInstanceId"] in named
        if query.target.get("anyUe"):
            return True
        return any(_serves_ue(query, nf, supi) for supi in query.supis or ())

    return [
        nf
        for nf in {nf["nfInstanceId"]: nf for nf in found if nf}.values()
        if (types is None or nf["nfType"] in types) and wanted(nf) and serves_area(query, nf)
    ]


def resource_use(query: Query, nf: KnownNf) -> dict[Resource, Segments[int]]:
    """The NF's use of each resource that was measured while the NRF listed it."""
    name, history = nf["nfInstanceId"], query.history

    def while_listed(start: float, end: float) -> Segments[NfUsage]:
        if not (usage := history.states(NF_USAGE, name, start, end)):
            return usage
        listed = history.states(NF, name, start, end).map(lambda _: NfUsage())
        both = (one for one in align([usage, listed]) if len(one.value) == 2)
        return Segments(Segment(one.start, one.end, one.value[0]) for one in both)

    if query.predicts and not history.nf_is_registered(name):
        return {}
    states = query.over_period(while_listed)
    return {resource: use for resource in RESOURCES if (use := _use_of(states, resource))}


def serves_slice(nf: KnownNf, key: str) -> bool:
    return not nf["sNssais"] or any(snssais_overlap(s, snssai_of(key)) for s in nf["sNssais"])


def serves_area(query: Query, nf: KnownNf) -> bool:
    cells = query.cells
    return cells is None or any(serves_cell(nf, query.network.cells.get(cell)) for cell in cells)


def _use_of(states: Segments[NfUsage], resource: Resource) -> Segments[int]:
    return states.map(lambda state: state.get(resource))


def _serves_ue(query: Query, nf: KnownNf, supi: str) -> bool:
    """A UE may name its AMF and its SMF. If it does not, each one whose profile fits serves it."""
    ue = query.network.ues.by_supi(supi)
    if ue is None or not ue["registered"] or nf["nfType"] not in ("AMF", "SMF"):
        return False
    if serving := ue.get("amf") if nf["nfType"] == "AMF" else ue.get("smf"):
        return serving == nf["nfInstanceId"]
    if nf["nfType"] == "AMF":
        return serves_cell(nf, query.network.cells.get(whereabouts(ue)["cell"]))
    sessions = query.network.sessions.of(ue["externalId"])
    return any("slice" not in s or serves_slice(nf, s["slice"]) for s in sessions)


def serves_cell(nf: KnownNf, cell: Cell | None) -> bool:
    if cell is None:
        return False
    plmn, tac = plmn_text(cell_plmn(cell["id"])), cell["tac"]
    tacs = [tai["tac"].lower() for tai in nf["taiList"] if plmn_text(tai["plmnId"]) == plmn]
    spans = [
        span
        for tai_range in nf["taiRangeList"]
        if plmn_text(tai_range["plmnId"]) == plmn
        for span in tai_range["tacRangeList"]
    ]
    unrestricted = not nf["taiList"] and not nf["taiRangeList"]
    return unrestricted or tac in tacs or any(_in_range(tac, span) for span in spans)


def _in_range(tac: str, span: TacRange) -> bool:
    if "start" in span and "end" in span:
        return int(span["start"], 16) <= int(tac, 16) <= int(span["end"], 16)
    return "pattern" in span and any(fullmatch(span["pattern"], t) for t in (tac, tac.upper()))
