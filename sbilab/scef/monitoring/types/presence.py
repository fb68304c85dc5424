"""The monitoring types about who is in an area."""

from collections.abc import Mapping
from typing import Any, ClassVar

from sbilab.common.refusal import pointer
from sbilab.network.events import UeChanged
from sbilab.network.identifiers import same_dnn
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.network.topology.areas import Area
from sbilab.scef.lookup import checked_area, require_group
from sbilab.scef.monitoring.features import NONE, Feature
from sbilab.scef.monitoring.monitors.monitor import Details, StatusWatch, Watch
from sbilab.scef.monitoring.requests.draft import Draft

AREAS = ("locationArea", "locationArea5G")


def _check_areas(draft: Draft) -> None:
    for member in AREAS:
        if member in draft.request:
            context = draft.context
            checked_area(context.runtime, context.network, member, draft.request[member])


def _area(network: Network, request: Mapping[str, Any]) -> Area:
    return network.area(*(request[member] for member in AREAS if member in request))


def _groups(request: Mapping[str, Any]) -> list[str]:
    one = request.get("externalGroupId")
    return list(request.get("addExtGroupId", ())) if one is None else [one]


class NumberOfUesInAnArea(Watch):
    """TS 29.122 clause 4.4.2.2.3."""

    features = (
        Feature.Number_of_UEs_in_an_area_notification
        | Feature.Number_of_UEs_in_an_area_notification_5G
    )
    parameters: ClassVar[Mapping[str, Feature]] = {
        "locationType": NONE,
        "addExtGroupId": NONE,
        "locationArea": Feature.Number_of_UEs_in_an_area_notification,
        "locationArea5G": Feature.Number_of_UEs_in_an_area_notification_5G,
        "subType": Feature.UAV,
        "sesEstInd": Feature.UAV,
    }
    scope = "area"

    @classmethod
    def check(cls, draft: Draft) -> None:
        what, request = "NUMBER_OF_UES_IN_AN_AREA", draft.request
        draft.require_choice(what, "locationType", ("LAST_KNOWN_LOCATION",))
        draft.require_one_time(what, "TS 29.122 clause 5.3.2.4.5")
        draft.refuse_both("externalGroupId", "addExtGroupId")
        for index, group in enumerate(_groups(request)):
            several = "addExtGroupId" in request
            at = pointer("addExtGroupId", index) if several else pointer("externalGroupId")
            require_group(draft.context.network, group, at)
        _check_areas(draft)

    def start(self) -> None:
        request, groups = self.request, set(_groups(self.request))
        if request.keys().isdisjoint(AREAS):
            ues = [ue for ue in self.network.ues.all() if ue["registered"]]
        else:
            ues = self.network.ues.in_area(_area(self.network, request))
        if groups:
            ues = [ue for ue in ues if groups.intersection(ue["groups"])]
        if aerial := request.get("subType") == "AERIAL_UE":
            ues = [ue for ue in ues if "uavId" in ue]
        # By the letter an absent sesEstInd is false, and so hides every UAV that is in service.
        literal = self.context.runtime.strict and Feature.UAV in self.agreed
        if literal or "sesEstInd" in request:
            wanted = request.get("sesEstInd", False)
            ues = [ue for ue in ues if self._has_aerial_session(ue) == wanted]
        count: Details = {"ueCount": len(ues)}
        if ues and groups:
            count["externalIds"] = [ue["externalId"] for ue in ues]
        if ues and aerial:
            count["servLevelDevIds"] = [ue["uavId"] for ue in ues]
        self.report({"uePerLocationReport": count})

    def _has_aerial_session(self, ue: Ue) -> bool:
        sessions, dnns = self.network.sessions.of(ue["externalId"]), self.context.policy.aerial_dnns
        return any(same_dnn(session["dnn"], dnn) for session in sessions for dnn in dnns)


class AreaOfInterest(StatusWatch):
    features = Feature.UAV
    parameters = dict.fromkeys([*AREAS, "uavPolicy"], NONE)
    events = (UeChanged,)

    @classmethod
    def check(cls, draft: Draft) -> None:
        draft.require("AREA_OF_INTEREST", *AREAS)
        _check_areas(draft)

    def status(self) -> Details:
        return {"uavPresInd": _area(self.network, self.request).contains(self.ue)}

    def names(self) -> Details:
        return super().names() | (
            {"servLevelDevId": self.ue["uavId"]} if "uavId" in self.ue else {}
        )

    def on_change(self, status: Details) -> None:
        self.report(status)
        policy = self.request.get("uavPolicy")
        if policy and policy["revokeInd"] and policy["uavMoveInd"] == status["uavPresInd"]:
            self.actions.append(lambda: self.network.sessions.release_all(self.state["subject"]))
