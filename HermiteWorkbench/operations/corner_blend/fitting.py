"""Fits a size to every corner: the setbacks that it takes, and how far each must shrink."""

from collections.abc import Callable

import numpy as np

from ...kernel.figures import DIGITS, last_digit
from ...kernel.tolerances import GAP, SHORTEST_EDGE
from ...kernel.vectors import Array
from ...occ.mending import SHARP
from .blends import Blends
from .room import TOLERANCE, Growth, divide_sides, use_up_sides
from .sizes import CornerSize

# A faint corner would get a microscopic blend. Its setback is raised to so many millimetres,
# but not beyond these fractions of the size and of its sides.
LEAST_SETBACK, LEAST_OF_SIZE, LEAST_OF_SIDE = 2e-3, 0.05, 0.25
# A shrinking blend leaves this fraction of a side that runs on into a curve, so as to end G2.
BEFORE_TANGENT = 0.05
# A side is used up if so many units in the size's last offered digit would do it, or, at a shrunk
# corner, if no more than this fraction of it would be left.
LAST_DIGITS, SHRUNK_REMAINDER = 3, 1e-4
# A curved corner without a fillet is a cusp beyond this turn; below, a near-cusp hides the fillet.
CUSP_TURN = np.radians(150)
# Times that the curved corners are solved again at their shrunk sizes: for a result, and for
# the figure in a refusal.
REFINEMENTS = {True: 1, False: 6}
# A crowded blend is halved so often at most, and then sized to within this factor of its limit.
HALVINGS, CLEARANCE = 8, 1.01
# Shrinking one blend gives back some of its sides, which may crowd another.
MAX_PASSES = 40


