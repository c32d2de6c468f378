"""The samples and the small linear algebra that every stage of a fair blend shares."""

import numpy as np

from ..dependencies import scipy_module
from ..vectors import Array

# f(x + i·STEP) holds f(x) and, exactly, STEP·f′(x). Finite differences would leave noise that
# pushes a flat blend out of its plane.
STEP = 1e-20


def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on 0..1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


# Fewer nodes would be a little faster, but blur the tangents of a blend that turns far.
NODES, WEIGHTS = gauss(28)


def basis(degree: int, spans: int, t: Array, orders: int) -> Array:
    """The B-splines on even, simple knots and their derivatives: shape (orders, t, poles)."""
    knots = np.r_[np.zeros(degree), np.linspace(0, 1, spans + 1), np.ones(degree)]
    splines = scipy_module("interpolate").BSpline(knots, np.eye(degree + spans), degree)
    return np.array([splines(t, order) for order in range(orders)])


def solve_definite(matrix: Array, right: Array) -> Array:
    """`np.linalg.solve` for a positive definite matrix, at a fifth of its cost."""
    return scipy_module("linalg.lapack").dposv(matrix, right)[1]
