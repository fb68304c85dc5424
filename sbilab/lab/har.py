"""The journal as an HTTP Archive (HAR 1.2)."""

from http.client import responses
from importlib.metadata import version
from urllib.parse import parse_qsl, urlsplit

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.lab.rendering import describe
from sbilab.runtime.journal.entries import Entry
from sbilab.server.settings import AUTHORITY

_NO_MESSAGE = {"headers": {}, "body": "", "size": 0, "truncated": False}
# HAR admits members of our own if they start with an underscore.
_OURS = ("id", "kind", "client", "subscription", "outcome", "attempt", "findings", "injected")


def archive(entries: list[Entry], api_root: str) -> Json:
    """WebSocket frames and notifications that were never tried are no HTTP exchanges."""
    exchanges = sorted((entry for entry in entries if entry.method), key=_start)
    return {
        "log": {
            "version": "1.2",
            "creator": {"name": "sbilab", "version": version("sbilab")},
            "entries": [_exchange(entry, api_root) for entry in exchanges],
        }
    }


def _start(entry: Entry) -> float:
    # Wall time, because a viewer draws a timeline and a manual clock stands still.
    return entry.wall_time - (entry.seconds or 0)


def _exchange(entry: Entry, api_root: str) -> Json:
    shown = describe(entry, messages=True)
    sent, answer = shown.get("request", _NO_MESSAGE), shown.get("response", _NO_MESSAGE)
    url = shown["uri"]
    if entry.kind == "request":
        host, root = sent["headers"].get("host", ""), urlsplit(api_root)
        url = f"{root.scheme}://{host if AUTHORITY.fullmatch(host) else root.netloc}{url}"
    http_version = f"HTTP/{entry.http_version}" if entry.http_version else ""
    query = parse_qsl(url.partition("?")[2], keep_blank_values=True)
    request = {
        "method": entry.method,
        "url": url,
        "queryString": [{"name": name, "value": value} for name, value in query],
        **_head(sent, http_version),
    }
    if sent["size"]:
        request["postData"] = _content(sent)
    response = {
        "status": entry.status or 0,
        "statusText": responses.get(entry.status or 0, ""),
        "redirectURL": answer["headers"].get("location", ""),
        "content": {"size": answer["size"], **_content(answer)},
        **_head(answer, http_version),
    }
    return {
        "startedDateTime": format_time(round(_start(entry), 3)),
        "time": shown["milliseconds"],
        "request": request,
        "response": response,
        "cache": {},
        "timings": {"send": 0, "wait": shown["milliseconds"], "receive": 0},
        "comment": "; ".join(finding["detail"] for finding in shown["findings"]),
        **{f"_{name}": shown[name] for name in _OURS if name in shown},
    }


def _head(message: Json, http_version: str) -> Json:
    headers = message["headers"]
    return {
        "httpVersion": http_version,
        "cookies": [],
        "headers": [{"name": name, "value": value} for name, value in headers.items()],
        "headersSize": -1,
        # This is the size on the wire, which the journal does not keep for a compressed body.
        "bodySize": -1 if "content-encoding" in headers else message["size"],
    }


def _content(message: Json) -> Json:
    content = {"mimeType": message["headers"].get("content-type", ""), "text": message["body"]}
    return content | ({"comment": "truncated"} if message["truncated"] else {})
