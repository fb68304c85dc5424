"""A schema as the list of its alternatives, each with its references and allOf merged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS

_COMBINERS = ("allOf", "anyOf", "oneOf")
_VALUE_KEYWORDS = frozenset(("$ref", "enum", "items", "pattern", "format", "properties"))
_MOST_VARIANTS = 200


@dataclass(frozen=True)
class Variant:
    """One alternative of a schema: what is left after choosing a branch of each anyOf and oneOf."""

    # The schemas that a value has to fit, all of them.
    parts: tuple[Json, ...] = ()
    # Rules on which members may be present together, such as "exactly one of".
    conditions: tuple[Json, ...] = ()
    # The names of the schemas that were followed to get here, outermost first.
    names: tuple[str, ...] = ()
    # The values that an open enumeration lists. It also accepts any other.
    suggested: tuple[Any, ...] = ()
    or_null: bool = False
    # For each oneOf on the way here, its identity and the number of the branch that was taken.
    branches: tuple[tuple[int, int], ...] = ()

    def __add__(self, other: "Variant") -> "Variant":
        # A schema that is reached twice counts once, or it would be combined with itself.
        known = set(map(id, self.parts))
        return Variant(
            self.parts + tuple(part for part in other.parts if id(part) not in known),
            self.conditions + other.conditions,
            self.names + other.names,
            self.suggested + other.suggested,
            self.or_null or other.or_null,
            self.branches + other.branches,
        )

    def excludes(self, other: "Variant") -> bool:
        """Whether a oneOf refuses a value that fits both."""
        theirs = dict(other.branches)
        return any(theirs.get(choice, number) != number for choice, number in self.branches)

    def all(self, keyword: str) -> list[Any]:
        """The value of the keyword in each part that has it."""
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
    """A schema's alternatives beyond the first `most` are left out."""

    def __init__(self, named: Json, most: int = _MOST_VARIANTS) -> None:
        self._most = most
        self._named = named
        self._cache: dict[str, list[Variant]] = {}

    def of(self, schemas: Iterable[Json]) -> list[Variant]:
        """The alternatives for a value that has to fit all of the schemas."""
        found = [Variant()]
        for schema in schemas:
            each = self._of_schema(schema)
            found = [first + second for first in found for second in each][: self._most]
        return found

    def _of_schema(self, schema: Json) -> list[Variant]:
        if "$ref" in schema:
            name = schema["$ref"].removeprefix(SCHEMAS)
            if name not in self._cache:
                # This placeholder ends the recursion if a schema is one of its own branches.
                self._cache[name] = [Variant()]
                self._cache[name] = [
                    Variant(names=(name,)) + v for v in self._of_schema(self._named[name])
                ]
            return self._cache[name]
        own = Variant((schema,), ({"not": schema["not"]},) if "not" in schema else ())
        found = [own + variant for variant in self.of(schema.get("allOf", ()))]
        for keyword in ("anyOf", "oneOf"):
            if branches := schema.get(keyword):
                choices = self._choices(keyword, branches)
                found = [first + second for first in found for second in choices][: self._most]
        return found

    def _choices(self, keyword: str, branches: list[Json]) -> list[Variant]:
        if all(map(_is_condition, branches)):
            return [Variant(conditions=({keyword: branches},))]
        choices = [
            variant + Variant(branches=((id(branches), number),)) if keyword == "oneOf" else variant
            for number, branch in enumerate(branches)
            for variant in self._of_schema(branch)
        ]
        if 0 < len(others := [one for one in choices if one.enum != [None]]) < len(choices):
            choices = [replace(one, or_null=True) for one in others]
        listed = [value for one in choices for value in one.enum or ()]
        if listed and all(_is_plain_string(one) for one in choices):
            or_null = any(one.nullable for one in choices)
            if all(one.all("enum") for one in choices):
                return [Variant(({"type": "string", "enum": listed},), or_null=or_null)]
            return [Variant(({"type": "string"},), suggested=tuple(listed), or_null=or_null)]
        return choices


def is_met(condition: Json, present: frozenset[str]) -> bool:
    """Whether an object with these members meets a condition on which members are present."""
    results = {key: [is_met(one, present) for one in condition.get(key, ())] for key in _COMBINERS}
    return (
        present.issuperset(condition.get("required", ()))
        and not ("not" in condition and is_met(condition["not"], present))
        and all(results["allOf"])
        and (not results["anyOf"] or any(results["anyOf"]))
        and (not results["oneOf"] or sum(results["oneOf"]) == 1)
    )


def clauses_of(condition: Json) -> Iterator[Json]:
    """The condition itself, and every clause nested in it."""
    yield condition
    negated = [condition["not"]] if "not" in condition else []
    for clause in (*negated, *(one for key in _COMBINERS for one in condition.get(key, ()))):
        yield from clauses_of(clause)


def _is_condition(schema: Json) -> bool:
    """Whether a schema only says which members are present, and nothing about their values."""
    if schema.get("type", "object") != "object" or schema.keys() & _VALUE_KEYWORDS:
        return False
    clauses = [clause for key in _COMBINERS for clause in schema.get(key, ())]
    return all(map(_is_condition, clauses)) and bool(clauses or schema.keys() & {"required", "not"})


def _is_plain_string(variant: Variant) -> bool:
    plain = not (variant.all("pattern") or variant.all("format"))
    has_only_strings = variant.type is None and all(
        isinstance(one, str) for one in variant.enum or [0]
    )
    return plain and (variant.type == "string" or has_only_strings)
