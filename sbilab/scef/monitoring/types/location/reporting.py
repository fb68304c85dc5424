"""LOCATION_REPORTING: when a location is reported (TS 23.682 5.6.1.5, TS 23.273 6.3.1)."""

from collections.abc import Mapping
from functools import cached_property
from http import HTTPStatus
from typing import ClassVar

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import parse_time
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.judge.usage import Usage
from sbilab.network.events import CellChanged, UeChanged
from sbilab.network.identifiers import user_location
from sbilab.network.model import Cell, is_reachable, whereabouts
from sbilab.network.topology.geometry import distance
from sbilab.scef.monitoring.features import NONE, ONLY_5G, Feature
from sbilab.scef.monitoring.model import Member, Parameters, identifier_of
from sbilab.scef.monitoring.monitors.monitor import IMMEDIATE, UeMonitor
from sbilab.scef.monitoring.requests.incoming import IncomingRequest
from sbilab.scef.monitoring.types.location.checks import (
    check_location_request,
    event_area,
    implies_estimate,
)
from sbilab.scef.monitoring.types.location.positioning import by_cell, by_positioning, position_of
from sbilab.scef.monitoring.types.location.ranging import with_ranging
from sbilab.scef.monitoring.types.location.usage import AREA_EVENTS, location_usage

_ELCS_MEMBERS: tuple[Member, ...] = (
    *("ldrType", "locationArea5G", "linearDistance", "locTimeWindow", "maxRptExpireIntvl"),
    *("samplingInterval", "reportingLocEstInd", "locQoS", "maxAgeOfLocEst", "velocityRequested"),
    *("supportedGADShapes", "svcId", "codeWord"),
)


