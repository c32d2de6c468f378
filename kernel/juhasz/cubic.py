"""The cubic of given end tangents and curvatures (eq. 3), and its measures.

Poles are complex and lie on the last axis, so one call serves a whole family. Counter-clockwise
curvature and area are positive.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..bezier import bernstein, binomials
from ..curve import Curve
from ..join import join
from ..measures import integrate
from ..plane import Plane
from ..vectors import Array

# Relative. A length that is solved for must be smooth in its parameter almost to round-off.
LENGTH_ACCURACY = 1e-12
# Distances from a near cusp at which the integral is cut.
_GRADING = np.outer([-1, 1], 8.0 ** np.arange(-7, 0)).ravel()


def wedge(a: ArrayLike, b: ArrayLike) -> Array:
    """The cross product of plane vectors that are given as complex numbers."""
    return np.asarray((np.conj(a) * np.asarray(b)).imag)


def cubic_from_ends(e0: ArrayLike, e1: ArrayLike, k0: ArrayLike, k1: ArrayLike) -> Array:
    """Builds the poles from end derivatives that are not parallel, the second on the origin."""
    e0, e1, k0, k1 = np.broadcast_arrays(e0, e1, k0, k1)
    third = (k0 * np.abs(e0) ** 3 * e1 + k1 * np.abs(e1) ** 3 * e0) / (6 * wedge(e0, e1))
    return np.stack([-e0 / 3, np.zeros_like(third), third, third + e1 / 3], axis=-1)


def sector_area(poles: Array) -> Array:
    """The signed area swept from the origin along a Bézier curve of any degree (Theorem 4)."""
    degree = poles.shape[-1] - 1
    orders = np.add.outer(np.arange(degree + 1), np.arange(degree))
    weights = np.outer(binomials(degree), binomials(degree - 1)) / binomials(2 * degree - 1)[orders]
    return np.asarray(wedge(poles @ weights, np.diff(poles)).sum(axis=-1) / 4)


def derivative(poles: Array, t: Array, order: int = 1) -> Array:
    """A derivative of each cubic at `t`, of shape (..., len(t))."""
    return (3, 6, 6)[order - 1] * np.diff(poles, order) @ bernstein(3 - order, t).T


def cubic_length(poles: Array) -> float:
    """The arc length of one cubic, to round-off, even where it nearly stops."""
    first, second, third = 3 * np.diff(poles)

    def speed(t: Array) -> Array:
        return np.abs(first * (1 - t) ** 2 + 2 * second * t * (1 - t) + third * t**2)

    # The speed has a near kink beside each complex zero, which a Gauss rule can step over.
    slowest = np.roots([first - 2 * second + third, 2 * (second - first), first]).real
    breaks = np.r_[0, 1, np.add.outer(slowest, _GRADING).ravel()]
    return integrate(speed, np.unique(np.clip(breaks, 0, 1)), LENGTH_ACCURACY)


def in_space(pieces: Array, plane: Plane) -> Curve:
    """Joins flat cubics of shape (n, 4), each starting where the last ends, in a plane."""
    if len(pieces) == 1:
        return Curve.bezier(plane.space_points(pieces[0]))
    flat = join(np.stack([pieces.real, pieces.imag, np.zeros(pieces.shape)], axis=-1))
    return flat.with_poles(plane.space_points(flat.poles[:, 0] + 1j * flat.poles[:, 1]))
