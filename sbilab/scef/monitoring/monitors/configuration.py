"""Decides which monitors a subscription has (TS 29.122 clause 4.4.2.2.2)."""

from collections.abc import Iterable, Iterator

from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.model import Ue
from sbilab.network.ues.states import known
from sbilab.scef.monitoring.features import Feature, describe
from sbilab.scef.monitoring.model import Context, StoredSubscription, types_of
from sbilab.scef.monitoring.monitors.group_members import patch_members, read_members
from sbilab.scef.monitoring.monitors.monitor import Monitor, MonitorState, UeMonitor
from sbilab.scef.monitoring.monitors.power_saving import combine, conflicts, keep_applied
from sbilab.scef.monitoring.monitors.reporting import Changes
from sbilab.scef.monitoring.monitors.stored import MonitorStore, subject_of
from sbilab.scef.monitoring.types.table import TYPES, ue_types


class Predecessors:
    """In an update, the old monitors whose report counts and memory the new ones take over."""

    def __init__(
        self, states: Iterable[MonitorState], request: Subscription | None, *, patched: bool
    ) -> None:
        self._states = {_predecessor_key(one["type"], one["subject"]): one for one in states}
        self.request = request
        self.patched = patched

    def of(self, name: str, subject: str) -> MonitorState | None:
        return self._states.get(_predecessor_key(name, subject))


