"""What surrounds every request to a 3GPP API: its context, its refusals, its journal entry."""

import importlib
import time
from functools import partial
from typing import Any

from starlette.types import Message, Send

from sbilab.common.refusal import Cause, Redirection, Refusal, quoted
from sbilab.handlers._context import functions
from sbilab.openapi.apis import Api
from sbilab.runtime.exchange import Exchange, current_exchange
from sbilab.server.core import Core
from sbilab.server.endpoint import OperationEndpoint
from sbilab.server.messages import Disconnected, Request, Response, accepts
from sbilab.server.problems import as_refusal, problem, redirect
from sbilab.server.routing import Mount
from sbilab.server.settings import AUTHORITY

_LONGEST_AGENT = 200


class Gateway:
    def __init__(self, core: Core, api_root: str | None) -> None:
        self._core = core
        self._runtime = runtime = core.runtime
        self._fixed_root = api_root
        self._default_root = runtime.api_root()
        self._mounts: dict[str, tuple[Api, Mount]] = {}
        for api, document in runtime.specs.documents.items():
            importlib.import_module(f"sbilab.handlers.{api.module}")
            mount = Mount(api.root, document, partial(OperationEndpoint, runtime, api))
            self._mounts[api.root] = api, mount

    async def __call__(self, request: Request, send: Send, root: str) -> None:
        started = time.perf_counter()
        exchange = self._exchange(request)
        current_exchange.set(exchange)
        functions.set(self._core)
        api, mount = self._mounts.get(root, (None, None))
        status = None

        async def sending(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            if mount is None:
                served = ", ".join(self._mounts)
                raise Refusal(Cause.INVALID_API, f"no API is at {quoted(root)}; there are {served}")
            await mount(request, sending)
        except Disconnected:
            pass
        except Exception as error:
            if status is not None:
                raise
            await self._response_to(error, api, exchange).send(request, sending)
        finally:
            current_exchange.set(None)
            self._runtime.delivery.release(exchange)
            self._record(request, exchange, status, time.perf_counter() - started)

    def _exchange(self, request: Request) -> Exchange:
        root, host = self._fixed_root, request.headers.get("host", "")
        if root is None:
            # A client behind a port mapping or a container name can reach only the name it used.
            root = f"http://{host}" if AUTHORITY.fullmatch(host) else self._default_root
        codings = request.headers.get("3gpp-sbi-notif-accepted-encoding")
        return Exchange(root, None if codings is None else accepts(codings, "gzip", "*"))

    def _response_to(self, error: Exception, api: Api | None, exchange: Exchange) -> Response:
        if isinstance(error, Redirection):
            return redirect(error, t8=api is not None and api.t8)
        refusal = as_refusal(error)
        exchange.findings.append(refusal)
        if api is None:
            return problem(refusal)
        return problem(
            refusal,
            t8=api.t8,
            server=f"{api.nf_type}-{self._runtime.instance_id(api.nf_type)}",  # TS 29.500 6.10.8.2
            features=self._runtime.served_features.get(api),
        )

    def _record(
        self, request: Request, exchange: Exchange, status: int | None, seconds: float
    ) -> None:
        scope = request.scope
        client: Any = scope.get("client")
        self._runtime.journal.record(
            "request",
            request.target,
            exchange.findings,
            method=scope["method"][:20],
            status=status,
            httpVersion=scope["http_version"],
            peer=client and client[0],
            userAgent=request.headers.get("user-agent", "")[:_LONGEST_AGENT] or None,
            milliseconds=round(seconds * 1000, 3),
        )
