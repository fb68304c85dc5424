"""Has schemathesis generate queries and bodies for an operation, valid and invalid ones."""

import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import hypothesis
import schemathesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.core.control import SkipTest

from sbilab.common.jsontext import Json
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document

# A whole NWDAF subscription takes seconds to generate. Each round therefore draws on a few of
# each type's optional members, and the next round on others.
_ROUND = 10
_INVALID_IN_ROUND = 3
_OPTIONAL_AT_TOP = 8
_OPTIONAL_BELOW = 3
_DEEPEST = 3


@dataclass
class Generated:
    query: Json
    body: Any
    valid: bool


def requests(
    document: Document,
    operation: Operation,
    count: int,
    rng: random.Random,
    checkpoint: Callable[[], None],
) -> Iterator[Generated]:
    """At most `count`: an operation without input has just one request."""
    for done in range(0, count, _ROUND):
        size = min(_ROUND, count - done)
        invalid = size * _INVALID_IN_ROUND // _ROUND
        thin = _Thinner(document.described, rng).document(operation)
        loaded = schemathesis.openapi.from_dict(thin)["/"][operation.method]
        for mode, share in (
            (GenerationMode.POSITIVE, size - invalid),
            (GenerationMode.NEGATIVE, invalid),
        ):
            if share:
                strategy = loaded.as_strategy(generation_mode=mode)
                for case in _draw(strategy, share, rng.getrandbits(32), checkpoint):
                    body = case.body if isinstance(case.body, dict | list | str | int) else None
                    yield Generated(dict(case.query or {}), body, mode is GenerationMode.POSITIVE)


def _draw(strategy: Any, count: int, seed: int, checkpoint: Callable[[], None]) -> list[Any]:
    """All at once, so that hypothesis never replays or shrinks what touches the server."""
    found = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(case: Any) -> None:
        checkpoint()
        found.append(case)

    # Hypothesis would keep its caches in the working folder.
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            collect()
        except (Unsatisfiable, SkipTest):
            # No input, no invalid request.
            return found
        finally:
            set_hypothesis_home_dir(None)
    return found


class _Thinner:
    """Makes a document of one operation, with its schemas inlined and thinned out."""

    def __init__(self, named: Json, rng: random.Random) -> None:
        self._named = named
        self._chance = rng

    def document(self, operation: Operation) -> Json:
        declared = {one.get("name"): one for one in operation.definition.get("parameters", ())}
        query = {one.name: one for one in operation.parameters if one.location == "query"}
        needed = {name for name, one in query.items() if one.required}
        parameters = []
        for name in self._some(list(query), needed, _OPTIONAL_AT_TOP):
            schema = {"schema": self._schema(query[name].schema, 1)}
            style = {k: v for k, v in declared.get(name, {}).items() if k in ("style", "explode")}
            form = {"content": {"application/json": schema}} if query[name].is_json else schema
            parameters.append(
                {"name": name, "in": "query", "required": name in needed} | style | form
            )
        definition: Json = {"parameters": parameters, "responses": {"default": {"description": ""}}}
        for body in operation.bodies.values():
            content = {"application/json": {"schema": self._schema(body, 0)}}
            definition["requestBody"] = {"required": True, "content": content}
        paths = {"/": {operation.method.lower(): definition}}
        return {"openapi": "3.0.0", "info": {"title": "", "version": ""}, "paths": paths}

    def _schema(self, node: Json, depth: int, kept: frozenset[str] = frozenset()) -> Json:
        if "$ref" in node:
            return self._schema(self._named[node["$ref"].rpartition("/")[2]], depth, kept)
        # Only a recursive type gets this deep by its required members alone.
        if depth > 3 * _DEEPEST:
            return {}
        kept |= _required(node)
        thin = {
            key: value for key, value in node.items() if key not in ("example", "discriminator")
        }
        for key in ("allOf", "anyOf", "oneOf"):
            if key in node:
                thin[key] = [self._schema(branch, depth, kept) for branch in node[key]]
        if "not" in node:
            thin["not"] = self._schema(node["not"], depth, kept)
        if "items" in node:
            thin["items"] = self._schema(node["items"], depth)
            thin.setdefault("maxItems", node.get("minItems", 0) + 2)
        if isinstance(node.get("additionalProperties"), dict):
            thin["additionalProperties"] = self._schema(node["additionalProperties"], depth + 1)
        if members := node.get("properties"):
            optional = _OPTIONAL_BELOW * (depth <= _DEEPEST) if depth else _OPTIONAL_AT_TOP
            names = self._some(list(members), kept, optional)
            thin["properties"] = {name: self._schema(members[name], depth + 1) for name in names}
        return thin

    def _some(self, names: list[str], needed: set[str] | frozenset[str], most: int) -> list[str]:
        optional = [name for name in names if name not in needed]
        drawn = self._chance.sample(optional, min(most, len(optional)))
        return [name for name in names if name in needed or name in drawn]


def _required(node: Json) -> frozenset[str]:
    """The members that the schema, or any of its alternatives, requires."""
    branches = (branch for key in ("allOf", "anyOf", "oneOf") for branch in node.get(key, ()))
    return frozenset(node.get("required", ())).union(*map(_required, branches))
