"""What stands in for the target of a dangling reference, and what is then left unchecked."""

from collections.abc import Iterator
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.operations import operations

# The keyword that marks a stand-in. Its value names what is missing.
MISSING = "x-sbilab-missing"
FLAG = "--allow-dangling-refs"


def stand_in(what: str, fragment: str) -> Json:
    """Something of the kind that `fragment` points to, which admits any value."""
    found: Json = {MISSING: what}
    if fragment.startswith("/components/requestBodies/"):
        return found | {"content": {"application/json": {"schema": {}}}}
    if fragment.startswith("/components/responses/"):
        kinds = ("application/json", "application/problem+json")
        return found | {"description": "", "content": {kind: {"schema": {}} for kind in kinds}}
    return found


def open_up(document: Json) -> dict[str, list[str]]:
    """Keeps the stand-ins of a bundled document from refusing anything.

    Returns the places that are unchecked for the lack of each target.
    """
    schemas, places = document["components"]["schemas"], dict[str, list[str]]()
    for place, node in _places(document):
        for one in _mappings(node):
            if what := _target(one, schemas).get(MISSING):
                places.setdefault(what, []).append(place)
    affected = _affected(schemas)
    for node in list(_mappings([document["paths"], schemas])):
        # A value that fits one branch may now fit another too, and everything fits below `not`.
        if isinstance(node.get("oneOf"), list) and _reaches(node["oneOf"], affected):
            node["allOf"] = [*node.get("allOf", ()), {"anyOf": node.pop("oneOf")}]
        if "not" in node and _reaches(node["not"], affected):
            del node["not"]
        if isinstance(node.get("parameters"), list):
            node["parameters"] = [one for one in node["parameters"] if MISSING not in one]
    for callbacks in (one.definition.get("callbacks", {}) for one in operations(document["paths"])):
        for name in [name for name, paths in callbacks.items() if MISSING in paths]:
            del callbacks[name]
    return {what: list(dict.fromkeys(each)) for what, each in sorted(places.items())}


def missing_below(node: Any, schemas: Json) -> set[str]:
    """The absent targets that a part of a bundled document leads to."""
    found, seen, queue = set(), set(), [node]
    for mapping in (one for each in queue for one in _mappings(each)):
        if MISSING in mapping:
            found.add(mapping[MISSING])
        if (name := _referenced(mapping)) in schemas and name not in seen:
            seen.add(name)
            queue.append(schemas[name])
    return found


def _places(document: Json) -> Iterator[tuple[str, Any]]:
    for path, item in document["paths"].items():
        if MISSING in item:
            yield f"{path} (not served)", item
        for key, value in item.items():
            yield f"{path} parameters" if key == "parameters" else f"{key.upper()} {path}", value
    for name, schema in document["components"]["schemas"].items():
        if MISSING not in schema:
            yield from _schema_places(name, schema)


def _schema_places(name: str, schema: Json) -> Iterator[tuple[str, Any]]:
    for member, inner in schema.get("properties", {}).items():
        yield f"{name}.{member}", inner
    for part in schema.get("allOf", ()):
        yield from _schema_places(name, part)
    yield name, {key: value for key, value in schema.items() if key not in ("properties", "allOf")}


def _affected(schemas: Json) -> set[str]:
    """The names of the schemas with a stand-in somewhere below them."""
    affected: set[str] = set()
    while more := {name for name in schemas.keys() - affected if _reaches(schemas[name], affected)}:
        affected |= more
    return affected


def _reaches(node: Any, affected: set[str]) -> bool:
    return any(MISSING in one or _referenced(one) in affected for one in _mappings(node))


def _target(node: Json, schemas: Json) -> Json:
    return schemas.get(_referenced(node)) or node


def _referenced(node: Json) -> str:
    return str(node.get("$ref", "")).rpartition("/")[2]


def _mappings(node: Any) -> Iterator[Json]:
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from _mappings(inner)
