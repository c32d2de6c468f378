"""The method "PH": a C2 spline of PH quintics through points of the source, offset exactly.

Its preimage is a C1 quadratic B-spline. Only so is the offset C1 in homogeneous coordinates,
which is what OpenCASCADE goes by.
"""

import numpy as np

from ..dependencies import scipy_module
from ..ph.pieces import poles_of
from ..vectors import Array
from .spans import FitTarget

NEWTON_STEPS = 12
# A quintic closes its span within this fraction of the chord.
ACCURACY = 1e-13


def ph_spline(target: FitTarget) -> tuple[Array, Array]:
    """Fits each span's quintic about its own start, and tells if it arrives at the span's stop."""
    first, last, time = target.first, target.last, target.time
    chords = (target.point[last] - target.point[first]) / time
    # Square roots follow the tangent's angle, so that their sign never jumps.
    halves = np.exp(0.5j * target.angle[np.array([first, (first + last) // 2, last])])
    middle = halves[1] * np.sqrt(chords / halves[1] ** 2)
    leaving = halves[0, target.opens] * np.sqrt(np.abs(target.velocities[0]))
    arriving = halves[2, target.closes] * np.sqrt(np.abs(target.velocities[1]))

    before, after = np.arange(-1, len(time) - 1), np.arange(1, len(time) + 1) % len(time)
    from_before = time / (time + time[before]) * ~target.opens
    from_after = time / (time + time[after]) * ~target.closes
    own = (1 - from_before) * ~target.opens, (1 - from_after) * ~target.closes
    bands, accuracy = np.zeros((3, len(time)), complex), ACCURACY * np.abs(chords)
    for remaining in range(NEWTON_STEPS, -1, -1):
        a = own[0] * middle + from_before * middle[before]
        b = own[1] * middle + from_after * middle[after]
        a[target.opens], b[target.closes] = leaving, arriving
        miss = (a * (a + middle) + b * (b + middle)) / 5 + (2 * middle**2 + a * b) / 15 - chords
        closed = np.abs(miss) <= accuracy
        if closed.all() or not remaining:
            break
        by_a, by_b = (2 * a + middle) / 5 + b / 15, (2 * b + middle) / 5 + a / 15
        bands[0, 1:], bands[2, :-1] = (by_b * from_after)[:-1], (by_a * from_before)[1:]
        bands[1] = (a + b) / 5 + 4 * middle / 15 + by_a * own[0] + by_b * own[1]
        solve = scipy_module("linalg").solve_banded
        try:
            middle = middle - solve((1, 1), bands, miss, check_finite=False)
        except np.linalg.LinAlgError:
            break
    preimages = np.array([a, middle, b]).T * np.sqrt(time)[:, None]
    return poles_of(preimages, np.zeros(len(time))), closed
