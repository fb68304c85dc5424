"""HTTP requests and responses over ASGI, with their content codings (TS 29.500 clause 6.9.2.1)."""

import asyncio
import contextlib
import gzip
import re
import time
import zlib
from collections.abc import Awaitable, Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import quote

from starlette.types import Message, Receive, Scope, Send

from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.judge.messages import accepts, gzip_etag

JSON = "application/json"
PROBLEM_JSON = "application/problem+json"
# The key in a scope for what a client's verified TLS certificate says.
CERTIFICATE = "sbilab.certificate"
# The keys in a scope for the path of `--api-root`, and for that path if the request began with it.
API_PREFIX, SENT_PREFIX = "sbilab.api_prefix", "sbilab.sent_prefix"
# A body up to this size is checked on the event loop, and does not count for limits.buffered_bytes.
SMALL_BODY = 65_536

_WORTH_COMPRESSING = 1024
_INFLATE_STEP = 1 << 18
_PIECE = 1 << 18
_DISCARD_SECONDS = 1
_LENGTH = re.compile("[0-9]{1,30}")
_HEADER_TEXT = "".join(map(chr, range(0x20, 0x7F)))


class Disconnected(Exception):
    """The client left before its request was complete."""


class BodyBudget:
    """Bounds the memory that large bodies take together, and for how long."""

    def __init__(self, limits: Limits) -> None:
        self._capacity = limits.buffered_bytes
        self.body_seconds = limits.body_seconds
        self._held: dict[Request, int] = {}

    def hold(self, request: "Request", size: int) -> None:
        self.free(request)
        if sum(self._held.values()) + size > self._capacity:
            detail = f"bodies of over {self._capacity} bytes in all are being served"
            raise Refusal(
                Cause.NF_CONGESTION,
                f"{detail} (setting limits.buffered_bytes)",
                headers={"Retry-After": "1"},
            )
        self._held[request] = size

    def free(self, request: "Request") -> bool:
        """Whether it had a large body."""
        return self._held.pop(request, None) is not None


class Request:
    __slots__ = ("_budget", "_receive", "body", "headers", "reply", "scope", "unread")

    def __init__(self, scope: Scope, receive: Receive, budget: BodyBudget | None = None) -> None:
        self.scope = scope
        self._budget = budget
        self._receive = receive
        # For the journal: the request's body once it is read, and the reply's, both uncompressed.
        self.body: bytes | None = None
        self.reply = b""
        headers: dict[str, str] = {}
        for raw_name, raw_value in scope["headers"]:
            name, value = raw_name.decode("latin-1"), raw_value.decode("latin-1")
            headers[name] = f"{headers[name]}, {value}" if name in headers else value
        self.headers = headers
        # Whether some of an HTTP/1 body is still unread. HTTP/2 can abandon a stream instead.
        self.unread = scope["http_version"] != "2" and (
            headers.get("content-length", "0") != "0" or "transfer-encoding" in headers
        )

    @property
    def api_prefix(self) -> str:
        """What the lab's own links begin with, whether or not this request did."""
        return str(self.scope.get(API_PREFIX, ""))

    @property
    def target(self) -> str:
        """The path and the query, with the prefix of the API root if that was sent."""
        return f"{self.scope.get(SENT_PREFIX, '')}{self.target_below_root}"

    @property
    def target_below_root(self) -> str:
        query = self.scope["query_string"].decode("latin-1")
        return f"{self.scope['path']}?{query}" if query else str(self.scope["path"])

    async def content(self, limit: int) -> bytes:
        """The body, decompressed, of at most `limit` bytes."""
        if self.body is not None:
            return self.body
        coding = self.headers.get("content-encoding", "").strip().lower()
        if coding not in ("", "identity", "gzip", "x-gzip"):
            raise Refusal(
                HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
                f"the content coding {quoted(coding)} is not supported",
                in_header("Content-Encoding"),
                headers={"Accept-Encoding": "gzip"},
                blameless=True,  # TS 29.500 clause 6.9.2.1 lets a client try one
            )
        declared = self.headers.get("content-length")
        announced = int(declared) if declared and _LENGTH.fullmatch(declared) else 0
        if announced > limit:
            self._check_size(announced, limit)
        chunks: list[bytes] = []
        size, more, started = 0, True, time.monotonic()
        while more:
            message = await (self._receive_more(started) if chunks else self._receive())
            if message["type"] == "http.disconnect":
                raise Disconnected
            chunks.append(message.get("body", b""))
            more, size = message.get("more_body", False), size + len(chunks[-1])
            self.unread = self.unread and more
            self._check_size(size, limit)
        # Both engines check this too. A body that was cut short must never count as whole.
        if declared is not None and declared.lstrip("0") != str(size).lstrip("0"):
            detail = f"Content-Length is {quoted(declared)}, but {size} bytes came"
            raise Refusal(Cause.INCORRECT_LENGTH, detail, in_header("Content-Length"))
        content = b"".join(chunks)
        if coding.endswith("gzip"):
            content = await self._gunzip(content, limit)
        self.body = content
        return content

    async def keeps_connection(self) -> bool:
        """Discards what is left of an HTTP/1 body. False if the connection has to end instead.

        An engine closes a connection on an unread body, and the client may then lose our reply.
        """
        if "expect" not in self.headers:  # such a client sends no body before 100 Continue
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_DISCARD_SECONDS):
                    while self.unread:
                        self.unread = (await self._receive()).get("more_body", False)
        return not self.unread

    async def _receive_more(self, started: float) -> Message:
        body_seconds = self._budget.body_seconds if self._budget else Limits().body_seconds
        try:
            async with asyncio.timeout(started + body_seconds - time.monotonic()):
                return await self._receive()
        except TimeoutError:
            detail = f"the body took more than {body_seconds:g} s (setting limits.body_seconds)"
            raise Refusal(HTTPStatus.REQUEST_TIMEOUT, detail) from None

    async def _gunzip(self, content: bytes, limit: int) -> bytes:
        inflater, plain = zlib.decompressobj(wbits=31), bytearray()
        with contextlib.suppress(zlib.error):
            while piece := inflater.decompress(content, _INFLATE_STEP):
                plain += piece
                content = inflater.unconsumed_tail
                self._check_size(len(plain), limit)
                if len(piece) == _INFLATE_STEP:
                    await asyncio.sleep(0)  # a few bytes can take long to inflate
        if not inflater.eof or inflater.unused_data:
            detail = "the body is not one complete gzip stream"
            raise Refusal(Cause.INVALID_MSG_FORMAT, detail, in_header("Content-Encoding"))
        return bytes(plain)

    def _check_size(self, size: int, limit: int) -> None:
        if size > limit:
            detail = f"the body is larger than {limit} bytes (setting limits.body_bytes)"
            raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
        if size > SMALL_BODY and self._budget is not None:
            self._budget.hold(self, size)


