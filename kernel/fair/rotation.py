"""Rotation vectors, which stand in space for a plane curve's tangent angle."""

import numpy as np

from ..vectors import Array, cross, dot
from .numerics import SUM

# `_SIDEWAYS.dot(r)` is r × (1, 0, 0).
_SIDEWAYS = np.array([[0.0, 0, 0], [0, 0, 1], [0, -1, 0]])
_CONSTANT_PARTS = np.stack([_SIDEWAYS.ravel(), np.eye(3).ravel()], axis=1)
# Added to squared angles, so that no turn at all needs no case of its own.
_TINY = 1e-12
# f(x + i·_STEP) holds f(x) and, exactly, _STEP·f′(x).
_STEP = 1e-20


def turn_chord(turns: Array) -> tuple[Array, Array]:
    """Turns (1, 0, 0) by each column (Rodrigues), with derivatives: shape (3, 3, columns)."""
    square = SUM.dot(turns * turns) + _TINY
    angle = np.sqrt(square)
    cosine = np.cos(angle)
    sine, versine = np.sin(angle) / angle, (1 - cosine) / square
    sideways, axial = _SIDEWAYS.dot(turns), turns[0] * turns
    tangents = sine * sideways + versine * axial
    tangents[0] += cosine

    growth = ((cosine - sine) * sideways + (sine - versine - versine) * axial) / square
    growth[0] -= sine
    slopes = _CONSTANT_PARTS.dot((sine, versine * turns[0])).reshape(3, 3, -1)
    slopes += growth[:, None] * turns
    slopes[:, 0] += versine * turns
    return tangents, slopes


def turn_rates(turns: Array, spins: Array) -> Array:
    """Gives how fast rotation vectors, one a row, change at these angular velocities."""
    square = dot(turns, turns)[:, None] + _TINY
    half = np.sqrt(square) / 2
    across_turn = cross(turns, spins)
    return spins - across_turn / 2 + (1 - half / np.tan(half)) / square * cross(turns, across_turn)


def turn_accelerations(turns: Array, rates: Array, spins: Array, spin_rates: Array) -> Array:
    """The derivative of `turn_rates`."""
    return turn_rates(turns + 1j * _STEP * rates, spins + 1j * _STEP * spin_rates).imag / _STEP
