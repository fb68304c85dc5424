"""LOCATION_REPORTING: when a location is reported (TS 23.682 5.6.1.5, TS 23.273 6.3.1)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import format_time, parse_time
from sbilab.network.events import UeChanged
from sbilab.network.model import Cell, is_reachable, whereabouts
from sbilab.network.topology.geometry import distance
from sbilab.scef.lookup import checked_area
from sbilab.scef.monitoring.features import NONE, ONLY_5G, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, UeWatch
from sbilab.scef.monitoring.requests.draft import Context, Draft, breach
from sbilab.scef.monitoring.types.positioning import (
    DEPTH,
    SHAPES,
    by_cell,
    by_positioning,
    position_of,
)

_WHAT = "LOCATION_REPORTING"
_TYPES = ("CURRENT_LOCATION", "LAST_KNOWN_LOCATION")
ELCS_TYPES = ("CURRENT_OR_LAST_KNOWN_LOCATION", "INITIAL_LOCATION")

# The events that a deferred request can wait for, and the member that each needs.
_AREA_EVENTS = ("ENTERING_INTO_AREA", "LEAVING_FROM_AREA", "BEING_INSIDE_AREA")
_DEFERRED = {
    "UE_AVAILABLE": "ldrType",
    "PERIODIC": "repPeriod",
    "MOTION": "linearDistance",
    **dict.fromkeys(_AREA_EVENTS, "locationArea5G"),
}
_ELCS_MEMBERS = (
    *("ldrType", "locationArea5G", "linearDistance", "locTimeWindow", "maxRptExpireIntvl"),
    *("samplingInterval", "reportingLocEstInd", "locQoS", "maxAgeOfLocEst", "velocityRequested"),
    *("supportedGADShapes", "svcId", "codeWord"),
)


class LocationReporting(UeWatch):
    features = Feature.Location_notification | Feature.eLCS
    parameters: ClassVar[Mapping[str, Feature]] = {
        **dict.fromkeys(["locationType", "accuracy", "minimumReportInterval", "repPeriod"], NONE),
        **dict.fromkeys(_ELCS_MEMBERS, Feature.eLCS),
    }
    events = (UeChanged,)

    @classmethod
    def check(cls, draft: Draft) -> None:
        request, elcs = draft.request, Feature.eLCS in draft.features
        draft.require_choice(_WHAT, "locationType", _TYPES + ELCS_TYPES if elcs else _TYPES)
        if request["locationType"] == "LAST_KNOWN_LOCATION":
            draft.require_one_time("the last known location", "TS 29.122 clause 5.3.2.4.5")
        # Clause 4.4.2.2.1 has the SCEF map an accuracy into a permissible one: here, the default.
        accuracy = request.get("accuracy")
        civic_allowed = Feature.EDGEAPP in draft.features
        if accuracy not in DEPTH or (accuracy == "CIVIC_ADDR" and not civic_allowed):
            request.pop("accuracy", None)
        if elcs:
            _check_positioning(draft)
            _check_deferral(draft)

    @cached_property
    def _accuracy(self) -> str:
        """TS 29.122 table 5.3.2.1.2-1 leaves the default to the operator only before 5G."""
        default = "TA_RA" if self.agreed & ONLY_5G else self.context.policy.default_accuracy
        return self.request.get("accuracy", "GEO_AREA" if Feature.eLCS in self.agreed else default)

    @cached_property
    def _positioned(self) -> bool:
        return Feature.eLCS in self.agreed and self._accuracy == "GEO_AREA"

    @cached_property
    def _cell(self) -> Cell:
        return self.network.cells.require(whereabouts(self.ue)["cell"])

    @cached_property
    def _minutes_silent(self) -> int:
        return int(self.now - self.ue["lastSeen"]["time"]) // 60 if "lastSeen" in self.ue else 0

    def start(self) -> None:
        if window := self.request.get("locTimeWindow"):
            self.alarms["close"] = parse_time(window["stopTime"])
            if (opening := parse_time(window["startTime"])) > self.now:
                self.alarms["open"] = opening
                return
        self._open()

    def on_event(self, event: UeChanged) -> None:
        if "open" in self.alarms:
            return
        if not is_reachable(self.ue):
            self.memory.pop("available", None)
        elif self._is_triggered():
            self._offer()

    def on_alarm(self, name: str, due: float) -> None:
        match name:
            case "open":
                self._open()
            case "close":
                self.release()
                self.state["active"] = False
            case "interval":
                self.release()
            case "period":
                self._tick(name, self.request["repPeriod"], due)
            case "overdue":
                self._tick(name, self.request["maxRptExpireIntvl"], due)

    def release(self) -> None:
        if held := self.memory.pop("held", None):
            self._send(held)

    def _open(self) -> None:
        request = self.request
        if "repPeriod" in request:
            self.repeat("period", request["repPeriod"], self.now)
        if "maxRptExpireIntvl" in request:
            self.repeat("overdue", request["maxRptExpireIntvl"], self.now)
        if "ldrType" in request:
            if is_reachable(self.ue) and self._is_triggered():
                self._offer()
        elif self._is_at_hand():
            self.memory["place"] = self._place()
            self._offer()
        elif self._positioned and not self.ue["registered"]:
            self._send({"locFailureCause": "NOT_REGISTED_UE"})

    def _tick(self, name: str, period: int, due: float) -> None:
        self.repeat(name, period, due)
        if self._is_at_hand():
            self._offer()

    def _is_at_hand(self) -> bool:
        """A silent UE has no current location, but its last one may do."""
        fresh = self._minutes_silent <= self.request.get("maxAgeOfLocEst", self._minutes_silent)
        last_known_will_do = self.request["locationType"] != "CURRENT_LOCATION"
        return is_reachable(self.ue) or (last_known_will_do and fresh)

    def _is_triggered(self) -> bool:
        """Whether what is now seen of a reachable UE calls for a report. It is remembered."""
        event, memory = self.request.get("ldrType"), self.memory
        if event == "UE_AVAILABLE":
            return self._changes("available", True)
        if event == "MOTION":
            if (position := position_of(self.ue, self._cell)) is None:
                return False
            moved = distance(memory.setdefault("origin", position), position)
            return moved >= self.request["linearDistance"] and self._changes("origin", position)
        if event in _AREA_EVENTS:
            inside = self.network.area(self.request["locationArea5G"]).contains(self.ue)
            if event == "BEING_INSIDE_AREA":
                return self._changes("place", self._place()) and inside
            memory.setdefault("inside", inside)
            return self._changes("inside", inside) and inside == (event == "ENTERING_INTO_AREA")
        return "repPeriod" not in self.request and self._changes("place", self._place())

    def _changes(self, name: str, value: object) -> bool:
        changed = self.memory.get(name) != value
        self.memory[name] = value
        return changed

    def _place(self) -> object:
        """Equal for two locations that the accuracy does not tell apart."""
        if self._positioned and self.ue["positioning"] != "ALLOWED":
            return self.ue["positioning"]
        if self._positioned:
            return whereabouts(self.ue)
        info = by_cell(self.ue, self._cell, self._accuracy)
        return info.get("civicAddress", info)

    def _offer(self) -> None:
        details = self._details()
        if "interval" in self.alarms:
            self.memory["held"] = details | {"eventTime": format_time(self.now)}
        else:
            self._send(details)

    def _send(self, details: Details) -> None:
        self.report(details)
        if interval := self.request.get("minimumReportInterval"):
            self.alarms["interval"] = self.now + interval
        if "maxRptExpireIntvl" in self.request:
            self.repeat("overdue", self.request["maxRptExpireIntvl"], self.now)

    def _details(self) -> Details:
        request = self.request
        if self._positioned:
            implied = _implies_estimate(request, self.context)
            wanted = request.get("reportingLocEstInd", implied)
            details = by_positioning(self.ue, self._cell, request, with_estimate=wanted)
        else:
            details = {"locationInfo": by_cell(self.ue, self._cell, self._accuracy)}
        if info := details.get("locationInfo"):
            info["ageOfLocationInfo"] = min(self._minutes_silent, 2**31 - 1)
            if "ldrType" in request:
                info["ldrType"] = request["ldrType"]
        return details


def _implies_estimate(request: Mapping[str, Any], context: Context) -> bool:
    """Table 5.3.2.3.5-1 NOTE 1 gives no position unasked, which is seldom what a client means."""
    return (
        request.keys().isdisjoint({"reportingLocEstInd", "ldrType"}) and not context.runtime.strict
    )


def _check_positioning(draft: Draft) -> None:
    """TS 29.122 table 5.3.2.1.2-1 NOTE 10."""
    request = draft.request
    draft.refuse_both("accuracy", "locQoS")
    if request.get("accuracy", "GEO_AREA") not in ("GEO_AREA", "CIVIC_ADDR"):
        draft.tolerate("with eLCS, accuracy can only be GEO_AREA", "accuracy")
    elif request.get("accuracy") != "CIVIC_ADDR" and _implies_estimate(request, draft.context):
        detail = (
            "the standard gives no position unless reportingLocEstInd is true; nor does --strict"
        )
        at, clause = "/reportingLocEstInd", "TS 29.122 clause 5.3.2.3.5"
        draft.context.runtime.tolerate(
            Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, clause=clause, blameless=True)
        )
    qos = request.get("locQoS", {})
    if Feature.MULTIQOS not in draft.features:
        qos.pop("minorLocQoses", None)
        if qos.get("lcsQosClass") == "MULTIPLE_QOS":
            del qos["lcsQosClass"]
    if SHAPES.keys().isdisjoint(request.get("supportedGADShapes") or SHAPES):
        raise breach(f"positions come as {' or '.join(SHAPES)}", "supportedGADShapes")


def _check_deferral(draft: Draft) -> None:
    request, context = draft.request, draft.context
    if window := request.get("locTimeWindow"):
        start, stop = parse_time(window["startTime"]), parse_time(window["stopTime"])
        if stop <= max(start, context.runtime.clock.now()):
            raise breach("stopTime must be after startTime, and still to come", "locTimeWindow")
    if "ldrType" not in request:
        return
    draft.require_choice(_WHAT, "ldrType", _DEFERRED)
    event = request["ldrType"]
    draft.require(f"ldrType {event}", _DEFERRED[event])
    if event in _AREA_EVENTS:
        # NOTE 12
        shapes = {"geographicAreas": request["locationArea5G"].get("geographicAreas")}
        if not shapes["geographicAreas"]:
            detail = "with eLCS, an area is given by its geographicAreas"
            raise Refusal(
                Cause.MANDATORY_IE_MISSING,
                detail,
                "/locationArea5G/geographicAreas",
                clause="TS 29.122 clause 5.3.2.1.2",
            )
        request["locationArea5G"] = shapes
        checked_area(context.runtime, context.network, "locationArea5G", shapes)
    if draft.one_time and event in (*_AREA_EVENTS, "MOTION"):
        for member in "minimumReportInterval", "maxRptExpireIntvl":
            draft.ignore(f"a one-time {event} request has no {member}", member)
