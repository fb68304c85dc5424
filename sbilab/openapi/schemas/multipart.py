"""Splits and joins multipart/related messages (TS 29.500 clause 6.1.2.4, RFC 2387)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from email.message import Message
from email.parser import BytesHeaderParser
from typing import Any

import orjson

from sbilab.openapi.schemas.media import RELATED, related_type

OCTETS = "application/octet-stream"

_HEADER_VALUE = re.compile(r"[!-~]([ -~]*[!-~])?")
_END_OF_HEADERS = re.compile(rb"(?:\A|\r?\n)\r?\n")


@dataclass(frozen=True, slots=True)
class Part:
    """A binary part of a message, such as an N1 or N2 payload."""

    content: bytes
    content_type: str = OCTETS


@dataclass(frozen=True, slots=True)
class Multipart:
    """A JSON value, and the parts that it refers to, by Content-Id."""

    json: Any
    parts: Mapping[str, Part]

    def __post_init__(self) -> None:
        for content_id, part in self.parts.items():
            if not isinstance(part, Part) or not isinstance(part.content, bytes):
                raise TypeError(f"the part {content_id!r} has to be a Part with bytes")
            for text in (content_id, part.content_type):
                if not _HEADER_VALUE.fullmatch(text):
                    raise ValueError(f"{text!r} cannot be the Content-Id or Content-Type of a part")

    def encode(self) -> bytes:
        pieces = [b"Content-Type: application/json\r\n\r\n" + orjson.dumps(self.json)]
        for content_id, part in self.parts.items():
            head = f"Content-Type: {part.content_type}\r\nContent-Id: {content_id}\r\n\r\n"
            pieces.append(head.encode() + part.content)
        delimiter, number = b"--sbilab-0", 0
        while any(delimiter in piece for piece in pieces):
            number = number * 31 + 7  # it grows, so that no content can hold every candidate
            delimiter = b"--sbilab-%d" % number
        return (
            b"".join(b"%b\r\n%b\r\n" % (delimiter, one) for one in pieces) + delimiter + b"--\r\n"
        )


def content_type_of(content: bytes) -> str:
    """That of a JSON text, or of what `Multipart.encode` gave."""
    related = related_type(content) if content.startswith(b"--") else None
    return f'{related}; type="application/json"' if related else "application/json"


def binary_parts(content: bytes, content_type: str) -> dict[str, Part]:
    """The parts after the first, by Content-Id. One without an id has its position, from 1."""
    header = Message()
    header["Content-Type"] = content_type
    boundary = header.get_boundary() if header.get_content_type() == RELATED else None
    if not boundary:
        return {}
    # The email package reads lines of text, and these bytes have to stay as they are.
    delimiter = re.escape(boundary.encode("latin-1", "replace"))
    pieces = re.split(rb"(?:\A|\r?\n)--%b(?:--)?[ \t]*(?:\r?\n|\Z)" % delimiter, content)
    parts = {}
    for position, piece in enumerate(pieces[2:-1], start=1):
        head, *rest = _END_OF_HEADERS.split(piece, maxsplit=1)
        headers = BytesHeaderParser().parsebytes(head)
        content_id = str(headers.get("Content-Id", position)).strip().strip("<>")
        parts[content_id] = Part(b"".join(rest), str(headers.get("Content-Type", OCTETS)).strip())
    return parts


def references(value: Any, name: str = "") -> Iterator[tuple[str, str]]:
    """Each RefToBinaryData in a value: the name of its member, and its Content-Id."""
    if isinstance(value, list):
        for item in value:
            yield from references(item, name)
    elif isinstance(value, dict):
        if len(value) == 1 and isinstance(value.get("contentId"), str):
            yield name, value["contentId"]
        for member, item in value.items():
            yield from references(item, member)
