"""HTTP exchanges as a capture shows them, with what it lost of each."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Endpoint(NamedTuple):
    # An IP address, or a name in a HAR file. It is empty if the capture does not have it.
    host: str = ""
    port: int = 0

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}" if self.port else host


@dataclass(slots=True)
class CapturedMessage:
    time: float
    end_time: float
    frames: list[int] = field(default_factory=list)
    # Names are in lower case. The request line and the status are given as in HTTP/2.
    headers: dict[str, str] = field(default_factory=dict)
    # Of a body that was not captured whole, this is the start.
    content: bytes = b""
    # Whether the message may have had more headers, or more content, than these.
    lost_headers: bool = False
    lost_content: bool = False
    # Of HTTP/2: the header block breaks off, so even a header of the static table may be lost.
    cut_headers: bool = False


@dataclass(slots=True)
class CapturedExchange:
    client: Endpoint
    server: Endpoint
    # It tells the connections of a trace apart. A HAR file has none.
    connection: int | None
    version: str
    request: CapturedMessage
    reply: CapturedMessage | None = None

    @property
    def method(self) -> str | None:
        return self.request.headers.get(":method")

    @property
    def target(self) -> str | None:
        """The path with its query."""
        return self.request.headers.get(":path")

    @property
    def authority(self) -> str | None:
        return self.request.headers.get(":authority") or self.request.headers.get("host")

    @property
    def status(self) -> int | None:
        text = self.reply.headers.get(":status", "") if self.reply else ""
        return int(text) if len(text) == 3 and text.isascii() and text.isdigit() else None

    @property
    def frames(self) -> list[int]:
        return sorted({*self.request.frames, *(self.reply.frames if self.reply else ())})


def add_header(headers: dict[str, str], name: str, value: str) -> None:
    """A repeated header is one list (RFC 9110 clause 5.3)."""
    headers[name] = f"{headers[name]}, {value}" if name in headers else value


def add_target(headers: dict[str, str], target: str) -> None:
    """A request to a proxy has a whole URL as its target (RFC 9112 clause 3.2.2)."""
    scheme, is_url, rest = target.partition("://")
    if is_url and scheme.lower() in ("http", "https"):
        end = min((at for at in map(rest.find, "/?") if at >= 0), default=len(rest))
        headers[":scheme"], headers[":authority"] = scheme.lower(), rest[:end].rpartition("@")[2]
        target = "/" + rest[end:].removeprefix("/")
    headers[":path"] = target
