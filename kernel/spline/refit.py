"""Refits a spline with few poles: through the same points, and within a tolerance between them.

The fit is a C2 cubic in the exact curve's arc length, with one knot for each value that it takes
from that curve; a quintic rings more. A span that strays too far gets the exact curve's middle as
a further point.
"""

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..knots import flat_indices, knot_values
from ..quadrature import gauss
from ..vectors import Array, across, dot, norm, unit
from .convexity import find_inflecting_spans

DEGREE = 3
# How many values a point takes from the exact curve.
POSITION, TANGENT, CURVATURE = 1, 2, 3
# Each round gains a factor of 4 or more where the fit strays.
MAX_ROUNDS = 16
# Samples of each span, and the fraction of the tolerance that they may use; the rest is for the
# peaks between them.
SAMPLES, SAMPLED_FRACTION = 12, 0.9
_NODES, _WEIGHTS = gauss(4)


def refit(
    exact: Curve, parameters: Array, held: Array, tolerance: float, convex_side: Array | None = None
) -> tuple[Curve, Array] | None:
    """The light curve and the points' parameters on it; None unless it has fewer poles.

    `parameters` are those of the points on `exact`, from its first knot to its last. `held` tells
    for each how many values it keeps. Seen from `convex_side`, the fit only turns left.
    """
    held = held.copy()
    if not exact.periodic:
        held[[0, -1]] = np.maximum(held[[0, -1]], TANGENT)
    elif held[0] == TANGENT:
        # The seam needs a knot of its own.
        held[[0, -1]] = CURVATURE
    nodes = parameters
    for _ in range(MAX_ROUNDS):
        if held[exact.periodic :].sum() >= len(exact.poles):
            break
        samples = np.linspace(nodes[:-1], nodes[1:], SAMPLES + 1, axis=1)
        lengths = _arc_lengths(exact, samples)
        places = np.r_[lengths[:, 0], lengths[-1, -1]]
        fit = _hermite_spline(exact, nodes, places, held)
        strays = _distances(exact, samples, fit, lengths).max(axis=1) > SAMPLED_FRACTION * tolerance
        inflects = np.zeros_like(strays)
        if convex_side is not None and not strays.any():
            starts = fit.knots[:-1][find_inflecting_spans(fit, convex_side)]
            inflects[np.searchsorted(places, starts, side="right") - 1] = True
        if not (strays | inflects).any():
            return fit, places[np.searchsorted(nodes, parameters)]
        # Halving alone would not stop the ringing along a straight run.
        strays |= inflects & (np.minimum(held[:-1], held[1:]) == CURVATURE)
        held[np.r_[inflects, False] | np.r_[False, inflects]] = CURVATURE
        if exact.periodic:
            held[[0, -1]] = held[[0, -1]].max()
        rows = np.flatnonzero(strays)
        nodes = np.insert(nodes, rows + 1, samples[rows, SAMPLES // 2])
        held = np.insert(held, rows + 1, POSITION)
    return None


def _arc_lengths(curve: Curve, samples: Array) -> Array:
    """From the curve's start to each sample. Each row begins where the last one ends."""
    widths = np.diff(samples, axis=1)
    speeds = norm(curve.derivatives(samples[:, :-1, None] + widths[..., None] * _NODES, 1)[1])
    totals = np.r_[0, np.cumsum(speeds @ _WEIGHTS * widths)]
    return totals[SAMPLES * np.arange(len(samples))[:, None] + np.arange(SAMPLES + 1)]


def _hermite_spline(exact: Curve, nodes: Array, places: Array, held: Array) -> Curve:
    """Solves for the spline that has at each place the exact curve's `held` values at its node."""
    closed, order = exact.periodic, DEGREE + 1
    knots = _knots(places, held, closed)
    multiplicities = np.ones(len(knots), int)
    if not closed:
        multiplicities[[0, -1]] = order
    flat = knot_values(knots, flat_indices(multiplicities, DEGREE, closed))
    count = len(places) - closed
    points, first, second = exact.derivatives(nodes[:count], 2)
    values = (
        points - points[0],
        unit(first),
        across(second, unit(first)) / dot(first, first)[:, None],
    )

    # Of the functions whose numbers are equal modulo the order, one at most is not zero anywhere.
    functions = np.arange(len(flat) - order)
    basis = scipy_module("interpolate").BSpline(flat, np.eye(order)[functions % order], DEGREE)
    lowest = np.minimum(np.searchsorted(flat, places[:count], side="right"), len(functions)) - order
    columns = lowest[:, None] + np.arange(order)
    spans = np.diff(places)[np.minimum(np.arange(count), len(places) - 2), None]
    entries, numbers, loads = [], [], []
    for derivative, value in enumerate(values):
        rows = held[:count] > derivative
        found = np.take_along_axis(basis(places[:count], derivative), columns % order, axis=1)
        entries.append((found * spans**derivative)[rows])
        loads.append((value * spans**derivative)[rows])
        numbers.append(columns[rows])
    size = int(held[:count].sum())
    cells = np.repeat(np.arange(size), order), np.concatenate(numbers).ravel() % size
    matrix = scipy_module("sparse").csc_matrix((np.concatenate(entries).ravel(), cells))
    poles = scipy_module("sparse.linalg").spsolve(matrix, np.concatenate(loads)) + points[0]
    if not closed:
        poles[[0, -1]] = points[[0, -1]]
    return Curve(poles, knots, multiplicities, DEGREE, None, closed)


def _knots(places: Array, held: Array, closed: bool) -> Array:
    """Simple knots, one for each held value: on its place, or a third of a span beside it."""
    thirds, is_inner = np.diff(places) / 3, np.ones(len(places), bool)
    is_inner[[0, -1]] = closed
    beside = held >= np.where(is_inner, TANGENT, CURVATURE)
    on = ~is_inner | (held != TANGENT)
    return np.sort(
        np.r_[places[on], (places[:-1] + thirds)[beside[:-1]], (places[1:] - thirds)[beside[1:]]]
    )


def _distances(exact: Curve, samples: Array, fit: Curve, guesses: Array) -> Array:
    """From the exact curve's samples to points of the fit, which are all but the nearest."""
    targets = exact.points(samples)
    points, velocities = fit.derivatives(guesses, 1)
    feet = guesses + dot(targets - points, velocities) / dot(velocities, velocities)
    return norm(fit.points(np.clip(feet, fit.knots[0], fit.knots[-1])) - targets)
