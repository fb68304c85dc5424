"""What the console's list of subscriptions shows of the NWDAF. It only reads."""

from sbilab.common.times import parse_time
from sbilab.nwdaf.subscriptions.stored import (
    Subscription,
    active_events,
    is_muted,
    reporting_information,
)
from sbilab.runtime.overview import SubscriptionKind, SubscriptionSummary
from sbilab.runtime.runtime import Runtime


def _summarise(_: Runtime, __: str, subscription: Subscription) -> SubscriptionSummary:
    resource, end = subscription["resource"], reporting_information(subscription).get("monDur")
    events = dict.fromkeys(request["event"] for request in resource["eventSubscriptions"])
    due = [state["due"] for _, state in active_events(subscription) if state["due"] is not None]
    timers = {
        "evaluation": min(due, default=None),
        "groupReport": subscription["storedUntil"],
        "expiry": None if end is None else parse_time(end),
    }
    return SubscriptionSummary(
        ", ".join(events) + " (muted)" * is_muted(subscription), resource, timers
    )


SUBSCRIPTIONS = SubscriptionKind("nwdaf.subscriptions", "nwdaf.notify", _summarise)
