"""The base class of the monitoring types.

A monitor is one monitoring type of one subscription, applied to one UE, slice, group or area.
"""

import sys
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar, Literal, NotRequired, TypedDict

from sbilab.common.reporting import Tally
from sbilab.common.times import format_time, next_period_end
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.judge.usage import Usage
from sbilab.network.model import ConsentPurpose, Ue
from sbilab.network.ues.states import known
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import (
    Context,
    Member,
    Parameters,
    StoredSubscription,
    features_of,
    is_via_pcrf,
    name_of,
    with_only,
)
from sbilab.scef.monitoring.requests.incoming import IncomingRequest

Scope = Literal["ue", "slice", "group", "area"]
# The subject of a monitor for any UE.
ANY_UE = ""
# The parameter of the types that can report the present state at once.
IMMEDIATE: Parameters = {"immediateRep": Feature.enNB1_5G}

# The members of a request that set a power saving timer of the UE, and the names of those timers.
TimerMember = Literal[
    "maximumDetectionTime", "maximumLatency", "maximumResponseTime", "suggestedNumberOfDlPackets"
]
UeTimer = Literal["periodicUpdateTimer", "activeTime", "bufferedPackets"]


class MonitorState(TypedDict):
    """What is stored of a monitor between events."""

    subscription: str
    type: str
    subject: str  # the key of the UE, slice or group; empty for an area, and for any UE
    grouped: bool  # whether its subscription is for a group
    active: bool  # false once it has sent its last report
    sent: dict[str, int]  # counts reports against maximumNumberOfReports
    alarms: dict[str, float]  # the stored name of `Monitor.deadlines`
    memory: dict[str, Any]  # whatever its monitoring type needs to remember
    # The UE's timers as this monitor asks for them, and as combined with its other monitors.
    wanted: NotRequired[dict[TimerMember, int]]
    applied: NotRequired[dict[TimerMember, int]]
    # Its UE is no longer in the group. It is kept for its count, in case the UE comes back.
    left: NotRequired[bool]


