"""What a request has to pass before its body is read: the rate limit and the access token."""

from collections import Counter

from starlette.types import Send

from sbilab.common.peer import Peer, current_peer
from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.events import LabStarted
from sbilab.server.core import Core
from sbilab.server.http.messages import CERTIFICATE, Request
from sbilab.server.http.routing import Endpoint
from sbilab.server.security.token_check import TokenCheck

_HEARTBEAT = (Api.NF_MANAGEMENT, ("PATCH", "/nf-instances/{}"))
_MOST_COUNTERS = 100_000


class AccessControl:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._second = 0
        self._requests: Counter[tuple[str, str]] = Counter()
        core.runtime.events.subscribe(LabStarted, lambda _: self._requests.clear())

    def guarded(
        self,
        root: str,
        api: Api | None,
        operation: Operation,
        endpoint: Endpoint,
        *,
        needs_token: bool = True,
    ) -> Endpoint:
        """Wraps the endpoint in the checks that the settings turn on."""
        settings, check_token = self._core.settings, None
        rate = settings.limits.requests_per_second
        if settings.oauth2.tokens != "off" and needs_token:
            check_token = TokenCheck(self._core, root, api, operation)
        if not (rate or check_token or settings.tls.client_certificates != "off"):
            return endpoint
        is_heartbeat = (api, operation.key) == _HEARTBEAT

        async def checked(request: Request, send: Send) -> None:
            if rate:
                self._enforce_rate(request, rate, is_heartbeat=is_heartbeat)
            token = check_token(request) if check_token else (None, frozenset[str]())
            previous = current_peer.set(Peer(request.scope.get(CERTIFICATE), *token))
            try:
                await endpoint(request, send)
            finally:
                current_peer.reset(previous)

        return checked

    def _enforce_rate(self, request: Request, rate: int, *, is_heartbeat: bool) -> None:
        """Counts requests by address and second.

        The heartbeats of each registered NF have their own count, so that other traffic from its
        address cannot get it suspended.
        """
        second = int(self._core.runtime.clock.now())
        if second != self._second or len(self._requests) > _MOST_COUNTERS:
            self._second, self._requests = second, Counter()
        scope = request.scope
        nf_instance_id = scope["path"][-36:].lower()
        is_registered = is_heartbeat and nf_instance_id in self._core.nrf.registry
        key = ((scope.get("client") or ("",))[0], nf_instance_id if is_registered else "")
        self._requests[key] += 1
        if self._requests[key] > rate:
            detail = f"more than {rate} requests in a second (setting limits.requests_per_second)"
            raise Refusal(Cause.NF_CONGESTION_RISK, detail, headers={"Retry-After": "1"})
