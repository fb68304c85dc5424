"""The monitoring types about whether a UE can be reached (TS 23.682 clauses 5.6.1 and 5.7.1)."""

from collections.abc import Mapping
from typing import ClassVar

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import format_time
from sbilab.network.events import CommunicationFailed, DdnFailed, UeChanged, UeContacted
from sbilab.network.model import is_reachable
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, UeWatch
from sbilab.scef.monitoring.requests.draft import Draft
from sbilab.scef.monitoring.types.sessions import comes_from

# lossOfConnectReason: the MME's values of TS 29.336 clause 8.4.58, and their 5G counterparts.
_REASONS = {
    "EPC": {"detached": 0, "silent": 2, "purged": 4},
    "5GC": {"detached": 6, "silent": 7, "purged": 8},
}


class LossOfConnectivity(UeWatch):
    features = Feature.Loss_of_connectivity_notification
    parameters: ClassVar[Mapping[str, Feature]] = {"maximumDetectionTime": NONE}
    timers: ClassVar[Mapping[str, str]] = {"maximumDetectionTime": "periodicUpdateTimer"}
    events = (UeChanged,)
    lasting = ("lost",)

    def start(self) -> None:
        deadline = self._deadline()
        self.memory.setdefault("lost", deadline is not None and deadline <= self.now)
        self.on_timers()

    def on_event(self, event: UeChanged) -> None:
        if event.old and event.old["registered"] and not self.ue["registered"]:
            self._lose("purged" if event.purged else "detached")
        self.on_timers()

    def on_alarm(self, name: str, due: float) -> None:
        self._lose("silent")

    def on_timers(self) -> None:
        self.alarms.clear()
        deadline = self._deadline()
        if deadline is None:
            self.memory["lost"] = False
        elif not self.memory["lost"] and deadline <= self.now:
            self._lose("silent")
        elif not self.memory["lost"]:
            self.alarms["detection"] = deadline

    def _deadline(self) -> float | None:
        """When the silence of a registered UE counts as a loss."""
        if not self.ue["registered"] or self.ue["reachable"]:
            return None
        default = self.context.policy.default_detection_time
        patience = self.state.get("applied", {}).get("maximumDetectionTime", default)
        return self.ue["lastSeen"]["time"] + patience

    def _lose(self, how: str) -> None:
        self.memory["lost"] = True
        self.report({"lossOfConnectReason": _REASONS[self.ue["core"]][how]})


class _ReportsIdleness(UeWatch):
    def turned_idle(self, event: UeChanged) -> bool:
        was_idle = event.old is not None and event.old["idle"]
        asked = self.request.get("idleStatusIndication", False)
        return asked and self.ue["registered"] and self.ue["idle"] and not was_idle

    def idle_status(self) -> Details:
        timers = self.ue["powerSaving"]
        return {
            "idleStatusInfo": {
                "idleStatusTimestamp": format_time(self.now),
                "activeTime": timers["activeTime"],
                "periodicAUTimer": timers["periodicUpdateTimer"],
                "edrxCycleLength": timers["edrxCycleLength"],
                "suggestedNumberOfDlPackets": timers["bufferedPackets"],
            }
        }


class UeReachability(_ReportsIdleness):
    features = Feature.Ue_reachability_notification
    timers: ClassVar[Mapping[str, str]] = {
        "maximumLatency": "periodicUpdateTimer",
        "maximumResponseTime": "activeTime",
        "suggestedNumberOfDlPackets": "bufferedPackets",
    }
    parameters = dict.fromkeys(["reachabilityType", "idleStatusIndication", *timers], NONE)
    events = (UeChanged,)

    @classmethod
    def check(cls, draft: Draft) -> None:
        request = draft.request
        draft.require_choice("UE_REACHABILITY", "reachabilityType", ("SMS", "DATA"))
        if request["reachabilityType"] == "SMS":
            draft.require_one_time("reachability for SMS", "TS 29.122 clause 5.3.2.4.4")
        individual = "externalGroupId" not in request
        if individual and request.get("idleStatusIndication") and not draft.terms.idle_status:
            detail = "the network gives no idle status (setting scef.idle_status)"
            raise Refusal(Cause.IDLE_STATUS_UNSUPPORTED, detail, "/idleStatusIndication")

    def start(self) -> None:
        if is_reachable(self.ue):
            self._report_reachable()

    def on_event(self, event: UeChanged) -> None:
        if is_reachable(self.ue) and not (event.old and is_reachable(event.old)):
            self._report_reachable()
        if self.turned_idle(event):
            self.report({"reachabilityType": self.request["reachabilityType"]} | self.idle_status())

    def _report_reachable(self) -> None:
        details = {"reachabilityType": self.request["reachabilityType"]}
        if (awake := self.state.get("applied", {}).get("maximumResponseTime")) is not None:
            details["maxUEAvailabilityTime"] = format_time(self.now + awake)
        self.report(details)


class AvailabilityAfterDdnFailure(_ReportsIdleness):
    features = (
        Feature.Availability_after_DDN_failure_notification
        | Feature.Availability_after_DDN_failure_notification_enhancement
    )
    parameters: ClassVar[Mapping[str, Feature]] = {
        "idleStatusIndication": NONE,
        "dddTraDescriptors": Feature.Availability_after_DDN_failure_notification_enhancement,
    }
    events = (DdnFailed, UeContacted, UeChanged)
    lasting = ("failed", "available")

    def on_event(self, event: DdnFailed | UeContacted | UeChanged) -> None:
        match event:
            case DdnFailed() if comes_from(event.packet, self.request.get("dddTraDescriptors")):
                self.memory["failed"] = True
            case UeContacted() if self.memory.pop("failed", False):
                self.memory["available"] = True
                self.report({})
            case UeChanged() if self.turned_idle(event) and self.memory.pop("available", False):
                self.report(self.idle_status())


class CommunicationFailure(UeWatch):
    features = Feature.Communication_failure_notification
    events = (CommunicationFailed,)

    def on_event(self, event: CommunicationFailed) -> None:
        self.report({"failureCause": event.cause})
