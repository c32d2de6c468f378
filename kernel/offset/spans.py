"""The spans of a fit, and samples of the curve that they are to follow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..vectors import TINY, Array
from .evaluator import OffsetEvaluator, OffsetSample
from .search import Unresolved, changes, lasts, ragged
from .stretches import Stretches

# Steps between samples in each span, and more for each source piece that it covers.
STEPS = 10
STEPS_A_PIECE = 6
# A step longer than this fraction of its span is divided, as a fit could stray there unseen.
LEAP = 0.18
MAX_REFINEMENTS = 6
# Millimetres that a span may run backwards; more means that the trimming has missed a cusp.
BACKWARDS = 1e-4
# The source's parameter is no use if its speed at one end is below this fraction of that at the
# other, or if a piece would take less than this fraction of the longest one's time.
SLOWEST = 0.05
BRIEFEST = 1e-4
# The least speed at a stretch's end, as a fraction of its chord.
LEAST_SPEED = 1e-3


class Spans(NamedTuple):
    """The stretch of each, and a row of places where they start and one where they stop."""

    stretch: Array
    u: Array


@dataclass(frozen=True, eq=False)
class FitTarget:
    """Samples that include both ends of every span.

    For each sample: its `span`, `point`, `tangent`, the tangent's `angle` without jumps, and the
    `fraction` of its span's time that has passed. For each span: its `first` and `last` sample, the
    `time` that it takes, and whether it `opens` or `closes` a stretch. For each stretch, in two
    rows: the `velocities` at its ends.
    """

    span: Array
    point: Array
    tangent: Array
    angle: Array
    fraction: Array
    first: Array
    last: Array
    time: Array
    opens: Array
    closes: Array
    velocities: Array

    def along_run(self) -> Array:
        """The knots: the time at each span's stop, where stretch k lasts from k to k + 1."""
        knots = np.cumsum(self.time)
        knots[self.closes] = np.rint(knots[self.closes])
        return knots


class FitTiming(NamedTuple):
    """The time at the start of each piece, and whether each stretch goes by it.

    It is the source's own parameter, scaled to run on smoothly from piece to piece. The other
    stretches go by arc length. Each takes the parametrisation with which its method needs fewer
    spans.
    """

    times: Array
    natural: Array


def parametrise(evaluator: OffsetEvaluator, stretches: Stretches, method: str) -> FitTiming:
    """Chooses how each stretch's fit is parametrised."""
    durations, single = np.ones(len(evaluator)), stretches.pieces[0] == stretches.pieces[1]
    if method == "Light":
        return FitTiming(np.arange(len(evaluator) + 1.0), single)
    if not single.all():
        speed = np.log(np.maximum(evaluator.ends().speed, TINY))
        entering, leaving = (
            np.bincount(each + 1, minlength=len(evaluator) + 1) for each in stretches.pieces
        )
        linked = np.cumsum(entering - leaving)[:-1] > 0
        scales = np.cumsum(np.where(linked, speed[0] - np.roll(speed[1], 1), 0))
        group = np.cumsum(~linked) - 1
        scales -= np.maximum.reduceat(scales, np.flatnonzero(~linked))[group]
        durations = np.exp(np.maximum(scales, -30))
    speeds = stretches.ends(evaluator, 0).speed / durations[stretches.pieces]
    natural = speeds.min(axis=0) > SLOWEST * speeds.max(axis=0)
    brief = np.concatenate([[0], np.cumsum(durations < BRIEFEST)])
    natural &= brief[stretches.pieces[0]] == brief[stretches.pieces[1] + 1]
    return FitTiming(np.concatenate([[0], np.cumsum(durations)]), natural)


