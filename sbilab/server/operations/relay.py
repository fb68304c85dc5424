"""Passes a request on to another NRF, and its reply back (TS 29.510 clause 5.3.2.2.5)."""

import contextlib
import re
from urllib.parse import quote, urlencode, urljoin

import orjson

from sbilab.common.refusal import Cause, Redirection, Refusal, in_header
from sbilab.judge.messages import accepts
from sbilab.nrf.origin import ORIGIN_HEADER
from sbilab.nrf.peers import TOKEN_PATH, ForPeer, escaped, is_below, mark_of
from sbilab.openapi.apis import Api
from sbilab.runtime.outbound.client import ReceivedReply, Unreachable
from sbilab.runtime.outbound.tokens import TokenRequest
from sbilab.server.core import Core
from sbilab.server.http.messages import Request, Response

_REQUEST_HEADERS = (
    *("content-type", "accept", "if-match", "if-none-match"),
    *("3gpp-sbi-message-priority", "3gpp-sbi-notif-accepted-encoding"),
)
_REPLY_HEADERS = (
    *("cache-control", "pragma", "etag", "location", "retry-after", "www-authenticate"),
    "server",
)
_QUERY_TEXT = "".join(map(chr, range(0x21, 0x7F))).replace("#", "")


async def relayed(core: Core, request: Request, routed: ForPeer) -> Response:
    runtime, peer = core.runtime, routed.peer
    query = quote(request.scope["query_string"], _QUERY_TEXT)
    content = orjson.dumps(routed.body) if routed.body else request.body or None
    added = urlencode(
        {name: orjson.dumps(one) for name, one in routed.added.items()}, quote_via=quote
    )
    if added and content:
        content += f"&{added}".encode()
    elif added:
        query += f"&{added}"
    url = f"{peer.uri}{routed.path}?{query}".removesuffix("?")
    if peer.action == "redirect":
        raise Redirection(url, permanent=False)
    try:
        reply = await runtime.token_client.request(
            request.scope["method"],
            url,
            token=_token_request(core, routed),
            headers=_forwarded_headers(core, request, routed),
            content=content,
            longest_reply=runtime.limits.body_bytes,
        )
    except Unreachable as failure:
        detail = f"the NRF at {peer.uri} cannot be reached (setting nrf.peers): {failure}"
        raise Refusal(Cause.TARGET_NF_NOT_REACHABLE, detail) from None
    runtime.findings.note(f"forwarded to the NRF at {peer.uri}, which answered {reply.status}")
    return _response(core, routed, reply)


def _forwarded_headers(core: Core, request: Request, routed: ForPeer) -> dict[str, str]:
    given, us = request.headers, f"NRF-{core.runtime.instance_id('NRF')}"
    if us in given.get("via", ""):
        detail = "the request has come back to this NRF (setting nrf.peers)"
        raise Refusal(Cause.MSG_LOOP_DETECTED, detail, in_header("Via"), blameless=True)
    names = [*_REQUEST_HEADERS, "via", ORIGIN_HEADER.lower()]
    # A token that this lab has checked was meant for this lab. Any other is meant for the peer.
    if core.settings.oauth2.tokens == "off" and routed.peer.token_uri is None:
        names.append("authorization")
    headers = {name: given[name] for name in names if name in given and given[name].isascii()}
    headers["via"] = ", ".join(filter(None, [headers.get("via"), f"2.0 {us}"]))
    headers["user-agent"] = us
    if routed.origin:  # TS 29.500 table 5.2.3.2.1-1.
        headers.setdefault(ORIGIN_HEADER.lower(), routed.origin)
    # The peer's entity tag has to be that of the coding which our client gets.
    codings = given.get("accept-encoding")
    headers["accept-encoding"] = "gzip" if codings and accepts(codings, "gzip", "*") else "identity"
    return headers


def _token_request(core: Core, routed: ForPeer) -> TokenRequest | None:
    if routed.peer.token_uri is None or routed.path == TOKEN_PATH:
        return None
    scope, instance_id = routed.path.split("/")[1], core.runtime.instance_id("NRF")
    return TokenRequest(routed.peer.token_uri, "NRF", instance_id, "NRF", scope, routed.origin)


def _response(core: Core, routed: ForPeer, reply: ReceivedReply) -> Response:
    headers = {name: reply.headers[name] for name in _REPLY_HEADERS if name in reply.headers}
    content, body = reply.content, reply.json()
    if reply.status in (200, 201) and not body:
        detail = f"the NRF at {routed.peer.uri} answered {reply.status} without a JSON object"
        raise Refusal(Cause.INBOUND_SERVER_ERROR, detail)
    if not is_below(reply.url, routed.peer.uri):
        # The peer redirected us, so no id of ours can lead to the resource (clause 5.2.2.5.5).
        if "location" in headers:
            with contextlib.suppress(ValueError):
                headers["location"] = urljoin(reply.url, headers["location"])
        if body.pop("searchId", None) is not None:
            content = orjson.dumps(body)
    # Later requests come to us with these ids, which then have to say where the resource is.
    elif routed.id_prefix and reply.status in (200, 201):
        # Not urlsplit, which raises an error if the peer's authority is malformed.
        in_location = re.split("[?#]", headers.pop("location", ""))[0].rpartition("/")[2]
        of_peer = str(body.get("subscriptionId", in_location))
        key = body["subscriptionId"] = routed.id_prefix + escaped(of_peer)
        content = orjson.dumps(body)
        if reply.status == 201:
            path = f"{Api.NF_MANAGEMENT.root}/subscriptions/{quote(key, safe=':=')}"
            headers["location"] = core.runtime.api_root() + path
    elif reply.status == 200 and isinstance(body.get("searchId"), str):
        body["searchId"] = mark_of(routed.peer) + body["searchId"]
        content = orjson.dumps(body)
    return Response(reply.status, content, reply.headers.get("content-type"), headers)
