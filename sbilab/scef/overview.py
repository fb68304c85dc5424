"""Summarises the SCEF's subscriptions for the console's list. It changes nothing."""

from sbilab.runtime.overview import SubscriptionKind, SubscriptionSummary
from sbilab.runtime.runtime import Runtime
from sbilab.scef.monitoring.model import Member, StoredSubscription
from sbilab.scef.monitoring.monitors.stored import active_states, stored_states
from sbilab.scef.network_status.reporting import StoredStatusSubscription

_TARGETS: tuple[Member, ...] = (
    *("externalId", "msisdn", "externalGroupId"),
    *("ipv4Addr", "ipv6Addr", "ueMacAddr"),
)
# A group has a monitor for each UE. With more monitors than this, the next deadline is not shown.
_MOST_MONITORS = 20


def _monitoring(
    runtime: Runtime, key: str, subscription: StoredSubscription
) -> SubscriptionSummary:
    resource = subscription["resource"]
    types = ", ".join([resource["monitoringType"], *resource.get("addnMonTypes", ())])
    target = next((f" of {resource[name]}" for name in _TARGETS if name in resource), "")
    monitors = active_states(stored_states(runtime.store), subscription, _MOST_MONITORS + 1)
    deadlines = [due for monitor in monitors for due in monitor["alarms"].values()]
    timers = {
        "evaluation": min(deadlines) if deadlines and len(monitors) <= _MOST_MONITORS else None,
        "groupReport": runtime.timers.due("scef.monitoring.guard", key),
        "expiry": runtime.timers.due("scef.monitoring.expiry", key),
    }
    return SubscriptionSummary(types + target, resource, timers)


def _status(
    runtime: Runtime, key: str, subscription: StoredStatusSubscription
) -> SubscriptionSummary:
    cells = subscription["cells"]
    area = f"cell {cells[0]}" if len(cells) == 1 else f"{len(cells)} cells"
    expiry = runtime.timers.due("scef.status.expiry", key)
    return SubscriptionSummary(
        f"Congestion of {area}", subscription["resource"], {"expiry": expiry}
    )


MONITORING = SubscriptionKind("scef.monitoring.subscriptions", "scef.monitoring", _monitoring)
NETWORK_STATUS = SubscriptionKind("scef.status.subscriptions", "scef.status", _status)
