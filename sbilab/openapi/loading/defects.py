"""Finds the slips in official files that still parse, and so change what a document allows."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import jsonschema_rs

from sbilab.common.jsontext import Json
from sbilab.common.spelling import near_name, respelt
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import plain_name
from sbilab.openapi.loading.source import Source
from sbilab.openapi.operations import Operation, operations
from sbilab.openapi.schemas.shapes import Shape

_TYPES: dict[str, tuple[type, ...]] = {
    "string": (str,),
    "integer": (int,),
    "number": (int, float),
    "boolean": (bool,),
    "array": (list,),
    "object": (dict,),
}
# The keywords that a validator applies only to values of these types.
_KEYWORDS_BY_TYPE = {
    ("string",): ("minLength", "maxLength", "pattern"),
    ("integer", "number"): ("minimum", "maximum", "multipleOf"),
    ("array",): ("items", "minItems", "maxItems", "uniqueItems"),
    ("object",): ("properties", "required", "minProperties", "maxProperties"),
}
_COMBINERS = ("allOf", "anyOf", "oneOf")
_KEYWORDS = (
    *(keyword for keywords in _KEYWORDS_BY_TYPE.values() for keyword in keywords),
    *_COMBINERS,
    *("$ref", "type", "enum", "not", "format", "nullable", "readOnly", "writeOnly", "default"),
    *("additionalProperties", "exclusiveMinimum", "exclusiveMaximum", "discriminator"),
    *("title", "description", "example", "examples", "deprecated", "externalDocs", "xml"),
)
_RANGES = [("minimum", "maximum")] + [
    (f"min{what}", f"max{what}") for what in ("Length", "Items", "Properties")
]
_JOINED_VALUES = re.compile(r"\s-\s?\w|\s\s|^\s|\s$|^-\s|\w[,;'\"]$")
_STRAY_CHARACTER = re.compile(r"""[\s'"`,;]|:$|[^ -~]""")
_SWALLOWED = re.compile(r"\$ref: |\btype: (?:string|integer|number|boolean|array|object)\b")
_MEDIA_TYPE = re.compile(r"[\w*.+-]+/[\w*.+-]+(?: *;.*)?")

# Whether the defect can get a lawful message refused, and what it is.
_Found = Iterator[tuple[bool, str]]


class Defect(NamedTuple):
    file: str
    place: str
    what: str
    # Otherwise it only lets a wrong message through.
    refuses: bool

    def __str__(self) -> str:
        return f"{self.file}, {self.place}: {self.what}"


class Defects:
    """Searches the corrected documents of a set. A schema that several use is searched once."""

    def __init__(self) -> None:
        self._found: dict[Defect, None] = {}
        self._searched: set[tuple[str, str]] = set()

    @property
    def found(self) -> list[Defect]:
        """Those that can get a lawful message refused come first."""
        return sorted(self._found, key=lambda one: (not one.refuses, one.file))

    def search_text(self, source: Source, file: str) -> None:
        for line, key in source.repeated_keys.get(file, ()):
            what = f"{key!r} is repeated, and only its last value counts"
            self._add(file, f"line {line}", iter([(False, what)]))

    def search(self, document: Document, file: str) -> None:
        for operation in document.operations.values():
            self._add(file, operation.label, _path_variables(operation))
            self._search_operation(document, file, operation.label, operation)
        for name, schema in document.described.items():
            if (key := (document.origins[name], plain_name(name))) not in self._searched:
                self._searched.add(key)
                self._search_schema(document, *key, schema, document.shapes.of(schema))

    def _search_operation(
        self, document: Document, file: str, place: str, operation: Operation
    ) -> None:
        schemas = [(f"{place} {one.name}", one.schema) for one in operation.parameters]
        self._add(file, place, _names("parameter", [one.name for one in operation.parameters]))
        for status, bodies in {"body": operation.bodies, **operation.replies}.items():
            self._add(file, f"{place} {status}", _media_types(bodies))
            schemas += [(f"{place} {status}", schema) for schema in bodies.values()]
        for at, schema in schemas:
            if "$ref" not in schema:
                self._search_schema(document, file, at, schema, document.shapes.of(schema))
        for name, paths in operation.definition.get("callbacks", {}).items():
            for callback in operations(paths):
                self._search_operation(document, file, f"{place} callback {name}", callback)

    def _search_schema(
        self, document: Document, file: str, place: str, schema: Json, whole: Shape
    ) -> None:
        """`whole` is the schema of which this one is a branch, or else this one."""
        self._add(file, place, _enumeration(schema, whole))
        for find in (_keywords, _bounds, _description):
            self._add(file, place, find(schema))
        members = schema.get("properties", {})
        self._add(file, place, _names("member", list(members)))
        self._add(file, place, _required(schema, whole))
        for branch in (one for keyword in _COMBINERS for one in schema.get(keyword, ())):
            self._search_schema(document, file, place, branch, whole)
        below = {f".{name}": one for name, one in members.items()}
        below |= {"[]": schema.get("items"), "{}": schema.get("additionalProperties")}
        for step, one in below.items():
            if isinstance(one, dict) and "$ref" not in one:
                self._search_schema(document, file, place + step, one, document.shapes.of(one))

    def _add(self, file: str, place: str, found: _Found) -> None:
        self._found |= {Defect(file, place, what, refuses): None for refuses, what in found}


def _enumeration(schema: Json, whole: Shape) -> _Found:
    kind, closed = schema.get("type"), not whole.is_open_enumeration
    values = [value for value in schema.get("enum", ()) if value is not None]
    if misfits := [one for one in values if kind in _TYPES and type(one) not in _TYPES[kind]]:
        yield closed, f"the enumeration lists {_shown(misfits)}, but its type is {kind}"
    if joined := [one for one in values if isinstance(one, str) and _JOINED_VALUES.search(one)]:
        yield closed, f"the enumeration lists {_shown(joined)}, which looks mistyped or joined"
    match schema.get("anyOf"):
        case [{"enum": list(listed)}] if closed and all(isinstance(one, str) for one in listed):
            yield True, "`anyOf` has only the enumeration; its `- type: string` is probably lost"


def _keywords(schema: Json) -> _Found:
    kind = schema.get("type")
    if kind is not None and kind not in _TYPES:
        yield True, f"OpenAPI has no type {kind!r}"
    for keyword, value in schema.items():
        if keyword in _KEYWORDS or keyword.startswith("x-"):
            continue
        if near := near_name(keyword, _KEYWORDS):
            yield False, f"{keyword!r} has no effect; {near} is probably meant"
        elif isinstance(value, dict) and value.keys() & {"type", "$ref"}:
            yield False, f"the member {keyword!r} is not under `properties`, so it is not checked"
        else:
            yield False, f"{keyword!r} is no keyword of OpenAPI 3.0, and has no effect"
    for kinds, keywords in _KEYWORDS_BY_TYPE.items():
        if kind in _TYPES and kind not in kinds:
            for keyword in (one for one in keywords if one in schema):
                yield False, f"{keyword} has no effect on the type {kind}"


def _bounds(schema: Json) -> _Found:
    for low, high in _RANGES:
        if low in schema and high in schema and schema[low] > schema[high]:
            yield True, f"{low} {schema[low]} is above {high} {schema[high]}"
    if "pattern" in schema:
        try:
            jsonschema_rs.Draft4Validator({"pattern": schema["pattern"]})
        except ValueError:
            yield True, f"the pattern {schema['pattern']} is not a regular expression"
        if re.search(r"""\A['"‘’“”]|\$['"‘’“”\s]+\Z""", schema["pattern"]):  # noqa: RUF001
            yield True, f"the pattern {_shown([schema['pattern']])} has a stray character at an end"


def _description(schema: Json) -> _Found:
    if swallowed := _SWALLOWED.search(str(schema.get("description", ""))):
        yield False, f"{swallowed[0].strip()!r} is indented into the description"


def _names(noun: str, names: list[str]) -> _Found:
    for name in filter(_STRAY_CHARACTER.search, names):
        yield False, f"the name of the {noun} {_shown([name])} has a stray character"


def _required(schema: Json, whole: Shape) -> _Found:
    # Without members of its own, a schema may be a condition on those of another.
    known = tuple(whole.members)
    for name in (one for one in schema.get("required", ()) if known and one not in known):
        near = respelt(name, known) or near_name(name, known)
        hint = f"; {near} is probably meant" if near else ""
        yield True, f"{_shown([name])} is required, but is no member{hint}"


def _path_variables(operation: Operation) -> _Found:
    declared = [one.name for one in operation.parameters if one.location == "path"]
    for name in (one for one in operation.variables if one not in declared):
        yield False, f"no parameter describes {{{name}}}, so it is not checked"


def _media_types(bodies: dict[str, Json]) -> _Found:
    for kind in (one for one in bodies if not _MEDIA_TYPE.fullmatch(one)):
        yield True, f"{kind!r} is not a media type"


def _shown(values: list[Any]) -> str:
    more = f" and {len(values) - 3} more" * (len(values) > 3)
    return ", ".join(json.dumps(value) for value in values[:3]) + more
