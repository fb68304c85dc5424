"""Applies a PATCH, or the body of a custom operation such as /modify, to a kept resource."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

import orjson
from jsonpointer import JsonPointer, JsonPointerException

from sbilab.common import patch as patching
from sbilab.common.jsontext import Json, check_shape, clone
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal, pointer
from sbilab.openapi.schemas.shapes import Shape
from sbilab.server.mocks.values import Values


def patched(
    before: Any,
    patch: Any,
    shape: Shape,
    required: Sequence[str],
    limits: Limits,
    *,
    is_made_up: bool = False,
) -> tuple[Any, list[str]]:
    """The resource after a JSON Patch or a merge patch, and the pointers of what was ignored."""
    if wrapper := _wrapper(before, patch, shape, required):
        inner, ignored = patched(
            before[wrapper], patch, shape.members[wrapper], (), limits, is_made_up=is_made_up
        )
        return before | {wrapper: inner}, ignored
    if _is_json_patch(patch):
        before = _with_places(before, patch, shape, limits) if is_made_up else before
        return patching.json_patch(before, patch, limits), []
    if not (isinstance(patch, dict) and isinstance(before, dict)):
        return before, [""]
    is_open = not shape.members or shape.elements is not None
    ignored = [name for name in patch if not (is_open or name in shape.members or name in before)]
    after = patching.merge_patch(before, {n: v for n, v in patch.items() if n not in ignored})
    check_shape(after, limits)
    if len(orjson.dumps(after)) > limits.body_bytes:
        detail = f"the result would exceed {limits.body_bytes} bytes (setting limits.body_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)
    return after, [pointer(name) for name in ignored]


def carried_over(sent: Any, before: Any, after: Any) -> Any:
    """What clients have sent of a resource, after a patch has changed it from `before`."""
    if not (isinstance(before, dict) and isinstance(after, dict) and isinstance(sent, dict)):
        return sent if before == after else after
    result = {name: value for name, value in sent.items() if name in after or name not in before}
    for name, value in after.items():
        if value != before.get(name):
            result[name] = carried_over(sent.get(name, {}), before.get(name), value)
    return result


def updated(values: Values, schema: Json, before: Any, update: Any) -> Any:
    """`before` with those members of the update that it has too, as far as it stays valid."""
    if not (isinstance(before, dict) and isinstance(update, dict)):
        return before
    after, members = before, values.variant([schema], before).members
    for name, value in update.items():
        if name in members:
            changed = {key: one for key, one in (after | {name: value}).items() if one is not None}
            after = changed if values.fits(schema, changed) else after
    return after


def _wrapper(before: Any, patch: Any, shape: Shape, required: Sequence[str]) -> str | None:
    """The member that the patch is about, if the resource was created inside a wrapper.

    An AMF's event subscription is created as {"subscription": …}, and patched at /eventList.
    """
    if _is_json_patch(patch):
        names = {item["path"].removeprefix("/").partition("/")[0] for item in patch}
    else:
        names = set(patch) if isinstance(patch, dict) else set()
    if not (names and isinstance(before, dict)) or names & {*shape.members, *before}:
        return None
    objects = (n for n in required if isinstance(before.get(n), dict) and n in shape.members)
    return next((name for name in objects if names & shape.members[name].members.keys()), None)


def _with_places(made_up: Any, patch: list[Json], shape: Shape, limits: Limits) -> Any:
    """A made-up value lacks most optional members, which a client may well expect to be there."""
    result = clone(made_up)
    for item in patch[: limits.patch_operations]:
        try:
            path = JsonPointer(item["path"]).parts[: limits.nesting]
        except JsonPointerException:
            continue
        node = result
        for depth, key in enumerate(path, start=1):
            if isinstance(node, list) and key == "0" and not node:
                node += [{}] * (depth < len(path) or item["op"] != "add")
            if isinstance(node, list) and key == "0" and node:
                node = node[0]
            elif isinstance(node, dict) and (described := shape.at(path[:depth])):
                if depth == len(path) and item["op"] == "test":
                    node[key] = clone(item.get("value"))
                node = node.setdefault(key, [] if "array" in described.types else {})
            else:
                break
    return result


def _is_json_patch(patch: Any) -> bool:
    return isinstance(patch, list) and all(map(_is_patch_item, patch))


def _is_patch_item(item: Any) -> bool:
    return isinstance(item, dict) and all(isinstance(item.get(key), str) for key in ("op", "path"))
