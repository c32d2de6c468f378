"""Joins Bézier pieces into one B-spline, with the lowest knot multiplicities that are exact.

OpenCASCADE takes a knot of full multiplicity for a kink, and then thickness and 3D offset fail.
"""

import numpy as np

from .bezier import blossom, homogeneous, projected
from .curve import Curve
from .knots import flat_indices, knot_values
from .vectors import Array, norm

# A pole this near to where smoothness would put it, as a fraction of the curve's size, is there.
# Larger would lower more knots but move the curve; smaller would mistake rounding for a kink.
RELATIVE_TOLERANCE = 1e-11
# Relative: the round-off that the weights gather on their way round a closed curve.
SEAM_WEIGHT = 1e-12
ROUNDING = 16 * float(np.finfo(float).eps)


def join(
    pieces: Array,
    weights: Array | None = None,
    *,
    spans: Array | None = None,
    closed: bool = False,
    tolerance: float | None = None,
) -> Curve:
    """Joins pieces of shape (n, degree + 1, 3), each starting where the last ends, in one curve.

    `spans` are the pieces' parameter lengths; the default makes every G1 joint C1, except the
    seam. Rational pieces become C1 only if their weights do: see `bezier.level_weights`.
    `closed` gives a periodic curve. `tolerance` is how far a pole may move to lower a knot.
    """
    degree, origin = pieces.shape[1] - 1, pieces[0, 0]
    local = pieces - origin
    size = float(np.abs(local).max())
    if tolerance is None:
        tolerance = RELATIVE_TOLERANCE * size + ROUNDING * float(np.abs(origin).max())
    if weights is not None:
        weights = weights * np.cumprod(np.r_[1, weights[:-1, -1] / weights[1:, 0]])[:, None]
        closed = closed and bool(
            np.isclose(weights[0, 0], weights[-1, -1], rtol=SEAM_WEIGHT, atol=0)
        )
    if spans is None:
        spans = _matching_spans(local, weights)
    # Weights are given the curve's size, so that one tolerance serves all four coordinates.
    stack = local if weights is None else homogeneous(local, weights) * [1, 1, 1, size]

    inner = degree - _continuities(stack, spans, closed, tolerance)
    seam = inner[-1] if closed else degree + 1
    multiplicities = np.r_[seam, inner[: len(pieces) - 1], seam]
    knots = np.r_[0, np.cumsum(spans)]
    poles = _spline_poles(stack, knots, multiplicities, closed)
    if weights is not None:
        poles, weights = projected(poles / [1, 1, 1, size])
    return Curve(poles + origin, knots, multiplicities, degree, weights, closed)


def _matching_spans(pieces: Array, weights: Array | None) -> Array:
    """Spans that add up to 1 and give equal speeds on both sides of each joint."""
    legs = norm(np.diff(pieces, axis=1))
    leaving, arriving = legs[:, 0], legs[:, -1]
    if weights is not None:
        leaving = leaving * weights[:, 1] / weights[:, 0]
        arriving = arriving * weights[:, -2] / weights[:, -1]
    stops = (leaving[1:] == 0) | (arriving[:-1] == 0)
    ratios = np.where(stops, 1, leaving[1:]) / np.where(stops, 1, arriving[:-1])
    spans = np.cumprod(np.r_[1, ratios])
    return spans / spans.sum()


def _continuities(pieces: Array, spans: Array, closed: bool, tolerance: float) -> Array:
    """How many derivatives agree at the end of each piece that has a successor."""
    before = np.arange(len(pieces) - (not closed))
    after = (before + 1) % len(pieces)
    # Extrapolating the longer piece over the shorter one does not magnify rounding much.
    forward = (spans[before] >= spans[after])[:, None, None]
    longer = np.where(forward, pieces[before], pieces[after, ::-1])
    shorter = np.where(forward, pieces[after], pieces[before, ::-1])
    ratio = np.minimum(spans[before] / spans[after], spans[after] / spans[before])[:, None, None]
    orders = np.zeros(len(before), dtype=int)
    smooth = np.ones(len(before), dtype=bool)
    for order in range(1, pieces.shape[1] - 1):
        longer = longer[:, 1:] + ratio * (longer[:, 1:] - longer[:, :-1])
        # A tiny piece would fit anything, and its errors grow again in its long neighbour.
        allowed = tolerance * ratio[:, 0, 0] ** (order - 1)
        smooth &= norm(longer[:, -1] - shorter[:, order]) <= allowed
        if not smooth.any():
            break
        orders += smooth
    return orders


def _spline_poles(pieces: Array, knots: Array, multiplicities: Array, periodic: bool) -> Array:
    """Computes the B-spline's poles, each as the blossom at its knots of a piece under it."""
    count, degree = len(pieces), pieces.shape[1] - 1
    flat = flat_indices(multiplicities, degree, periodic)
    pole_count = multiplicities[:-1].sum() if periodic else len(flat) - degree - 1
    windows = np.lib.stride_tricks.sliding_window_view(flat[1:], degree)[:pole_count]
    first = np.minimum(windows[:, 0], count - 1)
    poles = pieces[first % count, (windows > first[:, None]).sum(axis=1)]

    # Those whose knots cover several pieces are no Bézier poles; the longest piece gives them.
    wide = np.flatnonzero(windows[:, -1] - first > 1)
    if len(wide):
        spans = np.diff(knots)
        under = np.minimum(windows[wide], windows[wide, -1:] - 1)
        longest = under[np.arange(len(wide)), spans[under % count].argmax(axis=1)]
        offsets = knot_values(knots, windows[wide]) - knot_values(knots, longest)[:, None]
        poles[wide] = blossom(pieces[longest % count], offsets / spans[longest % count, None])
    return poles
