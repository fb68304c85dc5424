"""What stands between routing and an operation: naming for the journal, admission and faults."""

import re
from collections.abc import Awaitable
from urllib.parse import unquote

from starlette.types import Send

from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.entries import LONGEST_NAME
from sbilab.runtime.exchange import Exchange, current_exchange
from sbilab.server.admission import Admission
from sbilab.server.injection import Injector
from sbilab.server.messages import Request
from sbilab.server.routing import Endpoint

_SCS_AS_ID = re.compile(rb'"scsAsId"\s*:\s*"([^"\\]{1,200})"')


class Watch(Admission):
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
                return injector(request, send, _exchange())
            return endpoint(request, send)

        async def named_in_body(request: Request, send: Send) -> None:
            if found := _SCS_AS_ID.search(await request.content(limit)):
                _exchange().client = found[1].decode(errors="replace")
            await struck(request, send)

        inner = named_in_body if api is Api.ECR_CONTROL else struck
        admitted = super().guarded(root, api, operation, inner, needs_token=needs_token)

        def named(request: Request, send: Send) -> Awaitable[None]:
            exchange = _exchange()
            exchange.operation = injector.name
            if scs_as_id := request.scope["path_params"].get("scsAsId"):
                exchange.client = unquote(scs_as_id)[:LONGEST_NAME]
            return admitted(request, send)

        return named


def _exchange() -> Exchange:
    exchange = current_exchange.get()
    assert exchange is not None
    return exchange
