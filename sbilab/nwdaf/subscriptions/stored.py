"""A subscription as the store holds it."""

from collections.abc import Iterator
from typing import TypedDict

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Redirection
from sbilab.common.reporting import Tally
from sbilab.nwdaf.analytics.query import is_one_ue
from sbilab.nwdaf.events.table import method_of, rule_for
from sbilab.nwdaf.features import API, Feature

# The collector names the UE whose change falls under these topics, as it names the NF under "nf".
_UE_TOPICS = ("ue", "activity", "consent")


class Redirect(TypedDict):
    location: str
    permanent: bool
    targetNfId: str | None


class Watch(TypedDict):
    """How far the reporting of one event has come."""

    due: float | None  # when to look at it next, whatever happens
    needed: float | None  # `timeAnaNeeded`, until there has been a report
    changed: float  # when its input last changed
    marks: list[str] | None  # see `Finding.marks`; None until a period was first looked at
    done: bool  # its one report was made


class Subscription(TypedDict):
    id: str
    apiRoot: str
    resource: Json
    features: int
    implied: bool
    watches: list[Watch]  # one for each of `eventSubscriptions`
    sent: dict[str, int]
    stored: list[list[Json]]  # reports held back by muting or by `grpRepTime`
    storedUntil: float | None  # the end of `grpRepTime`
    redirect: Redirect | None
    # From the transfer that brought it here.
    oldId: str | None
    consumerId: str | None
    # While it is being handed over: the wall time by which that will have ended.
    leavingUntil: float


def agreed(subscription: Subscription) -> Feature:
    return Feature(subscription["features"])


def reporting(subscription: Subscription) -> Json:
    evt_req: Json = subscription["resource"].get("evtReq", {})
    return evt_req


def is_muted(subscription: Subscription) -> bool:
    return reporting(subscription).get("notifFlag") in ("DEACTIVATE", "RETRIEVAL")


def tally(subscription: Subscription) -> Tally:
    return Tally(reporting(subscription).get("maxReportNbr"), subscription["sent"])


def counter(subscription: Subscription, event: str) -> str:
    """Which count of reports an event goes by. A group's is its own (TS 23.502 clause 4.15.1)."""
    of_a_group = any(
        request["event"] == event and "intGroupIds" in request.get("tgtUe", {})
        for request in subscription["resource"]["eventSubscriptions"]
    )
    return event if of_a_group else ""


def counters(subscription: Subscription) -> set[str]:
    return {counter(subscription, request["event"]) for request, _ in events(subscription)}


def count(subscription: Subscription, report: list[Json]) -> list[Json]:
    """Counts a report against `maxReportNbr`, and returns the part of it that may be sent."""
    names = {event: counter(subscription, event) for event in {n["event"] for n in report}}
    allowed = set(filter(tally(subscription).take, set(names.values())))
    return [notification for notification in report if names[notification["event"]] in allowed]


def take_stored(subscription: Subscription) -> list[list[Json]]:
    """Removes and counts the stored reports. What was gathered for `grpRepTime` is one."""
    reports = subscription["stored"]
    if subscription["storedUntil"] is not None:
        reports = [[notification for report in reports for notification in report]]
    subscription["stored"], subscription["storedUntil"] = [], None
    return [allowed for report in reports if (allowed := count(subscription, report))]


def uri(subscription: Subscription) -> str:
    return f"{subscription['apiRoot']}{API.root}/subscriptions/{subscription['id']}"


def events(subscription: Subscription) -> list[tuple[Json, Watch]]:
    requests = subscription["resource"]["eventSubscriptions"]
    return list(zip(requests, subscription["watches"], strict=True))


def watched(subscription: Subscription) -> list[tuple[Json, Watch]]:
    """The events that can still be reported."""
    left = tally(subscription)
    return [
        (request, watch)
        for request, watch in events(subscription)
        if not watch["done"]
        and (left.limit is None or left.allows(counter(subscription, request["event"])))
    ]


def redirection(redirect: Redirect) -> Redirection:
    return Redirection(
        redirect["location"], permanent=redirect["permanent"], target_nf_id=redirect["targetNfId"]
    )


def topics(resource: Json, request: Json) -> list[str]:
    """The changes that concern an event: a topic, or `topic:name` for one UE's or one NF's."""
    event, target = request["event"], request.get("tgtUe", {})
    names = ["consent"] if is_one_ue(target) else []
    if method_of(resource, request) != "PERIODIC":
        names += [f"supplied {event}", *rule_for(event).inputs]
        # These two depend on where UEs are only through such a filter.
        if (event == "NF_LOAD" and "supis" not in target) or (
            event == "NSI_LOAD_LEVEL" and "networkArea" not in request
        ):
            names.remove("ue")
    named = dict.fromkeys(_UE_TOPICS, target.get("supis") if rule_for(event).targets else None)
    if "nfSetIds" not in request:
        named["nf"] = [name.lower() for name in request.get("nfInstanceIds", ())]
    return [
        term
        for name in names
        for term in [f"{name}:{subject}" for subject in named.get(name) or ()] or [name]
    ]


def terms(subscription: Subscription) -> Iterator[str]:
    if subscription["oldId"] is not None:
        yield f"was:{subscription['oldId']}"
    for request, _ in watched(subscription):
        yield from topics(subscription["resource"], request)
