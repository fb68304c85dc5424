"""HTTP requests and responses over ASGI, with their content codings."""

import gzip
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import quote

from starlette.types import Receive, Scope, Send

from sbilab.common.refusal import Cause, Refusal, in_header, quoted

JSON = "application/json"
PROBLEM_JSON = "application/problem+json"

_WORTH_COMPRESSING = 1024
_HEADER_TEXT = "".join(map(chr, range(0x20, 0x7F)))


class Disconnected(Exception):
    """The client left before its request was complete."""


class Request:
    __slots__ = ("_receive", "body", "headers", "reply", "scope")

    def __init__(self, scope: Scope, receive: Receive) -> None:
        self.scope = scope
        self._receive = receive
        # For the journal: what came, once it was read, and what was answered, both uncompressed.
        self.body: bytes | None = None
        self.reply = b""
        self.headers: dict[str, str] = {}
        for raw_name, raw_value in scope["headers"]:
            name, value = raw_name.decode("latin-1"), raw_value.decode("latin-1")
            self.headers[name] = f"{self.headers[name]}, {value}" if name in self.headers else value

    @property
    def target(self) -> str:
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
            )
        chunks, size, more = [], 0, True
        while more:
            message = await self._receive()
            if message["type"] == "http.disconnect":
                raise Disconnected
            chunks.append(message.get("body", b""))
            more, size = message.get("more_body", False), size + len(chunks[-1])
            _check_size(size, limit)
        declared = self.headers.get("content-length")
        if declared is not None and declared.lstrip("0") != str(size).lstrip("0"):
            detail = f"Content-Length is {quoted(declared)}, but {size} bytes came"
            raise Refusal(Cause.INCORRECT_LENGTH, detail, in_header("Content-Length"))
        content = b"".join(chunks)
        self.body = _gunzip(content, limit) if coding.endswith("gzip") else content
        return self.body


@dataclass(slots=True)
class Response:
    status: int
    content: bytes = b""
    media_type: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)

    async def send(self, request: Request, send: Send) -> None:
        content = request.reply = self.content
        headers = [
            (name.lower().encode(), quote(value, _HEADER_TEXT).encode())
            for name, value in self.headers.items()
        ]
        if self.media_type is not None:
            headers.append((b"content-type", self.media_type.encode()))
        if len(content) >= _WORTH_COMPRESSING:
            headers.append((b"vary", b"Accept-Encoding"))
            if accepts(request.headers.get("accept-encoding", ""), "gzip", "*"):
                content = gzip.compress(content, compresslevel=1)
                headers.append((b"content-encoding", b"gzip"))
        if self.status not in (204, 304):
            headers.append((b"content-length", b"%d" % len(content)))
        await send({"type": "http.response.start", "status": self.status, "headers": headers})
        head = request.scope["method"] == "HEAD"
        await send({"type": "http.response.body", "body": b"" if head else content})


def accepts(header: str, *names: str) -> bool:
    """Whether an Accept or Accept-Encoding value admits something.

    `names` are its name and then its wildcards: the first that is listed decides.
    """
    weights = {}
    for item in header.lower().replace(" ", "").split(","):
        name, *parameters = item.split(";")
        weights[name] = not any(p.startswith("q=") and not p[2:].strip("0.") for p in parameters)
    return next((weights[name] for name in names if name in weights), False)


def _gunzip(content: bytes, limit: int) -> bytes:
    inflater = zlib.decompressobj(wbits=31)
    try:
        plain = inflater.decompress(content, limit + 1)
    except zlib.error:
        plain = b""
    _check_size(len(plain), limit)
    if not inflater.eof or inflater.unused_data:
        detail = "the body is not one complete gzip stream"
        raise Refusal(Cause.INVALID_MSG_FORMAT, detail, in_header("Content-Encoding"))
    return plain


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        detail = f"the body is larger than {limit} bytes (setting limits.body_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
