"""What differs between two schemas, whichever files and names they are spread over."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from itertools import combinations
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS, plain_name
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


_BOTH = Effect.NARROWS | Effect.WIDENS
_LOWER_BOUNDS = ("minimum", "minLength", "minItems", "minProperties")
_UPPER_BOUNDS = ("maximum", "maxLength", "maxItems", "maxProperties")
_RESTRICTIONS = ("pattern", "format", "multipleOf")
_BOOLEAN_KEYWORDS = ("uniqueItems", "exclusiveMinimum", "exclusiveMaximum")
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


@dataclass(eq=False)
class _Pair:
    """An old and a new schema: their differences, and the pairs of their members and items."""

    differences: list[Difference] = field(default_factory=list)
    children: list[tuple["_Pair", Direction | None]] = field(default_factory=list)


class SchemaDiff:
    """Compares each pair of schemas once, however many operations lead to it."""

    def __init__(self, old: Json, new: Json) -> None:
        self._old, self._new = Variants(old), Variants(new)
        self._pairs: dict[object, _Pair] = {}
        self._pending: list[tuple[_Pair, Sequence[Json], Sequence[Json], str]] = []
        self._reached: dict[tuple[_Pair, Direction], list[Difference]] = {}

    def compare(self, old: Json, new: Json, where: str, direction: Direction) -> list[Difference]:
        top = self._pair([old], [new], where)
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

    def _pair(self, old: Sequence[Json], new: Sequence[Json], where: str) -> _Pair:
        before, after = _referenced_name(old), _referenced_name(new)
        key: object = (*map(id, old), None, *map(id, new))
        if before and after and plain_name(before) == plain_name(after):
            key, where = (before, after), plain_name(after)
        if key not in self._pairs:
            self._pairs[key] = _Pair()
            self._pending.append((self._pairs[key], old, new, where))
        return self._pairs[key]

    def _compare_alternatives(
        self, pair: _Pair, old: Sequence[Json], new: Sequence[Json], where: str
    ) -> None:
        before, after = self._old.of(old), self._new.of(new)
        for first, second in _paired(before, after):
            if first and second:
                shared = [
                    n for n in map(plain_name, second.names) if n in map(plain_name, first.names)
                ]
                branch = [name for name in shared if name != where][:1] if len(after) > 1 else []
                self._compare(pair, first, second, branch[0] if branch else where)
            elif second:
                what = f"may now be {_label(second)}"
                effect = Effect.NONE if _extends(second, before) else Effect.WIDENS
                pair.differences.append(Difference("alternative", where, what, effect))
            elif first:
                what = f"may no longer be {_label(first)}"
                pair.differences.append(Difference("alternative", where, what, Effect.NARROWS))

    def _compare(self, pair: _Pair, old: Variant, new: Variant, where: str) -> None:
        if old.type != new.type:
            wider = new.type is None or (old.type, new.type) == ("integer", "number")
            narrower = old.type is None or (old.type, new.type) == ("number", "integer")
            effect = Effect.WIDENS if wider else Effect.NARROWS if narrower else _BOTH
            what = f"type {old.type or 'any'} became {new.type or 'any'}"
            pair.differences.append(Difference("type", where, what, effect))
            if {old.type, new.type} != {"integer", "number"}:
                return
        if old.members and not (new.members or new.required or new.values or new.conditions):
            what, effect = "its members are no longer described", Effect.WIDENS | Effect.REMOVES
            pair.differences.append(Difference("open object", where, what, effect))
            return
        for find in (_bounds, _restrictions, _boolean_keywords, _enumeration, _conditions):
            for kind, what, effect in find(old, new):
                pair.differences.append(Difference(kind, where, what, effect))
        for name in dict.fromkeys((*old.members, *new.members, *old.required, *new.required)):
            at = f"{where}.{name}"
            directions = (
                _only_direction(self._old, old, name),
                _only_direction(self._new, new, name),
            )
            only = directions[0] if name not in new.members else directions[1]
            if name in old.members and name in new.members:
                pair.children.append((self._pair(old.members[name], new.members[name], at), only))
                if directions[0] != directions[1]:
                    before, after = (_DIRECTION_NAMES[one] for one in directions)
                    what = f"was {before} and is now {after}"
                    effect = Effect.REMOVES if only else Effect.NONE
                    pair.differences.append(Difference("access", at, what, effect))
            if found := presence_change(*(_is_required(one, name) for one in (old, new))):
                pair.differences.append(Difference("attribute", at, *found, only))
        for mark, first, second in (
            ("[]", old.all("items"), new.all("items")),
            ("{}", old.values, new.values),
        ):
            if first or second:
                pair.children.append((self._pair(first, second, where + mark), None))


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


def _label(variant: Variant) -> str:
    named = plain_name(variant.names[-1]) if variant.type != "object" and variant.names else None
    members = f"an object with {', '.join(variant.required or list(variant.members)[:3])}"
    return named or (members if variant.members else variant.type or "anything")


def _paired(old: list[Variant], new: list[Variant]) -> list[tuple[Variant | None, Variant | None]]:
    """Pairs each old alternative with the most similar new one, since order means nothing."""
    if len(old) == len(new) == 1:
        return [(old[0], new[0])]

    def similarity(indexes: tuple[int, int]) -> tuple[float, ...]:
        first, second = old[indexes[0]], new[indexes[1]]
        names = [set(map(plain_name, one.names)) for one in (first, second)]
        contents = [
            {*one.members, *map(repr, one.required), *one.all("pattern")} for one in (first, second)
        ]
        return tuple(len(a & b) / (len(a | b) or 1) for a, b in (names, contents))

    candidates = [(i, j) for i, a in enumerate(old) for j, b in enumerate(new) if a.type == b.type]
    partners: dict[int, int] = {}
    for i, j in sorted(candidates, key=similarity, reverse=True):
        if i not in partners and j not in partners.values():
            partners[i] = j
    return [
        *((one, new[partners[i]] if i in partners else None) for i, one in enumerate(old)),
        *((None, one) for j, one in enumerate(new) if j not in partners.values()),
    ]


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
    for keyword in _BOOLEAN_KEYWORDS:
        if any(old.all(keyword)) != (after := any(new.all(keyword))):
            yield "bound", f"{keyword} turned {'on' if after else 'off'}", _effect(after, not after)
    if old.nullable != new.nullable and new.type is not None:
        what = f"may {'now' if new.nullable else 'no longer'} be null"
        yield "null", what, _effect(old.nullable, new.nullable)
    before, after = (False in one.all("additionalProperties") for one in (old, new))
    if before != after:
        what = f"{'refuses' if after else 'allows'} unknown members now"
        yield "bound", what, _effect(after, before)


def _enumeration(old: Variant, new: Variant) -> _Differences:
    was_closed, is_closed = (one.enum is not None and not one.is_open for one in (old, new))
    if was_closed != is_closed:
        what = f"closed to {_listed(new.enum or ())}" if is_closed else "opened to any value"
        yield "enum", what, _effect(is_closed, was_closed)
    if old.enum is not None and new.enum is not None:
        if added := [value for value in new.enum if value not in old.enum]:
            yield "enum", f"values added: {_listed(added)}", _effect(False, was_closed)
        if removed := [value for value in old.enum if value not in new.enum]:
            effect = Effect.NARROWS if is_closed else Effect.REMOVES
            gone = "removed" if is_closed else "no longer listed"
            yield "enum", f"values {gone}: {_listed(removed)}", effect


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
    for example, verb, effect in (
        (lost, "no longer", Effect.NARROWS),
        (gained, "now", Effect.WIDENS),
    ):
        if example is not None:
            having = f"just {' and '.join(example)} of" if example else "none of"
            yield "condition", f"may {verb} have {having} {', '.join(names)}", effect
    first, second = (
        {_text(c) for c in one.conditions if not _is_presence(c)} for one in (old, new)
    )
    if first != second:
        effect = _effect(bool(second - first), bool(first - second))
        yield "condition", "a rule on the values of its members changed", effect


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


def _listed(values: Iterable[Any]) -> str:
    return ", ".join(map(str, values))