class Fitting:
    """The `setbacks` of every corner, and their `scales`: the fractions of the size that fit.

    A scale of 0 leaves a corner sharp. `crowded` marks the corners held back by another part of
    the outline, `failed` those at which a larger blend would loop, and `overlapping` those that
    run over another part at any size. Unless the size may shrink, the work stops at the first
    kind of fault, and only the least scale is sure.
    """

    def __init__(self, blends: Blends, size: CornerSize, report: Callable[[float], None]) -> None:
        self._blends, self._corners, self._size = blends, blends.corners, size
        count = len(self._corners)
        self.crowded, self.failed, self.overlapping = np.zeros((3, count), bool)
        self._estimates = size.setback(blends.turns)
        self._wanted = self._estimates[:, None] * [1, size.ratio]
        self._least = self._least_setbacks()
        # The most that each corner may have, and the scale at which it has the wanted setbacks.
        self._limits, self._tops = np.ones((2, count))
        self._limits[self._corners.straight & (self._corners.turns > np.pi - SHARP)] = 0
        self._searched = {} if size.sizing == "Setback" else dict(blends.curved)
        self._growths: dict[int, Growth] = {}
        for done, index in enumerate(list(self._searched)):
            report(0.5 * done / len(blends.curved))
            self._solve(index)
        if size.sizing == "Setback" and size.shrink:
            for index, each in blends.curved.items():
                self._limits[index] = min(each.limit / size.value, 1)
        self.raised = self._wanted[:, 0] < self._least[:, 0]
        self._divide_sides()
        self._refine()
        if size.shrink or not self.shrunk.any():
            self._clear()

    @property
    def shrunk(self) -> Array:
        """Which corners get less than was asked for."""
        return self.scales < 1 - TOLERANCE

    @property
    def is_whole(self) -> bool:
        """Whether every corner gets what was asked for."""
        return not (self.shrunk | self.overlapping).any()

    def _least_setbacks(self) -> Array:
        size, least = self._size, GAP
        if size.shrink or size.sizing == "Radius":
            least = max(GAP, min(LEAST_SETBACK, LEAST_OF_SIZE * size.extent))
        legs = np.array([1, size.ratio]) / min(1, size.ratio)
        most = (LEAST_OF_SIDE * self._corners.room / legs).min(axis=1, keepdims=True)
        return np.asarray(np.minimum(least, most) * legs)

    def _solve(self, index: int) -> None:
        curved = self._searched[index]
        found = curved.solve(float(self._estimates[index]))
        if found is not None:
            self._wanted[index] = found
        elif any(each < self._size.extent for each in curved.known):
            self._take_largest(index)
        else:
            del self._searched[index]
            if curved.turn > CUSP_TURN:
                self._limits[index] = 0

    def _take_largest(self, index: int) -> None:
        known, extent = self._searched[index].known, self._size.extent
        largest = max(each for each in known if each < extent)
        self._limits[index] = self._tops[index] = largest / extent
        self._wanted[index] = known[largest]

    def _growth(self, index: int) -> Growth:
        if index not in self._growths:
            top, extent = self._tops[index], self._size.extent
            tried = self._searched[index].known if index in self._searched else {}
            known = {each / extent: legs for each, legs in tried.items() if each < top * extent}
            known[top] = self._wanted[index]
            least = self._least[index] * (self._limits[index] > 0)
            self._growths[index] = Growth.through(known, least)
        return self._growths[index]

    def _setbacks_at(self, scales: Array) -> Array:
        setbacks = np.maximum(self._wanted * (scales / self._tops)[:, None], self._least)
        for index in self._searched:
            if scales[index] < self._tops[index]:
                setbacks[index] = self._growth(index).at(scales[index])
        return np.asarray(setbacks * (scales > 0)[:, None])

    def _divide_sides(self) -> None:
        corners, size = self._corners, self._size
        most = self._setbacks_at(self._limits)
        lengths = corners.lengths * (1 - BEFORE_TANGENT * size.shrink * corners.ends_tangent)
        self.scales = divide_sides(corners, self._growth, lengths, most, self._limits)
        digit = LAST_DIGITS * last_digit(size.value, DIGITS) / size.value
        is_shrunk = np.append(self.shrunk, False)[corners.at_ends].any(axis=1)
        fractions = np.where(is_shrunk, SHRUNK_REMAINDER, digit)
        if size.sizing == "Radius":
            # The two fillets of a lens become one at the largest radius. What they leave of its
            # sides falls only with the square root of what the radius lacks.
            fractions = np.where(corners.bounds_lens, np.sqrt(fractions), fractions)
        remainders = fractions * corners.lengths
        remainders = np.maximum(remainders, np.minimum(GAP, corners.lengths / 100) + SHORTEST_EDGE)
        self.setbacks = use_up_sides(corners, self._setbacks_at(self.scales), remainders)

    def _refine(self) -> None:
        """Solves each curved corner at the size where it stopped, which was only interpolated."""
        for _ in range(REFINEMENTS[self._size.shrink]):
            highest = 1 if self._size.shrink else self.scales.min() * (1 + TOLERANCE)
            stopped = self.shrunk & (self.scales < self._tops) & (self.scales <= highest)
            rows = [index for index in self._searched if stopped[index] and self.scales[index]]
            if not rows:
                return
            for index in rows:
                extent = float(self.scales[index]) * self._size.extent
                self._searched[index].refine(extent, float(self.setbacks[index, 0]))
                if self._tops[index] < 1:
                    self._take_largest(index)
                self._growths.pop(index, None)
            self._divide_sides()

    def _clear(self) -> None:
        """Shrinks the blends that loop or lack clearance."""
        tested = np.ones(len(self._corners), bool)
        for remaining in range(MAX_PASSES, -1, -1):
            failed, crowded = self._blends.faults(self.setbacks, tested & ~self.overlapping)
            self.failed |= failed
            self.crowded |= crowded
            if not (failed | crowded).any():
                return
            sound = self._largest_sound(failed | crowded) if remaining else 0 * self.scales
            self.overlapping |= crowded & (sound == 0)
            rows = failed | (crowded & (sound > 0))
            self._limits[rows] = sound[rows]
            for index in np.flatnonzero(rows).tolist():
                self._growths.pop(index, None)
            if not remaining:
                self.scales[rows], self.setbacks[rows] = 0, 0
                return
            previous = self.setbacks
            self._divide_sides()
            if not self._size.shrink:
                return
            tested = self._blends.near_changes(previous, self.setbacks)

    def _largest_sound(self, faulty: Array) -> Array:
        """Bisects the scales of these corners together; 0 where none will do."""
        low, high, open_ = np.zeros(len(faulty)), self.scales.copy(), faulty.copy()
        setbacks = self.setbacks.copy()
        for step in range(2 * HALVINGS):
            trial = np.where(open_, (low + high) / 2, np.where(low > 0, low, self.scales))
            setbacks[faulty] = self._setbacks_at(trial)[faulty]
            is_bad = np.logical_or(*self._blends.faults(setbacks, open_ & ~self.overlapping))
            low, high = np.where(open_ & ~is_bad, trial, low), np.where(is_bad, trial, high)
            open_ &= np.where(low > 0, high > CLEARANCE * low, step < HALVINGS)
            if not open_.any():
                break
        return low / CLEARANCE
