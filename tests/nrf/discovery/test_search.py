import pytest

from tests.nrf.kit import (
    EMBB,
    FACTORY,
    HARBOUR,
    HOME,
    IOT,
    PARTNER,
    SEARCH,
    VIDEO,
    Nrf,
    add,
    amf_info,
    guami,
    instance_id,
    profile,
    replace,
    service,
    smf_info,
    tai,
    tai_range,
    upf_info,
    uri,
)
from tests.support.lab import ok, refused

SUPI = "imsi-001010000000150"


def span(start, end):
    return [{"start": start, "end": end}]


def offering(*services):
    return {"nfServices": list(services)}


def in_plmns(at_home, abroad):
    lists = [{"plmnId": HOME, "sNssaiList": [at_home]}, {"plmnId": PARTNER, "sNssaiList": [abroad]}]
    return {"plmnList": [HOME, PARTNER], "perPlmnSnssaiList": lists}


def smf(*args, **members):
    return {"smfInfo": smf_info(*args, **members)}


def upf(*args, **members):
    return {"upfInfo": upf_info(*args, **members)}


def in_service_set(name, **members):
    return offering(service("nsmf-pdusession", nfServiceSetIdList=[name])) | members


# The type, the query, members of profiles that it finds, and of those that it does not.
FILTERS = [
    ("AMF", {}, [{}], [{"nfType": "SMF"}]),
    ("AMF", {"target_nf_instance_id": instance_id(1).upper()}, [{}], [{}]),
    ("AMF", {"target_nf_instance_id_list": [instance_id(2), instance_id(1)]}, [{}, {}], [{}]),
    ("AMF", {"target_nf_fqdn": "NF1.example.com."}, [{}], [{}]),
    ("AMF", {"target_nf_set_id": "SET"}, [{"nfSetIdList": ["set"]}], [{"nfSetIdList": ["x"]}, {}]),
    ("AMF", {"target_plmn_list": [HOME]}, [{}, {"plmnList": [HOME]}], [{"plmnList": [PARTNER]}]),
    ("AMF", {"target_plmn_list": [PARTNER]}, [{"plmnList": [HOME, PARTNER]}], [{}]),
    ("AMF", {"target_snpn": FACTORY}, [{"snpnList": [FACTORY]}], [{"snpnList": [HARBOUR]}, {}]),
    (
        "AMF",
        {"serving_scope": ["a", "b"]},
        [{"servingScope": ["c", "b", "a"]}],
        [{"servingScope": ["a"]}, {}],
    ),
    ("SCP", {"scp_domain_list": ["a", "b"]}, [{"scpDomains": ["b", "a"]}], [{"scpDomains": ["a"]}]),
    ("AMF", {"nsi_list": ["a", "b"]}, [{"nsiList": ["b"]}, {}], [{"nsiList": ["c"]}]),
    (
        "AMF",
        {"snssais": [VIDEO]},
        [{"sNssais": [VIDEO]}, {}, {"sNssais": [{"sst": 1, "sd": "000001", "wildcardSd": True}]}],
        [{"sNssais": [EMBB]}, offering(service("namf-comm", sNssais=[IOT]))],
    ),
    ("AMF", {"snssais": [EMBB]}, [{"sNssais": [EMBB]}], [{"sNssais": [VIDEO]}]),
    (
        "AMF",
        {"snssais": [IOT], "target_plmn_list": [HOME]},
        [in_plmns(IOT, EMBB)],
        [in_plmns(EMBB, IOT)],
    ),
    (
        "AMF",
        {"amf_region_id": "0A", "amf_set_id": "01F"},
        [{"amfInfo": amf_info()}],
        [{"amfInfo": amf_info(amfSetId="002")}, {"amfInfo": amf_info(amfRegionId="0b")}, {}],
    ),
    (
        "AMF",
        {"tai": tai("00010A")},
        [
            {"amfInfo": amf_info(taiList=[tai("00010a")])},
            {
                "amfInfoList": {
                    "a": amf_info(taiRangeList=[tai_range(start="0000ff", end="00010a")])
                }
            },
            {"amfInfo": amf_info(taiRangeList=[tai_range(pattern="^0001..$")])},
            {"amfInfo": amf_info()},
        ],
        [
            {"amfInfo": amf_info(taiList=[tai("00010a", PARTNER)])},
            {"amfInfo": amf_info(taiList=[{**tai("00010a"), "nid": FACTORY["nid"]}])},
            {"amfInfo": amf_info(taiRangeList=[tai_range(start="00010b", end="00010f")])},
        ],
    ),
    (
        "SMF",
        {"dnn": "Internet"},
        [smf(), smf(dnn="internet.mnc002.mcc002.gprs"), smf(dnn="*"), {}],
        [smf(dnn="ims"), smf(dnn="internet.example")],
    ),
    (
        "SMF",
        {"dnn": "internet.mnc001.mcc001.gprs"},
        [smf(), smf(dnn="internet.mnc001.mcc001.gprs")],
        [smf(dnn="internet.mnc002.mcc002.gprs"), smf() | {"plmnList": [PARTNER]}],
    ),
    (
        "SMF",
        {"dnn": "ims", "snssais": [IOT], "tai": tai("0001")},
        [smf(IOT, "ims")],
        [
            smf(EMBB, "ims") | {"smfInfoList": {"a": smf_info(IOT)}},
            smf(IOT, "ims", taiList=[tai("0002")]) | {"smfInfoList": {"a": smf_info(IOT)}},
        ],
    ),
    (
        "SMF",
        {"access_type": "3GPP_ACCESS"},
        [smf(), smf(accessType=["3GPP_ACCESS"])],
        [smf(accessType=["NON_3GPP_ACCESS"])],
    ),
    (
        "PCF",
        {"dnn": "ims"},
        [{"pcfInfo": {"dnnList": ["ims"]}}, {"pcfInfo": {}}],
        [{"pcfInfo": {"dnnList": ["internet"]}}],
    ),
    (
        "TSCTSF",
        {"dnn": "ims"},
        [{"tsctsfInfoList": {"a": {}}}],
        [
            {
                "tsctsfInfoList": {
                    "a": {"sNssaiInfoList": {"b": {"sNssai": IOT, "dnnInfoList": [{"dnn": "x"}]}}}
                }
            }
        ],
    ),
    (
        "UPF",
        {"smf_serving_area": "a"},
        [upf(smfServingArea=["a"]), upf()],
        [upf(smfServingArea=["b"])],
    ),
    (
        "UPF",
        {"pdu_session_types": ["IPV4", "IPV6"]},
        [upf(), upf({"pduSessionTypes": ["IPV6", "IPV4"]}, pduSessionTypes=["IPV4"])],
        [upf(pduSessionTypes=["IPV4"]), upf({"pduSessionTypes": ["ETHERNET"]})],
    ),
    (
        "UDM",
        {"supi": SUPI},
        [
            {"udmInfo": {"supiRanges": span("001010000000100", "001010000000150")}},
            {"udmInfo": {"supiRanges": span("001010000000150", "001010000000150")}},
            {"udmInfo": {"supiRanges": span("0", "9" * 5000)}},
            {"udmInfo": {"supiRanges": [{"pattern": "imsi-00101[0-9]{10}"}]}},
            {},
        ],
        [
            {"udmInfo": {"supiRanges": span("001010000000151", "001010000000199")}},
            {"udmInfo": {"supiRanges": span("00101", "00102")}},
            {"udmInfo": {"supiRanges": [{"pattern": "00101[0-9]{10}"}]}},
        ],
    ),
    (
        "AUSF",
        {"supi": "nai-meter@example.com"},
        [{"ausfInfo": {"supiRanges": [{"pattern": "^nai-.+$"}]}}],
        [{"ausfInfo": {"supiRanges": span("0", "999999999999999")}}],
    ),
    (
        "CHF",
        {"gpsi": "msisdn-15550005"},
        [{"chfInfo": {"gpsiRangeList": span("15550000", "15550009")}}],
        [{"chfInfo": {"gpsiRangeList": span("15550006", "15550009")}}],
    ),
    (
        "UDR",
        {"group_id_list": ["g1", "g2"], "data_set": "POLICY"},
        [
            {"udrInfo": {"groupId": "g2"}},
            {"udrInfo": {"groupId": "g1", "supportedDataSets": ["POLICY"]}},
        ],
        [
            {"udrInfo": {"groupId": "g3"}},
            {},
            {"udrInfo": {"groupId": "g1", "supportedDataSets": ["X"]}},
        ],
    ),
    (
        "AUSF",
        {"routing_indicator": "12"},
        [{"ausfInfo": {"routingIndicators": ["12"]}}, {}],
        [{"ausfInfo": {"routingIndicators": ["0012"]}}],
    ),
    (
        "NWDAF",
        {"nwdaf_event_list": ["NF_LOAD", "UE_MOBILITY"]},
        [
            {"nwdafInfo": {"nwdafEvents": ["UE_MOBILITY", "NF_LOAD"]}},
            {"nwdafInfo": {"eventIds": ["X"]}},
        ],
        [{"nwdafInfo": {"nwdafEvents": ["NF_LOAD"]}}],
    ),
    (
        "NWDAF",
        {"event_id_list": ["NF_LOAD"]},
        [{"nwdafInfo": {"eventIds": ["NF_LOAD"]}}],
        [{"nwdafInfo": {"eventIds": ["UE_MOBILITY"]}}],
    ),
    (
        "UDM",
        {"service_names": ["nudm-sdm", "nudm-ee"], "required_features": ["5", "0"]},
        [offering(service("nudm-sdm", supportedFeatures="1D")), offering(service("nudm-ee"))],
        [offering(service("nudm-sdm", supportedFeatures="4")), offering(service("nudm-pp")), {}],
    ),
    (
        "UDM",
        {"service_names": ["nudm-sdm"], "supported_features": "2"},
        [offering(service("nudm-sdm", supportedFeatures="3"))],
        [offering(service("nudm-sdm"))],
    ),
    (
        "SMF",
        {"target_nf_service_set_id": "setA.snx.nfi1"},
        [in_service_set("seta.snx.nfi1")],
        [in_service_set("seta.snx.nfi2")],
    ),
    (
        "SMF",
        {"target_nf_service_set_id": "seta.snx.nfi1", "target_nf_set_id": "s"},
        [in_service_set("seta.snx.nfi2", nfSetIdList=["s"])],
        [in_service_set("setb.snx.nfi2", nfSetIdList=["s"])],
    ),
]


