"""Keeps a record of each exchange in a temporary file. No key or token gets into one."""

import marshal
import os
import re
import tempfile
from collections.abc import Iterator
from typing import Self

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import hide, hide_header
from sbilab.judge.messages import Message

LONGEST_SHOWN = 65_536
_LONGEST_HEADER = 2_000
_DELIMITER = re.compile(rb"((?:\A|\r?\n)--[ -~]{1,72}(?=\r?\n|\Z))")
_END_OF_HEAD = re.compile(rb"\n\r?\n")


class Records:
    """The file has no name, and is gone when it is closed."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(buffering=2**17)  # noqa: SIM115
        self._size = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def add(self, record: Json) -> None:
        data = marshal.dumps(record)
        self._size += self._file.write(len(data).to_bytes(4) + data)

    def __iter__(self) -> Iterator[tuple[int, Json]]:
        """Each record with its place. Call it after the last `add`."""
        self._file.seek(0)
        place = 0
        while place < self._size:
            size = int.from_bytes(self._file.read(4))
            yield place, marshal.loads(self._file.read(size))
            place += 4 + size

    def at(self, place: int) -> Json:
        """Any thread may call it, once the records have been read through."""
        size = int.from_bytes(os.pread(self._file.fileno(), 4, place))
        record: Json = marshal.loads(os.pread(self._file.fileno(), size, place + 4))
        return record


def describe_message(message: Message) -> Json:
    """In the form of the journal. Binary parts are left out, since NAS and NGAP carry keys."""
    content = message.decoded[:LONGEST_SHOWN]
    if content.lstrip()[:2] == b"--" or message.media_type.startswith("multipart/"):
        pieces = _DELIMITER.split(content)
        pieces[2::2] = map(_only_json, pieces[2::2])
        content = b"".join(pieces)
    text = content.decode(errors="replace")
    if "\0" in text or text.count("\ufffd") > 2 + len(text) // 20:
        text = f"({len(message.decoded):,} bytes that are no text)"
    return {
        "headers": {
            name[:_LONGEST_HEADER]: hide_header(name, value)[:_LONGEST_HEADER]
            for name, value in message.headers.items()
            if name not in (":method", ":path", ":status", ":scheme")
        },
        "body": hide(text),
        "size": len(message.decoded),
        "truncated": message.lost_content or len(message.decoded) > LONGEST_SHOWN,
        "cut": "The rest was not captured." if message.lost_content else "The rest is not shown.",
    }


def _only_json(part: bytes) -> bytes:
    """A part of a multipart body. Content that is not JSON is replaced by its size."""
    at = found.end() if (found := _END_OF_HEAD.search(part)) else 0
    head, content = part[:at].lower(), part[at:].lstrip()
    is_json = b"json" in head if b"content-type" in head else content.startswith((b'{"', b"[{"))
    return part if is_json or not content else b"%b(%d bytes)" % (part[:at], len(part) - at)
