"""Nnrf_NFDiscovery. Written by `sbilab generate`. Do not edit."""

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


class NfServiceInstance(TypedDict):
    serviceInstanceId: NotRequired[str]
    nfInstanceId: NotRequired[NfInstanceId]
    nfServiceSetId: NotRequired[NfServiceSetId]


VendorId: TypeAlias = str


class NsacfCapability(TypedDict):
    supportPduSAC: NotRequired[bool]
    supportUeSAC: NotRequired[bool]
    supportUeWithPduSAC: NotRequired[bool]


Dnai: TypeAlias = str


class AtsssCapability(TypedDict):
    atsssLL: NotRequired[bool]
    mpquic: NotRequired[bool]
    mptcp: NotRequired[bool]
    rttWithoutPmf: NotRequired[bool]
    mpquicE: NotRequired[bool]
    mpquicIp: NotRequired[bool]


IpIndex: TypeAlias = int | str


Ipv4Addr: TypeAlias = str


Ipv6Prefix: TypeAlias = str


MacAddr48: TypeAlias = str


GroupId: TypeAlias = str


class V2xCapability(TypedDict):
    lteV2x: NotRequired[bool]
    nrV2x: NotRequired[bool]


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


class A2xCapability(TypedDict):
    lteA2x: NotRequired[bool]
    nrA2x: NotRequired[bool]


E164Number: TypeAlias = str


RatType: TypeAlias = (
    Literal["NR", "EUTRA", "NBIOT", "LTE-M", "WLAN", "VIRTUAL", "WIRELINE", "UTRA", "GERA"] | str
)


Uint16: TypeAlias = int


class PfdData(TypedDict):
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]


Uri: TypeAlias = str


DurationSec: TypeAlias = int


class RedirectResponse(TypedDict):
    cause: NotRequired[str]
    targetScp: NotRequired[Uri]
    targetSepp: NotRequired[Uri]


Sd: TypeAlias = str


class SdRange(TypedDict):
    start: NotRequired[Sd]
    end: NotRequired[Sd]


Nid: TypeAlias = str


Mcc: TypeAlias = str


Mnc: TypeAlias = str


AmfId: TypeAlias = str


Tac: TypeAlias = str


Ipv6Addr: TypeAlias = str


LenientFqdn: TypeAlias = str


Ipv4Addrs: TypeAlias = list[Ipv4Addr]


Ipv6Addrs: TypeAlias = list[Ipv6Addr]


class MlModelInterInfo(TypedDict):
    vendorList: NotRequired[list[VendorId]]


class VendorSpecificFeature(TypedDict):
    featureName: str
    featureVersion: str


Uint32: TypeAlias = int


class PreferredSearch(TypedDict):
    preferredLocalityMatchInd: NotRequired[bool]
    otherLocalityInd: NotRequired[bool]
    preferredApiVersionsMatchInd: NotRequired[bool]
    otherApiVersionsInd: NotRequired[bool]
    preferredFeaturesMatchInd: NotRequired[bool]
    noPreferredFeaturesInd: NotRequired[bool]
    preferredTaiMatchInd: NotRequired[bool]
    preferredFullPlmnMatchInd: NotRequired[bool]
    preferredPgwMatchInd: NotRequired[bool]
    preferredCollocatedNfTypeInd: NotRequired[bool]
    preferredAnalyticsDelaysInd: NotRequired[bool]
    preferredVendorSpecificFeaturesInd: NotRequired[bool]
    preferredOpConfigCapInd: NotRequired[bool]
    preferredUpfPacketInspectionMatchInd: NotRequired[bool]


class InvalidParam(TypedDict):
    param: str
    reason: NotRequired[str]


class ScpDomainConnectivity(TypedDict):
    connectedScpDomainList: list[str]


DateTime: TypeAlias = str


class Atom(TypedDict):
    attr: str
    value: Any
    negative: NotRequired[bool]


Lac: TypeAlias = str


Rac: TypeAlias = str


MbsServiceId: TypeAlias = str


