"""What a trace holds that was not read, so that a report can say so."""

from bisect import bisect_left, insort
from dataclasses import dataclass, field
from enum import Enum

_FRAMES_KEPT = 5
_MOST_LOSSES = 4096


class Omission(Enum):
    LINK = "frames of a link type that is not read"
    DAMAGED = "frames whose headers are damaged or cut short"
    FRAGMENT = "later fragments of IP packets, which are not put together"
    GTP_U = "GTP-U packets, which carry the subscribers' own traffic"
    NOT_HTTP = "TCP connections in which no HTTP was recognised"
    COPY = "connections that repeat another one under other addresses, as NAT makes them"
    GAP = "gaps in TCP streams"
    CUT = "packets that the snapshot length cut short"
    EVICTED = "idle connections that were forgotten, because too many were open"
    NO_BOUNDARY = "HTTP packets in which no message or frame begins"
    NO_REQUEST = "replies and bodies whose request was not captured"
    TOO_LARGE = "messages that are over the limit of size"
    TUNNEL = "connections that went on as a WebSocket or another protocol"
    TLS_NO_KEYS = "TLS connections for which there is no key"
    TLS_NO_HANDSHAKE = "TLS connections whose handshake was not captured"
    TLS_CIPHER = "TLS connections with a version or a cipher suite that is not read"
    TLS_WRONG_KEYS = "TLS connections that their keys do not decrypt"
    TLS_RECORD = "TLS records that could not be decrypted"
    HAR_ENTRY = "HAR entries without a method or a URL"


@dataclass(slots=True)
class Occurrences:
    count: int = 0
    # The first few.
    frames: list[int] = field(default_factory=list)


class Omissions:
    def __init__(self) -> None:
        self.counts: dict[Omission, Occurrences] = {}
        # Sentences about whole files.
        self.warnings: list[str] = []
        self._losses: list[float] = []
        # Losses up to this time are no longer told apart.
        self._forgotten = float("-inf")
        self.last_gap = float("-inf")

    def add(self, kind: Omission, frame: int) -> None:
        seen = self.counts.setdefault(kind, Occurrences())
        seen.count += 1
        if len(seen.frames) < _FRAMES_KEPT:
            seen.frames.append(frame)

    def add_loss(self, time: float) -> None:
        """At this time the capture showed that a message may be missing from it."""
        insort(self._losses, time)
        if len(self._losses) > _MOST_LOSSES:
            self._forgotten = self._losses[_MOST_LOSSES // 2]
            del self._losses[: _MOST_LOSSES // 2]

    def add_gap(self, time: float) -> None:
        """A loss that TCP's numbers show. The missing bytes may have been sent long before."""
        self.add_loss(time)
        self.last_gap = max(self.last_gap, time)

    def has_loss(self, start: float, end: float) -> bool:
        at = bisect_left(self._losses, start)
        return start <= self._forgotten or (at < len(self._losses) and self._losses[at] <= end)
