"""Scenario files."""

from contextlib import closing
from pathlib import Path

from sbilab.common.files import FileError, read_text
from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal
from sbilab.network import schema
from sbilab.network.network import Network, Scenario
from sbilab.network.scenario.yaml_reader import Source, read_yaml
from sbilab.network.state import facts
from sbilab.runtime.clock import Clock
from sbilab.runtime.events import Events, LabStarted
from sbilab.runtime.store.collection import Store
from sbilab.runtime.store.database import MEMORY, Database
from sbilab.runtime.timers import Timers

__all__ = ["Scenario", "load_scenario"]

_DEFAULT = Path(__file__).with_name("default.yaml")
_LIMITS = Limits()


def load_scenario(
    path: Path | None, store: Database | None = None, limits: Limits = _LIMITS
) -> Scenario:
    """The scenario in a file, or the default. A fault raises FileError with its line.

    A scenario that `store` has loaded is known to keep the network's rules.
    """
    source = _read(path or _DEFAULT)
    base = (_read(_DEFAULT),) if "extends" in source.content else ()
    scenario = Scenario(path.name if path else "default", (*base, source))
    if store is not None and facts(Store(store, limits)).get("digest") == scenario.digest:
        return scenario
    # The network's own rules find the remaining faults, before it is loaded for good.
    with closing(Database(MEMORY)) as db:
        scratch = Scratch(db, limits)
        Network(scratch, scenario)
        try:
            scratch.events.publish(LabStarted())
        except Refusal as refusal:  # a limit that no one entry has reached
            raise FileError(source.file, refusal.detail) from None
    return scenario


def _read(path: Path) -> Source:
    source = read_yaml(path, read_text(path), schema.named("Scenario"))
    try:
        schema.check("Scenario", source.content)
    except Refusal as refusal:
        raise source.error(refusal) from None
    return source


class Scratch:
    """Just enough of a runtime for a network, on a manual clock."""

    def __init__(self, db: Database, limits: Limits = _LIMITS) -> None:
        self.store = Store(db, limits)
        self.clock = Clock(db, manual=True)
        self.timers = Timers(db, self.clock)
        self.events = Events()
