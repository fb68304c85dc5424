"""The ASGI application: one lab, from start-up to shutdown."""

import asyncio
import gc
import logging
from collections.abc import Callable
from urllib.parse import urlsplit

from starlette.types import Receive, Scope, Send

from sbilab.runtime.delivery.outbox import WEBSOCKET_ROOT
from sbilab.server.core import Core, LabSetup
from sbilab.server.gateway import Gateway
from sbilab.server.http.messages import API_PREFIX, SENT_PREFIX, BodyBudget, Request
from sbilab.server.http.paths import encoded_path, root_of, split_prefix
from sbilab.server.http.routing import Endpoint
from sbilab.server.provisioning import load_at_each_start

log = logging.getLogger("sbilab")


class Application:
    """Passes each request to the lab API or to the gateway of the 3GPP APIs.

    `build_lab_endpoints` returns the endpoints of the lab API and the console, by path prefix.
    `on_ready` is called once the port is open, with True if the store was new.
    """

    def __init__(
        self,
        setup: LabSetup,
        url: str,
        build_lab_endpoints: Callable[[Core], dict[str, Endpoint]],
        on_ready: Callable[[bool], None],
    ) -> None:
        self._setup = setup
        self._url = url
        self._prefix = setup.settings.api_prefix
        self._body_budget = BodyBudget(setup.settings.limits)
        self._build_lab_endpoints = build_lab_endpoints
        self._on_ready = on_ready

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._lifespan(receive, send)
        elif scope["type"] == "websocket":
            self._set_path(scope)
            await self._gateway.websocket(scope, receive, send)
        else:
            root = root_of(self._set_path(scope))
            request = Request(scope, receive, self._body_budget)
            try:
                if root in self._lab_endpoints:
                    await self._lab_endpoints[root](request, send)
                else:
                    await self._gateway(request, send, root)
            except OSError:
                raise  # the client has left
            except Exception:
                # After a complete reply, gunicorn would close the connection and log nothing.
                log.exception("a request failed after its reply had begun")
                raise
            finally:
                if self._body_budget.free(request):
                    # A refusal's traceback can keep a large body alive in a reference cycle.
                    asyncio.get_running_loop().call_soon(gc.collect, 1)

    async def shut_down(self) -> None:
        await self._core.stop()

    def _set_path(self, scope: Scope) -> str:
        """From here on, the scope's path is that below the API root."""
        path = encoded_path(scope["raw_path"])
        if self._prefix:
            scope[API_PREFIX] = self._prefix
            scope[SENT_PREFIX], path = split_prefix(path, self._prefix, self._is_served)
        scope["path"] = path
        return path

    def _is_served(self, path: str) -> bool:
        return (
            root_of(path) in self._lab_endpoints
            or self._gateway.serves(path)
            or path.startswith(WEBSOCKET_ROOT)
        )

    async def _lifespan(self, receive: Receive, send: Send) -> None:
        await receive()
        self._core = Core(self._setup, self._url)
        load_at_each_start(self._core, self._setup.scenario)
        self._gateway = Gateway(self._core, self._setup.settings.api_root)
        self._lab_endpoints = self._build_lab_endpoints(self._core)
        store_is_new = await self._core.start()
        _enable_garbage_collector()
        await send({"type": "lifespan.startup.complete"})
        await until_listening(self._url)
        self._on_ready(store_is_new)
        await receive()
        await self.shut_down()
        await send({"type": "lifespan.shutdown.complete"})


def _enable_garbage_collector() -> None:
    # Modules and documents are never freed, so the collector need not scan them again.
    gc.freeze()
    # With the default threshold, a few dozen concurrent requests would trigger a collection.
    gc.set_threshold(10_000)
    gc.enable()


async def until_listening(url: str) -> None:
    # Granian opens its port only after the application has started.
    address = urlsplit(url)
    for _ in range(500):
        try:
            _reader, writer = await asyncio.open_connection(address.hostname, address.port)
        except OSError:
            await asyncio.sleep(0.01)
        else:
            writer.close()
            return
