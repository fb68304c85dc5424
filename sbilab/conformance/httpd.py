"""A small threaded server for HTTP/1.1 and HTTP/2 on one port, with or without TLS.

gunicorn needs a process of its own; the checker's listener and the sink live in their caller's.
"""

import contextlib
import socket
import socketserver
import ssl
import threading
from collections.abc import Callable, Iterable
from typing import Any

import h2.config
import h2.connection
import h2.events
import h2.exceptions
import h11

from sbilab.judge.messages import MOST_BYTES, Message

# Method, target, HTTP version and request, to status and reply. An OSError drops the connection.
Handler = Callable[[str, str, str, Message], tuple[int, Message]]

_PREFACE = b"PRI * HTTP/2.0"
_READ = 65536


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = True
    request_queue_size = 256

    def __init__(
        self, host: str, port: int, handler: Handler, tls: ssl.SSLContext | None = None
    ) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, port), socketserver.BaseRequestHandler)
        self.port: int = self.socket.getsockname()[1]
        self._handler = handler
        self._tls = tls
        self._open: set[socket.socket] = set()
        if tls:
            tls.set_alpn_protocols(["h2", "http/1.1"])
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()
        for peer in list(self._open):
            with contextlib.suppress(OSError):
                peer.shutdown(socket.SHUT_RDWR)

    def finish_request(self, request: Any, client_address: Any) -> None:
        with contextlib.suppress(OSError, h11.ProtocolError, h2.exceptions.H2Error):
            request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with self._tls.wrap_socket(request, server_side=True) if self._tls else request as peer:
                self._open.add(peer)
                try:
                    self._serve(peer)
                finally:
                    self._open.discard(peer)

    def _serve(self, peer: socket.socket) -> None:
        data = b""
        while len(data) < len(_PREFACE):
            data += _receive(peer)
        (self._http2 if data.startswith(_PREFACE) else self._http1)(peer, data)

    def _http1(self, peer: socket.socket, data: bytes) -> None:
        connection = h11.Connection(h11.SERVER)
        connection.receive_data(data)
        content = bytearray()
        while True:
            event = connection.next_event()
            if event is h11.NEED_DATA:
                if connection.they_are_waiting_for_100_continue:
                    proceed = h11.InformationalResponse(status_code=100, headers=[])
                    peer.sendall(connection.send(proceed))
                connection.receive_data(_receive(peer))
            elif isinstance(event, h11.Request):
                head, content = event, bytearray()
            elif isinstance(event, h11.Data):
                _append(content, event.data)
            elif isinstance(event, h11.EndOfMessage):
                request = Message(_headers(head.headers), bytes(content))
                method, target = head.method.decode(), head.target.decode("latin-1")
                status, reply = self._handler(method, target, "1.1", request)
                parts = (
                    h11.Response(status_code=status, headers=_fields(status, reply)),
                    h11.Data(reply.content),
                    h11.EndOfMessage(),
                )
                peer.sendall(b"".join(connection.send(part) or b"" for part in parts))
                connection.start_next_cycle()
            else:
                return

    def _http2(self, peer: socket.socket, data: bytes) -> None:
        connection = h2.connection.H2Connection(h2.config.H2Configuration(client_side=False))
        connection.initiate_connection()
        reading: dict[int, tuple[dict[str, str], bytearray]] = {}
        unsent: dict[int, bytes] = {}
        while True:
            for event in connection.receive_data(data):
                if isinstance(event, h2.events.RequestReceived):
                    reading[event.stream_id] = _headers(event.headers), bytearray()
                elif isinstance(event, h2.events.DataReceived):
                    _append(reading[event.stream_id][1], event.data)
                    size = event.flow_controlled_length
                    connection.acknowledge_received_data(size, event.stream_id)
                elif isinstance(event, h2.events.StreamEnded):
                    headers, content = reading.pop(event.stream_id)
                    plain = {name: value for name, value in headers.items() if name[0] != ":"}
                    # RFC 9113 section 8.3.1: it stands for Host.
                    plain.setdefault("host", headers.get(":authority", ""))
                    request = Message(plain, bytes(content))
                    target = headers.get(":path", "")
                    status, reply = self._handler(headers[":method"], target, "2", request)
                    fields = [(":status", str(status)), *_fields(status, reply)]
                    with contextlib.suppress(h2.exceptions.StreamClosedError):
                        connection.send_headers(event.stream_id, fields, not reply.content)
                        if reply.content:
                            unsent[event.stream_id] = reply.content
                elif isinstance(event, h2.events.StreamReset):
                    reading.pop(event.stream_id, None)
                    unsent.pop(event.stream_id, None)
            _send_what_fits(connection, unsent)
            peer.sendall(connection.data_to_send())
            data = _receive(peer)


def _send_what_fits(connection: h2.connection.H2Connection, unsent: dict[int, bytes]) -> None:
    for stream in list(unsent):
        while stream in unsent and (room := connection.local_flow_control_window(stream)) > 0:
            size = min(room, connection.max_outbound_frame_size)
            content = unsent.pop(stream)
            connection.send_data(stream, content[:size], end_stream=len(content) <= size)
            if len(content) > size:
                unsent[stream] = content[size:]


def _receive(peer: socket.socket) -> bytes:
    if data := peer.recv(_READ):
        return data
    raise ConnectionResetError


def _append(content: bytearray, data: bytes) -> None:
    content += data
    if len(content) > MOST_BYTES:
        raise ConnectionAbortedError


def _headers(fields: Iterable[Any]) -> dict[str, str]:
    return {name.decode("latin-1").lower(): value.decode("latin-1") for name, value in fields}


def _fields(status: int, reply: Message) -> list[tuple[str, str]]:
    length = {} if status in (204, 304) else {"content-length": str(len(reply.content))}
    return list((reply.headers | length).items())