class Configurator:
    """Works out which monitors to start, keep and remove, for `MonitoringReporter.commit`."""

    def __init__(self, context: Context, monitors: MonitorStore) -> None:
        self._network = context.network
        self._monitors = monitors

    def configure(
        self, subscription: StoredSubscription, old: StoredSubscription | None = None
    ) -> Changes:
        """Starts all monitors for a POST or a PUT. Report counts begin at zero.

        A group's members are read from the network.
        """
        target, request = subscription["target"], subscription["resource"]
        earlier = old["resource"] if old else None
        members: list[Ue] = []
        if "group" in target:
            members = read_members(self._network, subscription, earlier)
        elif "ue" in target:
            members = [self._network.ues.require(target["ue"])]
        changes = Changes(subscription, removed=self._monitors.of_subscription(old) if old else [])
        predecessors = Predecessors(
            ({**state, "sent": {}} for state in changes.removed), earlier, patched=False
        )
        self._start_types(changes, types_of(request), members, predecessors)
        return _in_request_order(changes)

    def reconfigure(self, subscription: StoredSubscription, old: StoredSubscription) -> Changes:
        """For a PATCH, restarts only the types that have changed. Members and counts are kept."""
        target, stored = subscription["target"], self._monitors.of_subscription(old)
        states = [state for state in stored if "left" not in state]
        staying: list[str] = [target["ue"]] if "ue" in target else []
        added: list[Ue] = []
        excluded: list[str] = []
        if "group" in target and "group" in old["target"] and ue_types(types_of(old["resource"])):
            monitored = (s["subject"] for s in states if TYPES[s["type"]].scope == "ue")
            staying, added, excluded = patch_members(
                self._network, subscription, old["resource"], monitored
            )
        elif "group" in target:  # the PATCH may add the first type that is about UEs
            members = read_members(self._network, subscription, old["resource"])
            staying = [ue["externalId"] for ue in members]

        changes, names = Changes(subscription), types_of(subscription["resource"])
        changed = [name for name in names if not _is_unchanged(name, subscription, old)]
        ues = map(self._network.ues.require, staying if changed else ())
        predecessors = Predecessors(states, old["resource"], patched=True)
        self._start_types(changes, changed, ues, predecessors)
        leaving = {*excluded, *(key for keys in changes.failed.values() for key in keys)}
        changes.removed += [s for s in stored if "left" in s and s["type"] not in names]
        for state in states:
            if state["type"] in names and _is_of(state, leaving):
                changes.left.append(state)
            elif state["type"] in changed or state["type"] not in names:
                changes.removed.append(state)
            else:
                self._keep(changes, state)
        for ue in added:
            self.add_member(changes, ue)
        return _in_request_order(changes)

    def add_member(self, changes: Changes, ue: Ue) -> None:
        """Starts the monitors of a UE that is new in the group, or back in it."""
        names = ue_types(types_of(changes.subscription["resource"]))
        earlier = self._monitors.of_member(changes.subscription, ue["externalId"])
        changes.removed += earlier
        self._start_types(changes, names, [ue], Predecessors(earlier, None, patched=False))

    def _start_types(
        self, changes: Changes, names: list[str], ues: Iterable[Ue], predecessors: Predecessors
    ) -> None:
        """Starts a monitor of each type: one for each UE that is named, or else a single one."""
        subscription = changes.subscription
        of_ues = ue_types(names) if subscription["target"].keys() & {"ue", "group"} else []
        for ue in ues:
            self._accept(
                changes,
                [self._start(subscription, n, ue["externalId"], predecessors, ue) for n in of_ues],
            )
        for name in names:
            if name not in of_ues:
                changes.monitors.append(
                    self._start(subscription, name, subject_of(subscription, name), predecessors)
                )

    def _accept(self, changes: Changes, monitors: list[Monitor]) -> None:
        """Accepts all of a UE's monitors or none. A group goes on without a UE that fails."""
        for monitor in monitors:
            for reason, refusal in self._failures(monitor):
                _fail(changes, monitor.state["subject"], reason, refusal)
                return
        changes.monitors += monitors

    def _start(
        self,
        subscription: StoredSubscription,
        name: str,
        subject: str,
        predecessors: Predecessors,
        ue: Ue | None = None,
        *,
        resumed: bool = False,
    ) -> Monitor:
        earlier = predecessors.of(name, subject)
        monitor = self._monitors.new(subscription, name, subject, earlier)
        if earlier:
            monitor.earlier_request, monitor.is_patched = predecessors.request, predecessors.patched
            if predecessors.patched:
                keep_applied(monitor.state, earlier)
        if ue is not None and isinstance(monitor, UeMonitor):
            monitor.ue = known(ue)
            if "wanted" in monitor.state:
                others = self._monitors.setting_timers(subject)
                others = [one for one in others if one["subscription"] != subscription["key"]]
                monitor.coming_timers = combine([*others, monitor.state])
        monitor.is_resumed = resumed
        monitor.start()
        return monitor

    def _keep(self, changes: Changes, state: MonitorState) -> None:
        """Keeps a monitor through a PATCH. A new maximumNumberOfReports may end or restart it."""
        monitor = self._monitors.restore(changes.subscription, state)
        allowed, grouped = monitor.tally.allows(), "group" in changes.subscription["target"]
        if allowed and not state["active"]:
            self._resume(changes, state)
        elif grouped != state["grouped"]:  # its index terms change, so it is stored anew
            changes.removed.append(state)
            state["active"], state["grouped"], monitor.was_active = allowed, grouped, None
            changes.monitors.append(monitor)
        elif state["active"] and not allowed:
            state["active"] = False
            changes.monitors.append(monitor)

    def _resume(self, changes: Changes, state: MonitorState) -> None:
        """Restarts a monitor that had ended, unless a consent or another's timer is in the way."""
        subscription, subject = changes.subscription, state["subject"]
        ue = self._network.ues.get(subject) if TYPES[state["type"]].scope == "ue" else None
        predecessors = Predecessors([state], subscription["resource"], patched=True)
        monitor = self._start(subscription, state["type"], subject, predecessors, ue, resumed=True)
        if ue and isinstance(monitor, UeMonitor):
            if monitor.lacks_consent:
                return
            for refusal in self._timer_conflicts(monitor):
                _fail(changes, subject, "OTHER_REASON", refusal)
                return
        changes.removed.append(state)
        changes.monitors.append(monitor)

    def _failures(self, monitor: Monitor) -> Iterator[tuple[str, Refusal]]:
        """Why the UE cannot be monitored: a resultReason for a group, or else a refusal."""
        assert isinstance(monitor, UeMonitor)
        if monitor.lacks_consent:
            detail = f"the UE's user does not consent to {monitor.purpose}"
            yield "OTHER_REASON", Refusal(Cause.USER_CONSENT_NOT_GRANTED, detail)
        if monitor.roams_out_of_reach:
            detail = "the UE roams where it cannot be monitored (setting scef.roaming_plmns)"
            yield "ROAMING_NOT_ALLOWED", Refusal(Cause.OPERATION_PROHIBITED, detail)
        yield from (("OTHER_REASON", refusal) for refusal in self._timer_conflicts(monitor))

    def _timer_conflicts(self, monitor: UeMonitor) -> Iterator[Refusal]:
        state, sharing = monitor.state, Feature.Enhanced_param_config
        if state["active"] and "wanted" in state and sharing not in monitor.agreed:
            for member in conflicts(state, self._monitors.setting_timers(state["subject"])):
                detail = (
                    f"another subscription has set the UE's timer that {member} sets;"
                    f" feature {describe(sharing)} lets them share it"
                )
                yield Refusal(
                    Cause.MODIFICATION_NOT_ALLOWED, detail, pointer(member), blameless=True
                )


def _fail(changes: Changes, ue: str, reason: str, refusal: Refusal) -> None:
    if "group" not in changes.subscription["target"]:
        raise refusal
    changes.failed.setdefault(reason, []).append(ue)


def _is_of(state: MonitorState, ues: set[str]) -> bool:
    return TYPES[state["type"]].scope == "ue" and state["subject"] in ues


def _is_unchanged(name: str, subscription: StoredSubscription, old: StoredSubscription) -> bool:
    """Compares a type's parameters, and its subject: an afServiceId may name another slice now."""
    request, earlier = subscription["resource"], old["resource"]
    return (
        name in types_of(earlier)
        and subject_of(subscription, name) == subject_of(old, name)
        and all(request.get(member) == earlier.get(member) for member in TYPES[name].parameters)
    )


def _in_request_order(changes: Changes) -> Changes:
    """Sorts the monitors, so that their reports come in the order of the request's types."""
    if len(changes.monitors) > 1:
        names = types_of(changes.subscription["resource"])
        changes.monitors.sort(key=lambda monitor: names.index(monitor.state["type"]))
    return changes


def _predecessor_key(name: str, subject: str) -> tuple[str, str]:
    """Each UE has its own report count. A slice type keeps one count even if the slice changes."""
    return name, subject if TYPES[name].scope == "ue" else ""