class LocationReporting(UeMonitor):
    """Its deadlines, whose names are stored, are these:

    "open" and "close" are the start and the end of locTimeWindow, "interval" is the end of
    minimumReportInterval, "period" the end of repPeriod, and "overdue" that of maxRptExpireIntvl.
    `memory` has "missed" while a report waits for a silent or barred UE. Its value is the ldrType.
    """

    features = Feature.Location_notification | Feature.eLCS
    parameters: ClassVar[Parameters] = {
        **dict.fromkeys(["locationType", "accuracy", "minimumReportInterval", "repPeriod"], NONE),
        **dict.fromkeys(_ELCS_MEMBERS, Feature.eLCS),
        **dict.fromkeys(["upLocRepIndAf", "upLocRepAddrAf"], Feature.eLCS_en),
        **dict.fromkeys(["reqRangSlRes", "relatedUes"], Feature.Ranging_SL),
        **IMMEDIATE,
    }
    purpose = "EDGEAPP_UE_LOCATION"
    events = (UeChanged, CellChanged)
    kept_on_update = ("inside", "origin")

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        check_location_request(incoming)

    @classmethod
    def usage(cls, incoming: IncomingRequest) -> Mapping[Member, Usage]:
        return location_usage(incoming)

    @classmethod
    def ends_at(cls, request: Subscription) -> float | None:
        window = request.get("locTimeWindow")
        return parse_time(window["stopTime"]) if window else None

    @property
    def reports_in_the_reply(self) -> bool:
        """Without immediateRep, the network first has to look for the UE."""
        at_hand = self.reports_at_once or self.request["locationType"] != "CURRENT_LOCATION"
        return at_hand and super().reports_in_the_reply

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
        if not self._awaits_the_same_event():
            self.memory.clear()
        if not self._is_area_allowed():
            self._refuse_area()
            return
        if window := self.request.get("locTimeWindow"):
            self.deadlines["close"] = parse_time(window["stopTime"])
            if self.deadlines["close"] <= self.now:  # for a UE that joins the group too late
                self.state["active"] = False
            if (opening := parse_time(window["startTime"])) > self.now:
                self.deadlines["open"] = opening
                return
        self._begin_reporting()

    def on_event(self, event: UeChanged | CellChanged) -> None:
        if isinstance(event, CellChanged) and self._has_moved_with_its_cell(event):
            self.memory.pop("place", None)
        if "open" in self.deadlines or self.is_barred:
            return
        if not is_reachable(self.ue):
            self.memory.pop("available", None)
        elif self._is_triggered():
            self._report_location(self.request.get("ldrType"))
        elif "missed" in self.memory:
            self._report_location(self.memory["missed"])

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
                is_cause = self.request.get("ldrType") == "PERIODIC"
                self._on_period(
                    name, self.request["repPeriod"], due, "PERIODIC" if is_cause else None
                )
            case "overdue":
                self._on_period(name, self.request["maxRptExpireIntvl"], due, None)

    def flush(self) -> None:
        if held := self._held():
            del self.memory["held"]
            self._send(held)

    def _held(self) -> list[Report]:
        """They are complete, as their UE may be gone by the time that they are sent."""
        held = self.memory.get("held", [])
        if isinstance(held, list):
            return held
        # An older store has one report, without its type and its UE.
        report: Report = {"monitoringType": self.type}
        if self.network.ues.get(self.state["subject"]):
            self.identify_subject(report)
        elif identifier_of(self.request) == "msisdn":
            report["msisdn"] = self.request["msisdn"]
        else:
            report["externalId"] = self.state["subject"]
        report.update(held)
        return [report]

    def _awaits_the_same_event(self) -> bool:
        """An update cannot ask a silent UE where it is, so its next move is judged as before."""
        earlier, members = self.earlier_request, ("ldrType", "locationArea5G", "locTimeWindow")
        return (
            earlier is not None
            and not is_reachable(self.ue)
            and all(earlier.get(member) == self.request.get(member) for member in members)
        )

    def _is_area_allowed(self) -> bool:
        if "eventReportCells" not in self.ue or self.request.get("ldrType") not in AREA_EVENTS:
            return True
        area = self.network.area(event_area(self.request))
        return not area.cells.isdisjoint(self.ue["eventReportCells"])

    def _refuse_area(self) -> None:
        """Only eLCS_en has a cause for it. A group goes on without the UE."""
        has_cause = Feature.eLCS_en in self.agreed
        if "group" not in self.target:
            detail = "the area touches none of the UE's eventReportCells"
            cause = Cause.REQUESTED_AREA_NOT_ALLOWED if has_cause else HTTPStatus.FORBIDDEN
            raise Refusal(cause, detail, "/locationArea5G")
        failure = "REQUESTED_AREA_NOT_ALLOWED" if has_cause else "POSITIONING_DENIED"
        if not self.is_resumed:
            self.report({"monitoringType": self.type, "locFailureCause": failure})
        self.state["active"] = False

    def _begin_reporting(self) -> None:
        request = self.request
        if "repPeriod" in request:
            self.repeat("period", request["repPeriod"], self.now)
        if "maxRptExpireIntvl" in request:
            self.repeat("overdue", request["maxRptExpireIntvl"], self.now)
        if "ldrType" in request:
            if is_reachable(self.ue) and not self.is_barred and self._is_triggered():
                self._report_location(request["ldrType"])
        elif self.is_barred:  # the first location is due once the UE can be monitored
            self.memory["missed"] = None
        elif self._is_available():
            self.memory["place"] = self._comparable_location()
            self._report_location(None)
        elif self._uses_positioning and not self.ue["registered"]:
            failure: Report = {"monitoringType": self.type, "locFailureCause": "NOT_REGISTED_UE"}
            self._send([self.complete(failure)])
        else:
            self.memory["missed"] = None

    def _on_period(self, name: str, period: int, due: float, event: str | None) -> None:
        self.repeat(name, period, due)
        if self._is_available():
            self._report_location(event)
        else:  # A UE that sleeps is seldom awake just when a period ends.
            self.memory["missed"] = event or self.memory.get("missed")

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
            inside = self.network.area(event_area(self.request)).contains(self.ue)
            if event == "BEING_INSIDE_AREA":
                return self._remember("place", self._comparable_location()) and inside
            memory.setdefault("inside", inside)
            return self._remember("inside", inside) and inside == (event == "ENTERING_INTO_AREA")
        return "repPeriod" not in self.request and self._remember(
            "place", self._comparable_location()
        )

    def _has_moved_with_its_cell(self, event: CellChanged) -> bool:
        """With eLCS, a UE without a position of its own is reported at the centre of its cell."""
        if not self._uses_positioning or self.ue["positioning"] != "ALLOWED":
            return False
        before, after = (cell and position_of(self.ue, cell) for cell in (event.old, event.new))
        return before != after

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
            height = {"altitude": self.ue["altitude"]} if "altitude" in self.ue else {}
            return {**whereabouts(self.ue), **height}
        info = by_cell(self.ue, self._cell, self._accuracy)
        return info.get("civicAddress", info)

    def _report_location(self, event: str | None) -> None:
        """Reports the location, or holds it back until minimumReportInterval is over.

        `event` is the ldrType that caused the report, if one did (table 5.3.2.3.5-1).
        """
        if self.is_barred:
            return
        self.memory.pop("missed", None)
        reports = list(map(self.complete, self._location_reports(event)))
        if "interval" not in self.deadlines:
            self._send(reports)
        # A report that only the time has forced must not displace that of an event.
        elif event or not any("ldrType" in one.get("locationInfo", ()) for one in self._held()):
            self.memory["held"] = reports

    def _send(self, reports: list[Report]) -> None:
        for report in reports:
            self.queue(report)
        if interval := self.request.get("minimumReportInterval"):
            self.deadlines["interval"] = self.now + interval
        if "maxRptExpireIntvl" in self.request:
            self.repeat("overdue", self.request["maxRptExpireIntvl"], self.now)

    def _location_reports(self, event: str | None) -> list[Report]:
        """One report or, in ranging, one for each related UE."""
        request = self.request
        if self._uses_positioning:
            implied = implies_estimate(request, self.context)
            implied = implied or "ABSOLUTE_LOCATION" in request.get("reqRangSlRes", ())
            wanted = request.get("reportingLocEstInd", implied)
            report = by_positioning(self.ue, self._cell, request, with_estimate=wanted)
        else:
            report = {
                "monitoringType": self.type,
                "locationInfo": by_cell(self.ue, self._cell, self._accuracy),
            }
        if info := report.get("locationInfo"):
            info["ageOfLocationInfo"] = min(self._age_in_minutes, 2**31 - 1)
            if event:
                info["ldrType"] = event
            if Feature.enNB1 in self.agreed and "cellId" in info:
                info["userLocation"] = user_location(self._cell)
        if self._uses_positioning:
            return with_ranging(report, self.ue, request, self.network)
        return [report]