@pytest.mark.parametrize(
    ("nf_type", "query", "inside", "outside"), FILTERS, ids=["+".join(row[1]) for row in FILTERS]
)
def test_a_filter_selects_its_nfs(nrf, nf_type, query, inside, outside):
    """TS 29.510 table 6.2.3.2.3.1-1."""
    for number, members in enumerate([*inside, *outside], 1):
        nrf.register(profile(nf_type, number=number) | members)

    result = ok(nrf.search(nf_type, **query))

    found = [nf["nfInstanceId"] for nf in result["nfInstances"]]
    assert found == [instance_id(number) for number in range(1, len(inside) + 1)]
    assert "ignoredQueryParams" not in result


def test_a_result_can_be_cached_and_revalidated(guarded):
    """TS 29.510 clauses 6.2.2.2, 6.2.6.2.2 and 6.2.9: features 2, 3, 6, 33, 38 and 40."""
    empty = guarded.search("AMF")
    assert ok(empty) == {
        "validityPeriod": 7,
        "nfInstances": [],
        "nrfSupportedFeatures": "3D7FFFF3FFDFF",
    }
    assert empty.headers["Cache-Control"] == "max-age=7"
    cached = {"If-None-Match": f'"other", W/{empty.headers["ETag"]}'}

    guarded.register(profile("SMF", number=2))
    unchanged = guarded.search("AMF", headers=cached)
    assert (unchanged.status_code, unchanged.content) == (304, b"")
    assert unchanged.headers["ETag"] == empty.headers["ETag"]

    guarded.register(profile())
    [found] = ok(guarded.search("AMF", headers=cached))["nfInstances"]
    assert found["plmnList"] == [HOME, {"mcc": "001", "mnc": "02"}]


