"""The events that rest on positions and velocities. Each figure is worked out by hand."""

import pytest

from tests.nwdaf.consumer import FLEET, cell, cells, supi, target, ue
from tests.support.lab import ok

METRE = 1 / 111_195.08  # in degrees of latitude


def north(metres):
    """From the centre of cell 1."""
    return {"lat": 48 + metres * METRE, "lon": 11}


def test_movement_behaviour_gives_speeds_and_directions(consumer, lab):
    """TS 23.288 clause 6.21.3."""
    lab.patch_ue(ue(1), velocity={"speed": 90, "bearing": 350})
    lab.patch_ue(ue(2), velocity={"speed": 30, "bearing": 90})
    event = {
        "event": "MOVEMENT_BEHAVIOUR",
        "networkArea": cells(1),
        "movBehavReqs": [{"reportThresholds": {"speed": 50}}],
    }
    consumer.subscribe(event)
    lab.advance(50)
    [info] = consumer.ask(event | consumer.period(0, 50), "movBehavInfos")
    assert info["movBehavs"] == [
        {
            "tsStart": consumer.time(0),
            "tsDuration": 50,
            "numOfUe": 3,
            "ratio": 67,
            "avrSpeed": 40,
            "speedThresdInfos": [{"speedThr": 50, "numOfUe": 1, "ratio": 33}],
            "directionUeInfos": [
                {"direction": "NORTH", "supi": supi(1), "numOfUe": 1, "ratio": 33, "avrSpeed": 90},
                {"direction": "EAST", "supi": supi(2), "numOfUe": 1, "ratio": 33, "avrSpeed": 30},
            ],
        }
    ]
    consumer.move(4, to=3)  # elsewhere
    consumer.move(1, to=2)
    [[changed]] = consumer.reports("movBehavInfos")
    assert changed["movBehavs"][0]["avrSpeed"] == 15
    lab.advance(50)
    [info] = consumer.ask(event | consumer.period(0, 100), "movBehavInfos")
    assert info["movBehavs"][0]["avrSpeed"] == 30  # (120 + 30) km/h over (3 + 2) UEs


def test_location_accuracy_is_the_share_of_good_fixes(consumer, lab):
    """TS 23.288 clause 6.17.3, TS 29.520 clause 5.1.6.2.96."""
    for number, metres, sight in (1, 10, True), (2, 50, False):
        fix = {"method": "DL_TDOA", "lineOfSight": sight, "indoor": not sight}
        lab.patch_ue(ue(number), position=north(0), positionAccuracy=metres, positionFix=fix)
    event = {"event": "LOC_ACCURACY", "networkArea": cells(1)}
    worse = {"posMethod": "DL_TDOA", "accThres": 80, "accThresMatchDir": "DESCENDING"}
    consumer.subscribe(event | {"locAccReqs": [worse]})
    for metres in 51, 50:
        lab.advance(10)
        lab.patch_ue(ue(2), positionAccuracy=metres)
    [[crossed]] = consumer.reports("locAccInfos")
    assert crossed["locAccPerMeths"] == [{"posMethod": "DL_TDOA", "locAcc": 50, "losNlosPct": 50}]
    assert consumer.ask(event | consumer.period(0, 20), "locAccInfos") == [
        {
            "locAccPerMeths": [
                {"posMethod": "CELLID", "locAcc": 0},
                {"posMethod": "DL_TDOA", "locAcc": 75, "losNlosPct": 50},
            ],
            "inOutUePct": 33,
        }
    ]
    point = {
        "event": "LOC_ACCURACY",
        "location": {"point": {"shape": "POINT", "point": north(-100)}},
    }
    [there] = consumer.ask(point, "locAccInfos")
    assert (there["inOutInd"], there["locAccPerMeths"][1]["losNlosInd"]) == (False, False)


