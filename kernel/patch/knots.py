"""A patch's knots, and the places on its boundary that are fitted.

The knots start even. Where a fit misses, as it does at the hole's corners, their spans are halved.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..surface import Basis
from ..vectors import Array, norm

DEGREE = 5
# A quintic in u and v has about eight freedoms along a slanted line, per span of its length.
SAMPLES_PER_SPAN = 9
# Fewer spans than this still get the samples of this many, as the samples also measure the miss.
LEAST_SAMPLED_SPANS = 8
# The surface runs on beyond its boundary by this fraction of the hole, for trims and offsets.
MARGIN = 0.03
# A count this little above a whole number is not rounded up, so round-off adds no span.
COUNT_MARGIN = 1e-3
_DENSE = np.linspace(0, 1, 1025)


def even_bases(traces: Sequence[Array], spans: int) -> list[Basis]:
    """Gives even knots round the sides' (u, v), about as far apart in u as in v."""
    uv = np.concatenate(traces)
    low, high = uv.min(0), uv.max(0)
    extents = high - low
    counts = np.ceil(spans * np.sqrt(extents / extents.max()) - COUNT_MARGIN).astype(int)
    return [
        Basis.clamped(np.linspace(a, b, count + 1), DEGREE)
        for a, b, count in zip(low - MARGIN * extents, high + MARGIN * extents, counts, strict=True)
    ]


def halve_spans(basis: Basis, places: Array, excesses: Array, most_spans: int) -> Basis:
    """Halves the spans with an excess above 1, and their neighbours; the worst first."""
    knots = basis.knots
    worst = np.zeros(len(knots) + 1)
    np.maximum.at(worst, np.searchsorted(knots[1:-1], places) + 1, excesses)
    worst = np.max([worst[:-2], worst[1:-1], worst[2:]], axis=0)
    order = np.argsort(-worst, kind="stable")[: max(most_spans - len(worst), 0)]
    missed = order[worst[order] > 1]
    return Basis.clamped(np.sort(np.r_[knots, (knots[missed] + knots[missed + 1]) / 2]), DEGREE)


def even_places(traces: Sequence[Array], spans: int) -> list[Array]:
    """Gives evenly spaced parameters on each side, enough for even knots."""
    extent = np.ptp(np.concatenate(traces), axis=0).max()
    density = SAMPLES_PER_SPAN * max(spans, LEAST_SAMPLED_SPANS) / extent
    return [_steps(density * norm(np.diff(trace, axis=0)).sum()) for trace in traces]


def graded_places(traces: Sequence[Array], bases: Sequence[Basis]) -> list[Array]:
    """Gives parameters on each side that are as dense as the knots. `traces` are evenly spaced."""
    places = []
    for trace in traces:
        dense = [np.interp(_DENSE, np.linspace(0, 1, len(trace)), each) for each in trace.T]
        cells = [
            np.interp(each, basis.knots, np.arange(len(basis.knots)))
            for each, basis in zip(dense, bases, strict=True)
        ]
        passed = np.r_[0, np.cumsum(np.hypot(*np.diff(cells)))]
        places.append(np.interp(passed[-1] * _steps(SAMPLES_PER_SPAN * passed[-1]), passed, _DENSE))
    return places


def _steps(count: float) -> Array:
    return np.linspace(0, 1, max(SAMPLES_PER_SPAN, math.ceil(count)))
