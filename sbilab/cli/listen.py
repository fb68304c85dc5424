"""`sbilab listen`: a callback receiver that prints and validates what arrives."""

import contextlib
import json
import time
from pathlib import Path

from rich.console import Console
from rich.highlighter import JSONHighlighter
from rich.text import Text
from starlette.types import Receive, Scope, Send

from sbilab.common import jsontext
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal
from sbilab.common.sanitize import printable
from sbilab.openapi.notifications import NotificationChecker
from sbilab.openapi.specs import Specs
from sbilab.server.http import engines
from sbilab.server.http.messages import Disconnected, Request, Response
from sbilab.server.http.problems import problem

_KEEP_ALIVE = 3600


def run(host: str, port: int, specs: Path | None) -> None:
    checker = NotificationChecker(Specs(specs))
    with engines.listen(host, port) as listener:
        engines.run_gunicorn(_Receiver(checker, engines.url_of(listener)), listener, _KEEP_ALIVE)


class _Receiver:
    def __init__(self, checker: NotificationChecker, url: str) -> None:
        self._checker = checker
        self._url = url
        self._limits = Limits()
        self._console = Console(soft_wrap=True, highlight=False, markup=False)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await receive()
            self._console.print(f"sbilab is listening on {self._url}/notify (or any other path)")
            await send({"type": "lifespan.startup.complete"})
            await receive()
            await send({"type": "lifespan.shutdown.complete"})
        elif scope["type"] == "http":
            request = Request(scope, receive)
            with contextlib.suppress(Disconnected):
                await (await self._answer(request)).send(request, send)

    async def _answer(self, request: Request) -> Response:
        scope, shown = request.scope, Text()
        try:
            content = await request.content(self._limits.body_bytes)
            shown = Text(printable(content[:2000].decode(errors="replace")))
            body = jsontext.parse(content, self._limits)
            lines = json.dumps(body, indent=2, ensure_ascii=False).split("\n")
            shown = JSONHighlighter()("\n".join(map(printable, lines)))
            verdict = Text(f"valid {self._checker.check(body)}", "green")
            response = Response(204)
        except Refusal as refusal:
            faults = [f"{param}: {why}" for param, why in refusal.invalid_params.items() if param]
            lines = [f"INVALID {refusal.detail}", *faults]
            verdict, response = Text("\n  ".join(map(printable, lines)), "red"), problem(refusal)
        line = f"{scope['method']} {request.target} HTTP/{scope['http_version']}"
        self._console.print(Text(f"{time.strftime('%X')} {printable(line)}", "bold"), verdict)
        self._console.print(shown)
        return response
