"""The base class of the monitoring types.

A monitor is one monitoring type of one subscription, applied to one UE, slice or area.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar, Literal, NotRequired, TypedDict

from sbilab.common.reporting import Tally
from sbilab.common.times import format_time
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.judge.usage import Usage
from sbilab.network.model import Ue
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import (
    Context,
    Member,
    Parameters,
    StoredSubscription,
    features_of,
)
from sbilab.scef.monitoring.requests.incoming import IncomingRequest

Scope = Literal["ue", "slice", "area"]

# The members of a request that set a power saving timer of the UE, and the names of those timers.
TimerMember = Literal[
    "maximumDetectionTime", "maximumLatency", "maximumResponseTime", "suggestedNumberOfDlPackets"
]
UeTimer = Literal["periodicUpdateTimer", "activeTime", "bufferedPackets"]


class MonitorState(TypedDict):
    """What is stored of a monitor between events."""

    subscription: str
    type: str
    subject: str  # the UE's external id or the slice's id; empty for an area
    grouped: bool  # whether its subscription is for a group
    active: bool  # false once it has sent its last report
    sent: dict[str, int]  # counts reports against maximumNumberOfReports
    alarms: dict[str, float]  # the stored name of `Monitor.deadlines`
    memory: dict[str, Any]  # whatever its monitoring type needs to remember
    # The UE's timers as this monitor asks for them, and as combined with its other monitors.
    wanted: NotRequired[dict[TimerMember, int]]
    applied: NotRequired[dict[TimerMember, int]]


class Monitor:
    """Each monitoring type is a subclass. An instance handles one event; only `state` is stored."""

    # The client must have agreed on at least one of these features.
    features: ClassVar[Feature]
    parameters: ClassVar[Parameters] = {}
    scope: ClassVar[Scope]
    # The network's events that `on_event` is called for.
    events: ClassVar[tuple[type, ...]] = ()
    # The keys of `memory` that survive an update, because the network cannot supply them again.
    kept_on_update: ClassVar[tuple[str, ...]] = ()

    def __init__(
        self, context: Context, subscription: StoredSubscription, state: MonitorState
    ) -> None:
        self.context = context
        self.network = context.network
        self.now = context.runtime.clock.now()
        self.target = subscription["target"]
        self.request = subscription["resource"]
        self.agreed = features_of(self.request)
        self.state = state
        self.type = state["type"]
        self.memory = state["memory"]
        # The times at which `on_deadline` is to be called, each under a name.
        self.deadlines = state["alarms"]
        self.tally = Tally(self.request.get("maximumNumberOfReports"), state["sent"])
        # Whether the stored state is active. None if the monitor has not been stored yet.
        self.was_active: bool | None = state["active"]
        self.reports: list[Report] = []
        # Changes to the network wait until the monitor is saved, since they cause events in turn.
        self.actions: list[Callable[[], object]] = []

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        """Refuses a request that lacks, or misuses, what this type needs."""

    @classmethod
    def usage(cls, incoming: IncomingRequest) -> Mapping[Member, Usage]:
        """After `check`: those of its `parameters` that this type does not honour in full."""
        return {}

    def start(self) -> None:
        """Reads the subject's present state, and reports it if the type has an immediate report."""

    def on_event(self, event: Any) -> None:
        """Called when one of `events` happens to the subject. A subclass narrows the type."""

    def on_deadline(self, name: str, due: float) -> None:
        """Called when a time in `deadlines` has come. That deadline is already removed."""

    def flush(self) -> None:
        """Reports whatever the monitor is holding back. Called before it ends or is updated."""

    def report(self, details: Report) -> None:
        """Adds the time and the subject to a report and queues it, unless none is allowed now."""
        if self.state["active"] and self.tally.take():
            report: Report = {"monitoringType": self.type, "eventTime": format_time(self.now)}
            self.identify_subject(report)
            report.update(details)
            self.reports.append(report)
            self.state["active"] = self.tally.allows()

    def identify_subject(self, report: Report) -> None:
        """Adds the members that tell the client whom the report is about."""

    def repeat(self, name: str, period: float, due: float) -> None:
        """Sets the next deadline of a period. Those missed while the lab was down are skipped."""
        self.deadlines[name] = next_period_end(due, period, self.now)


class UeMonitor(Monitor):
    scope = "ue"
    # The parameters that set a power saving timer of the UE, each with the timer that it sets.
    ue_timers: ClassVar[Mapping[TimerMember, UeTimer]] = {}
    # True if the HSS detects the event, so that it can be monitored wherever the UE roams.
    detected_at_home: ClassVar[bool] = False

    @cached_property
    def ue(self) -> Ue:
        """The monitored UE. While an event is handled, this is the copy in that event."""
        return self.network.ues.require(self.state["subject"])

    def on_ue_timers(self) -> None:
        """Called when `state["applied"]` has changed."""

    def identify_subject(self, report: Report) -> None:
        """Names the UE by the identifier that the client used for it."""
        request = self.request
        if "ue" in self.target and "msisdn" in request and "externalId" not in request:
            report["msisdn"] = request["msisdn"]
        elif "addedMsisdns" in request and self.ue.get("msisdn") in request["addedMsisdns"]:
            report["msisdn"] = self.ue["msisdn"]
        else:
            report["externalId"] = self.state["subject"]


class StatusMonitor(UeMonitor):
    """Reports a status of the UE at once, and again whenever it changes."""

    def status(self) -> Report:
        raise NotImplementedError

    def start(self) -> None:
        status = self.status()
        self.memory["status"] = without_type(status)
        self.report(status)

    def on_event(self, event: object) -> None:
        status = self.status()
        if (stored := without_type(status)) != self.memory["status"]:
            self.memory["status"] = stored
            self.on_change(status)

    def on_change(self, status: Report) -> None:
        self.report(status)


def without_type(report: Report) -> dict[str, object]:
    """A report as `memory` keeps it. The monitor's state has the monitoring type already."""
    members = dict(report)
    del members["monitoringType"]
    return members


def next_period_end(start: float, period: float, now: float) -> float:
    """The first of start + period, start + 2 * period, ... that lies after now."""
    # Without the millisecond, a rounding error could give the period that has just ended.
    return start + period * ((now - start + 0.001) // period + 1)
