"""Selects the items of a collection by a query, and puts them into the reply's schema."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.schemas.shapes import Shape
from sbilab.server.mocks.known import Known, folded
from sbilab.server.mocks.resources import Resource
from sbilab.server.mocks.values import Typed, Values

# The features that a client supports select nothing.
_FEATURES = ("supportedfeatures", "suppfeat", "suppfeats")


def select(
    items: Sequence[Resource], query: Json, shape: Shape, variable: str
) -> tuple[list[Resource], list[str]]:
    """The items that match, and the parameters that are ignored since no member has their name."""
    members = _members_by_name(shape)
    selected, ignored = list(items), []
    for parameter, wanted in query.items():
        names = (folded(parameter), folded(parameter).removesuffix("s"), f"{folded(parameter)}s")
        if names[0] in _FEATURES:
            ignored.append(parameter)
        elif folded(variable) in names:
            selected = [one for one in selected if _meets(one["variables"].get(variable), wanted)]
        elif member := min((members[n] for n in names if n in members), key=len, default=None):
            selected = [one for one in selected if _meets(_at(one["body"], member), wanted)]
        else:
            ignored.append(parameter)
    return selected, ignored


def as_reply(
    values: Values, schema: Json, kept_as: Json, items: Sequence[Resource], seed: str, known: Known
) -> Any:
    """A value for the schema that holds the items, or None if there is no such value."""

    def entries(item_schema: Json) -> list[Any]:
        if values.variant([item_schema]).type == "string" != values.variant([kept_as]).type:
            names = " ".join(values.variant([item_schema]).names)
            is_link = any(word in names for word in ("Uri", "Url", "Link"))
            return [one["url"] if is_link else one["path"].rpartition("/")[2] for one in items]
        return [values.make(item_schema, seed, [Typed(kept_as, i["body"])], known) for i in items]

    def collection(schemas: Sequence[Json]) -> Any:
        variant = values.variant(schemas, [])
        if variant.type == "array":
            return entries(next(iter(variant.all("items")), {}))
        keys = (one["path"].rpartition("/")[2] for one in items)
        return dict(zip(keys, entries(variant.values[0]), strict=True))

    def holds_items(schemas: Sequence[Json]) -> bool:
        variant = values.variant(schemas, [])
        return values.is_a(variant.all("items") or variant.values, kept_as)

    variant = values.variant([schema], [])
    holders = [name for name, schemas in variant.members.items() if holds_items(schemas)]
    if variant.type == "array" or (variant.values and not variant.members):
        value = collection([schema])
    elif holders and not values.is_a([schema], kept_as):
        value = values.make(schema, seed, [], known)
        value[holders[0]] = collection(variant.members[holders[0]])
        if not items and not values.fits(schema, value):
            del value[holders[0]]
    else:
        # A search that finds one resource, such as a PCF binding.
        value = entries(schema)[0] if items else None
    return value if value is not None and values.fits(schema, value) else None


def _members_by_name(shape: Shape) -> dict[str, tuple[str, ...]]:
    """The path of each member, and of each one a level down whose name is not ambiguous."""
    inner = [(outer, name) for outer, one in shape.members.items() for name in one.members]
    counts = Counter(folded(name) for _, name in inner)
    unique = {folded(path[1]): path for path in inner if counts[folded(path[1])] == 1}
    return {**unique, **{folded(name): (name,) for name in shape.members}}


def _at(value: Any, path: Sequence[str]) -> Any:
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def _meets(value: Any, wanted: Any) -> bool:
    have, any_of = (one if isinstance(one, list) else [one] for one in (value, wanted))
    return any(one in have for one in any_of)
