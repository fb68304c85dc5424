"""WLAN_PERFORMANCE (TS 23.288 clause 6.11): the traffic that went over each WLAN."""

from collections.abc import Callable, Iterator, Mapping
from statistics import fmean
from typing import Literal

from sbilab.generated.events_subscription import (
    EventSubscription,
    WlanPerformanceInfo,
    WlanPerformanceReq,
    WlanPerTsPerformanceInfo,
)
from sbilab.judge.usage import HONOURED
from sbilab.nwdaf.analytics.flows import (
    as_bit_rate,
    as_volume,
    grouped,
    latest_flow_ids,
    rate,
    volume,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.ordering import Ordering
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import round_half_up

_Measure = Literal["rssi", "rtt", "trafficInfo", "numberOfUes"]
SUBSETS: Mapping[str, _Measure] = {
    "RSSI": "rssi",
    "RTT": "rtt",
    "TRAFFIC_INFO": "trafficInfo",
    "NUMBER_OF_UES": "numberOfUes",
}
ORDERING = Ordering[tuple[str, WlanPerTsPerformanceInfo]](
    "wlanOrderCriter",
    {
        "TIME_SLOT_START": lambda _: 0,  # there is one slot
        "NUMBER_OF_UES": lambda one: one[1]["numberOfUes"],
        "RSSI": lambda one: one[1].get("rssi"),
        "RTT": lambda one: one[1].get("rtt"),
        "TRAFFIC_INFO": lambda one: one[1]["trafficInfo"]["totalVolume"],
    },
)


def reads(asked: Asked) -> Reads:
    requirement = {"ssIds": HONOURED, "bssIds": HONOURED, **ORDERING.usage}
    return {**TARGET, **AREA, **asked.subsets(SUBSETS), "wlanReqs": requirement}


def compute(query: Query) -> Iterator[ResultItem]:
    traffic = query.without("appIds", "dnns", "snssaia", "snssais", "nsiIdInfos").traffic()
    flows = [flow for flow in traffic if "wlan" in flow and _is_wanted(query.request, flow)]
    if not (by_ssid := _slots(query, flows, lambda flow: flow["wlan"]["ssid"])):
        return
    info: WlanPerformanceInfo = {
        "wlanPerSsidInfos": [{"ssId": ssid, "wlanPerTsInfos": [slot]} for ssid, slot in by_ssid]
    }
    if "networkArea" in query.request:
        info["networkArea"] = query.request["networkArea"]
    if Feature.WlanPerformanceExt_AIML in query.features:
        # TS 29.520 clause 5.1.6.2.80, note 2.
        by_ue = _slots(query, flows, lambda flow: flow["supi"], "numberOfUes")
        if by_ue:
            info["wlanPerUeIdInfos"] = [{"supi": s, "wlanPerTsInfos": [slot]} for s, slot in by_ue]
    yield ResultItem(info, input_ids=latest_flow_ids(flows))


def _is_wanted(request: EventSubscription, flow: Flow) -> bool:
    ssid, bssid = flow["wlan"]["ssid"], flow["wlan"].get("bssid", "").lower()
    return any(
        ssid in wanted.get("ssIds", [ssid])
        and bssid in map(str.lower, wanted.get("bssIds", [bssid]))
        for wanted in request.get("wlanReqs", [WlanPerformanceReq()])
    )


def _slots(
    query: Query, flows: list[Flow], key: Callable[[Flow], str], *lacking: _Measure
) -> list[tuple[str, WlanPerTsPerformanceInfo]]:
    slots = [(name, _slot(query, some)) for name, some in sorted(grouped(flows, key).items())]
    slots = ORDERING.apply(slots, query.request.get("wlanReqs", ()))
    for _, slot in slots:
        for member in (*query.hidden(SUBSETS), *lacking):
            slot.pop(member, None)
    return [(name, slot) for name, slot in slots if not slot.keys().isdisjoint(SUBSETS.values())]


def _slot(query: Query, past: list[Flow]) -> WlanPerTsPerformanceInfo:
    basis = query.summed(past, volume)
    flows = basis.occurrences
    up, down = (basis.factor * sum(f[way] for f in flows) for way in ("ulVolume", "dlVolume"))
    start, duration = query.slot()
    slot: WlanPerTsPerformanceInfo = {
        "tsStart": start,
        "tsDuration": duration,
        "numberOfUes": len({flow["supi"] for flow in flows}) if basis.factor else 0,
        "trafficInfo": {
            "uplinkRate": as_bit_rate(fmean(rate(flow, flow["ulVolume"]) for flow in flows)),
            "downlinkRate": as_bit_rate(fmean(rate(flow, flow["dlVolume"]) for flow in flows)),
            "uplinkVolume": as_volume(up),
            "downlinkVolume": as_volume(down),
            "totalVolume": as_volume(up + down),
        },
    }
    for figure in ("rssi", "rtt"):
        if values := [flow["wlan"][figure] for flow in flows if figure in flow["wlan"]]:
            slot[figure] = round_half_up(fmean(values))
    return {**slot, **query.period.confidence(basis.confidence)}
