"""Checks a request against its operation and turns it into arguments."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from http import HTTPStatus
from typing import Any, NamedTuple

from sbilab.common import jsontext
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document
from sbilab.server.http.messages import SMALL_BODY, Request
from sbilab.server.operations.parameters import ParameterReader, split_query

_LARGE_BODIES = ThreadPoolExecutor(1)


class Arguments(NamedTuple):
    variables: dict[str, Any]
    query: dict[str, Any]
    unknown_query: list[str]
    # Empty if the operation takes none: null can be a body.
    body: tuple[Any] | tuple[()]


class Decoder:
    def __init__(self, document: Document, operation: Operation, limits: Limits) -> None:
        self._limits = limits
        self._method = operation.method
        readers = {
            place: {
                one.name: ParameterReader(one, document, limits)
                for one in operation.parameters
                if one.location == place
            }
            for place in ("path", "query", "header")
        }
        self._variables = {name: readers["path"].get(name) for name in operation.variables}
        self._query = readers["query"]
        self._spread = {name: reader for name, reader in self._query.items() if reader.members}
        self._required = [name for name, reader in self._query.items() if reader.required]
        self._headers = {name.lower(): reader for name, reader in readers["header"].items()}
        self._body_required = operation.definition.get("requestBody", {}).get("required", True)
        self._bodies = {
            media_type.lower(): (document.validator(schema), document.shapes.of(schema))
            for media_type, schema in operation.bodies.items()
        }

    async def decode(self, request: Request, tolerate: Callable[[Refusal], None]) -> Arguments:
        # Read before any refusal: an engine resets a stream whose body nobody took.
        content = await request.content(self._limits.body_bytes) if self._bodies else b""
        found = request.scope["path_params"]
        variables = {
            name: reader.read([found[name].encode()]) if reader else found[name]
            for name, reader in self._variables.items()
        }
        query, unknown = self._read_query(request.scope["query_string"])
        for name, reader in self._headers.items():
            if name in request.headers:
                reader.read([request.headers[name].encode("latin-1")])
            elif reader.required:
                raise reader.missing()
        if not self._bodies or not (content or self._body_required):
            return Arguments(variables, query, unknown, ())
        if len(content) <= SMALL_BODY:
            body = self._body(request, content, tolerate)
        else:
            # On one thread, one at a time: the loop goes on answering heartbeats.
            work = partial(copy_context().run, self._body, request, content, tolerate)
            body = await asyncio.get_running_loop().run_in_executor(_LARGE_BODIES, work)
        return Arguments(variables, query, unknown, (body,))

    def _read_query(self, text: bytes) -> tuple[dict[str, Any], list[str]]:
        if not text and not self._required:
            return {}, []
        given = split_query(text)
        query = {
            name: self._query[name].read(given.pop(name))
            for name in list(given)
            if name in self._query
        }
        for name, reader in self._spread.items():
            if members := {key: given.pop(key) for key in reader.members if key in given}:
                query[name] = reader.read_members(members)
        for name in self._required:
            if name not in query:
                raise self._query[name].missing()
        return query, list(given)

    def _body(self, request: Request, content: bytes, tolerate: Callable[[Refusal], None]) -> Any:
        media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if media_type not in self._bodies and (content or media_type):
            wanted, listed = " or ".join(self._bodies), ", ".join(self._bodies)
            raise Refusal(
                HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
                f"Content-Type is {quoted(media_type) if media_type else 'missing'}; send {wanted}",
                in_header("Content-Type"),
                headers={"Accept-Patch": listed} if self._method == "PATCH" else None,
            )
        if not content:
            raise Refusal(Cause.MANDATORY_IE_MISSING, "the request needs a body", "")
        validator, shape = self._bodies[media_type]
        body = jsontext.parse(content, self._limits)
        validator.check(body, thorough=len(content) <= SMALL_BODY)
        if ignored := shape.strip_read_only(body):
            detail = "a read-only member belongs in responses only"
            tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *ignored))
        return body
