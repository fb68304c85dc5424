"""Retransmission, reordering, gaps and copies."""

from dataclasses import replace

import pytest

from sbilab.capture.tcp import connections
from tests.support import captures as c
from tests.support.captures import Capture, conversation, omitted, pcap, read, told

both_versions = pytest.mark.parametrize("version", ["http1", "http2"])


def talk(version, count=3, **options):
    capture = Capture()
    return capture, conversation(getattr(capture, version)(**options), count)


@both_versions
@pytest.mark.parametrize("options", [{"mss": 1}, {"mss": 7}, {"first_seq": 2**32 - 200}])
def test_segments_of_any_size_and_numbers_that_wrap_are_put_together(version, options):
    capture, expected = talk(version, **options)
    exchanges, trace = read(pcap(capture.packets))
    assert (told(exchanges), omitted(trace)) == (expected, {})


@both_versions
@pytest.mark.parametrize("first", [0, 3])
def test_swapped_and_repeated_packets_change_nothing(version, first):
    capture, expected = talk(version, 60, mss=500)
    packets = [
        one for one in capture.packets[first:] for _ in range(capture.random.choice((1, 1, 2)))
    ]
    for _ in range(300):
        at = capture.random.randrange(len(packets) - 3)
        packets.insert(at + capture.random.randrange(1, 4), packets.pop(at))
    exchanges, trace = read(pcap(packets))
    assert (told(exchanges), omitted(trace)) == (expected, {})


def test_a_late_retransmission_that_overlaps_fills_its_hole():
    capture = Capture()
    http = capture.http1(mss=100)
    http.request("PUT", "/late", b"x" * 400)
    capture.packets.pop()
    before, lost, after = capture.packets[4:7]
    del capture.packets[5]
    others = conversation(capture.http2(), 100)
    whole = before.payload + lost.payload + after.payload
    capture.packets.append(replace(before, time=capture.time, payload=whole))
    http.reply(None, 204)
    exchanges, trace = read(pcap(capture.packets))
    assert told(exchanges) == [("PUT", "/late", b"x" * 400, 204, b""), *others]
    assert omitted(trace) == {}


@both_versions
def test_a_short_snapshot_length_costs_only_the_ends_of_bodies(version):
    capture, expected = talk(version, 9)
    exchanges, trace = read(pcap(capture.packets, snaplen=300))
    assert [(one.method, one.target, one.status) for one in exchanges] == [
        (method, target, status) for method, target, _, status, _ in expected
    ]
    for exchange, (_, _, body, _, _) in zip(exchanges, expected, strict=True):
        assert body.startswith(exchange.request.content)
        assert exchange.request.lost_content == (exchange.request.content != body)
        assert not exchange.request.lost_headers
    assert omitted(trace).keys() == {"CUT"}


@both_versions
def test_the_copies_that_nat_makes_count_once(version):
    capture, expected = talk(version, 50)
    to_pod = c.readdressed(capture.packets, {"10.0.0.2": "10.1.0.2"})
    masqueraded = c.readdressed(to_pod, {"10.0.0.1": "10.1.0.1"})
    # The third pair of addresses shows only the replies.
    packets = [
        packet
        for copies in zip(capture.packets, to_pod, masqueraded, strict=True)
        for packet in copies[: 3 if copies[0].source[1] == 7777 else 2]
    ]
    exchanges, trace = read(pcap(packets))
    assert (told(exchanges), omitted(trace)) == (expected, {"COPY": 2})


def test_connections_that_only_begin_alike_are_no_copies():
    capture = Capture()
    for n in (1, 3):
        capture.http2(f"10.0.0.{n}", first_seq=1000).call("GET", f"/from/{n}")
    exchanges, trace = read(pcap(capture.packets))
    assert ([one.target for one in exchanges], omitted(trace)) == (["/from/1", "/from/3"], {})


@pytest.mark.parametrize("has_handshakes", [True, False])
def test_ports_can_be_used_again_for_another_version(has_handshakes):
    capture, expected = talk("http2")
    capture.ports -= 1
    expected += conversation(capture.http1())
    packets = [one for one in capture.packets if has_handshakes or one.payload]
    assert told(read(pcap(packets))[0]) == expected


def test_too_many_connections_cost_the_idle_ones_only_their_header_tables(monkeypatch):
    monkeypatch.setattr(connections, "MOST_CONNECTIONS", 20)
    capture = Capture()
    idle = capture.http2()
    idle.call("PUT", "/first", b"{}")
    for _ in range(100):
        capture.http2().call("GET", "/other")
    idle.call("PUT", "/last", b"{}")
    exchanges, trace = read(pcap(capture.packets))
    assert len(exchanges) == 102
    assert (exchanges[-1].method, exchanges[-1].target) == (None, "/last")
    assert omitted(trace).keys() == {"EVICTED"}
