"""One 3GPP operation: decode the request, call its handler, encode the reply."""

from collections.abc import Awaitable, Iterable
from http import HTTPStatus
from typing import Any

import orjson
from starlette.types import Send

from sbilab.common.refusal import Cause, Refusal, in_header, in_query, quoted
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import Call, Reply, handler_for, is_built_in
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation, is_json
from sbilab.runtime.runtime import Runtime
from sbilab.server.http.messages import JSON, Request, Response, accepts, in_step
from sbilab.server.operations.decoding import Arguments, Decoder
from sbilab.server.operations.user_handlers import HandlerStore, UserHandler

_MOST_NAMES = 20


class OperationEndpoint:
    def __init__(self, runtime: Runtime, api: Api | Mock, operation: Operation) -> None:
        document = api.document if isinstance(api, Mock) else runtime.specs.documents[api]
        self._runtime = runtime
        self._api = api
        self._operation = operation
        self._handler = handler_for(api.title, operation.key)
        if self._handler is not None and not is_built_in(self._handler):
            self._handler = UserHandler(self._handler, document, operation)
        self._store = HandlerStore(runtime.store, api.title)
        self._decoder = Decoder(document, operation, runtime.limits)
        self._media_types = {
            status: _media_type(bodies) for status, bodies in operation.replies.items()
        }

    async def __call__(self, request: Request, send: Send) -> None:
        if self._handler is None and isinstance(self._api, Api):
            raise self._not_served()
        variables, query, unknown, body = await self._decode(request)
        if unknown:
            self._check_unknown(unknown[:_MOST_NAMES])
        if self._operation.method == "GET" and "accept" in request.headers:
            self._check_accept(request.headers["accept"])
        if body:
            await in_step()
        url = self._runtime.api_root() + request.scope["path"]
        call = Call(query, request.headers, unknown, url, self._store)
        reply = await self._handler(call, *variables.values(), *body) if self._handler else None
        await self._encode(reply or self._without_handler(request, call, *body)).send(request, send)

    def _decode(self, request: Request) -> Awaitable[Arguments]:
        return self._decoder.decode(request, self._runtime.tolerate)

    def _without_handler(self, request: Request, call: Call[Any], body: Any = None) -> Reply:
        raise self._not_served()

    def _not_served(self) -> Refusal:
        return Refusal(HTTPStatus.NOT_IMPLEMENTED, f"sbilab does not serve {self._operation.label}")

    def _check_unknown(self, names: list[str]) -> None:
        # TS 29.510 clause 6.2.3.2.3.1: discovery ignores them, and says so in its reply.
        if self._api is not Api.NF_DISCOVERY:
            self._runtime.tolerate(
                Refusal(
                    Cause.INVALID_QUERY_PARAM,
                    "this operation has no such query parameter",
                    *map(in_query, names),
                    clause="TS 29.500 clause 5.2.9",
                )
            )

    def _check_accept(self, accept: str) -> None:
        media_type = self._media_types.get("200", JSON)
        if not accepts(accept, media_type.lower(), "application/*", "*/*"):
            self._runtime.tolerate(
                Refusal(
                    HTTPStatus.NOT_ACCEPTABLE,
                    f"the reply is {media_type}, which Accept {quoted(accept)} leaves out",
                    in_header("Accept"),
                    clause="TS 29.500 clause 5.2.7.1",
                )
            )

    def _encode(self, reply: Reply) -> Response:
        headers = reply.headers
        if self._operation.method == "OPTIONS":
            headers = {**headers, "Accept-Encoding": "gzip"}  # TS 29.500 clause 6.9.2.1
        if reply.body is None:
            return Response(reply.status, headers=headers)
        media_type = self._media_types.get(str(reply.status), JSON)
        if isinstance(reply.body, str) and not is_json(media_type):
            return Response(reply.status, reply.body.encode(), media_type, headers)
        return Response(reply.status, orjson.dumps(reply.body), media_type, headers)


def _media_type(declared: Iterable[str]) -> str:
    """JSON if the document allows it, and multipart only if it allows nothing else."""
    best = min(declared, key=lambda kind: (not is_json(kind), "multipart/" in kind), default=JSON)
    return "application/octet-stream" if "*" in best else best
