"""Mounts one document: connexion routes to its operations and serves its Swagger UI.

TS 29.500 clause 5.2.7.2 says how a request that fits no operation is refused.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

import orjson
from connexion import ConnexionMiddleware
from connexion.middleware.abstract import ROUTING_CONTEXT
from connexion.middleware.routing import RoutingMiddleware
from connexion.middleware.swagger_ui import SwaggerUIMiddleware
from connexion.options import SwaggerUIOptions
from connexion.resolver import Resolver
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.judge.requests import no_such_operation
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document
from sbilab.server.http.messages import JSON, Request, Response
from sbilab.server.http.swagger_ui import CONTENT_SECURITY_POLICY, document_for_swagger_ui

Endpoint = Callable[[Request, Send], Awaitable[None]]

# The key of the route cache: the method, then each segment of the path. A segment that is no
# literal of any path template is None, so paths that differ only in their ids share a key.
_RouteKey = tuple[str | None, ...]

_REQUEST_KEY = "sbilab.request"
_ROUTE_CACHE_SIZE = 4096
_SWAGGER_UI_DOCUMENT = "/ui/openapi.json"


def routing_document(document: Document, name: Callable[[Operation], str]) -> Json:
    """The document without its schemas, which is all that routing needs.

    connexion cannot serve a recursive schema, and checking the rest would slow every start.
    """
    paths: Json = {}
    # The first route that fits wins, and /shared-data has to come before /{supi}.
    for operation in sorted(document.operations.values(), key=lambda one: one.precedence):
        # The routers do not take every name that 3GPP gives a variable.
        first, *rest = operation.key[1].split("{}")
        path = first + "".join(f"{{v{number}}}{text}" for number, text in enumerate(rest))
        paths.setdefault(path, {})[operation.method.lower()] = {
            "operationId": name(operation),
            "responses": {"default": {"description": ""}},
        }
    return {"openapi": "3.0.0", "info": {"title": "", "version": ""}, "paths": paths}


class Mount:
    """Routes the requests below one API's root to the endpoints of its operations.

    It raises a Refusal for a request that fits no operation (TS 29.500 clause 5.2.7.2).
    """

    def __init__(
        self, root: str, document: Document, endpoint: Callable[[Operation], Endpoint]
    ) -> None:
        self._root = root
        self._document = document
        self._operations = list(document.operations.values())
        self._methods = {operation.method for operation in self._operations}
        self._endpoints = {one.label: endpoint(one) for one in self._operations}
        self._variables = {one.label: one.variables for one in self._operations}
        self._with_trailing_slash = [one for one in self._operations if one.path.endswith("/")]
        self._router = self._connexion_stack(self._on_routed, RoutingMiddleware)
        self._swagger_ui: ConnexionMiddleware | None = None
        self._swagger_ui_document: bytes | None = None
        templates = {one.label: f"{root}{one.key[1]}".split("/") for one in self._operations}
        segments = {segment for template in templates.values() for segment in template}
        self._literals = {segment: segment for segment in segments - {"{}"}}
        # If a variable is only part of a segment, its value can decide the route. Such a document
        # gets no cache.
        self._cache_size = (
            0 if any("{" in segment for segment in self._literals) else _ROUTE_CACHE_SIZE
        )
        self._variable_positions = {
            label: [position for position, segment in enumerate(template) if segment == "{}"]
            for label, template in templates.items()
        }
        self._route_cache: dict[_RouteKey, tuple[Endpoint, list[tuple[str, int]]]] = {}

    def __call__(self, request: Request, send: Send) -> Awaitable[None]:
        """Uses the cached route if there is one. Otherwise connexion routes, and we cache that."""
        scope = request.scope
        segments = scope["path"].split("/")
        cached = self._route_cache.get((scope["method"], *map(self._literals.get, segments)))
        if cached is None:
            return self._route(request, send)
        endpoint, variables = cached
        scope["path_params"] = {name: segments[position] for name, position in variables}
        return endpoint(request, send)

    async def _route(self, request: Request, send: Send) -> None:
        scope = request.scope
        scope[_REQUEST_KEY] = request
        try:
            if self._is_routable(scope["method"], scope["path"][len(self._root) :]):
                await self._router(dict(scope), no_body, send)
            else:
                await self._serve_docs_or_refuse(request, send)
        except HTTPException:
            raise self._refusal(scope) from None

    def _is_routable(self, method: str, path: str) -> bool:
        # Starlette would answer HEAD for us, and redirect a path with a slash too many or too few.
        if method not in self._methods or not path:
            return False
        if path[-1] == "/":
            return any(one.fits(path) for one in self._with_trailing_slash)
        return not self._with_trailing_slash or any(one.fits(path) for one in self._operations)

    async def _on_routed(self, scope: Scope, _: Receive, send: Send) -> None:
        request, label = scope[_REQUEST_KEY], scope["extensions"][ROUTING_CONTEXT]["operation_id"]
        if label not in self._endpoints:
            await self._serve_docs_or_refuse(request, send)
            return
        values = scope["path_params"].values()
        request.scope["path_params"] = dict(zip(self._variables[label], values, strict=True))
        if len(self._route_cache) < self._cache_size:
            route_key = (
                scope["method"],
                *map(self._literals.get, request.scope["path"].split("/")),
            )
            variables = list(
                zip(self._variables[label], self._variable_positions[label], strict=True)
            )
            self._route_cache[route_key] = self._endpoints[label], variables
        await self._endpoints[label](request, send)

    async def _serve_docs_or_refuse(self, request: Request, send: Send) -> None:
        scope = request.scope
        first = scope["path"].removeprefix(self._root).split("/")[1:2]
        if scope["method"] != "GET" or first not in (["ui"], ["openapi.json"]):
            raise self._refusal(scope)
        prefix = request.api_prefix
        if scope["path"] == f"{self._root}/openapi.json":
            served = {**self._document.content, "servers": [{"url": prefix + self._root or "/"}]}
            await Response(200, orjson.dumps(served), JSON).send(request, send)
            return
        if scope["path"] == f"{self._root}{_SWAGGER_UI_DOCUMENT}":
            if self._swagger_ui_document is None:
                # In a thread, because the examples of a large document take a while.
                changed = await asyncio.to_thread(
                    document_for_swagger_ui, self._document, prefix, self._root
                )
                self._swagger_ui_document = orjson.dumps(changed)
            await Response(200, self._swagger_ui_document, JSON).send(request, send)
            return
        if self._swagger_ui is None:
            options = SwaggerUIOptions(spec_path=_SWAGGER_UI_DOCUMENT)
            self._swagger_ui = self._connexion_stack(_not_found, SwaggerUIMiddleware, options)

        async def send_with_policy(message: Message) -> None:
            if "status" in message:
                policy = (b"content-security-policy", CONTENT_SECURITY_POLICY.encode())
                message = {**message, "headers": [*message["headers"], policy]}
            await send(message)

        mounted = {**scope, "root_path": prefix, "path": prefix + scope["path"]}
        await self._swagger_ui(mounted, no_body, send_with_policy)

    def _connexion_stack(
        self, app: ASGIApp, layer: Any, swagger_ui: SwaggerUIOptions | None = None
    ) -> ConnexionMiddleware:
        stack = ConnexionMiddleware(app, middlewares=[layer])
        resolver = Resolver(self._endpoints.__getitem__)
        routes = routing_document(self._document, lambda operation: operation.label)
        stack.add_api(
            routes, base_path=self._root, resolver=resolver, swagger_ui_options=swagger_ui
        )
        return stack

    def _refusal(self, scope: Scope) -> Refusal:
        return no_such_operation(self._root, self._document, scope["method"], scope["path"])


async def no_body() -> dict[str, Any]:
    # This is the ASGI `receive` for connexion and Flask. Endpoints read the body from the Request.
    return {"type": "http.request"}


async def _not_found(*_: object) -> None:
    raise HTTPException(404)
