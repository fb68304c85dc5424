"""What TCP hands to the reader of a connection's two byte streams."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from sbilab.capture.exchanges import Endpoint

SEQUENCE_MASK = 0xFFFFFFFF
_HALF = 0x80000000


class Chunk(NamedTuple):
    """The bytes of one packet."""

    # 0 or 1. Which of them is the client's is not known here.
    side: int
    data: bytes
    frame: int
    time: float
    seq: int
    # None if the packet acknowledges nothing.
    ack: int | None
    # How many more bytes the packet had, and whether its sender closed with it.
    cut: int = 0
    fin: bool = False


@dataclass(frozen=True, slots=True)
class Connection:
    number: int
    # For each side, its sender, and whether it is captured from its first byte.
    senders: tuple[Endpoint, Endpoint]
    from_start: tuple[bool, bool]


class StreamReader(Protocol):
    def feed(self, chunk: Chunk) -> None:
        """The next bytes of a side."""

    def lose(self, side: int, size: int | None) -> None:
        """The next bytes of a side were not captured. `size` is None if it is not known."""

    def end(self, side: int) -> None:
        """A side has sent its last byte."""

    def close(self) -> None:
        """Nothing more of the connection will be read."""


def ahead(seq: int, other: int) -> int:
    """How far one sequence number lies after another. They wrap around."""
    return ((seq - other + _HALF) & SEQUENCE_MASK) - _HALF
