"""Writes Python for an API: its types, each operation's signature, and skeletons of handlers."""

import keyword
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from sbilab.common.jsontext import Json
from sbilab.openapi.apis import Api
from sbilab.openapi.codegen.types import Typed, python_types
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import readable

NOTICE = "Written by `sbilab generate`. Do not edit."
PACKAGE = f'"""Types and operation signatures. {NOTICE}"""\n'
# The folder of skeletons, below that of the generated modules.
HANDLERS = "handlers"

_WITH_BODY = {"200": "Ok", "201": "Created", "202": "Accepted"}
_WITHOUT_BODY = {"204": "NoContent", "304": "NotModified"}
_FROM_SDK = ("Call", "Reply", "Signature", *_WITH_BODY.values(), *_WITHOUT_BODY.values())
_FROM_TYPING = ("Any", "Literal", "NotRequired", "Optional", "TypeAlias", "TypedDict", "Union")
_TAKEN = (*_FROM_SDK, *_FROM_TYPING, "Awaitable", "Callable", "Exception", "None", "True", "False")
_BUILT_IN = ("api", "body", "bool", "call", "dict", "float", "int", "list", "object", "str")
_PLAIN = {"string": "str", "integer": "int", "number": "float", "boolean": "bool"}
_IMPORTS = f"""
from collections.abc import Awaitable, Callable
from typing import Any, TypeAlias
from sbilab.sdk import {", ".join(_FROM_SDK)}
"""
_SKELETON = '''"""{label}.

This file is yours: sbilab never rewrites it.
"""

from .. import {module} as api


@api.{name}
async def {name}({arguments}) -> api.{prefix}Reply:
{summary}    # Return {replies}, or raise Problem.
    # Import them from sbilab.sdk.
    raise NotImplementedError
'''


class Module:
    """The Python of one API."""

    def __init__(self, title: str, document: Document) -> None:
        self._title = title
        self._document = document
        self.name = next((api.module for api in Api if api.title == title), None) or _snake(title)
        self._taken = set(_TAKEN)
        self._classes = {name: self._class(name) for name in document.described}
        self.operations: dict[str, Operation] = {}
        for operation in document.operations.values():
            name = _unused(_snake(operation.definition["operationId"]), self.operations)
            self.operations[name] = readable(operation, document.named)
        self._prefixes = {
            name: self._class(name, "Call", "Reply", "Query") for name in self.operations
        }

    def text(self) -> str:
        typed = Typed(self._document.described, self._classes)
        schemas = {self._classes[name]: typed.named(name) for name in self._classes}
        for name, operation in self.operations.items():
            if query := [one for one in operation.parameters if one.location == "query"]:
                schemas[f"{self._prefixes[name]}Query"] = {
                    "type": "object",
                    "properties": {one.name: typed.of(one.schema) for one in query},
                    "required": [one.name for one in query if one.required],
                }
        signatures = "\n".join(map(self._signature, self.operations))
        head = (
            f'"""{_comment_text(self._title)}. {NOTICE}"""\n\nfrom __future__ import annotations\n'
        )
        return _tidy(head + _IMPORTS + python_types(schemas) + "\n\n" + signatures)

    def skeleton(self, name: str) -> str:
        operation, prefix = self.operations[name], self._prefixes[name]
        names = ["call"]
        for variable in operation.variables:
            names.append(_unused(_snake(variable), names))
        types = [f"api.{prefix}Call", *self._arguments(operation, "api.")]
        summary = _comment_text(operation.definition.get("summary", ""))
        text = _SKELETON.format(
            label=_comment_text(f"{self._title}: {operation.label}"),
            module=self.name,
            name=name,
            prefix=prefix,
            arguments=", ".join(map(": ".join, zip([*names, "body"], types, strict=False))),
            summary=summary and f"    # {summary[:94]}\n",
            replies=" or ".join(self._replies(operation, "api.")),
        )
        return _ruff(text, "format")

    def _class(self, name: str, *suffixes: str) -> str:
        """The standard's name, unless Python cannot have it (5Qi, Exception) or it is in use."""
        name = _pascal(name)
        name = (
            f"Type{name}" if not name[:1].isalpha() or (name in _TAKEN and not suffixes) else name
        )
        while self._taken & (wanted := {name + suffix for suffix in suffixes or [""]}):
            name += "Operation" if suffixes else "2"
        self._taken |= wanted
        return name

    def _signature(self, name: str) -> str:
        operation, prefix = self.operations[name], self._prefixes[name]
        has_query = any(one.location == "query" for one in operation.parameters)
        arguments = ", ".join([f"{prefix}Call", *self._arguments(operation)])
        # One name can hold several requests, as Namf_Communication's onN1N2MessageNotify does.
        bodies: dict[str, dict[str, Json]] = {label: {} for label, _ in operation.callbacks()}
        for label, callback in operation.callbacks():
            for kind, schema in readable(callback, self._document.named).bodies.items():
                bodies[label][f"{callback.label} {kind}"] = schema
        callbacks = "".join(
            f"{self._class(prefix + _pascal(label))}: TypeAlias = {self._union(named)}\n"
            for label, named in bodies.items()
        )
        return (
            f"{prefix}Call: TypeAlias = Call[{prefix + 'Query' if has_query else 'object'}]\n"
            f"{prefix}Reply: TypeAlias = {' | '.join(self._replies(operation))}\n"
            f"{name} = Signature[Callable[[{arguments}], Awaitable[{prefix}Reply]]]"
            f"({self._title!r}, {operation.method!r}, {operation.path!r})\n" + callbacks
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


def is_generated(file: Path) -> bool:
    return file.is_file() and NOTICE.encode() in file.read_bytes().partition(b"\n")[0]


def _snake(name: object) -> str:
    words = re.findall(r"[A-Z]+s?(?![a-z])|[A-Z]?[a-z0-9]+", str(name))
    name = "_".join(words).lower()
    unusable = keyword.iskeyword(name) or name in (*_BUILT_IN, HANDLERS)
    return f"{name}_" if unusable else name if name[:1].isalpha() else f"n{name}"


def _pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", name))


def _unused(name: str, used: Iterable[str]) -> str:
    while name in used:
        name += "_2"
    return name


def _comment_text(text: object) -> str:
    """A text from a document, made safe for use in a comment or a docstring."""
    return " ".join(re.sub(r'[^ -~]|["\\]', " ", str(text)).split())


def _tidy(text: str) -> str:
    first_party = "--config=lint.isort.known-first-party=['sbilab']"
    return _ruff(_ruff(text, "check", "--select=F401,I", "--fix-only", first_party), "format")


def _ruff(text: str, *command: str) -> str:
    options = ["--isolated", "--no-cache", "--quiet", "--line-length=100", "--target-version=py311"]
    return subprocess.run(
        [sys.executable, "-P", "-m", "ruff", *command, *options, "-"],
        input=text,
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout
