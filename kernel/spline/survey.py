"""Measures a curve of very many spans.

All spans are sampled in one matrix product. `measures` then refines the few that matter; on
every span it would take ten times as long (docs/benchmarks/blend.md).
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from .. import measures
from ..bezier import bernstein, hodograph, homogeneous, split
from ..continuity import GENTLEST, Tolerances
from ..curve import Curve
from ..outputs import STOPPED, length_rule
from ..vectors import Array, across, norm, unit

_NODES, _SUMS = length_rule(20)
_SAMPLES = np.r_[0, _NODES, 1]
# Spans sampled at once: few enough to stay in the processor's cache.
BATCH = 512
# A span whose tail is below this fraction of its length has that length right to about 1e-8.
RESOLVED = 1e-6
# So many of the most curved spans, and of the slowest, are searched closely.
SUSPECTS = 24


class Survey(NamedTuple):
    """A curve's measures, its lowest grade at a joint up to "G2", and where it stops."""

    length: float
    min_radius: float
    continuity: str
    cusp: Array | None


def survey(curve: Curve) -> Survey:
    """Measures a curve's length, least radius and continuity, and looks for a cusp."""
    poles, weights = curve.pieces()
    weights = np.ones(poles.shape[:2]) if weights is None else weights
    pieces = homogeneous(poles - poles[:, :1], weights)
    speeds, peaks, ends = (
        np.concatenate(each) for each in zip(*map(_sample, _batches(pieces)), strict=True)
    )
    lengths = speeds @ _SUMS[0]
    length = _length(pieces, speeds, RESOLVED * lengths)

    steadiness, mean_speeds = speeds.min(axis=1) / lengths, lengths / np.diff(curve.knots)
    suspects = np.union1d(np.argsort(-peaks)[:SUSPECTS], np.argsort(steadiness)[:SUSPECTS])
    starts, stops = curve.knots[suspects], curve.knots[suspects + 1]
    samples = np.linspace(starts, np.nextafter(stops, starts), measures.SAMPLES, axis=1)

    stop = measures.find_stop(curve, samples, mean_speeds)
    peak, _ = measures.maximum(curve.curvature, samples)
    return Survey(
        length,
        inf if _is_straight(curve.poles, length) else 1 / peak,
        _grade(ends, curve.periodic, length),
        None if stop is None else curve.points(stop),
    )


def _batches(pieces: Array) -> list[Array]:
    return [pieces[k : k + BATCH] for k in range(0, len(pieces), BATCH)]


def _derivatives(pieces: Array, t: Array, order: int) -> Iterator[tuple[Array, Array]]:
    """Yields the derivatives of the numerator and the weight, from order 0 on."""
    for _ in range(order + 1):
        # With the coordinates first, each is one block of memory.
        rows = np.ascontiguousarray(pieces.transpose(2, 0, 1)).reshape(-1, pieces.shape[1])
        values = rows.dot(bernstein(pieces.shape[1] - 1, t).T).reshape(4, -1, len(t))
        yield values[:3], values[3]
        pieces = hodograph(pieces)


def _speeds(pieces: Array) -> Array:
    (x, w), (dx, dw) = _derivatives(pieces, _NODES, 1)
    return np.sqrt(((dx - dw / w * x) ** 2).sum(axis=0)) / w


def _sample(pieces: Array) -> tuple[Array, Array, Array]:
    """Of each piece: speeds at the nodes, peak curvature, and curvature vectors at its ends."""
    (x, w), (dx, dw), (ddx, ddw) = _derivatives(pieces, _SAMPLES, 2)
    point = x / w
    first = (dx - dw * point) / w
    second = (ddx - 2 * dw * first - ddw * point) / w
    squares = np.maximum((first**2).sum(axis=0), STOPPED)
    curvatures = (second - first * ((first * second).sum(axis=0) / squares)) / squares
    peaks = np.sqrt((curvatures**2).sum(axis=0).max(axis=1))
    return np.sqrt(squares[:, 1:-1]), peaks, curvatures[:, :, [0, -1]].transpose(1, 2, 0)


def _length(pieces: Array, speeds: Array, allowed: Array) -> float:
    """The sum of the pieces' lengths. One whose tail is above what is allowed is halved."""
    length = 0.0
    for _ in range(measures.MAX_HALVINGS):
        lengths, *tails = np.abs(_SUMS @ speeds.T)
        rough = np.add(*tails) > allowed
        length += float(lengths[~rough].sum())
        if not rough.any():
            break
        pieces, allowed = np.concatenate(split(pieces[rough], 0.5)), np.tile(allowed[rough] / 2, 2)
        speeds = np.concatenate([_speeds(batch) for batch in _batches(pieces)])
    return length + float(lengths[rough].sum())


def _is_straight(poles: Array, length: float) -> bool:
    """Whether the poles lie on a line. Round-off gives a short span a curvature of its own."""
    offsets = poles - poles[0]
    return bool(norm(across(offsets, unit(offsets[-1]))).max() <= measures.STRAIGHT * length)


def _grade(ends: Array, closed: bool, length: float) -> str:
    """Grades the joints as the continuity check does. The knots' multiplicities vouch for G1."""
    arriving, leaving = ends[:, 1], np.roll(ends[:, 0], -1, axis=0)
    scale = np.maximum(np.maximum(norm(arriving), norm(leaving)), GENTLEST / length)
    smooth = norm(leaving - arriving) <= Tolerances().curvature * scale
    return "G2" if smooth[: len(ends) - (not closed)].all() else "G1"
