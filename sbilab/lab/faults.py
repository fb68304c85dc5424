"""Adding, listing and deleting injected faults."""

import re
from collections.abc import Iterator
from http import HTTPStatus

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, pointer, quoted
from sbilab.lab.app import ROOT
from sbilab.lab.bridge import on_loop
from sbilab.openapi.operations import operation_key
from sbilab.runtime.faults import CALLBACK_APIS, Fault
from sbilab.server.core import Core
from sbilab.server.operations.fault_injection import SUCCESS_FORMS, has_both_forms, operation_name
from sbilab.server.served_apis import served_apis
from sbilab.server.settings import AUTHORITY

_ONLY_FOR = {
    "request": ("operation", "status", "cause", "retryAfter", "redirectTo"),
    "notification": ("subscription", "drop", "duplicate"),
}
_EFFECTS = {"request": ("delay", "status"), "notification": ("delay", "drop", "duplicate")}
_REFUSALS, _REDIRECTS = range(400, 600), (307, 308)
_API_ROOT = re.compile(rf"https?://{AUTHORITY.pattern}(?:/[A-Za-z0-9._~%-]+)*")


def list_all() -> Json:
    faults = on_loop(lambda core: core.runtime.faults.all())
    return {"total": len(faults), "items": faults}


def add(body: Json) -> tuple[Fault, int, dict[str, str]]:
    rule = _checked(body, on_loop(lambda core: list(_operations(core))))
    fault = on_loop(lambda core: core.runtime.faults.add(rule))
    return fault, 201, {"Location": f"{ROOT}/faults/{fault['id']}"}


def read(id: int) -> Fault:
    return on_loop(lambda core: core.runtime.faults.require(id))


def delete(id: int) -> tuple[None, int]:
    return on_loop(lambda core: core.runtime.faults.delete(id)), 204


def clear() -> tuple[None, int]:
    return on_loop(lambda core: core.runtime.faults.clear()), 204


def list_operations() -> Json:
    operations = on_loop(lambda core: list(_operations(core)))
    return {"total": len(operations), "items": operations}


def _operations(core: Core) -> Iterator[Json]:
    for api in served_apis(core.runtime.specs):
        for operation in api.document.operations.values():
            yield {
                "operation": operation_name(api.root, operation),
                "api": api.root,
                "summary": str(operation.definition.get("summary", "")),
                "bothForms": has_both_forms(operation),
            }


def _checked(given: Json, operations: list[Json]) -> Json:
    """A fault that could never strike, or would do nothing, is a mistake worth telling."""
    rule = {"kind": "request", **{k: v for k, v in given.items() if v is not False}}
    kind = rule["kind"]
    for other, members in _ONLY_FOR.items():
        if other != kind and (stray := [name for name in members if name in rule]):
            raise _bad(f"{stray[0]} needs a fault whose kind is {other}", *stray)
    if not rule.keys() & _EFFECTS[kind]:
        raise _bad(f"the fault does nothing; give {' or '.join(_EFFECTS[kind])}", *_EFFECTS[kind])
    if "drop" in rule and (moot := sorted(rule.keys() & {"delay", "duplicate"})):
        raise _bad("what is dropped can be neither delayed nor duplicated", *moot)
    if "seed" in rule and "rate" not in rule:
        raise _bad("a seed needs a rate", "seed")
    _check_status(rule)
    _check_target(rule, operations)
    return rule


def _check_status(rule: Json) -> None:
    status = rule.get("status")
    if status not in (None, *SUCCESS_FORMS, *_REDIRECTS, *_REFUSALS):
        raise _bad("the status is 200, 204, 307, 308, or from 400 to 599", "status")
    if status not in _REFUSALS and (stray := sorted(rule.keys() & {"cause", "retryAfter"})):
        raise _bad(f"{stray[0]} needs a status from 400 to 599", *stray)
    if "redirectTo" in rule:
        rule["redirectTo"] = rule["redirectTo"].rstrip("/")
        if status not in _REDIRECTS:
            raise _bad("redirectTo needs the status 307 or 308", "redirectTo")
        if not _API_ROOT.fullmatch(rule["redirectTo"]):
            raise _bad("redirectTo is an apiRoot, such as http://nrf.example:8000", "redirectTo")


def _check_target(rule: Json, operations: list[Json]) -> None:
    if rule["kind"] == "notification":
        notifying = {api.root for api in CALLBACK_APIS.values()}
        operations = [one for one in operations if one["api"] in notifying]
    if "api" in rule:
        roots = dict.fromkeys(one["api"] for one in operations)
        if rule["api"] not in roots:
            raise _bad(f"{quoted(rule['api'])} is none of {', '.join(roots)}", "api")
        operations = [one for one in operations if one["api"] == rule["api"]]
    if "operation" in rule:
        operations = [one for one in operations if _key(one) == _key(rule)]
        if not operations:
            where = rule.get("api", "this lab")
            detail = f"{where} has no operation {quoted(rule['operation'])}"
            raise _bad(f"{detail}; GET {ROOT}/operations lists them", "operation")
        rule["operation"] = operations[0]["operation"]
    if rule.get("status") in SUCCESS_FORMS and not any(one["bothForms"] for one in operations):
        raise _bad("only a PUT or PATCH that may answer both 200 and 204 has that choice", "status")


def _key(holder: Json) -> tuple[str, str]:
    method, _, path = holder["operation"].partition(" ")
    return operation_key(method, path.strip())


def _bad(detail: str, *members: str) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, *map(pointer, members))
