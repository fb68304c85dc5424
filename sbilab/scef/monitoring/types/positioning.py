"""Builds a UE's LocationInfo, with the accuracy that was requested (TS 29.122 clause 5.3.2.3.5)."""

from sbilab.generated.monitoring_event import (
    GeographicArea,
    LocationInfo,
    LocationQoS,
    Point,
    PointUncertaintyCircle,
    PointUncertaintyEllipse,
    UncertaintyEllipse,
)
from sbilab.generated.monitoring_event import MonitoringEventReport as Report
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.identifiers import gnb_id, plmn_text, tracking_area_id
from sbilab.network.model import Cell, Position, Ue, whereabouts

# How many of these ids each accuracy gives: PLMN, tracking area, eNodeB and cell.
ID_COUNT = {"PLMN": 1, "TA_RA": 2, "ENODEB": 3, "CGI_ECGI": 4, "GEO_AREA": 4, "CIVIC_ADDR": 4}
# The shapes in which a position can be reported, in the order of our preference.
GAD_SHAPES = ("POINT_UNCERTAINTY_CIRCLE", "POINT_UNCERTAINTY_ELLIPSE", "POINT")

# The locFailureCause for each value of a UE's `positioning` that prevents it.
_FAILURES = {"DENIED": "POSITIONING_DENIED", "UNSUPPORTED": "UNSUPPORTED_BY_UE"}


def position_of(ue: Ue, cell: Cell) -> Position | None:
    return whereabouts(ue).get("position") or cell.get("position")


def by_cell(ue: Ue, cell: Cell, accuracy: str) -> LocationInfo:
    """A LocationInfo from the serving cell alone."""
    info: LocationInfo = {"plmnId": plmn_text(ue["servingPlmn"])}
    ids = ID_COUNT[accuracy]
    if ids > 1:
        info["trackingAreaId"] = tracking_area_id(cell)
    if ids > 2:
        info["enodeBId"] = gnb_id(cell)
    if ids > 3:
        info["cellId"] = cell["id"]
    if accuracy == "GEO_AREA" and "position" in cell:
        info["geographicArea"] = _geographic_area(
            "POINT_UNCERTAINTY_CIRCLE", cell["position"], cell["radius"]
        )
    if accuracy == "CIVIC_ADDR" and "civicAddress" in cell:
        info["civicAddress"] = cell["civicAddress"]
    return info


def by_positioning(ue: Ue, cell: Cell, request: Subscription, *, with_estimate: bool) -> Report:
    """A report from eLCS, which measures the UE's own position."""
    position = position_of(ue, cell)
    if ue["positioning"] in _FAILURES or position is None:
        return {
            "monitoringType": "LOCATION_REPORTING",
            "locFailureCause": _FAILURES.get(ue["positioning"], "UNSPECIFIED"),
        }
    info = by_cell(ue, cell, "CGI_ECGI")
    measured = "position" in whereabouts(ue)
    uncertainty = ue.get("positionAccuracy", 0) if measured else cell["radius"]
    qos = request.get("locQoS", {})
    info.update(_fulfilment(qos, uncertainty))
    # If an assured accuracy is not met, no position is given (table 5.3.2.3.5-1 NOTE 1).
    assured = qos.get("lcsQosClass") in ("ASSURED", "MULTIPLE_QOS")
    missed = info.get("qosFulfilInd") == "REQUESTED_ACCURACY_NOT_FULFILLED"
    if with_estimate and not (assured and missed):
        shape = next(
            name for name in GAD_SHAPES if name in (request.get("supportedGADShapes") or GAD_SHAPES)
        )
        info["geographicArea"] = _geographic_area(shape, position, uncertainty)
        info["positionMethod"] = "MULTI-RTT" if measured else "CELLID"
    if request.get("velocityRequested") == "VELOCITY_IS_REQUESTED" and "velocity" in ue:
        info["ueVelocity"] = {
            "hSpeed": ue["velocity"]["speed"],
            "bearing": ue["velocity"]["bearing"],
        }
    return {"monitoringType": "LOCATION_REPORTING", "locationInfo": info}


def _fulfilment(qos: LocationQoS, uncertainty: float) -> LocationInfo:
    """The members that say whether the requested accuracy was met."""
    if "hAccuracy" not in qos:
        return {}
    multiple = qos.get("lcsQosClass") == "MULTIPLE_QOS"
    levels = [qos, *qos.get("minorLocQoses", ())] if multiple else [qos]
    met = [level["hAccuracy"] for level in levels if level.get("hAccuracy", -1) >= uncertainty]
    if not met:
        return {"qosFulfilInd": "REQUESTED_ACCURACY_NOT_FULFILLED"}
    info: LocationInfo = {"qosFulfilInd": "REQUESTED_ACCURACY_FULFILLED"}
    if multiple:
        info["achievedQos"] = {"hAccuracy": met[0]}
    return info


def _geographic_area(shape: str, point: Position, uncertainty: float) -> GeographicArea:
    if shape == "POINT_UNCERTAINTY_CIRCLE":
        return PointUncertaintyCircle(shape=shape, point=point, uncertainty=uncertainty)
    if shape == "POINT_UNCERTAINTY_ELLIPSE":
        circle = UncertaintyEllipse(
            semiMajor=uncertainty, semiMinor=uncertainty, orientationMajor=0
        )
        return PointUncertaintyEllipse(
            shape=shape, point=point, uncertaintyEllipse=circle, confidence=100
        )
    return Point(shape=shape, point=point)
