"""Lengthens curves and surfaces. A B-spline goes on by its end polynomials, in the same parameter.

OpenCASCADE evaluates a B-spline beyond its knots, but bounds a face as if it stopped there, and
booleans then miss the rest. So the knots themselves are moved out.
"""

from typing import Any

import FreeCAD as App
import numpy as np
import Part

from ....brep.analytic import parameter_on
from ....brep.extension import MARGIN, move_ends
from ....kernel.bezier import homogeneous, projected
from ....kernel.curve import Curve
from ....kernel.vectors import TINY, Array, norm
from ....occ.shapes import array, to_bspline
from ....occ.surfaces import FaceReader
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
        counts, weights = np.array(curve.getMultiplicities()), np.array(curve.getWeights())
        poles = homogeneous(np.array(curve.getPoles()), weights)
        poles, knots = move_ends(poles, np.array(curve.getKnots()), counts, (low, high))
        if knots is None or poles[:, 3].min() <= 0:
            return curve, (first, last)
        points, weights = projected(poles)
        curve = to_bspline(Curve(points, knots, counts, curve.Degree, weights))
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
    own, uv = np.reshape(face.Surface.bounds(), (2, 2)), projector_of(face).project(points).uv
    excess = np.c_[own[:, 0] - uv.min(axis=0), uv.max(axis=0) - own[:, 1]]
    speeds = norm(FaceReader(face).derivatives(uv)[1:3]).max(axis=1)[:, None]
    is_beyond = (excess * speeds > tolerance) & (periods_of(face.Surface) == 0)[:, None]
    return own + is_beyond * MARGIN * excess * [-1, 1] if is_beyond.any() else None


def extend_face(face: Part.Face, bounds: Array) -> Part.Face | None:
    """Gives a face on the same surface, lengthened to `bounds` (2, 2). None if it cannot be."""
    surface = face.Surface
    if not isinstance(surface, Part.BSplineSurface):
        return None
    poles = homogeneous(np.array(surface.getPoles()), np.array(surface.getWeights()))
    knots = [np.array(surface.getUKnots()), np.array(surface.getVKnots())]
    counts = [surface.getUMultiplicities(), surface.getVMultiplicities()]
    for k in np.flatnonzero((bounds != np.reshape(surface.bounds(), (2, 2))).any(axis=1)):
        moved, ends = move_ends(poles.swapaxes(0, k), knots[k], np.array(counts[k]), bounds[k])
        if ends is None or moved[..., 3].min() <= 0:
            return None
        poles, knots[k] = moved.swapaxes(0, k), ends
    points, weights = projected(poles)
    longer = Part.BSplineSurface()
    longer.buildFromPolesMultsKnots(
        [[App.Vector(*point) for point in row] for row in points.tolist()],
        *counts, knots[0].tolist(), knots[1].tolist(), surface.isUPeriodic(), surface.isVPeriodic(),
        surface.UDegree, surface.VDegree, weights.tolist(),
    )  # fmt: skip
    shape = longer.toShape()
    return shape.reversed() if face.Orientation == "Reversed" else shape
