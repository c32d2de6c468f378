"""The samples and the small linear algebra that every stage of a fair blend uses.

The arrays here are tiny, so the time goes into calls: `a.dot(b)` takes half as long as `a @ b`.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from ..dependencies import scipy_module
from ..quadrature import gauss
from ..vectors import Array

# Fewer nodes would be a little faster, but blur the tangents of a blend that turns far.
NODES, WEIGHTS = gauss(28)
# `SUM.dot(a)` adds up the coordinates of vectors that are stored as columns.
SUM = np.ones(3)


def basis(degree: int, spans: int, t: Array, orders: int) -> Array:
    """The B-splines on even, simple knots and their derivatives: shape (orders, t, poles)."""
    knots = np.r_[np.zeros(degree), np.linspace(0, 1, spans + 1), np.ones(degree)]
    splines = scipy_module("interpolate").BSpline(knots, np.eye(degree + spans), degree)
    return np.array([splines(t, order) for order in range(orders)])


@cache
def hermite(degree: int, spans: int, first: int, last: int, orders: int) -> Array:
    """Makes the matrix from `orders` derivatives an end to poles; `first` and `last` count."""
    ends = basis(degree, spans, np.array([0.0, 1.0]), orders)
    count = degree + spans
    matrix = np.zeros((count, 2 * orders))
    matrix[:first, :first] = np.linalg.inv(ends[:first, 0, :first])
    matrix[count - last :, orders : orders + last] = np.linalg.inv(ends[:last, 1, count - last :])
    return matrix


def resampling(t: Array, orders: int) -> Array:
    """Makes the matrices from values at `NODES` to derivatives at t: shape (orders, t, nodes)."""
    series = [legendre.legder(_series(), order, scl=2) for order in range(orders)]
    return np.array([legendre.legval(2 * t - 1, each).T for each in series])


@cache
def node_integrals() -> Array:
    """Makes the matrix from a row of values at `NODES` to their integrals up to each node."""
    return legendre.legval(2 * NODES - 1, legendre.legint(_series(), lbnd=-1, scl=0.5))


def _series() -> Array:
    """From values at `NODES` to Legendre coefficients."""
    orders = np.arange(len(NODES))
    return (2 * orders + 1)[:, None] * legendre.legvander(2 * NODES - 1, orders[-1]).T * WEIGHTS


def solve(matrix: Array, right: Array) -> Array:
    """Solves as `np.linalg.solve` does, at half its cost. A singular matrix gives NaN."""
    *_, solution, singular = scipy_module("linalg.lapack").dgesv(matrix, right)
    return solution * np.nan if singular else solution


def solve_definite(matrix: Array, right: Array) -> Array:
    """The same for a positive definite matrix.

    For several right sides `solve` would wake OpenBLAS's threads, and take 50 times as long.
    """
    _, solution, failed = scipy_module("linalg.lapack").dposv(matrix, right)
    return solution * np.nan if failed else solution
