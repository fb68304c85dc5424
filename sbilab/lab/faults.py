"""Adding, listing and deleting injected faults."""

from sbilab.common.jsontext import Json
from sbilab.lab.app import ROOT
from sbilab.lab.bridge import on_loop
from sbilab.runtime.faults import Fault
from sbilab.server.operations.fault_checks import checked_fault, operations_of


def list_all() -> Json:
    faults = on_loop(lambda core: core.runtime.faults.all())
    return {"total": len(faults), "items": faults}


def add(body: Json) -> tuple[Fault, int, dict[str, str]]:
    valid = checked_fault(body, on_loop(lambda core: list(operations_of(core.runtime.specs))))
    fault = on_loop(lambda core: core.runtime.faults.add(valid))
    prefix = on_loop(lambda core: core.settings.api_prefix)
    return fault, 201, {"Location": f"{prefix}{ROOT}/faults/{fault['id']}"}


def read(id: int) -> Fault:
    return on_loop(lambda core: core.runtime.faults.require(id))


def delete(id: int) -> tuple[None, int]:
    return on_loop(lambda core: core.runtime.faults.delete(id)), 204


def clear() -> tuple[None, int]:
    return on_loop(lambda core: core.runtime.faults.clear()), 204


def list_operations() -> Json:
    operations = on_loop(lambda core: list(operations_of(core.runtime.specs)))
    return {"total": len(operations), "items": operations}
