"""Runs an ASGI application with HTTP/1.1, cleartext HTTP/2 and WebSocket on one port."""

import asyncio
import signal
import socket
from typing import Any, Protocol

from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.asgi.protocol import ASGIProtocol
from gunicorn.workers import gasgi
from gunicorn.workers.gasgi import ASGIWorker
from starlette.types import ASGIApp, Receive, Scope, Send

from sbilab.runtime.tls import TlsPolicy
from sbilab.server.http.messages import CERTIFICATE, SMALL_BODY
from sbilab.server.settings import SettingError

_BACKLOG = 2048
# gunicorn waits for idle HTTP/1.1 connections too, so its wait for requests is kept short.
_DRAIN_SECONDS = 2
_UNDER_NOHUP = signal.getsignal(signal.SIGHUP) is signal.SIG_IGN


class Stoppable(Protocol):
    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None: ...
    async def shut_down(self) -> None: ...


def listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address[:2], family=family, backlog=_BACKLOG)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise SettingError(
            f"cannot listen on {host!r} port {port}: {cause}; see --host and --port"
        ) from None


def url_of(listener: socket.socket, scheme: str = "http") -> str:
    """A URL that reaches the listener from this machine."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


def run_gunicorn(
    app: ASGIApp,
    listener: socket.socket,
    keep_alive: int,
    workers: int = 1,
    tls: TlsPolicy | None = None,
) -> None:
    options: dict[str, Any] = {
        "bind": f"fd://{listener.detach()}",
        "backlog": _BACKLOG,
        "workers": workers,
        "worker_class": _Worker,
        "asgi_lifespan": "on",
        "http_protocols": "h2,h1",
        "http2_cleartext": "both",
        # gunicorn offers h2c only to these peers. The next two options make it ignore their
        # forwarding headers.
        "forwarded_allow_ips": "*",
        "secure_scheme_headers": {},
        "forwarder_headers": "",
        "keepalive": keep_alive,
        "worker_connections": 20_000,
        "websocket_max_message_size": SMALL_BODY,
        "limit_request_line": 0,
        # A restarted worker would lose a store in memory, so a busy one is never killed.
        "timeout": 0,
        "graceful_timeout": _DRAIN_SECONDS + 8,
        "control_socket_disable": True,
        "loglevel": "error",
    }
    if tls is not None and tls.certificate is not None:
        context = tls.server_context()
        # gunicorn turns TLS on by `certfile`, and then asks us for the context.
        options |= {"certfile": str(tls.certificate), "ssl_context": lambda _conf, _own: context}
        if tls.client_certificates != "off":
            app = _with_client_certificates(app)
    _Arbiter(_Gunicorn(app, options)).run()


def run_granian(app: Stoppable, listener: socket.socket, tls: TlsPolicy) -> None:
    try:
        from granian.constants import Interfaces, SSLProtocols
        from granian.log import LogLevels
        from granian.server.embed import Server
    except ImportError:
        raise SettingError("--engine granian needs sbilab's extra `fast`") from None
    import uvloop

    host, port = listener.getsockname()[:2]
    listener.close()  # Granian binds the port itself

    async def serve() -> None:
        server = Server(
            app,
            host,
            port,
            interface=Interfaces.ASGI,
            log_level=LogLevels.error,
            ssl_cert=tls.certificate,
            ssl_key=tls.key,
            ssl_protocol_min=SSLProtocols.tls12,
        )
        stopping = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
        serving = asyncio.create_task(server.serve())
        serving.add_done_callback(lambda _: stopping.set())
        await stopping.wait()
        server.stop()  # type: ignore[no-untyped-call]
        # Granian waits for clients to hang up before it shuts the application down.
        if (await asyncio.wait([serving], timeout=_DRAIN_SECONDS))[0]:
            serving.result()
        else:
            await app.shut_down()

    uvloop.run(serve())


def _with_client_certificates(app: ASGIApp) -> ASGIApp:
    """Puts the client's certificate into the ASGI scope, which gunicorn does not do."""
    from sbilab.server.security.certificates import read_certificate

    by_peer: dict[tuple[Any, ...], bytes | None] = {}

    class CertificateProtocol(ASGIProtocol):  # type: ignore[misc]
        def connection_made(self, transport: asyncio.BaseTransport) -> None:
            self._peer = transport.get_extra_info("peername")[:2]
            by_peer[self._peer] = transport.get_extra_info("ssl_object").getpeercert(True)
            super().connection_made(transport)

        def connection_lost(self, error: Exception | None) -> None:
            by_peer.pop(self._peer, None)
            super().connection_lost(error)

    async def app_with_certificate(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            peer = tuple(scope["client"])
            if peer not in by_peer:
                # The client has left. Its request must not be served as one without a certificate.
                return
            der = by_peer[peer]
            scope[CERTIFICATE] = der and read_certificate(der)
        await app(scope, receive, send)

    gasgi.ASGIProtocol = CertificateProtocol  # the worker has no setting for it
    return app_with_certificate


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: ASGIApp, options: dict[str, Any]) -> None:
        self._app = app
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> ASGIApp:
        return self._app


# These two make Ctrl-C act as SIGTERM. gunicorn's quick stop would skip the application's shutdown.


class _Arbiter(Arbiter):  # type: ignore[misc]
    def handle_int(self) -> None:
        self.handle_term()

    def handle_hup(self) -> None:
        # gunicorn would replace the worker, and a store in memory with it.
        if not _UNDER_NOHUP:
            self.handle_term()

    def handle_usr2(self) -> None:
        """Ignores the signal, on which gunicorn would start a second server."""

    handle_ttin = handle_ttou = handle_usr2


class _Worker(ASGIWorker):  # type: ignore[misc]
    def init_signals(self) -> None:
        super().init_signals()
        self.loop.add_signal_handler(signal.SIGINT, self.handle_exit_signal)
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        self.cfg.set("graceful_timeout", _DRAIN_SECONDS)
