"""Data collection: writes the history, and says which kind of input has changed."""

from collections.abc import Callable, Mapping
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.network.events import (
    CellChanged,
    Communicated,
    RadioLinkFailed,
    SessionChanged,
    SliceChanged,
    SliceUsageChanged,
    UeChanged,
)
from sbilab.network.model import Ue, is_reachable, whereabouts
from sbilab.network.network import Network
from sbilab.nwdaf.history.samples import History, cell_state, slice_state, ue_state
from sbilab.runtime.events import NfProfileChanged
from sbilab.runtime.runtime import Runtime

# The members of a profile that `_nf_selectors` reads.
_SELECTING = ("nfType", "nfSetIdList", "sNssais", "perPlmnSnssaiList", "amfInfo", "amfInfoList")


class Collector:
    """`changed(topic, subject)` gets one of the topics of `EventRule.inputs`, or "consent"."""

    def __init__(
        self,
        runtime: Runtime,
        network: Network,
        history: History,
        changed: Callable[[str, str], None],
    ) -> None:
        self._clock = runtime.clock
        self._network = network
        self._history = history
        self._changed = changed
        runtime.events.subscribe(NfProfileChanged, self._profile)
        runtime.events.subscribe(CellChanged, self._cell)
        runtime.events.subscribe(SliceChanged, self._slice)
        runtime.events.subscribe(SliceUsageChanged, self._slice_usage)
        runtime.events.subscribe(UeChanged, self._ue)
        runtime.events.subscribe(SessionChanged, self._session)
        runtime.events.subscribe(Communicated, self._traffic)
        runtime.events.subscribe(RadioLinkFailed, self._radio_failure)

    def nf_usage(self, nf_instance_id: str, usage: Json) -> None:
        """What OAM would measure of an NF: its profile does not say."""
        self._history.record("nf usage", nf_instance_id, None, usage)
        self._changed("nf", nf_instance_id)

    def _profile(self, event: NfProfileChanged) -> None:
        old, new = event.old, event.new
        [name] = {profile["nfInstanceId"].lower() for profile in (old, new) if profile}
        changed = self._history.record("nf", name, _nf_state(old), _nf_state(new))
        if new and (old is None or _selectors_differ(old, new)):
            self._history.nfs.put(name, _nf_selectors(new))
            changed = True
        if changed:
            self._changed("nf", name)

    def _cell(self, event: CellChanged) -> None:
        cell = event.new or event.old
        old, new = cell_state(event.old), cell_state(event.new)
        if cell and self._history.record("cell", cell["id"], old, new):
            self._changed("cell", "")

    def _slice(self, event: SliceChanged) -> None:
        if slice_ := event.new or event.old:
            usage = self._network.slices.usage(slice_["id"])
            old, new = slice_state(event.old, usage), slice_state(event.new, usage)
            if self._history.record("slice", slice_["id"], old, new):
                self._changed("slice", "")

    def _slice_usage(self, event: SliceUsageChanged) -> None:
        old, new = slice_state(event.slice, event.old), slice_state(event.slice, event.new)
        self._history.record("slice", event.slice["id"], old, new)
        self._changed("slice", "")

    def _ue(self, event: UeChanged) -> None:
        old, new = event.old, event.new
        if old and new and old["supi"] != new["supi"]:
            self._follow(old["supi"], old, None)
            self._follow(new["supi"], None, new)
        elif ue := new or old:
            self._follow(ue["supi"], old, new)

    def _follow(self, supi: str, old: Ue | None, new: Ue | None) -> None:
        before, after = ue_state(old), ue_state(new)
        changed = self._history.record("ue", supi, before, after)
        left, entered = (before or {}).get("cell"), (after or {}).get("cell")
        if left != entered:
            if left:
                self._history.record_heads(left, -1)
            if entered:
                self._history.record_heads(entered, 1)
                self._move(supi, left, entered)
        if old and new:
            if _is_awake(new) and not _is_awake(old):
                self._history.record_occurrence(
                    "wake", supi, lambda last: {"cell": entered, "gap": last and self._since(last)}
                )
                self._changed("activity", supi)
            if old["analyticsConsent"] and not new["analyticsConsent"]:
                self._changed("consent", supi)
            changed = changed or any(old.get(m) != new.get(m) for m in ("groups", "amf", "smf"))
        if changed:
            self._changed("ue", supi)

    def _move(self, supi: str, left: str | None, entered: str) -> None:
        """`left` is None on registration. `away` is set on a return to the cell before."""

        def details(last: Json | None) -> Json:
            away = self._since(last) if last and left and last["left"] == entered else None
            return {"cell": entered, "left": left, "away": away}

        self._history.record_occurrence("move", supi, details)

    def _since(self, occurrence: Json) -> float:
        return float(self._clock.now() - occurrence["time"])

    def _session(self, event: SessionChanged) -> None:
        session = event.new or event.old
        if session and "slice" in session:
            self._history.record_session(event.ue["supi"], session["slice"], 1 if event.new else -1)

    def _traffic(self, event: Communicated) -> None:
        supi, flow = event.ue["supi"], event.communication
        self._history.record_occurrence(
            "traffic", supi, lambda last: {**flow, "gap": last and flow["start"] - last["start"]}
        )
        self._changed("activity", supi)

    def _radio_failure(self, event: RadioLinkFailed) -> None:
        supi = event.ue["supi"]
        self._history.record_occurrence(
            "radio failure", supi, lambda _: {"cell": whereabouts(event.ue)["cell"]}
        )
        self._changed("activity", supi)


def _is_awake(ue: Ue) -> bool:
    return is_reachable(ue) and not ue["idle"]


def _nf_state(profile: Mapping[str, Any] | None) -> Json | None:
    return None if profile is None else {"status": profile["nfStatus"], "load": profile.get("load")}


def _selectors_differ(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    # Every heartbeat comes this way, and the first comparison is the cheap one.
    touched = list(map(old.get, _SELECTING)) != list(map(new.get, _SELECTING))
    return touched and _nf_selectors(old) != _nf_selectors(new)


def _nf_selectors(profile: Mapping[str, Any]) -> Json:
    """An empty list of slices or of tracking areas means all (TS 29.510 clause 6.1.6.2.2)."""
    per_plmn = profile.get("perPlmnSnssaiList", ())
    amf_infos = [profile.get("amfInfo", {}), *profile.get("amfInfoList", {}).values()]
    return {
        "nfInstanceId": profile["nfInstanceId"].lower(),
        "nfType": profile["nfType"],
        "nfSetIdList": profile.get("nfSetIdList", []),
        "sNssais": [s for plmn in per_plmn for s in plmn["sNssaiList"]]
        or profile.get("sNssais", []),
        "taiList": [tai for info in amf_infos for tai in info.get("taiList", ())],
        "taiRangeList": [span for info in amf_infos for span in info.get("taiRangeList", ())],
    }
