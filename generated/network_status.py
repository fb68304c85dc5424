"""ReportingNetworkStatus. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, Created, NoContent, Ok, Reply, Signature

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
ListSubscriptionsReply: TypeAlias = (
    Ok[list[NetworkStatusReportingSubscription]]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
list_subscriptions = Signature[
    Callable[[ListSubscriptionsCall, str], Awaitable[ListSubscriptionsReply]]
]("ReportingNetworkStatus", "GET", "/{scsAsId}/subscriptions")
"""GET /{scsAsId}/subscriptions

List the client's subscriptions

Statuses: 200, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

CreateSubscriptionCall: TypeAlias = Call[object]
CreateSubscriptionReply: TypeAlias = (
    Created[NetworkStatusReportingSubscription]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
create_subscription = Signature[
    Callable[
        [CreateSubscriptionCall, str, NetworkStatusReportingSubscription],
        Awaitable[CreateSubscriptionReply],
    ]
]("ReportingNetworkStatus", "POST", "/{scsAsId}/subscriptions")
"""POST /{scsAsId}/subscriptions

Ask for the status of an area

Statuses: 201, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""
CreateSubscriptionNotificationDestination: TypeAlias = NetworkStatusReportingNotification

ReadSubscriptionCall: TypeAlias = Call[object]
ReadSubscriptionReply: TypeAlias = (
    Ok[NetworkStatusReportingSubscription]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
read_subscription = Signature[
    Callable[[ReadSubscriptionCall, str, str], Awaitable[ReadSubscriptionReply]]
]("ReportingNetworkStatus", "GET", "/{scsAsId}/subscriptions/{subscriptionId}")
"""GET /{scsAsId}/subscriptions/{subscriptionId}

Read a subscription

Statuses: 200, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

ReplaceSubscriptionCall: TypeAlias = Call[object]
ReplaceSubscriptionReply: TypeAlias = (
    Ok[NetworkStatusReportingSubscription]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
replace_subscription = Signature[
    Callable[
        [ReplaceSubscriptionCall, str, str, NetworkStatusReportingSubscription],
        Awaitable[ReplaceSubscriptionReply],
    ]
]("ReportingNetworkStatus", "PUT", "/{scsAsId}/subscriptions/{subscriptionId}")
"""PUT /{scsAsId}/subscriptions/{subscriptionId}

Replace a continuous subscription

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

ModifySubscriptionCall: TypeAlias = Call[object]
ModifySubscriptionReply: TypeAlias = (
    Ok[NetworkStatusReportingSubscription]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
modify_subscription = Signature[
    Callable[
        [ModifySubscriptionCall, str, str, NetStatusRepSubsPatch],
        Awaitable[ModifySubscriptionReply],
    ]
]("ReportingNetworkStatus", "PATCH", "/{scsAsId}/subscriptions/{subscriptionId}")
"""PATCH /{scsAsId}/subscriptions/{subscriptionId}

Change part of a continuous subscription (feature 3)

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

DeleteSubscriptionCall: TypeAlias = Call[object]
DeleteSubscriptionReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 429, 500, 503]]
)
delete_subscription = Signature[
    Callable[[DeleteSubscriptionCall, str, str], Awaitable[DeleteSubscriptionReply]]
]("ReportingNetworkStatus", "DELETE", "/{scsAsId}/subscriptions/{subscriptionId}")
"""DELETE /{scsAsId}/subscriptions/{subscriptionId}

Stop reporting

Statuses: 204, 307, 308, 400, 401, 403, 404, 429, 500, 503, default.
"""
