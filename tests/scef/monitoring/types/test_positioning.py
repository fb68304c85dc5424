"""What causes a location report, heights, allowed areas, and ranging."""

import pytest

from tests.scef.t8 import FLEET, UE1, UE2, UE3, cell, circle
from tests.support.lab import ok, refused

LOCATION, ELCS, RANGING = "LOCATION_REPORTING", 18, 36
HERE, NORTH = {"lat": 48.0, "lon": 11.0}, {"lat": 48.001, "lon": 11.0}
FENCE = {
    "ldrType": "ENTERING_INTO_AREA",
    "locationArea5G": {"geographicAreas": [circle(48.02, 11.03, 300)]},
}


def causes(af):
    return [report["locationInfo"].get("ldrType") for report in af.reports()]


def related(*names):
    return {name: {"applicationlayerId": name, "relatedUeType": "REFERENCE_UE"} for name in names}


@pytest.mark.parametrize(
    "members",
    [
        FENCE | {"maxRptExpireIntvl": 60},
        {"ldrType": "MOTION", "linearDistance": 100, "repPeriod": 60},
    ],
)
def test_a_report_that_only_the_time_forces_names_no_event(af, lab, members):
    """TS 29.122 table 5.3.2.3.5-1."""
    af.subscribe(LOCATION, ELCS, **members)
    lab.advance(61)
    lab.patch_ue(UE1, cell=cell(9))
    assert causes(af) == [None, members["ldrType"]]


def test_a_forced_report_does_not_displace_an_entry_that_is_held_back(af, lab):
    af.subscribe(LOCATION, ELCS, **FENCE, maxRptExpireIntvl=10, minimumReportInterval=60)
    lab.advance(10)
    lab.patch_ue(UE1, cell=cell(9))
    lab.advance(60)
    assert causes(af) == [None, "ENTERING_INTO_AREA"]


@pytest.mark.parametrize("members", [[UE1], []], ids=["members", "empty"])
def test_a_group_without_a_count_ends_with_its_window(af, lab, members):
    """TS 29.122 table 5.3.2.1.2-1."""
    lab.merge_patch(f"/lab/v1/groups/{FLEET}", {"members": members})
    window = {"startTime": lab.time_in(10), "stopTime": lab.time_in(20)}
    lasting = {"maximumNumberOfReports": None, "monitorExpireTime": lab.time_in(600)}
    created = af.subscribe(
        LOCATION, ELCS, 20, externalGroupId=FLEET, locTimeWindow=window, **lasting
    )
    lab.advance(19)
    assert len(af.reports()) == len(members)
    lab.advance(1)
    assert af.heard() == [{"cancelInd": True}]
    assert not af.exists(created)


def test_a_ue_that_joins_after_the_window_is_not_located(af, lab):
    window = {"startTime": lab.time_in(10), "stopTime": lab.time_in(20)}
    both = {"addnMonTypes": ["COMMUNICATION_FAILURE"], "locTimeWindow": window}
    af.subscribe(LOCATION, ELCS, 6, 20, 24, externalGroupId=FLEET, **both)
    lab.advance(100)
    af.heard()
    lab.patch_ue("ue4@example.com", groups=[FLEET])
    assert af.heard() == [{"addedExternalIds": ["ue4@example.com"]}]


@pytest.mark.parametrize(
    ("altitude", "metres", "fulfilled"), [(None, 10, False), (120, 1, False), (120, 10, True)]
)
def test_a_vertical_accuracy_needs_an_altitude(af, lab, altitude, metres, fulfilled):
    """TS 29.122 table 5.3.2.3.5-1 NOTE 1."""
    lab.patch_ue(UE1, position=HERE, positionAccuracy=5, altitude=altitude)
    qos = {
        "hAccuracy": 100,
        "vAccuracy": metres,
        "verticalRequested": True,
        "lcsQosClass": "ASSURED",
    }
    info = af.ask(LOCATION, ELCS, locQoS=qos, reportingLocEstInd=True)["locationInfo"]
    assert (info["qosFulfilInd"] == "REQUESTED_ACCURACY_FULFILLED") == fulfilled
    assert ("geographicArea" in info) == fulfilled
    assert not fulfilled or info["geographicArea"]["altitude"] == altitude


