"""ECRControl. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, Ok, Reply, Signature

SupportedFeatures: TypeAlias = str


ExternalId: TypeAlias = str


Msisdn: TypeAlias = str


class T8PlmnId(TypedDict):
    mcc: str
    mnc: str


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


Uri: TypeAlias = str


class EcRestrictionDataWb(TypedDict):
    ecModeARestricted: NotRequired[bool]
    ecModeBRestricted: NotRequired[bool]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class PlmnEcRestrictionDataWb(TypedDict):
    plmnId: T8PlmnId
    plmnEcrDataWb: NotRequired[EcRestrictionDataWb]


class ECRControl(TypedDict):
    supportedFeatures: SupportedFeatures
    scsAsId: NotRequired[str]
    mtcProviderId: NotRequired[str]
    externalId: NotRequired[ExternalId]
    msisdn: NotRequired[Msisdn]
    allowedPlmnIds: NotRequired[list[T8PlmnId]]
    restrictedPlmnIds: NotRequired[list[T8PlmnId]]
    ecrDataWbs: NotRequired[list[PlmnEcRestrictionDataWb]]


class ECRData(TypedDict):
    supportedFeatures: SupportedFeatures
    visitedPlmnId: NotRequired[T8PlmnId]
    allowedPlmnIds: NotRequired[list[T8PlmnId]]
    restrictedPlmnIds: NotRequired[list[T8PlmnId]]
    ecrDataWbs: NotRequired[list[PlmnEcRestrictionDataWb]]


QueryCall: TypeAlias = Call[object]
QueryReply: TypeAlias = (
    Ok[ECRData] | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
query = Signature[Callable[[QueryCall, ECRControl], Awaitable[QueryReply]]](
    "ECRControl", "POST", "/query"
)
"""POST /query

Read a UE's enhanced coverage restriction

Statuses: 200, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

ConfigureCall: TypeAlias = Call[object]
ConfigureReply: TypeAlias = (
    Ok[ECRData] | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
configure = Signature[Callable[[ConfigureCall, ECRControl], Awaitable[ConfigureReply]]](
    "ECRControl", "POST", "/configure"
)
"""POST /configure

Set a UE's enhanced coverage restriction

Statuses: 200, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""
