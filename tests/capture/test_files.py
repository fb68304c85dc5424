"""File formats, link types and tunnels."""

import base64
import gzip
import json
import struct

import pytest

from sbilab.common.files import FileError
from tests.support import captures as c
from tests.support.captures import Capture, conversation, omitted, pcap, pcapng, read, told

VLAN = b"\x88\xa8\x00\x01\x81\x00\x00\x02"
FRAMINGS = {
    "Ethernet with padding": (1, lambda ip: c.ethernet(ip) + bytes(6)),
    "two VLAN tags": (1, lambda ip: bytes(12) + VLAN + c.ether_type(ip) + ip),
    "MPLS": (1, lambda ip: bytes(12) + b"\x88\x47\0\0\x10\x40\0\0\x21\x40" + ip),
    "cooked": (113, lambda ip: bytes(14) + c.ether_type(ip) + ip),
    "cooked 2": (276, lambda ip: c.ether_type(ip) + bytes(18) + ip),
    "raw": (101, lambda ip: ip),
    "loopback": (0, lambda ip: b"\x02\0\0\0" + ip),
    "VXLAN": (1, lambda ip: c.udp(4789, b"\x08" + bytes(7) + c.ethernet(ip))),
    "Linux's VXLAN": (1, lambda ip: c.udp(8472, b"\x08" + bytes(7) + c.ethernet(ip))),
    "Geneve": (1, lambda ip: c.udp(6081, b"\x02\0\x65\x58" + bytes(12) + c.ethernet(ip))),
    "IP in IP": (101, lambda ip: c.ip("192.0.2.1", "192.0.2.2", 4, ip)),
    "GRE": (101, lambda ip: c.ip("::1", "::2", 47, b"\x20\0" + c.ether_type(ip) + bytes(4) + ip)),
    "exported IP": (252, lambda ip: b"\0\x0c\0\x04ip\0\0" + bytes(4) + ip),
}


@pytest.fixture
def capture():
    capture = Capture()
    capture.expected = conversation(capture.http2())
    return capture


@pytest.mark.parametrize("ends", [("10.0.0.1", "10.0.0.2"), ("2001:db8::1", "2001:db8::2")])
@pytest.mark.parametrize("name", FRAMINGS)
def test_each_link_and_tunnel_is_read(name, ends):
    capture = Capture()
    expected = conversation(capture.http2(*ends))
    exchanges, trace = read(pcap(capture.packets, *FRAMINGS[name]))
    assert (told(exchanges), omitted(trace)) == (expected, {})
    assert (exchanges[0].client.host, exchanges[0].server) == (ends[0], (ends[1], 7777))


@pytest.mark.parametrize(
    "write",
    [
        lambda packets: pcap(packets, order=">"),
        lambda packets: pcap(packets, nanoseconds=True),
        pcapng,
        lambda packets: pcapng(packets, order=">"),
        lambda packets: pcapng(packets[:9]) + pcapng(packets[9:], order=">"),
        lambda packets: gzip.compress(pcapng(packets)),
    ],
)
def test_each_format_is_known_by_its_content(capture, write):
    exchanges, _ = read(write(capture.packets))
    assert told(exchanges) == capture.expected
    assert exchanges[0].frames == [8, 10, 12, 14]
    for exchange in exchanges:
        sent = capture.packets[exchange.frames[0] - 1].time
        assert exchange.request.time == pytest.approx(sent, abs=2e-6)


def test_exported_pdus_are_read(capture):
    def exported(packet):
        addresses = [bytes(map(int, end[0].split("."))) for end in (packet.source, packet.target)]
        ports = [end[1].to_bytes(4) for end in (packet.source, packet.target)]
        tags = zip((12, 20, 21, 25, 26, 0), (b"http2\0\0\0", *addresses, *ports, b""), strict=True)
        frame = b"".join(struct.pack("!HH", tag, len(one)) + one for tag, one in tags)
        frame += packet.payload
        return struct.pack("<IIII", 1, 0, len(frame), len(frame)) + frame

    records = [exported(packet) for packet in capture.packets if packet.payload]
    exchanges, _ = read(pcap([], 252) + b"".join(records))
    assert told(exchanges) == capture.expected
    assert exchanges[0].server == ("10.0.0.2", 7777)


