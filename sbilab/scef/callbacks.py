"""Delivery of T8 notifications by HTTP or WebSocket, and their test (TS 29.122 clause 5.2.5)."""

from collections.abc import Callable
from typing import Final, Generic, TypeVar
from urllib.parse import urlsplit

from sbilab.common.refusal import Cause, Refusal
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.generated.monitoring_event import MonitoringNotification, WebsockNotifConfig
from sbilab.generated.network_status import NetworkStatusReportingSubscription
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime
from sbilab.scef.clients import path_segment

_DESTINATION = "/notificationDestination"
_WEBSOCKET: Final = "websockNotifConfig"

_Resource = Subscription | NetworkStatusReportingSubscription
Notification = TypeVar("Notification")


def checked_destination(runtime: Runtime, uri: str) -> str:
    return checked_callback_uri(runtime, uri, _DESTINATION, Cause.MANDATORY_IE_INCORRECT)


def checked_callback_uri(runtime: Runtime, uri: str, at: str, cause: Cause) -> str:
    """Checks it against TS 29.122 clause 5.2.4.3. `at` is its JSON Pointer."""
    uri = runtime.findings.callback_uri(uri, at)
    parts = urlsplit(uri)
    if parts.query or parts.fragment or "@" in parts.netloc:
        detail = "a callback URI has no query, fragment or userinfo"
        clause = "TS 29.122 clause 5.2.4.3"
        runtime.findings.tolerate(Refusal(cause, detail, at, clause=clause))
    return uri


def tolerate_missing_features(runtime: Runtime) -> None:
    detail = "supportedFeatures is required on creation"
    clause = "TS 29.122 clause 5.2.7"
    runtime.findings.tolerate(
        Refusal(Cause.MANDATORY_IE_MISSING, detail, "/supportedFeatures", clause=clause)
    )


def refuse_update(runtime: Runtime, refusal: Refusal, *, features_inferred: bool) -> None:
    """For an update whose feature was not agreed. --tolerant serves a client that named none."""
    if not features_inferred:
        raise refusal
    runtime.findings.excuse(refusal, "the client named no features, so it may update")


def _test_notification(resource: _Resource) -> MonitoringNotification:
    """A TestNotification has no generated type, but it is an empty MonitoringNotification."""
    return {"subscription": resource["self"]}


class Callbacks(Generic[Notification]):
    """Sends one API's notifications. The caller first removes the members of unagreed features."""

    def __init__(
        self,
        runtime: Runtime,
        kind: str,
        *,
        on_gone: Callable[[str], None],
        on_drained: Callable[[str], None] | None = None,
    ) -> None:
        self._runtime = runtime
        self._notifier = runtime.outbox.notifier(
            kind, nf_type="SCEF", on_gone=on_gone, on_drained=on_drained
        )
        self.post: Callable[[str, Notification], None] = self._notifier.post
        self.close = self._notifier.close

    def expired(self, key: str, client: str, member: str) -> TimerEffect:
        """For the journal. Call it before `close`."""
        path = f"/{path_segment(client)}/subscriptions/{key}"
        detail = f"the subscription ended at its {member}, of which no notification tells"
        return self._notifier.effect(key, "Subscription expiry", path, detail)

    def open(
        self,
        key: str,
        resource: _Resource,
        old: _Resource | None = None,
        *,
        patched: bool = False,
    ) -> None:
        """Sets up delivery for a new or updated resource, and writes the WebSocket URI into it."""
        asked, assigned = resource.pop(_WEBSOCKET, None), old.get(_WEBSOCKET) if old else None
        self._check_websocket(asked, assigned)
        wanted = assigned is not None or bool(asked and asked.get("requestWebsocketUri"))
        if uri := self._notifier.open(key, resource["notificationDestination"], websocket=wanted):
            resource[_WEBSOCKET] = assigned or {"requestWebsocketUri": True, "websocketUri": uri}

        # Clause 5.2.5.3. The flag that a PATCH leaves in place does not ask for another test.
        repeated = patched and old and old.get("requestTestNotification")
        if resource.get("requestTestNotification") and (
            not repeated or resource.get(_WEBSOCKET) != assigned
        ):
            self._notifier.post(key, _test_notification(resource))
        if old and "requestTestNotification" in old:
            resource.setdefault("requestTestNotification", old["requestTestNotification"])

    def _check_websocket(
        self, asked: WebsockNotifConfig | None, assigned: WebsockNotifConfig | None
    ) -> None:
        """Clauses 5.2.5.4 and 5.2.1.2.10. An update may echo what was assigned, or omit it."""
        if asked is None or asked == assigned:
            return
        if assigned is not None:
            detail = (
                f"a WebSocket URI was assigned; send {_WEBSOCKET} back unchanged, or leave it out"
            )
            raise Refusal(
                Cause.MODIFICATION_NOT_ALLOWED,
                detail,
                f"/{_WEBSOCKET}",
                clause="TS 29.122 clause 5.2.1.2.10",
            )
        if "websocketUri" in asked:
            detail, at = "only the SCEF sets websocketUri", f"/{_WEBSOCKET}/websocketUri"
            clause = "TS 29.122 clause 5.2.1.2.10"
            self._runtime.findings.tolerate(
                Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, clause=clause)
            )
