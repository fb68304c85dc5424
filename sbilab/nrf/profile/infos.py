"""The data that is specific to an NF type, such as `amfInfo` (TS 29.510 clause 6.1.6.2.2).

One such block is called an info here. An NF may have several, in a map such as `amfInfoList`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sbilab.generated.nf_management import (
    AmfRegionId,
    AmfSetId,
    ChfInfo,
    DnnInfoItem,
    DnnUpfInfoItem,
    EasdfInfo,
    ExtSnssai,
    Guami,
    NefInfo,
    NFProfile,
    NwdafInfo,
    PcscfInfo,
    PduSessionType,
    SnssaiSmfInfoItem,
    SnssaiUpfInfoItem,
    TsctsfInfo,
    UdmInfo,
    UdrInfo,
)
from sbilab.nrf.json_objects import only


class Info(
    ChfInfo, EasdfInfo, NefInfo, NwdafInfo, PcscfInfo, TsctsfInfo, UdmInfo, UdrInfo, total=False
):
    """An info of any NF type, so that one rule can read a member wherever it occurs.

    Every member is optional. The infos of the AMF, SMF, UPF and MB-UPF have mandatory members, so
    they cannot be inherited and are repeated here. A test holds them against the documents.
    """

    amfRegionId: AmfRegionId
    amfSetId: AmfSetId
    guamiList: list[Guami]
    backupInfoAmfFailure: list[Guami]
    backupInfoAmfRemoval: list[Guami]
    amfOnboardingCapability: bool
    sNssaiSmfInfoList: list[SnssaiSmfInfoItem]
    smfOnboardingCapability: bool
    smfUPRPCapability: bool
    sNssaiUpfInfoList: list[SnssaiUpfInfoItem]
    smfServingArea: list[str]
    pduSessionTypes: list[PduSessionType]
    sNssaiMbUpfInfoList: list[SnssaiUpfInfoItem]


class InfoLayout(NamedTuple):
    # The members of the profile that hold an info, or a map of infos.
    attributes: Sequence[str]
    # The members of the info that the rules read. The schema has not checked any others.
    members: Sequence[str]


_AREA = ("taiList", "taiRangeList")
_SUBSCRIBERS = ("groupId", "supiRanges", "gpsiRanges")
_DATA_SOURCES = ("servingNfTypeList", "servingNfSetIdList")
_GUAMIS = ("guamiList", "backupInfoAmfFailure", "backupInfoAmfRemoval")
_EXPOSURE = ("afEeData", "pfdData", "externalGroupIdentifiersRanges", "servedFqdnList")

INFO_LAYOUTS: Mapping[str, InfoLayout] = {
    "AMF": InfoLayout(
        ("amfInfo", "amfInfoList"),
        ("amfRegionId", "amfSetId", *_GUAMIS, *_AREA, "amfOnboardingCapability"),
    ),
    "AUSF": InfoLayout(
        ("ausfInfo", "ausfInfoList"), ("groupId", "supiRanges", "routingIndicators")
    ),
    "BSF": InfoLayout(("bsfInfo", "bsfInfoList"), (*_SUBSCRIBERS, "dnnList")),
    "CHF": InfoLayout(("chfInfo", "chfInfoList"), ("groupId", "supiRangeList", "gpsiRangeList")),
    "DCCF": InfoLayout(("dccfInfo",), (*_AREA, *_DATA_SOURCES)),
    "EASDF": InfoLayout(("easdfInfoList",), ("sNssaiEasdfInfoList",)),
    "HSS": InfoLayout(("hssInfoList",), ("groupId",)),
    "LMF": InfoLayout(("lmfInfo",), _AREA),
    "MB_SMF": InfoLayout(("mbSmfInfoList",), ("sNssaiInfoList", *_AREA)),
    "MB_UPF": InfoLayout(("mbUpfInfoList",), ("sNssaiMbUpfInfoList", *_AREA)),
    "MFAF": InfoLayout(("mfafInfo",), _AREA),
    "NEF": InfoLayout(("nefInfo",), (*_EXPOSURE, "gpsiRanges", *_AREA)),
    "NSACF": InfoLayout(("nsacfInfoList",), _AREA),
    "NSSAAF": InfoLayout(("nssaafInfo",), ("supiRanges",)),
    "NWDAF": InfoLayout(
        ("nwdafInfo", "nwdafInfoList"),
        ("eventIds", "nwdafEvents", "mlAnalyticsList", *_AREA, *_DATA_SOURCES),
    ),
    "PCF": InfoLayout(("pcfInfo", "pcfInfoList"), (*_SUBSCRIBERS, "dnnList")),
    "PCSCF": InfoLayout(("pcscfInfoList",), ("dnnList", "accessType")),
    "SMF": InfoLayout(
        ("smfInfo", "smfInfoList"),
        ("sNssaiSmfInfoList", "accessType", *_AREA, "smfOnboardingCapability", "smfUPRPCapability"),
    ),
    "TSCTSF": InfoLayout(("tsctsfInfoList",), ("sNssaiInfoList", "supiRanges", "gpsiRanges")),
    "UDM": InfoLayout(("udmInfo", "udmInfoList"), (*_SUBSCRIBERS, "routingIndicators")),
    "UDR": InfoLayout(("udrInfo", "udrInfoList"), (*_SUBSCRIBERS, "supportedDataSets")),
    "UDSF": InfoLayout(("udsfInfo", "udsfInfoList"), ("groupId", "supiRanges")),
    "UPF": InfoLayout(
        ("upfInfo", "upfInfoList"),
        ("sNssaiUpfInfoList", "smfServingArea", "pduSessionTypes", *_AREA),
    ),
}
_NO_INFO = InfoLayout((), ())


def infos_with_paths(profile: NFProfile) -> list[tuple[tuple[str, ...], Info]]:
    """A copy of each info for the NF's own type, with its place in the profile."""
    attributes, members = INFO_LAYOUTS.get(profile["nfType"], _NO_INFO)
    by_name: Any = only(profile, attributes)  # The names come from the table, not from the code.
    found: list[tuple[tuple[str, ...], Info]] = []
    for name in by_name:
        if name.endswith("List"):
            found += [((name, key), info) for key, info in by_name[name].items()]
        else:
            found.append(((name,), by_name[name]))
    return [(path, only(info, members)) for path, info in found]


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


def dnns_by_slice(info: Info) -> list[tuple[ExtSnssai, Sequence[DnnInfoItem]]]:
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
    # The official schemas of the MB-SMF and TSCTSF do not say that this map has to be an object.
    if "sNssaiInfoList" in info and type(by_key := info["sNssaiInfoList"]) is dict:
        return [(one["sNssai"], one.get("dnnInfoList", ())) for one in by_key.values()]
    return []


def upf_dnns_by_slice(info: Info) -> list[tuple[ExtSnssai, Sequence[DnnUpfInfoItem]]]:
    """The same for a UPF alone, whose DNN items can also name PDU session types."""
    return [
        (one["sNssai"], one.get("dnnUpfInfoList", ())) for one in info.get("sNssaiUpfInfoList", ())
    ]