def test_relative_proximity_gives_neighbours_and_a_collision(consumer, lab):
    """TS 23.288 clause 6.19.3."""
    lab.patch_ue(ue(1), position=north(0), velocity={"speed": 36, "bearing": 0})
    lab.patch_ue(ue(2), position=north(105))
    lab.patch_ue(ue(3), position=north(-300))
    lab.advance(100)

    def ask(tgt=FLEET, **more):
        return consumer.ask({"event": "RELATIVE_PROXIMITY", "tgtUe": tgt, **more}, "relProxInfos")

    def distances(found):
        return [(one.get("supis"), one["ueProximities"][0]["ueDistance"]) for one in found]

    assert distances(ask()) == [([supi(1), supi(2)], 10_500), ([supi(3), supi(1)], 30_000)]
    assert distances(ask(target(1), relProxReqs=[{"direction": ["SOUTH"]}])) == [(None, 30_000)]
    near, _ = ask(relProxReqs=[{"proximityCrits": ["VELOCITY", "AVG_SPD", "TRAJECTORY"]}])
    [proximity] = near["ueProximities"]
    assert (proximity["ueVelocity"], proximity["avrSpeed"]) == ({"hSpeed": 36, "bearing": 180}, 18)
    assert [path["supi"] for path in proximity["ueTrajectories"]] == near["supis"]
    near, far = ask(listOfAnaSubsets=["TIME_TO_COLLISION"], **consumer.period(100, 160))
    assert near["ttcInfo"] == {"ttc": consumer.time(110)}  # 100 m at 10 m/s, until 5 m are left
    assert "ttcInfo" not in far


def test_proximity_is_not_predicted_for_a_ue_that_has_left(consumer, lab):
    """TS 23.288 clause 6.19.3."""
    lab.patch_ue(ue(1), position=north(0), velocity={"speed": 36, "bearing": 0})
    lab.patch_ue(ue(2), position=north(105))
    lab.patch_ue(ue(3), position=north(-300))
    lab.advance(100)
    lab.patch_ue(ue(2), registered=False)
    lab.advance(100)
    event = {"event": "RELATIVE_PROXIMITY", "tgtUe": FLEET, **consumer.period(200, 260)}
    event["listOfAnaSubsets"] = ["TIME_TO_COLLISION"]
    found = consumer.ask(event, "relProxInfos")
    assert [(one["supis"], one.get("ttcInfo")) for one in found] == [([supi(1), supi(3)], None)]

    lab.patch_ue(ue(1), velocity={"speed": 1e-200, "bearing": 180})  # its square is 0
    assert "ttcInfo" not in consumer.ask(event, "relProxInfos")[0]


@pytest.mark.parametrize(
    "event",
    [
        {"event": "MOVEMENT_BEHAVIOUR", "networkArea": cells(1)},
        {"event": "LOC_ACCURACY", "networkArea": cells(1)},
        {"event": "RELATIVE_PROXIMITY", "tgtUe": FLEET},
    ],
    ids=lambda event: event["event"],
)
def test_a_mean_that_drifts_with_time_is_no_new_input(consumer, lab, event):
    """TS 29.520 clause 4.2.2.2.2."""
    lab.patch_ue(ue(1), position=north(0), positionAccuracy=10)
    lab.advance(100)
    consumer.subscribe(event | {"extraReportReq": {"startTs": consumer.time(0)}})
    assert len(consumer.notifications()) == 1
    velocity = {"speed": 36, "bearing": 0}
    lab.patch_ue(ue(1), position=north(200), positionAccuracy=99, velocity=velocity)
    lab.advance(900)
    consumer.move(9, to=3)  # elsewhere
    assert len(consumer.notifications()) == 1


def test_proximity_reports_a_bounded_number_of_pairs(consumer, lab):
    """TS 23.288 clause 6.19.1 has no bound, and other requests wait for the result."""
    groups = lab.get(f"/lab/v1/ues/{ue(1)}").json()["groups"]
    for number in range(101, 144):  # with the fleet's three, they make 1035 pairs
        new = {"supi": supi(number), "cell": cell(1), "groups": groups}
        ok(lab.put(f"/lab/v1/ues/{ue(number)}", json=new))
    event = {"event": "RELATIVE_PROXIMITY", "tgtUe": FLEET, "relProxReqs": [{"numOfUe": 99}]}
    assert len(consumer.ask(event, "relProxInfos")) == 1000
    assert "nearest 1000 pairs" in str(lab.findings())


