"""What the lab API shows of the NRF. Nothing here changes the NRF's state."""

from sbilab.common.jsontext import Json
from sbilab.generated.nf_management import NFProfile
from sbilab.nrf.discovery import scp_domains
from sbilab.nrf.function import Nrf
from sbilab.nrf.json_objects import without
from sbilab.nrf.profile.index_terms import type_term
from sbilab.nrf.profile.views import WRITE_ONLY
from sbilab.nrf.registry import HEARTBEAT_TIMER, REGISTRATIONS, Registration
from sbilab.nrf.subscriptions import operations
from sbilab.nrf.subscriptions.record import Subscription
from sbilab.runtime.overview import SubscriptionKind, SubscriptionSummary
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection


def profile(nrf: Nrf, instance_id: str) -> NFProfile | Json:
    """The profile with its services as they were registered, or {} if the NF is gone."""
    stored = nrf.registry.profile(instance_id.lower())
    return {} if stored is None else without(stored, WRITE_ONLY)


def registrations(runtime: Runtime) -> Collection[Registration]:
    return runtime.store.collection(REGISTRATIONS)


def term_of(nf_type: str) -> str:
    """The index term that finds the registrations of one NF type."""
    return type_term(nf_type)


def timers_of(runtime: Runtime, registration: Registration) -> dict[str, float | None]:
    """When the NF will be suspended or, if it already is, removed."""
    due = runtime.timers.due(HEARTBEAT_TIMER, registration["profile"]["nfInstanceId"])
    return {"removal" if registration["silent"] else "suspension": due}


def _summarise(runtime: Runtime, key: str, subscription: Subscription) -> SubscriptionSummary:
    data = subscription["data"]
    members = data["subscrCond"].items() if "subscrCond" in data else ()
    parts = [value if isinstance(value, str) else name for name, value in members]
    expiry = runtime.timers.due(operations.EXPIRY_TIMER, key)
    return SubscriptionSummary(
        f"Status of {', '.join(parts) or 'every NF'}", data, {"expiry": expiry}
    )


def _summarise_routing(
    runtime: Runtime, key: str, subscription: scp_domains.RoutingSubscription
) -> SubscriptionSummary:
    expiry = runtime.timers.due(scp_domains.EXPIRY_TIMER, key)
    return SubscriptionSummary("SCP domain routing", subscription["data"], {"expiry": expiry})


SCP_DOMAINS = SubscriptionKind(scp_domains.SUBSCRIPTIONS, scp_domains.NOTIFIER, _summarise_routing)
SUBSCRIPTIONS = SubscriptionKind(operations.SUBSCRIPTIONS, operations.NOTIFIER, _summarise)
