"""The URIs of created resources, and the features where two of them meet."""

import re

import pytest

from tests.scef.t8 import ECR, UE1, UE2, mask
from tests.support.lab import ok, refused

LOCATION, DELIVERY = "LOCATION_REPORTING", "DOWNLINK_DATA_DELIVERY_STATUS"


def test_a_subscription_is_created_under_the_collection_of_its_client(af, lab):
    """TS 29.122 clauses 5.3.3.2.3.4 and 5.9.3.2.3.4."""
    for collection, created in (
        (af.monitoring, af.post("LOSS_OF_CONNECTIVITY")),
        (af.status, af.post_status()),
    ):
        location = created.headers["Location"]
        assert created.status_code == 201
        assert re.fullmatch(re.escape(lab.url + collection) + "/[^/?#]+", location)
        assert ok(lab.get(location)) == created.json()


def test_a_report_at_hand_replaces_the_subscription_only_for_a_one_time_request(af, lab):
    """TS 29.122 clause 5.3.3.2.3.4."""
    report = af.ask("ROAMING_STATUS")
    assert (report["monitoringType"], report["externalId"]) == ("ROAMING_STATUS", UE1)
    assert ok(lab.get(af.monitoring)) == []
    assert af.post("ROAMING_STATUS", maximumNumberOfReports=2).status_code == 201

    for ue, ennb in (UE1, ()), (UE2, (24,)):
        lab.patch_ue(ue, reachable=False)
        assert af.post(LOCATION, *ennb, externalId=ue, maximumNumberOfReports=1).status_code == 201


def test_a_ue_is_reported_when_sms_can_reach_it_again(af, lab):
    """TS 29.122 table 5.3.4-1, feature 2."""
    lab.patch_ue(UE1, reachable=False)
    af.subscribe("UE_REACHABILITY", reachabilityType="SMS", maximumNumberOfReports=1)
    assert af.told() == []
    lab.patch_ue(UE1, reachable=True)
    assert af.told() == [{"reachabilityType": "SMS"}]


@pytest.mark.parametrize(
    ("feature", "enough", "too_little"),
    [
        (9, [(10,)], [()]),
        (16, [(1,), (2,)], [()]),
        (21, [(8, 12)], [(8,), (12,)]),
        (22, [(18,)], [(3,)]),
        (23, [(13,), (14,)], [()]),
    ],
)
def test_a_feature_is_agreed_only_beside_those_it_needs(af, feature, enough, too_little):
    """TS 29.122 table 5.3.4-1."""
    for others in (*enough, *too_little):
        agreed = ok(af.post("COMMUNICATION_FAILURE", feature, *others))
        kept = [feature] * (others in enough)
        assert agreed["supportedFeatures"] == mask(6, *others, *kept)


@pytest.mark.parametrize(("features", "reports"), [((), 2), ((23,), 1)])
def test_feature_23_selects_the_sessions_whose_downlink_data_counts(af, lab, features, reports):
    """TS 29.122 table 5.3.4-1."""
    ok(lab.put(f"/lab/v1/ues/{UE1}/sessions/2", json={"dnn": "ims"}))
    af.subscribe(DELIVERY, *features, dnn="ims")
    lab.patch_ue(UE1, reachable=False)
    for session in 1, 2:
        af.happen("DOWNLINK_DATA", session=session)
    assert len(af.reports()) == reports


def test_the_features_of_5g_are_served_for_a_ue_in_the_epc_too(af, lab):
    """TS 29.122 table 5.3.4-1 has them for 5G alone. The lab is SCEF and NEF for every UE."""
    lab.patch_ue(UE1, core="EPC")
    of_5g = (12, 14, 15, 17, 18, 19, 21, 25, 26)
    assert af.subscribe(DELIVERY, 8, *of_5g)["supportedFeatures"] == mask(8, *of_5g)
    lab.patch_ue(UE1, reachable=False)
    af.happen("DOWNLINK_DATA")
    assert [report["dddStatus"] for report in af.reports()] == ["BUFFERED"]


def test_configuring_ecr_has_the_common_errors_and_no_query_parameter(lab):
    """TS 29.122 clause 5.12.3.3.2 and table 5.2.6-1."""
    url, body = f"{ECR}/configure", {"supportedFeatures": "0", "externalId": UE1}
    refused(
        lab.post(url, headers={"Content-Type": "application/json"}), 400, "MANDATORY_IE_MISSING"
    )
    refused(lab.post(url, content=b"{}", headers={"Content-Type": "text/plain"}), 415)
    found = len(lab.findings())
    reply = lab.post(url, json=body | {"allowedPlmnIds": []}, params={"colour": "red"})
    assert reply.status_code == 200
    assert [finding["params"] for finding in lab.findings()[found:]] == [["query: colour"]]
