"""Validates and stores the results that a tester supplies in place of computed ones."""

import secrets
from http import HTTPStatus
from typing import TypedDict, cast

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_path, pointer, quoted
from sbilab.generated.events_subscription import EventNotification
from sbilab.nwdaf.analytics.items import AnalyticsInfo
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

# The members of an EventNotification that a tester may supply beside the result.
TIME_MEMBERS = ("start", "expiry", "timeStampGen")


class SuppliedResult(TypedDict):
    notification: EventNotification
    member: str  # the member of the notification that holds the items
    version: str  # new each time that a result is supplied


class SuppliedResults:
    def __init__(self, runtime: Runtime) -> None:
        self._specs = runtime.specs
        self._results: Collection[SuppliedResult] = runtime.store.collection("nwdaf.supplied")
        self.events: list[str] = self._specs.enum(API, "NwdafEvent")

    def get(self, event: str) -> SuppliedResult | None:
        return self._results.get(event)

    def put(self, event: str, body: Json) -> EventNotification:
        """The lab API takes any object, because the schema depends on the loaded release."""
        self.require_event(event)
        notification = self._validated({"event": event} | body)
        if notification["event"] != event:
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, f"the path says {event}", "/event")
        member = self._result_member(event, notification)
        for other in notification.keys() - {"event", member, *TIME_MEMBERS}:
            times = ", ".join(TIME_MEMBERS)
            detail = f"a result of {event} holds {member}, and at most {times} with it"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, pointer(other))
        version = secrets.token_hex(8)
        self._results.put(
            event, {"notification": notification, "member": member, "version": version}
        )
        return notification

    def delete(self, event: str) -> None:
        self.require(event)
        self._results.delete(event)

    def require(self, event: str) -> SuppliedResult:
        self.require_event(event)
        if (supplied := self.get(event)) is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"no result of {event} is supplied")
        return supplied

    def require_event(self, event: str) -> None:
        if event not in self.events:
            detail = f"{quoted(event)} is not an event of Release {self._specs.release}"
            raise Refusal(HTTPStatus.NOT_FOUND, detail, in_path("event"))

    def _validated(self, body: Json) -> EventNotification:
        self._specs.check(API, "EventNotification", body)
        return cast(EventNotification, body)

    def _result_member(self, event: str, notification: EventNotification) -> str:
        if member := rule_for(event).result:
            if member not in notification:
                detail = f"a result of {event} goes in {member}"
                raise Refusal(Cause.MANDATORY_IE_MISSING, detail, pointer(member))
            return member
        # The event is of a later release. Its result is the list that no known event uses.
        taken = {rule_for(other).result for other in self.events}
        for member in self._specs.members(API, "EventNotification"):
            if member not in taken and isinstance(notification.get(member), list):
                return member
        raise Refusal(Cause.MANDATORY_IE_MISSING, f"the body has no result of {event}", "")


def supplied_infos(supplied: SuppliedResult) -> list[AnalyticsInfo]:
    content = supplied["notification"].get(supplied["member"])
    # The notification was validated when it was supplied.
    return cast(list[AnalyticsInfo], content if isinstance(content, list) else [content])


def with_supplied_times(envelope: EventNotification, supplied: SuppliedResult) -> EventNotification:
    given = supplied["notification"].items()
    times = {name: value for name, value in given if name in TIME_MEMBERS}
    return cast(EventNotification, {**envelope, **times})  # a copy by name, within one type
