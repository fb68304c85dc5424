"""One 3GPP operation: decode the request, call its handler, encode the reply."""

import re
from http import HTTPStatus
from typing import Any, cast

import orjson
from starlette.types import Send

from sbilab.common.identifiers import require_http_uri
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_query
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import Call, Reply, handler_for, is_built_in
from sbilab.openapi.lab_access import ServedCall
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import RELATED
from sbilab.openapi.schemas.multipart import OCTETS, Multipart, binary_parts, content_type_of
from sbilab.runtime.request_context import current_context
from sbilab.server.core import Core
from sbilab.server.http.messages import JSON, Request, Response, in_step
from sbilab.server.operations.decoding import Decoder
from sbilab.server.operations.network_view import NetworkView
from sbilab.server.operations.user_handlers import HandlerStore, UserHandler

_CALLBACK_NAME = re.compile(r"[!-~]{1,100}")


class OperationEndpoint:
    def __init__(self, core: Core, api: Api | Mock, operation: Operation) -> None:
        runtime = core.runtime
        document = api.document if isinstance(api, Mock) else runtime.specs.documents[api]
        self._runtime = runtime
        self._network = NetworkView(core.network)
        self._outbox = core.mocks.outbox
        self._api = api
        self._operation = operation
        self._handler = handler_for(api.title, operation.key)
        self._is_ours = self._handler is not None and is_built_in(self._handler)
        if self._is_ours and isinstance(api, Mock):
            self._handler, self._is_ours = None, False
        if self._handler is not None and not self._is_ours:
            self._handler = UserHandler(self._handler, document, operation)
        self._store = HandlerStore(runtime.store, api.title)
        self._decoder = Decoder(document, operation, runtime.limits, mocked=isinstance(api, Mock))
        self._document = document
        # Our own document declares the parameters that our rules read.
        own = (document.own_operations or {}).get(operation.key, operation)
        self._unread = {one.name for one in operation.parameters} - {
            one.name for one in own.parameters
        }
        self._media_types = {one: operation.reply_media_type(one) for one in operation.replies}

    async def __call__(self, request: Request, send: Send) -> None:
        if self._handler is None and isinstance(self._api, Api):
            raise self._not_served()
        handling = self._runtime.findings.handling
        variables, query, unknown, body = await self._decoder.decode(request, handling)
        self._decoder.check.harmless_breaches(self._api.root, unknown, request.headers, handling)
        if body:
            await in_step()
        url = self._runtime.api_root() + request.scope["path"]
        common = query, request.headers, unknown, url, self._store
        if self._handler and self._is_ours:
            reply = await self._handler(Call(*common), *variables.values(), *body)
            self._note_unused(query, *body)
        else:
            parts = binary_parts(request.body or b"", request.headers.get("content-type", ""))
            call = ServedCall(*common, parts, self._network, self._notify)
            reply = await self._reply(request, call, variables, body)
        await self._encode(reply).send(request, send)

    async def _reply(
        self, request: Request, call: ServedCall, variables: Json, body: tuple[Any, ...]
    ) -> Reply:
        """The reply of an operation that is not served by our own rules."""
        if self._handler and (reply := await self._handler(call, *variables.values(), *body)):
            return cast(Reply, reply)
        raise self._not_served()

    def _notify(self, uri: str, body: object, name: str) -> None:
        # The URI is nearly always the client's, so the client hears what is wrong with it.
        require_http_uri(uri, "")
        if not _CALLBACK_NAME.fullmatch(name):
            raise ValueError(f"{name!r} cannot be the name of a callback")
        self._outbox.send(self._api, uri, body, name)

    def _note_unused(self, query: Json, body: Any = None) -> None:
        findings, context = self._runtime.findings, current_context.get()
        if self._unread and (unread := [name for name in query if name in self._unread]):
            findings.note(
                "sbilab does not serve this parameter, and ignored it", *map(in_query, unread)
            )
        if body and context and not context.usage_declared:
            shape = self._document.shapes.of(*self._operation.bodies.values())
            findings.note_ignored({}, body, shape)

    def _not_served(self) -> Refusal:
        return Refusal(HTTPStatus.NOT_IMPLEMENTED, f"sbilab does not serve {self._operation.label}")

    def _encode(self, reply: Reply) -> Response:
        headers = reply.headers
        if self._operation.method == "OPTIONS":
            headers = {**headers, "Accept-Encoding": "gzip"}  # TS 29.500 clause 6.9.2.1
        if reply.body is None:
            return Response(reply.status, headers=headers)
        media_type = self._media_types.get(str(reply.status), JSON)
        if not self._is_ours:
            given = [name for name in headers if name.lower() == "content-type"]
            if given:
                media_type = headers[given[0]]
            elif isinstance(reply.body, bytes) and (is_json(media_type) or media_type == RELATED):
                media_type = OCTETS
            headers = {name: text for name, text in headers.items() if name not in given}
            if isinstance(reply.body, bytes):
                return Response(reply.status, reply.body, media_type, headers)
            if isinstance(reply.body, Multipart) or media_type == RELATED:
                message = (
                    reply.body if isinstance(reply.body, Multipart) else Multipart(reply.body, {})
                )
                content = message.encode()
                return Response(reply.status, content, content_type_of(content), headers)
        if isinstance(reply.body, str) and not is_json(media_type):
            return Response(reply.status, reply.body.encode(), media_type, headers)
        return Response(reply.status, orjson.dumps(reply.body), media_type, headers, self._is_ours)
