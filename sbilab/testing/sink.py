"""A callback receiver on loopback that speaks HTTP/1.1 and cleartext HTTP/2."""

import json
import threading
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from sbilab.conformance.httpd import Server
from sbilab.judge.messages import Message


@dataclass(frozen=True)
class SinkRequest:
    """Header names are in lower case. `body` is the JSON value, or the bytes if it is none."""

    method: str
    path: str
    headers: dict[str, str]
    body: Any
    http_version: str


class Sink:
    """Records every request, at any path. It answers 204 unless `answer` has queued another."""

    def __init__(self, *, host: str = "127.0.0.1", port: int = 0) -> None:
        self.requests: list[SinkRequest] = []
        self._taken = 0
        self._answers: deque[tuple[int, Message]] = deque()
        self._changed = threading.Condition()
        self._server = Server(host, port, self._receive)
        self.port = self._server.port
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.port}/notify"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def received(self) -> list[Any]:
        """The bodies so far."""
        return [request.body for request in self.requests]

    def take(self) -> list[Any]:
        """The bodies that came since the last call."""
        new = self.received[self._taken :]
        self._taken += len(new)
        return new

    def wait_for(
        self, count: int = 1, *, where: Callable[[Any], object] | None = None, timeout: float = 10
    ) -> list[Any]:
        """The bodies so far, or those that `where` accepts, once there are at least `count`."""

        def found() -> list[Any]:
            return [body for body in self.received if where is None or where(body)]

        with self._changed:
            if self._changed.wait_for(lambda: len(found()) >= count, timeout):
                return found()
            came = f"{len(found())} of {count} notifications came within {timeout:g} s"
            others = len(self.requests) - len(found())
        raise TimeoutError(came + f", and {others} that do not fit" * bool(others))

    def answer(
        self,
        status: int,
        body: object = None,
        *,
        headers: Mapping[str, str] | None = None,
        times: int = 1,
    ) -> None:
        """Queues the answer to the next requests. `body` is a JSON value."""
        content = b"" if body is None else json.dumps(body).encode()
        fields = {name.lower(): value for name, value in (headers or {}).items()}
        if content:
            media_type = "application/problem+json" if status >= 400 else "application/json"
            fields.setdefault("content-type", media_type)
        self._answers.extend([(status, Message(fields, content))] * times)

    def close(self) -> None:
        self._server.close()

    async def _receive(
        self, method: str, path: str, version: str, sent: Message
    ) -> tuple[int, Message]:
        body = (sent.decoded or None) if sent.json is None else sent.json
        return await self._respond(SinkRequest(method, path, sent.headers, body, version))

    async def _respond(self, request: SinkRequest) -> tuple[int, Message]:
        with self._changed:
            self.requests.append(request)
            self._changed.notify_all()
            return self._answers.popleft() if self._answers else (204, Message())
