"""A subscription as the store holds it, and its count of reports (TS 29.523 clause 5.6.2.4)."""

import time
from math import inf
from typing import NotRequired, TypeAlias, TypedDict, cast

from sbilab.common.refusal import Redirection
from sbilab.common.reporting import Tally
from sbilab.common.times import parse_time
from sbilab.generated.events_subscription import (
    EventNotification,
    EventSubscription,
    NnwdafEventsSubscription,
    ReportingInformation,
    TargetUeInformation,
)
from sbilab.nwdaf.features import API, Feature


class HeldNotification(EventNotification, total=False):
    """A result about one UE need not name it, so the store notes whom it is about."""

    # The target of its event. It is never sent, so what came with a transfer lacks it.
    tgtUe: TargetUeInformation


# The notifications of events that are reported at the same time. They count as one report.
Report: TypeAlias = list[EventNotification]


class Redirect(TypedDict):
    location: str
    permanent: bool
    targetNfId: str | None


class EventState(TypedDict):
    """How far the reporting of one event has come."""

    due: float | None  # when to evaluate it next, even if no input changes
    needed: float | None  # `timeAnaNeeded`, until there has been a report
    changed: float  # when its input last changed
    marks: list[str] | None  # see `ResultItem.marks`; None until it has been evaluated
    done: bool  # it is a ONE_TIME event, and has been reported
    periodStart: NotRequired[str]  # of a period that has only `endTs`: when it was asked for


class Subscription(TypedDict):
    id: str
    apiRoot: str
    resource: NnwdafEventsSubscription
    features: int
    implied: bool  # the consumer named no features, so it has those that its request needs
    watches: list[EventState]  # the state of each of `eventSubscriptions`, under its stored name
    sent: dict[str, int]  # the number of reports for each counter
    stored: list[Report]  # held back by muting or by `grpRepTime`
    storedUntil: float | None  # the end of `grpRepTime`
    redirect: Redirect | None
    # These two come from the transfer that brought it here.
    oldId: str | None
    consumerId: str | None
    # While it is being handed over, the wall time by which the handover will have ended.
    leavingUntil: float
    # Until this wall time, reports are stored: the target of the handover may be making them too.
    heldUntil: NotRequired[float]
    lastOutput: NotRequired[str]  # when the last report that went out was made


def uri_of(subscription: Subscription) -> str:
    return f"{subscription['apiRoot']}{API.root}/subscriptions/{subscription['id']}"


def agreed_features(subscription: Subscription) -> Feature:
    return Feature(subscription["features"])


def reporting_information(subscription: Subscription) -> ReportingInformation:
    return subscription["resource"].get("evtReq", {})


def is_muted(subscription: Subscription) -> bool:
    """By its consumer, or for the last step of a handover."""
    if "heldUntil" in subscription and time.time() < subscription["heldUntil"]:
        return True
    return reporting_information(subscription).get("notifFlag") in ("DEACTIVATE", "RETRIEVAL")


def expiry_of(subscription: Subscription) -> float:
    end = reporting_information(subscription).get("monDur")
    return inf if end is None else parse_time(end)


def all_events(subscription: Subscription) -> list[tuple[EventSubscription, EventState]]:
    requests = subscription["resource"]["eventSubscriptions"]
    return list(zip(requests, subscription["watches"], strict=True))


def active_events(subscription: Subscription) -> list[tuple[EventSubscription, EventState]]:
    """The events that can still be reported."""
    tally = report_tally(subscription)
    return [
        (request, state)
        for request, state in all_events(subscription)
        if not state["done"]
        and (tally.limit is None or tally.allows(counter_of(subscription, request["event"])))
    ]


def with_period_start(request: EventSubscription, state: EventState) -> EventSubscription:
    """A period without `startTs` begins with the subscription (TS 29.520 clause 5.1.6.2.7)."""
    if "periodStart" not in state:
        return request
    requirement = request["extraReportReq"].copy()
    requirement["startTs"] = state["periodStart"]
    return {**request, "extraReportReq": requirement}


def redirection(redirect: Redirect) -> Redirection:
    return Redirection(
        redirect["location"], permanent=redirect["permanent"], target_nf_id=redirect["targetNfId"]
    )


# Counting reports against `maxReportNbr`


def report_tally(subscription: Subscription) -> Tally:
    return Tally(reporting_information(subscription).get("maxReportNbr"), subscription["sent"])


def report_counters(subscription: Subscription) -> set[str]:
    return {counter_of(subscription, request["event"]) for request, _ in all_events(subscription)}


def count_report(subscription: Subscription, report: Report) -> Report:
    """Counts a report, and returns the part of it that may be sent."""
    counters = {event: counter_of(subscription, event) for event in {n["event"] for n in report}}
    allowed = set(filter(report_tally(subscription).take, set(counters.values())))
    part = [notification for notification in report if counters[notification["event"]] in allowed]
    if part and "timeStampGen" in part[-1]:
        subscription["lastOutput"] = part[-1]["timeStampGen"]
    return part


def stored_reports(subscription: Subscription) -> list[Report]:
    """They are as the consumer is to get them."""
    return [
        [cast(EventNotification, {k: v for k, v in one.items() if k != "tgtUe"}) for one in report]
        for report in subscription["stored"]
    ]


def take_stored_reports(subscription: Subscription) -> list[Report]:
    """Removes and counts the stored reports. Those gathered during `grpRepTime` become one."""
    reports = stored_reports(subscription)
    if subscription["storedUntil"] is not None:
        reports = [[notification for report in reports for notification in report]]
    subscription["stored"], subscription["storedUntil"] = [], None
    return [allowed for report in reports if (allowed := count_report(subscription, report))]


def counter_of(subscription: Subscription, event: str) -> str:
    """An event about a group has its own counter (TS 23.502 clause 4.15.1). The rest share one."""
    of_a_group = any(
        request["event"] == event and "intGroupIds" in request.get("tgtUe", {})
        for request in subscription["resource"]["eventSubscriptions"]
    )
    return event if of_a_group else ""
