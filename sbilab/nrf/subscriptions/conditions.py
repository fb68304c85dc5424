"""The conditions by which a subscription selects NFs (TS 29.510 clause 6.1.6.2.35).

The standard often gives no algorithm. Here, every member of the condition has to match the same
info of the NF, and two lists match if they overlap.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from sbilab.common.pattern_syntax import lower_case
from sbilab.generated import nf_management as api
from sbilab.nrf.profile import index_terms, patterns, ranges
from sbilab.nrf.profile.exposure import (
    served_analytics,
    serves_any_model,
    serves_any_set,
    serves_pfds,
)
from sbilab.nrf.profile.identifiers import (
    any_served,
    guami_key,
    in_nf_set,
    in_service_set,
    networks_of,
    snpn_key,
)
from sbilab.nrf.profile.index_terms import EVERY_NF, exact, exact_or_any
from sbilab.nrf.profile.infos import Info, infos_of
from sbilab.nrf.profile.intervals import once_per_object
from sbilab.nrf.profile.services import services_of
from sbilab.nrf.profile.slices import nf_serves_any_slice

Cond = TypeVar("Cond", bound=Mapping[str, object])


@dataclass(frozen=True, slots=True)
class TestedNf:
    """An NF that a condition is tested against, with one of its infos."""

    profile: api.NFProfile
    info: Info
    # The network that the subscription names, or None if it names none.
    networks: Collection[str] | None


@dataclass(frozen=True)
class Condition(Generic[Cond]):
    """The rules for one form of `subscrCond`."""

    # The test for each member. It is run only if the condition has that member.
    tests: Mapping[str, Callable[[Cond, TestedNf], bool]]
    # Index terms, at least one of which every matching NF has.
    untyped_terms: Callable[[Cond], Sequence[str]]
    # The one NF type that can match, or None if any type can.
    nf_type: Callable[[Cond], str | None] = lambda _: None
    # The value of `conditionType`, if this form has that member.
    condition_type: str | None = None
    # The other forms whose schemas accept this one too. This form takes precedence over them.
    overrides: Sequence[str] = ()

    def terms(self, cond: Cond) -> Sequence[str]:
        nf_type, terms = self.nf_type(cond), self.untyped_terms(cond)
        return terms if nf_type is None else index_terms.of_type(nf_type, terms)

    def matches(self, cond: Cond, profile: api.NFProfile, networks: Collection[str] | None) -> bool:
        tests = dict.fromkeys(test for member, test in self.tests.items() if member in cond)
        return self.nf_type(cond) in (None, profile["nfType"]) and any(
            all(test(cond, TestedNf(profile, info, networks)) for test in tests)
            for info in infos_of(profile)
        )


def _has_type(cond: api.NfTypeCond | api.NfGroupCond | api.NfGroupListCond, nf: TestedNf) -> bool:
    return nf.profile["nfType"] == cond["nfType"]


def _offers_any(names: Sequence[str], nf: TestedNf) -> bool:
    return any_served([one["serviceName"] for one in services_of(nf.profile).values()], names)


def _in_service_set(cond: api.NfServiceSetCond, nf: TestedNf) -> bool:
    or_equivalent = "nfSetId" in cond and in_nf_set(nf.profile, cond["nfSetId"])
    return any(
        in_service_set(service, cond["nfServiceSetId"], or_equivalent=or_equivalent)
        for service in services_of(nf.profile).values()
    )


def _has_amf_id(
    member: Literal["amfSetId", "amfRegionId"], cond: api.AmfCond, nf: TestedNf
) -> bool:
    """An AMF may be in another region and set in each network (clause 6.1.6.2.39 NOTE 2).

    So if the AMF has infos for the subscription's network, only those count.
    """
    if nf.info.get(member, "").lower() != cond[member].lower():
        return False
    for_network = [
        info
        for info in infos_of(nf.profile)
        if any(snpn_key(one["plmnId"]) in (nf.networks or ()) for one in info.get("guamiList", ()))
    ]
    return not for_network or nf.info in for_network


def _shares_guami(cond: api.GuamiListCond, nf: TestedNf) -> bool:
    wanted = set(map(guami_key, cond["guamiList"]))
    return not wanted.isdisjoint(map(guami_key, nf.info.get("guamiList", ())))


def _serves_slices(snssais: Sequence[api.Snssai], nf: TestedNf) -> bool:
    return nf_serves_any_slice(nf.profile, snssais, nf.networks)


def _serves_area(cond: ranges.Area, nf: TestedNf) -> bool:
    """`taiList` and `taiRangeList` describe one area together, so both have this test."""
    networks = networks_of(nf.profile, ())
    if networks and not ranges.names_area(nf.info) and nf.profile["nfType"] != "UPF":
        return not networks.isdisjoint(ranges.networks_in(cond))  # any TAI of its own networks
    return ranges.serves_area(nf.info, cond)


@once_per_object
def _area_of_upf_cond(cond: api.UpfCond) -> ranges.Area:
    """Its schema has no `taiRangeList`, so nothing has checked such a member."""
    return {"taiList": cond["taiList"]}


def _serves_af_events(cond: api.NefCond, nf: TestedNf) -> bool:
    served = nf.info["afEeData"].get("afEvents", ()) if "afEeData" in nf.info else ()
    return any_served(served, cond["afEvents"])


def _serves_domains(cond: api.NefCond, nf: TestedNf) -> bool:
    return "servedFqdnList" not in nf.info or patterns.overlap(
        [lower_case(one) for one in nf.info["servedFqdnList"]],
        [lower_case(one) for one in cond["servedFqdnList"]],
    )


def _amf_terms(cond: api.AmfCond) -> Sequence[str]:
    if "amfSetId" in cond:
        return exact("amf-set", [cond["amfSetId"].lower()])
    return exact("amf-region", [cond["amfRegionId"].lower()])


def _service_set_terms(cond: api.NfServiceSetCond) -> Sequence[str]:
    of_nf_set = exact("set", [cond["nfSetId"].lower()] if "nfSetId" in cond else [])
    return [*exact("service-set", [cond["nfServiceSetId"].lower()]), *of_nf_set]


def _area_terms(cond: api.UpfCond | api.NwdafCond | api.DccfCond) -> Sequence[str]:
    if "taiList" in cond and "taiRangeList" not in cond:
        return index_terms.tai_terms(cond["taiList"])
    return [EVERY_NF]


def _upf_terms(cond: api.UpfCond) -> Sequence[str]:
    if "smfServingArea" in cond:
        return exact_or_any("smf-area", cond["smfServingArea"])
    return _area_terms(cond)


def _slice_terms(snssais: Sequence[api.Snssai] | None) -> Sequence[str]:
    return [EVERY_NF] if snssais is None else index_terms.slice_terms(snssais)


def _nwdaf_terms(cond: api.NwdafCond) -> Sequence[str]:
    if "taiList" in cond:
        return _area_terms(cond)
    if "analyticsIds" in cond:
        return exact_or_any("event", cond["analyticsIds"])
    return _slice_terms(cond.get("snssaiList"))


# The tests for where an NWDAF or a DCCF collects its data.
_DATA_SOURCE_TESTS: Mapping[str, Callable[[api.NwdafCond | api.DccfCond, TestedNf], bool]] = {
    "taiList": _serves_area,
    "taiRangeList": _serves_area,
    "servingNfTypeList": lambda cond, nf: any_served(
        nf.info.get("servingNfTypeList"), cond["servingNfTypeList"]
    ),
    "servingNfSetIdList": lambda cond, nf: serves_any_set(
        nf.info.get("servingNfSetIdList"), cond["servingNfSetIdList"]
    ),
}

# By the name of the schema. That name is stored with each subscription.
CONDITIONS: Mapping[str, Condition[Any]] = {
    "NfInstanceIdCond": Condition[api.NfInstanceIdCond](
        {"nfInstanceId": lambda cond, nf: nf.profile["nfInstanceId"] == cond["nfInstanceId"]},
        lambda cond: exact("id", [cond["nfInstanceId"]]),
    ),
    "NfInstanceIdListCond": Condition[api.NfInstanceIdListCond](
        {
            "nfInstanceIdList": lambda cond, nf: (
                nf.profile["nfInstanceId"] in cond["nfInstanceIdList"]
            )
        },
        lambda cond: exact("id", cond["nfInstanceIdList"]),
    ),
    "NfTypeCond": Condition[api.NfTypeCond](
        {"nfType": _has_type}, lambda _: [EVERY_NF], nf_type=lambda cond: cond["nfType"]
    ),
    "ServiceNameCond": Condition[api.ServiceNameCond](
        {"serviceName": lambda cond, nf: _offers_any([cond["serviceName"]], nf)},
        lambda cond: exact("service", [cond["serviceName"]]),
    ),
    "ServiceNameListCond": Condition[api.ServiceNameListCond](
        {"serviceNameList": lambda cond, nf: _offers_any(cond["serviceNameList"], nf)},
        lambda cond: exact("service", cond["serviceNameList"]),
        condition_type="SERVICE_NAME_LIST_COND",
    ),
    "AmfCond": Condition[api.AmfCond](
        {
            "amfSetId": lambda cond, nf: _has_amf_id("amfSetId", cond, nf),
            "amfRegionId": lambda cond, nf: _has_amf_id("amfRegionId", cond, nf),
        },
        _amf_terms,
        nf_type=lambda _: "AMF",
    ),
    "GuamiListCond": Condition[api.GuamiListCond](
        {"guamiList": _shares_guami},
        lambda cond: exact("guami", map(guami_key, cond["guamiList"])),
        nf_type=lambda _: "AMF",
    ),
    "NetworkSliceCond": Condition[api.NetworkSliceCond](
        {
            "snssaiList": lambda cond, nf: _serves_slices(cond["snssaiList"], nf),
            "nsiList": lambda cond, nf: (
                not cond["nsiList"] or any_served(nf.profile.get("nsiList"), cond["nsiList"])
            ),
        },
        lambda cond: _slice_terms(cond.get("snssaiList")),
    ),
    "NfGroupCond": Condition[api.NfGroupCond](
        {
            "nfType": _has_type,
            "nfGroupId": lambda cond, nf: nf.info.get("groupId") == cond["nfGroupId"],
        },
        lambda cond: exact("group", [cond["nfGroupId"]]),
        nf_type=lambda cond: cond["nfType"],
    ),
    "NfGroupListCond": Condition[api.NfGroupListCond](
        {
            "nfType": _has_type,
            "nfGroupIdList": lambda cond, nf: nf.info.get("groupId") in cond["nfGroupIdList"],
        },
        lambda cond: exact("group", cond["nfGroupIdList"]),
        nf_type=lambda cond: cond["nfType"],
        condition_type="NF_GROUP_LIST_COND",
        overrides=["NfTypeCond"],
    ),
    "NfSetCond": Condition[api.NfSetCond](
        {"nfSetId": lambda cond, nf: in_nf_set(nf.profile, cond["nfSetId"])},
        lambda cond: exact("set", [cond["nfSetId"].lower()]),
    ),
    "NfServiceSetCond": Condition[api.NfServiceSetCond](
        {"nfServiceSetId": _in_service_set}, _service_set_terms, overrides=["NfSetCond"]
    ),
    "UpfCond": Condition[api.UpfCond](
        {
            "smfServingArea": lambda cond, nf: any_served(
                nf.info.get("smfServingArea"), cond["smfServingArea"]
            ),
            "taiList": lambda cond, nf: _serves_area(_area_of_upf_cond(cond), nf),
        },
        _upf_terms,
        nf_type=lambda _: "UPF",
        condition_type="UPF_COND",
    ),
    "ScpDomainCond": Condition[api.ScpDomainCond](
        {
            "scpDomains": lambda cond, nf: any_served(
                nf.profile.get("scpDomains", ()), cond["scpDomains"]
            ),
            "nfTypeList": lambda cond, nf: nf.profile["nfType"] in cond["nfTypeList"],
        },
        lambda cond: exact("scp", cond["scpDomains"]),
    ),
    "NwdafCond": Condition[api.NwdafCond](
        {
            "analyticsIds": lambda cond, nf: any_served(
                served_analytics(nf.info), cond["analyticsIds"]
            ),
            "mlAnalyticsList": lambda cond, nf: serves_any_model(nf.info, cond["mlAnalyticsList"]),
            "snssaiList": lambda cond, nf: _serves_slices(cond["snssaiList"], nf),
            **_DATA_SOURCE_TESTS,
        },
        _nwdaf_terms,
        nf_type=lambda _: "NWDAF",
        condition_type="NWDAF_COND",
        overrides=["NetworkSliceCond"],
    ),
    "NefCond": Condition[api.NefCond](
        {
            "afEvents": _serves_af_events,
            "snssaiList": lambda cond, nf: _serves_slices(cond["snssaiList"], nf),
            "pfdData": lambda cond, nf: serves_pfds(nf.info, cond["pfdData"]),
            "gpsiRanges": lambda cond, nf: ranges.serves_identity_ranges(
                nf.info.get("gpsiRanges"), cond["gpsiRanges"]
            ),
            "externalGroupIdentifiersRanges": lambda cond, nf: ranges.serves_identity_ranges(
                nf.info.get("externalGroupIdentifiersRanges"),
                cond["externalGroupIdentifiersRanges"],
            ),
            "servedFqdnList": _serves_domains,
        },
        lambda cond: _slice_terms(cond.get("snssaiList")),
        nf_type=lambda _: "NEF",
        condition_type="NEF_COND",
        overrides=["NetworkSliceCond"],
    ),
    "DccfCond": Condition[api.DccfCond](
        _DATA_SOURCE_TESTS, _area_terms, nf_type=lambda _: "DCCF", condition_type="DCCF_COND"
    ),
}
