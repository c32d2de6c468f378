"""A G2 blend of parallel lines: a diagonal between them, with both its corners rounded by eq. 10.

The frame and the names are those of `parallel`; `legs` lie along the lines.
"""

import math
from typing import NamedTuple

import numpy as np

from ..vectors import Array
from . import corner
from .parallel import Legs

# Corners that leave less than this fraction of the diagonal between them meet. More would show in
# a prescribed radius; less would leave a straight piece too short to have a direction.
MEETING = 1e-7


class TwoCorners(NamedTuple):
    """Two rounded corners. A positive `lead` is a straight start, a negative one a U's finish.

    Each corner is symmetric if the diagonal has room for that, unless `filled` makes them meet.
    """

    legs: Legs
    gap: float
    nu: float
    lead: float = 0.0
    filled: bool = False

    @property
    def turns(self) -> Array:
        """The angles by which the two corners turn."""
        return corner_turns(self.gap, self.nu, self.legs[1] < 0)

    @property
    def diagonal(self) -> float:
        """The distance between the two corners."""
        return math.hypot(self.nu, self.gap)

    @property
    def advance(self) -> float:
        """How far along x the blend lands."""
        return sum(self.legs) + self.nu + self.lead

    @property
    def corners_meet(self) -> bool:
        """Whether no straight piece is left between the corners."""
        return self.filled or np.abs(self.legs).sum() >= (1 - MEETING) * self.diagonal

    @property
    def inner_legs(self) -> Array:
        """The corners' legs along the diagonal."""
        outer = np.abs(self.legs)
        return outer * self.diagonal / outer.sum() if self.corners_meet else outer

    def length(self) -> float:
        """The arc length, with the straight pieces."""
        curved = corner.arc_length(self.turns, np.abs(self.legs), self.inner_legs).sum()
        return float(curved + self.diagonal - self.inner_legs.sum() + abs(self.lead))

    def pieces(self) -> Array:
        """The poles of the cubics, of shape (n, 4); straight pieces are cubics too."""
        start, slope = max(self.lead, 0.0), self.nu + 1j * self.gap
        first = start + self.legs[0]
        second = first + slope
        stop = second + self.legs[1]
        leaving, entering = self.inner_legs * slope / self.diagonal
        pieces = [
            np.linspace(0, start, 4),
            [start, first, first, first + leaving],
            np.linspace(first + leaving, second - entering, 4),
            [second - entering, second, second, stop],
            np.linspace(stop, stop + self.lead, 4),
        ]
        least = MEETING * self.diagonal
        return np.array(pieces, dtype=complex)[
            [self.lead > least, True, not self.corners_meet, True, self.lead < -least]
        ]


def corner_turns(gap: float, nu: float, turns_back: bool) -> Array:
    """The angles between the diagonal and the two lines, in the direction of travel."""
    return np.arctan2(gap, [nu, -nu if turns_back else nu])


def with_radii(radii: Legs, gap: float, nu: float, turns_back: bool = False) -> TwoCorners:
    """Builds two symmetric corners with these minimum radii (eq. 11)."""
    halves = corner_turns(gap, nu, turns_back) / 2
    first, last = (8 / 3 * np.array(radii) * np.sin(halves) / np.cos(halves) ** 2).tolist()
    return TwoCorners((first, -last if turns_back else last), gap, nu)


def least_nu(radii: Legs, gap: float) -> float:
    """The steepest diagonal of an S that has room for both radii."""
    demand = 16 * sum(radii) / (3 * gap)
    cosine = 2 * demand / (1 + math.hypot(1, 2 * demand))
    return gap / math.tan(2 * math.atan2(math.sqrt(cosine / demand), cosine))


def at_angle(gap: float, angle: float) -> TwoCorners:
    """The S with the largest equal corners."""
    leg = gap / (2 * math.sin(angle))
    return TwoCorners((leg, leg), gap, gap / math.tan(angle))


def fair_s(advance: float, gap: float) -> TwoCorners:
    """The default S, whose legs are a fit to those of the largest minimum radius."""
    leg = 0.27 * math.hypot(advance, gap) - 0.085 * advance
    return TwoCorners((leg, leg), gap, advance - 2 * leg, filled=True)
