"""Reads the exchanges of an HTTP/2 connection, of which any part may be missing."""

from dataclasses import dataclass, field
from functools import partial

from sbilab.capture.http import frames
from sbilab.capture.http.assembly import LARGEST_HEAD, Assembly, PartialExchange, PartialMessage
from sbilab.capture.http.frames import END_HEADERS, END_STREAM, HEADER_SIZE, PREFACE
from sbilab.capture.http.header_table import HeaderTable
from sbilab.capture.omissions import Omission
from sbilab.capture.tcp.streams import Chunk, Connection, ahead

_OF_REQUESTS = frozenset((":method", ":path", ":scheme", ":authority"))
_MOST_UNANSWERED = 1000
_MOST_BLOCK_PARTS = 4096
_MOST_OPEN_AT_GAP = 500


@dataclass(slots=True)
class _Block:
    """A header block that goes on in further frames."""

    kind: int
    flags: int
    stream: int
    data: bytes
    frames: list[int]


@dataclass(slots=True)
class _Side:
    table: HeaderTable
    # Whether the next byte is known to begin a frame, and whether that is beyond doubt.
    in_step: bool
    is_sure: bool
    # The start of a frame, with the packets that carried it, and how long it has to get.
    parts: list[bytes] = field(default_factory=list)
    frames: list[int] = field(default_factory=list)
    size: int = 0
    needed: int = 0
    # What is left of a frame that has a hole.
    skip: int = 0
    block: _Block | None = None
    # Bytes were lost since the last header block. They may have changed the table.
    after_gap: bool = False
    # The streams that were open at that time. Their trailers may have been lost.
    interrupted: set[int] = field(default_factory=set)
    last: Chunk | None = None


