"""`sbilab listen`: a callback receiver that prints and validates what arrives."""

import contextlib
import json
import time
from http import HTTPStatus
from pathlib import Path

from rich.console import Console
from rich.highlighter import JSONHighlighter
from rich.text import Text
from starlette.types import Receive, Scope, Send

from sbilab.common import jsontext
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal
from sbilab.common.sanitize import printable
from sbilab.judge.findings import Finding
from sbilab.judge.judge import Judge, Judgement
from sbilab.judge.messages import Exchange, Message
from sbilab.judge.reports.data import describe_finding
from sbilab.judge.reports.text import finding_lines
from sbilab.openapi.specs import Specs
from sbilab.server.http import engines
from sbilab.server.http.messages import Disconnected, Request, Response
from sbilab.server.http.problems import problem

_KEEP_ALIVE = 3600
_ONLY_SHOWN = (HTTPStatus.METHOD_NOT_ALLOWED, HTTPStatus.UNSUPPORTED_MEDIA_TYPE)


def run(host: str, port: int, specs: Path | None) -> None:
    documents = Specs(specs)
    with engines.listen(host, port) as listener:
        engines.run_gunicorn(_Receiver(documents, engines.url_of(listener)), listener, _KEEP_ALIVE)


class _Receiver:
    def __init__(self, specs: Specs, url: str) -> None:
        self._url = url
        self._limits = Limits()
        self._judge = Judge.of(specs, self._limits)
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
        scope, body = request.scope, Text()
        method, version = scope["method"], scope["http_version"]
        try:
            content = await request.content(self._limits.body_bytes)
        except Refusal as refusal:
            verdict, response = _invalid(Finding.of(refusal)), problem(refusal)
        else:
            # The content is decompressed by now.
            sent = Message(request.headers | {"content-encoding": "identity"}, content)
            judgement = self._judge.notification(Exchange(method, request.target, version, sent))
            verdict, response = _conclude(judgement)
            body = _shown(content, self._limits)
        line = printable(f"{method} {request.target} HTTP/{version}")
        self._console.print(Text(f"{time.strftime('%X')} {line}", "bold"), verdict)
        self._console.print(body)
        return response


def _conclude(judgement: Judgement) -> tuple[Text, Response]:
    """The body decides the answer. A wrong method or Content-Type is only shown."""
    of_the_body = [one for one in judgement.findings if one.status not in _ONLY_SHOWN]
    verdict, response = Text(f"valid {judgement.callback}", "green"), Response(204)
    if of_the_body:
        finding = of_the_body[0]
        if judgement.callback:
            finding = finding._replace(detail=f"{judgement.callback}: {finding.detail}")
        verdict, response = _invalid(finding), problem(finding.as_refusal())
    for other in judgement.findings:
        if other.status in _ONLY_SHOWN:
            verdict.append(printable(f"; but {other.detail}"), "yellow")
    return verdict, response


def _invalid(finding: Finding) -> Text:
    return Text("\n".join(finding_lines(describe_finding(finding), "INVALID")), "red")


def _shown(content: bytes, limits: Limits) -> Text:
    try:
        body = jsontext.parse(content, limits)
    except Refusal:
        return Text(printable(content[:2000].decode(errors="replace")))
    lines = json.dumps(body, indent=2, ensure_ascii=False).split("\n")
    return JSONHighlighter()("\n".join(map(printable, lines)))
