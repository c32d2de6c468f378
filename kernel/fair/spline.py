"""Fits a B-spline of several spans to the guide, with exact ends."""

from functools import cache

import numpy as np

from ..end import End
from ..vectors import Array
from .guide import Guide, hermite
from .numerics import NODES, WEIGHTS, basis, gauss, solve_definite
from .pace import NODE_FADES, fades


def end_derivatives(start: End, end: End, speeds: Array) -> Array:
    rows = []
    for each, (a, b, c) in zip((start, end), speeds.T.tolist(), strict=True):
        chain = [[1, 0, 0, 0], [0, a, 0, 0], [0, b, a * a, 0], [0, c, 3 * a * b, a**3]]
        rows.append(
            np.array(chain) @ np.array([each.point, each.tangent, each.curvature, each.rate])
        )
    return np.concatenate(rows)


def fit(
    guide: Guide, start: End, end: End, jets: Array, degree: int, spans: int
) -> tuple[Array, float]:
    thirds, weights, fade, resample = _samples(degree, spans)
    pace = guide.pace
    level, slope, bend = (fade @ (pace.shaping + pace.refining))[..., None]
    tangent, first, second = resample @ guide.tangents
    speed = np.exp(level - level_at_start(pace)) * guide.end_speeds[0, 0]
    stretch = np.exp(fade[0] @ pace.refining)
    root = np.sqrt(weights * (weights @ stretch / stretch) ** 3)[:, None]
    wanted = root * (second + 2 * slope * first + (bend + slope * slope) * tangent)
    rows = thirds * (root / speed)
    poles = hermite(degree, spans, start.continuity + 1, end.continuity + 1, 4) @ jets
    free = slice(start.continuity + 1, -end.continuity - 1)
    misses = wanted - rows @ poles
    rows = rows[:, free]
    poles[free] = solve_definite(rows.T @ rows, rows.T @ misses)
    misses -= rows @ poles[free]
    return poles, float(np.vdot(misses, misses))


def level_at_start(pace):
    return pace.shaping[0] + pace.refining[0]


@cache
def _samples(degree: int, spans: int) -> tuple[Array, Array, Array, Array]:
    nodes, weights = gauss(degree - 1)
    t = ((np.arange(spans)[:, None] + nodes) / spans).ravel()
    through = np.linalg.inv(np.polynomial.legendre.legvander(2 * NODES - 1, len(NODES) - 1))
    legendre = np.polynomial.legendre
    resample = [legendre.legval(2 * t - 1, legendre.legder(through, k, 2)).T for k in range(3)]
    return (
        basis(degree, spans, t, 4)[3],
        np.tile(weights, spans) / spans,
        fades(t),
        np.array(resample),
    )
