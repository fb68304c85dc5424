"""HTTP/1.1 and HTTP/2, whole and with parts missing."""

import h2.config
import h2.connection
import pytest

from sbilab.capture.http import assembly
from tests.support import captures as c
from tests.support.captures import CLIENT, SERVER, Capture, frame, omitted, pcap, read, told


@pytest.fixture
def capture():
    return Capture()


def without(capture, *numbers):
    return pcap([one for n, one in enumerate(capture.packets, 1) if n not in numbers])


def test_each_framing_of_http1(capture):
    tcp = capture.tcp(mss=30)
    tcp.send(CLIENT, b"POST http://scp:80/a HTTP/1.1\r\nExpect: 100-continue\r\n")
    tcp.send(CLIENT, b"X: 1\r\n folded\r\nX: 2\r\nTransfer-Encoding: chunked\r\n\r\n")
    tcp.send(SERVER, b"HTTP/1.1 100 Continue\r\n\r\n")
    tcp.send(CLIENT, b"2;ext\r\n{}\r\n1\r\n \r\n0\r\nTrailer: 1\r\n\r\n")
    tcp.send(CLIENT, b"HEAD /b HTTP/1.1\n\nGET /c HTTP/1.0\r\n\r\n")
    tcp.send(SERVER, b"HTTP/1.1 204\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n")
    tcp.send(SERVER, b"HTTP/1.0 200 OK\r\n\r\nuntil the close")
    tcp.close()
    exchanges, trace = read(pcap(capture.packets))
    assert told(exchanges) == [
        ("POST", "/a", b"{} ", 204, b""),
        ("HEAD", "/b", b"", 200, b""),
        ("GET", "/c", b"", 200, b"until the close"),
    ]
    assert (exchanges[0].authority, exchanges[0].request.headers["x"]) == ("scp:80", "1 folded, 2")
    assert not any(one.request.lost_content or one.reply.lost_content for one in exchanges)
    assert omitted(trace) == {}


@pytest.mark.parametrize(
    ("lost", "expected"),
    [
        ((6,), [("/0", None), ("/1", 201), ("/2", 202)]),
        ((8,), [("/0", 200), ("/2", 202)]),
        ((6, 8), [("/0", None), ("/2", 202)]),
        ((1, 2, 3, 6), [("/0", None), ("/1", 201), ("/2", 202)]),
    ],
)
def test_after_a_loss_no_http1_reply_goes_to_another_request(capture, lost, expected):
    http = capture.http1()
    for n in range(3):
        http.call("GET", f"/{n}", status=200 + n)
    assert [(one.target, one.status) for one in read(without(capture, *lost))[0]] == expected


def test_nor_does_one_of_a_pipeline(capture):
    http = capture.http1()
    http.call("GET", "/0", status=200)
    lost = capture.frame
    for n in (1, 2):
        http.request("GET", f"/{n}")
    for n in (1, 2):
        http.reply(None, 200 + n)
    exchanges, _ = read(without(capture, lost))
    assert [(one.target, one.status) for one in exchanges] == [("/0", 200), ("/2", None)]


def test_http2_as_a_real_library_speaks_it_after_an_upgrade(capture):
    client, server = (
        h2.connection.H2Connection(h2.config.H2Configuration(client_side=is_client))
        for is_client in (True, False)
    )
    tcp = capture.tcp()

    def flush():
        for side, sender, receiver in ((SERVER, server, client), (CLIENT, client, server)):
            if data := sender.data_to_send():
                tcp.send(side, data)
                receiver.receive_data(data)

    tcp.send(CLIENT, b"GET /first HTTP/1.1\r\nUpgrade: h2c\r\n\r\n")
    server.initiate_upgrade_connection(client.initiate_upgrade_connection())
    tcp.send(SERVER, b"HTTP/1.1 101 Switching Protocols\r\nUpgrade: h2c\r\n\r\n")
    server.send_headers(1, [(":status", "204")], end_stream=True)
    flush()
    start = [(":method", "PUT"), (":scheme", "http"), (":authority", "a")]
    long = "~" * 20_000
    client.send_headers(3, [*start, (":path", "/3"), ("x-long", long)])
    client.send_headers(5, [*start, (":path", "/5")], priority_weight=9)
    for stream in (5, 3, 5):
        client.send_data(stream, b"[%d]" % stream, pad_length=7)
    client.end_stream(5)
    client.send_headers(3, [("x-trailer", "1")], end_stream=True)
    client.ping(bytes(8))
    flush()
    server.send_headers(5, [(":status", "103")])
    server.send_headers(5, [(":status", "201")], end_stream=True)
    server.reset_stream(3)
    flush()
    exchanges, trace = read(pcap(capture.packets))
    assert told(exchanges) == [
        ("GET", "/first", b"", 204, b""),
        ("PUT", "/3", b"[3]", None, None),
        ("PUT", "/5", b"[5][5]", 201, b""),
    ]
    assert exchanges[1].request.headers["x-long"] == long
    assert omitted(trace) == {}


