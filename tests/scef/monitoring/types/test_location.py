"""LOCATION_REPORTING, without and with eLCS."""

import pytest

from tests.scef.t8 import ABROAD, UE1, cell, circle, essence
from tests.support.lab import ok, refused

LOCATION = "LOCATION_REPORTING"
ELCS, MULTIQOS, EDGEAPP = 18, 22, 25
AROUND_CELL_2 = {"geographicAreas": [circle(48.0, 11.015, 300)]}


def places(af, member="cellId"):
    return [report["locationInfo"][member] for report in af.reports()]


def test_a_change_of_cell_is_reported_until_the_count_is_reached(af, lab, sink):
    """TS 29.122 clause 4.4.2.3. The report in the 201 is the first of the three."""
    created = af.subscribe(LOCATION, maximumNumberOfReports=3)
    assert created["monitoringEventReport"]["locationInfo"] == {
        "cellId": cell(1),
        "enodeBId": "00101000001",
        "trackingAreaId": "00101000001",
        "plmnId": "00101",
        "ageOfLocationInfo": 0,
    }
    assert "monitoringEventReport" not in ok(lab.get(created["self"]))

    for number in 2, 3, 4:
        lab.patch_ue(UE1, cell=cell(number))
    assert [body.get("cancelInd") for body in sink.received] == [None, True]
    assert places(af) == [cell(2), cell(3)]
    assert not af.exists(created)


@pytest.mark.parametrize(
    ("accuracy", "count", "finest"),
    [
        ("CGI_ECGI", 3, "cellId"),
        ("GEO_AREA", 3, "geographicArea"),
        ("ENODEB", 2, "enodeBId"),
        ("TA_RA", 2, "trackingAreaId"),
        ("PLMN", 1, "plmnId"),
    ],
)
def test_accuracy_decides_what_is_a_change_and_what_is_told(af, lab, accuracy, count, finest):
    """TS 23.682 clause 5.6.1.5."""
    af.subscribe(LOCATION, accuracy=accuracy)
    lab.patch_ue(UE1, position={"lat": 48.0001, "lon": 11.0})
    lab.patch_ue(UE1, cell=cell(2))
    lab.patch_ue(UE1, cell=cell(4))
    lab.patch_ue(UE1, servingPlmn=ABROAD)
    reports = af.reports()
    assert len(reports) == count
    levels = ["plmnId", "trackingAreaId", "enodeBId", "cellId", "geographicArea"]
    told = {"ageOfLocationInfo", *levels[: levels.index(finest) + 1]}
    assert set(reports[-1]["locationInfo"]) == told


def test_the_operator_sets_the_default_accuracy(client):
    """TS 29.122 clause 4.4.2.2.1."""
    info = client("af-1").ask(LOCATION, accuracy="TWAN_ID")["locationInfo"]
    assert set(info) == {"plmnId", "trackingAreaId", "ageOfLocationInfo"}


def test_a_civic_address_needs_feature_25(af, lab):
    """TS 29.122 clause 5.3.2.4.7."""
    assert "civicAddress" not in af.ask(LOCATION, accuracy="CIVIC_ADDR")["locationInfo"]
    af.subscribe(LOCATION, EDGEAPP, accuracy="CIVIC_ADDR")
    lab.patch_ue(UE1, cell=cell(5))
    assert places(af, "civicAddress") == [ok(lab.get(f"/lab/v1/cells/{cell(5)}"))["civicAddress"]]


def test_a_silent_ue_has_a_last_location_but_no_current_one(af, lab):
    """TS 29.122 clause 5.3.2.3.5: the age is in minutes."""
    lab.patch_ue(UE1, reachable=False)
    lab.patch_ue(UE1, cell=cell(7))
    lab.advance(150)
    info = af.ask(LOCATION, locationType="LAST_KNOWN_LOCATION")["locationInfo"]
    assert (info["cellId"], info["ageOfLocationInfo"]) == (cell(1), 2)
    assert ok(lab.get(af.monitoring)) == []

    waiting = af.subscribe(LOCATION, maximumNumberOfReports=1)
    lab.patch_ue(UE1, reachable=True)
    assert places(af) == [cell(7)]
    assert not af.exists(waiting)


def test_the_minimum_interval_holds_back_all_but_the_latest(af, lab):
    """TS 23.682 clause 5.6.1.5."""
    af.subscribe(LOCATION, minimumReportInterval=60)
    lab.patch_ue(UE1, cell=cell(2))
    lab.advance(20)
    lab.patch_ue(UE1, cell=cell(3))
    lab.advance(39)
    assert af.reports() == []
    lab.advance(1)
    [report] = af.reports()
    assert (report["locationInfo"]["cellId"], report["eventTime"]) == (cell(3), lab.time_in(-40))

    lab.patch_ue(UE1, cell=cell(4))
    assert af.reports() == []
    lab.advance(120)
    lab.patch_ue(UE1, cell=cell(5))
    assert places(af) == [cell(4), cell(5)]


