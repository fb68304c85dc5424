"""Records each change in the NRF and the network, and announces which input has changed.

What a UE does is not recorded while its user does not consent (TS 23.288 clause 6.2.9).
"""

from collections.abc import Callable
from typing import Literal

from sbilab.generated.nf_management import NFProfile
from sbilab.network.events import (
    CellChanged,
    Communicated,
    RadioLinkFailed,
    SessionChanged,
    SessionRejected,
    Signalled,
    SliceChanged,
    SliceUsageChanged,
    UeChanged,
)
from sbilab.network.model import Cell, Ue, is_reachable, whereabouts
from sbilab.network.network import Network
from sbilab.nwdaf.history.known_nfs import known_nf, selection_differs
from sbilab.nwdaf.history.recording import History
from sbilab.nwdaf.history.samples import (
    CELL,
    MOVE,
    NF,
    NF_USAGE,
    PLACE,
    RADIO_FAILURE,
    SIGNALLING,
    SLICE,
    TRAFFIC,
    UE,
    WAKE,
    FlowSample,
    Move,
    MoveSample,
    NfState,
    NfUsage,
    OccurrenceSample,
    SignallingSample,
    Wake,
    WakeSample,
    cell_state,
    place_state,
    slice_state,
    ue_state,
)
from sbilab.runtime.events import NfProfileChanged
from sbilab.runtime.runtime import Runtime

# The kinds of input to analytics. "activity" is a UE's traffic, signalling, wake-ups and radio link
# failures, and "place" its position and velocity. "area" is where the cells lie and which exist.
Input = Literal["nf", "cell", "area", "slice", "ue", "place", "session", "activity", "consent"]

# The members of a cell by which an area selects it.
_LAYOUT = ("tac", "gnb", "enb", "position", "radius", "civicAddress")