def target_of(
    evaluator: OffsetEvaluator,
    stretches: Stretches,
    spans: Spans,
    distance: float,
    inset: float,
    parametrisation: FitTiming,
) -> FitTarget:
    """The curve that lies `inset` to the left of the offset."""
    low, high = spans.u
    single = stretches.pieces[0] == stretches.pieces[1]
    steps = STEPS + (STEPS_A_PIECE * (high - low) * ~single[spans.stretch]).astype(int)
    span, fraction, (point, tangent, speed, log_derivative) = _samples(
        evaluator, stretches, spans, steps, distance - inset
    )
    stretch, u = spans.stretch[span], low[span] * (1 - fraction) + high[span] * fraction
    progress = (speed + inset * log_derivative.imag) * (high - low)[span]
    if progress.min() < -BACKWARDS:
        raise Unresolved(point[progress.argmin()])
    first, last, opens = (
        np.flatnonzero(fraction == 0),
        np.flatnonzero(fraction == 1),
        changes(spans.stretch),
    )
    closes = lasts(opens)
    ends, own = np.array([first[opens], last[closes]]), spans.stretch[opens]
    point[ends] = stretches.vertices[:, own] + 1j * inset * tangent[ends]

    turns = np.zeros(len(u))
    turns[1:] = np.angle(tangent[1:] * tangent[:-1].conj())
    time, speed = high - low, np.maximum(speed[ends], 0)
    if not (parametrisation.natural & single)[own].all():
        moments = np.interp(u, np.arange(len(parametrisation.times)), parametrisation.times)
        lengths = np.abs(np.diff(point)) * (1 + turns[1:] ** 2 / 24)
        ticks = np.concatenate(
            [[0], np.where(parametrisation.natural[stretch[1:]], np.diff(moments), lengths)]
        )
        ticks[first] = 0
        time = np.maximum(np.add.reduceat(ticks, first), TINY)
        passed = np.cumsum(ticks / time[span])
        fraction = passed - passed[first][span]
        speed = np.where(
            parametrisation.natural[own],
            speed / np.diff(parametrisation.times)[stretches.pieces[:, own]],
            1,
        )
    totals = np.add.reduceat(time, np.flatnonzero(opens))
    time = time / totals[np.cumsum(opens) - 1]
    # A stretch that ends in a cusp still needs a direction there.
    velocities = np.maximum(speed * totals, LEAST_SPEED * np.abs(point[ends[1]] - point[ends[0]]))
    angle = np.angle(tangent[0]) + np.cumsum(turns)
    return FitTarget(
        span, point, tangent, angle, fraction, first, last, time, opens, closes,
        velocities * tangent[ends],
    )  # fmt: skip


def _samples(
    evaluator: OffsetEvaluator, stretches: Stretches, spans: Spans, steps: Array, distance: float
) -> tuple[Array, Array, OffsetSample]:
    """Samples the offset, and gives each sample's span and its fraction of that span.

    Even steps are divided where the curve leaps.
    """
    span, place = ragged(steps + 1)
    fraction, (low, high) = place / steps[span], spans.u
    for remaining in range(MAX_REFINEMENTS, -1, -1):
        found = stretches.at(
            evaluator,
            spans.stretch[span],
            low[span] * (1 - fraction) + high[span] * fraction,
            distance,
        )
        leaps = np.abs(found.point[1:] - found.point[:-1]) * (fraction[:-1] < 1)
        leaps /= np.maximum(np.bincount(span[:-1], leaps), TINY)[span[:-1]]
        if leaps.max() <= LEAP or not remaining:
            break
        counts = np.append(np.where(leaps > LEAP, leaps * STEPS + 1, 1).astype(int), 1)
        old, place = ragged(counts)
        span, fraction = (
            span[old],
            fraction[old] + np.diff(fraction, append=1)[old] * place / counts[old],
        )
    return span, fraction, found


def spread(spans: Spans, needs: Array) -> Spans:
    """Divides the same stretches anew, evenly loaded, where each old span needs so many."""
    opens = changes(spans.stretch)
    number = np.cumsum(opens) - 1
    totals = np.bincount(number, needs)
    counts = np.maximum(np.ceil(totals).astype(int), 1)
    stops = np.cumsum(needs / totals[number])
    stretch, place = ragged(counts)
    wanted = stretch + place / counts[stretch]
    old = np.minimum(np.searchsorted(stops, wanted), len(stops) - 1)
    low, high = spans.u[:, old]
    starts = high - (high - low) * (stops[old] - wanted) * totals[number[old]] / needs[old]
    starts[place == 0] = spans.u[0, opens]
    u = np.array([starts, np.concatenate([starts[1:], starts[:1]])])
    u[1, np.cumsum(counts) - 1] = spans.u[1, lasts(opens)]
    return Spans(spans.stretch[opens][stretch], u)


def divide_spans(spans: Spans, counts: Array) -> Spans:
    """Divides each span into so many even parts."""
    old, place = ragged(counts)
    fractions = np.array([place, place + 1]) / counts[old]
    return Spans(
        spans.stretch[old], spans.u[0, old] * (1 - fractions) + spans.u[1, old] * fractions
    )
