"""Lays loops of edges into the parameter plane of a surface, across its seams and poles."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import Part

from ....kernel.curve import Curve
from ....kernel.dependencies import scipy_module
from ....kernel.vectors import Array, norm
from ....occ.surfaces import FaceReader
from .distances import Projector, is_elementary, periods_of, projector_of
from .sections import spline_curve

# A trace is refined until it lies this near its edge, in millimetres, beyond the edge's own gap.
ACCURACY = 3e-7
POINT_COUNTS = (13, 25, 49, 97, 193, 385)
# The (u, v) of a pole is taken this fraction of an edge away from it, where it is not yet vague.
POLE_OFFSET = 1e-7
# A surface has a pole where its speed falls to this fraction of the largest.
POLE_SPEED = 1e-5
# Places nearer than this in (u, v) are not the two ends of a pole.
SAME_PLACE = 1e-3
# A knot within this fraction of an edge's end would only crowd the samples.
KNOT_MARGIN = 1e-3


class ParameterPlane:
    """The parameter plane of a face's surface."""

    def __init__(self, face: Part.Face, locate: Callable[[Array], Array] | None = None) -> None:
        self.face, self.surface, self._locate = face, face.Surface, locate
        self.is_flat = isinstance(self.surface, Part.Plane)
        self.periods = periods_of(self.surface)
        self.centre = np.reshape(face.ParameterRange, (2, 2)).mean(axis=1)

    @cached_property
    def reader(self) -> FaceReader:
        """Evaluates the surface."""
        return FaceReader(self.face)

    @cached_property
    def _projector(self) -> Projector:
        return projector_of(self.face)

    def places(self, points: Array) -> Array:
        """The (u, v) of points along a curve, without a jump at a seam."""
        if self._locate:
            uv = self._locate(points)
        elif is_elementary(self.surface):
            uv = self.reader.project(points)
        else:
            uv = self._projector.project(points).uv
        return uv - np.r_[[[0, 0]], np.cumsum(self.whole_periods(np.diff(uv, axis=0)), axis=0)]

    def whole_periods(self, steps: Array) -> Array:
        """The multiples of the periods that are nearest to these steps in (u, v)."""
        return self.periods * np.round(steps / np.where(self.periods > 0, self.periods, 1))

    def trace(self, edge: Part.Edge) -> tuple[Curve, float]:
        """An edge's curve in (u, v, 0), in the edge's parameter, and the gap between the two."""
        best: tuple[float, Curve] | None = None
        for count in POINT_COUNTS:
            s = _sites(edge, count)
            points = points_on(edge, s)
            uv = self.places(points)
            on_surface, du, dv = self.reader.derivatives(uv)[:3]
            speeds = np.c_[norm(du), norm(dv)]
            for end, inner in (0, 1), (-1, -2):
                if (speeds[end] <= POLE_SPEED * speeds.max(axis=0)).any():
                    points[end] += POLE_OFFSET * count * (points[inner] - points[end])
                    uv = self.places(points)
                    uv[end] = np.where(
                        speeds[end] <= POLE_SPEED * speeds.max(0), uv[inner], uv[end]
                    )
            wanted = 1.2 * norm(on_surface - points).max() + ACCURACY
            probes = np.r_[s, (s[1:] + s[:-1]) / 2]
            targets = points_on(edge, probes)
            for curve in _interpolants(s, np.c_[uv, 0 * s]):
                gap = norm(self.reader.derivatives(curve.points(probes)[:, :2])[0] - targets).max()
                if gap <= wanted:
                    return curve, float(gap)
                best = min(best or (gap, curve), (gap, curve), key=lambda each: each[0])
        assert best is not None
        return best[1], float(best[0])

    def is_pole(self, first: Array, second: Array, tolerance: float) -> bool:
        """Whether two places are far apart in (u, v), and one point with all between them."""
        if np.abs(first - second).max() <= SAME_PLACE:
            return False
        points = self.reader.derivatives(np.linspace(first, second, 4))[0]
        return bool(norm(points - points[0]).max() <= tolerance)


def points_on(edge: Part.Edge, parameters: Array) -> Array:
    """The points of an edge at these parameters."""
    return np.array([(p.x, p.y, p.z) for p in map(edge.valueAt, parameters.tolist())])


def _sites(edge: Part.Edge, count: int) -> Array:
    """At least this many parameters, as many in each span of a spline."""
    knots, curve = np.array(edge.ParameterRange), edge.Curve
    if isinstance(curve, Part.BSplineCurve):
        inner, margin = np.array(curve.getKnots()), KNOT_MARGIN * (knots[1] - knots[0])
        knots = np.union1d(knots, inner[(inner > knots[0] + margin) & (inner < knots[1] - margin)])
    each = max(-(-count // (len(knots) - 1)), count // 24, 1)
    return np.r_[
        np.linspace(knots[:-1], knots[1:], each, endpoint=False, axis=1).ravel(), knots[-1]
    ]


def _interpolants(s: Array, places: Array) -> Sequence[Curve]:
    """A straight line, which is exact for most edges, and a quintic spline."""
    spline = scipy_module("interpolate").make_interp_spline(s, places, 5)
    return (
        Curve(places[[0, -1]], s[[0, -1]], np.array([2, 2]), 1),
        spline_curve(spline),
    )


def signed_area(polygon: Array) -> float:
    """Positive if the polygon runs anticlockwise."""
    x, y = (polygon - polygon[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def encloses(polygon: Array, place: Array) -> bool:
    """Whether a polygon winds round a place."""
    offsets = (polygon - place) @ [1, 1j]
    return bool(abs(np.angle(np.roll(offsets, -1) * offsets.conj()).sum()) > np.pi)
