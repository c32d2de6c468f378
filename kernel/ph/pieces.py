"""Stacks of PH pieces, one row a piece: poles, speed, arc length and exact offset.

A piece has the hodograph w(t)², and its preimage w is given by Bernstein coefficients.
"""

from functools import cache

import numpy as np

from ..bezier import bernstein, hodograph, multiply
from ..vectors import Array

# A speed this near to a polynomial, relatively, is one. The offset errs by this fraction of its
# distance; a smaller value would miss PH curves that have been through a STEP file.
SPEED_TOLERANCE = 1e-11
ROUNDING = 200 * float(np.finfo(float).eps)
_TURNING_BASIS = np.linspace(0, 1, 65)


def _product(first: Array, second: Array) -> Array:
    """Multiplies polynomials, row by row."""
    pairs = first[:, :, None] * second[..., None, :]
    matrix = _product_matrix(*pairs.shape[1:])
    return pairs.reshape(len(first), len(matrix)) @ matrix


@cache
def _product_matrix(first: int, second: int) -> Array:
    """From all products of two polynomials' coefficients to those of their product."""
    rows = np.repeat(np.eye(first), second, axis=0)[:, :, None]
    return multiply(rows, np.tile(np.eye(second), (first, 1)))[:, :, 0]


def legs_of(preimages: Array) -> Array:
    """The differences between each piece's successive poles."""
    squares = _product(preimages, preimages)
    return squares / squares.shape[1]


def poles_of(preimages: Array, starts: Array) -> Array:
    """The poles of pieces that each have their own start."""
    return np.cumsum(np.column_stack([starts, legs_of(preimages)]), axis=1)


def chain_of(preimages: Array, start: complex) -> Array:
    """The poles of pieces that follow one another."""
    poles = poles_of(preimages, np.zeros(len(preimages)))
    return poles + (start + np.cumsum(poles[:, -1]) - poles[:, -1])[:, None]


def absolute_turning(preimages: Array) -> Array:
    """Integrates |κ| ds over each piece, on any leading axes. A stop counts as a full turn."""
    values = preimages @ bernstein(preimages.shape[-1] - 1, _TURNING_BASIS).T
    steps = values[..., 1:] * values[..., :-1].conj()
    return np.where(steps == 0, np.pi, 2 * np.abs(np.angle(steps))).sum(axis=-1)


@cache
def _interpolation(degree: int) -> tuple[Array, Array]:
    """The basis at Chebyshev nodes, and the matrix from values there to coefficients."""
    basis = bernstein(degree, (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2)
    return basis.T, np.linalg.inv(basis).T


def speeds_of(poles: Array) -> Array:
    """The Bernstein coefficients of each PH piece's speed."""
    basis, inverse = _interpolation(poles.shape[1] - 2)
    return np.abs(hodograph(poles) @ basis) @ inverse


def is_ph(poles: Array, rounding: float = 0.0) -> Array:
    """Whether each polynomial piece is a PH curve, if its poles may be off by `rounding`."""
    velocities, speeds = hodograph(poles), speeds_of(poles)
    squares = _product(velocities, velocities.conj()).real
    misfit = np.abs(_product(speeds, speeds) - squares).max(axis=1)
    speed = np.abs(speeds).max(axis=1)
    round_off = ROUNDING * np.abs(poles).max(axis=1) + 2 * poles.shape[1] * rounding
    return misfit <= speed * (SPEED_TOLERANCE * speed + round_off)


def arc_lengths(poles: Array) -> Array:
    """The exact length of each PH piece."""
    return speeds_of(poles).mean(axis=1)


def exact_offsets(poles: Array, distance: float) -> Array:
    """The offsets to the right, as homogeneous pieces (w·x, w·y, w) of degree 2n − 1.

    Where a piece turns far, a weight may be negative; splitting the piece cures that.
    """
    speeds, ones = speeds_of(poles), np.ones(poles.shape[1])
    points = _product(poles, speeds) - 1j * distance * _product(hodograph(poles), ones)
    return np.stack([points.real, points.imag, _product(speeds, ones)], axis=-1)
