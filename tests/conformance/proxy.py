"""A proxy in front of a lab. It relays requests and notifications, and can spoil either."""

import json
import re
import threading
from dataclasses import dataclass, field
from urllib.parse import unquote

import httpx

from sbilab.conformance.httpd import Server
from sbilab.judge.messages import Message
from tests.support.lab import NO_TLS
from tests.support.sink import in_thread

CALLBACK = re.compile(rb"http://127\.0\.0\.1:(\d+)/([0-9a-f]{12})")
HOP_BY_HOP = ("connection", "content-length", "transfer-encoding", "keep-alive")


@dataclass
class Half:
    """A request or a reply. `body` is JSON where the content is, and else bytes."""

    headers: dict
    body: object = b""
    status: int = 0

    @classmethod
    def of(cls, headers, content, status=0):
        headers = {name: value for name, value in headers.items() if name not in HOP_BY_HOP}
        try:
            return cls(headers, json.loads(content), status)
        except ValueError:
            return cls(headers, content, status)

    @property
    def content(self):
        return self.body if isinstance(self.body, bytes) else json.dumps(self.body).encode()


@dataclass
class Call:
    proxy: "Proxy"
    method: str
    target: str
    version: str
    request: Half
    notification: bool = False
    reply: Half = field(default_factory=lambda: Half({}))

    def __str__(self):
        return "NOTIFY" if self.notification else f"{self.method} {unquote(self.target)}"

    def forward(self):
        self.reply = self.proxy.forward(self)

    def answer(self, status, body=None):
        kind = "application/problem+json" if status >= 400 else "application/json"
        if status >= 400 and body is None:
            body = {"status": status}
        self.reply = Half({"content-type": kind}, body, status) if body else Half({}, b"", status)


class Proxy:
    """`fault` is given each call, and forwards or answers it.

    It may block, or raise ConnectionResetError to drop the connections on that side.
    """

    def __init__(self, lab, tls=None):
        self.lab = lab
        self.fault = Call.forward
        self.calls = []
        self.closed = threading.Event()
        options = {"trust_env": False, "verify": NO_TLS, "timeout": 60}
        self._clients = {
            "1.1": httpx.Client(**options),
            "2": httpx.Client(http1=False, http2=True, **options),
        }
        self._front = Server("127.0.0.1", 0, self._request, tls)
        self._back = Server("127.0.0.1", 0, self._notification)
        self._authority = f"127.0.0.1:{self._front.port}"
        self.url = f"{'https' if tls else 'http'}://{self._authority}"
        self._relay = f"http://127.0.0.1:{self._back.port}".encode()

    def close(self):
        self.closed.set()
        self._front.close()
        self._back.close()
        for client in self._clients.values():
            client.close()

    def forward(self, call):
        content = call.request.content
        if call.notification:
            url = f"http://127.0.0.1:{call.target[1:]}"
        else:
            url = self.lab.url + call.target
            content = CALLBACK.sub(self._relay + rb"/\1/\2", content)
        headers = call.request.headers | {"host": self._authority, "accept-encoding": "identity"}
        got = self._clients[call.version].request(
            call.method, url, content=content, headers=headers
        )
        if call.notification:
            return Half.of(got.headers, got.content, got.status_code)
        headers = {k: self._outward(v.encode()).decode() for k, v in got.headers.items()}
        return Half.of(headers, self._outward(got.content), got.status_code)

    def _outward(self, content):
        content = content.replace(self._relay + b"/", b"http://127.0.0.1:")
        # WebSockets go straight to the lab.
        direct = self.lab.url.replace("http", "ws")
        return content.replace(f"ws://{self._authority}".encode(), direct.encode())

    async def _request(self, method, target, version, message):
        request = Half.of(message.headers, message.content)
        return await self._handle(Call(self, method, target, version, request))

    async def _notification(self, method, target, version, message):
        request = Half.of(message.headers, self._outward(message.content))
        return await self._handle(Call(self, method, target, version, request, notification=True))

    async def _handle(self, call):
        self.calls.append(call)
        try:
            await in_thread(self.fault, call)
        # A notification cannot be forwarded once the run is over and its listener gone.
        except (ConnectionResetError, httpx.TransportError):
            (self._back if call.notification else self._front).drop_connections()
            return 500, Message()  # Nobody is left to get this.
        return call.reply.status, Message(call.reply.headers, call.reply.content)
