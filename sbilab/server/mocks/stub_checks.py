"""Checks a new stub against the document of its operation."""

import re
from collections.abc import Iterable
from http import HTTPStatus
from typing import Any

from jsonpointer import JsonPointer, JsonPointerException

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, pointer, quoted
from sbilab.common.spelling import near_name
from sbilab.network.scenario.scalars import typed
from sbilab.openapi.operations import Operation, operation_key
from sbilab.openapi.schemas.media import RELATED, readable
from sbilab.openapi.schemas.multipart import references
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import compiling
from sbilab.server.mocks.api import MockedApi
from sbilab.server.mocks.parts import as_message, given_parts
from sbilab.server.mocks.replies import Replies

_TOKEN = re.compile(r"[A-Za-z0-9!#$%&'*+.^_`|~-]+")
# The lab sets these to suit the body and the connection.
_RESERVED_HEADERS = frozenset(
    (
        *("content-length", "content-encoding", "transfer-encoding", "connection", "keep-alive"),
        *("upgrade", "te", "proxy-connection", "sbilab-mock", "sbilab-mock-source"),
    )
)


def checked_stub(apis: Iterable[MockedApi], given: Json) -> Json:
    """Normalises a stub. Refuses one that could never apply, or whose reply breaks the document."""
    api, operation = _operation_of(list(apis), given["operation"])
    stub: Json = given | {"operation": f"{operation.method} {api.mock.root}{operation.path}"}
    replies = api.replies(operation)
    if operation.bodies and api.layout.request_schema(operation) is None:
        raise _bad(f"a mock cannot read the {', '.join(operation.bodies)} it takes", "operation")
    with compiling("the stub cannot be checked"):
        if "match" in stub:
            stub["match"] = _checked_match(api, operation, stub["match"])
        if "status" in stub:
            replies.check_status(stub["status"], "/status")
        elif "body" in stub:
            stub["status"] = replies.success()
        status = stub.get("status") or replies.success()
        if "body" in stub:
            stub["body"] = _checked_body(api, replies, status, stub["body"])
        _check_headers(api, replies, status, stub)
        parts = given_parts(stub.get("parts", ()), stub.get("body"), replies.contents(status))
        as_message(stub.get("body"), replies.contents(status), parts)
    return stub


def _operation_of(apis: list[MockedApi], name: str) -> tuple[MockedApi, Operation]:
    method, _, path = name.strip().partition(" ")
    known = {
        operation_key(one.method, api.mock.root + one.path): (api, one)
        for api in apis
        for one in api.mock.document.operations.values()
    }
    if found := known.get(operation_key(method, path.strip())):
        return found
    hint = "GET /lab/v1/operations lists them" if apis else "the lab was started without --mock"
    for api, one in known.values():
        if one.method == method.upper() and one.fits(path.strip().removeprefix(api.mock.root)):
            hint = f"give {one.method} {api.mock.root}{one.path}, and the values in match"
    raise _bad(f"no mock has the operation {quoted(name)}; {hint}", "operation")


def _checked_match(api: MockedApi, operation: Operation, match: Json) -> Json:
    document = api.mock.document
    body = document.shapes.of(api.layout.request_schema(operation) or {})
    schemas = {name: {"type": "string"} for name in operation.variables} | {
        one.name: one.schema
        for one in readable(operation, document.named).parameters
        if one.location in ("path", "query")
    }
    shapes = body.members | {name: document.shapes.of(one) for name, one in schemas.items()}
    checked = {}
    for name, wanted in match.items():
        shape: Shape | None = shapes.get(name)
        if name.startswith("header:"):
            shape = document.shapes.of({"type": "string"})
        elif name.startswith("/"):
            try:
                shape = body.at(JsonPointer(name).parts)
            except JsonPointerException:
                raise _bad(f"{quoted(name)} is not a JSON Pointer", "match", name) from None
        if shape is None:
            near = near_name(name, tuple(shapes))
            names = ", ".join([*schemas, *body.members][:20]) or "none"
            hint = f"did you mean {near}?" if near else f"it has {names}"
            detail = f"the operation has no parameter or member {quoted(name)}; {hint}"
            raise _bad(detail, "match", name)
        checked[name] = value = typed(wanted, shape)
        if value is not None and shape.types and not shape.types & _types_of(value):
            kinds = " or ".join(sorted(shape.types))
            raise _bad(f"{quoted(name)} would never match: its type is {kinds}", "match", name)
    return checked


def _types_of(value: Any) -> set[str]:
    numbers = {"integer", "number"}
    by_class = {str: {"string"}, bool: {"boolean"}, dict: {"object"}, list: {"array"}}
    return by_class.get(type(value), numbers)


def _checked_body(api: MockedApi, replies: Replies, status: int, given: Any) -> Any:
    schemas = list(replies.schemas(status).values())
    if not schemas:
        raise _bad(f"the {status} of this operation has no body", "body")
    body = typed(given, api.mock.document.shapes.of(*schemas))
    if body is None:
        raise _bad("leave body out to have one made up", "body")
    if replies.media_type(status, body) is None:
        api.reply_values.sampler(schemas[0]).validator.check(body, at="/body")
    return body


def _check_headers(api: MockedApi, replies: Replies, status: int, stub: Json) -> None:
    declared = replies.header_schemas(status)
    for name, text in stub.get("headers", {}).items():
        if not _TOKEN.fullmatch(name) or not (text.isprintable() and text == text.strip()):
            raise _bad(f"{quoted(name)}: {quoted(text)} is not an HTTP header", "headers", name)
        if name.lower() in _RESERVED_HEADERS:
            raise _bad(f"the lab sets {name} itself", "headers", name)
        if name.lower() == "content-type":
            kinds = [one for one in replies.schemas(status) if not one.startswith("multipart/")]
            if RELATED in replies.contents(status) and any(references(stub.get("body"))):
                kinds = []
            if text.partition(";")[0].strip() not in kinds:
                detail = f"leave {name} out" + f", or give {' or '.join(kinds)}" * bool(kinds)
                raise _bad(detail, "headers", name)
        schema = declared.get(name.lower())
        if schema and (kind := api.reply_values.variant([schema]).type) in ("string", "integer"):
            value = int(text) if kind == "integer" and re.fullmatch("-?[0-9]{1,18}", text) else text
            api.reply_values.sampler(schema).validator.check(value, at=pointer("headers", name))


def _bad(detail: str, *path: str) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, pointer(*path))
