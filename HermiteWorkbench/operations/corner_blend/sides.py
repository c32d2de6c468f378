"""An edge of an outline, measured by arc length from the corners at its ends."""

from functools import cached_property

import numpy as np

from ...kernel.end import End
from ...kernel.errors import HermiteError
from ...kernel.quadrature import gauss
from ...kernel.roots import find_root
from ...kernel.vectors import CONFUSION, TINIEST, Array, norm, unit
from ...occ.shapes import array
from ...occ.straights import is_straight
from ...occ.wires import OrientedEdge

_NODES, _WEIGHTS = gauss(10)
# Gauss panels for a stretch without knots; enough for 1e-10 on a whole ellipse.
PANELS = 4
# The error of an arc length, and of a side's polyline, as fractions of the side's length.
LENGTH_ACCURACY, DEFLECTION = 1e-11, 2e-5
# Samples among which a fillet's contacts are sought: so many, and more for each span.
SAMPLES, SAMPLES_A_SPAN, MAX_SAMPLES = 33, 4, 257
# Where a curve has no tangent, its chord over this fraction of the parameter stands in.
CHORD = 1e-2


class Side:
    """An edge between two joints.

    `at_stop` chooses the end, in the direction of travel, from which a distance is measured.
    """

    def __init__(self, oriented: OrientedEdge) -> None:
        self.oriented, self.straight = oriented, is_straight(oriented.edge)
        start, stop = oriented.start, oriented.stop
        self.tips = array(start), array(stop)
        if self.straight:
            self.length = float((stop - start).Length)
            self.tangents = [(self.tips[1] - self.tips[0]) / max(self.length, TINIEST)] * 2
        else:
            self._curve = oriented.edge.Curve
            self._accuracy = LENGTH_ACCURACY * oriented.edge.Length
            self.length = self._length_between(*oriented.parameters)
            self.tangents = [self._tangent(at_stop) for at_stop in (False, True)]
            self._parameters: dict[tuple[float, bool], float] = {}

    def _tangent(self, at_stop: bool) -> Array:
        near, far = self.oriented.parameters[at_stop], self.oriented.parameters[not at_stop]
        try:
            return self.oriented.end_at(near, 1).tangent
        except HermiteError:
            chord = array(self._curve.value(near + CHORD * (far - near))) - self.tips[at_stop]
            return unit(-chord if at_stop else chord)

    def _length_between(self, *parameters: float) -> float:
        low, high = sorted(parameters)
        return float(self._curve.length(low, high, self._accuracy)) if low < high else 0.0

    def parameter(self, distance: float, at_stop: bool) -> float:
        """Finds the parameter at a distance from an end of a curved side."""
        near, far = self.oriented.parameters[at_stop], self.oriented.parameters[not at_stop]
        if not 0 < distance < self.length:
            return far if distance > 0 else near
        if (distance, at_stop) not in self._parameters:
            self._parameters[distance, at_stop] = find_root(
                lambda u: self._length_between(near, u), distance, *sorted((near, far))
            )
        return self._parameters[distance, at_stop]

    def jet(self, fraction: float, at_stop: bool) -> Array:
        """Gives the point and two derivatives at a fraction of the parameter from an end."""
        if self.straight:
            step = self.tips[not at_stop] - self.tips[at_stop]
            return np.array([self.tips[at_stop] + fraction * step, step, 0 * step])
        near, far = self.oriented.parameters[at_stop], self.oriented.parameters[not at_stop]
        values = self._curve.getD2(near + fraction * (far - near))
        scales = [[1], [far - near], [(far - near) ** 2]]
        return np.array([(each.x, each.y, each.z) for each in values]) * scales

    def distance(self, fraction: float, at_stop: bool) -> float:
        """Measures the arc length over a fraction of the parameter from an end."""
        if self.straight:
            return fraction * self.length
        near, far = self.oriented.parameters[at_stop], self.oriented.parameters[not at_stop]
        return self._length_between(near, near + fraction * (far - near))

    @cached_property
    def samples(self) -> tuple[Array, Array, Array]:
        """Fractions of the parameter, closer at the ends, with the points and tangents there."""
        if self.straight:
            return np.array([0.0, 1.0]), np.array(self.tips), np.array(self.tangents)
        count = min(SAMPLES + SAMPLES_A_SPAN * getattr(self._curve, "NbKnots", 2), MAX_SAMPLES)
        fractions = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
        start, stop = self.oriented.parameters
        values = map(self._curve.getD1, (start + fractions * (stop - start)).tolist())
        jets = np.array([(p.x, p.y, p.z, v.x, v.y, v.z) for p, v in values])
        tangents = unit(jets[:, 3:] * (stop - start))
        tangents[[0, -1]] = self.tangents
        return fractions, jets[:, :3], tangents

    def polyline(self) -> tuple[Array, Array]:
        """Gives points that follow the side within `DEFLECTION`, and their distances along it."""
        if self.straight:
            return np.array(self.tips), np.array([0, self.length])
        first, last = self.oriented.edge.ParameterRange
        deflection = max(DEFLECTION * self.length, CONFUSION)
        found = self._curve.discretize(Deflection=deflection, First=first, Last=last)
        points = np.array([(each.x, each.y, each.z) for each in found])
        points = points if self.oriented.forward else points[::-1]
        distances = np.r_[0, np.cumsum(norm(np.diff(points, axis=0)))]
        return points, distances * (self.length / max(distances[-1], CONFUSION))

    def point(self, distance: float, at_stop: bool) -> Array:
        """Gives the point at a distance from an end of a straight side."""
        return self.tips[at_stop] + (-distance if at_stop else distance) * self.tangents[0]

    def end(self, distance: float, at_stop: bool) -> End:
        """Gives what a G2 blend has to meet if it replaces this much of the side."""
        if self.straight:
            return End(self.point(distance, at_stop), self.tangents[0], continuity=2)
        return self.oriented.end_at(self.parameter(distance, at_stop), 2, behind=at_stop)

    def tip_points(self, distance: float, at_stop: bool, count: int) -> Array:
        """Points of the part that is cut off, from the corner on."""
        if self.straight:
            return np.linspace(self.tips[at_stop], self.point(distance, at_stop), count)
        span = np.linspace(
            self.oriented.parameters[at_stop], self.parameter(distance, at_stop), count
        )
        return np.array([(p.x, p.y, p.z) for p in map(self._curve.value, span.tolist())])

    def tip_area(self, distance: float, at_stop: bool) -> Array:
        """The vector area that a ray from the corner sweeps along the part that is cut off."""
        if self.straight:
            return np.zeros(3)
        near, far = self.oriented.parameters[at_stop], self.parameter(distance, at_stop)
        knots = np.array(self._curve.getKnots() if hasattr(self._curve, "getKnots") else [])
        inner = knots[(knots > min(near, far)) & (knots < max(near, far))]
        breaks = np.union1d(np.linspace(near, far, PANELS + 1), inner)
        widths = np.diff(breaks)[:, None]
        nodes = (breaks[:-1, None] + widths * _NODES).ravel()
        jets = np.array(
            [[(each.x, each.y, each.z) for each in self._curve.getD1(u)] for u in nodes]
        )
        swept = np.cross(jets[:, 0] - self.tips[at_stop], jets[:, 1])
        return np.asarray(
            (widths * _WEIGHTS).ravel() @ swept / (2 if self.oriented.forward else -2)
        )
