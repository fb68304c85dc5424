"""Each preference and second choice of discovery, held against TS 29.510 table 6.2.3.2.3.1-1.

The expectations come from the text of Release 18, and from the schemas of Release 19.
"""

import json

import pytest

from sbilab.nrf.discovery.filters.table import FILTERS
from sbilab.nrf.discovery.preferences import PREFERENCES
from tests.nrf.discovery.cases import (
    HERE,
    LOAD,
    SDM,
    THERE,
    Case,
    gateway,
    ip,
    member,
    numbers,
    of_info,
    of_profile,
    of_service,
    register,
    search,
    smf_item,
    span,
)
from tests.nrf.kit import (
    PARTNER,
    STRANGER,
    Nrf,
    instance_id,
    profile,
    service,
    smf_info,
)
from tests.support.lab import ok

VENDOR_FEATURES = {"000001": [{"featureName": "fast", "featureVersion": "1"}]}


def versions(version):
    return {"versions": [{"apiVersionInUri": f"v{version[0]}", "apiFullVersion": version}]}


# fmt: off
# The NF that misses is returned only if none fits.
FALLBACK_CASES = [
    member("vsmf-support-ind", "SMF", True, "vsmfSupportInd", True),
    member("ismf-support-ind", "SMF", True, "ismfSupportInd", True),
    member("client-type", "LMF", json.dumps("EMERGENCY_SERVICES"), "servingClientTypes",
        ["EMERGENCY_SERVICES"]),
    of_info("dns-sec-protoc", "EASDF", ["TLS"], {"dnsSecurityProtocols": ["TLS"]},
        {"upfN6IpAddressList": [ip(1)]}),
    of_info("remote-plmn-id-roaming", "SMF", PARTNER, smf_item(uePlmnRangeList=span("00202")), {}),
    member("remote-plmn-id-roaming", "SMSF", PARTNER, "roamingUeInd", True),
    *(of_info(name, "UPF", gateway(1), {own: gateway(1)}, {preferred: [gateway(1)]})
      for name, own, preferred in [
        ("w-agf-info", "wAgfInfo", "preferredWAgfInfoList"),
        ("tngf-info", "tngfInfo", "preferredTngfInfoList"),
        ("twif-info", "twifInfo", "preferredTwifInfoList"),
    ]),
    # These are preferences: NOTES 5, 8 and 20, and the rows of preferred-tai and -full-plmn.
    of_profile("preferred-nf-instances", [instance_id(2)], {}, {}),
    member("preferred-tai", "SMF", HERE, "taiList", [HERE], [THERE]),
    of_info("preferred-full-plmn", "SMF", True, {}, {"taiList": [HERE]}),
    of_info("preferred-full-plmn", "UPF", True, {}, {"smfServingArea": ["a"]}),
    member("preferred-pgw-ind", "SMF", True, "pgwFqdn", "a.example"),
    of_info("preferred-pgw-ind", "SMF", False, {}, {"pgwFqdn": "a.example"}),
]