def test_unsupported_parameters_are_ignored_and_named(lab_with):
    """TS 29.510 clause 6.2.3.2.3.1, also under --strict."""
    lab, query = lab_with(strict=True), "target-nf-type=AMF&requester-nf-type=SMF"
    lab.put(uri(profile()), json=profile())

    result = ok(lab.get(f"{SEARCH}?{query}&vfl-caps=x&colour=red&supported-features=1"))

    assert sorted(result["ignoredQueryParams"]) == ["colour", "supported-features", "vfl-caps"]
    assert len(result["nfInstances"]) == 1


def test_a_query_that_cannot_be_served_is_refused(nrf):
    """TS 29.510 clause 6.2.3.2.3.1."""
    for given, absent in (("target", "requester"), ("requester", "target")):
        reply = nrf.lab.get(f"{SEARCH}?{given}-nf-type=AMF")
        refused(reply, 400, "MANDATORY_QUERY_PARAM_MISSING", f"query: {absent}-nf-type")
    reply = nrf.search("AMF", complex_query={"cnfUnits": []})
    refused(reply, 400, "INVALID_MSG_FORMAT", "query: complex-query")
    for names in ({}, {"service_names": ["namf-comm", "namf-mt"]}):
        reply = nrf.search("AMF", required_features=["1"], **names)
        refused(reply, 400, "OPTIONAL_QUERY_PARAM_INCORRECT", "query: required-features")


