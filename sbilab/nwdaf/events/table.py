"""The analytics events, and what a subscription to each must hold (TS 29.520 clause 4.2.2.2.2)."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from sbilab.common.jsontext import Json
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.events import (
    abnormal_behaviour,
    dn_performance,
    network_performance,
    nf_load,
    qos_sustainability,
    slice_load,
    traffic,
    ue_mobility,
    user_data_congestion,
)
from sbilab.nwdaf.features import Feature

# Each requirement is met by any one of its members.
Requirements = tuple[tuple[str, ...], ...]

S, G, P, A = "supis", "intGroupIds", "gpsis", "anyUe"
_SLICES = ("snssaia", "snssais")
_INSTANCES = ("nsiIdInfos", "anySlice")
_AREA = ("networkArea",)


@dataclass(frozen=True, slots=True)
class EventRule:
    result: str = ""  # its member in an EventNotification
    feature: Feature = Feature.NONE
    targets: tuple[str, ...] = ()  # what `tgtUe` must hold one of
    optional_target: bool = False
    required: Requirements = ()
    required_for_any_ue: Requirements = ()
    threshold: str | None = None  # required in threshold mode
    several_targets: bool = False  # clause 5.1.6.2.8, note 2
    predictable: bool = True
    described: bool = True  # by the prose of Release 18
    compute: Callable[[Query], Iterable[Finding]] | None = None
    inputs: tuple[str, ...] = ()  # the topics of the collector that can change its result
    # Holds an entry, computed or supplied, against the thresholds of a request.
    judge: Callable[[Json, Json], Finding] | None = None


_RULES: Mapping[str, EventRule] = {
    "SLICE_LOAD_LEVEL": EventRule(
        "sliceLoadLevelInfo",
        required=((*_SLICES, "anySlice"),),
        threshold="loadLevelThreshold",
        compute=slice_load.compute_slices,
        inputs=("slice",),
        judge=slice_load.judge_slices,
    ),
    "NSI_LOAD_LEVEL": EventRule(
        "nsiLoadLevelInfos",
        Feature.NSI_LOAD,
        required=(_INSTANCES,),
        threshold="nsiLevelThrds",
        compute=slice_load.compute_instances,
        inputs=("slice", "ue"),
        judge=slice_load.judge_instances,
    ),
    "NF_LOAD": EventRule(
        "nfLoadLevelInfos",
        Feature.NF_LOAD,
        (S, A),
        threshold="nfLoadLvlThds",
        compute=nf_load.compute,
        inputs=("nf", "ue"),
        judge=nf_load.judge,
    ),
    "NETWORK_PERFORMANCE": EventRule(
        "nwPerfs",
        Feature.NETWORK_PERFORMANCE,
        (S, G, A),
        required=(("nwPerfRequs",),),
        required_for_any_ue=(_AREA,),
        compute=network_performance.compute,
        inputs=("cell", "ue"),
        judge=network_performance.judge,
    ),
    "SERVICE_EXPERIENCE": EventRule(
        "svcExps",
        Feature.SERVICE_EXPERIENCE,
        (S, G, A),
        required=(_INSTANCES,),
        required_for_any_ue=(_AREA,),
        several_targets=True,
        compute=traffic.compute_experience,
        inputs=("activity",),
    ),
    "UE_MOBILITY": EventRule(
        "ueMobs", Feature.UE_MOBILITY, (S, G), compute=ue_mobility.compute, inputs=("ue",)
    ),
    "UE_COMMUNICATION": EventRule(
        "ueComms",
        Feature.UE_COMMUNICATION,
        (S, G),
        compute=traffic.compute_communication,
        inputs=("activity",),
    ),
    "QOS_SUSTAINABILITY": EventRule(
        "qosSustainInfos",
        Feature.QOS_SUSTAINABILITY,
        (A,),
        required=(_AREA, ("qosRequ",)),
        compute=qos_sustainability.compute,
        inputs=("cell",),
    ),
    "ABNORMAL_BEHAVIOUR": EventRule(
        "abnorBehavrs",
        Feature.ABNORMAL_BEHAVIOUR,
        (S, G, A),
        required=(("excepRequs", "exptAnaType"),),
        compute=abnormal_behaviour.compute,
        inputs=("ue", "activity"),
        judge=abnormal_behaviour.judge,
    ),
    "USER_DATA_CONGESTION": EventRule(
        "userDataCongInfos",
        Feature.USER_DATA_CONGESTION,
        (S, P, A),
        required_for_any_ue=(_AREA,),
        compute=user_data_congestion.compute,
        inputs=("cell", "ue"),
        judge=user_data_congestion.judge,
    ),
    # The rest can only be supplied.
    "DISPERSION": EventRule(
        "disperInfos",
        Feature.DISPERSION,
        (S, G, A),
        required_for_any_ue=((*_AREA, *_SLICES, "disperReqs/0/classCriters"),),
        several_targets=True,
    ),
    "RED_TRANS_EXP": EventRule("redTransInfos", Feature.REDUNDANT_TRANSMISSION_EXP, (S, G, A)),
    "WLAN_PERFORMANCE": EventRule(
        "wlanInfos",
        Feature.WLAN_PERFORMANCE,
        (S, G, A),
        required_for_any_ue=((*_AREA, "wlanReqs/0/ssIds", "wlanReqs/0/bssIds"),),
    ),
    "DN_PERFORMANCE": EventRule(
        "dnPerfInfos", Feature.DN_PERFORMANCE, (S, G, P, A), judge=dn_performance.judge
    ),
    # Its feature, SMCCE, has no number in this API.
    "SM_CONGESTION": EventRule(
        "smccExps",
        targets=(S,),
        optional_target=True,
        required=(("tgtUe", "dnns", *_SLICES),),
        several_targets=True,
        predictable=False,
    ),
    "PFD_DETERMINATION": EventRule(
        "pfdDetermInfos", Feature.PFD_DETERMINATION, required=(("appIds",),), predictable=False
    ),
    "PDU_SESSION_TRAFFIC": EventRule(
        "pduSesTrafInfos",
        Feature.PDU_SES_TRAFFIC,
        (S, G, A),
        required=(("pduSesTrafReqs",), ("dnns", *_SLICES)),
        predictable=False,
    ),
    "E2E_DATA_VOL_TRANS_TIME": EventRule(
        "dataVlTrnsTmInfos", Feature.E2E_DATA_VOL_TRANS_TIME, (S, P)
    ),
    "MOVEMENT_BEHAVIOUR": EventRule(
        "movBehavInfos", Feature.MOVEMENT_BEHAVIOUR, required=((*_AREA, "fineGranAreas"),)
    ),
    "LOC_ACCURACY": EventRule(
        "locAccInfos", Feature.LOC_ACCURACY, required=((*_AREA, "location"),)
    ),
    "RELATIVE_PROXIMITY": EventRule("relProxInfos", Feature.RELATIVE_PROXIMITY, (S, G)),
    # Of Release 19, known from its OpenAPI file alone.
    "SIGNALLING_STORM": EventRule("signalStormInfos", described=False),
    "QOS_POLICY_ASSIST": EventRule("qosPolAssistInfos", described=False),
}
_OF_A_LATER_RELEASE = EventRule(described=False)


def rule_for(event: str) -> EventRule:
    """An event of a later release needs nothing that we know of, and can be supplied."""
    return _RULES.get(event, _OF_A_LATER_RELEASE)


def method_of(subscription: Json, request: Json) -> str:
    """PERIODIC, ONE_TIME or THRESHOLD. `evtReq` comes first (clause 5.1.6.2.2, note 1).

    An unknown value of either enumeration is ignored (TS 29.500 clause 6.6.2).
    """
    method = subscription.get("evtReq", {}).get("notifMethod")
    if method in ("PERIODIC", "ONE_TIME"):
        return str(method)
    periodic = method != "ON_EVENT_DETECTION" and request.get("notificationMethod") == "PERIODIC"
    return "PERIODIC" if periodic else "THRESHOLD"


def interval_of(subscription: Json, request: Json) -> int:
    """The seconds between periodic reports; 0 for any other method."""
    if method_of(subscription, request) != "PERIODIC":
        return 0
    return int(subscription.get("evtReq", {}).get("repPeriod", request.get("repetitionPeriod", 0)))


def direction_of(request: Json) -> str:
    """A slice's load is reported when it reaches its threshold; it has no `matchingDir`."""
    if request["event"] == "SLICE_LOAD_LEVEL":
        return "ASCENDING"
    return str(request.get("matchingDir", "CROSSED"))
