"""Checks a request against its operation, and reads its parameters and body.

TS 29.500 clauses 5.2.2.2, 5.2.7.2 and 5.2.9.
"""

import re
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, in_query, quoted
from sbilab.common.spelling import near_name
from sbilab.judge.bodies import BodyCheck
from sbilab.judge.findings import MOST_FINDINGS, Finding
from sbilab.judge.handling import Handling, excused, offering_repair
from sbilab.judge.messages import accepts
from sbilab.judge.parameters import ParameterReader, split_query
from sbilab.judge.undescribed import Undescribed
from sbilab.openapi.apis import Api
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation

# A member of an object as OpenAPI's deepObject style writes it, such as snssais[sst].
_DEEP_OBJECT = re.compile(r"([^\[]+)\[(\w+)\]")


class RequestCheck:
    """Its methods are in the order in which a request is checked."""

    def __init__(
        self,
        document: Document,
        operation: Operation,
        limits: Limits | None,
        *,
        mocked: bool = False,
    ) -> None:
        self._document = document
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
        # A note on each heartbeat would bury the others, so a PATCH gets none for its User-Agent.
        nf_type = document.shapes.named("NFType") if operation.method != "PATCH" else None
        self._nf_types = nf_type.listed if nf_type else frozenset()
        self.needs_body = operation.definition.get("requestBody", {}).get("required", True)
        # None if the operation takes no body.
        self.body: BodyCheck | None = None
        if operation.bodies:
            is_patch = operation.method == "PATCH"
            self.body = BodyCheck(
                document, operation.bodies, "request", limits, is_patch=is_patch, mocked=mocked
            )

    def variables(self, segments: Mapping[str, str], handling: Handling) -> dict[str, Any]:
        """The values of the path's variables. `segments` has them percent-encoded, by name."""
        return {
            name: reader.read([segments[name].encode()], handling) if reader else segments[name]
            for name, reader in self._variables.items()
        }

    def query(self, text: bytes, handling: Handling) -> tuple[dict[str, Any], list[str]]:
        """The values of the declared parameters that can be used, and the names of the others."""
        if not text and not self._required:
            return {}, []
        given = split_query(text)
        values = {
            name: self._query[name].read(given.pop(name), handling)
            for name in [name for name in given if name in self._query]
        }
        for name, reader in self._exploded.items():
            if members := {key: given.pop(key) for key in reader.members if key in given}:
                values[name] = reader.read_members(members, handling)
        if given:
            self._read_deep_objects(given, values, handling)
        for name in self._required:
            if name not in values:
                handling.refuse(self._query[name].missing())
        return {name: value for name, value in values.items() if value is not None}, list(given)

    def headers(
        self, headers: Mapping[str, str], handling: Handling, *, are_all: bool = True
    ) -> None:
        for name, reader in self._headers.items():
            if name in headers:
                reader.read([headers[name].encode("latin-1", "replace")], handling)
            elif reader.required and are_all:
                handling.refuse(reader.missing())

    def note_needless_body(self, handling: Handling) -> None:
        if handling.record:
            handling.record(Finding("note", "this operation takes no body, so it was ignored"))

    def harmless_breaches(
        self,
        root: str,
        unknown_query: Sequence[str],
        headers: Mapping[str, str],
        handling: Handling,
        *,
        are_all: bool = True,
    ) -> None:
        """What breaks TS 29.500 and can be served all the same. `root` is that of the API."""
        if unknown_query:
            self._unknown_parameters(root, unknown_query, handling)
        if (agent := headers.get("user-agent", "")).upper() in self._nf_types and handling.record:
            reasons = {in_header("User-Agent"): f"is {quoted(agent)}, without a hyphen after it"}
            detail = "User-Agent should be the NF type, a hyphen, and then anything"
            handling.record(Finding.about("note", detail, reasons, "TS 29.500 table 5.2.2.2-1"))
        accept = headers.get("accept")
        # A header that was lost may have been a second Accept.
        if accept is None or self._reply_type is None or not are_all:
            return
        if not accepts(accept, self._reply_type.lower(), "application/*", "*/*"):
            detail = f"the reply is {self._reply_type}, which Accept {quoted(accept)} leaves out"
            clause = "TS 29.500 clause 5.2.7.1"
            handling.tolerate(
                Refusal(HTTPStatus.NOT_ACCEPTABLE, detail, in_header("Accept"), clause=clause)
            )

    def _read_deep_objects(
        self, given: dict[str, list[bytes]], values: dict[str, Any], handling: Handling
    ) -> None:
        """Without --tolerant they stay among the unknown parameters, and are ignored."""
        objects: dict[str, dict[str, list[bytes]]] = {}
        for key in filter(self._is_deep_object, given):
            name, _, member = key[:-1].partition("[")
            objects.setdefault(name, {})[member] = given[key]
        for name, members in objects.items():
            spelt = [f"{name}[{member}]" for member in members]
            detail = f"{name} has to be one JSON text, not a parameter for each member"
            params = map(in_query, spelt)
            breach = Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, *params)
            # The members of several objects cannot be told apart.
            is_plain = name not in values and all(len(each) == 1 for each in members.values())
            if is_plain and handling.repairs == "make":
                handling.excuses(breach, [excused(breach, "the members were joined")])
                values[name] = self._query[name].read_members(members, handling)
                for one in spelt:
                    del given[one]
            else:
                breach.detail += ", so it is ignored"
                offer = is_plain and handling.repairs == "offer"
                handling.tolerate(offering_repair(breach) if offer else breach)

    def _unknown_parameters(self, root: str, names: Sequence[str], handling: Handling) -> None:
        names = [name for name in names if not self._is_deep_object(name)]
        # TS 29.510 clause 6.2.3.2.3.1: discovery ignores unknown parameters, and says so.
        if root == Api.NF_DISCOVERY.root:
            undescribed = Undescribed(self._document)
            for name in names:
                undescribed.unknown(in_query(name), name, self._query)
            undescribed.report(handling, noun="parameter")
        elif names:
            detail, reasons = "this operation has no such query parameter", {}
            for name in names[:MOST_FINDINGS]:
                near = near_name(name, tuple(self._query))
                reasons[in_query(name)] = detail + (f"; did you mean {near}?" if near else "")
            clause = "TS 29.500 clause 5.2.9"
            handling.tolerate(
                Refusal(Cause.INVALID_QUERY_PARAM, detail, reasons=reasons, clause=clause)
            )

    def _is_deep_object(self, name: str) -> bool:
        found = _DEEP_OBJECT.fullmatch(name)
        return bool(
            found and found[1] in self._query and self._query[found[1]].has_member(found[2])
        )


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
