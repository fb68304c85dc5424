"""NF_LOAD (TS 23.288 clause 6.5): the load and status in the NRF's profiles, and resource use."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import floor
from typing import Literal, get_args

from sbilab.common.refusal import pointer
from sbilab.generated.events_subscription import (
    EventSubscription,
    NfLoadLevelInformation,
    NfStatus,
    NFType,
)
from sbilab.judge.usage import HONOURED, Ignored
from sbilab.network.identifiers import snssai_of
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query, SnssaiMember
from sbilab.nwdaf.analytics.target_nfs import (
    Resource,
    resource_use,
    serves_area,
    serves_slice,
    targeted_nfs,
)
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.samples import NF, KnownNf, NfState
from sbilab.nwdaf.history.statistics import Segments, average, round_half_up
from sbilab.nwdaf.predictions.forecast import Forecast

_Usage = Literal["nfCpuUsage", "nfMemoryUsage", "nfStorageUsage"]
_Measure = Literal[_Usage, "nfLoadLevelAverage", "nfLoadLevelpeak", "nfStatus", "nfLoadAvgInAoi"]
_Status = Literal["statusRegistered", "statusUnregistered", "statusUndiscoverable"]

# To subscribe before any NF of such a type has registered is usual, and needs no remark.
_STANDARD_TYPES = frozenset(get_args(get_args(NFType)[0]))

_USAGE: Mapping[Resource, _Usage] = {
    "cpuUsage": "nfCpuUsage",
    "memoryUsage": "nfMemoryUsage",
    "storageUsage": "nfStorageUsage",
}
# TS 29.520 clause 5.1.6.3.18: the members that each analytics subset selects.
SUBSETS: Mapping[str, Iterable[_Measure]] = {
    "NF_LOAD": ["nfLoadLevelAverage"],
    "NF_PEAK_LOAD": ["nfLoadLevelpeak"],
    "NF_STATUS": ["nfStatus"],
    "NF_RESOURCE_USAGE": _USAGE.values(),
    # Up to Release 19, the schema refuses an item that has nfLoadAvgInAoi alone.
    "NF_LOAD_AVG_IN_AOI": ["nfLoadAvgInAoi", "nfLoadLevelAverage"],
}
_MEASURES = {member for members in SUBSETS.values() for member in members}
# Each member of a ThresholdLevel, and the member of the result that it is compared with.
THRESHOLDS: Mapping[Literal["nfLoadLevel", _Usage], Literal["nfLoadLevelAverage", _Usage]] = {
    "nfLoadLevel": "nfLoadLevelAverage",
    "nfCpuUsage": "nfCpuUsage",
    "nfMemoryUsage": "nfMemoryUsage",
    "nfStorageUsage": "nfStorageUsage",
}
# TS 23.288 table 6.5.3-1 has "suspended" where TS 29.520 has statusUnregistered.
STATUSES: Mapping[str, _Status] = {
    "SUSPENDED": "statusUnregistered",
    "UNDISCOVERABLE": "statusUndiscoverable",
}


def reads(asked: Asked) -> Reads:
    target = TARGET
    if "nfInstanceIds" in asked.request or "nfSetIds" in asked.request:
        # TS 29.520 clause 4.2.2.2.2 NOTE 7.
        target = {"tgtUe": {"anyUe": HONOURED, "supis": Ignored("does not narrow named NFs")}}
    return {
        **target,
        **AREA,
        **asked.slices(),
        **dict.fromkeys(["nfInstanceIds", "nfSetIds", "nfTypes"], HONOURED),
        **asked.thresholds("nfLoadLvlThds", asked.levels(THRESHOLDS)),
        **asked.subsets(SUBSETS),
    }


def obstacles(query: Query) -> Iterator[Obstacle]:
    request, history = query.request, query.history
    for index, name in enumerate(request.get("nfInstanceIds", ())):
        if history.nf(name.lower()) is None:
            yield Obstacle(pointer("nfInstanceIds", index), "no such NF has registered")
    for index, name in enumerate(request.get("nfSetIds", ())):
        if not history.has_nfs(f"set:{name.lower()}"):
            yield Obstacle(pointer("nfSetIds", index), "no NF of this set has registered")
    by_ue = "supis" in query.target and not ("nfInstanceIds" in request or "nfSetIds" in request)
    for index, name in enumerate(request.get("nfTypes", ())):
        if by_ue and name not in ("AMF", "SMF"):
            yield Obstacle(pointer("nfTypes", index), "only the AMF and the SMF of a UE are known")
        elif name not in _STANDARD_TYPES and not history.has_nfs(f"type:{name}"):
            yield Obstacle(pointer("nfTypes", index), "no NF of this type has registered")


def compute(query: Query) -> Iterator[ResultItem]:
    subsets = query.subsets(SUBSETS)
    shown = {member for subset in subsets for member in SUBSETS[subset]} or _MEASURES
    hidden = _MEASURES - shown
    # An NF with neither load nor resource use has only a status. It is left out unless the
    # request singles NFs out or asks for their status.
    status_is_enough = _singles_out_nfs(query) or "NF_STATUS" in subsets
    load_in_area = query.expected(_load_in_area(query), 100)
    for nf in targeted_nfs(query):
        states = query.states(NF, nf["nfInstanceId"])
        if not (shares := _status_shares(query, nf, states, status_is_enough)):
            continue
        load, usage = query.expected(_load(states), 100), resource_use(query, nf)
        if states and not (load or usage or status_is_enough):
            continue
        info = _identity(query, nf)
        figures = [load] if load and shown & {"nfLoadLevelAverage", "nfLoadLevelpeak"} else []
        for resource, past in usage.items():
            use = query.expected(past, 100)
            info[_USAGE[resource]] = round_half_up(use.mean())
            figures += [use] if _USAGE[resource] in shown else []
        if query.predicts:
            shares, of_status = _predicted_shares(query, states)
            sure = (one.confidence for one in figures if isinstance(one, Forecast))
            info = {**info, **query.period.confidence(min(sure, default=of_status))}
        if load:
            info["nfLoadLevelAverage"] = round_half_up(load.mean())
            info["nfLoadLevelpeak"] = round_half_up(load.peak())
        if status := _status(shares):
            info["nfStatus"] = status
        if load and load_in_area and nf["nfType"] == "AMF":
            info["nfLoadAvgInAoi"] = round_half_up(load_in_area.mean())
        item = compare(query.request, info)  # thresholds apply to hidden measures too
        for member in hidden:
            info.pop(member, None)
        if not shown.isdisjoint(info):
            for slice_ in _slices(query, nf):
                yield replace(item, info=NfLoadLevelInformation({**info, **slice_}))


def compare(request: EventSubscription, info: NfLoadLevelInformation) -> ResultItem:
    reached = {
        f"{name} {level[name]}": info[measure] >= level[name]
        for level in request.get("nfLoadLvlThds", ())
        for name, measure in THRESHOLDS.items()
        if name in level and measure in info
    }
    return ResultItem(info, info.get("nfInstanceId", "").lower(), reached)


def _singles_out_nfs(query: Query) -> bool:
    request = query.request
    by_filter = "nfInstanceIds" in request or "nfSetIds" in request or "nfTypes" in request
    return by_filter or "supis" in query.target


def _identity(query: Query, nf: KnownNf) -> NfLoadLevelInformation:
    """Names the NF. Of its sets, one that was asked for is preferred."""
    info: NfLoadLevelInformation = {"nfType": nf["nfType"], "nfInstanceId": nf["nfInstanceId"]}
    if nf["nfSetIdList"]:
        asked = {name.lower() for name in query.request.get("nfSetIds", ())}
        info["nfSetId"] = min(nf["nfSetIdList"], key=lambda name: name.lower() not in asked)
    return info


def _load(states: Segments[NfState]) -> Segments[int]:
    return states.map(lambda state: state["load"])


def _load_in_area(query: Query) -> Segments[float]:
    """The mean over the AMFs that serve the area of interest."""
    if query.cells is None:
        return Segments()
    amfs = (nf for nf in query.history.nfs("type:AMF") if serves_area(query, nf))
    return average(_load(query.states(NF, nf["nfInstanceId"])) for nf in amfs)


def _status_shares(
    query: Query, nf: KnownNf, states: Segments[NfState], is_asked_for: bool
) -> dict[_Status, float]:
    """Each status's share of the period, from the NF's first registration on.

    Absence is "unregistered". There are no shares for an NF that is not to be reported.
    """
    name, (start, end) = nf["nfInstanceId"], query.span(of_occurrences=False)
    if query.predicts:
        return {"statusRegistered": 1} if states and query.history.nf_is_registered(name) else {}
    was_known = start < end and query.history.nf_was_known(name, start)
    if not states:
        # An NF that has left for good would otherwise be in every result for weeks.
        named = name in map(str.lower, query.request.get("nfInstanceIds", ()))
        back = query.period.kind == "statistics" and query.history.nf_is_registered(name)
        wanted = named or back or (is_asked_for and query.period.kind == "statistics")
        return {"statusUnregistered": 1} if was_known and wanted else {}
    span = end - (start if was_known and states.length else states.first.start)
    present = states.length / span if span else 1.0
    shares: dict[_Status, float] = {"statusUnregistered": 1 - present}
    for state, share in states.weighted():
        status = STATUSES.get(state["status"], "statusRegistered")
        shares[status] = shares.get(status, 0) + share * present
    return shares


def _predicted_shares(
    query: Query, states: Segments[NfState]
) -> tuple[dict[_Status, float], float]:
    """The shares, and the confidence in them."""
    changes: list[tuple[float, str | None]] = []
    for one in states:
        status = STATUSES.get(one.value["status"], "statusRegistered")
        changes += [(one.start, status), (one.end, "statusUnregistered")]
    past = Segments.of(changes, states.first.start, states.last.end).map(str)
    slots, confidence = query.forecaster.shares(past)
    shares = {
        status: sum(slot.get(status, 0) * weight for slot, weight in slots.weighted())
        for status in get_args(_Status)
    }
    return shares, confidence


def _status(shares: Mapping[_Status, float]) -> NfStatus:
    status: NfStatus = {}
    for name, share in shares.items():
        # Rounded down, as the ratios must not add up to more than 100. A ratio cannot be 0.
        if ratio := floor(100 * share + 1e-4):
            status[name] = ratio
    return status


def _slices(query: Query, nf: KnownNf) -> list[SnssaiMember]:
    if query.slices is None:
        return [{}]
    return [{"snssai": snssai_of(key)} for key in query.slices if serves_slice(nf, key)]
