"""Nnrf_AccessToken. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from sbilab.sdk import Call, Ok, Reply, Signature


class AccessTokenErr(TypedDict):
    error: Literal[
        "invalid_request",
        "invalid_client",
        "invalid_grant",
        "unauthorized_client",
        "unsupported_grant_type",
        "invalid_scope",
    ]
    error_description: NotRequired[str]


class RetrieveKeyRsp(TypedDict):
    rawPubKey: NotRequired[str]


Scope: TypeAlias = str


NfInstanceId: TypeAlias = str


Uri: TypeAlias = str


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


SupportedFeatures: TypeAlias = str


Mcc: TypeAlias = str


Mnc: TypeAlias = str


Nid: TypeAlias = str


Sd: TypeAlias = str


class ScsAsTokenReq(TypedDict):
    grant_type: Literal["client_credentials"]
    scope: NotRequired[Scope]
    client_id: NotRequired[str]
    client_secret: NotRequired[str]


class AccessTokenRsp(TypedDict):
    access_token: str
    token_type: Literal["Bearer"]
    expires_in: NotRequired[int]
    scope: NotRequired[Scope]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class RetrieveKeyReq(TypedDict):
    issuer: NfInstanceId
    headerParameters: dict[str, str]


class PlmnId(TypedDict):
    mcc: Mcc
    mnc: Mnc


class PlmnIdNid(TypedDict):
    mcc: Mcc
    mnc: Mnc
    nid: NotRequired[Nid]


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class AccessTokenClaims(TypedDict):
    sub: str
    client_id: NotRequired[str]
    aud: str | list[NfInstanceId]
    scope: Scope
    consumerPlmnId: NotRequired[PlmnId]
    consumerSnpnId: NotRequired[PlmnIdNid]
    analyticsIdList: NotRequired[list[str]]
    producerPlmnId: NotRequired[PlmnId]
    producerSnpnId: NotRequired[PlmnIdNid]
    producerSnssaiList: NotRequired[list[Snssai]]
    producerNsiList: NotRequired[list[str]]
    producerNfSetId: NotRequired[str]
    producerNfServiceSetId: NotRequired[str]
    sourceNfInstanceId: NotRequired[NfInstanceId]
    iss: NfInstanceId
    exp: int


class GrantedClaims(TypedDict):
    sub: str
    client_id: NotRequired[str]
    aud: str | list[NfInstanceId]
    scope: Scope
    consumerPlmnId: NotRequired[PlmnId]
    consumerSnpnId: NotRequired[PlmnIdNid]
    analyticsIdList: NotRequired[list[str]]
    producerPlmnId: NotRequired[PlmnId]
    producerSnpnId: NotRequired[PlmnIdNid]
    producerSnssaiList: NotRequired[list[Snssai]]
    producerNsiList: NotRequired[list[str]]
    producerNfSetId: NotRequired[str]
    producerNfServiceSetId: NotRequired[str]
    sourceNfInstanceId: NotRequired[NfInstanceId]


class AccessTokenReq(TypedDict):
    grant_type: Literal["client_credentials"]
    scope: Scope
    nfInstanceId: NfInstanceId
    nfType: NotRequired[str]
    requesterFqdn: NotRequired[str]
    requesterPlmn: NotRequired[PlmnId]
    requesterPlmnList: NotRequired[list[PlmnId]]
    requesterSnpnList: NotRequired[list[PlmnIdNid]]
    requesterSnssaiList: NotRequired[list[Snssai]]
    sourceNfInstanceId: NotRequired[NfInstanceId]
    analyticsIds: NotRequired[list[str]]
    hnrfAccessTokenUri: NotRequired[Uri]
    targetNfType: NotRequired[str]
    targetNfInstanceId: NotRequired[NfInstanceId]
    targetNfSetId: NotRequired[str]
    targetNfServiceSetId: NotRequired[str]
    targetNsiList: NotRequired[list[str]]
    targetPlmn: NotRequired[PlmnId]
    targetSnpn: NotRequired[PlmnIdNid]
    targetSnssaiList: NotRequired[list[Snssai]]


RequestTokenCall: TypeAlias = Call[object]
RequestTokenReply: TypeAlias = Ok[AccessTokenRsp] | Reply[Literal[400, 401]]
request_token = Signature[
    Callable[[RequestTokenCall, AccessTokenReq | ScsAsTokenReq], Awaitable[RequestTokenReply]]
]("Nnrf_AccessToken", "POST", "/token")
"""POST /token

Asks for an access token by the client credentials grant

Statuses: 200, 400, 401, default.
"""

RetrieveKeyCall: TypeAlias = Call[object]
RetrieveKeyReply: TypeAlias = Ok[RetrieveKeyRsp]
retrieve_key = Signature[Callable[[RetrieveKeyCall, RetrieveKeyReq], Awaitable[RetrieveKeyReply]]](
    "Nnrf_AccessToken", "POST", "/retrieve-key"
)
"""POST /retrieve-key

Gives the public key that the header of a token names

Statuses: 200, default.
"""

ReadKeysCall: TypeAlias = Call[object]
ReadKeysReply: TypeAlias = Ok[Any]
read_keys = Signature[Callable[[ReadKeysCall], Awaitable[ReadKeysReply]]](
    "Nnrf_AccessToken", "GET", "/keys"
)
"""GET /keys

Gives the public key that verifies our tokens

Statuses: 200, default.
"""
