"""How each function describes its subscriptions to the lab API."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sbilab.runtime.runtime import Runtime


class SubscriptionSummary(NamedTuple):
    """One subscription, as the lab API lists it."""

    # What the subscription asks for, in a few words.
    about: str
    resource: Mapping[str, Any]
    # The due time of each timer by name, or None if that timer is not running.
    timers: Mapping[str, float | None]


class SubscriptionKind(NamedTuple):
    """Where the subscriptions of one API are stored, and how to describe each."""

    collection: str
    # The kind of their outbox channels. A subscription and its channel have the same key.
    callback: str
    summarise: Callable[[Runtime, str, Any], SubscriptionSummary]
