"""Follows a function with a B-spline that keeps its parameter.

A blend's borders must share the parameter of its spine to be rows of one surface.
"""

from collections.abc import Callable

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..vectors import Array, norm
from .sweep import NoCrossing

# Each round halves the spans that miss. A function that needs more has a jump.
MAX_ROUNDS = 14
# Where each span is tested: off the middle, which is often a point of interpolation.
_PROBES = np.array([0.1, 0.3, 0.55, 0.85])


def fit(
    function: Callable[[Array], Array],
    knots: Array,
    smoothness: Array,
    degree: int,
    accuracy: float,
    most_spans: int,
) -> list[Curve]:
    """Curves on the same knots for a function from n parameters to points of shape (n, rows, 3).

    `smoothness` is the number of continuous derivatives at each inner knot. A row that is a
    spline of this kind already comes back exactly.
    """
    multiplicities = np.r_[degree + 1, degree - np.clip(smoothness, 0, degree - 1), degree + 1]
    multiplicities = multiplicities.astype(int)
    for _ in range(MAX_ROUNDS):
        flat = np.repeat(knots, multiplicities)
        sites = np.lib.stride_tricks.sliding_window_view(flat[1:-1], degree).mean(axis=1)
        sites = np.clip(sites, knots[0], knots[-1])
        probes = (knots[:-1, None] + np.diff(knots)[:, None] * _PROBES).ravel()
        values, wanted = np.split(function(np.r_[sites, probes]), [len(sites)])
        spline = scipy_module("interpolate").make_interp_spline(sites, values, degree, flat)
        errors = norm(spline(probes) - wanted).reshape(len(knots) - 1, -1).max(axis=1)
        missed = np.flatnonzero(errors > accuracy)
        if not len(missed):
            return [Curve(row, knots, multiplicities, degree) for row in spline.c.swapaxes(0, 1)]
        if len(knots) > most_spans:
            break
        knots = np.insert(knots, missed + 1, (knots[missed] + knots[missed + 1]) / 2)
        multiplicities = np.insert(multiplicities, missed + 1, 1)
    raise NoCrossing
