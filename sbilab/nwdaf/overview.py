"""What the console's list of subscriptions shows of the NWDAF. It only reads."""

from sbilab.common.times import parse_time
from sbilab.nwdaf import record
from sbilab.runtime.overview import Listing, Outline
from sbilab.runtime.service import Runtime


def _outline(_: Runtime, __: str, subscription: record.Subscription) -> Outline:
    resource, end = subscription["resource"], record.reporting(subscription).get("monDur")
    events = dict.fromkeys(request["event"] for request in resource["eventSubscriptions"])
    due = [watch["due"] for _, watch in record.watched(subscription) if watch["due"] is not None]
    timers = {
        "evaluation": min(due, default=None),
        "groupReport": subscription["storedUntil"],
        "expiry": None if end is None else parse_time(end),
    }
    return Outline(", ".join(events) + " (muted)" * record.is_muted(subscription), resource, timers)


SUBSCRIPTIONS = Listing("nwdaf.subscriptions", "nwdaf.notify", _outline)
