import pytest

from tests.nrf.kit import HOME, INSTANCES, PARTNER, Nrf, by_id, instance_id, profile, service, uri
from tests.support.lab import ok, refused


def test_a_profile_is_registered_replaced_and_deregistered(nrf):
    """TS 29.510 clauses 5.2.2.2.2, 5.2.2.3.1A and 5.2.2.4.2."""
    first, second = profile(locality="north"), profile(priority=3)

    created = nrf.put(first)
    assert created.status_code == 201
    assert created.headers["Location"] == nrf.lab.url + uri(first)
    assert created.json() == {**first, "heartBeatTimer": 60}

    replaced = nrf.put(second)
    assert replaced.status_code == 200
    assert replaced.json() == nrf.read(first) == {**second, "heartBeatTimer": 60}
    assert replaced.headers["ETag"] != created.headers["ETag"]

    assert nrf.lab.delete(uri(first)).status_code == 204
    refused(nrf.lab.get(uri(first)), 404)
    refused(nrf.lab.delete(uri(first)), 404)


def test_custom_types_and_unknown_members_come_back_whole(nrf):
    """TS 29.510 clauses 5.2.2.2.2 and 5.3.2.2.2."""
    extras = {
        "customInfo": {"nested": [{"deep": None}]},
        "vendorSpecific-010415": [1, 2.5, "three"],
        "fromRelease25": {"a/b~c": True},
        "nwdafInfo": {"nwdafEvents": ["NF_LOAD"], "analyticsDelay": 5},
    }
    offered = service("x-probe", **{"vendorSpecific-000009": {}})
    nf = nrf.register(profile("CUSTOM_PROBE", offered, heartBeatTimer=30, **extras))

    assert nrf.read(nf) == nf
    [found] = nrf.discover("CUSTOM_PROBE", requester_features="20")
    # The profile of discovery has no heartBeatTimer (clause 6.2.6.2.3).
    assert nf.items() <= (found | {"heartBeatTimer": 30}).items()
    assert "heartBeatTimer" not in found


def test_members_that_a_type_does_not_have_may_hold_anything(nrf):
    """TS 29.500 clause 6.6.2: a UDM has no TAIs, and a PLMN id no NID."""
    junk = {"taiList": 7, "dnnList": [None], "sNssaiInfoList": "?", "amfSetId": []}
    nrf.subscribe({"nfType": "UDM", "taiList": 1})
    nf = nrf.register(
        profile("UDM", udmInfo=junk, plmnList=[{"mcc": "001", "mnc": "01", "nid": 0}])
    )

    assert nrf.heard_of() == nrf.found("UDM", dnn="internet") == [nf["nfInstanceId"]]


def test_an_upper_case_id_is_the_same_nf(nrf):
    """TS 29.510 clause 5.2.2.2.2."""
    loud = profile(nfInstanceId=instance_id(1).upper())

    created = nrf.put(loud)

    assert created.json()["nfInstanceId"] == instance_id(1)
    assert created.headers["Location"].endswith(instance_id(1))
    assert nrf.put(profile()).status_code == 200
    assert nrf.read(loud)["nfInstanceId"] == instance_id(1)


@pytest.mark.parametrize(
    ("members", "cause", "param"),
    [
        ({"nfInstanceId": instance_id(2)}, "MANDATORY_IE_INCORRECT", "/nfInstanceId"),
        ({"nfStatus": None}, "MANDATORY_IE_MISSING", "/nfStatus"),
        ({"fqdn": None}, "MANDATORY_IE_MISSING", "/fqdn"),
        ({"load": 101}, "INVALID_MSG_FORMAT", "/load"),
        (
            {"nfServiceList": {"other": service("namf-comm")}},
            "MANDATORY_IE_INCORRECT",
            "/nfServiceList/other/serviceInstanceId",
        ),
        (
            {"nfServices": [service("namf-comm", "1"), service("namf-mt", "1")]},
            "MANDATORY_IE_INCORRECT",
            "/nfServices/1/serviceInstanceId",
        ),
        ({"allowedNfDomains": ["ok", "("]}, "OPTIONAL_IE_INCORRECT", "/allowedNfDomains/1"),
        (
            {"nfType": "UDM", "udmInfoList": {"a": {"supiRanges": [{"pattern": "[9-0]"}]}}},
            "OPTIONAL_IE_INCORRECT",
            "/udmInfoList/a/supiRanges/0/pattern",
        ),
        (
            {"sharedProfileDataId": instance_id(9)},
            "SHARED_DATA_ID_UNKNOWN",
            "/sharedProfileDataId",
        ),
        (
            {"nfServices": [service("namf-comm", sharedServiceDataId=instance_id(9))]},
            "SHARED_DATA_ID_UNKNOWN",
            "/nfServices/0/sharedServiceDataId",
        ),
    ],
)
def test_a_bad_profile_is_refused_and_not_stored(nrf, members, cause, param):
    """TS 29.510 clauses 5.2.2.2.2, 6.1.6.2.2 and 6.1.6.2.3."""
    bad = {name: value for name, value in profile(**members).items() if value is not None}

    refused(nrf.lab.put(uri(profile()), json=bad), 400, cause, param)

    refused(nrf.lab.get(uri(profile())), 404)


