"""Loads a scenario file, and checks it by building its network once in memory."""

from contextlib import closing
from pathlib import Path

from sbilab.common.files import FileError, read_text
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal
from sbilab.network import schema
from sbilab.network.network import Network
from sbilab.network.scenario.content import DEFAULT_FILE, Scenario, ScenarioFile
from sbilab.network.scenario.yaml_reader import read_yaml
from sbilab.network.state import scenario_info
from sbilab.runtime.clock import Clock
from sbilab.runtime.events import Events, LabStarted
from sbilab.runtime.store.collection import Store
from sbilab.runtime.store.database import MEMORY, Database
from sbilab.runtime.timers import Timers

__all__ = ["Scenario", "load_scenario"]

_LIMITS = Limits()


def load_scenario(
    path: Path | None, store: Database | None = None, limits: Limits = _LIMITS
) -> Scenario:
    """The scenario in a file, or the default. A mistake raises FileError with its line.

    If `store` already holds this scenario, it is known to be valid and is not built again.
    """
    file = _read(path or DEFAULT_FILE)
    base = (_read(DEFAULT_FILE),) if "extends" in file.content else ()
    scenario = Scenario(path.name if path else "default", (*base, file))
    if store is not None and scenario_info(Store(store, limits)).get("digest") == scenario.digest:
        return scenario
    # A trial load lets the network's own rules find the mistakes that the schema cannot.
    with closing(Database(MEMORY)) as db:
        runtime = MinimalRuntime(db, limits)
        Network(runtime, scenario)
        try:
            runtime.events.publish(LabStarted())
        except Refusal as refusal:  # a limit that is exceeded only by all the items together
            raise FileError(file.path, refusal.detail) from None
    return scenario


def _read(path: Path) -> ScenarioFile:
    file = read_yaml(path, read_text(path), schema.named("Scenario"))
    try:
        schema.check("Scenario", file.content)
    except Refusal as refusal:
        raise file.error(refusal) from None
    return file


class MinimalRuntime:
    """Just enough of a runtime for a network, on a manual clock."""

    def __init__(self, db: Database, limits: Limits = _LIMITS) -> None:
        self.store = Store(db, limits)
        self.clock = Clock(db, manual=True)
        self.timers = Timers(db, self.clock)
        self.events = Events()
