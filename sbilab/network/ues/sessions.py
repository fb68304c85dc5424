"""PDU sessions: establishing and releasing them, and giving them addresses."""

from collections.abc import Mapping
from typing import Any, cast

from sbilab.common.patch import merge_patch
from sbilab.common.refusal import quoted
from sbilab.network import schema
from sbilab.network.events import SessionChanged
from sbilab.network.model import Session, Ue
from sbilab.network.refusals import conflict, invalid, not_found
from sbilab.network.resources import LabInput
from sbilab.network.state import State
from sbilab.network.topology.slices import Slices
from sbilab.network.ues import addresses
from sbilab.network.ues.applications import Applications
from sbilab.network.ues.downlink import Downlink

_IDS = range(1, 256)
_ADDRESSES_OF: Mapping[str, tuple[str, ...]] = {
    "IPV4": ("ipv4Addr",),
    "IPV6": ("ipv6Addr",),
    "IPV4V6": ("ipv4Addr", "ipv6Addr"),
    "NON_IP": (),
    "ETHERNET": ("macAddr",),
}


def require_own_addresses(state: State, ue: str, old: LabInput | None, new: LabInput) -> None:
    """An address belongs to one UE, though that UE and its sessions may share it."""
    for member in addresses.MEMBERS:
        if member in new and (old is None or old.get(member) != new[member]):
            for other in state.ues_with_address(new[member]) - {ue}:
                raise conflict(f"{member} {new[member]} belongs to UE {quoted(other)}", member)


class Sessions:
    def __init__(self, state: State, slices: Slices, downlink: Downlink) -> None:
        self._state = state
        self._slices = slices
        self._downlink = downlink
        self.applications = Applications(state)

    def of(self, external_id: str) -> list[Session]:
        """The UE's sessions, oldest first."""
        return self._state.sessions.values(f"ue:{external_id}")

    def count_ues_in_slice(self, slice_id: str) -> int:
        """How many UEs have a session in the slice. It reads every session."""
        return len({s["ue"] for s in self._state.sessions.values() if s.get("slice") == slice_id})

    def get(self, external_id: str, session_id: int) -> Session | None:
        return self._state.sessions.get(f"{external_id}/{session_id}")

    def require(self, external_id: str, session_id: int) -> Session:
        session = self.get(self._ue(external_id)["externalId"], session_id)
        if session is None:
            raise not_found("session", session_id)
        return session

    def establish(self, external_id: str, given: LabInput) -> Session:
        """A new session, under the lowest free id unless it names one."""
        used = {session["id"] for session in self.of(external_id)}
        session_id = given.get("id") or next((free for free in _IDS if free not in used), None)
        if session_id is None:
            raise conflict(f"UE {quoted(external_id)} has {len(_IDS)} sessions already")
        if session_id in used:
            raise conflict(f"UE {quoted(external_id)} has session {session_id} already", "id")
        return self._save(self._ue(external_id), session_id, None, given)

    def put(self, external_id: str, session_id: int, given: LabInput) -> Session:
        return self._save(
            self._ue(external_id), session_id, self.get(external_id, session_id), given
        )

    def _save(self, ue: Ue, session_id: int, old: Session | None, given: LabInput) -> Session:
        document = {"ue": ue["externalId"], "id": session_id, **given} | {"ue": ue["externalId"]}
        schema.check("Session", document)
        if document["id"] != session_id:
            raise invalid(f"id must stay {session_id}: it names the session", "id")
        with self._state.change():
            new = self._completed(ue, old, addresses.canonical(document))
            if new != old:
                if old is not None:
                    self.end(ue, old)
                self._begin(ue, new)
        return new

    def patch(self, external_id: str, session_id: int, patch: LabInput) -> Session:
        old = self.require(external_id, session_id)
        schema.check_removals(schema.named("Session"), patch)
        # A new type drops the old addresses. `put` restores those that the type still needs.
        dropped = dict.fromkeys(addresses.MEMBERS) if "type" in patch else {}
        return self.put(external_id, session_id, merge_patch(old, {**dropped, **patch}))

    def release(self, external_id: str, session_id: int) -> None:
        with self._state.change():
            self.end(self._ue(external_id), self.require(external_id, session_id))

    def release_all(self, external_id: str) -> None:
        with self._state.change():
            for session in self.of(external_id):
                self.end(self._ue(external_id), session)

    def end(self, ue: Ue, session: Session) -> None:
        self._downlink.flush(ue, "DISCARDED", session["id"])
        self.applications.stop_all(ue, session)
        self._state.sessions.delete(f"{session['ue']}/{session['id']}")
        self._state.publish(SessionChanged(ue, session, None, self._is_only_in_slice(session)))
        if "slice" in session:
            self._slices.change_usage(session["slice"], "sessions", -1)

    def _begin(self, ue: Ue, session: Session) -> None:
        if not ue["registered"]:
            raise conflict(f"UE {quoted(session['ue'])} is not registered, so it has no sessions")
        if "slice" in session and session["slice"] not in ue["slices"]:
            detail = f"slice {session['slice']} is not among the slices of {quoted(session['ue'])}"
            raise conflict(detail, "slice")
        require_own_addresses(self._state, session["ue"], ue, session)
        self._state.sessions.add(f"{session['ue']}/{session['id']}", session)
        if not self._state.is_loading:
            self._downlink.assign(ue, session)
            self._state.publish(SessionChanged(ue, None, session, self._is_only_in_slice(session)))
        if "slice" in session:
            self._slices.change_usage(session["slice"], "sessions", 1, "slice")

    def _is_only_in_slice(self, session: Session) -> bool:
        others = (one for one in self.of(session["ue"]) if one["id"] != session["id"])
        return all(one.get("slice") != session.get("slice") for one in others)

    def _completed(self, ue: Ue, old: Session | None, given: dict[str, Any]) -> Session:
        named = tuple(member for member in addresses.MEMBERS if member in given)
        implied = [kind for kind, members in _ADDRESSES_OF.items() if members == named != ()]
        session = given | {"dnn": given.get("dnn", "internet")}
        kind = session.setdefault("type", implied[0] if implied else "IPV4")
        if "slice" in given:
            session["slice"] = self._slices.resolve(given["slice"], "slice")
        elif ue["slices"]:
            session["slice"] = ue["slices"][0]
        for member in addresses.MEMBERS:
            if member in named and member not in _ADDRESSES_OF[kind]:
                raise invalid(f"a session of type {kind} has no {member}", member)
            if member not in named and member in _ADDRESSES_OF[kind]:
                session[member] = (old and old.get(member)) or self._new_address(ue, member)
        return cast(Session, session)

    def _new_address(self, ue: Ue, member: str) -> str:
        own = ue.get(member)
        if own and all(session.get(member) != own for session in self.of(ue["externalId"])):
            return str(own)
        while True:
            # An IPv6 session has a 64-bit prefix to itself.
            number = self._state.increment(member)
            offset = (number << 64) + 1 if member == "ipv6Addr" else number
            address = addresses.plus(member, addresses.POOLS[member], offset)
            if not self._state.ues_with_address(address):
                return address

    def _ue(self, external_id: str) -> Ue:
        ue = self._state.ues.get(external_id)
        if ue is None:
            raise not_found("UE", external_id)
        return ue
