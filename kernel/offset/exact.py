"""Edges that need no fit: the offsets of PH pieces, and the source itself."""

import numpy as np

from ..bezier import homogeneous, level_weights, projected, split
from ..curve import Curve
from ..join import join
from ..ph.pieces import exact_offsets
from ..vectors import Array
from .outline import SourceCurves
from .search import Unresolved
from .stretches import Stretches

MAX_HALVINGS = 24
MAX_PIECES = 200_000
# Millimetres that a pole may move to make a knot C1, besides rounding.
SMOOTHING = 4e-10
# A part of a piece shorter than this is left to the piece beside it.
SLIVER = 1e-9
# Rounding, as a fraction of the largest coordinate.
ROUNDING = 1e-14


def pieces_under(source: SourceCurves, stretches: Stretches, number: int) -> SourceCurves:
    """The source's pieces under a stretch."""
    rows = np.arange(stretches.pieces[0, number], stretches.pieces[1, number] + 1)
    low, high = np.clip(stretches.u[:, number, None] - rows, 0, 1)
    keep = high - low >= min(SLIVER, (high - low).max())
    return source.parts(rows[keep], low[keep], high[keep])


def exact_curve(stretch: SourceCurves, distance: float) -> Curve:
    """The offset of PH pieces, or any pieces themselves at the distance 0, as a C1 spline."""
    poles, weights = stretch.lowered()
    local = poles - poles[:, :1]
    origins = np.column_stack([poles[:, 0].real, poles[:, 0].imag, np.zeros(len(poles))])
    if distance:
        pieces = np.insert(exact_offsets(local, distance), 2, 0, axis=-1)
    else:
        pieces = homogeneous(np.stack([local.real, local.imag, 0 * weights], axis=-1), weights)
    tolerance = SMOOTHING + ROUNDING * float(np.abs(poles).max())
    if not distance and (weights == 1).all():
        return join(pieces[..., :3] + origins[:, None], tolerance=tolerance)
    curve = _join(pieces, origins, False, tolerance)
    if (curve.multiplicities[1:-1] < curve.degree).all() or curve.degree > 22:
        return curve
    return _join(pieces, origins, True, tolerance)


def _join(pieces: Array, origins: Array, level: bool, tolerance: float) -> Curve:
    """Halves homogeneous pieces until their weights are positive, as OpenCASCADE demands."""
    for _ in range(MAX_HALVINGS):
        ready = level_weights(pieces) if level else pieces
        unfit = ready[..., -1].min(axis=1) < 0.05 * ready[:, [0, -1], -1].min(axis=1)
        if not unfit.any():
            poles, weights = projected(ready)
            curve = join(poles + origins[:, None], weights / weights[0, 0], tolerance=tolerance)
            # On lowered knots, the spline's weights spread wider than its pieces' do.
            if curve.weights is None or curve.weights.min() > 0:
                return curve
            if len(pieces) > MAX_PIECES:
                break
            unfit[:] = True
        rows = np.repeat(np.arange(len(pieces)), 1 + unfit)
        second = np.flatnonzero(rows[1:] == rows[:-1]) + 1
        halves = split(pieces[unfit], 0.5)
        pieces, origins = pieces[rows], origins[rows]
        pieces[second - 1], pieces[second] = halves
    raise Unresolved(complex(*origins[0, :2]))
