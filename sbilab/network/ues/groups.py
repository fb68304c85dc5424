"""Groups of UEs. Membership is stored in each UE, not in the group."""

from typing import Any

from sbilab.network.events import GroupChanged
from sbilab.network.model import Group
from sbilab.network.resources import LabInput, Resources
from sbilab.network.state import State
from sbilab.network.ues.lifecycle import Ues


class Groups(Resources[Group]):
    noun, schema_name, key_member = "group", "Group", "externalGroupId"

    def __init__(self, state: State, ues: Ues) -> None:
        super().__init__(state, state.groups)
        self._ues = ues

    def by_internal_id(self, internal_group_id: str) -> Group | None:
        return self._find_by("internalGroupId", internal_group_id.lower())

    def members(self, external_group_id: str) -> list[str]:
        return self._state.ues.keys(f"group:{external_group_id}")

    def _merged(self, old: Group, patch: LabInput) -> dict[str, Any]:
        emptied: LabInput = {"members": []} if patch.get("members", []) is None else {}
        return super()._merged(old, {**patch, **emptied})

    def _write(self, old: Group | None, given: dict[str, Any]) -> Group:
        key = given["externalGroupId"]
        internal = given.get("internalGroupId") or (
            old["internalGroupId"] if old else self._new_id()
        )
        new: Group = {"externalGroupId": key, "internalGroupId": internal.lower()}
        self._require_unique(old, new, "internalGroupId")
        if new != old:
            self.documents.put(key, new)
            self._state.publish(GroupChanged(old, new))
        if "members" in given:
            for index, member in enumerate(given["members"]):
                self._ues.resolve(member, "members", index)
            self._set_members(key, given["members"])
        return new

    def _remove(self, old: Group) -> None:
        self._state.publish(GroupChanged(old, None))
        self._set_members(old["externalGroupId"], [])

    def _set_members(self, key: str, members: list[str]) -> None:
        present, wanted = dict.fromkeys(self.members(key)), dict.fromkeys(members)
        # Add before removing, because a subscription ends if its group is empty for a moment.
        for member in wanted | present:
            if (member in present) != (member in wanted):
                others = [group for group in self._ues.require(member)["groups"] if group != key]
                self._ues.patch(member, {"groups": [*others, key] if member in wanted else others})

    def _new_id(self) -> str:
        plmn = self._state.plmn
        while True:
            # TS 23.003 clause 19.9: service id, MCC, MNC and local group id.
            internal = f"ffffffff-{plmn['mcc']}-{plmn['mnc']}-{self._state.increment('groups'):08x}"
            if self.by_internal_id(internal) is None:
                return internal
