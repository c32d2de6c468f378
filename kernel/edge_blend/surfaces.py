"""Blend surfaces: Bézier cross-sections along a spine, as extrusions, revolutions or B-splines.

t runs along the spine and v across, from 0 on the left support to 1 on the right. Left is as seen
from outside the solid, so the outward normal is Sv × St.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..bezier import bernstein, blossom, hodograph
from ..curve import Curve
from ..surface import Basis, Surface, SurfacePoints
from ..vectors import TINIEST, Array, across, cross, dot, norm, unit
from .fit import refine
from .spines import Circular, Path, Straight
from .supports import NoCrossing

DEGREE = 5
FIRST_SPANS, MOST_SPANS = 6, 600
# What each pole of a section may miss by, in units of the accuracy. The outer two decide the gap,
# the next the angle and the middle two the curvature, which the supports know least well.
POLE_ERRORS = np.array([1, 10, 100, 100, 10, 1])
# A miss along the spine only shifts the parameter, so it counts this little.
ALONG = 0.01
# A fit that ends this many times above its accuracy has met a fold or a kink.
HOPELESS = 30
# A count this little above a whole number is not rounded up, so round-off adds no span.
COUNT_MARGIN = 1e-9
# OpenCASCADE meshes an extrusion along its profile's knots, and one of a single span in blotches.
# From 12 to 24 spans all shade cleanly.
PROFILE_SPANS = 16
_ACROSS = np.linspace(0, 1, 17)
# From the powers of v − 1/2 to the Bernstein polynomials and their derivatives, in one product:
# Newton's method evaluates a few points many times, so calls cost more than arithmetic.
_POWERS = np.arange(DEGREE + 1)
_NODES = _POWERS / DEGREE
_MONOMIALS = np.linalg.solve(
    (_NODES[:, None] - 0.5) ** _POWERS,
    np.c_[
        bernstein(DEGREE, _NODES),
        bernstein(DEGREE - 1, _NODES) @ hodograph(np.eye(DEGREE + 1)[None])[0],
    ],
)


class SectionSurface(ABC):
    """What building a solid needs of a blend. It is valid for t within `domain`."""

    domain = (-np.inf, np.inf)

    @abstractmethod
    def rows(self, t: Array, order: int) -> list[Array]:
        """Gives the sections' poles, of shape (n, 6, 3), and their derivatives up to `order`."""

    @abstractmethod
    def contact(self, side: int) -> Path:
        """Gives the contact curve on the left (0) or right (1) support, with the parameter t."""

    @abstractmethod
    def samples(self, low: float, high: float) -> Array:
        """Gives parameters in a range that see every bend."""

    def section(self, t: float) -> Array:
        """Gives the poles of one cross-section."""
        return self.rows(np.array([t]), 0)[0][0]

    def at(self, t: Array, v: Array) -> tuple[Array, Array, Array]:
        """Gives points of the surface, and its derivatives by t and by v."""
        poles, rates = self.rows(t, 1)
        basis = ((v[:, None] - 0.5) ** _POWERS @ _MONOMIALS).reshape(-1, 2, DEGREE + 1)
        values = basis @ poles
        return values[:, 0], (basis[:, :1] @ rates)[:, 0], values[:, 1]

    def geometry(self, t: Array, v: Array) -> SurfacePoints:
        """Gives the surface to second order, with outward normals."""
        poles, rates, bends = self.rows(t, 2)
        first = hodograph(poles)
        parts = poles, first, rates, hodograph(first), hodograph(rates), bends
        values = [(bernstein(each.shape[1] - 1, v)[:, None] @ each)[:, 0] for each in parts]
        return SurfacePoints.from_derivatives(np.array(values))

    def least_radius(self, low: float, high: float) -> float:
        """Gives the least radius of curvature of the cross-sections in a range."""
        t = self.samples(low, high) if isinstance(self, Lofted) else np.zeros(1)
        first = hodograph(self.rows(t, 0)[0])
        velocity, bend = _FINE[0] @ first, _FINE[1] @ hodograph(first)
        speed = norm(velocity)
        # Where a blend fades out, its sections are too small to measure.
        wide = speed > 0.02 * speed.max()
        return float(1 / max((norm(cross(velocity, bend))[wide] / speed[wide] ** 3).max(), TINIEST))


_FINE = [bernstein(degree, np.linspace(0, 1, 65)) for degree in (DEGREE - 1, DEGREE - 2)]
_GRID = bernstein(DEGREE, _ACROSS)


def profile_points(poles: Array) -> Array:
    """Gives 17 points across each section."""
    return np.asarray(_GRID @ poles)


class Extruded(SectionSurface):
    """The section `poles`, at t = 0, moved along a unit direction."""

    def __init__(self, poles: Array, direction: Array) -> None:
        self.poles, self.direction = poles, direction

    def rows(self, t: Array, order: int) -> list[Array]:
        """Gives the sections' poles and their derivatives."""
        poles = self.poles + t[:, None, None] * self.direction
        zero = np.zeros(poles.shape)
        return [poles, zero + self.direction, zero][: order + 1]

    def contact(self, side: int) -> Straight:
        """Gives a contact line."""
        return Straight(self.poles[-side], self.direction)

    def samples(self, low: float, high: float) -> Array:
        """Gives the two ends."""
        return np.array([low, high])


