"""Reads the exchanges of an HTTP/1.1 connection (RFC 9112), of which any part may be missing."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from sbilab.capture.exchanges import add_header, add_target
from sbilab.capture.http.assembly import LARGEST_HEAD, Assembly, PartialExchange, PartialMessage
from sbilab.capture.http.http2 import Http2Reader
from sbilab.capture.http.pairing import Pairing
from sbilab.capture.omissions import Omission
from sbilab.capture.tcp.streams import SEQUENCE_MASK, Chunk, Connection, StreamReader

_METHODS = rb"(?:GET|POST|PUT|PATCH|DELETE|OPTIONS|HEAD|CONNECT|TRACE)"
# A long target can go on in the next packet.
START_LINE = re.compile(
    rb"HTTP/1\.[01] [0-9]{3}[ \r\n]|%b (?:[^ \r\n]{1,8192} HTTP/1\.[01]\r?\n|/[!-~]{200,8192}\Z)"
    % _METHODS
)
_STATUS_LINE = re.compile(r"HTTP/(1\.[01]) ([0-9]{3})(?: .*)?")
_REQUEST_LINE = re.compile(r"([A-Za-z-]{1,20}) (.+) HTTP/(1\.[01])")
_END_OF_HEAD = re.compile(rb"\n\r?\n")
_CHUNK_SIZE = re.compile(rb"([0-9A-Fa-f]{1,12})[ \t]*(?:;.*)?\r?")
_LENGTH = re.compile(r"([0-9]{1,15})(?: *, *\1)*")


class _State(Enum):
    # After a loss, until a start line.
    LOST = auto()
    HEAD = auto()
    CONTENT = auto()
    CHUNK_SIZE = auto()
    CHUNK = auto()
    TRAILERS = auto()
    UNTIL_CLOSE = auto()


@dataclass(slots=True)
class _Side:
    state: _State
    # A head or a line that is not complete, with its packets. The first has its position.
    buffer: bytearray = field(default_factory=bytearray)
    chunks: list[Chunk] = field(default_factory=list)
    remaining: int = 0
    exchange: PartialExchange | None = None
    message: PartialMessage | None = None


class Http1Reader:
    """`reader_for` gives the reader of what follows a CONNECT."""

    def __init__(
        self,
        connection: Connection,
        assembly: Assembly,
        reader_for: Callable[[Connection], StreamReader],
    ) -> None:
        self._connection = connection
        self._assembly = assembly
        self._reader_for = reader_for
        self._sides = [_Side(_State.HEAD if one else _State.LOST) for one in connection.from_start]
        self._pairing = Pairing(connection, assembly)
        self._has_switched = False
        self._successor: StreamReader | None = None

    def feed(self, chunk: Chunk) -> None:
        side, at = self._sides[chunk.side], 0
        while at < len(chunk.data) and not self._has_switched:
            if side.state is _State.LOST:
                if not (found := START_LINE.search(chunk.data, at)):
                    self._assembly.unread(chunk)
                    return
                at, side.state = found.start(), _State.HEAD
            if side.state is _State.HEAD:
                at = self._read_head(side, chunk, at)
            elif side.exchange and side.message:
                at = self._read_body(side, side.exchange, side.message, chunk, at)
        if self._successor and at < len(chunk.data):
            self._successor.feed(_rest(chunk, at))

    def lose(self, side: int, size: int | None) -> None:
        state = self._sides[side]
        if self._has_switched:
            if self._successor:
                self._successor.lose(side, size)
            return
        if state.message:
            state.message.message.lost_content = True
        is_counted = state.state in (_State.CONTENT, _State.CHUNK)
        if is_counted and size is not None and size <= state.remaining:
            self._advance(state, size)
            return
        if state.state is _State.HEAD and b"\n" in state.buffer:
            self._begin(state, bytes(state.buffer[: state.buffer.rindex(b"\n")]), is_whole=False)
        self._pairing.lose(side, is_between_messages=state.message is None)
        self._end_message(state, is_whole=False)

    def end(self, side: int) -> None:
        if self._successor:
            self._successor.end(side)
        elif self._sides[side].state is _State.UNTIL_CLOSE:
            self._end_message(self._sides[side])

    def close(self) -> None:
        if self._successor:
            self._successor.close()
        for side in (0, 1):
            if not self._has_switched and (self._sides[side].buffer or self._sides[side].message):
                self.lose(side, None)
        self._pairing.close()

    def _read_head(self, side: _Side, chunk: Chunk, at: int) -> int:
        data, known = chunk.data, len(side.buffer)
        if not known and data[at] in b"\r\n":
            return at + 1
        side.chunks.append(_rest(chunk, at, 0))
        # The empty line can begin in the packet before.
        tail = bytes(side.buffer[-2:])
        found = _END_OF_HEAD.search(tail + data[at : at + 2]) if tail else None
        if found:
            end = at + found.end() - len(tail)
        else:
            end = found.end() if (found := _END_OF_HEAD.search(data, at)) else len(data)
        side.buffer += data[at:end]
        if len(side.buffer) > LARGEST_HEAD:
            self._assembly.omissions.add(Omission.TOO_LARGE, chunk.frame)
            del side.buffer[LARGEST_HEAD:]
            self.lose(chunk.side, None)
        elif found and not self._begin(side, bytes(side.buffer), is_whole=True):
            self._assembly.unread(chunk)
            self.lose(chunk.side, None)
            # A message may begin in what was taken for a head.
            return at + 1
        return end

    def _begin(self, side: _Side, head: bytes, *, is_whole: bool) -> bool:
        """False if this is not the head of a message."""
        chunks, side.chunks, side.buffer = side.chunks, [], bytearray()
        headers, version = _parse(head)
        if not version:
            return False
        first, status = chunks[0], headers.get(":status", "")
        if status.startswith("1") and status != "101":
            self._pairing.interim(first)
            return True
        message = PartialMessage(first.time)
        message.has_head, message.message.headers = True, headers
        message.message.lost_headers = not is_whole
        message.carried_by([chunk.frame for chunk in chunks], chunks[-1].time)
        exchange = self._pairing.reply(first) if status else self._pairing.request(first, version)
        exchange.messages[first.side] = side.message = message
        side.exchange = exchange
        self._assembly.count_bytes(exchange, len(head))
        if is_whole:
            self._choose_framing(side, exchange, headers, first.side)
        return True

    def _choose_framing(
        self, side: _Side, exchange: PartialExchange, headers: dict[str, str], sender: int
    ) -> None:
        """RFC 9112 clause 6.3."""
        status, request = headers.get(":status", ""), exchange.messages[1 - sender]
        method = request.message.headers.get(":method") if request else None
        if status == "101" or (method == "CONNECT" and status.startswith("2")):
            self._switch(side, exchange, headers.get("upgrade", "").lower(), sender)
        elif status in ("204", "304") or method == "HEAD":
            self._end_message(side)
        elif "chunked" in (codings := headers.get("transfer-encoding", "").lower()):
            # What is left once the chunks are joined still has the codings before them.
            if inner := codings.partition("chunked")[0].strip(", \t"):
                add_header(headers, "content-encoding", inner)
            side.state = _State.CHUNK_SIZE
        elif length := _LENGTH.fullmatch(headers.get("content-length", "")):
            side.state, side.remaining = _State.CONTENT, int(length[1])
            self._advance(side, 0)
        elif "content-length" in headers:
            self.lose(sender, None)
        elif status:
            side.state = _State.UNTIL_CLOSE
        else:
            self._end_message(side)

    def _switch(self, side: _Side, exchange: PartialExchange, protocol: str, server: int) -> None:
        self._has_switched = True
        connection = replace(self._connection, from_start=(True, True))
        if protocol == "h2c":
            exchange.messages[server] = None
            self._pairing.hand_over(exchange)
            self._successor = reader = Http2Reader(connection, self._assembly)
            reader.adopt(exchange, 1 - server)
            return
        self._end_message(side)
        if protocol:
            self._assembly.omissions.add(Omission.TUNNEL, exchange.frame)
        else:
            self._successor = self._reader_for(connection)

    def _read_body(
        self, side: _Side, exchange: PartialExchange, message: PartialMessage, chunk: Chunk, at: int
    ) -> int:
        data = chunk.data
        if message.message.frames[-1] != chunk.frame:
            message.carried_by([chunk.frame], chunk.time)
        if side.state is _State.UNTIL_CLOSE:
            # Some servers send an empty reply with no length, and keep the connection.
            if not message.size and START_LINE.match(data, at):
                self._end_message(side)
                return at
            self._assembly.add_content(exchange, message, data[at:])
            return len(data)
        if side.state in (_State.CONTENT, _State.CHUNK):
            content = data[at : at + side.remaining]
            self._assembly.add_content(exchange, message, content)
            self._advance(side, len(content))
            return at + len(content)
        end = data.find(b"\n", at)
        side.buffer += data[at:] if end < 0 else data[at:end]
        if len(side.buffer) > LARGEST_HEAD:
            self.lose(chunk.side, None)
        elif end >= 0:
            line, side.buffer = bytes(side.buffer), bytearray()
            self._read_line(side, line, chunk.side)
        return len(data) if end < 0 else end + 1

    def _read_line(self, side: _Side, line: bytes, sender: int) -> None:
        if side.state is _State.TRAILERS:
            if not line.strip():
                self._end_message(side)
        elif size := _CHUNK_SIZE.fullmatch(line):
            side.remaining = int(size[1], 16)
            side.state = _State.CHUNK if side.remaining else _State.TRAILERS
        elif line.strip():
            self.lose(sender, None)

    def _advance(self, side: _Side, size: int) -> None:
        side.remaining -= size
        if not side.remaining and side.state is _State.CHUNK:
            side.state = _State.CHUNK_SIZE
        elif not side.remaining:
            self._end_message(side)

    def _end_message(self, side: _Side, *, is_whole: bool = True) -> None:
        if side.exchange and side.message:
            side.message.ended = True
            side.message.message.lost_content |= not is_whole
            self._pairing.check(side.exchange)
        side.state = _State.HEAD if is_whole else _State.LOST
        side.exchange = side.message = None
        side.chunks, side.buffer = [], bytearray()


def _rest(chunk: Chunk, at: int, size: int | None = None) -> Chunk:
    data = chunk.data[at:] if size is None else chunk.data[at : at + size]
    return Chunk(
        chunk.side, data, chunk.frame, chunk.time, (chunk.seq + at) & SEQUENCE_MASK, chunk.ack
    )


def _parse(head: bytes) -> tuple[dict[str, str], str]:
    """The headers with the start line, and the HTTP version, which is empty if there is none."""
    start, *lines = head.decode("latin-1").split("\n")
    headers: dict[str, str] = {}
    if found := _STATUS_LINE.fullmatch(start.rstrip("\r")):
        version, headers[":status"] = found.groups()
    elif found := _REQUEST_LINE.fullmatch(start.rstrip("\r")):
        headers[":method"], target, version = found.groups()
        add_target(headers, target)
    else:
        return {}, ""
    name = ""
    for line in lines:
        if line[:1] in (" ", "\t") and name:
            headers[name] += " " + line.strip(" \t\r")
        elif line.find(":") > 0:
            name, _, value = line.partition(":")
            name = name.strip().lower()
            add_header(headers, name, value.strip(" \t\r"))
    return headers, version
