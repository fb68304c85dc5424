"""Downlink data, and the buffer that holds it for a UE that cannot be reached."""

from typing import TypedDict

from sbilab.network.events import DdnFailed, DownlinkData
from sbilab.network.model import DeliveryStatus, Endpoint, Packet, Session, Ue, is_reachable
from sbilab.network.state import State
from sbilab.runtime.store.collection import Collection


class _BufferedPacket(TypedDict):
    key: str
    ue: str
    session: int | None
    packet: Packet


def packet_for(session: Session | None, source: Endpoint) -> Packet:
    packet: Packet = {"source": source}
    if session is not None:
        packet["dnn"] = session["dnn"]
        if "slice" in session:
            packet["slice"] = session["slice"]
    return packet


class Downlink:
    def __init__(self, state: State) -> None:
        self._state = state
        self._buffer: Collection[_BufferedPacket] = state.runtime.store.collection(
            "network.packets", lambda buffered: [buffered["ue"]]
        )
        self._deadline = state.runtime.timers.kind("network.packet", self._expire)

    def send(
        self, ue: Ue, session: Session | None, source: Endpoint, max_wait: float | None
    ) -> DeliveryStatus:
        packet, saving = packet_for(session, source), ue["powerSaving"]
        status: DeliveryStatus = "TRANSMITTED"
        if not is_reachable(ue):
            self._state.publish(DdnFailed(ue, packet))
            has_room = self._buffer.count(ue["externalId"]) < saving["bufferedPackets"]
            status = "BUFFERED" if ue["registered"] and has_room else "DISCARDED"
        session_id = session["id"] if session else None
        if status == "BUFFERED":
            packet = {**packet, "deadline": self._buffered_until(ue, max_wait)}
            key = str(self._state.increment("packets"))
            self._buffer.put(
                key,
                _BufferedPacket(key=key, ue=ue["externalId"], session=session_id, packet=packet),
            )
            self._deadline.set(key, packet["deadline"])
        self._state.publish(DownlinkData(ue, packet, status, session_id))
        return status

    def holds_data_for(self, ue: Ue) -> bool:
        return self._buffer.has(ue["externalId"])

    def assign(self, ue: Ue, session: Session) -> None:
        """Gives a new session the packets that were buffered while the UE had none."""
        for buffered in self._buffer.values(ue["externalId"]):
            if buffered["session"] is None:
                self._buffer.replace_body(buffered["key"], {**buffered, "session": session["id"]})

    def flush(self, ue: Ue, status: DeliveryStatus, session: int | None = None) -> None:
        """Transmits or discards the packets buffered for the UE, or for one of its sessions."""
        for buffered in self._buffer.values(ue["externalId"]):
            if session in (None, buffered["session"]):
                self._finish(ue, buffered, status)

    def _buffered_until(self, ue: Ue, max_wait: float | None) -> float:
        now = self._state.runtime.clock.now()
        if max_wait is not None:
            return now + max_wait
        # The UE is expected back by its next periodic update, which may run on an older timer.
        expected = ue["idlePeriod"]["nextUpdate"] if "idlePeriod" in ue else now
        return max(now + ue["powerSaving"]["periodicUpdateTimer"], expected)

    def _expire(self, key: str, due: float) -> None:
        buffered = self._buffer.get(key)
        ue = buffered and self._state.ues.get(buffered["ue"])
        assert buffered, "a packet's timer ends with it"
        assert ue, "a UE's packets end with it"
        with self._state.change():
            self._finish(ue, buffered, "DISCARDED")

    def _finish(self, ue: Ue, buffered: _BufferedPacket, status: DeliveryStatus) -> None:
        self._buffer.delete(buffered["key"])
        self._deadline.cancel(buffered["key"])
        self._state.publish(DownlinkData(ue, buffered["packet"], status, buffered["session"]))
