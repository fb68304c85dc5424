"""Reads the history for one result, and notices where samples that it needs have been deleted."""

from itertools import accumulate
from math import inf
from typing import cast

from sbilab.network.network import Network
from sbilab.nwdaf.history.recording import History
from sbilab.nwdaf.history.samples import (
    CELL,
    NF,
    NF_USAGE,
    PLACE,
    SLICE,
    UE,
    KnownNf,
    OccurrenceKind,
    OccurrenceT,
    SampleT,
    StateKind,
    StateT,
    UeState,
    cell_state,
    occurrence_key,
    place_state,
    session_count_key,
    slice_state,
    ue_count_key,
    ue_state,
)
from sbilab.nwdaf.history.statistics import Segments

# Occurrences can share an instant, and only some of them may have been deleted. So they count as
# complete from the next instant that a DateTime can name.
_MILLISECOND = 0.001


class HistoryReader:
    """The history from `start` on.

    `complete_since` is the time from which everything that was read so far is complete. It moves
    later whenever a read asks for a time whose samples have been deleted.
    """

    def __init__(self, history: History, network: Network, start: float) -> None:
        self._history = history
        self._samples = history.samples
        self._network = network
        self._forgotten: dict[str, float] = {}
        self.start = self.complete_since = start

    def states(
        self, kind: StateKind[StateT], name: str, start: float, end: float
    ) -> Segments[StateT]:
        """Nothing is known of a UE for the time in which its user did not consent."""
        found = self.states_to_count(kind, name, start, end)
        if kind is not UE:
            return found
        return Segments(one for one in found if "anonymous" not in cast(UeState, one.value))

    def states_to_count(
        self, kind: StateKind[StateT], name: str, start: float, end: float
    ) -> Segments[StateT]:
        """With or without consent. It is for figures that say nothing about any one UE."""
        start = max(start, self.start)
        if end < start:
            return Segments()
        key, state = f"{kind.name}:{name}", self._state(kind, name, start)
        if state is None:
            self._note_gap(self._samples.complete_since(key), start)
            if kind is NF_USAGE:  # it is forgotten together with its NF
                self._note_if_forgotten(NF, name, start)
            else:
                self._note_if_forgotten(kind, name, start)
        later = self._samples.between(key, start, end) if start < end else []
        return Segments.of([(start, state), *later], start, end)

    def ue_counts(self, cell: str, start: float, end: float) -> Segments[float]:
        """How many registered UEs the cell had."""
        self._note_if_forgotten(CELL, cell, start)
        return self._counts(ue_count_key(cell), self._network.ues.count_in_cell(cell), start, end)

    def session_counts(self, supi: str, slice_id: str, start: float, end: float) -> Segments[float]:
        """How many PDU sessions the UE had in the slice."""
        ue = self._network.ues.by_supi(supi)
        sessions = self._network.sessions.of(ue["externalId"]) if ue else []
        present = sum(session.get("slice") == slice_id for session in sessions)
        self._note_if_forgotten(UE, supi, start)
        return self._counts(session_count_key(supi, slice_id), present, start, end)

    def occurrences(
        self, kind: OccurrenceKind[SampleT, OccurrenceT], supi: str, start: float, end: float
    ) -> list[OccurrenceT]:
        key, start = occurrence_key(supi, kind.name), max(start, self.start)
        self._note_gap(self._samples.complete_since(key) + _MILLISECOND, start)
        self._note_if_forgotten(UE, supi, start)
        found = self._samples.between(key, start, end)
        return [kind.read(supi, time, sample) for time, sample in found]

    def last_occurrence(
        self, kind: OccurrenceKind[SampleT, OccurrenceT], supi: str, until: float
    ) -> OccurrenceT | None:
        key = occurrence_key(supi, kind.name)
        self._note_gap(self._samples.complete_since(key), until)
        latest = self._samples.latest(key, until)
        return kind.read(supi, *latest) if latest else None

    def recorded_supis(self) -> list[str]:
        """The SUPIs of which anything was recorded."""
        self._note_gap(self._forgotten_until(UE.name), self.start)
        return self._history.recorded_supis()

    def left_without_consent(self, supi: str) -> bool:
        return supi in self._history.refusers and self._network.ues.by_supi(supi) is None

    def nf_was_known(self, nf_instance_id: str, at: float) -> bool:
        """Whether the NF had registered by then, even if it had left again."""
        return self._samples.latest(f"{NF.name}:{nf_instance_id}", at) is not None

    def nf_is_registered(self, nf_instance_id: str) -> bool:
        return self._state(NF, nf_instance_id, inf) is not None

    def nf_changes(self, nf_instance_id: str, start: float, end: float) -> list[float]:
        """When the NF registered, left, or gave another status or load."""
        key, start = f"{NF.name}:{nf_instance_id}", max(start, self.start)
        self._note_gap(self._samples.complete_since(key), start)
        return [time for time, _ in self._samples.between(key, start, end)]

    def nf(self, nf_instance_id: str) -> KnownNf | None:
        return self._history.nfs.get(nf_instance_id)

    def nfs(self, *terms: str) -> list[KnownNf]:
        """The NFs that have any of the index terms, or all NFs if none is given."""
        self._note_gap(self._forgotten_until(NF.name), self.start)
        return self._history.nfs.find(*terms) if terms else self._history.nfs.values()

    def has_nfs(self, term: str) -> bool:
        return self._history.nfs.has(term)

    def _note_gap(self, complete_since: float, needed_since: float) -> None:
        if complete_since > needed_since:
            self.complete_since = max(self.complete_since, complete_since)

    def _note_if_forgotten(self, kind: StateKind[StateT], name: str, start: float) -> None:
        """A subject that has no state at `start` may have existed then, and been forgotten."""
        since, start = self._forgotten_until(kind.name), max(start, self.start)
        if since > start and self._state(kind, name, start) is None:
            self._note_gap(since, start)

    def _forgotten_until(self, kind: str) -> float:
        if kind not in self._forgotten:
            self._forgotten[kind] = self._history.forgotten_until(kind)
        return self._forgotten[kind]

    def _state(self, kind: StateKind[StateT], name: str, at: float) -> StateT | None:
        key = f"{kind.name}:{name}"
        sample: tuple[float, StateT | None] | None = self._samples.latest(key, at)
        if sample is not None:
            return sample[1]
        return None if self._samples.latest(key) else self._present_state(kind, name)

    def _present_state(self, kind: StateKind[StateT], name: str) -> StateT | None:
        """What has no samples has never changed, so its present state held at every time."""
        network = self._network
        state: object = None
        if kind is CELL:
            state = cell_state(network.cells.get(name))
        elif kind is SLICE:
            state = slice_state(network.slices.get(name), network.slices.usage(name))
        elif kind is UE:
            state = ue_state(network.ues.by_supi(name))
        elif kind is PLACE:
            state = place_state(network.ues.by_supi(name))
        return cast("StateT | None", state)  # mypy does not narrow StateT by `is`

    def _counts(self, key: str, present: int, start: float, end: float) -> Segments[float]:
        """Works backwards from the present count through the changes since `start`."""
        start = max(start, self.start)
        self._note_gap(self._samples.complete_since(key), start)
        if end < start:
            return Segments()
        changes = self._samples.between(key, start, inf)
        first = present - sum(change for _, change in changes)
        counts = accumulate((change for _, change in changes), initial=first)
        known = list(zip([start, *(time for time, _ in changes)], counts, strict=True))
        return Segments.of(known, start, end)