# The NF that misses is returned too, after the one that fits.
RANKING_CASES = [
    of_profile("preferred-locality", "a", {"locality": "a"}, {"locality": "b"}),
    of_profile("ext-preferred-locality", {"1": [{"localityType": "CITY", "localityValue": "a"}]},
        {"extLocality": {"CITY": "a"}}, {"extLocality": {"STATE": "a"}}),
    of_profile("preferred-serving-scope", "a", {"servingScope": ["a"]}, {"servingScope": ["b"]}),
    Case("preferred-collocated-nf-types", "SMF", ["MB_SMF"],
        {"collocatedNfInstances": [{"nfInstanceId": instance_id(9), "nfType": "MB_SMF"}]}, {}, {}),
    *(of_service("preferred-api-versions", {SDM: indication}, versions(fit), versions(miss))
      for indication, fit, miss in [
        ("1.2.4.ext", "1.2.4.ext", "1.2.4"),
        ("~1.2.4", "1.2.4", "1.2.5"),
        (">1.2.4", "1.10.0", "1.2.4"),
        (">=1.2.4", "1.2.4", "1.2.3"),
        ("<1.10.0", "1.9.0", "1.10.0"),
        ("<=1.2.4", "1.2.4", "2.0.0"),
        ("^2.3.0", "2.0.0", "3.3.0"),
    ]),
    of_service("preferred-features", {SDM: "5"}, {"supportedFeatures": "7"},
        {"supportedFeatures": "4"}),
    of_service("preferred-vendor-specific-features", {SDM: VENDOR_FEATURES},
        {"supportedVendorSpecificFeatures": VENDOR_FEATURES}, {}),
    of_profile("preferred-vendor-specific-nf-features", VENDOR_FEATURES,
        {"supportedVendorSpecificFeatures": VENDOR_FEATURES}, {}),
    member("preferred-analytics-delays", "NWDAF", {LOAD: 10}, "analyticsDelay", 10, 11),
    of_info("preferred-analytics-delays", "NWDAF", {LOAD: 10},
        {"analyticsDelay": 10, "eventIds": ["UE_MOBILITY"]},
        {"analyticsDelay": 10, "eventIds": ["UE_MOBILITY"], "nwdafEvents": ["UE_MOBILITY"]}),
    member("preferred-up-positioning-ind", "LMF", True, "upPositioningInd", True),
    member("preferred-operator-config-capabilities", "UPF", ["a"], "opConfigCaps", ["a"], ["b"]),
    member("preferred-upf-packet-inspection-func", "UPF", ["a"], "packetInspectionFunctionalities",
        ["a"], ["b"]),
]
# fmt: on

# Clause 6.2.6.2.6. Either one member says that all fit, or two say that some fit and some miss.
INDICATORS = {
    "preferred-tai": ["preferredTaiMatchInd"],
    "preferred-full-plmn": ["preferredFullPlmnMatchInd"],
    "preferred-pgw-ind": ["preferredPgwMatchInd"],
    "preferred-collocated-nf-types": ["preferredCollocatedNfTypeInd"],
    "preferred-vendor-specific-features": ["preferredVendorSpecificFeaturesInd"],
    "preferred-analytics-delays": ["preferredAnalyticsDelaysInd"],
    "preferred-operator-config-capabilities": ["preferredOpConfigCapInd"],
    "preferred-upf-packet-inspection-func": ["preferredUpfPacketInspectionMatchInd"],
    "preferred-locality": ["preferredLocalityMatchInd", "otherLocalityInd"],
    "ext-preferred-locality": ["preferredLocalityMatchInd", "otherLocalityInd"],
    "preferred-api-versions": ["preferredApiVersionsMatchInd", "otherApiVersionsInd"],
    "preferred-features": ["preferredFeaturesMatchInd", "noPreferredFeaturesInd"],
}


@pytest.fixture
def nrf(lab):
    """Without a receiver of notifications, which would take longer to start than a case takes."""
    return Nrf(lab, None)


def check(nrf, case, expected, **query):
    """The search returns these NFs in this order, and says truly whether they fit."""
    result = search(nrf, case.nf_type, **case.query, **query)
    assert numbers(result) == expected
    names, some_fit, some_miss = INDICATORS.get(case.name, []), 2 in expected, 1 in expected
    values = [some_fit, some_miss] if len(names) == 2 else [not some_miss] * len(names)
    assert result.get("preferredSearch", {}) == dict(zip(names, values, strict=True))
    return result


def test_the_tables_cover_every_preference():
    assert {case.name for case in FALLBACK_CASES + RANKING_CASES} - set(FILTERS) == set(PREFERENCES)


@pytest.mark.parametrize("case", FALLBACK_CASES, ids=str)
def test_a_second_choice_is_returned_only_if_there_is_no_first(nrf, case):
    register(nrf, case.nf_type, case.miss, case.fit)
    check(nrf, case, [2])
    check(nrf, case, [1], exclude_nfinst_list=[instance_id(2)])


