"""The method "Light": a quintic spline with simple knots, fitted to the offset itself."""

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..vectors import Array
from .spans import FitTarget

DEGREE = 5
ORDER = DEGREE + 1
# Keeps a pole that no sample sees from making the equations singular.
DAMPING = 1e-15


def light_spline(target: FitTarget) -> tuple[Array, Array]:
    """The poles of all stretches in a row, and each span's Bézier poles.

    The fit is by least squares, with each stretch's end points and end velocities held.
    """
    knots = np.concatenate([[0], target.along_run()])
    repeats = np.concatenate([[ORDER], np.where(target.closes, ORDER, 1)])
    flat, stretch = np.repeat(knots, repeats), np.cumsum(target.opens) - 1
    lowest = np.arange(len(stretch)) + DEGREE * stretch
    count, span = len(flat) - ORDER, target.span
    basis = _basis(flat, lowest[span], knots[span] + target.fraction * np.diff(knots)[span])
    columns = lowest[span] + np.arange(ORDER)[:, None]

    origins = target.point[target.first[target.opens]]
    points = target.point - origins[stretch[span]]
    starts, stops = lowest[target.opens], lowest[target.closes] + DEGREE
    poles, free = np.zeros(count, complex), np.ones(count, bool)
    poles[stops] = points[target.last[target.closes]]
    poles[starts + 1] = target.velocities[0] * target.time[target.opens] / DEGREE
    poles[stops - 1] = poles[stops] - target.velocities[1] * target.time[target.closes] / DEGREE
    free[np.array([starts, starts + 1, stops - 1, stops])] = False

    misses = points - (basis * poles[columns]).sum(axis=0)
    basis *= free[columns]
    bands = np.array(
        [
            np.bincount(
                columns[: ORDER - k].ravel(), (basis[: ORDER - k] * basis[k:]).ravel(), count
            )
            for k in range(ORDER)
        ]
    )
    bands[0] += ~free + DAMPING
    pulls = [
        np.bincount(columns.ravel(), (basis * m).ravel(), count) for m in (misses.real, misses.imag)
    ]
    solve = scipy_module("linalg").solveh_banded
    poles += solve(bands, np.array(pulls).T, lower=True, check_finite=False) @ [1, 1j]
    poles += np.repeat(origins, stops + 1 - starts)
    whole = Curve(np.array([poles.real, poles.imag]).T, knots, repeats, DEGREE)
    return poles, whole.pieces()[0] @ [1, 1j]


def _basis(knots: Array, lowest: Array, x: Array) -> Array:
    """Evaluates the B-spline basis by de Boor's recurrence.

    scipy's would give a sample at a stretch's end to the next stretch.
    """
    near = knots[lowest + np.arange(1, 2 * DEGREE + 1)[:, None]]
    values = np.zeros((ORDER, len(x)))
    values[0] = 1
    for k in range(1, ORDER):
        low, high = near[DEGREE - k : DEGREE], near[DEGREE : DEGREE + k]
        rising = values[:k] * (x - low) / (high - low)
        values[:k] -= rising
        values[1 : k + 1] += rising
    return values
