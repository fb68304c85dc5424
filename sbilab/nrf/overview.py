"""What the lab API shows of the NRF. It only reads."""

from typing import Any

from sbilab.nrf.function import Nrf
from sbilab.nrf.management.registry import Registration
from sbilab.nrf.profile import index_terms
from sbilab.nrf.profile.profiles import WRITE_ONLY, Json, without
from sbilab.nrf.subscriptions.notifications import Subscription
from sbilab.runtime.overview import Listing, Outline
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection


def profile(nrf: Nrf, instance_id: str) -> Json:
    """In the form in which it was registered."""
    return without(nrf.registry.profile(instance_id.lower()) or {}, WRITE_ONLY)


def registrations(runtime: Runtime) -> Collection[Registration]:
    return runtime.store.collection("nrf.registrations")


def term_of(nf_type: str) -> str:
    [term] = index_terms.of_type(nf_type, [index_terms.EVERY_NF])
    return term


def timers_of(runtime: Runtime, registration: Registration) -> dict[str, float | None]:
    due = runtime.timers.due("nrf.heartbeat", registration["profile"]["nfInstanceId"])
    return {"removal" if registration["silent"] else "suspension": due}


def _outline(runtime: Runtime, key: str, subscription: Subscription) -> Outline:
    data = subscription["data"]
    condition: dict[str, Any] = data.get("subscrCond", {})
    parts = [value if isinstance(value, str) else name for name, value in condition.items()]
    expiry = runtime.timers.due("nrf.subscription", key)
    return Outline(f"Status of {', '.join(parts) or 'every NF'}", data, {"expiry": expiry})


SUBSCRIPTIONS = Listing("nrf.subscriptions", "nrf.status", _outline)
