"""The simulated network: all of the SCEF's reports and the NWDAF's analytics come from it."""

import logging
from collections.abc import Callable, Mapping
from typing import Any

from sbilab.common.patch import merge_patch
from sbilab.common.refusal import Refusal
from sbilab.network.model import Plmn
from sbilab.network.refusals import located_at
from sbilab.network.resources import LabInput
from sbilab.network.scenario.content import Scenario, Table
from sbilab.network.scenario.timeline import Timeline
from sbilab.network.state import NetworkRuntime, State
from sbilab.network.topology.areas import Area
from sbilab.network.topology.cells import Cells
from sbilab.network.topology.slices import Slices
from sbilab.network.ues.activity import Activity
from sbilab.network.ues.bulk import create_in_bulk
from sbilab.network.ues.downlink import Downlink
from sbilab.network.ues.groups import Groups
from sbilab.network.ues.lifecycle import Ues
from sbilab.network.ues.sessions import Sessions
from sbilab.network.ues.states import FLAGS
from sbilab.runtime.events import LabStarted

log = logging.getLogger("sbilab")


class Network:
    def __init__(self, runtime: NetworkRuntime, scenario: Scenario) -> None:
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
        if state.scenario_info.get("digest") not in (None, scenario.digest):
            log.warning(
                "the store keeps the network that began as another scenario (%s);"
                " POST /lab/v1/reset deletes all state and loads %s",
                state.scenario_info.get("scenario"),
                scenario.name,
            )

    @property
    def plmn(self) -> Plmn:
        """The home PLMN."""
        return self._state.plmn

    def area(self, *documents: Mapping[str, Any]) -> Area:
        """The union of LocationArea, LocationArea5G, NetworkAreaInfo or GeographicalArea values."""
        return Area(self._state.cells, documents)

    def add_ues(self, template: LabInput) -> list[str]:
        """Creates `count` UEs from a template, all or none. Returns their external ids."""
        with self._state.change():
            return create_in_bulk(self.ues, self.cells, self.sessions, template)

    def summary(self) -> dict[str, Any]:
        state = self._state
        return {
            **{name: state.scenario_info.get(name) for name in ("scenario", "plmn", "seed")},
            "cells": state.cells.count(),
            "slices": state.slices.count(),
            "groups": state.groups.count(),
            "ues": state.ues.count(),
            "sessions": state.sessions.count(),
        }

    def _load(self) -> None:
        state, scenario = self._state, self._scenario
        with state.change():
            state.scenario_info.put("scenario", scenario.name)
            state.scenario_info.put("digest", scenario.digest)
            state.scenario_info.put("plmn", scenario.setting("plmn", {"mcc": "001", "mnc": "01"}))
            state.scenario_info.put("seed", scenario.setting("seed", 0))
            with state.loading():
                self._load_section("cells", self.cells.create)
                self._load_section("slices", self.slices.create)
                # UEs and groups may name each other, so the groups get their members last.
                self._load_section(
                    "groups", lambda group: self.groups.create({**group, "members": []})
                )
                self._load_section("ues", self.add_ues)
                self._load_section("groups", self._add_members)
            self._load_section("timeline", self.timeline.add)

    def _add_members(self, group: LabInput) -> None:
        if "members" in group:
            key = group["externalGroupId"]
            members = dict.fromkeys([*group["members"], *self.groups.members(key)])
            self.groups.patch(key, {"members": list(members)})

    def _load_section(self, section: str, create: Callable[[LabInput], object]) -> None:
        for file in self._scenario.files:
            for index, entry in enumerate(file.content.get(section, ())):
                if table := file.tables.get((section, index)):
                    self._load_table(table, entry, create)
                    continue
                try:
                    with located_at(section, index):
                        create(entry)
                except Refusal as refusal:
                    raise file.error(refusal) from None

    def _load_table(
        self, table: Table, entry: LabInput, create: Callable[[LabInput], object]
    ) -> None:
        """The entry's other members hold for each row that does not give them."""
        for slice_id in table.slices:
            if self.slices.get(slice_id) is None:
                self.slices.create({"id": slice_id})
        defaults = {name: value for name, value in entry.items() if name != "file"}
        cells = defaults.pop("cells", ()) if "cell" not in defaults else ()
        for index, (number, row) in enumerate(table.rows):
            if cells:  # they are dealt round the rows, as they are round a series
                defaults["cell"] = cells[index % len(cells)]
            try:
                create(merge_patch(_defaults_for(row, defaults), row))
            except Refusal as refusal:
                raise table.error(number, refusal.detail) from None


def _defaults_for(row: LabInput, defaults: LabInput) -> LabInput:
    """A row's state wins over the entry's, even if one gives `state` and the other its flags."""
    if "state" in row:
        overruled = set(FLAGS.get(row["state"], ()))
    elif "state" in defaults:
        flags = FLAGS.get(defaults["state"], {})
        agrees = all(row.get(flag, value) == value for flag, value in flags.items())
        overruled = set() if agrees else {"state"}
    else:
        return defaults
    return {name: value for name, value in defaults.items() if name not in overruled}
