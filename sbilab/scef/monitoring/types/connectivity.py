"""The monitoring types about whether a UE can be reached (TS 23.682 clauses 5.6.1 and 5.7.1)."""

import math
from collections.abc import Mapping
from typing import ClassVar

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import format_time
from sbilab.generated.monitoring_event import IdleStatusInfo
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.network.events import CommunicationFailed, DdnFailed, UeChanged, UeContacted
from sbilab.network.model import is_reachable
from sbilab.network.ues.states import became_reachable, state_of, went_idle
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.model import Parameters
from sbilab.scef.monitoring.monitors.monitor import IMMEDIATE, TimerMember, UeMonitor, UeTimer
from sbilab.scef.monitoring.requests.incoming import IncomingRequest
from sbilab.scef.monitoring.types.sessions import comes_from

# lossOfConnectReason: the MME's values of TS 29.336 clause 8.4.58, and their 5G counterparts.
_REASONS = {
    "EPC": {"detached": 0, "silent": 2, "purged": 4},
    "5GC": {"detached": 6, "silent": 7, "purged": 8},
}


class LossOfConnectivity(UeMonitor):
    features = (
        Feature.Loss_of_connectivity_notification | Feature.Loss_of_connectivity_notification_5G
    )
    parameters: ClassVar[Parameters] = {"maximumDetectionTime": NONE, **IMMEDIATE}
    ue_timers: ClassVar[Mapping[TimerMember, UeTimer]] = {
        "maximumDetectionTime": "periodicUpdateTimer"
    }
    events = (UeChanged,)
    kept_on_update = ("lost",)

    def start(self) -> None:
        deadline = self._loss_time(self.coming_timers.get("periodicUpdateTimer"))
        is_lost = deadline is not None and deadline <= self.now
        self.memory.setdefault("lost", is_lost)
        if self.is_asked_at_once and is_lost:
            self._report_loss("silent")
        elif self.is_asked_at_once and not self.ue["registered"]:
            self.report({"monitoringType": self.type})  # the network has not kept the reason
        self.on_ue_timers()

    def on_event(self, event: UeChanged) -> None:
        if event.old and event.old["registered"] and not self.ue["registered"]:
            self._report_loss("purged" if event.purged else "detached")
        self.on_ue_timers()

    def on_deadline(self, name: str, due: float) -> None:
        self._report_loss("silent")

    def on_ue_timers(self) -> None:
        self.deadlines.clear()
        deadline = self._loss_time()
        if deadline is None:
            self.memory["lost"] = False
        elif not self.memory["lost"] and deadline <= self.now:
            self._report_loss("silent")
        elif not self.memory["lost"]:
            self.deadlines["detection"] = deadline

    def _loss_time(self, coming: int | None = None) -> float | None:
        """When a silent UE counts as lost. None for one that is heard, or sleeps as agreed.

        `coming` is the shared detection time, if it has not been applied to this monitor yet.
        """
        ue = self.ue
        if not ue["registered"] or ue["reachable"] or ("asleep" in ue and "idlePeriod" in ue):
            return None
        if "unavailableUntil" in ue["lastSeen"]:
            return ue["lastSeen"]["time"]
        # A client that cannot be told of another time keeps the one that it asked for.
        is_shared = Feature.Enhanced_param_config in self.agreed
        times = self.state.get("applied", {}) if is_shared else self.state.get("wanted", {})
        if is_shared and coming is not None:
            times = {"maximumDetectionTime": coming}
        default = self.context.policy.default_detection_time
        due = ue["lastSeen"]["time"] + times.get("maximumDetectionTime", default)
        # The network cannot miss a UE before it expects it.
        return max(due, ue["idlePeriod"]["nextUpdate"]) if "idlePeriod" in ue else due

    def _report_loss(self, how: str) -> None:
        self.memory["lost"] = True
        report: Report = {"monitoringType": self.type}
        back = self.ue["lastSeen"].get("unavailableUntil") if how == "silent" else None
        if back is None:
            report["lossOfConnectReason"] = _REASONS[self.ue["core"]][how]
        elif Feature.Loss_of_connectivity_notification_5G in self.agreed:
            report["unavailPerDur"] = max(math.ceil(round(back - self.now, 3)), 0)
        self.report(report)


