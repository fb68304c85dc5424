"""The analytics target period (TS 29.520 clause 5.1.6.2.7), and predictions for it."""

from dataclasses import dataclass
from math import sqrt
from typing import Literal

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time, parse_time
from sbilab.nwdaf.history.statistics import whole

_MEMBERS = ("startTs", "endTs", "offsetPeriod")


@dataclass(frozen=True, slots=True)
class Period:
    """What one report is about, and which stretch of history it is worked out from."""

    kind: Literal["live", "statistics", "prediction"]
    start: float
    end: float
    since: float
    until: float
    # Traffic and other occurrences have no value at an instant, so they may look further back.
    occurrences_since: float
    # An occurrence at the very end belongs to the next periodic report, not to both.
    consecutive: bool = False

    def window(self) -> Json:
        return {"startTime": format_time(self.start), "stopTime": format_time(self.end)}

    def confidence(self, observed: float, agreement: float) -> Json:
        """The `confidence` of a prediction; statistics have none (TS 23.288 clause 6.1.3).

        It grows with the seconds `observed` against those looked ahead, and with the
        `agreement`, 0 to 1, of what was observed.
        """
        if self.kind != "prediction":
            return {}
        coverage = observed / (observed + self.end - self.until)
        return {"confidence": whole(100 * coverage * agreement)}


def steadiness(variance: float, scale: float) -> float:
    """1 for a constant, 0 for a standard deviation of `scale` or more."""
    return max(0.0, 1 - sqrt(variance) / scale) if scale else 1.0


def is_live(requirement: Json) -> bool:
    """With no period given, the analytics follow the present."""
    return not any(member in requirement for member in _MEMBERS)


def spans_now(requirement: Json, now: float) -> bool:
    """Whether the period begins in the past and ends in the future, which no request may ask."""
    if not requirement.keys() >= {"startTs", "endTs"}:
        return False
    return parse_time(requirement["startTs"]) < now < parse_time(requirement["endTs"])


def period_at(now: float, requirement: Json, *, recent: float, interval: float = 0) -> Period:
    """`interval` is the time since the previous periodic report; 0 for any other report."""
    if is_live(requirement):
        start = now - interval
        return Period("live", start, now, start, now, now - (interval or recent), bool(interval))
    start, end = _bounds(now, requirement, recent)
    if end <= now:
        consecutive = bool(interval) and requirement.get("offsetPeriod", 0) < 0
        return Period("statistics", start, end, start, end, start, consecutive)
    since = now - max(recent, end - now)
    return Period("prediction", max(start, now), end, since, now, since)


def _bounds(now: float, requirement: Json, recent: float) -> tuple[float, float]:
    if "offsetPeriod" in requirement:
        other = now + requirement["offsetPeriod"]
        return min(now, other), max(now, other)
    start = parse_time(requirement["startTs"]) if "startTs" in requirement else now
    if "endTs" in requirement:
        end = parse_time(requirement["endTs"])
        return min(start, end), end
    return start, now if start <= now else start + recent