@pytest.mark.parametrize("case", RANKING_CASES, ids=str)
def test_a_preference_ranks_and_does_not_filter(nrf, case):
    register(nrf, case.nf_type, case.miss | {"priority": 1}, case.fit | {"priority": 5})
    result = check(nrf, case, [2, 1])
    first, second = (nf["priority"] for nf in result["nfInstances"])
    assert first < second
    assert result["alteredPriorityInd"] is True
    check(nrf, case, [2], limit=1)
    check(nrf, case, [1], exclude_nfinst_list=[instance_id(2)])


def test_the_operator_can_have_only_the_best_nfs_returned(lab_with):
    nrf, case = Nrf(lab_with(nrf={"preferences": "filter"}), None), RANKING_CASES[0]
    register(nrf, case.nf_type, case.miss, case.fit)
    assert check(nrf, case, [2])["alteredPriorityInd"] is False
    check(nrf, case, [1], exclude_nfinst_list=[instance_id(2)])


def test_an_smsf_for_any_roamer_follows_one_for_the_roamers_plmn(nrf):
    anyone = {"roamingUeInd": True}
    infos = {}, anyone, anyone | {"remotePlmnRangeList": span("00202")}
    register(nrf, "SMSF", *({"smsfInfo": one} for one in infos))
    assert numbers(search(nrf, "SMSF", remote_plmn_id_roaming=PARTNER)) == [3, 2]
    assert numbers(search(nrf, "SMSF", remote_plmn_id_roaming=STRANGER)) == [2]


def test_localities_rank_in_the_order_of_their_keys(nrf):
    register(nrf, "UDM", *({"extLocality": {"CITY": one}} for one in "cba"))
    a, b = ([{"localityType": "CITY", "localityValue": one}] for one in "ab")
    assert numbers(search(nrf, "UDM", ext_preferred_locality={"10": b, "2": a})) == [3, 2, 1]


@pytest.mark.parametrize(
    ("precedence", "expected"),
    [
        (["preferred-locality", "preferred-serving-scope"], [2, 1]),
        (["preferred-serving-scope", "preferred-locality"], [1, 2]),
        (["preferred-locality", "preferred-tai"], [2, 1]),
        (["preferred-tai", "preferred-locality"], [1]),
    ],
)
def test_the_consumer_says_which_preference_prevails(nrf, precedence, expected):
    in_area = {"servingScope": ["a"], "smfInfo": smf_info(taiList=[HERE])}
    register(nrf, "SMF", in_area, {"locality": "a", "smfInfo": smf_info(taiList=[THERE])})
    query = {name: HERE if name == "preferred-tai" else "a" for name in precedence}
    assert numbers(search(nrf, "SMF", preferences_precedence=precedence, **query)) == expected


def test_a_service_that_needs_more_of_the_requester_fits_no_preference(guarded):
    picky = service("nudm-ee", allowedNfDomains=["example"])
    guarded.register(profile("UDM", service("nudm-sdm"), picky))
    query = {"service_names": ["nudm-sdm"], "preferred_api_versions": {"nudm-ee": "1.0.0"}}
    assert not ok(guarded.search("UDM", **query))["preferredSearch"]["preferredApiVersionsMatchInd"]


def test_an_unknown_operator_of_a_version_means_equal(nrf):
    """Table 6.2.3.2.3.1-1, preferred-api-versions."""
    nrf.register(profile("UDM", service("nudm-sdm")))
    fits = {"<>1.0.0": True, ">>0.9.0": False, ">=0.9.0": True, ">0.9.0": True, "<=1.0.0": True}
    for indication, fit in fits.items():
        result = ok(nrf.search("UDM", preferred_api_versions={"nudm-sdm": indication}))
        assert result["preferredSearch"]["preferredApiVersionsMatchInd"] is fit
