"""What stands between routing and an operation: naming for the journal, admission and faults."""

import re
from collections.abc import Awaitable
from urllib.parse import unquote

from starlette.types import Send

from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.journal.entries import LONGEST_NAME
from sbilab.runtime.request_context import RequestContext, current_context
from sbilab.server.http.messages import Request
from sbilab.server.http.routing import Endpoint
from sbilab.server.operations.fault_injection import Injector
from sbilab.server.security.access_control import AccessControl

_SCS_AS_ID = re.compile(rb'"scsAsId"\s*:\s*"([^"\\]{1,200})"')


class Middleware(AccessControl):
    def guarded(
        self,
        root: str,
        api: Api | None,
        operation: Operation,
        endpoint: Endpoint,
        *,
        needs_token: bool = True,
    ) -> Endpoint:
        injector = Injector(self._core, root, operation, endpoint, api)
        faults, limit = self._core.runtime.faults, self._core.runtime.limits.body_bytes

        def struck(request: Request, send: Send) -> Awaitable[None]:
            if faults.exist():
                return injector(request, send, _context())
            return endpoint(request, send)

        async def named_in_body(request: Request, send: Send) -> None:
            if found := _SCS_AS_ID.search(await request.content(limit)):
                _context().client = found[1].decode(errors="replace")
            await struck(request, send)

        inner = named_in_body if api is Api.ECR_CONTROL else struck
        admitted = super().guarded(root, api, operation, inner, needs_token=needs_token)

        def named(request: Request, send: Send) -> Awaitable[None]:
            context = _context()
            context.operation = injector.name
            if scs_as_id := request.scope["path_params"].get("scsAsId"):
                context.client = unquote(scs_as_id)[:LONGEST_NAME]
            return admitted(request, send)

        return named


def _context() -> RequestContext:
    context = current_context.get()
    assert context is not None
    return context
