"""Fits a B-spline to the guide by least squares, with exact ends."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ..quadrature import gauss
from ..vectors import Array
from .gap import Gap
from .guide import LENGTH_LIMIT, Guide
from .numerics import NODES, SUM, basis, hermite, resampling, solve_definite
from .parametrisation import CACHED, Parametrisation, fades, speeds

# The weight of the first derivative beside the third. More follows the guide's shape more
# closely, less its curvature.
FOLLOWING = 150.0
# The fraction by which a fit may add to the guide's variation. Less takes more poles.
EXCESS = 0.1
# What it may add besides, times its spans squared. This keeps circles true to 1e-4 of the chord.
CIRCLE_EXCESS = 1e-4
# The mean error of the tangent, in radians. It bounds the step when spans are added.
LARGEST_MISS = 0.02


class SplineFit(NamedTuple):
    """The poles of a fit, and whether it follows the guide closely enough."""

    poles: Array
    is_close: bool


def fit_data(gap: Gap, guide: Guide) -> Array:
    """Collects what the poles are linear in: four derivatives an end, and the scaled tangents."""
    rows = []
    for jet, (a, b, c) in zip(
        gap.jets, (guide.length * speeds(guide.parametrisation).at_ends).tolist(), strict=True
    ):
        chain_rule = [[1, 0, 0, 0], [0, a, 0, 0], [0, b, a * a, 0], [0, c, 3 * a * b, a**3]]
        rows.append(np.dot(chain_rule, jet))
    return np.concatenate([*rows, guide.length * guide.tangents.T])


def fit(data: Array, guide: Guide, orders: tuple[int, int], degree: int, spans: int) -> SplineFit:
    """Fits a B-spline of this degree, on so many even spans, to `fit_data`."""
    to_poles, to_misses = _operators(guide.parametrisation, orders, degree, spans)
    poles, misses = to_poles.dot(data), to_misses.dot(data)
    allowed = EXCESS * guide.variation * guide.length**2 + CIRCLE_EXCESS * spans**2
    if not np.vdot(misses, misses) <= allowed:
        return SplineFit(poles, False)
    samples = _samples(degree, spans)
    astray = misses[len(samples.weights) :]
    length = samples.weights.dot(np.sqrt((samples.firsts.dot(poles) ** 2).dot(SUM)))
    is_near = np.vdot(astray, astray) < (LARGEST_MISS * FOLLOWING * guide.length) ** 2
    return SplineFit(poles, is_near and length < LENGTH_LIMIT)


@lru_cache(CACHED)
def _operators(
    parametrisation: Parametrisation, orders: tuple[int, int], degree: int, spans: int
) -> tuple[Array, Array]:
    """The matrices from `fit_data` to the poles, and to the weighted misses of the derivatives."""
    firsts, thirds, weights, fade, (tangent, first, second) = _samples(degree, spans)
    level, slope, bend = fade.dot(parametrisation.total())[..., None]
    speed = speeds(parametrisation).scale * np.exp(level)
    stretch = np.exp(fade[0].dot(parametrisation.refining))
    fairing = np.sqrt(weights * (weights.dot(stretch) / stretch) ** 3)[:, None]
    following = FOLLOWING * np.sqrt(weights)[:, None]
    rows = np.concatenate([thirds * (fairing / speed), firsts * (following / speed)])
    wanted = fairing * (second + 2 * slope * first + (bend + slope * slope) * tangent)

    held = hermite(degree, spans, orders[0] + 1, orders[1] + 1, 4)
    to_misses = np.empty((len(rows), 8 + len(NODES)))
    to_misses[:, :8] = -rows.dot(held)
    to_misses[: len(weights), 8:], to_misses[len(weights) :, 8:] = wanted, following * tangent
    to_poles = np.zeros((len(held), 8 + len(NODES)))
    to_poles[:, :8] = held
    free = slice(orders[0] + 1, -orders[1] - 1)
    rows = rows[:, free]
    to_poles[free] = solve_definite(rows.T.dot(rows), rows.T.dot(to_misses))
    return to_poles, to_misses - rows.dot(to_poles[free])


class _SpanNodes(NamedTuple):
    """At Gauss nodes in every span; `resampling` leads there from `NODES`, with two derivatives."""

    firsts: Array
    thirds: Array
    weights: Array
    fades: Array
    resampling: Array


@cache
def _samples(degree: int, spans: int) -> _SpanNodes:
    nodes, weights = gauss(degree - 1 + 8 // spans)
    t = ((np.arange(spans)[:, None] + nodes) / spans).ravel()
    _, firsts, _, thirds = basis(degree, spans, t, 4)
    return _SpanNodes(firsts, thirds, np.tile(weights, spans) / spans, fades(t), resampling(t, 3))
