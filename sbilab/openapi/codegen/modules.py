"""Writes Python for an API: its types, each operation's signature, and the parts of skeletons."""

import re
import textwrap
from typing import NamedTuple

from sbilab.common.jsontext import Json
from sbilab.openapi.codegen.formatting import comment_text, tidied
from sbilab.openapi.codegen.names import (
    former_snake,
    module_names,
    operation_name,
    pascal,
    snake,
    unused,
)
from sbilab.openapi.codegen.skeletons import skeleton_code
from sbilab.openapi.codegen.types import Typed, python_types
from sbilab.openapi.codegen.written import NOTICE, OUTDATED, WrittenOperation
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import readable

PACKAGE = f'"""Types and operation signatures. {NOTICE}"""\n'

_WITH_BODY = {"200": "Ok", "201": "Created", "202": "Accepted"}
_WITHOUT_BODY = {"204": "NoContent", "304": "NotModified"}
# How many statuses of each class are in use. HTTPStatus would give other bytes with each Python.
_RANGES = {"2": 9, "3": 9, "4": 32, "5": 12}
_FROM_SDK = ("Call", "Reply", "Signature", *_WITH_BODY.values(), *_WITHOUT_BODY.values())
_FROM_TYPING = ("Any", "Literal", "NotRequired", "Optional", "TypeAlias", "TypedDict", "Union")
_TAKEN = (*_FROM_SDK, *_FROM_TYPING, "Awaitable", "Callable", "Exception", "None", "True", "False")
_PLAIN = {"string": "str", "integer": "int", "number": "float", "boolean": "bool"}
_IMPORTS = f"""
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias
from sbilab.sdk import {", ".join(_FROM_SDK)}
"""
_KEPT = """

# The document no longer has these names, but your code uses them. They are here so that it still
# imports, and hidden from mypy so that it shows you where. The next run drops the unused ones.
if not TYPE_CHECKING:
"""


class Kept(NamedTuple):
    """What a module holds for the user's code, beyond its document."""

    operations: dict[str, WrittenOperation]
    types: set[str]
    # The operations whose handlers still have the parameters of another release.
    outdated: set[tuple[str, str]]


