"""Follows a function with a B-spline that keeps its parameter.

Curves must share a parameter to be rows of one surface, or an edge and its curves on surfaces.
"""

from collections.abc import Callable

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..surface import Basis
from ..vectors import Array, norm
from .supports import NoCrossing

# Each round halves the spans that miss. A function that needs more has a jump.
MAX_ROUNDS = 14
# Where each span is tested: off the middle, which is often a point of interpolation.
_PROBES = np.array([0.1, 0.3, 0.55, 0.85])


def refine(
    function: Callable[[Array], Array],
    errors: Callable[[Array, Array], Array],
    basis: Basis,
    most_spans: int,
) -> tuple[Array, Basis, float]:
    """Interpolates a function at Greville's sites, and halves the spans whose error is above 1.

    `errors(parameters, the spline's values)` gives one figure for each parameter. Returns the
    poles, the basis and the largest error of the best round.
    """
    knots, multiplicities, degree = basis.knots, basis.multiplicities, basis.degree
    rounds = []
    for _ in range(MAX_ROUNDS):
        flat = np.repeat(knots, multiplicities)
        sites = np.convolve(flat[1:-1], np.ones(degree), "valid") / degree
        sites = np.clip(sites, knots[0], knots[-1])
        probes = (knots[:-1, None] + np.diff(knots)[:, None] * _PROBES).ravel()
        interpolate = scipy_module("interpolate").make_interp_spline
        spline = interpolate(sites, function(sites), degree, flat, check_finite=False)
        found = np.nan_to_num(errors(probes, spline(probes)), nan=np.inf)
        found = found.reshape(len(knots) - 1, -1).max(axis=1)
        rounds.append((spline.c, Basis(knots, multiplicities, degree), float(found.max())))
        missed = np.flatnonzero(found > 1)
        if not len(missed) or len(knots) > most_spans:
            break
        knots = np.insert(knots, missed + 1, (knots[missed] + knots[missed + 1]) / 2)
        multiplicities = np.insert(multiplicities, missed + 1, 1)
    return min(rounds, key=lambda each: each[2])


def fit(
    function: Callable[[Array], Array],
    knots: Array,
    smoothness: Array,
    degree: int,
    accuracy: float,
    most_spans: int,
) -> list[Curve]:
    """Fits curves on the same knots to a function that gives points of shape (n, rows, 3).

    `smoothness` is the number of continuous derivatives at each inner knot. A row that is a
    spline of this kind already comes back exactly.
    """
    multiplicities = np.r_[degree + 1, degree - np.clip(smoothness, 0, degree - 1), degree + 1]
    poles, basis, excess = refine(
        function,
        lambda t, found: norm(found - function(t)).max(axis=1) / accuracy,
        Basis(knots, multiplicities.astype(int), degree),
        most_spans,
    )
    if excess > 1:
        raise NoCrossing
    return [basis.curve(row) for row in poles.swapaxes(0, 1)]
