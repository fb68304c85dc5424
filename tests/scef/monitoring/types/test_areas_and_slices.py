"""Counting UEs in an area, a UAV's presence, and the status of a slice."""

import pytest

from tests.scef.t8 import FLEET, HOME, UE1, UE2, UE3, UE4, cell, circle, essence, mask
from tests.support.lab import ok, refused

COUNT, PRESENCE = "NUMBER_OF_UES_IN_AN_AREA", "AREA_OF_INTEREST"
UES, SESSIONS = "NUM_OF_REGD_UES", "NUM_OF_ESTD_PDU_SESSIONS"
CORNERS = [(47.995, 10.99), (47.995, 11.02), (48.005, 11.02), (48.005, 10.99)]
OVER_CELLS_1_AND_2 = {
    "shape": "POLYGON",
    "pointList": [{"lat": lat, "lon": lon} for lat, lon in CORNERS],
}


def counted(af, *features, **members):
    return af.ask(COUNT, *features, **members)["uePerLocationReport"]


@pytest.mark.parametrize(
    ("area", "count"),
    [
        ({}, 20),
        ({"locationArea": {"cellIds": [cell(1)]}}, 3),
        ({"locationArea": {"trackingAreaIds": ["00101000001"]}}, 8),
        ({"locationArea": {"civicAddresses": [{"PC": "10002"}]}}, 3),
        ({"locationArea": {"geographicAreas": [OVER_CELLS_1_AND_2]}}, 6),
        ({"locationArea": {"geographicAreas": [circle(0, 0, 1000)]}}, 0),
        ({"locationArea5G": {"nwAreaInfo": {"tais": [{"plmnId": HOME, "tac": "000002"}]}}}, 6),
    ],
)
def test_ues_are_counted_in_any_kind_of_area(af, area, count):
    """TS 29.122 clause 4.4.2.2.3."""
    assert counted(af, 12, **area) == {"ueCount": count}


def test_the_count_follows_the_network_and_names_members_of_groups(af, lab):
    """TS 29.122 clause 5.3.2.3.4."""
    area = {"cellIds": [cell(1)]}
    ok(lab.put("/lab/v1/groups/vans@example.com", json={"members": [UE1, UE4]}))
    lab.patch_ue(UE2, registered=False)
    lab.patch_ue(UE4, cell=cell(1))
    assert counted(af, locationArea=area, externalGroupId=FLEET) == {
        "ueCount": 2,
        "externalIds": [UE1, UE3],
    }
    both = counted(af, locationArea=area, addExtGroupId=[FLEET, "vans@example.com"])
    assert both["externalIds"] == [UE1, UE3, UE4]


def test_each_form_of_area_has_its_feature(af):
    """TS 29.122 table 5.3.4-1, features 8 and 12."""
    area = {"geographicAreas": [OVER_CELLS_1_AND_2]}
    refused(af.post(COUNT, locationArea5G=area), 400, "EVENT_FEATURE_MISMATCH")
    response = af.post(COUNT, locationArea=area, supportedFeatures=mask(12))
    refused(response, 400, "EVENT_FEATURE_MISMATCH")
    assert counted(af, locationArea5G=area, supportedFeatures=mask(12)) == {"ueCount": 6}


@pytest.mark.parametrize(
    ("members", "param"),
    [
        ({"maximumNumberOfReports": 2}, "/maximumNumberOfReports"),
        ({"locationType": "CURRENT_LOCATION"}, "/locationType"),
        ({"locationArea": {"cellIds": ["00101000000099"]}}, "/locationArea"),
    ],
)
def test_a_count_that_cannot_be_made(af, members, param):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 4."""
    refused(af.post(COUNT, **members), 400, "MANDATORY_IE_INCORRECT", param)


def test_feature_21_counts_uavs(af, lab):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 14."""
    lab.patch_ue(UE1, uavId="drone-1")
    lab.patch_ue(UE2, uavId="drone-2")
    ok(lab.put(f"/lab/v1/ues/{UE2}/sessions/2", json={"dnn": "aerial"}))
    assert counted(af, subType="AERIAL_UE") == {"ueCount": 20}
    for flag, uavs in (None, ["drone-1", "drone-2"]), (True, ["drone-2"]), (False, ["drone-1"]):
        report = counted(af, 12, 21, subType="AERIAL_UE", sesEstInd=flag)
        assert report == {"ueCount": len(uavs), "servLevelDevIds": uavs}


def test_a_uav_is_reported_as_it_enters_and_leaves(af, lab):
    """TS 29.122 clause 5.3.2.4.3."""
    refused(af.post(PRESENCE), 400, "MANDATORY_IE_MISSING", "/locationArea")
    lab.patch_ue(UE1, uavId="drone-1")
    created = af.subscribe(PRESENCE, locationArea={"cellIds": [cell(2), cell(3)]})
    assert created["monitoringEventReport"]["uavPresInd"] is False
    for number in 2, 3, 6:
        lab.patch_ue(UE1, cell=cell(number))
    assert af.told() == [{"uavPresInd": i, "servLevelDevId": "drone-1"} for i in (True, False)]


