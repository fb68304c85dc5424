"""Nnrf_NFManagement. Written by `sbilab generate`. Do not edit."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict, Union

from sbilab.sdk import Call, Created, NoContent, NotModified, Ok, Reply, Signature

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


class CollocatedNfInstance(TypedDict):
    nfInstanceId: NfInstanceId
    nfType: Literal["SMF", "UPF", "MB_SMF", "MB_UPF"] | str


Fqdn: TypeAlias = str


Ipv4Addr: TypeAlias = str


Ipv6Addr: TypeAlias = str


Uint16: TypeAlias = int


class AdrfInfo(TypedDict):
    dataStorageInd: NotRequired[bool]
    mlModelStorageInd: NotRequired[bool]


class ImsasInfo(TypedDict):
    imsEventList: list[str]


class NssfInfo(TypedDict):
    eventList: NotRequired[list[str]]


PatchOperation: TypeAlias = Literal["add", "remove", "replace", "move", "copy", "test"] | str


class SharedScope(TypedDict):
    nfSetIdList: NotRequired[list[NfSetId]]


Nid: TypeAlias = str


NotificationEventType: TypeAlias = (
    Literal["NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED", "SHARED_DATA_CHANGED"] | str
)


class NotifCondition(TypedDict):
    monitoredAttributes: NotRequired[list[str]]
    unmonitoredAttributes: NotRequired[list[str]]


ConditionEventType: TypeAlias = Literal["NF_ADDED", "NF_REMOVED"] | str


NoAccessLists: TypeAlias = Any


class Link(TypedDict):
    href: NotRequired[Uri]


class VendorSpecificFeature(TypedDict):
    featureName: str
    featureVersion: str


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


class CallbackUriPrefixItem(TypedDict):
    callbackUriPrefix: str
    notificationTypes: list[str]


Mcc: TypeAlias = str


Mnc: TypeAlias = str


Sd: TypeAlias = str


class SdRange(TypedDict):
    start: NotRequired[Sd]
    end: NotRequired[Sd]


AmfRegionId: TypeAlias = str


AmfSetId: TypeAlias = str


class NsacfCapability(TypedDict):
    supportPduSAC: NotRequired[bool]
    supportUeSAC: NotRequired[bool]
    supportUeWithPduSAC: NotRequired[bool]


AccessType: TypeAlias = Literal["3GPP_ACCESS", "NON_3GPP_ACCESS"]


LenientFqdn: TypeAlias = str


PduSessionType: TypeAlias = Literal["IPV4", "IPV6", "IPV4V6", "ETHERNET", "UNSTRUCTURED"] | str


class AtsssCapability(TypedDict):
    atsssLL: NotRequired[bool]
    mpquic: NotRequired[bool]
    mptcp: NotRequired[bool]
    rttWithoutPmf: NotRequired[bool]
    mpquicE: NotRequired[bool]
    mpquicIp: NotRequired[bool]


RoutingIndicator: TypeAlias = str


NfGroupId: TypeAlias = str


class SuciInfo(TypedDict):
    hNwPubKeyIds: NotRequired[list[int]]
    routingInds: NotRequired[list[RoutingIndicator]]


Dnn: TypeAlias = str


DiameterIdentity: TypeAlias = Fqdn | str


class PlmnRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class NetworkNodeDiameterAddress(TypedDict):
    name: DiameterIdentity
    realm: DiameterIdentity


class A2xCapability(TypedDict):
    lteA2x: NotRequired[bool]
    nrA2x: NotRequired[bool]


class ProSeCapability(TypedDict):
    proseDirectCommunication: NotRequired[bool]
    proseDirectDiscovey: NotRequired[bool]
    proseL2EndUe: NotRequired[bool]
    proseL2RemoteUe: NotRequired[bool]
    proseL2UetoNetworkRelay: NotRequired[bool]
    proseL2UetoUeRelay: NotRequired[bool]
    proseL3EndUe: NotRequired[bool]
    proseL3RemoteUe: NotRequired[bool]
    proseL3UetoNetworkRelay: NotRequired[bool]
    proseL3UetoUeRelay: NotRequired[bool]
    proseL3EndUeMultihop: NotRequired[bool]
    proseL3IntermRelay: NotRequired[bool]
    proseL3MultihopRemote: NotRequired[bool]
    proseL3NetMultihopRelay: NotRequired[bool]
    proseL3UeMultihopRelay: NotRequired[bool]


class V2xCapability(TypedDict):
    lteV2x: NotRequired[bool]
    nrV2x: NotRequired[bool]


class SharedDataIdRange(TypedDict):
    pattern: NotRequired[str]


class PfdData(TypedDict):
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]


Dnai: TypeAlias = str


DurationSec: TypeAlias = int


class NwdafCapability(TypedDict):
    analyticsAccuracyChecking: NotRequired[bool]
    analyticsAggregation: NotRequired[bool]
    analyticsMetadataProvisioning: NotRequired[bool]
    mlModelAccuracyChecking: NotRequired[bool]
    roamingExchange: NotRequired[bool]


GroupId: TypeAlias = str


E164Number: TypeAlias = str


RatType: TypeAlias = (
    Literal["NR", "EUTRA", "NBIOT", "LTE-M", "WLAN", "VIRTUAL", "WIRELINE", "UTRA", "GERA"] | str
)


MediaCapabilities: TypeAlias = list[str]


Ipv4Addrs: TypeAlias = list[Ipv4Addr]


Ipv6Addrs: TypeAlias = list[Ipv6Addr]


class NfInfo(TypedDict):
    nfType: NotRequired[NFType]


PortsByScheme: TypeAlias = dict[str, Uint16]


Ipv6Prefix: TypeAlias = str


class DefSubServiceInfo(TypedDict):
    supportedFeatures: NotRequired[SupportedFeatures]
    versions: NotRequired[list[str]]


Bytes: TypeAlias = str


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


Pei: TypeAlias = str


AmfId: TypeAlias = str


class DnnEasdfInfoItem(TypedDict):
    dnn: str
    dnaiList: NotRequired[list[Dnai]]


class PortRange(TypedDict):
    start: Uint16
    end: Uint16


class IdentityRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class Ipv4AddressRange(TypedDict):
    start: NotRequired[Ipv4Addr]
    end: NotRequired[Ipv4Addr]


class Ipv6PrefixRange(TypedDict):
    start: NotRequired[Ipv6Prefix]
    end: NotRequired[Ipv6Prefix]


class LenientIdentityRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class InternalGroupIdRange(TypedDict):
    start: NotRequired[GroupId]
    end: NotRequired[GroupId]
    pattern: NotRequired[str]


class Snssai(TypedDict):
    sst: int
    sd: NotRequired[Sd]


class TimeWindow(TypedDict):
    startTime: DateTime
    stopTime: DateTime


class MlModelInterInfo(TypedDict):
    vendorList: NotRequired[list[VendorId]]


class DnnInfoItem(TypedDict):
    dnn: str


MbsServiceId: TypeAlias = str


class EmptyObject(TypedDict):
    pass


class LenientIpEndPoint(TypedDict):
    ipv4Address: NotRequired[Ipv4Addr]
    ipv6Address: NotRequired[Ipv6Addr]
    port: NotRequired[Uint16]
    transport: NotRequired[str]


GroupedNfType: TypeAlias = Literal["AUSF", "BSF", "CHF", "HSS", "PCF", "UDM", "UDR", "UDSF"]


class LocalityDescriptionItem(TypedDict):
    localityType: str
    localityValue: str


Tac: TypeAlias = str


class TacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


IpIndex: TypeAlias = int | str


Lac: TypeAlias = str


Rac: TypeAlias = str


NrCellId: TypeAlias = str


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


ListSharedDataQuery = TypedDict(
    "ListSharedDataQuery",
    {
        "shared-data-ids": list[str | Literal["sharedDataIds"]],
        "supported-features": NotRequired[SupportedFeatures],
    },
)


GetSharedDataQuery = TypedDict(
    "GetSharedDataQuery",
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


VendorSpecificFeatures: TypeAlias = dict[str, list[VendorSpecificFeature]]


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


class AanfInfo(TypedDict):
    routingIndicators: NotRequired[list[RoutingIndicator]]


class Type5GDdnmfInfo(TypedDict):
    plmnId: PlmnId


class GmlcInfo(TypedDict):
    gmlcNumbers: NotRequired[list[E164Number]]
    servingClientTypes: NotRequired[list[str]]


class MfInfo(TypedDict):
    mediaCapabilityList: NotRequired[MediaCapabilities]


class MrfInfo(TypedDict):
    mediaCapabilityList: NotRequired[MediaCapabilities]


class MrfpInfo(TypedDict):
    mediaCapabilityList: NotRequired[MediaCapabilities]


class SmsfInfo(TypedDict):
    remotePlmnRangeList: NotRequired[list[PlmnRange]]
    roamingUeInd: NotRequired[bool]


class SeppInfo(TypedDict):
    seppPrefix: NotRequired[str]
    seppPorts: NotRequired[PortsByScheme]
    n32Purposes: NotRequired[list[str]]
    remotePlmnList: NotRequired[list[PlmnId]]
    remoteSnpnList: NotRequired[list[PlmnIdNid]]


class DefaultNotificationSubscription(TypedDict):
    notificationType: str
    callbackUri: Uri
    interPlmnCallbackUri: NotRequired[Uri]
    callbackUriPrefix: NotRequired[str]
    binding: NotRequired[str]
    n1MessageClass: NotRequired[str]
    n2InformationClass: NotRequired[str]
    acceptedEncoding: NotRequired[str]
    supportedFeatures: NotRequired[SupportedFeatures]
    versions: NotRequired[list[str]]
    serviceInfoList: NotRequired[dict[str, DefSubServiceInfo]]


class AdmInfo(TypedDict):
    afIdList: NotRequired[list[str]]
    deviceIdList: NotRequired[list[Bytes]]
    devIdRegEx: NotRequired[str]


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


class PlmnOauth2(TypedDict):
    oauth2RequiredPlmnIdList: NotRequired[list[PlmnId]]
    oauth2NotRequiredPlmnIdList: NotRequired[list[PlmnId]]


class Guami(TypedDict):
    plmnId: PlmnIdNid
    amfId: AmfId


class N2InterfaceAmfInfo(TypedDict):
    amfName: NotRequired[LenientFqdn]
    ipv4EndpointAddress: NotRequired[Ipv4Addrs]
    ipv6EndpointAddress: NotRequired[Ipv6Addrs]


class SnssaiEasdfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnEasdfInfoList: list[DnnEasdfInfoItem]


class IpAddr(TypedDict):
    ipv4Addr: NotRequired[Ipv4Addr]
    ipv6Addr: NotRequired[Ipv6Addr]
    ipv6Prefix: NotRequired[Ipv6Prefix]


class InterfaceUpfInfoItem(TypedDict):
    interfaceType: str
    networkInstance: NotRequired[str]
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]
    portRangeList: NotRequired[list[PortRange]]


class TngfInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class TwifInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class WAgfInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class EpdgInfo(TypedDict):
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


IdentityRanges: TypeAlias = list[IdentityRange]


Ipv4AddressRanges: TypeAlias = list[Ipv4AddressRange]


Ipv6PrefixRanges: TypeAlias = list[Ipv6PrefixRange]


LenientIdentityRanges: TypeAlias = list[LenientIdentityRange]


InternalGroupIdRanges: TypeAlias = list[InternalGroupIdRange]


class SnssaiInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnInfoList: list[DnnInfoItem]


class VflInfo(TypedDict):
    mlAnalyticsIds: list[str]
    featureIds: NotRequired[list[str]]
    vflCapabilityType: str
    vflClientAggrCap: NotRequired[bool]
    vflInterInfo: NotRequired[MlModelInterInfo]
    vflTimeInterval: NotRequired[TimeWindow]


class TmgiRange(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    mbsServiceIdStart: MbsServiceId
    mbsServiceIdEnd: MbsServiceId


class ScpDomainInfo(TypedDict):
    scpFqdn: NotRequired[LenientFqdn]
    scpIpEndPoints: NotRequired[list[LenientIpEndPoint]]
    scpPrefix: NotRequired[str]
    scpPorts: NotRequired[PortsByScheme]


class AiotAreaId(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    aiotAreaCode: str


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


class DnnSmfInfoItem(TypedDict):
    dnn: str
    dnaiList: NotRequired[list[str]]
    uePlmnRangeList: NotRequired[list[PlmnRange]]
    ipv4IndexList: NotRequired[list[IpIndex]]
    ipv6IndexList: NotRequired[list[IpIndex]]


class DnnUpfInfoItem(TypedDict):
    dnn: Dnn
    dnaiList: NotRequired[list[Dnai]]
    pduSessionTypes: NotRequired[list[PduSessionType]]
    interfaceUpfInfoList: NotRequired[list[InterfaceUpfInfoItem]]
    networkInstance: NotRequired[str]
    dnaiNwInstanceList: NotRequired[dict[str, str]]
    ipv4AddressRanges: NotRequired[Ipv4AddressRanges]
    ipv6PrefixRanges: NotRequired[Ipv6PrefixRanges]
    natedIpv4AddressRanges: NotRequired[Ipv4AddressRanges]
    natedIpv6PrefixRanges: NotRequired[Ipv6PrefixRanges]
    ipv4IndexList: NotRequired[list[IpIndex]]
    ipv6IndexList: NotRequired[list[IpIndex]]
    privateIpv4AddressRangesPerIpDomain: NotRequired[dict[str, Ipv4AddressRanges]]


class LocationAreaId(TypedDict):
    plmnId: PlmnId
    lac: Lac


class RoutingAreaId(TypedDict):
    plmnId: PlmnId
    lac: Lac
    rac: Rac


class LocationAreaIdRange(TypedDict):
    plmnId: PlmnId
    startLac: Lac
    endLac: Lac


class RoutingAreaIdRange(TypedDict):
    plmnId: PlmnId
    startLac: Lac
    endLac: Lac
    startRac: Rac
    endRac: Rac


class LenientTacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


class Tmgi(TypedDict):
    plmnId: PlmnId
    mbsServiceId: MbsServiceId


class Ssm(TypedDict):
    sourceIpAddr: IpAddr
    destIpAddr: IpAddr


class Ncgi(TypedDict):
    plmnId: PlmnId
    nrCellId: NrCellId
    nid: NotRequired[Nid]


class UriList(TypedDict):
    _links: NotRequired[dict[str, LinksValueSchema]]
    totalItemCount: NotRequired[int]


class EasdfInfo(TypedDict):
    sNssaiEasdfInfoList: NotRequired[list[SnssaiEasdfInfoItem]]
    dnsSecurityProtocols: NotRequired[list[str]]
    easdfN6IpAddressList: NotRequired[list[IpAddr]]
    upfN6IpAddressList: NotRequired[list[IpAddr]]
    n6TunnelInfoList: NotRequired[dict[str, InterfaceUpfInfoItem]]


class AusfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    routingIndicators: NotRequired[list[RoutingIndicator]]
    suciInfos: NotRequired[list[SuciInfo]]


class BsfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    dnnList: NotRequired[list[Dnn]]
    ipDomainList: NotRequired[list[str]]
    ipv4AddressRanges: NotRequired[Ipv4AddressRanges]
    ipv6PrefixRanges: NotRequired[Ipv6PrefixRanges]
    rxDiamHost: NotRequired[DiameterIdentity]
    rxDiamRealm: NotRequired[DiameterIdentity]
    macAddrPatterns: NotRequired[list[str]]
    serviceScenarioInds: NotRequired[list[str]]


class ChfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRangeList: NotRequired[IdentityRanges]
    gpsiRangeList: NotRequired[IdentityRanges]
    plmnRangeList: NotRequired[list[PlmnRange]]
    primaryChfInstance: NotRequired[NfInstanceId]
    secondaryChfInstance: NotRequired[NfInstanceId]


class HssInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    imsiRanges: NotRequired[LenientIdentityRanges]
    msisdnRanges: NotRequired[LenientIdentityRanges]
    imsPrivateIdentityRanges: NotRequired[LenientIdentityRanges]
    imsPublicIdentityRanges: NotRequired[LenientIdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[LenientIdentityRanges]
    hssDiameterAddress: NotRequired[NetworkNodeDiameterAddress]
    additionalDiamAddresses: NotRequired[list[NetworkNodeDiameterAddress]]


class NssaafInfo(TypedDict):
    supiRanges: NotRequired[IdentityRanges]
    internalGroupIdentifiersRanges: NotRequired[InternalGroupIdRanges]


class PcfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    dnnList: NotRequired[list[Dnn]]
    rxDiamHost: NotRequired[DiameterIdentity]
    rxDiamRealm: NotRequired[DiameterIdentity]
    a2xSupportInd: NotRequired[bool]
    a2xCapability: NotRequired[A2xCapability]
    proseSupportInd: NotRequired[bool]
    proseCapability: NotRequired[ProSeCapability]
    v2xSupportInd: NotRequired[bool]
    v2xCapability: NotRequired[V2xCapability]
    rangingSlPosSupportInd: NotRequired[bool]
    upPositioningInd: NotRequired[bool]
    urspEpsSupport: NotRequired[bool]


class UdmInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[LenientIdentityRanges]
    internalGroupIdentifiersRanges: NotRequired[InternalGroupIdRanges]
    routingIndicators: NotRequired[list[RoutingIndicator]]
    suciInfos: NotRequired[list[SuciInfo]]
    anyUeUdmSingleInstance: NotRequired[bool]


class UdrInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[LenientIdentityRanges]
    sharedDataIdRanges: NotRequired[list[SharedDataIdRange]]
    supportedDataSets: NotRequired[list[str]]
    anyUeInd: NotRequired[bool]


class UdsfInfo(TypedDict):
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    storageIdRanges: NotRequired[dict[str, LenientIdentityRanges]]


class TsctsfInfo(TypedDict):
    sNssaiInfoList: NotRequired[dict[str, SnssaiInfoItem]]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[LenientIdentityRanges]
    internalGroupIdentifiersRanges: NotRequired[InternalGroupIdRanges]


class DcsfInfo(TypedDict):
    imsiRanges: NotRequired[IdentityRanges]
    msisdnRanges: NotRequired[IdentityRanges]
    imsPrivateIdentityRanges: NotRequired[IdentityRanges]
    imsPublicIdentityRanges: NotRequired[IdentityRanges]
    imsDomainNameList: NotRequired[list[str]]
    imsDomianNameList: NotRequired[list[str]]


class MnpfInfo(TypedDict):
    msisdnRanges: LenientIdentityRanges


class PcscfInfo(TypedDict):
    dnnList: NotRequired[list[Dnn]]
    accessType: NotRequired[list[AccessType]]
    servedIpv4AddressRanges: NotRequired[Ipv4AddressRanges]
    servedIpv6PrefixRanges: NotRequired[Ipv6PrefixRanges]
    gmFqdn: NotRequired[LenientFqdn]
    gmIpv4Addresses: NotRequired[Ipv4Addrs]
    gmIpv6Addresses: NotRequired[Ipv6Addrs]
    mwFqdn: NotRequired[Fqdn]
    mwIpv4Addresses: NotRequired[Ipv4Addrs]
    mwIpv6Addresses: NotRequired[Ipv6Addrs]
    groupId: NotRequired[NfGroupId]
    supiRanges: NotRequired[IdentityRanges]
    gpsiRanges: NotRequired[IdentityRanges]
    servingPlmns: NotRequired[list[PlmnId]]


class ScpInfo(TypedDict):
    scpPrefix: NotRequired[str]
    scpPorts: NotRequired[PortsByScheme]
    scpDomainInfoList: NotRequired[dict[str, ScpDomainInfo]]
    scpCapabilities: NotRequired[list[str]]
    addressDomains: NotRequired[list[str]]
    ipReachability: NotRequired[Literal["IPV4", "IPV6", "IPV4V6"] | str]
    ipv4Addresses: NotRequired[Ipv4Addrs]
    ipv4AddrRanges: NotRequired[Ipv4AddressRanges]
    ipv6Prefixes: NotRequired[list[Ipv6Prefix]]
    ipv6PrefixRanges: NotRequired[Ipv6PrefixRanges]
    remotePlmnList: NotRequired[list[PlmnId]]
    remoteSnpnList: NotRequired[list[PlmnIdNid]]
    servedNfSetIdList: NotRequired[list[NfSetId]]


class AiotfInfo(TypedDict):
    aiotAreaIDList: NotRequired[list[AiotAreaId]]


PreferredLocalities: TypeAlias = dict[str, list[LocalityDescription]]


Tais: TypeAlias = list[Tai]


TaiRanges: TypeAlias = list[TaiRange]


class SnssaiSmfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnSmfInfoList: NotRequired[list[DnnSmfInfoItem]]
    dnnSmfInfoListId: NotRequired[int]


class SnssaiUpfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnUpfInfoList: NotRequired[list[DnnUpfInfoItem]]
    dnnUpfInfoListId: NotRequired[int]
    interfaceUpfInfoList: NotRequired[list[InterfaceUpfInfoItem]]
    redundantTransport: NotRequired[bool]


class Type2G3GLocationArea(TypedDict):
    lai: NotRequired[LocationAreaId]
    rai: NotRequired[RoutingAreaId]


class Type2G3GLocationAreaRange(TypedDict):
    laiRange: NotRequired[LocationAreaIdRange]
    raiRange: NotRequired[RoutingAreaIdRange]


class AfEventExposureData(TypedDict):
    afEvents: list[str]
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class UnTrustAfInfo(TypedDict):
    afId: str
    mappingInd: NotRequired[bool]
    sNssaiInfoList: NotRequired[list[SnssaiInfoItem]]
    vflInfo: NotRequired[list[VflInfo]]


class MlAnalyticsInfo(TypedDict):
    mlAnalyticsIds: NotRequired[list[str]]
    snssaiList: NotRequired[list[Snssai]]
    trackingAreaList: NotRequired[Tais]
    nfTypeList: NotRequired[list[NFType]]
    nfSetIdList: NotRequired[list[NfSetId]]
    flCapabilityType: NotRequired[Literal["FL_SERVER", "FL_CLIENT", "FL_SERVER_AND_CLIENT"] | str]
    flTimeInterval: NotRequired[TimeWindow | DurationSec]
    mlModelInterInfo: NotRequired[MlModelInterInfo]
    featureIds: NotRequired[list[str]]
    vflCapabilityType: NotRequired[str]
    vflClientAggrCap: NotRequired[bool]
    vflInterInfo: NotRequired[MlModelInterInfo]
    vflTimeInterval: NotRequired[TimeWindow]


class TaiWeightInfo(TypedDict):
    weight: int
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class LenientTaiRange(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    tacRangeList: list[LenientTacRange]


class PruExistenceInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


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


class MbsSessionId(TypedDict):
    tmgi: NotRequired[Tmgi]
    ssm: NotRequired[Ssm]
    nid: NotRequired[Nid]


class NcgiTai(TypedDict):
    tai: Tai
    cellList: list[Ncgi]


class AmfInfo(TypedDict):
    amfRegionId: AmfRegionId
    amfSetId: AmfSetId
    guamiList: list[Guami]
    backupInfoAmfFailure: NotRequired[list[Guami]]
    backupInfoAmfRemoval: NotRequired[list[Guami]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    n2InterfaceAmfInfo: NotRequired[N2InterfaceAmfInfo]
    amfOnboardingCapability: NotRequired[bool]
    highLatencyCom: NotRequired[bool]
    amfEvents: NotRequired[list[str]]
    praIdList: NotRequired[list[str]]
    mobileIabInd: NotRequired[Literal[True] | None]


class NsacfInfo(TypedDict):
    nsacfCapability: NsacfCapability
    nsacSaiList: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    snssaiListForEntirePlmn: NotRequired[list[ExtSnssai]]


class SmfInfo(TypedDict):
    sNssaiSmfInfoList: list[SnssaiSmfInfoItem]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    accessType: NotRequired[list[AccessType]]
    priority: NotRequired[Uint16]
    pgwFqdn: NotRequired[LenientFqdn]
    pgwFqdnList: NotRequired[list[Fqdn]]
    pgwIpAddrList: NotRequired[list[IpAddr]]
    ismfSupportInd: NotRequired[bool]
    vsmfSupportInd: NotRequired[bool]
    smfOnboardingCapability: NotRequired[bool]
    smfUPRPCapability: NotRequired[bool]
    lomTaiList: NotRequired[Tais]
    lomTaiRangeList: NotRequired[TaiRanges]


UpfInfo = TypedDict(
    "UpfInfo",
    {
        "sNssaiUpfInfoList": list[SnssaiUpfInfoItem],
        "smfServingArea": NotRequired[list[str]],
        "taiList": NotRequired[Tais],
        "taiRangeList": NotRequired[TaiRanges],
        "pduSessionTypes": NotRequired[list[PduSessionType]],
        "priority": NotRequired[Uint16],
        "interfaceUpfInfoList": NotRequired[list[InterfaceUpfInfoItem]],
        "n6TunnelInfoList": NotRequired[dict[str, InterfaceUpfInfoItem]],
        "tngfInfo": NotRequired[TngfInfo],
        "twifInfo": NotRequired[TwifInfo],
        "wAgfInfo": NotRequired[WAgfInfo],
        "preferredEpdgInfoList": NotRequired[list[EpdgInfo]],
        "preferredTngfInfoList": NotRequired[list[TngfInfo]],
        "preferredTwifInfoList": NotRequired[list[TwifInfo]],
        "preferredWAgfInfoList": NotRequired[list[WAgfInfo]],
        "atsssCapability": NotRequired[AtsssCapability],
        "dataForwarding": NotRequired[bool],
        "ipups": NotRequired[bool],
        "iwkEpsInd": NotRequired[bool],
        "redundantGtpu": NotRequired[bool],
        "sxaInd": NotRequired[bool],
        "ueIpAddrInd": NotRequired[bool],
        "supportedPfcpFeatures": NotRequired[str],
        "upfEvents": NotRequired[list[str]],
        "n6DelayMeastProtocs": NotRequired[list[str]],
        "opConfigCaps": NotRequired[list[str]],
        "packetInspectionFunctionalities": NotRequired[list[str]],
        "geranUtranInd": NotRequired[bool],
        "2g3gLocationAreaList": NotRequired[list[Type2G3GLocationArea]],
        "2g3gLocationAreaRangeList": NotRequired[list[Type2G3GLocationAreaRange]],
    },
)


class DccfInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]
    dataSubsRelocInd: NotRequired[bool]


class MfafInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]


class NefInfo(TypedDict):
    nefId: NotRequired[str]
    afEeData: NotRequired[AfEventExposureData]
    pfdData: NotRequired[PfdData]
    unTrustAfInfoList: NotRequired[list[UnTrustAfInfo]]
    gpsiRanges: NotRequired[IdentityRanges]
    externalGroupIdentifiersRanges: NotRequired[IdentityRanges]
    servedFqdnList: NotRequired[list[str]]
    dnaiList: NotRequired[list[Dnai]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    memberUESelAssistInd: NotRequired[bool]
    multiMemAfSessQosInd: NotRequired[bool]
    uasNfFunctionalityInd: NotRequired[bool]


class NwdafInfo(TypedDict):
    eventIds: NotRequired[list[str]]
    nwdafEvents: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingNfTypeList: NotRequired[list[NFType]]
    servingNfSetIdList: NotRequired[list[NfSetId]]
    mlAnalyticsList: NotRequired[list[MlAnalyticsInfo]]
    analyticsDelay: NotRequired[DurationSec]
    nwdafCapability: NotRequired[NwdafCapability]
    posCases: NotRequired[list[str]]
    taiWeightList: NotRequired[list[TaiWeightInfo]]


class TrustAfInfo(TypedDict):
    afEvents: NotRequired[list[str]]
    appIds: NotRequired[list[str]]
    internalGroupId: NotRequired[list[GroupId]]
    mappingInd: NotRequired[bool]
    sNssaiInfoList: NotRequired[list[SnssaiInfoItem]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    vflInfo: NotRequired[list[VflInfo]]


class IwmscInfo(TypedDict):
    scNumber: NotRequired[E164Number]
    supiRanges: NotRequired[LenientIdentityRanges]
    msisdnRanges: NotRequired[LenientIdentityRanges]
    taiRangeList: NotRequired[list[LenientTaiRange]]


class LmfInfo(TypedDict):
    lmfId: NotRequired[str]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    servingAccessTypes: NotRequired[list[AccessType]]
    servingAnNodeTypes: NotRequired[list[str]]
    servingClientTypes: NotRequired[list[str]]
    servingRatTypes: NotRequired[list[RatType]]
    supportedGADShapes: NotRequired[list[str]]
    pruSupportInd: NotRequired[bool]
    pruExistenceInfo: NotRequired[PruExistenceInfo]
    rangingslposSupportInd: NotRequired[bool]
    upPositioningInd: NotRequired[bool]
    aimlPosInd: NotRequired[Literal[True]]


class MbUpfInfo(TypedDict):
    sNssaiMbUpfInfoList: list[SnssaiUpfInfoItem]
    mbSmfServingArea: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    priority: NotRequired[Uint16]
    interfaceMbUpfInfoList: NotRequired[list[InterfaceUpfInfoItem]]
    supportedPfcpFeatures: NotRequired[str]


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
    vsServiceFeature: NotRequired[int]
    supiRangeList: NotRequired[IdentityRanges]
    gpsiRangeList: NotRequired[IdentityRanges]
    impiRangeList: NotRequired[IdentityRanges]
    impuRangeList: NotRequired[IdentityRanges]
    peiList: NotRequired[list[Pei]]
    taiRangeList: NotRequired[TaiRanges]
    dnnList: NotRequired[list[Dnn]]


AmfInfoMap: TypeAlias = dict[str, AmfInfo | EmptyObject]


SmfInfoMap: TypeAlias = dict[str, SmfInfo | EmptyObject]


UpfInfoMap: TypeAlias = dict[str, UpfInfo | EmptyObject]


class MbsServiceArea(TypedDict):
    taiList: NotRequired[Tais]
    ncgiList: NotRequired[list[NcgiTai]]
    intendedServAreaList: NotRequired[list[Bytes]]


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
    sharedDataIds: NotRequired[list[str]]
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


class MbsServiceAreaInfo(TypedDict):
    areaSessionId: Uint16
    mbsServiceArea: MbsServiceArea


class MbsSession(TypedDict):
    mbsSessionId: MbsSessionId
    mbsAreaSessions: NotRequired[dict[str, MbsServiceAreaInfo]]


class MbSmfInfo(TypedDict):
    sNssaiInfoList: NotRequired[dict[str, SnssaiInfoItem]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    mbsSessionList: NotRequired[dict[str, MbsSession]]
    tmgiRangeList: NotRequired[dict[str, TmgiRange]]


class NrfInfo(TypedDict):
    servedNfInfo: NotRequired[dict[str, NfInfo]]
    servedAmfInfo: NotRequired[AmfInfoMap]
    servedAmfInfoList: NotRequired[dict[str, AmfInfoMap]]
    servedSmfInfo: NotRequired[SmfInfoMap]
    servedSmfInfoList: NotRequired[dict[str, SmfInfoMap]]
    servedUpfInfo: NotRequired[UpfInfoMap]
    servedUpfInfoList: NotRequired[dict[str, UpfInfoMap]]
    servedEasdfInfoList: NotRequired[dict[str, dict[str, EasdfInfo]]]
    servedNssfInfo: NotRequired[dict[str, NssfInfo]]
    servedAanfInfoList: NotRequired[dict[str, dict[str, AanfInfo]]]
    servedAusfInfo: NotRequired[dict[str, AusfInfo]]
    servedAusfInfoList: NotRequired[dict[str, dict[str, AusfInfo]]]
    servedBsfInfo: NotRequired[dict[str, BsfInfo]]
    servedBsfInfoList: NotRequired[dict[str, dict[str, BsfInfo]]]
    servedChfInfo: NotRequired[dict[str, ChfInfo]]
    servedChfInfoList: NotRequired[dict[str, dict[str, ChfInfo]]]
    servedHssInfoList: NotRequired[dict[str, dict[str, HssInfo]]]
    servedNssaafInfo: NotRequired[dict[str, NssaafInfo]]
    servedPcfInfo: NotRequired[dict[str, PcfInfo]]
    servedPcfInfoList: NotRequired[dict[str, dict[str, PcfInfo]]]
    servedUdmInfo: NotRequired[dict[str, UdmInfo]]
    servedUdmInfoList: NotRequired[dict[str, dict[str, UdmInfo]]]
    servedUdrInfo: NotRequired[dict[str, UdrInfo]]
    servedUdrInfoList: NotRequired[dict[str, dict[str, UdrInfo]]]
    servedUdsfInfo: NotRequired[dict[str, UdsfInfo]]
    servedUdsfInfoList: NotRequired[dict[str, dict[str, UdsfInfo]]]
    servedDccfInfoList: NotRequired[dict[str, DccfInfo]]
    servedMfafInfoList: NotRequired[dict[str, MfafInfo]]
    servedNefInfo: NotRequired[dict[str, NefInfo]]
    servedNwdafInfo: NotRequired[dict[str, NwdafInfo]]
    servedNwdafInfoList: NotRequired[dict[str, dict[str, NwdafInfo]]]
    servedTrustAfInfo: NotRequired[dict[str, TrustAfInfo]]
    servedTsctsfInfoList: NotRequired[dict[str, dict[str, TsctsfInfo]]]
    served5gDdnmfInfo: NotRequired[dict[str, Type5GDdnmfInfo]]
    servedAdmInfo: NotRequired[dict[str, AdmInfo]]
    servedAiotfInfo: NotRequired[dict[str, AiotfInfo]]
    servedDcsfInfo: NotRequired[dict[str, DcsfInfo]]
    servedGmlcInfo: NotRequired[dict[str, GmlcInfo]]
    servedImsasInfo: NotRequired[dict[str, ImsasInfo]]
    servedLmfInfo: NotRequired[dict[str, LmfInfo]]
    servedMbSmfInfoList: NotRequired[dict[str, dict[str, MbSmfInfo]]]
    servedMbUpfInfoList: NotRequired[dict[str, dict[str, MbUpfInfo]]]
    servedMfInfo: NotRequired[dict[str, MfInfo]]
    servedMrfInfo: NotRequired[dict[str, MrfInfo]]
    servedMrfpInfo: NotRequired[dict[str, MrfpInfo]]
    servedPcscfInfoList: NotRequired[dict[str, dict[str, PcscfInfo]]]
    servedScpInfoList: NotRequired[dict[str, ScpInfo]]
    servedSeppInfoList: NotRequired[dict[str, SeppInfo]]


NFProfile = TypedDict(
    "NFProfile",
    {
        "nfInstanceId": NfInstanceId,
        "nfType": NFType,
        "nfStatus": NFStatus,
        "nfInstanceName": NotRequired[str],
        "heartBeatTimer": NotRequired[int],
        "recoveryTime": NotRequired[DateTime],
        "nfSetIdList": NotRequired[list[NfSetId]],
        "vendorId": NotRequired[VendorId],
        "supportedVendorSpecificFeatures": NotRequired[VendorSpecificFeatures],
        "collocatedNfInstances": NotRequired[list[CollocatedNfInstance]],
        "sharedProfileDataId": NotRequired[str],
        "fqdn": NotRequired[Fqdn],
        "interPlmnFqdn": NotRequired[Fqdn],
        "ipv4Addresses": NotRequired[list[Ipv4Addr]],
        "ipv6Addresses": NotRequired[list[Ipv6Addr]],
        "nfServiceList": NotRequired[dict[str, "NFService"]],
        "nfServices": NotRequired[list["NFService"]],
        "plmnList": NotRequired[list[PlmnId]],
        "snpnList": NotRequired[list[PlmnIdNid]],
        "sNssais": NotRequired[list[ExtSnssai]],
        "perPlmnSnssaiList": NotRequired[list[PlmnSnssai]],
        "nsiList": NotRequired[list[str]],
        "servingScope": NotRequired[list[str]],
        "scpDomains": NotRequired[list[str]],
        "allowedNfTypes": NotRequired[list[NFType]],
        "allowedNfDomains": NotRequired[list[str]],
        "allowedNssais": NotRequired[list[ExtSnssai]],
        "allowedPlmns": NotRequired[list[PlmnId]],
        "allowedSnpns": NotRequired[list[PlmnIdNid]],
        "allowedRuleSet": NotRequired[dict[str, RuleSet]],
        "priority": NotRequired[Uint16],
        "capacity": NotRequired[Uint16],
        "load": NotRequired[int],
        "loadTimeStamp": NotRequired[DateTime],
        "locality": NotRequired[str],
        "extLocality": NotRequired[dict[str, str]],
        "selectionConditions": NotRequired["SelectionConditions"],
        "canaryRelease": NotRequired[bool],
        "exclusiveCanaryReleaseSelection": NotRequired[bool],
        "nfProfileChangesSupportInd": NotRequired[bool],
        "nfProfilePartialUpdateChangesSupportInd": NotRequired[bool],
        "nfProfileChangesInd": NotRequired[bool],
        "amfInfo": NotRequired[AmfInfo],
        "amfInfoList": NotRequired[dict[str, AmfInfo]],
        "easdfInfoList": NotRequired[dict[str, EasdfInfo]],
        "nsacfInfoList": NotRequired[dict[str, NsacfInfo]],
        "smfInfo": NotRequired[SmfInfo],
        "smfInfoList": NotRequired[dict[str, SmfInfo]],
        "upfInfo": NotRequired[UpfInfo],
        "upfInfoList": NotRequired[dict[str, UpfInfo]],
        "aanfInfoList": NotRequired[dict[str, AanfInfo]],
        "ausfInfo": NotRequired[AusfInfo],
        "ausfInfoList": NotRequired[dict[str, AusfInfo]],
        "bsfInfo": NotRequired[BsfInfo],
        "bsfInfoList": NotRequired[dict[str, BsfInfo]],
        "chfInfo": NotRequired[ChfInfo],
        "chfInfoList": NotRequired[dict[str, ChfInfo]],
        "hssInfoList": NotRequired[dict[str, HssInfo]],
        "nssaafInfo": NotRequired[NssaafInfo],
        "pcfInfo": NotRequired[PcfInfo],
        "pcfInfoList": NotRequired[dict[str, PcfInfo]],
        "udmInfo": NotRequired[UdmInfo],
        "udmInfoList": NotRequired[dict[str, UdmInfo]],
        "udrInfo": NotRequired[UdrInfo],
        "udrInfoList": NotRequired[dict[str, UdrInfo]],
        "udsfInfo": NotRequired[UdsfInfo],
        "udsfInfoList": NotRequired[dict[str, UdsfInfo]],
        "adrfInfoList": NotRequired[dict[str, AdrfInfo]],
        "dccfInfo": NotRequired[DccfInfo],
        "mfafInfo": NotRequired[MfafInfo],
        "nefInfo": NotRequired[NefInfo],
        "nwdafInfo": NotRequired[NwdafInfo],
        "nwdafInfoList": NotRequired[dict[str, NwdafInfo]],
        "trustAfInfo": NotRequired[TrustAfInfo],
        "tsctsfInfoList": NotRequired[dict[str, TsctsfInfo]],
        "5gDdnmfInfo": NotRequired[Type5GDdnmfInfo],
        "dcsfInfoList": NotRequired[dict[str, DcsfInfo]],
        "gmlcInfo": NotRequired[GmlcInfo],
        "iwmscInfo": NotRequired[IwmscInfo],
        "lmfInfo": NotRequired[LmfInfo],
        "mbSmfInfoList": NotRequired[dict[str, MbSmfInfo]],
        "mbUpfInfoList": NotRequired[dict[str, MbUpfInfo]],
        "mfInfoList": NotRequired[dict[str, MfInfo]],
        "mnpfInfo": NotRequired[MnpfInfo],
        "mrfInfoList": NotRequired[dict[str, MrfInfo]],
        "mrfpInfoList": NotRequired[dict[str, MrfpInfo]],
        "pcscfInfoList": NotRequired[dict[str, PcscfInfo]],
        "smsfInfo": NotRequired[SmsfInfo],
        "nrfInfo": NotRequired[NrfInfo],
        "scpInfo": NotRequired[ScpInfo],
        "seppInfo": NotRequired[SeppInfo],
        "customInfo": NotRequired[dict[str, Any]],
        "hniList": NotRequired[list[Fqdn]],
        "nfServicePersistence": NotRequired[bool],
        "lcHSupportInd": NotRequired[bool],
        "olcHSupportInd": NotRequired[bool],
        "nfSetRecoveryTimeList": NotRequired[dict[str, DateTime]],
        "serviceSetRecoveryTimeList": NotRequired[dict[str, DateTime]],
        "defaultNotificationSubscriptions": NotRequired[list[DefaultNotificationSubscription]],
        "admInfo": NotRequired[AdmInfo],
        "aiotfInfoList": NotRequired[dict[str, AiotfInfo]],
        "imsasInfo": NotRequired[ImsasInfo],
        "nssfInfo": NotRequired[NssfInfo],
        "canaryPrecedenceOverPreferred": NotRequired[bool],
        "shutdownTime": NotRequired[DateTime],
        "supportedRcfs": NotRequired[list[str]],
    },
)


class SharedData(TypedDict):
    sharedDataId: str
    sharedProfileData: NotRequired[NFProfile]
    sharedServiceData: NotRequired[NFService]
    authorizedWriteScope: NotRequired[SharedScope]


NfProfile = TypedDict(
    "NfProfile",
    {
        "nfInstanceId": NfInstanceId,
        "nfType": NFType,
        "nfStatus": NFStatus,
        "nfInstanceName": NotRequired[str],
        "heartBeatTimer": NotRequired[int],
        "recoveryTime": NotRequired[DateTime],
        "nfSetIdList": NotRequired[list[NfSetId]],
        "vendorId": NotRequired[VendorId],
        "supportedVendorSpecificFeatures": NotRequired[VendorSpecificFeatures],
        "collocatedNfInstances": NotRequired[list[CollocatedNfInstance]],
        "sharedProfileDataId": NotRequired[str],
        "fqdn": NotRequired[Fqdn],
        "interPlmnFqdn": NotRequired[Fqdn],
        "ipv4Addresses": NotRequired[list[Ipv4Addr]],
        "ipv6Addresses": NotRequired[list[Ipv6Addr]],
        "nfServiceList": NotRequired[dict[str, "NFService"]],
        "nfServices": NotRequired[list["NFService"]],
        "plmnList": NotRequired[list[PlmnId]],
        "snpnList": NotRequired[list[PlmnIdNid]],
        "sNssais": NotRequired[list[ExtSnssai]],
        "perPlmnSnssaiList": NotRequired[list[PlmnSnssai]],
        "nsiList": NotRequired[list[str]],
        "servingScope": NotRequired[list[str]],
        "scpDomains": NotRequired[list[str]],
        "allowedNfTypes": NotRequired[list[NFType]],
        "allowedNfDomains": NotRequired[list[str]],
        "allowedNssais": NotRequired[list[ExtSnssai]],
        "allowedPlmns": NotRequired[list[PlmnId]],
        "allowedSnpns": NotRequired[list[PlmnIdNid]],
        "allowedRuleSet": NotRequired[dict[str, RuleSet]],
        "priority": NotRequired[Uint16],
        "capacity": NotRequired[Uint16],
        "load": NotRequired[int],
        "loadTimeStamp": NotRequired[DateTime],
        "locality": NotRequired[str],
        "extLocality": NotRequired[dict[str, str]],
        "selectionConditions": NotRequired["SelectionConditions"],
        "canaryRelease": NotRequired[bool],
        "exclusiveCanaryReleaseSelection": NotRequired[bool],
        "nfProfileChangesSupportInd": NotRequired[bool],
        "nfProfilePartialUpdateChangesSupportInd": NotRequired[bool],
        "nfProfileChangesInd": NotRequired[bool],
        "amfInfo": NotRequired[AmfInfo],
        "amfInfoList": NotRequired[dict[str, AmfInfo]],
        "easdfInfoList": NotRequired[dict[str, EasdfInfo]],
        "nsacfInfoList": NotRequired[dict[str, NsacfInfo]],
        "smfInfo": NotRequired[SmfInfo],
        "smfInfoList": NotRequired[dict[str, SmfInfo]],
        "upfInfo": NotRequired[UpfInfo],
        "upfInfoList": NotRequired[dict[str, UpfInfo]],
        "aanfInfoList": NotRequired[dict[str, AanfInfo]],
        "ausfInfo": NotRequired[AusfInfo],
        "ausfInfoList": NotRequired[dict[str, AusfInfo]],
        "bsfInfo": NotRequired[BsfInfo],
        "bsfInfoList": NotRequired[dict[str, BsfInfo]],
        "chfInfo": NotRequired[ChfInfo],
        "chfInfoList": NotRequired[dict[str, ChfInfo]],
        "hssInfoList": NotRequired[dict[str, HssInfo]],
        "nssaafInfo": NotRequired[NssaafInfo],
        "pcfInfo": NotRequired[PcfInfo],
        "pcfInfoList": NotRequired[dict[str, PcfInfo]],
        "udmInfo": NotRequired[UdmInfo],
        "udmInfoList": NotRequired[dict[str, UdmInfo]],
        "udrInfo": NotRequired[UdrInfo],
        "udrInfoList": NotRequired[dict[str, UdrInfo]],
        "udsfInfo": NotRequired[UdsfInfo],
        "udsfInfoList": NotRequired[dict[str, UdsfInfo]],
        "adrfInfoList": NotRequired[dict[str, AdrfInfo]],
        "dccfInfo": NotRequired[DccfInfo],
        "mfafInfo": NotRequired[MfafInfo],
        "nefInfo": NotRequired[NefInfo],
        "nwdafInfo": NotRequired[NwdafInfo],
        "nwdafInfoList": NotRequired[dict[str, NwdafInfo]],
        "trustAfInfo": NotRequired[TrustAfInfo],
        "tsctsfInfoList": NotRequired[dict[str, TsctsfInfo]],
        "5gDdnmfInfo": NotRequired[Type5GDdnmfInfo],
        "dcsfInfoList": NotRequired[dict[str, DcsfInfo]],
        "gmlcInfo": NotRequired[GmlcInfo],
        "iwmscInfo": NotRequired[IwmscInfo],
        "lmfInfo": NotRequired[LmfInfo],
        "mbSmfInfoList": NotRequired[dict[str, MbSmfInfo]],
        "mbUpfInfoList": NotRequired[dict[str, MbUpfInfo]],
        "mfInfoList": NotRequired[dict[str, MfInfo]],
        "mnpfInfo": NotRequired[MnpfInfo],
        "mrfInfoList": NotRequired[dict[str, MrfInfo]],
        "mrfpInfoList": NotRequired[dict[str, MrfpInfo]],
        "pcscfInfoList": NotRequired[dict[str, PcscfInfo]],
        "smsfInfo": NotRequired[SmsfInfo],
        "nrfInfo": NotRequired[NrfInfo],
        "scpInfo": NotRequired[ScpInfo],
        "seppInfo": NotRequired[SeppInfo],
        "customInfo": NotRequired[dict[str, Any]],
        "hniList": NotRequired[list[Fqdn]],
        "nfServicePersistence": NotRequired[bool],
        "lcHSupportInd": NotRequired[bool],
        "olcHSupportInd": NotRequired[bool],
        "nfSetRecoveryTimeList": NotRequired[dict[str, DateTime]],
        "serviceSetRecoveryTimeList": NotRequired[dict[str, DateTime]],
        "defaultNotificationSubscriptions": NotRequired[list[DefaultNotificationSubscription]],
        "admInfo": NotRequired[AdmInfo],
        "aiotfInfoList": NotRequired[dict[str, AiotfInfo]],
        "imsasInfo": NotRequired[ImsasInfo],
        "nssfInfo": NotRequired[NssfInfo],
        "canaryPrecedenceOverPreferred": NotRequired[bool],
        "shutdownTime": NotRequired[DateTime],
        "supportedRcfs": NotRequired[list[str]],
    },
)


class NotificationData1(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: NotRequired[list[ChangeItem]]
    sharedDataChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData2(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NfProfile
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: NotRequired[list[ChangeItem]]
    sharedDataChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData3(TypedDict):
    event: NotificationEventType
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NFProfile
    profileChanges: NotRequired[list[ChangeItem]]
    sharedDataChanges: NotRequired[list[ChangeItem]]
    subscriptionContext: NotRequired[SubscriptionContext]


class NotificationData4(TypedDict):
    event: Literal["NF_PROFILE_CHANGED"]
    conditionEvent: NotRequired[ConditionEventType]
    nfInstanceUri: Uri
    nfProfile: NotRequired[NfProfile]
    completeNfProfile: NotRequired[NFProfile]
    profileChanges: list[ChangeItem]
    sharedDataChanges: NotRequired[list[ChangeItem]]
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
    supportedVendorSpecificFeatures: NotRequired[VendorSpecificFeatures]
    sharedServiceDataId: NotRequired[str]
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
    perPlmnOauth2ReqList: NotRequired[PlmnOauth2]
    priority: NotRequired[Uint16]
    capacity: NotRequired[Uint16]
    load: NotRequired[int]
    loadTimeStamp: NotRequired[DateTime]
    selectionConditions: NotRequired[SelectionConditions]
    canaryRelease: NotRequired[bool]
    exclusiveCanaryReleaseSelection: NotRequired[bool]
    callbackUriPrefixList: NotRequired[list[CallbackUriPrefixItem]]
    defaultNotificationSubscriptions: NotRequired[list[DefaultNotificationSubscription]]
    canaryPrecedenceOverPreferred: NotRequired[bool]
    shutdownTime: NotRequired[DateTime]


SelectionConditions: TypeAlias = Union[ConditionItem, "ConditionGroup"]


ConditionGroup = TypedDict(
    "ConditionGroup",
    {
        "and": NotRequired[list[SelectionConditions]],
        "or": NotRequired[list[SelectionConditions]],
    },
)

ListNfInstancesCall: TypeAlias = Call[ListNfInstancesQuery]
ListNfInstancesReply: TypeAlias = (
    Ok[UriList] | NotModified | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
list_nf_instances = Signature[Callable[[ListNfInstancesCall], Awaitable[ListNfInstancesReply]]](
    "Nnrf_NFManagement", "GET", "/nf-instances"
)
"""GET /nf-instances

