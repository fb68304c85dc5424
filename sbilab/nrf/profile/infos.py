"""The data that is specific to an NF type, such as `amfInfo` (TS 29.510 clause 6.1.6.2.2).

One such block is called an info here. An NF may have several, in a map such as `amfInfoList`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, NotRequired, TypedDict, cast, get_args, get_type_hints

from sbilab.generated import nf_management as api
from sbilab.generated.nf_management import DnnUpfInfoItem, ExtSnssai, NFProfile
from sbilab.nrf.json_objects import only

_OfUpf = TypedDict(
    "_OfUpf",
    {
        "2g3gLocationAreaList": list[api.Type2G3GLocationArea],
        "2g3gLocationAreaRangeList": list[api.Type2G3GLocationAreaRange],
    },
    total=False,
)


class Info(
    api.AdrfInfo,
    api.BsfInfo,
    api.ChfInfo,
    api.DccfInfo,
    api.DcsfInfo,
    api.EasdfInfo,
    api.GmlcInfo,
    api.HssInfo,
    api.LmfInfo,
    api.MfInfo,
    api.NefInfo,
    api.NwdafInfo,
    api.PcfInfo,
    api.PcscfInfo,
    api.ScpInfo,
    api.SeppInfo,
    api.SmsfInfo,
    api.UdmInfo,
    api.UdrInfo,
    api.UdsfInfo,
    _OfUpf,
    total=False,
):
    """An info of any NF type, so that one rule can read a member wherever it occurs.

    Every member is optional. The infos of the AMF, NSACF, SMF, UPF and MB-UPF have mandatory
    members, and those of the AF, MB-SMF and TSCTSF disagree on one. So they cannot be inherited,
    and are repeated here. A test holds them against the documents.
    """

    priority: api.Uint16
    amfRegionId: api.AmfRegionId
    amfSetId: api.AmfSetId
    guamiList: list[api.Guami]
    backupInfoAmfFailure: list[api.Guami]
    backupInfoAmfRemoval: list[api.Guami]
    amfOnboardingCapability: bool
    highLatencyCom: bool
    praIdList: list[str]
    nsacfCapability: api.NsacfCapability
    nsacSaiList: list[str]
    snssaiListForEntirePlmn: list[ExtSnssai]
    sNssaiSmfInfoList: list[api.SnssaiSmfInfoItem]
    smfOnboardingCapability: bool
    smfUPRPCapability: bool
    pgwFqdn: str
    pgwFqdnList: list[str]
    pgwIpAddrList: list[api.IpAddr]
    vsmfSupportInd: bool
    ismfSupportInd: bool
    lomTaiList: list[api.Tai]
    lomTaiRangeList: list[api.TaiRange]
    sNssaiUpfInfoList: list[api.SnssaiUpfInfoItem]
    smfServingArea: list[str]
    pduSessionTypes: list[api.PduSessionType]
    atsssCapability: api.AtsssCapability
    iwkEpsInd: bool
    ueIpAddrInd: bool
    redundantGtpu: bool
    ipups: bool
    dataForwarding: bool
    sxaInd: bool
    supportedPfcpFeatures: str
    upfEvents: list[str]
    opConfigCaps: list[str]
    packetInspectionFunctionalities: list[str]
    wAgfInfo: api.WAgfInfo
    tngfInfo: api.TngfInfo
    twifInfo: api.TwifInfo
    preferredWAgfInfoList: list[api.WAgfInfo]
    preferredTngfInfoList: list[api.TngfInfo]
    preferredTwifInfoList: list[api.TwifInfo]
    preferredEpdgInfoList: list[api.EpdgInfo]
    sNssaiMbUpfInfoList: list[api.SnssaiUpfInfoItem]
    mbSmfServingArea: list[str]
    afEvents: list[str]
    internalGroupId: list[api.GroupId]
    mappingInd: bool
    vflInfo: list[api.VflInfo]
    mbsSessionList: dict[str, api.MbsSession]
    tmgiRangeList: dict[str, api.TmgiRange]
    # A list for a trusted AF, and a map for an MB-SMF or a TSCTSF.
    sNssaiInfoList: list[api.SnssaiInfoItem] | dict[str, api.SnssaiInfoItem]


class DnnItem(DnnUpfInfoItem):
    """A DNN of any NF type. Read only the members that the type's schema has."""

    uePlmnRangeList: NotRequired[list[api.PlmnRange]]


class InfoLayout(NamedTuple):
    # The members of the profile that hold an info, or a map of infos.
    attributes: Sequence[str]
    # The members that its schema has, as far as rules can read them. Nothing checks the others.
    members: frozenset[str]


def _layout(*attributes: str) -> InfoLayout:
    hint = _PROFILE_HINTS[attributes[0]]
    schema = get_args(hint)[1] if attributes[0].endswith("List") else hint
    return InfoLayout(attributes, frozenset(schema.__annotations__.keys() & Info.__annotations__))


