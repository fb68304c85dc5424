import pytest

from tests.nrf.kit import (
    EMBB,
    FACTORY,
    HARBOUR,
    HOME,
    IOT,
    PARTNER,
    STRANGER,
    VIDEO,
    add,
    instance_id,
    profile,
    service,
    upf_info,
)
from tests.support.lab import ok, refused

CONSUMER = instance_id(77)
UDMS = {"nfType": "UDM"}
IN_SEARCH = {
    "reqNfType": "requester_nf_type",
    "reqNfInstanceId": "requester_nf_instance_id",
    "reqNfFqdn": "requester_nf_instance_fqdn",
    "reqSnssais": "requester_snssais",
    "reqPerPlmnSnssais": "requester_plmn_specific_snssai_list",
    "reqPlmnList": "requester_plmn_list",
    "reqSnpnList": "requester_snpn_list",
}


def shown(nrf, nf, **claims):
    """The profile as the requester gets it, or None. A subscription and a search must agree."""
    subscription = nrf.subscribe(UDMS, requesterFeatures="21", **claims)
    nrf.register({**nf, "plmnList": nf.get("plmnList", [HOME])})
    notified = [one["nfProfile"] for one in nrf.news()]
    query = {IN_SEARCH[name]: value for name, value in claims.items()}
    found = nrf.discover("UDM", requester_features="2000000020", **query)
    # The profile of discovery has no heartBeatTimer (clause 6.2.6.2.3).
    assert [one | {"heartBeatTimer": 60} for one in found] == notified
    nrf.lab.delete(subscription)
    nrf.lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf['nfInstanceId']}")
    return notified[0] if notified else None


def slices_in(plmn, *snssais):
    return [{"plmnId": plmn, "sNssaiList": list(snssais)}]


def rules(*listed):
    """In the reverse order of their priorities."""
    numbered = reversed(list(enumerate(listed, 1)))
    return {f"r{n}": {"priority": n, "action": action, **rest} for n, (action, rest) in numbered}


# The access lists, requesters that they admit, and requesters that they do not.
LISTS = {
    "type": ({"allowedNfTypes": ["AMF", "PCF"]}, [{"reqNfType": "PCF"}], [{"reqNfType": "SMF"}]),
    "domain": (
        {"allowedNfDomains": [r"^x$", r"\.Core\.example$"]},
        [
            {"reqNfFqdn": "smf.CORE.example."},
            {"reqNfFqdn": "smf.other.org", "reqPlmnList": [PARTNER]},
        ],
        [{"reqNfFqdn": "smf.core.example.org"}, {}],
    ),
    "slice": (
        {"allowedNssais": [IOT, {"sst": 2, "sd": "000001", "wildcardSd": True}]},
        [
            {"reqSnssais": [EMBB, IOT]},
            {"reqSnssais": [{"sst": 2, "sd": "123456"}]},
            {"reqPerPlmnSnssais": slices_in(HOME, IOT)},
        ],
        [{"reqSnssais": [{"sst": 3}]}, {"reqPerPlmnSnssais": slices_in(HOME, VIDEO)}, {}],
    ),
    "slice in a PLMN": (
        {"allowedNssais": [IOT], "allowedPlmns": [HOME]},
        [{"reqPerPlmnSnssais": slices_in(HOME, IOT)}],
        [{"reqPerPlmnSnssais": slices_in(HOME, EMBB) + slices_in(PARTNER, IOT)}],
    ),
    "PLMN": (
        {"allowedPlmns": [HOME, PARTNER]},
        [{"reqPlmnList": [STRANGER, PARTNER]}, {}],
        [{"reqPlmnList": [STRANGER]}],
    ),
    "SNPN": (
        {"allowedSnpns": [FACTORY]},
        [{"reqSnpnList": [FACTORY]}, {}],
        [{"reqSnpnList": [HARBOUR]}],
    ),
    "all lists together": (
        {"allowedNfTypes": ["SMF"], "allowedNssais": [IOT]},
        [{"reqSnssais": [IOT]}],
        [{"reqSnssais": [EMBB]}, {"reqSnssais": [IOT], "reqNfType": "AMF"}],
    ),
}


