"""Finds places for what a client sent, in a resource that has another schema than its request."""

from collections.abc import Iterator
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.openapi.schemas.samples import NoSample
from sbilab.server.mocks.known import Known
from sbilab.server.mocks.values import Typed, Values


def placed(values: Values, kept: Typed, sent: Typed, seed: str, known: Known) -> tuple[Any, Json]:
    """The resource with as much of what was sent as fits, and the members that it still lacks."""
    schema, body = kept
    lacking = _lacking(sent.value, body)
    if not (lacking and isinstance(body, dict)):
        return body, lacking
    for name, schemas in values.variant([schema], body).members.items():
        items = values.variant(schemas).all("items")
        inner = (items or schemas)[0]
        members = values.variant([inner]).members
        is_wrapped = members and values.whole(inner, [Typed(sent.schema, lacking)])
        if name in sent.value or not (is_wrapped or sent.value.keys() <= members.keys()):
            continue
        try:
            entry = values.make(inner, seed, [sent], known)
        except NoSample:
            continue
        fuller = body | {name: [entry] if items else entry}
        if values.fits(schema, fuller) and len(left := _lacking(sent.value, fuller)) < len(lacking):
            return fuller, left
    return body, lacking


def _lacking(sent: Any, body: Any) -> Json:
    if not isinstance(sent, dict) or sent == body:
        return {}
    present = set(_leaves(body, ""))
    return {name: one for name, one in sent.items() if not present.issuperset(_leaves(one, name))}


def _leaves(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Each scalar with the name of its member. The mock decides `self`."""
    if isinstance(value, dict):
        for member, item in value.items():
            yield from _leaves(item, member)
    elif isinstance(value, list):
        for item in value:
            yield from _leaves(item, name)
    elif name != "self" and value is not None:
        yield name, value
