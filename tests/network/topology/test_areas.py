"""The default cells are 1,112 m apart from south to north and 1,116 m from west to east."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbilab.network.topology.geometry import distance, gad_shape

PLMN = {"mcc": "001", "mnc": "01"}
MIDDLE = {"lat": 48.01, "lon": 11.015}  # of cell 5


def numbers(cells):
    return sorted(int(cell[-1]) for cell in cells)


def drawn(shape, point=MIDDLE, **members):
    return {"geographicAreas": [{"shape": shape, "point": point, **members}]}


def ellipse(major, minor, orientation):
    return {"semiMajor": major, "semiMinor": minor, "orientationMajor": orientation}


def arc(inner, width, offset, included):
    angles = {"offsetAngle": offset, "includedAngle": included}
    return drawn("ELLIPSOID_ARC", innerRadius=inner, uncertaintyRadius=width, **angles)


def polygon(*corners):
    points = [{"lat": lat, "lon": lon} for lat, lon in corners]
    return {"shape": "POLYGON", "pointList": points}


@pytest.mark.parametrize(
    ("document", "cells"),
    [
        ({"cellIds": ["00101000000002", "00101000000009"]}, [2, 9]),
        ({"trackingAreaIds": ["00101000002"]}, [4, 5, 6]),
        ({"trackingAreaIds": ["000001"], "enodeBIds": ["00101000003"]}, [1, 2, 3, 7, 8, 9]),
        ({"civicAddresses": [{"country": "de", "A4": "north", "method": "GPS"}]}, [7, 8, 9]),
        ({"civicAddress": {"PC": "10004"}}, [4]),
        ({"civicAddresses": [{}, {"A4": "North", "PC": "10004"}]}, []),
        ({"ncgis": [{"plmnId": PLMN, "nrCellId": "000000003"}]}, [3]),
        ({"nwAreaInfo": {"tais": [{"plmnId": PLMN, "tac": "000003"}]}}, [7, 8, 9]),
        ({"tais": [{"plmnId": {"mcc": "001", "mnc": "001"}, "tac": "000003"}]}, []),
        ({"gRanNodeIds": [{"plmnId": PLMN, "gNbId": {"gNBValue": "000001"}}]}, [1, 2, 3]),
        ({"ncgis": [7, {}], "tais": None, "shapes": "x", "cellIds": [[]]}, []),
    ],
)
def test_named_areas(bench, document, cells):
    """TS 29.122 clause 5.2.1.2.11 and TS 29.554 clause 5.6.2.8."""
    assert numbers(bench.network.area(document).cells) == cells


@pytest.mark.parametrize(
    ("document", "cells"),
    [
        (drawn("POINT"), [5]),
        (drawn("POINT_ALTITUDE", {"lat": 48.004, "lon": 11.0}, altitude=90), [1]),
        (drawn("POINT", {"lat": 48.005, "lon": 11.0}), []),
        (drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty=0), [5]),
        (drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty=605), [5]),
        (drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty=620), [2, 4, 5, 6, 8]),
        (drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty=1e308), list(range(1, 10))),
        (drawn("POINT_UNCERTAINTY_ELLIPSE", uncertaintyEllipse=ellipse(900, 50, 0)), [2, 5, 8]),
        (drawn("POINT_UNCERTAINTY_ELLIPSE", uncertaintyEllipse=ellipse(900, 0, 90)), [4, 5, 6]),
        (drawn("POINT_ALTITUDE_UNCERTAINTY", uncertaintyEllipse=ellipse(1500, 50, 45)), [1, 5, 9]),
        (arc(1000, 200, 80, 20), [6]),
        (arc(1500, 100, 305, 20), [7]),
        (arc(600, 100, 0, 360), [2, 4, 6, 8]),
        (arc(700, 0, 0, 360), [2, 4, 6, 8]),
        (arc(700, 1e-9, 37, 360), [2, 4, 6, 8]),
        (arc(0, 0, 0, 360), [5]),
        ({"shapes": polygon((48.0, 11.0), (48.0, 11.03), (48.001, 11.03))}, [1, 2, 3]),
        ({"shapes": polygon((48.02, 11.0), (48.02, 11.0), (48.02, 11.0))}, [7]),
        (drawn("POLYGON"), []),
        (drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty="wide"), []),
        (drawn("RANGE_DIRECTION"), []),
    ],
)
def test_a_shape_means_the_cells_that_it_overlaps(bench, document, cells):
    """TS 23.032 clause 5: angles run clockwise from north."""
    assert numbers(bench.network.area(document).cells) == cells


def test_the_parts_that_mean_no_cell_are_named(bench):
    far = drawn("POINT_UNCERTAINTY_CIRCLE", {"lat": 0, "lon": 0}, uncertainty=10)
    area = bench.network.area(
        {"cellIds": ["00101000000001", "x"], "nwAreaInfo": {"ecgis": [{}]}} | far
    )
    assert area.unknown_parts == ["/cellIds/1", "/nwAreaInfo/ecgis/0", "/geographicAreas/0"]


def test_a_ue_is_in_a_shape_by_its_position_or_else_its_cells_centre(bench):
    ues, circle = bench.network.ues, drawn("POINT_UNCERTAINTY_CIRCLE", uncertainty=100)

    def inside():
        return [
            ue["externalId"].partition("@")[0] for ue in ues.in_area(bench.network.area(circle))
        ]

    assert inside() == ["ue7", "ue15"]
    ues.patch("ue7@example.com", {"position": {"lat": 48.011, "lon": 11.015}})  # 111 m north
    ues.patch("ue1@example.com", {"position": MIDDLE, "cell": "00101000000001"})
    assert inside() == ["ue1", "ue15"]
    ues.patch("ue1@example.com", {"registered": False})
    assert inside() == ["ue15"]


def test_a_silent_ue_counts_where_it_was_last_seen(bench):
    ues, first = bench.network.ues, bench.network.area({"cellIds": ["00101000000001"]})
    ues.patch("ue1@example.com", {"reachable": False})
    ues.patch("ue1@example.com", {"cell": "00101000000002"})
    assert len(ues.in_area(first)) == ues.count_in_cell("00101000000001") == 3
    ues.patch("ue1@example.com", {"reachable": True})
    assert len(ues.in_area(first)) == ues.count_in_cell("00101000000001") == 2


def test_polygons_follow_great_circles_over_the_antimeridian_and_the_pole():
    """TS 23.032 clause 5.4."""
    fiji = gad_shape(polygon((-16, 179), (-16, -179), (-18, -179), (-18, 179)))
    assert fiji.reaches({"lat": -17, "lon": 180})
    assert not fiji.reaches({"lat": -17, "lon": 0})
    # Between two corners 90 degrees apart at 80 N, the edge rises to atan(tan 80 / cos 45) = 82.9.
    cap = gad_shape(polygon((80, 0), (80, 90), (80, 180), (80, -90)))
    assert cap.reaches({"lat": 83.0, "lon": 45})
    assert not cap.reaches({"lat": 82.8, "lon": 45})


def test_distances():
    assert distance({"lat": 0, "lon": 179.5}, {"lat": 0, "lon": -179.5}) == pytest.approx(
        111_195, 1e-5
    )
    assert distance({"lat": 90, "lon": 0}, {"lat": -90, "lon": 0}) == pytest.approx(
        20_015_114, 1e-6
    )
    assert distance(MIDDLE, MIDDLE) == pytest.approx(0, abs=1e-6)


points = st.fixed_dictionaries({"lat": st.floats(-90, 90), "lon": st.floats(-180, 180)})
lengths, angles = st.floats(0, 1e308) | st.floats(0, 5000), st.integers(0, 360)
shapes = st.one_of(
    st.builds(dict, shape=st.just("POLYGON"), pointList=st.lists(points, min_size=3, max_size=15)),
    st.builds(
        dict,
        shape=st.sampled_from(
            ["POINT_UNCERTAINTY_CIRCLE", "POINT_UNCERTAINTY_ELLIPSE", "ELLIPSOID_ARC"]
        ),
        point=points,
        uncertainty=lengths,
        uncertaintyEllipse=st.builds(ellipse, lengths, lengths, angles),
        innerRadius=st.just(0),
        uncertaintyRadius=lengths,
        offsetAngle=angles,
        includedAngle=angles,
    ),
)


@settings(max_examples=150)
@given(shapes)
@pytest.mark.filterwarnings("error")
def test_any_shape_holds_its_own_points(area):
    shape = gad_shape(area)
    assert all(shape.reaches(point, 1) for point in area.get("pointList") or [area["point"]])
