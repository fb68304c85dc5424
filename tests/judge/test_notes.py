"""What a lawful message has beyond its document gets a note, and the sender still passes."""

from xml.etree import ElementTree

import pytest

from tests.nrf.kit import SEARCH, SUBSCRIPTIONS, profile, service, uri
from tests.support.lab import ok, refused
from tests.support.releases import Release
from tests.support.shared import official

WANTED = f"{SEARCH}?target-nf-type=AMF&requester-nf-type=SMF"


def only(lab, level):
    [finding] = lab.findings()
    assert finding["level"] == level
    return finding


@pytest.mark.parametrize("settings", [{}, {"strict": True}], ids=["default", "strict"])
def test_an_unknown_member_is_noted_with_the_near_name(lab_with, settings):
    lab = lab_with(**settings)
    nf = profile("AMF", service("namf-comm", priorty=1), heartbeatTimer=5, colour="red")
    ok(lab.put(uri(nf), json=nf))
    assert only(lab, "note")["reasons"] == {
        "/nfServiceList/namf-comm/priorty": "is not known; did you mean priority?",
        "/heartbeatTimer": "is not known; did you mean heartBeatTimer?",
        "/colour": "is not known",
    }
    [verdict] = lab.verdicts()
    assert verdict["verdict"] == "pass"
    assert [one["count"] for one in verdict["operations"][0]["notes"]] == [1]


def test_a_lawful_profile_with_vendor_data_gets_no_finding(lab):
    nf = profile(customInfo={"any": {"thing": 1}}, nfType="CUSTOM_PROBE")
    ok(lab.put(uri(nf), json=nf))
    assert lab.findings() == []


def test_a_respelt_value_of_an_open_enumeration_is_noted(lab):
    nf = profile("amf")
    ok(lab.put(uri(nf), json=nf))
    assert "did you mean AMF?" in only(lab, "note")["reasons"]["/nfType"]


def test_an_unknown_parameter_of_a_search_is_noted_with_the_near_name(lab_with):
    for lab in (lab_with(), lab_with(strict=True)):
        ok(lab.get(f"{WANTED}&supii=imsi-001010000000001"))
        assert only(lab, "note")["reasons"] == {"query: supii": "is not known; did you mean supi?"}


def test_a_body_that_the_operation_does_not_take_is_noted(lab):
    ok(lab.request("GET", WANTED, json={"supi": "imsi-001010000000001"}))
    assert "takes no body" in only(lab, "note")["detail"]


def test_a_member_for_each_parameter_is_a_breach_and_is_ignored(lab, lab_with):
    ok(lab.get(f"{WANTED}&snssais[sst]=9"))
    assert "so it is ignored; --tolerant" in only(lab, "warning")["detail"]
    strict = lab_with(strict=True).get(f"{WANTED}&snssais[sst]=9")
    refused(strict, 400, "OPTIONAL_QUERY_PARAM_INCORRECT", "query: snssais[sst]")


@pytest.mark.parametrize("names", ["namf-comm%2Cnamf-evts", '["namf-comm"]'])
def test_a_list_in_another_notation_is_read_with_a_warning(lab, names):
    for nf in (profile("AMF", service("namf-comm")), profile("AMF", service("namf-mt"), number=2)):
        ok(lab.put(uri(nf), json=nf))
    assert len(ok(lab.get(f"{WANTED}&service-names={names}"))["nfInstances"]) == 1
    assert only(lab, "warning")["params"] == ["query: service-names"]


def test_an_encoded_comma_in_free_text_is_data_and_is_noted(lab):
    ok(lab.get(f"{WANTED}&group-id-list=g1%2Cg2"))
    assert only(lab, "note")["params"] == ["query: group-id-list"]


def test_a_mock_reads_encoded_commas_between_enumerated_values(start_lab):
    lab = start_lab(mock=[str(official(18) / "TS29503_Nudm_SDM.yaml")])
    ok(lab.unjudged.get("/nudm-sdm/v2/imsi-001010000000001?dataset-names=AM%2CSMF_SEL"))
    [finding] = [one for one in lab.findings() if one["level"] != "note"]
    assert (finding["level"], finding["params"]) == ("warning", ["query: dataset-names"])


@pytest.mark.parametrize("members", [{"subscriptionId": ""}, {"nrfSupportedFeatures": None}])
def test_the_value_of_a_read_only_member_does_not_matter(lab, sink, members):
    data = {"nfStatusNotificationUri": sink.url, "reqNfType": "SMF"}
    created = lab.post(SUBSCRIPTIONS, json=data | members)
    assert created.status_code == 201
    assert only(lab, "warning")["params"] == [f"/{name}" for name in members]


@pytest.mark.parametrize(("agent", "notes"), [("AUSF", 1), ("AUSF-1", 0), ("curl/8", 0)])
def test_a_user_agent_that_is_only_the_nf_type_is_noted(lab, agent, notes):
    ok(lab.get(WANTED, headers={"User-Agent": agent}))
    assert [one["level"] for one in lab.findings()] == ["note"] * notes


def test_a_verdict_names_the_documents_that_it_rests_on(start_lab, tmp_path):
    Release().write(tmp_path / "set")
    lab = start_lab(mock=["set/TS00002_Npets.yaml"])
    ok(lab.get(WANTED, headers={"User-Agent": "SMF-1"}))
    ok(lab.unjudged.get("/npets/v1/pets/1", headers={"User-Agent": "SMF-2"}))
    first, second = (one["documents"] for one in lab.verdicts())
    assert first == ["sbilab's own documents"]
    assert second == ["TS 00.002 V18.1.0"]
    report = ElementTree.fromstring(lab.call("GET", "/verdicts.xml"))
    assert [one.get("value") for one in report.iter("property")] == first + second
