"""The floor: an ASGI echo, on an engine that is set up as sbilab sets it up.

It is the receiver of notifications too: /notify answers 204, and /count says how often it did.
"""

import asyncio
import sys

from starlette.types import Receive, Scope, Send

from sbilab.runtime.tls import TlsPolicy
from sbilab.server.app import until_listening
from sbilab.server.http import engines


class Echo:
    def __init__(self, url: str) -> None:
        self._url = url
        self._notified = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await receive()
            await send({"type": "lifespan.startup.complete"})
            await until_listening(self._url)
            print(f"serving on {self._url}", flush=True)
            await asyncio.Event().wait()
        status, body, more = 200, b"", True
        while more:
            message = await receive()
            body, more = body + message.get("body", b""), message.get("more_body", False)
        if scope["path"] == "/notify":
            status, body = 204, b""
            self._notified += 1
        elif scope["path"] == "/count":
            body = b"%d" % self._notified
        headers = [(b"content-type", b"application/json"), (b"content-length", b"%d" % len(body))]
        start = {"type": "http.response.start", "status": status}
        await send({**start, "headers": headers if body else []})
        await send({"type": "http.response.body", "body": body})

    async def shut_down(self) -> None:
        """It keeps nothing."""


if __name__ == "__main__":
    listener = engines.listen("127.0.0.1", 0)
    echo = Echo(engines.url_of(listener))
    if sys.argv[1] == "granian":
        engines.run_granian(echo, listener, TlsPolicy())
    else:
        engines.run_gunicorn(echo, listener, keep_alive=600)
