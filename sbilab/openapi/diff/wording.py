"""Puts values, and rules on members, into plain words."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS, plain_name

_JOINERS = {"allOf": " and ", "anyOf": " or ", "oneOf": " or else "}


def listed(values: Iterable[Any]) -> str:
    """As they are on the wire, but for the quotes of a text."""
    return ", ".join(one if isinstance(one, str) else json.dumps(one) for one in values)


def joined(names: Sequence[str], last: str) -> str:
    return f" {last} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def combination(present: Sequence[str], names: Sequence[str], *, allowed: bool) -> str:
    """Says that an object may now, or may no longer, have just `present` of the `names`."""
    absent = [name for name in names if name not in present]
    if not present:
        if allowed:
            return (
                f"may now have none of {joined(names, 'and')}"
                if names[1:]
                else f"may now lack {names[0]}"
            )
        return f"now needs {'one of ' * (len(names) > 1)}{joined(names, 'or')}"
    having = joined(present, "and") + " together" * (len(present) > 1)
    without = f" without {joined(absent, 'or')}" * bool(absent)
    return f"may {'now' if allowed else 'no longer'} have {having}{without}"


def rule(schema: Json, subject: str = "it") -> str:
    """What a schema demands, such as "it has a and kind is CAT"."""
    parts = []
    if "$ref" in schema:
        parts.append(f"{subject} is a {plain_name(schema['$ref'].removeprefix(SCHEMAS))}")
    if required := schema.get("required"):
        parts.append(f"{subject} has {joined(required, 'and')}")
    if values := schema.get("enum"):
        parts.append(f"{subject} is {joined([listed([one]) for one in values], 'or')}")
    parts += [rule(one, name) for name, one in schema.get("properties", {}).items()]
    if "not" in schema:
        parts.append(_negated(rule(schema["not"], subject)))
    for keyword, joiner in _JOINERS.items():
        if branches := schema.get(keyword):
            parts.append(joiner.join(_grouped(rule(one, subject)) for one in branches))
    if not parts:
        facts = (
            f"{key} {listed([value])}" for key, value in schema.items() if key != "description"
        )
        parts.append(f"{subject} has {', '.join(facts) or 'any value'}")
    return " and ".join(parts)


def _negated(text: str) -> str:
    if _grouped(text) != text:
        return f"not ({text})"
    return (
        text.replace(" is ", " is not ", 1) if " is " in text else text.replace(" has ", " lacks ")
    )


def _grouped(text: str) -> str:
    return f"({text})" if " and " in text or " or " in text else text
