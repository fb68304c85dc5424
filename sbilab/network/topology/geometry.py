"""The Geographical Area Description (GAD) shapes of TS 23.032 clause 5, on a spherical earth.

A shape is drawn on a plane that touches the earth at its middle (an azimuthal equidistant
projection), so it may cross the 180th meridian or hold a pole.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import orjson

from sbilab.generated.monitoring_event import (
    EllipsoidArc,
    GeographicalCoordinates,
    GeographicArea,
    Point,
    PointUncertaintyCircle,
    PointUncertaintyEllipse,
    Polygon,
)
from sbilab.network.model import Position

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

EARTH_RADIUS = 6_371_008.8  # metres, the mean
_FARTHEST = 1.01 * math.pi * EARTH_RADIUS  # a circle this large holds the whole earth
_SEGMENT_LENGTH = 50_000  # metres between the points that bend a long edge along its great circle
_TOLERANCE = 0.001  # metres: a point on the boundary is inside

_Vector = tuple[float, float, float]
_Outline = list[tuple[float, float]]  # metres east and north of an origin
_Drawing = tuple[Position, _Outline]  # the origin, and the outline around it


def distance(a: Position, b: Position) -> float:
    """Metres along the great circle."""
    return math.hypot(*_project(a, b))


def bearing(a: Position, b: Position) -> float:
    """The direction from a to b, in degrees clockwise from north."""
    return math.degrees(math.atan2(*_project(a, b))) % 360


def middle_of(points: list[Position]) -> Position:
    return _mean([(point, 1) for point in points])


@dataclass(frozen=True)
class GadShape:
    origin: Position
    figure: "BaseGeometry"

    @property
    def has_extent(self) -> bool:
        """False for a point, and for a shape that has collapsed into a point or a line."""
        return bool(self.figure.area > _TOLERANCE)

    def reaches(self, position: Position, within: float = 0) -> bool:
        """Whether the position is inside the shape, or at most `within` metres from it."""
        import shapely

        point = shapely.Point(_project(self.origin, position))
        return bool(shapely.dwithin(self.figure, point, within + _TOLERANCE))


def gad_shape(area: GeographicArea) -> GadShape | None:
    """The area's shape, or None if the area lacks valid members for the shape that it names."""
    try:
        return _gad_shape(orjson.dumps(area))
    except (LookupError, TypeError, ValueError, ArithmeticError):
        # An area is valid if it fits any shape's schema, which need not be the shape it names.
        return None


@lru_cache(maxsize=4096)
def _gad_shape(text: bytes) -> GadShape:
    import shapely  # imported late: it takes a tenth of a second, and most runs never need it

    area: GeographicArea = orjson.loads(text)
    origin, outline = _DRAW[area["shape"]](area)
    # Round to micrometres, because GEOS divides by squared lengths, and tiny ones square to 0.
    outline = [(round(east, 6), round(north, 6)) for east, north in outline]
    if len(set(outline)) < 3:
        return GadShape(origin, shapely.MultiPoint(outline).convex_hull)
    return GadShape(origin, shapely.make_valid(shapely.Polygon(outline)))


def _position(point: GeographicalCoordinates) -> Position:
    return {"lat": float(point["lat"]), "lon": float(point["lon"])}


def _length(metres: float) -> float:
    if metres < 0:
        raise ValueError(metres)
    return min(metres, _FARTHEST)


def _sweep(radius: float, start: float, angle: float) -> _Outline:
    """Points of a circle, clockwise from `start` degrees east of north."""
    segments = 360
    bearings = (math.radians(start + angle * index / segments) for index in range(segments + 1))
    return [(radius * math.sin(bearing), radius * math.cos(bearing)) for bearing in bearings]


def _point(area: Point) -> _Drawing:
    return _position(area["point"]), [(0, 0)]


def _circle(area: PointUncertaintyCircle) -> _Drawing:
    return _position(area["point"]), _sweep(_length(area["uncertainty"]), 0, 360)[:-1]


def _ellipse(area: PointUncertaintyEllipse) -> _Drawing:
    ellipse = area["uncertaintyEllipse"]
    major, minor = _length(ellipse["semiMajor"]), _length(ellipse["semiMinor"])
    turn = math.radians(ellipse["orientationMajor"])
    sin, cos = math.sin(turn), math.cos(turn)
    return _position(area["point"]), [
        (along * major * sin + across * minor * cos, along * major * cos - across * minor * sin)
        for across, along in _sweep(1, 0, 360)[:-1]
    ]


def _arc(area: EllipsoidArc) -> _Drawing:
    inner = _length(area["innerRadius"])
    outer = _length(inner + _length(area["uncertaintyRadius"]))
    start, angle = area["offsetAngle"], min(area["includedAngle"], 360.0)
    if outer - inner < _TOLERANCE:
        # It is only a line. If that were closed, it would be taken for the outline of a disc.
        outer, angle = inner, min(angle, 359.999)
    outline = _sweep(outer, start, angle) + _sweep(inner, start, angle)[::-1]
    return _position(area["point"]), outline


def _polygon(area: Polygon) -> _Drawing:
    corners = [_position(point) for point in area["pointList"]]
    origin = _mean([(corner, 1) for corner in corners])
    edges = pairwise([*corners, corners[0]])
    return origin, [_project(origin, point) for edge in edges for point in _along(*edge)]


# An area has no floor or ceiling, so its altitude is ignored.
_DRAW: Mapping[str, Callable[[Any], _Drawing]] = {
    "POINT": _point,
    "POINT_ALTITUDE": _point,
    "POINT_UNCERTAINTY_CIRCLE": _circle,
    "POINT_UNCERTAINTY_ELLIPSE": _ellipse,
    "POINT_ALTITUDE_UNCERTAINTY": _ellipse,
    "ELLIPSOID_ARC": _arc,
    "POLYGON": _polygon,
}


def _along(start: Position, end: Position) -> Iterator[Position]:
    """Points along the great circle from `start` up to, but without, `end`."""
    yield start
    segments = math.ceil(distance(start, end) / _SEGMENT_LENGTH)
    for index in range(1, segments):
        yield _mean([(start, segments - index), (end, index)])


def _mean(weighted: list[tuple[Position, int]]) -> Position:
    vectors = [[weight * part for part in _vector(point)] for point, weight in weighted]
    x, y, z = map(sum, zip(*vectors, strict=True))
    latitude, longitude = math.atan2(z, math.hypot(x, y)), math.atan2(y, x)
    return {"lat": math.degrees(latitude), "lon": math.degrees(longitude)}


def _vector(point: Position, from_lon: float = 0) -> _Vector:
    lat, lon = math.radians(point["lat"]), math.radians(point["lon"] - from_lon)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def _project(origin: Position, point: Position) -> tuple[float, float]:
    """Metres east and north of the origin, true in distance and in bearing."""
    x, east, z = _vector(point, origin["lon"])
    tilt = math.radians(origin["lat"])
    north = z * math.cos(tilt) - x * math.sin(tilt)
    up = z * math.sin(tilt) + x * math.cos(tilt)
    metres = EARTH_RADIUS * math.atan2(math.hypot(east, north), up)
    angle = math.atan2(east, north)
    return metres * math.sin(angle), metres * math.cos(angle)
