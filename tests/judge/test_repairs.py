"""`serve --tolerant`: each row of the table of repairs, and what it leaves refused."""

import json

import pytest

from tests.nrf.kit import (
    HEARTBEAT,
    INSTANCES,
    SEARCH,
    SUBSCRIPTIONS,
    amf_info,
    guami,
    profile,
    service,
    uri,
)
from tests.scef.t8 import ScsAs
from tests.support.lab import ok, refused
from tests.support.releases import Release
from tests.support.shared import official

OFFER = "--tolerant would serve this"
WANTED = f"{SEARCH}?target-nf-type=AMF&requester-nf-type=SMF"
RANGE = {"start": "1", "end": "9"}
AT_SERVICE = service("namf-comm", ipEndPoints=[{"ipv4Address": "192.0.2.7"}])

# What the profile has, the JSON Pointer of the finding, and how the finding says it was served.
SLIPS = {
    "null": ({"locality": None}, "/locality", "left out"),
    "empty text": ({"interPlmnFqdn": ""}, "/interPlmnFqdn", "left out"),
    "empty array": ({"sNssais": []}, "/sNssais", "left out"),
    "empty map": ({"nfServiceList": {}}, "/nfServiceList", "left out"),
    "host name": ({"ipv4Addresses": ["amf.example"]}, "/ipv4Addresses/0", "kept"),
    "name without a dot": ({"fqdn": "oai_amf"}, "/fqdn", "kept"),
    "decimal SD": ({"sNssais": [{"sst": 1, "sd": "123"}]}, "/sNssais/0/sd", "'00007b'"),
    "SD with 0x": ({"sNssais": [{"sst": 1, "sd": "0xA1"}]}, "/sNssais/0/sd", "'0000a1'"),
    "decimal region": ({"amfInfo": amf_info(amfRegionId="128")}, "/amfInfo/amfRegionId", "'80'"),
    "AMF id in parts": (
        {"amfInfo": amf_info(guamiList=[guami("128:1:0")])},
        "/amfInfo/guamiList/0/amfId",
        "'800040'",
    ),
    "basic time": ({"recoveryTime": "20290531T235959"}, "/recoveryTime", "2029-05-31T23:59:59Z"),
    "upper-case IPv6": ({"ipv6Addresses": ["2001:DB8::01"]}, "/ipv6Addresses/0", "2001:db8::1"),
    "number as text": ({"priority": "5"}, "/priority", "read as 5"),
    "boolean as text": ({"nfServicePersistence": "true"}, "/nfServicePersistence", "read as true"),
    "bare item": ({"sNssais": {"sst": 1}}, "/sNssais", "repaired"),
    "array of one": ({"locality": ["east"]}, "/locality", "'east'"),
    "misspelt required member": ({"sNssais": [{"SST": 1}]}, "/sNssais/0/sst", "read as 1"),
    "bounds and a pattern": (
        {"udmInfo": {"supiRanges": [RANGE | {"pattern": "^imsi-1$"}]}},
        "/udmInfo/supiRanges/0/pattern",
        "left out",
    ),
    "invalid detail": ({"load": 700}, "/load", "left out"),
}
# Leaving these out would widen what the NF serves, or to whom.
NOT_PLAIN = {
    "SD beyond 24 bits": ({"sNssais": [{"sst": 1, "sd": "99999999"}]}, "/sNssais/0/sd"),
    "slice without SST": ({"sNssais": [{"sd": "00000a"}]}, "/sNssais/0/sst"),
    "rule of access": ({"allowedPlmns": [{"mcc": "1", "mnc": "01"}]}, "/allowedPlmns/0/mcc"),
    "blank rule of access": ({"allowedNfDomains": [None]}, "/allowedNfDomains/0"),
    "info of another type": ({"udmInfo": 7}, "/udmInfo"),
    "empty required member": ({"nfType": None}, "/nfType"),
}


@pytest.fixture(params=["own", 19])
def documents(request):
    return {} if request.param == "own" else {"specs": official(request.param)}


@pytest.fixture
def tolerant(lab_with):
    return lab_with(tolerant=True)