List the URIs of registered NFs

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

GetOptionsCall: TypeAlias = Call[object]
GetOptionsReply: TypeAlias = (
    Ok[OptionsResponse] | NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 429, 500, 503]]
)
get_options = Signature[Callable[[GetOptionsCall], Awaitable[GetOptionsReply]]](
    "Nnrf_NFManagement", "OPTIONS", "/nf-instances"
)
"""OPTIONS /nf-instances

Learn the NRF's features and content codings

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 429, 500, 503, default.
"""

RegisterNfInstanceCall: TypeAlias = Call[object]
RegisterNfInstanceReply: TypeAlias = (
    Ok[NFProfile]
    | Created[NFProfile]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
register_nf_instance = Signature[
    Callable[[RegisterNfInstanceCall, str, NFProfile], Awaitable[RegisterNfInstanceReply]]
]("Nnrf_NFManagement", "PUT", "/nf-instances/{nfInstanceID}")
"""PUT /nf-instances/{nfInstanceID}

Register an NF, or replace its profile

Statuses: 200, 201, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

GetNfInstanceCall: TypeAlias = Call[GetNfInstanceQuery]
GetNfInstanceReply: TypeAlias = (
    Ok[NFProfile] | NotModified | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
get_nf_instance = Signature[Callable[[GetNfInstanceCall, str], Awaitable[GetNfInstanceReply]]](
    "Nnrf_NFManagement", "GET", "/nf-instances/{nfInstanceID}"
)
"""GET /nf-instances/{nfInstanceID}

Read a profile

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

UpdateNfInstanceCall: TypeAlias = Call[object]
UpdateNfInstanceReply: TypeAlias = (
    Ok[NFProfile]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 409, 411, 412, 413, 415, 429, 500, 503]]
)
update_nf_instance = Signature[
    Callable[[UpdateNfInstanceCall, str, list[PatchItem]], Awaitable[UpdateNfInstanceReply]]
]("Nnrf_NFManagement", "PATCH", "/nf-instances/{nfInstanceID}")
"""PATCH /nf-instances/{nfInstanceID}

Change part of a profile, or send a heartbeat

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 409, 411, 412, 413, 415, 429, 500, 503, default.
"""

