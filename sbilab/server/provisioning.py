"""Sets up what a tester supplies beside the network: NF profiles, faults and stubs."""

import re
import uuid
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from http import HTTPStatus
from typing import cast

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, pointer, quoted
from sbilab.common.spelling import near_name
from sbilab.generated.nf_management import NFProfile
from sbilab.network.scenario.content import Scenario
from sbilab.network.scenario.scalars import typed
from sbilab.network.schema import unknown_member
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Document, lab_document
from sbilab.runtime.events import LabStarted
from sbilab.runtime.store.database import MEMORY
from sbilab.server.core import Core, LabSetup
from sbilab.server.operations.fault_checks import checked_fault, operations_of

_SECTIONS = ("nfs", "faults", "stubs")
# The members of a stub that only the document of its operation describes.
_TYPED_LATER = ("match", "body")


def add_nf(core: Core, given: Json) -> NFProfile:
    """Registers a profile that needs no heartbeats, or replaces the one with its id."""
    specs = core.runtime.specs
    if Api.NF_MANAGEMENT not in specs.documents:
        raise Refusal(HTTPStatus.CONFLICT, "the loaded documents have no Nnrf_NFManagement")
    given = typed(given, specs.documents[Api.NF_MANAGEMENT].shapes.named("NFProfile"))
    # The same profile gets the same id, after a reset and in every replica.
    text = orjson.dumps(given, option=orjson.OPT_SORT_KEYS).decode()
    instance_id = str(uuid.UUID(int=uuid.uuid5(uuid.NAMESPACE_OID, text).int, version=4))
    profile = cast(NFProfile, {"nfInstanceId": instance_id, "nfStatus": "REGISTERED"} | given)
    specs.check(Api.NF_MANAGEMENT, "NFProfile", profile)
    core.nrf.register_builtin(profile)
    return core.nrf.registry.require(profile["nfInstanceId"])["profile"]


def load_at_each_start(core: Core, scenario: Scenario) -> None:
    """Has the scenario's entries loaded into a new store, and again by each reset."""
    core.runtime.events.subscribe(LabStarted, lambda _: _load(core, scenario))


def try_out(setup: LabSetup) -> None:
    """Loads the entries into a scratch lab, whose own rules find the mistakes. Raises FileError."""
    if any(setup.scenario.setting(section, None) for section in _SECTIONS):
        changes = {"store": MEMORY, "register_with": "none", "register_mocks": False}
        core = Core(
            replace(setup, settings=setup.settings.model_copy(update=changes)), "http://lab"
        )
        load_at_each_start(core, setup.scenario)
        with closing(core.runtime), core.runtime.store.transaction():
            core.runtime.events.publish(LabStarted())


def _load(core: Core, scenario: Scenario) -> None:
    loaders: dict[str, Callable[[Json], object]] = {
        "nfs": partial(_add_listed_nf, core, set()),
        "faults": partial(_add_listed_fault, core),
        "stubs": lambda entry: core.mocks.add_stub(_as_in_lab_api("Stub", entry)),
    }
    for file in scenario.files:
        for section in _SECTIONS:
            for index, entry in enumerate(file.content.get(section, ())):
                try:
                    loaders[section](entry)
                except Refusal as refusal:
                    place = next((one for one in refusal.invalid_params if one[:1] == "/"), "")
                    at = pointer(section, index) + place
                    detail = re.sub("^the body: ", f"an entry of {section}: ", refusal.detail)
                    raise file.error(Refusal(HTTPStatus.BAD_REQUEST, detail, at)) from None


def _add_listed_nf(core: Core, earlier_ids: set[str], entry: Json) -> None:
    # The NRF keeps unknown members, so nobody would hear of a misspelt one.
    members = tuple(core.runtime.specs.members(Api.NF_MANAGEMENT, "NFProfile"))
    for name in entry:
        if name not in members and (near := near_name(name, members)):
            detail = f"{quoted(name)} is not a member of NFProfile; did you mean {near}?"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, pointer(name))
    instance_id = add_nf(core, entry)["nfInstanceId"]
    if instance_id in earlier_ids:
        detail = f"an earlier entry is the NF {instance_id} already"
        raise Refusal(HTTPStatus.BAD_REQUEST, detail, "/nfInstanceId")
    earlier_ids.add(instance_id)


def _add_listed_fault(core: Core, entry: Json) -> None:
    operations = list(operations_of(core.runtime.specs))
    core.runtime.faults.add(checked_fault(_as_in_lab_api("Fault", entry), operations))


@cache
def _lab_api() -> Document:
    return Document(lab_document())


def _as_in_lab_api(schema: str, entry: Json) -> Json:
    """Checks an entry of a scenario as the lab API checks the same document."""
    properties: Json = _lab_api().named[schema]["properties"]
    for name in entry:
        if name not in properties or properties[name].get("readOnly"):
            raise Refusal(HTTPStatus.BAD_REQUEST, unknown_member(name, properties), pointer(name))
    value: Json = typed(entry, _lab_api().shapes.named(schema))
    _lab_api().validator({"$ref": schema}).check(value)
    return value | {name: entry[name] for name in _TYPED_LATER if name in entry}