class Collector:
    """`changed` gets the kind of input, and the NF's id or the UE's SUPI if it is about one."""

    def __init__(
        self,
        runtime: Runtime,
        network: Network,
        history: History,
        changed: Callable[[Input, str], None],
    ) -> None:
        self._clock = runtime.clock
        self._network = network
        self._history = history
        self._changed = changed
        runtime.events.subscribe(NfProfileChanged, self._on_profile)
        runtime.events.subscribe(CellChanged, self._on_cell)
        runtime.events.subscribe(SliceChanged, self._on_slice)
        runtime.events.subscribe(SliceUsageChanged, self._on_slice_usage)
        runtime.events.subscribe(UeChanged, self._on_ue)
        runtime.events.subscribe(SessionChanged, self._on_session)
        runtime.events.subscribe(Communicated, self._on_traffic)
        runtime.events.subscribe(RadioLinkFailed, self._on_radio_failure)
        runtime.events.subscribe(SessionRejected, self._on_rejection)
        runtime.events.subscribe(Signalled, self._on_signalling)

    def record_nf_usage(self, nf_instance_id: str, usage: NfUsage) -> None:
        self._history.record_state(NF_USAGE, nf_instance_id, None, usage)
        self._changed("nf", nf_instance_id)

    def _on_profile(self, event: NfProfileChanged) -> None:
        old, new = event.old, event.new
        [name] = {profile["nfInstanceId"].lower() for profile in (old, new) if profile}
        changed = self._history.record_state(NF, name, _nf_state(old), _nf_state(new))
        if new and (old is None or selection_differs(old, new)):
            self._history.nfs.put(name, known_nf(new))
            changed = True
        if changed:
            self._changed("nf", name)

    def _on_cell(self, event: CellChanged) -> None:
        cell = event.new or event.old
        old, new = cell_state(event.old), cell_state(event.new)
        if cell and self._history.record_state(CELL, cell["id"], old, new):
            self._changed("cell", "")
        if _layout(event.old) != _layout(event.new):
            self._changed("area", "")

    def _on_slice(self, event: SliceChanged) -> None:
        if slice_ := event.new or event.old:
            usage = self._network.slices.usage(slice_["id"])
            old, new = slice_state(event.old, usage), slice_state(event.new, usage)
            self._history.record_state(SLICE, slice_["id"], old, new)
            self._changed("slice", "")  # filters also select by what has no history, its nsiId

    def _on_slice_usage(self, event: SliceUsageChanged) -> None:
        old, new = slice_state(event.slice, event.old), slice_state(event.slice, event.new)
        self._history.record_state(SLICE, event.slice["id"], old, new)
        self._changed("slice", "")

    def _on_ue(self, event: UeChanged) -> None:
        old, new = event.old, event.new
        if old and new and old["supi"] != new["supi"]:
            self._record_ue(old["supi"], old, None)
            self._record_ue(new["supi"], None, new)
        elif ue := new or old:
            self._record_ue(ue["supi"], old, new)

    def _record_ue(self, supi: str, old: Ue | None, new: Ue | None) -> None:
        before, after = ue_state(old), ue_state(new)
        changed = self._history.record_state(UE, supi, before, after)
        if self._history.record_state(PLACE, supi, place_state(old), place_state(new)):
            self._changed("place", supi)
        if old and new is None:
            if old["analyticsConsent"]:
                self._history.refusers.delete(supi)
            else:
                self._history.refusers.put(supi, True)
        left = before.get("cell") if before else None
        entered = after.get("cell") if after else None
        if left != entered:
            if left:
                self._history.record_ue_count(left, -1)
            if entered:
                self._history.record_ue_count(entered, 1)
        last_seen = left if old and old["analyticsConsent"] else None
        if new and new["analyticsConsent"] and entered and entered != last_seen:
            self._record_move(supi, last_seen, entered, resumed=left != last_seen)
        if old and new:
            if new["analyticsConsent"] and _is_awake(new) and not _is_awake(old):
                self._record_wake(supi, whereabouts(new)["cell"])
                self._changed("activity", supi)
            if old["analyticsConsent"] != new["analyticsConsent"]:
                self._changed("consent", supi)
            changed = changed or any(old.get(m) != new.get(m) for m in ("groups", "amf", "smf"))
        if changed:
            self._changed("ue", supi)

    def _record_move(self, supi: str, left: str | None, entered: str, *, resumed: bool) -> None:
        def sample(last: Move | None, number: int) -> MoveSample:
            away = None
            if last and left and last["left"] == entered:
                away = float(self._clock.now() - last["time"])
            move: MoveSample = {"cell": entered, "left": left, "away": away, "number": number}
            return {**move, "resumed": True} if resumed else move

        self._history.record_occurrence(MOVE, supi, sample)

    def _record_wake(self, supi: str, cell: str) -> None:
        def sample(last: Wake | None, number: int) -> WakeSample:
            gap = float(self._clock.now() - last["time"]) if last else None
            return {"cell": cell, "gap": gap, "number": number}

        self._history.record_occurrence(WAKE, supi, sample)

    def _on_session(self, event: SessionChanged) -> None:
        session = event.new or event.old
        if session and "slice" in session:
            change = 1 if event.new else -1
            self._history.record_session_count(event.ue["supi"], session["slice"], change)
        if session:
            self._record_signalling(event.ue, 1, session["dnn"], session.get("slice"))
            self._changed("session", event.ue["supi"])

    def _on_rejection(self, event: SessionRejected) -> None:
        self._record_signalling(event.ue, 1, event.dnn, event.slice, event.back_off)

    def _on_signalling(self, event: Signalled) -> None:
        self._record_signalling(event.ue, event.count)

    def _record_signalling(
        self,
        ue: Ue,
        count: int,
        dnn: str | None = None,
        slice_id: str | None = None,
        back_off: float | None = None,
    ) -> None:
        if not ue["analyticsConsent"]:
            return
        sample = SignallingSample(cell=whereabouts(ue)["cell"], number=0, count=count)
        if dnn is not None:
            sample["dnn"] = dnn
        if slice_id is not None:
            sample["slice"] = slice_id
        if back_off is not None:
            sample["backOff"] = back_off
        self._history.record_occurrence(
            SIGNALLING, ue["supi"], lambda _, number: SignallingSample({**sample, "number": number})
        )
        self._changed("activity", ue["supi"])

    def _on_traffic(self, event: Communicated) -> None:
        if not event.ue["analyticsConsent"]:
            return
        supi, flow = event.ue["supi"], event.communication
        session = self._network.sessions.get(flow["ue"], flow["session"])
        both = (session.get("ipv4Addr"), session.get("ipv6Addr")) if session else ()
        own = [address for address in both if address]
        self._history.record_occurrence(
            TRAFFIC,
            supi,
            lambda _, number: FlowSample({**flow, "number": number, "ueAddresses": own}),
        )
        self._changed("activity", supi)

    def _on_radio_failure(self, event: RadioLinkFailed) -> None:
        if not event.ue["analyticsConsent"]:
            return
        supi, cell = event.ue["supi"], whereabouts(event.ue)["cell"]
        self._history.record_occurrence(
            RADIO_FAILURE, supi, lambda _, number: OccurrenceSample(cell=cell, number=number)
        )
        self._changed("activity", supi)


def _layout(cell: Cell | None) -> list[object]:
    return [cell.get(member) for member in _LAYOUT] if cell else []


def _is_awake(ue: Ue) -> bool:
    return is_reachable(ue) and not ue["idle"]


def _nf_state(profile: NFProfile | None) -> NfState | None:
    return None if profile is None else {"status": profile["nfStatus"], "load": profile.get("load")}
