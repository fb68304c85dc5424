"""PDU_SESSION_TRAFFIC (TS 23.288 clause 6.20): the traffic that fits a descriptor, and the rest."""

from collections.abc import Iterator, Mapping
from typing import Literal

from sbilab.common.patterns import fullmatch, is_usable
from sbilab.common.refusal import pointer
from sbilab.generated.events_subscription import PduSesTrafficInfo, PduSesTrafficReq, TdTraffic
from sbilab.judge.usage import HONOURED
from sbilab.network.identifiers import snssai_of
from sbilab.nwdaf.analytics.flows import (
    as_volume,
    flow_description,
    grouped,
    latest_flow_ids,
    server_name,
)
from sbilab.nwdaf.analytics.ip_filters import flow_filter
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.samples import Flow

SUBSETS: Mapping[str, Literal["tdMatchTrafs", "tdUnmatchTrafs"]] = {
    "TRAFFIC_MATCH_TD": "tdMatchTrafs",
    "TRAFFIC_UNMATCH_TD": "tdUnmatchTrafs",
}


def reads(asked: Asked) -> Reads:
    usage = {**TARGET, **AREA, **asked.slices(), **asked.subsets(SUBSETS)}
    return {**usage, "dnns": HONOURED, "pduSesTrafReqs": HONOURED}


def obstacles(query: Query) -> Iterator[Obstacle]:
    for index, wanted in enumerate(query.request["pduSesTrafReqs"]):
        for place, rule in enumerate(wanted.get("flowDescs", ())):
            at = pointer("pduSesTrafReqs", index, "flowDescs", place)
            if (read := flow_filter(rule)) is None:
                yield Obstacle(at, "it is no rule such as permit out 6 from 192.0.2.1 443 to any")
            elif read.ue_ports:
                yield Obstacle(at, "its ports at the UE are ignored, as traffic has none")
        for place, pattern in enumerate(wanted.get("domainDescs", ())):
            if not is_usable(pattern):
                at = pointer("pduSesTrafReqs", index, "domainDescs", place)
                yield Obstacle(at, r"it is neither a name nor a pattern such as .*\.example")


def compute(query: Query) -> Iterator[ResultItem]:
    descriptors, traffic = query.request["pduSesTrafReqs"], query.without("appIds").traffic()
    for (_, slice_), flows in grouped(
        traffic, lambda f: (f["dnn"].lower(), f.get("slice"))
    ).items():
        info: PduSesTrafficInfo = {"dnn": flows[0]["dnn"]}
        if slice_:
            info["snssai"] = snssai_of(slice_)
        matching = [(one, [flow for flow in flows if _fits(flow, one)]) for one in descriptors]
        rest = [flow for flow in flows if not any(_fits(flow, one) for one in descriptors)]
        others = grouped(rest, lambda flow: repr(_descriptor_of(flow))).values()
        shown: set[tuple[str, int]] = set()
        for member, groups in zip(
            SUBSETS.values(),
            [matching, [(_descriptor_of(some[0]), some) for some in others]],
            strict=True,
        ):
            entries = [_volumes(one, some) for one, some in groups if some]
            if entries and member not in query.hidden(SUBSETS):
                info[member] = sorted(entries, key=lambda entry: -entry["allVol"])
                shown.update((flow["supi"], flow["number"]) for _, some in groups for flow in some)
        # Only the traffic of the subsets that were asked for names UEs and causes reports.
        if flows := [flow for flow in flows if (flow["supi"], flow["number"]) in shown]:
            info = {**info, **query.supis_member(flow["supi"] for flow in flows)}
            yield ResultItem(info, input_ids=latest_flow_ids(flows))


def _fits(flow: Flow, wanted: PduSesTrafficReq) -> bool:
    domain = server_name(flow)
    rules = filter(None, map(flow_filter, wanted.get("flowDescs", ())))
    return (
        ("appId" in flow and flow["appId"] == wanted.get("appId"))
        or any(rule.matches(flow) for rule in rules)
        or any(domain and _is_domain(name, domain) for name in wanted.get("domainDescs", ()))
    )


def _is_domain(pattern: str, domain: str) -> bool:
    """A name matches in any case, and with or without its final dot."""
    return any(
        pattern.lower() == name or fullmatch(pattern, name) or fullmatch(f"(?i:{pattern})", name)
        for name in (domain, f"{domain}.")
    )


def _descriptor_of(flow: Flow) -> PduSesTrafficReq:
    if "appId" in flow:
        return {"appId": flow["appId"]}
    if "domain" in flow:
        return {"domainDescs": [server_name(flow)]}
    return {"flowDescs": [flow_description(flow) or "permit out ip from any to assigned"]}


def _volumes(descriptor: PduSesTrafficReq, flows: list[Flow]) -> TdTraffic:
    up, down = sum(flow["ulVolume"] for flow in flows), sum(flow["dlVolume"] for flow in flows)
    return {
        "pduSesTrafReqs": [descriptor],
        "ulVol": as_volume(up),
        "dlVol": as_volume(down),
        "allVol": as_volume(up + down),
    }