@pytest.mark.parametrize("level", ["profile", "inherited", "service"])
@pytest.mark.parametrize(("lists", "admitted", "barred"), LISTS.values(), ids=LISTS)
def test_access_lists_admit_and_bar(nrf, level, lists, admitted, barred):
    """TS 29.510 clauses 5.2.2.5.2, 6.1.6.2.2, 6.1.6.2.3 and 6.2.3.2.3.1. They are never shown."""
    nf = {
        "profile": profile("UDM", **lists),
        "inherited": profile("UDM", service("nudm-sdm"), **lists),
        "service": profile("UDM", service("nudm-sdm", **lists)),
    }[level]

    for claims in admitted:
        seen = shown(nrf, nf, **claims)
        assert seen, claims
        assert "allowed" not in str(seen)
    for claims in barred:
        assert shown(nrf, nf, **claims) is None, claims


def test_a_service_overrides_the_profile_list_by_list(nrf):
    """TS 29.510 clause 6.1.6.2.3 NOTE 5."""
    services = service("nudm-sdm", allowedNfTypes=["SMF"]), service("nudm-ueau")
    nf = profile("UDM", *services, allowedNfTypes=["AUSF"], allowedNssais=[IOT])

    for nf_type, name in (("SMF", "nudm-sdm"), ("AUSF", "nudm-ueau")):
        assert list(shown(nrf, nf, reqNfType=nf_type, reqSnssais=[IOT])["nfServiceList"]) == [name]
    assert shown(nrf, nf, reqNfType="AMF", reqSnssais=[IOT]) is None
    assert shown(nrf, nf, reqNfType="SMF", reqSnssais=[EMBB]) is None


def test_an_scp_that_the_profile_names_hears_of_the_nf_without_its_services(nrf):
    """TS 29.510 clause 6.1.6.2.2. Open5GS lists the SCP in the profile and in no service."""
    nf = profile("UDM", service("nudm-sdm", allowedNfTypes=["AMF"]), allowedNfTypes=["SCP", "SMF"])

    assert "nfServiceList" not in shown(nrf, nf, reqNfType="SCP")
    assert shown(nrf, nf, reqNfType="SMF") is None
    nrf.register(nf)
    assert nrf.found("UDM", requester_nf_type="SCP", service_names=["nudm-sdm"]) == []


def test_a_service_that_is_barred_meets_no_condition_and_no_filter(nrf):
    """TS 29.510 clauses 6.1.6.2.3 and 6.1.6.2.38."""
    nrf.subscribe({"serviceName": "nudm-ueau"})

    nrf.register(profile("UDM", service("nudm-sdm"), service("nudm-ueau", allowedNfTypes=["AUSF"])))

    assert nrf.news() == nrf.found("UDM", service_names=["nudm-ueau"]) == []


def test_a_service_admits_the_networks_of_its_own_nf(nrf):
    """TS 29.510 clause 6.1.6.2.3. The profile's `allowedPlmns` has no such rule."""
    limited = service("nudm-sdm", allowedPlmns=[PARTNER], allowedSnpns=[HARBOUR])
    nf = profile("UDM", limited, snpnList=[FACTORY])

    assert shown(nrf, nf, reqPlmnList=[HOME])
    assert shown(nrf, nf, reqSnpnList=[FACTORY])
    assert shown(nrf, profile("UDM", allowedPlmns=[PARTNER]), reqPlmnList=[HOME]) is None


def test_without_a_list_only_its_own_snpns_may_use_an_nf(nrf):
    """TS 29.510 clause 6.1.6.2.2."""
    assert shown(nrf, profile("UDM", snpnList=[FACTORY]), reqSnpnList=[FACTORY])
    assert shown(nrf, profile("UDM", snpnList=[FACTORY]), reqSnpnList=[HARBOUR]) is None
    assert shown(nrf, profile("UDM"), reqSnpnList=[HARBOUR]) is None


