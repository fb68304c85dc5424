"""What the console's list of subscriptions shows of the SCEF. It only reads."""

from collections.abc import Mapping
from typing import Any

from sbilab.runtime.overview import Listing, Outline
from sbilab.runtime.runtime import Runtime
from sbilab.scef.monitoring.monitors.monitor import Record
from sbilab.scef.monitoring.monitors.stored import active_states, stored_states

_TARGETS = ("externalId", "msisdn", "externalGroupId", "ipv4Addr", "ipv6Addr", "ueMacAddr")
# A group has a watch for each member. The alarms of a larger one are not looked through.
_MOST_WATCHES = 20


def _monitoring(runtime: Runtime, key: str, record: Record) -> Outline:
    resource: Mapping[str, Any] = record["resource"]
    types = ", ".join([resource["monitoringType"], *resource.get("addnMonTypes", ())])
    target = next((f" of {resource[name]}" for name in _TARGETS if name in resource), "")
    watches = active_states(stored_states(runtime.store), record, _MOST_WATCHES + 1)
    alarms = [due for watch in watches for due in watch["alarms"].values()]
    timers = {
        "evaluation": min(alarms) if alarms and len(watches) <= _MOST_WATCHES else None,
        "groupReport": runtime.timers.due("scef.monitoring.guard", key),
        "expiry": runtime.timers.due("scef.monitoring.expiry", key),
    }
    return Outline(types + target, resource, timers)


def _status(runtime: Runtime, key: str, record: Mapping[str, Any]) -> Outline:
    cells = record["cells"]
    area = f"cell {cells[0]}" if len(cells) == 1 else f"{len(cells)} cells"
    expiry = runtime.timers.due("scef.status.expiry", key)
    return Outline(f"Congestion of {area}", record["resource"], {"expiry": expiry})


MONITORING = Listing("scef.monitoring.subscriptions", "scef.monitoring", _monitoring)
NETWORK_STATUS = Listing("scef.status.subscriptions", "scef.status", _status)
