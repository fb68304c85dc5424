"""Makes packet captures: TCP conversations, HTTP on them, and the files that hold them."""

import io
import ipaddress
import json
import random
import struct
from dataclasses import dataclass, replace

import hpack

from sbilab.capture.trace import Trace

FIN, SYN, RST, ACK = 1, 2, 4, 16
CLIENT, SERVER = 0, 1
PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
JSON = "application/json"


@dataclass(frozen=True)
class Packet:
    time: float
    source: tuple
    target: tuple
    seq: int
    ack: int
    flags: int
    payload: bytes = b""

    def ip(self):
        ports, numbers = (self.source[1], self.target[1]), (self.seq % 2**32, self.ack % 2**32)
        tcp = struct.pack("!HHIIBBHI", *ports, *numbers, 5 << 4, self.flags, 65535, 0)
        return ip(self.source[0], self.target[0], 6, tcp + self.payload)


def ip(source, target, protocol, payload):
    addresses = b"".join(ipaddress.ip_address(one).packed for one in (source, target))
    if ":" in source:
        return struct.pack("!IHBB", 6 << 28, len(payload), protocol, 64) + addresses + payload
    header = struct.pack("!BBHHHBBH", 0x45, 0, 20 + len(payload), 0, 0x4000, 64, protocol, 0)
    return header + addresses + payload


def ether_type(packet):
    return b"\x86\xdd" if packet[0] >> 4 == 6 else b"\x08\x00"


def ethernet(packet):
    return bytes(12) + ether_type(packet) + packet


def udp(port, payload):
    datagram = struct.pack("!HHHH", 40000, port, 8 + len(payload), 0) + payload
    return ethernet(ip("192.0.2.1", "192.0.2.2", 17, datagram))


def pcap(packets, link=1, framed=ethernet, *, order="<", snaplen=None, nanoseconds=False):
    magic, ticks = (0xA1B23C4D, 10**9) if nanoseconds else (0xA1B2C3D4, 10**6)
    header = struct.pack(f"{order}IHHiIII", magic, 2, 4, 0, 0, snaplen or 262144, link)
    records = []
    for packet in packets:
        frame, (seconds, part) = framed(packet.ip()), divmod(round(packet.time * ticks), ticks)
        kept = frame[:snaplen]
        records.append(struct.pack(f"{order}IIII", seconds, part, len(kept), len(frame)) + kept)
    return header + b"".join(records)


def block(kind, body, order="<"):
    body += bytes(-len(body) % 4)
    size = struct.pack(f"{order}I", len(body) + 12)
    return struct.pack(f"{order}I", kind) + size + body + size


def pcapng(packets, *, order="<", key_log=None):
    """Every other packet is on a second interface, with raw IP and nanoseconds."""
    blocks = [
        block(0x0A0D0D0A, struct.pack(f"{order}IHHq", 0x1A2B3C4D, 1, 0, -1), order),
        block(1, struct.pack(f"{order}HHI", 1, 0, 0), order),
        block(1, struct.pack(f"{order}HHIHHB3x", 101, 0, 0, 9, 1, 9), order),
    ]
    if key_log:
        secrets = struct.pack(f"{order}II", 0x544C534B, len(key_log)) + key_log
        blocks.append(block(10, secrets, order))
    for number, packet in enumerate(packets):
        frame = packet.ip() if number % 2 else ethernet(packet.ip())
        high, low = divmod(round(packet.time * 10**6) * 1000 ** (number % 2), 2**32)
        header = struct.pack(f"{order}IIIII", number % 2, high, low, len(frame), len(frame))
        blocks.append(block(6, header + frame, order))
    return b"".join(blocks)


def read(*files, key_log=None):
    """The exchanges in these file contents, and the trace, which has what was not read."""
    streams = [(f"file{n}", io.BufferedReader(io.BytesIO(one))) for n, one in enumerate(files)]
    trace = Trace(streams, key_log)
    return list(trace.exchanges()), trace


def omitted(trace):
    return {kind.name: seen.count for kind, seen in trace.omissions.counts.items()}


def readdressed(packets, names):
    def moved(end):
        return names.get(end[0], end[0]), end[1]

    return [replace(one, source=moved(one.source), target=moved(one.target)) for one in packets]


class Capture:
    def __init__(self, seed=0):
        self.packets = []
        self.time = 1_900_000_000.0
        self.random = random.Random(seed)
        self.ports = 30_000

    def tcp(self, client="10.0.0.1", server="10.0.0.2", port=7777, **options):
        self.ports = self.ports % 60_000 + 1
        return Tcp(self, (client, self.ports), (server, port), **options)

    def http2(self, *ends, agent=None, indexes_path=False, **options):
        return Http2(self.tcp(*ends, **options), agent, indexes_path)

    def http1(self, *ends, agent=None, **options):
        return Http1(self.tcp(*ends, **options), agent)

    def wait(self, seconds):
        self.time += seconds

    @property
    def frame(self):
        """The number of the next packet."""
        return len(self.packets) + 1


