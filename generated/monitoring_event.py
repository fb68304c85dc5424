"""MonitoringEvent. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, Created, NoContent, Ok, Reply, Signature

MacAddr48: TypeAlias = str


Ipv4Addr: TypeAlias = str


Ipv6Addr: TypeAlias = str


Ipv6Prefix: TypeAlias = str


SupportedFeatures: TypeAlias = str


MonitoringType: TypeAlias = (
    Literal[
        "LOSS_OF_CONNECTIVITY",
        "UE_REACHABILITY",
        "LOCATION_REPORTING",
        "CHANGE_OF_IMSI_IMEI_ASSOCIATION",
        "ROAMING_STATUS",
        "COMMUNICATION_FAILURE",
        "AVAILABILITY_AFTER_DDN_FAILURE",
        "NUMBER_OF_UES_IN_AN_AREA",
        "PDN_CONNECTIVITY_STATUS",
        "DOWNLINK_DATA_DELIVERY_STATUS",
        "API_SUPPORT_CAPABILITY",
        "NUM_OF_REGD_UES",
        "NUM_OF_ESTD_PDU_SESSIONS",
        "AREA_OF_INTEREST",
        "GROUP_MEMBER_LIST_CHANGE",
        "APPLICATION_START",
        "APPLICATION_STOP",
        "SESSION_INACTIVITY_TIME",
        "TRAFFIC_VOLUME",
        "UL_DL_DATA_RATE",
        "STR_FWD_SAT_INFO",
        "UE_ENERGY",
        "PDU_SESSION_ENERGY",
        "SERVICE_FLOW_ENERGY",
        "UE_SNSSAI_ENERGY",
    ]
    | str
)


ExternalId: TypeAlias = str


Msisdn: TypeAlias = str


ExternalGroupId: TypeAlias = str


DateTime: TypeAlias = str


Seconds: TypeAlias = int


class WebsockNotifConfig(TypedDict):
    requestWebsocketUri: NotRequired[bool]
    websocketUri: NotRequired[str]


ReachabilityType: TypeAlias = Literal["SMS", "DATA"] | str


LdrType: TypeAlias = (
    Literal[
        "UE_AVAILABLE",
        "PERIODIC",
        "ENTERING_INTO_AREA",
        "LEAVING_FROM_AREA",
        "BEING_INSIDE_AREA",
        "MOTION",
    ]
    | str
)


class TimeWindow(TypedDict):
    startTime: DateTime
    stopTime: DateTime


AgeOfLocation: TypeAlias = int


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


RangingSlResult: TypeAlias = (
    Literal[
        "ABSOLUTE_LOCATION",
        "VELOCITY",
        "RANGING",
        "DIRECTION",
        "RANGING_DIRECTION",
        "RELATIVE_LOCATION",
        "RELATIVE_VELOCITY",
    ]
    | str
)


class RelatedUe(TypedDict):
    applicationlayerId: str
    relatedUeType: Literal["LOCATED_UE", "REFERENCE_UE"] | str


AssociationType: TypeAlias = Literal["IMEI", "IMEISV"] | str


class UavPolicy(TypedDict):
    uavMoveInd: bool
    revokeInd: bool


Dnn: TypeAlias = str


DlDataDeliveryStatus: TypeAlias = Literal["BUFFERED", "TRANSMITTED", "DISCARDED"] | str


class SACInfo(TypedDict):
    numericValNumUes: NotRequired[int]
    percValueNumUes: NotRequired[int]
    numericValNumPduSess: NotRequired[int]
    percValueNumPduSess: NotRequired[int]
    uesWithPduSessionInd: NotRequired[bool]


class EnergyInfo(TypedDict):
    energy: float


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


Uri: TypeAlias = str


class UeStrAndFwdSatInfo(TypedDict):
    ueStrAndFwdStatus: Literal["IN_SF_MODE", "OUT_OF_SF_MODE"] | str
    externalId: NotRequired[ExternalId]
    msisdn: NotRequired[Msisdn]
    estTime: NotRequired[Seconds]
    fLinkAvail: NotRequired[TimeWindow]


class IdleStatusInfo(TypedDict):
    idleStatusTimestamp: NotRequired[DateTime]
    activeTime: NotRequired[Seconds]
    periodicAUTimer: NotRequired[Seconds]
    edrxCycleLength: NotRequired[float]
    suggestedNumberOfDlPackets: NotRequired[int]


class FailureCause(TypedDict):
    ranNasCause: NotRequired[str]
    causeType: NotRequired[int]
    s1ApCause: NotRequired[int]
    ranapCause: NotRequired[int]
    bssgpCause: NotRequired[int]
    gmmCause: NotRequired[int]
    smCause: NotRequired[int]


class UePerLocationReport(TypedDict):
    ueCount: int
    externalIds: NotRequired[list[ExternalId]]
    msisdns: NotRequired[list[Msisdn]]
    servLevelDevIds: NotRequired[list[str]]


Pei: TypeAlias = str


class T8PlmnId(TypedDict):
    mcc: str
    mnc: str


class ApiCapabilityInfo(TypedDict):
    apiName: str
    suppFeat: SupportedFeatures


ApplicationId: TypeAlias = str


class SACEventStatus(TypedDict):
    reachedNumUes: NotRequired[SACInfo]
    reachedNumPduSess: NotRequired[SACInfo]


class AppliedParameterConfiguration(TypedDict):
    maximumDetectionTime: NotRequired[Seconds]
    maximumLatency: NotRequired[Seconds]
    maximumResponseTime: NotRequired[Seconds]
    externalIds: NotRequired[list[ExternalId]]
    msisdns: NotRequired[list[Msisdn]]


class ConfigResult(TypedDict):
    resultReason: Literal["ROAMING_NOT_ALLOWED", "OTHER_REASON"] | str
    externalIds: NotRequired[list[ExternalId]]
    msisdns: NotRequired[list[Msisdn]]


class ConsentRevoked(TypedDict):
    ucPurpose: (
        Literal["ANALYTICS", "MODEL_TRAINING", "NW_CAP_EXPOSURE", "EDGEAPP_UE_LOCATION", "ENERGY"]
        | str
    )
    externalId: NotRequired[ExternalId]
    msisdn: NotRequired[Msisdn]


PatchOperation: TypeAlias = Literal["add", "remove", "replace", "move", "copy", "test"] | str


Uncertainty: TypeAlias = float


class MinorLocationQoS(TypedDict):
    hAccuracy: NotRequired[Uncertainty]
    vAccuracy: NotRequired[Uncertainty]


Fqdn: TypeAlias = str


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


Sd: TypeAlias = str


Uinteger: TypeAlias = int


RatType: TypeAlias = (
    Literal["NR", "EUTRA", "NBIOT", "LTE-M", "WLAN", "VIRTUAL", "WIRELINE", "UTRA", "GERA"] | str
)


BitRate: TypeAlias = str


Volume: TypeAlias = int


Gpsi: TypeAlias = str


Angle: TypeAlias = int


class GeographicalCoordinates(TypedDict):
    lat: float
    lon: float


class UncertaintyEllipse(TypedDict):
    semiMajor: Uncertainty
    semiMinor: Uncertainty
    orientationMajor: int


Confidence: TypeAlias = int


Altitude: TypeAlias = float


Tac: TypeAlias = str


Nid: TypeAlias = str


class GNbId(TypedDict):
    bitLength: int
    gNBValue: str


ENbId: TypeAlias = str


NgeNbId: TypeAlias = str


NrCellId: TypeAlias = str


EutraCellId: TypeAlias = str


Mcc: TypeAlias = str


Mnc: TypeAlias = str


class IpAddr(TypedDict):
    ipv4Addr: NotRequired[Ipv4Addr]
    ipv6Addr: NotRequired[Ipv6Addr]
    ipv6Prefix: NotRequired[Ipv6Prefix]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class ConsentRevocNotif(TypedDict):
    subscriptionId: str
    consentsRevoked: list[ConsentRevoked]


PatchItem = TypedDict(
    "PatchItem",
    {
        "op": PatchOperation,
        "path": str,
        "value": NotRequired[Any],
        "from": NotRequired[str],
    },
)


class LocationQoS(TypedDict):
    lcsQosClass: NotRequired[Literal["BEST_EFFORT", "ASSURED", "MULTIPLE_QOS"] | str]
    hAccuracy: NotRequired[Uncertainty]
    vAccuracy: NotRequired[Uncertainty]
    minorLocQoses: NotRequired[list[MinorLocationQoS]]
    verticalRequested: NotRequired[bool]
    responseTime: NotRequired[Literal["NO_DELAY", "LOW_DELAY", "DELAY_TOLERANT"] | str]


class UpLocRepAddrAfRm1(TypedDict):
    ipv4Addrs: NotRequired[list[Ipv4Addr]]
    ipv6Addrs: NotRequired[list[Ipv6Addr]]
    fqdn: NotRequired[Fqdn]


UpLocRepAddrAfRm: TypeAlias = UpLocRepAddrAfRm1 | None


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class DddTrafficDescriptor(TypedDict):
    ipv4Addr: NotRequired[Ipv4Addr]
    ipv6Addr: NotRequired[Ipv6Addr]
    macAddr: NotRequired[MacAddr48]
    portNumber: NotRequired[Uinteger]


class PdnConnectionInformation(TypedDict):
    status: Literal["CREATED", "RELEASED", "RAT_TYPE_CHANGED"] | str
    pdnType: Literal["IPV4", "IPV6", "IPV4V6", "NON_IP", "ETHERNET"] | str
    apn: NotRequired[str]
    ipv4Addr: NotRequired[str]
    ipv6Addrs: NotRequired[list[str]]
    macAddrs: NotRequired[list[MacAddr48]]
    interfaceInd: NotRequired[Literal["EXPOSURE_FUNCTION", "PDN_GATEWAY"] | str]
    ratType: NotRequired[RatType]


class PduSessionInformation(TypedDict):
    snssai: Snssai
    dnn: Dnn
    ueIpv4: NotRequired[Ipv4Addr]
    ueIpv6: NotRequired[Ipv6Prefix]
    ipDomain: NotRequired[str]
    ueMac: NotRequired[MacAddr48]


class TrafficInformation(TypedDict):
    uplinkRate: NotRequired[BitRate]
    downlinkRate: NotRequired[BitRate]
    uplinkVolume: NotRequired[Volume]
    downlinkVolume: NotRequired[Volume]
    totalVolume: NotRequired[Volume]


class GroupMembListChanges(TypedDict):
    addedUEs: NotRequired[list[Gpsi]]
    removedUEs: NotRequired[list[Gpsi]]


class VelocityEstimate(TypedDict):
    hSpeed: float
    bearing: Angle


class RangeDirection(TypedDict):
    distance: NotRequired[float]
    azimuthDirection: NotRequired[Angle]
    elevationDirection: NotRequired[Angle]


class RelativeUncertainty(TypedDict):
    semiMajor: NotRequired[Uncertainty]
    semiMinor: NotRequired[Uncertainty]
    orientationAngle: NotRequired[Angle]
    verticalUncertainty: NotRequired[Uncertainty]


class Point(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates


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


class PointAltitude(TypedDict):
    shape: SupportedGADShapes
    point: GeographicalCoordinates
    altitude: Altitude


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


class PlmnId(TypedDict):
    mcc: Mcc
    mnc: Mnc


ListSubscriptionsQuery = TypedDict(
    "ListSubscriptionsQuery",
    {
        "ip-addrs": NotRequired[list[IpAddr]],
        "ip-domain": NotRequired[str],
        "mac-addrs": NotRequired[list[MacAddr48]],
    },
)


GeographicArea: TypeAlias = (
    Point
    | PointUncertaintyCircle
    | PointUncertaintyEllipse
    | Polygon
    | PointAltitude
    | PointAltitudeUncertainty
    | EllipsoidArc
)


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


class LocationArea(TypedDict):
    cellIds: NotRequired[list[str]]
    enodeBIds: NotRequired[list[str]]
    trackingAreaIds: NotRequired[list[str]]
    routingAreaIds: NotRequired[list[str]]
    geographicAreas: NotRequired[list[GeographicArea]]
    civicAddresses: NotRequired[list[CivicAddress]]


class NetworkAreaInfo(TypedDict):
    tais: NotRequired[list[Tai]]
    gRanNodeIds: NotRequired[list[GlobalRanNodeId]]
    ncgis: NotRequired[list[Ncgi]]
    ecgis: NotRequired[list[Ecgi]]


class UserLocation(TypedDict):
    eutraLocation: NotRequired[EutraLocation]
    nrLocation: NotRequired[NrLocation]
    n3gaLocation: NotRequired[dict[str, Any]]
    utraLocation: NotRequired[dict[str, Any]]
    geraLocation: NotRequired[dict[str, Any]]


class LocationArea5G(TypedDict):
    nwAreaInfo: NotRequired[NetworkAreaInfo]
    geographicAreas: NotRequired[list[GeographicArea]]
    civicAddresses: NotRequired[list[CivicAddress]]


class LocationInfo(TypedDict):
    ageOfLocationInfo: NotRequired[int]
    plmnId: NotRequired[str]
    trackingAreaId: NotRequired[str]
    routingAreaId: NotRequired[str]
    enodeBId: NotRequired[str]
    cellId: NotRequired[str]
    twanId: NotRequired[str]
    userLocation: NotRequired[UserLocation]
    geographicArea: NotRequired[GeographicArea]
    civicAddress: NotRequired[CivicAddress]
    ueVelocity: NotRequired[VelocityEstimate]
    ldrType: NotRequired[LdrType]
    positionMethod: NotRequired[str]
    qosFulfilInd: NotRequired[
        Literal["REQUESTED_ACCURACY_FULFILLED", "REQUESTED_ACCURACY_NOT_FULFILLED"] | str
    ]
    achievedQos: NotRequired[MinorLocationQoS]
    relAppLayerId: NotRequired[str]
    rangeDirection: NotRequired[RangeDirection]
    twoDRelLoc: NotRequired[RelativeUncertainty]
    threeDRelLoc: NotRequired[RelativeUncertainty]
    relVelocity: NotRequired[VelocityEstimate]


class MonitoringEventReport(TypedDict):
    monitoringType: MonitoringType
    eventTime: NotRequired[DateTime]
    externalId: NotRequired[ExternalId]
    msisdn: NotRequired[Msisdn]
    lossOfConnectReason: NotRequired[int]
    unavailPerDur: NotRequired[Seconds]
    ueStrAndFwdSatInfos: NotRequired[list[UeStrAndFwdSatInfo]]
    reachabilityType: NotRequired[ReachabilityType]
    maxUEAvailabilityTime: NotRequired[DateTime]
    idleStatusInfo: NotRequired[IdleStatusInfo]
    failureCause: NotRequired[FailureCause]
    locationInfo: NotRequired[LocationInfo]
    locFailureCause: NotRequired[
        Literal[
            "POSITIONING_DENIED",
            "UNSUPPORTED_BY_UE",
            "NOT_REGISTED_UE",
            "UNSPECIFIED",
            "REQUESTED_AREA_NOT_ALLOWED",
        ]
        | str
    ]
    uePerLocationReport: NotRequired[UePerLocationReport]
    uavPresInd: NotRequired[bool]
    servLevelDevId: NotRequired[str]
    imeiChange: NotRequired[AssociationType]
    pei: NotRequired[Pei]
    roamingStatus: NotRequired[bool]
    plmnId: NotRequired[T8PlmnId]
    apiCaps: NotRequired[list[ApiCapabilityInfo]]
    pdnConnInfoList: NotRequired[list[PdnConnectionInformation]]
    dddStatus: NotRequired[DlDataDeliveryStatus]
    dddTrafDescriptor: NotRequired[DddTrafficDescriptor]
    maxWaitTime: NotRequired[DateTime]
    appId: NotRequired[ApplicationId]
    pduSessInfo: NotRequired[PduSessionInformation]
    sessInactiveTime: NotRequired[Seconds]
    trafficInfo: NotRequired[TrafficInformation]
    energyInfoData: NotRequired[EnergyInfo]
    groupMembListChanges: NotRequired[GroupMembListChanges]
    nSStatusInfo: NotRequired[SACEventStatus]
    afServiceId: NotRequired[str]


class MonitoringEventReports(TypedDict):
    monitoringEventReports: list[MonitoringEventReport]


class MonitoringNotification(TypedDict):
    subscription: str
    monitoringEventReports: NotRequired[list[MonitoringEventReport]]
    cancelInd: NotRequired[bool]
    appliedParam: NotRequired[AppliedParameterConfiguration]
    configResults: NotRequired[list[ConfigResult]]
    addedExternalIds: NotRequired[list[ExternalId]]
    addedMsisdns: NotRequired[list[Msisdn]]
    cancelExternalIds: NotRequired[list[ExternalId]]
    cancelMsisdns: NotRequired[list[Msisdn]]


class MonitoringEventSubscription(TypedDict):
    self: NotRequired[str]
    supportedFeatures: NotRequired[SupportedFeatures]
    mtcProviderId: NotRequired[str]
    monitoringType: MonitoringType
    addnMonTypes: NotRequired[list[MonitoringType]]
    externalId: NotRequired[ExternalId]
    msisdn: NotRequired[Msisdn]
    externalGroupId: NotRequired[ExternalGroupId]
    ipv4Addr: NotRequired[str]
    ipv6Addr: NotRequired[str]
    ueIpAddr: NotRequired[IpAddr]
    ueMacAddr: NotRequired[MacAddr48]
    ipDomain: NotRequired[str]
    addedExternalIds: NotRequired[list[ExternalId]]
    addedMsisdns: NotRequired[list[Msisdn]]
    excludedExternalIds: NotRequired[list[ExternalId]]
    excludedMsisdns: NotRequired[list[Msisdn]]
    maximumNumberOfReports: NotRequired[int]
    monitorExpireTime: NotRequired[DateTime]
    repPeriod: NotRequired[Seconds]
    groupReportGuardTime: NotRequired[Seconds]
    notificationDestination: str
    requestTestNotification: NotRequired[bool]
    websockNotifConfig: NotRequired[WebsockNotifConfig]
    revocationNotifUri: NotRequired[str]
    monitoringEventReport: NotRequired[MonitoringEventReport]
    addnMonEventReports: NotRequired[list[MonitoringEventReport]]
    maximumDetectionTime: NotRequired[Seconds]
    reachabilityType: NotRequired[ReachabilityType]
    maximumLatency: NotRequired[Seconds]
    maximumResponseTime: NotRequired[Seconds]
    suggestedNumberOfDlPackets: NotRequired[int]
    idleStatusIndication: NotRequired[bool]
    locationType: NotRequired[
        Literal[
            "CURRENT_LOCATION",
            "LAST_KNOWN_LOCATION",
            "CURRENT_OR_LAST_KNOWN_LOCATION",
            "INITIAL_LOCATION",
        ]
        | str
    ]
    accuracy: NotRequired[
        Literal["CGI_ECGI", "ENODEB", "TA_RA", "PLMN", "TWAN_ID", "GEO_AREA", "CIVIC_ADDR"] | str
    ]
    minimumReportInterval: NotRequired[Seconds]
    locQoS: NotRequired[LocationQoS]
    ldrType: NotRequired[LdrType]
    linearDistance: NotRequired[int]
    maxRptExpireIntvl: NotRequired[Seconds]
    samplingInterval: NotRequired[Seconds]
    locTimeWindow: NotRequired[TimeWindow]
    reportingLocEstInd: NotRequired[bool]
    maxAgeOfLocEst: NotRequired[AgeOfLocation]
    supportedGADShapes: NotRequired[list[SupportedGADShapes]]
    velocityRequested: NotRequired[
        Literal["VELOCITY_IS_REQUESTED", "VELOCITY_IS_NOT_REQUESTED"] | str
    ]
    svcId: NotRequired[str]
    codeWord: NotRequired[str]
    upLocRepIndAf: NotRequired[bool]
    upLocRepAddrAf: NotRequired[UpLocRepAddrAfRm]
    reqRangSlRes: NotRequired[list[RangingSlResult]]
    relatedUes: NotRequired[dict[str, RelatedUe]]
    associationType: NotRequired[AssociationType]
    plmnIndication: NotRequired[bool]
    apiNames: NotRequired[list[str]]
    locationArea: NotRequired[LocationArea]
    locationArea5G: NotRequired[LocationArea5G]
    addExtGroupId: NotRequired[list[ExternalGroupId]]
    subType: NotRequired[Literal["AERIAL_UE"] | str]
    sesEstInd: NotRequired[bool]
    uavPolicy: NotRequired[UavPolicy]
    dnn: NotRequired[Dnn]
    snssai: NotRequired[Snssai]
    dddTraDescriptors: NotRequired[list[DddTrafficDescriptor]]
    dddStati: NotRequired[list[DlDataDeliveryStatus]]
    afServiceId: NotRequired[str]
    tgtNsThreshold: NotRequired[SACInfo]
    nsRepFormat: NotRequired[Literal["NUMERICAL", "PERCENTAGE"] | str]
    immediateRep: NotRequired[bool]
    appIds: NotRequired[list[str]]
    flowDescs: NotRequired[list[str]]
    repTimeWin: NotRequired[TimeWindow]
    enrgRepThres: NotRequired[dict[str, EnergyInfo]]
    repPeriodThres: NotRequired[Seconds]


ListSubscriptionsCall: TypeAlias = Call[ListSubscriptionsQuery]
ListSubscriptionsReply: TypeAlias = (
    Ok[list[MonitoringEventSubscription]]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
list_subscriptions = Signature[
    Callable[[ListSubscriptionsCall, str], Awaitable[ListSubscriptionsReply]]
]("MonitoringEvent", "GET", "/{scsAsId}/subscriptions")
"""GET /{scsAsId}/subscriptions