def test_several_files_are_one_trace_in_whatever_order_they_are_named(capture):
    whole, _ = read(pcap(capture.packets))
    for parts in (
        (pcapng(capture.packets[11:]), pcap(capture.packets[:11])),
        (pcap(capture.packets[::2]), gzip.compress(pcap(capture.packets[1::2]))),
    ):
        exchanges, _ = read(*parts)
        assert told(exchanges) == capture.expected
        assert [one.frames for one in exchanges] == [one.frames for one in whole]


@pytest.mark.parametrize("write", [pcap, pcapng, lambda all: gzip.compress(pcap(all), 0)])
def test_a_file_that_is_cut_short_is_read_as_far_as_it_goes(capture, write):
    exchanges, trace = read(write(capture.packets)[:-400])
    assert told(exchanges)[:2] == capture.expected[:2]
    assert trace.omissions.warnings == [f"file0 is cut short after its frame {trace.frames}."]


def test_a_damaged_length_ends_the_file_and_allocates_nothing(capture):
    exchanges, trace = read(pcap(capture.packets) + struct.pack("<IIII", 1, 0, 2**32 - 1, 60))
    assert told(exchanges) == capture.expected
    assert "a record claims 4,294,967,295 bytes" in trace.omissions.warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"No.  Time  Source", "is no pcap, pcapng or HAR file"),
        (b"PK\x03\x04....", "is packed with zip"),
        (b"\x1f\x8b\x08junk", "cannot be unpacked as gzip"),
        (b'{"nfType": "AMF"}', "is JSON, but no HAR file"),
        (b"{oops", "is not JSON"),
    ],
)
def test_another_kind_of_file_is_named_for_what_it_is(content, cause):
    with pytest.raises(FileError, match=f"file0: .*{cause}"):
        read(content)


def test_what_is_not_read_is_counted(capture):
    subscribers = pcap(capture.packets, 1, lambda ip: c.udp(2152, bytes(8) + ip))
    fragments = pcap(capture.packets, 101, lambda ip: ip[:6] + b"\x00\x10" + ip[8:])
    count = len(capture.packets)
    for content, kind in (
        (subscribers, "GTP_U"),
        (fragments, "FRAGMENT"),
        (pcap(capture.packets, 105), "LINK"),
        (pcap(capture.packets, snaplen=40), "DAMAGED"),
    ):
        exchanges, trace = read(content)
        assert (exchanges, omitted(trace)) == ([], {kind: count})


def har_entry(second, url, **content):
    return {
        "startedDateTime": f"2030-01-01T00:00:0{second}Z",
        "time": 5,
        "request": {
            "method": "PUT",
            "url": url,
            "httpVersion": "h2",
            "headers": [{"name": "Host", "value": "nrf"}],
            "postData": {"mimeType": c.JSON, "text": "{}"},
        },
        "response": {
            "status": 200,
            "headers": [{"name": "Content-Encoding", "value": "gzip"}],
            "content": content,
        },
    }


HAR = {
    "log": {
        "entries": [
            har_entry(
                2,
                "https://u:p@nrf/b?c#d",
                text=base64.b64encode(b"[1]").decode(),
                encoding="base64",
            ),
            har_entry(1, "http://nrf:8000", size=900),
            {"request": 7},
        ]
    }
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_har_file_is_read(encoding):
    (first, second), trace = read(json.dumps(HAR).encode(encoding))
    assert told([second]) == [("PUT", "/b?c", b"{}", 200, b"[1]")]
    assert (second.frames, second.version, second.server) == ([1], "2", ("nrf", 443))
    assert second.request.headers["content-type"] == c.JSON
    assert "content-encoding" not in second.reply.headers
    assert (first.target, first.reply.lost_content) == ("/", True)
    assert omitted(trace) == {"HAR_ENTRY": 1}


def test_a_har_file_that_is_cut_short_keeps_its_whole_entries():
    exchanges, trace = read(json.dumps(HAR).encode()[:-60])
    assert [one.target for one in exchanges] == ["/b?c"]
    assert trace.omissions.warnings == ["file0 is cut short or damaged after entry 1."]