def test_in_the_middle_of_a_connection_lost_headers_are_unknown_and_new_ones_are_learnt(capture):
    http = capture.http2(agent="AMF")
    http.call("PUT", "/before", b"{}", 201)
    begin = len(capture.packets)
    http.call("PUT", "/a", b"{}", 201)
    http.call("PATCH", "/b", b"{}", 200)
    http.call("PATCH", "/c", b"{}", 200)
    (a, b, last), _ = read(pcap(capture.packets[begin:]))
    assert a.request.headers == {":path": "/a", ":scheme": "http", "content-length": "2"}
    assert (a.status, a.request.lost_headers, a.request.content) == (None, True, b"{}")
    assert (b.method, b.status, last.method) == ("PATCH", 200, "PATCH")


def test_a_lost_header_block_never_makes_a_later_header_wrong(capture):
    http = capture.http2(indexes_path=True)
    http.call("GET", "/a")
    lost = capture.frame
    http.call("GET", "/b")
    for path in ("/b", "/a", "/c", "/c"):
        http.call("GET", path)
    exchanges, trace = read(without(capture, lost))
    assert [one.target for one in exchanges] == ["/a", None, None, "/c", "/c"]
    assert omitted(trace) == {"GAP": 1, "NO_REQUEST": 1}


def test_a_gap_that_held_only_control_frames_keeps_the_header_tables(capture):
    http, filtered = capture.http2(indexes_path=True), []
    for _ in range(3):
        http.call("PUT", "/a", b"{}", 201)
        filtered += [capture.frame]
        http.tcp.send(SERVER, frame(8, 0, 0, (1000).to_bytes(4)))
        filtered += [capture.frame]
        http.tcp.send(CLIENT, frame(6, 0, 0, bytes(8)))
    exchanges, _ = read(without(capture, *range(1, 8), *filtered))
    assert told(exchanges) == [("PUT", "/a", b"{}", 201, b"")] * 3


def test_other_protocols_are_counted_and_one_port_can_carry_both_versions(capture):
    capture.tcp().send(CLIENT, capture.random.randbytes(40_000))
    capture.tcp().send(SERVER, b"\x00\x00\x04\x08" + bytes(9))
    websocket = capture.http1()
    websocket.call("GET", "/socket", status=101, upgrade="websocket")
    websocket.tcp.send(CLIENT, b"\x81\x20GET /no HTTP/1.1\r\n\r\n")
    capture.http2().call("GET", "/2")
    exchanges, trace = read(pcap(capture.packets))
    assert [(one.target, one.version) for one in exchanges] == [("/socket", "1.1"), ("/2", "2")]
    assert omitted(trace) == {"NOT_HTTP": 2, "TUNNEL": 1}


def test_a_body_over_the_limit_counts_as_lost(capture, monkeypatch):
    monkeypatch.setattr(assembly, "LARGEST_BODY", 3000)
    http = capture.http1()
    http.call("PUT", "/large", bytes(5000))
    http.call("PUT", "/small", b"{}")
    (large, small), trace = read(pcap(capture.packets))
    assert (large.request.lost_content, large.status, small.request.content) == (True, 204, b"{}")
    assert omitted(trace) == {"TOO_LARGE": 1}


def test_a_slow_reply_is_waited_for_while_other_exchanges_pass(capture, monkeypatch):
    monkeypatch.setattr(assembly, "_MOST_IN_ORDER", 10)
    slow = capture.http2()
    stream = slow.request("GET", "/slow")
    c.conversation(capture.http2(), 150)
    slow.reply(stream, 200, b"{}")
    exchanges, _ = read(pcap(capture.packets))
    assert len(exchanges) == 151
    assert ("GET", "/slow", b"", 200, b"{}") in told(exchanges)[10:]


def test_endless_continuations_are_over_the_limit(capture):
    capture.http2().tcp.send(CLIENT, frame(1, 1, 1, b"\x82") + frame(9, 0, 1) * 5000)
    [exchange], trace = read(pcap(capture.packets))
    assert (exchange.request.lost_headers, omitted(trace)) == (True, {"TOO_LARGE": 1})


def test_streams_whose_ends_were_cut_off_do_not_pile_up(capture):
    http = capture.http2()
    for stream in range(1, 1200, 2):
        http.tcp.send(CLIENT, frame(1, 4, stream, b"\x83\x84" * 20) + frame(0, 1, stream, b"{}"))
    http.reply(1, 204)
    http.reply(1199, 204)
    exchanges, _ = read(pcap(capture.packets, snaplen=96))
    assert (len(exchanges), exchanges[0].status, exchanges[-1].status) == (600, None, 204)
