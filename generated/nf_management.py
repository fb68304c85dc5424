"""Nnrf_NFManagement. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict, Union

from sbilab.sdk import Call, Created, NoContent, Ok, Signature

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


NfInstanceId: TypeAlias = str


SupportedFeatures: TypeAlias = str


Uri: TypeAlias = str


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


NFStatus: TypeAlias = Literal["REGISTERED", "SUSPENDED", "UNDISCOVERABLE", "CANARY_RELEASE"] | str


DateTime: TypeAlias = str


NfSetId: TypeAlias = str


VendorId: TypeAlias = str


Fqdn: TypeAlias = str


Ipv4Addr: TypeAlias = str


Ipv6Addr: TypeAlias = str


Uint16: TypeAlias = int


class DefaultNotificationSubscription(TypedDict):
    notificationType: str
    callbackUri: Uri


PatchOperation: TypeAlias = Literal["add", "remove", "replace", "move", "copy", "test"] | str


Nid: TypeAlias = str


NotificationEventType: TypeAlias = (
    Literal["NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED"] | str
)


class NotifCondition(TypedDict):
    monitoredAttributes: NotRequired[list[str]]
    unmonitoredAttributes: NotRequired[list[str]]


ConditionEventType: TypeAlias = Literal["NF_ADDED", "NF_REMOVED"] | str


NoAccessLists: TypeAlias = Any


class Link(TypedDict):
    href: NotRequired[Uri]


ServiceName: TypeAlias = str


class NFServiceVersion(TypedDict):
    apiVersionInUri: str
    apiFullVersion: str
    expiry: NotRequired[DateTime]


NfServiceSetId: TypeAlias = str


UriScheme: TypeAlias = Literal["http", "https"] | str


class IpEndPoint(TypedDict):
    ipv4Address: NotRequired[Ipv4Addr]
    ipv6Address: NotRequired[Ipv6Addr]
    port: NotRequired[Uint16]
    transport: NotRequired[str]


Scopes: TypeAlias = list[str]


Mcc: TypeAlias = str


Mnc: TypeAlias = str


Sd: TypeAlias = str


class SdRange(TypedDict):
    start: NotRequired[Sd]
    end: NotRequired[Sd]


AmfRegionId: TypeAlias = str


AmfSetId: TypeAlias = str


NfGroupId: TypeAlias = str


RoutingIndicator: TypeAlias = str


Dnn: TypeAlias = str


class AfEventExposureData(TypedDict):
    afEvents: list[str]


class PfdData(TypedDict):
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]


AccessType: TypeAlias = Literal["3GPP_ACCESS", "NON_3GPP_ACCESS"]


PduSessionType: TypeAlias = Literal["IPV4", "IPV6", "IPV4V6", "ETHERNET", "UNSTRUCTURED"] | str


class NfInstanceIdCond(TypedDict):
    nfInstanceId: NfInstanceId


class NfInstanceIdListCond(TypedDict):
    nfInstanceIdList: list[NfInstanceId]


class NfTypeCond(TypedDict):
    nfType: NFType


class NfSetCond(TypedDict):
    nfSetId: NfSetId


class ServiceNameCond(TypedDict):
    serviceName: ServiceName


class ServiceNameListCond(TypedDict):
    conditionType: Literal["SERVICE_NAME_LIST_COND"]
    serviceNameList: list[ServiceName]


class NfServiceSetCond(TypedDict):
    nfServiceSetId: NfServiceSetId
    nfSetId: NotRequired[NfSetId]


class ScpDomainCond(TypedDict):
    scpDomains: list[str]
    nfTypeList: NotRequired[list[NFType]]


class AmfCond(TypedDict):
    amfRegionId: NotRequired[AmfRegionId]
    amfSetId: NotRequired[AmfSetId]


AnyAccessList: TypeAlias = Any


ChangeType: TypeAlias = Literal["ADD", "REMOVE", "REPLACE", "MOVE"] | str


AmfId: TypeAlias = str


class IdentityRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class DnnInfoItem(TypedDict):
    dnn: str


class DnnUpfInfoItem(TypedDict):
    dnn: Dnn
    pduSessionTypes: NotRequired[list[PduSessionType]]


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class MlModelInterInfo(TypedDict):
    vendorList: NotRequired[list[VendorId]]


GroupedNfType: TypeAlias = Literal["AUSF", "BSF", "CHF", "HSS", "PCF", "UDM", "UDR", "UDSF"]


class LocalityDescriptionItem(TypedDict):
    localityType: str
    localityValue: str


Tac: TypeAlias = str


class TacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


ListNfInstancesQuery = TypedDict(
    "ListNfInstancesQuery",
    {
        "nf-type": NotRequired[NFType],
        "limit": NotRequired[int],
        "page-number": NotRequired[int],
        "page-size": NotRequired[int],
    },
)


GetNfInstanceQuery = TypedDict(
    "GetNfInstanceQuery",
    {
        "requester-features": NotRequired[SupportedFeatures],
    },
)


class RedirectResponse(TypedDict):
    cause: NotRequired[str]
    targetScp: NotRequired[Uri]
    targetSepp: NotRequired[Uri]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class OptionsResponse(TypedDict):
    supportedFeatures: NotRequired[SupportedFeatures]


PatchItem = TypedDict(
    "PatchItem",
    {
        "op": PatchOperation,
        "path": str,
        "value": NotRequired[Any],
        "from": NotRequired[str],
    },
)


LinksValueSchema: TypeAlias = Link | list[Link]


class PlmnId(TypedDict):
    mcc: Mcc
    mnc: Mnc


class PlmnIdNid(TypedDict):
    mcc: Mcc
    mnc: Mnc
    nid: NotRequired[Nid]


class ExtSnssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]
    sdRanges: NotRequired[list[SdRange]]
    wildcardSd: NotRequired[Literal[True]]


class PlmnSnssai(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    sNssaiList: list[ExtSnssai]


class RuleSet(TypedDict):
    priority: Uint16
    action: Literal["ALLOW", "DENY"] | str
    nfTypes: NotRequired[list[NFType]]
    nfInstances: NotRequired[list[NfInstanceId]]
    nfDomains: NotRequired[list[str]]
    nssais: NotRequired[list[ExtSnssai]]
    plmns: NotRequired[list[PlmnId]]
    snpns: NotRequired[list[PlmnIdNid]]
    scopes: NotRequired[Scopes]


class HssInfo(TypedDict):
    groupId: NotRequired[NfGroupId]


class PcscfInfo(TypedDict):
    dnnList: NotRequired[list[Dnn]]
    accessType: NotRequired[list[AccessType]]


ChangeItem = TypedDict(
    "ChangeItem",
    {
        "op": ChangeType,
        "path": str,
        "newValue": NotRequired[Any],
        "origValue": NotRequired[Any],
        "from": NotRequired[str],
    },
)


class Guami(TypedDict):
    plmnId: PlmnIdNid
    amfId: AmfId


IdentityRanges: TypeAlias = list[IdentityRange]


class SnssaiEasdfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnEasdfInfoList: list[DnnInfoItem]


class SnssaiInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnInfoList: list[DnnInfoItem]


class SnssaiUpfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnUpfInfoList: list[DnnUpfInfoItem]


class SnssaiSmfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnSmfInfoList: list[DnnInfoItem]


class NfGroupCond(TypedDict):
    nfType: GroupedNfType
    nfGroupId: NfGroupId


class NfGroupListCond(TypedDict):
    conditionType: Literal["NF_GROUP_LIST_COND"]
    nfType: GroupedNfType
    nfGroupIdList: list[NfGroupId]


class NetworkSliceCond(TypedDict):
    snssaiList: list[Snssai]
    nsiList: NotRequired[list[str]]


class GuamiListCond(TypedDict):
    guamiList: list[Guami]


class NefCond(TypedDict):
    conditionType: Literal["NEF_COND"]
    afEvents: NotRequired[list[str]]
    pfdData: NotRequired[PfdData]
    snssaiList: NotRequired[list[Snssai]]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[IdentityRanges]
    servedFqdnList: NotRequired[list[str]]


class LocalityDescription(TypedDict):
    localityType: str
    localityValue: str
    addlLocDescrItems: NotRequired[list[LocalityDescriptionItem]]


class Tai(TypedDict):
    plmnId: PlmnId
    tac: Tac
    nid: NotRequired[Nid]


class TaiRange(TypedDict):
    plmnId: PlmnId
    tacRangeList: list[TacRange]
    nid: NotRequired[Nid]


class UriList(TypedDict):
    _links: NotRequired[dict[str, LinksValueSchema]]
    totalItemCount: NotRequired[int]


class AusfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    routingIndicators: NotRequired[list[RoutingIndicator]]


class BsfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    dnnList: NotRequired[list[Dnn]]


class ChfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRangeList: NotRequired[IdentityRanges]
    gpsiRangeList: NotRequired[IdentityRanges]


class EasdfInfo(TypedDict):
    sNssaiEasdfInfoList: NotRequired[list[SnssaiEasdfInfoItem]]


class NssaafInfo(TypedDict):
    supiRanges: NotRequired[IdentityRanges]


class PcfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    dnnList: NotRequired[list[Dnn]]


class TsctsfInfo(TypedDict):
    sNssaiInfoList: NotRequired[dict[str, SnssaiInfoItem]]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]


class UdmInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    routingIndicators: NotRequired[list[RoutingIndicator]]


class UdrInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    supportedDataSets: NotRequired[list[str]]


class UdsfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]


PreferredLocalities: TypeAlias = dict[str, list[LocalityDescription]]


Tais: TypeAlias = list[Tai]


TaiRanges: TypeAlias = list[TaiRange]


class MlAnalyticsInfo(TypedDict):
    mlAnalyticsIds: NotRequired[list[str]]
    snssaiList: NotRequired[list[Snssai]]
    trackingAreaList: NotRequired[Tais]
    nfTypeList: NotRequired[list[NFType]]
    nfSetIdList: NotRequired[list[NfSetId]]
    flCapabilityType: NotRequired[Literal["FL_SERVER", "FL_CLIENT", "FL_SERVER_AND_CLIENT"] | str]
    mlModelInterInfo: NotRequired[MlModelInterInfo]


class UpfCond(TypedDict):
    conditionType: Literal["UPF_COND"]
    smfServingArea: NotRequired[list[str]]
    taiList: NotRequired[Tais]


class NwdafCond(TypedDict):
    conditionType: Literal["NWDAF_COND"]
    analyticsIds: NotRequired[list[str]]
    mlAnalyticsList: NotRequired[list[MlAnalyticsInfo]]
    snssaiList: NotRequired[list[Snssai]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]


class DccfCond(TypedDict):
    conditionType: Literal["DCCF_COND"]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]


class AmfInfo(TypedDict):
    amfRegionId: AmfRegionId
    amfSetId: AmfSetId
    guamiList: list[Guami]
    backupInfoAmfFailure: NotRequired[list[Guami]]
    backupInfoAmfRemoval: NotRequired[list[Guami]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    amfOnboardingCapability: NotRequired[bool]


class DccfInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]


class LmfInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class MbSmfInfo(TypedDict):
    sNssaiInfoList: NotRequired[dict[str, SnssaiInfoItem]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class MbUpfInfo(TypedDict):
    sNssaiMbUpfInfoList: list[SnssaiUpfInfoItem]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class MfafInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class NefInfo(TypedDict):
    afEeData: NotRequired[AfEventExposureData]
    pfdData: NotRequired[PfdData]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[IdentityRanges]
    servedFqdnList: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class NsacfInfo(TypedDict):
    nsacfCapability: dict[str, Any]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class NwdafInfo(TypedDict):
    eventIds: NotRequired[list[str]]
    nwdafEvents: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]
    mlAnalyticsList: NotRequired[list[MlAnalyticsInfo]]


class SmfInfo(TypedDict):
    sNssaiSmfInfoList: list[SnssaiSmfInfoItem]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    accessType: NotRequired[list[AccessType]]
    smfOnboardingCapability: NotRequired[bool]
    smfUPRPCapability: NotRequired[bool]


class UpfInfo(TypedDict):
    sNssaiUpfInfoList: list[SnssaiUpfInfoItem]
    smfServingArea: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    pduSessionTypes: NotRequired[list[PduSessionType]]


SubscrCond: TypeAlias = (
    NfInstanceIdCond
    | NfInstanceIdListCond
    | NfTypeCond
    | NfGroupCond
    | NfGroupListCond
    | NfSetCond
    | ServiceNameCond
    | ServiceNameListCond
    | NfServiceSetCond
    | NetworkSliceCond
    | ScpDomainCond
    | AmfCond
    | GuamiListCond
    | UpfCond
    | NwdafCond
    | DccfCond
    | NefCond
)


class SubscriptionContext(TypedDict):
    subscriptionId: str
    subscrCond: NotRequired[SubscrCond]


class ConditionItem(TypedDict):
    consumerNfTypes: NotRequired[list[NFType]]
    serviceFeature: NotRequired[int]
    supiRangeList: NotRequired[IdentityRanges]
    gpsiRangeList: NotRequired[IdentityRanges]
    taiRangeList: NotRequired[TaiRanges]
    dnnList: NotRequired[list[Dnn]]


class SubscriptionData(TypedDict):
    nfStatusNotificationUri: str
    subscriptionId: NotRequired[str]
    validityTime: NotRequired[DateTime]
    subscrCond: NotRequired[SubscrCond]
    plmnId: NotRequired[PlmnId]
    nid: NotRequired[Nid]
    servingScope: NotRequired[list[str]]
    onboardingCapability: NotRequired[bool]
    hnrfUri: NotRequired[Uri]
    targetHni: NotRequired[Fqdn]
    reqNotifEvents: NotRequired[list[NotificationEventType]]
    notifCondition: NotRequired[NotifCondition]
    completeProfileSubscription: NotRequired[bool]
    preferredLocality: NotRequired[str]
    extPreferredLocality: NotRequired[PreferredLocalities]
    reqNfInstanceId: NotRequired[NfInstanceId]
    reqNfType: NotRequired[NFType]
    reqNfFqdn: NotRequired[Fqdn]
    reqSnssais: NotRequired[list[ExtSnssai]]
    reqPerPlmnSnssais: NotRequired[list[PlmnSnssai]]
    reqPlmnList: NotRequired[list[PlmnId]]
    reqSnpnList: NotRequired[list[PlmnIdNid]]
    requesterFeatures: NotRequired[SupportedFeatures]
    nrfSupportedFeatures: NotRequired[SupportedFeatures]


class NFProfile(TypedDict):
    nfInstanceId: NfInstanceId
    nfType: NFType
    nfStatus: NFStatus
    nfInstanceName: NotRequired[str]
    heartBeatTimer: NotRequired[int]
    recoveryTime: NotRequired[DateTime]
    nfSetIdList: NotRequired[list[NfSetId]]
    vendorId: NotRequired[VendorId]
    fqdn: NotRequired[Fqdn]
    interPlmnFqdn: NotRequired[Fqdn]
    ipv4Addresses: NotRequired[list[Ipv4Addr]]
    ipv6Addresses: NotRequired[list[Ipv6Addr]]
    nfServiceList: NotRequired[dict[str, NFService]]
    nfServices: NotRequired[list[NFService]]
    plmnList: NotRequired[list[PlmnId]]
    snpnList: NotRequired[list[PlmnIdNid]]
    sNssais: NotRequired[list[ExtSnssai]]
    perPlmnSnssaiList: NotRequired[list[PlmnSnssai]]
    nsiList: NotRequired[list[str]]
    servingScope: NotRequired[list[str]]
    scpDomains: NotRequired[list[str]]
    allowedNfTypes: NotRequired[list[NFType]]
    allowedNfDomains: NotRequired[list[str]]
    allowedNssais: NotRequired[list[ExtSnssai]]
    allowedPlmns: NotRequired[list[PlmnId]]
    allowedSnpns: NotRequired[list[PlmnIdNid]]
    allowedRuleSet: NotRequired[dict[str, RuleSet]]
    priority: NotRequired[Uint16]
    capacity: NotRequired[Uint16]
    load: NotRequired[int]
    loadTimeStamp: NotRequired[DateTime]
    locality: NotRequired[str]
    extLocality: NotRequired[dict[str, str]]
    selectionConditions: NotRequired[SelectionConditions]
    nfProfileChangesSupportInd: NotRequired[bool]
    nfProfilePartialUpdateChangesSupportInd: NotRequired[bool]
    nfProfileChangesInd: NotRequired[bool]
    amfInfo: NotRequired[AmfInfo]
    amfInfoList: NotRequired[dict[str, AmfInfo]]
    ausfInfo: NotRequired[AusfInfo]
    ausfInfoList: NotRequired[dict[str, AusfInfo]]
    bsfInfo: NotRequired[BsfInfo]
    bsfInfoList: NotRequired[dict[str, BsfInfo]]
    chfInfo: NotRequired[ChfInfo]
    chfInfoList: NotRequired[dict[str, ChfInfo]]
    dccfInfo: NotRequired[DccfInfo]
    easdfInfoList: NotRequired[dict[str, EasdfInfo]]
    hssInfoList: NotRequired[dict[str, HssInfo]]
    lmfInfo: NotRequired[LmfInfo]
    mbSmfInfoList: NotRequired[dict[str, MbSmfInfo]]
    mbUpfInfoList: NotRequired[dict[str, MbUpfInfo]]
    mfafInfo: NotRequired[MfafInfo]
    nefInfo: NotRequired[NefInfo]
    nsacfInfoList: NotRequired[dict[str, NsacfInfo]]
    nssaafInfo: NotRequired[NssaafInfo]
    nwdafInfo: NotRequired[NwdafInfo]
    nwdafInfoList: NotRequired[dict[str, NwdafInfo]]
    pcfInfo: NotRequired[PcfInfo]
    pcfInfoList: NotRequired[dict[str, PcfInfo]]
    pcscfInfoList: NotRequired[dict[str, PcscfInfo]]
    smfInfo: NotRequired[SmfInfo]
    smfInfoList: NotRequired[dict[str, SmfInfo]]
    tsctsfInfoList: NotRequired[dict[str, TsctsfInfo]]
    udmInfo: NotRequired[UdmInfo]
    udmInfoList: NotRequired[dict[str, UdmInfo]]
    udrInfo: NotRequired[UdrInfo]
    udrInfoList: NotRequired[dict[str, UdrInfo]]
    udsfInfo: NotRequired[UdsfInfo]
    udsfInfoList: NotRequired[dict[str, UdsfInfo]]
    upfInfo: NotRequired[UpfInfo]
    upfInfoList: NotRequired[dict[str, UpfInfo]]
    customInfo: NotRequired[dict[str, Any]]
    gmlcInfo: NotRequired[dict[str, Any]]
    nrfInfo: NotRequired[dict[str, Any]]
    scpInfo: NotRequired[dict[str, Any]]
    seppInfo: NotRequired[dict[str, Any]]
    hniList: NotRequired[list[Fqdn]]
    nfServicePersistence: NotRequired[bool]
    lcHSupportInd: NotRequired[bool]
    olcHSupportInd: NotRequired[bool]
    nfSetRecoveryTimeList: NotRequired[dict[str, DateTime]]
    serviceSetRecoveryTimeList: NotRequired[dict[str, DateTime]]
    defaultNotificationSubscriptions: NotRequired[list[DefaultNotificationSubscription]]


class NfProfile(TypedDict):
    nfInstanceId: NfInstanceId
    nfType: NFType
    nfStatus: NFStatus
    nfInstanceName: NotRequired[str]
    heartBeatTimer: NotRequired[int]
    recoveryTime: NotRequired[DateTime]
    nfSetIdList: NotRequired[list[NfSetId]]
    vendorId: NotRequired[VendorId]
    fqdn: NotRequired[Fqdn]
    interPlmnFqdn: NotRequired[Fqdn]
    ipv4Addresses: NotRequired[list[Ipv4Addr]]
    ipv6Addresses: NotRequired[list[Ipv6Addr]]
    nfServiceList: NotRequired[dict[str, NFService]]
    nfServices: NotRequired[list[NFService]]
    plmnList: NotRequired[list[PlmnId]]
    snpnList: NotRequired[list[PlmnIdNid]]
    sNssais: NotRequired[list[ExtSnssai]]
    perPlmnSnssaiList: NotRequired[list[PlmnSnssai]]
    nsiList: NotRequired[list[str]]
    servingScope: NotRequired[list[str]]
    scpDomains: NotRequired[list[str]]
    allowedNfTypes: NotRequired[list[NFType]]
    allowedNfDomains: NotRequired[list[str]]
    allowedNssais: NotRequired[list[ExtSnssai]]
    allowedPlmns: NotRequired[list[PlmnId]]
    allowedSnpns: NotRequired[list[PlmnIdNid]]
    allowedRuleSet: NotRequired[dict[str, RuleSet]]
    priority: NotRequired[Uint16]
    capacity: NotRequired[Uint16]
    load: NotRequired[int]
    loadTimeStamp: NotRequired[DateTime]
    locality: NotRequired[str]
    extLocality: NotRequired[dict[str, str]]
    selectionConditions: NotRequired[SelectionConditions]
    nfProfileChangesSupportInd: NotRequired[bool]
    nfProfilePartialUpdateChangesSupportInd: NotRequired[bool]
    nfProfileChangesInd: NotRequired[bool]
    amfInfo: NotRequired[AmfInfo]
    amfInfoList: NotRequired[dict[str, AmfInfo]]
    ausfInfo: NotRequired[AusfInfo]
    ausfInfoList: NotRequired[dict[str, AusfInfo]]
    bsfInfo: NotRequired[BsfInfo]
    bsfInfoList: NotRequired[dict[str, BsfInfo]]
    chfInfo: NotRequired[ChfInfo]
    chfInfoList: NotRequired[dict[str, ChfInfo]]
    dccfInfo: NotRequired[DccfInfo]
    easdfInfoList: NotRequired[dict[str, EasdfInfo]]
    hssInfoList: NotRequired[dict[str, HssInfo]]
    lmfInfo: NotRequired[LmfInfo]
    mbSmfInfoList: NotRequired[dict[str, MbSmfInfo]]
    mbUpfInfoList: NotRequired[dict[str, MbUpfInfo]]
    mfafInfo: NotRequired[MfafInfo]
    nefInfo: NotRequired[NefInfo]
    nsacfInfoList: NotRequired[dict[str, NsacfInfo]]
    nssaafInfo: NotRequired[NssaafInfo]
    nwdafInfo: NotRequired[NwdafInfo]
    nwdafInfoList: NotRequired[dict[str, NwdafInfo]]
    pcfInfo: NotRequired[PcfInfo]
    pcfInfoList: NotRequired[dict[str, PcfInfo]]
    pcscfInfoList: NotRequired[dict[str, PcscfInfo]]
    smfInfo: NotRequired[SmfInfo]
    smfInfoList: NotRequired[dict[str, SmfInfo]]
    tsctsfInfoList: NotRequired[dict[str, TsctsfInfo]]
    udmInfo: NotRequired[UdmInfo]
    udmInfoList: NotRequired[dict[str, UdmInfo]]
    udrInfo: NotRequired[UdrInfo]
    udrInfoList: NotRequired[dict[str, UdrInfo]]
    udsfInfo: NotRequired[UdsfInfo]
    udsfInfoList: NotRequired[dict[str, UdsfInfo]]
    upfInfo: NotRequired[UpfInfo]
    upfInfoList: NotRequired[dict[str, UpfInfo]]
    customInfo: NotRequired[dict[str, Any]]
    gmlcInfo: NotRequired[dict[str, Any]]
    nrfInfo: NotRequired[dict[str, Any]]
    scpInfo: NotRequired[dict[str, Any]]
    seppInfo: NotRequired[dict[str, Any]]
    hniList: NotRequired[list[Fqdn]]
    nfServicePersistence: NotRequired[bool]
    lcHSupportInd: NotRequired[bool]
    olcHSupportInd: NotRequired[bool]
    nfSetRecoveryTimeList: NotRequired[dict[str, DateTime]]
    serviceSetRecoveryTimeList: NotRequired[dict[str, DateTime]]
    defaultNotificationSubscriptions: NotRequired[list[DefaultNotificationSubscription]]


class NotificationData1(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData2(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NfProfile
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData3(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NFProfile
    profileChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData4(TypedDict):
    event: Literal["NF_PROFILE_CHANGED"]
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: list[ChangeItem]
    subscriptionContext: NotRequired[SubscriptionContext]


NotificationData: TypeAlias = (
    NotificationData1 | NotificationData2 | NotificationData3 | NotificationData4
)


class NFService(TypedDict):
    serviceInstanceId: str
    serviceName: ServiceName
    nfServiceStatus: NFStatus
    versions: list[NFServiceVersion]
    supportedFeatures: NotRequired[SupportedFeatures]
    recoveryTime: NotRequired[DateTime]
    nfServiceSetIdList: NotRequired[list[NfServiceSetId]]
    vendorId: NotRequired[VendorId]
    scheme: UriScheme
    fqdn: NotRequired[Fqdn]
    interPlmnFqdn: NotRequired[Fqdn]
    ipEndPoints: NotRequired[list[IpEndPoint]]
    apiPrefix: NotRequired[str]
    sNssais: NotRequired[list[ExtSnssai]]
    perPlmnSnssaiList: NotRequired[list[PlmnSnssai]]
    allowedNfTypes: NotRequired[list[NFType]]
    allowedNfDomains: NotRequired[list[str]]
    allowedNssais: NotRequired[list[ExtSnssai]]
    allowedPlmns: NotRequired[list[PlmnId]]
    allowedSnpns: NotRequired[list[PlmnIdNid]]
    allowedOperationsPerNfType: NotRequired[dict[str, Scopes]]
    allowedOperationsPerNfInstance: NotRequired[dict[str, Scopes]]
    allowedOperationsPerNfInstanceOverrides: NotRequired[bool]
    allowedScopesRuleSet: NotRequired[dict[str, RuleSet]]
    oauth2Required: NotRequired[bool]
    priority: NotRequired[Uint16]
    capacity: NotRequired[Uint16]
    load: NotRequired[int]
    loadTimeStamp: NotRequired[DateTime]
    selectionConditions: NotRequired[SelectionConditions]
    defaultNotificationSubscriptions: NotRequired[list[DefaultNotificationSubscription]]


SelectionConditions: TypeAlias = Union[ConditionItem, "ConditionGroup"]


ConditionGroup = TypedDict(
    "ConditionGroup",
    {
        "and": NotRequired[list[SelectionConditions]],
        "or": NotRequired[list[SelectionConditions]],
    },
)

ListNfInstancesCall: TypeAlias = Call[ListNfInstancesQuery]
ListNfInstancesReply: TypeAlias = Ok[UriList]
list_nf_instances = Signature[Callable[[ListNfInstancesCall], Awaitable[ListNfInstancesReply]]](
    "Nnrf_NFManagement", "GET", "/nf-instances"
)

GetOptionsCall: TypeAlias = Call[object]
GetOptionsReply: TypeAlias = Ok[OptionsResponse] | NoContent
get_options = Signature[Callable[[GetOptionsCall], Awaitable[GetOptionsReply]]](
    "Nnrf_NFManagement", "OPTIONS", "/nf-instances"
)

RegisterNfInstanceCall: TypeAlias = Call[object]
RegisterNfInstanceReply: TypeAlias = Ok[NFProfile] | Created[NFProfile]
register_nf_instance = Signature[
    Callable[[RegisterNfInstanceCall, str, NFProfile], Awaitable[RegisterNfInstanceReply]]
]("Nnrf_NFManagement", "PUT", "/nf-instances/{nfInstanceID}")

GetNfInstanceCall: TypeAlias = Call[GetNfInstanceQuery]
GetNfInstanceReply: TypeAlias = Ok[NFProfile]
get_nf_instance = Signature[Callable[[GetNfInstanceCall, str], Awaitable[GetNfInstanceReply]]](
    "Nnrf_NFManagement", "GET", "/nf-instances/{nfInstanceID}"
)

UpdateNfInstanceCall: TypeAlias = Call[object]
UpdateNfInstanceReply: TypeAlias = Ok[NFProfile] | NoContent
update_nf_instance = Signature[
    Callable[[UpdateNfInstanceCall, str, list[PatchItem]], Awaitable[UpdateNfInstanceReply]]
]("Nnrf_NFManagement", "PATCH", "/nf-instances/{nfInstanceID}")

DeregisterNfInstanceCall: TypeAlias = Call[object]
DeregisterNfInstanceReply: TypeAlias = NoContent
deregister_nf_instance = Signature[
    Callable[[DeregisterNfInstanceCall, str], Awaitable[DeregisterNfInstanceReply]]
]("Nnrf_NFManagement", "DELETE", "/nf-instances/{nfInstanceID}")

CreateSubscriptionCall: TypeAlias = Call[object]
CreateSubscriptionReply: TypeAlias = Created[SubscriptionData]
create_subscription = Signature[
    Callable[[CreateSubscriptionCall, SubscriptionData], Awaitable[CreateSubscriptionReply]]
]("Nnrf_NFManagement", "POST", "/subscriptions")
CreateSubscriptionOnNFStatusEvent: TypeAlias = NotificationData

UpdateSubscriptionCall: TypeAlias = Call[object]
UpdateSubscriptionReply: TypeAlias = Ok[SubscriptionData] | NoContent
update_subscription = Signature[
    Callable[[UpdateSubscriptionCall, str, list[PatchItem]], Awaitable[UpdateSubscriptionReply]]
]("Nnrf_NFManagement", "PATCH", "/subscriptions/{subscriptionID}")

RemoveSubscriptionCall: TypeAlias = Call[object]
RemoveSubscriptionReply: TypeAlias = NoContent
remove_subscription = Signature[
    Callable[[RemoveSubscriptionCall, str], Awaitable[RemoveSubscriptionReply]]
]("Nnrf_NFManagement", "DELETE", "/subscriptions/{subscriptionID}")