def test_an_encoded_comma_is_data_unless_the_items_cannot_have_one(nrf):
    """TS 29.500 clause 5.2.10.2."""
    nf = nrf.register(profile("AMF", service("namf-mt"), servingScope=["Bath, Virginia"]))

    assert nrf.found("AMF", serving_scope=["Bath, Virginia"]) == [nf["nfInstanceId"]]
    assert nrf.found("AMF", service_names=["namf-comm,namf-mt"]) == [nf["nfInstanceId"]]
    assert [one["level"] for one in nrf.lab.findings()] == ["note", "warning"]


def test_a_search_in_another_plmn_finds_nothing_and_the_journal_says_why(nrf, lab_with):
    """TS 29.510 clause 5.3.2.2.3, if no NRF is known for that PLMN."""
    nrf.register(profile())

    assert nrf.found("AMF", target_plmn_list=[PARTNER]) == []

    [finding] = nrf.lab.findings()
    assert "nrf.peers" in str(finding)
    strict = Nrf(lab_with(strict=True), nrf.sink)
    refused(strict.search("AMF", target_plmn_list=[PARTNER]), 404, None, "query: target-plmn-list")


@pytest.mark.parametrize(("features", "shown"), [("20", [1]), ("8000000020", [1, 2])])
def test_what_is_suspended_or_undiscoverable_is_left_out(nrf, features, shown):
    """TS 29.510 clauses 6.1.6.3.7, 6.1.6.3.12 and 6.2.9."""
    statuses = list(enumerate(("REGISTERED", "CANARY_RELEASE", "SUSPENDED", "UNDISCOVERABLE"), 1))
    services = [service(f"s{number}", nfServiceStatus=status) for number, status in statuses]
    nrf.register(*(profile("AMF", *services, number=n, nfStatus=status) for n, status in statuses))

    found = nrf.discover("AMF", requester_features=features)

    assert [nf["nfInstanceId"] for nf in found] == list(map(instance_id, shown))
    assert list(found[0]["nfServiceList"]) == [f"s{number}" for number in shown]
    assert nrf.found("AMF", service_names=["s3", "s4"]) == []


