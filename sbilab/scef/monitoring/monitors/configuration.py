"""Decides which watches a subscription has (TS 29.122 clause 4.4.2.2.2)."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.model import Ue
from sbilab.scef.lookup import known_ue, ue_by
from sbilab.scef.monitoring.features import Feature, named
from sbilab.scef.monitoring.monitors.monitor import Record, UeWatch, Watch, WatchState, types_of
from sbilab.scef.monitoring.monitors.reporting import Batch
from sbilab.scef.monitoring.monitors.stored import Watches, subject_of
from sbilab.scef.monitoring.requests.draft import Context
from sbilab.scef.monitoring.requests.identifiers import ADDED, EXCLUDED
from sbilab.scef.monitoring.types.power_saving import conflicts
from sbilab.scef.monitoring.types.table import TYPES

# The watches that new ones take over from, by `_lineage`.
Former = Mapping[tuple[str, str], WatchState]


class Enrolment:
    def __init__(self, context: Context, watches: Watches) -> None:
        self._network = context.network
        self._policy = context.policy
        self._watches = watches

    def afresh(self, record: Record, old: Record | None = None, ue: Ue | None = None) -> Batch:
        """For a POST or a PUT: the members are read from the network, and counts are zero.

        `ue` is the one UE of the request, if that has been read already.
        """
        target, request = record["target"], record["resource"]
        members: list[Ue] = []
        if "group" in target:
            members = self._members(record, old["resource"] if old else {})
        elif "ue" in target:
            members = [ue or self._network.ues.require(target["ue"])]
        batch = Batch(record, removed=self._watches.of_subscription(old) if old else [])
        former = _former({**state, "sent": {}} for state in batch.removed) if old else {}
        self._start_types(batch, types_of(request), members, former)
        return _in_order(batch)

    def amended(self, record: Record, old: Record) -> Batch:
        """For a PATCH: members and counts stay, and only what has changed starts again."""
        target, states = record["target"], self._watches.of_subscription(old)
        staying: list[str] = [target["ue"]] if "ue" in target else []
        added: list[Ue] = []
        excluded: list[str] = []
        if "group" in target and "group" in old["target"]:
            staying, added, excluded = self._turnover(record, old, states)
        elif "group" in target:  # its first type about UEs has come
            staying = [ue["externalId"] for ue in self._members(record, old["resource"])]

        batch, names = Batch(record), types_of(record["resource"])
        changed = [name for name in names if not _is_unchanged(name, record, old)]
        ues = map(self._network.ues.require, staying if changed else ())
        self._start_types(batch, changed, ues, _former(states))
        leaving = {*excluded, *(key for keys in batch.failed.values() for key in keys)}
        for state in states:
            if (
                state["subject"] in leaving
                or state["type"] in changed
                or state["type"] not in names
            ):
                batch.removed.append(state)
            else:
                self._carry_on(batch, state)
        for ue in added:
            self.add(batch, ue)
        return _in_order(batch)

    def add(self, batch: Batch, ue: Ue) -> None:
        """For a new member of the group."""
        names = [name for name in types_of(batch.record["resource"]) if TYPES[name].scope == "ue"]
        self._start_types(batch, names, [ue], {})

    def _members(self, record: Record, earlier: Mapping[str, Any]) -> list[Ue]:
        """The group as the network has it, with the UEs that the request adds and excludes."""
        request, group = record["resource"], self._network.ues.in_group(record["target"]["group"])
        members = {ue["externalId"]: ue for ue in group}
        members |= {ue["externalId"]: ue for ue, _ in self._listed(ADDED, request, earlier)}
        excluded = [ue for ue, _ in self._listed(EXCLUDED, request, earlier)]
        for member in excluded:
            members.pop(member["externalId"], None)
        _strike(record, ADDED, excluded)
        return list(members.values())

    def _turnover(
        self, record: Record, old: Record, states: list[WatchState]
    ) -> tuple[list[str], list[Ue], list[str]]:
        """Who stays in the group through a PATCH, who is added, and who is excluded."""
        request, earlier = record["resource"], old["resource"]
        members = dict.fromkeys(s["subject"] for s in states if TYPES[s["type"]].scope == "ue")
        added = {
            ue["externalId"]: ue
            for ue, at in self._listed(ADDED, request, earlier)
            if at and ue["externalId"] not in members
        }
        excluded = {}
        for ue, at in self._listed(EXCLUDED, request, earlier):
            if at:
                self._require_member(record, ue, at, {*members, *added})
                excluded[ue["externalId"]] = ue
                added.pop(ue["externalId"], None)
        _strike(record, ADDED, excluded.values())
        _strike(record, EXCLUDED, added.values())
        staying = [key for key in members if key not in excluded]
        return staying, list(added.values()), list(excluded)

    def _start_types(
        self, batch: Batch, names: list[str], ues: Iterable[Ue], former: Former
    ) -> None:
        record, of_ues = batch.record, [name for name in names if TYPES[name].scope == "ue"]
        for ue in ues:
            self._admit(
                batch, [self._start(record, n, ue["externalId"], former, ue) for n in of_ues]
            )
        for name in names:
            if name not in of_ues:
                batch.watches.append(self._start(record, name, subject_of(record, name), former))

    def _admit(self, batch: Batch, watches: list[Watch]) -> None:
        """Takes one UE's watches, all or none. A group carries on without a member that fails."""
        for watch in watches:
            for reason, refusal in self._obstacles(batch.record, watch):
                if "group" not in batch.record["target"]:
                    raise refusal
                batch.failed.setdefault(reason, []).append(watch.state["subject"])
                return
        batch.watches += watches

    def _start(
        self, record: Record, name: str, subject: str, former: Former, ue: Ue | None = None
    ) -> Watch:
        watch = self._watches.new(record, name, subject, former.get(_lineage(name, subject)))
        if ue is not None and isinstance(watch, UeWatch):
            watch.ue = ue
        watch.start()
        return watch

    def _carry_on(self, batch: Batch, state: WatchState) -> None:
        """A new maximumNumberOfReports can finish a watch, or give a finished one more to do."""
        watch = self._watches.revive(batch.record, state)
        allowed, grouped = watch.tally.allows(), "group" in batch.record["target"]
        if allowed and not state["active"]:
            former = _former([state])
            batch.removed.append(state)
            batch.watches.append(self._start(batch.record, state["type"], state["subject"], former))
        elif grouped != state["grouped"]:  # it is found by other terms, so it is stored anew
            batch.removed.append(state)
            state["active"], state["grouped"], watch.was_active = allowed, grouped, None
            batch.watches.append(watch)
        elif state["active"] and not allowed:
            state["active"] = False
            batch.watches.append(watch)

    def _obstacles(self, record: Record, watch: Watch) -> Iterator[tuple[str, Refusal]]:
        """Why the network cannot configure it: a member's resultReason, or a UE's refusal."""
        assert isinstance(watch, UeWatch)
        plmn, allowed = watch.ue["servingPlmn"], self._policy.terms(record["client"]).roaming_plmns
        barred = allowed is not None and f"{plmn['mcc']}-{plmn['mnc']}" not in allowed
        if barred and plmn != self._network.plmn and not watch.detected_at_home:
            detail = "the UE roams where it cannot be monitored (setting scef.roaming_plmns)"
            yield "ROAMING_NOT_ALLOWED", Refusal(Cause.OPERATION_PROHIBITED, detail)
        state, sharing = watch.state, Feature.Enhanced_param_config
        if state["active"] and "wanted" in state and sharing not in watch.agreed:
            for member in conflicts(state, self._watches.setting_timers(state["subject"])):
                detail = (
                    f"another subscription has set the UE's timer that {member} sets;"
                    f" feature {named(sharing)} lets them share it"
                )
                yield (
                    "OTHER_REASON",
                    Refusal(
                        Cause.MODIFICATION_NOT_ALLOWED, detail, pointer(member), blameless=True
                    ),
                )

    def _listed(
        self, lists: Mapping[str, str], request: Mapping[str, Any], earlier: Mapping[str, Any]
    ) -> Iterator[tuple[Ue, str | None]]:
        """The UEs in the lists. One that is new there must exist, and comes with its pointer."""
        for member, identifier in lists.items():
            known = set(earlier.get(member, ()))
            for index, value in enumerate(request.get(member, ())):
                at = pointer(member, index)
                if value not in known:
                    yield ue_by(self._network, identifier, value, at), at
                elif ue := known_ue(self._network, identifier, value):
                    yield ue, None

    def _require_member(self, record: Record, ue: Ue, at: str, members: set[str]) -> None:
        if ue["externalId"] not in members and record["target"]["group"] not in ue["groups"]:
            detail = f"{quoted(ue['externalId'])} is not a member of the group"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, blameless=True)


