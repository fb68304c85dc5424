"""Finds the connections that NAT makes appear under several pairs of addresses."""

from collections.abc import Iterator

from sbilab.capture.tcp.reassembly import Reassembly
from sbilab.capture.tcp.streams import Chunk

# The copies of a packet are captured within this time.
_SECONDS = 0.5
_FIRST = 12

# A connection, and the side of it that sent a packet.
_Sender = tuple[Reassembly, int]


def twins(connections: list[Reassembly]) -> Iterator[tuple[Reassembly, Reassembly, int]]:
    """Each new connection that repeats an earlier one, with that, and 1 if the sides are swapped.

    NAT keeps sequence numbers and payloads, so the first packets give a copy away. The caller
    merges each pair before it takes the next.
    """
    originals: dict[Reassembly, _Sender] = {}

    def original_of(connection: Reassembly, side: int) -> _Sender:
        while connection in originals:
            connection, swapped = originals[connection]
            side ^= swapped
        return connection, side

    for senders in _senders_of_one_packet(connections):
        one, two = sorted((original_of(*each) for each in senders), key=lambda s: s[0].first_frame)
        swapped = one[1] ^ two[1]
        if one[0] is not two[0] and _agree(one[0], two[0], swapped):
            originals[two[0]] = one[0], swapped
            yield two[0], one[0], swapped


def _senders_of_one_packet(connections: list[Reassembly]) -> list[tuple[_Sender, _Sender]]:
    seen: dict[tuple[int, int | None, bytes], tuple[_Sender, float]] = {}
    pairs: dict[tuple[_Sender, _Sender], None] = {}
    for connection in connections:
        # An exported PDU has no acknowledgement, and its sequence number is made up.
        for chunk in (one for one in connection.held[:_FIRST] if one.data and one.ack is not None):
            sender = connection, chunk.side
            first, time = seen.setdefault((chunk.seq, chunk.ack, chunk.data), (sender, chunk.time))
            if (
                first is not sender
                and abs(chunk.time - time) < _SECONDS
                and _hosts(first[0]) != _hosts(connection)
            ):
                pairs[first, sender] = None
    return list(pairs)


def _hosts(connection: Reassembly) -> set[bytes]:
    addresses = connection.flows[0][:-4]
    return {addresses[: len(addresses) // 2], addresses[len(addresses) // 2 :]}


def _agree(one: Reassembly, other: Reassembly, swapped: int) -> bool:
    """Made-up captures give all connections the same first numbers, but other content."""
    known: dict[tuple[int, int], Chunk] = {(chunk.side, chunk.seq): chunk for chunk in one.held}
    pairs = ((known.get((chunk.side ^ swapped, chunk.seq)), chunk) for chunk in other.held)
    return all(
        ours is None or ours.data.startswith(theirs.data) or theirs.data.startswith(ours.data)
        for ours, theirs in pairs
    )