def test_feature_31_adds_the_user_location_but_no_finer_than_was_asked(af):
    """TS 29.122 table 5.3.2.3.5-1."""
    where = af.ask(LOCATION, 31)["locationInfo"]["userLocation"]["nrLocation"]
    assert (where["tai"]["tac"], where["ncgi"]["nrCellId"]) == ("000001", "000000001")
    assert "userLocation" not in af.ask(LOCATION, 31, accuracy="TA_RA")["locationInfo"]
    assert "userLocation" not in af.ask(LOCATION)["locationInfo"]


def test_with_feature_33_the_client_says_whether_it_wants_the_present_state(af, lab):
    """TS 29.122 table 5.3.2.1.2-1 and its NOTE 4."""
    assert af.ask("ROAMING_STATUS", 33, immediateRep=True)["roamingStatus"] is False
    assert "monitoringEventReport" not in af.subscribe("ROAMING_STATUS", 33)
    assert af.ask(LOCATION, 33, locationType="LAST_KNOWN_LOCATION", immediateRep=True)
    assert af.heard() == []

    current = af.subscribe(LOCATION, 33, maximumNumberOfReports=1)
    assert "monitoringEventReport" not in current
    [last] = af.heard()
    assert last["cancelInd"]
    assert last["monitoringEventReports"][0]["locationInfo"]["trackingAreaId"] == "00101000001"
    assert lab.findings() == []


def test_an_area_outside_those_that_the_ue_allows_is_refused(af, lab):
    """TS 29.122 tables 5.3.5.3-1 and 5.3.2.4.11-1."""
    lab.patch_ue(UE1, eventReportCells=[cell(1)])
    lab.patch_ue(UE2, eventReportCells=[cell(1), cell(9)])
    refused(af.post(LOCATION, ELCS, 34, **FENCE), 403, "REQUESTED_AREA_NOT_ALLOWED")
    refused(af.post(LOCATION, ELCS, **FENCE), 403)
    af.subscribe(LOCATION, ELCS, 34, externalGroupId=FLEET, **FENCE)
    for ue in UE1, UE2:
        lab.patch_ue(ue, cell=cell(9))
    assert [(one["externalId"], one.get("locFailureCause")) for one in af.reports()] == [
        (UE1, "REQUESTED_AREA_NOT_ALLOWED"),
        (UE2, None),
    ]


def test_ranging_measures_from_the_ue_to_each_related_one(af, lab):
    """TS 29.122 table 5.3.2.3.5-1."""
    lab.patch_ue(UE1, position=HERE, positionAccuracy=2, velocity={"speed": 30, "bearing": 0})
    moving = {"velocity": {"speed": 40, "bearing": 270}, "positionAccuracy": 1}
    lab.patch_ue(UE2, position=NORTH, applicationLayerId="car-2", **moving)
    lab.patch_ue(UE3, position=NORTH, applicationLayerId="car-3", reachable=False)
    results = ["RELATIVE_LOCATION", "RELATIVE_VELOCITY", "VELOCITY"]
    created = af.subscribe(
        LOCATION, ELCS, 24, RANGING, reqRangSlRes=results, relatedUes=related("car-2", "car-3")
    )
    info = created["monitoringEventReport"]["locationInfo"]
    assert info["relAppLayerId"] == "car-2"
    assert info["rangeDirection"] == {"distance": 111.2, "azimuthDirection": 0}
    assert info["twoDRelLoc"] == {"semiMajor": 3, "semiMinor": 3, "orientationAngle": 0}
    assert info["relVelocity"] == {"hSpeed": 50, "bearing": 53}
    assert info["ueVelocity"] == {"hSpeed": 30, "bearing": 0}
    assert "geographicArea" not in info
    assert "addnMonEventReports" not in created  # table 5.3.2.1.2-1 ties it to addnMonTypes
    [failed] = af.reports()
    assert (failed["locFailureCause"], failed["locationInfo"]["relAppLayerId"]) == (
        "UNSPECIFIED",
        "car-3",
    )


def test_ranging_gives_only_what_was_asked_and_uses_altitudes(af, lab):
    lab.patch_ue(UE1, position=HERE, altitude=10)
    lab.patch_ue(UE2, position=HERE, altitude=60, applicationLayerId="drone")

    def ask(*results):
        members = {"reqRangSlRes": results, "relatedUes": related("drone")}
        return af.ask(LOCATION, ELCS, RANGING, **members)["locationInfo"]

    assert ask("RANGING")["rangeDirection"] == {"distance": 50}
    assert ask("DIRECTION")["rangeDirection"]["elevationDirection"] == 90
    assert ask("ABSOLUTE_LOCATION")["geographicArea"]["point"] == HERE


