"""Passes each event of the network to the monitors and subscriptions that it concerns."""

from collections.abc import Callable, Iterable

from sbilab.network import events
from sbilab.network.model import Ue
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import Context, StoredSubscription, features_of
from sbilab.scef.monitoring.monitors.configuration import Configurator
from sbilab.scef.monitoring.monitors.monitor import MonitorState, Scope, UeMonitor
from sbilab.scef.monitoring.monitors.reporting import Changes, MonitoringReporter

_UeEvent = (
    events.SessionChanged
    | events.CommunicationFailed
    | events.DownlinkData
    | events.DdnFailed
    | events.UeContacted
)


class NetworkEventRouter:
    def __init__(
        self, context: Context, reporter: MonitoringReporter, configurator: Configurator
    ) -> None:
        self._reporter = reporter
        self._monitors = reporter.monitors
        self._configurator = configurator
        subscribe = context.runtime.events.subscribe
        subscribe(events.UeChanged, self._on_ue)
        subscribe(events.GroupChanged, self._on_group)
        subscribe(events.SliceChanged, self._on_slice)
        subscribe(events.SliceUsageChanged, lambda event: self._deliver(event, event.slice["id"]))
        for kind in _UeEvent.__args__:
            subscribe(kind, self._on_activity)

    def _on_activity(self, event: _UeEvent) -> None:
        self._deliver(event, event.ue["externalId"], event.ue)

    def _on_ue(self, event: events.UeChanged) -> None:
        old, new = event.old, event.new
        if new is None:
            assert old is not None
            states = self._monitors.about("ue", old["externalId"])
            self._for_each(_by_subscription(states), lambda each: self._remove_ue(each, old))
            return
        before = old["groups"] if old else []
        for group in before:
            if group not in new["groups"]:
                self._for_each(self._of_group(group), lambda each: self._remove_ue(each, new))
        self._deliver(event, new["externalId"], new)
        for group in new["groups"]:
            if group not in before:
                self._for_each(self._of_group(group), lambda each: self._add_ue(each, new))

    def _on_group(self, event: events.GroupChanged) -> None:
        if event.old and not event.new:
            self._for_each(self._of_group(event.old["externalGroupId"]), self._reporter.cancel)

    def _on_slice(self, event: events.SliceChanged) -> None:
        if event.new:
            self._deliver(event, event.new["id"])
        elif event.old:
            self._for_each(
                _by_subscription(self._monitors.about("slice", event.old["id"])),
                self._reporter.cancel,
            )

    def _deliver(self, event: object, subject: str, ue: Ue | None = None) -> None:
        scope: Scope = "slice" if ue is None else "ue"
        awaiting = _by_subscription(self._monitors.awaiting(event, scope, subject))

        def deliver(subscription: StoredSubscription) -> None:
            # Committing one subscription can change the timers in the next one's monitors.
            states = filter(None, map(self._monitors.reread, awaiting[subscription["key"]]))
            monitors = [
                self._monitors.restore(subscription, state) for state in states if state["active"]
            ]
            for monitor in monitors:
                if ue is not None and isinstance(monitor, UeMonitor):
                    monitor.ue = ue
                monitor.on_event(event)
            self._reporter.commit(Changes(subscription, monitors))

        self._for_each(awaiting, deliver)

    def _remove_ue(self, subscription: StoredSubscription, ue: Ue) -> None:
        """The UE was deleted or has left the group. A subscription for it alone is cancelled."""
        if "group" not in subscription["target"]:
            self._reporter.cancel(subscription)
        elif states := self._monitors.of_member(subscription, ue["externalId"]):
            changes, request = Changes(subscription, removed=states), subscription["resource"]
            if ue.get("msisdn") in request.get("addedMsisdns", ()):
                changes.membership = {
                    "subscription": request["self"],
                    "cancelMsisdns": [ue["msisdn"]],
                }
            elif Feature.Partial_group_modification in features_of(request):
                changes.membership = {
                    "subscription": request["self"],
                    "cancelExternalIds": [ue["externalId"]],
                }
            self._reporter.commit(changes)

    def _add_ue(self, subscription: StoredSubscription, ue: Ue) -> None:
        """A UE that joins the group is monitored only with feature Partial_group_modification."""
        request, key = subscription["resource"], ue["externalId"]
        if (
            Feature.Partial_group_modification in features_of(request)
            and key not in request.get("excludedExternalIds", ())
            and ue.get("msisdn") not in request.get("excludedMsisdns", ())
            and not self._monitors.of_member(subscription, key)
        ):
            changes = Changes(subscription)
            changes.membership = {"subscription": request["self"], "addedExternalIds": [key]}
            self._configurator.add_member(changes, ue)
            self._reporter.commit(changes)

    def _of_group(self, group: str) -> list[str]:
        return self._reporter.subscriptions.keys(f"group:{group}")

    def _for_each(self, keys: Iterable[str], act: Callable[[StoredSubscription], None]) -> None:
        for key in keys:
            if subscription := self._reporter.subscriptions.get(key):
                act(subscription)


def _by_subscription(states: Iterable[MonitorState]) -> dict[str, list[MonitorState]]:
    grouped: dict[str, list[MonitorState]] = {}
    for state in states:
        grouped.setdefault(state["subscription"], []).append(state)
    return grouped
