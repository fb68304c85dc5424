"""Says where a UE is, as finely as a request wants it (TS 29.122 clause 5.3.2.3.5)."""

from collections.abc import Callable, Mapping

from sbilab.common.jsontext import Json
from sbilab.generated.monitoring_event import LocationQoS, MonitoringEventSubscription
from sbilab.network.identifiers import gnb_id, plmn_text, tracking_area_id
from sbilab.network.model import Cell, Position, Ue, whereabouts

# Each accuracy also tells the coarser ones before it.
_LEVELS = ("plmnId", "trackingAreaId", "enodeBId", "cellId")
DEPTH = {"PLMN": 1, "TA_RA": 2, "ENODEB": 3, "CGI_ECGI": 4, "GEO_AREA": 4, "CIVIC_ADDR": 4}

_FAILURES = {"DENIED": "POSITIONING_DENIED", "UNSUPPORTED": "UNSUPPORTED_BY_UE"}

# In the order of our preference: what each shape adds to a point, given the uncertainty.
SHAPES: Mapping[str, Callable[[float], Json]] = {
    "POINT_UNCERTAINTY_CIRCLE": lambda metres: {"uncertainty": metres},
    "POINT_UNCERTAINTY_ELLIPSE": lambda metres: {
        "uncertaintyEllipse": {"semiMajor": metres, "semiMinor": metres, "orientationMajor": 0},
        "confidence": 100,
    },
    "POINT": lambda _: {},
}


def position_of(ue: Ue, cell: Cell) -> Position | None:
    return whereabouts(ue).get("position") or cell.get("position")


def by_cell(ue: Ue, cell: Cell, accuracy: str) -> Json:
    """A LocationInfo from the serving cell alone."""
    ids = (plmn_text(ue["servingPlmn"]), tracking_area_id(cell), gnb_id(cell), cell["id"])
    info: Json = dict(zip(_LEVELS[: DEPTH[accuracy]], ids, strict=False))
    if accuracy == "GEO_AREA" and "position" in cell:
        info["geographicArea"] = _shape(
            "POINT_UNCERTAINTY_CIRCLE", cell["position"], cell["radius"]
        )
    if accuracy == "CIVIC_ADDR" and "civicAddress" in cell:
        info["civicAddress"] = cell["civicAddress"]
    return info


def by_positioning(
    ue: Ue, cell: Cell, request: MonitoringEventSubscription, *, with_estimate: bool
) -> Json:
    """The members of a report from eLCS, which measures the UE's own position."""
    position = position_of(ue, cell)
    if ue["positioning"] in _FAILURES or position is None:
        return {"locFailureCause": _FAILURES.get(ue["positioning"], "UNSPECIFIED")}
    info = by_cell(ue, cell, "CGI_ECGI")
    measured = "position" in whereabouts(ue)
    uncertainty = ue.get("positionAccuracy", 0) if measured else cell["radius"]
    qos = request.get("locQoS", {})
    info |= _fulfilment(qos, uncertainty)
    # Table 5.3.2.3.5-1 NOTE 1: an assured accuracy is met, or there is no estimate.
    assured = qos.get("lcsQosClass") in ("ASSURED", "MULTIPLE_QOS")
    missed = info.get("qosFulfilInd") == "REQUESTED_ACCURACY_NOT_FULFILLED"
    if with_estimate and not (assured and missed):
        shape = next(
            name for name in SHAPES if name in (request.get("supportedGADShapes") or SHAPES)
        )
        info["geographicArea"] = _shape(shape, position, uncertainty)
        info["positionMethod"] = "MULTI-RTT" if measured else "CELLID"
    if request.get("velocityRequested") == "VELOCITY_IS_REQUESTED" and "velocity" in ue:
        info["ueVelocity"] = {
            "hSpeed": ue["velocity"]["speed"],
            "bearing": ue["velocity"]["bearing"],
        }
    return {"locationInfo": info}


def _fulfilment(qos: LocationQoS, uncertainty: float) -> Json:
    if "hAccuracy" not in qos:
        return {}
    multiple = qos.get("lcsQosClass") == "MULTIPLE_QOS"
    levels = [qos, *qos.get("minorLocQoses", ())] if multiple else [qos]
    met = [level["hAccuracy"] for level in levels if level.get("hAccuracy", -1) >= uncertainty]
    if not met:
        return {"qosFulfilInd": "REQUESTED_ACCURACY_NOT_FULFILLED"}
    achieved = {"achievedQos": {"hAccuracy": met[0]}} if multiple else {}
    return {"qosFulfilInd": "REQUESTED_ACCURACY_FULFILLED", **achieved}


def _shape(name: str, point: Position, uncertainty: float) -> Json:
    return {"shape": name, "point": point, **SHAPES[name](uncertainty)}
