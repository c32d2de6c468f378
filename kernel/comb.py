"""A curvature comb: teeth that point away from the centre of curvature, on one scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from .dependencies import scipy_module
from .differential import curvature_vector
from .measures import CUSP_SPEED, SAMPLES, maximum
from .vectors import CONFUSION, TINIEST, Array, across, dot, norm, unit

TEETH = 100
FEWEST_TEETH = 3
# Samples of one curve's outline. More would draw a large spline more smoothly, and more slowly.
OUTLINE_SAMPLES = 2000
# The longest tooth, as a fraction of the size of what is curved.
HEIGHT = 0.2
# Curvature above this many times a curve's mean is a spike, which would flatten all the rest.
SPIKE = 30.0
# Curvature below this fraction of a curve's peak is rounding, and has no side.
FLAT = 1e-6
# Below this fraction of its mean speed a curve has stopped, and its curvature cannot be computed.
STOPPED = 1e-6
# Between samples, curvature that dips below this fraction of theirs has passed through zero.
# In space it can turn round without vanishing, which is no inflection.
THROUGH_ZERO = 0.02
# Curvatures at a joint point to opposite sides from this cosine on, which is about 8°.
OPPOSED = 0.99
_NO_POINTS = np.empty((0, 3))


class Track(NamedTuple):
    """A curve that is smooth between `breaks`; `read` gives points and two derivatives."""

    read: Callable[[Array], Sequence[Array]]
    breaks: Array


class _Profile:
    """A track's curvature at samples that see both sides of every break."""

    def __init__(self, track: Track) -> None:
        self.read = track.read
        starts, stops = track.breaks[:-1, None], track.breaks[1:, None]
        count = min(max(OUTLINE_SAMPLES // len(starts), 7), SAMPLES)
        self.grid = starts + (stops - starts) * (np.arange(count) / (count - 1))
        self.grid[:, -1:] = np.nextafter(stops, starts)
        self.u = self.grid.ravel()
        self.points, velocities, accelerations = self.read(self.u)
        self.speed = norm(velocities).mean()
        self.tangents = unit(velocities)
        self.vectors = self._curvature(velocities, accelerations)
        self.values = norm(self.vectors)
        steps = norm(np.diff(self.points, axis=0))
        self.distances = np.concatenate([[0], np.cumsum(steps)])
        self.length = float(self.distances[-1])
        self.turning = float(norm(np.diff(self.tangents[self.values > 0], axis=0)).sum())
        self.bent = np.flatnonzero(self.values > FLAT * self.level())

    def _curvature(self, velocities: Array, accelerations: Array) -> Array:
        moving = (norm(velocities) > STOPPED * self.speed)[..., None]
        return curvature_vector(np.where(moving, velocities, 1), accelerations) * moving

    def at(self, u: Array) -> tuple[Array, Array]:
        """Points and curvature vectors."""
        points, velocities, accelerations = self.read(u)
        return points, self._curvature(velocities, accelerations)

    def is_curved(self) -> bool:
        offsets = self.points - self.points[0]
        sag = norm(across(offsets, unit(offsets[norm(offsets).argmax()]))).max()
        return bool(sag > CONFUSION / 10 and self.turning > 0)

    def level(self) -> float:
        """The largest curvature that is no spike."""
        return min(float(self.values.max()), SPIKE * self.turning / max(self.length, CONFUSION))

    def peak(self) -> tuple[float, Array]:
        """The largest curvature, infinite at a cusp, and its place: on an arc, the middle."""
        if np.ptp(self.values) <= FLAT * self.values[0]:
            return float(self.values[0]), self.points[len(self.u) // 2]
        value, u = maximum(lambda u: norm(self.at(u)[1]), self.grid)
        point, velocity, _ = self.read(np.array([u]))
        return value if norm(velocity[0]) > CUSP_SPEED * self.speed else inf, point[0]

    def teeth(self, count: int) -> tuple[Array, Array]:
        return self.at(np.interp(np.linspace(0, self.length, count), self.distances, self.u))

    def inflections(self) -> Array:
        before, after = self.bent[:-1], self.bent[1:]
        turned = dot(self.vectors[before], self.vectors[after]) < 0
        before, after = before[turned], after[turned]
        if not len(before):
            return _NO_POINTS
        low, high = self.u[before, None], self.u[after, None]
        points, vectors = self.at(np.minimum(low + (high - low) * np.linspace(0, 1, 9), high))
        side = dot(vectors, unit(self.vectors[before])[:, None])
        rows, past = np.arange(len(side)), np.maximum((side <= 0).argmax(axis=1), 1)
        fraction = side[rows, past - 1] / np.maximum(
            side[rows, past - 1] - side[rows, past], TINIEST
        )

        def at_zero(values: Array) -> Array:
            return (
                values[rows, past - 1] + fraction[:, None] * np.diff(values, axis=1)[rows, past - 1]
            )

        around = np.maximum(self.values[before], self.values[after])
        return at_zero(points)[norm(at_zero(vectors)) <= THROUGH_ZERO * around]


@dataclass(frozen=True, eq=False)
class CombTeeth:
    """The teeth of some curves. Points have shape (n, 3).

    A tooth is `scale` times its curvature long.
    `outlines` are polylines through the tips, one for each curve that is not straight. The
    marks are searched only when asked for, as a drag draws none.
    """

    roots: Array
    tips: Array
    outlines: list[Array]
    scale: float
    _profiles: Sequence[_Profile]

    @cached_property
    def inflections(self) -> Array:
        """The points where the curvature changes side, inside a curve or at a smooth joint."""
        if not self._profiles:
            return _NO_POINTS
        inside = [each.inflections() for each in self._profiles]
        return np.concatenate([*inside, _turns_at_joints(self._profiles)])

    @property
    def min_radius(self) -> float:
        """The smallest radius of curvature: 0 at a cusp, infinite if all is straight."""
        return 1 / self._peak[0] if self._profiles else inf

    @property
    def tightest(self) -> Array:
        """The place of `min_radius`, or no point if all is straight."""
        return self._peak[1][None] if self._profiles else _NO_POINTS

    @cached_property
    def _peak(self) -> tuple[float, Array]:
        # Sampling misses no peak by half, so the gentler curves need no search.
        highest = max(each.values.max() for each in self._profiles)
        peaks = [each.peak() for each in self._profiles if each.values.max() >= highest / 2]
        highest = max(value for value, _ in peaks)
        # A G2 joint can be the peak of both its curves; rounding must not choose between them.
        return highest, next(place for value, place in peaks if value >= (1 - FLAT) * highest)


# The name in version 0.1. The document object is `features.comb.Comb`.
Comb = CombTeeth


def comb(
    tracks: Sequence[Track], teeth: int = TEETH, height: float = 1.0, scale: float | None = None
) -> CombTeeth:
    """Builds a comb of about `teeth` teeth. `height` multiplies the automatic scale."""
    profiles = [each for each in map(_Profile, tracks) if each.is_curved()]
    if not profiles:
        return CombTeeth(_NO_POINTS, _NO_POINTS, [], scale or 0.0, [])
    lengths, turnings, levels = np.array([(p.length, p.turning, p.level()) for p in profiles]).T
    level = float(levels.max())
    if scale is None:
        # A long, gentle neighbour must not make the teeth of a small blend huge.
        points = np.concatenate([each.points for each in profiles])
        extent = 2 * norm(points - points.mean(axis=0)).max()
        scale = float(height * HEIGHT * min(extent, lengths @ levels / level) / level)

    def tips(points: Array, vectors: Array) -> Array:
        cut = 2 * level / np.maximum(norm(vectors), 2 * level)
        return points - (scale * cut)[:, None] * vectors

    fractions = (lengths / lengths.sum() + turnings / turnings.sum()) / 2
    counts = np.maximum(np.round(teeth * fractions).astype(int), FEWEST_TEETH)
    found = [each.teeth(count) for each, count in zip(profiles, counts, strict=True)]
    roots, vectors = (np.concatenate(column) for column in zip(*found, strict=True))
    outlines = [tips(each.points, each.vectors) for each in profiles]
    return CombTeeth(roots, tips(roots, vectors), outlines, scale, profiles)


def _turns_at_joints(profiles: Sequence[_Profile]) -> Array:
    """The smooth joints at which the curvature changes side."""
    ends = np.array(
        [
            (each.points[end], sense * each.tangents[end], unit(each.vectors[each.bent[end]]))
            for each in profiles
            for end, sense in ((0, -1), (-1, 1))
        ]
    )
    points, outward, sides = ends[:, 0], ends[:, 1], ends[:, 2]
    tree = scipy_module("spatial").cKDTree(points)
    a, b = tree.query_pairs(100 * CONFUSION, output_type="ndarray").T
    opposed = (dot(outward[a], outward[b]) < FLAT - 1) & (dot(sides[a], sides[b]) < -OPPOSED)
    return points[a[opposed]]