def test_only_the_services_and_slices_asked_for_are_returned(nrf):
    """TS 29.510 table 6.2.3.2.3.1-1."""
    wide = {"sst": 1, "sd": "000001", "wildcardSd": True}
    sdm, other_slice = (
        service("nudm-sdm", sNssais=[wide, IOT]),
        service("nudm-sdm", "2", sNssais=[IOT]),
    )
    nrf.register(profile("UDM", sdm, other_slice, service("nudm-ee"), sNssais=[IOT, wide]))
    nrf.register(profile("UDM", service("nudm-sdm"), number=2, **in_plmns(VIDEO, IOT)))

    asked = [VIDEO, {"sst": 9}, VIDEO]
    first, second = nrf.discover("UDM", service_names=["nudm-sdm"], snssais=asked)

    assert first["nfServices"] == [service("nudm-sdm", sNssais=[VIDEO])]
    assert first["sNssais"] == [VIDEO]
    assert second["perPlmnSnssaiList"] == [{"plmnId": HOME, "sNssaiList": [VIDEO]}]


def test_another_plmn_gets_the_inter_plmn_fqdn_as_fqdn(nrf):
    """TS 29.510 clause 6.2.6.2.3 NOTE 3."""
    inner = service("namf-comm", fqdn="inner.example.com")
    nrf.register(profile("AMF", inner, interPlmnFqdn="out.example.org"))

    [at_home], [abroad] = nrf.discover("AMF"), nrf.discover("AMF", requester_plmn_list=[PARTNER])

    assert (at_home["fqdn"], at_home["interPlmnFqdn"]) == ("nf1.example.com", "out.example.org")
    assert (abroad["fqdn"], abroad["nfServices"]) == ("out.example.org", [service("namf-comm")])
    assert "interPlmnFqdn" not in abroad


def test_backups_stand_in_for_an_amf_that_failed_or_was_removed(nrf):
    """TS 29.510 table 6.2.3.2.3.1-1 NOTE 1."""
    wanted = guami("000001")
    lists = enumerate(("guamiList", "backupInfoAmfFailure", "backupInfoAmfRemoval"), 1)
    serving = nrf.register(
        *(profile(number=number, amfInfo=amf_info(**{name: [wanted]})) for number, name in lists)
    )
    assert nrf.found("AMF", guami=wanted) == [instance_id(1)]
    assert nrf.found("AMF", guami=wanted, target_nf_instance_id=instance_id(3)) == []

    nrf.change(serving, add("/allowedNfTypes", ["PCF"]))
    assert nrf.found("AMF", guami=wanted) == []

    nrf.change(serving, replace("/nfStatus", "SUSPENDED"))
    assert nrf.found("AMF", guami=wanted) == [instance_id(2)]
    assert nrf.found("AMF", guami=wanted, target_nf_instance_id=instance_id(2)) == [instance_id(2)]

    nrf.lab.delete(uri(serving))
    assert nrf.found("AMF", guami=wanted) == [instance_id(3)]


def test_nfs_outside_the_preferred_locality_come_last_with_a_worse_priority(nrf):
    """TS 29.510 table 6.2.3.2.3.1-1 and clause 6.2.6.2.6."""
    nrf.register(
        profile("AMF", service("namf-comm", priority=0), number=1, locality="south"),
        profile(number=2, locality="north", priority=40),
    )

    result = ok(nrf.search("AMF", preferred_locality="north"))

    near, far = result["nfInstances"]
    assert (near["locality"], near["priority"]) == ("north", 40)
    assert far["priority"] == far["nfServices"][0]["priority"] == 41
    assert result["preferredSearch"] == {
        "preferredLocalityMatchInd": True,
        "otherLocalityInd": True,
    }
    assert result["alteredPriorityInd"] is True

    nowhere = ok(nrf.search("AMF", preferred_locality="east"))
    assert nowhere["nfInstances"] == nrf.discover("AMF")
    assert not nowhere["preferredSearch"]["preferredLocalityMatchInd"]


