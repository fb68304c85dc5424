"""The four energy types, as read from the OpenAPI file of Release 19. Energy is in joules."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.common.times import parse_time
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.judge.usage import HONOURED, OTHERS, Ignored, Usage
from sbilab.network.events import Communicated
from sbilab.network.model import Communication, Session
from sbilab.network.ues import addresses
from sbilab.scef.lookup import address_in
from sbilab.scef.monitoring.features import NONE
from sbilab.scef.monitoring.model import Member, Parameters
from sbilab.scef.monitoring.requests.incoming import IncomingRequest
from sbilab.scef.monitoring.types.flows import parse_flow
from sbilab.scef.monitoring.types.sessions import SessionMonitor, is_selected

_TIMING: Parameters = dict.fromkeys(
    ["repPeriod", "repTimeWin", "enrgRepThres", "repPeriodThres"], NONE
)


class UeEnergy(SessionMonitor):
    """It adds up two figures: `total` for a period or the window, and `towards` its threshold."""

    features = NONE
    parameters: ClassVar[Parameters] = _TIMING
    events = (Communicated,)
    purpose = "ENERGY"
    name: ClassVar[str] = "UE_ENERGY"
    # A request needs one of these to say whose energy it means.
    selectors: ClassVar[tuple[Member, ...]] = ()

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        if "snssai" in cls.parameters:
            super().check(incoming)
        incoming.check_window("repTimeWin")
        if cls.selectors and incoming.body.keys().isdisjoint(cls.selectors):
            # No text says so, but without it there is nothing to measure.
            detail = f"{cls.name} needs {' or '.join(cls.selectors)}"
            places = map(pointer, cls.selectors)
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *places, blameless=True)

    @classmethod
    def usage(cls, incoming: IncomingRequest) -> Mapping[Member, Usage]:
        other = Ignored("is not an energy type of this request")
        usage: dict[Member, Usage] = {"enrgRepThres": {cls.name: HONOURED, OTHERS: other}}
        if cls.name not in incoming.body.get("enrgRepThres", ()):
            usage["repPeriodThres"] = Ignored("applies only to a threshold in enrgRepThres")
        return usage

    @classmethod
    def ends_at(cls, request: Subscription) -> float | None:
        return parse_time(request["repTimeWin"]["stopTime"]) if "repTimeWin" in request else None

    @property
    def _threshold(self) -> float | None:
        threshold = self.request.get("enrgRepThres", {}).get(self.type)
        return threshold["energy"] if threshold else None

    def counts(self, traffic: Communication) -> bool:
        return True

    def start(self) -> None:
        self.memory.update(total=0, towards=0)
        opening = self.now
        if (end := self.ends_at(self.request)) is not None:
            self.state["active"] = self.state["active"] and end > self.now
            self.deadlines["close"] = end
            opening = max(parse_time(self.request["repTimeWin"]["startTime"]), self.now)
        self.memory["opening"] = opening
        if "repPeriod" in self.request:
            self.deadlines["period"] = opening + self.request["repPeriod"]
        if "repPeriodThres" in self.request and self._threshold is not None:
            self.deadlines["threshold"] = opening + self.request["repPeriodThres"]

    def on_event(self, event: Communicated) -> None:
        memory, threshold = self.memory, self._threshold
        if self.now < memory["opening"] or self.is_barred or not self.counts(event.communication):
            return
        memory["total"] += event.energy
        if threshold is None and not self.deadlines:
            self._report_total()
        elif threshold is not None and memory["towards"] is not None:
            memory["towards"] = round(memory["towards"] + event.energy, 9)
            if memory["towards"] >= threshold:
                self._report(memory["towards"])
                # With a period, the threshold is reported once in each.
                memory["towards"] = None if "threshold" in self.deadlines else 0

    def on_deadline(self, name: str, due: float) -> None:
        if name == "threshold":
            self.memory["towards"] = 0
            self.repeat(name, self.request["repPeriodThres"], due)
        elif name == "period":
            self._report_total()
            self.repeat(name, self.request["repPeriod"], due)
        else:
            if self._threshold is None or "repPeriod" in self.request:
                self._report_total()
            self.state["active"] = False

    def _report_total(self) -> None:
        self._report(self.memory["total"])
        self.memory["total"] = 0

    def _report(self, energy: float) -> None:
        self.report({"monitoringType": self.type, "energyInfoData": {"energy": round(energy, 9)}})


class SliceEnergy(UeEnergy):
    name, selectors = "UE_SNSSAI_ENERGY", ("snssai",)
    parameters: ClassVar[Parameters] = {**_TIMING, "snssai": NONE}

    def counts(self, traffic: Communication) -> bool:
        return snssai_key(self.request["snssai"]) == traffic.get("slice")


class SessionEnergy(UeEnergy):
    name, selectors = "PDU_SESSION_ENERGY", ("dnn", "snssai", "ueIpAddr", "ueMacAddr")
    parameters: ClassVar[Parameters] = {**_TIMING, "dnn": NONE, "snssai": NONE}

    @classmethod
    def session_address(cls, request: Subscription) -> Literal["ueIpAddr", "ueMacAddr"] | None:
        if "ueIpAddr" in request:
            return "ueIpAddr"
        return "ueMacAddr" if "ueMacAddr" in request else None

    def counts(self, traffic: Communication) -> bool:
        session = self.network.sessions.get(traffic["ue"], traffic["session"])
        return session is not None and is_selected(self.request, session) and self._names(session)

    def _names(self, session: Session) -> bool:
        """An address in the request names one of the UE's sessions."""
        request = self.request
        address = address_in(request["ueIpAddr"]) if "ueIpAddr" in request else None
        address = address or request.get("ueMacAddr")
        return address is None or addresses.holds(session, address)


class FlowEnergy(UeEnergy):
    name, selectors = "SERVICE_FLOW_ENERGY", ("appIds", "flowDescs")
    parameters: ClassVar[Parameters] = {
        **_TIMING,
        **dict.fromkeys(["dnn", "snssai", "appIds", "flowDescs"], NONE),
    }

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        super().check(incoming)
        for index, text in enumerate(incoming.body.get("flowDescs", ())):
            if parse_flow(text) is None:
                detail = f"{quoted(text)} is not like 'permit out ip from 192.0.2.1 443 to any'"
                at = pointer("flowDescs", index)
                raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, blameless=True)

    def counts(self, traffic: Communication) -> bool:
        session = self.network.sessions.get(traffic["ue"], traffic["session"])
        if session is None or not is_selected(self.request, session):
            return False
        flows = filter(None, map(parse_flow, self.request.get("flowDescs", ())))
        return traffic.get("appId") in self.request.get("appIds", ()) or any(
            flow.carries(session, traffic) for flow in flows
        )
