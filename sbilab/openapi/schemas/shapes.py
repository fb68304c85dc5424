"""What a schema describes, with its references and branches merged into one view."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any

import jsonschema_rs

from sbilab.common.jsontext import Json
from sbilab.common.refusal import pointer
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.loading.dangling import MISSING


class Shapes:
    """Makes shapes. The same schemas give the same Shape, so walking a recursive schema ends."""

    def __init__(self, named: Json) -> None:
        self._named = named
        self._cache: dict[frozenset[int], Shape] = {}

    def named(self, name: str) -> "Shape | None":
        return self.of(self._named[name]) if name in self._named else None

    def of(self, *schemas: Json) -> "Shape":
        parts: dict[int, Json] = {}
        self._collect_parts(schemas, parts)
        return self._cache.setdefault(frozenset(parts), Shape(self, list(parts.values())))

    def _collect_parts(self, schemas: Iterable[Json], parts: dict[int, Json]) -> None:
        for schema in schemas:
            if "$ref" in schema:
                self._collect_parts([self._named[schema["$ref"].removeprefix(SCHEMAS)]], parts)
            elif id(schema) not in parts:
                parts[id(schema)] = schema
                for keyword in ("allOf", "anyOf", "oneOf"):
                    self._collect_parts(schema.get(keyword, ()), parts)


class Shape:
    """A schema with all branches of its allOf, anyOf and oneOf merged."""

    def __init__(self, shapes: Shapes, parts: list[Json]) -> None:
        self._shapes = shapes
        self._parts = parts

    @cached_property
    def types(self) -> set[str]:
        return {part["type"] for part in self._parts if "type" in part}

    @cached_property
    def enum(self) -> list[Any]:
        return [value for part in self._parts for value in part.get("enum", ())]

    @cached_property
    def is_open_enumeration(self) -> bool:
        """Whether a branch beside the listed values admits any text."""
        branches = [one for part in self._parts for one in part.get("anyOf", ())]
        return any(one.get("type") == "string" and "enum" not in one for one in branches)

    @cached_property
    def read_only(self) -> bool:
        return any(part.get("readOnly") for part in self._parts)

    @cached_property
    def listed(self) -> frozenset[str]:
        """The texts that an enumeration lists. An open one admits others too."""
        return frozenset(value for value in self.enum if isinstance(value, str))

    @cached_property
    def is_free(self) -> bool:
        """Whether the schema says outright that the object may have any members."""
        return any(part.get("additionalProperties") is True for part in self._parts)

    @cached_property
    def missing(self) -> str | None:
        """The target of a dangling reference, if this stands in for one."""
        return next((str(part[MISSING]) for part in self._parts if MISSING in part), None)

    @cached_property
    def members(self) -> dict[str, "Shape"]:
        schemas: dict[str, list[Json]] = {}
        for part in self._parts:
            for name, schema in part.get("properties", {}).items():
                schemas.setdefault(name, []).append(schema)
        return {name: self._shapes.of(*each) for name, each in schemas.items()}

    @cached_property
    def elements(self) -> "Shape | None":
        """The shape of an array's items or of a map's values."""
        keywords = ("items", "additionalProperties")
        found = [part.get(keyword) for part in self._parts for keyword in keywords]
        schemas = [schema for schema in found if isinstance(schema, dict)]
        return self._shapes.of(*schemas) if schemas else None

    def at(self, path: Iterable[str | int]) -> "Shape | None":
        """The shape of what lies at that path in a value. None if it is not described."""
        shape: Shape | None = self
        for key in path:
            shape = shape and shape.members.get(str(key), shape.elements)
        return shape

    @cached_property
    def describes_all_of(self) -> Callable[[Any], bool]:
        """Whether a value has only described members and listed texts. It may err towards no."""
        numbers = {shape: str(number) for number, shape in enumerate(self._reachable(set()))}

        def ref(shape: Shape) -> Json:
            return {"$ref": f"#/definitions/{numbers[shape]}"}

        def closed(shape: Shape) -> Json:
            schema: Json = {"properties": {name: ref(one) for name, one in shape.members.items()}}
            if shape.elements:
                schema["items"] = schema["additionalProperties"] = ref(shape.elements)
            elif not shape.is_free:
                schema |= {"additionalProperties": False, "maxItems": 0}
            return {**schema, "enum": sorted(shape.listed)} if shape.listed else schema

        definitions = {number: closed(shape) for shape, number in numbers.items()}
        return jsonschema_rs.Draft4Validator({"definitions": definitions, **ref(self)}).is_valid

    def pruned(self, value: Any) -> Any:
        """A copy without the members that are not described. An open object stays whole."""
        if isinstance(value, list) and self.elements:
            return [self.elements.pruned(item) for item in value]
        if not isinstance(value, dict) or not (self.members or self.elements):
            return value
        shapes = ((name, self.members.get(name, self.elements)) for name in value)
        return {name: shape.pruned(value[name]) for name, shape in shapes if shape}

    def unchecked_in(self, value: Any, at: str = "") -> Iterator[tuple[str, str]]:
        """The JSON Pointer of each part of a value whose schema is missing, with that schema."""
        if self.missing:
            yield at, self.missing
        elif isinstance(value, dict | list):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                if shape := self.at([key]):
                    yield from shape.unchecked_in(item, at + pointer(key))

    def without_write_only(self, value: Any) -> Any:
        """A copy without the writeOnly members, which a server must not send."""
        if isinstance(value, list) and self.elements:
            return [self.elements.without_write_only(item) for item in value]
        if not isinstance(value, dict):
            return value
        shapes = ((name, self.members.get(name, self.elements)) for name in value)
        return {
            name: shape.without_write_only(value[name]) if shape else value[name]
            for name, shape in shapes
            if not (shape and any(part.get("writeOnly") for part in shape._parts))
        }

    def strip_read_only(self, value: Any, at: str = "") -> list[str]:
        """Removes readOnly members in place, and returns their JSON Pointers."""
        removed: list[str] = []
        if isinstance(value, dict):
            for name, shape in self._members_with_read_only.items():
                if name in value and shape.read_only:
                    del value[name]
                    removed.append(at + pointer(name))
                elif name in value:
                    removed += shape.strip_read_only(value[name], at + pointer(name))
        if isinstance(value, dict | list) and self.elements and self.elements._contains_read_only:
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                removed += self.elements.strip_read_only(item, at + pointer(key))
        return removed

    @cached_property
    def _members_with_read_only(self) -> dict[str, "Shape"]:
        return {name: shape for name, shape in self.members.items() if shape._contains_read_only}

    @cached_property
    def _contains_read_only(self) -> bool:
        return any(shape.read_only for shape in self._reachable(set()))

    def _reachable(self, seen: set["Shape"]) -> Iterator["Shape"]:
        seen.add(self)
        yield self
        for shape in (*self.members.values(), self.elements):
            if shape is not None and shape not in seen:
                yield from shape._reachable(seen)
