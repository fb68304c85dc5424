"""One 3GPP operation: decode the request, call its handler, encode the reply."""

from http import HTTPStatus

import orjson
from starlette.types import Send

from sbilab.common.refusal import Cause, Refusal, in_header, in_query, quoted
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import Call, Reply, handler_for
from sbilab.openapi.operations import Operation
from sbilab.runtime.service import Runtime
from sbilab.server.decoding import Decoder
from sbilab.server.messages import JSON, Request, Response, accepts

_MOST_NAMES = 20


class OperationEndpoint:
    def __init__(self, runtime: Runtime, api: Api, operation: Operation) -> None:
        self._runtime = runtime
        self._api = api
        self._operation = operation
        self._handler = handler_for(api, operation.key)
        self._decoder = Decoder(runtime.specs.documents[api], operation, runtime.limits)
        self._media_types = {
            status: next(iter(bodies), JSON) for status, bodies in operation.replies.items()
        }

    async def __call__(self, request: Request, send: Send) -> None:
        if self._handler is None:
            detail = f"sbilab does not serve {self._operation.method} {self._operation.path}"
            raise Refusal(HTTPStatus.NOT_IMPLEMENTED, detail)
        arguments = await self._decoder.decode(request, self._runtime.tolerate)
        if arguments.unknown_query:
            self._check_unknown(arguments.unknown_query[:_MOST_NAMES])
        if self._operation.method == "GET" and "accept" in request.headers:
            self._check_accept(request.headers["accept"])
        call = Call(arguments.query, request.headers, arguments.unknown_query)
        reply = await self._handler(call, *arguments.variables.values(), *arguments.body)
        await self._encode(reply).send(request, send)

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
        return Response(reply.status, orjson.dumps(reply.body), media_type, headers)
