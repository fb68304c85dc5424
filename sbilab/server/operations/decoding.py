"""Reads a request's body, has the judge check the request, and gives a handler's arguments."""

import asyncio
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.limits import Limits
from sbilab.common.refusal import in_query
from sbilab.judge.findings import Finding
from sbilab.judge.handling import Handling
from sbilab.judge.requests import RequestCheck
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.media import readable_schemas
from sbilab.server.http.messages import SMALL_BODY, Request

_LARGE_BODIES = ThreadPoolExecutor(1)


class Arguments(NamedTuple):
    variables: dict[str, Any]
    query: dict[str, Any]
    unknown_query: list[str]
    # Empty if the operation takes none: null can be a body.
    body: tuple[Any] | tuple[()]


class Decoder:
    def __init__(
        self, document: Document, operation: Operation, limits: Limits, *, mocked: bool = False
    ) -> None:
        self._limits = limits
        # Only a document with a dangling reference has values to note as unchecked.
        self._incomplete = document if document.unchecked else None
        self._operation = operation
        self.check = RequestCheck(document, operation, limits, mocked=mocked)

    async def decode(self, request: Request, handling: Handling) -> Arguments:
        """Raises the refusal for the first breach that cannot be tolerated."""
        check = self.check
        # Read before any refusal: an engine resets a stream whose body nobody took.
        content = await request.content(self._limits.body_bytes) if check.body else b""
        variables = check.variables(request.scope["path_params"], handling)
        query, unknown = check.query(request.scope["query_string"], handling)
        check.headers(request.headers, handling)
        if check.body is None and request.headers.get("content-length", "0") != "0":
            check.note_needless_body(handling)
        if self._incomplete:
            _note_unchecked(self._unchecked_parameters(self._incomplete, query), handling)
        if check.body is None or not (content or check.needs_body):
            return Arguments(variables, query, unknown, ())
        content_type = request.headers.get("content-type", "")
        if len(content) <= SMALL_BODY:
            body = check.body.read(content_type, content, handling)
        else:
            # On one thread, one at a time, so that the loop goes on answering heartbeats.
            read = partial(check.body.read, content_type, content, handling, thorough=False)
            loop = asyncio.get_running_loop()
            body = await loop.run_in_executor(_LARGE_BODIES, copy_context().run, read)
        if self._incomplete:
            schemas = readable_schemas(self._operation.bodies, self._incomplete.named).values()
            _note_unchecked(self._incomplete.shapes.of(*schemas).unchecked_in(body), handling)
        return Arguments(variables, query, unknown, (body,))

    def _unchecked_parameters(self, document: Document, query: Json) -> Iterator[tuple[str, str]]:
        for one in self._operation.parameters:
            if one.location == "query" and one.name in query:
                for _, what in document.shapes.of(one.schema).unchecked_in(query[one.name]):
                    yield in_query(one.name), what


def _note_unchecked(found: Iterable[tuple[str, str]], handling: Handling) -> None:
    reasons = {param: f"needs {what}" for param, what in found}
    if reasons and handling.record:
        detail = "the loaded files lack a schema, so this was not checked against it"
        handling.record(Finding.about("note", detail, reasons))
