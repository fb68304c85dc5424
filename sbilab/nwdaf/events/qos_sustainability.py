"""QOS_SUSTAINABILITY (TS 23.288 clause 6.9): the thresholds that each cell's QoS meets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.nwdaf.analytics.query import Query, area_of
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.history.statistics import whole

# TS 23.501 table 5.7.4-1: the standardized 5QIs of the GBR and delay-critical GBR types.
_GBR_5QIS = {1, 2, 3, 4, 65, 66, 67, *range(71, 77), *range(82, 91)}
_PER_HOUR = {"MINUTE": 60, "HOUR": 1, "DAY": 1 / 24}
_EXPONENTS = {"bps": 0, "Kbps": 3, "Mbps": 6, "Gbps": 9, "Tbps": 12}


class _Threshold(NamedTuple):
    figure: str  # in a cell's `oam`
    level: float | None  # None: none was given, so the figure itself is reported
    given: Any = None


def bits_per_second(bit_rate: str) -> float:
    # In decimal, so that 1.1 Mbps and 1100 Kbps are the same.
    number, unit = bit_rate.split()
    return float(f"{number}e{_EXPONENTS[unit]}")


def is_gbr(request: Json) -> bool:
    qos = request.get("qosRequ", {})
    return qos.get("5qi") in _GBR_5QIS or qos.get("resType") in ("NON_CRITICAL_GBR", "CRITICAL_GBR")


def compute(query: Query) -> Iterator[Finding]:
    gbr = is_gbr(query.request)
    direction = query.request.get("matchingDir", "CROSSED")
    for cell in sorted(query.cells or ()):
        states = query.states("cell", cell)
        for figure, level, given in _thresholds(query.request):
            if not (steps := states.pick(figure)):
                continue
            value = steps.mean()
            predicting = query.period.kind == "prediction"
            entry = {
                "areaInfo": area_of([cell]),
                "startTs": format_time(query.period.start if predicting else steps.first.start),
                "endTs": format_time(query.period.end if predicting else steps.last.end),
                "qosFlowRetThd" if gbr else "ranUeThrouThd": given or _as_threshold(gbr, value),
            } | query.confidence(steps, 100 if figure == "releasedFlowRatio" else None)
            reached = {} if level is None else {f"{figure} {level}": value >= level}
            finding = Finding(entry, cell, reached, falling=not gbr)
            for slice_ in query.slices_of_a_cell():
                yield replace(finding, entry=entry | slice_, quiet=not finding.meets(direction))


def _thresholds(request: Json) -> Iterator[_Threshold]:
    """Retainability for a GBR flow, throughput for any other."""
    if not is_gbr(request):
        for rate in request.get("ranUeThrouThds", ()):
            yield _Threshold("ueThroughput", bits_per_second(rate), rate)
        if "ranUeThrouThds" not in request:
            yield _Threshold("ueThroughput", None)
        return
    for given in request.get("qosFlowRetThds", ()):
        if "relFlowRatio" in given:
            yield _Threshold("releasedFlowRatio", given["relFlowRatio"], given)
        elif "relFlowNum" in given and (factor := _PER_HOUR.get(given.get("relTimeUnit"))):
            yield _Threshold("releasedFlowsPerHour", given["relFlowNum"] * factor, given)
    if "qosFlowRetThds" not in request:
        yield _Threshold("releasedFlowsPerHour", None)


def _as_threshold(gbr: bool, value: float) -> Any:
    return {"relFlowNum": whole(value), "relTimeUnit": "HOUR"} if gbr else f"{whole(value)} bps"
