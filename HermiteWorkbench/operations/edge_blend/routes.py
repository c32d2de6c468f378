"""The spine of each edge in a chain, the radius along it, and the ball that rolls there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...brep.geometry import SolidGeometry
from ...brep.topology import EdgeEnd
from ...kernel.edge_blend.rolling_ball import LEAST_STRETCH, RollingBall
from ...kernel.edge_blend.spines import Circular, Path, Straight, fit_guide
from ...kernel.vectors import CONFUSION, Array, across, dot, norm, unit
from ...occ.shapes import array
from .settings import BlendSettings

# From parameters on a spine to the radii there, and their derivatives.
RadiusLaw = Callable[[Array], tuple[Array, Array]]


class Route:
    """An edge as a chain passes it. `spine` runs from t = 0 to `stop`, at about `speed` mm a unit.

    `faces` lie left and right of that way. `sign` is 1 if the edge is concave, else −1.
    """

    def __init__(self, geometry: SolidGeometry, entry: EdgeEnd) -> None:
        self.geometry, self.entry, self.edge = geometry, entry, entry.edge
        way = 1 - 2 * entry.end
        sides = geometry.topology.sides[self.edge]
        self.faces = sides[entry.end], sides[1 - entry.end]
        self.turn = abs(geometry.turn(self.edge))
        self.sign = -1 if geometry.turn(self.edge) > 0 else 1
        path, span, _, knots = geometry.curve(self.edge)
        self.spine: Path
        self.speed = 1.0
        if isinstance(path, Straight | Circular):
            self._parameters = np.array(span[::way])
            self._stations = np.array([0, span[1] - span[0]])
            start, velocity = (each[0] for each in path.derivatives(self._parameters[:1], 1))
            if isinstance(path, Straight):
                self.spine = Straight(start, way * velocity)
            else:
                self.spine = Circular(path.centre, start - path.centre, way * velocity)
                self.speed = float(norm(velocity))
        else:
            self._parameters = np.linspace(*span[::way], min(max(129, 6 * knots), 4000))
            points = path.derivatives(self._parameters, 0)[0]
            self._stations = np.r_[0, np.cumsum(norm(np.diff(points, axis=0)) + 1e-12)]
            direction = unit(points[-1] - points[0])
            if norm(across(points - points[0], direction)).max() <= 5 * CONFUSION:
                self.spine = Straight(points[0], direction)
            else:
                self.spine = fit_guide(path, self._parameters, self._stations)
        self.stop = float(self._stations[-1])

    def vertex(self, end: int) -> int:
        """Gives the vertex at the start (0) or the end (1) of the route."""
        return self.geometry.topology.vertices_of[self.edge][end ^ self.entry.end]

    def ball(self, faces: Sequence[int], radius: RadiusLaw, settings: BlendSettings) -> RollingBall:
        """Gives the ball that rolls along here on two faces, which need not be the edge's own."""
        left, right = supports = [self.geometry.support(face) for face in faces]

        def seeds(t: Array) -> list[Array]:
            return [
                self.geometry.places(self.edge, side ^ self.entry.end, self._on_edge(t))
                if faces[side] == self.faces[side] and not supports[side].is_flat
                else supports[side].locate(self.spine.derivatives(t, 0)[0])
                for side in (0, 1)
            ]

        profile = settings.profile, settings.fullness
        return RollingBall(self.spine, (left, right), seeds, self.sign, radius, *profile)

    def _on_edge(self, t: Array) -> Array:
        return np.asarray(np.interp(t, self._stations, self._parameters))

    def centre_speed(self, end: int, radius: float) -> float:
        """Gives how fast the centre of a ball moves at one end, in millimetres a unit of t."""
        left, right = map(array, self.geometry.normals(self.edge, self._parameters[-end]))
        offset = self.sign * radius * (left + right) / max(1 + left @ right, 1e-9)
        _, velocity, bend = self.spine.derivatives(np.array([end * self.stop]), 2)
        stretch = 1 - bend[0] @ offset / dot(velocity, velocity)[0]
        return float(norm(velocity)[0] * max(stretch, LEAST_STRETCH))


@dataclass(frozen=True)
class CubicRadius:
    """The radius with these `values` and `rates` at t = 0 and `stop`; straight beyond them."""

    stop: float
    values: Array
    rates: Array

    def __call__(self, t: Array) -> tuple[Array, Array]:
        x = np.clip(t / self.stop, 0, 1)
        mean = (self.values[1] - self.values[0]) / self.stop
        a, b = self.rates - mean
        rates = mean + a * (1 - x) * (1 - 3 * x) + b * x * (3 * x - 2)
        radii = self.values[0] + self.stop * x * (mean + (1 - x) * (a * (1 - x) - b * x))
        return np.maximum(radii + rates * (t - x * self.stop), radii / 10), rates


def radius_laws(routes: Sequence[Route], start: float, end: float) -> list[RadiusLaw]:
    """Gives the radius along each route. It grows evenly along the path of the ball's centre."""
    if start == end:
        return [lambda t: (np.full(len(t), start), np.zeros(len(t)))] * len(routes)
    stops = np.array([route.stop for route in routes])
    speeds = np.array([[route.speed] * 2 for route in routes])
    # The radii at the joints and the centre's speeds depend on each other, but only a little.
    for _ in range(4):
        lengths = np.r_[0, np.cumsum(stops * speeds.mean(axis=1))]
        radii = start + (end - start) * lengths / lengths[-1]
        rates = speeds * (end - start) / lengths[-1]
        speeds = np.array(
            [[r.centre_speed(end, radii[k + end]) for end in (0, 1)] for k, r in enumerate(routes)]
        )
    return [CubicRadius(stop, radii[k : k + 2], rates[k]) for k, stop in enumerate(stops)]