def test_a_held_report_comes_with_the_deletion(af, lab):
    """TS 29.122 clause 5.3.3.3.3.5."""
    created = af.subscribe(LOCATION, minimumReportInterval=60)
    lab.patch_ue(UE1, cell=cell(2))
    [report] = ok(lab.delete(created["self"]))
    assert report["locationInfo"]["cellId"] == cell(2)
    lab.advance(60)
    assert af.heard() == []


def test_a_held_report_outlives_its_ue(af, lab):
    """TS 29.122 clause 4.4.2.4."""
    af.subscribe(LOCATION, minimumReportInterval=60)
    lab.patch_ue(UE1, cell=cell(2))
    ok(lab.delete(f"/lab/v1/ues/{UE1}"))
    [last] = af.heard()
    assert (len(last["monitoringEventReports"]), last["cancelInd"]) == (1, True)


def test_a_period_replaces_reports_on_change(af, lab):
    """TS 29.122 clause 5.3.2.1.2."""
    af.subscribe(LOCATION, repPeriod=10)
    lab.advance(15)
    lab.patch_ue(UE1, cell=cell(2))
    lab.advance(15)
    assert places(af) == [cell(1), cell(2), cell(2)]


def test_elcs_gives_the_position_inside_the_cell(af, lab):
    """TS 29.122 table 5.3.4-1, feature 18."""
    moving = {"speed": 50, "bearing": 90}
    lab.patch_ue(UE1, position={"lat": 48.001, "lon": 11.002}, positionAccuracy=5, velocity=moving)
    coarse = af.ask(LOCATION, accuracy="GEO_AREA")["locationInfo"]
    assert coarse["geographicArea"] == circle(48.0, 11.0, 500)

    fine = af.ask(LOCATION, ELCS, velocityRequested="VELOCITY_IS_REQUESTED")["locationInfo"]
    assert fine["geographicArea"] == circle(48.001, 11.002, 5)
    assert fine["ueVelocity"] == {"hSpeed": 50, "bearing": 90}
    for shape in "POINT", "POINT_UNCERTAINTY_ELLIPSE":
        report = af.ask(LOCATION, ELCS, supportedGADShapes=["POLYGON", shape])
        assert report["locationInfo"]["geographicArea"]["shape"] == shape

    af.subscribe(LOCATION, ELCS)
    lab.patch_ue(UE1, position={"lat": 48.0, "lon": 11.002})
    assert places(af, "geographicArea") == [circle(48.0, 11.002, 5)]


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        ({"positioning": "DENIED"}, "POSITIONING_DENIED"),
        ({"positioning": "UNSUPPORTED"}, "UNSUPPORTED_BY_UE"),
        ({"registered": False}, "NOT_REGISTED_UE"),
    ],
)
def test_positioning_can_fail(af, lab, state, cause):
    """TS 29.122 clause 5.3.2.4.11."""
    lab.patch_ue(UE1, **state)
    assert essence(af.ask(LOCATION, ELCS)) == {"locFailureCause": cause}


def test_the_last_location_will_do_while_it_is_young_enough(af, lab):
    """TS 29.122 clause 5.3.2.4.5."""
    either = {"locationType": "CURRENT_OR_LAST_KNOWN_LOCATION", "maximumNumberOfReports": 1}
    refused(af.post(LOCATION, **either), 400, "MANDATORY_IE_INCORRECT", "/locationType")
    lab.patch_ue(UE1, reachable=False)
    lab.advance(600)
    report = af.ask(LOCATION, ELCS, maxAgeOfLocEst=10, **either)
    assert report["locationInfo"]["ageOfLocationInfo"] == 10
    assert af.post(LOCATION, ELCS, maxAgeOfLocEst=9, **either).status_code == 201


@pytest.mark.parametrize(
    ("features", "quality", "metres", "fulfilled", "estimate", "achieved"),
    [
        ((), "ASSURED", 50, True, True, None),
        ((), "ASSURED", 10, False, False, None),
        ((), "BEST_EFFORT", 10, False, True, None),
        ((), "MULTIPLE_QOS", 10, False, True, None),
        ((MULTIQOS,), "MULTIPLE_QOS", 10, True, True, {"hAccuracy": 100}),
    ],
)
def test_location_qos(af, lab, features, quality, metres, fulfilled, estimate, achieved):
    """TS 29.122 table 5.3.2.3.5-1 NOTE 1, and feature 22."""
    lab.patch_ue(UE1, position={"lat": 48.0, "lon": 11.0}, positionAccuracy=30)
    minor = [{"hAccuracy": 20}, {"hAccuracy": 100}]
    qos = {"lcsQosClass": quality, "hAccuracy": metres, "minorLocQoses": minor}
    info = af.ask(LOCATION, ELCS, *features, locQoS=qos)["locationInfo"]
    assert (info["qosFulfilInd"] == "REQUESTED_ACCURACY_FULFILLED") is fulfilled
    assert ("geographicArea" in info) is estimate
    assert info.get("achievedQos") == achieved


