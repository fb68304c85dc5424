"""Applies a subscription's target, filters and thresholds to a supplied result.

The same filters serve every event, so they read an item's members by name. A member that the
item's own schema does not describe has not been validated, and may hold anything.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, cast, get_args

from sbilab.common.identifiers import snssai_key
from sbilab.generated.events_subscription import (
    EventSubscription,
    NsiIdInfo,
    SliceLoadLevelInformation,
)
from sbilab.nwdaf.analytics.items import AnalyticsInfo, ResultItem
from sbilab.nwdaf.analytics.query import Query, requested_slices
from sbilab.nwdaf.analytics.supplied import SuppliedResult, supplied_infos
from sbilab.nwdaf.events.abnormal_behaviour import requested_exceptions
from sbilab.nwdaf.events.table import rule_for

# The members of an item that filters select by. A filter passes an item that lacks its member.
FilteredMember = Literal[
    "nfInstanceId",
    "nfSetId",
    "nfType",
    "nsiId",
    "appId",
    "dnai",
    "nwPerfType",
    "excepId",
    "dnn",
    "snssai",
]
_FILTERED_MEMBERS: tuple[FilteredMember, ...] = get_args(FilteredMember)


def matching_items(supplied: SuppliedResult, query: Query) -> Iterator[ResultItem]:
    """Where no threshold applies, each newly supplied result triggers a report."""
    request = query.request
    rule = rule_for(request["event"])
    for whole in supplied_infos(supplied):
        if (info := _matching_part(whole, query)) is not None:
            item = rule.compare(request, info) if rule.compare else ResultItem(info)
            has_threshold = item.reached or rule.threshold in request
            yield item if has_threshold else replace(item, input_ids=[supplied["version"]])


def _matching_part(info: AnalyticsInfo, query: Query) -> AnalyticsInfo | None:
    """The item with only the slices and UEs that were asked for, or None if it does not match."""
    slices = _slice_keys(query.request)
    if not _passes_filters(info, query, slices) or not _overlaps_area(info, query):
        return None
    if slices and query.request["event"] == "SLICE_LOAD_LEVEL":
        return _with_slices(cast(SliceLoadLevelInformation, info), slices)  # by its event
    if isinstance(supis := info.get("supis"), list):
        kept = [str(supi) for supi in supis if query.supis is None or supi in query.supis]
        return _with_supis(info, kept, query) if kept else None
    return info


def _slice_keys(request: EventSubscription) -> set[str]:
    """The requested slices. The empty set stands for all."""
    if request.get("anySlice"):
        return set()
    of_instances = (info["snssai"] for info in request.get("nsiIdInfos", ()))
    return set(map(snssai_key, [*requested_slices(request), *of_instances]))


def _passes_filters(info: AnalyticsInfo, query: Query, slices: set[str]) -> bool:
    request = query.request
    members = {**info, **_object(info.get("trafChar")), **_object(info.get("excep"))}
    values = {name: members[name] for name in _FILTERED_MEMBERS if name in members}
    slice_key = _slice_key(values.get("snssai"))
    filters: Mapping[FilteredMember, Sequence[str] | None] = {
        "nfInstanceId": request.get("nfInstanceIds"),
        "nfSetId": request.get("nfSetIds"),
        "nfType": request.get("nfTypes"),
        "nsiId": _instances(request.get("nsiIdInfos", ()), slice_key),
        "appId": request.get("appIds"),
        "dnai": request.get("dnais"),
        "nwPerfType": [wanted["nwPerfType"] for wanted in request.get("nwPerfRequs", ())],
        "excepId": requested_exceptions(request),
    }
    for name, wanted in filters.items():
        if wanted and name in values and str(values[name]).lower() not in map(str.lower, wanted):
            return False
    if isinstance(dnn := values.get("dnn"), str) and not query.matches_dnn(dnn):
        return False
    return not slices or "snssai" not in values or slice_key in slices


def _overlaps_area(info: AnalyticsInfo, query: Query) -> bool:
    area = _object(info.get("networkArea") or info.get("areaInfo"))
    if query.cells is None or not area:
        return True
    cells = query.network.area(area).cells
    return not cells or not cells.isdisjoint(query.cells)


def _with_slices(
    info: SliceLoadLevelInformation, slices: set[str]
) -> SliceLoadLevelInformation | None:
    kept = [snssai for snssai in info["snssais"] if snssai_key(snssai) in slices]
    return {**info, "snssais": kept} if kept else None


def _with_supis(info: AnalyticsInfo, supis: list[str], query: Query) -> AnalyticsInfo:
    rest = {name: value for name, value in info.items() if name != "supis"}
    return cast(AnalyticsInfo, {**rest, **query.supis_member(supis)})  # a copy by name


def _instances(infos: Sequence[NsiIdInfo], key: str | None) -> list[str]:
    """The requested instances of a slice. The empty list stands for all."""
    lists = [info.get("nsiIds", ()) for info in infos if snssai_key(info["snssai"]) == key]
    return [name for names in lists for name in names] if all(lists) else []


def _object(value: object) -> Mapping[str, object]:
    return value if isinstance(value, dict) else {}


def _slice_key(snssai: object) -> str | None:
    try:
        return snssai_key(snssai) if isinstance(snssai, dict) else None
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
