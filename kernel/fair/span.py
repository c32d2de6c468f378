"""Looks for a single Bézier span, of the lowest degree, that is nearly as fair as the guide.

The ends fix such a span but for its speed there and the speed's derivatives. Damped
Gauss-Newton steps on the variation of curvature find those few unknowns.
"""

from functools import cache, lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..vectors import Array
from .gap import Gap
from .guide import LENGTH_LIMIT, Guide
from .numerics import NODES, SUM, WEIGHTS, basis, hermite, node_integrals, solve
from .parametrisation import CACHED, NODE_FADES, Parametrisation, speeds

# The span is taken up to this multiple of the guide's variation; the search rests at the second.
ACCEPTED, GOOD = 1.16, 1.05
# A variation that counts as none. It keeps a circle true to 1e-4 of the chord.
NEGLIGIBLE = 4e-5
# The yardstick is a curve of at most three chords. Per chord beyond, a guide is this much fairer.
LONG_ALLOWANCE = 0.45
# How far the span may lie from the guide, as a fraction of the length and of the chord. It bounds
# the step that a dragged blend takes when spans are added; less would rule out good spans.
LARGEST_DISTANCES = 0.03, 0.05
# The span must everywhere move along the guide at this fraction of the guide's speed.
LEAST_HEADWAY = 0.15

# Penalties on a length unlike the guide's and on slowing down, which would otherwise drift.
LENGTH_HOLD, SPEED_HOLD = 8.0, 0.08
# Per chord beyond three, the first grows by this, or the span would overstep the length limit.
LONG_HOLD = 300.0
# The search does not start if the velocity misses the guide's by this fraction. It gives up when
# a step promises less than this fraction of the way to ACCEPTED. Both trade spans for time.
HOPELESS_MISS, LEAST_PROMISE = 0.38, 0.45
# It rests once a step promises less than this fraction of the guide's variation.
LEAST_GAIN = 0.012
MAX_STEPS = 8
# The largest change of velocity in a step, as a fraction of the speed. With more the search
# zigzags, and the number of poles flickers during a drag. G3 is damped enough to take more.
LARGEST_STEP, G3_LARGEST_STEP = 0.13, 0.17
# Damping of the first guess and of the steps. A shallow span hardly depends on its unknowns.
FIRST_DAMPING, DAMPING, G3_DAMPING = 1e-3, 0.02, 2.0
# How much a change of acceleration counts in a step's size. With less, G3 searches overshoot.
EVENNESS = 0.015
# The step of the finite differences that give the Jacobian.
NUDGE = 1e-6
# Added to a squared speed, so that a span that stops is merely very bad.
STOPPED = 1e-30

# The chain rule, term by term: the derivative by the parameter, the derivative by arc length
# that it holds, a factor, and the derivatives of the speed that multiply it.
_CHAIN_RULE = (
    (1, 1, 1, (0,)),
    (2, 1, 1, (1,)),
    (2, 2, 1, (0, 0)),
    (3, 1, 1, (2,)),
    (3, 2, 3, (0, 1)),
    (3, 3, 1, (0, 0, 0)),
)


class _Terms(NamedTuple):
    """A span as a sum of terms: three unknowns, times a row of the jets, times a polynomial.

    Unknown 0 is the constant 1. `linear` lists the term that holds each other unknown alone,
    and `overlaps` are the integrals of the products of their derivatives.
    """

    factors: Array
    rows: Array
    poles: Array
    derivatives: tuple[Array, ...]
    linear: Array
    overlaps: Array
    nudges: Array
    damping: float
    largest_step: float


def single_span(gap: Gap, guide: Guide) -> Array | None:
    """The span's poles, or None if none was found that is fair enough."""
    terms = _terms(gap.orders)
    vectors = gap.jets.reshape(8, 3).take(terms.rows, 0)
    guess = _first_guess(terms, vectors, gap, guide)
    if guess is None:
        return None
    unknowns = _improve(terms, vectors, guide, *guess)
    if unknowns is None:
        return None
    # A span can turn back between its end and the first node.
    least = LEAST_HEADWAY * guide.length * speeds(guide.parametrisation).at_ends[:, 0]
    if any(
        order and unknowns[1 + side * gap.orders[0]] < least[side]
        for side, order in enumerate(gap.orders)
    ):
        return None
    scaled = vectors.T * unknowns.take(terms.factors).prod(axis=0)
    return scaled.dot(terms.poles).T if _follows(scaled.dot(terms.derivatives[0]), guide) else None


def _first_guess(
    terms: _Terms, vectors: Array, gap: Gap, guide: Guide
) -> tuple[Array, Array] | None:
    """Unknowns that nearly give the guide's velocity, and a metric for changes to them."""
    speed = speeds(guide.parametrisation)
    ends = guide.length * speed.at_ends
    unknowns = np.concatenate([(1,), ends[0, : gap.orders[0]], ends[1, : gap.orders[1]]])
    a, b, c = unknowns.take(terms.factors)
    miss = guide.length * speed.at_nodes * guide.tangents
    miss -= (vectors.T * (a * b * c)).dot(terms.derivatives[0])
    if not SUM.dot(miss * miss).dot(WEIGHTS) < (HOPELESS_MISS * guide.length) ** 2:
        return None
    tangents = vectors.take(terms.linear, 0)
    metric = terms.overlaps * tangents.dot(tangents.T)
    pull = (terms.derivatives[0].take(terms.linear, 0) * tangents.dot(miss)).dot(WEIGHTS)
    unknowns[1:] += solve(metric + np.diag(FIRST_DAMPING * metric.diagonal()), pull)
    return unknowns, metric / guide.length**2