def test_ranked_localities_order_the_result(nrf):
    """TS 29.510 table 6.2.3.2.3.1-1."""
    places = [{"CITY": "Bath"}, {"STATE": "Virginia"}, {"CITY": "Bath", "STATE": "Virginia"}]
    nrf.register(*(profile(number=n, extLocality=place) for n, place in enumerate(places, 1)))
    state = {"localityType": "STATE", "localityValue": "Virginia"}
    city = {"localityType": "CITY", "localityValue": "Bath", "addlLocDescrItems": [state]}

    found = nrf.found("AMF", ext_preferred_locality={"10": [state], "2": [city]})

    assert found == [instance_id(3), instance_id(2), instance_id(1)]


def test_the_result_is_cut_to_the_limit_and_to_the_payload_size(nrf):
    """TS 29.510 table 6.2.3.2.3.1-1. The best priorities stay."""
    padding = {"customInfo": {"padding": "x" * 50_000}}
    nrf.register(*(profile(number=n, priority=9 - n, **padding) for n in (1, 2, 3)))

    for query, numbers in (
        ({"limit": 1}, [3]),
        ({}, [3, 2]),
        ({"max_payload_size": 100}, [3]),
        ({"max_payload_size": 1}, []),
    ):
        reply = nrf.search("AMF", **query)
        found = [nf["nfInstanceId"] for nf in reply.json()["nfInstances"]]
        assert (found, reply.json()["numNfInstComplete"]) == (list(map(instance_id, numbers)), 3)
        assert len(reply.content) <= query.get("max_payload_size", 124) * 1000
    assert "numNfInstComplete" not in ok(nrf.search("AMF", max_payload_size_ext=3000))


@pytest.mark.parametrize(
    "hiding", [{"nfServiceStatus": "SUSPENDED"}, {"allowedNfTypes": ["NEF"]}, {"sNssais": [IOT]}]
)
def test_a_service_that_is_not_returned_lends_its_nf_no_priority(nrf, hiding):
    hidden = service("nudm-sdm", "hidden", priority=1, **hiding)
    nrf.register(
        profile("UDM", hidden, service("nudm-sdm", priority=100)),
        profile("UDM", service("nudm-sdm", priority=10), number=2),
    )
    assert nrf.found("UDM", snssais=[EMBB], limit=1) == [instance_id(2)]


def test_another_plmn_searches_only_in_the_first_plmn_that_it_names(guarded):
    """Table 6.2.3.2.3.1-1, target-plmn-list."""
    both = [HOME, {"mcc": "001", "mnc": "02"}]
    guarded.register(profile(plmnList=both[:1]), profile(number=2, plmnList=both[1:]))
    assert len(guarded.found("AMF", target_plmn_list=both)) == 2
    found = guarded.found("AMF", target_plmn_list=both, requester_plmn_list=[PARTNER])
    assert found == [instance_id(1)]
    assert [one["params"] for one in guarded.lab.findings()] == [["query: target-plmn-list"]]


def test_oauth2_required_is_that_for_the_plmn_of_the_requester(nrf):
    """Table 6.2.6.2.4-1 NOTE 11."""
    by_plmn = {"oauth2RequiredPlmnIdList": [PARTNER]}
    nrf.register(
        profile("UDM", service("nudm-sdm", oauth2Required=False, perPlmnOauth2ReqList=by_plmn))
    )
    for plmn in (HOME, PARTNER):
        [found] = nrf.discover("UDM", requester_plmn_list=[plmn])
        assert found["nfServices"] == [service("nudm-sdm", oauth2Required=plmn == PARTNER)]


