"""Answers the operations of a mocked API with made-up values that fit its document."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from http import HTTPStatus
from random import Random
from typing import Any
from urllib.parse import quote

from starlette.types import Message, Send

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.openapi.binding import Call, Reply
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import readable
from sbilab.openapi.schemas.samples import NoSample, Sampler
from sbilab.openapi.schemas.validation import compiling
from sbilab.runtime.runtime import Runtime
from sbilab.server.http.messages import Request
from sbilab.server.http.routing import Endpoint, Mount
from sbilab.server.operations.endpoint import OperationEndpoint

# On every reply of a mock, with the API's title.
HEADER = "Sbilab-Mock"

_UNSUPPORTED = "this operation cannot be mocked"
_PREFERRED = ("201", "200", "202", "204", "2XX", "303", "302")


class Mocks:
    """Nothing is compiled before its first request: one API can have two hundred operations."""

    def __init__(
        self, runtime: Runtime, middleware: Callable[[str, Operation, Endpoint], Endpoint]
    ) -> None:
        self._runtime = runtime
        # Puts an endpoint under the journal and the injected faults.
        self._middleware = middleware
        self._mounts: dict[int, Mount] = {}

    def at(self, path: str) -> Endpoint | None:
        mock = self._runtime.specs.mock_at(path)
        return None if mock is None else partial(self._serve, mock)

    async def _serve(self, mock: Mock, request: Request, send: Send) -> None:
        if id(mock) not in self._mounts:
            self._mounts[id(mock)] = Mount(mock.root, mock.document, partial(self._lazy, mock))

        async def labelled(message: Message) -> None:
            if "status" in message:
                label = (HEADER.lower().encode(), quote(mock.title).encode())
                message = {**message, "headers": [*message["headers"], label]}
            await send(message)

        try:
            await self._mounts[id(mock)](request, labelled)
        except Refusal as refusal:
            refusal.headers = {**refusal.headers, HEADER: mock.title}
            raise

    def _lazy(self, mock: Mock, operation: Operation) -> Endpoint:
        @cache
        def build() -> _MockEndpoint:
            with compiling(_UNSUPPORTED):
                return _MockEndpoint(self._runtime, mock, operation)

        return self._middleware(mock.root, operation, lambda request, send: build()(request, send))


class _MockEndpoint(OperationEndpoint):
    def __init__(self, runtime: Runtime, mock: Mock, operation: Operation) -> None:
        document = mock.document
        super().__init__(runtime, mock, readable(operation, document.named))
        if operation.bodies and not self._operation.bodies:
            raise _unsupported(f"it takes only {', '.join(operation.bodies)}")
        self._sampler: Callable[[str | None], Sampler] = cache(self._compile)

    def _without_handler(self, request: Request, call: Call[Any], body: Any = None) -> Reply:
        status, declared = self._answer
        # The same request gets the same reply, from any lab and at any time.
        seed = f"{self._operation.method} {request.scope['path']}"
        try:
            wanted = [name for name, header in declared.items() if header.get("required")]
            headers = {name: str(self._sampler(name).sample(seed)) for name in wanted}
            value = self._body(status, seed, body)
        except NoSample as error:
            raise _unsupported(f"no value was found that fits its reply: {error}") from None
        if status in ("201", "302", "303"):
            child = f"/mock{Random(f'{seed} {body}').randrange(10**8)}"
            made = call.url if self._operation.method == "PUT" else call.url.rstrip("/") + child
            headers = {k: v for k, v in headers.items() if k.lower() != "location"}
            headers["Location"] = made
        return Reply(200 if status == "2XX" else int(status), value, headers=headers)

    @cached_property
    def _answer(self) -> tuple[str, Json]:
        """The first status whose reply is not multipart, and its headers."""
        replies = self._operation.replies
        listed = [status for status in _PREFERRED if status in replies]
        for status in listed:
            if not self._media_types[status].startswith("multipart/"):
                return status, self._operation.definition["responses"][status].get("headers") or {}
        raise _unsupported("its reply is multipart" if listed else "it lists no successful reply")

    def _body(self, status: str, seed: str, sent: Any) -> Any:
        if not self._operation.replies[status] or status == "204":
            return None
        if not is_json(self._media_types[status]):
            return "mock"
        sampler = self._sampler(None)
        if isinstance(sent, dict) and self._schema in self._operation.bodies.values():
            # A resource comes back as it was sent, with what only the server adds.
            shape = self._document.shapes.of(self._schema)
            least = sampler.sample(seed, optional=0)
            added = [name for name in shape.members if shape.members[name].read_only]
            echo = shape.without_write_only(sent) | {n: least[n] for n in added if n in least}
            if sampler.validator.is_valid(echo):
                return echo
        return sampler.sample(seed)

    @property
    def _schema(self) -> Json:
        status = self._answer[0]
        return self._operation.replies[status][self._media_types[status]]

    def _compile(self, header: str | None) -> Sampler:
        schema = self._schema if header is None else self._answer[1][header].get("schema", {})
        return Sampler(self._document, schema, "reply")


def _unsupported(reason: str) -> Refusal:
    return Refusal(HTTPStatus.NOT_IMPLEMENTED, f"{_UNSUPPORTED}: {reason}")