def test_movement_behaviour_is_about_the_intersection_of_its_two_areas(consumer, lab):
    """TS 29.520 clause 5.1.6.2.3, note 20."""
    consumer.move(1, 1)
    lab.patch_ue(ue(1), position=north(300))
    circle = {"shape": "POINT_UNCERTAINTY_CIRCLE", "point": north(300), "uncertainty": 10}
    event = {"event": "MOVEMENT_BEHAVIOUR", "fineGranAreas": [{"shapes": circle}]}

    def counts(area):
        found = consumer.ask(event | {"networkArea": area}, "movBehavInfos")
        return [info["movBehavs"][0]["numOfUe"] for info in found]

    assert counts(cells(1)) == [1]
    assert counts(cells(5)) == []


def test_the_ues_of_an_area_are_sampled_and_those_of_a_cell_s_figure_are_not(consumer, lab):
    """TS 23.288 clause 6.21.1, TS 29.523 clause 5.6.2.4."""
    everywhere = {"tgtUe": {"anyUe": True}, "networkArea": cells(*range(1, 10))}
    quarter = {"notifMethod": "ONE_TIME", "immRep": True, "sampRatio": 25}
    reply = ok(consumer.post({"event": "MOVEMENT_BEHAVIOUR"} | everywhere, reporting=quarter))
    assert reply["eventNotifications"][0]["movBehavInfos"][0]["movBehavs"][0]["numOfUe"] == 5
    assert lab.findings() == []
    consumer.subscribe({"event": "USER_DATA_CONGESTION"} | everywhere, reporting=quarter)
    assert "/evtReq/sampRatio" in str(lab.findings())


def test_a_threshold_that_is_missing_or_no_percentage_gets_a_finding(consumer, lab):
    """TS 29.520 clauses 5.1.6.2.93 and 5.1.6.2.96."""
    area = {"networkArea": cells(1)}
    consumer.subscribe(
        area | {"event": "MOVEMENT_BEHAVIOUR", "listOfAnaSubsets": ["SPEED_THRESHOLD"]},
        area | {"event": "LOC_ACCURACY", "locAccReqs": [{"accThres": 101, "inOutThres": 0}]},
    )
    places = {at.rpartition("/")[2] for one in lab.findings() for at in one["params"]}
    assert places == {"listOfAnaSubsets", "accThres", "inOutThres"}


def test_a_neighbour_was_there_at_the_same_time(consumer, lab):
    """TS 23.288 clause 6.19.3. UE 2 is nearest, and leaves before UE 1 comes."""
    lab.patch_ue(ue(1), position=north(100), registered=False)
    lab.patch_ue(ue(2), position=north(101))
    lab.advance(10)
    lab.patch_ue(ue(2), registered=False)
    lab.patch_ue(ue(1), registered=True)
    lab.advance(10)
    event = {"event": "RELATIVE_PROXIMITY", "tgtUe": target(1)} | consumer.period(0, 20)
    [info] = consumer.ask(event, "relProxInfos")
    assert info["ueProximities"] == [{"ueDistance": 10_000}]


def test_each_part_of_a_place_that_has_no_effect_is_noted(consumer, lab):
    circle = {"shape": "POINT_UNCERTAINTY_CIRCLE", "point": north(0), "uncertainty": 100}
    areas = [
        {"shapes": circle},
        {"shapes": {"shape": "BLOB", "point": north(0)}},
        {"shapes": {"shape": "POLYGON", "point": north(0)}},
        {"shapes": circle | {"point": north(90_000)}},
        {"civicAddress": {"country": "XX"}},
        {},
    ]
    assert consumer.ask({"event": "MOVEMENT_BEHAVIOUR", "fineGranAreas": areas}, "movBehavInfos")
    point = {"shape": "POINT", "point": north(0)}
    both = {"point": point, "pointAlt": point | {"shape": "POINT_ALTITUDE", "altitude": 1}}
    consumer.subscribe({"event": "LOC_ACCURACY", "location": both})
    void = "1/shapes", "2/shapes", "3/shapes", "4/civicAddress", "5"
    assert [one["params"] for one in lab.findings()] == [
        [f"/eventSubscriptions/0/fineGranAreas/{at}" for at in void],
        ["/eventSubscriptions/0/location/pointAlt"],
    ]
