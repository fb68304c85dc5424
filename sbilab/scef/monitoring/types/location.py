"""LOCATION_REPORTING: when a location is reported (TS 23.682 5.6.1.5, TS 23.273 6.3.1)."""

from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import format_time, parse_time
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.judge.usage import Usage
from sbilab.network.events import UeChanged
from sbilab.network.model import Cell, is_reachable, whereabouts
from sbilab.network.topology.geometry import distance
from sbilab.scef.lookup import checked_area
from sbilab.scef.monitoring.features import NONE, ONLY_5G, Feature
from sbilab.scef.monitoring.model import Context, Member, Parameters
from sbilab.scef.monitoring.monitors.monitor import UeMonitor, without_type
from sbilab.scef.monitoring.requests.incoming import IncomingRequest, breach
from sbilab.scef.monitoring.types.location_usage import AREA_EVENTS, location_usage
from sbilab.scef.monitoring.types.positioning import (
    GAD_SHAPES,
    ID_COUNT,
    by_cell,
    by_positioning,
    position_of,
)

_WHAT = "LOCATION_REPORTING"
_LOCATION_TYPES = ("CURRENT_LOCATION", "LAST_KNOWN_LOCATION")
ELCS_TYPES = ("CURRENT_OR_LAST_KNOWN_LOCATION", "INITIAL_LOCATION")

# The events that a deferred request can wait for, and the member that each needs.
_DEFERRED_EVENTS: Mapping[str, Member] = {
    "UE_AVAILABLE": "ldrType",
    "PERIODIC": "repPeriod",
    "MOTION": "linearDistance",
    **dict.fromkeys(AREA_EVENTS, "locationArea5G"),
}
_ELCS_MEMBERS: tuple[Member, ...] = (
    *("ldrType", "locationArea5G", "linearDistance", "locTimeWindow", "maxRptExpireIntvl"),
    *("samplingInterval", "reportingLocEstInd", "locQoS", "maxAgeOfLocEst", "velocityRequested"),
    *("supportedGADShapes", "svcId", "codeWord"),
)


