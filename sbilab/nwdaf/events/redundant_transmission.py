"""RED_TRANS_EXP (TS 23.288 clause 6.13): delay and loss with and without redundancy."""

from collections.abc import Iterator, Mapping
from statistics import fmean
from typing import Literal

from sbilab.generated.events_subscription import (
    RedundantTransmissionExpInfo,
    RedundantTransmissionExpPerTS,
)
from sbilab.judge.usage import HONOURED
from sbilab.nwdaf.analytics.flows import (
    delays,
    grouped,
    latest_flow_ids,
    loss_rates,
    mean_delay,
    rounded_variance,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.ordering import Ordering
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import percentage, round_half_up

SUBSETS: Mapping[
    str,
    Literal[
        "avgPktDropRateUl",
        "avgPktDropRateDl",
        "varPktDropRateUl",
        "varPktDropRateDl",
        "avgPktDelayUl",
        "avgPktDelayDl",
        "varPktDelayUl",
        "varPktDelayDl",
    ],
] = {
    "AVG_UL_PKT_DROP_RATE": "avgPktDropRateUl",
    "AVG_DL_PKT_DROP_RATE": "avgPktDropRateDl",
    "VAR_UL_PKT_DROP_RATE": "varPktDropRateUl",
    "VAR_DL_PKT_DROP_RATE": "varPktDropRateDl",
    "AVG_UL_PKT_DELAY": "avgPktDelayUl",
    "AVG_DL_PKT_DELAY": "avgPktDelayDl",
    "VAR_UL_PKT_DELAY": "varPktDelayUl",
    "VAR_DL_PKT_DELAY": "varPktDelayDl",
}


def _experience(entry: RedundantTransmissionExpPerTS) -> int | None:
    loss = entry["obsvRedTransExp"].get("avgPktDropRateDl")
    return None if loss is None else -loss


ORDERING = Ordering[RedundantTransmissionExpPerTS](
    "redTOrderCriter",
    {
        "TIME_SLOT_START": lambda _: 0,  # there is one slot
        "RED_TRANS_EXP": _experience,
    },
)


def reads(asked: Asked) -> Reads:
    usage = {**TARGET, **AREA, **asked.slices(), **asked.subsets(SUBSETS)}
    return {**usage, "dnns": HONOURED, "redTransReqs": ORDERING.usage}


def compute(query: Query) -> Iterator[ResultItem]:
    measured = [
        flow for flow in query.without("appIds").traffic() if "delay" in flow or "loss" in flow
    ]
    for flows in grouped(measured, lambda flow: flow["dnn"].lower()).values():
        by_status = sorted(grouped(flows, lambda flow: flow.get("redundant", False)).items())
        entries = [_entry(query, some, redundant=status) for status, some in by_status]
        entries = ORDERING.apply(entries, query.request.get("redTransReqs", ()))
        for entry in entries:
            for member in query.hidden(SUBSETS):
                entry["obsvRedTransExp"].pop(member, None)
        if not (entries := [entry for entry in entries if entry["obsvRedTransExp"]]):
            continue  # the subsets that were asked for were not measured
        info: RedundantTransmissionExpInfo = {"dnn": flows[0]["dnn"], "redTransExps": entries}
        if "networkArea" in query.request:
            info["spatialValidCon"] = query.request["networkArea"]
        yield ResultItem(info, input_ids=latest_flow_ids(flows))


def _entry(query: Query, past: list[Flow], *, redundant: bool) -> RedundantTransmissionExpPerTS:
    """A communication has one delay and one loss, which hold for both directions."""
    basis = query.typical(past, lambda flow: flow.get("delay", flow.get("loss", 0)))
    flows = basis.occurrences
    start, duration = query.slot()
    entry: RedundantTransmissionExpPerTS = {
        "tsStart": start,
        "tsDuration": duration,
        "obsvRedTransExp": {},
        "redTransStatus": redundant,
    }
    seen = entry["obsvRedTransExp"]
    if loss := loss_rates(flows):
        seen["avgPktDropRateUl"] = seen["avgPktDropRateDl"] = round_half_up(fmean(loss))
        seen["varPktDropRateUl"] = seen["varPktDropRateDl"] = rounded_variance(loss)
    if delay := delays(flows):
        seen["avgPktDelayUl"] = seen["avgPktDelayDl"] = mean_delay(delay)
        seen["varPktDelayUl"] = seen["varPktDelayDl"] = rounded_variance(delay)
    if redundant:
        entry["ueRatio"] = percentage(len({flow["supi"] for flow in flows}), query.population)
    return {**entry, **query.period.confidence(basis.confidence)}
