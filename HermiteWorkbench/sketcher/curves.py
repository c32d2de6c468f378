"""The Sketcher's kinds of geometry: made from edges, and compared."""

import math
from typing import Any

import numpy as np
import Part

from ..kernel.vectors import Array
from .elements import is_clockwise

# Curves that differ by less, in millimetres, are not refitted. Less would react to the solver's
# round-off; more would leave a curvature jump that can be measured.
SAME_SHAPE = 1e-6
_ARCS = {
    Part.Circle: Part.ArcOfCircle,
    Part.Ellipse: Part.ArcOfEllipse,
    Part.Hyperbola: Part.ArcOfHyperbola,
    Part.Parabola: Part.ArcOfParabola,
}


def geometry_of(edge: Part.Edge) -> Any:
    """Converts an edge for a sketch. All but lines and conics become B-splines."""
    curve, (first, last) = edge.Curve, edge.ParameterRange
    if isinstance(curve, Part.Line):
        return Part.LineSegment(edge.valueAt(first), edge.valueAt(last))
    if type(curve) in _ARCS:
        return curve if edge.isClosed() else _ARCS[type(curve)](curve, first, last)
    spline = curve if isinstance(curve, Part.BSplineCurve) else curve.toBSpline(first, last)
    if (first, last) != (spline.FirstParameter, spline.LastParameter) and spline is curve:
        spline.segment(first, last)
    return spline


def divide_spans(edge: Part.Edge, count: int) -> Part.Edge:
    """Gives a B-spline's edge `count` times as many spans; any other edge is returned as it is."""
    curve = edge.Curve
    if count == 1 or not isinstance(curve, Part.BSplineCurve):
        return edge
    knots = np.array(curve.getKnots())
    added = knots[:-1, None] + np.diff(knots)[:, None] * np.arange(1, count) / count
    curve.insertKnots(added.ravel().tolist(), [1] * added.size)
    return curve.toShape()


def protect_weights(geometry: Any) -> None:
    """Scales a spline's weights if only one is 1, as the solver would alter that one."""
    weights = geometry.getWeights() if isinstance(geometry, Part.BSplineCurve) else []
    if weights.count(1.0) == 1:
        # A power of two rounds nothing, and this one lifts every weight above 1.
        factor = 2.0 ** (1 + math.ceil(-math.log2(min(weights))))
        for number, weight in enumerate(weights, 1):
            geometry.setWeight(number, weight * factor)


def sample_points(geometry: Any, count: int = 5) -> Array:
    """Points at even parameters along a curve, from end to end."""
    places = np.linspace(geometry.FirstParameter, geometry.LastParameter, count)
    return np.array([tuple(geometry.value(u)) for u in places])


def distance_between(first: Any, second: Any) -> float:
    """Measures how far apart two versions of a curve lie; infinite if their forms differ."""
    one, other = _defining_points(first), _defining_points(second)
    if type(first) is not type(second) or one.shape != other.shape:
        return math.inf
    return float(np.abs(one - other).max())


def _defining_points(geometry: Any) -> Array:
    """Gives the points that define a curve.

    The Sketcher may turn an arc round or move a circle's seam, which changes none of these.
    """
    if isinstance(geometry, Part.Point):
        return np.array([geometry.X, geometry.Y])
    if isinstance(geometry, Part.BSplineCurve):
        return np.vstack([geometry.getPoles(), sample_points(geometry)])
    if isinstance(geometry, Part.Conic):
        return np.r_[geometry.Location, getattr(geometry, "Radius", 0)]
    return sample_points(geometry)[:: -1 if is_clockwise(geometry) else 1]