@pytest.mark.parametrize(
    ("event", "members", "cells"),
    [
        ("ENTERING_INTO_AREA", {"locationArea5G": AROUND_CELL_2}, [2]),
        ("LEAVING_FROM_AREA", {"locationArea5G": AROUND_CELL_2}, [3]),
        ("BEING_INSIDE_AREA", {"locationArea5G": AROUND_CELL_2}, [2, 2]),
        ("MOTION", {"linearDistance": 2000}, [3]),
    ],
)
def test_deferred_requests_wait_for_their_event(af, lab, event, members, cells):
    """TS 29.122 clause 5.3.2.1.2. The UE goes east, 1.1 km from cell to cell."""
    assert "monitoringEventReport" not in af.subscribe(LOCATION, ELCS, ldrType=event, **members)
    for longitude in 11.001, 11.015, 11.016, 11.030:
        lab.patch_ue(UE1, position={"lat": 48.0, "lon": longitude})
    infos = [report["locationInfo"] for report in af.reports()]
    assert [(info["ldrType"], info["cellId"]) for info in infos] == [
        (event, cell(n)) for n in cells
    ]
    assert not any("geographicArea" in info for info in infos)


def test_a_deferred_request_can_wait_for_the_ue(af, lab):
    """TS 29.122 table 5.3.2.3.5-1 NOTE 1: reportingLocEstInd asks for the estimate."""
    lab.patch_ue(UE1, reachable=False)
    af.subscribe(LOCATION, ELCS, ldrType="UE_AVAILABLE", reportingLocEstInd=True)
    lab.patch_ue(UE1, reachable=True)
    lab.patch_ue(UE1, cell=cell(2))
    assert places(af, "geographicArea") == [circle(48.0, 11.0, 500)]


def test_a_time_window_bounds_periodic_reports(af, lab):
    """TS 29.122 clause 5.3.2.1.2."""
    window = {"startTime": lab.time_in(100), "stopTime": lab.time_in(125)}
    expected = [lab.time_in(110), lab.time_in(120)]
    created = af.subscribe(LOCATION, ELCS, ldrType="PERIODIC", repPeriod=10, locTimeWindow=window)
    lab.advance(124)
    assert [report["eventTime"] for report in af.reports()] == expected
    lab.advance(1)
    assert af.heard() == [{"cancelInd": True}]
    assert not af.exists(created)


def test_the_maximum_interval_forces_a_report(af, lab):
    """TS 29.122 clause 5.3.2.1.2."""
    af.subscribe(LOCATION, ELCS, ldrType="MOTION", linearDistance=100, maxRptExpireIntvl=60)
    lab.advance(30)
    lab.patch_ue(UE1, cell=cell(2))
    lab.advance(59)
    assert len(af.reports()) == 1
    lab.advance(1)
    assert len(af.reports()) == 1


@pytest.mark.parametrize(
    ("members", "cause", "param"),
    [
        ({"accuracy": "GEO_AREA", "locQoS": {}}, "OPTIONAL_IE_INCORRECT", "/locQoS"),
        ({"ldrType": "MOTION"}, "MANDATORY_IE_MISSING", "/linearDistance"),
        ({"ldrType": "PERIODIC"}, "MANDATORY_IE_MISSING", "/repPeriod"),
        ({"ldrType": "DANCING"}, "MANDATORY_IE_INCORRECT", "/ldrType"),
        ({"supportedGADShapes": ["POLYGON"]}, "OPTIONAL_IE_INCORRECT", "/supportedGADShapes"),
        (
            {"ldrType": "ENTERING_INTO_AREA", "locationArea5G": {"civicAddresses": [{"PC": "1"}]}},
            "MANDATORY_IE_MISSING",
            "/locationArea5G/geographicAreas",
        ),
    ],
)
def test_an_elcs_request_that_cannot_be_served(af, members, cause, param):
    """TS 29.122 table 5.3.2.1.2-1 NOTES 10 and 12."""
    refused(af.post(LOCATION, ELCS, **members), 400, cause, param)


def test_a_5g_client_gets_the_tracking_area_by_default(af, lab):
    """TS 29.122 table 5.3.2.1.2-1, accuracy. EDGEAPP is a feature of 5G alone."""
    assert af.ask(LOCATION)["locationInfo"]["cellId"] == cell(1)
    af.subscribe(LOCATION, EDGEAPP)
    lab.patch_ue(UE1, cell=cell(2))
    lab.patch_ue(UE1, cell=cell(4))
    [report] = af.reports()
    assert set(report["locationInfo"]) == {"plmnId", "trackingAreaId", "ageOfLocationInfo"}


@pytest.mark.parametrize(
    ("wanted", "given", "findings"), [(True, True, 0), (False, False, 0), (None, True, 1)]
)
def test_a_position_that_was_not_asked_for_is_a_finding(af, lab, wanted, given, findings):
    """TS 29.122 table 5.3.2.3.5-1 NOTE 1."""
    info = af.ask(LOCATION, ELCS, accuracy="GEO_AREA", reportingLocEstInd=wanted)["locationInfo"]
    assert ("geographicArea" in info, len(lab.findings())) == (given, findings)
