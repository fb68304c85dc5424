"""Turns forms, multipart messages and texts into JSON, so that a schema can check them."""

import contextlib
import email
import email.policy
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qs

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.operations import Operation, Parameter, is_json
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.variants import Variants

FORM = "application/x-www-form-urlencoded"
RELATED = "multipart/related"
# The first line of a multipart body.
BOUNDARY = re.compile(rb"\s*--([ !#-\[\]-~]{1,70}?) *\r?\n")


def readable(operation: Operation, named: Json) -> Operation:
    """The operation with each body's schema replaced by that of what `as_json` makes of it."""
    content = {
        kind: {"schema": schema}
        for kind, schema in readable_schemas(operation.bodies, named).items()
    }
    operation = replace(
        operation, parameters=tuple(_as_text(p, named) for p in operation.parameters)
    )
    if not operation.bodies:
        return operation
    body = operation.definition["requestBody"] | {"content": content}
    return replace(operation, definition=operation.definition | {"requestBody": body})


def readable_schemas(schemas: Mapping[str, Json], named: Json) -> dict[str, Json]:
    """For each media type that `as_json` can read, the schema of its result."""
    result = {}
    for kind, schema in schemas.items():
        if kind == RELATED:
            # TS 29.500 clause 6.1.2.4: the first part is the JSON, and the rest are binary.
            parts = Variants(named).of([schema])[0].members
            first = parts.get("jsonData") or next(iter(parts.values()), None)
            result[kind] = first[0] if first else {}
        elif not kind.startswith("multipart/"):
            result[kind] = schema if is_json(kind) or kind == FORM else {"type": "string"}
    return result


def _as_text(parameter: Parameter, named: Json) -> Parameter:
    """An object in a path, such as an S-NSSAI, is written in a way that no schema gives."""
    if parameter.location != "path" or parameter.is_json:
        return parameter
    is_object = Variants(named).of([parameter.schema])[0].type == "object"
    return replace(parameter, schema={"type": "string"}) if is_object else parameter


def related_type(content: bytes) -> str | None:
    """The Content-Type of a body that plainly is multipart."""
    found = BOUNDARY.match(content)
    return found and f'{RELATED}; boundary="{found[1].decode()}"'


def as_json(content: bytes, kind: str, content_type: str, shape: Shape) -> bytes:
    if is_json(kind) or not content:
        return content
    if kind == RELATED:
        return _first_part(content, content_type)
    text = content.decode(errors="replace")
    if kind != FORM:
        return orjson.dumps(text)
    fields = parse_qs(text, keep_blank_values=True)
    return orjson.dumps(
        {name: _field(each, shape.members.get(name)) for name, each in fields.items()}
    )


def _first_part(content: bytes, content_type: str) -> bytes:
    head = f"Content-Type: {content_type}\r\n\r\n".encode("latin-1", "replace")
    with contextlib.suppress(RecursionError):
        message = email.message_from_bytes(head + content, policy=email.policy.compat32)
        parts: Any = message.get_payload()
        if message.is_multipart() and not message.defects and is_json(parts[0].get_content_type()):
            return bytes(parts[0].get_payload(decode=True))
    detail = f"the body is not a complete {RELATED} message whose first part is JSON"
    raise Refusal(Cause.INVALID_MSG_FORMAT, detail, clause="TS 29.500 clause 6.1.2.4")


def _field(values: list[str], shape: Shape | None) -> Any:
    """A form has lists of strings as repeated fields, and other structures as JSON texts."""
    if shape is None or "string" in shape.types:
        return values[-1]
    if shape.elements and "string" in shape.elements.types and not values[0].startswith("["):
        return values
    try:
        return orjson.loads(values[-1])
    except orjson.JSONDecodeError:
        return values[-1]
