"""Corrects known defects of official documents in memory. specs/corrections.yaml lists them."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any
from urllib.parse import unquote

from jsonpointer import resolve_pointer

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS, plain_name
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.operations import operations

# `Source` makes this correction to the text, before parsing. All others change the parsed document.
STRAY_TABS = "stray-tabs"


def correct(document: Json) -> list[str]:
    """Changes a bundled document in place. Returns the names of the corrections that applied."""
    schemas = document["components"]["schemas"]
    applied = []
    for name, correction in corrections().items():
        if correction["mend"] in _PATH_FIXES:
            changed = _PATH_FIXES[correction["mend"]](document["paths"])
        elif name != STRAY_TABS:
            targets = _schemas_at(schemas, correction.get("at"))
            changed = (
                sum(_SCHEMA_FIXES[correction["mend"]](target, correction) for target in targets) > 0
            )
        else:
            changed = False
        if changed:
            applied.append(name)
    return applied


@cache
def corrections() -> Any:
    return Source(OWN_SPECS).load("corrections.yaml")


def _schemas_at(schemas: Json, wanted: list[str] | None) -> list[Json]:
    found = [] if wanted else list(schemas.values())
    for name, slash, below in (at.partition("/") for at in wanted or ()):
        for key in schemas:
            if key.startswith(name) and plain_name(key) == name:
                found.append(resolve_pointer(schemas[key], slash + below, None))
    return [target for target in found if isinstance(target, dict)]


def _decode_braces(paths: Json) -> bool:
    plain = {re.sub("%7[BbDd]", lambda brace: unquote(brace[0]), p): paths[p] for p in paths}
    changed = plain.keys() != paths.keys()
    paths.clear()
    paths.update(plain)
    return changed


def _name_operations(paths: Json) -> bool:
    unnamed = [one for one in operations(paths) if not one.definition.get("operationId")]
    for operation in unnamed:
        words = re.findall("[A-Za-z0-9]+", re.sub(r"\{([^}]*)\}$", r"by \1", operation.path))
        name = "".join(word[0].upper() + word[1:] for word in words)
        operation.definition["operationId"] = operation.method.capitalize() + name
    return bool(unnamed)


def _respell_media_types(wrong: str, paths: Json) -> bool:
    """Removes what matches the pattern `wrong`."""
    found = [(one, kind) for one in _contents(paths) for kind in one if re.search(wrong, kind)]
    for content, kind in found:
        content[re.sub(wrong, "", kind)] = content.pop(kind)
    return bool(found)


def _contents(paths: Json) -> Iterator[Json]:
    for definition in (operation.definition for operation in operations(paths)):
        for message in (
            definition.get("requestBody", {}),
            *definition.get("responses", {}).values(),
        ):
            yield message.get("content") or {}
        for callback in definition.get("callbacks", {}).values():
            yield from _contents(callback)


def _one_of_to_any_of(schema: Json, _: Json) -> bool:
    if "oneOf" not in schema or "anyOf" in schema:
        return False
    schema["anyOf"] = schema.pop("oneOf")
    return True


def _open_enumeration(schema: Json, correction: Json) -> bool:
    branches = schema.get("oneOf", ())
    kinds = {(branch.get("type"), "enum" in branch) for branch in branches}
    return kinds == {("string", True), ("string", False)} and _one_of_to_any_of(schema, correction)


def _split_joined_branch(schema: Json, _: Json) -> bool:
    """The line "- type: string" has been added to the last value, which makes that an object."""
    values = (schema.get("anyOf") or [{}])[0].get("enum") or [None]
    joined = next(iter(values[-1]), "") if isinstance(values[-1], dict) else ""
    if not joined.endswith("- type"):
        return False
    values[-1] = joined.removesuffix("- type").strip()
    schema["anyOf"].append({"type": "string"})
    return True


def _add_open_branch(schema: Json, _: Json) -> bool:
    match schema.get("anyOf"):
        case [{"type": "string", "enum": _}]:
            schema["anyOf"].append({"type": "string"})
            return True
    return False


def _split_joined_values(schema: Json, _: Json) -> bool:
    values = (schema.get("anyOf") or [{}])[0].get("enum") or []
    count = len(values)
    if all(isinstance(value, str) for value in values):
        values[:] = [part for value in values for part in re.split(r"\s{2,}- ", value)]
    return len(values) > count


def _trim_member_names(schema: Json, _: Json) -> bool:
    members = schema.get("properties", {})
    trimmed = {re.sub(r"[\s']", "", name): member for name, member in members.items()}
    if trimmed.keys() == members.keys():
        return False
    schema["properties"] = trimmed
    return True


def _respell_required(schema: Json, correction: Json) -> bool:
    wrong, right = correction["wrong"], correction["right"]
    changed = wrong in schema.get("required", ())
    if changed:
        schema["required"] = [right if name == wrong else name for name in schema["required"]]
    branches = [branch for key in ("allOf", "anyOf", "oneOf") for branch in schema.get(key, ())]
    return sum(_respell_required(branch, correction) for branch in branches) > 0 or changed


def _rename_member(schema: Json, correction: Json) -> bool:
    members, wrong, right = schema.get("properties", {}), correction["wrong"], correction["right"]
    if right in members or members.get(wrong) != {"$ref": SCHEMAS + correction["type"]}:
        return False
    members[right] = members.pop(wrong)
    return True


def _add_format(schema: Json, correction: Json) -> bool:
    if schema.get("type") != "string" or "format" in schema:
        return False
    schema["format"] = correction["format"]
    return True


def _make_last_branch_conditional(schema: Json, correction: Json) -> bool:
    """Lets the last branch of allOf apply only if the member named by `without` is present."""
    if len(schema.get("allOf", ())) < 2:
        return False
    absent = {"not": {"required": [correction["without"]]}}
    schema["allOf"][-1] = {"anyOf": [schema["allOf"][-1], absent]}
    return True


_SCHEMA_FIXES: dict[str, Callable[[Json, Json], bool]] = {
    "oneOf to anyOf": _one_of_to_any_of,
    "open enumeration": _open_enumeration,
    "split joined branch": _split_joined_branch,
    "add open branch": _add_open_branch,
    "split joined values": _split_joined_values,
    "trim member names": _trim_member_names,
    "respell required": _respell_required,
    "rename member": _rename_member,
    "add format": _add_format,
    "excuse last branch": _make_last_branch_conditional,
}
_PATH_FIXES: dict[str, Callable[[Json], bool]] = {
    "decode braces": _decode_braces,
    "name by method and path": _name_operations,
    "trim media types": partial(_respell_media_types, ":+$"),
    "join media types": partial(_respell_media_types, "(?<=/) +"),
}
