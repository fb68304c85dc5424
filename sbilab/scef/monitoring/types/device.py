"""The monitoring types about a UE's equipment and the network that serves it.

TS 29.122 clause 5.3.2.3.2 gives the members of their reports.
"""

from typing import ClassVar

from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.network.events import UeChanged
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.model import Parameters
from sbilab.scef.monitoring.monitors.monitor import StatusMonitor, UeMonitor
from sbilab.scef.monitoring.requests.incoming import IncomingRequest

# For each associationType, the UE's members to compare. An IMEISV changes with the IMEI in it.
_COMPARED = {"IMEI": ("imei",), "IMEISV": ("imei", "imeisv")}


class ImeiChange(UeMonitor):
    features = Feature.Change_of_IMSI_IMEI_association_notification
    parameters: ClassVar[Parameters] = {"associationType": NONE}
    events = (UeChanged,)
    detected_at_home = True

    @classmethod
    def check(cls, incoming: IncomingRequest) -> None:
        incoming.require_choice(
            "CHANGE_OF_IMSI_IMEI_ASSOCIATION", "associationType", _COMPARED, "IMEI"
        )

    def on_event(self, event: UeChanged) -> None:
        association, old = self.request["associationType"], event.old
        if old and any(old.get(name) != self.ue.get(name) for name in _COMPARED[association]):
            self.report({"monitoringType": self.type, "imeiChange": association})


class RoamingStatus(StatusMonitor):
    features = Feature.Roaming_status_notification
    parameters: ClassVar[Parameters] = {"plmnIndication": NONE}
    events = (UeChanged,)
    detected_at_home = True

    def status(self) -> Report:
        roaming = self.ue["servingPlmn"] != self.network.plmn
        status: Report = {"monitoringType": self.type, "roamingStatus": roaming}
        if self.request.get("plmnIndication"):
            status["plmnId"] = self.ue["servingPlmn"]
        return status


class ApiSupportCapability(StatusMonitor):
    features = Feature.API_support_capability_notification
    parameters: ClassVar[Parameters] = {"apiNames": NONE}
    events = (UeChanged,)
    detected_at_home = True

    def status(self) -> Report:
        apis = self.ue["apis"]
        names = sorted(apis.keys() & self.request.get("apiNames", apis))
        return {
            "monitoringType": self.type,
            "apiCaps": [{"apiName": name, "suppFeat": apis[name]} for name in names],
        }
