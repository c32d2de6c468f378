"""The cubic with no curvature at either end (eq. 10, 11): a G2 blend of two crossing lines.

Both inner poles lie on the corner, and the legs to the outer ones are the setbacks. Everything
here takes one corner or arrays of them. `turn` is the change of direction, in radians strictly
between 0 and pi.
"""

import numpy as np

from ..quadrature import gauss
from ..vectors import Array

Values = Array | float

# What can size a corner, and the power of the scale that each grows with.
POWERS = {"MinRadius": 1, "Setback": 1, "Length": 1, "Area": 2}

# A sharp corner's speed has a near kink. Gauss panels that shrink fourfold towards it reach
# 1e-13 at every angle; fewer levels lose digits beyond 179°.
_EDGES = np.r_[0, 4.0 ** np.arange(-10, 1)]
_GAUSS_NODES, _GAUSS_WEIGHTS = gauss(12)
_NODES = (_EDGES[:-1, None] + np.diff(_EDGES)[:, None] * _GAUSS_NODES).ravel()
_WEIGHTS = (np.diff(_EDGES)[:, None] * _GAUSS_WEIGHTS).ravel()


def corner_poles(start: Array, corner: Array, end: Array) -> Array:
    """Poles of shape (..., 4, 3), from the points where the blend leaves and joins the lines."""
    return np.stack([start, corner, corner, end], axis=-2)


def cut_area(turn: Values, before: Values, after: Values) -> Array:
    """The area between the blend and the corner."""
    return np.asarray(before * after * np.sin(turn) / 20)


def arc_length(turn: Values, before: Values, after: Values) -> Array:
    """Integrates the length of the blend with these setbacks."""
    first, second = (np.asarray(leg)[..., None] for leg in (before, after * np.exp(1j * turn)))
    slowest = 1 / (1 + np.sqrt(np.abs(second) / first))
    total = 0
    for extent in -slowest, 1 - slowest:
        t = slowest + extent * _NODES
        total += np.abs(extent * (first * (1 - t) ** 2 + second * t**2)) @ _WEIGHTS
    return np.asarray(3 * total)


def min_radius(turn: Values, before: Values, after: Values) -> Array:
    """Finds the least radius: in the middle for equal legs, else at a root of a quintic."""
    turn, ratio = np.broadcast_arrays(turn, np.minimum(before, after) / np.maximum(before, after))
    # In r = t / (1 - t), from the shorter leg, the curvature is stationary where
    # r⁵ + 5r⁴ − 4qc·r³ + 4qc·r² − 5q²·r − q² = 0, with q the ratio and c = cos(turn).
    mixed, square = 4 * ratio * np.cos(turn), ratio**2
    companion = np.zeros((*turn.shape, 5, 5)) + np.eye(5, k=-1)
    companion[..., 0, :] = np.stack(
        [np.full(turn.shape, -5.0), mixed, -mixed, 5 * square, square], axis=-1
    )
    # Roots that are not real and positive only add harmless samples.
    r = np.abs(np.linalg.eigvals(companion))
    speed = np.abs(ratio[..., None] + np.exp(1j * turn)[..., None] * r**2)
    peak = (r * (1 + r) ** 4 / speed**3).max(axis=-1)
    return np.asarray(1.5 * np.maximum(before, after) / (ratio * np.sin(turn) * peak))


def measure(sizing: str, turn: Values, before: Values, after: Values) -> Array:
    """The size that `sizing`, a key of `POWERS`, names. "Setback" is the leg before the corner."""
    if sizing == "Setback":
        return np.asarray(before + np.zeros_like(turn))
    measures = {"MinRadius": min_radius, "Length": arc_length, "Area": cut_area}
    return measures[sizing](turn, before, after)


def setback_for(sizing: str, size: Values, turn: Values, ratio: Values = 1.0) -> Array:
    """The leg before the corner that gives this size, if the one after is `ratio` times as long."""
    return np.asarray((size / measure(sizing, turn, 1.0, ratio)) ** (1 / POWERS[sizing]))
