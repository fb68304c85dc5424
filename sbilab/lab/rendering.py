"""Journal entries as the lab API shows them. No credential gets past this module."""

import re
from collections.abc import Mapping
from urllib.parse import unquote

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import hide, hide_header
from sbilab.common.times import format_time
from sbilab.judge.reports.data import describe_finding
from sbilab.openapi.apis import Api
from sbilab.runtime.faults import api_root_of
from sbilab.runtime.journal.entries import Entry, RecordedMessage

_FUNCTIONS = {api.root: api.nf_type for api in Api} | {"/oauth2": "NRF"}
_SUBJECTS = {"request": "operation", "notification": "callback", "timer": "timer"}
_SUBSCRIPTION = re.compile(r"/subscriptions/([^/?]+)(?:\?|$)")
_EVENT = re.compile(rb'"(?:event|monitoringType)"\s*:\s*"([A-Z0-9_]{1,60})"')
_LAST_WORD = re.compile(r'[^\s",&]{0,2000}')


def describe(entry: Entry, *, messages: bool = False) -> Json:
    request = entry.kind == "request"
    root, websocket = api_of(entry), entry.operation == "WebSocket"
    agent = headers_of(entry.request).get("user-agent") if request and entry.request else None
    members: Json = {
        "id": entry.id,
        "time": format_time(round(entry.time, 3)),
        "kind": entry.kind,
        "client": hide(entry.client),
        "function": entry.mock or ("SCEF" if websocket else _FUNCTIONS.get(root or "")),
        "mock": True if entry.mock else None,
        "api": root,
        _SUBJECTS[entry.kind]: entry.operation or None,
        "subscription": subscription_of(entry),
        "event": _event_of(entry),
        "method": entry.method,
        "uri": hide(entry.uri),
        "status": entry.status,
        "httpVersion": entry.http_version,
        "milliseconds": None if entry.seconds is None else round(entry.seconds * 1000, 3),
        "peer": entry.peer,
        "userAgent": agent and hide(agent)[:200],
        "attempt": entry.attempt,
        "outcome": entry.outcome,
        "reason": entry.reason and hide(entry.reason),
        "redirectedTo": _redirected_to(entry),
        "injected": entry.fault and {"fault": entry.fault[0], "effect": entry.fault[1]},
        "findings": [describe_finding(finding) for finding in entry.findings],
    }
    if messages:
        members["request"] = entry.request and describe_message(entry.request)
        if entry.response and (entry.status or entry.response.body):
            members["response"] = describe_message(entry.response)
    return {name: value for name, value in members.items() if value is not None}


def describe_message(message: RecordedMessage) -> Json:
    text = message.body.decode(errors="replace")
    if message.cut_bytes and (last := _LAST_WORD.match(text[:-2001:-1])):
        # The cut may fall inside a URI's userinfo, which could then not be found and hidden.
        text = text[: len(text) - last.end()]
    return {
        "headers": {name: hide_header(name, value) for name, value in headers_of(message).items()},
        "body": hide(text),
        "size": len(message.body) + message.cut_bytes,
        "truncated": bool(message.cut_bytes),
    }


def headers_of(message: RecordedMessage) -> Mapping[str, str]:
    if isinstance(message.headers, Mapping):
        return message.headers
    return {name.decode("latin-1"): value.decode("latin-1") for name, value in message.headers}


def api_of(entry: Entry) -> str | None:
    return api_root_of(entry.operation) if entry.kind == "notification" else entry.api


def subscription_of(entry: Entry) -> str | None:
    if entry.kind != "request":
        return entry.subscription
    uri = entry.uri
    if entry.status == 201 and entry.response:
        uri = headers_of(entry.response).get("location", "")
    found = _SUBSCRIPTION.search(uri.partition("?")[0])
    return found and hide(unquote(found[1]))


def _event_of(entry: Entry) -> str | None:
    """The first event that a notification names. In a list it says more than the callback URI."""
    body = entry.request.body if entry.request and entry.kind == "notification" else b""
    found = _EVENT.search(body)
    return found[1].decode() if found else None


def _redirected_to(entry: Entry) -> str | None:
    # The HTTP client spells a URI in its own way, so only a different place counts.
    def place(uri: str) -> str:
        return unquote(hide(uri)).lower().replace(":80/", "/").replace(":443/", "/").rstrip("/")

    moved = entry.answered_at and place(entry.answered_at) != place(entry.uri + "/")
    return hide(entry.answered_at or "") if moved else None
