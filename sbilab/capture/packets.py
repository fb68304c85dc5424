"""Finds the TCP segment in a frame, below its link layer, IP and any tunnels."""

import ipaddress
import struct
from collections.abc import Callable

from sbilab.capture.exchanges import Endpoint
from sbilab.capture.files.pcap import NO_PACKET
from sbilab.capture.omissions import Omission

# Its flow, sequence number, acknowledgement, flags, payload, and how much of that was cut off.
# A flow is the two addresses and then the two ports, each with the source first.
Segment = tuple[bytes, int, int, int, bytes, int]
# None stands for a packet that does not concern us, such as ARP or SCTP.
_Found = Segment | Omission | None

FIN, SYN, RST, PSH, ACK = 1, 2, 4, 8, 16
# Not a flag of TCP. It marks an exported PDU, which has no sequence number.
EXPORTED = 256

_IPV4, _IPV6, _BRIDGED, _MPLS = 0x0800, 0x86DD, 0x6558, 0x8847
_VLAN = (0x8100, 0x88A8, 0x9100)
_TCP, _UDP, _GRE, _FRAGMENT, _AUTHENTICATION = 6, 17, 47, 44, 51
_IP_IN_IP = (4, 41)
_IPV6_OPTIONS = (0, 43, 60)
_VXLAN_PORTS, _GENEVE_PORT, _GTP_U_PORT = (4789, 8472), 6081, 2152
_DEEPEST = 6

_BEFORE_IP = {1: 14, 113: 16}

_usual = struct.Struct("!HBxH2xHxB2x12sIIBB").unpack_from
_short = struct.Struct("!H").unpack_from
_ipv4_header = struct.Struct("!BxH2xHxB").unpack_from
_tcp_header = struct.Struct("!4xIIBB").unpack_from


def segment_of(link: int, data: bytes, cut: int) -> _Found:
    """`cut` is the number of bytes that the snapshot length took from the frame's end."""
    # Nearly every frame is TCP over plain IPv4, which is read here in one step.
    if (at := _BEFORE_IP.get(link)) and len(data) >= at + 40:
        kind, first, length, fragment, protocol, flow, seq, ack, offset, flags = _usual(
            data, at - 2
        )
        begin, end = at + 20 + (offset >> 4) * 4, at + length
        is_plain = kind == _IPV4 and first == 0x45 and protocol == _TCP and not fragment & 0x1FFF
        if is_plain and at + 40 <= begin <= end <= len(data):
            return flow, seq, ack, flags, data[begin:end], 0
    if (read := _LINKS.get(link)) is None:
        return None if link == NO_PACKET else Omission.LINK
    try:
        return read(data, cut)
    except (IndexError, struct.error):
        return Omission.DAMAGED


def reverse(flow: bytes) -> bytes:
    size = (len(flow) - 4) // 2
    return flow[size:-4] + flow[:size] + flow[-2:] + flow[-4:-2]


