"""Divides the sides of an outline among the corners at their ends.

All blends grow together. When a side is used up, its corners stop, and the others grow on. So no
corner could be larger without taking from one that is smaller.
"""

import heapq
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...kernel.tolerances import SHORTEST_EDGE
from ...kernel.vectors import Array
from .finding import SharpCorners

# A size is met, and a side not overrun, to within this fraction.
TOLERANCE = 1e-7


class Growth(NamedTuple):
    """How a corner's two setbacks rise with its scale, the fraction of the size asked for.

    They are linear between the rows. The last row is the most that the corner's own sides hold.
    """

    scales: Array
    setbacks: Array

    @classmethod
    def through(cls, known: Mapping[float, Array], least: Array) -> "Growth":
        """Makes a rising table of the `known` setbacks by scale, none below `least`."""
        rows = [(0.0, 0.0, 0.0)]
        top = known[max(known)]
        for scale, (before, after) in sorted(known.items()):
            if rows[-1][1] <= before <= top[0] and rows[-1][2] <= after <= top[1]:
                rows.append((scale, before, after))
        table = np.array(rows)
        plain = cls(table[:, 0], table[:, 1:])
        scales = np.union1d(plain.scales, np.interp(least[0], table[:, 1], plain.scales))
        return cls(scales, np.maximum(plain.at(scales).T, least))

    def at(self, scale: Array | float) -> Array:
        """Gives the setback before the corner and the one after it."""
        return np.array([np.interp(scale, self.scales, each) for each in self.setbacks.T])


def divide_sides(
    corners: SharpCorners,
    growth: Callable[[int], Growth],
    lengths: Array,
    setbacks: Array,
    limits: Array,
) -> Array:
    """Gives each corner's scale, within these `lengths` of the sides.

    `limits` are the most that the corners may have, and `setbacks` what they would then take.
    """
    scales = limits.copy()
    excess = corners.cuts(setbacks).sum(axis=1) - lengths
    overfull = excess > np.maximum(TOLERANCE * lengths, SHORTEST_EDGE)

    def full_at(side: int) -> float:
        """The scale at which a side is used up, with the corners that have stopped as they are."""
        # A side's first corner takes its second setback from it.
        ends = zip(corners.at_ends[side].tolist(), (1, 0), strict=True)
        own = [(growth(index), scales[index], column) for index, column in ends if index >= 0]
        places = np.unique(np.concatenate([np.minimum(each.scales, top) for each, top, _ in own]))
        used = sum(each.at(np.minimum(places, top))[column] for each, top, column in own)
        return float(np.interp(lengths[side], used, places, right=np.inf))

    # Corners only stop, so a side's scale only rises: it is worked out again when its turn comes.
    queue = [(full_at(side), side) for side in np.flatnonzero(overfull).tolist()]
    heapq.heapify(queue)
    while queue:
        scale, side = heapq.heappop(queue)
        if (present := full_at(side)) > scale * (1 + TOLERANCE / 1000):
            heapq.heappush(queue, (present, side))
        else:
            own = corners.at_ends[side][corners.at_ends[side] >= 0]
            scales[own] = np.minimum(scales[own], present)
    return scales


def use_up_sides(corners: SharpCorners, setbacks: Array, remainders: Array) -> Array:
    """Stretches the setbacks over each side of which no more than its remainder would be left."""
    used = corners.cuts(setbacks).sum(axis=1)
    full = (used > 0) & (used >= corners.lengths - remainders)
    stretch = np.where(full, corners.lengths / np.where(full, used, 1), 1)
    return np.asarray(setbacks * stretch[np.array([corners.before, corners.after]).T])
