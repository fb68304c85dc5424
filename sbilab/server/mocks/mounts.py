"""Routes requests to the mocks, and labels their replies."""

from collections.abc import Callable
from functools import cache, partial
from urllib.parse import quote

from starlette.types import Message, Send

from sbilab.common.refusal import Refusal
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.validation import compiling
from sbilab.server.core import Core
from sbilab.server.http.messages import Request
from sbilab.server.http.routing import Endpoint, Mount
from sbilab.server.mocks.endpoint import MockEndpoint
from sbilab.server.mocks.replies import UNSUPPORTED

# On every reply of a mock, with the API's title.
HEADER = "Sbilab-Mock"


class MockMounts:
    """Nothing is compiled before its first request: one API can have two hundred operations."""

    def __init__(
        self, core: Core, middleware: Callable[[str, Operation, Endpoint], Endpoint]
    ) -> None:
        self._core = core
        # Puts an endpoint under the journal and the injected faults.
        self._middleware = middleware
        self._mounts: dict[int, Mount] = {}

    def at(self, path: str) -> Endpoint | None:
        mock = self._core.runtime.specs.mock_at(path)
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
        def build() -> MockEndpoint:
            with compiling(UNSUPPORTED):
                return MockEndpoint(self._core, mock, operation)

        return self._middleware(mock.root, operation, lambda request, send: build()(request, send))
