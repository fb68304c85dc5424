"""Checks values against OpenAPI 3.0 schemas."""

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Iterator
from http import HTTPStatus
from itertools import islice
from typing import Any, Literal

import jsonschema_rs
from jsonpointer import JsonPointer

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.schemas.violations import (
    BASE64_PATTERN,
    MASK,
    MOST_VIOLATIONS,
    UUID_PATTERN,
    Violation,
    explain,
    refusal_for,
)

Direction = Literal["request", "reply"]

_COPIED = frozenset(
    (
        *("type", "enum", "pattern", "minLength", "maxLength", "multipleOf"),
        *("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"),
        *("minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties"),
    )
)
_FORMATS: dict[str, Json] = {
    "date-time": {"format": "date-time"},
    "date": {"format": "date"},
    "uuid": {"pattern": UUID_PATTERN},
    "byte": {"pattern": BASE64_PATTERN},
    "int32": {"minimum": -(2**31), "maximum": 2**31 - 1},
    "int64": {"minimum": -(2**63), "maximum": 2**63 - 1},
}
_INDEX = re.compile(r"/[0-9]+(?=/|$)")


class Validator:
    """One schema, compiled with the named schemas that it uses."""

    def __init__(self, schema: Json, named: Json, direction: Direction) -> None:
        self._compiled = jsonschema_rs.Draft4Validator(
            to_json_schema(schema, named, direction), validate_formats=True, mask=MASK
        )
        self.is_valid: Callable[[Any], bool] = self._compiled.is_valid

    def violations(
        self, value: Any, *, thorough: bool = True, most: int = MOST_VIOLATIONS
    ) -> list[Violation]:
        """Without `thorough` it stops at the first: a huge value can have millions."""
        try:
            if self._compiled.is_valid(value):
                return []
            if not thorough:
                self._compiled.validate(value)
            errors = list(islice(self._compiled.iter_errors(value), most))
        except jsonschema_rs.ValidationError as first:
            errors = [first]
        except (ValueError, OverflowError) as error:
            # A number or a nesting beyond what the library takes.
            return [Violation((), str(error))]
        return [found for error in errors for found in explain(error, value)][:most]

    def check(self, value: Any, *, at: str = "", thorough: bool = True) -> None:
        """Raises the refusal for a body that breaks the schema. `at` prefixes its pointers."""
        if violations := self.violations(value, thorough=thorough):
            raise refusal_for(violations, at)

    def check_change(self, before: Any, after: Any) -> None:
        """Refuses `after` only for violations that `before` did not have.

        A stored value can have some, if other documents were in use when it was accepted.
        """
        if not (first := self.violations(after, thorough=False)):
            return
        # A violation of the value as a whole, such as too deep a nesting, is never inherited.
        if not first[0].pointer or self.is_valid(before):
            raise refusal_for(first)
        inherited = Counter(key for key, _ in self._keyed_violations(before))
        for key, violation in self._keyed_violations(after):
            inherited[key] -= 1
            if inherited[key] < 0:
                raise refusal_for([violation])

    def _keyed_violations(self, value: Any) -> Iterator[tuple[tuple[str, ...], Violation]]:
        """Each violation, with a key that stays the same when its array element moves."""
        for error in self._compiled.iter_errors(value):
            for found in explain(error, value):
                place = _INDEX.sub("/", found.pointer)
                yield (place, found.reason, _scalar_at(value, found.pointer)), found


@contextlib.contextmanager
def compiling(consequence: str = "the message cannot be judged") -> Iterator[None]:
    """Other people's documents can have schemas that do not compile."""
    try:
        yield
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        reason = str(error).partition("\n")[0][:200]
        detail = f"{consequence}: its description is faulty: {reason}"
        raise Refusal(HTTPStatus.NOT_IMPLEMENTED, detail) from None


def to_json_schema(schema: Json, named: Json, direction: Direction) -> Json:
    """A self-contained draft 4 schema. Requests need no readOnly member, replies no writeOnly."""
    absent = "readOnly" if direction == "request" else "writeOnly"
    definitions: Json = {}
    pending: list[str] = []

    def is_absent(node: Json) -> bool:
        target = named[node["$ref"].removeprefix(SCHEMAS)] if "$ref" in node else node
        return any(part.get(absent) for part in (target, *target.get("allOf", ())))

    def convert(node: Json) -> Json:
        if "$ref" in node:
            pending.append(node["$ref"].removeprefix(SCHEMAS))
            return {"$ref": f"#/definitions/{pending[-1]}"}
        result = {key: value for key, value in node.items() if key in _COPIED}
        for key in ("allOf", "anyOf", "oneOf"):
            if key in node:
                result[key] = [convert(branch) for branch in node[key]]
        for key in ("items", "not", "additionalProperties"):
            if key in node:
                result[key] = convert(node[key]) if isinstance(node[key], dict) else node[key]
        members = node.get("properties", {})
        if members:
            result["properties"] = {name: convert(member) for name, member in members.items()}
        required = dict.fromkeys(node.get("required", ()))
        if needed := [name for name in required if not is_absent(members.get(name, {}))]:
            result["required"] = needed
        if rule := _FORMATS.get(node.get("format", "")):
            result["allOf"] = [*result.get("allOf", ()), rule]
        return {"anyOf": [result, {"type": "null"}]} if node.get("nullable") else result

    root = convert(schema)
    while pending:
        if (name := pending.pop()) not in definitions:
            definitions[name] = convert(named[name])
    return {"allOf": [root], "definitions": definitions}


def _scalar_at(value: Any, json_pointer: str) -> str:
    """The value at the pointer as text, or nothing if it is absent or has parts of its own."""
    for token in JsonPointer(json_pointer).parts:
        if isinstance(value, list) and token.isdecimal():
            value = value[int(token)]
        elif isinstance(value, dict) and token in value:
            value = value[token]
        else:
            return ""
    return "" if isinstance(value, dict | list) else repr(value)