List the client's subscriptions, or those about UEs with certain addresses

Statuses: 200, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

CreateSubscriptionCall: TypeAlias = Call[object]
CreateSubscriptionReply: TypeAlias = (
    Ok[MonitoringEventReport | MonitoringEventReports]
    | Created[MonitoringEventSubscription]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
create_subscription = Signature[
    Callable[
        [CreateSubscriptionCall, str, MonitoringEventSubscription],
        Awaitable[CreateSubscriptionReply],
    ]
]("MonitoringEvent", "POST", "/{scsAsId}/subscriptions")
"""POST /{scsAsId}/subscriptions

Ask for one report, or start monitoring

Statuses: 200, 201, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""
CreateSubscriptionNotificationDestination: TypeAlias = MonitoringNotification
CreateSubscriptionUserConsentRevocationNotif: TypeAlias = ConsentRevocNotif

ReadSubscriptionCall: TypeAlias = Call[object]
ReadSubscriptionReply: TypeAlias = (
    Ok[MonitoringEventSubscription]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
read_subscription = Signature[
    Callable[[ReadSubscriptionCall, str, str], Awaitable[ReadSubscriptionReply]]
]("MonitoringEvent", "GET", "/{scsAsId}/subscriptions/{subscriptionId}")
"""GET /{scsAsId}/subscriptions/{subscriptionId}

Read a subscription

Statuses: 200, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

ReplaceSubscriptionCall: TypeAlias = Call[object]
ReplaceSubscriptionReply: TypeAlias = (
    Ok[MonitoringEventSubscription]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
replace_subscription = Signature[
    Callable[
        [ReplaceSubscriptionCall, str, str, MonitoringEventSubscription],
        Awaitable[ReplaceSubscriptionReply],
    ]
]("MonitoringEvent", "PUT", "/{scsAsId}/subscriptions/{subscriptionId}")
"""PUT /{scsAsId}/subscriptions/{subscriptionId}

Replace a subscription (feature 11)

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

ModifySubscriptionCall: TypeAlias = Call[object]
ModifySubscriptionReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
modify_subscription = Signature[
    Callable[
        [ModifySubscriptionCall, str, str, list[PatchItem]], Awaitable[ModifySubscriptionReply]
    ]
]("MonitoringEvent", "PATCH", "/{scsAsId}/subscriptions/{subscriptionId}")
"""PATCH /{scsAsId}/subscriptions/{subscriptionId}

Change attributes (feature 28) or the members of a group (feature 20)

Statuses: 204, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

DeleteSubscriptionCall: TypeAlias = Call[object]
DeleteSubscriptionReply: TypeAlias = (
    Ok[list[MonitoringEventReport]]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 429, 500, 503]]
)
delete_subscription = Signature[
    Callable[[DeleteSubscriptionCall, str, str], Awaitable[DeleteSubscriptionReply]]
]("MonitoringEvent", "DELETE", "/{scsAsId}/subscriptions/{subscriptionId}")
"""DELETE /{scsAsId}/subscriptions/{subscriptionId}

Stop monitoring

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 429, 500, 503, default.
"""