_PROFILE_HINTS = get_type_hints(NFProfile)
INFO_LAYOUTS: Mapping[str, InfoLayout] = {
    "AANF": _layout("aanfInfoList"),
    "ADRF": _layout("adrfInfoList"),
    "AF": _layout("trustAfInfo"),
    "AMF": _layout("amfInfo", "amfInfoList"),
    "AUSF": _layout("ausfInfo", "ausfInfoList"),
    "BSF": _layout("bsfInfo", "bsfInfoList"),
    "CHF": _layout("chfInfo", "chfInfoList"),
    "DCCF": _layout("dccfInfo"),
    "DCSF": _layout("dcsfInfoList"),
    "EASDF": _layout("easdfInfoList"),
    "GMLC": _layout("gmlcInfo"),
    "HSS": _layout("hssInfoList"),
    "LMF": _layout("lmfInfo"),
    "MB_SMF": _layout("mbSmfInfoList"),
    "MB_UPF": _layout("mbUpfInfoList"),
    "MF": _layout("mfInfoList"),
    "MFAF": _layout("mfafInfo"),
    "MNPF": _layout("mnpfInfo"),
    "MRF": _layout("mrfInfoList"),
    "MRFP": _layout("mrfpInfoList"),
    "NEF": _layout("nefInfo"),
    "NSACF": _layout("nsacfInfoList"),
    "NSSAAF": _layout("nssaafInfo"),
    "NWDAF": _layout("nwdafInfo", "nwdafInfoList"),
    "PCF": _layout("pcfInfo", "pcfInfoList"),
    "PCSCF": _layout("pcscfInfoList"),
    "SCP": _layout("scpInfo"),
    "SEPP": _layout("seppInfo"),
    "SMF": _layout("smfInfo", "smfInfoList"),
    "SMSF": _layout("smsfInfo"),
    "SMS_IWMSC": _layout("iwmscInfo"),
    "TSCTSF": _layout("tsctsfInfoList"),
    "UDM": _layout("udmInfo", "udmInfoList"),
    "UDR": _layout("udrInfo", "udrInfoList"),
    "UDSF": _layout("udsfInfo", "udsfInfoList"),
    "UPF": _layout("upfInfo", "upfInfoList"),
}
_NO_INFO = InfoLayout((), frozenset())


def infos_with_paths(profile: NFProfile) -> list[tuple[tuple[str, ...], Info]]:
    """A copy of each info for the NF's own type, with its place in the profile."""
    attributes, members = INFO_LAYOUTS.get(profile["nfType"], _NO_INFO)
    by_name: Any = only(profile, attributes)  # The names come from the table, not from the code.
    found: list[tuple[tuple[str, ...], Info]] = []
    # An older store can have anything in a member that its documents did not describe.
    for name, value in by_name.items():
        if name.endswith("List") and isinstance(value, dict):
            found += [((name, key), info) for key, info in value.items()]
        else:
            found.append(((name,), value))
    return [
        (path, only(info, members.intersection(info)))
        for path, info in found
        if isinstance(info, dict)
    ]


def infos_of(profile: NFProfile) -> list[Info]:
    """The infos of an NF. One that registered none gets an empty one, which restricts nothing."""
    found = [info for _, info in infos_with_paths(profile)]
    if profile["nfType"] == "CHF":
        # Only the CHF has other names for these two lists.
        for info in found:
            if "supiRangeList" in info:
                info["supiRanges"] = info.pop("supiRangeList")
            if "gpsiRangeList" in info:
                info["gpsiRanges"] = info.pop("gpsiRangeList")
    return found or [{}]


def dnns_by_slice(info: Info) -> list[tuple[ExtSnssai, Sequence[api.DnnInfoItem]]]:
    """The slices of an info, each with the DNNs served in it."""
    if "sNssaiSmfInfoList" in info:
        return [(one["sNssai"], one.get("dnnSmfInfoList", ())) for one in info["sNssaiSmfInfoList"]]
    if "sNssaiUpfInfoList" in info:
        return [(one["sNssai"], one.get("dnnUpfInfoList", ())) for one in info["sNssaiUpfInfoList"]]
    if "sNssaiMbUpfInfoList" in info:
        of_mb_upf = info["sNssaiMbUpfInfoList"]
        return [(one["sNssai"], one.get("dnnUpfInfoList", ())) for one in of_mb_upf]
    if "sNssaiEasdfInfoList" in info:
        of_easdf = info["sNssaiEasdfInfoList"]
        return [(one["sNssai"], one.get("dnnEasdfInfoList", ())) for one in of_easdf]
    # The official schemas of the MB-SMF and TSCTSF do not say that their map has to be an object.
    if isinstance(given := info.get("sNssaiInfoList"), dict | list):
        items = given.values() if isinstance(given, dict) else given
        return [(one["sNssai"], one.get("dnnInfoList", ())) for one in items]
    return []


def dnn_items_by_slice(info: Info) -> list[tuple[ExtSnssai, Sequence[DnnItem]]]:
    return cast("list[tuple[ExtSnssai, Sequence[DnnItem]]]", dnns_by_slice(info))
