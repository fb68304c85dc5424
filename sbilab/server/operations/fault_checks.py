"""Checks a new fault, from the lab API or a scenario, against the operations that are served."""

import re
from collections.abc import Iterator
from http import HTTPStatus

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, pointer, quoted
from sbilab.openapi.operations import operation_key
from sbilab.openapi.specs import Specs
from sbilab.runtime.faults import CALLBACK_APIS
from sbilab.server.operations.fault_injection import (
    SUCCESS_STATUSES,
    allows_200_and_204,
    operation_name,
)
from sbilab.server.served_apis import LAB_ROOT, served_apis
from sbilab.server.settings import AUTHORITY

_MEMBERS_OF_KIND = {
    "request": ("operation", "status", "cause", "retryAfter", "redirectTo"),
    "notification": ("subscription", "drop", "duplicate"),
}
_EFFECTS = {"request": ("delay", "status"), "notification": ("delay", "drop", "duplicate")}
_ERROR_STATUSES, _REDIRECT_STATUSES = range(400, 600), (307, 308)
_API_ROOT = re.compile(rf"https?://{AUTHORITY.pattern}(?:/[A-Za-z0-9._~%-]+)*")


def operations_of(specs: Specs) -> Iterator[Json]:
    for api in served_apis(specs):
        for operation in api.document.operations.values():
            yield {
                "operation": operation_name(api.root, operation),
                "api": api.root,
                "summary": str(operation.definition.get("summary", "")),
                "bothForms": allows_200_and_204(operation),
                "mock": api.function is None,
            }


def checked_fault(given: Json, operations: list[Json]) -> Json:
    """Normalises a new fault. Refuses one that could never apply, or would have no effect."""
    fault = {"kind": "request", **{k: v for k, v in given.items() if v is not False}}
    kind = fault["kind"]
    for other, members in _MEMBERS_OF_KIND.items():
        if other != kind and (misplaced := [name for name in members if name in fault]):
            raise _bad_request(f"{misplaced[0]} needs a fault whose kind is {other}", *misplaced)
    if not fault.keys() & _EFFECTS[kind]:
        raise _bad_request(
            f"the fault does nothing; give {' or '.join(_EFFECTS[kind])}", *_EFFECTS[kind]
        )
    if "drop" in fault and (conflicting := sorted(fault.keys() & {"delay", "duplicate"})):
        raise _bad_request("what is dropped can be neither delayed nor duplicated", *conflicting)
    if "seed" in fault and "rate" not in fault:
        raise _bad_request("a seed needs a rate", "seed")
    _check_status(fault)
    _check_target(fault, operations)
    return fault


def _check_status(fault: Json) -> None:
    status = fault.get("status")
    if status not in (None, *SUCCESS_STATUSES, *_REDIRECT_STATUSES, *_ERROR_STATUSES):
        raise _bad_request("the status is 200, 204, 307, 308, or from 400 to 599", "status")
    if status not in _ERROR_STATUSES and (
        misplaced := sorted(fault.keys() & {"cause", "retryAfter"})
    ):
        raise _bad_request(f"{misplaced[0]} needs a status from 400 to 599", *misplaced)
    if "redirectTo" in fault:
        fault["redirectTo"] = fault["redirectTo"].rstrip("/")
        if status not in _REDIRECT_STATUSES:
            raise _bad_request("redirectTo needs the status 307 or 308", "redirectTo")
        if not _API_ROOT.fullmatch(fault["redirectTo"]):
            raise _bad_request(
                "redirectTo is an apiRoot, such as http://nrf.example:8000", "redirectTo"
            )


def _check_target(fault: Json, operations: list[Json]) -> None:
    if fault["kind"] == "notification":
        notifying = {api.root for api in CALLBACK_APIS.values()}
        operations = [one for one in operations if one["api"] in notifying or one["mock"]]
    if "api" in fault:
        roots = dict.fromkeys(one["api"] for one in operations)
        if fault["api"] not in roots:
            raise _bad_request(f"{quoted(fault['api'])} is none of {', '.join(roots)}", "api")
        operations = [one for one in operations if one["api"] == fault["api"]]
    if "operation" in fault:
        operations = [one for one in operations if _operation_key(one) == _operation_key(fault)]
        if not operations:
            where = fault.get("api", "this lab")
            detail = f"{where} has no operation {quoted(fault['operation'])}"
            raise _bad_request(f"{detail}; GET {LAB_ROOT}/operations lists them", "operation")
        fault["operation"] = operations[0]["operation"]
    if fault.get("status") in SUCCESS_STATUSES and not any(one["bothForms"] for one in operations):
        raise _bad_request(
            "only a PUT or PATCH that may answer both 200 and 204 has that choice", "status"
        )


def _operation_key(item: Json) -> tuple[str, str]:
    method, _, path = item["operation"].partition(" ")
    return operation_key(method, path.strip())


def _bad_request(detail: str, *members: str) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, *map(pointer, members))
