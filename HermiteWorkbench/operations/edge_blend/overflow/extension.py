"""Lengthens the edges and faces that a blend overflows, so that they reach it."""

from typing import Any

import numpy as np
import Part

from ....brep.analytic import parameter_on
from ....brep.extension import bounds_round, lengthen_bspline, lengthen_curve
from ....kernel.vectors import TINY, Array
from ....occ.shapes import array, to_bspline
from ....occ.splines import read_spline
from ....occ.surfaces import FaceReader, to_bspline_surface
from .distances import CONTINUATION, is_elementary, periods_of, projector_of

Span = tuple[float, float]


def extend_edge(edge: Part.Edge, lengths: Array) -> tuple[Any, Span]:
    """Gives an edge's curve and a range that is longer by these lengths, as far as it can be."""
    curve, (first, last) = edge.Curve, edge.ParameterRange
    steps = lengths * (last - first) / max(edge.Length, TINY)
    if curve.isPeriodic():
        room = 0.99 * (curve.period() - last + first)
        steps = np.minimum(steps, room / max(1, np.count_nonzero(steps)))
        return curve, (first - steps[0], last + steps[1])
    low, high = min(curve.FirstParameter, first), max(curve.LastParameter, last)
    if isinstance(curve, Part.BSplineCurve) and steps.any() and not curve.isClosed():
        step = CONTINUATION * (last - first)
        low = min(low, first - min(step, steps[0]))
        high = max(high, last + min(step, steps[1]))
        whole = read_spline(curve.copy(), curve.FirstParameter, curve.LastParameter)
        if (longer := lengthen_curve(whole, low, high)) is None:
            return curve, (first, last)
        curve = to_bspline(longer)
    return curve, (max(first - steps[0], low), min(last + steps[1], high))


def stop_at_poles(seam: Part.Edge, span: Span, surface: Any) -> Span:
    """Shortens a seam's extension, which beyond a pole would run down the far side."""
    poles = [surface.Apex] if isinstance(surface, Part.Cone) else []
    if isinstance(surface, Part.Sphere):
        poles = [surface.value(0, side * np.pi / 2) for side in (-1, 1)]
    (low, high), (first, last) = span, seam.ParameterRange
    for pole in poles:
        s = parameter_on(seam.Curve, array(pole), (first + last) / 2)
        if s < (first + last) / 2:
            low = min(max(low, s), first)
        else:
            high = max(min(high, s), last)
    return low, high


def bounds_for(face: Part.Face, points: Array, tolerance: float) -> Array | None:
    """Gives the ranges in u and v that a surface needs to hold points; None if its own do."""
    if is_elementary(face.Surface):
        return None
    uv, periods = projector_of(face).project(points).uv, periods_of(face.Surface)
    return bounds_round(face.Surface, uv, FaceReader(face).derivatives, periods, tolerance)


def extend_face(face: Part.Face, bounds: Array) -> Part.Face | None:
    """Gives a face on the same surface, lengthened to `bounds` (2, 2). None if it cannot be."""
    surface = face.Surface
    longer = lengthen_bspline(surface, bounds) if isinstance(surface, Part.BSplineSurface) else None
    if longer is None:
        return None
    shape = to_bspline_surface(*longer).toShape()
    return shape.reversed() if face.Orientation == "Reversed" else shape