class LocalityDescriptionItem(TypedDict):
    localityType: str
    localityValue: str


NFStatus: TypeAlias = Literal["REGISTERED", "SUSPENDED", "UNDISCOVERABLE", "CANARY_RELEASE"] | str


class CollocatedNfInstance(TypedDict):
    nfInstanceId: NfInstanceId
    nfType: Literal["SMF", "UPF", "MB_SMF", "MB_UPF"] | str


class AanfInfo(TypedDict):
    routingIndicators: NotRequired[list[RoutingIndicator]]


class AdrfInfo(TypedDict):
    dataStorageInd: NotRequired[bool]
    mlModelStorageInd: NotRequired[bool]


class GmlcInfo(TypedDict):
    gmlcNumbers: NotRequired[list[E164Number]]
    servingClientTypes: NotRequired[list[str]]


class ImsasInfo(TypedDict):
    imsEventList: list[str]


class NssfInfo(TypedDict):
    eventList: NotRequired[list[str]]


class TacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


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


class CallbackUriPrefixItem(TypedDict):
    callbackUriPrefix: str
    notificationTypes: list[str]


class N2InterfaceAmfInfo(TypedDict):
    amfName: NotRequired[LenientFqdn]
    ipv4EndpointAddress: NotRequired[Ipv4Addrs]
    ipv6EndpointAddress: NotRequired[Ipv6Addrs]


class SuciInfo(TypedDict):
    hNwPubKeyIds: NotRequired[list[int]]
    routingInds: NotRequired[list[RoutingIndicator]]


DiameterIdentity: TypeAlias = Fqdn | str


class PlmnRange(TypedDict):
    start: NotRequired[str]
    end: NotRequired[str]
    pattern: NotRequired[str]


class NetworkNodeDiameterAddress(TypedDict):
    name: DiameterIdentity
    realm: DiameterIdentity


class SharedDataIdRange(TypedDict):
    pattern: NotRequired[str]


class NwdafCapability(TypedDict):
    analyticsAccuracyChecking: NotRequired[bool]
    analyticsAggregation: NotRequired[bool]
    analyticsMetadataProvisioning: NotRequired[bool]
    mlModelAccuracyChecking: NotRequired[bool]
    roamingExchange: NotRequired[bool]


MediaCapabilities: TypeAlias = list[str]


class NfInfo(TypedDict):
    nfType: NotRequired[NFType]


PortsByScheme: TypeAlias = dict[str, Uint16]


class DefSubServiceInfo(TypedDict):
    supportedFeatures: NotRequired[SupportedFeatures]
    versions: NotRequired[list[str]]


Bytes: TypeAlias = str


Pei: TypeAlias = str


class DnnEasdfInfoItem(TypedDict):
    dnn: str
    dnaiList: NotRequired[list[Dnai]]


class PortRange(TypedDict):
    start: Uint16
    end: Uint16


class DnnSmfInfoItem(TypedDict):
    dnn: str
    dnaiList: NotRequired[list[str]]
    uePlmnRangeList: NotRequired[list[PlmnRange]]
    ipv4IndexList: NotRequired[list[IpIndex]]
    ipv6IndexList: NotRequired[list[IpIndex]]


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


class DnnInfoItem(TypedDict):
    dnn: str


class LenientTacRange(TypedDict):
    start: NotRequired[Tac]
    end: NotRequired[Tac]
    pattern: NotRequired[str]


class EmptyObject(TypedDict):
    pass


class LenientIpEndPoint(TypedDict):
    ipv4Address: NotRequired[Ipv4Addr]
    ipv6Address: NotRequired[Ipv6Addr]
    port: NotRequired[Uint16]
    transport: NotRequired[str]


NrCellId: TypeAlias = str


class GetScpDomainRoutingQuery(TypedDict):
    local: NotRequired[bool]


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


class IpAddr(TypedDict):
    ipv4Addr: NotRequired[Ipv4Addr]
    ipv6Addr: NotRequired[Ipv6Addr]
    ipv6Prefix: NotRequired[Ipv6Prefix]


class WAgfInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class TngfInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class TwifInfo(TypedDict):
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


class EpdgInfo(TypedDict):
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]


VendorSpecificFeatures: TypeAlias = dict[str, list[VendorSpecificFeature]]


class ProblemDetails(TypedDict):
    status: NotRequired[int]
    title: NotRequired[str]
    detail: NotRequired[str]
    cause: NotRequired[str]
    invalidParams: NotRequired[list[InvalidParam]]
    supportedFeatures: NotRequired[SupportedFeatures]
    type: NotRequired[Uri]
    instance: NotRequired[Uri]


class ScpDomainRoutingInformation(TypedDict):
    scpDomainList: dict[str, ScpDomainConnectivity]


class ScpDomainRoutingInfoSubscription(TypedDict):
    callbackUri: Uri
    validityTime: NotRequired[DateTime]
    reqInstanceId: NotRequired[NfInstanceId]
    localInd: NotRequired[bool]


class ScpDomainRoutingInfoNotification(TypedDict):
    routingInfo: ScpDomainRoutingInformation
    localInd: NotRequired[bool]


class CnfUnit(TypedDict):
    cnfUnit: list[Atom]


class DnfUnit(TypedDict):
    dnfUnit: list[Atom]


class LocationAreaId(TypedDict):
    plmnId: PlmnId
    lac: Lac


class RoutingAreaId(TypedDict):
    plmnId: PlmnId
    lac: Lac
    rac: Rac


class Tmgi(TypedDict):
    plmnId: PlmnId
    mbsServiceId: MbsServiceId


class Ssm(TypedDict):
    sourceIpAddr: IpAddr
    destIpAddr: IpAddr


Tais: TypeAlias = list[Tai]


class TimeWindow(TypedDict):
    startTime: DateTime
    stopTime: DateTime


class LocalityDescription(TypedDict):
    localityType: str
    localityValue: str
    addlLocDescrItems: NotRequired[list[LocalityDescriptionItem]]


class SearchResultInfo(TypedDict):
    unsatisfiedTaiList: NotRequired[Tais]


class TaiRange(TypedDict):
    plmnId: PlmnId
    tacRangeList: list[TacRange]
    nid: NotRequired[Nid]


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


class Type5GDdnmfInfo(TypedDict):
    plmnId: PlmnId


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


class PlmnOauth2(TypedDict):
    oauth2RequiredPlmnIdList: NotRequired[list[PlmnId]]
    oauth2NotRequiredPlmnIdList: NotRequired[list[PlmnId]]


class SnssaiEasdfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnEasdfInfoList: list[DnnEasdfInfoItem]


class InterfaceUpfInfoItem(TypedDict):
    interfaceType: str
    networkInstance: NotRequired[str]
    endpointFqdn: NotRequired[LenientFqdn]
    ipv4EndpointAddresses: NotRequired[Ipv4Addrs]
    ipv6EndpointAddresses: NotRequired[Ipv6Addrs]
    portRangeList: NotRequired[list[PortRange]]


class SnssaiSmfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnSmfInfoList: NotRequired[list[DnnSmfInfoItem]]
    dnnSmfInfoListId: NotRequired[int]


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


