"""A callback receiver on loopback that speaks HTTP/1.1 and cleartext HTTP/2."""

import contextlib
import gzip
import json
import socket
import socketserver
import threading
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import h2.config
import h2.connection
import h2.events
import h2.exceptions
import h11

_Answer = tuple[int, list[tuple[str, str]], bytes]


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
        self._answers: deque[_Answer] = deque()
        self._changed = threading.Condition()
        self._connections: set[socket.socket] = set()
        self._server = _Server((host, port), lambda connection, *_: self._serve(connection))  # type: ignore[arg-type]
        self.port: int = self._server.server_address[1]
        self.url = f"http://{host}:{self.port}/notify"
        threading.Thread(target=self._server.serve_forever, args=(0.005,), daemon=True).start()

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
        fields = [(name.lower(), value) for name, value in (headers or {}).items()]
        if content:
            fields.append(("content-type", "application/" + "problem+" * (status >= 400) + "json"))
        if status != 204:
            fields.append(("content-length", str(len(content))))
        self._answers.extend([(status, fields, content)] * times)

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()
        for connection in list(self._connections):
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def _serve(self, connection: socket.socket) -> None:
        self._connections.add(connection)
        with contextlib.suppress(OSError, h11.ProtocolError, h2.exceptions.ProtocolError):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            first = connection.recv(65536)
            (self._http2 if first.startswith(b"PRI") else self._http1)(connection, first)
        self._connections.discard(connection)

    def _respond(self, request: SinkRequest) -> _Answer:
        with self._changed:
            self.requests.append(request)
            self._changed.notify_all()
            return self._answers.popleft() if self._answers else (204, [], b"")

    def _http1(self, connection: socket.socket, first: bytes) -> None:
        http, line, headers, content = h11.Connection(h11.SERVER), ("", ""), {}, b""
        http.receive_data(first)
        while not isinstance(event := http.next_event(), h11.ConnectionClosed):
            if event is h11.NEED_DATA:
                http.receive_data(connection.recv(65536))
            elif isinstance(event, h11.Request):
                line, content = (event.method.decode(), event.target.decode()), b""
                headers = {name.decode(): value.decode("latin-1") for name, value in event.headers}
            elif isinstance(event, h11.Data):
                content += event.data
            elif isinstance(event, h11.EndOfMessage):
                request = SinkRequest(*line, headers, _parsed(headers, content), "1.1")
                status, fields, body = self._respond(request)
                reply = (h11.Response(status_code=status, headers=fields), h11.Data(data=body))
                parts = [http.send(part) or b"" for part in (*reply, h11.EndOfMessage())]
                connection.sendall(b"".join(parts))
                http.start_next_cycle()

    def _http2(self, connection: socket.socket, data: bytes) -> None:
        config = h2.config.H2Configuration(client_side=False, header_encoding="latin-1")
        http = h2.connection.H2Connection(config)
        streams: dict[int, tuple[dict[Any, Any], bytearray]] = {}
        http.initiate_connection()
        while data:
            for event in http.receive_data(data):
                if isinstance(event, h2.events.RequestReceived):
                    streams[event.stream_id] = dict(event.headers), bytearray()
                elif isinstance(event, h2.events.DataReceived):
                    streams[event.stream_id][1].extend(event.data)
                    http.acknowledge_received_data(event.flow_controlled_length, event.stream_id)
                elif isinstance(event, h2.events.StreamEnded):
                    headers, content = streams.pop(event.stream_id)
                    parsed = _parsed(headers, bytes(content))
                    request = SinkRequest(
                        headers[":method"], headers[":path"], headers, parsed, "2"
                    )
                    status, fields, body = self._respond(request)
                    with contextlib.suppress(h2.exceptions.ProtocolError):
                        http.send_headers(event.stream_id, [(":status", str(status)), *fields])
                        http.send_data(event.stream_id, body, end_stream=True)
            connection.sendall(http.data_to_send())
            data = connection.recv(65536)


def _parsed(headers: Mapping[str, str], content: bytes) -> Any:
    with contextlib.suppress(OSError, EOFError, ValueError):
        if headers.get("content-encoding") == "gzip":
            content = gzip.decompress(content)
        return json.loads(content) if content else None
    return content


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    block_on_close = False
    allow_reuse_address = True
    request_queue_size = 256
