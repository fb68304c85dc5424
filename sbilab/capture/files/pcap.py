"""Reads pcap and pcapng files as a stream (the IETF's drafts opsawg-pcap and opsawg-pcapng)."""

import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

Read = Callable[[int], bytes]
# The time, the link type, the captured bytes, and how many more the packet had.
Frame = tuple[float, int, bytes, int]

# The link type of a record that Wireshark numbers, but that is no packet.
NO_PACKET = -1
PCAPNG = b"\n\r\r\n"
LARGEST_RECORD = 16 * 2**20

# For each magic number: the ticks in a second, and the size of a record's header.
_PCAP = {0xA1B2C3D4: (1e6, 16), 0xA1B23C4D: (1e9, 16), 0xA1B2CD34: (1e6, 24)}
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _PACKET, _SECRETS = 1, 2, 3, 6, 10
# Entries of the systemd journal, and custom blocks.
_NUMBERED = (9, 0xBAD, 0x40000BAD)
_TLS_KEY_LOG = 0x544C534B
_TIME_RESOLUTION, _TIME_OFFSET = 9, 14
_MOST_INTERFACES = 65_536


class Damaged(Exception):
    """The file cannot be read past this point. The text says why."""


class _Interface(NamedTuple):
    link: int
    snaplen: int
    ticks: int
    offset: int


def is_pcap(magic: bytes) -> bool:
    return len(magic) == 4 and any(int.from_bytes(magic, o) in _PCAP for o in ("little", "big"))


def read_pcap(read: Read, magic: bytes) -> Iterator[Frame]:
    """`magic` is the first four bytes, which have been read."""
    order = "<" if int.from_bytes(magic, "little") in _PCAP else ">"
    ticks, size = _PCAP[struct.unpack(order + "I", magic)[0]]
    # The upper half says whether frames end in a checksum.
    link = struct.unpack(order + "16xI", _exactly(read, 20))[0] & 0xFFFF
    unpack = struct.Struct(order + "IIII").unpack_from
    while header := read(size):
        if len(header) < size:
            raise EOFError
        seconds, fraction, captured, length = unpack(header)
        data = read(captured) if captured <= LARGEST_RECORD else _exactly(read, captured)
        if len(data) < captured:
            raise EOFError
        yield seconds + fraction / ticks, link, data, length - captured if length > captured else 0


def read_pcapng(read: Read, add_keys: Callable[[bytes], object]) -> Iterator[Frame]:
    """The first four bytes have been read. `add_keys` takes each embedded TLS key log."""
    interfaces: list[_Interface] = []
    order, time, header = "<", 0.0, PCAPNG + read(8)
    while header:
        if len(header) < 12:
            raise EOFError
        if header.startswith(PCAPNG):
            order, interfaces = _BYTE_ORDERS.get(header[8:], ""), []
            if not order:
                raise Damaged("a section has no byte-order mark")
        kind, size, first = struct.unpack(order + "III", header)
        if size < 12 or size % 4:
            raise Damaged(f"a block claims a length of {size}")
        # The block after its first word, with the length that ends it.
        body = _exactly(read, size - 12)
        if body and body[-4:] != header[4:8]:
            raise Damaged("the two lengths of a block differ")
        try:
            if kind in (_PACKET, _OLD_PACKET):
                number = first if kind == _PACKET else struct.unpack(order + "H", header[8:10])[0]
                link, _, ticks, offset = interfaces[number]
                high, low, captured, length = struct.unpack_from(order + "IIII", body)
                if captured > len(body) - 20:
                    raise Damaged("a packet is longer than its block")
                time = (high << 32 | low) / ticks + offset
                yield time, link, body[16 : 16 + captured], max(length - captured, 0)
            elif kind == _SIMPLE_PACKET:
                data = body[:-4][: min(first, interfaces[0].snaplen or first)]
                yield time, interfaces[0].link, data, first - len(data)
            elif kind == _INTERFACE and len(interfaces) < _MOST_INTERFACES:
                interfaces.append(_interface(order, header[8:] + body[:-4]))
            elif kind == _SECRETS and first == _TLS_KEY_LOG:
                add_keys(body[4 : 4 + struct.unpack_from(order + "I", body)[0]])
            elif kind in _NUMBERED:
                yield time, NO_PACKET, b"", 0
        except (IndexError, struct.error):
            raise Damaged("a block is too short, or names an unknown interface") from None
        header = read(12)


def _interface(order: str, body: bytes) -> _Interface:
    link, snaplen = struct.unpack_from(order + "H2xI", body)
    ticks, offset, at = 10**6, 0, 8
    while at + 4 <= len(body):
        code, size = struct.unpack_from(order + "HH", body, at)
        if code == _TIME_RESOLUTION and size == 1:
            ticks = (2 if body[at + 4] & 0x80 else 10) ** (body[at + 4] & 0x7F)
        elif code == _TIME_OFFSET and size == 8:
            [offset] = struct.unpack_from(order + "q", body, at + 4)
        at += 4 + size + -size % 4
    return _Interface(link, snaplen, ticks, offset)


def _exactly(read: Read, size: int) -> bytes:
    if size > LARGEST_RECORD:
        raise Damaged(f"a record claims {size:,} bytes, and the limit is {LARGEST_RECORD:,}")
    data = read(size)
    if len(data) < size:
        raise EOFError
    return data
