"""Mends known defects of official documents in memory, as specs/corrections.yaml lists them."""

from collections.abc import Callable
from functools import cache
from typing import Any

from jsonpointer import resolve_pointer

from sbilab.openapi.bundle import Json
from sbilab.openapi.source import OWN_SPECS, Source


def correct(document: Json) -> list[str]:
    """Changes a bundled document in place. Returns the names of the corrections that applied."""
    schemas = document["components"]["schemas"]
    applied = []
    for name, correction in _corrections().items():
        places = [resolve_pointer(schemas, f"/{at}", None) for at in correction.get("at", schemas)]
        mend = _MENDS[correction["mend"]]
        if sum(mend(place, correction) for place in places if isinstance(place, dict)):
            applied.append(name)
    return applied


@cache
def _corrections() -> Any:
    return Source(OWN_SPECS).load("corrections.yaml")


def _any_of(schema: Json, _: Json) -> bool:
    if "oneOf" not in schema or "anyOf" in schema:
        return False
    schema["anyOf"] = schema.pop("oneOf")
    return True


def _open_enumeration(schema: Json, correction: Json) -> bool:
    branches = schema.get("oneOf", ())
    kinds = {(branch.get("type"), "enum" in branch) for branch in branches}
    return kinds == {("string", True), ("string", False)} and _any_of(schema, correction)


def _respell_required(schema: Json, correction: Json) -> bool:
    wrong, right = correction["wrong"], correction["right"]
    changed = wrong in schema.get("required", ())
    if changed:
        schema["required"] = [right if name == wrong else name for name in schema["required"]]
    branches = [branch for key in ("allOf", "anyOf", "oneOf") for branch in schema.get(key, ())]
    return sum(_respell_required(branch, correction) for branch in branches) > 0 or changed


_MENDS: dict[str, Callable[[Json, Json], bool]] = {
    "oneOf to anyOf": _any_of,
    "open enumeration": _open_enumeration,
    "respell required": _respell_required,
}
