"""Validates all that the server sends against the chosen release.

A fault in a message's form is one result for its operation. Charged to each case that meets it,
one wrong member would fail them all, and hide which behaviour is right.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from sbilab.conformance.exchange import Exchange
from sbilab.conformance.verdicts import Breach, Level, Result
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.validation import Direction, Validator, Violation
from sbilab.openapi.specs import Specs

_ANNEX = {"NRF": "TS 29.510 Annex A", "NWDAF": "TS 29.520 Annex A", "SCEF": "TS 29.122 Annex A"}
_PROBLEM = {"application/problem+json": {"$ref": "ProblemDetails"}}
_ADDRESSES = ("/fqdn", "/ipv4Addresses", "/ipv6Addresses")
_MOST_BREACHES = 5

# What was expected, and what came.
Faults = Iterator[tuple[str, str]]


class Judge:
    def __init__(self, specs: Specs, root: str) -> None:
        self._specs = specs
        self._root = root
        self._validators: dict[tuple[Api, str, Direction], Validator] = {}
        self._results: dict[str, Result] = {}
        self._reported: set[tuple[str, str]] = set()

    def results(self) -> list[Result]:
        return sorted(self._results.values(), key=lambda result: result.id)

    def review(self, case: Result, api: Api) -> None:
        suite = case.id.partition(".")[0]
        for exchange in (step for step in case.steps if isinstance(step, Exchange) and step.status):
            if (judged := self._judge(api, exchange)) is None:
                continue
            name, title, faults = judged
            result_id = f"{suite}.schema.{name}"
            result = self._results.setdefault(
                result_id, Result(result_id, title, _ANNEX[api.nf_type], Level.SHALL)
            )
            for expected, got in faults:
                # Indexes and map keys vary from one message to the next; the fault is the same.
                kind = (result_id, re.sub(r"/[^/\s]*[0-9][^/\s]*", "/*", expected))
                if kind not in self._reported and len(result.breaches) < _MOST_BREACHES:
                    self._reported.add(kind)
                    result.add(Breach(expected, got, exchange))
                    if exchange not in result.steps:
                        result.steps += [f"During {case.id}:", exchange]

    def _judge(self, api: Api, exchange: Exchange) -> tuple[str, str, Faults] | None:
        """The name and title of the result that the message counts for, if it has a form."""
        if exchange.incoming:
            faults = self._notification_faults(api, exchange)
            return "notifications", "Notifications fit the OpenAPI document.", faults
        api, operation = self._operation(api, exchange)
        if exchange.status >= 400 and exchange.theirs.content:
            faults = self._faults(api, exchange, _PROBLEM)
            return "errors", "The body of an error is a ProblemDetails.", faults
        declared = operation and operation.replies.get(str(exchange.status))
        # Only a success must have its body, and the cases judge which statuses may come.
        if not operation or not declared or not (exchange.ok or exchange.theirs.content):
            return None
        # Accepting an invalid request breaks a "should". Its echo is no second, graver fault.
        request = next(iter(operation.bodies.values()), None)
        if request and self._violations(api, request, "request", exchange.ours.json):
            return None
        title = f"Replies to {operation.method} {api.root}{operation.path} fit their schema."
        return operation_name(api, operation), title, self._faults(api, exchange, declared)

    def _operation(self, fallback: Api, exchange: Exchange) -> tuple[Api, Operation | None]:
        path = exchange.url.removeprefix(self._root).partition("?")[0]
        for api, document in self._specs.documents.items():
            for operation in document.operations.values():
                pattern = re.sub(r"\{[^}]*\}", "[^/]+", api.root + operation.path)
                if operation.method == exchange.method and re.fullmatch(pattern, path):
                    return api, operation
        return fallback, None

    def _notification_faults(self, api: Api, exchange: Exchange) -> Faults:
        if exchange.method not in ("POST", "FRAME"):
            yield "a POST", exchange.method
        # The first callback of each API is its notification. A T8 test notification fits it too.
        operations = self._specs.documents[api].operations.values()
        callbacks = (callback for one in operations for _, callback in one.callbacks())
        if callback := next(callbacks, None):
            yield from self._faults(api, exchange, callback.bodies)

    def _faults(self, api: Api, exchange: Exchange, declared: dict[str, Any]) -> Faults:
        message = exchange.theirs
        schemas = {kind.lower(): schema for kind, schema in declared.items()}
        if message.media_type not in schemas:
            yield f"Content-Type {' or '.join(declared)}", message.media_type or "none"
        if message.json is None:
            yield "a JSON body", "something else" if message.content else "no body"
            return
        schema = schemas.get(message.media_type) or next(iter(schemas.values()))
        for pointer, reason, _ in self._violations(api, schema, "reply", message.json):
            # TS 29.510 Annex B: a profile of changes has no address, though the schema wants one.
            if not (pointer in _ADDRESSES and exchange.at("nfProfileChangesInd") is True):
                # The validator's advice on sbilab's own settings is of no use here.
                yield f"{pointer or 'the body'} to fit the schema", reason.split("; the setting")[0]

    def _violations(
        self, api: Api, schema: Any, direction: Direction, value: Any
    ) -> list[Violation]:
        key = (api, repr(schema), direction)
        if key not in self._validators:
            self._validators[key] = self._specs.documents[api].validator(schema, direction)
        return violations(self._validators[key], value)


def violations(validator: Validator, value: Any) -> list[Violation]:
    try:
        return validator.violations(value)
    except (ValueError, OverflowError) as error:
        # Such as a number or a nesting beyond what the validator takes.
        return [Violation("", str(error))]


def operation_name(api: Api, operation: Operation) -> str:
    """A name that is the same in every release."""
    own = _own().documents[api].operations.get(operation.key)
    words = own.definition["operationId"] if own else " ".join(operation.key).replace("{}", "id")
    return "-".join(re.findall("[a-z0-9]+", words.lower()))


@cache
def _own() -> Specs:
    return Specs()
