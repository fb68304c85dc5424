"""Reads path, query and header parameters as their schemas say."""

import re
from functools import cached_property
from typing import Any
from urllib.parse import unquote_to_bytes

from sbilab.common import jsontext
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, in_path, in_query
from sbilab.openapi.operations import Parameter
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Validator, compiling
from sbilab.openapi.specs import Document

_INTEGER = re.compile(r"-?[0-9]{1,19}")
_NUMBER = re.compile(r"-?[0-9]{1,19}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")
_PERCENT = ord("%")
_LABELS = {"path": in_path, "query": in_query, "header": in_header}


def _unquoted(raw: bytes) -> bytes:
    return unquote_to_bytes(raw) if _PERCENT in raw else raw


def split_query(query: bytes) -> dict[str, list[bytes]]:
    """The values of each name, still encoded: in a list, %2C is data and a comma is not."""
    values: dict[str, list[bytes]] = {}
    for pair in filter(None, query.replace(b"+", b" ").split(b"&")):
        name, _, value = pair.partition(b"=")
        values.setdefault(_unquoted(name).decode(errors="replace"), []).append(value)
    return values


class ParameterReader:
    def __init__(self, parameter: Parameter, document: Document, limits: Limits) -> None:
        self._parameter = parameter
        self._document = document
        self._limits = limits
        self._shape = document.shapes.of(parameter.schema)
        self._label = _LABELS[parameter.location](parameter.name)
        self.required = parameter.required
        # An object in form style arrives as one query parameter for each member.
        exploded = parameter.location == "query" and not parameter.is_json
        self.members = self._shape.members if exploded else {}

    def read(self, values: list[bytes]) -> Any:
        """The checked value. `values` has one item for each time that the parameter is given."""
        shape = self._shape
        if "array" in shape.types and not self._parameter.is_json:
            # Commas and repeated names are both in use for lists (TS 29.122 clause 5.2.12).
            items = [item for value in values for item in value.split(b",")]
            value = [self._scalar(item, shape.elements) for item in items]
        elif len(values) > 1:
            raise self._refusal("is given more than once")
        elif self._parameter.is_json:
            value = jsontext.parse(_unquoted(values[0]), self._limits, self._label)
        else:
            value = self._scalar(values[0], shape)
        return self._checked(value)

    def read_members(self, values: dict[str, list[bytes]]) -> Any:
        return self._checked(
            {name: self._scalar(each[-1], self.members[name]) for name, each in values.items()}
        )

    def missing(self) -> Refusal:
        query = self._parameter.location == "query"
        cause = Cause.MANDATORY_QUERY_PARAM_MISSING if query else Cause.MANDATORY_IE_MISSING
        return Refusal(cause, f"{self._label} is required", self._label)

    @cached_property
    def _validator(self) -> Validator:
        with compiling(f"{self._label} cannot be judged"):
            return self._document.validator(self._parameter.schema)

    def _checked(self, value: Any) -> Any:
        if not self._validator.is_valid(value):
            first = self._validator.violations(value, thorough=False)[0]
            raise self._refusal(f"{first.pointer} {first.reason}".strip())
        return value

    def _scalar(self, raw: bytes, shape: Shape | None) -> Any:
        if self._parameter.location == "header":
            text = raw.decode("latin-1").strip()
        else:
            try:
                text = _unquoted(raw).decode()
            except UnicodeDecodeError:
                raise self._refusal("is not UTF-8") from None
        types = shape.types if shape else ()
        if ("integer" in types or "number" in types) and _INTEGER.fullmatch(text):
            return int(text)
        if "number" in types and _NUMBER.fullmatch(text):
            return float(text)
        if "boolean" in types and text in ("true", "false"):
            return text == "true"
        return text

    def _refusal(self, reason: str) -> Refusal:
        in_uri = self._parameter.location == "path"
        cause = Cause.MANDATORY_IE_INCORRECT if in_uri else Cause.INVALID_MSG_FORMAT
        return Refusal(cause, f"{self._label}: {reason}", reasons={self._label: reason})
