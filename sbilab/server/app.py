"""The ASGI application: one lab, from start-up to shutdown."""

import asyncio
import gc
import logging
from collections.abc import Callable
from urllib.parse import quote, unquote_to_bytes, urlsplit

from starlette.types import Receive, Scope, Send

from sbilab.server.core import Core, Plan
from sbilab.server.gateway import Gateway
from sbilab.server.http.messages import Buffer, Request
from sbilab.server.http.routing import Endpoint

log = logging.getLogger("sbilab")


class Application:
    """`lab` builds the lab's own pages and API, by root. `on_ready` hears if the store was new."""

    def __init__(
        self,
        plan: Plan,
        url: str,
        lab: Callable[[Core], dict[str, Endpoint]],
        on_ready: Callable[[bool], None],
    ) -> None:
        self._plan = plan
        self._url = url
        self._buffer = Buffer(plan.settings.limits)
        self._build_lab = lab
        self._on_ready = on_ready

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._live(receive, send)
        elif scope["type"] == "websocket":
            await self._gateway.websocket(scope, receive, send)
        else:
            scope["path"] = path = encoded_path(scope["raw_path"])
            root = "/".join(path.split("/", 3)[:3])
            request = Request(scope, receive, self._buffer)
            try:
                if root in self._lab:
                    await self._lab[root](request, send)
                else:
                    await self._gateway(request, send, root)
            except OSError:
                raise  # the client has left
            except Exception:
                # After a complete reply gunicorn would close the connection and say nothing.
                log.exception("a request failed after its reply had begun")
                raise
            finally:
                if self._buffer.free(request):
                    # A refusal's traceback can hold the large body in a cycle.
                    asyncio.get_running_loop().call_soon(gc.collect, 1)

    async def shut_down(self) -> None:
        await self._core.stop()

    async def _live(self, receive: Receive, send: Send) -> None:
        await receive()
        self._core = Core(self._plan, self._url)
        self._gateway = Gateway(self._core, self._plan.settings.api_root)
        self._lab = self._build_lab(self._core)
        fresh = await self._core.start()
        _start_collecting()
        await send({"type": "lifespan.startup.complete"})
        await until_listening(self._url)
        self._on_ready(fresh)
        await receive()
        await self.shut_down()
        await send({"type": "lifespan.shutdown.complete"})


def _start_collecting() -> None:
    # Modules and documents live for good, so the collector need not look at them again.
    gc.freeze()
    # A few dozen requests in flight are more young objects than the default lets pass.
    gc.set_threshold(10_000)
    gc.enable()


async def until_listening(url: str) -> None:
    # Granian opens its port only after the application has started.
    place = urlsplit(url)
    for _ in range(500):
        try:
            _reader, writer = await asyncio.open_connection(place.hostname, place.port)
        except OSError:
            await asyncio.sleep(0.01)
        else:
            writer.close()
            return


def encoded_path(raw_path: bytes) -> str:
    """The path in one spelling. Routing sees it encoded, so that %2F stays inside its segment."""
    if raw_path.startswith((b"http://", b"https://")):  # RFC 9112 clause 3.2.2
        raw_path = b"/" + b"".join(raw_path.split(b"/", 3)[3:])
    if raw_path.isascii() and b"%" not in raw_path:
        return raw_path.decode()
    return "/".join(quote(unquote_to_bytes(segment), safe="=") for segment in raw_path.split(b"/"))
