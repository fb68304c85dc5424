"""Tells from its bytes what a connection speaks. Ports say nothing."""

import re
from dataclasses import replace

from sbilab.capture.http import frames
from sbilab.capture.http.assembly import Assembly
from sbilab.capture.http.header_table import HeaderTable
from sbilab.capture.http.http1 import START_LINE, Http1Reader
from sbilab.capture.http.http2 import Http2Reader
from sbilab.capture.omissions import Omission
from sbilab.capture.tcp.streams import Chunk, Connection, StreamReader
from sbilab.capture.tls.keys import KeyLog
from sbilab.capture.tls.records import TlsReader

# So much of a connection's start is kept, to be read once its protocol is known.
_MOST_KEPT_BYTES, _MOST_KEPT = 16 * 2**10, 512
_DEEPEST = 3
_TLS_HELLO = re.compile(rb"\x16\x03[\x00-\x03][\x00-\x48].[\x01\x02]\x00..\x03", re.S)
_TLS_DATA = re.compile(rb"\x17\x03\x03[\x00-\x48]")
_BODY = re.compile(rb'\s*(?:\[\s*)?\{\s*"|(?:\r\n)?--')
_PSEUDO_HEADERS = frozenset((":method", ":path", ":scheme", ":status"))


class Recogniser:
    """Hands a connection to the reader of its protocol. `depth` counts the tunnels around it."""

    def __init__(
        self, connection: Connection, assembly: Assembly, key_log: KeyLog, depth: int = 0
    ) -> None:
        self._connection = connection
        self._assembly = assembly
        self._key_log = key_log
        self._depth = depth
        self._reader: StreamReader | None = None
        # Chunks, and the sides and sizes of losses. None once there were too many.
        self._kept: list[Chunk | tuple[int, int | None]] | None = []
        self._starts = [b"", b""]
        self._first_frame = 0

    def feed(self, chunk: Chunk) -> None:
        if self._reader:
            self._reader.feed(chunk)
            return
        self._first_frame = self._first_frame or chunk.frame
        start = b""
        if self._kept is not None:
            self._starts[chunk.side] += chunk.data
            start = self._starts[chunk.side]
        if reader := self._reader_for(start) or self._reader_for(chunk.data):
            kept, self._kept, self._starts, self._reader = self._kept or [], None, [], reader
            for event in (*kept, chunk):
                if isinstance(event, Chunk):
                    reader.feed(event)
                else:
                    reader.lose(*event)
        else:
            self._keep(chunk)

    def lose(self, side: int, size: int | None) -> None:
        if self._reader:
            self._reader.lose(side, size)
        else:
            self._keep((side, size))

    def end(self, side: int) -> None:
        if self._reader:
            self._reader.end(side)

    def close(self) -> None:
        if self._reader:
            self._reader.close()
            self._reader = None
        elif self._first_frame:
            self._assembly.omissions.add(Omission.NOT_HTTP, self._first_frame)

    def _keep(self, event: Chunk | tuple[int, int | None]) -> None:
        if self._kept is None:
            return
        self._kept.append(event)
        if len(self._kept) > _MOST_KEPT or sum(map(len, self._starts)) > _MOST_KEPT_BYTES:
            self._kept, self._starts = None, []
            self._connection = replace(self._connection, from_start=(False, False))

    def _reader_for(self, data: bytes) -> StreamReader | None:
        if not data or self._depth > _DEEPEST:
            return None
        connection, assembly = self._connection, self._assembly
        if data.startswith(frames.PREFACE[:14]) or _are_frames(data):
            # What came before, such as the header of the PROXY protocol, may be no frames.
            if self._kept and not all(map(_may_begin_http2, self._starts)):
                connection = replace(connection, from_start=(False, False))
            return Http2Reader(connection, assembly)
        if START_LINE.match(data):
            return Http1Reader(connection, assembly, self._inner)
        if _TLS_HELLO.match(data) or _TLS_DATA.match(data):
            return TlsReader(connection, self._key_log, assembly.omissions, self._inner)
        return None

    def _inner(self, connection: Connection) -> StreamReader:
        return Recogniser(connection, self._assembly, self._key_log, self._depth + 1)


def _may_begin_http2(start: bytes) -> bool:
    return frames.PREFACE.startswith(start[:14]) or start.startswith(b"\0\0")


def _are_frames(data: bytes) -> bool:
    """Control frames are short enough to occur by chance, so a message has to be among them."""
    at = frames.find_frame(data)
    found = None if at is None else frames.frames_from(data, at)
    for kind, start in found[0] if found else ():
        length, _, flags, _ = frames.header_at(data, start - frames.HEADER_SIZE)
        block = frames.block_of(data[start : start + length], kind, flags, length)
        if kind == frames.DATA and _BODY.match(block):
            return True
        if kind == frames.HEADERS:
            headers, _ = HeaderTable(from_start=False).decode(block)
            if not _PSEUDO_HEADERS.isdisjoint(headers):
                return True
    return False
