"""The monitoring types about a UE's sessions and the data that arrives for it."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from sbilab.common.identifiers import snssai_key
from sbilab.common.times import format_time
from sbilab.network.events import DownlinkData, SessionChanged
from sbilab.network.identifiers import same_dnn
from sbilab.network.model import Packet, Session
from sbilab.network.ues import addresses
from sbilab.scef.monitoring.features import API, NONE, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, UeWatch

_SESSION_FILTERS = dict.fromkeys(["dnn", "snssai"], Feature.Session_Management_Enhancement)


def comes_from(packet: Packet, descriptors: Sequence[Mapping[str, Any]] | None) -> bool:
    """Whether the packet's source has all that one of the descriptors gives."""
    source = _normalised(packet["source"])
    return descriptors is None or any(_normalised(each) <= source for each in descriptors)


def _normalised(endpoint: Mapping[str, Any]) -> set[tuple[str, str]]:
    return {(name, addresses.term(str(value))) for name, value in endpoint.items()}


class _AboutSessions(UeWatch):
    def concerns(self, session: Session | Packet) -> bool:
        dnn, snssai = self.request.get("dnn"), self.request.get("snssai")
        return (dnn is None or ("dnn" in session and same_dnn(dnn, session["dnn"]))) and (
            snssai is None or snssai_key(snssai) == session.get("slice")
        )


class PdnConnectivityStatus(_AboutSessions):
    features = Feature.Pdn_connectivity_status
    parameters = _SESSION_FILTERS
    events = (SessionChanged,)

    def start(self) -> None:
        sessions = filter(self.concerns, self.network.sessions.of(self.state["subject"]))
        if connections := [self._describe(each, "CREATED", at_hand=True) for each in sessions]:
            self.report({"pdnConnInfoList": connections})

    def on_event(self, event: SessionChanged) -> None:
        for session, status in (event.old, "RELEASED"), (event.new, "CREATED"):
            if session and self.concerns(session):
                self.report({"pdnConnInfoList": [self._describe(session, status, at_hand=False)]})

    def _describe(self, session: Session, status: str, *, at_hand: bool) -> Details:
        """TS 29.122 clause 5.3.2.3.7."""
        connection: Details = {"status": status, "pdnType": session["type"], "apn": session["dnn"]}
        if "ipv4Addr" in session:
            connection["ipv4Addr"] = session["ipv4Addr"]
        if "ipv6Addr" in session:
            connection["ipv6Addrs"] = [session["ipv6Addr"]]
        if session["type"] == "NON_IP":
            connection["interfaceInd"] = "EXPOSURE_FUNCTION"
        described = self.context.runtime.specs.describes(
            API, "PdnConnectionInformation", "macAddrs"
        )
        if "macAddr" in session and at_hand and described:
            connection["macAddrs"] = [session["macAddr"]]
        return connection


class DownlinkDataDeliveryStatus(_AboutSessions):
    features = Feature.Downlink_data_delivery_status_5G
    parameters: ClassVar[Mapping[str, Feature]] = {
        "dddTraDescriptors": NONE,
        "dddStati": NONE,
        **_SESSION_FILTERS,
    }
    events = (DownlinkData,)

    def on_event(self, event: DownlinkData) -> None:
        packet, status = event.packet, event.status
        if status == "TRANSMITTED" and "deadline" not in packet:
            return  # It was never buffered, so its status has not changed.
        if (
            status in self.request.get("dddStati", (status,))
            and self.concerns(packet)
            and comes_from(packet, self.request.get("dddTraDescriptors"))
        ):
            details: Details = {"dddStatus": status, "dddTrafDescriptor": packet["source"]}
            if status == "BUFFERED":
                details["maxWaitTime"] = format_time(packet["deadline"])
            self.report(details)
