"""The curves that a blend follows. Its cross-sections are counted by their parameter t."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..vectors import TINIEST, Array, dot, norm

# A guide may miss its edge by this fraction of its knot spacing. It only steers the ball, so the
# blend is no less exact for it; a closer one passes the edge's own ripples on to the surface.
GUIDE_ERROR = 3e-4
GUIDE_SPANS = (8, 16, 32, 64, 128, 256, 512)
FOOT_STEPS = 40
# Newton's method ends at a step of this squared length, in mm².
LAST_SQUARED_STEP = 1e-22


class Path(Protocol):
    """Any curve that can be evaluated at many parameters at once."""

    def derivatives(self, u: Array, order: int) -> list[Array]:
        """Gives the points and their derivatives up to `order`, at most 2."""


@dataclass(frozen=True, eq=False)
class Straight:
    """The line origin + t · direction."""

    origin: Array
    direction: Array

    def derivatives(self, u: Array, order: int) -> list[Array]:
        """Gives the points and their derivatives up to `order`."""
        points = self.origin + u[:, None] * self.direction
        zero = np.zeros(points.shape)
        return [points, zero + self.direction, zero][: order + 1]


@dataclass(frozen=True, eq=False)
class Circular:
    """The circle centre + cos t · x + sin t · y. Both vectors are as long as its radius."""

    centre: Array
    x: Array
    y: Array

    def derivatives(self, u: Array, order: int) -> list[Array]:
        """Gives the points and their derivatives up to `order`."""
        cos, sin = np.cos(u)[:, None], np.sin(u)[:, None]
        radial = cos * self.x + sin * self.y
        return [self.centre + radial, cos * self.y - sin * self.x, -radial][: order + 1]


@dataclass(frozen=True, eq=False)
class SmoothSpine:
    """A smooth stand-in for a free-form edge, by arc length. Parabolas continue it."""

    curve: Curve

    def derivatives(self, u: Array, order: int) -> list[Array]:
        """Gives the points and their derivatives up to `order`."""
        inside = np.clip(u, self.curve.knots[0], self.curve.knots[-1])
        point, velocity, bend = self.curve.derivatives(inside, 2)
        past = (u - inside)[:, None]
        return [point + past * (velocity + past / 2 * bend), velocity + past * bend, bend][
            : order + 1
        ]


def fit_guide(edge: Path, parameters: Array, lengths: Array) -> SmoothSpine:
    """Interpolates an edge with as few spans as follow it. `lengths` are arc lengths along it."""
    parameter_at = scipy_module("interpolate").PchipInterpolator(lengths, parameters)
    for spans in GUIDE_SPANS:
        sites = np.linspace(0, lengths[-1], 2 * spans + 1)
        points = edge.derivatives(parameter_at(sites), 0)[0]
        spline = scipy_module("interpolate").make_interp_spline(sites[::2], points[::2], 5)
        misses, tangents = spline(sites[1::2]) - points[1::2], spline(sites[1::2], 1)
        misses -= dot(misses, tangents)[:, None] * tangents
        if norm(misses).max() <= GUIDE_ERROR * sites[2]:
            break
    knots, multiplicities = np.unique(spline.t, return_counts=True)
    return SmoothSpine(Curve(spline.c, knots, multiplicities, 5))


def foot_on(path: Path, point: Array, near: float) -> float:
    """Finds the parameter near `near` at which a path's normal plane holds a point."""
    if isinstance(path, Straight):
        return float((point - path.origin) @ path.direction)
    if isinstance(path, Circular):
        angle = math.atan2((point - path.centre) @ path.y, (point - path.centre) @ path.x)
        return near + math.remainder(angle - near, math.tau)
    t = near
    for _ in range(FOOT_STEPS):
        place, velocity, bend = (each[0] for each in path.derivatives(np.array([t]), 2))
        offset, square = point - place, velocity @ velocity
        # The floor keeps the step short near the centre of curvature, where every plane passes.
        step = offset @ velocity / max(square - offset @ bend, 0.3 * square, TINIEST)
        t += float(step)
        if step * step * square < LAST_SQUARED_STEP:
            break
    return t