@pytest.mark.parametrize("hiding", [{"allowedNfTypes": ["NEF"]}, {"nfServiceStatus": "SUSPENDED"}])
def test_a_service_that_the_requester_is_not_shown_satisfies_nothing(nrf, hiding):
    kind = "DATA_CHANGE_NOTIFICATION"
    default = [{"notificationType": kind, "callbackUri": "http://nf.example.com/n"}]
    offered = service("nudm-ee", defaultNotificationSubscriptions=default)
    nrf.register(
        profile("UDM", service("nudm-sdm"), offered | hiding),
        profile("UDM", service("nudm-sdm"), offered, number=2),
    )
    atom = {"cnfUnits": [{"cnfUnit": [{"attr": "service-names", "value": ["nudm-ee"]}]}]}

    assert nrf.found("UDM", complex_query=atom) == [instance_id(2)]
    assert nrf.found("UDM", notification_type=kind) == [instance_id(2)]
    assert nrf.found("UDM", notification_type=kind, service_names=["nudm-sdm"]) == []
    ranked = ok(nrf.search("UDM", preferred_api_versions={"nudm-ee": "^1"}))
    assert ranked["nfInstances"][0]["nfInstanceId"] == instance_id(2)
    assert ranked["preferredSearch"]["otherApiVersionsInd"]


@pytest.mark.parametrize(
    ("nf_type", "query"),
    [
        (
            "AMF",
            {
                "target_nf_instance_id": instance_id(1),
                "target_nf_instance_id_list": [instance_id(1), instance_id(2)],
            },
        ),
        ("SMF", {"pgw_ind": True, "preferred_pgw_ind": True}),
        ("UDM", {"home_pub_key_id": 1}),
        ("PCF", {"a2x_support_ind": False}),
        ("UDM", {"required_features": ["3"], "preferred_features": {"nudm-sdm": "2"}}),
    ],
)
def test_parameters_that_the_table_forbids_get_a_warning(nrf, nf_type, query):
    """Table 6.2.3.2.3.1-1, with NOTES 21, 24 and 26."""
    ok(nrf.search(nf_type, service_names=["nudm-sdm"], **query))
    [finding] = nrf.lab.findings()
    assert finding["level"] == "warning"
    assert finding["params"] == [f"query: {name.replace('_', '-')}" for name in query]


@pytest.mark.parametrize("name", ["tai", "preferred_tai"])
def test_the_priority_of_the_matching_info_orders_nfs_of_equal_priority(nrf, name):
    """Table 6.1.6.2.2-1, and NOTE 2 of table 6.1.6.2.12-1."""

    def smf(number, *priorities, **members):
        infos = {
            tac: smf_info(taiList=[tai(tac)], priority=priority)
            for tac, priority in zip(("0001", "0002"), priorities, strict=True)
        }
        return profile("SMF", number=number, smfInfoList=infos, **members)

    nrf.register(smf(1, 0, 0, priority=1), smf(2, 1, 9), smf(3, 9, 1))

    assert nrf.found("SMF", **{name: tai("0002")}) == [instance_id(n) for n in (3, 2, 1)]
    assert nrf.found("SMF", limit=1, **{name: tai("0001")}) == [instance_id(2)]


def test_one_dnn_of_a_upf_has_to_have_all_that_is_asked_for(nrf):
    nated = {"natedIpv4AddressRanges": [{"start": "10.0.0.1", "end": "10.0.0.9"}]}
    plain = {"dnn": "b", "pduSessionTypes": ["IPV4"], **nated}
    slices = [
        {"sNssai": EMBB, "redundantTransport": True, "dnnUpfInfoList": [{"dnn": "a"}]},
        {"sNssai": IOT, "dnnUpfInfoList": [plain]},
    ]
    nrf.register(profile("UPF", upfInfo={"sNssaiUpfInfoList": slices}))

    assert nrf.found("UPF", dnn="a", redundant_transport=True)
    assert not nrf.found("UPF", dnn="b", redundant_transport=True, snssais=[EMBB, IOT])
    assert nrf.found("UPF", ue_ipv4_address="10.0.0.1", pdu_session_types=["IPV4"])
    assert not nrf.found("UPF", ue_ipv4_address="10.0.0.1", pdu_session_types=["ETHERNET"])


def test_an_iwmsc_without_an_area_serves_a_ue_that_roams(nrf):
    """Table 6.1.6.2.108-1."""
    nrf.register(profile("SMS_IWMSC", plmnList=[HOME]))
    assert nrf.found("SMS_IWMSC", tai=tai("0001", PARTNER)) == [instance_id(1)]
