"""Nnwdaf_AnalyticsInfo. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, NoContent, Ok, Reply, Signature

EventId: TypeAlias = (
    Literal[
        "LOAD_LEVEL_INFORMATION",
        "NSI_LOAD_LEVEL",
        "NF_LOAD",
        "NETWORK_PERFORMANCE",
        "USER_DATA_CONGESTION",
        "QOS_SUSTAINABILITY",
        "SERVICE_EXPERIENCE",
        "UE_MOBILITY",
        "UE_COMMUNICATION",
        "ABNORMAL_BEHAVIOUR",
        "DISPERSION",
        "RED_TRANS_EXP",
        "WLAN_PERFORMANCE",
        "DN_PERFORMANCE",
        "SM_CONGESTION",
        "PFD_DETERMINATION",
        "PDU_SESSION_TRAFFIC",
        "E2E_DATA_VOL_TRANS_TIME",
        "MOVEMENT_BEHAVIOUR",
        "LOC_ACCURACY",
        "RELATIVE_PROXIMITY",
        "SIGNALLING_STORM",
        "QOS_POLICY_ASSIST",
    ]
    | str
)


SupportedFeatures: TypeAlias = str


class RequestedContext(TypedDict):
    contexts: list[
        Literal[
            "PENDING_ANALYTICS",
            "HISTORICAL_ANALYTICS",
            "DATA",
            "ML_MODELS",
            "AGGR_SUBS",
            "AGGR_INFO",
        ]
        | str
    ]
    nfConsumerInfo: NotRequired[str]


ApplicationId: TypeAlias = str


Dnn: TypeAlias = str


Dnai: TypeAlias = str


class Requirement(TypedDict):
    pass


NfInstanceId: TypeAlias = str


NfSetId: TypeAlias = str


NFType: TypeAlias = (
    Literal[
        "5G_DDNMF",
        "5G_EIR",
        "AANF",
        "ADRF",
        "AF",
        "AMF",
        "AUSF",
        "BSF",
        "CBCF",
        "CEF",
        "CHF",
        "DCCF",
        "DCSF",
        "DRA",
        "EASDF",
        "GBA_BSF",
        "GMLC",
        "HSS",
        "ICSCF",
        "IMS_AS",
        "IP_SM_GW",
        "LMF",
        "MB_SMF",
        "MB_UPF",
        "MBSF",
        "MBSTF",
        "MF",
        "MFAF",
        "MME",
        "MNPF",
        "MRF",
        "MRFP",
        "N3IWF",
        "NEF",
        "NRF",
        "NSACF",
        "NSSAAF",
        "NSSF",
        "NSWOF",
        "NWDAF",
        "PANF",
        "PCF",
        "PCSCF",
        "PKMF",
        "SCEF",
        "SCP",
        "SCSAS",
        "SCSCF",
        "SEPP",
        "SLPKMF",
        "SMF",
        "SMS_GMSC",
        "SMS_IWMSC",
        "SMS_ROUTER",
        "SMSF",
        "SOR_AF",
        "SPAF",
        "TSCTSF",
        "UCMF",
        "UDM",
        "UDR",
        "UDSF",
        "UPF",
    ]
    | str
)


Uinteger: TypeAlias = int


DurationSec: TypeAlias = int


class UmtTime(TypedDict):
    dayOfWeek: int
    timeOfDay: str


class PduSesTrafficReq(TypedDict):
    appId: NotRequired[ApplicationId]
    flowDescs: NotRequired[list[str]]
    domainDescs: NotRequired[list[str]]


class RelProxReq(TypedDict):
    direction: NotRequired[list[str]]
    numOfUe: NotRequired[Uinteger]
    proximityCrits: NotRequired[list[str]]


NetworkPerfType: TypeAlias = (
    Literal[
        "NUM_OF_UE",
        "GNB_ACTIVE_RATIO",
        "GNB_COMPUTING_USAGE",
        "GNB_MEMORY_USAGE",
        "GNB_DISK_USAGE",
        "SESS_SUCC_RATIO",
        "HO_SUCC_RATIO",
        "GNB_RSC_USAGE_OVERALL_TRAFFIC",
        "GNB_RSC_USAGE_GBR_TRAFFIC",
        "GNB_RSC_USAGE_DELAY_CRIT_GBR_TRAFFIC",
    ]
    | str
)


Supi: TypeAlias = str


Gpsi: TypeAlias = str


GroupId: TypeAlias = str


DateTime: TypeAlias = str


class TimeWindow(TypedDict):
    startTime: DateTime
    stopTime: DateTime


SamplingRatio: TypeAlias = int


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


Uri: TypeAlias = str


Sd: TypeAlias = str


class CivicAddress(TypedDict):
    country: NotRequired[str]
    A1: NotRequired[str]
    A2: NotRequired[str]
    A3: NotRequired[str]
    A4: NotRequired[str]
    A5: NotRequired[str]
    A6: NotRequired[str]
    RD: NotRequired[str]
    RDSEC: NotRequired[str]
    RDBR: NotRequired[str]
    RDSUBBR: NotRequired[str]
    PRD: NotRequired[str]
    POD: NotRequired[str]
    PRM: NotRequired[str]
    POM: NotRequired[str]
    STS: NotRequired[str]
    HNO: NotRequired[str]
    HNS: NotRequired[str]
    BLD: NotRequired[str]
    FLR: NotRequired[str]
    UNIT: NotRequired[str]
    ROOM: NotRequired[str]
    SEAT: NotRequired[str]
    NAM: NotRequired[str]
    LMK: NotRequired[str]
    LOC: NotRequired[str]
    PLC: NotRequired[str]
    PC: NotRequired[str]
    PCN: NotRequired[str]
    POBOX: NotRequired[str]
    ADDCODE: NotRequired[str]
    method: NotRequired[str]
    providedBy: NotRequired[str]
    usageRules: NotRequired[str]


Type5Qi: TypeAlias = int


QosResourceType: TypeAlias = Literal["NON_GBR", "NON_CRITICAL_GBR", "CRITICAL_GBR"] | str


BitRate: TypeAlias = str


PacketDelBudget: TypeAlias = int


PacketErrRate: TypeAlias = str


class ScheduledCommunicationTime(TypedDict):
    daysOfWeek: NotRequired[list[int]]
    timeOfDayStart: NotRequired[str]
    timeOfDayEnd: NotRequired[str]


MatchingDirection: TypeAlias = Literal["ASCENDING", "DESCENDING", "CROSSED"] | str


class ClassCriterion(TypedDict):
    disperClass: str
    classThreshold: SamplingRatio
    thresMatch: MatchingDirection


class RankingCriterion(TypedDict):
    highBase: SamplingRatio
    lowBase: SamplingRatio


QosPara = TypedDict(
    "QosPara",
    {
        "qosParamSetId": NotRequired[str],
        "5qi": NotRequired[Type5Qi],
    },
)


Float: TypeAlias = float


class ResourceUsageRequirement(TypedDict):
    tfcDirc: NotRequired[Literal["UL_AND_DL", "UL", "DL"] | str]
    valExp: NotRequired[Literal["AVERAGE", "PEAK"] | str]


class NumberAverage(TypedDict):
    number: Float
    variance: Float
    skewness: NotRequired[Float]


class ResourceUsage(TypedDict):
    cpuUsage: NotRequired[Uinteger]
    memoryUsage: NotRequired[Uinteger]
    storageUsage: NotRequired[Uinteger]


class NfStatus(TypedDict):
    statusRegistered: NotRequired[SamplingRatio]
    statusUnregistered: NotRequired[SamplingRatio]
    statusUndiscoverable: NotRequired[SamplingRatio]


class RetainabilityThreshold(TypedDict):
    relFlowNum: NotRequired[Uinteger]
    relTimeUnit: NotRequired[Literal["MINUTE", "HOUR", "DAY"] | str]
    relFlowRatio: NotRequired[SamplingRatio]


class SvcExperience(TypedDict):
    mos: NotRequired[Float]
    lowerRange: NotRequired[Float]
    upperRange: NotRequired[Float]


class DirectionInfo(TypedDict):
    direction: str
    supi: NotRequired[Supi]
    gpsi: NotRequired[Gpsi]
    numOfUe: NotRequired[Uinteger]
    avrSpeed: NotRequired[Float]
    ratio: NotRequired[SamplingRatio]


class TypeException(TypedDict):
    excepId: (
        Literal[
            "UNEXPECTED_UE_LOCATION",
            "PING_PONG_ACROSS_CELLS",
            "UNEXPECTED_WAKEUP",
            "UNEXPECTED_RADIO_LINK_FAILURES",
            "UNEXPECTED_LONG_LIVE_FLOW",
            "UNEXPECTED_LARGE_RATE_FLOW",
            "SUSPICION_OF_DDOS_ATTACK",
            "WRONG_DESTINATION_ADDRESS",
            "TOO_FREQUENT_SERVICE_ACCESS",
        ]
        | str
    )
    excepLevel: NotRequired[int]
    excepTrend: NotRequired[Literal["UP", "DOWN", "STABLE", "UNKNOW"] | str]


class SmcceUeList(TypedDict):
    highLevel: NotRequired[list[Supi]]
    mediumLevel: NotRequired[list[Supi]]
    lowLevel: NotRequired[list[Supi]]


class SuggestedPfdInfo(TypedDict):
    pfdId: str
    ip3TupleList: NotRequired[list[str]]
    urls: NotRequired[list[str]]
    domainNames: NotRequired[list[str]]
    pfdConfidence: NotRequired[Uinteger]


class GeographicalCoordinates(TypedDict):
    lat: float
    lon: float


class LocAccuracyPerMethod(TypedDict):
    posMethod: str
    locAcc: Uinteger
    losNlosPercent: NotRequired[Uinteger]
    losNlosPct: NotRequired[Uinteger]
    losNlosInd: NotRequired[bool]


class TimeToCollisionInfo(TypedDict):
    ttc: NotRequired[DateTime]
    accuracy: NotRequired[Uinteger]
    confidence: NotRequired[Uinteger]


NwdafEvent: TypeAlias = (
    Literal[
        "SLICE_LOAD_LEVEL",
        "NSI_LOAD_LEVEL",
        "NF_LOAD",
        "NETWORK_PERFORMANCE",
        "SERVICE_EXPERIENCE",
        "UE_MOBILITY",
        "UE_COMMUNICATION",
        "QOS_SUSTAINABILITY",
        "ABNORMAL_BEHAVIOUR",
        "USER_DATA_CONGESTION",
        "DISPERSION",
        "RED_TRANS_EXP",
        "WLAN_PERFORMANCE",
        "DN_PERFORMANCE",
        "SM_CONGESTION",
        "PFD_DETERMINATION",
        "PDU_SESSION_TRAFFIC",
        "E2E_DATA_VOL_TRANS_TIME",
        "MOVEMENT_BEHAVIOUR",
        "LOC_ACCURACY",
        "RELATIVE_PROXIMITY",
        "SIGNALLING_STORM",
        "QOS_POLICY_ASSIST",
    ]
    | str
)


class UeAnalyticsContextDescriptor(TypedDict):
    supi: Supi
    anaTypes: list[NwdafEvent]


Ipv4Addr: TypeAlias = str


Ipv6Addr: TypeAlias = str


Ipv6Prefix: TypeAlias = str


Tac: TypeAlias = str


Nid: TypeAlias = str


class GNbId(TypedDict):
    bitLength: int
    gNBValue: str


ENbId: TypeAlias = str


NgeNbId: TypeAlias = str


NrCellId: TypeAlias = str


EutraCellId: TypeAlias = str


SupportedGADShapes: TypeAlias = (
    Literal[
        "POINT",
        "POINT_UNCERTAINTY_CIRCLE",
        "POINT_UNCERTAINTY_ELLIPSE",
        "POLYGON",
        "POINT_ALTITUDE",
        "POINT_ALTITUDE_UNCERTAINTY",
        "ELLIPSOID_ARC",
    ]
    | str
)


Altitude: TypeAlias = float


Volume: TypeAlias = int


PacketLossRate: TypeAlias = int


class IpTrafficFilter(TypedDict):
    flowId: int


class TopApplication(TypedDict):
    appId: NotRequired[ApplicationId]
    ipTrafficFilter: NotRequired[IpTrafficFilter]
    ratio: NotRequired[SamplingRatio]


class EthTrafficFilter(TypedDict):
    ethType: str


class IpEthFlowDescription(TypedDict):
    ipTrafficFilter: NotRequired[str]
    ethTrafficFilter: NotRequired[EthTrafficFilter]


class AddressList(TypedDict):
    ipv4Addrs: NotRequired[list[Ipv4Addr]]
    ipv6Addrs: NotRequired[list[Ipv6Addr]]


class ApplicationVolume(TypedDict):
    appId: ApplicationId
    appVolume: Volume


class PerfData(TypedDict):
    avgTrafficRate: NotRequired[BitRate]
    maxTrafficRate: NotRequired[BitRate]
    avePacketDelay: NotRequired[PacketDelBudget]
    maxPacketDelay: NotRequired[PacketDelBudget]
    avgPacketLossRate: NotRequired[PacketLossRate]
    maxPacketLossRate: NotRequired[PacketLossRate]
    numOfUe: NotRequired[Uinteger]
    minTrafficRate: NotRequired[BitRate]
    aggTrafficRate: NotRequired[BitRate]
    varTrafficRate: NotRequired[Float]
    varPacketDelay: NotRequired[Float]
    varPacketLossRate: NotRequired[Float]
    trafRateUeIds: NotRequired[list[Supi]]
    packDelayUeIds: NotRequired[list[Supi]]
    packLossUeIds: NotRequired[list[Supi]]


class DataVolTransTime(TypedDict):
    uplinkVolume: NotRequired[Volume]
    downlinkVolume: NotRequired[Volume]
    avgTransTimeUl: NotRequired[Uinteger]
    avgTransTimeDl: NotRequired[Uinteger]
    varTransTimeUl: NotRequired[Float]
    varTransTimeDl: NotRequired[Float]


class SpeedThresholdInfo(TypedDict):
    speedThr: NotRequired[Float]
    numOfUe: NotRequired[Uinteger]
    ratio: NotRequired[SamplingRatio]


class SignalAnalytics(TypedDict):
    recvSigNum: NotRequired[Uinteger]
    recvSigNumFromUe: NotRequired[Uinteger]


NwdafFailureCode: TypeAlias = (
    Literal[
        "UNAVAILABLE_DATA",
        "BOTH_STAT_PRED_NOT_ALLOWED",
        "PREDICTION_NOT_ALLOWED",
        "UNSATISFIED_REQUESTED_ANALYTICS_TIME",
        "OTHER",
    ]
    | str
)


class EventProgress(TypedDict):
    event: NwdafEvent
    nextReport: NotRequired[DateTime]
    marks: NotRequired[list[str]]


Mcc: TypeAlias = str


Mnc: TypeAlias = str


Uncertainty: TypeAlias = float


class UncertaintyEllipse(TypedDict):
    semiMajor: Uncertainty
    semiMinor: Uncertainty
    orientationMajor: int


Confidence: TypeAlias = int


Angle: TypeAlias = int


class TrafficInformation(TypedDict):
    uplinkRate: NotRequired[BitRate]
    downlinkRate: NotRequired[BitRate]
    uplinkVolume: NotRequired[Volume]
    downlinkVolume: NotRequired[Volume]
    totalVolume: NotRequired[Volume]


class TimestampedLocation(TypedDict):
    ts: DateTime
    locInfo: Any


AgeOfLocation: TypeAlias = int


class TargetUeInformation(TypedDict):
    anyUe: NotRequired[bool]
    supis: NotRequired[list[Supi]]
    gpsis: NotRequired[list[Gpsi]]
    intGroupIds: NotRequired[list[GroupId]]


class EventReportingRequirement(TypedDict):
    startTs: NotRequired[DateTime]
    endTs: NotRequired[DateTime]
    offsetPeriod: NotRequired[int]
    timeAnaNeeded: NotRequired[DateTime]
    maxObjectNbr: NotRequired[Uinteger]
    maxSupiNbr: NotRequired[Uinteger]
    accuracy: NotRequired[str]
    accPerSubset: NotRequired[list[str]]
    anaMeta: NotRequired[list[str]]
    anaMetaInd: NotRequired[dict[str, Any]]
    histAnaTimePeriod: NotRequired[TimeWindow]
    sampRatio: NotRequired[SamplingRatio]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class NsiIdInfo(TypedDict):
    snssai: Snssai
    nsiIds: NotRequired[list[str]]


QosRequirement = TypedDict(
    "QosRequirement",
    {
        "5qi": NotRequired[Type5Qi],
        "resType": NotRequired[QosResourceType],
        "gfbrUl": NotRequired[BitRate],
        "gfbrDl": NotRequired[BitRate],
        "pdb": NotRequired[PacketDelBudget],
        "per": NotRequired[PacketErrRate],
        "deviceSpeed": NotRequired[dict[str, Any]],
        "deviceType": NotRequired[str],
    },
)


class BwRequirement(TypedDict):
    appId: ApplicationId
    marBwUl: NotRequired[BitRate]
    marBwDl: NotRequired[BitRate]
    mirBwUl: NotRequired[BitRate]
    mirBwDl: NotRequired[BitRate]


class DispersionRequirement(TypedDict):
    disperType: str
    classCriters: NotRequired[list[ClassCriterion]]
    rankCriters: NotRequired[list[RankingCriterion]]
    dispOrderCriter: NotRequired[str]
    order: NotRequired[MatchingDirection]


class LocAccuracyReq(TypedDict):
    posMethod: NotRequired[str]
    accThres: NotRequired[Uinteger]
    accThresMatchDir: NotRequired[MatchingDirection]
    inOutThres: NotRequired[Uinteger]
    inOutThresMatchDir: NotRequired[MatchingDirection]


class RedundantTransmissionExpReq(TypedDict):
    redTOrderCriter: NotRequired[str]
    order: NotRequired[MatchingDirection]


class WlanPerformanceReq(TypedDict):
    ssIds: NotRequired[list[str]]
    bssIds: NotRequired[list[str]]
    wlanOrderCriter: NotRequired[str]
    order: NotRequired[MatchingDirection]


class SignalStormReq(TypedDict):
    tgtNfInstanceIds: NotRequired[list[NfInstanceId]]
    tgtNfSetIds: NotRequired[list[NfSetId]]
    tgtCauseIds: NotRequired[list[str]]
    supis: NotRequired[list[Supi]]
    gpsis: NotRequired[list[Gpsi]]
    intGroupIds: NotRequired[list[GroupId]]
    thrPeriod: NotRequired[DurationSec]
    sigFreqThr: NotRequired[Uinteger]
    ueReqThr: NotRequired[Uinteger]
    ueNumThr: NotRequired[Uinteger]


class QosPolicyAssistReq(TypedDict):
    qosParamSets: list[QosPara]
    requestedQoe: NotRequired[Float]
    orderCriterion: NotRequired[str]
    orderDirection: NotRequired[MatchingDirection]


class ResourceUsageRequPerNwPerfType(TypedDict):
    nwPerfType: NetworkPerfType
    rscUsgReq: NotRequired[ResourceUsageRequirement]


class Ordering(TypedDict):
    orderCriterion: NotRequired[str]
    orderDirection: NotRequired[MatchingDirection]


class SliceLoadLevelInformation(TypedDict):
    loadLevelInformation: int
    snssais: list[Snssai]


class NfLoadLevelInformation(TypedDict):
    nfType: NFType
    nfInstanceId: NfInstanceId
    nfSetId: NotRequired[NfSetId]
    snssai: NotRequired[Snssai]
    nfLoadLevelAverage: NotRequired[int]
    nfLoadLevelpeak: NotRequired[int]
    nfLoadAvgInAoi: NotRequired[int]
    nfStatus: NotRequired[NfStatus]
    nfCpuUsage: NotRequired[int]
    nfMemoryUsage: NotRequired[int]
    nfStorageUsage: NotRequired[int]
    confidence: NotRequired[Uinteger]


class SmcceInfo(TypedDict):
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    smcceUeList: SmcceUeList


class PfdDeterminationInfo(TypedDict):
    appId: ApplicationId
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    flowDescriptions: NotRequired[list[str]]
    urls: NotRequired[list[str]]
    domainNames: NotRequired[list[str]]
    dnProtocol: NotRequired[str]
    pfdConfidence: NotRequired[Uinteger]
    suggPfdInfoList: NotRequired[list[SuggestedPfdInfo]]


class LocAccuracyInfo(TypedDict):
    locAccPerMeths: list[LocAccuracyPerMethod]
    inOutUePct: NotRequired[Uinteger]
    inOutInd: NotRequired[bool]
    confidence: NotRequired[Uinteger]


class AnalyticsContextIdentifier(TypedDict):
    subscriptionId: str
    nfAnaCtxts: NotRequired[list[NwdafEvent]]
    ueAnaCtxts: NotRequired[list[UeAnalyticsContextDescriptor]]


class IpAddr(TypedDict):
    ipv4Addr: NotRequired[Ipv4Addr]
    ipv6Addr: NotRequired[Ipv6Addr]
    ipv6Prefix: NotRequired[Ipv6Prefix]


class Point(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates


class PointAltitude(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    altitude: Altitude


class DataVolume(TypedDict):
    uplinkVolume: NotRequired[Volume]
    downlinkVolume: NotRequired[Volume]


class ThresholdLevel(TypedDict):
    congLevel: NotRequired[int]
    nfLoadLevel: NotRequired[int]
    nfCpuUsage: NotRequired[int]
    nfMemoryUsage: NotRequired[int]
    nfStorageUsage: NotRequired[int]
    avgTrafficRate: NotRequired[BitRate]
    maxTrafficRate: NotRequired[BitRate]
    avgPacketDelay: NotRequired[PacketDelBudget]
    maxPacketDelay: NotRequired[PacketDelBudget]
    avgPacketLossRate: NotRequired[PacketLossRate]
    svcExpLevel: NotRequired[Float]
    minTrafficRate: NotRequired[BitRate]
    aggTrafficRate: NotRequired[BitRate]
    varTrafficRate: NotRequired[Float]
    varPacketDelay: NotRequired[Float]
    maxPacketLossRate: NotRequired[PacketLossRate]
    varPacketLossRate: NotRequired[Float]
    speed: NotRequired[Float]


class CongestionInfo(TypedDict):
    congType: Literal["USER_PLANE", "CONTROL_PLANE", "USER_AND_CONTROL_PLANE"] | str
    timeIntev: TimeWindow
    nsi: ThresholdLevel
    topAppListUl: NotRequired[list[TopApplication]]
    topAppListDl: NotRequired[list[TopApplication]]
    confidence: NotRequired[Uinteger]


class TrafficCharacterization(TypedDict):
    appId: NotRequired[ApplicationId]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    fDescs: NotRequired[list[IpEthFlowDescription]]
    ulVol: NotRequired[Volume]
    ulVolVariance: NotRequired[Float]
    dlVol: NotRequired[Volume]
    dlVolVariance: NotRequired[Float]


class ObsvRedTransExp(TypedDict):
    avgPktDropRateUl: NotRequired[PacketLossRate]
    avgPktDropRateDl: NotRequired[PacketLossRate]
    avgPktDelayUl: NotRequired[PacketDelBudget]
    avgPktDelayDl: NotRequired[PacketDelBudget]
    varPktDropRateUl: NotRequired[Float]
    varPktDropRateDl: NotRequired[Float]
    varPktDelayUl: NotRequired[Float]
    varPktDelayDl: NotRequired[Float]


class RedundantTransmissionExpPerTS(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    obsvRedTransExp: ObsvRedTransExp
    redTransStatus: NotRequired[bool]
    ueRatio: NotRequired[SamplingRatio]
    confidence: NotRequired[Uinteger]


class TdTraffic(TypedDict):
    pduSesTrafReqs: NotRequired[list[PduSesTrafficReq]]
    ulVol: NotRequired[Volume]
    dlVol: NotRequired[Volume]
    allVol: NotRequired[Volume]
    ulNumOfPkt: NotRequired[Uinteger]
    dlNumOfPkt: NotRequired[Uinteger]
    allNumOfPkt: NotRequired[Uinteger]


class MovBehav(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    numOfUe: NotRequired[Uinteger]
    ratio: NotRequired[SamplingRatio]
    avrSpeed: NotRequired[Float]
    directionUeInfos: NotRequired[list[DirectionInfo]]
    speedThresdInfos: NotRequired[list[SpeedThresholdInfo]]


class SignalInfo(TypedDict):
    impactRefPoints: NotRequired[list[str]]
    sigAnalytics: NotRequired[list[SignalAnalytics]]


class ReportingProgress(TypedDict):
    events: list[EventProgress]
    maxReportNbr: NotRequired[int]
    reportsSent: dict[str, int]
    pendingReportSizes: list[int]
    pendingUntil: NotRequired[DateTime]


class PlmnId(TypedDict):
    mcc: Mcc
    mnc: Mnc


class PointUncertaintyCircle(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    uncertainty: Uncertainty


class PointUncertaintyEllipse(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    uncertaintyEllipse: UncertaintyEllipse
    confidence: Confidence


class Polygon(TypedDict):
    shape: SupportedGADShapes
    pointList: list[GeographicalCoordinates]


class PointAltitudeUncertainty(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    altitude: Altitude
    uncertaintyEllipse: UncertaintyEllipse
    uncertaintyAltitude: Uncertainty
    confidence: Confidence


class EllipsoidArc(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    innerRadius: int
    uncertaintyRadius: Uncertainty
    offsetAngle: Angle
    includedAngle: Angle
    confidence: Confidence


class WlanPerTsPerformanceInfo(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    rssi: NotRequired[int]
    rtt: NotRequired[Uinteger]
    trafficInfo: NotRequired[TrafficInformation]
    numberOfUes: NotRequired[Uinteger]
    confidence: NotRequired[Uinteger]


class VelocityEstimate(TypedDict):
    hSpeed: float
    bearing: Angle


class UeTrajectory(TypedDict):
    supi: NotRequired[Supi]
    gpsi: NotRequired[Gpsi]
    timestampedLocs: list[TimestampedLocation]


class ContextIdList(TypedDict):
    contextIds: list[AnalyticsContextIdentifier]


class AddrFqdn(TypedDict):
    ipAddr: NotRequired[IpAddr]
    fqdn: NotRequired[str]


class UpfInformation(TypedDict):
    upfId: NotRequired[str]
    upfAddr: NotRequired[AddrFqdn]


class GeoLocation(TypedDict):
    point: NotRequired[Point]
    pointAlt: NotRequired[PointAltitude]
    refPoint: NotRequired[dict[str, Any]]
    localCoords: NotRequired[dict[str, Any]]


class E2eDataVolTransTimeReq(TypedDict):
    repeatDataTrans: NotRequired[Uinteger]
    tsIntervalDataTrans: NotRequired[DateTime]
    criterion: NotRequired[str]
    order: NotRequired[MatchingDirection]
    highTransTmThr: NotRequired[Uinteger]
    lowTransTmThr: NotRequired[Uinteger]
    dataVolume: NotRequired[DataVolume]
    maxNumberUes: NotRequired[Uinteger]


class DnPerformanceReq(TypedDict):
    reportThresholds: NotRequired[list[ThresholdLevel]]
    dnPerfOrderCriter: NotRequired[str]
    order: NotRequired[MatchingDirection]


class MovBehavReq(TypedDict):
    locationGranReq: NotRequired[str]
    reportThresholds: NotRequired[ThresholdLevel]


class UeCommunication(TypedDict):
    ts: NotRequired[DateTime]
    tsVariance: NotRequired[Float]
    recurringTime: NotRequired[ScheduledCommunicationTime]
    commDur: DurationSec
    commDurVariance: NotRequired[Float]
    perioTime: NotRequired[DurationSec]
    perioTimeVariance: NotRequired[Float]
    perioCommInd: NotRequired[bool]
    trafChar: TrafficCharacterization
    ratio: NotRequired[SamplingRatio]
    confidence: NotRequired[Uinteger]


class PduSesTrafficInfo(TypedDict):
    supis: NotRequired[list[Supi]]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    tdMatchTrafs: NotRequired[list[TdTraffic]]
    tdUnmatchTrafs: NotRequired[list[TdTraffic]]


class MovBehavInfo(TypedDict):
    geoLoc: NotRequired[GeographicalCoordinates]
    movBehavs: NotRequired[list[MovBehav]]
    confidence: NotRequired[Uinteger]


class SignalStormInfo(TypedDict):
    tgtNfInstanceIds: NotRequired[list[NfInstanceId]]
    tgtNfSetIds: NotRequired[list[NfSetId]]
    sigStormCauses: list[str]
    srcSupis: NotRequired[list[Supi]]
    srcNfInstanceIds: NotRequired[list[NfInstanceId]]
    sigInfo: NotRequired[list[SignalInfo]]
    confidence: NotRequired[Uinteger]


class Tai(TypedDict):
    plmnId: PlmnId
    tac: Tac
    nid: NotRequired[Nid]


class GlobalRanNodeId(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    gNbId: NotRequired[GNbId]
    eNbId: NotRequired[ENbId]
    ngeNbId: NotRequired[NgeNbId]
    n3IwfId: NotRequired[str]
    wagfId: NotRequired[str]
    tngfId: NotRequired[str]


class Ncgi(TypedDict):
    plmnId: PlmnId
    nrCellId: NrCellId
    nid: NotRequired[Nid]


class Ecgi(TypedDict):
    plmnId: PlmnId
    eutraCellId: EutraCellId
    nid: NotRequired[Nid]


GeographicArea: TypeAlias = (
    Point
    | PointUncertaintyCircle
    | PointUncertaintyEllipse
    | Polygon
    | PointAltitude
    | PointAltitudeUncertainty
    | EllipsoidArc
)


class WlanPerSsIdPerformanceInfo(TypedDict):
    ssId: str
    wlanPerTsInfos: list[WlanPerTsPerformanceInfo]


class WlanPerUeIdPerformanceInfo(TypedDict):
    supi: Supi
    wlanPerTsInfos: list[WlanPerTsPerformanceInfo]


class UeProximity(TypedDict):
    ueDistance: NotRequired[int]
    avrSpeed: NotRequired[Float]
    ratio: NotRequired[SamplingRatio]
    ueVelocity: NotRequired[VelocityEstimate]
    locOrientation: NotRequired[str]
    ueTrajectories: NotRequired[list[UeTrajectory]]
    confidence: NotRequired[Uinteger]


class EutraLocation(TypedDict):
    tai: Tai
    ecgi: Ecgi
    globalENbId: NotRequired[GlobalRanNodeId]
    globalNgenbId: NotRequired[GlobalRanNodeId]
    ignoreTai: NotRequired[bool]
    ignoreEcgi: NotRequired[bool]
    ageOfLocationInformation: NotRequired[AgeOfLocation]
    ueLocationTimestamp: NotRequired[DateTime]
    geographicalInformation: NotRequired[str]
    geodeticInformation: NotRequired[str]


class NrLocation(TypedDict):
    tai: Tai
    ncgi: Ncgi
    globalGnbId: NotRequired[GlobalRanNodeId]
    ignoreNcgi: NotRequired[bool]
    ageOfLocationInformation: NotRequired[AgeOfLocation]
    ueLocationTimestamp: NotRequired[DateTime]
    geographicalInformation: NotRequired[str]
    geodeticInformation: NotRequired[str]


GetContextQuery = TypedDict(
    "GetContextQuery",
    {
        "context-ids": ContextIdList,
        "req-context": NotRequired[RequestedContext],
        "supported-features": NotRequired[SupportedFeatures],
    },
)


class NetworkAreaInfo(TypedDict):
    tais: NotRequired[list[Tai]]
    gRanNodeIds: NotRequired[list[GlobalRanNodeId]]
    ncgis: NotRequired[list[Ncgi]]
    ecgis: NotRequired[list[Ecgi]]


class GeographicalArea(TypedDict):
    civicAddress: NotRequired[CivicAddress]
    shapes: NotRequired[GeographicArea]


class ExpectedUmt(TypedDict):
    nwAreaInfo: NotRequired[NetworkAreaInfo]
    geographicAreas: NotRequired[list[GeographicArea]]
    civicAddresses: NotRequired[list[CivicAddress]]
    umtTime: NotRequired[UmtTime]


class ExpectedUeBehaviourData(TypedDict):
    stationaryIndication: NotRequired[Literal["STATIONARY", "MOBILE"] | str]
    expectedUmts: NotRequired[list[ExpectedUmt]]
    communicationDurationTime: NotRequired[DurationSec]
    periodicTime: NotRequired[DurationSec]
    scheduledCommunicationTime: NotRequired[ScheduledCommunicationTime]
    validityTime: NotRequired[DateTime]
    scheduledCommunicationType: NotRequired[str]
    trafficProfile: NotRequired[str]
    batteryIndication: NotRequired[dict[str, Any]]


class NsiLoadLevelInfo(TypedDict):
    snssai: Snssai
    nsiId: NotRequired[str]
    networkArea: NotRequired[NetworkAreaInfo]
    loadLevelInformation: int
    numOfUes: NotRequired[NumberAverage]
    numOfPduSess: NotRequired[NumberAverage]
    resUsage: NotRequired[ResourceUsage]
    exceedLoadLevelThrInd: NotRequired[bool]
    numOfExceedLoadLevelThr: NotRequired[Uinteger]
    resUsgThrCrossTimePeriod: NotRequired[list[TimeWindow]]
    timePeriod: NotRequired[TimeWindow]
    confidence: NotRequired[Uinteger]


class NetworkPerfInfo(TypedDict):
    networkArea: NetworkAreaInfo
    nwPerfType: NetworkPerfType
    relativeRatio: NotRequired[SamplingRatio]
    absoluteNum: NotRequired[Uinteger]
    rscUsgReq: NotRequired[ResourceUsageRequirement]
    anaPeriod: NotRequired[TimeWindow]
    confidence: NotRequired[Uinteger]


class UserDataCongestionInfo(TypedDict):
    networkArea: NetworkAreaInfo
    snssai: NotRequired[Snssai]
    congestionInfo: CongestionInfo


class QosSustainabilityInfo(TypedDict):
    areaInfo: NotRequired[NetworkAreaInfo]
    snssai: NotRequired[Snssai]
    startTs: NotRequired[DateTime]
    endTs: NotRequired[DateTime]
    qosFlowRetThd: NotRequired[RetainabilityThreshold]
    ranUeThrouThd: NotRequired[BitRate]
    confidence: NotRequired[Uinteger]


class RedundantTransmissionExpInfo(TypedDict):
    dnn: NotRequired[Dnn]
    spatialValidCon: NotRequired[NetworkAreaInfo]
    redTransExps: list[RedundantTransmissionExpPerTS]


class WlanPerformanceInfo(TypedDict):
    networkArea: NotRequired[NetworkAreaInfo]
    wlanPerSsidInfos: list[WlanPerSsIdPerformanceInfo]
    wlanPerUeIdInfos: NotRequired[list[WlanPerUeIdPerformanceInfo]]


class RelProxInfo(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    supis: NotRequired[list[Supi]]
    gpsis: NotRequired[list[Gpsi]]
    ueProximities: list[UeProximity]
    ttcInfo: NotRequired[TimeToCollisionInfo]


class DnPerf(TypedDict):
    perfData: PerfData
    dnai: NotRequired[Dnai]
    upfInfo: NotRequired[UpfInformation]
    appServerInsAddr: NotRequired[AddrFqdn]
    spatialValidCon: NotRequired[NetworkAreaInfo]
    temporalValidCon: NotRequired[TimeWindow]


class E2eDataVolTransTimeUeList(TypedDict):
    highLevel: NotRequired[list[Supi]]
    mediumLevel: NotRequired[list[Supi]]
    lowLevel: NotRequired[list[Supi]]
    highRatio: NotRequired[SamplingRatio]
    mediumRatio: NotRequired[SamplingRatio]
    lowRatio: NotRequired[SamplingRatio]
    spatialValidity: NotRequired[NetworkAreaInfo]


class UserLocation(TypedDict):
    eutraLocation: NotRequired[EutraLocation]
    nrLocation: NotRequired[NrLocation]
    n3gaLocation: NotRequired[dict[str, Any]]
    utraLocation: NotRequired[dict[str, Any]]
    geraLocation: NotRequired[dict[str, Any]]


class CircumstanceDescription(TypedDict):
    tm: NotRequired[DateTime]
    locArea: NotRequired[NetworkAreaInfo]
    vol: NotRequired[Volume]
    freq: NotRequired[Float]


class E2eDataVolTransTimePerUe(TypedDict):
    supi: NotRequired[Supi]
    gpsi: NotRequired[Gpsi]
    ueLoc: NotRequired[UserLocation]
    snssai: NotRequired[Snssai]
    appId: NotRequired[ApplicationId]
    dnn: NotRequired[Dnn]
    dataVolTransTime: NotRequired[DataVolTransTime]
    spatialValidity: NotRequired[NetworkAreaInfo]


class QosPolicyAssistSet(TypedDict):
    qosParamSet: NotRequired[QosPara]
    appId: NotRequired[ApplicationId]
    dnn: NotRequired[Dnn]
    predictedAvgQoe: NotRequired[Float]
    predictedMaxQoe: NotRequired[Float]
    predictedMinQoe: NotRequired[Float]
    predQoeVariance: NotRequired[Float]
    avgQoSFlowUsgDur: NotRequired[DurationSec]
    maxQoSFlowUsgDur: NotRequired[DurationSec]
    minQoSFlowUsgDur: NotRequired[DurationSec]
    qosFlowUsgNumber: NotRequired[Uinteger]
    spatialValidity: NotRequired[NetworkAreaInfo]


class EventFilter(TypedDict):
    anySlice: NotRequired[bool]
    snssais: NotRequired[list[Snssai]]
    nsiIdInfos: NotRequired[list[NsiIdInfo]]
    appIds: NotRequired[list[ApplicationId]]
    dnns: NotRequired[list[Dnn]]
    dnais: NotRequired[list[Dnai]]
    ladnDnns: NotRequired[list[Dnn]]
    appServerAddrs: NotRequired[list[AddrFqdn]]
    upfInfo: NotRequired[UpfInformation]
    pduSesInfos: NotRequired[list[Requirement]]
    networkArea: NotRequired[NetworkAreaInfo]
    fineGranAreas: NotRequired[list[GeographicalArea]]
    visitedAreas: NotRequired[list[NetworkAreaInfo]]
    location: NotRequired[GeoLocation]
    ratFreqs: NotRequired[list[Requirement]]
    roamingInfo: NotRequired[dict[str, Any]]
    nfInstanceIds: NotRequired[list[NfInstanceId]]
    nfSetIds: NotRequired[list[NfSetId]]
    nfTypes: NotRequired[list[NFType]]
    listOfAnaSubsets: NotRequired[list[str]]
    locGranularity: NotRequired[str]
    locOrientation: NotRequired[str]
    spatialGranSizeCell: NotRequired[Uinteger]
    spatialGranSizeTa: NotRequired[Uinteger]
    temporalGranSize: NotRequired[DurationSec]
    maxTopAppUlNbr: NotRequired[Uinteger]
    maxTopAppDlNbr: NotRequired[Uinteger]
    accuReq: NotRequired[dict[str, Any]]
    useCaseCxt: NotRequired[str]
    qosRequ: NotRequired[QosRequirement]
    bwRequs: NotRequired[list[BwRequirement]]
    exptAnaType: NotRequired[Literal["MOBILITY", "COMMUN", "MOBILITY_AND_COMMUN"] | str]
    exptUeBehav: NotRequired[ExpectedUeBehaviourData]
    dataVlTrnsTmRqs: NotRequired[list[E2eDataVolTransTimeReq]]
    disperReqs: NotRequired[list[DispersionRequirement]]
    dnPerfReqs: NotRequired[list[DnPerformanceReq]]
    locAccReqs: NotRequired[list[LocAccuracyReq]]
    movBehavReqs: NotRequired[list[MovBehavReq]]
    pduSesTrafReqs: NotRequired[list[PduSesTrafficReq]]
    redTransReqs: NotRequired[list[RedundantTransmissionExpReq]]
    relProxReqs: NotRequired[list[RelProxReq]]
    ueCommReqs: NotRequired[list[Requirement]]
    ueMobilityReqs: NotRequired[list[Requirement]]
    wlanReqs: NotRequired[list[WlanPerformanceReq]]
    sigStormReqs: NotRequired[list[SignalStormReq]]
    qosPlyAssistReqs: NotRequired[list[QosPolicyAssistReq]]
    excepIds: NotRequired[
        list[
            Literal[
                "UNEXPECTED_UE_LOCATION",
                "PING_PONG_ACROSS_CELLS",
                "UNEXPECTED_WAKEUP",
                "UNEXPECTED_RADIO_LINK_FAILURES",
                "UNEXPECTED_LONG_LIVE_FLOW",
                "UNEXPECTED_LARGE_RATE_FLOW",
                "SUSPICION_OF_DDOS_ATTACK",
                "WRONG_DESTINATION_ADDRESS",
                "TOO_FREQUENT_SERVICE_ACCESS",
            ]
            | str
        ]
    ]
    nwPerfTypes: NotRequired[list[NetworkPerfType]]
    addNwPerfReqs: NotRequired[list[ResourceUsageRequPerNwPerfType]]
    nwPerfReqs: NotRequired[list[Ordering]]
    userDataConReqs: NotRequired[list[Ordering]]


class DnPerfInfo(TypedDict):
    appId: NotRequired[ApplicationId]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    dnPerf: list[DnPerf]
    confidence: NotRequired[Uinteger]


class LocationInfo(TypedDict):
    loc: UserLocation
    geoLoc: NotRequired[GeographicalArea]
    ratio: NotRequired[SamplingRatio]
    confidence: NotRequired[Uinteger]


class AdditionalMeasurement(TypedDict):
    unexpLoc: NotRequired[NetworkAreaInfo]
    unexpWakes: NotRequired[list[DateTime]]
    unexpFlowTeps: NotRequired[list[IpEthFlowDescription]]
    ddosAttack: NotRequired[AddressList]
    wrgDest: NotRequired[AddressList]
    circums: NotRequired[list[CircumstanceDescription]]


class DispersionCollection(TypedDict):
    ueLoc: NotRequired[UserLocation]
    snssai: NotRequired[Snssai]
    supis: NotRequired[list[Supi]]
    gpsis: NotRequired[list[Gpsi]]
    disperAmount: NotRequired[Uinteger]
    disperClass: NotRequired[Literal["FIXED", "CAMPER", "TRAVELLER", "TOP_HEAVY"] | str]
    usageRank: NotRequired[int]
    percentileRank: NotRequired[SamplingRatio]
    ueRatio: NotRequired[SamplingRatio]
    confidence: NotRequired[Uinteger]
    appVolumes: NotRequired[list[ApplicationVolume]]


class E2eDataVolTransTimePerTS(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    e2eDataVolTransTimePerUe: list[E2eDataVolTransTimePerUe]


class GeoDistributionInfo(TypedDict):
    loc: UserLocation
    supis: NotRequired[list[Supi]]
    gpsis: NotRequired[list[Gpsi]]


class QosPolicyAssistSetsPerTS(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    qosPolAssistSets: list[QosPolicyAssistSet]
    confidence: NotRequired[Uinteger]


GetAnalyticsQuery = TypedDict(
    "GetAnalyticsQuery",
    {
        "event-id": EventId,
        "event-filter": NotRequired[EventFilter],
        "tgt-ue": NotRequired[TargetUeInformation],
        "ana-req": NotRequired[EventReportingRequirement],
        "supported-features": NotRequired[SupportedFeatures],
    },
)


class ServiceExperienceInfo(TypedDict):
    svcExprc: SvcExperience
    svcExprcVariance: NotRequired[Float]
    appId: NotRequired[ApplicationId]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    nsiId: NotRequired[str]
    networkArea: NotRequired[NetworkAreaInfo]
    supis: NotRequired[list[Supi]]
    ratio: NotRequired[SamplingRatio]
    ueLocs: NotRequired[list[LocationInfo]]
    srvExpcType: NotRequired[str]
    dnai: NotRequired[Dnai]
    upfInfo: NotRequired[UpfInformation]
    appServerInst: NotRequired[AddrFqdn]
    confidence: NotRequired[Uinteger]


class UeMobility(TypedDict):
    ts: NotRequired[DateTime]
    recurringTime: NotRequired[ScheduledCommunicationTime]
    duration: DurationSec
    durationVariance: NotRequired[Float]
    locInfos: list[LocationInfo]
    directionInfos: NotRequired[list[DirectionInfo]]


class AbnormalBehaviour(TypedDict):
    excep: TypeException
    supis: NotRequired[list[Supi]]
    ratio: NotRequired[SamplingRatio]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    addtMeasInfo: NotRequired[AdditionalMeasurement]
    confidence: NotRequired[Uinteger]


class DispersionInfo(TypedDict):
    tsStart: DateTime
    tsDuration: DurationSec
    disperType: Literal["DVDA", "TDA", "DVDA_AND_TDA"] | str
    disperCollects: list[DispersionCollection]


class E2eDataVolTransTimeInfo(TypedDict):
    e2eDataVolTransTimes: list[E2eDataVolTransTimePerTS]
    confidence: NotRequired[Uinteger]
    e2eDataVolTransTimeUeLists: NotRequired[list[E2eDataVolTransTimeUeList]]
    geoDistrInfos: NotRequired[list[GeoDistributionInfo]]


class QosPolicyAssistInfo(TypedDict):
    qosPolAssistInfo: NotRequired[list[QosPolicyAssistSetsPerTS]]


class EventNotification(TypedDict):
    event: NwdafEvent
    timeStampGen: NotRequired[DateTime]
    start: NotRequired[DateTime]
    expiry: NotRequired[DateTime]
    failNotifyCode: NotRequired[NwdafFailureCode]
    rvWaitTime: NotRequired[DurationSec]
    sliceLoadLevelInfo: NotRequired[SliceLoadLevelInformation]
    nsiLoadLevelInfos: NotRequired[list[NsiLoadLevelInfo]]
    nfLoadLevelInfos: NotRequired[list[NfLoadLevelInformation]]
    nwPerfs: NotRequired[list[NetworkPerfInfo]]
    userDataCongInfos: NotRequired[list[UserDataCongestionInfo]]
    qosSustainInfos: NotRequired[list[QosSustainabilityInfo]]
    svcExps: NotRequired[list[ServiceExperienceInfo]]
    ueMobs: NotRequired[list[UeMobility]]
    ueComms: NotRequired[list[UeCommunication]]
    abnorBehavrs: NotRequired[list[AbnormalBehaviour]]
    disperInfos: NotRequired[list[DispersionInfo]]
    redTransInfos: NotRequired[list[RedundantTransmissionExpInfo]]
    wlanInfos: NotRequired[list[WlanPerformanceInfo]]
    dnPerfInfos: NotRequired[list[DnPerfInfo]]
    smccExps: NotRequired[list[SmcceInfo]]
    pfdDetermInfos: NotRequired[list[PfdDeterminationInfo]]
    pduSesTrafInfos: NotRequired[list[PduSesTrafficInfo]]
    dataVlTrnsTmInfos: NotRequired[list[E2eDataVolTransTimeInfo]]
    movBehavInfos: NotRequired[list[MovBehavInfo]]
    locAccInfos: NotRequired[list[LocAccuracyInfo]]
    relProxInfos: NotRequired[list[RelProxInfo]]
    signalStormInfos: NotRequired[list[SignalStormInfo]]
    qosPolAssistInfos: NotRequired[list[QosPolicyAssistInfo]]


class AnalyticsData(TypedDict):
    timeStampGen: NotRequired[DateTime]
    start: NotRequired[DateTime]
    expiry: NotRequired[DateTime]
    suppFeat: NotRequired[SupportedFeatures]
    sliceLoadLevelInfos: NotRequired[list[SliceLoadLevelInformation]]
    nsiLoadLevelInfos: NotRequired[list[NsiLoadLevelInfo]]
    nfLoadLevelInfos: NotRequired[list[NfLoadLevelInformation]]
    nwPerfs: NotRequired[list[NetworkPerfInfo]]
    userDataCongInfos: NotRequired[list[UserDataCongestionInfo]]
    qosSustainInfos: NotRequired[list[QosSustainabilityInfo]]
    svcExps: NotRequired[list[ServiceExperienceInfo]]
    ueMobs: NotRequired[list[UeMobility]]
    ueComms: NotRequired[list[UeCommunication]]
    abnorBehavrs: NotRequired[list[AbnormalBehaviour]]
    disperInfos: NotRequired[list[DispersionInfo]]
    redTransInfos: NotRequired[list[RedundantTransmissionExpInfo]]
    wlanInfos: NotRequired[list[WlanPerformanceInfo]]
    dnPerfInfos: NotRequired[list[DnPerfInfo]]
    smccExps: NotRequired[list[SmcceInfo]]
    pfdDetermInfos: NotRequired[list[PfdDeterminationInfo]]
    pduSesTrafInfos: NotRequired[list[PduSesTrafficInfo]]
    dataVlTrnsTmInfos: NotRequired[list[E2eDataVolTransTimeInfo]]
    movBehavInfos: NotRequired[list[MovBehavInfo]]
    locAccInfos: NotRequired[list[LocAccuracyInfo]]
    relProxInfos: NotRequired[list[RelProxInfo]]
    signalStormInfos: NotRequired[list[SignalStormInfo]]
    qosPlyAsstInfos: NotRequired[list[QosPolicyAssistInfo]]


ContextElement = TypedDict(
    "ContextElement",
    {
        "contextId": AnalyticsContextIdentifier,
        "pendAnalytics": NotRequired[list[EventNotification]],
        "histAnalytics": NotRequired[list[EventNotification]],
        "lastOutputTime": NotRequired[DateTime],
        "vendorSpecific-032473": NotRequired[ReportingProgress],
    },
)


class ContextData(TypedDict):
    contextElems: list[ContextElement]
    suppFeat: NotRequired[SupportedFeatures]


GetAnalyticsCall: TypeAlias = Call[GetAnalyticsQuery]
GetAnalyticsReply: TypeAlias = (
    Ok[AnalyticsData] | NoContent | Reply[Literal[400, 401, 403, 404, 406, 414, 429, 500, 502, 503]]
)
get_analytics = Signature[Callable[[GetAnalyticsCall], Awaitable[GetAnalyticsReply]]](
    "Nnwdaf_AnalyticsInfo", "GET", "/analytics"
)
"""GET /analytics

Get the present value, statistics or a prediction of one event

Statuses: 200, 204, 400, 401, 403, 404, 406, 414, 429, 500, 502, 503, default.
"""

GetContextCall: TypeAlias = Call[GetContextQuery]
GetContextReply: TypeAlias = (
    Ok[ContextData] | NoContent | Reply[Literal[400, 401, 403, 404, 406, 414, 429, 500, 502, 503]]
)
get_context = Signature[Callable[[GetContextCall], Awaitable[GetContextReply]]](
    "Nnwdaf_AnalyticsInfo", "GET", "/context"
)
"""GET /context

Get what another NWDAF needs to continue some subscriptions

Statuses: 200, 204, 400, 401, 403, 404, 406, 414, 429, 500, 502, 503, default.
"""
