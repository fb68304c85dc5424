"""Collects the parts of each exchange, and hands the exchanges on in the order of their start."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count

from sbilab.capture.exchanges import CapturedExchange, CapturedMessage
from sbilab.capture.omissions import Omission, Omissions
from sbilab.capture.tcp.streams import Chunk, Connection

LARGEST_BODY = 16_000_000
LARGEST_HEAD = 256 * 2**10
MOST_UNANSWERED = 20_000
MOST_BUFFERED_BYTES = 256 * 2**20
_MOST_IN_ORDER, _MOST_BYTES_IN_ORDER = 2_000, 32 * 2**20
_LONGEST_WAIT = 600.0
_MOST_FRAMES = 20_000


class PartialMessage:
    """A message whose bytes are still coming."""

    __slots__ = ("after_gap", "ended", "has_head", "message", "parts", "size")

    def __init__(self, time: float) -> None:
        self.message = CapturedMessage(time, time)
        self.parts: list[bytes] = []
        self.size = 0
        self.has_head = False
        self.ended = False
        # Bytes of the connection were lost while it was open. They may have been its own.
        self.after_gap = False

    def carried_by(self, frames: list[int], time: float) -> None:
        self.message.end_time = time
        if len(self.message.frames) < _MOST_FRAMES:
            self.message.frames += frames

    def finished(self) -> CapturedMessage:
        message = self.message
        message.content = b"".join(self.parts)
        if not self.ended or self.after_gap:
            message.lost_content |= message.headers.get("content-length") != str(self.size)
        return message


class PartialExchange:
    """`messages` has what each side of the connection sent. `forget` tells its reader."""

    __slots__ = ("connection", "done", "forget", "frame", "messages", "result", "size", "time")

    def __init__(self, connection: Connection, frame: int, time: float) -> None:
        self.connection = connection
        self.frame, self.time = frame, time
        self.messages: list[PartialMessage | None] = [None, None]
        self.size = 0
        self.done = False
        self.result: CapturedExchange | None = None
        self.forget: Callable[[], object] | None = None


class Assembly:
    def __init__(self, omissions: Omissions) -> None:
        self.omissions = omissions
        self._numbers = count()
        self._in_order: list[tuple[int, int, PartialExchange]] = []
        # Those that others no longer wait for. Each is handed on when it ends.
        self._overdue: dict[PartialExchange, None] = {}
        self._late: list[PartialExchange] = []
        self._bytes = 0

    def begin(self, connection: Connection, frame: int, time: float) -> PartialExchange:
        exchange = PartialExchange(connection, frame, time)
        heapq.heappush(self._in_order, (frame, next(self._numbers), exchange))
        return exchange

    def add_content(self, exchange: PartialExchange, to: PartialMessage, data: bytes) -> None:
        if to.message.lost_content or not data:
            return
        if to.size + len(data) > LARGEST_BODY or self._bytes > MOST_BUFFERED_BYTES:
            self.omissions.add(Omission.TOO_LARGE, exchange.frame)
            to.message.lost_content = True
            return
        to.parts.append(data)
        to.size += len(data)
        self.count_bytes(exchange, len(data))

    def count_bytes(self, exchange: PartialExchange, size: int) -> None:
        if not exchange.done:
            exchange.size += size
            self._bytes += size

    def finish(self, exchange: PartialExchange, client: int | None, version: str) -> None:
        """`client` is the client's side, if that is known."""
        if exchange.done:
            return
        exchange.done, exchange.forget = True, None
        request = exchange.messages[client] if client is not None else None
        if client is None or request is None or not request.has_head:
            self.omissions.add(Omission.NO_REQUEST, exchange.frame)
            self.omissions.add_loss(exchange.time)
        else:
            reply, connection = exchange.messages[1 - client], exchange.connection
            exchange.result = CapturedExchange(
                connection.senders[client],
                connection.senders[1 - client],
                connection.number,
                version,
                request.finished(),
                reply.finished() if reply else None,
            )
        exchange.messages = [None, None]
        if exchange in self._overdue:
            del self._overdue[exchange]
            self._late.append(exchange)

    def unread(self, chunk: Chunk) -> None:
        self.omissions.add(Omission.NO_BOUNDARY, chunk.frame)
        self.omissions.add_loss(chunk.time)

    def release(self, before: float, time: float) -> Iterator[CapturedExchange]:
        """Those that began before that frame, as far as they have ended."""
        ready, waiting = [], self._in_order
        while waiting:
            frame, _, exchange = waiting[0]
            is_full = len(waiting) > _MOST_IN_ORDER or self._bytes > _MOST_BYTES_IN_ORDER
            if not is_full and (frame >= before or not exchange.done):
                break
            heapq.heappop(waiting)
            if exchange.done:
                ready.append(exchange)
                self._bytes -= exchange.size
            else:
                self._overdue[exchange] = None
        while oldest := next(iter(self._overdue), None):
            is_full = len(self._overdue) > MOST_UNANSWERED or self._bytes > MOST_BUFFERED_BYTES // 2
            if not (oldest.forget and (is_full or time - oldest.time > _LONGEST_WAIT)):
                break
            oldest.forget()
            self._settle_late(ready)
        self._settle_late(ready)
        return (exchange.result for exchange in ready if exchange.result)

    def _settle_late(self, ready: list[PartialExchange]) -> None:
        self._bytes -= sum(exchange.size for exchange in self._late)
        ready += self._late
        self._late.clear()
