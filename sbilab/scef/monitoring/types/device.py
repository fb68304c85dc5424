"""The monitoring types about a UE's equipment and the network that serves it."""

from collections.abc import Mapping
from typing import ClassVar

from sbilab.network.events import UeChanged
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, StatusWatch, UeWatch
from sbilab.scef.monitoring.requests.draft import Draft

# An IMEISV contains the IMEI, so it changes with it.
_COMPARED = {"IMEI": ("imei",), "IMEISV": ("imei", "imeisv")}


class ImeiChange(UeWatch):
    features = Feature.Change_of_IMSI_IMEI_association_notification
    parameters: ClassVar[Mapping[str, Feature]] = {"associationType": NONE}
    events = (UeChanged,)
    detected_at_home = True

    @classmethod
    def check(cls, draft: Draft) -> None:
        draft.require_choice("CHANGE_OF_IMSI_IMEI_ASSOCIATION", "associationType", _COMPARED)

    def on_event(self, event: UeChanged) -> None:
        association, old = self.request["associationType"], event.old
        if old and any(old.get(name) != self.ue.get(name) for name in _COMPARED[association]):
            self.report({"imeiChange": association})


class RoamingStatus(StatusWatch):
    features = Feature.Roaming_status_notification
    parameters: ClassVar[Mapping[str, Feature]] = {"plmnIndication": NONE}
    events = (UeChanged,)
    detected_at_home = True

    def status(self) -> Details:
        status: Details = {"roamingStatus": self.ue["servingPlmn"] != self.network.plmn}
        if self.request.get("plmnIndication"):
            status["plmnId"] = self.ue["servingPlmn"]
        return status


class ApiSupportCapability(StatusWatch):
    features = Feature.API_support_capability_notification
    parameters: ClassVar[Mapping[str, Feature]] = {"apiNames": NONE}
    events = (UeChanged,)
    detected_at_home = True

    def status(self) -> Details:
        apis = self.ue["apis"]
        names = sorted(apis.keys() & self.request.get("apiNames", apis))
        return {"apiCaps": [{"apiName": name, "suppFeat": apis[name]} for name in names]}
