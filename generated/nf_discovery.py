"""Nnrf_NFDiscovery. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict, Union

from sbilab.sdk import Call, NotModified, Ok, Signature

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


Fqdn: TypeAlias = str


SupportedFeatures: TypeAlias = str


NfSetId: TypeAlias = str


NfGroupId: TypeAlias = str


AmfRegionId: TypeAlias = str


AmfSetId: TypeAlias = str


ServiceName: TypeAlias = str


NfServiceSetId: TypeAlias = str


Dnn: TypeAlias = str


PduSessionType: TypeAlias = Literal["IPV4", "IPV6", "IPV4V6", "ETHERNET", "UNSTRUCTURED"] | str


AccessType: TypeAlias = Literal["3GPP_ACCESS", "NON_3GPP_ACCESS"]


Supi: TypeAlias = str


Gpsi: TypeAlias = str


RoutingIndicator: TypeAlias = str


Sd: TypeAlias = str


class SdRange(TypedDict):
    start: NotRequired[Sd]
    end: NotRequired[Sd]


Nid: TypeAlias = str


Mcc: TypeAlias = str


Mnc: TypeAlias = str


AmfId: TypeAlias = str


Tac: TypeAlias = str


Uint32: TypeAlias = int


class PreferredSearch(TypedDict):
    preferredLocalityMatchInd: NotRequired[bool]
    otherLocalityInd: NotRequired[bool]


Uri: TypeAlias = str


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


class LocalityDescriptionItem(TypedDict):
    localityType: str
    localityValue: str


NFStatus: TypeAlias = Literal["REGISTERED", "SUSPENDED", "UNDISCOVERABLE", "CANARY_RELEASE"] | str


DateTime: TypeAlias = str


VendorId: TypeAlias = str


Ipv4Addr: TypeAlias = str


Ipv6Addr: TypeAlias = str


Uint16: TypeAlias = int


class HssInfo(TypedDict):
    groupId: NotRequired[NfGroupId]


class PcscfInfo(TypedDict):
    dnnList: NotRequired[list[Dnn]]
    accessType: NotRequired[list[AccessType]]


class DefaultNotificationSubscription(TypedDict):
    notificationType: str
    callbackUri: Uri


class NFServiceVersion(TypedDict):
    apiVersionInUri: str
    apiFullVersion: str
    expiry: NotRequired[DateTime]


UriScheme: TypeAlias = Literal["http", "https"] | str


class IpEndPoint(TypedDict):
    ipv4Address: NotRequired[Ipv4Addr]
    ipv6Address: NotRequired[Ipv6Addr]
    port: NotRequired[Uint16]
    transport: NotRequired[str]


Scopes: TypeAlias = list[str]


class AfEventExposureData(TypedDict):
    afEvents: list[str]


class PfdData(TypedDict):
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]


class IdentityRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class DnnInfoItem(TypedDict):
    dnn: str


class DnnUpfInfoItem(TypedDict):
    dnn: Dnn
    pduSessionTypes: NotRequired[list[PduSessionType]]


class MlModelInterInfo(TypedDict):
    vendorList: NotRequired[list[VendorId]]


class TacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


class ExtSnssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]
    sdRanges: NotRequired[list[SdRange]]
    wildcardSd: NotRequired[Literal[True]]


class PlmnId(TypedDict):
    mcc: Mcc
    mnc: Mnc


class PlmnIdNid(TypedDict):
    mcc: Mcc
    mnc: Mnc
    nid: NotRequired[Nid]


class Guami(TypedDict):
    plmnId: PlmnIdNid
    amfId: AmfId


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class Tai(TypedDict):
    plmnId: PlmnId
    tac: Tac
    nid: NotRequired[Nid]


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


class LocalityDescription(TypedDict):
    localityType: str
    localityValue: str
    addlLocDescrItems: NotRequired[list[LocalityDescriptionItem]]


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


Tais: TypeAlias = list[Tai]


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


class MlAnalyticsInfo(TypedDict):
    mlAnalyticsIds: NotRequired[list[str]]
    snssaiList: NotRequired[list[Snssai]]
    trackingAreaList: NotRequired[Tais]
    nfTypeList: NotRequired[list[NFType]]
    nfSetIdList: NotRequired[list[NfSetId]]
    flCapabilityType: NotRequired[Literal["FL_SERVER", "FL_CLIENT", "FL_SERVER_AND_CLIENT"] | str]
    mlModelInterInfo: NotRequired[MlModelInterInfo]


class SnssaiSmfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnSmfInfoList: list[DnnInfoItem]


class TaiRange(TypedDict):
    plmnId: PlmnId
    tacRangeList: list[TacRange]
    nid: NotRequired[Nid]


class PlmnSnssai(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    sNssaiList: list[ExtSnssai]


PreferredLocalities: TypeAlias = dict[str, list[LocalityDescription]]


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


TaiRanges: TypeAlias = list[TaiRange]


SearchNfInstancesQuery = TypedDict(
    "SearchNfInstancesQuery",
    {
        "requester-nf-type": NFType,
        "requester-nf-instance-id": NotRequired[NfInstanceId],
        "requester-nf-instance-fqdn": NotRequired[Fqdn],
        "requester-features": NotRequired[SupportedFeatures],
        "requester-snssais": NotRequired[list[ExtSnssai]],
        "requester-plmn-specific-snssai-list": NotRequired[list[PlmnSnssai]],
        "requester-plmn-list": NotRequired[list[PlmnId]],
        "requester-snpn-list": NotRequired[list[PlmnIdNid]],
        "target-nf-type": NFType,
        "target-nf-instance-id": NotRequired[NfInstanceId],
        "target-nf-instance-id-list": NotRequired[list[NfInstanceId]],
        "target-nf-fqdn": NotRequired[Fqdn],
        "target-nf-set-id": NotRequired[NfSetId],
        "target-plmn-list": NotRequired[list[PlmnId]],
        "target-snpn": NotRequired[PlmnIdNid],
        "group-id-list": NotRequired[list[NfGroupId]],
        "scp-domain-list": NotRequired[list[str]],
        "amf-region-id": NotRequired[AmfRegionId],
        "amf-set-id": NotRequired[AmfSetId],
        "guami": NotRequired[Guami],
        "service-names": NotRequired[list[ServiceName]],
        "required-features": NotRequired[list[SupportedFeatures]],
        "supported-features": NotRequired[SupportedFeatures],
        "target-nf-service-set-id": NotRequired[NfServiceSetId],
        "snssais": NotRequired[list[Snssai]],
        "nsi-list": NotRequired[list[str]],
        "dnn": NotRequired[Dnn],
        "pdu-session-types": NotRequired[list[PduSessionType]],
        "access-type": NotRequired[AccessType],
        "tai": NotRequired[Tai],
        "smf-serving-area": NotRequired[str],
        "serving-scope": NotRequired[list[str]],
        "supi": NotRequired[Supi],
        "gpsi": NotRequired[Gpsi],
        "routing-indicator": NotRequired[RoutingIndicator],
        "data-set": NotRequired[str],
        "nwdaf-event-list": NotRequired[list[str]],
        "event-id-list": NotRequired[list[str]],
        "preferred-locality": NotRequired[str],
        "ext-preferred-locality": NotRequired[PreferredLocalities],
        "limit": NotRequired[int],
        "max-payload-size": NotRequired[int],
        "max-payload-size-ext": NotRequired[int],
    },
)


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


class ConditionItem(TypedDict):
    consumerNfTypes: NotRequired[list[NFType]]
    serviceFeature: NotRequired[int]
    supiRangeList: NotRequired[IdentityRanges]
    gpsiRangeList: NotRequired[IdentityRanges]
    taiRangeList: NotRequired[TaiRanges]
    dnnList: NotRequired[list[Dnn]]


class SearchResult(TypedDict):
    validityPeriod: int
    nfInstances: list[NFProfile]
    numNfInstComplete: NotRequired[Uint32]
    preferredSearch: NotRequired[PreferredSearch]
    alteredPriorityInd: NotRequired[bool]
    ignoredQueryParams: NotRequired[list[str]]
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

SearchNfInstancesCall: TypeAlias = Call[SearchNfInstancesQuery]
SearchNfInstancesReply: TypeAlias = Ok[SearchResult] | NotModified
search_nf_instances = Signature[
    Callable[[SearchNfInstancesCall], Awaitable[SearchNfInstancesReply]]
]("Nnrf_NFDiscovery", "GET", "/nf-instances")
