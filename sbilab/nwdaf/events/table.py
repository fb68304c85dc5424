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
    dispersion,
    dn_performance,
    location_accuracy,
    movement_behaviour,
    network_performance,
    nf_load,
    nsi_load_level,
    pdu_session_traffic,
    pfd_determination,
    qos_policy_assist,
    qos_sustainability,
    redundant_transmission,
    relative_proximity,
    service_experience,
    signalling_storm,
    slice_load_level,
    sm_congestion,
    transfer_time,
    ue_communication,
    ue_mobility,
    user_data_congestion,
    wlan_performance,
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
    requirements_known: bool = True  # false for an event of a release later than 19
    lists_supis: bool = False  # so `maxSupiNbr` applies
    reads_other_ues: bool = False  # its result depends on UEs that are not targeted
    always_any_ue: bool = False  # it is about all UEs, whatever `tgtUe` says
    about_ues: bool = True  # for any UE its result still rests on UEs, so `sampRatio` applies
    reports_changes_only: bool = False  # what comes back unchanged after a pause is not new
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
        about_ues=False,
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
        about_ues=False,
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
        about_ues=False,
        reads=nf_load.reads,
        obstacles=nf_load.obstacles,
        compute=nf_load.compute,
        inputs=("nf", "ue", "session"),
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
        lists_supis=True,
        reads=service_experience.reads,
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
        about_ues=False,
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
        lists_supis=True,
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
        about_ues=False,
        reads=user_data_congestion.reads,
        obstacles=user_data_congestion.obstacles,
        compute=user_data_congestion.compute,
        inputs=("cell", "ue"),
        compare=user_data_congestion.compare,
    ),
    "DISPERSION": EventRule(
        "disperInfos",
        Feature.Dispersion,
        (SUPIS, GROUPS, ANY_UE),
        required_for_any_ue=((*_AREA, *_SLICES, "disperReqs/0/classCriters"),),
        several_targets=True,
        lists_supis=True,
        reads_other_ues=True,
        reads=dispersion.reads,
        compute=dispersion.compute,
        inputs=("activity", "ue"),
    ),
    "RED_TRANS_EXP": EventRule(
        "redTransInfos",
        Feature.RedundantTransmissionExp,
        (SUPIS, GROUPS, ANY_UE),
        reads=redundant_transmission.reads,
        compute=redundant_transmission.compute,
        inputs=("activity",),
    ),
    "WLAN_PERFORMANCE": EventRule(
        "wlanInfos",
        Feature.WlanPerformance,
        (SUPIS, GROUPS, ANY_UE),
        required_for_any_ue=((*_AREA, "wlanReqs/0/ssIds", "wlanReqs/0/bssIds"),),
        lists_supis=True,
        reads=wlan_performance.reads,
        compute=wlan_performance.compute,
        inputs=("activity",),
    ),
    "DN_PERFORMANCE": EventRule(
        "dnPerfInfos",
        Feature.DnPerformance,
        (SUPIS, GROUPS, GPSIS, ANY_UE),
        lists_supis=True,
        reads=dn_performance.reads,
        compute=dn_performance.compute,
        inputs=("activity",),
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
        lists_supis=True,
        reads=sm_congestion.reads,
        compute=sm_congestion.compute,
        inputs=("activity",),
    ),
    "PFD_DETERMINATION": EventRule(
        "pfdDetermInfos",
        Feature.PfdDetermination,
        required=(("appIds",),),
        predictable=False,
        reports_changes_only=True,  # TS 23.288 clause 6.16.1
        always_any_ue=True,
        reads=pfd_determination.reads,
        compute=pfd_determination.compute,
        inputs=("activity",),
    ),
    "PDU_SESSION_TRAFFIC": EventRule(
        "pduSesTrafInfos",
        Feature.PduSesTraffic,
        (SUPIS, GROUPS, ANY_UE),
        required=(("pduSesTrafReqs",), ("dnns", *_SLICES)),
        predictable=False,
        lists_supis=True,
        reads=pdu_session_traffic.reads,
        obstacles=pdu_session_traffic.obstacles,
        compute=pdu_session_traffic.compute,
        inputs=("activity",),
    ),
    "E2E_DATA_VOL_TRANS_TIME": EventRule(
        "dataVlTrnsTmInfos",
        Feature.E2eDataVolTransTime,
        (SUPIS, GPSIS),
        lists_supis=True,
        reads=transfer_time.reads,
        obstacles=transfer_time.obstacles,
        compute=transfer_time.compute,
        inputs=("activity",),
        compare=transfer_time.compare,
    ),
    "MOVEMENT_BEHAVIOUR": EventRule(
        "movBehavInfos",
        Feature.MovementBehaviour,
        required=((*_AREA, "fineGranAreas"),),
        always_any_ue=True,
        reads=movement_behaviour.reads,
        obstacles=movement_behaviour.obstacles,
        compute=movement_behaviour.compute,
        inputs=("ue", "place"),
    ),
    "LOC_ACCURACY": EventRule(
        "locAccInfos",
        Feature.LocAccuracy,
        required=((*_AREA, "location"),),
        always_any_ue=True,
        reads=location_accuracy.reads,
        compute=location_accuracy.compute,
        inputs=("ue", "place"),
        compare=location_accuracy.compare,
    ),
    "RELATIVE_PROXIMITY": EventRule(
        "relProxInfos",
        Feature.RelativeProximity,
        (SUPIS, GROUPS),
        reads_other_ues=True,
        reads=relative_proximity.reads,
        obstacles=relative_proximity.obstacles,
        compute=relative_proximity.compute,
        inputs=("ue", "place", "session"),
    ),
    # These are of Release 19. Its OpenAPI file gives them no feature, and requires nothing.
    "SIGNALLING_STORM": EventRule(
        "signalStormInfos",
        lists_supis=True,
        reads=signalling_storm.reads,
        obstacles=signalling_storm.obstacles,
        compute=signalling_storm.compute,
        inputs=("activity", "ue", "nf"),
    ),
    "QOS_POLICY_ASSIST": EventRule(
        "qosPolAssistInfos",
        reads=qos_policy_assist.reads,
        obstacles=qos_policy_assist.obstacles,
        compute=qos_policy_assist.compute,
        inputs=("activity",),
    ),
}
_OF_A_LATER_RELEASE = EventRule(requirements_known=False)


def rule_for(event: str) -> EventRule:
    """An event that is not in the table has no requirements, and its result can be supplied."""
    return RULES.get(event, _OF_A_LATER_RELEASE)