class Monitor:
    """Each monitoring type is a subclass. An instance handles one event; only `state` is stored."""

    # The client must have agreed on at least one of these features. A type of Release 19 has none,
    # as the OpenAPI files give no feature's number.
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
        self.agreed = context.in_effect(features_of(self.request))
        self.policy = context.policy.for_client(subscription["client"])
        self.state = state
        self.type = state["type"]
        self.memory = state["memory"]
        # The times at which `on_deadline` is to be called, each under a name.
        self.deadlines = state["alarms"]
        # Reports are counted without a maximum too, as a PATCH may add one.
        self.tally = Tally(self.request.get("maximumNumberOfReports", sys.maxsize), state["sent"])
        # Whether the stored state is active. None if the monitor has not been stored yet.
        self.was_active: bool | None = state["active"]
        # Whether it had ended, and a PATCH that left its parameters alone starts it again.
        self.is_resumed = False
        # While an update starts it in place of another: that one's request, and if it is a PATCH.
        self.earlier_request: Subscription | None = None
        self.is_patched = False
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

    @classmethod
    def session_address(cls, request: Subscription) -> Literal["ueIpAddr", "ueMacAddr"] | None:
        """The member whose address selects one of the UE's sessions, if this type reads one."""
        return None

    @classmethod
    def ends_at(cls, request: Subscription) -> float | None:
        """The time after which the type reports nothing, if the request gives it one."""
        return None

    @property
    def own_request(self) -> Subscription:
        """Without the parameters that this type lacks the feature for, but another type uses."""
        lacking = {member for member, need in self.parameters.items() if need not in self.agreed}
        return with_only(self.request, self.request.keys() - lacking)

    @property
    def reports_at_once(self) -> bool:
        """With enNB1_5G, the client says whether it wants to be told the present state."""
        return Feature.enNB1_5G not in self.agreed or self.request.get("immediateRep", False)

    @property
    def is_asked_at_once(self) -> bool:
        """An immediateRep that a PATCH merely leaves in place has been answered already."""
        earlier = self.earlier_request
        answered = self.is_patched and earlier is not None and earlier.get("immediateRep", False)
        return Feature.enNB1_5G in self.agreed and self.reports_at_once and not answered

    @property
    def reports_in_the_reply(self) -> bool:
        """A group and the PCRF report only by notification: clauses 4.4.2.2.2.3 and 4.4.2.2.4.2."""
        return "group" not in self.target and not is_via_pcrf(self.request)

    def start(self) -> None:
        """Reads the subject's present state, and reports it if the type has an immediate report."""

    def on_event(self, event: Any) -> None:
        """Called when one of `events` happens to the subject. A subclass narrows the type."""

    def on_deadline(self, name: str, due: float) -> None:
        """Called when a time in `deadlines` has come. That deadline is already removed."""

    def flush(self) -> None:
        """Reports whatever the monitor is holding back. Called before it ends or is updated."""

    def report(self, details: Report) -> None:
        self.queue(self.complete(details))

    def complete(self, details: Report) -> Report:
        """Adds the time and the subject to a report."""
        report: Report = {"monitoringType": self.type, "eventTime": format_time(self.now)}
        self.identify_subject(report)
        report.update(details)
        return report

    def queue(self, report: Report) -> None:
        """Counts a complete report and queues it, unless none is allowed now."""
        if self.state["active"] and self.tally.take():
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

    # True if a request may name no UE, and then is about all of them.
    any_ue: ClassVar[bool] = False
    # What the UE's user has to consent to (TS 29.503 clause 6.1.6.3.20).
    purpose: ClassVar[ConsentPurpose] = "NW_CAP_EXPOSURE"
    # While it starts: the timers that will hold once it has been saved.
    coming_timers: Mapping[UeTimer, int] = MappingProxyType({})

    @cached_property
    def ue(self) -> Ue:
        """The monitored UE as the network knows it. During an event, as of that event."""
        return known(self.network.ues.require(self.state["subject"]))

    @property
    def roams_out_of_reach(self) -> bool:
        """Monitoring abroad needs an agreement (TS 23.502 clause 4.15.3.1)."""
        allowed = self.policy.roaming_plmns
        if allowed is None or self.detected_at_home:
            return False
        plmn = self.ue["servingPlmn"]
        return plmn != self.network.plmn and f"{plmn['mcc']}-{plmn['mnc']}" not in allowed

    @property
    def lacks_consent(self) -> bool:
        revoked = self.ue.get("revokedConsents", ())
        return Feature.UserConsentRevocation in self.agreed and self.purpose in revoked

    @property
    def is_barred(self) -> bool:
        return self.roams_out_of_reach or self.lacks_consent

    def report(self, details: Report) -> None:
        if not self.is_barred:
            super().report(details)

    def on_ue_timers(self) -> None:
        """Called when `state["applied"]` has changed."""

    def identify_subject(self, report: Report) -> None:
        identifier, name = name_of(self.ue, self.request)
        report[identifier] = name


class StatusMonitor(UeMonitor):
    """Reports a status of the UE at once, and again whenever it changes."""

    def status(self) -> Report:
        raise NotImplementedError

    def start(self) -> None:
        status = self.status()
        self.memory["status"] = without_type(status)
        if self.reports_at_once:
            self.report(status)

    def on_event(self, event: object) -> None:
        status = self.status()
        # A change that could not be told is told once the UE can be monitored again.
        if (stored := without_type(status)) != self.memory["status"] and not self.is_barred:
            self.memory["status"] = stored
            self.on_change(status)

    def on_change(self, status: Report) -> None:
        self.report(status)


def without_type(report: Report) -> dict[str, object]:
    """A report as `memory` keeps it. The monitor's state has the monitoring type already."""
    members = dict(report)
    del members["monitoringType"]
    return members