class LocationReporting(UeMonitor):
    """Its deadlines, whose names are stored, are these:

    "open" and "close" are the start and the end of locTimeWindow, "interval" is the end of
    minimumReportInterval, "period" the end of repPeriod, and "overdue" that of maxRptExpireIntvl.
    """

    features = Feature.Location_notification | Feature.eLCS
    parameters: ClassVar[Parameters] = {
        **dict.fromkeys(["locationType", "accuracy", "minimumReportInterval", "repPeriod"], NONE),
        **dict.fromkeys(_ELCS_MEMBERS, Feature.eLCS),
    }
    events = (UeChanged,)

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        request, elcs = incoming.body, Feature.eLCS in incoming.features
        choices = _LOCATION_TYPES + ELCS_TYPES if elcs else _LOCATION_TYPES
        incoming.require_choice(_WHAT, "locationType", choices, "CURRENT_LOCATION")
        if request["locationType"] == "LAST_KNOWN_LOCATION":
            incoming.require_one_time("the last known location", "TS 29.122 clause 5.3.2.4.5")
        # Clause 4.4.2.2.1 has the SCEF map an accuracy into a permissible one: here, the default.
        accuracy = request.get("accuracy")
        civic_allowed = Feature.EDGEAPP in incoming.features
        if accuracy not in ID_COUNT or (accuracy == "CIVIC_ADDR" and not civic_allowed):
            request.pop("accuracy", None)
        if elcs:
            _check_positioning(incoming)
            _check_deferral(incoming)

    @classmethod
    def usage(cls, incoming: IncomingRequest) -> Mapping[Member, Usage]:
        return location_usage(incoming)

    @cached_property
    def _accuracy(self) -> str:
        """TS 29.122 table 5.3.2.1.2-1 leaves the default to the operator only before 5G."""
        default = "TA_RA" if self.agreed & ONLY_5G else self.context.policy.default_accuracy
        return self.request.get("accuracy", "GEO_AREA" if Feature.eLCS in self.agreed else default)

    @cached_property
    def _uses_positioning(self) -> bool:
        return Feature.eLCS in self.agreed and self._accuracy == "GEO_AREA"

    @cached_property
    def _cell(self) -> Cell:
        return self.network.cells.require(whereabouts(self.ue)["cell"])

    @cached_property
    def _age_in_minutes(self) -> int:
        return int(self.now - self.ue["lastSeen"]["time"]) // 60 if "lastSeen" in self.ue else 0

    def start(self) -> None:
        if window := self.request.get("locTimeWindow"):
            self.deadlines["close"] = parse_time(window["stopTime"])
            if (opening := parse_time(window["startTime"])) > self.now:
                self.deadlines["open"] = opening
                return
        self._begin_reporting()

    def on_event(self, event: UeChanged) -> None:
        if "open" in self.deadlines:
            return
        if not is_reachable(self.ue):
            self.memory.pop("available", None)
        elif self._is_triggered():
            self._report_location()

    def on_deadline(self, name: str, due: float) -> None:
        match name:
            case "open":
                self._begin_reporting()
            case "close":
                self.flush()
                self.state["active"] = False
            case "interval":
                self.flush()
            case "period":
                self._on_period(name, self.request["repPeriod"], due)
            case "overdue":
                self._on_period(name, self.request["maxRptExpireIntvl"], due)

    def flush(self) -> None:
        if held := self.memory.pop("held", None):
            report: Report = {"monitoringType": self.type}
            report.update(held)
            self._send(report)

    def _begin_reporting(self) -> None:
        request = self.request
        if "repPeriod" in request:
            self.repeat("period", request["repPeriod"], self.now)
        if "maxRptExpireIntvl" in request:
            self.repeat("overdue", request["maxRptExpireIntvl"], self.now)
        if "ldrType" in request:
            if is_reachable(self.ue) and self._is_triggered():
                self._report_location()
        elif self._is_available():
            self.memory["place"] = self._comparable_location()
            self._report_location()
        elif self._uses_positioning and not self.ue["registered"]:
            self._send({"monitoringType": self.type, "locFailureCause": "NOT_REGISTED_UE"})

    def _on_period(self, name: str, period: int, due: float) -> None:
        self.repeat(name, period, due)
        if self._is_available():
            self._report_location()

    def _is_available(self) -> bool:
        """Whether there is a location to report. An unreachable UE has only its last one."""
        fresh = self._age_in_minutes <= self.request.get("maxAgeOfLocEst", self._age_in_minutes)
        last_known_will_do = self.request["locationType"] != "CURRENT_LOCATION"
        return is_reachable(self.ue) or (last_known_will_do and fresh)

    def _is_triggered(self) -> bool:
        """Whether a reachable UE's state calls for a report. Remembers it for the next time."""
        event, memory = self.request.get("ldrType"), self.memory
        if event == "UE_AVAILABLE":
            return self._remember("available", True)
        if event == "MOTION":
            if (position := position_of(self.ue, self._cell)) is None:
                return False
            moved = distance(memory.setdefault("origin", position), position)
            return moved >= self.request["linearDistance"] and self._remember("origin", position)
        if event in AREA_EVENTS:
            inside = self.network.area(self.request["locationArea5G"]).contains(self.ue)
            if event == "BEING_INSIDE_AREA":
                return self._remember("place", self._comparable_location()) and inside
            memory.setdefault("inside", inside)
            return self._remember("inside", inside) and inside == (event == "ENTERING_INTO_AREA")
        return "repPeriod" not in self.request and self._remember(
            "place", self._comparable_location()
        )

    def _remember(self, name: str, value: object) -> bool:
        """Keeps the value in `memory`, and says whether it differs from the one before."""
        changed = self.memory.get(name) != value
        self.memory[name] = value
        return changed

    def _comparable_location(self) -> object:
        """A value that changes only if the UE's location changes at the requested accuracy."""
        if self._uses_positioning and self.ue["positioning"] != "ALLOWED":
            return self.ue["positioning"]
        if self._uses_positioning:
            return whereabouts(self.ue)
        info = by_cell(self.ue, self._cell, self._accuracy)
        return info.get("civicAddress", info)

    def _report_location(self) -> None:
        """Reports the location, or holds it back until minimumReportInterval is over."""
        report = self._location_report()
        if "interval" in self.deadlines:
            report["eventTime"] = format_time(self.now)
            self.memory["held"] = without_type(report)
        else:
            self._send(report)

    def _send(self, report: Report) -> None:
        self.report(report)
        if interval := self.request.get("minimumReportInterval"):
            self.deadlines["interval"] = self.now + interval
        if "maxRptExpireIntvl" in self.request:
            self.repeat("overdue", self.request["maxRptExpireIntvl"], self.now)

    def _location_report(self) -> Report:
        request = self.request
        if self._uses_positioning:
            implied = _implies_estimate(request, self.context)
            wanted = request.get("reportingLocEstInd", implied)
            report = by_positioning(self.ue, self._cell, request, with_estimate=wanted)
        else:
            report = {
                "monitoringType": self.type,
                "locationInfo": by_cell(self.ue, self._cell, self._accuracy),
            }
        if info := report.get("locationInfo"):
            info["ageOfLocationInfo"] = min(self._age_in_minutes, 2**31 - 1)
            if "ldrType" in request:
                info["ldrType"] = request["ldrType"]
        return report


