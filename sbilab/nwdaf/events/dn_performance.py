"""DN_PERFORMANCE (TS 23.288 clause 6.14): rate, delay and loss on each path to an application."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from ipaddress import IPv6Address
from math import inf
from statistics import fmean
from typing import Literal, cast, get_args

from sbilab.generated.events_subscription import (
    AddrFqdn,
    BitRate,
    DnPerf,
    DnPerfInfo,
    EventSubscription,
    PerfData,
    ThresholdLevel,
)
from sbilab.judge.usage import HONOURED
from sbilab.nwdaf.analytics.flows import (
    as_bit_rate,
    bits_per_second,
    by_application,
    delays,
    grouped,
    latest_flow_ids,
    loss_rates,
    mean_delay,
    rate,
    rounded_variance,
    server_address,
    server_name,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.ordering import Ordering
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import round_half_up

_Shared = Literal[
    "avgTrafficRate",
    "maxTrafficRate",
    "minTrafficRate",
    "aggTrafficRate",
    "varTrafficRate",
    "maxPacketDelay",
    "varPacketDelay",
    "avgPacketLossRate",
    "maxPacketLossRate",
    "varPacketLossRate",
]
_Measure = Literal[_Shared, "avePacketDelay"]
# Each member of a ThresholdLevel, and the member of PerfData that it is compared with.
THRESHOLDS: Mapping[Literal[_Shared, "avgPacketDelay"], _Measure] = {
    **{name: name for name in get_args(_Shared)},
    "avgPacketDelay": "avePacketDelay",
}
SUBSETS: Mapping[str, _Measure] = {
    "AVG_TRAFFIC_RATE": "avgTrafficRate",
    "MAX_TRAFFIC_RATE": "maxTrafficRate",
    "AGG_TRAFFIC_RATE": "aggTrafficRate",
    "VAR_TRAFFIC_RATE": "varTrafficRate",
    "AVG_PACKET_DELAY": "avePacketDelay",
    "MAX_PACKET_DELAY": "maxPacketDelay",
    "VAR_PACKET_DELAY": "varPacketDelay",
    "AVG_PACKET_LOSS_RATE": "avgPacketLossRate",
    "MAX_PACKET_LOSS_RATE": "maxPacketLossRate",
    "VAR_PACKET_LOSS_RATE": "varPacketLossRate",
}
# These need feature DnPerformanceExt_AIML (39).
_EXTENDED: tuple[_Measure, ...] = (
    "minTrafficRate",
    "aggTrafficRate",
    "varTrafficRate",
    "varPacketDelay",
    "maxPacketLossRate",
    "varPacketLossRate",
)


def _by(measure: _Measure) -> Callable[[DnPerf], float | None]:
    return lambda path: _number(path["perfData"][measure]) if measure in path["perfData"] else None


ORDERING = Ordering(
    "dnPerfOrderCriter",
    {
        "AVERAGE_TRAFFIC_RATE": _by("avgTrafficRate"),
        "MAXIMUM_TRAFFIC_RATE": _by("maxTrafficRate"),
        "AVERAGE_PACKET_DELAY": _by("avePacketDelay"),
        "MAXIMUM_PACKET_DELAY": _by("maxPacketDelay"),
        "AVERAGE_PACKET_LOSS_RATE": _by("avgPacketLossRate"),
    },
)


def reads(asked: Asked) -> Reads:
    lacking = () if Feature.DnPerformanceExt_AIML in asked.features else _EXTENDED
    levels = asked.levels([name for name in THRESHOLDS if name not in lacking])
    return {
        **asked.traffic(),
        **asked.thresholds("dnPerfReqs"),
        **asked.subsets([subset for subset, measure in SUBSETS.items() if measure not in lacking]),
        "dnais": HONOURED,
        "appServerAddrs": {
            "fqdn": HONOURED,
            "ipAddr": dict.fromkeys(["ipv4Addr", "ipv6Addr"], HONOURED),
        },
        "upfInfo": {"upfId": HONOURED},
        "dnPerfReqs": {**ORDERING.usage, "reportThresholds": asked.threshold(levels)},
    }


def asks_for_extension(request: EventSubscription) -> bool:
    """Whether a subset or a threshold is about a measure of feature DnPerformanceExt_AIML."""
    subsets = map(SUBSETS.get, request.get("listOfAnaSubsets", ()))
    return not {*subsets, *(name for one in _levels(request) for name in one)}.isdisjoint(_EXTENDED)


def compute(query: Query) -> Iterator[ResultItem]:
    request = query.request
    traffic = [flow for flow in query.traffic() if _is_on_a_wanted_path(request, flow)]
    wanted, found = request.get("dnPerfReqs", ()), []
    for application, past in by_application(query, traffic):
        paths, confidences = [], []
        for on_path in grouped(past, _path_of).values():
            basis = query.typical(on_path, rate)
            paths.append(_path(query, basis.occurrences))
            confidences.append(basis.confidence)
        application.pop("nsiId", None)
        info: DnPerfInfo = {"dnPerf": ORDERING.apply(paths, wanted)}
        info = cast(
            DnPerfInfo, {**application, **info, **query.period.confidence(min(confidences))}
        )
        found.append((info, past))
    # Applications are in the order of their first paths.
    for info, past in ORDERING.by(lambda one: one[0]["dnPerf"][0], found, wanted):
        item = compare(request, info)  # thresholds apply to hidden measures too
        hidden = query.hidden(SUBSETS)
        for path in info["dnPerf"]:
            for measure in (*hidden, "minTrafficRate") if hidden else ():
                path["perfData"].pop(measure, None)
        yield item if _levels(request) else replace(item, input_ids=latest_flow_ids(past))


def compare(request: EventSubscription, info: DnPerfInfo) -> ResultItem:
    """Each path crosses thresholds on its own."""
    reached: dict[str, bool] = {}
    for path in info["dnPerf"]:
        figures, where = path.get("perfData", {}), (path.get("dnai"), path.get("appServerInsAddr"))
        for level in _levels(request):
            for name, measure in THRESHOLDS.items():
                if name in level and measure in figures:
                    label = f"{where} {name} {level[name]}"
                    above = _number(figures[measure]) >= _number(level[name])
                    reached[label] = above or reached.get(label, False)
    return ResultItem(info, repr([info.get("appId"), info.get("dnn"), info.get("snssai")]), reached)


def is_wanted_server(request: EventSubscription, server: AddrFqdn) -> bool:
    wanted = request.get("appServerAddrs")
    return wanted is None or any(not _names(one).isdisjoint(_names(server)) for one in wanted)


def _names(server: AddrFqdn) -> set[str]:
    address = server.get("ipAddr", {})
    names = {server.get("fqdn", "").lower().removesuffix("."), address.get("ipv4Addr", "")}
    with suppress(ValueError):
        names.add(IPv6Address(address.get("ipv6Addr", "")).exploded)
    return names - {""}


def _levels(request: EventSubscription) -> list[ThresholdLevel]:
    wanted = request.get("dnPerfReqs", ())
    return [level for one in wanted for level in one.get("reportThresholds", ())]


def _is_on_a_wanted_path(request: EventSubscription, flow: Flow) -> bool:
    return (
        ("dnais" not in request or flow.get("dnai") in request["dnais"])
        and request.get("upfInfo", {}).get("upfId") in (None, flow.get("upf"))
        and is_wanted_server(request, _server(flow))
    )


def _path_of(flow: Flow) -> tuple[str | None, ...]:
    return flow.get("dnai"), server_address(flow), server_name(flow)


def _server(flow: Flow) -> AddrFqdn:
    server: AddrFqdn = {"fqdn": name} if (name := server_name(flow)) else {}
    if address := server_address(flow):
        server["ipAddr"] = {"ipv6Addr": address} if ":" in address else {"ipv4Addr": address}
    return server


def _path(query: Query, flows: list[Flow]) -> DnPerf:
    """It has no `upfInfo`, as the consumer might be an AF (TS 29.520 clause 5.1.6.2.46, note 1)."""
    path: DnPerf = {"perfData": _figures(flows)}
    if "dnai" in flows[0]:
        path["dnai"] = flows[0]["dnai"]
    if server := _server(flows[0]):
        path["appServerInsAddr"] = server
    if "networkArea" in query.request:
        path["spatialValidCon"] = query.request["networkArea"]
    if Feature.DnPerformanceExt_AIML not in query.features:
        for measure in _EXTENDED:
            path["perfData"].pop(measure, None)
    elif query.targets_several_ues and not query.predicts:
        _list_ues_at_thresholds(query, flows, path["perfData"])
    return path


def _figures(flows: list[Flow]) -> PerfData:
    rates, delay, loss = list(map(rate, flows)), delays(flows), loss_rates(flows)
    of_each_ue = [fmean(map(rate, own)) for own in grouped(flows, lambda f: f["supi"]).values()]
    figures: PerfData = {
        "avgTrafficRate": as_bit_rate(fmean(rates)),
        "maxTrafficRate": as_bit_rate(max(rates)),
        "minTrafficRate": as_bit_rate(min(filter(None, rates), default=0)),
        "aggTrafficRate": as_bit_rate(sum(of_each_ue)),
        "varTrafficRate": rounded_variance(rates),
    }
    if delay:
        figures["avePacketDelay"] = mean_delay(delay)
        figures["maxPacketDelay"] = mean_delay([max(delay)])
        figures["varPacketDelay"] = rounded_variance(delay)
    if loss:
        figures["avgPacketLossRate"] = round_half_up(fmean(loss))
        figures["maxPacketLossRate"] = round_half_up(max(loss))
        figures["varPacketLossRate"] = rounded_variance(loss)
    return figures


_UE_LISTS: Mapping[
    Literal["trafRateUeIds", "packDelayUeIds", "packLossUeIds"],
    Literal["avgTrafficRate", "avgPacketDelay", "avgPacketLossRate"],
] = {
    "trafRateUeIds": "avgTrafficRate",
    "packDelayUeIds": "avgPacketDelay",
    "packLossUeIds": "avgPacketLossRate",
}


def _list_ues_at_thresholds(query: Query, flows: list[Flow], figures: PerfData) -> None:
    """Lists the UEs whose own mean is at or above the lowest threshold."""
    own = {supi: _figures(its) for supi, its in grouped(flows, lambda f: f["supi"]).items()}
    for member, name in _UE_LISTS.items():
        levels = (_number(level[name]) for level in _levels(query.request) if name in level)
        lowest, measure = min(levels, default=inf), THRESHOLDS[name]
        above = [s for s, its in own.items() if measure in its and _number(its[measure]) >= lowest]
        if listed := query.supis_member(above):
            figures[member] = listed["supis"]


def _number(value: BitRate | float) -> float:
    return bits_per_second(value) if isinstance(value, str) else float(value)
