"""Carries the network's events to the subscriptions that they concern."""

from collections.abc import Callable, Iterable

from sbilab.network import events
from sbilab.network.model import Ue
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.monitors.configuration import Enrolment
from sbilab.scef.monitoring.monitors.monitor import Record, Scope, UeWatch, WatchState, features_of
from sbilab.scef.monitoring.monitors.reporting import Batch, Dispatch
from sbilab.scef.monitoring.requests.draft import Context

_UeEvent = (
    events.SessionChanged
    | events.CommunicationFailed
    | events.DownlinkData
    | events.DdnFailed
    | events.UeContacted
)


class Listeners:
    def __init__(self, context: Context, dispatch: Dispatch, enrolment: Enrolment) -> None:
        self._dispatch = dispatch
        self._watches = dispatch.watches
        self._enrolment = enrolment
        subscribe = context.runtime.events.subscribe
        subscribe(events.UeChanged, self._on_ue)
        subscribe(events.GroupChanged, self._on_group)
        subscribe(events.SliceChanged, self._on_slice)
        subscribe(events.SliceUsageChanged, lambda event: self._tell(event, event.slice["id"]))
        for kind in _UeEvent.__args__:
            subscribe(kind, self._on_activity)

    def _on_activity(self, event: _UeEvent) -> None:
        self._tell(event, event.ue["externalId"], event.ue)

    def _on_ue(self, event: events.UeChanged) -> None:
        old, new = event.old, event.new
        if new is None:
            assert old is not None
            states = self._watches.about("ue", old["externalId"])
            self._each(_subscriptions(states), lambda record: self._lose(record, old))
            return
        before = old["groups"] if old else []
        for group in before:
            if group not in new["groups"]:
                self._each(self._of_group(group), lambda record: self._lose(record, new))
        self._tell(event, new["externalId"], new)
        for group in new["groups"]:
            if group not in before:
                self._each(self._of_group(group), lambda record: self._gain(record, new))

    def _on_group(self, event: events.GroupChanged) -> None:
        if event.old and not event.new:
            self._each(self._of_group(event.old["externalGroupId"]), self._withdraw)

    def _on_slice(self, event: events.SliceChanged) -> None:
        if event.new:
            self._tell(event, event.new["id"])
        elif event.old:
            self._each(
                _subscriptions(self._watches.about("slice", event.old["id"])), self._withdraw
            )

    def _tell(self, event: object, subject: str, ue: Ue | None = None) -> None:
        scope: Scope = "slice" if ue is None else "ue"
        awaiting = _subscriptions(self._watches.awaiting(event, scope, subject))
        first = next(iter(awaiting), None)

        def tell(record: Record) -> None:
            states = awaiting[record["key"]]
            if record["key"] != first:  # settling one subscription can change the next's timers
                states = list(filter(None, map(self._watches.reread, states)))
            watches = [self._watches.revive(record, state) for state in states if state["active"]]
            for watch in watches:
                if ue is not None and isinstance(watch, UeWatch):
                    watch.ue = ue
                watch.on_event(event)
            self._dispatch.settle(Batch(record, watches))

        self._each(awaiting, tell)

    def _withdraw(self, record: Record) -> None:
        """TS 29.122 clause 4.4.2.4."""
        self._dispatch.cancel(record, {})

    def _lose(self, record: Record, ue: Ue) -> None:
        if "group" not in record["target"]:
            self._withdraw(record)
        elif states := self._watches.of_member(record, ue["externalId"]):
            batch, request = Batch(record, removed=states), record["resource"]
            if ue.get("msisdn") in request.get("addedMsisdns", ()):
                batch.news["cancelMsisdns"] = [ue["msisdn"]]
            elif Feature.Partial_group_modification in features_of(request):
                batch.news["cancelExternalIds"] = [ue["externalId"]]
            self._dispatch.settle(batch)

    def _gain(self, record: Record, ue: Ue) -> None:
        """Without Partial_group_modification, the members are those of the configuration."""
        request, key = record["resource"], ue["externalId"]
        if (
            Feature.Partial_group_modification in features_of(request)
            and key not in request.get("excludedExternalIds", ())
            and ue.get("msisdn") not in request.get("excludedMsisdns", ())
            and not self._watches.of_member(record, key)
        ):
            batch = Batch(record, news={"addedExternalIds": [key]})
            self._enrolment.add(batch, ue)
            self._dispatch.settle(batch)

    def _of_group(self, group: str) -> list[str]:
        return self._dispatch.records.keys(f"group:{group}")

    def _each(self, keys: Iterable[str], act: Callable[[Record], None]) -> None:
        for key in keys:
            if record := self._dispatch.records.get(key):
                act(record)


def _subscriptions(states: Iterable[WatchState]) -> dict[str, list[WatchState]]:
    grouped: dict[str, list[WatchState]] = {}
    for state in states:
        grouped.setdefault(state["subscription"], []).append(state)
    return grouped
