"""Applies a PATCH, or the body of a custom operation such as /modify, to a kept resource."""

from http import HTTPStatus
from typing import Any

import orjson

from sbilab.common import patch as patching
from sbilab.common.jsontext import Json, check_shape
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal, pointer
from sbilab.openapi.schemas.shapes import Shape
from sbilab.server.mocks.values import Values


def patched(before: Any, patch: Any, shape: Shape, limits: Limits) -> tuple[Any, list[str]]:
    """The resource after a JSON Patch or a merge patch, and the pointers of what was ignored."""
    if isinstance(patch, list) and all(map(_is_patch_item, patch)):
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


def _is_patch_item(item: Any) -> bool:
    return isinstance(item, dict) and all(isinstance(item.get(key), str) for key in ("op", "path"))