def _improve(
    terms: _Terms, vectors: Array, guide: Guide, unknowns: Array, metric: Array
) -> Array | None:
    limit = guide.variation * (1 + LONG_ALLOWANCE * max(0, guide.length - 3))
    limit += NEGLIGIBLE / guide.length**2
    for count in range(MAX_STEPS + 1):
        nudged = _residuals(terms, vectors, guide, unknowns[:, None] + terms.nudges, limit)
        residual = nudged[0]
        energy = float(residual.dot(residual))
        if count == MAX_STEPS:
            break
        jacobian = (nudged[1:] - residual) / NUDGE
        system = jacobian.dot(jacobian.T) + terms.damping * (energy + NEGLIGIBLE / limit) * metric
        step = solve(system, jacobian.dot(residual))
        left = residual - step.dot(jacobian)
        promise = energy - float(left.dot(left))
        if not promise >= LEAST_PROMISE * (energy - ACCEPTED - 0.05):
            return None
        # The last step fades in, so that the result does not jump with the number of steps.
        urge = min((energy - GOOD) / (2 * LEAST_GAIN), promise / LEAST_GAIN - 1)
        if urge <= 0:
            break
        size = sqrt(step.dot(metric).dot(step))
        unknowns[1:] -= min(1, urge) * min(1, terms.largest_step / size) * step
    variation = residual[: 3 * len(NODES)]
    return unknowns if variation.dot(variation) <= ACCEPTED else None


def _residuals(terms: _Terms, vectors: Array, guide: Guide, unknowns: Array, limit: float) -> Array:
    """A row for each column of unknowns. Its squares add up to variation ÷ limit and penalties."""
    slope, scale, lengths, even = _measure(guide.parametrisation)
    count = unknowns.shape[1]
    a, b, c = unknowns.take(terms.factors, 0)
    scaled = (vectors.T[:, None] * (a * b * c).T).reshape(3 * count, -1)
    first, second, third = (scaled.dot(each).reshape(3, -1) for each in terms.derivatives)
    square = SUM.dot(first * first) + STOPPED
    stretch = (3 * SUM.dot(first * second) / square).reshape(count, -1) - slope
    change = third - stretch.ravel() * second
    change -= SUM.dot(change * first) / square * first
    speed = np.sqrt(square).reshape(count, -1)
    size = speed.dot(lengths)
    weights = scale * np.sqrt(size[:, :1] ** 3 / limit / speed) / (speed * speed)
    hold = LENGTH_HOLD + LONG_HOLD * max(0, guide.length - 3)
    penalties = (
        size[:, 1:] * (hold / guide.length) - hold,
        SPEED_HOLD * guide.length * even / speed - SPEED_HOLD,
    )
    return np.concatenate([*(change.reshape(3, count, -1) * weights), *penalties], axis=1)


def _follows(velocities: Array, guide: Guide) -> bool:
    """Whether the span keeps near the guide. The variation alone cannot see a fold."""
    along = guide.length * speeds(guide.parametrisation).at_nodes
    speed = np.sqrt(SUM.dot(velocities * velocities))
    length = speed.dot(WEIGHTS)
    headway = (SUM.dot(velocities * guide.tangents) / along).min()
    if not (headway > LEAST_HEADWAY and length < LENGTH_LIMIT):
        return False
    integrals = node_integrals()
    here, there = speed.dot(integrals) / length, along.dot(integrals) / guide.length
    targets = [np.interp(here, there, each) for each in (along * guide.tangents).dot(integrals)]
    offsets = velocities.dot(integrals) - targets
    allowed = min(LARGEST_DISTANCES[0] * length, LARGEST_DISTANCES[1])
    return bool(SUM.dot(offsets * offsets).max() < allowed**2)


@lru_cache(CACHED)
def _measure(parametrisation: Parametrisation) -> tuple[Array, Array, Array, Array]:
    """What weighs a span's variation as the guide's is weighed, and the guide's speeds."""
    level, slope, _ = NODE_FADES.dot(parametrisation.shaping)
    shape = np.exp(level)
    lengths = np.array([WEIGHTS / shape, WEIGHTS]).T
    return slope, np.sqrt(WEIGHTS * shape**3), lengths, speeds(parametrisation).at_nodes


@cache
def _terms(orders: tuple[int, int]) -> _Terms:
    degree = sum(orders) + 1
    ends = hermite(degree, 1, orders[0] + 1, orders[1] + 1, 4)
    terms = [([0, 0, 0], 4, ends[:, 4])]
    for side, first in enumerate((1, 1 + orders[0])):
        for order, row, factor, held in _CHAIN_RULE:
            if order <= orders[side]:
                unknowns = [first + k for k in held] + [0] * (3 - len(held))
                terms.append((unknowns, 4 * side + row, factor * ends[:, 4 * side + order]))
    factors, rows, poles = map(np.array, zip(*terms, strict=True))
    derivatives = tuple(poles.dot(each.T) for each in basis(degree, 1, NODES, 4)[1:])
    linear = np.flatnonzero(rows % 4 == 1)
    overlaps = (derivatives[0][linear] * WEIGHTS).dot(derivatives[0][linear].T)
    overlaps += EVENNESS * (derivatives[1][linear] * WEIGHTS).dot(derivatives[1][linear].T)
    nudges = np.diag([0] + [NUDGE] * (degree - 1))
    search = (G3_DAMPING, G3_LARGEST_STEP) if 3 in orders else (DAMPING, LARGEST_STEP)
    return _Terms(factors.T, rows, poles, derivatives, linear, overlaps, nudges, *search)
