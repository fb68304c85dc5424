"""Requests on which other T8 servers and tools have failed, read from the reference material."""

import json

import pytest

from tests.scef.t8 import ScsAs
from tests.support.lab import ok
from tests.support.shared import official, reference


@pytest.fixture
def play(sink):
    cases = json.loads(reference("interop", "field-cases.json").read_text())

    def play(lab, name):
        [case] = [case for case in cases if case["id"] == name]
        request = json.loads(json.dumps(case["request"]).replace("{callback}", sink.url))
        response = lab.request(request["method"], request["path"], json=request.get("body"))
        assert response.status_code in case["expected"]["status"], response.text
        return response

    return play


def test_a_one_time_location_request_is_answered(lab, play, sink):
    """TS 29.122 clause 5.3.3.2.3.4."""
    assert ok(lab.get(ScsAs(lab, sink, "af-lab").monitoring)) == []
    assert "cellId" in play(lab, "t8-one-time-location").json()["locationInfo"]


def test_a_subscription_without_a_bound_is_refused(lab, play):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 2."""
    assert play(lab, "t8-needs-a-bound").headers["Content-Type"] == "application/problem+json"


def test_reachability_is_reported(af, lab, play):
    """TS 29.122 clause 4.4.2.3."""
    ok(lab.put("/lab/v1/ues/new@example.com", json={"msisdn": "15555550100", "reachable": False}))
    response = play(lab, "t8-feature-request")
    assert response.json()["self"] == response.headers["Location"]
    lab.patch_ue("new@example.com", reachable=True)
    assert [report["monitoringType"] for report in af.reports()] == ["UE_REACHABILITY"]


def test_a_query_parameter_can_be_json(lab_with, play):
    """TS 29.122 clause 5.3.3.2.3.1."""
    lab = lab_with(specs=official(18))
    response = play(lab, "tool-json-query-param")
    assert response.json() == []
    assert lab.get(response.request.url.copy_with(query=b"ip-addrs=%5B")).status_code == 400


def test_ecr_is_served_from_files_with_tabs_and_no_operation_ids(lab_with, play):
    """TS 29.122 clause 5.12.3.2.2."""
    assert play(lab_with(specs=official(18)), "tool-yaml-tabs").json() == {"supportedFeatures": "0"}
