"""Between routing and an operation: names for the journal, access control and injected faults."""

import re
from collections.abc import Awaitable
from urllib.parse import unquote

from starlette.types import Send

from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.journal.entries import LONGEST_NAME
from sbilab.runtime.request_context import RequestContext, current_context
from sbilab.server.core import Core
from sbilab.server.http.messages import Request
from sbilab.server.http.routing import Endpoint
from sbilab.server.operations.fault_injection import FaultInjector
from sbilab.server.security.access_control import AccessControl

_SCS_AS_ID = re.compile(rb'"scsAsId"\s*:\s*"([^"\\]{1,200})"')


class Middleware:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._access_control = AccessControl(core)

    def wrap(
        self,
        root: str,
        api: Api | None,
        operation: Operation,
        endpoint: Endpoint,
        *,
        needs_token: bool = True,
    ) -> Endpoint:
        """A request passes the functions below from the last to the first."""
        injector = FaultInjector(self._core, root, operation, endpoint, api)
        faults, limit = self._core.runtime.faults, self._core.runtime.limits.body_bytes

        def inject_faults(request: Request, send: Send) -> Awaitable[None]:
            if faults.exist():
                return injector(request, send, _context())
            return endpoint(request, send)

        async def name_client_from_body(request: Request, send: Send) -> None:
            if found := _SCS_AS_ID.search(await request.content(limit)):
                _context().client = found[1].decode(errors="replace")
            await inject_faults(request, send)

        inner = name_client_from_body if api is Api.ECR_CONTROL else inject_faults
        guarded = self._access_control.guarded(root, api, operation, inner, needs_token=needs_token)

        def name_operation_and_client(request: Request, send: Send) -> Awaitable[None]:
            context = _context()
            context.operation = injector.name
            if scs_as_id := request.scope["path_params"].get("scsAsId"):
                context.client = unquote(scs_as_id)[:LONGEST_NAME]
            return guarded(request, send)

        return name_operation_and_client


def _context() -> RequestContext:
    context = current_context.get()
    assert context is not None
    return context
