"""Writes generated/: for each API, its types and the signature of each operation."""

import re
import subprocess
import sys
from collections.abc import Iterator

from sbilab.openapi.apis import Api
from sbilab.openapi.bundle import SCHEMAS, Json
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document, Specs

NOTICE = "Written by `sbilab generate`. Do not edit."
_SUCCESSES = {"200": "Ok", "201": "Created", "204": "NoContent", "304": "NotModified"}
_PLAIN = {"string": "str", "integer": "int", "number": "float", "boolean": "bool"}
_IMPORTS = """
from collections.abc import Awaitable, Callable
from typing import Any, TypeAlias
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import Call, Created, NoContent, NotModified, Ok, Signature
"""


def generate(specs: Specs) -> Iterator[tuple[str, str]]:
    """The name and the text of each file."""
    yield "__init__.py", f'"""Types and operation signatures. {NOTICE}"""\n'
    for api, document in specs.documents.items():
        yield f"{api.module}.py", _module(api, document)


def _module(api: Api, document: Document) -> str:
    schemas = {_class_name(name): _typed(schema) for name, schema in document.described.items()}
    signatures = []
    for operation in document.operations.values():
        query = [one for one in operation.parameters if one.location == "query"]
        if query:
            schemas[f"{_pascal(_function_name(operation))}Query"] = {
                "type": "object",
                "properties": {one.name: _typed(one.schema) for one in query},
                "required": [one.name for one in query if one.required],
            }
        signatures.append(_signature(api, operation, has_query=bool(query)))
    future, _, types = _types(schemas).partition("import annotations\n")
    head = f'"""{api.title}. {NOTICE}"""\n\n{future}import annotations\n'
    return _tidy(head + _IMPORTS + types + "\n\n" + "\n".join(signatures))


def _types(schemas: Json) -> str:
    import datamodel_code_generator as codegen  # the extra `generate`

    text = codegen.generate(
        {"components": {"schemas": schemas}, "openapi": "3.0.0", "paths": {}},
        input_file_type=codegen.InputFileType.OpenAPI,
        output_model_type=codegen.DataModelType.TypingTypedDict,
        target_python_version=codegen.PythonVersion.PY_311,
        custom_class_name_generator=_class_name,
        use_closed_typed_dict=False,
        strict_nullable=True,
        disable_timestamp=True,
        formatters=[],
    )
    return re.sub(r"\A(#.*\n)+", "", str(text))


def _typed(node: Json) -> Json:
    """The part of a schema that a Python type can say. Which members go together is not."""
    if "$ref" in node:
        return {"$ref": SCHEMAS + _class_name(node["$ref"].removeprefix(SCHEMAS))}
    result: Json = {key: node[key] for key in ("type", "enum", "nullable") if key in node}
    for key in ("items", "additionalProperties"):
        if isinstance(node.get(key), dict):
            result[key] = _typed(node[key])
    if members := node.get("properties"):
        result["properties"] = {name: _typed(member) for name, member in members.items()}
        result["required"] = [
            name
            for name in node.get("required", ())
            if name in members and not members[name].get("readOnly")
        ]
    for key in ("allOf", "anyOf", "oneOf"):
        if branches := [branch for branch in map(_typed, node.get(key, ())) if branch]:
            result[key] = branches
    return result


def _signature(api: Api, operation: Operation, *, has_query: bool) -> str:
    name = _function_name(operation)
    prefix = _pascal(name)
    replies = []
    for status, bodies in operation.replies.items():
        if status in ("200", "201"):
            replies.append(f"{_SUCCESSES[status]}[{_union(bodies)}]")
        elif status in _SUCCESSES:
            replies.append(_SUCCESSES[status])
    arguments = [f"{prefix}Call", *["str"] * len(operation.variables)]
    if operation.bodies:
        arguments.append(_union(operation.bodies))
    callbacks = "".join(
        f"{prefix}{_pascal(callback_name)}: TypeAlias = {_union(callback.bodies)}\n"
        for callback_name, callback in dict(operation.callbacks()).items()
    )
    return (
        f"{prefix}Call: TypeAlias = Call[{prefix + 'Query' if has_query else 'object'}]\n"
        f"{prefix}Reply: TypeAlias = {' | '.join(replies) or 'None'}\n"
        f"{name} = Signature[Callable[[{', '.join(arguments)}], Awaitable[{prefix}Reply]]]"
        f"(Api.{api.name}, {operation.method!r}, {operation.path!r})\n" + callbacks
    )


def _union(bodies: dict[str, Json]) -> str:
    return " | ".join(dict.fromkeys(map(_annotation, bodies.values()))) or "None"


def _annotation(schema: Json) -> str:
    if "$ref" in schema:
        return _class_name(schema["$ref"].removeprefix(SCHEMAS))
    if branches := schema.get("oneOf") or schema.get("anyOf"):
        return " | ".join(dict.fromkeys(map(_annotation, branches)))
    if schema.get("type") == "array":
        return f"list[{_annotation(schema.get('items', {}))}]"
    return _PLAIN.get(schema.get("type", ""), "Any")


def _function_name(operation: Operation) -> str:
    name = operation.definition.get("operationId") or f"{operation.method} {operation.path}"
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z0-9]+", name)
    return "_".join(words).lower()


def _pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", name))


def _class_name(name: str) -> str:
    """The standard's name, unless Python cannot have it: 5Qi, Exception."""
    name = _pascal(name)
    taken = name in ("Exception", "Api", "Any", "Call", "Signature", *_SUCCESSES.values())
    return f"Type{name}" if name[0].isdigit() or taken else name


def _tidy(text: str) -> str:
    ruff = [sys.executable, "-m", "ruff"]
    common = ["--isolated", "--quiet", "--line-length=100", "--target-version=py311", "-"]
    first_party = "--config=lint.isort.known-first-party=['sbilab']"
    for command in (["check", "--select=F401,I", "--fix-only", first_party], ["format"]):
        text = subprocess.run(
            [*ruff, *command, *common],
            input=text,
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout
    return text