class Http2Reader:
    def __init__(self, connection: Connection, assembly: Assembly) -> None:
        self._connection = connection
        self._assembly = assembly
        self._sides = [
            _Side(HeaderTable(from_start=known), known, known) for known in connection.from_start
        ]
        self._streams: dict[int, PartialExchange] = {}
        self._client: int | None = None
        self._last_request = -1
        # The streams that have no reply yet. None if some of them may be unknown.
        self._unanswered: set[int] | None = set()

    def adopt(self, exchange: PartialExchange, client: int) -> None:
        """The request that asked for the upgrade to HTTP/2 is stream 1 (RFC 7540 clause 3.2)."""
        self._client, self._last_request, self._streams[1] = client, 1, exchange
        exchange.forget = partial(self._finish, 1)

    def feed(self, chunk: Chunk) -> None:
        side, data = self._sides[chunk.side], chunk.data
        side.last = chunk
        if side.skip:
            data, side.skip = data[side.skip :], max(side.skip - len(data), 0)
        if not side.in_step:
            if (at := frames.find_frame(data)) is None:
                self._assembly.unread(chunk)
                return
            data, side.in_step = data[at:], True
        carriers = [chunk.frame]
        if side.parts:
            side.parts.append(data)
            side.frames.append(chunk.frame)
            side.size += len(data)
            if side.size < side.needed:
                return
            data, carriers, side.parts = b"".join(side.parts), side.frames, []
        at, needed = 0, HEADER_SIZE
        while len(data) - at >= HEADER_SIZE:
            length, kind, flags, stream = frames.header_at(data, at)
            needed = HEADER_SIZE + length
            if kind == PREFACE[3] and data.startswith(PREFACE[:HEADER_SIZE], at):
                self._client, side.is_sure, needed = chunk.side, True, len(PREFACE)
            elif not (side.is_sure or frames.is_plausible(length, kind, flags, stream)):
                self._assembly.unread(chunk)
                self.lose(chunk.side, None)
                return
            if at + needed > len(data):
                break
            if stream and kind <= frames.CONTINUATION:
                payload = data[at + HEADER_SIZE : at + needed]
                self._frame(chunk, kind, flags, stream, payload, length, carriers)
            at, needed, carriers = at + needed, HEADER_SIZE, [chunk.frame]
        if at < len(data):
            side.parts, side.frames = [data[at:]], carriers
            side.size, side.needed = len(data) - at, needed

    def lose(self, side: int, size: int | None) -> None:
        state = self._sides[side]
        start, state.parts = b"".join(state.parts), []
        if len(start) >= HEADER_SIZE and state.last:
            length, kind, flags, stream = frames.header_at(start, 0)
            if stream and kind <= frames.CONTINUATION:
                payload = start[HEADER_SIZE:]
                self._frame(state.last, kind, flags, stream, payload, length, state.frames)
            state.skip = state.needed - len(start)
        if size is not None and size <= state.skip:
            state.skip -= size
            return
        state.skip, state.in_step, state.is_sure, state.after_gap = 0, False, False, True
        if state.block and state.last:
            self._headers(state.last, state.block, is_whole=False)
        if size is None:
            state.table.forget()
        # A stream whose end was lost stays open, and each later gap would have to visit it.
        while len(self._streams) > _MOST_OPEN_AT_GAP:
            self._finish(next(iter(self._streams)))
        for stream, exchange in self._streams.items():
            if (message := exchange.messages[side]) and not message.ended:
                message.after_gap = True
                state.interrupted.add(stream)

    def end(self, side: int) -> None:
        """Each stream has an end of its own."""

    def close(self) -> None:
        for side in (0, 1):
            if self._sides[side].parts or self._sides[side].block:
                self.lose(side, None)
        for stream in list(self._streams):
            self._finish(stream)

    def _frame(
        self,
        chunk: Chunk,
        kind: int,
        flags: int,
        stream: int,
        payload: bytes,
        length: int,
        carriers: list[int],
    ) -> None:
        """`payload` is shorter than `length` if the rest of the frame was lost."""
        side, is_whole = self._sides[chunk.side], len(payload) == length
        if side.block and (kind != frames.CONTINUATION or stream != side.block.stream):
            self._headers(chunk, side.block, is_whole=False)
        if kind == frames.DATA:
            exchange, message = self._message(chunk, stream, carriers)
            content = frames.block_of(payload, kind, flags, length)
            self._assembly.add_content(exchange, message, content)
            message.message.lost_content |= not is_whole
            if not message.has_head:
                message.message.lost_headers = message.message.lost_content = True
            if flags & END_STREAM:
                side.interrupted.discard(stream)
                self._end_message(stream, message)
        elif kind == frames.RST_STREAM:
            # A reply may already be on its way to a client that gives up.
            if stream in self._streams and chunk.side != self._client:
                self._finish(stream)
        elif kind in (frames.HEADERS, frames.PUSH_PROMISE, frames.CONTINUATION):
            data = frames.block_of(payload, kind, flags, length)
            if kind != frames.CONTINUATION:
                side.block = _Block(kind, flags, stream, data, carriers.copy())
            elif side.block:
                side.block.data += data
                side.block.frames += carriers
            else:
                side.table.forget()
                return
            block = side.block
            if is_large := len(block.data) > LARGEST_HEAD or len(block.frames) > _MOST_BLOCK_PARTS:
                self._assembly.omissions.add(Omission.TOO_LARGE, chunk.frame)
                block.data = block.data[:LARGEST_HEAD]
            if flags & END_HEADERS or is_large or not is_whole:
                self._headers(chunk, block, is_whole=is_whole and not is_large)

    def _headers(self, chunk: Chunk, block: _Block, *, is_whole: bool) -> None:
        side, stream = self._sides[chunk.side], block.stream
        if side.after_gap and (side.interrupted or not self._lost_no_block(chunk, stream)):
            side.table.forget()
            side.interrupted.clear()
        side.block, side.after_gap = None, False
        headers, has_all = side.table.decode(block.data)
        if not is_whole:
            side.table.forget()
        if block.kind == frames.PUSH_PROMISE:
            # No client asked for it, so its stream counts as one without a request.
            self._unanswered = None
            return
        if ":status" in headers:
            self._client = 1 - chunk.side
        elif self._client is None and not _OF_REQUESTS.isdisjoint(headers):
            self._client = chunk.side
        exchange, message = self._message(chunk, stream, block.frames)
        is_interim = ":status" in headers and headers[":status"][:1] == "1"
        # A later block has trailers, which say nothing that is judged.
        if not (is_interim or message.has_head or message.message.lost_content):
            message.has_head, message.message.headers = True, headers
            message.message.lost_headers = not (has_all and is_whole)
            message.message.cut_headers = not is_whole
            message.after_gap = False
            self._assembly.count_bytes(exchange, len("".join(headers.values())))
            self._count_stream(chunk.side, stream)
        if block.flags & END_STREAM:
            self._end_message(stream, message)

    def _count_stream(self, side: int, stream: int) -> None:
        if side == self._client:
            if self._unanswered is not None:
                self._unanswered.add(stream)
                if stream != self._last_request + 2 or len(self._unanswered) > _MOST_UNANSWERED:
                    self._unanswered = None
            self._last_request = stream
        elif self._unanswered is not None:
            if stream in self._unanswered:
                self._unanswered.remove(stream)
            else:
                self._unanswered = None

    def _lost_no_block(self, chunk: Chunk, stream: int) -> bool:
        """Whether the stream ids prove that a gap held only other frames, as after a filter."""
        if chunk.side == self._client:
            return stream == self._last_request + 2
        client = self._sides[1 - chunk.side]
        if self._unanswered != {stream} or client.after_gap or not client.last or not chunk.ack:
            return False
        # The server can have answered only what it has acknowledged. No request is shorter.
        unseen = ahead(chunk.ack, client.last.seq + len(client.last.data))
        return unseen <= HEADER_SIZE and not (client.parts or client.block)

    def _message(
        self, chunk: Chunk, stream: int, carriers: list[int]
    ) -> tuple[PartialExchange, PartialMessage]:
        if (exchange := self._streams.get(stream)) is None:
            exchange = self._assembly.begin(self._connection, carriers[0], chunk.time)
            exchange.forget = partial(self._finish, stream)
            self._streams[stream] = exchange
        if (message := exchange.messages[chunk.side]) is None:
            message = exchange.messages[chunk.side] = PartialMessage(chunk.time)
        message.carried_by(carriers, chunk.time)
        return exchange, message

    def _end_message(self, stream: int, message: PartialMessage) -> None:
        message.ended = True
        one, other = self._streams[stream].messages
        if one and other and one.ended and other.ended:
            self._finish(stream)

    def _finish(self, stream: int) -> None:
        self._assembly.finish(self._streams.pop(stream), self._client, "2")
