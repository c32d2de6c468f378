"""A curve's length and least radius together, which every recompute reports.

On a short, smooth polynomial curve a few matrix products give both. This second method is
kept because `measures` would add a third to a blend's recompute (docs/benchmarks/blend.md).
Anything that those samples do not resolve is left to `measures`.
"""

from functools import cache
from math import inf, sqrt

import numpy as np
from numpy.polynomial import legendre

from . import measures
from .curve import Curve
from .quadrature import gauss
from .vectors import Array

MAX_SPANS, MAX_DEGREE = 32, 9
# Gauss nodes a span, and the fraction of its length that its highest Legendre terms may make up.
NODES, RESOLVED = 40, 1e-7
# Spans whose sampled curvature, squared, reaches this fraction of the highest are sampled finely.
CONTENDING, FINE_SAMPLES = 0.8, 513
# A third difference above this fraction of a peak leaves the radius less exact than about 2e-7.
ROUGH = 6e-6
# Added to a squared speed, whose cube must not underflow where the curve stops.
STOPPED = 1e-100


def length_and_min_radius(curve: Curve) -> tuple[float, float]:
    """Measures the arc length and the smallest radius of curvature."""
    if curve.weights is None and curve.span_count <= MAX_SPANS and curve.degree <= MAX_DEGREE:
        places, coarse, fine, sums = _matrices(curve.degree)
        widths = (curve.knots[1:] - curve.knots[:-1])[:, None]
        velocities = curve.derivatives(curve.knots[:-1, None] + widths * places, 1)[1]
        velocities = velocities.transpose(2, 0, 1) * widths
        squares, bends = _sample(velocities, coarse)
        lengths, *tails = np.abs(sums.dot(np.sqrt(squares).T))
        if (tails[0] + tails[1] < RESOLVED * lengths).all():
            highest = bends.max(axis=1)
            _, bends = _sample(velocities[:, highest >= CONTENDING * highest.max()], fine)
            peak = sqrt(max(map(_summit, bends)))
            if peak < inf:
                return float(lengths.sum()), measures.radius_of_peak(curve, peak)
    return measures.length(curve), measures.min_radius(curve)


def length_rule(count: int) -> tuple[Array, Array]:
    """Gauss nodes on 0..1, and three rows that take the speeds there to Legendre coefficients.

    The first gives the length. The others give the two highest, which tell how exact that is.
    """
    nodes, weights = gauss(count)
    return nodes, legendre.legvander(2 * nodes - 1, count - 1).T[[0, -2, -1]] * weights


def _sample(velocities: Array, matrices: Array) -> tuple[Array, Array]:
    """The squares of speed and curvature, one row a span."""
    rows = velocities.reshape(-1, velocities.shape[2])
    (x, y, z), (a, b, c) = (rows.dot(each).reshape(3, velocities.shape[1], -1) for each in matrices)
    squares = x * x + y * y + z * z + STOPPED
    areas = (y * c - z * b) ** 2 + (z * a - x * c) ** 2 + (x * b - y * a) ** 2
    return squares, areas / (squares * squares * squares)


def _summit(values: Array) -> float:
    """The highest value, refined by a parabola; infinite if the samples are too coarse for it."""
    top = int(values.argmax())
    middle = min(max(top, 1), len(values) - 2)
    before, at, after = values[middle - 1 : middle + 2].tolist()
    slope, sag = (after - before) / 2, 2 * at - before - after
    if top != middle and abs(slope) > 2 * sag:
        # The values still rise at the span's end, so its sample is the summit.
        return float(values[top])
    a, b, c, d = values[max(middle - 2, 0) :][:4].tolist()
    if abs(d - a + 3 * (b - c)) > ROUGH * at:
        return inf
    return float(at + slope * slope / (2 * sag) if abs(slope) < sag else values[top])


@cache
def _matrices(degree: int) -> tuple[Array, Array, Array, Array]:
    """Where to read a span's velocity; from there to two derivatives; and the rule for length."""
    places = gauss(degree)[0]
    series = np.linalg.inv(legendre.legvander(2 * places - 1, degree - 1))
    nodes, sums = length_rule(NODES)
    coarse, fine = (
        np.array([legendre.legval(x, legendre.legder(series, order, 2)) for order in (0, 1)])
        for x in (2 * nodes - 1, np.linspace(-1, 1, FINE_SAMPLES))
    )
    return places, coarse, fine, sums