def source_of(flow: bytes) -> Endpoint:
    address = flow[: (len(flow) - 4) // 2]
    host = str(ipaddress.ip_address(address)) if address else ""
    return Endpoint(host, int.from_bytes(flow[-4:-2]))


def _typed(data: bytes, kind: int, at: int, cut: int, depth: int = 0) -> _Found:
    """What begins at `at` has this EtherType."""
    while kind in _VLAN:
        [kind], at = _short(data, at + 2), at + 4
    if kind == _MPLS:
        while not data[at + 2] & 1:
            at += 4
        kind, at = _IPV4, at + 4
    if kind == _BRIDGED and depth < _DEEPEST:
        return _typed(data, _short(data, at + 12)[0], at + 14, cut, depth + 1)
    return _ip(data, at, cut, depth) if kind in (_IPV4, _IPV6) else None


def _ip(data: bytes, at: int, cut: int, depth: int = 0) -> _Found:
    version = data[at] >> 4
    if version == 4:
        first, length, fragment, protocol = _ipv4_header(data, at)
        if fragment & 0x1FFF:
            return Omission.FRAGMENT if protocol in (_TCP, _UDP) else None
        addresses, end, start = data[at + 12 : at + 20], at + length, at + (first & 15) * 4
    elif version == 6:
        [length], protocol = _short(data, at + 4), data[at + 6]
        addresses, end, start = data[at + 8 : at + 40], at + 40 + length, at + 40
        while protocol in _IPV6_OPTIONS or protocol == _FRAGMENT:
            if protocol == _FRAGMENT and _short(data, start + 2)[0] >> 3:
                return Omission.FRAGMENT
            size = 8 if protocol == _FRAGMENT else data[start + 1] * 8 + 8
            protocol, start = data[start], start + size
    else:
        return None
    if start < at + 20:
        return Omission.DAMAGED
    # With segmentation offload, the length is left to the network card.
    end = end if length else len(data) + cut
    if protocol == _AUTHENTICATION:
        protocol, start = data[start], start + data[start + 1] * 4 + 8
    if protocol == _TCP:
        seq, ack, offset, flags = _tcp_header(data, start)
        begin = start + (offset >> 4) * 4
        if not start + 20 <= begin <= end:
            return Omission.DAMAGED
        payload = data[begin:end]
        flow = addresses + data[start : start + 4]
        return flow, seq, ack, flags, payload, end - begin - len(payload)
    return _tunnelled(data, protocol, start, cut, depth + 1) if depth < _DEEPEST else None


def _tunnelled(data: bytes, protocol: int, at: int, cut: int, depth: int) -> _Found:
    if protocol in _IP_IN_IP:
        return _ip(data, at, cut, depth)
    if protocol == _GRE:
        # A checksum, a key and a sequence number each add a word.
        size = 4 + 4 * (data[at] & 0xB0).bit_count()
        return _typed(data, _short(data, at + 2)[0], at + size, cut, depth)
    if protocol != _UDP:
        return None
    [port] = _short(data, at + 2)
    if port in _VXLAN_PORTS:
        return _typed(data, _BRIDGED, at + 16, cut, depth)
    if port == _GENEVE_PORT:
        size = 16 + (data[at + 8] & 0x3F) * 4
        return _typed(data, _short(data, at + 10)[0], at + size, cut, depth)
    return Omission.GTP_U if port == _GTP_U_PORT else None


def _exported(data: bytes, cut: int) -> _Found:
    """Wireshark's "Export PDUs to File": a list of tags, and then the PDU."""
    tags, at, tag = {}, 0, -1
    while tag:
        tag, size = struct.unpack_from("!HH", data, at)
        tags[tag], at = data[at + 4 : at + 4 + size], at + 4 + size
    # The dissector's name, or that of a heuristic one or of a table.
    name = (tags.get(12) or tags.get(13) or tags.get(14, b"")).rstrip(b"\0")
    if name in (b"ip", b"ipv4", b"ipv6"):
        return _ip(data, at, cut)
    if name.startswith(b"eth"):
        return _typed(data, _BRIDGED, at, cut)
    addresses = tags.get(20, b"") + tags.get(21, b"") or tags.get(22, b"") + tags.get(23, b"")
    ports = b"".join(tags.get(tag, b"")[-2:].rjust(2, b"\0") for tag in (25, 26))
    if len(addresses) not in (0, 8, 32):
        return Omission.DAMAGED
    if name == b"tcp":
        seq, ack, offset, flags = _tcp_header(data, at)
        return addresses + data[at : at + 4], seq, ack, flags, data[at + (offset >> 4) * 4 :], cut
    if not name.startswith((b"http", b"tcp", b"tls", b"ssl", b"data")):
        return None
    return addresses + ports, 0, 0, EXPORTED, data[at:], cut


_LINKS: dict[int, Callable[[bytes, int], _Found]] = {
    1: lambda data, cut: _typed(data, _short(data, 12)[0], 14, cut),  # Ethernet
    113: lambda data, cut: _typed(data, _short(data, 14)[0], 16, cut),  # Linux cooked
    276: lambda data, cut: _typed(data, _short(data, 0)[0], 20, cut),  # Linux cooked, version 2
    # The loopback of BSD, macOS and Windows
    **dict.fromkeys((0, 108), lambda data, cut: _ip(data, 4, cut)),
    # Raw IP
    **dict.fromkeys((12, 14, 101, 228, 229), lambda data, cut: _ip(data, 0, cut)),
    252: _exported,
}
