"""UE_COMMUNICATION (TS 23.288 clause 6.7.3): the typical communication of each application."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from statistics import fmean, pvariance

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import TrafficCharacterization, UeCommunication
from sbilab.nwdaf.analytics.flows import (
    LARGEST_VOLUME,
    ApplicationMembers,
    by_application,
    latest_flow_ids,
    rounded_variance,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.period import agreement_from_variance
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import percentage, round_half_up

# Communication is periodic if there are two intervals or more, and they vary by a tenth at most.
_PERIODIC_AGREEMENT = 0.9


class _Characterization(TrafficCharacterization, total=False):
    # The schema has no such member, but it is sent to a consumer that asked for slice instances.
    nsiId: str


def reads(asked: Asked) -> Reads:
    return asked.traffic()


def compute(query: Query) -> Iterator[ResultItem]:
    for application, flows in by_application(query, query.traffic()):
        durations, intervals = [flow["duration"] for flow in flows], _intervals(flows)
        info: UeCommunication = {
            "commDur": round_half_up(fmean(durations)),
            "commDurVariance": rounded_variance(durations),
            "trafChar": _characterization(application, flows),
        }
        regularity = _agreement(intervals) if intervals else 0
        if (
            len(intervals) > 1
            and regularity >= _PERIODIC_AGREEMENT
            and round_half_up(fmean(intervals)) > info["commDur"]
        ):
            info["perioTime"] = round_half_up(fmean(intervals))
            info["perioTimeVariance"] = rounded_variance(intervals)
        start = min(flow["start"] for flow in flows)
        if query.period.kind == "prediction":
            start = _next_start(query.period.start, flows, info.get("perioTime"))
        info["ts"] = format_time(start)
        if query.targets_several_ues:
            info["ratio"] = percentage(len({flow["supi"] for flow in flows}), query.population)
        agreement = regularity * _agreement(durations)
        info = {**info, **query.confidence_of_occurrences(len(flows), agreement)}
        yield ResultItem(
            info, input_ids=latest_flow_ids(flows), only_on_crossing=start > query.period.end
        )


def _characterization(application: ApplicationMembers, flows: list[Flow]) -> _Characterization:
    uplink, downlink = [flow["ulVolume"] for flow in flows], [flow["dlVolume"] for flow in flows]
    volumes: _Characterization = {
        "ulVol": min(round_half_up(fmean(uplink)), LARGEST_VOLUME),
        "ulVolVariance": rounded_variance(uplink),
        "dlVol": min(round_half_up(fmean(downlink)), LARGEST_VOLUME),
        "dlVolVariance": rounded_variance(downlink),
    }
    return {**volumes, **application}


def _intervals(flows: list[Flow]) -> list[float]:
    """The seconds from the start of each communication to the start of the same UE's next."""
    starts = sorted((flow["supi"], flow["start"]) for flow in flows)
    return [later - earlier for (a, earlier), (b, later) in pairwise(starts) if a == b]


def _next_start(earliest: float, flows: list[Flow], interval: int | None) -> float:
    if interval is None:
        return earliest
    last = max(flow["start"] for flow in flows)
    return last + interval * max(1, ceil((earliest - last) / interval))


def _agreement(values: Sequence[float]) -> float:
    return agreement_from_variance(pvariance(values), fmean(values))
