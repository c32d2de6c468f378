"""The two ends in the chord's own frame, and the turns that lead from the chord to them."""

from math import atan2, hypot, pi
from typing import NamedTuple

import numpy as np

from ..end import End
from ..plane import chord_plane
from ..vectors import Array, cross

# A tangent within this many radians of a half turn has no side of its own: rounding in the
# source would choose it.
HALF_TURN = 1e-6


class Gap(NamedTuple):
    """A chord from the origin to (1, 0, 0).

    `jets` holds each end's point, tangent, curvature and rate, with zero for what is free.
    `turns` are the rotation vectors that take the chord to the tangents. `axes` lead back
    to space, and are as long as the real chord.
    """

    jets: Array
    orders: tuple[int, int]
    turns: Array
    axes: Array


def gap_between(start: End, end: End) -> Gap:
    """Moves both ends into the frame of their chord, scaled to a chord of 1."""
    chord = (end.point - start.point).tolist()
    size = hypot(*chord)
    frame = _frame(*(each / size for each in chord))
    jets = np.zeros((2, 4, 3))
    for jet, each in zip(jets, (start, end), strict=True):
        for order, value in enumerate((each.tangent, each.curvature, each.rate)[: each.continuity]):
            jet[order + 1] = frame.dot(value) * size**order
    jets[1, 0, 0] = 1

    turns, backward = np.zeros((2, 3)), []
    for side, (x, y, z) in enumerate(jets[:, 1].tolist()):
        sine = hypot(y, z)
        if x < 0 and sine < HALF_TURN:
            backward.append(side)
        elif sine:
            turns[side, 1:] = -z / sine * atan2(sine, x), y / sine * atan2(sine, x)
    for side in backward:
        axis = _easier_axis(jets, turns, side)
        if axis is None:
            axis = frame.dot(chord_plane(start, end).normal)
        turns[side] = pi * axis
    return Gap(jets, (start.continuity, end.continuity), turns, size * frame)


def _frame(x: float, y: float, z: float) -> Array:
    """Right-handed rows, of which the first is the given unit vector. Any would do."""
    a, b, c = (-y, x, 0.0) if abs(z) < 0.9 else (0.0, -z, y)
    size = hypot(a, b, c)
    a, b, c = a / size, b / size, c / size
    return np.array([[x, y, z], [a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a]])


def _easier_axis(jets: Array, turns: Array, side: int) -> Array | None:
    """The axis about which a half turn at this end costs least, unless all are alike.

    The factors are those of the variation of a shallow blend two chords long.
    """
    spins = cross(jets[:, 1], jets[:, 2])
    pull = 7 * turns[1 - side] + (1 - 2 * side) * (3 * spins[side] - 2 * spins[1 - side])
    pull[0] = 0
    size = hypot(*pull)
    return -pull / size if size > HALF_TURN else None