def test_a_uav_policy_cuts_the_uav_off(af, lab):
    """TS 29.122 clause 5.3.2.3.11."""
    policy = {"uavMoveInd": False, "revokeInd": True}
    af.subscribe(PRESENCE, locationArea={"cellIds": [cell(2)]}, uavPolicy=policy)
    lab.patch_ue(UE1, cell=cell(2))
    assert ok(lab.get(f"/lab/v1/ues/{UE1}/sessions"))["total"] == 1
    lab.patch_ue(UE1, cell=cell(3))
    assert ok(lab.get(f"/lab/v1/ues/{UE1}/sessions"))["total"] == 0


def test_a_slice_is_read_once(af):
    """TS 29.122 table 5.3.2.1.2-1 NOTES 13 and 15."""
    report = af.ask(UES, immediateRep=True, nsRepFormat="NUMERICAL")
    assert essence(report) == {"nSStatusInfo": {"reachedNumUes": {"numericValNumUes": 3}}}
    report = af.ask(
        SESSIONS, immediateRep=True, nsRepFormat="PERCENTAGE", snssai=None, afServiceId="broadband"
    )
    assert essence(report) == {
        "nSStatusInfo": {"reachedNumPduSess": {"percValueNumPduSess": 10}},
        "afServiceId": "broadband",
    }


def test_a_slice_is_reported_periodically(af, lab):
    """TS 23.502 clause 4.15.3.2.10."""
    created = af.subscribe(SESSIONS, repPeriod=60, nsRepFormat="NUMERICAL")
    assert "monitoringEventReport" not in created
    lab.advance(60)
    lab.patch_ue(UE4, registered=False)
    lab.advance(60)
    counts = [report["nSStatusInfo"]["reachedNumPduSess"] for report in af.reports()]
    assert counts == [{"numericValNumPduSess": 20}, {"numericValNumPduSess": 19}]


def test_a_threshold_is_reported_once_each_way(af, lab):
    """TS 23.502 clause 4.15.3.2.10."""
    created = af.subscribe(UES, tgtNsThreshold={"percValueNumUes": 40}, immediateRep=True)
    assert created["monitoringEventReport"]["nSStatusInfo"] == {
        "reachedNumUes": {"percValueNumUes": 30}
    }
    for ue in UE4, "ue5@example.com":
        lab.patch_ue(ue, slices=["1", "2-000001"])
    for ue in UE1, UE2, UE3:
        lab.patch_ue(ue, registered=False)
    ok(lab.merge_patch("/lab/v1/slices/2-000001", {"maxUes": 4}))
    shares = [report["nSStatusInfo"]["reachedNumUes"] for report in af.reports()]
    assert shares == [{"percValueNumUes": share} for share in (40, 30, 50)]


def test_a_subscription_ends_with_its_slice(af, lab):
    """TS 29.122 clause 4.4.2.4."""
    ok(lab.put("/lab/v1/slices/3", json={}))
    response = af.post(UES, snssai={"sst": 3}, repPeriod=60, nsRepFormat="PERCENTAGE")
    refused(response, 400, "OPTIONAL_IE_INCORRECT", "/nsRepFormat")
    created = af.subscribe(UES, snssai={"sst": 3}, repPeriod=60, nsRepFormat="NUMERICAL")
    ok(lab.delete("/lab/v1/slices/3"))
    lab.advance(60)
    assert af.heard() == [{"cancelInd": True}]
    assert not af.exists(created)


THRESHOLD = {"tgtNsThreshold": {"numericValNumUes": 5}}


@pytest.mark.parametrize(
    ("members", "cause", "param"),
    [
        ({}, "MANDATORY_IE_MISSING", "/repPeriod"),
        ({"repPeriod": 60}, "MANDATORY_IE_MISSING", "/nsRepFormat"),
        (THRESHOLD | {"repPeriod": 60}, "OPTIONAL_IE_INCORRECT", "/repPeriod"),
        (THRESHOLD | {"maximumNumberOfReports": 1}, "OPTIONAL_IE_INCORRECT", "/tgtNsThreshold"),
        (THRESHOLD | {"afServiceId": "control"}, "OPTIONAL_IE_INCORRECT", "/afServiceId"),
        (THRESHOLD | {"snssai": {"sst": 9}}, "MANDATORY_IE_INCORRECT", "/snssai"),
        (
            {"tgtNsThreshold": {"numericValNumPduSess": 5}},
            "OPTIONAL_IE_INCORRECT",
            "/tgtNsThreshold",
        ),
    ],
)
def test_a_slice_request_has_exactly_one_mode(af, members, cause, param):
    """TS 29.122 table 5.3.2.1.2-1 NOTES 13 and 15."""
    refused(af.post(UES, **members), 400, cause, param)