@dataclass(slots=True)
class Response:
    status: int
    content: bytes = b""
    media_type: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    # Whether the code that gave the ETag also recognises that of the compressed body.
    knows_gzip_etag: bool = False

    async def send(self, request: Request, send: Send) -> None:
        content = request.reply = self.content
        headers = [
            (name.lower().encode(), _header_text(value)) for name, value in self.headers.items()
        ]
        if self.media_type is not None:
            headers.append((b"content-type", self.media_type.encode()))
        if len(content) >= _WORTH_COMPRESSING:
            headers.append((b"vary", b"Accept-Encoding"))
            codings = request.headers.get("accept-encoding")
            if codings and accepts(codings, "gzip", "*"):
                content = gzip.compress(content, compresslevel=1)
                if self.knows_gzip_etag and "ETag" in self.headers:
                    headers = [one for one in headers if one[0] != b"etag"]
                    headers.append((b"etag", gzip_etag(self.headers["ETag"]).encode()))
                headers.append((b"content-encoding", b"gzip"))
        if request.unread and not await request.keeps_connection():
            headers.append((b"connection", b"close"))
        if self.status not in (204, 304):
            headers.append((b"content-length", b"%d" % len(content)))
        await send({"type": "http.response.start", "status": self.status, "headers": headers})
        await send_body(send, b"" if request.scope["method"] == "HEAD" else content)


async def send_body(send: Send, content: bytes) -> None:
    """In pieces: for each HTTP/2 frame, gunicorn copies all that is left of what it was given."""
    start = 0
    while len(content) - start > _PIECE:
        piece, start = content[start : start + _PIECE], start + _PIECE
        await send({"type": "http.response.body", "body": piece, "more_body": True})
    await send({"type": "http.response.body", "body": content[start:]})


def in_step() -> Awaitable[None]:
    """Lets the other requests that have come catch up, so that all take each step together.

    Code that runs several times in a row stays in the processor's caches. docs/performance.md
    says what that saves.
    """
    return asyncio.sleep(0)


def _header_text(value: str) -> bytes:
    plain = value.isascii() and value.isprintable()
    return (value if plain else quote(value, _HEADER_TEXT)).encode()