class Tcp:
    def __init__(self, capture, client, server, *, mss=1448, first_seq=None):
        self.capture, self.ends, self.mss = capture, (client, server), mss
        self.next = [first_seq or capture.random.randrange(2**32) for _ in range(2)]
        self._packet(CLIENT, SYN)
        self._packet(SERVER, SYN | ACK)
        self._packet(CLIENT, ACK)

    def send(self, side, data):
        for at in range(0, len(data), self.mss):
            self._packet(side, ACK, data[at : at + self.mss])
        self._packet(1 - side, ACK)

    def close(self):
        self._packet(SERVER, FIN | ACK)
        self._packet(CLIENT, FIN | ACK)
        self._packet(SERVER, ACK)

    def _packet(self, side, flags, payload=b""):
        self.capture.wait(0.0001)
        ack = self.next[1 - side] if flags & ACK else 0
        ends = self.ends[side], self.ends[1 - side]
        packet = Packet(self.capture.time, *ends, self.next[side], ack, flags, payload)
        self.capture.packets.append(packet)
        self.next[side] += len(payload) + bool(flags & (SYN | FIN))


def frame(kind, flags, stream, payload=b""):
    return len(payload).to_bytes(3) + struct.pack("!BBI", kind, flags, stream) + payload


def _content(body, headers):
    """A body that is not bytes is sent as JSON. A header whose value is None is left out."""
    content = body if isinstance(body, bytes | None) else json.dumps(body).encode()
    usual = {"content-type": JSON, "content-length": str(len(content))} if content else {}
    every = usual | (headers or {})
    return content or b"", {name: value for name, value in every.items() if value is not None}


class _Http:
    def call(self, method, path, body=None, status=204, reply=None, headers=None, **more):
        """`more` are the reply's headers."""
        stream = self.request(method, path, body, headers)
        self.reply(stream, status, reply, {k.replace("_", "-"): v for k, v in more.items()})


class Http2(_Http):
    """Like nghttp2 it keeps the path out of the header table, unless it `indexes_path`."""

    def __init__(self, tcp, agent=None, indexes_path=False):
        self.tcp, self.agent, self.indexes_path = tcp, agent, indexes_path
        self.encoders, self.stream = (hpack.Encoder(), hpack.Encoder()), -1
        tcp.send(CLIENT, PREFACE + frame(4, 0, 0))
        tcp.send(SERVER, frame(4, 0, 0) + frame(4, 1, 0))

    def request(self, method, path, body=None, headers=None):
        self.stream += 2
        start = {":method": method, ":path": path, ":scheme": "http"}
        start[":authority"] = "{}:{}".format(*self.tcp.ends[SERVER])
        self._send(CLIENT, self.stream, body, start | {"user-agent": self.agent} | (headers or {}))
        return self.stream

    def reply(self, stream, status, body=None, headers=None):
        self._send(SERVER, stream, body, {":status": str(status)} | (headers or {}))

    def encoded(self, side, headers):
        ordered = sorted(headers.items(), key=lambda header: header[0][0] != ":")
        plain = ("content-length", "location") + (":path",) * (not self.indexes_path)
        return self.encoders[side].encode([(k, v, k in plain) for k, v in ordered])

    def _send(self, side, stream, body, headers):
        content, headers = _content(body, headers)
        self.tcp.send(side, frame(1, 4 | (not content), stream, self.encoded(side, headers)))
        parts = [content[at : at + 16384] for at in range(0, len(content), 16384)]
        for number, part in enumerate(parts, 1):
            self.tcp.send(side, frame(0, number == len(parts), stream, part))


class Http1(_Http):
    def __init__(self, tcp, agent=None):
        self.tcp, self.agent = tcp, agent

    def request(self, method, path, body=None, headers=None):
        usual = {"host": "{}:{}".format(*self.tcp.ends[SERVER]), "user-agent": self.agent}
        self._send(CLIENT, f"{method} {path} HTTP/1.1", body, usual | (headers or {}))

    def reply(self, _, status, body=None, headers=None):
        length = {} if body is not None or status == 204 else {"content-length": "0"}
        self._send(SERVER, f"HTTP/1.1 {status} Any", body, length | (headers or {}))

    def _send(self, side, start, body, headers):
        content, headers = _content(body, headers)
        lines = [start, *(f"{name.title()}: {value}" for name, value in headers.items()), "", ""]
        self.tcp.send(side, "\r\n".join(lines).encode("latin-1") + content)


def told(exchanges):
    """What the exchanges say, without where they are."""
    return [
        (one.method, one.target, one.request.content, one.status, one.reply and one.reply.content)
        for one in exchanges
    ]


def conversation(http, count=3):
    """Makes some calls, and returns what `told` should make of them."""
    expected = []
    for n in range(count):
        method, status = (("PUT", 201), ("POST", 200), ("PATCH", 403))[n % 3]
        body, reply = (json.dumps({name: str(n) * 40 * n}).encode() for name in ("ask", "answer"))
        http.call(method, f"/things/{n}?a=b", body, status, reply, {"x-turn": f"turn {n % 4}"})
        expected.append((method, f"/things/{n}?a=b", body, status, reply))
    return expected
