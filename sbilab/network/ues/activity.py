"""A UE's traffic, and the one-off events that the lab API calls happenings."""

from collections.abc import Mapping
from typing import Any, cast

from sbilab.common.refusal import quoted
from sbilab.network import schema
from sbilab.network.events import (
    Communicated,
    CommunicationFailed,
    DdnFailed,
    RadioLinkFailed,
    SessionRejected,
    Signalled,
)
from sbilab.network.model import Communication, Endpoint, FailureCause, Session, Ue, is_reachable
from sbilab.network.refusals import conflict, invalid, located_at
from sbilab.network.resources import LabInput
from sbilab.network.state import State
from sbilab.network.topology.slices import slice_key
from sbilab.network.ues import addresses
from sbilab.network.ues.downlink import Downlink, packet_for
from sbilab.network.ues.lifecycle import Ues
from sbilab.network.ues.sessions import Sessions

# The members that each type of happening may have, apart from `type`.
_MEMBERS_OF: Mapping[str, tuple[str, ...]] = {
    "COMMUNICATION_FAILURE": ("cause",),
    "DOWNLINK_DATA": ("source", "session", "maxWaitTime"),
    "DDN_FAILURE": ("source", "session"),
    "UNAVAILABILITY": ("duration",),
    "APPLICATION_START": ("appId", "session"),
    "APPLICATION_STOP": ("appId", "session"),
    "SESSION_REJECTION": ("dnn", "slice", "backOff"),
    "SIGNALLING": ("count",),
}
# The members that a communication takes from its session.
_OF_THE_SESSION = ("dnn", "slice", "dnai", "upf", "redundant")
_JOULES_PER_MEGABYTE = 10  # for a cell that gives no figure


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
        _require_able_to_send(ue)
        session = self._require_session(ue, traffic)
        start = self._state.runtime.clock.now() - record["duration"]
        record.update(ue=external_id, cell=ue["cell"], start=start)
        record["session"] = session["id"]
        record.update((name, value) for name, value in session.items() if name in _OF_THE_SESSION)
        communication = cast(Communication, record)
        with self._state.change():
            ue = self._ues.contact(external_id)
            if "appId" in communication:
                self._sessions.applications.detect(ue, session, communication["appId"])
            self._state.publish(Communicated(ue, communication, self._energy(communication)))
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
                    if is_reachable(ue) and "mode" in ue["powerSaving"]:
                        ue = self._ues.contact(external_id)  # it is paged, and stays awake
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
                case "UNAVAILABILITY":
                    duration = _required(happening, "duration")
                    _require_able_to_send(ue)
                    self._ues.announce_unavailability(external_id, duration)
                case "APPLICATION_START":
                    app_id = _required(happening, "appId")
                    _require_able_to_send(ue)
                    session, ue = (
                        self._require_session(ue, happening),
                        self._ues.contact(external_id),
                    )
                    self._sessions.applications.start(ue, session, app_id)
                case "APPLICATION_STOP":
                    app_id = _required(happening, "appId")
                    self._sessions.applications.stop(
                        ue, self._require_session(ue, happening), app_id
                    )
                case "SESSION_REJECTION":
                    self._reject_session(ue, happening)
                case "SIGNALLING":
                    _require_able_to_send(ue)
                    count = happening.get("count", 1)
                    self._state.publish(Signalled(self._ues.contact(external_id), count))
        return result

    def _reject_session(self, ue: Ue, happening: LabInput) -> None:
        back_off = _required(happening, "backOff")
        _require_able_to_send(ue)
        slice_id = happening.get("slice", next(iter(ue["slices"]), None))
        if slice_id is not None and (slice_id := slice_key(slice_id)) not in ue["slices"]:
            detail = f"slice {slice_id} is not among the slices of {quoted(ue['externalId'])}"
            raise conflict(detail, "slice")
        ue = self._ues.contact(ue["externalId"])
        dnn = happening.get("dnn", "internet")
        self._state.publish(SessionRejected(ue, dnn, slice_id, back_off))

    def _energy(self, communication: Communication) -> float:
        cell = self._state.cells.get(communication["cell"])
        assert cell, "a cell with a UE cannot be deleted"
        megabytes = (communication["ulVolume"] + communication["dlVolume"]) / 1e6
        return megabytes * cell.get("energyPerMegabyte", _JOULES_PER_MEGABYTE)

    def _require_session(self, ue: Ue, given: LabInput) -> Session:
        session = self._session(ue, given)
        if session is None:
            raise conflict(f"UE {quoted(ue['externalId'])} has no session to carry traffic")
        return session

    def _session(self, ue: Ue, given: LabInput) -> Session | None:
        """The session that the input names, or else the UE's oldest."""
        key = ue["externalId"]
        if "session" not in given:
            return next(iter(self._sessions.of(key)), None)
        session = self._sessions.get(key, given["session"])
        if session is None:
            raise conflict(f"UE {quoted(key)} has no session {given['session']}", "session")
        return session


def _require_able_to_send(ue: Ue) -> None:
    """A UE that sleeps by its own timers wakes when it has something to send."""
    if not (is_reachable(ue) or ("asleep" in ue and "mode" in ue["powerSaving"])):
        raise conflict(f"UE {quoted(ue['externalId'])} cannot be reached, so it has no traffic")


def _required(happening: LabInput, member: str) -> Any:
    if member not in happening:
        raise invalid(f"a happening of type {happening['type']} needs {member}", member)
    return happening[member]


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
