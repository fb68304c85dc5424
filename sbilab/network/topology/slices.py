"""Network slices, and the admission of UEs and sessions to them."""

from typing import Any, Literal, cast

from sbilab.common.refusal import quoted
from sbilab.network.events import SliceChanged, SliceUsageChanged
from sbilab.network.model import Slice, SliceUsage
from sbilab.network.refusals import conflict
from sbilab.network.resources import Resources

Counted = Literal["ues", "sessions"]

_LIMITS: dict[Counted, Literal["maxUes", "maxSessions"]] = {
    "ues": "maxUes",
    "sessions": "maxSessions",
}


def slice_key(text: str) -> str:
    return text.lower().removesuffix("-ffffff")  # "no SD": TS 23.003 clause 28.4.2


class Slices(Resources[Slice]):
    noun, schema_name, key_member = "slice", "Slice", "id"

    def key(self, text: str) -> str:
        return slice_key(text)

    def by_af_service(self, af_service_id: str) -> Slice | None:
        return self._find_by("afServiceId", af_service_id)

    def usage(self, slice_id: str) -> SliceUsage:
        """How many UEs and sessions the slice has. It never exceeds the slice's limits."""
        key, counter = self.key(slice_id), self._state.counter
        return {"ues": counter(f"ues of {key}"), "sessions": counter(f"sessions of {key}")}

    def change_usage(self, slice_id: str, what: Counted, amount: int, *member: str | int) -> None:
        """Admits (1) or releases (-1) a registered UE or a session. A full slice refuses."""
        slice_, old, limit = self.require(slice_id), self.usage(slice_id), _LIMITS[what]
        new = old.copy()
        new[what] = self._state.increment(f"{what} of {slice_id}", amount)
        if new[what] > slice_.get(limit, new[what]):
            raise conflict(f"slice {slice_id} is full: its {limit} is {old[what]}", *member)
        self._state.publish(SliceUsageChanged(slice_, old, new))

    def _write(self, old: Slice | None, given: dict[str, Any]) -> Slice:
        new, usage = cast(Slice, given), self.usage(given["id"])
        self._require_unique(old, new, "afServiceId")
        for what, limit in _LIMITS.items():
            if new.get(limit, usage[what]) < usage[what]:
                raise conflict(f"{limit} must not be below the {usage[what]} in use", limit)
        if new != old:
            self.documents.put(new["id"], new)
            self._state.publish(SliceChanged(old, new))
        return new

    def _remove(self, old: Slice) -> None:
        for ue in self._state.ues.keys(f"slice:{old['id']}", limit=1):
            raise conflict(f"UE {quoted(ue)} still has slice {old['id']} in its slices")
        self._state.publish(SliceChanged(old, None))
