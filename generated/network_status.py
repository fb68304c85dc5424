"""ReportingNetworkStatus. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, Created, NoContent, Ok, Signature

SupportedFeatures: TypeAlias = str


CongestionValue: TypeAlias = int


CongestionType: TypeAlias = Literal["LOW", "MEDIUM", "HIGH"] | str


DateTime: TypeAlias = str


class WebsockNotifConfig(TypedDict):
    requestWebsocketUri: NotRequired[bool]
    websocketUri: NotRequired[str]


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


Uri: TypeAlias = str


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


class GeographicalCoordinates(TypedDict):
    lat: float
    lon: float


Uncertainty: TypeAlias = float


class UncertaintyEllipse(TypedDict):
    semiMajor: Uncertainty
    semiMinor: Uncertainty
    orientationMajor: int


Confidence: TypeAlias = int


Altitude: TypeAlias = float


Angle: TypeAlias = int


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class NetworkStatusReportingNotification(TypedDict):
    subscription: str
    nsiValue: NotRequired[CongestionValue]
    nsiType: NotRequired[CongestionType]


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


GeographicArea: TypeAlias = (
    Point
    | PointUncertaintyCircle
    | PointUncertaintyEllipse
    | Polygon
    | PointAltitude
    | PointAltitudeUncertainty
    | EllipsoidArc
)


class LocationArea(TypedDict):
    cellIds: NotRequired[list[str]]
    enodeBIds: NotRequired[list[str]]
    trackingAreaIds: NotRequired[list[str]]
    routingAreaIds: NotRequired[list[str]]
    geographicAreas: NotRequired[list[GeographicArea]]
    civicAddresses: NotRequired[list[CivicAddress]]


class NetworkStatusReportingSubscription(TypedDict):
    self: NotRequired[str]
    supportedFeatures: NotRequired[SupportedFeatures]
    locationArea: LocationArea
    thresholdValues: NotRequired[list[CongestionValue]]
    thresholdTypes: NotRequired[list[CongestionType]]
    timeDuration: NotRequired[DateTime]
    notificationDestination: str
    requestTestNotification: NotRequired[bool]
    websockNotifConfig: NotRequired[WebsockNotifConfig]


class NetStatusRepSubsPatch(TypedDict):
    locationArea: NotRequired[LocationArea]
    thresholdValues: NotRequired[list[CongestionValue]]
    thresholdTypes: NotRequired[list[CongestionType]]
    timeDuration: NotRequired[str | None]
    notificationDestination: NotRequired[str]


ListSubscriptionsCall: TypeAlias = Call[object]
ListSubscriptionsReply: TypeAlias = Ok[list[NetworkStatusReportingSubscription]]
list_subscriptions = Signature[
    Callable[[ListSubscriptionsCall, str], Awaitable[ListSubscriptionsReply]]
]("ReportingNetworkStatus", "GET", "/{scsAsId}/subscriptions")

CreateSubscriptionCall: TypeAlias = Call[object]
CreateSubscriptionReply: TypeAlias = Created[NetworkStatusReportingSubscription]
create_subscription = Signature[
    Callable[
        [CreateSubscriptionCall, str, NetworkStatusReportingSubscription],
        Awaitable[CreateSubscriptionReply],
    ]
]("ReportingNetworkStatus", "POST", "/{scsAsId}/subscriptions")
CreateSubscriptionNotificationDestination: TypeAlias = NetworkStatusReportingNotification

ReadSubscriptionCall: TypeAlias = Call[object]
ReadSubscriptionReply: TypeAlias = Ok[NetworkStatusReportingSubscription]
read_subscription = Signature[
    Callable[[ReadSubscriptionCall, str, str], Awaitable[ReadSubscriptionReply]]
]("ReportingNetworkStatus", "GET", "/{scsAsId}/subscriptions/{subscriptionId}")

ReplaceSubscriptionCall: TypeAlias = Call[object]
ReplaceSubscriptionReply: TypeAlias = Ok[NetworkStatusReportingSubscription] | NoContent
replace_subscription = Signature[
    Callable[
        [ReplaceSubscriptionCall, str, str, NetworkStatusReportingSubscription],
        Awaitable[ReplaceSubscriptionReply],
    ]
]("ReportingNetworkStatus", "PUT", "/{scsAsId}/subscriptions/{subscriptionId}")

ModifySubscriptionCall: TypeAlias = Call[object]
ModifySubscriptionReply: TypeAlias = Ok[NetworkStatusReportingSubscription] | NoContent
modify_subscription = Signature[
    Callable[
        [ModifySubscriptionCall, str, str, NetStatusRepSubsPatch],
        Awaitable[ModifySubscriptionReply],
    ]
]("ReportingNetworkStatus", "PATCH", "/{scsAsId}/subscriptions/{subscriptionId}")

DeleteSubscriptionCall: TypeAlias = Call[object]
DeleteSubscriptionReply: TypeAlias = NoContent
delete_subscription = Signature[
    Callable[[DeleteSubscriptionCall, str, str], Awaitable[DeleteSubscriptionReply]]
]("ReportingNetworkStatus", "DELETE", "/{scsAsId}/subscriptions/{subscriptionId}")
