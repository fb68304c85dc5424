"""The frames of HTTP/2 (RFC 9113 clauses 4.1 and 6), and how to find one in a packet."""

import re
import struct

PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
HEADER_SIZE = 9
DATA, HEADERS, PRIORITY, RST_STREAM, SETTINGS, PUSH_PROMISE = range(6)
PING, GOAWAY, WINDOW_UPDATE, CONTINUATION = range(6, 10)
END_STREAM, END_HEADERS, PADDED, HAS_PRIORITY = 1, 4, 8, 32

_USUAL_SIZE, _LARGEST_SIZE = 2**14, 2**20
# For each type: its flags, its least and its greatest length, and whether it has a stream.
_FORMS: dict[int, tuple[int, int, int, bool | None]] = {
    DATA: (END_STREAM | PADDED, 0, _LARGEST_SIZE, True),
    HEADERS: (END_STREAM | END_HEADERS | PADDED | HAS_PRIORITY, 1, _LARGEST_SIZE, True),
    PRIORITY: (0, 5, 5, True),
    RST_STREAM: (0, 4, 4, True),
    SETTINGS: (1, 0, 120, False),
    PUSH_PROMISE: (END_HEADERS | PADDED, 4, _LARGEST_SIZE, True),
    PING: (1, 8, 8, False),
    GOAWAY: (0, 8, _USUAL_SIZE, False),
    WINDOW_UPDATE: (0, 4, 4, None),
    CONTINUATION: (END_HEADERS, 0, _LARGEST_SIZE, True),
}
_HEADERS_FRAME = re.compile(rb"(?=\x00[\x00-\x3f].\x01[\x04\x05\x24\x25][\x00-\x7f])", re.S)
_MOST_TRIES = 8

_unpack = struct.Struct("!IBI").unpack_from


def header_at(data: bytes, at: int) -> tuple[int, int, int, int]:
    """The length, type, flags and stream of the frame that begins there."""
    first, flags, stream = _unpack(data, at)
    return first >> 8, first & 0xFF, flags, stream & 0x7FFFFFFF


def is_plausible(length: int, kind: int, flags: int, stream: int) -> bool:
    if (form := _FORMS.get(kind)) is None:
        return False
    allowed, least, most, has_stream = form
    if flags & ~allowed or not least <= length <= most or (kind == SETTINGS and length % 6):
        return False
    return has_stream is None or has_stream == bool(stream)


def frames_from(data: bytes, at: int) -> tuple[list[tuple[int, int]], bool] | None:
    """The type and the payload's place of each frame from there on, and whether the last ends
    with the data. None if the bytes are no frames.
    """
    found = []
    while at + HEADER_SIZE <= len(data):
        length, kind, flags, stream = header_at(data, at)
        at += HEADER_SIZE + length
        is_rare = at > len(data) and length > _USUAL_SIZE
        # Only a server's push has a stream with an even number.
        if is_rare or (stream and not stream & 1) or not is_plausible(length, kind, flags, stream):
            return None
        found.append((kind, at - length))
    return (found, at == len(data)) if found else None


def find_frame(data: bytes) -> int | None:
    """Where frames begin in a packet that follows a loss."""
    if data.startswith(PREFACE[:HEADER_SIZE]) or frames_from(data, 0):
        return 0
    # In the middle of a packet, only a header block is worth the risk of a mistake.
    for _, match in zip(range(_MOST_TRIES), _HEADERS_FRAME.finditer(data), strict=False):
        if (found := frames_from(data, match.start())) and (found[1] or len(found[0]) > 1):
            return match.start()
    return None


def block_of(payload: bytes, kind: int, flags: int, length: int) -> bytes:
    """The data or the header block in a payload, which may be only the start of `length` bytes."""
    if kind == CONTINUATION or not (flags & (PADDED | HAS_PRIORITY) or kind == PUSH_PROMISE):
        return payload
    is_padded = bool(flags & PADDED and payload)
    start = is_padded + 4 * (kind == PUSH_PROMISE) + 5 * bool(kind == HEADERS and flags & 32)
    return payload[start : max(length - (payload[0] if is_padded else 0), 0)]
