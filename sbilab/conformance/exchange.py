"""One request and its reply, whichever side asked."""

import json
import zlib
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

# TS 29.501 clause 6.2
MOST_BYTES = 16_000_000


@dataclass
class Message:
    headers: dict[str, str] = field(default_factory=dict)
    content: bytes = b""

    @property
    def media_type(self) -> str:
        return self.headers.get("content-type", "").partition(";")[0].strip().lower()

    @cached_property
    def decoded(self) -> bytes:
        if self.headers.get("content-encoding", "").lower() != "gzip":
            return self.content
        try:
            return zlib.decompressobj(wbits=31).decompress(self.content, MOST_BYTES)
        except zlib.error:
            return self.content

    @cached_property
    def json(self) -> Any:
        """None if the content is not JSON."""
        try:
            value = json.loads(self.decoded.decode())
            # NaN and lone surrogates get through Python's parser, but are not JSON in UTF-8.
            json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
        except (ValueError, RecursionError):
            return None
        return value


@dataclass(eq=False)
class Exchange:
    """`theirs` is the server's half: its reply, or, if `incoming`, its notification."""

    method: str
    url: str
    version: str
    ours: Message
    theirs: Message = field(default_factory=Message)
    status: int = 0
    incoming: bool = False
    # Why there is no reply.
    error: str | None = None

    @property
    def body(self) -> Any:
        return self.theirs.json

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def header(self, name: str) -> str:
        return self.theirs.headers.get(name, "")

    def at(self, *path: str | int) -> Any:
        return dig(self.body, *path)

    def each(self, *path: str | int) -> list[Any]:
        return listed(self.at(*path))


def dig(value: Any, *path: str | int) -> Any:
    """What lies at the path, or None. A server under test can send any shape."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            value = value[step]
        else:
            return None
    return value


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def stamp(seconds: float) -> str:
    return datetime.fromtimestamp(int(seconds), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def instant(text: Any) -> float | None:
    """The time of a date-time with an offset, or None."""
    try:
        parsed = datetime.fromisoformat(text.upper())
        return parsed.timestamp() if parsed.tzinfo else None
    except (AttributeError, ValueError, OverflowError):
        return None


def mask(*features: int) -> str:
    """SupportedFeatures: feature n is bit n-1 (TS 29.571 clause 5.2.2)."""
    return f"{sum(1 << feature - 1 for feature in set(features)):X}"


def features(text: Any) -> set[int]:
    try:
        bits = int(text, 16)
    except (TypeError, ValueError):
        return set()
    return {number for number in range(1, 257) if bits >> number - 1 & 1}
