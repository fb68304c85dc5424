"""Finds the values that a oneOf starts or stops refusing, because they fit two of its branches."""

from collections.abc import Iterator, Sequence

import jsonschema_rs

from sbilab.openapi.schemas.variants import Variant, Variants

Pairs = Sequence[tuple[Variant | None, Variant | None]]


def newly_exclusive(
    pairs: Pairs, before: Variants, after: Variants
) -> Iterator[tuple[Variant, Variant]]:
    """The later alternatives that exclude each other, and that an earlier value could both fit.

    Each pair has an earlier alternative and its later counterpart, of which one may be absent.
    """
    seen: set[frozenset[int]] = set()
    for old, new in pairs:
        for old_rival, rival in pairs:
            if not (old and new and rival and new.excludes(rival)):
                continue
            if old_rival:
                is_news = not old.excludes(old_rival)
            else:
                # An added branch matters only to values that have its members already.
                described = {*old.members, *old.required}
                is_news = described >= set(rival.required) and bool(
                    rival.required or not old.branches
                )
            both = frozenset((id(new), id(rival)))
            if is_news and both not in seen and _may_overlap(before, old, after, rival):
                seen.add(both)
                yield new, rival


def _may_overlap(variants: Variants, one: Variant, others: Variants, other: Variant) -> bool:
    """False only if their types, their values or those of a required member tell them apart."""
    if _are_disjoint(one, other):
        return False
    for name in {*one.required, *other.required} & one.members.keys() & other.members.keys():
        ours, theirs = variants.of(one.members[name]), others.of(other.members[name])
        if all(_are_disjoint(first, second) for first in ours for second in theirs):
            return False
    return not (_refuses_members_of(one, other) or _refuses_members_of(other, one))


def _are_disjoint(one: Variant, other: Variant) -> bool:
    types = {one.type, other.type}
    if len(types) > 1 and None not in types and types != {"integer", "number"}:
        return True
    if _refuses_example_of(one, other) and _refuses_example_of(other, one):
        return True
    if one.enum is None or other.enum is None or one.is_open or other.is_open:
        return False
    return not any(value in other.enum for value in one.enum)


def _refuses_example_of(one: Variant, other: Variant) -> bool:
    """Patterns cannot be intersected, but examples tell an Ipv4Addr from an Ipv6Addr."""
    schema = {"allOf": [{}, *({"pattern": pattern} for pattern in one.all("pattern"))]}
    try:
        return not all(jsonschema_rs.is_valid(schema, text) for text in other.all("example"))
    except ValueError:
        return False


def _refuses_members_of(one: Variant, other: Variant) -> bool:
    return False in one.all("additionalProperties") and not one.members.keys() >= {*other.required}
