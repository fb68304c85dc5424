"""HTTP messages and exchanges, whichever source they come from."""

import contextlib
import json
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import orjson

from sbilab.common.jsontext import has_long_number

# The largest body that TS 29.501 clause 6.2 allows.
MOST_BYTES = 16_000_000


@dataclass
class Message:
    """A request or a reply. Header names are in lower case, and `content` is as it was sent."""

    headers: dict[str, str] = field(default_factory=dict)
    content: bytes = b""
    # In a capture: the message may have had more headers, or more content, than these.
    lost_headers: bool = False
    lost_content: bool = False

    @property
    def media_type(self) -> str:
        return media_type_in(self.headers.get("content-type", ""))

    @property
    def coding(self) -> str:
        lost = "gzip" if self.lost_headers and self.content.startswith(b"\x1f\x8b") else ""
        return self.headers.get("content-encoding", lost).strip().lower()

    @property
    def decoded(self) -> bytes:
        """The content without its gzip coding. What does not decompress stays as it is."""
        is_plain = not self.lost_headers and "content-encoding" not in self.headers
        return self.content if is_plain else self._decompressed

    @cached_property
    def _decompressed(self) -> bytes:
        if self.coding not in ("gzip", "x-gzip"):
            return self.content
        try:
            return zlib.decompressobj(wbits=31).decompress(self.content, MOST_BYTES)
        except zlib.error:
            return self.content

    @cached_property
    def json(self) -> Any:
        """None if the content is not JSON."""
        try:
            return any_json(self.decoded)
        except ValueError:
            return None


@dataclass(eq=False)
class Exchange:
    """A request and its reply. The status is 0 if there is no reply."""

    method: str
    # An absolute URL, or a path with its query.
    url: str
    version: str
    request: Message
    reply: Message = field(default_factory=Message)
    status: int = 0
    # Why there is no reply, if that is known.
    error: str | None = None

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300


def any_json(text: bytes) -> Any:
    """Parses whatever RFC 8259 allows, without a receiver's limits. Raises ValueError."""
    # The quick parser rounds integers beyond 64 bits, and refuses some deep texts.
    if not has_long_number(text):
        with contextlib.suppress(orjson.JSONDecodeError):
            return orjson.loads(text)
    try:
        value = json.loads(text.decode())
        # NaN and lone surrogates get through Python's parser, but are not JSON in UTF-8.
        json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        # Without the parser's words, which differ from one bad text to the next.
        raise ValueError("the body is not JSON") from None
    return value


def media_type_in(content_type: str) -> str:
    return content_type.partition(";")[0].strip().lower()


def accepts(header: str, *names: str) -> bool:
    """Whether an Accept or Accept-Encoding value admits something.

    `names` are its name and then its wildcards. The first of them that the header lists decides.
    """
    if header in names:
        return True
    weights = {}
    for item in header.lower().replace(" ", "").split(","):
        name, *parameters = item.split(";")
        weights[name] = not any(p.startswith("q=") and not p[2:].strip("0.") for p in parameters)
    return next((weights[name] for name in names if name in weights), False)


def gzip_etag(tag: str) -> str:
    """A strong tag has to differ between the codings of a body (RFC 9110 clause 8.8.3.3)."""
    return f'{tag[:-1]}-gzip"'
