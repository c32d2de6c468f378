"""Li and Liu's curve as printed. It changes shape when moved, so no feature uses it."""

import numpy as np

from ..curve import Curve
from ..errors import HermiteError
from ..join import join
from ..vectors import Array, dot
from .chain import Tridiagonal, piece_ends
from .trigonometric import Frame, mixed_energy


def published_curve(
    points: Array, tangents: Array, alpha: Array, beta: Array, closed: bool = False
) -> Curve:
    """Builds the paper's curve (eq. 22), with one α and one β for each point."""
    frame = _frame(points, tangents, closed)
    accelerations = (3 * alpha - 6)[:, None] * points + (3 * beta - 4)[:, None] * tangents
    return join(*frame.pieces(accelerations), spans=frame.spans, closed=closed)


def least_energy(points: Array, tangents: Array, order: int, closed: bool = False) -> Array:
    """Finds the α = β of least stretch (order 1), strain (2) or jerk (3), by eq. 37."""
    return _tied_energy(_frame(points, tangents, closed), order).solve()[:, 0]


def least_spatial_energy(points: Array, tangents: Array) -> tuple[Array, float]:
    """Finds the α = β for Algorithm 1, and its λ, by eq. 54."""
    frame = _frame(points, tangents, closed=False)
    energy, fraction = mixed_energy(_tied_energy(frame, 2), _tied_energy(frame, 3))
    return energy.solve()[:, 0], fraction


def _frame(points: Array, tangents: Array, closed: bool) -> Frame:
    return Frame(points, tangents, np.ones(len(points) - (not closed)))


def _tied_energy(frame: Frame, order: int) -> Tridiagonal:
    """Builds the energy's system in α = β (eq. 36).

    Each acceleration keeps to the line `base + α · step`.
    """
    step, base = 3 * (frame.points + frame.velocities), -6 * frame.points - 4 * frame.velocities
    for index in np.flatnonzero(~step.any(axis=1))[:1]:
        raise HermiteError(f"α has no effect at index {index}, where point and tangent cancel.")
    energy = frame.energy(order)
    return Tridiagonal(
        energy.diagonal * dot(step, step),
        energy.coupling * dot(*piece_ends(step, frame.closed)),
        dot(energy.load - energy.times(base), step)[:, None],
    )
