"""The curvature comb of edges, as arrays: fast enough to follow a drag."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import Part

from ..kernel.comb import TEETH, CombTeeth, Track, comb
from ..kernel.vectors import Array
from ..occ.splines import read_spline


def comb_of(
    edges: Sequence[Part.Edge], teeth: int = TEETH, height: float = 1.0, scale: float | None = None
) -> CombTeeth:
    """Computes one comb for all edges; see `kernel.comb.comb`. Straight ones get no teeth."""
    curves = [(edge.Curve, *edge.ParameterRange) for edge in edges if not edge.Degenerated]
    tracks = [_track(*each) for each in curves if not isinstance(each[0], Part.Line)]
    return comb(tracks, teeth, height, scale)


def _track(curve: Any, first: float, last: float) -> Track:
    if not isinstance(curve, Part.BSplineCurve):
        # A span's samples are enough for a quarter turn.
        quarters = 1 + int((last - first) / 1.6) if curve.isPeriodic() else 2
        return Track(partial(_evaluate, curve), np.linspace(first, last, quarters + 1))
    # numpy reads a spline many times faster than one call a point does.
    spline = read_spline(curve, first, last)
    return Track(partial(spline.derivatives, order=2), spline.knots)


def _evaluate(curve: Any, u: Array) -> list[Array]:
    values = [(v.x, v.y, v.z) for each in u.ravel().tolist() for v in curve.getD2(each)]
    return list(np.moveaxis(np.reshape(values, (*u.shape, 3, 3)), -2, 0))
