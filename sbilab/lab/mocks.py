"""The lab API for mocks: stubs, callbacks and the resources that they keep."""

from sbilab.common.jsontext import Json
from sbilab.lab.app import ROOT
from sbilab.lab.bridge import on_loop
from sbilab.server.mocks.stubs import Stub


def list_stubs() -> Json:
    stubs = on_loop(lambda core: core.mocks.stubs.all())
    return {"total": len(stubs), "items": stubs}


def add_stub(body: Json) -> tuple[Stub, int, dict[str, str]]:
    stub, prefix = on_loop(lambda core: (core.mocks.add_stub(body), core.settings.api_prefix))
    return stub, 201, {"Location": f"{prefix}{ROOT}/stubs/{stub['id']}"}


def read_stub(id: int) -> Stub:
    return on_loop(lambda core: core.mocks.stubs.require(id))


def delete_stub(id: int) -> tuple[None, int]:
    return on_loop(lambda core: core.mocks.stubs.delete(id)), 204


def clear_stubs() -> tuple[None, int]:
    return on_loop(lambda core: core.mocks.stubs.clear()), 204


def send_callback(body: Json) -> tuple[Json, int]:
    return on_loop(lambda core: core.mocks.send_callback(body)), 202


def list_resources(offset: int, limit: int, api: str | None = None) -> Json:
    return on_loop(lambda core: core.mocks.page(api, offset, limit))
