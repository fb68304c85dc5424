"""Passes each event of the network to the monitors and subscriptions that it concerns."""

from collections.abc import Callable, Iterable

from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringNotification
from sbilab.network import events
from sbilab.network.model import Ue
from sbilab.network.ues.states import known
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import (
    ADDED,
    EXCLUDED,
    Context,
    StoredSubscription,
    features_of,
    name_of,
    types_of,
)
from sbilab.scef.monitoring.monitors.configuration import Configurator
from sbilab.scef.monitoring.monitors.group_members import forget_added, is_listed
from sbilab.scef.monitoring.monitors.monitor import ANY_UE, MonitorState, Scope, UeMonitor
from sbilab.scef.monitoring.monitors.reporting import Changes, MonitoringReporter
from sbilab.scef.monitoring.types.table import ue_types

_UeEvent = (
    events.Communicated
    | events.CommunicationFailed
    | events.DownlinkData
    | events.DdnFailed
    | events.UeContacted
)


class NetworkEventRouter:
    def __init__(
        self, context: Context, reporter: MonitoringReporter, configurator: Configurator
    ) -> None:
        self._network = context.network
        self._reporter = reporter
        self._monitors = reporter.monitors
        self._configurator = configurator
        subscribe = context.runtime.events.subscribe
        subscribe(events.UeChanged, self._on_ue)
        subscribe(events.CellChanged, self._on_cell)
        subscribe(events.GroupChanged, self._on_group)
        subscribe(events.SliceChanged, self._on_slice)
        subscribe(events.SliceUsageChanged, lambda e: self._deliver(e, "slice", e.slice["id"]))
        subscribe(events.GroupMembersChanged, lambda e: self._deliver(e, "group", e.group))
        subscribe(events.SessionChanged, self._on_session)
        subscribe(events.ApplicationDetected, self._on_application)
        for kind in _UeEvent.__args__:
            subscribe(kind, self._on_activity)

    def _on_activity(self, event: _UeEvent) -> None:
        self._deliver(event, "ue", event.ue["externalId"], event.ue)

    def _on_session(self, event: events.SessionChanged) -> None:
        self._deliver(event, "ue", event.ue["externalId"], event.ue)
        if (session := event.new or event.old) and "slice" in session:
            self._deliver(event, "slice", session["slice"])

    def _on_application(self, event: events.ApplicationDetected) -> None:
        for subject in event.ue["externalId"], ANY_UE:
            self._deliver(event, "ue", subject, event.ue)

    def _on_ue(self, event: events.UeChanged) -> None:
        old, new = event.old, event.new
        if new is None:
            assert old is not None
            states = self._monitors.about("ue", old["externalId"])
            # A UE that was added but could not be configured has no monitors.
            keys = dict.fromkeys([*_by_subscription(states), *self._adding(old)])
            self._for_each(keys, lambda each: self._delete_ue(each, old))
            return
        if old and old["powerSaving"] != new["powerSaving"]:
            self._reporter.set_ue_timers(new["externalId"])
        # A revocation comes first, as leaving a group sends what is held.
        if old and set(new.get("revokedConsents", ())).difference(old.get("revokedConsents", ())):
            states = self._monitors.about("ue", new["externalId"])
            self._for_each(_by_subscription(states), lambda each: self._revoke(each, new))
        before = old["groups"] if old else []
        for group in before:
            if group not in new["groups"]:
                self._for_each(self._of_group(group), lambda each: self._remove_ue(each, new))
        self._deliver(event, "ue", new["externalId"], new)
        for group in new["groups"]:
            if group not in before:
                self._for_each(self._of_group(group), lambda each: self._add_ue(each, new))

    def _on_cell(self, event: events.CellChanged) -> None:
        """A UE's location is that of its cell, so it can change while the UE stays put."""
        if event.old and event.new and event.changes_areas:
            for ue in self._network.ues.in_area(self._network.area({"cellIds": [event.new["id"]]})):
                self._deliver(event, "ue", ue["externalId"])

    def _on_group(self, event: events.GroupChanged) -> None:
        if event.old and not event.new:
            self._for_each(self._of_group(event.old["externalGroupId"]), self._reporter.cancel)

    def _on_slice(self, event: events.SliceChanged) -> None:
        if event.new:
            self._deliver(event, "slice", event.new["id"])
        elif event.old:
            self._for_each(
                _by_subscription(self._monitors.about("slice", event.old["id"])),
                self._reporter.cancel,
            )

    def _deliver(self, event: object, scope: Scope, subject: str, ue: Ue | None = None) -> None:
        awaiting = _by_subscription(self._monitors.awaiting(event, scope, subject))

        def deliver(subscription: StoredSubscription) -> None:
            # Committing one subscription can change the timers in the next one's monitors.
            states = filter(None, map(self._monitors.reread, awaiting[subscription["key"]]))
            monitors = [
                self._monitors.restore(subscription, state) for state in states if state["active"]
            ]
            for monitor in monitors:
                if ue is not None and isinstance(monitor, UeMonitor):
                    monitor.ue = known(ue)
                monitor.on_event(event)
            self._reporter.commit(Changes(subscription, monitors))

        self._for_each(awaiting, deliver)

    def _revoke(self, subscription: StoredSubscription, ue: Ue) -> None:
        """Ends the UE's monitors that have lost their consent, and tells the client."""
        request, purposes = subscription["resource"], {}
        # A client that is told of it deletes the subscription itself, or replaces it.
        changes = Changes(subscription, keep_open="revocationNotifUri" in request)
        for state in self._monitors.of_member(subscription, ue["externalId"]):
            monitor = self._monitors.restore(subscription, state)
            assert isinstance(monitor, UeMonitor)
            monitor.ue = known(ue)
            if monitor.lacks_consent and (self._reporter.withdraw(monitor) or state["active"]):
                state["active"], purposes[monitor.purpose] = False, True
                changes.monitors.append(monitor)
        if purposes:
            if changes.keep_open:
                self._reporter.revocations.post(subscription["key"], request, ue, purposes)
            self._reporter.commit(changes)

    def _delete_ue(self, subscription: StoredSubscription, ue: Ue) -> None:
        """A subscription for that UE alone is cancelled."""
        if "group" not in subscription["target"]:
            self._reporter.cancel(subscription)
            return
        states = self._monitors.of_member(subscription, ue["externalId"])
        held = self._flush(subscription, states)
        changes = Changes(subscription, removed=states, last_reports=held)
        if _is_member(states):
            changes.membership = _news(subscription, ue, joined=False)
        if is_listed(subscription["resource"], ADDED, ue):
            forget_added(subscription["resource"], ue)
            self._reporter.store(subscription, new=False)
        self._reporter.commit(changes)

    def _remove_ue(self, subscription: StoredSubscription, ue: Ue) -> None:
        """A UE that leaves the group is still monitored if the client has added it by name."""
        states = self._monitors.of_member(subscription, ue["externalId"])
        if _is_member(states) and not is_listed(subscription["resource"], ADDED, ue):
            news, held = _news(subscription, ue, joined=False), self._flush(subscription, states)
            self._reporter.commit(
                Changes(subscription, left=states, membership=news, last_reports=held)
            )

    def _flush(self, subscription: StoredSubscription, states: list[MonitorState]) -> list[Report]:
        """What the monitors hold back. It is counted in their states."""
        monitors = [self._monitors.restore(subscription, state) for state in states]
        for monitor in monitors:
            monitor.flush()
        return [report for monitor in monitors for report in monitor.reports]

    def _add_ue(self, subscription: StoredSubscription, ue: Ue) -> None:
        """A UE that joins the group is monitored only with feature Partial_group_modification."""
        request, news = subscription["resource"], _news(subscription, ue, joined=True)
        if (
            news
            and ue_types(types_of(request))
            and not is_listed(request, EXCLUDED, ue)
            and not _is_member(self._monitors.of_member(subscription, ue["externalId"]))
        ):
            changes = Changes(subscription, membership=news)
            self._configurator.add_member(changes, ue)
            self._reporter.commit(changes)

    def _of_group(self, group: str) -> list[str]:
        return self._reporter.subscriptions.keys(f"group:{group}")

    def _adding(self, ue: Ue) -> list[str]:
        """The subscriptions that have the UE on an added list."""
        terms = [f"{name}:{ue.get(name)}" for name in ADDED.values() if name in ue]
        return [subscription["key"] for subscription in self._reporter.subscriptions.find(*terms)]

    def _for_each(self, keys: Iterable[str], act: Callable[[StoredSubscription], None]) -> None:
        for key in keys:
            if subscription := self._reporter.subscriptions.get(key):
                act(subscription)


def _is_member(states: list[MonitorState]) -> bool:
    return any("left" not in state for state in states)


def _news(
    subscription: StoredSubscription, ue: Ue, *, joined: bool
) -> MonitoringNotification | None:
    """The notification of a member that has come or gone, if the client has the feature for it."""
    request = subscription["resource"]
    if Feature.Partial_group_modification not in features_of(request):
        return None
    news: MonitoringNotification = {"subscription": request["self"]}
    identifier, name = name_of(ue, request)
    if identifier == "msisdn":
        news["addedMsisdns" if joined else "cancelMsisdns"] = [name]
    else:
        news["addedExternalIds" if joined else "cancelExternalIds"] = [name]
    return news


def _by_subscription(states: Iterable[MonitorState]) -> dict[str, list[MonitorState]]:
    grouped: dict[str, list[MonitorState]] = {}
    for state in states:
        grouped.setdefault(state["subscription"], []).append(state)
    return grouped