def errors(lab):
    return [one for one in lab.findings() if one["level"] == "error"]


@pytest.mark.parametrize(("members", "at", "served_as"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_served_with_one_error(lab_with, documents, members, at, served_as):
    lab, nf = lab_with(tolerant=True, **documents), profile(**members)
    assert lab.unjudged.put(uri(nf), json=nf).status_code == 201
    [finding] = errors(lab)
    assert finding["params"] == [at]
    assert served_as in finding["reasons"][at]
    assert [one["verdict"] for one in lab.verdicts()] == ["fail"]
    assert len(ok(lab.unjudged.get(WANTED))["nfInstances"]) == 1


@pytest.mark.parametrize("members", [one[0] for one in SLIPS.values()], ids=SLIPS)
def test_by_default_a_slip_is_refused_and_the_flag_is_named(lab, members):
    nf = profile(**members)
    refusal = lab.put(uri(nf), json=nf)
    assert refusal.status_code == 400
    assert refusal.json()["detail"].endswith(OFFER)
    assert len(errors(lab)) == 1


@pytest.mark.parametrize(("members", "at"), NOT_PLAIN.values(), ids=NOT_PLAIN)
def test_what_has_no_plain_intent_is_refused_in_every_mode(lab, tolerant, members, at):
    nf = profile() | members
    for each in (lab, tolerant):
        refusal = each.put(uri(nf), json=nf)
        assert refusal.status_code == 400
        assert [one["param"] for one in refusal.json()["invalidParams"]] == [at]
        assert OFFER not in refusal.text


def test_a_strict_lab_offers_no_repair(lab_with):
    nf = profile(priority="5")
    assert (
        OFFER
        not in refused(lab_with(strict=True).put(uri(nf), json=nf), 400, "INVALID_MSG_FORMAT")[
            "detail"
        ]
    )


def test_a_profile_gets_the_address_of_its_services(tolerant):
    nf = profile("AMF", AT_SERVICE)
    del nf["fqdn"]
    assert ok(tolerant.put(uri(nf), json=nf))["ipv4Addresses"] == ["192.0.2.7"]
    assert [one["params"] for one in errors(tolerant)] == [["/ipv4Addresses"]]


def test_slips_of_one_kind_are_one_finding(tolerant):
    nf = profile(locality=None, nsiList=[], priority="5")
    ok(tolerant.put(uri(nf), json=nf))
    assert sorted(one["params"] for one in errors(tolerant)) == [
        ["/locality", "/nsiList"],
        ["/priority"],
    ]


def test_a_condition_is_taken_out_of_its_type_s_name(tolerant, sink):
    data = {"nfStatusNotificationUri": sink.url, "subscrCond": {"NfTypeCond": {"nfType": "UPF"}}}
    assert ok(tolerant.post(SUBSCRIPTIONS, json=data))["subscrCond"] == {"nfType": "UPF"}
    assert [one["params"] for one in errors(tolerant)] == [["/subscrCond"]]


def test_an_invalid_part_of_a_subscription_is_not_left_out(tolerant, sink):
    data = {"nfStatusNotificationUri": sink.url, "validityTime": "soon"}
    refused(tolerant.post(SUBSCRIPTIONS, json=data), 400, "INVALID_MSG_FORMAT", "/validityTime")


@pytest.mark.parametrize("media_type", ["application/json", "text/plain", ""])
def test_a_patch_is_known_by_its_content(lab, tolerant, media_type):
    nf, headers = profile(), {"Content-Type": media_type} if media_type else {}
    replies = []
    for each in (lab, tolerant):
        ok(each.put(uri(nf), json=nf))
        replies.append(
            each.request("PATCH", uri(nf), content=json.dumps(HEARTBEAT), headers=headers)
        )
    assert refused(replies[0], 415)["detail"].endswith(OFFER)
    assert replies[1].status_code == 204
    assert [one["params"] for one in errors(tolerant)] == [["header: Content-Type"]]


def test_a_misspelt_required_member_is_reported_once(tolerant):
    nf = profile()
    nf["NfType"] = nf.pop("nfType")
    assert "NfType" not in ok(tolerant.put(uri(nf), json=nf))
    assert [one["params"] for one in tolerant.findings()] == [["/nfType"]]


def test_null_in_a_merge_patch_is_not_left_out(tolerant, sink):
    status = ScsAs(tolerant, sink).subscribe_status(thresholdValues=[5])["self"]
    refused(tolerant.merge_patch(status, {"thresholdValues": None}), 400, "INVALID_MSG_FORMAT")


def test_a_merge_patch_is_not_taken_for_a_json_patch(tolerant):
    nf = profile()
    ok(tolerant.put(uri(nf), json=nf))
    assert OFFER not in refused(tolerant.merge_patch(uri(nf), {"load": 5}), 415)["detail"]


@pytest.mark.parametrize(
    ("query", "param", "found"),
    [
        ('snssais={"sst":1}', "snssais", 1),
        ('snssais={"sst":2}', "snssais", 0),
        ('snssais=[{"sst":"2"}]', "snssais", 0),
        ("snssais[sst]=1", "snssais[sst]", 1),
        ("snssais[sst]=2", "snssais[sst]", 0),
        ("limit=", "limit", 1),
        ("limit=5&limit=5", "limit", 1),
    ],
)
def test_a_parameter_is_repaired_and_then_filters(tolerant, query, param, found):
    nf = profile(sNssais=[{"sst": 1}])
    ok(tolerant.put(uri(nf), json=nf))
    assert len(ok(tolerant.get(f"{WANTED}&{query}"))["nfInstances"]) == found
    assert [one["params"] for one in errors(tolerant)] == [[f"query: {param}"]]


@pytest.mark.parametrize("query", ["limit=5&limit=6", "limit=many", 'snssais={"sd":"00000a"}'])
def test_a_parameter_without_a_plain_intent_is_refused(tolerant, query):
    assert (
        OFFER not in refused(tolerant.get(f"{WANTED}&{query}"), 400, "INVALID_MSG_FORMAT")["detail"]
    )


def test_limits_are_not_relaxed(tolerant):
    deep = json.loads('{"a":' * 40 + "1" + "}" * 40)
    nf = profile(customInfo=deep, priority="5")
    assert "nesting" in refused(tolerant.put(uri(nf), json=nf), 400, "INVALID_MSG_FORMAT")["detail"]
    nf = profile(customInfo={"padding": "x" * 70_000}, priority="5")
    detail = refused(tolerant.put(uri(nf), json=nf), 400, "INVALID_MSG_FORMAT")["detail"]
    assert "up to its first violation" in detail
    assert ok(tolerant.get(INSTANCES))["totalItemCount"] == 0


def test_the_address_rule_is_not_relaxed(start_lab, sink):
    lab = start_lab(tolerant=True, allow_callbacks=[])
    ok(lab.post(SUBSCRIPTIONS, json={"nfStatusNotificationUri": sink.url.removeprefix("http://")}))
    ok(lab.put(uri(profile()), json=profile()))
    lab.settle()
    assert [entry["outcome"] for entry in lab.journal("notification")] == ["blocked"]
    assert sink.received == []


def test_a_mock_repairs_too(start_lab, tmp_path):
    Release().write(tmp_path / "set")
    lab = start_lab(tolerant=True, mock=["set/TS00002_Npets.yaml"])
    created = lab.unjudged.post("/npets/v1/pets", json={"name": 7, "kind": None, "id": ""})
    assert (created.status_code, created.json()["name"]) == (201, "7")
    found = {one["params"][0]: one["level"] for one in lab.findings() if one["level"] != "note"}
    assert found == {"/name": "error", "/kind": "error", "/id": "warning"}
    # The mock acts on nothing, so any optional member can go.
    assert lab.unjudged.put("/npets/v1/pets/1", json={"grams": 0}).status_code == 204
    refused(lab.unjudged.post("/npets/v1/pets", json={"name": "x" * 10}), 400, "INVALID_MSG_FORMAT")
