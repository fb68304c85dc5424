"""What differs between two schemas, whichever files and names they are spread over."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from itertools import combinations
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.openapi.diff import wording
from sbilab.openapi.diff.exclusivity import newly_exclusive
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import SCHEMAS, plain_name
from sbilab.openapi.loading.dangling import MISSING
from sbilab.openapi.schemas.validation import Direction
from sbilab.openapi.schemas.variants import Variant, Variants, clauses_of, is_met


class Effect(Flag):
    NONE = 0
    # What was valid is no longer, so its sender breaks.
    NARROWS = auto()
    # What was invalid is now valid, so its receiver breaks.
    WIDENS = auto()
    # Something that a client could use is gone, whether from a request or from a reply.
    REMOVES = auto()
    # The wire is the same, but generated code has another name for it.
    RENAMES = auto()


# The largest official schema, the Resource of ProvMnS, has a few hundred.
_MOST_VARIANTS = 1000
_BOTH = Effect.NARROWS | Effect.WIDENS
_LOWER_BOUNDS = ("minimum", "minLength", "minItems", "minProperties")
_UPPER_BOUNDS = ("maximum", "maxLength", "maxItems", "maxProperties")
_RESTRICTIONS = ("pattern", "format", "multipleOf")
# What each of these keywords forbids.
_BOOLEAN_KEYWORDS = {
    "uniqueItems": "have the same item twice",
    "exclusiveMinimum": "equal its minimum",
    "exclusiveMaximum": "equal its maximum",
}
_PRESENCE_KEYWORDS = frozenset(
    ("required", "not", "allOf", "anyOf", "oneOf", "description", "type")
)


class Difference(NamedTuple):
    kind: str
    where: str
    what: str
    effect: Effect
    # For a readOnly or writeOnly member, the only direction in which it is sent.
    only: Direction | None = None
    # The file of the named schema that it lies in. Without one, it is in the API's own file.
    file: str = ""


@dataclass(eq=False)
class _Pair:
    """An old and a new schema: their differences, and the pairs of their members and items."""

    file: str
    differences: list[Difference] = field(default_factory=list)
    children: list[tuple["_Pair", Direction | None]] = field(default_factory=list)

    def add(
        self, kind: str, where: str, what: str, effect: Effect, only: Direction | None = None
    ) -> None:
        self.differences.append(Difference(kind, where, what, effect, only, self.file))


class SchemaDiff:
    """Compares each pair of schemas once, however many operations lead to it."""

    def __init__(self, old: Document, new: Document) -> None:
        self._old, self._new = (Variants(one.described, _MOST_VARIANTS) for one in (old, new))
        self._references: dict[str, Json] = {}
        self._origins = new.origins
        self._pairs: dict[object, _Pair] = {}
        self._pending: list[tuple[_Pair, Sequence[Json], Sequence[Json], str]] = []
        self._reached: dict[tuple[_Pair, Direction], list[Difference]] = {}

    def compare(self, old: Json, new: Json, where: str, direction: Direction) -> list[Difference]:
        top = self._pair([old], [new], where, "")
        while self._pending:
            self._compare_alternatives(*self._pending.pop())
        if (top, direction) not in self._reached:
            seen, queue = {top}, [top]
            for pair in queue:
                for child, only in pair.children:
                    if only in (None, direction) and child not in seen:
                        seen.add(child)
                        queue.append(child)
            self._reached[top, direction] = [
                one for pair in queue for one in pair.differences if one.only in (None, direction)
            ]
        return self._reached[top, direction]

    def _pair(self, old: Sequence[Json], new: Sequence[Json], where: str, file: str) -> _Pair:
        before, after = _referenced_name(old), _referenced_name(new)
        key: object = (*map(id, old), None, *map(id, new))
        if before and after and plain_name(before) == plain_name(after):
            key, where, file = (before, after), plain_name(after), self._origins.get(after, "")
        if key not in self._pairs:
            self._pairs[key] = _Pair(file)
            self._pending.append((self._pairs[key], old, new, where))
        return self._pairs[key]

    def _compare_alternatives(
        self, pair: _Pair, old: Sequence[Json], new: Sequence[Json], where: str
    ) -> None:
        before, after = self._old.of(old), self._new.of(new)
        if any(one.all(MISSING) for one in (*before, *after)):
            return  # The report names the dangling reference.
        if max(len(before), len(after)) >= _MOST_VARIANTS:
            what = f"has more alternatives than the {_MOST_VARIANTS} that were compared"
            pair.add("not compared", where, what, Effect.NONE)
        pairs = _paired(before, after)
        for first, second in pairs:
            if first and second:
                names = set(map(plain_name, first.names)) - {where}
                branch = next((name for name in second.names if plain_name(name) in names), None)
                if branch and len(after) > 1:
                    inner = _Pair(self._origins.get(branch, ""))
                    pair.children.append((inner, None))
                    self._compare(inner, first, second, plain_name(branch))
                else:
                    self._compare(pair, first, second, where)
            elif second:
                effect = Effect.NONE if _extends(second, before) else Effect.WIDENS
                pair.add("alternative", where, f"may now be {_label(second, where)}", effect)
            elif first:
                pair.add(
                    "alternative", where, f"may no longer be {_label(first, where)}", Effect.NARROWS
                )
        backwards = [(second, first) for first, second in pairs]
        for verb, effect, overlaps in (
            ("no longer", Effect.NARROWS, newly_exclusive(pairs, self._old, self._new)),
            ("now", Effect.WIDENS, newly_exclusive(backwards, self._new, self._old)),
        ):
            if both := [f"{_unlike(a, b)} and {_unlike(b, a)}" for a, b in overlaps]:
                more = f", and likewise for {len(both) - 1} more" * (len(both) > 1)
                pair.add("exclusivity", where, f"may {verb} be both {both[0]}{more}", effect)

    def _compare_below_type(self, pair: _Pair, old: Variant, new: Variant, where: str) -> None:
        """Compares a value that has become a list or a map with the elements, or the reverse."""
        (_, before), (mark, after) = _elements(old), _elements(new)
        if (before or after) and old.type and new.type:
            sides = (before or self._whole(old), after or self._whole(new))
            pair.children.append((self._pair(*sides, where + mark, pair.file), None))

    def _whole(self, variant: Variant) -> list[Json]:
        """Schemas that stand for the variant. They are the same each time, so recursion ends."""
        if not variant.names:
            return list(variant.parts)
        name = variant.names[0]
        return [self._references.setdefault(name, {"$ref": SCHEMAS + name})]

    def _compare(self, pair: _Pair, old: Variant, new: Variant, where: str) -> None:
        if old.type != new.type:
            wider = new.type is None or (old.type, new.type) == ("integer", "number")
            narrower = old.type is None or (old.type, new.type) == ("number", "integer")
            effect = Effect.WIDENS if wider else Effect.NARROWS if narrower else _BOTH
            pair.add("type", where, f"type {old.type or 'any'} became {new.type or 'any'}", effect)
            if {old.type, new.type} != {"integer", "number"}:
                self._compare_below_type(pair, old, new, where)
                return
        elif {_form(old), _form(new)} == {"an object", "a map"}:
            pair.add("type", where, f"{_form(old)} became {_form(new)}", _BOTH)
            self._compare_below_type(pair, old, new, where)
            return
        if old.members and not (new.members or new.required or new.values or new.conditions):
            what, effect = "its members are no longer described", Effect.WIDENS | Effect.REMOVES
            pair.add("open object", where, what, effect)
            return
        for find in _COMPARISONS:
            for kind, what, effect in find(old, new):
                pair.add(kind, where, what, effect)
        for name in dict.fromkeys((*old.members, *new.members, *old.required, *new.required)):
            at = f"{where}.{name}"
            directions = (
                _only_direction(self._old, old, name),
                _only_direction(self._new, new, name),
            )
            only = directions[0] if name not in new.members else directions[1]
            if name in old.members and name in new.members:
                pair.children.append(
                    (self._pair(old.members[name], new.members[name], at, pair.file), only)
                )
                if directions[0] != directions[1]:
                    before, after = (_DIRECTION_NAMES[one] for one in directions)
                    what = f"was {before} and is now {after}"
                    effect = Effect.REMOVES if only else Effect.NONE
                    pair.add("access", at, what, effect)
            if found := presence_change(*(_is_required(one, name) for one in (old, new))):
                pair.add("attribute", at, *found, only)
        for mark, first, second in (
            ("[]", old.all("items"), new.all("items")),
            ("{}", old.values, new.values),
        ):
            if first or second:
                pair.children.append((self._pair(first, second, where + mark, pair.file), None))


def deprecation(old: object, new: object) -> str | None:
    return None if bool(old) == bool(new) else f"is {'now' if new else 'no longer'} deprecated"


def presence_change(old: bool | None, new: bool | None) -> tuple[str, Effect] | None:
    """Describes how a member's or parameter's presence changed, if it did.

    True stands for required, False for optional, and None for absent.
    """
    return {
        (None, False): ("added", Effect.NONE),
        (None, True): ("added, and required", Effect.NARROWS),
        (False, None): ("removed", Effect.REMOVES),
        (True, None): ("removed, and was required", Effect.REMOVES | Effect.WIDENS),
        (False, True): ("became required", Effect.NARROWS),
        (True, False): ("became optional", Effect.WIDENS),
    }.get((old, new))


_DIRECTION_NAMES = {None: "sent both ways", "request": "write-only", "reply": "read-only"}
_Differences = Iterator[tuple[str, str, Effect]]


def _is_required(parent: Variant, name: str) -> bool | None:
    return True if name in parent.required else False if name in parent.members else None


def _only_direction(variants: Variants, parent: Variant, name: str) -> Direction | None:
    member = variants.of(parent.members.get(name, ()))[0]
    return (
        "reply"
        if any(member.all("readOnly"))
        else "request"
        if any(member.all("writeOnly"))
        else None
    )


def _referenced_name(schemas: Sequence[Json]) -> str | None:
    is_reference = len(schemas) == 1 and "$ref" in schemas[0]
    return str(schemas[0]["$ref"].removeprefix(SCHEMAS)) if is_reference else None


def _form(variant: Variant) -> str | None:
    forms = {(True, False): "an object", (False, True): "a map"}
    return forms.get((bool(variant.members), bool(variant.values)))


def _elements(variant: Variant) -> tuple[str, list[Json]]:
    """The mark and the schemas of an array's items or of a map's values."""
    if variant.type == "array":
        return "[]", variant.all("items")
    return ("{}", variant.values) if _form(variant) == "a map" else ("", [])


def _label(variant: Variant, where: str = "") -> str:
    """`where` may be the name of the whole choice, which says nothing about one alternative."""
    named = plain_name(variant.names[-1]) if variant.type != "object" and variant.names else None
    named = None if named == where else named
    members = f"an object with {', '.join(variant.required or list(variant.members)[:3])}"
    return named or (members if variant.members else variant.type or "anything")


def _unlike(variant: Variant, other: Variant) -> str:
    """A label that tells two alternatives apart."""
    name = next((one for one in variant.names if one not in other.names), None)
    return plain_name(name) if name else _label(variant)


def _paired(old: list[Variant], new: list[Variant]) -> list[tuple[Variant | None, Variant | None]]:
    """Pairs each old alternative with the most similar new one, since order means nothing."""
    if len(old) == len(new) == 1:
        return [(old[0], new[0])]

    before, after = list(map(_traits, old)), list(map(_traits, new))

    def similarity(indexes: tuple[int, int]) -> tuple[float, ...]:
        both = zip(before[indexes[0]], after[indexes[1]], strict=True)
        return tuple(len(a & b) / (len(a | b) or 1) for a, b in both)

    candidates = [(i, j) for i, a in enumerate(old) for j, b in enumerate(new) if a.type == b.type]
    partners: dict[int, int] = {}
    for i, j in sorted(candidates, key=similarity, reverse=True):
        if i not in partners and j not in partners.values():
            partners[i] = j
    return [
        *((one, new[partners[i]] if i in partners else None) for i, one in enumerate(old)),
        *((None, one) for j, one in enumerate(new) if j not in partners.values()),
    ]


def _traits(variant: Variant) -> tuple[set[str], set[str]]:
    contents = {*variant.members, *map(repr, variant.required), *variant.all("pattern")}
    return set(map(plain_name, variant.names)), contents


def _extends(new: Variant, old: list[Variant]) -> bool:
    """Whether `new` only extends an old alternative, as an error type extends ProblemDetails."""
    names = set(map(plain_name, new.names))
    return any(one.names and names > set(map(plain_name, one.names)) for one in old)


def _bounds(old: Variant, new: Variant) -> _Differences:
    for keyword in (*_LOWER_BOUNDS, *_UPPER_BOUNDS):
        tightest = max if keyword in _LOWER_BOUNDS else min
        before, after = (tightest(one.all(keyword), default=None) for one in (old, new))
        # A length of at least 0 is no bound.
        if before != after and not (keyword in _LOWER_BOUNDS[1:] and not before and not after):
            tighter = before is None or (after is not None and tightest(before, after) == after)
            effect = Effect.NARROWS if tighter else Effect.WIDENS
            yield "bound", _changed(keyword, before, after), effect


def _restrictions(old: Variant, new: Variant) -> _Differences:
    for keyword in _RESTRICTIONS:
        before, after = (set(map(str, one.all(keyword))) for one in (old, new))
        if before != after:
            # We do not work out whether one pattern includes another, so a changed pattern both
            # narrows and widens.
            effect = _effect(bool(after - before), bool(before - after))
            texts = (" and ".join(sorted(each)) or None for each in (before, after))
            yield keyword, _changed(keyword, *texts), effect


def _boolean_keywords(old: Variant, new: Variant) -> _Differences:
    if change := deprecation(any(old.all("deprecated")), any(new.all("deprecated"))):
        yield "deprecation", change, Effect.NONE
    for keyword, forbidden in _BOOLEAN_KEYWORDS.items():
        if any(old.all(keyword)) != (after := any(new.all(keyword))):
            what = f"may {'no longer' if after else 'now'} {forbidden}"
            yield "bound", what, _effect(after, not after)
    if old.nullable != new.nullable and new.type is not None:
        what = f"may {'now' if new.nullable else 'no longer'} be null"
        yield "null", what, _effect(old.nullable, new.nullable)
    before, after = (False in one.all("additionalProperties") for one in (old, new))
    if before != after:
        what = f"now {'refuses' if after else 'allows'} unknown members"
        yield "bound", what, _effect(after, before)


def _enumeration(old: Variant, new: Variant) -> _Differences:
    was_closed, is_closed = (one.enum is not None and not one.is_open for one in (old, new))
    if was_closed != is_closed:
        what = (
            f"now allows only {wording.listed(new.enum or ())}"
            if is_closed
            else "now allows values that are not listed"
        )
        yield "enum", what, _effect(is_closed, was_closed)
    if old.enum is not None and new.enum is not None:
        if added := [value for value in new.enum if value not in old.enum]:
            yield "enum", f"values added: {wording.listed(added)}", _effect(False, was_closed)
        if removed := [value for value in old.enum if value not in new.enum]:
            effect = Effect.NARROWS if is_closed else Effect.REMOVES
            gone = "removed" if is_closed else "no longer listed"
            yield "enum", f"values {gone}: {wording.listed(removed)}", effect


def _conditions(old: Variant, new: Variant) -> _Differences:
    """Rules such as "exactly one of" are compared by what they allow, not by their form."""
    if old.conditions == new.conditions:
        return
    rules = [{"allOf": [c for c in one.conditions if _is_presence(c)]} for one in (old, new)]
    clauses = [clause for rule in rules for clause in clauses_of(rule)]
    names = sorted({name for clause in clauses for name in clause.get("required", ())})
    sizes = range(len(names) + 1 if len(names) <= 10 else 4)
    always = frozenset((*old.required, *new.required))
    lost: tuple[str, ...] | None = None
    gained: tuple[str, ...] | None = None
    for present in (chosen for size in sizes for chosen in combinations(names, size)):
        before, after = (is_met(rule, always.union(present)) for rule in rules)
        if before and not after and lost is None and old.members.keys() >= set(present):
            lost = present
        if after and not before and gained is None and new.members.keys() >= set(present):
            gained = present
    for example, effect in ((lost, Effect.NARROWS), (gained, Effect.WIDENS)):
        if example is not None and names:
            what = wording.combination(example, names, allowed=effect is Effect.WIDENS)
            yield "condition", what, effect
    first, second = (
        {_text(c): c for c in one.conditions if not _is_presence(c)} for one in (old, new)
    )
    for verb, effect, these, others in (
        ("now", Effect.NARROWS, second, first),
        ("no longer", Effect.WIDENS, first, second),
    ):
        for condition in (these[text] for text in these if text not in others):
            if "not" in condition:
                yield "condition", f"is {verb} refused if {wording.rule(condition['not'])}", effect
            else:
                yield "condition", f"{verb} demands that {wording.rule(condition)}", effect


_COMPARISONS = (_bounds, _restrictions, _boolean_keywords, _enumeration, _conditions)


def _is_presence(condition: Json) -> bool:
    return all(clause.keys() <= _PRESENCE_KEYWORDS for clause in clauses_of(condition))


def _text(condition: Json) -> str:
    return json.dumps(condition, sort_keys=True, default=str)


def _effect(narrows: bool, widens: bool) -> Effect:
    return (Effect.NARROWS if narrows else Effect.NONE) | (Effect.WIDENS if widens else Effect.NONE)


def _changed(keyword: str, before: Any, after: Any) -> str:
    if before is None or after is None:
        return f"{keyword} {after} added" if before is None else f"{keyword} {before} removed"
    return f"{keyword} {before} became {after}"