@pytest.mark.parametrize(
    ("members", "param"),
    [
        ({"nfInstanceId": "00000000-0000-1000-8000-000000000001"}, "{nfInstanceID}"),
        ({"nfServices": [service("namf-comm", scheme="https")]}, "/nfServices/0/fqdn"),
        (
            {"nfServices": [service("namf-comm", versions=service("")["versions"] * 2)]},
            "/nfServices/0/versions",
        ),
    ],
)
def test_a_harmless_breach_is_served_with_a_finding(nrf, lab_with, members, param):
    """TS 29.510 clauses 5.2.2.2.2 and 6.1.6.2.3."""
    nf = profile(ipv4Addresses=["192.0.2.1"], **members)
    del nf["fqdn"]

    assert nrf.put(nf).status_code == 201

    [finding] = nrf.lab.findings()
    assert param in str(finding)
    assert lab_with(strict=True).put(uri(nf), json=nf).status_code == 400


@pytest.mark.parametrize(("proposed", "granted"), [(10, 10), (100, 100), (9, 20), (101, 20)])
def test_the_proposed_heartbeat_timer_is_granted_within_bounds(guarded, proposed, granted):
    """TS 29.510 clause 6.1.6.2.2."""
    assert ok(guarded.put(profile(heartBeatTimer=proposed)))["heartBeatTimer"] == granted


def test_a_load_without_a_time_stamp_gets_the_time_of_receipt(nrf):
    """TS 29.510 clauses 6.1.6.2.2 and 6.1.6.2.3."""
    dated = service("namf-mt", load=7, loadTimeStamp="2020-01-01T00:00:00Z")
    nf = nrf.register(profile("AMF", service("namf-comm", load=5), dated, load=0))

    stored = nrf.read(nf)

    now = nrf.lab.time_in(0)
    assert stored["loadTimeStamp"] == stored["nfServiceList"]["namf-comm"]["loadTimeStamp"] == now
    assert stored["nfServiceList"]["namf-mt"] == dated


def test_a_short_reply_holds_what_is_mandatory_and_what_the_nrf_added(nrf):
    """TS 29.510 Annex B."""
    services = service("namf-comm", load=5, priority=1), service("namf-mt")
    nf = profile("AMF", *services, locality="north", nfProfileChangesSupportInd=True)

    stamped = service("namf-comm", loadTimeStamp=nrf.lab.time_in(0))
    assert ok(nrf.put(nf)) == profile("AMF", stamped, heartBeatTimer=60, nfProfileChangesInd=True)
    stored = nrf.read(nf)
    assert stored["locality"] == "north"
    assert not {"nfProfileChangesInd", "nfProfileChangesSupportInd"} & stored.keys()


@pytest.mark.parametrize("form", ["nfServiceList", "nfServices"])
def test_services_are_read_in_the_form_that_the_reader_supports(nrf, form):
    """TS 29.510 clause 6.1.6.2.2 NOTE 15. Reading removes no access list."""
    services = [service("namf-comm", allowedNfTypes=["SMF"]), service("namf-mt")]
    as_sent = services if form == "nfServices" else by_id(*services)
    bare = profile(heartBeatTimer=60, allowedNfTypes=["PCF"])
    nrf.register({**bare, form: as_sent})

    assert nrf.read(bare, "1") == {**bare, "nfServiceList": by_id(*services)}
    assert nrf.read(bare, "6") == ok(nrf.lab.get(uri(bare))) == {**bare, "nfServices": services}


def test_services_sent_in_both_forms_are_joined_and_the_map_wins(nrf):
    """TS 29.510 clause 6.1.6.2.2 leaves this open."""
    newer = service("namf-comm", priority=2)
    nf = nrf.register(profile("AMF", newer, nfServices=[service("namf-comm"), service("namf-mt")]))

    assert nrf.read(nf, "0")["nfServices"] == [newer, service("namf-mt")]


