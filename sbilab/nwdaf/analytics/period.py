"""The analytics target period (TS 29.520 clause 5.1.6.2.7)."""

from dataclasses import dataclass
from typing import Literal, TypedDict

from sbilab.common.times import format_time, parse_time
from sbilab.generated.events_subscription import (
    EventReportingRequirement,
    EventSubscription,
    TimeWindow,
)
from sbilab.nwdaf.history.statistics import round_half_up


class ConfidenceMember(TypedDict, total=False):
    """To be unpacked into a result. It is empty unless the result is a prediction."""

    confidence: int


@dataclass(frozen=True, slots=True)
class Period:
    # "live" means that the request gave no period, so the result follows the present.
    kind: Literal["live", "statistics", "prediction"]
    # The time that the result is about.
    start: float
    end: float
    # The stretch of history that it is computed from.
    since: float
    until: float
    # Traffic and other occurrences have no value at an instant, so they may be read from earlier.
    occurrences_since: float
    # The next periodic report begins where this one ends, and gets what occurs at that instant.
    consecutive: bool = False

    def confidence(self, probability: float) -> ConfidenceMember:
        """A prediction has a confidence, and statistics have none (TS 23.288 clause 6.1.3)."""
        if self.kind != "prediction":
            return {}
        return {"confidence": round_half_up(100 * probability)}


def time_window(start: float, end: float) -> TimeWindow:
    return {"startTime": format_time(start), "stopTime": format_time(end)}


def is_live(requirement: EventReportingRequirement) -> bool:
    """Whether no period is given, so that the analytics follow the present."""
    return not ("startTs" in requirement or "endTs" in requirement or "offsetPeriod" in requirement)


def time_of(
    request: EventSubscription, member: Literal["startTs", "endTs", "timeAnaNeeded"]
) -> float | None:
    """One instant has many spellings, so requests are compared by this."""
    text = request.get("extraReportReq", {}).get(member)
    return None if text is None else parse_time(text)


def spans_now(requirement: EventReportingRequirement, now: float) -> bool:
    """Whether the period begins in the past and ends in the future, which no request may ask."""
    if "startTs" not in requirement or "endTs" not in requirement:
        return False
    return parse_time(requirement["startTs"]) < now < parse_time(requirement["endTs"])


def period_at(
    now: float,
    requirement: EventReportingRequirement,
    *,
    recent: float,
    known_since: float,
    interval: float = 0,
) -> Period:
    """`interval` is the time since the previous periodic report; 0 for any other report."""
    if is_live(requirement):
        start = now - interval
        return Period("live", start, now, start, now, now - (interval or recent), bool(interval))
    start, end = _bounds(now, requirement, recent)
    if end <= now:
        consecutive = bool(interval) and requirement.get("offsetPeriod", 0) < 0
        return Period("statistics", start, end, start, end, start, consecutive)
    since = min(known_since, now)
    return Period("prediction", max(start, now), end, since, now, since)


def _bounds(
    now: float, requirement: EventReportingRequirement, recent: float
) -> tuple[float, float]:
    if "offsetPeriod" in requirement:
        other = now + requirement["offsetPeriod"]
        return min(now, other), max(now, other)
    start = parse_time(requirement["startTs"]) if "startTs" in requirement else now
    if "endTs" in requirement:
        end = parse_time(requirement["endTs"])
        return min(start, end), end
    return start, now if start <= now else start + recent
