"""Mounts one document: connexion routes to its operations and serves its Swagger UI."""

from collections.abc import Awaitable, Callable
from http import HTTPStatus
from typing import Any

import orjson
from connexion import ConnexionMiddleware
from connexion.middleware.abstract import ROUTING_CONTEXT
from connexion.middleware.routing import RoutingMiddleware
from connexion.middleware.swagger_ui import SwaggerUIMiddleware
from connexion.resolver import Resolver
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.openapi.bundle import Json
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document
from sbilab.server.messages import JSON, Request, Response

Endpoint = Callable[[Request, Send], Awaitable[None]]

_REQUEST = "sbilab.request"


def outline(document: Document, name: Callable[[Operation], str]) -> Json:
    """The document without its schemas, which is all that routing needs.

    connexion cannot serve a recursive schema, and checking the rest would slow every start.
    """
    paths: Json = {}
    for operation in document.operations.values():
        paths.setdefault(operation.path, {})[operation.method.lower()] = {
            "operationId": name(operation),
            "responses": {"default": {"description": ""}},
        }
    return {"openapi": "3.0.0", "info": {"title": "", "version": ""}, "paths": paths}


class Mount:
    """Raises a Refusal for a request that fits no operation (TS 29.500 clause 5.2.7.2)."""

    def __init__(
        self, root: str, document: Document, endpoint: Callable[[Operation], Endpoint]
    ) -> None:
        self._root = root
        self._document = document
        self._operations = list(document.operations.values())
        self._methods = {operation.method for operation in self._operations}
        self._endpoints = {_name(operation): endpoint(operation) for operation in self._operations}
        self._router = self._connexion(self._routed, RoutingMiddleware)
        self._swagger_ui: ConnexionMiddleware | None = None

    async def __call__(self, request: Request, send: Send) -> None:
        scope = request.scope
        scope[_REQUEST] = request
        try:
            # Starlette would answer HEAD for us, and redirect a path that ends in a slash.
            if scope["method"] in self._methods and scope["path"][len(self._root) :][-1:].strip(
                "/"
            ):
                await self._router(dict(scope), no_body, send)
            else:
                await self._unrouted(request, send)
        except HTTPException:
            raise self._refusal(scope) from None

    async def _routed(self, scope: Scope, _: Receive, send: Send) -> None:
        request = scope[_REQUEST]
        endpoint = self._endpoints.get(scope["extensions"][ROUTING_CONTEXT]["operation_id"])
        request.scope["path_params"] = scope["path_params"]
        await (endpoint or self._unrouted)(request, send)

    async def _unrouted(self, request: Request, send: Send) -> None:
        scope = request.scope
        first = scope["path"].removeprefix(self._root).split("/")[1:2]
        if scope["method"] != "GET" or first not in (["ui"], ["openapi.json"]):
            raise self._refusal(scope)
        if scope["path"] == f"{self._root}/openapi.json":
            served = {**self._document.content, "servers": [{"url": self._root}]}
            await Response(200, orjson.dumps(served), JSON).send(request, send)
            return
        if self._swagger_ui is None:
            self._swagger_ui = self._connexion(_not_found, SwaggerUIMiddleware)
        await self._swagger_ui(dict(scope), no_body, send)

    def _connexion(self, app: ASGIApp, layer: Any) -> ConnexionMiddleware:
        stack = ConnexionMiddleware(app, middlewares=[layer])
        resolver = Resolver(self._endpoints.__getitem__)
        stack.add_api(outline(self._document, _name), base_path=self._root, resolver=resolver)
        return stack

    def _refusal(self, scope: Scope) -> Refusal:
        method, path = scope["method"], scope["path"]
        if method not in self._methods:
            detail = f"no resource of this API takes {quoted(method)}"
            return Refusal(HTTPStatus.NOT_IMPLEMENTED, detail)
        segments = path.removeprefix(self._root).split("/")
        allowed = [one.method for one in self._operations if _fits(one.path.split("/"), segments)]
        if allowed:
            detail = f"{quoted(path)} takes {', '.join(allowed)}, not {method}"
            headers = {"Allow": ", ".join(allowed)}
            return Refusal(HTTPStatus.METHOD_NOT_ALLOWED, detail, headers=headers)
        return Refusal(Cause.RESOURCE_URI_STRUCTURE_NOT_FOUND, f"no resource is at {quoted(path)}")


def _name(operation: Operation) -> str:
    return f"{operation.method} {operation.path}"


def _fits(template: list[str], segments: list[str]) -> bool:
    return len(template) == len(segments) and all(
        part == segment or (part.startswith("{") and segment)
        for part, segment in zip(template, segments, strict=True)
    )


async def no_body() -> dict[str, Any]:
    # Routing reads no body: endpoints take it from the Request.
    return {"type": "http.request"}


async def _not_found(*_: object) -> None:
    raise HTTPException(404)