def profile_curve(poles: Array) -> Curve:
    """Gives a Bézier section in even knot spans, so that its extrusion meshes cleanly."""
    degree = len(poles) - 1
    basis = Basis.clamped(np.linspace(0, 1, PROFILE_SPANS + 1), degree)
    arguments = basis.flat_knots[np.arange(basis.count)[:, None] + np.arange(1, degree + 1)]
    return basis.curve(blossom(poles[None], arguments))


class Revolved(SectionSurface):
    """The section `poles`, at t = 0, turned by the angle t about a unit axis through `centre`."""

    def __init__(self, poles: Array, centre: Array, axis: Array) -> None:
        self.poles, self.centre, self.axis = poles, centre, axis
        self._x = across(poles - centre, axis)
        self._y, self._centres = cross(axis, self._x), poles - self._x

    def rows(self, t: Array, order: int) -> list[Array]:
        """Gives the sections' poles and their derivatives."""
        cos, sin = np.cos(t)[:, None, None], np.sin(t)[:, None, None]
        radial = cos * self._x + sin * self._y
        return [self._centres + radial, cos * self._y - sin * self._x, -radial][: order + 1]

    def contact(self, side: int) -> Circular:
        """Gives a contact circle, which may have shrunk to a point."""
        return Circular(self._centres[-side], self._x[-side], self._y[-side])

    def samples(self, low: float, high: float) -> Array:
        """Gives angles at most a fifth of a radian apart."""
        return np.linspace(low, high, 3 + int(abs(high - low) / 0.2))


class Lofted(SectionSurface):
    """A B-spline surface whose u is the blend's v, and whose v is the blend's t."""

    def __init__(self, poles: Array, along: Basis) -> None:
        self.surface = Surface(poles, Basis.clamped(np.array([0.0, 1.0]), DEGREE), along)
        self.domain = float(along.knots[0]), float(along.knots[-1])

    @cached_property
    def _rows(self) -> Path:
        poles = self.surface.poles.swapaxes(0, 1)
        return self.surface.v.curve(poles)

    def rows(self, t: Array, order: int) -> list[Array]:
        """Gives the sections' poles and their derivatives."""
        return self._rows.derivatives(t, order)

    def contact(self, side: int) -> Path:
        """Gives an outer row of the surface."""
        return self.surface.v.curve(self.surface.poles[-side])

    def samples(self, low: float, high: float) -> Array:
        """Gives three parameters in each knot span."""
        knots = self.surface.v.knots
        knots = np.r_[low, knots[(knots > low) & (knots < high)], high]
        return np.r_[np.linspace(knots[:-1], knots[1:], 3, endpoint=False, axis=1).ravel(), high]


def exact_surface(spine: Path, t: Array, sections: Array, accuracy: float) -> SectionSurface | None:
    """Gives the extrusion or revolution through sections at `t`; None if there is none."""
    middle = len(t) // 2
    surface: SectionSurface
    if isinstance(spine, Straight):
        surface = Extruded(sections[middle] - t[middle] * spine.direction, spine.direction)
    elif isinstance(spine, Circular):
        axis = unit(cross(spine.x, spine.y))
        start = Revolved(sections[middle], spine.centre, axis).section(-t[middle])
        surface = Revolved(start, spine.centre, axis)
    else:
        return None
    return surface if np.abs(surface.rows(t, 0)[0] - sections).max() <= accuracy else None


def loft(sections: Callable[[Array], Array], spine: Path, breaks: Array, accuracy: float) -> Lofted:
    """Fits a surface to a function that gives sections, with knots at the `breaks` among others."""

    def errors(t: Array, found: Array) -> Array:
        misses, ahead = found - sections(t), unit(spine.derivatives(t, 1)[1])[:, None]
        misses -= (1 - ALONG) * dot(misses, ahead)[..., None] * ahead
        return np.asarray((norm(misses) / POLE_ERRORS).max(axis=1) / accuracy)

    counts = np.ceil(FIRST_SPANS * np.diff(breaks) / np.ptp(breaks) - COUNT_MARGIN).astype(int)
    parts = [np.linspace(breaks[k], breaks[k + 1], n, endpoint=False) for k, n in enumerate(counts)]
    basis = Basis.clamped(np.r_[np.concatenate(parts), breaks[-1]], DEGREE)
    poles, basis, excess = refine(sections, errors, basis, MOST_SPANS)
    if not excess <= HOPELESS:
        raise NoCrossing
    return Lofted(poles.swapaxes(0, 1), basis)


def least_stretch(surface: SectionSurface, spine: Path, t: Array) -> float:
    """Gives the least speed of the surface along the spine, over the spine's. Below 0 it folds."""
    velocities = spine.derivatives(t, 1)[1][:, None]
    speeds = dot(profile_points(surface.rows(t, 1)[1]), velocities)
    return float((speeds / dot(velocities, velocities)).min())