def test_profiles_are_closed_to_another_plmn(nrf):
    """TS 29.510 clause 5.2.2.1."""
    nf, header = nrf.register(profile()), "3gpp-Sbi-Originating-Network-Id"
    foreign = {header: "002-02; src: SEPP-sepp.example.org"}

    for reply in (
        nrf.put(nf, headers=foreign),
        nrf.patch(nf, {"op": "remove", "path": "/fqdn"}, headers=foreign),
        nrf.lab.get(uri(nf), headers=foreign),
        nrf.lab.get(INSTANCES, headers=foreign),
        nrf.lab.delete(uri(nf), headers=foreign),
    ):
        refused(reply, 403, None, f"header: {header}")
    assert nrf.lab.get(uri(nf), headers={header: "001-01"}).status_code == 200


def test_options_name_the_features_and_gzip(nrf):
    """TS 29.510 clauses 6.1.3.2.3.2 and 6.1.9: features 1, 2, 3, 5, 6 and 7."""
    reply = nrf.lab.request("OPTIONS", INSTANCES)

    assert ok(reply) == {"supportedFeatures": "377"}
    assert reply.headers["Accept-Encoding"] == "gzip"


def test_another_nrf_may_register_empty_infos(nrf):
    """TS 29.510 clause 6.1.9, Empty-Objects-Nrf-Info."""
    info = {"servedUdmInfo": {instance_id(2): {}}}

    assert nrf.read(nrf.register(profile("NRF", nrfInfo=info)))["nrfInfo"] == info


@pytest.mark.parametrize(("policy", "home"), [({}, PARTNER), ({"plmns": ["001-01"]}, HOME)])
def test_the_nrf_is_in_the_home_plmn_of_the_scenario_unless_it_is_set(
    start_lab, sink, tmp_path, policy, home
):
    """TS 29.510 clauses 6.1.6.2.2 and 6.2.6.2.3: an NF that names no network is in the NRF's."""
    scenario = tmp_path / "abroad.yaml"
    scenario.write_text("plmn: {mcc: '002', mnc: '02'}\n")
    nrf = Nrf(start_lab(scenario=scenario, nrf=policy), sink)
    nrf.subscribe({"nfType": "AMF"}, plmnId=home)

    nf = nrf.register(profile())

    assert nrf.heard_of() == [nf["nfInstanceId"]]
    assert nrf.discover("AMF")[0]["plmnList"] == [home]


def test_the_patterns_of_a_profile_or_a_condition_are_limited_together(nrf):
    """TS 29.510 clause 6.1.6.2.3 sets no bound, but each pattern has to be compiled."""
    domains = [f"nf{number}" for number in range(501)]
    last = service("namf-comm", allowedNfDomains=domains[500:])
    nrf.register(profile(allowedNfDomains=domains[:500]))

    reply = nrf.put(profile("AMF", last, allowedNfDomains=domains[:500]))
    refused(reply, 400, "OPTIONAL_IE_INCORRECT", "/nfServiceList/namf-comm/allowedNfDomains/0")
    reply = nrf.post({"conditionType": "NEF_COND", "servedFqdnList": domains})
    refused(reply, 400, "OPTIONAL_IE_INCORRECT", "/subscrCond/servedFqdnList/500")


def test_custom_info_from_the_settings_is_added_to_what_an_nf_registers(lab_with, sink):
    nrf = Nrf(lab_with(nrf={"custom_info": {"oauth2": True}}), sink)
    plain = profile()
    created = nrf.put(plain)
    assert (created.status_code, created.json()["customInfo"]) == (201, {"oauth2": True})
    assert nrf.read(plain) == created.json()
    own = profile(customInfo={"oauth2": False, "colour": "teal"})
    for sent in (own, own | {"nfProfileChangesSupportInd": True}):
        assert ok(nrf.put(sent))["customInfo"] == {"oauth2": True, "colour": "teal"}
    unchanged = profile(customInfo={"oauth2": True}, nfProfileChangesSupportInd=True)
    assert "customInfo" not in ok(nrf.put(unchanged))


def test_an_nrf_that_registers_is_told_that_nothing_is_forwarded_to_it(nrf):
    """Clause 5.2.2.2.3."""
    nrf.register(profile("NRF", nrfInfo={"servedUdmInfo": {instance_id(5): {}}}))
    assert [(one["level"], one["params"]) for one in nrf.lab.findings()] == [("note", ["/nrfInfo"])]
