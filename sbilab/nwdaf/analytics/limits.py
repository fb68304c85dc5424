"""Applies `maxObjectNbr` and `maxSupiNbr` within an item (TS 23.288 clause 6.1.3).

It goes by the names of members, so that it holds for computed and supplied results alike.
"""

from typing import Any, cast

from sbilab.generated.events_subscription import EventReportingRequirement
from sbilab.nwdaf.analytics.items import AnalyticsInfo, ResultItem
from sbilab.nwdaf.events.table import rule_for

_OBJECT_LISTS = (
    *("wlanPerSsidInfos", "suggPfdInfoList", "dnPerf", "redTransExps", "locAccPerMeths"),
    *("tdMatchTrafs", "tdUnmatchTrafs", "disperCollects", "locInfos"),
)
# Each element of these has to name a UE.
_LISTS_WITH_SUPIS = ("wlanPerUeIdInfos", "e2eDataVolTransTimeUeLists", "geoDistrInfos")


def within_limits(event: str, item: ResultItem, limits: EventReportingRequirement) -> AnalyticsInfo:
    """An item with thresholds keeps all its objects, as any of them may be the one that crossed."""
    if not rule_for(event).requirements_known:  # its items may have any shape
        return item.info
    info: dict[str, Any] = dict(item.info)
    if "maxObjectNbr" in limits and not item.reached:
        _shorten(info, limits["maxObjectNbr"], *_OBJECT_LISTS)
    if (most := limits.get("maxSupiNbr")) is not None:
        _shorten(info, most, *(["wlanPerUeIdInfos"] if most else _LISTS_WITH_SUPIS))
        if event == "E2E_DATA_VOL_TRANS_TIME":
            slots = info["e2eDataVolTransTimes"]
            info["e2eDataVolTransTimes"] = [_naming_at_most(most, slot) for slot in slots]
    return cast(AnalyticsInfo, info)  # a copy by name


def _shorten(info: dict[str, Any], length: int, *members: str) -> None:
    for member in members:
        if isinstance(entries := info.get(member), list):
            info[member] = entries[:length]
            if not length:
                del info[member]


def _naming_at_most(most: int, slot: dict[str, Any]) -> dict[str, Any]:
    """The transfer times of further UEs stay, without their SUPI."""
    entries = slot["e2eDataVolTransTimePerUe"]
    named = list(dict.fromkeys(entry["supi"] for entry in entries if "supi" in entry))[:most]
    entries = [{k: v for k, v in one.items() if k != "supi" or v in named} for one in entries]
    return {**slot, "e2eDataVolTransTimePerUe": entries}
