"""The server under the checker's listener and the sink, where Hypercorn's defaults will not do."""

import asyncio
import contextlib
import logging
import socket
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor

import h2.connection
import httpx
import pytest
from hypercorn.config import Config

from sbilab.conformance.httpd import Server
from sbilab.judge.messages import Message
from tests.support.command import sbilab
from tests.support.lab import NO_TLS

both_versions = pytest.mark.parametrize("version", ["1.1", "2"])
POST = b"POST /a HTTP/1.1\r\nHost: h\r\n"


class Echo(Server):
    """It answers with the request's body. It never answers /hang, and fails on /crash."""

    def __init__(self, host="127.0.0.1", port=0, tls=None):
        self.seen, self.hanging = [], threading.Event()
        super().__init__(host, port, self._echo, tls)
        self.url = f"http://127.0.0.1:{self.port}"

    async def _echo(self, method, target, version, request):
        self.seen.append((method, target, version, request))
        if target == "/hang":
            self.hanging.set()
            await asyncio.Event().wait()
        assert target != "/crash"
        return 200, Message({"x-mine": "1"}, request.content)

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=10)


@pytest.fixture
def server():
    with contextlib.closing(Echo()) as server:
        yield server


def client(version, verify=NO_TLS):
    options = {"verify": verify, "trust_env": False, "timeout": 20}
    return httpx.Client(http1=version == "1.1", http2=version == "2", **options)


def http2_requests(*targets):
    peer = h2.connection.H2Connection()
    peer.initiate_connection()
    for target in targets:
        fields = {":method": "POST", ":path": target, ":scheme": "http", ":authority": "h"}
        stream = peer.get_next_available_stream_id()
        peer.send_headers(stream, list(fields.items()))
        peer.send_data(stream, b"{}", end_stream=True)
    return peer.data_to_send()


def to_the_end(connection):
    with connection.makefile("rb") as stream:
        return stream.read()


@both_versions
def test_the_target_comes_as_it_was_sent_and_no_header_is_added(server, version):
    with client(version) as http:
        reply = http.post(f"{server.url}/a%2Fb//c?d=%20&e", content=iter([b"in ", b"parts"]))
    assert (reply.text, reply.headers) == ("in parts", {"x-mine": "1", "content-length": "8"})
    [(method, target, seen_version, request)] = server.seen
    assert (method, target, seen_version) == ("POST", "/a%2Fb//c?d=%20&e", version)
    assert request.headers["host"] == f"127.0.0.1:{server.port}"


@both_versions
@pytest.mark.parametrize("limit", ["keep_alive_timeout", "keep_alive_max_requests"])
def test_hypercorns_limits_do_not_end_a_connection(server, version, limit, monkeypatch):
    monkeypatch.setattr(Config, limit, 0)  # Its defaults are 5 s and 1,000 requests.
    with client(version) as http:
        streams = {http.get(server.url).extensions["network_stream"] for _ in range(5)}
    assert len(streams) == 1


def test_a_peer_that_asks_is_told_to_continue(server):
    with server.connect() as connection:
        connection.sendall(POST + b"Expect: 100-continue\r\nContent-Length: 2\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 100 ")
        connection.sendall(b"hi")
        connection.shutdown(socket.SHUT_WR)
        assert to_the_end(connection).endswith(b"\r\n\r\nhi")


@both_versions
def test_a_reply_to_head_has_no_body(server, version):
    with client(version) as http:
        reply = http.request("HEAD", server.url, content=b"hi")
        assert (reply.headers["content-length"], reply.content) == ("2", b"")
        assert http.post(server.url, content=b"next").text == "next"


def test_streams_that_arrive_together_are_handled_in_order(server):
    targets = [f"/{number}" for number in range(50)] + ["/hang"]
    with server.connect() as connection:
        connection.sendall(http2_requests(*targets))
        assert server.hanging.wait(20)
    assert [target for _, target, _, _ in server.seen] == targets


@pytest.mark.parametrize("sent", [POST + b"\r\n", http2_requests("/a")], ids=["1.1", "2"])
def test_a_peer_that_leaves_at_once_is_heard_and_its_connection_is_closed(server, sent):
    with server.connect() as connection:
        connection.sendall(sent)
        connection.shutdown(socket.SHUT_WR)
        to_the_end(connection)
    assert [target for _, target, _, _ in server.seen] == ["/a"]


