"""Measures of a curve's shape: length, curvature, fairness, loops and cusps.

These hold for any curve. `outputs` and `spline/survey` are shortcuts for very short and very long
ones, which leave to this module whatever their samples do not resolve.
"""

from collections.abc import Callable
from math import inf

import numpy as np
from numpy.polynomial.legendre import Legendre

from .curve import Curve
from .dependencies import scipy_module
from .differential import curvature_rate
from .vectors import TINIEST, Array, across, cross, dot, norm, unit

Function = Callable[[Array], Array]

# Lobatto's rule, as Gauss's is blind to a near cusp beside an interval's end. The outer nodes lie
# just inside, so that they read their own side of a knot.
_NODES = np.r_[1e-10 - 1, Legendre.basis(12).deriv().roots().real, 1 - 1e-10]
_WEIGHTS = 2 / (12 * 13 * Legendre.basis(12)(np.r_[-1, _NODES[1:-1], 1]) ** 2)
# One rule over an interval, then the same over each half: their difference estimates the error.
_NESTED_NODES = np.r_[(_NODES + 1) / 2, (_NODES + 1) / 4, (_NODES + 3) / 4]
MAX_HALVINGS = 24
MAX_EXTRA_INTERVALS = 4096

# Samples a span when searching an extreme. Fewer could step over a narrow peak.
SAMPLES = 33
_ZOOM = np.linspace(0, 1, SAMPLES)
# How many of the highest sampled peaks are refined.
PEAKS = 12
# A curve has a cusp where its speed falls below this fraction of its span's mean speed.
CUSP_SPEED = 1e-3
# Curvature times size below this is rounding on a straight curve.
STRAIGHT = 1e-9
# Relative accuracies of the integrals. An energy has more derivatives, and so more round-off.
LENGTH_ACCURACY, ENERGY_ACCURACY = 1e-10, 1e-9
# In the test for loops, as fractions: of a segment, for round-off at its ends and in its
# direction; and of the whole length, for how near two segments in space must pass.
SEGMENT_ROUND_OFF, TOUCHING = 1e-9, 1e-7


