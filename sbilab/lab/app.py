"""The lab API and the console: Flask views, routed by connexion from specs/lab/."""

import asyncio
import inspect
import pkgutil
import re
from collections.abc import Callable
from functools import cached_property
from http import HTTPStatus
from typing import Any

import flask
import orjson
from connexion import FlaskApp
from connexion.middleware.context import ContextMiddleware
from connexion.middleware.routing import RoutingMiddleware
from connexion.resolver import Resolver
from starlette.exceptions import HTTPException
from starlette.types import Message, Scope, Send

from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.judge.handling import Handling
from sbilab.lab import logs
from sbilab.lab.bridge import CORE
from sbilab.lab.guard import Guard
from sbilab.lab.pages import ASSETS, PAGE_HEADERS, asset
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document, lab_document
from sbilab.server.core import Core
from sbilab.server.http.messages import JSON, Disconnected, Request, Response, send_body
from sbilab.server.http.problems import as_refusal, problem
from sbilab.server.http.routing import Endpoint, Mount, no_body, routing_document
from sbilab.server.operations.decoding import Decoder
from sbilab.server.served_apis import LAB_ROOT, served_apis
from sbilab.server.settings import Settings

ROOT = LAB_ROOT

# These paths need no token, because they tell nothing about the lab's state.
_PATHS_WITHOUT_TOKEN = re.compile(
    rf"/|/favicon\.ico|{ASSETS}/[\w.-]+|{ROOT}/(health|openapi\.json|ui(/[\w.-]*)?)"
)
_ARGUMENTS_KEY = "sbilab.arguments"


def lab_endpoints(settings: Settings, core: Core) -> dict[str, Endpoint]:
    if settings.log_format == "json":
        core.runtime.journal.listener = logs.log_entry
    return dict.fromkeys((ROOT, ASSETS, "/", "/favicon.ico"), _LabEndpoint(settings, core))


class _LabEndpoint:
    def __init__(self, settings: Settings, core: Core) -> None:
        self._core = core
        self._guard = Guard(settings)
        self._document = Document(lab_document())
        self._mount = Mount(ROOT, self._document, self._endpoint)

    async def __call__(self, request: Request, send: Send) -> None:
        path, reply_started = request.scope["path"], False

        async def send_and_note(message: Message) -> None:
            nonlocal reply_started
            reply_started = True
            await send(message)

        try:
            self._guard.check(request, needs_token=not _PATHS_WITHOUT_TOKEN.fullmatch(path))
            if path.startswith(ROOT):
                await self._mount(request, send_and_note)
            else:
                await self._call_flask(request.scope, send_and_note)
        except Disconnected:
            pass
        except HTTPException as error:
            detail = (
                f"the console does not answer {quoted(request.scope['method'])} at {quoted(path)}"
            )
            await problem(Refusal(HTTPStatus(error.status_code), detail)).send(request, send)
        except Exception as error:
            if reply_started:
                raise  # The client has left, which is the engine's concern.
            await problem(as_refusal(error)).send(request, send)

    def _endpoint(self, operation: Operation) -> Endpoint:
        decoder = Decoder(self._document, operation, self._core.runtime.limits)
        defaults = {
            one.name: one.schema["default"]
            for one in operation.parameters
            if "default" in one.schema
        }

        async def endpoint(request: Request, send: Send) -> None:
            # We validate and refuse as on the 3GPP APIs. connexion's own validation is left out.
            decoded = await decoder.decode(request, Handling())
            if unknown := decoded.unknown_query[:20]:
                detail = "this call has no such query parameter"
                raise Refusal(Cause.INVALID_QUERY_PARAM, detail, *map(in_query, unknown))
            named = {**defaults, **decoded.variables, **decoded.query}
            arguments = {_snake_case(name): value for name, value in named.items()}
            if decoded.body:
                arguments["body"] = decoded.body[0]
            function = pkgutil.resolve_name(operation.definition["operationId"])
            if inspect.iscoroutinefunction(function):
                # An async view runs on the event loop, without Flask, and returns JSON text.
                content = await function(self._core, **arguments)
                await Response(200, content, JSON).send(request, send)
                return
            scope = {**request.scope, "headers": [], "query_string": b"", _ARGUMENTS_KEY: arguments}
            await self._call_flask(scope, send)

        return endpoint

    async def _call_flask(self, scope: Scope, send: Send) -> None:
        """Collects Flask's reply, and sends its body in one part.

        Flask ends a reply with an empty part. A client that already has all the bytes may hang up
        before that part is sent.
        """
        parts: list[Message] = []

        async def collect(message: Message) -> None:
            parts.append(message)

        await self._flask(scope, no_body, collect)
        await send(parts[0])
        await send_body(send, b"".join(part.get("body", b"") for part in parts[1:]))

    @cached_property
    def _flask(self) -> FlaskApp:
        app = FlaskApp(__name__, middlewares=[RoutingMiddleware, ContextMiddleware])
        routes = routing_document(
            self._document, lambda operation: operation.definition["operationId"]
        )
        app.add_api(routes, base_path=ROOT, resolver=Resolver(_view))
        app.add_url_rule("/", "console", self._console)
        app.add_url_rule("/favicon.ico", "icon", lambda: asset("icon.svg"))
        app.add_url_rule(f"{ASSETS}/<name>", "asset", asset)
        app.app.extensions[CORE] = self._core, asyncio.get_running_loop()
        return app

    def _console(self) -> tuple[str, dict[str, str]]:
        own = {"root": ROOT, "title": "Network, clock, journal and faults", "function": "Lab"}
        apis = [*served_apis(self._core.runtime.specs), own]
        prefix = self._core.settings.api_prefix
        return flask.render_template("console.html", apis=apis, prefix=prefix), PAGE_HEADERS


def _view(operation_id: str) -> Callable[..., flask.Response]:
    function = pkgutil.resolve_name(operation_id)

    def view(**_: object) -> flask.Response:
        try:
            result = function(**flask.request.environ["asgi.scope"][_ARGUMENTS_KEY])
        except Exception as error:
            refused = problem(as_refusal(error))
            headers = dict(refused.headers)
            return flask.Response(refused.content, refused.status, headers, refused.media_type)
        if isinstance(result, flask.Response):
            return result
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
