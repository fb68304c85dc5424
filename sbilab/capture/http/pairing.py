"""Pairs the replies of an HTTP/1.1 connection with its requests.

Only their order pairs them. After a loss, TCP's numbers have to show that the order is back.
"""

from collections import deque
from functools import partial

from sbilab.capture.http.assembly import Assembly, PartialExchange
from sbilab.capture.tcp.streams import Chunk, Connection, ahead


class Pairing:
    def __init__(self, connection: Connection, assembly: Assembly) -> None:
        self._connection = connection
        self._assembly = assembly
        self._client: int | None = None
        # The exchanges that have not ended, with their HTTP versions.
        self._open: dict[PartialExchange, str] = {}
        # The requests without a reply, each with what it acknowledges.
        self._waiting: deque[tuple[PartialExchange, int | None]] = deque()
        self._in_order = True
        # A request was lost, so the next reply is probably its own.
        self._is_owed = False
        self._has_stray_reply = False
        self._has_pipelined = False
        self._interim_start: int | None = None

    def request(self, start: Chunk, version: str) -> PartialExchange:
        self._client, self._has_stray_reply = start.side, False
        if self._waiting and self._waiting[-1][1] == start.ack:
            self._has_pipelined = True
        exchange = self._begin(start, version)
        self._waiting.append((exchange, start.ack))
        return exchange

    def interim(self, start: Chunk) -> None:
        if self._interim_start is None:
            self._interim_start = start.seq

    def reply(self, start: Chunk) -> PartialExchange:
        self._client = 1 - start.side
        position = start.seq if self._interim_start is None else self._interim_start
        self._interim_start = None
        is_owed, self._is_owed = self._is_owed, False
        self._has_pipelined |= is_owed and bool(self._waiting)
        while self._waiting and not self._in_order:
            exchange, ack = self._waiting[0]
            if ack is None or self._has_pipelined or ahead(ack, position) < 0:
                self._finish(self._waiting.popleft()[0])
            elif ack == position:
                # The client had all earlier replies when it asked, and this is the next.
                self._in_order = True
            else:
                break
        if self._waiting and self._in_order:
            exchange = self._waiting.popleft()[0]
            if not exchange.done:
                return exchange
        self._has_stray_reply = True
        return self._begin(start, "")

    def lose(self, side: int, *, is_between_messages: bool) -> None:
        self._in_order = False
        is_unanswered = is_between_messages and not self._has_stray_reply
        self._is_owed = side == self._client and (is_unanswered or self._is_owed)

    def check(self, exchange: PartialExchange) -> None:
        """One of its messages has ended."""
        has_request = bool(self._open.get(exchange))
        if not has_request or all(one and one.ended for one in exchange.messages):
            self._finish(exchange)

    def hand_over(self, exchange: PartialExchange) -> None:
        self._open.pop(exchange, None)

    def close(self) -> None:
        for exchange in list(self._open):
            self._finish(exchange)

    def _begin(self, start: Chunk, version: str) -> PartialExchange:
        exchange = self._assembly.begin(self._connection, start.frame, start.time)
        exchange.forget = partial(self._give_up, exchange)
        self._open[exchange] = version
        return exchange

    def _give_up(self, exchange: PartialExchange) -> None:
        if self._waiting and self._waiting[0][0] is exchange:
            self._waiting.popleft()
            self._in_order = False
        self._finish(exchange)

    def _finish(self, exchange: PartialExchange) -> None:
        version = self._open.pop(exchange, "")
        self._assembly.finish(exchange, self._client if version else None, version)
