"""A subscription at the NRF has exactly one condition (TS 29.510 clause 6.1.6.2.35).

The documents say so with oneOf, which also refuses lawful conditions, so it is loaded as anyOf.
"""

from collections.abc import Callable
from typing import Any

from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import SCHEMAS


def not_one_condition(meant: list[str]) -> Refusal:
    detail = f"subscrCond has to be one condition; it is {' and '.join(meant) or 'none'}"
    return Refusal(
        Cause.INVALID_MSG_FORMAT, detail, "/subscrCond", clause="TS 29.510 clause 6.1.6.2.35"
    )


class ConditionCheck:
    def __init__(self, document: Document) -> None:
        subscription = document.described.get("SubscriptionData", {}).get("properties", {})
        choice = document.described.get("SubscrCond") or subscription.get("subscrCond", {})
        self._conditions: dict[str, tuple[Callable[[Any], bool], frozenset[str]]] = {
            branch["$ref"].removeprefix(SCHEMAS): (
                document.validator(branch).is_valid,
                frozenset(document.shapes.of(branch).members),
            )
            for branch in choice.get("anyOf", ())
            if "$ref" in branch
        }

    def breach(self, subscription: Any) -> Refusal | None:
        cond = subscription.get("subscrCond") if isinstance(subscription, dict) else None
        # `conditionType` leaves no doubt about which is meant.
        if not isinstance(cond, dict) or "conditionType" in cond:
            return None
        fitting = {
            name: members & cond.keys()
            for name, (is_valid, members) in self._conditions.items()
            if is_valid(cond)
        }
        # An NfServiceSetCond with nfSetId also looks like an NfSetCond.
        meant = [
            name
            for name, members in fitting.items()
            if not any(members < other for other in fitting.values())
        ]
        return not_one_condition(meant) if len(meant) > 1 else None