def _is_unchanged(name: str, record: Record, old: Record) -> bool:
    """The same afServiceId can name another slice by now, so the subject counts too."""
    request: Mapping[str, Any] = record["resource"]
    earlier: Mapping[str, Any] = old["resource"]
    return (
        name in types_of(earlier)
        and subject_of(record, name) == subject_of(old, name)
        and all(request.get(member) == earlier.get(member) for member in TYPES[name].parameters)
    )


def _in_order(batch: Batch) -> Batch:
    """Reports come in the order of the request's types."""
    if len(batch.watches) > 1:
        names = types_of(batch.record["resource"])
        batch.watches.sort(key=lambda watch: names.index(watch.state["type"]))
    return batch


def _former(states: Iterable[WatchState]) -> Former:
    return {_lineage(state["type"], state["subject"]): state for state in states}


def _lineage(name: str, subject: str) -> tuple[str, str]:
    """Each UE has its own count. A type about a slice has one, whichever the slice."""
    return name, subject if TYPES[name].scope == "ue" else ""


def _strike(record: Record, lists: Mapping[str, str], ues: Iterable[Ue]) -> None:
    """Takes UEs off the lists. None is both added and excluded, so either can be asked again."""
    resource = cast(dict[str, Any], record["resource"])
    struck = {(identifier, ue.get(identifier)) for ue in ues for identifier in lists.values()}
    for member, identifier in lists.items():
        listed = resource.pop(member, ())
        if left := [value for value in listed if (identifier, value) not in struck]:
            resource[member] = left
