"""Finds the points where a polygon turns far more sharply than its neighbours lead up to."""

import numpy as np

from ..vectors import Array, angle_between, norm, unit
from .chain import piece_ends, point_sides

# A gentler turn is a corner only between two straight runs. Less would split noisy points.
LEAST_TURN = np.radians(25)
# A corner turns this many times as much as both its sides lead up to. Less would take the nose of
# a thin, coarsely sampled airfoil for one; more would miss the corners of a coarse half disc.
CONTRAST = 2.0
# A side whose turns are uneven may be tightening, and leads up to at most this many times its turn.
MAX_GROWTH = 3.0
# What a side without a turn to read is taken to lead up to: three points need 150° for a corner.
UNKNOWN_TURN = np.radians(37.5)
# Two successive turns with a long chord between them are both corners from here on. Less would
# split a step that is meant as an S.
SQUARE_TURN = np.radians(75)
# A turn below this many radians is round-off on a straight run.
STRAIGHT_TURN = 1e-6


def find_sharp_turns(points: Array, closed: bool) -> Array:
    """Tells for each point whether it is a corner. The ends of an open polygon are none."""
    starts, stops = piece_ends(points, closed)
    chords, lengths = unit(stops - starts), norm(stops - starts)
    turns = angle_between(*point_sides(chords, chords, closed, missing=np.nan))

    def turn_at(step: int) -> Array:
        return _shift(turns, step, closed)

    def lead_up(near: Array, far: Array) -> Array:
        growth = np.maximum(near, far) / np.maximum(np.minimum(near, far), STRAIGHT_TURN)
        expected = near * np.fmin(growth, MAX_GROWTH)
        return np.where(np.isnan(near), UNKNOWN_TURN, expected)

    behind, ahead = lead_up(turn_at(-1), turn_at(-2)), lead_up(turn_at(1), turn_at(2))
    least = np.where(behind + ahead < STRAIGHT_TURN, 1e3 * STRAIGHT_TURN, LEAST_TURN)
    single = turns > np.maximum(least, CONTRAST * (behind + ahead))

    # The two corners of a blunt trailing edge hide each other, so they are judged together.
    beyond = lead_up(turn_at(2), turn_at(3))
    arriving, leaving = point_sides(lengths, lengths, closed)
    is_short = leaving < np.minimum(arriving, _shift(leaving, 1, closed))
    least = np.where(is_short, LEAST_TURN, SQUARE_TURN)
    double = np.minimum(turns, turn_at(1)) > np.maximum(least, CONTRAST * (behind + beyond))
    return single | double | np.roll(double, 1)


def _shift(values: Array, step: int, closed: bool) -> Array:
    """The value `step` points further on; NaN beyond the ends of an open polygon."""
    places = np.arange(len(values)) + step
    found = values[places % len(values)]
    return found if closed else np.where((places >= 0) & (places < len(values)), found, np.nan)
