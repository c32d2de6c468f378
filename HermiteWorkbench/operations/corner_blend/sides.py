"""An edge of an outline, measured by arc length from the corners at its ends."""

import numpy as np

from ...document.straights import is_straight
from ...kernel.end import End
from ...kernel.roots import find_root
from ...kernel.vectors import Array
from ...occ.shapes import array
from ...occ.wires import Run

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
# Gauss panels for a stretch without knots; enough for 1e-10 on a whole ellipse.
PANELS = 4


class Side:
    """`at_stop` chooses the end, in the direction of travel, from which a distance is measured."""

    def __init__(self, run: Run) -> None:
        self.run, self.straight = run, is_straight(run.edge)
        start, stop = run.start, run.stop
        self.tips = array(start), array(stop)
        if self.straight:
            self.length = float((stop - start).Length)
            self.tangents = [(self.tips[1] - self.tips[0]) / max(self.length, 1e-300)] * 2
        else:
            self._curve = run.edge.Curve
            self._accuracy = 1e-11 * run.edge.Length
            self.length = self._length_between(*run.parameters)
            self.tangents = [run.end_at(u, 1).tangent for u in run.parameters]

    def _length_between(self, *parameters: float) -> float:
        low, high = sorted(parameters)
        return float(self._curve.length(low, high, self._accuracy)) if low < high else 0.0

    def parameter(self, distance: float, at_stop: bool) -> float:
        """On a curved side."""
        near, far = self.run.parameters[at_stop], self.run.parameters[not at_stop]
        if not 0 < distance < self.length:
            return far if distance > 0 else near
        return find_root(lambda u: self._length_between(near, u), distance, *sorted((near, far)))

    def point(self, distance: float, at_stop: bool) -> Array:
        """On a straight side."""
        return self.tips[at_stop] + (-distance if at_stop else distance) * self.tangents[0]

    def end(self, distance: float, at_stop: bool) -> End:
        """What a G2 blend has to meet if it replaces this much of the side."""
        if self.straight:
            return End(self.point(distance, at_stop), self.tangents[0], continuity=2)
        return self.run.end_at(self.parameter(distance, at_stop), 2, behind=at_stop)

    def kept_points(self, first: float, last: float, feature: float) -> Array:
        """Points that show what is left between two cuts, down to a hundredth of `feature`."""
        if self.straight:
            return np.array([self.point(first, False), self.point(last, True)])
        low, high = sorted((self.parameter(first, False), self.parameter(last, True)))
        if first + last >= (1 - 1e-6) * self.length:
            return np.zeros((0, 3))
        deflection = max(feature / 100, 1e-6 * self.length)
        found = self._curve.discretize(Deflection=deflection, First=low, Last=high)
        return np.array([tuple(point) for point in found])

    def tip_points(self, distance: float, at_stop: bool, count: int) -> Array:
        """Points of the part that is cut off, from the corner on."""
        if self.straight:
            return np.linspace(self.tips[at_stop], self.point(distance, at_stop), count)
        span = np.linspace(self.run.parameters[at_stop], self.parameter(distance, at_stop), count)
        return np.array([tuple(self._curve.value(u)) for u in span])

    def tip_area(self, distance: float, at_stop: bool) -> Array:
        """The vector area that a ray from the corner sweeps along the part that is cut off."""
        if self.straight:
            return np.zeros(3)
        near, far = self.run.parameters[at_stop], self.parameter(distance, at_stop)
        knots = np.array(self._curve.getKnots() if hasattr(self._curve, "getKnots") else [])
        inner = knots[(knots > min(near, far)) & (knots < max(near, far))]
        breaks = np.union1d(np.linspace(near, far, PANELS + 1), inner)
        halves = np.diff(breaks)[:, None] / 2
        nodes = (breaks[:-1, None] + halves * (_NODES + 1)).ravel()
        jets = np.array([[tuple(each) for each in self._curve.getD1(u)] for u in nodes])
        swept = np.cross(jets[:, 0] - self.tips[at_stop], jets[:, 1])
        return np.asarray((halves * _WEIGHTS).ravel() @ swept / (2 if self.run.forward else -2))
