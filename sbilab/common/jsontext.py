"""Reads JSON from clients, within the limits of TS 29.501 clause 6.2."""

import json
from collections import Counter
from http import HTTPStatus
from typing import Any, TypeVar, cast

import orjson

from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, quoted

T = TypeVar("T")
# A JSON object that has no generated type: a patch, a diff, an OpenAPI document, a vendor's
# members, or what a peer under test sent.
Json = dict[str, Any]

_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
_LONG_NUMBER = b"0" * 19


def clone(value: T) -> T:
    """A deep copy of a JSON value."""
    return cast(T, orjson.loads(orjson.dumps(value)))


def parse(text: bytes, limits: Limits, *params: str) -> Any:
    """The value of a JSON text. `params` name the text in a refusal."""
    if long := len(text) > min(limits.leaves, limits.values):
        _check_punctuation(text, limits, params)
    try:
        value = orjson.loads(text)
        if long or text.count(b"{") + text.count(b"[") > limits.nesting:
            check_shape(value, limits, *params)
        if _may_have_lost_data(text, value):
            json.loads(text, object_pairs_hook=_unique_names, parse_int=_at_most_64_bits)
    except (ValueError, orjson.JSONEncodeError) as error:
        raise Refusal(Cause.INVALID_MSG_FORMAT, f"not valid JSON: {error}", *params) from None
    return value


def check_shape(value: Any, limits: Limits, *params: str) -> None:
    """Refuses a value that is nested too deep or has too many parts."""
    level = [value] if type(value) in (dict, list) else []
    leaves = values = 0
    for _ in range(limits.nesting):
        below: list[Any] = []
        for node in level:
            if (values := values + len(node)) > limits.values:
                raise _too_many(limits, params)
            children = node.values() if type(node) is dict else node
            containers = [child for child in children if type(child) in (dict, list)]
            below += containers
            # An array of simple values is one leaf.
            simple = len(node) - len(containers)
            leaves += simple if type(node) is dict else min(simple, 1)
        if leaves > limits.leaves:
            detail = f"more than {limits.leaves} leaves (setting limits.leaves)"
            raise Refusal(Cause.INVALID_MSG_FORMAT, detail, *params)
        level = below
        if not level:
            return
    raise _too_deep(limits, params)


def _check_punctuation(text: bytes, limits: Limits, params: tuple[str, ...]) -> None:
    """Refuses what is plainly past a limit before parsing, which can take 30 times its size."""
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    if unescaped.count(b'"') > 4 * limits.values + 2:  # a member has at most two strings
        raise _too_many(limits, params)
    between_strings = b"".join(unescaped.split(b'"')[::2])
    commas = between_strings.count(b",")
    containers = between_strings.count(b"{") + between_strings.count(b"[")
    if containers > limits.nesting * (commas + 1):
        raise _too_deep(limits, params)
    if max(commas, containers - 1) > limits.values:
        raise _too_many(limits, params)


def _too_many(limits: Limits, params: tuple[str, ...]) -> Refusal:
    detail = f"more than {limits.values} values (setting limits.values)"
    return Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail, *params)


def _too_deep(limits: Limits, params: tuple[str, ...]) -> Refusal:
    detail = f"nested deeper than {limits.nesting} levels (setting limits.nesting)"
    return Refusal(Cause.INVALID_MSG_FORMAT, detail, *params)


def _may_have_lost_data(text: bytes, value: Any) -> bool:
    # orjson silently keeps the last of two equal names, and rounds integers beyond 64 bits.
    # A lost member takes its quotation marks with it, so most texts need no second reading.
    return (
        text.count(b'"') != orjson.dumps(value).count(b'"')
        or b"\\u0022" in text
        or has_long_number(text)
    )


def has_long_number(text: bytes) -> bool:
    return _LONG_NUMBER in text.translate(_DIGITS_TO_ZERO)


def _unique_names(members: list[tuple[str, Any]]) -> None:
    names = Counter(name for name, _ in members)
    if len(names) < len(members):
        raise ValueError(f"the name {quoted(names.most_common(1)[0][0])} is repeated in one object")


def _at_most_64_bits(digits: str) -> None:
    if len(digits) > 20 or not -(2**63) <= int(digits) < 2**64:
        raise ValueError(f"the integer {quoted(digits)} does not fit in 64 bits")
