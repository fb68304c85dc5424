"""Sorts segments into connections, and decides when each begins and ends."""

from collections.abc import Callable
from itertools import count

from sbilab.capture.omissions import Omission, Omissions
from sbilab.capture.packets import ACK, EXPORTED, FIN, PSH, RST, SYN, Segment, reverse
from sbilab.capture.tcp.copies import twins
from sbilab.capture.tcp.reassembly import REORDERING, Reassembly
from sbilab.capture.tcp.streams import SEQUENCE_MASK, Chunk, Connection, StreamReader, ahead

MOST_CONNECTIONS = 20_000
MOST_HELD_BYTES = 32 * 2**20
_MOST_HELD_CHUNKS = 4096
# A jump of this size is a new connection on the same ports, whose SYN was not captured.
_LARGEST_GAP = 2**26
# A closed connection stays for this long, so that late copies of its packets are known as such.
_LINGER_SECONDS, _LINGER_FRAMES = 5.0, 20_000


class Connections:
    def __init__(
        self, reader_for: Callable[[Connection], StreamReader], omissions: Omissions
    ) -> None:
        self._reader_for = reader_for
        self._omissions = omissions
        self._numbers = count(1)
        self._by_flow: dict[bytes, tuple[Reassembly, int]] = {}
        # These are ordered sets.
        self._open: dict[Reassembly, None] = {}
        self._holding: dict[Reassembly, None] = {}
        self._closed: dict[Reassembly, None] = {}
        # The sides whose acknowledged bytes have not come, with the frame and time of the news.
        self._lacking: dict[tuple[Reassembly, int], tuple[int, float]] = {}
        # The next sequence number that is made up for each flow of exported PDUs.
        self._exported: dict[bytes, int] = {}

    def add(self, segment: Segment, frame: int, time: float) -> None:
        flow, seq, ack, flags, payload, cut = segment
        known = self._by_flow.get(flow)
        if known and flags | PSH == ACK | PSH and not cut:
            # Nearly every packet: it only acknowledges, or has the next bytes.
            connection, side = known
            if not payload or connection.may_follow(side, seq):
                connection.last_frame, connection.time = frame, time
                if connection.acknowledge(1 - side, ack):
                    self._lacking.setdefault((connection, 1 - side), (frame, time))
                if payload and connection.add(Chunk(side, payload, frame, time, seq, ack)):
                    self._holding[connection] = None
                return
        carries = bool(payload or cut) and not flags & RST
        if flags & EXPORTED:
            seq = self._exported.get(flow, 0)
            self._exported[flow] = (seq + len(payload) + cut) & SEQUENCE_MASK
        elif flags & SYN:
            seq = (seq + 1) & SEQUENCE_MASK
        if known and (flags & SYN or carries) and _is_another(*known, seq, flags):
            self._finish(known[0])
            known = None
        if known is None:
            if not (carries or flags & SYN):
                return
            known = self._begin(flow, frame)
        connection, side = known
        connection.last_frame, connection.time = frame, time
        if flags & SYN:
            connection.syn[side] = seq
            if connection.reader and connection.next[side] is None:
                connection.next[side] = seq
        if flags & ACK and connection.acknowledge(1 - side, ack):
            self._lacking.setdefault((connection, 1 - side), (frame, time))
        if carries or flags & FIN:
            acked = ack if flags & ACK else None
            if connection.add(
                Chunk(side, payload, frame, time, seq, acked, cut, bool(flags & FIN))
            ):
                self._holding[connection] = None
        if flags & (FIN | RST):
            connection.fins |= 3 if flags & RST else 1 << side
            if connection.fins == 3 and connection.closed_at is None:
                connection.closed_at = frame, time
                self._closed[connection] = None

    def sweep(self, frame: int, time: float) -> int:
        """Call it every few hundred frames. Returns the first frame that is still held."""
        self._merge_copies()
        is_full = sum(one.held_bytes for one in self._holding) > MOST_HELD_BYTES
        for connection in list(self._holding):
            force = is_full or len(connection.held) > _MOST_HELD_CHUNKS
            if force or frame - connection.first_frame >= REORDERING:
                self._release(connection, frame, time, force=force)
        self._note_losses(frame - REORDERING)
        for connection in list(self._closed):
            closed_frame, closed_time = connection.closed_at or (frame, time)
            frames, seconds = frame - closed_frame, time - closed_time
            if frames < REORDERING or (frames < _LINGER_FRAMES and seconds < _LINGER_SECONDS):
                break
            self._finish(connection)
        if len(self._open) > MOST_CONNECTIONS:
            by_age = sorted(self._open, key=lambda one: (not one.closed_at, one.last_frame))
            for connection in by_age[: MOST_CONNECTIONS // 10]:
                if not connection.closed_at:
                    self._omissions.add(Omission.EVICTED, connection.last_frame)
                self._finish(connection)
        held = (chunk.frame for connection in self._holding for chunk in connection.held)
        return min(held, default=frame + 1)

    def close(self) -> None:
        self._merge_copies()
        for connection in list(self._open):
            self._finish(connection)

    def _begin(self, flow: bytes, frame: int) -> tuple[Reassembly, int]:
        connection = Reassembly(flow, frame, self._omissions)
        self._open[connection] = None
        self._by_flow[reverse(flow)], self._by_flow[flow] = (connection, 1), (connection, 0)
        return connection, 0

    def _release(self, connection: Reassembly, frame: int, time: float, *, force: bool) -> None:
        if connection.reader is None:
            connection.start(next(self._numbers), self._reader_for)
        connection.release(frame, time, force=force)
        if not connection.held:
            self._holding.pop(connection, None)

    def _note_losses(self, before: int) -> None:
        for (connection, side), (frame, time) in list(self._lacking.items()):
            if frame < before:
                del self._lacking[connection, side]
                if connection.lacks(side):
                    self._omissions.add_gap(time)

    def _merge_copies(self) -> None:
        new = [connection for connection in self._holding if connection.reader is None]
        for copy, original, swapped in twins(new):
            self._omissions.add(Omission.COPY, copy.first_frame)
            self._forget(copy)
            for chunk in copy.held:
                original.add(chunk._replace(side=chunk.side ^ swapped))
            original.held.sort(key=lambda chunk: chunk.frame)
            for side in (0, 1):
                original.syn[side] = original.syn[side] or copy.syn[side ^ swapped]
            for flow in map(reverse, copy.flows) if swapped else copy.flows:
                original.flows.append(flow)
                self._by_flow[flow], self._by_flow[reverse(flow)] = (original, 0), (original, 1)

    def _finish(self, connection: Reassembly) -> None:
        if connection.reader is None and not any(one.data or one.cut for one in connection.held):
            # Somebody tried to connect, and could send nothing.
            self._omissions.add_loss(connection.time)
        else:
            self._release(connection, 0, 0, force=True)
        for side in (0, 1):
            news = self._lacking.pop((connection, side), None)
            if connection.lacks(side):
                self._omissions.add_gap(news[1] if news else connection.time)
        if connection.reader:
            connection.reader.close()
        self._forget(connection)

    def _forget(self, connection: Reassembly) -> None:
        for members in (self._open, self._holding, self._closed):
            members.pop(connection, None)
        for flow in (*connection.flows, *map(reverse, connection.flows)):
            self._by_flow.pop(flow, None)
            self._exported.pop(flow, None)


def _is_another(connection: Reassembly, side: int, seq: int, flags: int) -> bool:
    """Whether a packet belongs to a later connection between the same ports."""
    if seq == connection.next[side] or flags & EXPORTED:
        return False
    held = (chunk.seq for chunk in connection.held if chunk.side == side)
    known = (connection.next[side], connection.syn[side], next(held, None))
    position = next((one for one in known if one is not None), None)
    if position is None:
        return False
    if flags & SYN and connection.syn[side] is not None:
        return seq != connection.syn[side]
    if flags & SYN:
        # It can come just after the first data.
        return connection.reader is not None or not -65_536 < ahead(seq, position) <= 0
    return abs(ahead(seq, position)) > _LARGEST_GAP