def slice_counts(af):
    return [report["nSStatusInfo"]["reachedNumUes"]["numericValNumUes"] for report in af.reports()]


EACH_MINUTE = {"repPeriod": 60, "nsRepFormat": "NUMERICAL", "maximumNumberOfReports": 3}


def test_a_patch_follows_an_af_service_to_its_new_slice_and_keeps_the_count(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(UES, 28, snssai=None, afServiceId="control", **EACH_MINUTE)
    lab.advance(60)
    assert slice_counts(af) != [20]
    ok(lab.merge_patch("/lab/v1/slices/2-000001", {"afServiceId": None}))
    ok(lab.merge_patch("/lab/v1/slices/1", {"afServiceId": "control"}))
    more = [{"op": "replace", "path": "/maximumNumberOfReports", "value": 4}]
    ok(lab.json_patch(created["self"], more))
    assert af.exists(created)
    lab.advance(600)
    assert slice_counts(af) == [20, 20, 20]
    assert not af.exists(created)


def test_a_slice_is_reported_as_before_when_a_groups_only_type_comes_and_goes(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    created = af.subscribe(UES, 5, 24, 28, externalGroupId=FLEET, snssai={"sst": 1}, **EACH_MINUTE)
    lab.advance(90)
    assert slice_counts(af) == [20]
    roaming = [{"op": "add", "path": "/addnMonTypes", "value": ["ROAMING_STATUS"]}]
    ok(lab.json_patch(created["self"], roaming))
    assert [report["externalId"] for report in af.reports()] == [UE1, UE2, UE3]
    lab.advance(30)
    assert slice_counts(af) == [20]
    lab.advance(30)
    ok(lab.json_patch(created["self"], [{"op": "remove", "path": "/addnMonTypes"}]))
    lab.advance(30)
    assert slice_counts(af) == [20]
    assert not af.exists(created)


def test_a_ue_changes_its_area_when_its_cell_does(af, lab):
    af.subscribe("AREA_OF_INTEREST", locationArea={"trackingAreaIds": ["000002"]})
    af.subscribe("LOCATION_REPORTING", accuracy="TA_RA")
    lab.patch_cell(cell(1), tac="000002")
    told = {report["monitoringType"]: report for report in af.reports()}
    assert told["AREA_OF_INTEREST"]["uavPresInd"]
    assert told["LOCATION_REPORTING"]["locationInfo"]["trackingAreaId"] == "00101000002"
    lab.patch_cell(cell(1), radius=600)
    lab.patch_ue(UE1, idle=True)
    assert af.heard() == []


def test_a_shape_that_can_hold_no_ue_gets_a_note(af, lab):
    nowhere = {"lat": 1, "lon": 1}
    void = [{"shape": name, "point": nowhere} for name in ("POINT", "POLYGON", "SPIRAL")]
    shapes = [circle(48, 11, 100), circle(1, 1, 100), *void]
    assert counted(af, 12, locationArea5G={"geographicAreas": shapes}) == {"ueCount": 3}
    [note] = lab.findings()
    assert note["params"] == [f"/locationArea5G/geographicAreas/{index}" for index in (2, 3, 4)]


def test_a_slice_has_no_percentage_while_it_has_no_limit(af, lab):
    """TS 23.502 clause 4.15.3.2.10.1 step 7."""
    url = "/lab/v1/slices/2-000001"
    af.subscribe("NUM_OF_REGD_UES", tgtNsThreshold={"percValueNumUes": 20})
    af.subscribe("NUM_OF_REGD_UES", repPeriod=10, nsRepFormat="PERCENTAGE")
    ok(lab.merge_patch(url, {"maxUes": None}))
    lab.advance(10)
    assert af.heard() == []
    ok(lab.merge_patch(url, {"maxUes": 30}))
    lab.advance(10)
    assert af.told() == [{"nSStatusInfo": {"reachedNumUes": {"percValueNumUes": 10}}}] * 2


def test_the_reply_to_a_one_time_request_about_a_slice_has_no_expiry(af, lab):
    """TS 29.122 table 5.3.2.1.2-1."""
    members = {"nsRepFormat": "NUMERICAL", "monitorExpireTime": lab.time_in(60)}
    made = af.subscribe("NUM_OF_REGD_UES", 11, repPeriod=10, **members)
    assert "monitorExpireTime" in made
    once = af.body("NUM_OF_REGD_UES", 11, maximumNumberOfReports=1, immediateRep=True, **members)
    assert "monitorExpireTime" not in ok(lab.put(made["self"], json=once))
