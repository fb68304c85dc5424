"""Says where somebody else's document does not have the form of OpenAPI 3.0.

It is asked only once the document has caused a failure: official files stray from the form in
harmless ways too.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sbilab.common.files import FileError
from sbilab.openapi.operations import METHODS

_KINDS: dict[type, str] = {
    dict: "a mapping",
    list: "a list",
    str: "text",
    bool: "true or false",
    int: "a whole number",
    float: "a number",
}
_BOUNDS = ("Length", "Items", "Properties")

# What each member holds: a type, another form by its name, [a list of] or {"*": a map of}.
_CONTENT = {"*": "media type"}
_FORMS: dict[str, dict[str, Any]] = {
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
    """Around code that walks the documents, each given with its file."""
    try:
        yield
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError) as error:
        for file, content in documents:
            for fault in _faults(content, "document", (), set()):
                raise _malformed(file, fault) from None
        raise _malformed(documents[-1][0], _cause(error)) from None


def _malformed(file: Path | str, cause: str) -> FileError:
    return FileError(file, f"is not a well-formed OpenAPI 3.0 document: {cause:.300}")


def _cause(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "its references lead round in a circle, or too deep"
    # The compiler of schemas has words of its own for a bad pattern or bound.
    return getattr(error, "message", "a member has a value of the wrong kind")


def _faults(value: Any, form: Any, at: tuple[str, ...], seen: set[int]) -> Iterator[str]:
    kind = form if isinstance(form, type) else list if isinstance(form, list) else dict
    found: type = type(value)
    if found is not kind:
        if (found, kind) != (int, float) and (found, *at[-1:]) != (bool, "additionalProperties"):
            yield f"{' > '.join(at) or 'the file'} must be {_KINDS[kind]}"
    elif not isinstance(form, type) and id(value) not in seen:
        seen.add(id(value))  # aliases can multiply a small file
        if isinstance(form, str) and not isinstance(value.get("$ref"), str):
            missing = (name for name in _REQUIRED.get(form, ()) if name not in value)
            yield from (f"{' > '.join(at)} has no `{name}`" for name in missing)
        for name, member, its_form in _members(value, form):
            yield from _faults(member, its_form, (*at, name), seen)


def _members(value: Any, form: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(form, list):
        yield from ((f"entry {n}", item, form[0]) for n, item in enumerate(value, start=1))
    elif isinstance(form, str):
        yield from ((name, value[name], of) for name, of in _FORMS[form].items() if name in value)
    elif "$ref" not in value:
        yield from ((name, item, form["*"]) for name, item in value.items())
