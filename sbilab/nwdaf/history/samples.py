"""What the NWDAF remembers of the NRF's profiles and of the network.

Only changes are written. What has never changed has no samples, and has been as it is now since
the lab started, so a scenario of any size costs nothing here.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from math import inf
from typing import Literal, get_args

from sbilab.common.jsontext import Json
from sbilab.network.model import Cell, Slice, SliceUsage, Ue, whereabouts
from sbilab.network.network import Network
from sbilab.nwdaf.history.statistics import Steps
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.runtime.events import LabStarted
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

Subject = Literal["nf", "nf usage", "cell", "slice", "ue"]
Kind = Literal["move", "wake", "radio failure", "traffic"]

# An instant may have lost some of its occurrences. The next that a time can name has all.
_TICK = 0.001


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


def _of_ue(supi: str, what: str) -> str:
    """A key that sorts beside that of the UE's states, so that they share a page of the store."""
    return f"ue:{supi} {what}"


def _timed(sample: tuple[float, Json] | None) -> Json | None:
    return None if sample is None else {**sample[1], "time": sample[0]}


def _nf_terms(nf: Json) -> Iterator[str]:
    yield f"type:{nf['nfType']}"
    yield from (f"set:{name.lower()}" for name in nf["nfSetIdList"])


class History:
    """Writes it. A `Past` reads it."""

    def __init__(self, runtime: Runtime, policy: NwdafPolicy) -> None:
        store = runtime.store
        self._clock = runtime.clock
        self._policy = policy
        # These grow on the requests of other APIs, which they must not make fail. They hold what
        # exists, and `history_gone` more.
        # What selects an NF, from its latest profile. It outlives the NF's registration.
        self.nfs: Collection[Json] = store.collection("nwdaf.nfs", _nf_terms, capped=False)
        self._facts: Collection[float] = store.collection("nwdaf.facts", capped=False)
        # For each SUPI that has samples: the keys of its counts of sessions.
        self._ue_keys: Collection[list[str]] = store.collection("nwdaf.ues", capped=False)
        # What no longer exists and is still remembered, in the order in which it went, and when.
        self._gone: Collection[float] = store.collection("nwdaf.gone", capped=False)
        length = policy.history_samples
        self.samples = store.series(
            "nwdaf.samples", length=length, age=policy.history_time, batch=min(8, 1 + length // 8)
        )
        self._forget = runtime.timers.kind("nwdaf.forget", self._forget_subject)
        runtime.events.subscribe(LabStarted, lambda _: self._facts.put("start", self._clock.now()))

    @property
    def start(self) -> float:
        """Nothing is known of the time before this."""
        now = self._clock.now()
        return max(self._facts.get("start") or now, now - self._policy.history_time)

    def forgotten_until(self, subject: str) -> float:
        """When the last of those NFs, UEs, cells or slices went that `history_gone` pushed out."""
        return self._facts.get(f"forgotten {subject}") or -inf

    def eventful_ues(self) -> list[str]:
        return self._ue_keys.keys()

    def record(self, subject: Subject, name: str, old: Json | None, new: Json | None) -> bool:
        """Notes a change of state; None is "does not exist". False if there was no change."""
        if old == new:
            return False
        key, now = f"{subject}:{name}", self._clock.now()
        # An NF has had a sample since it registered, which spares each heartbeat this look.
        if subject != "nf" and self.samples.latest(key) is None:
            if old is not None:
                self.samples.append(key, self.start, old)
            if subject == "ue":
                self._note_ue(name)
        self.samples.append(key, now, new)
        if new is None:
            self._note_gone(key, now)
        elif old is None and self._gone.delete(key):
            self._forget.cancel(key)
        return True

    def record_heads(self, cell: str, change: int) -> None:
        self.samples.append(f"heads:{cell}", self._clock.now(), change)

    def record_session(self, supi: str, slice_id: str, change: int) -> None:
        key = _of_ue(supi, f"sessions {slice_id}")
        self.samples.append(key, self._clock.now(), change)
        if key not in (keys := self._ue_keys.get(supi) or []):
            self._ue_keys.put(supi, [*keys, key])

    def record_occurrence(
        self, kind: Kind, supi: str, details: Callable[[Json | None], Json]
    ) -> None:
        """`details` is given the UE's previous occurrence of that kind. `number` counts them."""
        key = _of_ue(supi, kind)
        previous = _timed(self.samples.latest(key))
        number = previous["number"] + 1 if previous else 1
        self.samples.append(key, self._clock.now(), details(previous) | {"number": number})
        if previous is None:
            self._note_ue(supi)

    def _note_ue(self, supi: str) -> None:
        if supi not in self._ue_keys:
            self._ue_keys.add(supi, [])

    def _note_gone(self, key: str, now: float) -> None:
        self._gone.put(key, now)
        self._forget.set(key, now + self._policy.history_time)
        if self._gone.count() > self._policy.history_gone:
            [oldest] = self._gone.keys(limit=1)
            went = self._gone.get(oldest) or now
            self._facts.put(f"forgotten {oldest.partition(':')[0]}", went)
            self._forget.cancel(oldest)
            self._forget_subject(oldest, now)

    def _forget_subject(self, key: str, _: float) -> None:
        self._gone.delete(key)
        subject, _colon, name = key.partition(":")
        self.samples.delete(key)
        if subject == "nf":
            self.nfs.delete(name)
            self.samples.delete(f"nf usage:{name}")
        elif subject == "cell":
            self.samples.delete(f"heads:{name}")
        elif subject == "ue":
            occurrences = [_of_ue(name, kind) for kind in get_args(Kind)]
            for other in occurrences + (self._ue_keys.get(name) or []):
                self.samples.delete(other)
            self._ue_keys.delete(name)


class Past:
    """The history from `start` on, for one result.

    Each read notes in `whole_since` how far the bounds have cut into what it was asked for.
    """

    def __init__(self, history: History, network: Network, start: float) -> None:
        self._history = history
        self._samples = history.samples
        self._network = network
        self._forgotten: dict[str, float] = {}
        self.start = self.whole_since = start

    def states(self, subject: Subject, name: str, start: float, end: float) -> Steps[Json]:
        start = max(start, self.start)
        if end < start:
            return Steps()
        key, state = f"{subject}:{name}", self._state(subject, name, start)
        if state is None:
            self._note_cut(self._samples.complete_since(key), start)
            self._note_forgotten("nf" if subject == "nf usage" else subject, name, start)
        later = self._samples.between(key, start, end) if start < end else []
        return Steps.of([(start, state), *later], start, end)

    def heads(self, cell: str, start: float, end: float) -> Steps[float]:
        """How many registered UEs the cell had."""
        self._note_forgotten("cell", cell, start)
        return self._counts(f"heads:{cell}", self._network.ues.count_in_cell(cell), start, end)

    def sessions(self, supi: str, slice_id: str, start: float, end: float) -> Steps[float]:
        ue = self._network.ues.by_supi(supi)
        sessions = self._network.sessions.of(ue["externalId"]) if ue else []
        present = sum(session.get("slice") == slice_id for session in sessions)
        self._note_forgotten("ue", supi, start)
        return self._counts(_of_ue(supi, f"sessions {slice_id}"), present, start, end)

    def occurrences(self, kind: Kind, supi: str, start: float, end: float) -> list[Json]:
        key, start = _of_ue(supi, kind), max(start, self.start)
        self._note_cut(self._samples.complete_since(key) + _TICK, start)
        self._note_forgotten("ue", supi, start)
        found = self._samples.between(key, start, end)
        return [{**details, "supi": supi, "time": time} for time, details in found]

    def last_occurrence(self, kind: Kind, supi: str, until: float) -> Json | None:
        key = _of_ue(supi, kind)
        self._note_cut(self._samples.complete_since(key), until)
        return _timed(self._samples.latest(key, until))

    def eventful_ues(self) -> list[str]:
        """The SUPIs of which anything was recorded."""
        self._note_cut(self._forgotten_until("ue"), self.start)
        return self._history.eventful_ues()

    def nf(self, name: str) -> Json | None:
        return self._history.nfs.get(name)

    def nfs(self, *terms: str) -> list[Json]:
        """Those with any of the terms; without terms, all."""
        self._note_cut(self._forgotten_until("nf"), self.start)
        return self._history.nfs.find(*terms) if terms else self._history.nfs.values()

    def _note_cut(self, whole_since: float, needed_since: float) -> None:
        if whole_since > needed_since:
            self.whole_since = max(self.whole_since, whole_since)

    def _note_forgotten(self, subject: Subject, name: str, start: float) -> None:
        """One that is not known to have existed at `start` may be among the forgotten."""
        since, start = self._forgotten_until(subject), max(start, self.start)
        if since > start and self._state(subject, name, start) is None:
            self._note_cut(since, start)

    def _forgotten_until(self, subject: Subject) -> float:
        if subject not in self._forgotten:
            self._forgotten[subject] = self._history.forgotten_until(subject)
        return self._forgotten[subject]

    def _state(self, subject: Subject, name: str, at: float) -> Json | None:
        key = f"{subject}:{name}"
        sample: tuple[float, Json | None] | None = self._samples.latest(key, at)
        if sample is not None:
            return sample[1]
        return None if self._samples.latest(key) else self._unchanged(subject, name)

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
        self._note_cut(self._samples.complete_since(key), start)
        if end < start:
            return Steps()
        changes = self._samples.between(key, start, inf)
        first = present - sum(change for _, change in changes)
        counts = accumulate((change for _, change in changes), initial=first)
        known = list(zip([start, *(time for time, _ in changes)], counts, strict=True))
        return Steps.of(known, start, end)