class Module:
    """The Python of one API. `code` is its module, before that is formatted."""

    def __init__(self, title: str, document: Document) -> None:
        self.title = title
        self._document = document
        self.names = tuple(dict.fromkeys(module_names(title)))
        self.name = self.names[0]
        self._taken = set(_TAKEN)
        self._classes = {name: self._class(name) for name in document.described}
        self.operations: dict[str, Operation] = {}
        # The name that each operation had in sbilab 0.1. Its types are still named after that.
        self._former = _former_names(document)
        self.prefixes: dict[str, str] = {}
        for former, operation in self._former.items():
            name = operation_name(operation.definition["operationId"], operation.method)
            # No operation may take the name by which users' code knows another.
            name = unused(name, self.operations.keys() | self._former.keys() - {former})
            self.operations[name] = readable(operation, document.named)
            self.prefixes[name] = self._class(former, "Call", "Reply", "Query")
        self.code = self._code()

    def texts(self, kept: Kept) -> dict[str, str]:
        """The text for each of the module's names."""
        lines = [
            f"{name} = Signature({self.title!r}, {one.method!r}, {one.path!r})"
            for name, one in sorted(kept.operations.items(), key=lambda pair: pair[0])
        ]
        lines += [f"{name} = dict" for name in sorted(kept.types)]
        if kept.outdated:
            lines.append(f"{OUTDATED} = {[(self.title, key) for key in sorted(kept.outdated)]}")
        block = _KEPT + "".join(f"    {line}\n" for line in lines) if lines else ""
        alias = (
            f"{self._heading}\n# The module had this name in sbilab 0.1.\n"
            f"from .{self.name} import *  # noqa: F403\n"
        )
        return {self.name: tidied(self.code + block)} | dict.fromkeys(self.names[1:], alias)

    def parameters(self, name: str) -> list[str]:
        """The names of the parameters of an operation's handler."""
        names = ["call"]
        for variable in self.operations[name].variables:
            names.append(unused(snake(variable), names))
        return names + ["body"] * bool(self.operations[name].bodies)

    def summary(self, name: str) -> str:
        return comment_text(self.operations[name].definition.get("summary", ""))[:94].rstrip()

    def skeleton(self, name: str) -> str:
        operation, prefix = self.operations[name], self.prefixes[name]
        types = [f"api.{prefix}Call", *self._arguments(operation, "api.")]
        return skeleton_code(
            label=comment_text(f"{self.title}: {operation.label}"),
            module=self.name,
            name=name,
            prefix=prefix,
            parameters=", ".join(map(": ".join, zip(self.parameters(name), types, strict=True))),
            summary=self.summary(name) and f"    # {self.summary(name)}\n",
            replies=" or ".join(self._replies(operation, "api.")),
        )

    @property
    def _heading(self) -> str:
        return f'"""{comment_text(self.title)}. {NOTICE}"""\n'

    def _code(self) -> str:
        typed = Typed(self._document.described, self._classes)
        schemas = {self._classes[name]: typed.named(name) for name in self._classes}
        for name, operation in self.operations.items():
            if query := [one for one in operation.parameters if one.location == "query"]:
                schemas[f"{self.prefixes[name]}Query"] = {
                    "type": "object",
                    "properties": {one.name: typed.of(one.schema) for one in query},
                    "required": [one.name for one in query if one.required],
                }
        signatures = "\n".join(map(self._signature, self.operations))
        aliases = "".join(
            f"{former} = {name}\n"
            for former, name in zip(self._former, self.operations, strict=True)
            if former != name
        )
        return (
            f"{self._heading}\nfrom __future__ import annotations\n{_IMPORTS}"
            f"{python_types(schemas)}\n\n{signatures}"
        ) + (aliases and f"\n# The names that these had in sbilab 0.1.\n{aliases}")

    def _class(self, name: str, *suffixes: str) -> str:
        """The standard's name, unless Python cannot have it (5Qi, Exception) or it is in use."""
        name = pascal(name)
        name = (
            f"Type{name}" if not name[:1].isalpha() or (name in _TAKEN and not suffixes) else name
        )
        while self._taken & (wanted := {name + suffix for suffix in suffixes or [""]}):
            name += "Operation" if suffixes else "2"
        self._taken |= wanted
        return name

    def _signature(self, name: str) -> str:
        operation, prefix = self.operations[name], self.prefixes[name]
        has_query = any(one.location == "query" for one in operation.parameters)
        arguments = ", ".join([f"{prefix}Call", *self._arguments(operation)])
        # One name can hold several requests, as Namf_Communication's onN1N2MessageNotify does.
        bodies: dict[str, dict[str, Json]] = {label: {} for label, _ in operation.callbacks()}
        for label, callback in operation.callbacks():
            for kind, schema in readable(callback, self._document.named).bodies.items():
                bodies[label][f"{callback.label} {kind}"] = schema
        callbacks = "".join(
            f"{self._class(prefix + pascal(label))}: TypeAlias = {self._union(named)}\n"
            for label, named in bodies.items()
        )
        replies = self._replies(operation)
        # A bare Reply would admit its subclasses too, and so an Ok with any body.
        if replies != ["Reply"] and (statuses := _further_statuses(operation)):
            replies.append(f"Reply[Literal{statuses}]")
        return (
            f"{prefix}Call: TypeAlias = Call[{prefix + 'Query' if has_query else 'object'}]\n"
            f"{prefix}Reply: TypeAlias = {' | '.join(replies)}\n"
            f"{name} = Signature[Callable[[{arguments}], Awaitable[{prefix}Reply]]]"
            f"({self.title!r}, {operation.method!r}, {operation.path!r})\n"
            f"{_docstring(operation)}{callbacks}"
        )

    def _arguments(self, operation: Operation, module: str = "") -> list[str]:
        """The types of the path variables and of the body."""
        schemas = {one.name: one.schema for one in operation.parameters if one.location == "path"}
        found = []
        for schema in (schemas.get(name, {}) for name in operation.variables):
            is_text = self._document.shapes.of(schema).types <= {"string"}
            found.append("str" if is_text else self._annotation(schema, module))
        if operation.bodies:
            optional = operation.definition["requestBody"].get("required") is False
            found.append(self._union(operation.bodies, module) + " | None" * optional)
        return found

    def _replies(self, operation: Operation, module: str = "") -> list[str]:
        found = []
        for status, bodies in operation.replies.items():
            if status in _WITH_BODY:
                texts = {kind: {"type": "string"} for kind in bodies}
                sendable = {kind: bodies[kind] for kind in bodies if is_json(kind)} or texts
                found.append(f"{_WITH_BODY[status]}[{self._union(sendable, module)}]")
            elif status in _WITHOUT_BODY:
                found.append(_WITHOUT_BODY[status])
        return found or ["Reply"]

    def _union(self, bodies: dict[str, Json], module: str = "") -> str:
        return (
            " | ".join(dict.fromkeys(self._annotation(s, module) for s in bodies.values()))
            or "None"
        )

    def _annotation(self, schema: Json, module: str) -> str:
        if "$ref" in schema:
            return module + self._classes[schema["$ref"].removeprefix(SCHEMAS)]
        if branches := schema.get("oneOf") or schema.get("anyOf"):
            return " | ".join(dict.fromkeys(self._annotation(one, module) for one in branches))
        if schema.get("type") == "array":
            return f"list[{self._annotation(schema.get('items', {}), module)}]"
        # A skeleton does not import Any.
        return _PLAIN.get(schema.get("type", ""), "object" if module else "Any")


def _former_names(document: Document) -> dict[str, Operation]:
    names: dict[str, Operation] = {}
    for operation in document.operations.values():
        names[unused(former_snake(operation.definition["operationId"]), names)] = operation
    return names


def _further_statuses(operation: Operation) -> list[int]:
    """The listed statuses that have no class of their own. A range such as 4XX lists them all."""
    listed = [status for status in operation.replies if status not in _WITH_BODY | _WITHOUT_BODY]
    ranges = {status[0] for status in listed if status[1:].upper() == "XX"}
    found = {int(status) for status in listed if re.fullmatch("[1-5][0-9][0-9]", status)}
    in_ranges = {f"{first}{n:02}" for first in ranges for n in range(_RANGES.get(first, 0))}
    return sorted(found.union(map(int, in_ranges - operation.replies.keys())))


def _docstring(operation: Operation) -> str:
    summary = comment_text(operation.definition.get("summary", ""))
    statuses = comment_text(", ".join(sorted(operation.replies)) or "none")
    paragraphs = [summary, f"Statuses: {statuses}."]
    paragraphs += ["It is deprecated."] * bool(operation.definition.get("deprecated"))
    text = "\n\n".join(textwrap.fill(one, 100) for one in paragraphs if one)
    return f'"""{comment_text(operation.label)}\n\n{text}\n"""\n'
