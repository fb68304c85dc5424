"""A schema as the list of its alternatives, each with its references and allOf merged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS

_COMBINERS = ("allOf", "anyOf", "oneOf")
_SAYS_WHAT_IT_IS = frozenset(("$ref", "enum", "items", "pattern", "format", "properties"))
_MOST_VARIANTS = 200


@dataclass(frozen=True)
class Variant:
    """`parts` all hold. `conditions` say which members go together."""

    parts: tuple[Json, ...] = ()
    conditions: tuple[Json, ...] = ()
    # The named schemas that were passed on the way, outermost first.
    names: tuple[str, ...] = ()
    # The values that an open enumeration lists. It lets any other through.
    suggested: tuple[Any, ...] = ()
    or_null: bool = False

    def __add__(self, other: "Variant") -> "Variant":
        # A schema that is reached twice counts once, or its alternatives would pair up.
        known = set(map(id, self.parts))
        return Variant(
            self.parts + tuple(part for part in other.parts if id(part) not in known),
            self.conditions + other.conditions,
            self.names + other.names,
            self.suggested + other.suggested,
            self.or_null or other.or_null,
        )

    def all(self, keyword: str) -> list[Any]:
        return [part[keyword] for part in self.parts if keyword in part]

    @cached_property
    def type(self) -> str | None:
        if declared := self.all("type"):
            return str(declared[0])
        return "object" if self.members else "array" if self.all("items") else None

    @cached_property
    def enum(self) -> list[Any] | None:
        if lists := self.all("enum"):
            return [one for one in lists[0] if all(one in each for each in lists)]
        return list({repr(one): one for one in self.suggested}.values()) or None

    @property
    def is_open(self) -> bool:
        return bool(self.suggested) and not self.all("enum")

    @cached_property
    def members(self) -> dict[str, list[Json]]:
        found: dict[str, list[Json]] = {}
        for properties in self.all("properties"):
            for name, schema in properties.items():
                found.setdefault(name, []).append(schema)
        return found

    @cached_property
    def required(self) -> list[str]:
        return list(dict.fromkeys(name for names in self.all("required") for name in names))

    @property
    def values(self) -> list[Json]:
        """The schemas of a map's values."""
        return [schema for schema in self.all("additionalProperties") if isinstance(schema, dict)]

    @property
    def nullable(self) -> bool:
        return self.or_null or any(self.all("nullable"))


class Variants:
    def __init__(self, named: Json) -> None:
        self._named = named
        self._known: dict[str, list[Variant]] = {}

    def of(self, schemas: Iterable[Json]) -> list[Variant]:
        """The ways to fit all of the schemas."""
        found = [Variant()]
        for schema in schemas:
            each = self._one(schema)
            found = [first + second for first in found for second in each][:_MOST_VARIANTS]
        return found

    def _one(self, schema: Json) -> list[Variant]:
        if "$ref" in schema:
            name = schema["$ref"].removeprefix(SCHEMAS)
            if name not in self._known:
                self._known[name] = [Variant()]  # for a schema that is one of its own branches
                self._known[name] = [
                    Variant(names=(name,)) + v for v in self._one(self._named[name])
                ]
            return self._known[name]
        own = Variant((schema,), ({"not": schema["not"]},) if "not" in schema else ())
        found = [own + variant for variant in self.of(schema.get("allOf", ()))]
        for keyword in ("anyOf", "oneOf"):
            if branches := schema.get(keyword):
                choices = self._choices(keyword, branches)
                found = [first + second for first in found for second in choices][:_MOST_VARIANTS]
        return found

    def _choices(self, keyword: str, branches: list[Json]) -> list[Variant]:
        if all(map(_is_condition, branches)):
            return [Variant(conditions=({keyword: branches},))]
        choices = [variant for branch in branches for variant in self._one(branch)]
        if 0 < len(others := [one for one in choices if one.enum != [None]]) < len(choices):
            choices = [replace(one, or_null=True) for one in others]
        listed = [value for one in choices for value in one.enum or ()]
        if listed and all(_is_word(one) for one in choices):
            or_null = any(one.nullable for one in choices)
            if all(one.all("enum") for one in choices):
                return [Variant(({"type": "string", "enum": listed},), or_null=or_null)]
            return [Variant(({"type": "string"},), suggested=tuple(listed), or_null=or_null)]
        return choices


def holds(condition: Json, present: frozenset[str]) -> bool:
    """Whether an object with these members meets a condition that is about presence alone."""
    verdicts = {key: [holds(one, present) for one in condition.get(key, ())] for key in _COMBINERS}
    return (
        present.issuperset(condition.get("required", ()))
        and not ("not" in condition and holds(condition["not"], present))
        and all(verdicts["allOf"])
        and (not verdicts["anyOf"] or any(verdicts["anyOf"]))
        and (not verdicts["oneOf"] or sum(verdicts["oneOf"]) == 1)
    )


def within(condition: Json) -> Iterator[Json]:
    """A condition and all of its clauses."""
    yield condition
    negated = [condition["not"]] if "not" in condition else []
    for clause in (*negated, *(one for key in _COMBINERS for one in condition.get(key, ()))):
        yield from within(clause)


def _is_condition(schema: Json) -> bool:
    if schema.get("type", "object") != "object" or schema.keys() & _SAYS_WHAT_IT_IS:
        return False
    clauses = [clause for key in _COMBINERS for clause in schema.get(key, ())]
    return all(map(_is_condition, clauses)) and bool(clauses or schema.keys() & {"required", "not"})


def _is_word(variant: Variant) -> bool:
    plain = not (variant.all("pattern") or variant.all("format"))
    words = variant.type is None and all(isinstance(one, str) for one in variant.enum or [0])
    return plain and (variant.type == "string" or words)
