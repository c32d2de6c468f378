"""The pieces of Li and Liu's curve (2022), their energies and their exact NURBS.

A piece runs over 0 <= t <= pi/2 and is a sum of 1, S, C, S², S³ and C³ (S = sin t, C = cos t).
The points and the first two derivatives at its ends fix it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..bezier import homogeneous, level_weights, projected
from ..quadrature import gauss
from ..vectors import Array
from .chain import Tridiagonal, piece_ends, point_sums

# About the piece's middle, the same six functions are these cosines.
_FREQUENCIES = np.array([0, 1, 3, 1, 2, 3])
_PHASES = np.array([0, 0, 0, 1, 1, 1]) * np.pi / 2

# The rational sextic, from the point, first and second derivative at the start and at the stop.
_POLES = np.array(
    [
        [1, 0, 0, 0, 0, 0],
        [1, 1 / 3, 0, 0, 0, 0],
        [1, 5 / 9, 1 / 9, 0, 0, 0],
        [1 / 2, 1 / 3, 1 / 12, 1 / 2, -1 / 3, 1 / 12],
        [0, 0, 0, 1, -5 / 9, 1 / 9],
        [0, 0, 0, 1, -1 / 3, 0],
        [0, 0, 0, 1, 0, 0],
    ]
)
_ROOT = np.sqrt(1 / 2)
_WEIGHTS = np.array([1, _ROOT, 3 / 5, 4 / 5 * _ROOT, 3 / 5, _ROOT, 1])

# Gauss's rule on 0..pi/2; it integrates the energies to rounding.
_NODES, _NODE_WEIGHTS = (each * np.pi / 2 for each in gauss(14))

# No piece is straight at a steady speed, so the curvature of a shallow arc ripples. With this
# ratio of end speed to mean speed it does by 0.3%; with 1, by 3%.
STRAIGHT_SPEED = 1.0205


def basis(t: Array, order: int = 0) -> Array:
    """A derivative of the six functions that multiply a piece's end data, on a new last axis."""
    ends = np.array([_cosines(np.array(end), k) for end in (0, np.pi / 2) for k in range(3)])
    return _cosines(t, order) @ np.linalg.inv(ends)


def _cosines(t: Array, order: int) -> Array:
    angles = (t[..., None] - np.pi / 4) * _FREQUENCIES + _PHASES + order * np.pi / 2
    return _FREQUENCIES**order * np.cos(angles)


def even_speed(turns: Array) -> Array:
    """The end speed, over the mean one, at which an arc of so many quarter turns is roundest."""
    return 1 + (1 - turns**2) * (STRAIGHT_SPEED - 1)


@dataclass(frozen=True, eq=False)
class Frame:
    """All of a curve but its second derivatives, the accelerations: any of them make it C2.

    Derivatives are by a parameter that grows by a piece's span while t grows by 1. The paper's
    spans are all 1.
    """

    points: Array
    velocities: Array
    spans: Array

    @property
    def closed(self) -> bool:
        """Whether a piece runs from the last point back to the first."""
        return len(self.spans) == len(self.points)

    def end_data(self, accelerations: Array) -> Array:
        """Gives (pieces, 6, 3) data about each piece's start, for `basis(t) @ end_data`."""
        (p0, p1), (m0, m1), (a0, a1) = (
            piece_ends(each, self.closed) for each in (self.points, self.velocities, accelerations)
        )
        h = self.spans[:, None]
        return np.stack([0 * p0, h * m0, h**2 * a0, p1 - p0, h * m1, h**2 * a1], axis=1)

    def pieces(self, accelerations: Array) -> tuple[Array, Array]:
        """Poles and weights of degree 8, the lowest in which they join to a C1 B-spline."""
        matrix, weights = projected(level_weights(homogeneous(_POLES, _WEIGHTS)[None])[0])
        poles = matrix @ self.end_data(accelerations) + self.points[: len(self.spans), None]
        return poles, np.tile(weights, (len(poles), 1))

    def energy(self, order: int) -> Tridiagonal:
        """The equations for the accelerations of least ∫ |r⁽ᵒʳᵈᵉʳ⁾|² dt (eq. 30 and 36)."""
        return self._least_squares(basis(_NODES, order), self.spans ** (1.0 - 2 * order))

    def roundness(self, turns: Array) -> Tridiagonal:
        """The same for ∫ |r‴ + ω² r′|², which is zero on arcs of ω quarter turns.

        Derivatives are by the arc length s(t) of such an arc, traced at its `even_speed`.
        """
        first, second, third = (basis(_NODES, order) for order in (1, 2, 3))
        square = turns[:, None] ** 2
        line = np.array([0, STRAIGHT_SPEED, 0, np.pi / 2, STRAIGHT_SPEED, 0])
        speed = square + (1 - square) * (first @ line)
        surge, jolt = ((1 - square) * (each @ line) / speed for each in (second, third))
        of_first = 3 * surge**2 - jolt + square * speed**2
        residual = third - 3 * surge[..., None] * second + of_first[..., None] * first
        # Each piece counts in its own scale. Weighted as a jerk, a short, sharp one would force
        # its curvature on a long neighbour.
        return self._least_squares(residual, self.spans**-2.0)

    def _least_squares(self, functions: Array, weight: Array) -> Tridiagonal:
        """Builds the normal equations for the accelerations at the points.

        `functions` give the integrand's vector from a piece's end data, at each node.
        """
        gram = (functions[..., [2, 5]] * _NODE_WEIGHTS[:, None]).swapaxes(-1, -2) @ functions
        weight = weight * self.spans**2
        loads = -weight[:, None, None] * (gram @ self.end_data(np.zeros_like(self.points)))
        weight = weight * self.spans**2
        return Tridiagonal(
            point_sums(weight * gram[..., 0, 2], weight * gram[..., 1, 5], self.closed),
            weight * gram[..., 0, 5],
            point_sums(loads[:, 0], loads[:, 1], self.closed),
        )


def mixed_energy(strain: Tridiagonal, jerk: Tridiagonal) -> tuple[Tridiagonal, float]:
    """Adds λ times the strain to 1 - λ times the jerk (Algorithm 1), and gives λ too."""
    # An energy exceeds its least value by its quadratic form of the step from there.
    step = strain.solve() - jerk.solve()
    excesses = [float((step * each.times(step)).sum()) for each in (strain, jerk)]
    fraction = min(excesses) / sum(excesses) if min(excesses) > 0 else 0.0
    mixed = (fraction * a + (1 - fraction) * b for a, b in zip(strain, jerk, strict=True))
    return Tridiagonal(*mixed), fraction