def integrate(function: Function, breaks: Array, accuracy: float = LENGTH_ACCURACY) -> float:
    """The integral of a non-negative function that is smooth between the breaks.

    Unlike `scipy.integrate.quad`, this evaluates all intervals in one call.
    """
    starts, widths = breaks[:-1], np.diff(breaks)
    total = 0.0
    for _ in range(MAX_HALVINGS):
        values = function(starts[:, None] + widths[:, None] * _NESTED_NODES)
        sums = values.reshape(len(starts), 3, -1) @ _WEIGHTS
        fine = (sums[:, 1] + sums[:, 2]) * widths / 4
        estimate = total + float(fine.sum())
        rough = np.abs(sums[:, 0] * widths / 2 - fine) > accuracy * estimate / len(breaks)
        if not rough.any() or rough.sum() > len(breaks) + MAX_EXTRA_INTERVALS:
            break
        total += float(fine[~rough].sum())
        widths = np.tile(widths[rough] / 2, 2)
        starts = np.concatenate([starts[rough], starts[rough] + widths[: len(widths) // 2]])
    return estimate


def maximum(function: Function, samples: Array, zooms: int = 2) -> tuple[float, float]:
    """The largest value of a function and its parameter, from rows of samples, one row a span.

    Each zoom narrows the parameter 16 times.
    """
    values = function(samples)
    peaks = values.copy()
    peaks[:, 1:][values[:, 1:] < values[:, :-1]] = -inf
    peaks[:, :-1][values[:, :-1] < values[:, 1:]] = -inf
    highest = np.argpartition(-peaks, min(PEAKS, peaks.size - 1), axis=None)[:PEAKS]
    rows, columns = np.divmod(highest[peaks.flat[highest] > -inf], samples.shape[1])
    for _ in range(zooms):
        low = samples[rows, np.maximum(columns - 1, 0)][:, None]
        high = samples[rows, np.minimum(columns + 1, samples.shape[1] - 1)][:, None]
        samples = np.minimum(low + (high - low) * _ZOOM, high)
        values = function(samples)
        rows, columns = np.arange(len(samples)), values.argmax(axis=1)
    best = values.argmax()
    return float(values.flat[best]), float(samples.flat[best])


def length(curve: Curve, accuracy: float = LENGTH_ACCURACY) -> float:
    """The arc length, to this relative accuracy."""
    return integrate(lambda u: norm(curve.derivatives(u, 1)[1]), curve.knots, accuracy)


def peak_curvature(curve: Curve) -> tuple[float, float]:
    """The largest curvature and the parameter where it lies."""
    return maximum(curve.curvature, curve.span_samples(SAMPLES), zooms=4)


def min_radius(curve: Curve) -> float:
    """The smallest radius of curvature; infinite for a straight curve."""
    return radius_of_peak(curve, peak_curvature(curve)[0])


def radius_of_peak(curve: Curve, peak: float) -> float:
    """The radius for a curve's largest curvature; infinite if that is only round-off."""
    size = float(np.abs(curve.poles - curve.poles[0]).max())
    return 1 / peak if peak * size > STRAIGHT else inf


def bending_energy(curve: Curve, accuracy: float = ENERGY_ACCURACY) -> float:
    """The bending energy, ∫ κ² ds."""

    def density(u: Array) -> Array:
        _, first, second = curve.derivatives(u, 2)
        return norm(cross(first, second)) ** 2 / norm(first) ** 5

    return integrate(density, curve.knots, accuracy)


def curvature_variation(curve: Curve, accuracy: float = ENERGY_ACCURACY) -> float:
    """The variation of curvature, L³·∫ (κ′² + κ²τ²) ds: free of scale, and blind to jumps."""

    def density(u: Array) -> Array:
        _, first, second, third = curve.derivatives(u, 3)
        change = across(curvature_rate(first, second, third), unit(first))
        return dot(change, change) * norm(first)

    return length(curve) ** 3 * integrate(density, curve.knots, accuracy)


def has_cusp(curve: Curve) -> bool:
    """Whether the curve stops, or turns right round at a knot."""
    samples = curve.span_samples(SAMPLES)
    velocities = curve.derivatives(samples, 1)[1]
    if (dot(unit(velocities[1:, 0]), unit(velocities[:-1, -1])) < CUSP_SPEED - 1).any():
        return True
    return find_stop(curve, samples, norm(velocities).mean(axis=1)) is not None


def find_stop(curve: Curve, samples: Array, mean_speeds: Array) -> float | None:
    """The parameter where the curve all but stops, searched from rows of samples, or None."""
    mean_speeds = np.maximum(mean_speeds, TINIEST)

    def slowness(u: Array) -> Array:
        spans = np.searchsorted(curve.knots[1:-1], u, side="right")
        return -norm(curve.derivatives(u, 1)[1]) / mean_speeds[spans]

    slowest, place = maximum(slowness, samples, zooms=3)
    return place if -slowest < CUSP_SPEED else None


def has_loop(curve: Curve) -> bool:
    """Whether the curve crosses itself. The two ends of a closed curve do not count."""
    samples = curve.span_samples(max(SAMPLES, 256 // curve.span_count))
    points = curve.points(np.append(samples[:, :-1], curve.knots[-1]))
    steps = np.diff(points, axis=0)
    lengths = norm(steps)
    middles = points[:-1] + steps / 2
    # Two segments that cross have their middles within the longer one's length.
    near = scipy_module("spatial").cKDTree(middles).query_ball_point(middles, lengths)
    a = np.repeat(np.arange(len(near)), [len(found) for found in near])
    b = np.concatenate(near)
    closed = norm(points[-1] - points[0]) <= SEGMENT_ROUND_OFF * lengths.sum()
    apart = (np.abs(a - b) > 1) & (np.abs(a - b) < len(steps) - closed)
    a, b = a[apart], b[apart]

    normal, gap = cross(steps[a], steps[b]), points[b] - points[a]
    area = dot(normal, normal)
    along = np.stack([dot(cross(gap, steps[b]), normal), dot(cross(gap, steps[a]), normal)])
    crossing = (np.abs(along - area / 2) <= (0.5 + SEGMENT_ROUND_OFF) * area).all(axis=0)
    askew = area > (SEGMENT_ROUND_OFF * lengths[a] * lengths[b]) ** 2
    touching = np.abs(dot(gap, normal)) <= TOUCHING * lengths.sum() * np.sqrt(area)
    return bool((crossing & askew & touching).any())
