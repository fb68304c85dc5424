"""Hypercorn in a thread: HTTP/1.1 and HTTP/2 on one port, with or without TLS.

gunicorn needs a process of its own; the checker's listener and the sink live in their caller's.
Hypercorn's `serve` can neither drop a connection nor keep an idle one open without leaking it.
So asyncio accepts the connections, and Hypercorn serves each of them.
"""

import asyncio
import contextlib
import logging
import socket
import ssl
import sys
import threading
from collections.abc import Awaitable, Callable
from functools import partial

from hypercorn.app_wrappers import ASGIWrapper
from hypercorn.asyncio.tcp_server import TCPServer
from hypercorn.asyncio.worker_context import WorkerContext
from hypercorn.config import Config
from hypercorn.typing import ASGIReceiveCallable, ASGISendCallable, HTTPScope, Scope

from sbilab.judge.messages import MOST_BYTES, Message

# Method, target, HTTP version and request, to status and reply. It must not block the event loop.
Handler = Callable[[str, str, str, Message], Awaitable[tuple[int, Message]]]

_BACKLOG = 256
# How long a request may still be handled after its connection has ended.
_GRACE_SECONDS = 0.1
_JOIN_SECONDS = 5


class Server:
    """It listens as soon as it is made, and raises OSError if it cannot."""

    def __init__(
        self, host: str, port: int, handler: Handler, tls: ssl.SSLContext | None = None
    ) -> None:
        self.socket = _listen(host, port)
        self.port: int = self.socket.getsockname()[1]
        self._handler = handler
        self._tls = tls
        if tls:
            tls.set_alpn_protocols(["h2", "http/1.1"])
        self._open: dict[asyncio.Task[None], asyncio.StreamWriter] = {}
        self._closed = asyncio.Event()
        self._loop = asyncio.SelectorEventLoop()
        # What ends up here is a peer's broken TLS or HTTP, which only ends that peer's connection.
        self._loop.set_exception_handler(lambda loop, context: None)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Frees the port and drops the open connections. It may be called again."""
        with contextlib.suppress(RuntimeError):  # The loop is closed already.
            self._loop.call_soon_threadsafe(self._closed.set)
        self._thread.join(_JOIN_SECONDS)

    def drop_connections(self) -> None:
        """Only for the server's own thread, such as in a handler."""
        for writer in self._open.values():
            writer.transport.abort()

    def _run(self) -> None:
        with self.socket, asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        server = await asyncio.start_server(
            self._connected, sock=self.socket, ssl=self._tls, backlog=_BACKLOG
        )
        await self._closed.wait()
        server.close()
        self.drop_connections()
        if self._open:
            await asyncio.wait(self._open, timeout=_GRACE_SECONDS)

    def _connected(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if self._closed.is_set():
            writer.transport.abort()
            return
        app = ASGIWrapper(partial(self._app, writer))
        context = WorkerContext(max_requests=None)
        connection = _Connection(app, self._loop, _Config(), context, {}, reader, writer)
        task = asyncio.create_task(connection.run())
        self._open[task] = writer
        task.add_done_callback(self._open.pop)

    async def _app(
        self,
        writer: asyncio.StreamWriter,
        scope: Scope,
        receive: ASGIReceiveCallable,
        send: ASGISendCallable,
    ) -> None:
        if scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1000, "reason": None})
        elif scope["type"] == "http" and (content := await _read(receive, writer)) is not None:
            version = "2" if scope["http_version"] == "2" else "1.1"
            request = Message(_request_headers(scope), content)
            status, reply = await self._handler(scope["method"], _target(scope), version, request)
            headers = _reply_headers(status, reply)
            await send({"type": "http.response.start", "status": status, "headers": headers})
            await send({"type": "http.response.body", "body": reply.content, "more_body": False})


class _Config(Config):
    # Only a handler's exception is logged.
    errorlog = logging.getLogger(__name__)
    # A reply has only the headers that its handler gave it.
    include_date_header = False
    include_server_header = False
    keep_alive_max_requests = sys.maxsize


class _Connection(TCPServer):
    """It lasts exactly as long as the peer keeps it open."""

    async def _idle_timeout(self) -> None:
        """There is none: a notification that is sent just as we close would be lost."""

    async def _read_data(self) -> None:
        try:
            await super()._read_data()
        finally:
            # Hypercorn would wait for ever to send an HTTP/2 reply to a peer that has left.
            self.loop.call_later(_GRACE_SECONDS, self.writer.close)
            if task := asyncio.current_task():
                self.loop.call_later(_GRACE_SECONDS, task.cancel)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    # asyncio turns off Nagle's algorithm only on sockets that name their protocol.
    listening = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        listening.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listening.bind((host, port))
        listening.listen(_BACKLOG)
    except BaseException:
        listening.close()
        raise
    return listening


async def _read(receive: ASGIReceiveCallable, writer: asyncio.StreamWriter) -> bytes | None:
    """The request's body, or None if the peer left. A body over the limit drops its connection."""
    content = bytearray()
    while (event := await receive())["type"] == "http.request":
        content += event["body"]
        if len(content) > MOST_BYTES:
            # The loop goes on, since Hypercorn blocks until we take what it has read already.
            writer.transport.abort()
        elif not event["more_body"]:
            return bytes(content)
    return None


def _target(scope: HTTPScope) -> str:
    query = scope["query_string"]
    return (scope["raw_path"] + b"?" * bool(query) + query).decode("latin-1")


def _request_headers(scope: HTTPScope) -> dict[str, str]:
    headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
    if scope["http_version"] == "2":
        # Hypercorn makes it from `:authority`. It goes after the fields that the peer sent.
        headers["host"] = headers.pop("host")
    return headers


def _reply_headers(status: int, reply: Message) -> list[tuple[bytes, bytes]]:
    length = {} if status in (204, 304) else {"content-length": str(len(reply.content))}
    return [(name.encode(), value.encode()) for name, value in (reply.headers | length).items()]
