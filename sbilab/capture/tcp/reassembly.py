"""Puts the segments of one connection in order."""

from collections import deque
from collections.abc import Callable

from sbilab.capture.omissions import Omission, Omissions
from sbilab.capture.packets import reverse, source_of
from sbilab.capture.tcp.streams import SEQUENCE_MASK, Chunk, Connection, StreamReader, ahead

# A packet can come this many frames after one that was sent later.
REORDERING = 256
# An acknowledgement that is further ahead than this is not believed.
_LARGEST_WINDOW = 2**24
_LONGEST_RETRANSMISSION = 30.0


class Reassembly:
    """Chunks go straight to the reader while they come in order. Otherwise they are held.

    A new connection is held too, since its first packets may be swapped, or be copies.
    """

    __slots__ = (
        *(
            "_acked",
            "_first_acked",
            "_omissions",
            "closed_at",
            "fins",
            "first_frame",
            "flows",
            "held",
        ),
        *("held_bytes", "last_frame", "next", "reader", "syn", "time"),
    )

    def __init__(self, flow: bytes, frame: int, omissions: Omissions) -> None:
        # The flow of side 0, and those of its copies.
        self.flows = [flow]
        self.first_frame = self.last_frame = frame
        self.time = 0.0
        self.reader: StreamReader | None = None
        self.held: list[Chunk] = []
        self.held_bytes = 0
        # For each side: the sequence number after its SYN, and that of its next byte.
        self.syn: list[int | None] = [None, None]
        self.next: list[int | None] = [None, None]
        self.fins = 0
        self.closed_at: tuple[int, float] | None = None
        self._acked: list[int | None] = [None, None]
        self._first_acked: list[int | None] = [None, None]
        self._omissions = omissions

    def add(self, chunk: Chunk) -> bool:
        """True if the chunk is held."""
        side, expected = chunk.side, self.next[chunk.side]
        if self.reader and not self.held and expected is not None:
            offset = 0 if chunk.seq == expected else ahead(chunk.seq, expected)
            # A chunk that answers bytes which have not come yet waits for them.
            if offset <= 0 and (chunk.ack == self.next[1 - side] or not self._is_early(chunk)):
                self._deliver(self.reader, chunk, offset)
                return False
        self.held.append(chunk)
        self.held_bytes += len(chunk.data)
        return True

    def may_follow(self, side: int, seq: int) -> bool:
        """A quick test. True if the number is a little past the side's start or its next byte."""
        known = self.next[side] or self.syn[side]
        return known is not None and 0 <= seq - known < _LARGEST_WINDOW

    def acknowledge(self, side: int, ack: int) -> bool:
        """The peer has this side's bytes up to `ack`. True if the capture has not shown them."""
        if self._acked[side] is None:
            self._first_acked[side] = ack
        self._acked[side] = ack
        return ack != self.next[side] and self.reader is not None and self.lacks(side)

    def lacks(self, side: int) -> bool:
        acked, expected = self._acked[side], self.next[side]
        # A FIN counts as one byte.
        return (
            acked is not None
            and expected is not None
            and (1 < ahead(acked, expected) < _LARGEST_WINDOW)
        )

    def start(self, number: int, reader_for: Callable[[Connection], StreamReader]) -> None:
        senders = source_of(self.flows[0]), source_of(reverse(self.flows[0]))
        self.next = list(self.syn)
        from_start = self.syn[0] is not None, self.syn[1] is not None
        self.reader = reader_for(Connection(number, senders, from_start))

    def release(self, frame: int, time: float, *, force: bool = False) -> None:
        """Delivers the held chunks, up to one that may yet get what it waits for."""
        if self.reader is None:
            return
        held, self.held, self.held_bytes = self.held, [], 0
        # Most are in order as they are.
        for at, chunk in enumerate(held):
            is_early = chunk.ack != self.next[1 - chunk.side] and self._is_early(chunk)
            if chunk.seq != self.next[chunk.side] or is_early:
                self.held = held[at:]
                break
            self._deliver(self.reader, chunk, 0)
        queues = [deque(sorted(self._of(side), key=self._order(side))) for side in (0, 1)]
        while queues[0] or queues[1]:
            chunk = _first(queues)
            side, expected = chunk.side, self.next[chunk.side]
            offset = self._lost_at_start(chunk) if expected is None else ahead(chunk.seq, expected)
            if not force and (offset > 0 or expected is None or self._is_early(chunk)):
                if frame - chunk.frame < REORDERING:
                    break
                # What the peer has not acknowledged is going to be sent again.
                may_come = offset > 0 and expected is not None and not self.lacks(side)
                if may_come and 0 <= time - chunk.time < _LONGEST_RETRANSMISSION:
                    break
            queues[side].popleft()
            if offset > 0 or self._is_early(chunk):
                self._omissions.add_gap(chunk.time)
            # The packet after a FIN has the next number, and no byte lies between.
            if offset > 0 and (chunk.data or chunk.cut or offset > 1):
                self._omissions.add(Omission.GAP, chunk.frame)
                self.reader.lose(side, offset)
            self._deliver(self.reader, chunk, min(offset, 0))
        self.held = [*queues[0], *queues[1]]
        self.held_bytes = sum(len(chunk.data) for chunk in self.held)

    def _deliver(self, reader: StreamReader, chunk: Chunk, offset: int) -> None:
        """`offset` is negative if the chunk begins with bytes that were delivered before."""
        side, size, cut = chunk.side, len(chunk.data), chunk.cut
        end = (chunk.seq + size + cut) & SEQUENCE_MASK
        if offset:
            if size + cut + offset < 0:
                return
            cut = min(cut, size + cut + offset)
            seq = (chunk.seq - offset) & SEQUENCE_MASK
            chunk = chunk._replace(data=chunk.data[-offset:], seq=seq)
        self.next[side] = end
        if chunk.data:
            reader.feed(chunk)
        if cut:
            self._omissions.add(Omission.CUT, chunk.frame)
            self._omissions.add_loss(chunk.time)
            reader.lose(side, cut)
        if chunk.fin:
            reader.end(side)

    def _lost_at_start(self, first: Chunk) -> int:
        """Without a SYN, the peer's first acknowledgement shows where a side's bytes began."""
        acked = self._first_acked[first.side]
        # Made-up captures have 0 or 1 in every packet.
        lost = ahead(first.seq, acked) if acked is not None and acked > 1 else 0
        return lost if 0 < lost < _LARGEST_WINDOW else 0

    def _is_early(self, chunk: Chunk) -> bool:
        expected = self.next[1 - chunk.side]
        if chunk.ack is None or expected is None:
            return False
        return 1 < ahead(chunk.ack, expected) < _LARGEST_WINDOW

    def _of(self, side: int) -> list[Chunk]:
        return [chunk for chunk in self.held if chunk.side == side]

    def _order(self, side: int) -> Callable[[Chunk], int]:
        origin = next((chunk.seq for chunk in self.held if chunk.side == side), 0)
        return lambda chunk: ahead(chunk.seq, origin)


def _first(queues: list[deque[Chunk]]) -> Chunk:
    """Of the two sides' next chunks, the one that was sent first."""
    if not (queues[0] and queues[1]):
        return (queues[0] or queues[1])[0]
    one, other = queues[0][0], queues[1][0]
    if (answered := _acknowledges(other, one)) != _acknowledges(one, other):
        return one if answered else other
    return one if one.frame < other.frame else other


def _acknowledges(chunk: Chunk, other: Chunk) -> bool:
    return chunk.ack is not None and 0 < ahead(chunk.ack, other.seq) < _LARGEST_WINDOW
