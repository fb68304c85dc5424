"""Sends what a subscription has to tell, and ends it (TS 29.122 clauses 4.4.2.3 to 4.4.2.5)."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from sbilab.common.times import parse_time
from sbilab.generated.monitoring_event import MonitoringEventReport
from sbilab.runtime.store.collection import Collection
from sbilab.scef.callbacks import Callbacks
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.monitors.monitor import (
    Record,
    UeWatch,
    Watch,
    WatchState,
    features_of,
    next_beat,
)
from sbilab.scef.monitoring.monitors.stored import Watches
from sbilab.scef.monitoring.requests.draft import Context
from sbilab.scef.monitoring.types.power_saving import TIMERS, PowerSaving, combine

_REPORTS = "monitoringEventReports"


@dataclass
class Batch:
    """All that one request, event or alarm does to one subscription."""

    record: Record
    watches: list[Watch] = field(default_factory=list)
    removed: list[WatchState] = field(default_factory=list)
    # Members of the group that could not be configured, by resultReason.
    failed: dict[str, list[str]] = field(default_factory=dict)
    # Further members of the notification. No guard time holds these back.
    news: dict[str, Any] = field(default_factory=dict)

    def take_reports(self) -> list[MonitoringEventReport]:
        reports = [report for watch in self.watches for report in watch.reports]
        for watch in self.watches:
            watch.reports.clear()
        return reports


class _Held(TypedDict):
    key: str
    subscription: str
    content: dict[str, list[Any]]


def _terms(record: Record) -> Iterator[str]:
    yield f"client:{record['client']}"
    yield f"fingerprint:{record['fingerprint']}"
    if "group" in record["target"]:
        yield f"group:{record['target']['group']}"


class Dispatch:
    def __init__(self, context: Context) -> None:
        self._runtime = runtime = context.runtime
        self.records = runtime.store.collection("scef.monitoring.subscriptions", _terms)
        self.watches = Watches(context, self._on_alarm)
        self.callbacks = Callbacks(runtime, "scef.monitoring", on_gone=self._on_gone)
        self._power_saving = PowerSaving(context)
        self._held: Collection[_Held] = runtime.store.collection(
            "scef.monitoring.held", lambda held: [held["subscription"]]
        )
        self._guard = runtime.timers.kind("scef.monitoring.guard", self._on_guard)
        self._expiry = runtime.timers.kind("scef.monitoring.expiry", self._on_expiry)

    def record(self, key: str) -> Record:
        record = self.records.get(key)
        assert record is not None, "watches and timers end with their subscription"
        return record

    def store(self, record: Record, *, new: bool) -> None:
        (self.records.add if new else self.records.put)(record["key"], record)
        if expiry := record["resource"].get("monitorExpireTime"):
            self._expiry.set(record["key"], parse_time(expiry))
        elif not new:
            self._expiry.cancel(record["key"])

    def settle(self, batch: Batch) -> None:
        """Saves the batch and sends its outcome. Changes to the network come last."""
        record = batch.record
        for state in batch.removed:
            self.watches.delete(state)
        for watch in batch.watches:
            self.watches.save(watch)
        failures = [{"resultReason": why, "externalIds": ues} for why, ues in batch.failed.items()]
        content = {_REPORTS: batch.take_reports(), "configResults": failures}
        guard_time = record["resource"].get("groupReportGuardTime")
        if guard_time and any(content.values()):
            self._hold(record, content, guard_time)
            content = {}
        if self._is_complete(batch):
            self.cancel(record, content | batch.news)
        else:
            self._post(record, content | batch.news)
        come_or_gone = [w.state for w in batch.watches if not (w.was_active and w.state["active"])]
        self._retime(batch.removed + come_or_gone)
        for watch in batch.watches:
            for action in watch.actions:
                action()

    def flush(self, record: Record) -> None:
        """Sends all that is held back, as before a change of configuration."""
        self._post(record, self._take_back(record))

    def cancel(self, record: Record, content: Mapping[str, Any]) -> None:
        """Ends the subscription, and tells the client."""
        last = _merged(self._take_back(record), content)
        self._post(record, {**last, "cancelInd": True})
        self._remove(record)

    def delete(self, record: Record) -> list[MonitoringEventReport]:
        """Ends it at the client's wish. Returns the reports that were held back."""
        reports: list[MonitoringEventReport] = self._take_back(record).get(_REPORTS, [])
        self.callbacks.close(record["key"], discard=True)
        self._remove(record)
        return reports

    def _is_complete(self, batch: Batch) -> bool:
        record = batch.record
        if any(watch.state["active"] for watch in batch.watches):
            return False
        # A group that has only an expiry time may gain members again.
        if "group" in record["target"] and "maximumNumberOfReports" not in record["resource"]:
            return False
        return not self.watches.any_active(record) and self._guard.due(record["key"]) is None

    def _post(self, record: Record, content: Mapping[str, Any]) -> None:
        if told := {member: value for member, value in content.items() if value}:
            self.callbacks.post(record["key"], {"subscription": record["resource"]["self"], **told})

    def _hold(self, record: Record, content: Mapping[str, Any], guard_time: int) -> None:
        key, entry = record["key"], uuid.uuid4().hex
        self._held.put(entry, {"key": entry, "subscription": key, "content": dict(content)})
        if self._guard.due(key) is None:
            # The timer restarts by itself in the standard; here it runs only while it is needed.
            self._guard.set(key, next_beat(record["since"], guard_time, self._runtime.clock.now()))

    def _take_held(self, key: str) -> dict[str, Any]:
        entries = self._held.values(key)
        for entry in entries:
            self._held.delete(entry["key"])
        self._guard.cancel(key)
        return _merged(*(entry["content"] for entry in entries))

    def _take_back(self, record: Record) -> dict[str, Any]:
        """What waits for the guard time, and what the watches hold back themselves."""
        batch = Batch(record)
        for state in self.watches.of_subscription(record):
            watch = self.watches.revive(record, state)
            watch.release()
            if watch.reports:
                self.watches.save(watch)
                batch.watches.append(watch)
        return _merged(self._take_held(record["key"]), {_REPORTS: batch.take_reports()})

    def _remove(self, record: Record) -> None:
        key = record["key"]
        states = self.watches.of_subscription(record)
        for state in states:
            self.watches.delete(state)
        self.records.delete(key)
        self._expiry.cancel(key)
        self.callbacks.close(key)
        self._retime(states)

    def _retime(self, changed: list[WatchState]) -> None:
        """Combines anew the timers of the UEs whose watches have changed."""
        for ue in dict.fromkeys(state["subject"] for state in changed if "wanted" in state):
            timers = combine(self.watches.setting_timers(ue))
            self._power_saving.apply(ue, timers)
            # Each step can end other watches, so the next is looked up afresh.
            while outdated := self._outdated(ue):
                self._tell_timers(*outdated)

    def _outdated(self, ue: str) -> tuple[WatchState, dict[str, int]] | None:
        states = self.watches.setting_timers(ue)
        timers = combine(states)
        for state in states:
            applied = {member: timers[TIMERS[member]] for member in state["wanted"]}
            if applied != state["applied"]:
                return state, applied
        return None

    def _tell_timers(self, state: WatchState, applied: dict[str, int]) -> None:
        record = self.record(state["subscription"])
        watch = self.watches.revive(record, state)
        assert isinstance(watch, UeWatch), "only a UE has timers"
        told = {
            member: value
            for member, value in applied.items()
            if value != state["applied"][member] and member != "suggestedNumberOfDlPackets"
        }
        state["applied"] = applied
        if told and Feature.Enhanced_param_config in features_of(record["resource"]):
            whom = {"externalIds": [state["subject"]]} if "group" in record["target"] else {}
            self._post(record, {"appliedParam": told | whom})
        watch.on_timers()
        if watch.reports:
            self.settle(Batch(record, [watch]))
        else:
            self.watches.save(watch)

    def _on_alarm(self, state: WatchState, due: float) -> None:
        record = self.record(state["subscription"])
        watch = self.watches.revive(record, state)
        name = min(watch.alarms, key=watch.alarms.__getitem__)
        del watch.alarms[name]
        watch.on_alarm(name, due)
        self.settle(Batch(record, [watch]))

    def _on_guard(self, key: str, _due: float) -> None:
        self.settle(Batch(self.record(key), news=self._take_held(key)))

    def _on_expiry(self, key: str, _due: float) -> None:
        record = self.record(key)
        self.flush(record)
        self._remove(record)

    def _on_gone(self, key: str) -> None:
        if record := self.records.get(key):
            self.delete(record)


def _merged(*contents: Mapping[str, Any]) -> dict[str, Any]:
    """Joins the lists of several parts of one notification."""
    merged: defaultdict[str, list[Any]] = defaultdict(list)
    for content in contents:
        for member, values in content.items():
            merged[member] += values
    return dict(merged)
