"""What makes two subscriptions duplicates (TS 29.122 clause 4.4.2.2.1)."""

import hashlib

import orjson

from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.scef.monitoring.model import ADDED, EXCLUDED, Target, types_of
from sbilab.scef.monitoring.requests.negotiation import parameters_of
from sbilab.scef.monitoring.types.table import TYPES


def fingerprint(client: str, target: Target, request: Subscription) -> str:
    """An index term of the store. Duplicates have equal ones, and pass `is_alike` too."""
    identity = [client, target, request["notificationDestination"], parameters_of(request)]
    text = orjson.dumps(identity, option=orjson.OPT_SORT_KEYS)
    return hashlib.blake2b(text, digest_size=16).hexdigest()


def is_alike(one: Subscription, other: Subscription) -> bool:
    """Whether the two are about the same members and session, and are delivered in the same way."""
    return _audience(one) == _audience(other)


def _audience(request: Subscription) -> list[object]:
    selecting = {TYPES[name].session_address(request) for name in types_of(request)}
    return [
        {member: request[member] for member in selecting if member},
        *(set(request.get(member, ())) for lists in (ADDED, EXCLUDED) for member in lists),
        request.get("externalGroupId"),
        request.get("mtcProviderId"),
        request.get("groupReportGuardTime", 0),
        request.get("websockNotifConfig", {}).get("requestWebsocketUri", False),
    ]
