"""How T8 notifications reach a client: by HTTP or WebSocket, after a test if it asks for one."""

from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlsplit

from sbilab.common.identifiers import require_http_uri
from sbilab.common.refusal import Cause, Refusal
from sbilab.runtime.runtime import Runtime

_DESTINATION = "/notificationDestination"
_SOCKET = "websockNotifConfig"


def check_destination(runtime: Runtime, uri: str) -> None:
    """TS 29.122 clause 5.2.4.3."""
    require_http_uri(uri, _DESTINATION)
    parts = urlsplit(uri)
    if parts.query or parts.fragment or "@" in parts.netloc:
        detail = "a callback URI has no query, fragment or userinfo"
        clause = "TS 29.122 clause 5.2.4.3"
        runtime.tolerate(Refusal(Cause.MANDATORY_IE_INCORRECT, detail, _DESTINATION, clause=clause))


def tolerate_missing_features(runtime: Runtime) -> None:
    detail = "supportedFeatures is required on creation"
    clause = "TS 29.122 clause 5.2.7"
    runtime.tolerate(
        Refusal(Cause.MANDATORY_IE_MISSING, detail, "/supportedFeatures", clause=clause)
    )


class Callbacks:
    """The notifications of one API. A resource here has only the members of its agreed features."""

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
        self.post = self._notifier.post
        self.close = self._notifier.close

    def open(
        self,
        key: str,
        resource: dict[str, Any],
        old: Mapping[str, Any] | None = None,
        *,
        patched: bool = False,
    ) -> None:
        """Sets up delivery for a new or updated resource, and completes the resource to match."""
        old = old or {}
        asked = resource.pop(_SOCKET, None)
        self._check_socket(asked, old.get(_SOCKET))
        wanted = _SOCKET in old or bool(asked and asked.get("requestWebsocketUri"))
        if uri := self._notifier.open(key, resource["notificationDestination"], websocket=wanted):
            resource[_SOCKET] = old.get(_SOCKET, {"requestWebsocketUri": True, "websocketUri": uri})

        # Clause 5.2.5.3. A patch repeats the flag without asking again.
        repeated = patched and old.get("requestTestNotification")
        if resource.get("requestTestNotification") and (
            not repeated or resource.get(_SOCKET) != old.get(_SOCKET)
        ):
            self.post(key, {"subscription": resource["self"]})
        if "requestTestNotification" in old:
            resource.setdefault("requestTestNotification", old["requestTestNotification"])

    def _check_socket(self, asked: Mapping[str, Any] | None, assigned: object) -> None:
        """Clauses 5.2.5.4 and 5.2.1.2.10. An update may echo what was assigned, or omit it."""
        if asked is None or asked == assigned:
            return
        if assigned is not None:
            detail = f"a WebSocket URI was assigned; send {_SOCKET} back unchanged, or leave it out"
            raise Refusal(
                Cause.MODIFICATION_NOT_ALLOWED,
                detail,
                f"/{_SOCKET}",
                clause="TS 29.122 clause 5.2.1.2.10",
            )
        if "websocketUri" in asked:
            detail, at = "only the SCEF sets websocketUri", f"/{_SOCKET}/websocketUri"
            clause = "TS 29.122 clause 5.2.1.2.10"
            self._runtime.tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, clause=clause))