@both_versions
def test_a_body_over_the_limit_drops_only_its_connection(server, version, monkeypatch):
    monkeypatch.setattr("sbilab.conformance.httpd.MOST_BYTES", 100_000)
    with client(version) as http, server.connect() as other:
        assert len(http.post(server.url, content=bytes(100_000)).content) == 100_000
        for size in (100_001, 3_000_000):
            with pytest.raises((httpx.NetworkError, httpx.RemoteProtocolError)):
                http.post(server.url, content=bytes(size))
        other.sendall(POST + b"\r\n")
        assert other.recv(100).startswith(b"HTTP/1.1 200 ")
    assert len(server.seen) == 2


@pytest.mark.parametrize(
    "sent",
    [
        b"\x16\x03\x01 no HTTP\r\n\r\n",
        POST + b"Content-Length: 5\r\n\r\nhi",
        POST + b"Transfer-Encoding: chunked\r\n\r\nno size\r\n",
        b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + b"\x00\x00\x01\x04\x00\x00\x00\x00\x00?",
        http2_requests("/\xe9"),
        b"GET / HTTP/1.1\r\nHost: h\r\nConnection: upgrade\r\nUpgrade: websocket\r\n"
        b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
    ],
    ids=["no HTTP", "cut short", "bad chunk", "bad frame", "no URI", "WebSocket"],
)
def test_what_is_no_whole_request_reaches_neither_the_handler_nor_the_log(sent, caplog):
    caplog.set_level(logging.INFO)
    with contextlib.closing(Echo()) as server:
        for data in (sent, POST + b"\r\n"):
            with server.connect() as connection:
                connection.sendall(data)
                connection.shutdown(socket.SHUT_WR)
                last_reply = to_the_end(connection)
    assert last_reply.startswith(b"HTTP/1.1 200 ")
    assert (len(server.seen), caplog.text) == (1, "")


def test_a_handler_that_fails_is_logged(server, caplog):
    with client("1.1") as http:
        assert http.get(f"{server.url}/crash").status_code == 500
    assert "AssertionError" in caplog.text


@both_versions
def test_closing_drops_every_connection_and_frees_the_port(version, caplog):
    threads, server = set(threading.enumerate()), Echo()
    with client(version) as http, server.connect() as idle, ThreadPoolExecutor() as pool:
        unanswered = pool.submit(http.get, f"{server.url}/hang")
        assert server.hanging.wait(20)
        with client(version) as other:
            assert other.get(server.url).status_code == 200

        server.close()

        assert isinstance(unanswered.exception(), httpx.NetworkError | httpx.RemoteProtocolError)
        assert to_the_end(idle) == b""
    server.close()
    Echo(port=server.port).close()
    assert set(threading.enumerate()) <= threads
    assert caplog.text == ""


def test_a_port_that_is_taken_is_an_os_error(server):
    with pytest.raises(OSError, match="in use"):
        Echo(port=server.port)


def test_it_listens_on_ipv6():
    with contextlib.closing(Echo("::1")) as server, client("2") as http:
        assert http.get(f"http://[::1]:{server.port}").status_code == 200


def test_tls_offers_both_versions_and_outlives_a_failed_handshake(tmp_path, caplog):
    assert sbilab("certs", ".", cwd=tmp_path).returncode == 0
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "server.pem", tmp_path / "server-key.pem")
    with contextlib.closing(Echo(tls=tls)) as server:
        url = server.url.replace("http", "https")
        with client("2") as distrustful, pytest.raises(httpx.ConnectError):
            distrustful.get(url)
        for version, agreed in (("1.1", "http/1.1"), ("2", "h2")):
            with client(version, ssl.create_default_context(cafile=tmp_path / "ca.pem")) as http:
                stream = http.get(url).extensions["network_stream"]
                assert stream.get_extra_info("ssl_object").selected_alpn_protocol() == agreed
    assert [version for _, _, version, _ in server.seen] == ["1.1", "2"]
    assert caplog.text == ""
