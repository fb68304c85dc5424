"""Notifications and acknowledgements as WebSocket frames (TS 29.122 clause 5.2.5.4)."""

import re
import zlib
from contextlib import suppress
from typing import NamedTuple

_ACKNOWLEDGEMENT = re.compile(
    rb"3GPP-WS-Notif-Seq: *([0-9]{1,10}) *\r\n([1-5][0-9][0-9])\b[^\r\n]*", re.IGNORECASE
)
_GZIP = re.compile(rb"\r\nContent-Encoding:[ \t]*(x-)?gzip[ \t]*(\r\n|$)", re.IGNORECASE)
# The content is at most a ProblemDetails, so no more than this is inflated.
_LONGEST_CONTENT = 65_536


class Acknowledgement(NamedTuple):
    seq: int
    status: int
    content: bytes


def notification_frame(seq: int, body: bytes) -> bytes:
    head = b"3GPP-WS-Notif-Seq: %d\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n"
    return head % (seq, len(body)) + body


def parse_acknowledgement(frame: bytes) -> Acknowledgement | None:
    match = _ACKNOWLEDGEMENT.match(frame)
    if match is None:
        return None
    head, _, content = frame.partition(b"\r\n\r\n")
    if _GZIP.search(head):
        with suppress(zlib.error):  # the status counts even if the content cannot be read
            content = zlib.decompressobj(wbits=31).decompress(content, _LONGEST_CONTENT)
    return Acknowledgement(int(match[1]), int(match[2]), content)
