"""The lab API's views for health, reset and the clock."""

from typing import Any

from sbilab.common.times import format_time
from sbilab.lab.bridge import on_loop
from sbilab.server.core import Core


def health() -> dict[str, Any]:
    return on_loop(_health)


def reset() -> tuple[None, int]:
    on_loop(lambda core: core.runtime.reset())
    return None, 204


def read_clock() -> dict[str, Any]:
    return on_loop(_clock)


def advance_clock(body: dict[str, float]) -> dict[str, Any]:
    on_loop(lambda core: core.runtime.advance(body["seconds"]))
    return read_clock()


def _health(core: Core) -> dict[str, Any]:
    core.runtime.check_store()
    specs = core.runtime.specs
    return {
        "status": "ready",
        "apis": [api.root for api in specs.documents],
        "mocks": [{"title": mock.title, "root": mock.root} for mock in specs.mocks],
        "specs": "official" if specs.official else "own",
        "release": specs.release,
        "dialect": core.runtime.dialect,
    }


def _clock(core: Core) -> dict[str, Any]:
    return {"now": format_time(core.runtime.clock.now())}
