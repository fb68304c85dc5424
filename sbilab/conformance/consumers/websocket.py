"""The SCS/AS's end of notification delivery over a WebSocket (TS 29.122 clause 5.2.5.4)."""

import re
import socket
import ssl
from urllib.parse import urlsplit

from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from sbilab.conformance.exchange import Exchange
from sbilab.conformance.flow import Flow
from sbilab.conformance.results import Breach, Skip
from sbilab.conformance.settings import Settings
from sbilab.judge.judge import FRAME
from sbilab.judge.messages import MOST_BYTES, Message

_SEQUENCE = re.compile(rb"3GPP-WS-Notif-Seq: [0-9]+\r\n")


def first_notification(t: Flow, uri: str) -> Exchange:
    """Connects, and reads and acknowledges one notification."""
    settings = t.target.settings
    t.steps.append(f"A WebSocket is opened to {uri}.")
    try:
        parts, server = urlsplit(uri), urlsplit(settings.url)
        if parts.hostname != server.hostname:
            raise Skip("the WebSocket URI is on another host than the server under test")
        secure = parts.scheme == "wss"
        address = (parts.hostname, parts.port or (443 if secure else 80))
        # The token does not leave TLS.
        private = secure or server.scheme == "http"
        headers = (
            {"Authorization": f"Bearer {settings.token}"} if settings.token and private else {}
        )
        with (
            # With a socket of ours, the library follows no redirect and asks no proxy.
            socket.create_connection(address, t.waits.reply) as line,
            connect(
                uri,
                sock=line,
                ssl=_tls(settings) if secure else None,
                additional_headers=headers,
                open_timeout=t.waits.reply,
                close_timeout=1,
                max_size=MOST_BYTES,
            ) as peer,
        ):
            frame = peer.recv(t.waits.notification)
            if not isinstance(frame, bytes) or not (sequence := _SEQUENCE.match(frame)):
                raise Breach("a binary frame that starts with its number", repr(frame), t.last)
            answer = sequence[0] + b"204 No Content\r\n\r\n"
            peer.send(answer)
    except (OSError, ValueError, WebSocketException) as error:
        got = str(error) or "nothing"
        raise Breach("a notification on the WebSocket", got, t.last) from None
    head, _, content = frame[sequence.end() :].partition(b"\r\n\r\n")
    lines = (line.partition(":") for line in head.decode("latin-1").split("\r\n"))
    theirs = Message({name.lower(): value.strip() for name, _, value in lines}, content)
    t.last = Exchange(FRAME, uri, "1.1", theirs, Message({}, answer), 204, incoming=True)
    t.steps.append(t.last)
    t.equal("Content-Length", t.last.header("content-length"), str(len(content)))
    return t.last


def _tls(settings: Settings) -> ssl.SSLContext:
    context = ssl.create_default_context()
    if settings.cacert:
        context.load_verify_locations(settings.cacert)
    if settings.cert:
        context.load_cert_chain(settings.cert, settings.key)
    if settings.insecure:
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
    return context
