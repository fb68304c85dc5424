"""Checks a request against its operation, and reads its parameters and body."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, in_query, quoted
from sbilab.judge.bodies import BodyCheck
from sbilab.judge.findings import MOST_FINDINGS, OnBreach, stop_at
from sbilab.judge.messages import accepts
from sbilab.judge.parameters import ParameterReader, split_query
from sbilab.openapi.apis import Api
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation


class RequestCheck:
    """Its methods are in the order in which a request is checked."""

    def __init__(self, document: Document, operation: Operation, limits: Limits | None) -> None:
        readers = {
            place: {
                one.name: ParameterReader(one, document, limits or Limits())
                for one in operation.parameters
                if one.location == place
            }
            for place in ("path", "query", "header")
        }
        self._variables = {name: readers["path"].get(name) for name in operation.variables}
        self._query = readers["query"]
        self._exploded = {name: reader for name, reader in self._query.items() if reader.members}
        self._required = [name for name, reader in self._query.items() if reader.required]
        self._headers = {name.lower(): reader for name, reader in readers["header"].items()}
        self._reply_type = operation.reply_media_type("200") if operation.method == "GET" else None
        self.needs_body = operation.definition.get("requestBody", {}).get("required", True)
        # None if the operation takes no body.
        self.body: BodyCheck | None = None
        if operation.bodies:
            is_patch = operation.method == "PATCH"
            self.body = BodyCheck(document, operation.bodies, "request", limits, is_patch=is_patch)

    def variables(self, segments: Mapping[str, str], refuse: OnBreach = stop_at) -> dict[str, Any]:
        """The values of the path's variables. `segments` has them percent-encoded, by name."""
        values = {}
        for name, reader in self._variables.items():
            try:
                values[name] = reader.read([segments[name].encode()]) if reader else segments[name]
            except Refusal as refusal:
                refuse(refusal)
        return values

    def query(self, text: bytes, refuse: OnBreach = stop_at) -> tuple[dict[str, Any], list[str]]:
        """The values of the declared parameters, and the names of the others.

        A value that was refused is None.
        """
        if not text and not self._required:
            return {}, []
        given = split_query(text)
        values: dict[str, Any] = {}
        for name in [name for name in given if name in self._query]:
            try:
                values[name] = self._query[name].read(given.pop(name))
            except Refusal as refusal:
                refuse(refusal)
                values[name] = None
        for name, reader in self._exploded.items():
            if members := {key: given.pop(key) for key in reader.members if key in given}:
                try:
                    values[name] = reader.read_members(members)
                except Refusal as refusal:
                    refuse(refusal)
                    values[name] = None
        for name in self._required:
            if name not in values:
                refuse(self._query[name].missing())
        return values, list(given)

    def headers(self, headers: Mapping[str, str], refuse: OnBreach = stop_at) -> None:
        for name, reader in self._headers.items():
            try:
                if name in headers:
                    reader.read([headers[name].encode("latin-1", "replace")])
                elif reader.required:
                    raise reader.missing()
            except Refusal as refusal:
                refuse(refusal)

    def harmless_breaches(
        self, root: str, unknown_query: Sequence[str], accept: str | None, tolerate: OnBreach
    ) -> None:
        """What breaks TS 29.500 and can be served all the same. `root` is that of the API."""
        # TS 29.510 clause 6.2.3.2.3.1: discovery ignores unknown parameters, and says so.
        if unknown_query and root != Api.NF_DISCOVERY.root:
            detail = "this operation has no such query parameter"
            names = map(in_query, unknown_query[:MOST_FINDINGS])
            clause = "TS 29.500 clause 5.2.9"
            tolerate(Refusal(Cause.INVALID_QUERY_PARAM, detail, *names, clause=clause))
        if accept is None or self._reply_type is None:
            return
        if not accepts(accept, self._reply_type.lower(), "application/*", "*/*"):
            detail = f"the reply is {self._reply_type}, which Accept {quoted(accept)} leaves out"
            clause = "TS 29.500 clause 5.2.7.1"
            tolerate(Refusal(HTTPStatus.NOT_ACCEPTABLE, detail, in_header("Accept"), clause=clause))


def no_such_operation(root: str, document: Document, method: str, path: str) -> Refusal:
    """Why a request fits no operation of the API at `root` (TS 29.500 clause 5.2.7.2)."""
    operations = document.operations.values()
    if all(one.method != method for one in operations):
        detail = f"no resource of this API takes {quoted(method)}"
        return Refusal(HTTPStatus.NOT_IMPLEMENTED, detail)
    below = path.removeprefix(root)
    if allowed := ", ".join(dict.fromkeys(one.method for one in operations if one.fits(below))):
        detail = f"{quoted(path)} takes {allowed}, not {method}"
        return Refusal(HTTPStatus.METHOD_NOT_ALLOWED, detail, headers={"Allow": allowed})
    return Refusal(Cause.RESOURCE_URI_STRUCTURE_NOT_FOUND, f"no resource is at {quoted(path)}")