class LenientTaiRange(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    tacRangeList: list[LenientTacRange]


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


class Ncgi(TypedDict):
    plmnId: PlmnId
    nrCellId: NrCellId
    nid: NotRequired[Nid]


class PlmnSnssai(TypedDict):
    plmnId: PlmnId
    nid: NotRequired[Nid]
    sNssaiList: list[ExtSnssai]


class ComplexQuery(TypedDict):
    cnfUnits: NotRequired[list[CnfUnit]]
    dnfUnits: NotRequired[list[DnfUnit]]


class Type2G3GLocationArea(TypedDict):
    lai: NotRequired[LocationAreaId]
    rai: NotRequired[RoutingAreaId]


class MbsSessionId(TypedDict):
    tmgi: NotRequired[Tmgi]
    ssm: NotRequired[Ssm]
    nid: NotRequired[Nid]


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


PreferredLocalities: TypeAlias = dict[str, list[LocalityDescription]]


TaiRanges: TypeAlias = list[TaiRange]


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


class EasdfInfo(TypedDict):
    sNssaiEasdfInfoList: NotRequired[list[SnssaiEasdfInfoItem]]
    dnsSecurityProtocols: NotRequired[list[str]]
    easdfN6IpAddressList: NotRequired[list[IpAddr]]
    upfN6IpAddressList: NotRequired[list[IpAddr]]
    n6TunnelInfoList: NotRequired[dict[str, InterfaceUpfInfoItem]]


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


class TrustAfInfo(TypedDict):
    afEvents: NotRequired[list[str]]
    appIds: NotRequired[list[str]]
    internalGroupId: NotRequired[list[GroupId]]
    mappingInd: NotRequired[bool]
    sNssaiInfoList: NotRequired[list[SnssaiInfoItem]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]
    vflInfo: NotRequired[list[VflInfo]]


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


class IwmscInfo(TypedDict):
    scNumber: NotRequired[E164Number]
    supiRanges: NotRequired[LenientIdentityRanges]
    msisdnRanges: NotRequired[LenientIdentityRanges]
    taiRangeList: NotRequired[list[LenientTaiRange]]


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


class SnssaiUpfInfoItem(TypedDict):
    sNssai: ExtSnssai
    dnnUpfInfoList: NotRequired[list[DnnUpfInfoItem]]
    dnnUpfInfoListId: NotRequired[int]
    interfaceUpfInfoList: NotRequired[list[InterfaceUpfInfoItem]]
    redundantTransport: NotRequired[bool]


class Type2G3GLocationAreaRange(TypedDict):
    laiRange: NotRequired[LocationAreaIdRange]
    raiRange: NotRequired[RoutingAreaIdRange]


class UnTrustAfInfo(TypedDict):
    afId: str
    mappingInd: NotRequired[bool]
    sNssaiInfoList: NotRequired[list[SnssaiInfoItem]]
    vflInfo: NotRequired[list[VflInfo]]


class TaiWeightInfo(TypedDict):
    weight: int
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class PruExistenceInfo(TypedDict):
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


AmfInfoMap: TypeAlias = dict[str, AmfInfo | EmptyObject]


SmfInfoMap: TypeAlias = dict[str, SmfInfo | EmptyObject]


class NcgiTai(TypedDict):
    tai: Tai
    cellList: list[Ncgi]


class AfEventExposureData(TypedDict):
    afEvents: list[str]
    appIds: NotRequired[list[str]]
    afIds: NotRequired[list[str]]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


class AfData(TypedDict):
    afEvents: list[str]
    taiList: NotRequired[Tais]
    taiRangeList: NotRequired[TaiRanges]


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


UpfInfoMap: TypeAlias = dict[str, UpfInfo | EmptyObject]


class MbsServiceArea(TypedDict):
    taiList: NotRequired[Tais]
    ncgiList: NotRequired[list[NcgiTai]]
    intendedServAreaList: NotRequired[list[Bytes]]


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
        "exclude-nfinst-list": NotRequired[list[NfInstanceId]],
        "exclude-nfset-list": NotRequired[list[NfSetId]],
        "exclude-nfserviceset-list": NotRequired[list[NfServiceSetId]],
        "exclude-nfservinst-list": NotRequired[list[NfServiceInstance]],
        "vendor-ids": NotRequired[list[VendorId]],
        "target-hni": NotRequired[Fqdn],
        "plmn-specific-snssai-list": NotRequired[list[PlmnSnssai]],
        "additional-snssais": NotRequired[list[ExtSnssai]],
        "tai-list": NotRequired[list[Tai]],
        "nf-tai-list-ind": NotRequired[Literal[True]],
        "notification-type": NotRequired[str],
        "n1-msg-class": NotRequired[str],
        "n2-info-class": NotRequired[str],
        "complex-query": NotRequired[ComplexQuery],
        "high-latency-com": NotRequired[Literal[True]],
        "support-onboarding-capability": NotRequired[bool],
        "pra-id-list": NotRequired[list[str]],
        "nsacf-capability": NotRequired[NsacfCapability],
        "nsac-sai": NotRequired[str],
        "pgw-ind": NotRequired[bool],
        "pgw": NotRequired[Fqdn],
        "pgw-ip": NotRequired[IpAddr],
        "vsmf-support-ind": NotRequired[bool],
        "ismf-support-ind": NotRequired[bool],
        "lom-tai-list": NotRequired[list[Tai]],
        "remote-plmn-id-roaming": NotRequired[PlmnId],
        "dnai-list": NotRequired[list[Dnai]],
        "upf-n6-ip": NotRequired[IpAddr],
        "dns-sec-protoc": NotRequired[list[str]],
        "upf-iwk-eps-ind": NotRequired[bool],
        "upf-ue-ip-addr-ind": NotRequired[bool],
        "redundant-gtpu": NotRequired[bool],
        "redundant-transport": NotRequired[bool],
        "ipups": NotRequired[bool],
        "data-forwarding": NotRequired[bool],
        "sxa-ind": NotRequired[bool],
        "atsss-capability": NotRequired[AtsssCapability],
        "required-pfcp-features": NotRequired[str],
        "upf-event-list": NotRequired[list[str]],
        "ipv4-index": NotRequired[IpIndex],
        "ipv6-index": NotRequired[IpIndex],
        "w-agf-info": NotRequired[WAgfInfo],
        "tngf-info": NotRequired[TngfInfo],
        "twif-info": NotRequired[TwifInfo],
        "upf-select-epdg-info": NotRequired[EpdgInfo],
        "operator-config-capabilities": NotRequired[list[str]],
        "upf-packet-inspection-func": NotRequired[list[str]],
        "2g3g-location-area": NotRequired[Type2G3GLocationArea],
        "ue-ipv4-address": NotRequired[Ipv4Addr],
        "ue-ipv6-prefix": NotRequired[Ipv6Prefix],
        "ip-domain": NotRequired[str],
        "mac-addr": NotRequired[MacAddr48],
        "external-group-identity": NotRequired[str],
        "internal-group-identity": NotRequired[GroupId],
        "home-pub-key-id": NotRequired[int],
        "shared-data-id": NotRequired[str],
        "any-ue-ind": NotRequired[Literal[True]],
        "realm-id": NotRequired[str],
        "storage-id": NotRequired[str],
        "chf-supported-plmn": NotRequired[PlmnId],
        "v2x-support-ind": NotRequired[bool],
        "v2x-capability": NotRequired[V2xCapability],
        "prose-support-ind": NotRequired[bool],
        "prose-capability": NotRequired[ProSeCapability],
        "a2x-support-ind": NotRequired[bool],
        "a2x-capability": NotRequired[A2xCapability],
        "ranging-sl-pos-support-ind": NotRequired[Literal[True]],
        "ursp-delivery-eps-support-ind": NotRequired[Literal[True]],
        "imsi": NotRequired[E164Number],
        "msisdn": NotRequired[str],
        "ims-private-identity": NotRequired[str],
        "ims-public-identity": NotRequired[str],
        "ims-domain-name": NotRequired[str],
        "media-capability-list": NotRequired[list[str]],
        "support-serving-plmn": NotRequired[PlmnId],
        "lmf-id": NotRequired[str],
        "client-type": NotRequired[str],
        "an-node-type": NotRequired[str],
        "rat-type": NotRequired[RatType],
        "gmlc-number": NotRequired[E164Number],
        "pru-tai": NotRequired[Tai],
        "pru-support-ind": NotRequired[bool],
        "aiml-positioning-ind": NotRequired[Literal[True]],
        "mbs-session-id-list": NotRequired[list[MbsSessionId]],
        "area-session-id": NotRequired[Uint16],
        "mbsmf-serving-area": NotRequired[str],
        "serving-nf-type": NotRequired[NFType],
        "serving-nf-set-id": NotRequired[NfSetId],
        "ml-analytics-info-list": NotRequired[list[MlAnalyticsInfo]],
        "analytics-aggregation-ind": NotRequired[bool],
        "analytics-metadata-prov-ind": NotRequired[bool],
        "analytics-accuracy-checking-ind": NotRequired[Literal[True]],
        "ml-accuracy-checking-ind": NotRequired[Literal[True]],
        "roaming-exchange-ind": NotRequired[Literal[True]],
        "ml-model-storage-ind": NotRequired[Literal[True]],
        "data-storage-ind": NotRequired[Literal[True]],
        "data-subscription-relocation-support-ind": NotRequired[Literal[True]],
        "nef-id": NotRequired[str],
        "pfd-data": NotRequired[PfdData],
        "af-ee-data": NotRequired[AfEventExposureData],
        "af-data": NotRequired[AfData],
        "uas-nf-functionality-ind": NotRequired[bool],
        "multi-mem-af-sess-qos-ind": NotRequired[Literal[True]],
        "member-ue-sel-assist-ind": NotRequired[Literal[True]],
        "address-domain": NotRequired[Fqdn],
        "ipv4-addr": NotRequired[Ipv4Addr],
        "ipv6-prefix": NotRequired[Ipv6Prefix],
        "served-nf-set-id": NotRequired[NfSetId],
        "remote-plmn-id": NotRequired[PlmnId],
        "remote-snpn-id": NotRequired[PlmnIdNid],
        "n32-purposes": NotRequired[list[str]],
        "hnrf-uri": NotRequired[Uri],
        "nrf-disc-uri": NotRequired[Uri],
        "preferred-nf-instances": NotRequired[list[NfInstanceId]],
        "preferred-tai": NotRequired[Tai],
        "preferred-full-plmn": NotRequired[bool],
        "preferred-serving-scope": NotRequired[str],
        "preferred-collocated-nf-types": NotRequired[list[str]],
        "preferred-pgw-ind": NotRequired[bool],
        "preferred-up-positioning-ind": NotRequired[Literal[True]],
        "preferred-operator-config-capabilities": NotRequired[list[str]],
        "preferred-upf-packet-inspection-func": NotRequired[list[str]],
        "preferred-api-versions": NotRequired[dict[str, str]],
        "preferred-features": NotRequired[dict[str, SupportedFeatures]],
        "preferred-analytics-delays": NotRequired[dict[str, DurationSec]],
        "preferred-vendor-specific-nf-features": NotRequired[VendorSpecificFeatures],
        "preferred-vendor-specific-features": NotRequired[dict[str, VendorSpecificFeatures]],
        "preferences-precedence": NotRequired[list[str]],
        "complete-profile": NotRequired[Literal[True]],
        "complete-search-result": NotRequired[Literal[True]],
        "preferred-locality": NotRequired[str],
        "ext-preferred-locality": NotRequired[PreferredLocalities],
        "limit": NotRequired[int],
        "max-payload-size": NotRequired[int],
        "max-payload-size-ext": NotRequired[int],
    },
)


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