class _IdleStatusMonitor(UeMonitor):
    """The base of the two types that take idleStatusIndication."""

    def turned_idle(self, event: UeChanged) -> bool:
        """Whether the UE has just gone idle, and the client has asked to be told."""
        asked = self.request.get("idleStatusIndication", False)
        return asked and event.old is not None and went_idle(event.old, self.ue)

    def idle_status(self) -> IdleStatusInfo:
        timers = self.ue["powerSaving"]
        return {
            "idleStatusTimestamp": format_time(self.now),
            "activeTime": round(self.network.ues.sleep_timers.active_time(self.ue, self.now)),
            "periodicAUTimer": timers["periodicUpdateTimer"],
            "edrxCycleLength": timers["edrxCycleLength"],
            "suggestedNumberOfDlPackets": timers["bufferedPackets"],
        }


class UeReachability(_IdleStatusMonitor):
    features = Feature.Ue_reachability_notification
    ue_timers: ClassVar[Mapping[TimerMember, UeTimer]] = {
        "maximumLatency": "periodicUpdateTimer",
        "maximumResponseTime": "activeTime",
        "suggestedNumberOfDlPackets": "bufferedPackets",
    }
    parameters: ClassVar[Parameters] = {
        **dict.fromkeys(["reachabilityType", "idleStatusIndication", *ue_timers], NONE),
        **IMMEDIATE,
    }
    events = (UeChanged,)

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        request = incoming.body
        incoming.require_choice("UE_REACHABILITY", "reachabilityType", ("SMS", "DATA"), "DATA")
        if request["reachabilityType"] == "SMS":
            incoming.require_one_time("reachability for SMS", "TS 29.122 clause 5.3.2.4.4")
        individual = "externalGroupId" not in request
        if individual and request.get("idleStatusIndication") and not incoming.policy.idle_status:
            detail = "the network gives no idle status (setting scef.idle_status)"
            raise Refusal(Cause.IDLE_STATUS_UNSUPPORTED, detail, "/idleStatusIndication")

    def start(self) -> None:
        if is_reachable(self.ue) and self.reports_at_once:
            self._report_reachable()

    def on_event(self, event: UeChanged) -> None:
        if event.old and became_reachable(event.old, self.ue):
            self._report_reachable()
        if self.turned_idle(event):
            self.report(
                {
                    "monitoringType": self.type,
                    "reachabilityType": self.request["reachabilityType"],
                    "idleStatusInfo": self.idle_status(),
                }
            )

    def _report_reachable(self) -> None:
        report: Report = {
            "monitoringType": self.type,
            "reachabilityType": self.request["reachabilityType"],
        }
        active_time = self.coming_timers.get("activeTime", self.ue["powerSaving"]["activeTime"])
        sleep_timers = self.network.ues.sleep_timers
        until = sleep_timers.awake_until(self.ue, active_time)
        if until is None and "maximumResponseTime" in self.request:
            until = self.now + active_time
        if until is not None:
            report["maxUEAvailabilityTime"] = format_time(until)
        self.report(report)
        if until is not None and self.reports and self._gives_up_active_time:
            self.actions.append(lambda: sleep_timers.keep_awake(self.ue, until))

    @property
    def _gives_up_active_time(self) -> bool:
        """Whether its last report, or an update, ends the active time that a report counts on."""
        if "maximumResponseTime" in self.request:
            return not self.state["active"]
        return "maximumResponseTime" in (self.earlier_request or ())


class AvailabilityAfterDdnFailure(_IdleStatusMonitor):
    features = (
        Feature.Availability_after_DDN_failure_notification
        | Feature.Availability_after_DDN_failure_notification_enhancement
    )
    parameters: ClassVar[Parameters] = {
        "idleStatusIndication": NONE,
        "dddTraDescriptors": Feature.Availability_after_DDN_failure_notification_enhancement,
    }
    events = (DdnFailed, UeContacted, UeChanged)
    kept_on_update = ("failed", "available")

    def on_event(self, event: DdnFailed | UeContacted | UeChanged) -> None:
        match event:
            case DdnFailed():
                if comes_from(event.packet, self.own_request.get("dddTraDescriptors")):
                    self.memory["failed"] = True
            case UeContacted() if self.memory.pop("failed", False):
                self.memory["available"] = True
                self.report({"monitoringType": self.type})
                if state_of(self.ue) == "IDLE" and self.request.get("idleStatusIndication"):
                    self._report_idle()
            case UeChanged() if self.turned_idle(event):
                self._report_idle()

    def _report_idle(self) -> None:
        if self.memory.pop("available", False):
            self.report({"monitoringType": self.type, "idleStatusInfo": self.idle_status()})


class CommunicationFailure(UeMonitor):
    features = Feature.Communication_failure_notification
    events = (CommunicationFailed,)

    def on_event(self, event: CommunicationFailed) -> None:
        self.report({"monitoringType": self.type, "failureCause": event.cause})
