"""Decides which watches a subscription has (TS 29.122 clause 4.4.2.2.2)."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.model import Ue
from sbilab.scef.lookup import known_ue, ue_by
from sbilab.scef.monitoring.dispatch import Batch
from sbilab.scef.monitoring.draft import Context
from sbilab.scef.monitoring.features import Feature, named
from sbilab.scef.monitoring.identifiers import ADDED, EXCLUDED
from sbilab.scef.monitoring.negotiation import parameters_of
from sbilab.scef.monitoring.power_saving import conflicts
from sbilab.scef.monitoring.types import TYPES
from sbilab.scef.monitoring.watch import Record, UeWatch, Watch, WatchState, types_of
from sbilab.scef.monitoring.watches import Watches

# The watches that new ones take over from, by type and subject.
Former = Mapping[tuple[str, str], WatchState]


class Enrolment:
    def __init__(self, context: Context, watches: Watches) -> None:
        self._network = context.network
        self._policy = context.policy
        self._watches = watches

    def afresh(self, record: Record, old: Record | None = None) -> Batch:
        """For a POST or a PUT: the members are read from the network, and counts are zero."""
        target, request, ues = record["target"], record["resource"], self._network.ues
        earlier: Mapping[str, Any] = old["resource"] if old else {}
        members: dict[str, Ue] = {}
        if "group" in target:
            members = {ue["externalId"]: ue for ue in ues.in_group(target["group"])}
            members |= {ue["externalId"]: ue for ue, _ in self._listed(ADDED, request, earlier)}
            excluded = [ue for ue, _ in self._listed(EXCLUDED, request, earlier)]
            for ue in excluded:
                members.pop(ue["externalId"], None)
            _strike(record, ADDED, excluded)
        elif "ue" in target:
            members = {target["ue"]: ues.require(target["ue"])}
        removed = self._watches.of_subscription(record["key"]) if old else []
        former = _former({**state, "sent": {}} for state in removed)
        return self._started(Batch(record, removed=removed), members, former)

    def amended(self, record: Record, old: Record) -> Batch:
        """For a PATCH: members and counts stay, and only what has changed starts again."""
        request, earlier = record["resource"], old["resource"]
        states = self._watches.of_subscription(record["key"])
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

        if parameters_of(request) != parameters_of(earlier):
            ues = {key: self._network.ues.require(key) for key in staying}
            if "ue" in record["target"]:
                ues = {record["target"]["ue"]: self._network.ues.require(record["target"]["ue"])}
            return self._started(Batch(record, removed=states), ues | added, _former(states))
        batch = Batch(record, removed=[state for state in states if state["subject"] in excluded])
        for state in states:
            if state["subject"] not in excluded:
                self._recount(batch, state)
        for ue in added.values():
            self.add(batch, ue, {})
        return batch

    def add(self, batch: Batch, ue: Ue, former: Former) -> None:
        """Starts a UE's watches, all or none. A group carries on without a member that fails."""
        record, key = batch.record, ue["externalId"]
        names = [name for name in types_of(record["resource"]) if TYPES[name].scope == "ue"]
        watches = [self._start(record, name, key, former, ue) for name in names]
        obstacle = next(
            (found for watch in watches for found in self._obstacles(record, watch)), None
        )
        if obstacle is None:
            batch.watches += watches
        elif "group" in record["target"]:
            batch.failed.setdefault(obstacle[0], []).append(key)
        else:
            raise obstacle[1]

    def _started(self, batch: Batch, members: Mapping[str, Ue], former: Former) -> Batch:
        record = batch.record
        for ue in members.values():
            self.add(batch, ue, former)
        names = types_of(record["resource"])
        for name in names:
            if TYPES[name].scope != "ue":
                subject = record["target"]["slice"] if TYPES[name].scope == "slice" else ""
                batch.watches.append(self._start(record, name, subject, former))
        batch.watches.sort(key=lambda watch: names.index(watch.state["type"]))
        return batch

    def _start(
        self, record: Record, name: str, subject: str, former: Former, ue: Ue | None = None
    ) -> Watch:
        watch = self._watches.new(record, name, subject, former.get((name, subject)))
        if ue is not None and isinstance(watch, UeWatch):
            watch.ue = ue
        watch.start()
        return watch

    def _recount(self, batch: Batch, state: WatchState) -> None:
        """A new maximumNumberOfReports can finish a watch, or give a finished one more to do."""
        watch = self._watches.revive(batch.record, state)
        if state["active"] and not watch.tally.allows():
            state["active"] = False
            batch.watches.append(watch)
        elif not state["active"] and watch.tally.allows():
            former = _former([state])
            batch.watches.append(self._start(batch.record, state["type"], state["subject"], former))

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


def _former(states: Iterable[WatchState]) -> Former:
    return {(state["type"], state["subject"]): state for state in states}


def _strike(record: Record, lists: Mapping[str, str], ues: Iterable[Ue]) -> None:
    """Takes UEs off the lists. None is both added and excluded, so either can be asked again."""
    resource = cast(dict[str, Any], record["resource"])
    struck = {(identifier, ue.get(identifier)) for ue in ues for identifier in lists.values()}
    for member, identifier in lists.items():
        listed = resource.pop(member, ())
        if left := [value for value in listed if (identifier, value) not in struck]:
            resource[member] = left
