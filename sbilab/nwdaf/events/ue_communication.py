"""UE_COMMUNICATION (TS 23.288 clause 6.7.3): the typical communication of each application."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from statistics import fmean, pstdev

from sbilab.common.times import format_time
from sbilab.generated.events_subscription import TrafficCharacterization, UeCommunication
from sbilab.nwdaf.analytics.flows import (
    LARGEST_VOLUME,
    ApplicationMembers,
    by_application,
    grouped,
    latest_flow_ids,
    rounded_variance,
)
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import percentage, round_half_up

# Communication is periodic if there are two intervals or more, and they vary by a tenth at most.
_PERIODIC_SPREAD = 0.1
_RECENT_FLOWS = 10


class _Characterization(TrafficCharacterization, total=False):
    # The schema has no such member, but it is sent to a consumer that asked for slice instances.
    nsiId: str


def reads(asked: Asked) -> Reads:
    return asked.traffic()


def compute(query: Query) -> list[ResultItem]:
    """They are in order of time (TS 23.288 clause 6.7.3.3)."""
    return [item for _, item in sorted(_items(query), key=lambda pair: pair[0])]


def _items(query: Query) -> Iterator[tuple[float, ResultItem]]:
    """Each with its start."""
    period = query.period
    for application, past in by_application(query, query.traffic()):
        basis = query.summed(past)
        flows = basis.occurrences
        durations = [flow["duration"] for flow in flows]
        info: UeCommunication = {
            "commDur": round_half_up(fmean(durations)),
            "commDurVariance": rounded_variance(durations),
            "trafChar": _characterization(application, flows),
        }
        # A prediction goes by the present rhythm, which need not be that of the whole history.
        intervals = _intervals(past, _RECENT_FLOWS if query.predicts else len(past))
        if (
            len(intervals) > 1
            and pstdev(intervals) <= _PERIODIC_SPREAD * fmean(intervals)
            and round_half_up(fmean(intervals)) > info["commDur"]
            and not (query.predicts and _has_stopped(past, fmean(intervals), period.until))
        ):
            info["perioTime"] = round_half_up(fmean(intervals))
            info["perioTimeVariance"] = rounded_variance(intervals)
        start = min(flow["start"] for flow in flows)
        if query.predicts and basis.first is not None and "perioTime" not in info:
            start = max(period.start, basis.first - info["commDur"])  # it counts when it ends
        elif query.predicts:
            start = _next_start(period.start, past, info.get("perioTime"))
        info["ts"] = format_time(start)
        if query.targets_several_ues:
            info["ratio"] = percentage(len({flow["supi"] for flow in flows}), query.population)
        info = {**info, **period.confidence(basis.confidence)}
        none_due = start > period.end or (not basis.factor and "perioTime" not in info)
        yield start, ResultItem(info, input_ids=latest_flow_ids(past), only_on_crossing=none_due)


def _characterization(application: ApplicationMembers, flows: list[Flow]) -> _Characterization:
    uplink, downlink = [flow["ulVolume"] for flow in flows], [flow["dlVolume"] for flow in flows]
    volumes: _Characterization = {
        "ulVol": min(round_half_up(fmean(uplink)), LARGEST_VOLUME),
        "ulVolVariance": rounded_variance(uplink),
        "dlVol": min(round_half_up(fmean(downlink)), LARGEST_VOLUME),
        "dlVolVariance": rounded_variance(downlink),
    }
    return {**volumes, **application}


def _intervals(flows: list[Flow], last: int) -> list[float]:
    """The seconds between the starts of each UE's `last` communications."""
    return [
        later - earlier
        for own in grouped(flows, lambda flow: flow["supi"]).values()
        for earlier, later in pairwise(sorted(flow["start"] for flow in own)[-last:])
    ]


def _has_stopped(flows: list[Flow], interval: float, now: float) -> bool:
    """A rhythm outlasts one missed communication, and not two."""
    return now - flows[-1]["time"] > (2 + _PERIODIC_SPREAD) * interval


def _next_start(earliest: float, flows: list[Flow], interval: int | None) -> float:
    if interval is None:
        return earliest
    last = max(flow["start"] for flow in flows)
    return last + interval * max(1, ceil((earliest - last) / interval))
