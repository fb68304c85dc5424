"""The monitoring types about how full a slice is (TS 23.502 clause 4.15.3.2.10)."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.events import SliceChanged, SliceUsageChanged
from sbilab.network.model import Slice, SliceUsage
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, Watch
from sbilab.scef.monitoring.requests.draft import Draft, breach

_WHAT = "a slice's status"


def named_slice(draft: Draft) -> Slice:
    request, slices = draft.request, draft.context.network.slices
    draft.require(_WHAT, "snssai", "afServiceId")
    draft.refuse_both("snssai", "afServiceId")
    member = "snssai" if "snssai" in request else "afServiceId"
    name = snssai_key(request[member]) if member == "snssai" else request[member]
    found = slices.get(name) if member == "snssai" else slices.by_af_service(name)
    if found is None:
        detail = f"the network has no slice with {member} {quoted(name)}"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), blameless=True)
    return found


class _SliceStatus(Watch):
    features = Feature.NSAC
    parameters = dict.fromkeys(
        ["snssai", "afServiceId", "tgtNsThreshold", "nsRepFormat", "repPeriod", "immediateRep"],
        NONE,
    )
    scope = "slice"
    events = (SliceUsageChanged, SliceChanged)

    counted: ClassVar[Literal["ues", "sessions"]]
    limit: ClassVar[Literal["maxUes", "maxSessions"]]
    # The members of SACEventStatus and SACInfo.
    reached: ClassVar[str]
    number: ClassVar[str]
    percentage: ClassVar[str]

    @classmethod
    def check(cls, draft: Draft) -> None:
        """TS 29.122 table 5.3.2.1.2-1 NOTE 13: one-time, periodic, or on a threshold."""
        request, slice_ = draft.request, named_slice(draft)
        draft.refuse_both("repPeriod", "tgtNsThreshold")
        if not draft.one_time:
            draft.require(f"continuous reporting of {_WHAT}", "repPeriod", "tgtNsThreshold")
        elif "tgtNsThreshold" in request:
            raise breach("a one-time request has no tgtNsThreshold", "tgtNsThreshold")
        elif not request.get("immediateRep"):
            draft.tolerate("a one-time request sets immediateRep", "immediateRep")
        if "tgtNsThreshold" not in request:
            draft.require_choice(_WHAT, "nsRepFormat", ("NUMERICAL", "PERCENTAGE"))
        elif request["tgtNsThreshold"].keys().isdisjoint({cls.number, cls.percentage}):
            raise breach(f"tgtNsThreshold needs {cls.number} or {cls.percentage}", "tgtNsThreshold")
        else:
            draft.ignore("reports take the form of tgtNsThreshold", "nsRepFormat")
        if cls._form(request) == cls.percentage and cls.limit not in slice_:
            member = "nsRepFormat" if "nsRepFormat" in request else "tgtNsThreshold"
            raise breach(f"slice {slice_['id']} has no {cls.limit}, so no percentage", member)

    def start(self) -> None:
        status = self._present()
        self.memory["reached"] = self._is_reached(status)
        if self.request.get("immediateRep") or self.tally.limit == 1:
            self._report(status)
        if "repPeriod" in self.request:
            self.repeat("period", self.request["repPeriod"], self.now)

    def on_alarm(self, name: str, due: float) -> None:
        self._report(self._present())
        self.repeat("period", self.request["repPeriod"], due)

    def on_event(self, event: SliceUsageChanged | SliceChanged) -> None:
        if isinstance(event, SliceUsageChanged):
            status = self._status(event.slice, event.new)
        else:
            status = self._present()
        if self._is_reached(status) != self.memory["reached"]:
            self.memory["reached"] = not self.memory["reached"]
            self._report(status)

    @classmethod
    def _form(cls, request: Mapping[str, Any]) -> str:
        numerical = request.get("nsRepFormat") == "NUMERICAL"
        numerical = numerical or cls.number in request.get("tgtNsThreshold", ())
        return cls.number if numerical else cls.percentage

    def _present(self) -> int:
        slices, key = self.network.slices, self.state["subject"]
        return self._status(slices.require(key), slices.usage(key))

    def _status(self, slice_: Slice, usage: SliceUsage) -> int:
        if self._form(self.request) == self.number:
            return usage[self.counted]
        if self.limit not in slice_:
            return 0  # Its limit was lifted after the subscription was made.
        return 100 * usage[self.counted] // slice_[self.limit] if slice_[self.limit] else 100

    def _is_reached(self, status: int) -> bool:
        threshold: Mapping[str, Any] | None = self.request.get("tgtNsThreshold")
        return threshold is not None and status >= threshold[self._form(self.request)]

    def _report(self, status: int) -> None:
        details: Details = {"nSStatusInfo": {self.reached: {self._form(self.request): status}}}
        if "afServiceId" in self.request:
            details["afServiceId"] = self.request["afServiceId"]
        self.report(details)


class RegisteredUes(_SliceStatus):
    counted, limit = "ues", "maxUes"
    reached, number, percentage = "reachedNumUes", "numericValNumUes", "percValueNumUes"


class EstablishedSessions(_SliceStatus):
    counted, limit = "sessions", "maxSessions"
    reached, number, percentage = "reachedNumPduSess", "numericValNumPduSess", "percValueNumPduSess"