def test_maps_of_operations_admit_their_consumers_and_show_each_its_own_entry(nrf):
    """TS 29.510 clause 6.1.6.2.3, with NOTE 11."""
    maps = {
        "allowedOperationsPerNfType": {"AMF": ["a"], "AUSF": ["b"]},
        "allowedOperationsPerNfInstance": {CONSUMER.upper(): ["c"], instance_id(78): ["d"]},
    }
    nf = profile("UDM", service("nudm-sdm", **maps))

    by_type = shown(nrf, nf, reqNfType="AMF")["nfServiceList"]["nudm-sdm"]
    assert by_type == service("nudm-sdm", allowedOperationsPerNfType={"AMF": ["a"]})
    by_id = shown(nrf, nf, reqNfInstanceId=CONSUMER)["nfServiceList"]["nudm-sdm"]
    assert by_id == service("nudm-sdm", allowedOperationsPerNfInstance={CONSUMER: ["c"]})
    assert shown(nrf, nf, reqNfInstanceId=instance_id(79)) is None


@pytest.mark.parametrize(
    ("criterion", "fits", "misses"),
    [
        ({"nfTypes": ["AMF"]}, {"reqNfType": "AMF"}, {"reqNfType": "PCF"}),
        (
            {"nfInstances": [CONSUMER]},
            {"reqNfInstanceId": CONSUMER},
            {"reqNfInstanceId": instance_id(8)},
        ),
        (
            {"nfDomains": [r"\.org$"]},
            {"reqNfFqdn": "a.example.org"},
            {"reqNfFqdn": "a.example.com"},
        ),
        ({"nssais": [IOT]}, {"reqSnssais": [IOT]}, {"reqSnssais": [EMBB]}),
        ({"plmns": [PARTNER]}, {"reqPlmnList": [PARTNER]}, {}),
        ({"snpns": [FACTORY]}, {"reqSnpnList": [FACTORY]}, {}),
    ],
)
def test_the_first_rule_that_fits_decides(nrf, criterion, fits, misses):
    """TS 29.510 clause 6.1.6.2.121 and Annex C.2."""
    allowing = profile("UDM", allowedRuleSet=rules(("ALLOW", criterion), ("DENY", {})))
    denying = profile("UDM", allowedRuleSet=rules(("DENY", criterion), ("ALLOW", {})))

    assert "allowedRuleSet" not in shown(nrf, allowing, **fits)
    assert shown(nrf, allowing, **misses) is None
    assert shown(nrf, denying, **fits) is None
    assert shown(nrf, denying, **misses)


def test_saying_less_does_not_get_past_a_denial(nrf):
    """TS 29.510 clause 6.1.6.2.16 NOTE 2."""
    nf = profile("UDM", allowedRuleSet=rules(("DENY", {"nssais": [IOT]}), ("ALLOW", {})))

    assert shown(nrf, nf) is None


def test_rules_and_lists_are_ored(nrf):
    """TS 29.510 Annex C.3."""
    rule_set = rules(("ALLOW", {"nfTypes": ["PCF"]}))
    nf = profile("UDM", allowedNfTypes=["AMF"], allowedRuleSet=rule_set)

    admitted = [bool(shown(nrf, nf, reqNfType=one)) for one in ("AMF", "PCF", "SMF")]
    assert admitted == [True, True, False]


