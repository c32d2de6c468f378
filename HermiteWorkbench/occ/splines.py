"""Reads OpenCASCADE's splines as the kernel's `Curve`."""

from typing import Any

import numpy as np
import Part

from ..kernel.curve import Curve


def read_spline(curve: Any, first: float, last: float) -> Curve:
    """Reads a Bézier or B-spline curve between two parameters. It may trim `curve` in place.

    A B-spline keeps its parameters, and stays periodic if it is read whole.
    """
    is_bezier = isinstance(curve, Part.BezierCurve)
    is_whole = (first, last) == (curve.FirstParameter, curve.LastParameter)
    if not is_whole or not (is_bezier or curve.isPeriodic() or _is_clamped(curve)):
        curve.segment(first, last)
    return as_curve(curve)


def as_curve(curve: Any) -> Curve:
    """Reads the whole of a Bézier or B-spline curve as it is stored."""
    poles = np.array([(pole.x, pole.y, pole.z) for pole in curve.getPoles()])
    weights = np.array(curve.getWeights()) if curve.isRational() else None
    if isinstance(curve, Part.BezierCurve):
        return Curve.bezier(poles, weights)
    knots, multiplicities = np.array(curve.getKnots()), np.array(curve.getMultiplicities())
    return Curve(poles, knots, multiplicities, curve.Degree, weights, curve.isPeriodic())


def edge_spline(edge: Part.Edge) -> Curve:
    """Reads any edge, exactly if it is a line, a conic or a spline."""
    if not isinstance(edge.Curve, Part.BezierCurve | Part.BSplineCurve):
        edge = edge.toNurbs().Edges[0]
    return read_spline(edge.Curve, *edge.ParameterRange)


def _is_clamped(curve: Part.BSplineCurve) -> bool:
    return bool(min(curve.getMultiplicity(1), curve.getMultiplicity(curve.NbKnots)) > curve.Degree)
