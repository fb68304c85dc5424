"""Sends a subscription's notifications, and ends it (TS 29.122 clauses 4.4.2.3 to 4.4.2.5)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sbilab.common.times import parse_time
from sbilab.generated.monitoring_event import (
    AppliedParameterConfiguration,
    ConfigResult,
    MonitoringNotification,
)
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.scef.callbacks import Callbacks
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import ADDED, Context, StoredSubscription, features_of, name_of
from sbilab.scef.monitoring.monitors.guard_time import GuardTime, Results, extend, no_results
from sbilab.scef.monitoring.monitors.monitor import Monitor, MonitorState, TimerMember, UeMonitor
from sbilab.scef.monitoring.monitors.power_saving import PowerSaving, combine, first_outdated
from sbilab.scef.monitoring.monitors.revocations import Revocations
from sbilab.scef.monitoring.monitors.stored import MonitorStore
from sbilab.scef.monitoring.types.table import end_of_reports


@dataclass
class Changes:
    """All that one request, event or deadline does to one subscription."""

    subscription: StoredSubscription
    # The monitors to save, with the reports that they have queued.
    monitors: list[Monitor] = field(default_factory=list)
    removed: list[MonitorState] = field(default_factory=list)
    # The monitors of the UEs that are no longer in the group.
    left: list[MonitorState] = field(default_factory=list)
    # The external ids of the group's members that could not be configured, by resultReason.
    failed: dict[str, list[str]] = field(default_factory=dict)
    # Tells of a UE that has joined or left the group. The guard time does not hold this back.
    membership: MonitoringNotification | None = None
    # What the monitors of such a UE were holding back when they ended.
    last_reports: list[Report] = field(default_factory=list)
    # Keeps the subscription although it has nothing more to report.
    keep_open: bool = False

    def take_reports(self, *, for_the_reply: bool = False) -> list[Report]:
        """A reply has room for one report of each type (table 5.3.2.1.2-1, addnMonEventReports)."""
        reports, most = [], 1 if for_the_reply else None
        for monitor in self.monitors:
            if not for_the_reply or monitor.reports_in_the_reply:
                reports += monitor.reports[:most]
                del monitor.reports[:most]
        return reports

    def change_network(self) -> None:
        for monitor in self.monitors:
            for action in monitor.actions:
                action()


def _index_terms(subscription: StoredSubscription) -> Iterator[str]:
    yield f"client:{subscription['client']}"
    yield f"fingerprint:{subscription['fingerprint']}"
    if "group" in subscription["target"]:
        yield f"group:{subscription['target']['group']}"
        for member, identifier in ADDED.items():
            yield from (f"{identifier}:{name}" for name in subscription["resource"].get(member, ()))


class MonitoringReporter:
    def __init__(self, context: Context) -> None:
        runtime = context.runtime
        self._clock, self._ues = runtime.clock, context.network.ues
        self.subscriptions = runtime.store.collection("scef.monitoring.subscriptions", _index_terms)
        self.monitors = MonitorStore(context, self._on_deadline)
        self.callbacks: Callbacks[MonitoringNotification] = Callbacks(
            runtime, "scef.monitoring", on_gone=self._on_gone
        )
        self.revocations = Revocations(runtime)
        self._power_saving = PowerSaving(context)
        self._guard_time = GuardTime(runtime, self._on_guard_time)
        self._expiry = runtime.timers.kind("scef.monitoring.expiry", self._on_expiry)
        self._window_end = runtime.timers.kind("scef.monitoring.window", self._on_window_end)

    def require(self, key: str) -> StoredSubscription:
        subscription = self.subscriptions.get(key)
        assert subscription is not None, "monitors and timers end with their subscription"
        return subscription

    def store(self, subscription: StoredSubscription, *, new: bool) -> None:
        key = subscription["key"]
        (self.subscriptions.add if new else self.subscriptions.put)(key, subscription)
        if expiry := subscription["resource"].get("monitorExpireTime"):
            self._expiry.set(key, parse_time(expiry))
        else:
            self._expiry.cancel(key)
        if "group" in subscription["target"]:  # it may have no monitor that would see the time
            if (end := end_of_reports(subscription["resource"])) is not None:
                self._window_end.set(key, end)
            else:
                self._window_end.cancel(key)

    def commit(self, changes: Changes) -> None:
        """Saves the monitors and sends their reports. Changes to the network come last."""
        subscription = changes.subscription
        for state in changes.removed:
            self.monitors.delete(state)
        for state in changes.left:
            self.monitors.retire(state)
        for monitor in changes.monitors:
            self.monitors.save(monitor)
        results: Results = {
            "monitoringEventReports": changes.last_reports + changes.take_reports(),
            "configResults": list(self._config_results(changes)),
        }
        guard_time = subscription["resource"].get("groupReportGuardTime")
        if guard_time and any(results.values()):
            self._guard_time.hold(subscription, results, guard_time)
            results = no_results()
        self._notify_or_cancel(changes, results)
        started_or_ended = [
            monitor.state
            for monitor in changes.monitors
            if not (monitor.was_active and monitor.state["active"])
        ]
        self._update_ue_timers(changes.removed + changes.left + started_or_ended)
        changes.change_network()

    def flush(self, subscription: StoredSubscription) -> None:
        """Sends all that is held back, as is needed before the configuration changes."""
        self._notify(subscription, self._take_held_back(subscription))

    def set_ue_timers(self, ue: str) -> None:
        """The timers that monitors ask for hold over the UE's own (TS 23.502 4.15.3.2.3b)."""
        self._power_saving.apply(ue, combine(self.monitors.setting_timers(ue)))

    def withdraw(self, monitor: UeMonitor) -> bool:
        """Drops the monitor's reports that wait for the guard time. Says whether it had any."""
        identifier, name = name_of(monitor.ue, monitor.request)
        members = {"monitoringType": monitor.type, identifier: name}
        return self._guard_time.drop(monitor.state["subscription"], members)

    def cancel(
        self,
        subscription: StoredSubscription,
        results: Results | None = None,
        membership: MonitoringNotification | None = None,
    ) -> None:
        """Ends the subscription with a last notification that has cancelInd (clause 4.4.2.4)."""
        remaining = self._take_held_back(subscription)
        if results:
            extend(remaining, results)
        last = membership or {"subscription": subscription["resource"]["self"]}
        self._notify(subscription, remaining, {**last, "cancelInd": True})
        self._remove(subscription)

    def delete(self, subscription: StoredSubscription) -> list[Report]:
        """Ends the subscription without a notification. Returns the reports that were held back."""
        reports = self._take_held_back(subscription)["monitoringEventReports"]
        self.callbacks.close(subscription["key"], discard=True)
        self.revocations.discard(subscription["key"])
        self._remove(subscription)
        return reports

    def _config_results(self, changes: Changes) -> Iterator[ConfigResult]:
        request = changes.subscription["resource"]
        for reason, keys in changes.failed.items():
            names = [name_of(self._ues.require(key), request) for key in dict.fromkeys(keys)]
            if ids := [name for identifier, name in names if identifier == "externalId"]:
                yield {"resultReason": reason, "externalIds": ids}
            if numbers := [name for identifier, name in names if identifier == "msisdn"]:
                yield {"resultReason": reason, "msisdns": numbers}

    def _notify_or_cancel(self, changes: Changes, results: Results) -> None:
        if self._is_complete(changes):
            self.cancel(changes.subscription, results, changes.membership)
        else:
            self._notify(changes.subscription, results, changes.membership)

    def _is_complete(self, changes: Changes) -> bool:
        """Whether the subscription has no more reports to send."""
        subscription = changes.subscription
        if changes.keep_open or any(monitor.state["active"] for monitor in changes.monitors):
            return False
        # A group that has only an expiry time may gain members again, until its window closes.
        request = subscription["resource"]
        if "group" in subscription["target"] and "maximumNumberOfReports" not in request:
            end = end_of_reports(request)
            if end is None or end > self._clock.now():
                return False
        return not (
            self.monitors.any_active(subscription)
            or self._guard_time.is_running(subscription["key"])
        )

    def _notify(
        self,
        subscription: StoredSubscription,
        results: Results,
        further: MonitoringNotification | None = None,
    ) -> None:
        """Posts the results and any `further` members as one notification, unless it is empty."""
        notification: MonitoringNotification = {"subscription": subscription["resource"]["self"]}
        if reports := results["monitoringEventReports"]:
            notification["monitoringEventReports"] = reports
        if failures := results["configResults"]:
            notification["configResults"] = failures
        if further:
            notification.update(further)
        if reports or failures or further:
            self.callbacks.post(subscription["key"], notification)

    def _take_held_back(self, subscription: StoredSubscription) -> Results:
        """What waits for the guard time, and what the monitors hold back themselves."""
        reports = []
        for state in self.monitors.of_subscription(subscription):
            monitor = self.monitors.restore(subscription, state)
            monitor.flush()
            if monitor.reports:
                self.monitors.save(monitor)
                reports += monitor.reports
        results = self._guard_time.take(subscription["key"])
        results["monitoringEventReports"] += reports
        return results

    def _remove(self, subscription: StoredSubscription) -> None:
        key = subscription["key"]
        states = self.monitors.of_subscription(subscription)
        for state in states:
            self.monitors.delete(state)
        self.subscriptions.delete(key)
        self._expiry.cancel(key)
        if "group" in subscription["target"]:
            self._window_end.cancel(key)
        self.callbacks.close(key)
        self.revocations.close(key, subscription["resource"])
        self._update_ue_timers(states)

    def _update_ue_timers(self, changed: list[MonitorState]) -> None:
        """Recomputes the power saving timers of each UE whose monitors have started or ended."""
        for ue in dict.fromkeys(state["subject"] for state in changed if "wanted" in state):
            self.set_ue_timers(ue)
            # New timers can end a monitor, so the monitors are read again after each one.
            while self._ues.get(ue) and (
                outdated := first_outdated(self.monitors.setting_timers(ue))
            ):
                self._apply_ue_timers(*outdated)

    def _apply_ue_timers(self, state: MonitorState, applied: dict[TimerMember, int]) -> None:
        """Gives a monitor the UE's new timers, and tells its client in appliedParam."""
        subscription = self.require(state["subscription"])
        resource, monitor = subscription["resource"], self.monitors.restore(subscription, state)
        assert isinstance(monitor, UeMonitor), "only a UE has timers"
        changed: AppliedParameterConfiguration = {}
        for member, value in applied.items():
            if member != "suggestedNumberOfDlPackets" and value != state["applied"][member]:
                changed[member] = value
        state["applied"] = applied
        if changed and Feature.Enhanced_param_config in features_of(resource):
            if "group" in subscription["target"]:
                identifier, name = name_of(monitor.ue, resource)
                changed["msisdns" if identifier == "msisdn" else "externalIds"] = [name]
            self.callbacks.post(
                subscription["key"], {"subscription": resource["self"], "appliedParam": changed}
            )
        monitor.on_ue_timers()
        if monitor.reports:
            self.commit(Changes(subscription, [monitor]))
        else:
            self.monitors.save(monitor)

    def _on_deadline(self, state: MonitorState, due: float) -> None:
        subscription = self.require(state["subscription"])
        monitor = self.monitors.restore(subscription, state)
        name = min(monitor.deadlines, key=monitor.deadlines.__getitem__)
        del monitor.deadlines[name]
        monitor.on_deadline(name, due)
        self.commit(Changes(subscription, [monitor]))

    def _on_guard_time(self, key: str, _due: float) -> None:
        self._notify_or_cancel(Changes(self.require(key)), self._guard_time.take(key))

    def _on_window_end(self, key: str, _due: float) -> None:
        if subscription := self.subscriptions.get(key):
            self._notify_or_cancel(Changes(subscription), no_results())

    def _on_expiry(self, key: str, _due: float) -> TimerEffect:
        subscription = self.require(key)
        effect = self.callbacks.expired(key, subscription["client"], "monitorExpireTime")
        self.flush(subscription)
        self._remove(subscription)
        return effect

    def _on_gone(self, key: str) -> None:
        if subscription := self.subscriptions.get(key):
            self.delete(subscription)
