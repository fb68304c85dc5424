"""A watch is one monitoring type of one subscription, applied to one UE or slice."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar, Literal, NotRequired, TypedDict, cast

from sbilab.common.features import from_hex
from sbilab.common.reporting import Tally
from sbilab.common.times import format_time
from sbilab.generated.monitoring_event import MonitoringEventReport, MonitoringEventSubscription
from sbilab.network.model import Ue
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.requests.draft import Context, Draft

Details = dict[str, Any]
Scope = Literal["ue", "slice", "area"]


class Target(TypedDict, total=False):
    ue: str
    group: str
    slice: str


class Record(TypedDict):
    """A subscription as it is stored. Its size does not depend on the size of its group."""

    key: str
    client: str
    resource: MonitoringEventSubscription
    target: Target
    fingerprint: str  # equal for duplicates
    since: float  # guard periods count from here


class WatchState(TypedDict):
    subscription: str
    type: str
    subject: str
    grouped: bool  # its subscription is for a group
    active: bool
    sent: dict[str, int]
    alarms: dict[str, float]
    memory: dict[str, Any]
    # The UE's timers as this watch wants them, and as they came out among all its watches.
    wanted: NotRequired[dict[str, int]]
    applied: NotRequired[dict[str, int]]


def features_of(resource: MonitoringEventSubscription) -> Feature:
    return Feature(from_hex(resource["supportedFeatures"]))


def types_of(request: Mapping[str, Any]) -> list[str]:
    first, further = request["monitoringType"], request.get("addnMonTypes")
    return list(dict.fromkeys([first, *further])) if further else [first]


class Watch:
    """Each monitoring type is a subclass. An instance lives for one event; `state` is kept."""

    # Any one of these features admits the type.
    features: ClassVar[Feature]
    # The members that it reads, each with the further feature that it needs, if any.
    parameters: ClassVar[Mapping[str, Feature]] = {}
    scope: ClassVar[Scope]
    events: ClassVar[tuple[type, ...]] = ()
    # What `memory` keeps over an update, since it cannot be read from the network again.
    lasting: ClassVar[tuple[str, ...]] = ()

    def __init__(self, context: Context, record: Record, state: WatchState) -> None:
        self.context = context
        self.network = context.network
        self.now = context.runtime.clock.now()
        self.target = record["target"]
        self.request = record["resource"]
        self.agreed = features_of(self.request)
        self.state = state
        self.memory = state["memory"]
        self.alarms = state["alarms"]
        self.tally = Tally(self.request.get("maximumNumberOfReports"), state["sent"])
        # As it is in the store. None for a new watch.
        self.was_active: bool | None = state["active"]
        self.had_alarms = bool(self.alarms)
        self.reports: list[MonitoringEventReport] = []
        # Changes to the network wait until the watch is saved, since they cause events in turn.
        self.actions: list[Callable[[], object]] = []

    @classmethod
    def check(cls, draft: Draft) -> None:
        """Refuses a request that lacks, or misuses, what this type needs."""

    def start(self) -> None:
        """Takes in the present state, and reports it if it is at hand."""

    def on_event(self, event: Any) -> None:
        """One of `events` has happened to the subject."""

    def on_alarm(self, name: str, due: float) -> None:
        """A time in `alarms` has come."""

    def release(self) -> None:
        """The watch is about to end, so it reports whatever it holds back."""

    def report(self, details: Details) -> None:
        if self.state["active"] and self.tally.take():
            heading = {"monitoringType": self.state["type"], "eventTime": format_time(self.now)}
            self.reports.append(cast(MonitoringEventReport, heading | self.names() | details))
            self.state["active"] = self.tally.allows()

    def names(self) -> Details:
        return {}

    def repeat(self, name: str, period: float, due: float) -> None:
        """Keeps the beat of a periodic alarm. Beats missed while the lab was down are skipped."""
        self.alarms[name] = next_beat(due, period, self.now)


class UeWatch(Watch):
    scope = "ue"
    # Members that set a timer of the UE, and its name among the UE's `powerSaving`.
    timers: ClassVar[Mapping[str, str]] = {}
    # The HSS detects it, so it needs no agreement with a visited network.
    detected_at_home: ClassVar[bool] = False

    @cached_property
    def ue(self) -> Ue:
        """During an event, the UE as that event has it."""
        return self.network.ues.require(self.state["subject"])

    def on_timers(self) -> None:
        """`state["applied"]` has changed."""

    def names(self) -> Details:
        """The UE under the identifier by which the client knows it."""
        request = self.request
        if "ue" in self.target and "msisdn" in request and "externalId" not in request:
            return {"msisdn": request["msisdn"]}
        if "addedMsisdns" in request and self.ue.get("msisdn") in request["addedMsisdns"]:
            return {"msisdn": self.ue["msisdn"]}
        return {"externalId": self.state["subject"]}


class StatusWatch(UeWatch):
    """Reports a status of the UE at once, and again whenever it changes."""

    def status(self) -> Details:
        raise NotImplementedError

    def start(self) -> None:
        self.memory["status"] = self.status()
        self.report(self.memory["status"])

    def on_event(self, event: object) -> None:
        if (status := self.status()) != self.memory["status"]:
            self.memory["status"] = status
            self.on_change(status)

    def on_change(self, status: Details) -> None:
        self.report(status)


def next_beat(start: float, period: float, now: float) -> float:
    """The first of start + period, start + 2 * period, ... that lies after now."""
    # The millisecond keeps a rounding error from naming the beat that has just come.
    return start + period * ((now - start + 0.001) // period + 1)
