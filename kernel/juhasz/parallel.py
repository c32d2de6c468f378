"""The cubics between two parallel lines (eq. 4).

The curve leaves the origin along +x and lands on y = `gap`. Its `legs` are l0 and l1, and l1 is
negative for a U. `nu` is how far the middle leg runs along x; the whole `advance` is l0 + nu + l1.
"""

import math

import numpy as np

from ..roots import find_root
from ..vectors import Array
from .cubic import cubic_length
from .solving import minimum_between, roots_beside

Legs = tuple[float, float]


def poles(legs: Legs, gap: float, nu: float) -> Array:
    """The cubic's four poles, as complex numbers."""
    return np.cumsum([0, legs[0], nu + 1j * gap, legs[1]])


def leg_for_radius(radius: float, gap: float) -> float:
    """The leg that gives an end this radius of curvature, whatever nu is (eq. 2)."""
    return math.sqrt(2 * gap * radius / 3)


def fair_legs(advance: float, gap: float, turns_back: bool = False) -> Legs:
    """The default legs: a fit between those of least curvature variation and largest radius."""
    if not turns_back:
        leg = 0.45 * math.hypot(advance, gap) - 0.08 * advance
        return leg, leg
    long, short = 0.72 * gap + 1.1 * abs(advance), 0.72 * gap / (1 + 3 * abs(advance) / gap) ** 0.3
    return (long, -short) if advance >= 0 else (short, -long)


def unfolded_legs(advance: float, gap: float) -> Legs:
    """The fair legs of an S, shortened where they would make it fold."""
    leg = min(fair_legs(advance, gap)[0], advance)
    return leg, leg


def nu_for_angle(legs: Legs, gap: float, angle: float) -> float:
    """The nu of the S whose tangent at the inflection makes this angle with the lines."""
    return gap / math.tan(angle) - math.sqrt(legs[0] * legs[1])


def steepest_angle(legs: Legs, gap: float, nu: float) -> float:
    """The angle at an S's inflection. Above a right angle, the S folds."""
    return math.atan2(gap, nu + math.sqrt(legs[0] * legs[1]))


def fair_legs_for_angle(gap: float, angle: float) -> Legs:
    """Solves for the fair legs of the S that has this angle at its inflection."""
    run = gap / math.tan(angle)
    bound = 3 * (abs(run) + gap)
    return fair_legs(find_root(lambda x: x - fair_legs(x, gap)[0], run, -bound, bound), gap)


def fair_legs_for_length(gap: float, length: float, turns_back: bool) -> Legs:
    """Solves for the fair legs of the unfolded S, or the symmetric U, of this length."""
    if turns_back:
        leg = find_root(lambda x: cubic_length(poles((x, -x), gap, 0)), length, 0, length)
        return leg, -leg

    def length_at(advance: float) -> float:
        legs = unfolded_legs(advance, gap)
        return cubic_length(poles(legs, gap, advance - sum(legs)))

    return unfolded_legs(find_root(length_at, length, 0, 2 * length), gap)


def nus_for_length(legs: Legs, gap: float, length: float) -> tuple[list[float], float]:
    """The solutions, the larger first, and the least length that these legs allow (Theorem 3)."""

    def length_at(nu: float) -> float:
        return cubic_length(poles(legs, gap, nu))

    spread = abs(legs[0]) + abs(legs[1])
    lowest, bound = minimum_between(length_at, -spread, spread), 2 * (spread + length)
    return roots_beside(length_at, length, lowest, -bound, bound), length_at(lowest)


def overshoot(legs: Legs, nu: float) -> float:
    """Measures how far along x an S passes its landing point before it returns there."""
    first, last = legs
    if nu >= -math.sqrt(first * last):
        return 0.0
    # The first of the two places where x turns, in r = t / (1 - t).
    r = first / (math.sqrt(nu**2 - first * last) - nu)
    return max(-(last * (1 + 3 * r + 3 * r**2) + nu * (1 + 3 * r) + first) / (1 + r) ** 3, 0.0)
