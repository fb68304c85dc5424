"""The analytics events, and what a subscription to each must hold (TS 29.520 clause 4.2.2.2.2)."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Final, Literal

from sbilab.generated.events_subscription import EventSubscription
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.events import (
    abnormal_behaviour,
    dn_performance,
    network_performance,
    nf_load,
    nsi_load_level,
    qos_sustainability,
    service_experience,
    slice_load_level,
    ue_communication,
    ue_mobility,
    user_data_congestion,
)
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.collector import Input

# The members of a TargetUeInformation.
TargetKind = Literal["supis", "intGroupIds", "gpsis", "anyUe"]
SUPIS: Final = "supis"
GROUPS: Final = "intGroupIds"
GPSIS: Final = "gpsis"
ANY_UE: Final = "anyUe"

# Each inner tuple lists members of an EventSubscription, of which one must be present.
# "list/0/member" stands for that member in any element of the list.
Requirements = tuple[tuple[str, ...], ...]

_SLICES = ("snssaia", "snssais")
_INSTANCES = ("nsiIdInfos", "anySlice")
_AREA = ("networkArea",)


@dataclass(frozen=True, slots=True)
class EventRule:
    result: str = ""  # the member of an EventNotification that holds its result
    feature: Feature = Feature.NONE
    targets: tuple[TargetKind, ...] = ()  # `tgtUe` must hold one of these
    optional_target: bool = False
    # The standard does not allow that target, but --tolerant can serve a request without one.
    computable_for_any_ue: bool = False
    required: Requirements = ()
    required_for_any_ue: Requirements = ()
    threshold: str | None = None  # the member that reporting by threshold requires
    several_targets: bool = False  # `tgtUe` may list several ids (clause 5.1.6.2.8, note 2)
    predictable: bool = True
    requirements_known: bool = True  # false for an event that the text of Release 18 lacks
    # The members of a request that it reads. All others get a note.
    reads: Callable[[Asked], Reads] = lambda _: {}
    # What keeps this event in particular from being computed.
    obstacles: Callable[[Query], Iterable[Obstacle]] = lambda _: ()
    compute: Callable[[Query], Iterable[ResultItem]] | None = None
    inputs: tuple[Input, ...] = ()  # the kinds of input that can change its computed result
    # Its second parameter has the type of the items in `result`, which differs from row to row.
    compare: Callable[[EventSubscription, Any], ResultItem] | None = None


RULES: Mapping[str, EventRule] = {
    "SLICE_LOAD_LEVEL": EventRule(
        "sliceLoadLevelInfo",
        required=((*_SLICES, "anySlice"),),
        threshold="loadLevelThreshold",
        reads=slice_load_level.reads,
        obstacles=slice_load_level.obstacles,
        compute=slice_load_level.compute,
        inputs=("slice",),
        compare=slice_load_level.compare,
    ),
    "NSI_LOAD_LEVEL": EventRule(
        "nsiLoadLevelInfos",
        Feature.NsiLoad,
        required=(_INSTANCES,),
        threshold="nsiLevelThrds",
        reads=nsi_load_level.reads,
        obstacles=slice_load_level.obstacles,
        compute=nsi_load_level.compute,
        inputs=("slice", "ue"),
        compare=nsi_load_level.compare,
    ),
    "NF_LOAD": EventRule(
        "nfLoadLevelInfos",
        Feature.NfLoad,
        (SUPIS, ANY_UE),
        threshold="nfLoadLvlThds",
        reads=nf_load.reads,
        obstacles=nf_load.obstacles,
        compute=nf_load.compute,
        inputs=("nf", "ue"),
        compare=nf_load.compare,
    ),
    "NETWORK_PERFORMANCE": EventRule(
        "nwPerfs",
        Feature.NetworkPerformance,
        (SUPIS, GROUPS, ANY_UE),
        required=(("nwPerfRequs",),),
        required_for_any_ue=(_AREA,),
        reads=network_performance.reads,
        obstacles=network_performance.obstacles,
        compute=network_performance.compute,
        inputs=("cell", "ue"),
        compare=network_performance.compare,
    ),
    "SERVICE_EXPERIENCE": EventRule(
        "svcExps",
        Feature.ServiceExperience,
        (SUPIS, GROUPS, ANY_UE),
        required=(_INSTANCES,),
        required_for_any_ue=(_AREA,),
        several_targets=True,
        reads=service_experience.reads,
        obstacles=service_experience.obstacles,
        compute=service_experience.compute,
        inputs=("activity",),
    ),
    "UE_MOBILITY": EventRule(
        "ueMobs",
        Feature.UeMobility,
        (SUPIS, GROUPS),
        reads=ue_mobility.reads,
        compute=ue_mobility.compute,
        inputs=("ue",),
    ),
    "UE_COMMUNICATION": EventRule(
        "ueComms",
        Feature.UeCommunication,
        (SUPIS, GROUPS),
        computable_for_any_ue=True,
        reads=ue_communication.reads,
        compute=ue_communication.compute,
        inputs=("activity",),
    ),
    "QOS_SUSTAINABILITY": EventRule(
        "qosSustainInfos",
        Feature.QoSSustainability,
        (ANY_UE,),
        required=(_AREA, ("qosRequ",)),
        reads=qos_sustainability.reads,
        obstacles=qos_sustainability.obstacles,
        compute=qos_sustainability.compute,
        inputs=("cell",),
    ),
    "ABNORMAL_BEHAVIOUR": EventRule(
        "abnorBehavrs",
        Feature.AbnormalBehaviour,
        (SUPIS, GROUPS, ANY_UE),
        required=(("excepRequs", "exptAnaType"),),
        reads=abnormal_behaviour.reads,
        obstacles=abnormal_behaviour.obstacles,
        compute=abnormal_behaviour.compute,
        inputs=("ue", "activity"),
        compare=abnormal_behaviour.compare,
    ),
    "USER_DATA_CONGESTION": EventRule(
        "userDataCongInfos",
        Feature.UserDataCongestion,
        (SUPIS, GPSIS, ANY_UE),
        required_for_any_ue=(_AREA,),
        reads=user_data_congestion.reads,
        obstacles=user_data_congestion.obstacles,
        compute=user_data_congestion.compute,
        inputs=("cell", "ue"),
        compare=user_data_congestion.compare,
    ),
    # The results of the events below can only be supplied.
    "DISPERSION": EventRule(
        "disperInfos",
        Feature.Dispersion,
        (SUPIS, GROUPS, ANY_UE),
        required_for_any_ue=((*_AREA, *_SLICES, "disperReqs/0/classCriters"),),
        several_targets=True,
    ),
    "RED_TRANS_EXP": EventRule(
        "redTransInfos", Feature.RedundantTransmissionExp, (SUPIS, GROUPS, ANY_UE)
    ),
    "WLAN_PERFORMANCE": EventRule(
        "wlanInfos",
        Feature.WlanPerformance,
        (SUPIS, GROUPS, ANY_UE),
        required_for_any_ue=((*_AREA, "wlanReqs/0/ssIds", "wlanReqs/0/bssIds"),),
    ),
    "DN_PERFORMANCE": EventRule(
        "dnPerfInfos",
        Feature.DnPerformance,
        (SUPIS, GROUPS, GPSIS, ANY_UE),
        reads=dn_performance.reads,
        compare=dn_performance.compare,
    ),
    # Its feature, SMCCE, has no number in this API.
    "SM_CONGESTION": EventRule(
        "smccExps",
        targets=(SUPIS,),
        optional_target=True,
        required=(("tgtUe", "dnns", *_SLICES),),
        several_targets=True,
        predictable=False,
    ),
    "PFD_DETERMINATION": EventRule(
        "pfdDetermInfos", Feature.PfdDetermination, required=(("appIds",),), predictable=False
    ),
    "PDU_SESSION_TRAFFIC": EventRule(
        "pduSesTrafInfos",
        Feature.PduSesTraffic,
        (SUPIS, GROUPS, ANY_UE),
        required=(("pduSesTrafReqs",), ("dnns", *_SLICES)),
        predictable=False,
    ),
    "E2E_DATA_VOL_TRANS_TIME": EventRule(
        "dataVlTrnsTmInfos", Feature.E2eDataVolTransTime, (SUPIS, GPSIS)
    ),
    "MOVEMENT_BEHAVIOUR": EventRule(
        "movBehavInfos", Feature.MovementBehaviour, required=((*_AREA, "fineGranAreas"),)
    ),
    "LOC_ACCURACY": EventRule("locAccInfos", Feature.LocAccuracy, required=((*_AREA, "location"),)),
    "RELATIVE_PROXIMITY": EventRule("relProxInfos", Feature.RelativeProximity, (SUPIS, GROUPS)),
    # These are of Release 19, which we know only from its OpenAPI file.
    "SIGNALLING_STORM": EventRule("signalStormInfos", requirements_known=False),
    "QOS_POLICY_ASSIST": EventRule("qosPolAssistInfos", requirements_known=False),
}
_OF_A_LATER_RELEASE = EventRule(requirements_known=False)


def rule_for(event: str) -> EventRule:
    """An event that is not in the table has no requirements, and its result can be supplied."""
    return RULES.get(event, _OF_A_LATER_RELEASE)
