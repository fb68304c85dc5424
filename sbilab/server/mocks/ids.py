"""Chooses the id of a resource that a POST creates."""

import contextlib
from collections.abc import Iterator
from itertools import islice
from typing import Any
from urllib.parse import quote

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.schemas.samples import NoSample
from sbilab.server.mocks.api import MockedApi
from sbilab.server.mocks.known import folded
from sbilab.server.mocks.resources import Resources, canonical

_ATTEMPTS = 200


def new_item(
    api: MockedApi, resources: Resources, template: str, path: str, sent: Any
) -> tuple[str, str, Any]:
    """A free path in the collection at `path`, with the name and the value of its variable."""
    name, schema = variable_of(api, template)
    members = sent.items() if isinstance(sent, dict) else ()
    # A client that names the resource in its body expects to find it under that name.
    named = [value for member, value in members if folded(member) == folded(name)]
    for candidate in islice(_candidates(api, resources, schema, named), _ATTEMPTS):
        is_segment = type(candidate) in (str, int) and str(candidate) not in ("", ".", "..")
        if is_segment and api.reply_values.fits(schema, candidate):
            item = canonical(f"{path}/{quote(str(candidate), safe='')}")
            old = resources.get(item)
            if old is None or ("deleted" in old and candidate in named):
                return item, name, candidate
    raise Refusal(Cause.NF_CONGESTION, f"no free {name} was found; POST /lab/v1/reset frees all")


def variable_of(api: MockedApi, collection: str) -> tuple[str, Json]:
    """The name and the schema of the variable that stands for an item of a collection."""
    operation = api.layout.item_operation(collection)
    if operation is None:
        return "id", {"type": "string"}
    name = operation.variables[collection.count("{}")]
    schemas = [p.schema for p in operation.parameters if (p.location, p.name) == ("path", name)]
    is_simple = schemas and api.reply_values.variant(schemas).type in ("string", "integer")
    return name, schemas[0] if is_simple else {"type": "string"}


def _candidates(
    api: MockedApi, resources: Resources, schema: Json, named: list[Any]
) -> Iterator[Any]:
    yield from named
    while True:
        number = resources.next_number()
        yield from (f"mock{number}", number, str(number))
        with contextlib.suppress(NoSample):
            yield api.reply_values.sampler(schema).sample(str(number))
