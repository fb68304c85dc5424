"""What the NWDAF remembers of the NRF's profiles and of the network.

Only changes are written. What has never changed has no samples, and has been as it is now since
the lab started, so a scenario of any size costs nothing here.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from math import inf
from typing import Any, Literal

from sbilab.network.model import Cell, Slice, SliceUsage, Ue, whereabouts
from sbilab.network.service import Network
from sbilab.nwdaf import Json
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.steps import Steps
from sbilab.runtime.events import LabStarted
from sbilab.runtime.service import Runtime
from sbilab.runtime.store import Collection

Subject = Literal["nf", "nf usage", "cell", "slice", "ue"]
Kind = Literal["move", "wake", "radio failure", "traffic"]


def cell_state(cell: Cell | None) -> Json | None:
    if cell is None:
        return None
    return {"congestion": cell["congestion"], "active": cell["active"], **cell["oam"]}


def slice_state(slice_: Slice | None, usage: SliceUsage) -> Json | None:
    if slice_ is None:
        return None
    return {**usage, "maxUes": slice_.get("maxUes"), "maxSessions": slice_.get("maxSessions")}


def ue_state(ue: Ue | None) -> Json | None:
    """A UE that is not registered is in no cell and no slice."""
    if ue is None:
        return None
    return {"cell": whereabouts(ue)["cell"], "slices": ue["slices"]} if ue["registered"] else {}


def _nf_terms(nf: Json) -> Iterator[str]:
    yield f"type:{nf['nfType']}"
    yield from (f"set:{name.lower()}" for name in nf["nfSetIdList"])


class History:
    def __init__(self, runtime: Runtime, network: Network, policy: NwdafPolicy) -> None:
        store = runtime.store
        self._clock = runtime.clock
        self._network = network
        self._policy = policy
        # What selects an NF, from its latest profile. It outlives the NF's registration.
        self.nfs: Collection[Json] = store.collection("nwdaf.nfs", _nf_terms)
        self._facts: Collection[float] = store.collection("nwdaf.facts")
        # For each SUPI that has samples: the keys of its counts and occurrences.
        self._ue_keys: Collection[list[str]] = store.collection("nwdaf.ues")
        self._samples = store.series(
            "nwdaf.samples", length=policy.history_samples, age=policy.history_time
        )
        self._forget = runtime.timers.kind("nwdaf.forget", self._forget_subject)
        runtime.events.subscribe(LabStarted, lambda _: self._facts.put("start", self._clock.now()))

    @property
    def start(self) -> float:
        """Nothing is known of the time before this."""
        now = self._clock.now()
        return max(self._facts.get("start") or now, now - self._policy.history_time)

    # Writing

    def record(self, subject: Subject, name: str, old: Json | None, new: Json | None) -> bool:
        """Notes a change of state; None is "does not exist". False if there was no change."""
        if old == new:
            return False
        key, now = f"{subject}:{name}", self._clock.now()
        if old is not None and self._samples.latest(key) is None:
            self._samples.append(key, self.start, old)
        self._samples.append(key, now, new)
        if new is None:
            self._forget.set(key, now + self._policy.history_time)
        elif old is None:
            self._forget.cancel(key)
        if subject == "ue" and name not in self._ue_keys:
            self._ue_keys.put(name, [])
        return True

    def record_heads(self, cell: str, change: int) -> None:
        self._samples.append(f"heads:{cell}", self._clock.now(), change)

    def record_session(self, supi: str, slice_id: str, change: int) -> None:
        self._append_for(supi, f"sessions:{slice_id}:{supi}", change)

    def record_occurrence(self, kind: Kind, supi: str, details: Mapping[str, Any]) -> None:
        """Adds `number`, which counts the UE's occurrences of that kind."""
        previous = self.last_occurrence(kind, supi)
        number = previous["number"] + 1 if previous else 1
        self._append_for(supi, f"{kind}:{supi}", {**details, "number": number})

    def _append_for(self, supi: str, key: str, sample: object) -> None:
        self._samples.append(key, self._clock.now(), sample)
        if key not in (keys := self._ue_keys.get(supi) or []):
            self._ue_keys.put(supi, [*keys, key])

    def _forget_subject(self, key: str, _: float) -> None:
        subject, _colon, name = key.partition(":")
        self._samples.delete(key)
        if subject == "nf":
            self.nfs.delete(name)
            self._samples.delete(f"nf usage:{name}")
        elif subject == "cell":
            self._samples.delete(f"heads:{name}")
        elif subject == "ue":
            for other in self._ue_keys.get(name) or ():
                self._samples.delete(other)
            self._ue_keys.delete(name)

    # Reading

    def states(self, subject: Subject, name: str, start: float, end: float) -> Steps[Json]:
        start = max(start, self.start)
        if end < start:
            return Steps()
        key = f"{subject}:{name}"
        before = self._samples.latest(key, start)
        if before is None and self._samples.latest(key) is None:
            before = start, self._unchanged(subject, name)
        later = self._samples.between(key, start, end) if start < end else []
        return Steps.of([before, *later] if before else later, start, end)

    def heads(self, cell: str, start: float, end: float) -> Steps[float]:
        """How many registered UEs the cell had."""
        return self._counts(f"heads:{cell}", self._network.ues.count_in_cell(cell), start, end)

    def sessions(self, supi: str, slice_id: str, start: float, end: float) -> Steps[float]:
        ue = self._network.ues.by_supi(supi)
        sessions = self._network.sessions.of(ue["externalId"]) if ue else []
        present = sum(session.get("slice") == slice_id for session in sessions)
        return self._counts(f"sessions:{slice_id}:{supi}", present, start, end)

    def occurrences(self, kind: Kind, supi: str, start: float, end: float) -> list[Json]:
        found = self._samples.between(f"{kind}:{supi}", max(start, self.start), end)
        return [{**details, "supi": supi, "time": time} for time, details in found]

    def last_occurrence(self, kind: Kind, supi: str, until: float = inf) -> Json | None:
        found = self._samples.latest(f"{kind}:{supi}", until)
        return None if found is None else {**found[1], "time": found[0]}

    def eventful_ues(self) -> list[str]:
        """The SUPIs of which anything was recorded."""
        return self._ue_keys.keys()

    def _unchanged(self, subject: Subject, name: str) -> Json | None:
        network = self._network
        present: Mapping[str, Callable[[], Json | None]] = {
            "cell": lambda: cell_state(network.cells.get(name)),
            "slice": lambda: slice_state(network.slices.get(name), network.slices.usage(name)),
            "ue": lambda: ue_state(network.ues.by_supi(name)),
        }
        return present[subject]() if subject in present else None

    def _counts(self, key: str, present: int, start: float, end: float) -> Steps[float]:
        """Works backwards from the present count through the changes since `start`."""
        start = max(start, self.start)
        if end < start:
            return Steps()
        changes = self._samples.between(key, start, inf)
        first = present - sum(change for _, change in changes)
        counts = accumulate((change for _, change in changes), initial=first)
        known = list(zip([start, *(time for time, _ in changes)], counts, strict=True))
        trimmed = len(changes) == self._policy.history_samples
        return Steps.of(known[1:] if trimmed else known, start, end)
