"""UE_COMMUNICATION and SERVICE_EXPERIENCE (TS 23.288 clauses 6.7.3 and 6.4)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil
from statistics import fmean, pvariance

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.nwdaf.analytics.period import steadiness
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.history.statistics import percentage, whole

_MOS_SCALE = {"lowerRange": 1.0, "upperRange": 5.0}
_LARGEST_VOLUME = 2**63 - 1
# Communication is periodic if there are two intervals or more, and they vary by a tenth at most.
_REGULAR = 0.9


def compute_communication(query: Query) -> Iterator[Finding]:
    """The typical communication of each application, DNN and slice."""
    for about, flows in _by_service(query, query.traffic()):
        durations = [flow["duration"] for flow in flows]
        entry: Json = {"commDur": whole(fmean(durations)), "commDurVariance": _spread(durations)}
        entry["trafChar"] = about
        for member, name in ("ulVol", "ulVolume"), ("dlVol", "dlVolume"):
            volumes = [flow[name] for flow in flows]
            about[member] = min(whole(fmean(volumes)), _LARGEST_VOLUME)
            about[f"{member}Variance"] = _spread(volumes)
        intervals = _intervals(flows)
        regularity = _steadiness(intervals) if intervals else 0
        if (
            len(intervals) > 1
            and regularity >= _REGULAR
            and whole(fmean(intervals)) > entry["commDur"]
        ):
            entry |= {"perioTime": whole(fmean(intervals)), "perioTimeVariance": _spread(intervals)}
        start = min(flow["start"] for flow in flows)
        if query.period.kind == "prediction":
            start = _next_start(query.period.start, flows, entry.get("perioTime"))
        entry["ts"] = format_time(start)
        if query.many:
            entry["ratio"] = percentage(len({flow["supi"] for flow in flows}), query.population)
        entry |= query.confidence_from(len(flows), regularity * _steadiness(durations))
        yield Finding(entry, news=_latest(flows), quiet=start > query.period.end)


def compute_experience(query: Query) -> Iterator[Finding]:
    """The mean of the opinion scores that came with the traffic."""
    if "dnais" in query.request:
        return  # the network has no DNAIs, so no traffic goes through one
    for about, flows in _by_service(query, (flow for flow in query.traffic() if "mos" in flow)):
        scores = [flow["mos"] for flow in flows]
        entry = about | {
            "svcExprc": {"mos": round(fmean(scores), 3), **_MOS_SCALE},
            "svcExprcVariance": _spread(scores),
        }
        if "networkArea" in query.request:
            entry["networkArea"] = query.request["networkArea"]
        if query.many:
            supis = {flow["supi"] for flow in flows}
            entry |= query.listed(supis) | {"ratio": percentage(len(supis), query.population)}
        entry |= query.confidence_from(len(scores), steadiness(pvariance(scores), 2))
        yield Finding(entry, news=_latest(flows))


def _by_service(query: Query, traffic: Iterable[Json]) -> Iterator[tuple[Json, list[Json]]]:
    services = defaultdict(list)
    for flow in traffic:
        services[flow.get("appId"), flow["dnn"].lower(), flow.get("slice")].append(flow)
    for (app, _, slice_), flows in services.items():
        about = {"dnn": flows[0]["dnn"]} | ({} if app is None else {"appId": app})
        yield about | (query.slice_members(slice_) if slice_ else {}), flows


def _latest(flows: list[Json]) -> list[str]:
    numbers = {flow["supi"]: flow["number"] for flow in flows}
    return [f"{supi} {number}" for supi, number in numbers.items()]


def _intervals(flows: list[Json]) -> list[float]:
    """From the start of each communication to the same UE's next."""
    starts = sorted((flow["supi"], flow["start"]) for flow in flows)
    return [later - earlier for (a, earlier), (b, later) in pairwise(starts) if a == b]


def _next_start(earliest: float, flows: list[Json], interval: int | None) -> float:
    if interval is None:
        return earliest
    last: float = max(flow["start"] for flow in flows)
    return last + interval * max(1, ceil((earliest - last) / interval))


def _steadiness(values: Sequence[float]) -> float:
    return steadiness(pvariance(values), fmean(values))


def _spread(values: Sequence[float]) -> float:
    return round(float(pvariance(values)), 3)
