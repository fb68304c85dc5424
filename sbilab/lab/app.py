"""The lab API and the start page: Flask views, routed by connexion from specs/lab/."""

import asyncio
import pkgutil
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import flask
import orjson
from connexion import FlaskApp
from connexion.middleware.context import ContextMiddleware
from connexion.middleware.routing import RoutingMiddleware
from connexion.resolver import Resolver
from starlette.types import Send

from sbilab.lab.bridge import CORE
from sbilab.lab.guard import Guard
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document, lab_document
from sbilab.server.core import Core
from sbilab.server.decoding import Decoder
from sbilab.server.messages import JSON, Disconnected, Request
from sbilab.server.problems import as_refusal, problem
from sbilab.server.routing import Endpoint, Mount, no_body, outline
from sbilab.server.settings import Settings

ROOT = "/lab/v1"

# Open without the token: they tell nothing about the lab's state.
_PUBLIC = re.compile(rf"/|/favicon\.ico|{ROOT}/(health|openapi\.json|ui(/[\w.-]*)?)")
_ARGUMENTS = "sbilab.arguments"


def lab_endpoints(settings: Settings, core: Core) -> dict[str, Endpoint]:
    return dict.fromkeys((ROOT, "/", "/favicon.ico"), _Lab(settings, core))


class _Lab:
    def __init__(self, settings: Settings, core: Core) -> None:
        self._core = core
        self._guard = Guard(settings)
        self._document = Document(lab_document())
        self._mount = Mount(ROOT, self._document, self._endpoint)

    async def __call__(self, request: Request, send: Send) -> None:
        path = request.scope["path"]
        try:
            self._guard.check(request, needs_token=not _PUBLIC.fullmatch(path))
            if path.startswith(ROOT):
                await self._mount(request, send)
            else:
                await self._flask(request.scope, no_body, send)
        except Disconnected:
            pass
        except Exception as error:
            await problem(as_refusal(error)).send(request, send)

    def _endpoint(self, operation: Operation) -> Endpoint:
        decoder = Decoder(self._document, operation, self._core.runtime.limits)

        async def endpoint(request: Request, send: Send) -> None:
            # The same checks and refusals as on the 3GPP APIs; connexion's own are left out.
            decoded = await decoder.decode(request, tolerate=lambda _: None)
            named = {**decoded.variables, **decoded.query}
            arguments = {_snake_case(name): value for name, value in named.items()}
            if decoded.body:
                arguments["body"] = decoded.body[0]
            scope = {**request.scope, "headers": [], _ARGUMENTS: arguments}
            await self._flask(scope, no_body, send)

        return endpoint

    @cached_property
    def _flask(self) -> FlaskApp:
        app = FlaskApp(__name__, middlewares=[RoutingMiddleware, ContextMiddleware])
        routes = outline(self._document, lambda operation: operation.definition["operationId"])
        app.add_api(routes, base_path=ROOT, resolver=Resolver(_view))
        app.add_url_rule("/", "start", self._start_page)
        app.add_url_rule("/favicon.ico", "icon", lambda: ("", 204))
        app.app.extensions[CORE] = self._core, asyncio.get_running_loop()
        return app

    def _start_page(self) -> str:
        apis = self._core.runtime.specs.documents
        return flask.render_template("start.html", apis=apis, lab_root=ROOT)


def _view(operation_id: str) -> Callable[..., flask.Response]:
    function = pkgutil.resolve_name(operation_id)

    def view(**_: object) -> flask.Response:
        try:
            result = function(**flask.request.environ["asgi.scope"][_ARGUMENTS])
        except Exception as error:
            refused = problem(as_refusal(error))
            headers = dict(refused.headers)
            return flask.Response(refused.content, refused.status, headers, refused.media_type)
        return _response(*result) if isinstance(result, tuple) else _response(result)

    return view


def _response(body: Any, status: int = 200, headers: Any = None) -> flask.Response:
    if body is not None:
        return flask.Response(orjson.dumps(body), status, headers, JSON)
    response = flask.Response(status=status, headers=headers)
    del response.headers["Content-Type"]
    return response


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|-", "_", name).lower()
