"""Measures a curve of very many spans.

All spans are sampled in one matrix product. `measures` then refines the few that matter; on
every span it would take several times as long as making the curve.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from .. import measures
from ..bezier import bernstein, hodograph, homogeneous
from ..continuity import GENTLEST, Tolerances
from ..curve import Curve
from ..vectors import Array, across, norm, unit

# Gauss's rule on 0..1, and both ends.
_GAUSS = np.polynomial.legendre.leggauss(20)
_SAMPLES, _WEIGHTS = np.r_[0, (_GAUSS[0] + 1) / 2, 1], _GAUSS[1] / 2
# Gives the two highest Legendre coefficients of what is sampled.
_TAIL = np.polynomial.legendre.legvander(_GAUSS[0], 19)[:, -2:] * _WEIGHTS[:, None]
# Spans sampled at once: few enough to stay in the processor's cache.
BATCH = 512
# A span whose tail is below this share of its length has that length right to about 1e-8.
RESOLVED = 1e-6
# So many of the most curved spans, and of the slowest, are searched closely.
SUSPECTS = 24


class Survey(NamedTuple):
    """`continuity` is the lowest grade at a joint, up to "G2". `cusp` is where the curve stops."""

    length: float
    min_radius: float
    continuity: str
    cusp: Array | None


def survey(curve: Curve) -> Survey:
    poles, weights = curve.pieces()
    weights = np.ones(poles.shape[:2]) if weights is None else weights
    pieces = homogeneous(poles - poles[:, :1], weights)
    batches = [_sampled(pieces[k : k + BATCH]) for k in range(0, len(pieces), BATCH)]
    speeds, peaks, ends = (np.concatenate(each) for each in zip(*batches, strict=True))
    lengths, tails = speeds @ _WEIGHTS, np.abs(speeds @ _TAIL).sum(axis=1)
    length = _length(curve, lengths, np.flatnonzero(tails > RESOLVED * lengths))

    steadiness, mean_speeds = speeds.min(axis=1) / lengths, lengths / np.diff(curve.knots)
    suspects = np.union1d(np.argsort(-peaks)[:SUSPECTS], np.argsort(steadiness)[:SUSPECTS])
    starts, stops = curve.knots[suspects], curve.knots[suspects + 1]
    samples = np.linspace(starts, np.nextafter(stops, starts), measures.SAMPLES, axis=1)

    def slowness(u: Array) -> Array:
        spans = np.searchsorted(curve.knots[1:-1], u, side="right")
        return -norm(curve.derivatives(u, 1)[1]) / mean_speeds[spans]

    slowest, place = measures.maximum(slowness, samples, zooms=3)
    peak, _ = measures.maximum(curve.curvature, samples)
    return Survey(
        length,
        inf if _is_straight(curve.poles, length) else 1 / peak,
        _grade(ends, curve.periodic, length),
        curve.points(place) if -slowest < measures.CUSP_SPEED else None,
    )


def _sampled(pieces: Array) -> tuple[Array, Array, Array]:
    """Of each piece: speeds at the nodes, peak curvature, and curvature vectors at its ends."""
    values = []
    for _ in range(3):
        basis = bernstein(pieces.shape[1] - 1, _SAMPLES)
        # With the coordinates first, each is one block of memory.
        values.append(np.ascontiguousarray(pieces.transpose(2, 0, 1)) @ basis.T)
        pieces = hodograph(pieces)
    (x, w), (dx, dw), (ddx, ddw) = ((each[:3], each[3]) for each in values)
    point = x / w
    first = (dx - dw * point) / w
    second = (ddx - 2 * dw * first - ddw * point) / w
    squares = np.maximum((first**2).sum(axis=0), 1e-100)
    curvatures = (second - first * ((first * second).sum(axis=0) / squares)) / squares
    peaks = np.sqrt((curvatures**2).sum(axis=0).max(axis=1))
    return np.sqrt(squares[:, 1:-1]), peaks, curvatures[:, :, [0, -1]].transpose(1, 2, 0)


def _length(curve: Curve, lengths: Array, rough: Array) -> float:
    """The sum of the lengths, with those of the rough spans integrated anew."""
    starts, widths = curve.knots[rough], np.diff(curve.knots)[rough]

    def speed(place: Array) -> Array:
        rows = place.astype(int)
        u = starts[rows] + widths[rows] * (place - rows)
        return widths[rows] * norm(curve.derivatives(u, 1)[1])

    anew = measures.integrate(speed, np.arange(len(rough) + 1.0)) if len(rough) else 0.0
    return float(np.delete(lengths, rough).sum()) + anew


def _is_straight(poles: Array, length: float) -> bool:
    """Judged by the poles, as rounding gives a short span a curvature of its own."""
    offsets = poles - poles[0]
    return bool(norm(across(offsets, unit(offsets[-1]))).max() <= measures.STRAIGHT * length)


def _grade(ends: Array, closed: bool, length: float) -> str:
    """By the rule of the continuity check. The knots' multiplicities vouch for G1."""
    arriving, leaving = ends[:, 1], np.roll(ends[:, 0], -1, axis=0)
    scale = np.maximum(np.maximum(norm(arriving), norm(leaving)), GENTLEST / length)
    smooth = norm(leaving - arriving) <= Tolerances().curvature * scale
    return "G2" if smooth[: len(ends) - (not closed)].all() else "G1"
