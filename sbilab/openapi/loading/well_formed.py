"""Explains where a user's document does not have the structure of OpenAPI 3.0.

The check runs only after a document has caused an exception, because official files also depart
from the structure in harmless ways.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sbilab.common.files import FileError
from sbilab.openapi.operations import METHODS

_TYPE_NAMES: dict[type, str] = {
    dict: "a mapping",
    list: "a list",
    str: "text",
    bool: "true or false",
    int: "a whole number",
    float: "a number",
}
_BOUNDS = ("Length", "Items", "Properties")

# The expected structure. A member's value is a Python type, the name of another structure, [x] for
# a list of x, or {"*": x} for a map of x.
_CONTENT = {"*": "media type"}
_STRUCTURES: dict[str, dict[str, Any]] = {
    "document": {
        "paths": {"*": "path"},
        "components": "components",
        "info": "info",
        "servers": ["server"],
    },
    "components": {"schemas": {"*": "schema"}},
    "info": {"title": str},
    "server": {"url": str, "variables": {"*": dict}},
    "path": {"parameters": ["parameter"], **dict.fromkeys(METHODS, "operation")},
    "operation": {
        "parameters": ["parameter"],
        "requestBody": "body",
        "responses": {"*": "body"},
        "callbacks": {"*": {"*": "path"}},
        **dict.fromkeys(["operationId", "summary", "description"], str),
    },
    "parameter": {"name": str, "in": str, "schema": "schema", "content": _CONTENT},
    "body": {"content": _CONTENT, "headers": {"*": "header"}},
    "header": {"schema": "schema"},
    "media type": {"schema": "schema", "encoding": {"*": dict}},
    "schema": {
        **dict.fromkeys(["$ref", "type", "format", "pattern"], str),
        **dict.fromkeys(["minimum", "maximum", "multipleOf"], float),
        **{f"{end}{bound}": int for end in ("min", "max") for bound in _BOUNDS},
        **dict.fromkeys(["uniqueItems", "exclusiveMinimum", "exclusiveMaximum"], bool),
        **dict.fromkeys(["items", "not", "additionalProperties"], "schema"),
        **{keyword: ["schema"] for keyword in ("allOf", "anyOf", "oneOf")},
        "properties": {"*": "schema"},
        "required": [str],
        "enum": list,
        "discriminator": dict,
    },
}
_REQUIRED = {"parameter": ("name", "in"), "server": ("url",)}


@contextmanager
def well_formed(*documents: tuple[Path | str, Any]) -> Iterator[None]:
    """Turns an exception from code that reads the documents into a FileError naming the defect.

    Each argument is a file and its parsed content.
    """
    try:
        yield
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError) as error:
        for file, content in documents:
            for defect in _defects(content, "document", (), set()):
                raise _malformed(file, defect) from None
        raise _malformed(documents[-1][0], _cause(error)) from None


def _malformed(file: Path | str, cause: str) -> FileError:
    return FileError(file, f"is not a well-formed OpenAPI 3.0 document: {cause:.300}")


def _cause(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "its references lead round in a circle, or too deep"
    # The schema compiler has its own message for a bad pattern or bound.
    return getattr(error, "message", "a member has a value of the wrong kind")


def _defects(value: Any, structure: Any, at: tuple[str, ...], seen: set[int]) -> Iterator[str]:
    kind = (
        structure if isinstance(structure, type) else list if isinstance(structure, list) else dict
    )
    found: type = type(value)
    if found is not kind:
        if (found, kind) != (int, float) and (found, *at[-1:]) != (bool, "additionalProperties"):
            yield f"{' > '.join(at) or 'the file'} must be {_TYPE_NAMES[kind]}"
    elif not isinstance(structure, type) and id(value) not in seen:
        seen.add(id(value))  # aliases can multiply a small file
        if isinstance(structure, str) and not isinstance(value.get("$ref"), str):
            missing = (name for name in _REQUIRED.get(structure, ()) if name not in value)
            yield from (f"{' > '.join(at)} has no `{name}`" for name in missing)
        for name, member, its_structure in _members(value, structure):
            yield from _defects(member, its_structure, (*at, name), seen)


def _members(value: Any, structure: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(structure, list):
        yield from ((f"entry {n}", item, structure[0]) for n, item in enumerate(value, start=1))
    elif isinstance(structure, str):
        yield from (
            (name, value[name], of) for name, of in _STRUCTURES[structure].items() if name in value
        )
    elif "$ref" not in value:
        yield from ((name, item, structure["*"]) for name, item in value.items())
