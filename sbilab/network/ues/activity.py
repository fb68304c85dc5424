"""A UE's traffic, and the one-off events that the lab API calls happenings. Neither is stored."""

from collections.abc import Mapping
from typing import Any, cast

from sbilab.common.refusal import quoted
from sbilab.network import schema
from sbilab.network.events import Communicated, CommunicationFailed, DdnFailed, RadioLinkFailed
from sbilab.network.model import Communication, Endpoint, FailureCause, Session, Ue, is_reachable
from sbilab.network.refusals import conflict, invalid, located_at
from sbilab.network.resources import LabInput
from sbilab.network.state import State
from sbilab.network.ues import addresses
from sbilab.network.ues.downlink import Downlink, packet_for
from sbilab.network.ues.lifecycle import Ues
from sbilab.network.ues.sessions import Sessions

# The members that each type of happening may have, apart from `type`.
_MEMBERS_OF: Mapping[str, tuple[str, ...]] = {
    "COMMUNICATION_FAILURE": ("cause",),
    "DOWNLINK_DATA": ("source", "session", "maxWaitTime"),
    "DDN_FAILURE": ("source", "session"),
}


class Activity:
    def __init__(self, state: State, ues: Ues, sessions: Sessions, downlink: Downlink) -> None:
        self._state = state
        self._ues = ues
        self._sessions = sessions
        self._downlink = downlink

    def communicate(self, external_id: str, traffic: LabInput) -> Communication:
        ue = self._ues.require(external_id)
        schema.check("Traffic", traffic)
        record: dict[str, Any] = {"duration": 0, "ulVolume": 0, "dlVolume": 0, **traffic}
        if "destination" in traffic:
            record["destination"] = _endpoint(traffic, "destination")
        if not is_reachable(ue):
            raise conflict(f"UE {quoted(external_id)} cannot be reached, so it has no traffic")
        session = self._session(ue, traffic)
        if session is None:
            raise conflict(f"UE {quoted(external_id)} has no session to carry traffic")
        start = self._state.runtime.clock.now() - record["duration"]
        record.update(ue=external_id, cell=ue["cell"], start=start)
        record.update(session=session["id"], dnn=session["dnn"])
        if "slice" in session:
            record["slice"] = session["slice"]
        communication = cast(Communication, record)
        with self._state.change():
            self._state.publish(Communicated(self._ues.contact(external_id), communication))
        return communication

    def trigger(self, external_id: str, happening: LabInput) -> dict[str, Any]:
        """Carries out a happening and returns it, with the delivery `status` for downlink data."""
        ue = self._ues.require(external_id)
        schema.check("Happening", happening)
        kind, result = happening["type"], dict(happening)
        for member in happening:
            if member != "type" and member not in _MEMBERS_OF.get(kind, ()):
                raise invalid(f"a happening of type {kind} has no {member}", member)
        with self._state.change():
            match kind:
                case "COMMUNICATION_FAILURE":
                    self._state.publish(CommunicationFailed(ue, _cause(happening)))
                case "DOWNLINK_DATA":
                    source, wait = _endpoint(happening, "source"), happening.get("maxWaitTime")
                    session = self._session(ue, happening)
                    result["status"] = self._downlink.send(ue, session, source, wait)
                case "DDN_FAILURE":
                    source = _endpoint(happening, "source")
                    packet = packet_for(self._session(ue, happening), source)
                    self._state.publish(DdnFailed(ue, packet))
                case "CONTACT":
                    self._ues.contact(external_id)
                case "PURGE":
                    self._ues.purge(external_id)
                case "RADIO_LINK_FAILURE":
                    self._state.publish(RadioLinkFailed(ue))
        return result

    def _session(self, ue: Ue, given: LabInput) -> Session | None:
        """The session that the input names, or else the UE's oldest."""
        key = ue["externalId"]
        if "session" not in given:
            return next(iter(self._sessions.of(key)), None)
        session = self._sessions.get(key, given["session"])
        if session is None:
            raise conflict(f"UE {quoted(key)} has no session {given['session']}", "session")
        return session


def _endpoint(given: LabInput, member: str) -> Endpoint:
    with located_at(member):
        return cast(Endpoint, addresses.canonical(given.get(member, {})))


def _cause(happening: LabInput) -> FailureCause:
    if "cause" not in happening:
        raise invalid("a COMMUNICATION_FAILURE needs a cause, such as a ranNasCause", "cause")
    cause: FailureCause = happening["cause"]
    if "ranNasCause" in cause and len(cause) > 1:
        raise invalid("ranNasCause excludes the other members of cause", "cause", "ranNasCause")
    return cause