class SearchResult(TypedDict):
    validityPeriod: int
    nfInstances: list[NFProfile]
    completeNfInstances: NotRequired[CompleteProfiles]
    searchId: NotRequired[str]
    searchResultInfo: NotRequired[SearchResultInfo]
    numNfInstComplete: NotRequired[Uint32]
    preferredSearch: NotRequired[PreferredSearch]
    alteredPriorityInd: NotRequired[bool]
    ignoredQueryParams: NotRequired[list[str]]
    nrfSupportedFeatures: NotRequired[SupportedFeatures]


class StoredSearchResult(TypedDict):
    nfInstances: list[NFProfile]
    completeNfInstances: NotRequired[CompleteProfiles]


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


CompleteProfiles: TypeAlias = list[NFProfile]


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

SearchNfInstancesCall: TypeAlias = Call[SearchNfInstancesQuery]
SearchNfInstancesReply: TypeAlias = (
    Ok[SearchResult]
    | NotModified
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
search_nf_instances = Signature[
    Callable[[SearchNfInstancesCall], Awaitable[SearchNfInstancesReply]]
]("Nnrf_NFDiscovery", "GET", "/nf-instances")
"""GET /nf-instances

Find NFs that the requester may use

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

GetStoredSearchCall: TypeAlias = Call[object]
GetStoredSearchReply: TypeAlias = (
    Ok[StoredSearchResult]
    | NotModified
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
get_stored_search = Signature[
    Callable[[GetStoredSearchCall, str], Awaitable[GetStoredSearchReply]]
]("Nnrf_NFDiscovery", "GET", "/searches/{searchId}")
"""GET /searches/{searchId}

Read the result of an earlier search

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

GetCompleteSearchCall: TypeAlias = Call[object]
GetCompleteSearchReply: TypeAlias = (
    Ok[StoredSearchResult]
    | NotModified
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
get_complete_search = Signature[
    Callable[[GetCompleteSearchCall, str], Awaitable[GetCompleteSearchReply]]
]("Nnrf_NFDiscovery", "GET", "/searches/{searchId}/complete")
"""GET /searches/{searchId}/complete

Read all matches of a search whose result was cut short

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

GetScpDomainRoutingCall: TypeAlias = Call[GetScpDomainRoutingQuery]
GetScpDomainRoutingReply: TypeAlias = (
    Ok[ScpDomainRoutingInformation]
    | NotModified
    | Reply[Literal[307, 308, 400, 401, 403, 404, 406, 429, 500, 503]]
)
get_scp_domain_routing = Signature[
    Callable[[GetScpDomainRoutingCall], Awaitable[GetScpDomainRoutingReply]]
]("Nnrf_NFDiscovery", "GET", "/scp-domain-routing-info")
"""GET /scp-domain-routing-info

Learn which SCP domains are connected

Statuses: 200, 304, 307, 308, 400, 401, 403, 404, 406, 429, 500, 503, default.
"""

SubscribeToScpDomainRoutingCall: TypeAlias = Call[object]
SubscribeToScpDomainRoutingReply: TypeAlias = (
    Created[ScpDomainRoutingInfoSubscription]
    | Reply[Literal[400, 401, 403, 411, 413, 415, 429, 500, 503]]
)
subscribe_to_scp_domain_routing = Signature[
    Callable[
        [SubscribeToScpDomainRoutingCall, ScpDomainRoutingInfoSubscription],
        Awaitable[SubscribeToScpDomainRoutingReply],
    ]
]("Nnrf_NFDiscovery", "POST", "/scp-domain-routing-info-subs")
"""POST /scp-domain-routing-info-subs

Be told when the connections between SCP domains change

Statuses: 201, 400, 401, 403, 411, 413, 415, 429, 500, 503, default.
"""
SubscribeToScpDomainRoutingOnScpDomainRoutingInformationChange: TypeAlias = (
    ScpDomainRoutingInfoNotification
)

UnsubscribeFromScpDomainRoutingCall: TypeAlias = Call[object]
UnsubscribeFromScpDomainRoutingReply: TypeAlias = (
    NoContent | Reply[Literal[400, 401, 403, 404, 429, 500, 503]]
)
unsubscribe_from_scp_domain_routing = Signature[
    Callable[
        [UnsubscribeFromScpDomainRoutingCall, str], Awaitable[UnsubscribeFromScpDomainRoutingReply]
    ]
]("Nnrf_NFDiscovery", "DELETE", "/scp-domain-routing-info-subs/{subscriptionID}")
"""DELETE /scp-domain-routing-info-subs/{subscriptionID}

End such a subscription

Statuses: 204, 400, 401, 403, 404, 429, 500, 503, default.
"""