DeregisterNfInstanceCall: TypeAlias = Call[object]
DeregisterNfInstanceReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 429, 500, 503]]
)
deregister_nf_instance = Signature[
    Callable[[DeregisterNfInstanceCall, str], Awaitable[DeregisterNfInstanceReply]]
]("Nnrf_NFManagement", "DELETE", "/nf-instances/{nfInstanceID}")
"""DELETE /nf-instances/{nfInstanceID}

Deregister an NF

Statuses: 204, 307, 308, 400, 401, 403, 404, 429, 500, 503, default.
"""

ListSharedDataCall: TypeAlias = Call[ListSharedDataQuery]
ListSharedDataReply: TypeAlias = (
    Ok[list[SharedData]]
    | NotModified
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
list_shared_data = Signature[Callable[[ListSharedDataCall], Awaitable[ListSharedDataReply]]](
    "Nnrf_NFManagement", "GET", "/shared-data"
)
"""GET /shared-data

Read several pieces of shared data

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

RegisterSharedDataCall: TypeAlias = Call[object]
RegisterSharedDataReply: TypeAlias = (
    Ok[SharedData]
    | Created[SharedData]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 412, 413, 415, 429, 500, 503]]
)
register_shared_data = Signature[
    Callable[[RegisterSharedDataCall, str, SharedData], Awaitable[RegisterSharedDataReply]]
]("Nnrf_NFManagement", "PUT", "/shared-data/{sharedDataId}")
"""PUT /shared-data/{sharedDataId}

Register or replace members that several profiles or services have in common

Statuses: 200, 201, 307, 308, 400, 401, 403, 404, 411, 412, 413, 415, 429, 500, 503, default.
"""

GetSharedDataCall: TypeAlias = Call[GetSharedDataQuery]
GetSharedDataReply: TypeAlias = (
    Ok[SharedData] | NotModified | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
get_shared_data = Signature[Callable[[GetSharedDataCall, str], Awaitable[GetSharedDataReply]]](
    "Nnrf_NFManagement", "GET", "/shared-data/{sharedDataId}"
)
"""GET /shared-data/{sharedDataId}

Read shared data

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

UpdateSharedDataCall: TypeAlias = Call[object]
UpdateSharedDataReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 409, 411, 412, 413, 415, 429, 500, 503]]
)
update_shared_data = Signature[
    Callable[[UpdateSharedDataCall, str, list[PatchItem]], Awaitable[UpdateSharedDataReply]]
]("Nnrf_NFManagement", "PATCH", "/shared-data/{sharedDataId}")
"""PATCH /shared-data/{sharedDataId}

Change part of shared data

Statuses: 204, 307, 308, 400, 401, 403, 404, 409, 411, 412, 413, 415, 429, 500, 503, default.
"""

