"""The form in which each function tells the lab API of its subscriptions."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sbilab.runtime.runtime import Runtime


class Outline(NamedTuple):
    # What it asks for, in a few words.
    about: str
    resource: Mapping[str, Any]
    # None for a timer that is not running.
    timers: Mapping[str, float | None]


class Listing(NamedTuple):
    """The subscriptions of one API. Their keys are those of their outbox channels."""

    collection: str
    callback: str
    outline: Callable[[Runtime, str, Any], Outline]