def test_a_service_shows_its_deciding_rule_to_those_who_know_rules(nrf):
    """TS 29.510 clause 6.1.6.2.3."""
    rule_set = rules(
        ("ALLOW", {"nfTypes": ["AMF"]}), ("ALLOW", {"nfTypes": ["SMF"], "scopes": ["s"]})
    )
    nf = profile("UDM", service("nudm-sdm", allowedScopesRuleSet=rule_set))

    seen = shown(nrf, nf)["nfServiceList"]["nudm-sdm"]
    assert seen["allowedScopesRuleSet"] == {"r2": rule_set["r2"]}
    assert shown(nrf, nf, reqNfType="PCF") is None
    nrf.register(nf)
    assert nrf.discover("UDM")[0]["nfServices"] == [service("nudm-sdm")]


def test_a_subscription_to_one_nf_that_bars_the_requester_is_refused(nrf):
    """TS 29.510 clause 5.2.2.5.2. One to a set, or to an NF yet to come, is accepted."""
    nrf.register(profile("UDM", allowedNfTypes=["AMF"]))

    refused(nrf.post({"nfInstanceId": instance_id(1)}), 403, "SUBSCRIPTION_NOT_ALLOWED")
    assert nrf.post({"nfInstanceId": instance_id(1)}, reqNfType="AMF").status_code == 201
    assert nrf.post({"nfInstanceIdList": [instance_id(1), instance_id(2)]}).status_code == 201
    assert nrf.post(UDMS).status_code == 201


def test_by_default_a_requester_that_says_nothing_hears_of_open_nfs_only(nrf):
    """TS 29.510 clause 6.1.6.2.16 NOTE 2."""
    nrf.subscribe(UDMS, reqNfType=None)

    nrf.register(profile("UDM", number=1), profile("UDM", number=2, allowedNfTypes=["SMF"]))

    assert nrf.heard_of() == [instance_id(1)]


@pytest.mark.parametrize(
    "cond", [UDMS, {"nfInstanceId": instance_id(1)}, {"serviceName": "nudm-ee"}]
)
def test_policy_may_reject_a_requester_that_says_too_little(guarded, cond):
    """TS 29.510 clause 6.1.6.2.16 NOTE 2 and table 6.2.3.2.3.1-1 NOTE 12."""
    refused(guarded.post(cond, reqNfType=None), 403, "MISSING_PARAMETER", "/reqNfType")
    guarded.register(
        profile("UDM", service("nudm-ee", allowedNssais=[IOT]), allowedNfDomains=["x"])
    )

    refused(guarded.post(cond), 403, "MISSING_PARAMETER", "/reqNfFqdn", "/reqSnssais")
    reply = guarded.search("UDM", requester_snssais=[IOT])
    refused(reply, 400, "MANDATORY_QUERY_PARAM_MISSING", "query: requester-nf-instance-fqdn")
    assert guarded.post(cond, reqNfFqdn="x.example", reqSnssais=[IOT]).status_code == 201
    assert guarded.post({"nfType": "AMF"}).status_code == 201


def test_policy_may_bar_one_type_from_another(guarded):
    """TS 29.510 table 6.2.3.2.3.1-3 and clause 5.2.2.5.2."""
    guarded.subscribe({"serviceName": "nudr-dr"})
    guarded.register(profile("UDR", service("nudr-dr")))

    assert guarded.news() == []
    refused(guarded.search("UDR"), 403)
    refused(guarded.post({"nfType": "UDR"}), 403, "SUBSCRIPTION_NOT_ALLOWED")
    assert guarded.found("UDR", requester_nf_type="UDM") == [instance_id(1)]


def test_proxies_are_not_watched_from_another_plmn(nrf):
    """TS 29.510 clause 5.2.2.1."""
    refused(nrf.post(UDMS, reqNfType="SCP", reqPlmnList=[PARTNER]), 403, "SUBSCRIPTION_NOT_ALLOWED")
    nrf.subscribe(reqPlmnList=[PARTNER])

    nrf.register(profile("UDM", number=1), profile("SEPP", number=2), profile("SCP", number=3))

    assert nrf.heard_of() == [instance_id(1)]