DeregisterSharedDataCall: TypeAlias = Call[object]
DeregisterSharedDataReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 412, 429, 500, 503]]
)
deregister_shared_data = Signature[
    Callable[[DeregisterSharedDataCall, str], Awaitable[DeregisterSharedDataReply]]
]("Nnrf_NFManagement", "DELETE", "/shared-data/{sharedDataId}")
"""DELETE /shared-data/{sharedDataId}

Remove shared data

Statuses: 204, 307, 308, 400, 401, 403, 404, 412, 429, 500, 503, default.
"""

CreateSubscriptionCall: TypeAlias = Call[object]
CreateSubscriptionReply: TypeAlias = (
    Created[SubscriptionData]
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
create_subscription = Signature[
    Callable[[CreateSubscriptionCall, SubscriptionData], Awaitable[CreateSubscriptionReply]]
]("Nnrf_NFManagement", "POST", "/subscriptions")
"""POST /subscriptions

Subscribe to NFs that register, change or deregister

Statuses: 201, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""
CreateSubscriptionOnNFStatusEvent: TypeAlias = NotificationData

UpdateSubscriptionCall: TypeAlias = Call[object]
UpdateSubscriptionReply: TypeAlias = (
    Ok[SubscriptionData]
    | NoContent
    | Reply[Literal[307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503]]
)
update_subscription = Signature[
    Callable[[UpdateSubscriptionCall, str, list[PatchItem]], Awaitable[UpdateSubscriptionReply]]
]("Nnrf_NFManagement", "PATCH", "/subscriptions/{subscriptionID}")
"""PATCH /subscriptions/{subscriptionID}

Renew a subscription

Statuses: 200, 204, 307, 308, 400, 401, 403, 404, 411, 413, 415, 429, 500, 503, default.
"""

RemoveSubscriptionCall: TypeAlias = Call[object]
RemoveSubscriptionReply: TypeAlias = (
    NoContent | Reply[Literal[307, 308, 400, 401, 403, 404, 429, 500, 503]]
)
remove_subscription = Signature[
    Callable[[RemoveSubscriptionCall, str], Awaitable[RemoveSubscriptionReply]]
]("Nnrf_NFManagement", "DELETE", "/subscriptions/{subscriptionID}")
"""DELETE /subscriptions/{subscriptionID}

End a subscription

Statuses: 204, 307, 308, 400, 401, 403, 404, 429, 500, 503, default.
"""