def _implies_estimate(request: Subscription, context: Context) -> bool:
    """Whether to give a position although the request has no reportingLocEstInd.

    Table 5.3.2.3.5-1 NOTE 1 gives none, but a client seldom means that, so only --strict obeys it.
    """
    return (
        "reportingLocEstInd" not in request
        and "ldrType" not in request
        and not context.runtime.strict
    )


def _check_positioning(incoming: IncomingRequest) -> None:
    """Checks accuracy, locQoS and the shapes (TS 29.122 table 5.3.2.1.2-1 NOTE 10)."""
    request = incoming.body
    incoming.refuse_both("accuracy", "locQoS")
    if request.get("accuracy", "GEO_AREA") not in ("GEO_AREA", "CIVIC_ADDR"):
        incoming.tolerate("with eLCS, accuracy can only be GEO_AREA", "accuracy")
    elif request.get("accuracy") != "CIVIC_ADDR" and _implies_estimate(request, incoming.context):
        detail = (
            "the standard gives no position unless reportingLocEstInd is true; nor does --strict"
        )
        at, clause = "/reportingLocEstInd", "TS 29.122 clause 5.3.2.3.5"
        incoming.context.runtime.findings.tolerate(
            Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, clause=clause, blameless=True)
        )
    qos = request.get("locQoS", {})
    if Feature.MULTIQOS not in incoming.features:
        qos.pop("minorLocQoses", None)
        if qos.get("lcsQosClass") == "MULTIPLE_QOS":
            del qos["lcsQosClass"]
    if set(GAD_SHAPES).isdisjoint(request.get("supportedGADShapes") or GAD_SHAPES):
        raise breach(f"positions come as {' or '.join(GAD_SHAPES)}", "supportedGADShapes")


def _check_deferral(incoming: IncomingRequest) -> None:
    """Checks the time window, and the event that a deferred request waits for."""
    request, context = incoming.body, incoming.context
    if window := request.get("locTimeWindow"):
        start, stop = parse_time(window["startTime"]), parse_time(window["stopTime"])
        if stop <= max(start, context.runtime.clock.now()):
            raise breach("stopTime must be after startTime, and still to come", "locTimeWindow")
        if "monitorExpireTime" in request and parse_time(request["monitorExpireTime"]) <= start:
            incoming.note("nothing is reported, as it opens after the expiry", "/locTimeWindow")
    if "ldrType" not in request:
        return
    incoming.require_choice(_WHAT, "ldrType", _DEFERRED_EVENTS)
    event = request["ldrType"]
    incoming.require(f"ldrType {event}", _DEFERRED_EVENTS[event])
    if event in AREA_EVENTS:
        # Only the shapes of the area apply (table 5.3.2.1.2-1 NOTE 12).
        shapes = request["locationArea5G"].get("geographicAreas")
        if not shapes:
            detail = "with eLCS, an area is given by its geographicAreas"
            raise Refusal(
                Cause.MANDATORY_IE_MISSING,
                detail,
                "/locationArea5G/geographicAreas",
                clause="TS 29.122 clause 5.3.2.1.2",
            )
        request["locationArea5G"] = {"geographicAreas": shapes}
        checked_area(context.runtime, context.network, "locationArea5G", request["locationArea5G"])
    if incoming.one_time and event in (*AREA_EVENTS, "MOTION"):
        member: Member
        for member in "minimumReportInterval", "maxRptExpireIntvl":
            incoming.ignore(f"a one-time {event} request has no {member}", member)
