"""The monitoring types about how full a slice is (TS 23.502 clause 4.15.3.2.10)."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.generated.monitoring_event import SACInfo
from sbilab.judge.usage import HONOURED, OTHERS, Ignored, Usage, needs_feature
from sbilab.network.events import SessionChanged, SliceChanged, SliceUsageChanged
from sbilab.network.model import Slice, SliceUsage
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.model import Member, Parameters
from sbilab.scef.monitoring.monitors.monitor import Monitor
from sbilab.scef.monitoring.requests.incoming import IncomingRequest, breach

_WHAT = "a slice's status"

_Figure = Literal[
    "numericValNumUes", "percValueNumUes", "numericValNumPduSess", "percValueNumPduSess"
]


def named_slice(incoming: IncomingRequest) -> Slice:
    request, slices = incoming.body, incoming.context.network.slices
    incoming.require(_WHAT, "snssai", "afServiceId")
    incoming.refuse_both("snssai", "afServiceId")
    if "snssai" in request:
        member, name = "snssai", snssai_key(request["snssai"])
        found = slices.get(name)
    else:
        member, name = "afServiceId", request["afServiceId"]
        found = slices.by_af_service(name)
    if found is None:
        detail = f"the network has no slice with {member} {quoted(name)}"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), blameless=True)
    return found


class _SliceMonitor(Monitor):
    features = Feature.NSAC
    parameters: ClassVar[Parameters] = dict.fromkeys(
        ["snssai", "afServiceId", "tgtNsThreshold", "nsRepFormat", "repPeriod", "immediateRep"],
        NONE,
    )
    scope = "slice"
    events: ClassVar[tuple[type, ...]] = (SliceUsageChanged, SliceChanged)

    # The member of the slice's usage that is reported, and the slice's limit for it.
    counted: ClassVar[Literal["ues", "sessions"]]
    limit: ClassVar[Literal["maxUes", "maxSessions"]]
    # The members of SACEventStatus and SACInfo that carry it.
    reached: ClassVar[Literal["reachedNumUes", "reachedNumPduSess"]]
    number: ClassVar[_Figure]
    percentage: ClassVar[_Figure]

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        """A request is one-time, periodic or on a threshold (table 5.3.2.1.2-1 NOTE 13)."""
        request, slice_ = incoming.body, named_slice(incoming)
        incoming.refuse_both("repPeriod", "tgtNsThreshold")
        if not incoming.one_time:
            incoming.require(f"continuous reporting of {_WHAT}", "repPeriod", "tgtNsThreshold")
        elif "tgtNsThreshold" in request:
            raise breach("a one-time request has no tgtNsThreshold", "tgtNsThreshold")
        elif not request.get("immediateRep"):
            incoming.tolerate("a one-time request sets immediateRep", "immediateRep")
        if "tgtNsThreshold" not in request:
            incoming.require_choice(_WHAT, "nsRepFormat", ("NUMERICAL", "PERCENTAGE"), "NUMERICAL")
        elif (
            cls.number not in request["tgtNsThreshold"]
            and cls.percentage not in request["tgtNsThreshold"]
        ):
            raise breach(f"tgtNsThreshold needs {cls.number} or {cls.percentage}", "tgtNsThreshold")
        else:
            incoming.ignore("reports take the form of tgtNsThreshold", "nsRepFormat")
        if cls._format(request) == cls.percentage and cls.limit not in slice_:
            member: Member = "nsRepFormat" if "nsRepFormat" in request else "tgtNsThreshold"
            raise breach(f"slice {slice_['id']} has no {cls.limit}, so no percentage", member)

    @classmethod
    def usage(cls, incoming: IncomingRequest) -> Mapping[Member, Usage]:
        other = Ignored("is not the threshold of the figure that is reported")
        threshold: dict[str, Usage] = {cls._format(incoming.body): HONOURED, OTHERS: other}
        if cls.counted == "ues":
            agreed = Feature.eNSAC in incoming.features
            threshold["uesWithPduSessionInd"] = HONOURED if agreed else needs_feature(Feature.eNSAC)
        return {"tgtNsThreshold": threshold}

    def start(self) -> None:
        status = self._present_status()
        self.memory["reached"] = status is not None and self._is_reached(status)
        if self.request.get("immediateRep") or self.tally.limit == 1:
            self._report(status)
        if "repPeriod" in self.request:
            self.repeat("period", self.request["repPeriod"], self.now)

    def on_deadline(self, name: str, due: float) -> None:
        self._report(self._present_status())
        self.repeat("period", self.request["repPeriod"], due)

    def on_event(self, event: SliceUsageChanged | SliceChanged | SessionChanged) -> None:
        if isinstance(event, SliceUsageChanged):
            status = self._status(event.slice, event.new)
        else:
            status = self._present_status()
        if status is not None and self._is_reached(status) != self.memory["reached"]:
            self.memory["reached"] = not self.memory["reached"]
            self._report(status)

    @classmethod
    def _format(cls, request: Subscription) -> _Figure:
        """The member of SACInfo that reports use: the number or the percentage."""
        numerical = request.get("nsRepFormat") == "NUMERICAL"
        numerical = numerical or cls.number in request.get("tgtNsThreshold", {})
        return cls.number if numerical else cls.percentage

    def _present_status(self) -> int | None:
        slices, key = self.network.slices, self.state["subject"]
        return self._status(slices.require(key), slices.usage(key))

    def _status(self, slice_: Slice, usage: SliceUsage) -> int | None:
        count: int = self.memory.get("uesWithSessions", usage[self.counted])
        if self._format(self.request) == self.number:
            return count
        if self.limit not in slice_:
            return None  # Its limit was lifted after the subscription was made.
        return 100 * count // slice_[self.limit] if slice_[self.limit] else 100

    def _is_reached(self, status: int) -> bool:
        threshold = self.request.get("tgtNsThreshold")
        return threshold is not None and status >= threshold[self._format(self.request)]

    def _report(self, status: int | None) -> None:
        if status is None:
            return
        figure: SACInfo = {}
        figure[self._format(self.request)] = status
        if Feature.eNSAC in self.agreed and self.counted == "ues":  # table 5.3.2.3.2-1 NOTE 3
            figure["uesWithPduSessionInd"] = "uesWithSessions" in self.memory
        report: Report = {"monitoringType": self.type, "nSStatusInfo": {}}
        report["nSStatusInfo"][self.reached] = figure
        if "afServiceId" in self.request:
            report["afServiceId"] = self.request["afServiceId"]
        self.report(report)


class RegisteredUes(_SliceMonitor):
    counted, limit = "ues", "maxUes"
    reached, number, percentage = "reachedNumUes", "numericValNumUes", "percValueNumUes"
    events = (*_SliceMonitor.events, SessionChanged)

    def start(self) -> None:
        threshold = self.request.get("tgtNsThreshold", {})
        if Feature.eNSAC in self.agreed and threshold.get("uesWithPduSessionInd"):
            count = self.network.sessions.count_ues_in_slice(self.state["subject"])
            self.memory["uesWithSessions"] = count
        super().start()

    def on_event(self, event: SliceUsageChanged | SliceChanged | SessionChanged) -> None:
        if isinstance(event, SessionChanged):
            if "uesWithSessions" not in self.memory or not event.only_in_slice:
                return
            self.memory["uesWithSessions"] += 1 if event.new else -1
        super().on_event(event)


class EstablishedSessions(_SliceMonitor):
    counted, limit = "sessions", "maxSessions"
    reached, number, percentage = "reachedNumPduSess", "numericValNumPduSess", "percValueNumPduSess"
