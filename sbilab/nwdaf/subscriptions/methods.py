"""How an event is reported: periodically, once or by threshold (TS 29.520 clause 5.1.6.2.2)."""

from typing import Literal

from sbilab.common.times import parse_time
from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription

Method = Literal["PERIODIC", "ONE_TIME", "THRESHOLD"]


def method_of(resource: NnwdafEventsSubscription, request: EventSubscription) -> Method:
    """The subscription's `evtReq` overrides the event's own method (note 1 of the clause).

    An unknown value of either enumeration is ignored (TS 29.500 clause 6.6.2).
    """
    common = resource.get("evtReq", {}).get("notifMethod")
    if common == "PERIODIC":
        return "PERIODIC"
    if common == "ONE_TIME":
        return "ONE_TIME"
    periodic = common != "ON_EVENT_DETECTION" and request.get("notificationMethod") == "PERIODIC"
    return "PERIODIC" if periodic else "THRESHOLD"


def interval_of(resource: NnwdafEventsSubscription, request: EventSubscription) -> int:
    """The seconds between periodic reports; 0 for any other method."""
    if method_of(resource, request) != "PERIODIC":
        return 0
    return int(resource.get("evtReq", {}).get("repPeriod", request.get("repetitionPeriod", 0)))


def ends_before_first_period(
    resource: NnwdafEventsSubscription, request: EventSubscription, now: float
) -> bool:
    reporting, interval = resource.get("evtReq", {}), interval_of(resource, request)
    if reporting.get("immRep") or "timeAnaNeeded" in request.get("extraReportReq", {}):
        return False
    return (
        bool(interval)
        and "monDur" in reporting
        and parse_time(reporting["monDur"]) <= now + interval
    )


def direction_of(request: EventSubscription) -> str:
    """The direction in which a threshold must be crossed for a report."""
    if request["event"] == "SLICE_LOAD_LEVEL":  # `matchingDir` does not apply to this event
        return "ASCENDING"
    return request.get("matchingDir", "CROSSED")
