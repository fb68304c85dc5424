"""The subscription conditions (TS 29.510 clause 6.1.6.2.35).

Where the standard gives no algorithm, every member present has to match, within one info of the
NF, and a list matches on any overlap.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sbilab.nrf.profile import index_terms, patterns, profiles, ranges
from sbilab.nrf.profile.index_terms import EVERY_NF, exactly, or_any
from sbilab.nrf.profile.profiles import Json, any_listed, guami_key, lowered, snpn_key


@dataclass(frozen=True, slots=True)
class Subject:
    """What a member of a condition is held against."""

    cond: Json
    profile: Json
    info: Json
    # The network that the subscription names, if any.
    within: Collection[str] | None


Test = Callable[[Any, Subject], bool]


@dataclass(frozen=True, slots=True)
class Condition:
    # By member of the condition.
    tests: Mapping[str, Test]
    # The index terms that it seeks.
    seeks: Callable[[Json], Sequence[str]]
    condition_type: str | None = None
    # The type of NF that it is about, where it has no member `nfType`.
    nf_type: str | None = None
    # The conditions that it looks like as well, and wins over.
    resembles: Sequence[str] = ()

    def about(self, cond: Json) -> str | None:
        return str(cond["nfType"]) if "nfType" in self.tests else self.nf_type

    def terms(self, cond: Json) -> Sequence[str]:
        nf_type = self.about(cond)
        return (
            self.seeks(cond) if nf_type is None else index_terms.of_type(nf_type, self.seeks(cond))
        )

    def matches(self, cond: Json, profile: Json, within: Collection[str] | None) -> bool:
        members = profiles.only(cond, self.tests).items()
        return self.nf_type in (None, profile["nfType"]) and any(
            all(
                self.tests[name](wanted, Subject(cond, profile, info, within))
                for name, wanted in members
            )
            for info in profiles.infos(profile)
        )


def _is_type(nf_type: str, nf: Subject) -> bool:
    return bool(nf.profile["nfType"] == nf_type)


def _offers(names: Sequence[str], nf: Subject) -> bool:
    return any(one["serviceName"] in names for one in profiles.services(nf.profile).values())


def _in_service_set(service_set_id: str, nf: Subject) -> bool:
    widened = "nfSetId" in nf.cond and profiles.in_nf_set(nf.profile, nf.cond["nfSetId"])
    return any(
        profiles.in_service_set(service, service_set_id, or_equivalent=widened)
        for service in profiles.services(nf.profile).values()
    )


def _names_amf(member: str) -> Test:
    return lambda wanted, nf: profiles.has_id(nf.info, member, wanted) and _is_watched_info(nf)


def _is_watched_info(amf: Subject) -> bool:
    """An AMF may be in another region and set in each network (clause 6.1.6.2.39 NOTE 2)."""
    in_network = [
        info
        for info in profiles.infos(amf.profile)
        if any(snpn_key(one["plmnId"]) in (amf.within or ()) for one in info.get("guamiList", ()))
    ]
    return not in_network or amf.info in in_network


def _shares_guami(guamis: Sequence[Json], nf: Subject) -> bool:
    return not set(map(guami_key, guamis)).isdisjoint(map(guami_key, nf.info.get("guamiList", ())))


def _serves_slices(snssais: Sequence[Json], nf: Subject) -> bool:
    return profiles.serves_slices(nf.profile, snssais, nf.within)


def _serves(member: str) -> Test:
    return lambda wanted, nf: any_listed(nf.info.get(member), wanted)


def _serves_area(*members: str) -> dict[str, Test]:
    """`taiList` and `taiRangeList` describe one area together."""
    return dict.fromkeys(
        members, lambda _, nf: ranges.serves_area(nf.info, profiles.only(nf.cond, members))
    )


def _serves_sets(served: Sequence[str] | None, wanted: Sequence[str]) -> bool:
    return served is None or not lowered(served).isdisjoint(lowered(wanted))


def _serves_analytics(wanted: Sequence[str], nf: Subject) -> bool:
    lists = profiles.only(nf.info, ("eventIds", "nwdafEvents")).values()
    return not lists or any(any_listed(listed, wanted) for listed in lists)


# MlAnalyticsInfo (clause 6.1.6.2.84): whether what is served fits what is wanted.
_ML_MEMBERS: Mapping[str, Callable[[Any, Any], bool]] = {
    "mlAnalyticsIds": any_listed,
    "nfTypeList": any_listed,
    "nfSetIdList": _serves_sets,
    "snssaiList": profiles.any_slice,
    "trackingAreaList": lambda served, wanted: ranges.serves_area(
        {"taiList": served or ()}, {"taiList": wanted}
    ),
    "flCapabilityType": lambda served, wanted: served in (wanted, "FL_SERVER_AND_CLIENT"),
    "mlModelInterInfo": lambda served, wanted: (
        "vendorList" not in wanted
        or any_listed((served or {}).get("vendorList", ()), wanted["vendorList"])
    ),
}


def _serves_ml_analytics(filters: Sequence[Json], nf: Subject) -> bool:
    return any(
        all(fits(served.get(name), one[name]) for name, fits in _ML_MEMBERS.items() if name in one)
        for served in nf.info.get("mlAnalyticsList", ())
        for one in filters
    )


def _serves_pfds(wanted: Json, nf: Subject) -> bool:
    asked = profiles.only(wanted, ("appIds", "afIds"))
    if "pfdData" not in nf.info or not asked:
        return True
    return any(any_listed(nf.info["pfdData"].get(name, ()), ids) for name, ids in asked.items())


def _serves_ranges(member: str) -> Test:
    return lambda wanted, nf: ranges.serves_identity_ranges(nf.info.get(member), wanted)


def _serves_domains(domains: Sequence[str], nf: Subject) -> bool:
    return "servedFqdnList" not in nf.info or any(
        patterns.overlap(patterns.lower_case(served), patterns.lower_case(wanted))
        for served in nf.info["servedFqdnList"]
        for wanted in domains
    )


def _seeks_amfs(cond: Json) -> Sequence[str]:
    if "amfSetId" in cond:
        return exactly("amf-set", [cond["amfSetId"].lower()])
    return exactly("amf-region", [cond["amfRegionId"].lower()])


def _seeks_service_set(cond: Json) -> Sequence[str]:
    widened = exactly("set", [cond["nfSetId"].lower()] if "nfSetId" in cond else [])
    return [*exactly("service-set", [cond["nfServiceSetId"].lower()]), *widened]


def _seeks_area(cond: Json) -> Sequence[str]:
    if "taiList" in cond and "taiRangeList" not in cond:
        return index_terms.tai_terms(cond["taiList"])
    return [EVERY_NF]


def _seeks_upfs(cond: Json) -> Sequence[str]:
    if "smfServingArea" in cond:
        return or_any("smf-area", cond["smfServingArea"])
    return _seeks_area(cond)


def _seeks_slices(cond: Json) -> Sequence[str]:
    return index_terms.slice_terms(cond["snssaiList"]) if "snssaiList" in cond else [EVERY_NF]


def _seeks_nwdafs(cond: Json) -> Sequence[str]:
    if "taiList" in cond:
        return _seeks_area(cond)
    return or_any("event", cond["analyticsIds"]) if "analyticsIds" in cond else _seeks_slices(cond)


_COLLECTS: Mapping[str, Test] = {
    **_serves_area("taiList", "taiRangeList"),
    "servingNfTypeList": _serves("servingNfTypeList"),
    "servingNfSetIdList": lambda sets, nf: _serves_sets(nf.info.get("servingNfSetIdList"), sets),
}

# By the name of the schema.
CONDITIONS: Mapping[str, Condition] = {
    "NfInstanceIdCond": Condition(
        {"nfInstanceId": lambda wanted, nf: nf.profile["nfInstanceId"] == wanted},
        lambda cond: exactly("id", [cond["nfInstanceId"]]),
    ),
    "NfInstanceIdListCond": Condition(
        {"nfInstanceIdList": lambda wanted, nf: nf.profile["nfInstanceId"] in wanted},
        lambda cond: exactly("id", cond["nfInstanceIdList"]),
    ),
    "NfTypeCond": Condition({"nfType": _is_type}, lambda _: [EVERY_NF]),
    "ServiceNameCond": Condition(
        {"serviceName": lambda name, nf: _offers([name], nf)},
        lambda cond: exactly("service", [cond["serviceName"]]),
    ),
    "ServiceNameListCond": Condition(
        {"serviceNameList": _offers},
        lambda cond: exactly("service", cond["serviceNameList"]),
        condition_type="SERVICE_NAME_LIST_COND",
    ),
    "AmfCond": Condition(
        {"amfSetId": _names_amf("amfSetId"), "amfRegionId": _names_amf("amfRegionId")},
        _seeks_amfs,
        nf_type="AMF",
    ),
    "GuamiListCond": Condition(
        {"guamiList": _shares_guami},
        lambda cond: exactly("guami", map(guami_key, cond["guamiList"])),
        nf_type="AMF",
    ),
    "NetworkSliceCond": Condition(
        {
            "snssaiList": _serves_slices,
            "nsiList": lambda nsis, nf: not nsis or any_listed(nf.profile.get("nsiList"), nsis),
        },
        _seeks_slices,
    ),
    "NfGroupCond": Condition(
        {"nfType": _is_type, "nfGroupId": lambda group, nf: nf.info.get("groupId") == group},
        lambda cond: exactly("group", [cond["nfGroupId"]]),
    ),
    "NfGroupListCond": Condition(
        {"nfType": _is_type, "nfGroupIdList": lambda groups, nf: nf.info.get("groupId") in groups},
        lambda cond: exactly("group", cond["nfGroupIdList"]),
        condition_type="NF_GROUP_LIST_COND",
        resembles=["NfTypeCond"],
    ),
    "NfSetCond": Condition(
        {"nfSetId": lambda wanted, nf: profiles.in_nf_set(nf.profile, wanted)},
        lambda cond: exactly("set", [cond["nfSetId"].lower()]),
    ),
    "NfServiceSetCond": Condition(
        {"nfServiceSetId": _in_service_set}, _seeks_service_set, resembles=["NfSetCond"]
    ),
    "UpfCond": Condition(
        {"smfServingArea": _serves("smfServingArea"), **_serves_area("taiList")},
        _seeks_upfs,
        condition_type="UPF_COND",
        nf_type="UPF",
    ),
    "ScpDomainCond": Condition(
        {
            "scpDomains": lambda domains, nf: any_listed(nf.profile.get("scpDomains", ()), domains),
            "nfTypeList": lambda nf_types, nf: nf.profile["nfType"] in nf_types,
        },
        lambda cond: exactly("scp", cond["scpDomains"]),
    ),
    "NwdafCond": Condition(
        {
            "analyticsIds": _serves_analytics,
            "mlAnalyticsList": _serves_ml_analytics,
            "snssaiList": _serves_slices,
            **_COLLECTS,
        },
        _seeks_nwdafs,
        condition_type="NWDAF_COND",
        nf_type="NWDAF",
        resembles=["NetworkSliceCond"],
    ),
    "NefCond": Condition(
        {
            "afEvents": lambda events, nf: any_listed(
                nf.info.get("afEeData", {}).get("afEvents", ()), events
            ),
            "snssaiList": _serves_slices,
            "pfdData": _serves_pfds,
            "gpsiRanges": _serves_ranges("gpsiRanges"),
            "externalGroupIdentifiersRanges": _serves_ranges("externalGroupIdentifiersRanges"),
            "servedFqdnList": _serves_domains,
        },
        _seeks_slices,
        condition_type="NEF_COND",
        nf_type="NEF",
        resembles=["NetworkSliceCond"],
    ),
    "DccfCond": Condition(_COLLECTS, _seeks_area, condition_type="DCCF_COND", nf_type="DCCF"),
}