def test_no_related_ue_is_lost_when_the_first_reports_use_up_the_count(af, lab):
    for ue, name in (UE1, "car-1"), (UE2, "car-2"), (UE3, "car-3"):
        lab.patch_ue(ue, position=HERE, applicationLayerId=name)
    members = {"reqRangSlRes": ["RANGING"], "relatedUes": related("car-2", "car-3")}
    created = af.subscribe(LOCATION, ELCS, RANGING, maximumNumberOfReports=2, **members)
    [last] = af.heard()
    reports = [created["monitoringEventReport"], *last["monitoringEventReports"]]
    assert [one["locationInfo"]["relAppLayerId"] for one in reports] == ["car-2", "car-3"]
    assert last["cancelInd"]


@pytest.mark.parametrize("members", [{}, FENCE | {"ldrType": "BEING_INSIDE_AREA"}])
def test_a_ue_without_a_position_moves_with_its_cell(af, lab, members):
    lab.patch_ue(UE2, cell=cell(1), position=HERE)
    lab.patch_ue(UE3, positioning="DENIED")
    af.subscribe(LOCATION, ELCS, externalGroupId=FLEET, reportingLocEstInd=True, **members)
    af.heard()
    there = {"lat": 48.02, "lon": 11.03}
    lab.patch_cell(cell(1), position=there)
    lab.patch_cell(cell(1), tac="000009")
    lab.patch_ue(UE1, idle=True)
    moves = [(r["externalId"], r["locationInfo"]["geographicArea"]["point"]) for r in af.reports()]
    assert moves == [(UE1, there)]


def test_an_unknown_qos_class_is_noted(af, lab):
    for name in "BEST_EFFORT", "ASSURED", "ASURED":
        qos = {"hAccuracy": 1, "lcsQosClass": name}
        af.ask(LOCATION, ELCS, reportingLocEstInd=True, locQoS=qos)
    assert [one["params"] for one in lab.findings()] == [["/locQoS/lcsQosClass"]]


@pytest.mark.parametrize("event", [FENCE, {"ldrType": "MOTION", "linearDistance": 100}])
def test_an_update_does_not_hide_the_move_of_a_sleeping_ue(af, lab, event):
    created = af.subscribe(LOCATION, ELCS, 11, **event)
    lab.patch_ue(UE1, state="PSM")
    ok(lab.put(created["self"], json=created | {"reportingLocEstInd": True}))
    lab.patch_ue(UE1, cell=cell(9))
    lab.patch_ue(UE1, state="CONNECTED")
    assert causes(af) == [event["ldrType"]]


def test_a_new_area_around_a_sleeping_ue_is_no_entry(af, lab):
    created = af.subscribe(LOCATION, ELCS, 11, **FENCE)
    lab.patch_ue(UE1, state="PSM")
    around = {"geographicAreas": [circle(48.0, 11.0, 300)]}
    ok(lab.put(created["self"], json=created | {"locationArea5G": around}))
    lab.patch_ue(UE1, state="CONNECTED")
    assert causes(af) == []


def test_an_area_event_leaves_the_rest_of_the_area_to_the_other_types(af, lab):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 12."""
    area = FENCE["locationArea5G"] | {"civicAddresses": [{"PC": "10002"}]}
    members = FENCE | {"addnMonTypes": ["AREA_OF_INTEREST"], "locationArea5G": area}
    af.subscribe(LOCATION, ELCS, 8, 12, 21, 24, **members)
    lab.patch_ue(UE1, cell=cell(2))
    assert af.told() == [{"uavPresInd": True}]


@pytest.mark.parametrize(("features", "count"), [((), 1), ((24,), 2)])
def test_a_delete_returns_several_reports_only_with_ennb(af, lab, features, count):
    """TS 29.122 clause 4.4.2.2.2.2."""
    related = {name: {"applicationlayerId": name, "relatedUeType": "LOCATED_UE"} for name in "ab"}
    members = {"reqRangSlRes": ["RANGING"], "relatedUes": related, "minimumReportInterval": 60}
    made = af.subscribe("LOCATION_REPORTING", 18, 36, *features, **members)
    lab.patch_ue(UE1, position={"lat": 48.001, "lon": 11})
    assert len(ok(lab.delete(made["self"]))) == count
