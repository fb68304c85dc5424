"""Gives a scenario's scalars their types, also where only a 3GPP document has the schema."""

import re
from decimal import Decimal
from typing import Any

import orjson

from sbilab.network.schema import whole
from sbilab.openapi.schemas.shapes import Shape

_NUMBER = re.compile(r"[-+]?(\d[\d_]{0,30}(\.\d{0,30})?|\.\d{1,30})([eE][-+]?\d{1,2})?", re.ASCII)
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_JSON_SCALAR = re.compile(r"true|false|-?(0|[1-9][0-9]{0,18})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


class Scalar(str):
    """A scalar as it was written. Whether it is text is decided once its schema is known."""

    __slots__ = ()


class Unquoted(Scalar):
    """Where no schema decides, it is read as in JSON."""

    __slots__ = ()


def typed(value: Any, shape: Shape | None) -> Any:
    """A copy in which each Scalar has the type that the shape wants."""
    if isinstance(value, dict):
        return {str(name): typed(one, shape and shape.at([name])) for name, one in value.items()}
    if isinstance(value, list):
        return [typed(one, shape and shape.elements) for one in value]
    if not isinstance(value, Scalar):
        return value
    text, types = str(value), shape.types if shape else set()
    if "string" in types and not types & {"integer", "number", "boolean"}:
        return text
    if (
        types
        and "string" not in types
        and (read := scalar_as(text, min(types, key=len))) is not None
    ):
        return read
    is_json = isinstance(value, Unquoted) and _JSON_SCALAR.fullmatch(text)
    return orjson.loads(text) if is_json else text


def scalar_as(text: str, kind: str) -> str | bool | float | None:
    """The text as a value of the JSON type `kind`, or None if it is not one."""
    if kind == "string":
        return text
    if kind == "boolean":
        return _BOOLEANS.get(text.lower())
    if kind not in ("integer", "number") or not _NUMBER.fullmatch(text):
        return None
    number = Decimal(text.replace("_", ""))
    # 1.5e6 is a whole number, but 1.000 may have been meant as a thousand.
    if number == int(number) and ("." not in text or "e" in text.lower()):
        return whole(number)
    return float(number) if kind == "number" else None
