"""Receives the server's notifications. Each subscription gets a URI of its own."""

import ipaddress
import secrets
import socket
import ssl
from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from sbilab.conformance.exchange import Exchange
from sbilab.conformance.httpd import Server
from sbilab.conformance.settings import CannotRun, Settings, host_and_port
from sbilab.judge.messages import Message


@dataclass
class Inbox:
    url: str
    record: Callable[[Exchange], None]
    unread: list[Exchange] = field(default_factory=list)
    status: int = 204
    redirect_to: "Inbox | None" = None

    def answer(self) -> tuple[int, Message]:
        if self.redirect_to:
            return 307, Message({"location": self.redirect_to.url})
        return self.status, _problem(self.status) if self.status >= 400 else Message()


class Listener:
    def __init__(self, settings: Settings) -> None:
        host, port = host_and_port(settings.listen or _address_towards(settings.url))
        try:
            self._server = Server(host, port, self._receive, _tls(settings))
        except OSError as error:
            raise CannotRun(f"cannot listen on {host} port {port}: {error.strerror}") from None
        if ipaddress.ip_address(self._server.socket.getsockname()[0]).is_unspecified:
            host = _address_towards(settings.url)
        scheme = "https" if settings.listener_cert else "http"
        authority = f"[{host}]" if ":" in host else host
        self.url = settings.advertise or f"{scheme}://{authority}:{self._server.port}"
        self.received = 0
        self._inboxes: dict[str, Inbox] = {}

    def inbox(self, record: Callable[[Exchange], None]) -> Inbox:
        # Unguessable, so that no earlier run's subscription can write to it.
        name = secrets.token_hex(6)
        self._inboxes[name] = Inbox(f"{self.url}/{name}", record)
        return self._inboxes[name]

    def close(self) -> None:
        self._server.close()

    async def _receive(
        self, method: str, target: str, version: str, request: Message
    ) -> tuple[int, Message]:
        inbox = self._inboxes.get(target.rpartition("/")[2])
        if inbox is None:
            return 404, _problem(404)
        status, answer = inbox.answer()
        exchange = Exchange(method, inbox.url, version, request, answer, status, incoming=True)
        self.received += 1
        inbox.record(exchange)
        inbox.unread.append(exchange)
        return status, answer


def _problem(status: int) -> Message:
    return Message({"content-type": "application/problem+json"}, b'{"status":%d}' % status)


def _address_towards(url: str) -> str:
    """Our address on the route to the server. Connecting a datagram socket sends nothing."""
    host = urlsplit(url).hostname
    try:
        routes = socket.getaddrinfo(host, 9, type=socket.SOCK_DGRAM)
        family, kind, _, _, address = min(routes, key=lambda route: route[0] != socket.AF_INET)
        with socket.socket(family, kind) as probe:
            probe.connect(address)
            return str(probe.getsockname()[0])
    except (OSError, UnicodeError) as error:
        raise CannotRun(f"cannot reach {host}: {error}") from None


def _tls(settings: Settings) -> ssl.SSLContext | None:
    if settings.listener_cert is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(settings.listener_cert, settings.listener_key, password="")
    except OSError as error:
        raise CannotRun(f"{settings.listener_cert}: unusable for TLS: {error}") from None
    return context
