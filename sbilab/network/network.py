"""The simulated network: the one source of the SCEF's reports and the NWDAF's analytics."""

import hashlib
import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import orjson

from sbilab.common.refusal import Refusal
from sbilab.network.model import Plmn
from sbilab.network.refusals import within
from sbilab.network.resources import Given
from sbilab.network.scenario.timeline import Timeline
from sbilab.network.scenario.yaml_reader import Source
from sbilab.network.state import Host, State
from sbilab.network.topology.areas import Area
from sbilab.network.topology.cells import Cells
from sbilab.network.topology.slices import Slices
from sbilab.network.ues.activity import Activity
from sbilab.network.ues.bulk import create_series
from sbilab.network.ues.downlink import Downlink
from sbilab.network.ues.groups import Groups
from sbilab.network.ues.lifecycle import Ues
from sbilab.network.ues.sessions import Sessions
from sbilab.runtime.events import LabStarted

log = logging.getLogger("sbilab")


@dataclass(frozen=True)
class Scenario:
    """The network at its start. `load_scenario` makes one."""

    name: str
    sources: tuple[Source, ...]  # the file, after the scenario that it extends

    def setting(self, name: str, default: Any) -> Any:
        return next((s.content[name] for s in self.sources[::-1] if name in s.content), default)

    @property
    def digest(self) -> str:
        return hashlib.sha256(orjson.dumps([s.content for s in self.sources])).hexdigest()


class Network:
    def __init__(self, runtime: Host, scenario: Scenario) -> None:
        self._scenario = scenario
        self._state = state = State(runtime)
        downlink = Downlink(state)
        self.cells = Cells(state, state.cells)
        self.slices = Slices(state, state.slices)
        self.sessions = Sessions(state, self.slices, downlink)
        self.ues = Ues(state, self.cells, self.slices, self.sessions, downlink)
        self.groups = Groups(state, self.ues)
        self.activity = Activity(state, self.ues, self.sessions, downlink)
        targets: dict[str, Any] = {"ue": self.ues, "cell": self.cells, "slice": self.slices}
        self.timeline = Timeline(state, targets, self.groups, self.sessions, self.activity)
        runtime.events.subscribe(LabStarted, lambda _: self._load())
        if state.facts.get("digest") not in (None, scenario.digest):
            log.warning(
                "the store keeps the network that began as another scenario (%s);"
                " POST /lab/v1/reset deletes all state and loads %s",
                state.facts.get("scenario"),
                scenario.name,
            )

    @property
    def plmn(self) -> Plmn:
        """The home PLMN."""
        return self._state.plmn

    def area(self, *documents: Mapping[str, Any]) -> Area:
        """The union of LocationArea, LocationArea5G, NetworkAreaInfo or GeographicalArea values."""
        return Area(self._state.cells, documents)

    def add_ues(self, series: Given) -> list[str]:
        """Creates all the UEs of a series, or none. Returns their external ids."""
        with self._state.change():
            return create_series(self.ues, self.cells, self.sessions, series)

    def summary(self) -> dict[str, Any]:
        state = self._state
        return {
            **{name: state.facts.get(name) for name in ("scenario", "plmn", "seed")},
            "cells": state.cells.count(),
            "slices": state.slices.count(),
            "groups": state.groups.count(),
            "ues": state.ues.count(),
            "sessions": state.sessions.count(),
        }

    def _load(self) -> None:
        state, scenario = self._state, self._scenario
        with state.change():
            state.facts.put("scenario", scenario.name)
            state.facts.put("digest", scenario.digest)
            state.facts.put("plmn", scenario.setting("plmn", {"mcc": "001", "mnc": "01"}))
            state.facts.put("seed", scenario.setting("seed", 0))
            with state.loading():
                self._each("cells", self.cells.create)
                self._each("slices", self.slices.create)
                # A UE may name its groups, and a group its members.
                self._each("groups", lambda group: self.groups.create({**group, "members": []}))
                self._each("ues", self.add_ues)
                self._each("groups", self._add_members)
            self._each("timeline", self.timeline.add)

    def _add_members(self, group: Given) -> None:
        if "members" in group:
            key = group["externalGroupId"]
            members = dict.fromkeys([*group["members"], *self.groups.members(key)])
            self.groups.patch(key, {"members": list(members)})

    def _each(self, section: str, create: Callable[[Given], object]) -> None:
        for source in self._scenario.sources:
            for index, entry in enumerate(source.content.get(section, ())):
                try:
                    with within(section, index):
                        create(entry)
                except Refusal as refusal:
                    raise source.error(refusal) from None