def test_a_upf_is_open_to_an_smf_that_may_use_none_of_its_services(nrf):
    """TS 29.510 clause 6.1.6.2.2 NOTE 2: the profile is about the N4 interface."""
    exposure = service("nupf-ee", allowedNfTypes=["NWDAF"], sNssais=[IOT])
    nrf.subscribe({"conditionType": "UPF_COND"})

    nrf.register(profile("UPF", exposure, upfInfo=upf_info()))
    nrf.register(profile("UPF", exposure, number=2, allowedNfTypes=["NWDAF"]))

    assert nrf.heard_of() == nrf.found("UPF") == [instance_id(1)]
    [found] = nrf.discover("UPF", snssais=[EMBB], dnn="internet")
    assert "nfServices" not in found
    assert nrf.found("UPF", service_names=["nupf-ee"]) == []


@pytest.mark.parametrize(("scope", "is_open"), [("nudm-sdm:nssai:read", True), ("nudm-sdm", False)])
def test_a_rule_that_denies_one_operation_does_not_hide_the_service(nrf, scope, is_open):
    """TS 29.510 clause 6.1.6.2.121."""
    rule_set = rules(("DENY", {"nfTypes": ["SMF"], "scopes": [scope]}), ("ALLOW", {}))

    seen = shown(nrf, profile("UDM", service("nudm-sdm", allowedScopesRuleSet=rule_set)))

    assert bool(seen) == is_open


def test_complete_profiles_do_not_get_round_the_types_that_policy_bars(guarded):
    """TS 29.510 clause 5.2.2.5.2."""
    guarded.subscribe({"nfSetId": "s"}, reqNfType="NWDAF", completeProfileSubscription=True)

    guarded.register(profile("UDR", nfSetIdList=["s"]), profile("UDM", number=2, nfSetIdList=["s"]))

    assert guarded.heard_of() == [instance_id(2)]


def test_a_domain_pattern_is_read_as_ecma_262_without_regard_to_case(nrf):
    """Table 6.1.6.2.2-1, allowedNfDomains."""
    admitting = (
        *(r"^[\w-.]+$", "^.{1,255}$", r"^\S{1,63}\.\S{1,63}$", "^[^]+$", "^smf}?]?"),
        *(r"^\x53MF", "^[R-a]mf", "(?<N>s)(?<n>m)", r"^\p{L}MF", "(?i:S)mf"),
    )
    barring = (r"^[\w-]+$", "^.{1,9}$", "^[^A-Z]", "[]", r"\<smf")
    nf = nrf.register(profile("UDM"))
    for pattern in (*admitting, *barring):
        ok(nrf.patch(nf, add("/allowedNfDomains", [pattern])))
        found = nrf.found("UDM", requester_nf_instance_fqdn="Smf-1.example.com")
        assert bool(found) == (pattern in admitting), pattern
    for pattern in (r"\Asmf", "s{,3}", "[[:alpha:]]", r"(s)\1", "(?<=s)m", "[s", "s)|(m"):
        refused(nrf.patch(nf, add("/allowedNfDomains", [pattern])), 400, "OPTIONAL_IE_INCORRECT")


def test_a_priority_that_is_used_twice_and_scopes_of_the_whole_nf_get_notes(nrf):
    """Table 6.1.6.2.121-1."""
    rules = {
        "b": {"priority": 1, "action": "ALLOW"},
        "a": {"priority": 1, "action": "DENY", "scopes": ["nudm-sdm"]},
    }
    offered = service("nudm-sdm", allowedScopesRuleSet=rules)
    nf = nrf.register(profile("UDM", offered, allowedRuleSet=rules))
    ok(nrf.patch(nf, add("/priority", 1)))

    assert nrf.found("UDM") == [instance_id(1)]
    assert [param for one in nrf.lab.findings() for param in one["params"]] == [
        "/nfServiceList/nudm-sdm/allowedScopesRuleSet/a/priority",
        "/allowedRuleSet/a/priority",
        "/allowedRuleSet/a/scopes",
    ]
