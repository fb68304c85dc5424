"""JSON Patch (RFC 6902) and merge patch (RFC 7396). Both leave their arguments unchanged.

TS 29.571 clause 5.2.4.3 gives the form of a PatchItem.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any

import jsonpatch
import orjson
from jsonpointer import EndOfList, JsonPointer, JsonPointerException

from sbilab.common.jsontext import check_shape, clone
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, pointer, quoted

# What each operation needs beside `path`: TS 29.571 clause 5.2.4.3.
_OPERAND = {
    "add": "value",
    "replace": "value",
    "test": "value",
    "move": "from",
    "copy": "from",
    "remove": None,
}


def tokens(json_pointer: str, param: str) -> list[str]:
    """The parts of a client's JSON Pointer. `param` names it in a refusal."""
    try:
        return list(JsonPointer(json_pointer).parts)
    except JsonPointerException:
        detail = f"{quoted(json_pointer)} is not a JSON Pointer"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param) from None


def json_patch(
    document: Mapping[str, Any],
    items: Sequence[Mapping[str, Any]],
    limits: Limits,
    *,
    known: Container[str] | None = None,
) -> Any:
    """The document after all the operations; the caller checks it against its schema.

    With `known`, operations on other top-level members are discarded (TS 29.500 clause 5.2.7.2).
    """
    if len(items) > limits.patch_operations:
        detail = f"more than {limits.patch_operations} operations (setting limits.patch_operations)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
    paths = [_checked_path(index, item) for index, item in enumerate(items)]

    text = orjson.dumps(document)
    result, size, may_be_deeper = orjson.loads(text), len(text), False
    for index, (item, path) in enumerate(zip(items, paths, strict=True)):
        if known is not None and path and path[0] not in known:
            continue
        try:
            operand = item.get("value")
            if _OPERAND[item["op"]] == "from":
                operand = JsonPointer(item["from"]).resolve(result)
                if isinstance(operand, EndOfList):
                    raise JsonPointerException
            if item["op"] in ("add", "replace", "copy"):
                # The size is checked first, because a few copies of the root would fill the memory.
                size += len(orjson.dumps(operand))
                _check_size(size, limits)
            may_be_deeper = may_be_deeper or isinstance(operand, dict | list)
            result = jsonpatch.apply_patch(result, [clone(item)], in_place=True)
        except orjson.JSONEncodeError:
            detail = f"operation {index} nests too deep (setting limits.nesting)"
            raise Refusal(Cause.INVALID_MSG_FORMAT, detail, item["path"]) from None
        except (jsonpatch.JsonPatchException, JsonPointerException, TypeError) as error:
            failed = isinstance(error, jsonpatch.JsonPatchTestFailed)
            why = "the value is another" if failed else "the document has no such place"
            detail = f"operation {index} ({item['op']} {quoted(item['path'])}) failed: {why}"
            raise Refusal(HTTPStatus.CONFLICT, detail, item["path"]) from None
    if may_be_deeper:
        check_shape(result, limits)
    return result


def written_by(items: Iterable[Mapping[str, Any]]) -> list[str]:
    """The JSON Pointers at which a JSON Patch puts a value."""
    return [item["path"] for item in items if item["op"] not in ("remove", "test")]


def merge_patch(document: Any, patch: Any) -> Any:
    if not isinstance(patch, dict):
        return patch
    merged = dict(document) if isinstance(document, dict) else {}
    for name, value in patch.items():
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = merge_patch(merged.get(name), value)
    return merged


def _checked_path(index: int, item: Mapping[str, Any]) -> list[str]:
    if item["op"] not in _OPERAND:
        detail = f"operation {index}: {quoted(item['op'])} is not one of {', '.join(_OPERAND)}"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(index, "op"))
    operand = _OPERAND[item["op"]]
    if operand is not None and operand not in item:
        detail = f"operation {index}: {item['op']} needs `{operand}`"
        raise Refusal(Cause.MANDATORY_IE_MISSING, detail, pointer(index, operand))
    try:
        if operand == "from":
            tokens(item["from"], pointer(index, "from"))
        return tokens(item["path"], pointer(index, "path"))
    except Refusal as refusal:
        detail = f"operation {index}: {refusal.detail}"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, *refusal.invalid_params) from None


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.body_bytes:
        detail = f"the result would exceed {limits.body_bytes} bytes (setting limits.body_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
