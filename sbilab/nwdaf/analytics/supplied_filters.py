"""Applies a subscription's target, filters, consent and thresholds to a supplied result.

The rules go by the names of members, at any depth. A part that lacks a member passes its filter.
A result of Release 16 may lack nearly all, and what a release does not describe may be junk.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from sbilab.common.identifiers import snssai_key
from sbilab.generated.events_subscription import EventNotification, EventSubscription
from sbilab.nwdaf.analytics.flows import bits_per_second
from sbilab.nwdaf.analytics.items import AnalyticsInfo, ResultItem
from sbilab.nwdaf.analytics.query import Query, requested_slices
from sbilab.nwdaf.analytics.supplied import SuppliedResult, supplied_infos
from sbilab.nwdaf.events.abnormal_behaviour import requested_exceptions
from sbilab.nwdaf.events.dn_performance import is_wanted_server
from sbilab.nwdaf.events.location_accuracy import is_wanted_method
from sbilab.nwdaf.events.signalling_storm import query_for_supplied
from sbilab.nwdaf.events.table import rule_for

# Lists of UEs. A part that has some of these goes when no UE is left in any.
UE_LISTS = ("supis", "gpsis", "highLevel", "mediumLevel", "lowLevel")
# Lists of UEs that only add detail.
FURTHER_UE_LISTS = ("trafRateUeIds", "packDelayUeIds", "packLossUeIds", "srcSupis", "srcGpsis")
# These only add detail too, so their part stays when nothing is left of them.
DETAILS = (
    *("appVolumes", "wlanPerUeIdInfos", "e2eDataVolTransTimeUeLists", "geoDistrInfos", "ueLocs"),
    *("directionUeInfos", "directionInfos", "ueTrajectories", "topAppListUl", "topAppListDl"),
)
# These repeat a request or describe a place, so no filter looks into them.
_WHOLE = ("pduSesTrafReqs", "tgtUe", "addtMeasInfo", "snssais")
AREAS = ("networkArea", "areaInfo", "spatialValidCon", "spatialValidity")
LOCATIONS = ("loc", "ueLoc")


def matching_items(supplied: SuppliedResult, query: Query) -> Iterator[ResultItem]:
    """Where no threshold applies, each newly supplied result triggers a report."""
    request = query.request
    rule, sieve = rule_for(request["event"]), _sieve_for(query)
    for whole in supplied_infos(supplied):
        is_storm = request["event"] == "SIGNALLING_STORM"
        part = _part_of_storm(query, whole) if is_storm else sieve.part(whole)
        if (info := cast("AnalyticsInfo | None", part)) is not None:
            item = rule.compare(request, info) if rule.compare else ResultItem(info)
            has_threshold = item.reached or rule.threshold in request
            yield item if has_threshold else replace(item, input_ids=[supplied["version"]])


def _part_of_storm(query: Query, whole: Any) -> Any:
    """Each requirement names UEs of its own. A storm that only other UEs caused is left out."""
    if (narrowed := query_for_supplied(query, whole)) is None:
        return None
    part, sources = _sieve_for(narrowed).part(whole), {"srcSupis", "srcGpsis"}
    of_others = part and sources.isdisjoint(part) and not sources.isdisjoint(whole)
    return None if of_others and narrowed.supis is not None else part


def filters(query: Query) -> Mapping[str, Callable[[Any], bool]]:
    """For each member of a result that a request selects by: whether a value was asked for."""
    request, slices = query.request, _slice_keys(query.request)
    types = [one["disperType"] for one in request.get("disperReqs", ())]
    wlans = request.get("wlanReqs", ())
    rates = list(map(bits_per_second, request.get("ranUeThrouThds", ())))
    return {
        "nfInstanceId": _among(request.get("nfInstanceIds")),
        "nfSetId": _among(request.get("nfSetIds")),
        "nfType": _among(request.get("nfTypes")),
        "appId": _among(request.get("appIds")),
        "dnai": _among(request.get("dnais")),
        "nwPerfType": _among([one["nwPerfType"] for one in request.get("nwPerfRequs", ())]),
        "excepId": _among(requested_exceptions(request)),
        "disperType": _among(None if "DVDA_AND_TDA" in types else types),
        "ssId": lambda name: not wlans or any(name in one.get("ssIds", [name]) for one in wlans),
        "posMethod": lambda name: is_wanted_method(request, name),
        "appServerInsAddr": lambda server: is_wanted_server(request, server),
        "ranUeThrouThd": lambda rate: not rates or bits_per_second(rate) in rates,
        "qosFlowRetThd": lambda level: level in request.get("qosFlowRetThds", [level]),
        "dnn": query.matches_dnn,
        "snssai": lambda snssai: not slices or snssai_key(snssai) in slices,
        **dict.fromkeys(AREAS, lambda area: _overlaps(query, area)),
        **dict.fromkeys(LOCATIONS, lambda location: _overlaps(query, _area_at(location))),
        "geoLoc": lambda place: _overlaps(query, _geographical_area(place)),
    }


def without_ue(
    notification: EventNotification, is_the_ue: Callable[[str], bool]
) -> EventNotification | None:
    """What is left of a notification, supplied or computed, when a UE is taken out of it."""
    sieve = _Sieve({"event": notification["event"]}, {}, lambda name: not is_the_ue(name))
    return cast("EventNotification | None", sieve.part(notification))


def _sieve_for(query: Query) -> "_Sieve":
    targeted = None if query.supis is None else set(query.supis)

    def is_shown(name: str) -> bool:
        """Whether the UE with this SUPI or GPSI is targeted, and its user consents."""
        ue = query.network.ues.by_gpsi(name)
        supi = ue["supi"] if ue else name
        if targeted is None:
            return bool(query.consenting([supi]))
        return supi in targeted or (not ue and name in query.target.get("gpsis", ()))

    return _Sieve(query.request, filters(query), is_shown)


class _Sieve:
    def __init__(
        self,
        request: EventSubscription,
        by_member: Mapping[str, Callable[[Any], bool]],
        is_shown: Callable[[str], bool],
    ) -> None:
        self._request = request
        self._is_shown = is_shown
        self._filters = {**by_member, "supi": is_shown, "gpsi": is_shown}
        self._limit = request.get("extraReportReq", {}).get("maxSupiNbr")

    def part(self, whole: Any) -> Any:
        """What is left of a part of the result, or None."""
        if isinstance(whole, list):
            return [kept for one in whole if (kept := self.part(one)) is not None] or None
        if not isinstance(whole, dict):
            return whole
        if not all(self._passes(name, whole) for name in whole):
            return None
        kept, had_ues, has_ues = {}, False, False
        for name, value in whole.items():
            if name in UE_LISTS + FURTHER_UE_LISTS and isinstance(value, list):
                ues = [ue for ue in value if self._is_shown(str(ue))]
                had_ues |= name in UE_LISTS
                has_ues |= name in UE_LISTS and bool(ues)
                if ues := ues[: self._limit]:
                    kept[name] = ues
            elif name == "snssais" and isinstance(value, list):
                kept[name] = [one for one in value if self._passes("snssai", {"snssai": one})]
                if not kept[name]:
                    return None
            elif name in _WHOLE or name in self._filters or not value:
                kept[name] = value
            elif (rest := self.part(value)) is not None:
                kept[name] = rest
            elif name not in DETAILS:
                return None
        return kept if has_ues or not had_ues else None

    def _passes(self, name: str, part: Mapping[str, Any]) -> bool:
        try:
            if name == "nsiId":
                return _among(_instances(self._request, part["snssai"]))(part[name])
            return name not in self._filters or self._filters[name](part[name])
        except (AttributeError, KeyError, TypeError, ValueError):
            return True


def _among(wanted: Sequence[str] | None) -> Callable[[Any], bool]:
    return lambda value: not wanted or str(value).lower() in map(str.lower, wanted)


def _slice_keys(request: EventSubscription) -> set[str]:
    """The requested slices. The empty set stands for all."""
    if request.get("anySlice"):
        return set()
    of_instances = (info["snssai"] for info in request.get("nsiIdInfos", ()))
    return set(map(snssai_key, [*requested_slices(request), *of_instances]))


def _instances(request: EventSubscription, snssai: Any) -> list[str]:
    """The requested instances of a slice. The empty list stands for all."""
    key, infos = snssai_key(snssai), request.get("nsiIdInfos", ())
    lists = [info.get("nsiIds", ()) for info in infos if snssai_key(info["snssai"]) == key]
    return [name for names in lists for name in names] if all(lists) else []


def _area_at(location: Any) -> Mapping[str, Any]:
    if "nrLocation" in location:
        return {"ncgis": [location["nrLocation"]["ncgi"]]}
    return {"ecgis": [location["eutraLocation"]["ecgi"]]}


def _geographical_area(place: Any) -> Any:
    """A `geoLoc` is a pair of coordinates in some results, and a GeographicalArea in others."""
    return {"shapes": {"shape": "POINT", "point": place}} if "lat" in place else place


def _overlaps(query: Query, area: Mapping[str, Any]) -> bool:
    wanted = [] if query.cells is None else [query.cells]
    # Any other event reads it only with a feature that is not served.
    if query.request["event"] == "MOVEMENT_BEHAVIOUR" and "fineGranAreas" in query.request:
        wanted.append(query.network.area(*query.request["fineGranAreas"]).cells)
    if not wanted:
        return True
    cells = query.network.area(area).cells
    return not cells or bool(cells.intersection(*wanted))
