"""A callback receiver on loopback that speaks HTTP/1.1, cleartext HTTP/2, or only one of them."""

import contextlib
import gzip
import json
import socket
import socketserver
import threading
from collections import deque
from dataclasses import dataclass

import h2.config
import h2.connection
import h2.events
import h11

PATIENCE = 20


@dataclass
class Received:
    method: str
    path: str
    headers: dict
    body: object
    http_version: str


class Sink:
    """Records every request. It answers 204 unless `answer` has queued something else."""

    def __init__(self, versions=("1.1", "2"), port=0, host="127.0.0.1"):
        self.requests = []
        self.versions = versions
        self.on_request = None
        self._taken = 0
        self._answers = deque()
        self._changed = threading.Condition()
        self._connections = []
        self._server = _Server((host, port), lambda connection, *_: self._serve(connection))
        self.port = self._server.server_address[1]
        self.url = f"http://{host}:{self.port}/notify"
        threading.Thread(target=self._server.serve_forever, args=(0.005,), daemon=True).start()

    @property
    def received(self):
        """The bodies so far."""
        return [request.body for request in self.requests]

    def take(self):
        """The bodies that came since the last call."""
        new = self.received[self._taken :]
        self._taken += len(new)
        return new

    def answer(self, status, body=None, *, headers=None, times=1):
        self._answers.extend([(status, body, headers or {})] * times)

    def wait_for(self, count):
        """For a real clock. On the manual clock, `lab.settle()` is exact."""
        with self._changed:
            assert self._changed.wait_for(lambda: len(self.requests) >= count, PATIENCE)
        return self.received

    def close(self):
        self._server.shutdown()
        self._server.server_close()
        for connection in self._connections:
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def _serve(self, connection):
        self._connections.append(connection)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with contextlib.suppress(OSError, h11.ProtocolError):
            version = "2" if connection.recv(3, socket.MSG_PEEK) == b"PRI" else "1.1"
            if version in self.versions:
                (self._http2 if version == "2" else self._http1)(connection)

    def _respond(self, method, path, headers, content, version):
        if headers.get("content-encoding") == "gzip":
            content = gzip.decompress(content)
        request = Received(method, path, headers, json.loads(content) if content else None, version)
        with self._changed:
            self.requests.append(request)
            status, body, extra = self._answers.popleft() if self._answers else (204, None, {})
            self._changed.notify_all()
        if self.on_request:
            self.on_request(request)
        content = b"" if body is None else json.dumps(body).encode()
        fields = [(name.lower(), value) for name, value in extra.items()]
        if content:
            fields.append(("content-type", "application/" + "problem+" * (status >= 400) + "json"))
        if status != 204:
            fields.append(("content-length", str(len(content))))
        return status, fields, content

    def _http1(self, connection):
        http, head, content = h11.Connection(h11.SERVER), None, b""
        while not isinstance(event := http.next_event(), h11.ConnectionClosed):
            if event is h11.NEED_DATA:
                http.receive_data(connection.recv(65536))
            elif isinstance(event, h11.Request):
                head, content = event, b""
            elif isinstance(event, h11.Data):
                content += event.data
            elif isinstance(event, h11.EndOfMessage):
                headers = {name.decode(): value.decode() for name, value in head.headers}
                status, fields, body = self._respond(
                    head.method.decode(), head.target.decode(), headers, content, "1.1"
                )
                reply = (h11.Response(status_code=status, headers=fields), h11.Data(data=body))
                connection.sendall(b"".join(map(http.send, (*reply, h11.EndOfMessage()))))
                http.start_next_cycle()

    def _http2(self, connection):
        config = h2.config.H2Configuration(client_side=False, header_encoding="utf-8")
        http, streams = h2.connection.H2Connection(config), {}
        http.initiate_connection()
        while data := connection.recv(65536):
            for event in http.receive_data(data):
                if isinstance(event, h2.events.RequestReceived):
                    streams[event.stream_id] = dict(event.headers), bytearray()
                elif isinstance(event, h2.events.DataReceived):
                    streams[event.stream_id][1].extend(event.data)
                    http.acknowledge_received_data(event.flow_controlled_length, event.stream_id)
                elif isinstance(event, h2.events.StreamEnded):
                    headers, content = streams.pop(event.stream_id)
                    status, fields, body = self._respond(
                        headers[":method"], headers[":path"], headers, bytes(content), "2"
                    )
                    with contextlib.suppress(h2.exceptions.ProtocolError):
                        http.send_headers(event.stream_id, [(":status", str(status)), *fields])
                        http.send_data(event.stream_id, body, end_stream=True)
            connection.sendall(http.data_to_send())


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    block_on_close = False
    allow_reuse_address = True
    request_queue_size = 256
