"""The cubics with no curvature at their end (eq. 9), from a unit circle to a line.

The line is the x axis and is followed towards +x. The circle has its centre at (0, `height`)
and is followed counter-clockwise. A member is given by `turn`, the change of direction from the
circle to the line, and by its `last` leg. All functions take arrays of members.
"""

import numpy as np

from ..vectors import Array
from .corner import Values
from .cubic import cubic_from_ends, cubic_length, derivative, sector_area, wedge
from .solving import minimum_between, roots_beside


def first_leg(height: float, turn: Values) -> Array:
    """Measures from the circle along its tangent to the line; a curve exists where positive."""
    return np.asarray((height - 1 + 2 * np.sin(turn / 2) ** 2) / np.sin(turn))


def poles(height: float, turn: Values, last: Values) -> Array:
    """The four poles of each member, on a new last axis."""
    first, heading = first_leg(height, turn), np.exp(-1j * np.asarray(turn))
    meeting = first * heading.real - np.sin(turn)
    return cubic_from_ends(3 * first * heading, 3 * np.asarray(last), 1, 0) + meeting[..., None]


def middle_leg(height: float, turn: Values) -> Array:
    """Measures the middle leg, unsigned. At a negative turn it points back: an inflection."""
    return np.asarray(1.5 * first_leg(height, turn) ** 2 / np.abs(np.sin(turn)))


def spiral_turn(height: float) -> float:
    """Finds the turn at which the first leg is 5/9 of its tangent, for a circle off the line.

    With the last leg as long as the middle one, the curvature then falls all the way.
    """
    rise = height - 1
    # 1 − cos(turn) is the positive root of 4x² + (1 + 9·rise)·x − 9·rise.
    slope = 1 + 9 * rise
    return float(2 * np.arcsin(np.sqrt(9 * rise / (slope + np.sqrt(slope**2 + 144 * rise)))))


def curvatures(members: Array, t: Array) -> tuple[Array, Array, Array]:
    """The signed curvature, its derivative by t, and the speed."""
    first, second, third = (derivative(members, t, order) for order in (1, 2, 3))
    speed, bend = np.abs(first), wedge(first, second)
    change = wedge(first, third) - 3 * bend * (first.conj() * second).real / speed**2
    return bend / speed**3, change / speed**3, speed


def cut_area(members: Array) -> Array:
    """Measures the signed area between the curve and its two end tangents."""
    return -sector_area(members - members[..., 1:2])


def lasts_for_area(height: float, turn: Values, area: float) -> Array:
    """Finds the last legs for the area with either sign, the longer first; positive if valid."""
    unit = cut_area(poles(height, turn, 1.0))
    slope = first_leg(height, turn) * np.sin(turn) / 20
    lasts = [1 + (sign * area - unit) / slope for sign in (1, -1)]
    return np.stack([np.maximum(*lasts), np.minimum(*lasts)], axis=-1)


def lasts_for_length(
    height: float, turn: float, length: float, floor: float = 0.0
) -> tuple[list[float], float]:
    """The last legs from `floor` up that give the length, the longer first (Theorem 6).

    With them comes the least length.
    """
    member = poles(height, turn, 1.0)

    def length_at(last: float) -> float:
        return cubic_length(np.append(member[:3], member[2] + last))

    spread = floor + float(np.abs(np.diff(member[:3])).sum())
    lowest = floor if 0 < turn <= np.pi / 2 else minimum_between(length_at, floor, spread)
    return roots_beside(length_at, length, lowest, floor, 2 * (spread + length)), length_at(lowest)
