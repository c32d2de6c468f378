"""The spine of each edge in a chain, the radius along it, and the ball that rolls there."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...brep.geometry import SolidGeometry
from ...brep.topology import EdgeEnd
from ...kernel.differential import curvature_vector
from ...kernel.edge_blend.rolling_ball import RollingBall
from ...kernel.edge_blend.spines import Circular, Path, Straight, fit_guide
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.vectors import CONFUSION, Array, across, norm, unit
from .settings import BlendSettings

# From parameters on a spine to the radii there.
RadiusLaw = Callable[[Array], Array]

# A jump in curvature below this fraction of the blend's leaves a kink of under 0.02°.
LEAST_JUMP = 0.01
# A radius levels off within this many radii of a jump. Fewer would show as a ripple.
LEVELLING = 3
# Keeps the lengths along an edge increasing where it stands still, in millimetres.
LEAST_STEP = 1e-12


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
            self._parameters = np.linspace(
                span[entry.end], span[1 - entry.end], min(max(129, 6 * knots), 4000)
            )
            points = path.derivatives(self._parameters, 0)[0]
            self._stations = np.r_[0, np.cumsum(norm(np.diff(points, axis=0)) + LEAST_STEP)]
            direction = unit(points[-1] - points[0])
            if norm(across(points - points[0], direction)).max() <= 5 * CONFUSION:
                self.spine = Straight(points[0], direction)
            else:
                self.spine = fit_guide(path, self._parameters, self._stations)
        self.stop = float(self._stations[-1])

    @cached_property
    def is_confined(self) -> bool:
        """Whether no smooth edge leads from its two faces to another."""
        sides, smooth_edges = self.geometry.topology.sides, self.geometry.smooth_edges
        return all(sides[n] == (face, face) for face in self.faces for n in smooth_edges(face))

    def vertex(self, end: int) -> int:
        """Gives the vertex at the start (0) or the end (1) of the route."""
        return self.geometry.topology.vertices_of[self.edge][end ^ self.entry.end]

    def ball(self, faces: Sequence[int], radius: RadiusLaw, settings: BlendSettings) -> RollingBall:
        """Gives the ball that rolls along here on two faces, which need not be the edge's own."""
        left, right = supports = [self.geometry.support(face) for face in faces]

        own = None if tuple(faces) == self.faces else self.ball(self.faces, radius, settings)

        def seed(side: int, t: Array) -> Array:
            if faces[side] == self.faces[side] and not supports[side].is_flat:
                return self.geometry.places(self.edge, side ^ self.entry.end, self._on_edge(t))
            near = self.spine.derivatives(t, 0)[0]
            if own and not supports[side].is_flat:
                # The edge may lie nearer to a part of the surface that the ball never touches.
                with suppress(NoCrossing):
                    near = own.contacts(t).feet[side].points
            return supports[side].locate(near)

        def seeds(t: Array) -> list[Array]:
            return [seed(0, t), seed(1, t)]

        profile = settings.profile, settings.fullness
        return RollingBall(self.spine, (left, right), seeds, self.sign, radius, *profile)

    def _on_edge(self, t: Array) -> Array:
        return np.asarray(np.interp(t, self._stations, self._parameters))

    def bend(self, end: int) -> Array:
        """Gives the spine's curvature vector at its start (0) or its end (1)."""
        return curvature_vector(*self.spine.derivatives(np.array([end * self.stop]), 2)[1:])[0]


@dataclass(frozen=True)
class EvenRadius:
    """A radius that grows evenly from `values[0]` at t = 0 to `values[1]` at `stop`.

    At each end it levels off within the distance in `levels`, if that is not 0.
    """

    stop: float
    values: Array
    levels: tuple[float, float]

    def __call__(self, t: Array) -> Array:
        eased = t.copy()
        for place, level in zip((0, self.stop), self.levels, strict=True):
            if level:
                eased -= (t - place) * np.maximum(1 - np.abs(t - place) / level, 0) ** 4
        radii = self.values[0] + (self.values[1] - self.values[0]) * eased / self.stop
        return np.asarray(np.maximum(radii, self.values.min() / 10))


def radius_laws(routes: Sequence[Route], start: float, end: float) -> list[RadiusLaw]:
    """Gives the radius along each route of a chain. It grows evenly with the chain's length.

    Where the chain's curvature jumps, a growing blend would have a kink, so there it levels off.
    """
    if start == end:
        return [lambda t: np.full(len(t), start)] * len(routes)
    lengths = np.array([route.stop * route.speed for route in routes])
    radii = start + (end - start) * np.r_[0, np.cumsum(lengths)] / lengths.sum()
    levels = np.zeros(len(radii))
    for k, (before, after) in enumerate(pairwise(routes), 1):
        if norm(after.bend(0) - before.bend(1)) * radii[k] > LEAST_JUMP:
            levels[k] = min(LEVELLING * radii[k], *lengths[k - 1 : k + 1])
    return [
        EvenRadius(route.stop, radii[k : k + 2], tuple(levels[k : k + 2] / route.speed))
        for k, route in enumerate(routes)
    ]
