"""Reads an HTTP Archive (HAR 1.2). An entry's number stands for its frame."""

import base64
import binascii
import contextlib
import json
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlsplit

from sbilab.capture.exchanges import (
    CapturedExchange,
    CapturedMessage,
    Endpoint,
    add_header,
    add_target,
)
from sbilab.capture.omissions import Omission, Omissions
from sbilab.common.files import FileError, decode
from sbilab.common.jsontext import Json

LARGEST_HAR = 256 * 2**20

_VERSIONS = {"h2": "2", "h2c": "2", "2.0": "2", "h3": "3", "3.0": "3"}


def read_har(data: bytes, name: str, omissions: Omissions) -> list[CapturedExchange]:
    """The exchanges, in the order in which they began."""
    if len(data) > LARGEST_HAR:
        raise FileError(name, f"a HAR file can have {LARGEST_HAR // 2**20} MiB; split it")
    entries, is_whole = _entries(decode(data, name, keep_bad_bytes=True), name)
    if not is_whole:
        omissions.warnings.append(f"{name} is cut short or damaged after entry {len(entries)}.")
    exchanges, time = [], 0.0
    for number, entry in enumerate(entries, 1):
        if exchange := _exchange(_typed(entry, dict), number, time):
            exchanges.append(exchange)
            time = exchange.request.time
        else:
            omissions.add(Omission.HAR_ENTRY, number)
    return sorted(exchanges, key=lambda exchange: exchange.request.time)


def _entries(text: str, name: str) -> tuple[list[Any], bool]:
    try:
        entries = _typed(_typed(json.loads(text), dict).get("log"), dict).get("entries")
    except (ValueError, RecursionError) as error:
        if entries := _whole_entries(text):
            return entries, False
        raise FileError(name, f"begins as a HAR file does, but is not JSON: {error}") from None
    if not isinstance(entries, list):
        raise FileError(name, "is JSON, but no HAR file: it has no list log.entries")
    return entries, True


def _whole_entries(text: str) -> list[Any]:
    """Those before the place where the text breaks off."""
    entries, decoder = list[Any](), json.JSONDecoder()
    with contextlib.suppress(ValueError, RecursionError):
        at = text.index('"entries"')
        while True:
            entry, at = decoder.raw_decode(text, text.index("{", at))
            entries.append(entry)
    return entries


def _exchange(entry: Json, number: int, time: float) -> CapturedExchange | None:
    sent, answer = _typed(entry.get("request"), dict), _typed(entry.get("response"), dict)
    method, url = _text(sent.get("method")), _text(sent.get("url"))
    if not (method and url):
        return None
    with contextlib.suppress(ValueError, OverflowError):
        started = datetime.fromisoformat(_text(entry.get("startedDateTime")))
        time = started.replace(tzinfo=started.tzinfo or UTC).timestamp()
    took = entry.get("time")
    end = time + (took / 1000 if type(took) in (int, float) and 0 <= (took or 0) < 1e9 else 0)  # type: ignore[operator]
    request = _message(sent, "postData", number, time)
    request.headers[":method"] = method
    add_target(request.headers, url.partition("#")[0])
    reply = None
    if type(status := answer.get("status")) is int and status > 0:
        reply = _message(answer, "content", number, end)
        reply.headers[":status"] = str(status)
    version = _text(sent.get("httpVersion")).lower().removeprefix("http/")
    version = _VERSIONS.get(version, version)
    return CapturedExchange(Endpoint(), _server(url), None, version, request, reply)


def _server(url: str) -> Endpoint:
    try:
        parts = urlsplit(url)
        return Endpoint(
            parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)
        )
    except ValueError:
        return Endpoint()


def _message(part: Json, body_name: str, number: int, time: float) -> CapturedMessage:
    message = CapturedMessage(time, time, [number])
    headers, body = message.headers, _typed(part.get(body_name), dict)
    for header in _typed(part.get("headers"), list):
        name = _text(_typed(header, dict).get("name")).lower()
        if name and not name.startswith(":"):
            add_header(headers, name, _text(header.get("value")))
    # Some tools write no headers at all.
    message.lost_headers = not headers
    text = _text(body.get("text"))
    try:
        is_base64 = body.get("encoding") == "base64"
        message.content = base64.b64decode(text) if is_base64 else text.encode()
    except (binascii.Error, ValueError):
        message.lost_content = True
    if text and "/" in (media_type := _text(body.get("mimeType"))):
        headers.setdefault("content-type", media_type)
    # HAR holds a body without its content coding.
    if not message.content.startswith(b"\x1f\x8b"):
        headers.pop("content-encoding", None)
    sizes = (part.get("bodySize"), body.get("size"), len(_typed(body.get("params"), list)))
    had_content = any(type(size) is int and size > 0 for size in sizes) or (
        headers.get("content-length", "0") != "0"
    )
    # A size of -1 says that the tool did not record the body.
    may_have_had = "content-type" in headers or (message.lost_headers and body.get("size") != 0)
    is_unrecorded = "text" not in body and part.get("bodySize") != 0 and may_have_had
    if body.get("comment") == "truncated" or (not text and (had_content or is_unrecorded)):
        message.lost_content = True
    return message


def _typed(value: Any, kind: type[dict[str, Any]] | type[list[Any]]) -> Any:
    return value if isinstance(value, kind) else kind()


def _text(value: Any) -> str:
    """JSON can hold lone surrogates, which no report could."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""
