"""Stacks of Bézier pieces: arrays of shape (pieces, degree + 1, coordinates).

Rational pieces are handled in homogeneous coordinates (w·x, w·y, w·z, w).
"""

from math import comb

import numpy as np

from .vectors import Array

# Weights that differ by less, relatively, differ by round-off alone.
SAME_WEIGHT = 1e-13


def homogeneous(poles: Array, weights: Array) -> Array:
    """Multiplies the poles by their weights, and appends the weights."""
    return np.concatenate([poles * weights[..., None], weights[..., None]], axis=-1)


def projected(pieces: Array) -> tuple[Array, Array]:
    """The poles and weights of homogeneous pieces."""
    return pieces[..., :-1] / pieces[..., -1:], pieces[..., -1]


def binomials(degree: int) -> Array:
    """The binomial coefficients of a degree."""
    return np.array([comb(degree, k) for k in range(degree + 1)], dtype=float)


def bernstein(degree: int, t: Array) -> Array:
    """The basis at `t`, on a new last axis: `bernstein(d, t) @ pieces` evaluates every piece."""
    powers = np.arange(degree + 1)
    t = np.asarray(t, dtype=float)[..., None]
    return binomials(degree) * t**powers * (1 - t) ** powers[::-1]


def hodograph(pieces: Array) -> Array:
    """The derivative of each piece, one degree lower."""
    return (pieces.shape[1] - 1) * np.diff(pieces, axis=1)


def blossom(pieces: Array, arguments: Array) -> Array:
    """Evaluates each piece's polar form at its own row of `degree` arguments."""
    for t in arguments.T[:, :, None, None]:
        pieces = (1 - t) * pieces[:, :-1] + t * pieces[:, 1:]
    return pieces[:, 0]


def split(pieces: Array, t: Array | float) -> tuple[Array, Array]:
    """The parts before and after `t`: one value, or one for each piece."""
    at = np.reshape(t, (-1, 1, 1))
    before, after = [pieces[:, 0]], [pieces[:, -1]]
    for _ in range(pieces.shape[1] - 1):
        pieces = (1 - at) * pieces[:, :-1] + at * pieces[:, 1:]
        before.append(pieces[:, 0])
        after.append(pieces[:, -1])
    return np.stack(before, axis=1), np.stack(after[::-1], axis=1)


def multiply(pieces: Array, factors: Array) -> Array:
    """Multiplies each piece by a scalar polynomial: one row of Bernstein weights, or one each."""
    degree, extra = pieces.shape[1] - 1, factors.shape[-1] - 1
    scaled = pieces * binomials(degree)[:, None]
    factors = np.atleast_2d(factors) * binomials(extra)
    shape = (len(pieces), degree + extra + 1, pieces.shape[2])
    product = np.zeros(shape, np.result_type(scaled, factors))
    for k in range(extra + 1):
        product[:, k : k + degree + 1] += scaled * factors[:, k, None, None]
    return product / binomials(degree + extra)[:, None]


def elevate(pieces: Array, degree: int) -> Array:
    """The same pieces written in a higher degree."""
    return multiply(pieces, np.ones(degree - pieces.shape[1] + 2))


def level_weights(pieces: Array) -> Array:
    """The same homogeneous pieces, with weight 1 and weight slope 0 at both ends of each.

    A B-spline is C1 only if its weight function is, so rational pieces need this before they
    are joined. It costs two degrees for symmetric weights and three otherwise. Weights stay
    positive while each end weight is above degree / (degree + 2) of its neighbour.
    """
    degree = pieces.shape[1] - 1
    weights = pieces[..., -1]
    first, last = 1 / weights[:, 0], 1 / weights[:, -1]
    falls = degree * (1 - weights[:, 1] * first), degree * (1 - weights[:, -2] * last)
    if np.allclose(weights, weights[:, ::-1], rtol=SAME_WEIGHT, atol=0):
        factors = [first, first * (1 + falls[0] / 2), last]
    else:
        factors = [first, first * (1 + falls[0] / 3), last * (1 + falls[1] / 3), last]
    return multiply(pieces, np.stack(factors, axis=1))
