"""Bézier sections between two departures, and the speeds that make them fair.

A section has one pole more on each side than that side's order of continuity. Each side has two
free numbers: the logarithm of its speed over the chord, and its acceleration over its speed.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..quadrature import gauss
from ..surface import Basis
from ..vectors import Array, angle_between, dot, norm
from .departure import Departures

# Damped Gauss-Newton steps end at this size, which moves a pole by a millionth of the chord.
MAX_STEPS, LEAST_STEP = 40, 1e-5
# The pull of speeds and accelerations towards those of a circular arc. It settles nearly straight
# sections, where any speed is fair; a right-angled turn has a variation of about 30 against it.
PULL = np.array([2.0, 0.5, 2.0, 0.5])
# How far they may stray from the arc's: the poles stay in order, and the section stays short.
LOWEST, HIGHEST = np.array([-2.0, -2.0, -2.0, -2.0]), np.array([0.5, 4.0, 0.5, 4.0])
# Sections that turn further from their chord, in radians, get no longer for it.
WIDEST_TURN = 1.9
# Stands in for a speed of zero; its powers must still fit in a double.
LEAST_SQUARED_SPEED = 1e-60
_DIFFERENCE = 1e-6
# The damping of a number at its bound: enough to stop it, and far from spoiling the solve.
PINNING = 1e9


def section_poles(ends: Sequence[Departures], orders: Sequence[int], speeds: Array) -> Array:
    """The poles (..., n, degree + 1, 3) of n sections, from their free numbers (..., n, 4)."""
    degree, chords = sum(orders) + 1, norm(ends[1].points - ends[0].points)[:, None]
    halves = []
    for side, (end, order) in enumerate(zip(ends, orders, strict=True)):
        speed = chords * np.exp(speeds[..., 2 * side, None])
        leg = speed * end.directions / degree
        poles = [np.broadcast_to(end.points, leg.shape), end.points + leg][: order + 1]
        if order == 2:
            second = speed**2 * end.curvatures / degree + speeds[..., 2 * side + 1, None] * leg
            poles.append(end.points + 2 * leg + second / (degree - 1))
        halves.append(poles)
    return np.stack(halves[0] + halves[1][::-1], -2)


def fair_speeds(ends: Sequence[Departures], orders: Sequence[int]) -> Array:
    """The free numbers (n, 4) that minimise each section's variation L³ · ∫ |dκ/ds|² ds."""
    chords = ends[1].points - ends[0].points
    ends = [end._replace(points=end.points - ends[0].points) for end in ends]
    turns = [angle_between(ends[k].directions, (1 - 2 * k) * chords) for k in (0, 1) if orders[k]]
    if not turns:
        return np.zeros((len(chords), 4))
    turn = np.minimum(np.mean(turns, axis=0), WIDEST_TURN)
    arc = np.outer(-np.log(np.sinc(turn / np.pi)), [1, 0, 1, 0])

    def residuals(changes: Array) -> Array:
        variation = _variation(section_poles(ends, orders, arc + changes))
        return np.concatenate([variation, PULL * changes], -1)

    changes, damping = np.zeros_like(arc), np.full(len(arc), 0.1)
    for _ in range(MAX_STEPS):
        values = residuals(changes + _DIFFERENCE * np.eye(5, 4, -1)[:, None])
        slopes = (values[1:] - values[0]).swapaxes(0, 1) / _DIFFERENCE
        normal = slopes @ slopes.swapaxes(1, 2)
        normal *= 1 + damping[:, None, None] * np.eye(4)
        gradient = slopes @ values[0, :, :, None]
        # A number that presses against its bound stays there, and must not deflect the others.
        pressing = changes == np.where(gradient[..., 0] > 0, LOWEST, HIGHEST)
        normal *= 1 + PINNING * pressing[:, None] * np.eye(4)
        step = np.linalg.solve(normal, gradient)[..., 0]
        trial = np.clip(changes - step.clip(-1, 1), LOWEST, HIGHEST)
        if np.abs(trial - changes).max() < LEAST_STEP:
            break
        better = norm(residuals(trial)) < norm(values[0])
        changes = np.where(better[:, None], trial, changes)
        damping *= np.where(better, 0.2, 8)
    return arc + changes


@cache
def _quadrature(degree: int) -> tuple[Array, Array]:
    nodes, weights = gauss(16)
    return Basis.clamped(np.array([0.0, 1.0]), degree).matrices(nodes, 3)[1:], weights


def _variation(poles: Array) -> Array:
    """Terms whose squares sum to the variation; the turning of the curvature's plane counts too."""
    matrices, weights = _quadrature(poles.shape[-2] - 1)
    first, second, third = (matrix @ poles for matrix in matrices)
    squares = np.maximum(dot(first, first), LEAST_SQUARED_SPEED)
    rates = third - 3 * (dot(first, second) / squares)[..., None] * second
    rates -= (dot(rates, first) / squares)[..., None] * first
    lengths = (np.sqrt(squares) @ weights)[..., None]
    factors = np.sqrt(weights * lengths**3 / squares**2.5)
    return (rates * factors[..., None]).reshape(*poles.shape[:-2], -1)
