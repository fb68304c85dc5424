"""The monitoring types about a UE's sessions and the data that arrives for it.

TS 29.122 clauses 5.3.2.3.2 and 5.3.2.3.7 give the members of their reports.
"""

from collections.abc import Sequence
from typing import ClassVar

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import pointer
from sbilab.common.times import format_time
from sbilab.generated.monitoring_event import DddTrafficDescriptor, PdnConnectionInformation
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.network.events import DownlinkData, SessionChanged
from sbilab.network.identifiers import same_dnn
from sbilab.network.model import Packet, Session
from sbilab.network.ues import addresses
from sbilab.scef.monitoring.features import API, NONE, Feature
from sbilab.scef.monitoring.model import Parameters
from sbilab.scef.monitoring.monitors.monitor import UeMonitor
from sbilab.scef.monitoring.requests.incoming import IncomingRequest

_DDD_STATUSES = ("BUFFERED", "TRANSMITTED", "DISCARDED")
_SESSION_FILTERS: Parameters = dict.fromkeys(
    ["dnn", "snssai"], Feature.Session_Management_Enhancement
)


def comes_from(packet: Packet, descriptors: Sequence[DddTrafficDescriptor] | None) -> bool:
    """Whether the packet's source matches every member of at least one descriptor."""
    source = _normalised(packet["source"])
    return descriptors is None or any(_normalised(each) <= source for each in descriptors)


def _normalised(endpoint: DddTrafficDescriptor) -> set[tuple[str, str]]:
    return {(name, addresses.term(str(value))) for name, value in endpoint.items()}


class _SessionMonitor(UeMonitor):
    """The base of the types that can be limited to a DNN or a slice."""

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        request, slices = incoming.body, incoming.context.network.slices
        if "snssai" in request and slices.get(key := snssai_key(request["snssai"])) is None:
            incoming.note(f"nothing is reported while the network has no slice {key}", "/snssai")

    def concerns(self, session: Session | Packet) -> bool:
        dnn, snssai = self.request.get("dnn"), self.request.get("snssai")
        return (dnn is None or ("dnn" in session and same_dnn(dnn, session["dnn"]))) and (
            snssai is None or snssai_key(snssai) == session.get("slice")
        )


class PdnConnectivityStatus(_SessionMonitor):
    features = Feature.Pdn_connectivity_status
    parameters = _SESSION_FILTERS
    events = (SessionChanged,)

    def start(self) -> None:
        sessions = filter(self.concerns, self.network.sessions.of(self.state["subject"]))
        if connections := [self._describe(each, "CREATED", immediate=True) for each in sessions]:
            self.report({"monitoringType": self.type, "pdnConnInfoList": connections})

    def on_event(self, event: SessionChanged) -> None:
        for session, status in (event.old, "RELEASED"), (event.new, "CREATED"):
            if session and self.concerns(session):
                self.report(
                    {
                        "monitoringType": self.type,
                        "pdnConnInfoList": [self._describe(session, status, immediate=False)],
                    }
                )

    def _describe(
        self, session: Session, status: str, *, immediate: bool
    ) -> PdnConnectionInformation:
        """TS 29.122 clause 5.3.2.3.7. Only an immediate report has the MAC address."""
        connection: PdnConnectionInformation = {
            "status": status,
            "pdnType": session["type"],
            "apn": session["dnn"],
        }
        if "ipv4Addr" in session:
            connection["ipv4Addr"] = session["ipv4Addr"]
        if "ipv6Addr" in session:
            connection["ipv6Addrs"] = [session["ipv6Addr"]]
        if session["type"] == "NON_IP":
            connection["interfaceInd"] = "EXPOSURE_FUNCTION"
        described = self.context.runtime.specs.describes(
            API, "PdnConnectionInformation", "macAddrs"
        )
        if "macAddr" in session and immediate and described:
            connection["macAddrs"] = [session["macAddr"]]
        return connection


class DownlinkDataDeliveryStatus(_SessionMonitor):
    features = Feature.Downlink_data_delivery_status_5G
    parameters: ClassVar[Parameters] = {
        "dddTraDescriptors": NONE,
        "dddStati": NONE,
        **_SESSION_FILTERS,
    }
    events = (DownlinkData,)

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        super().check(incoming)
        wanted = enumerate(incoming.body.get("dddStati", ()))
        if unknown := [pointer("dddStati", at) for at, one in wanted if one not in _DDD_STATUSES]:
            incoming.note(f"only {', '.join(_DDD_STATUSES)} are ever reported", *unknown)

    def on_event(self, event: DownlinkData) -> None:
        packet, status = event.packet, event.status
        if status == "TRANSMITTED" and "deadline" not in packet:
            return  # It was never buffered, so its status has not changed.
        if (
            status in self.request.get("dddStati", (status,))
            and self.concerns(packet)
            and comes_from(packet, self.request.get("dddTraDescriptors"))
        ):
            report: Report = {
                "monitoringType": self.type,
                "dddStatus": status,
                "dddTrafDescriptor": packet["source"],
            }
            if status == "BUFFERED":
                report["maxWaitTime"] = format_time(packet["deadline"])
            self.report(report)
