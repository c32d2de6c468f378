"""The spans of a fit, and samples of the curve that they are to follow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..vectors import Array
from .runs import Runs
from .search import changes, lasts, ragged
from .track import Track

# Steps between samples in each span, and more for each source piece that it covers.
STEPS = 10
STEPS_A_PIECE = 6


class Spans(NamedTuple):
    """The run of each, and a row of places where they start and one where they stop."""

    run: Array
    u: Array


@dataclass(frozen=True, eq=False)
class Target:
    """Samples that include both ends of every span.

    For each sample: its `span`, `point`, `tangent`, the tangent's `angle` without jumps, and the
    `share` of its span's time that has passed. For each span: its `first` and `last` sample, the
    `time` that it takes, and whether it `opens` or `closes` a run. For each run, in two rows:
    the `velocities` at its ends.
    """

    span: Array
    point: Array
    tangent: Array
    angle: Array
    share: Array
    first: Array
    last: Array
    time: Array
    opens: Array
    closes: Array
    velocities: Array

    def along_run(self) -> Array:
        """The knots: the time at each span's stop, where run k lasts from k to k + 1."""
        knots = np.cumsum(self.time)
        knots[self.closes] = np.rint(knots[self.closes])
        return knots


def target_of(
    track: Track, runs: Runs, spans: Spans, distance: float, inset: float, natural: Array
) -> Target:
    """The curve that lies `inset` to the left of the offset.

    Time is the source's own parameter in runs where that is `natural`, as it needs the fewest
    spans. Elsewhere it is not smooth, and arc length takes its place.
    """
    low, high = spans.u
    steps = STEPS + (STEPS_A_PIECE * (high - low) * ~natural[spans.run]).astype(int)
    span, place = ragged(steps + 1)
    share, run = place / steps[span], spans.run[span]
    u = low[span] * (1 - share) + high[span] * share
    point, tangent, speed, _ = runs.at(track, run, u, distance - inset)
    last = np.cumsum(steps + 1) - 1
    first, opens = last - steps, changes(spans.run)
    closes = lasts(opens)
    ends, own = np.array([first[opens], last[closes]]), spans.run[opens]
    point[ends] = runs.vertices[:, own] + 1j * inset * tangent[ends]

    turns = np.zeros(len(u))
    turns[1:] = np.angle(tangent[1:] * tangent[:-1].conj())
    time, speed = high - low, np.maximum(speed[ends], 0)
    if not natural[own].all():
        ticks = np.zeros(len(u))
        ticks[1:] = np.abs(point[1:] - point[:-1]) * (1 + turns[1:] ** 2 / 24)
        ticks = np.where(natural[run], time[span] / steps[span], ticks)
        ticks[first] = 0
        time = np.maximum(np.add.reduceat(ticks, first), 1e-100)
        passed = np.cumsum(ticks / time[span])
        share, speed = passed - passed[first][span], np.where(natural[own], speed, 1)
    totals = np.add.reduceat(time, np.flatnonzero(opens))
    time = time / totals[np.cumsum(opens) - 1]
    # A run that ends in a cusp still needs a direction there.
    velocities = np.maximum(speed * totals, 1e-3 * np.abs(point[ends[1]] - point[ends[0]]))
    angle = np.angle(tangent[0]) + np.cumsum(turns)
    return Target(
        span, point, tangent, angle, share, first, last, time, opens, closes,
        velocities * tangent[ends],
    )  # fmt: skip


def spread(spans: Spans, needs: Array) -> Spans:
    """New spans for the same runs, evenly loaded, where each old one needs so many."""
    opens = changes(spans.run)
    number = np.cumsum(opens) - 1
    totals = np.bincount(number, needs)
    counts = np.maximum(np.ceil(totals).astype(int), 1)
    stops = np.cumsum(needs / totals[number])
    run, place = ragged(counts)
    wanted = run + place / counts[run]
    old = np.minimum(np.searchsorted(stops, wanted), len(stops) - 1)
    low, high = spans.u[:, old]
    starts = high - (high - low) * (stops[old] - wanted) * totals[number[old]] / needs[old]
    starts[place == 0] = spans.u[0, opens]
    u = np.array([starts, np.concatenate([starts[1:], starts[:1]])])
    u[1, np.cumsum(counts) - 1] = spans.u[1, lasts(opens)]
    return Spans(spans.run[opens][run], u)


def divided(spans: Spans, counts: Array) -> Spans:
    """Each span in so many even parts."""
    old, place = ragged(counts)
    shares = np.array([place, place + 1]) / counts[old]
    return Spans(spans.run[old], spans.u[0, old] * (1 - shares) + spans.u[1, old] * shares)
