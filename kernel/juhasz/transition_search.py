"""Rates and improves the cubics from an arc to a line, in the frame of `one_sided`."""

import math
from typing import NamedTuple

import numpy as np

from ..quadrature import gauss
from ..roots import find_roots
from ..vectors import Array
from . import one_sided
from .cubic import derivative
from .solving import ROUND_OFF, constrained_minimum

# Turns tried on each branch of the family, before the best is improved.
TURNS = 48
# As fractions of the branch, crowding towards its start.
_FRACTIONS = np.union1d(np.geomspace(1e-4, 0.1, TURNS // 2), np.linspace(0.1, 0.99, TURNS // 2))
# Last legs tried, in middle legs and in first legs.
RATIOS = 2.0 ** (np.arange(-8, 5) / 2)
# What a radius of length, or of change to the arc or the line, costs beside ∫ κ′² ds. With 3, an
# arc that is tangent to its line gives up about 20°; less gives longer, gentler transitions.
LENGTH_COST = 3.0
# Below this many radii the cost of a change is rounded off, as the optimiser needs it smooth.
SOFTNESS = 0.02
# Radians or radii: less than this is no turn and no leg.
TINY = 1e-6
# What the optimiser leaves to spare: of the edges, in radii, and of the fall in curvature, for
# what lies between its samples. More would miss narrow solutions.
MARGIN = 1e-3

# Grades, the best first. UNUSABLE is no member at all, or an S that folds.
MONOTONE, FITTING, OVERRUNNING, UNUSABLE = range(4)

_T, _DT = gauss(48)
# Even samples of the curvature's slope: for a first look, for the optimiser, and for the verdict.
COARSE, MEDIUM, FINE = 9, 129, 1025
# The search keeps to these fractions of the way to a half turn and, turning back, to no turn.
# The legs degenerate at both.
WIDEST_TURN, WIDEST_BACK = 0.99, 0.9999


class ArcAndLine(NamedTuple):
    """An arc and a line, with lengths in radii of `radius` millimetres and angles in radians.

    The arc's centre lies at `height` above the line. It ends `end_turn` short of the line's
    direction and is `sweep` long. The line runs from x = `near` to x = `far`.
    """

    radius: float
    height: float
    end_turn: float
    sweep: float
    near: float
    far: float

    @property
    def is_whole(self) -> bool:
        """Whether the arc is a whole circle, whose seam does not affect the shape."""
        return self.sweep >= math.tau

    @property
    def touching(self) -> float:
        """The turn where the circle crosses the line; 0 if it is clear of it."""
        return math.acos(min(max(self.height, -1), 1))

    def kept(self, turn: float) -> float:
        """Measures how much of the arc leads up to a start at this turn.

        Of a whole circle that is half, or half the way back to where it crosses the line.
        """
        if not self.is_whole:
            return self.sweep - float(self.trim(turn))
        crosses = self.height <= 1 and turn > 0
        return (math.tau - self.touching - turn) / 2 if crosses else math.pi

    def trim(self, turn: Array | float) -> Array:
        """Measures how much of the arc a start at this turn takes; negative if it extends it."""
        back = (turn - self.end_turn + ROUND_OFF) % math.tau - ROUND_OFF
        return np.where(back <= max(self.sweep, math.pi), back, back - math.tau)


class Demand(NamedTuple):
    """What is prescribed, in radians and radii: a `turn`, and a `length` or an `area`."""

    turn: float | None = None
    length: float | None = None
    area: float | None = None
    other_solution: bool = False


class Rating(NamedTuple):
    """The costs and margins of many cubics. A margin that is not negative is met.

    `falls` and `advances` are the curvature's fall and the speed along the line, at samples.
    """

    cost: Array
    length: Array
    falls: Array
    advances: Array
    line_left: Array
    arc_left: Array

    @property
    def monotone(self) -> Array:
        """Whether the curvature falls all the way."""
        return np.asarray((self.falls >= -TINY).all(axis=-1))

    @property
    def fits(self) -> Array:
        """Whether both ends lie on their edges."""
        return np.asarray(np.minimum(self.line_left, self.arc_left) >= -ROUND_OFF)

    @property
    def grade(self) -> Array:
        """The class of each curve, from MONOTONE, the best, to UNUSABLE."""
        grades = np.where(self.fits, np.where(self.monotone, MONOTONE, FITTING), OVERRUNNING)
        return np.where((self.advances > 0).all(axis=-1), grades, UNUSABLE)


def rate(setting: ArcAndLine, turns: Array | float, lasts: Array | float, samples: int) -> Rating:
    """Rates the cubics with these turns and last legs, testing the curvature at `samples`."""
    members = one_sided.poles(setting.height, turns, lasts)
    _, change, speed = one_sided.curvatures(members, np.r_[_T, np.linspace(0, 1, samples)])
    speed, landing = speed[..., : len(_T)], members[..., -1].real
    trim = np.zeros_like(landing) + (0 if setting.is_whole else setting.trim(turns))
    length = speed @ _DT
    charged = length + np.hypot(trim, SOFTNESS) + np.hypot(landing - setting.near, SOFTNESS)
    cost = (change[..., : len(_T)] ** 2 / speed) @ _DT + LENGTH_COST * charged
    # Only an S can fold.
    advances = np.where(np.asarray(turns)[..., None] < 0, derivative(members, _T).real / speed, 1)
    return Rating(cost, length, -change, advances, setting.far - landing, setting.sweep - trim)


def exists(setting: ArcAndLine, turn: Array | float) -> Array:
    """Whether the arc's tangent at this turn meets the line ahead of it."""
    turning = np.abs(np.sin(turn)) > TINY
    return turning & (one_sided.first_leg(setting.height, np.where(turning, turn, 1)) > TINY)


def candidate_turns(setting: ArcAndLine) -> Array:
    """Turns that crowd towards where the transition shrinks to nothing."""
    touching = setting.touching
    branches = [touching + (math.pi - touching) * _FRACTIONS, touching * (_FRACTIONS - 1)]
    if setting.height > 1:
        branches[1] = one_sided.spiral_turn(setting.height) * np.linspace(1, 0.2, TURNS)
    elif TINY < touching < math.pi - TINY:
        # Each branch rounds one of the circle's two crossings; the arc's end tells which is meant.
        del branches[bool(setting.near <= 0 if setting.is_whole else setting.end_turn >= 0)]
    turns = np.concatenate(branches)
    return np.asarray(turns[exists(setting, turns)])


def _free_legs(setting: ArcAndLine, turns: Array) -> Array:
    legs = one_sided.middle_leg(setting.height, turns), one_sided.first_leg(setting.height, turns)
    return np.hstack([np.outer(legs[0], RATIOS), np.outer(legs[1], RATIOS[4::2])])


def _last_legs(setting: ArcAndLine, demand: Demand, turns: Array) -> Array:
    """The last legs worth trying, a row for each turn; a length is met only roughly."""
    if demand.area is not None:
        return one_sided.lasts_for_area(setting.height, turns, demand.area)[:, :1]
    if demand.length is None:
        return _free_legs(setting, turns)
    members = one_sided.poles(setting.height, turns, 1.0)
    fixed = derivative(members, _T) - 3 * _T**2
    length, is_too_long = demand.length, np.zeros(len(turns), dtype=bool)

    def excess_length(rows: Array, lasts: Array) -> tuple[Array, Array]:
        velocity = fixed[rows] + 3 * _T**2 * lasts[:, None]
        excess = np.abs(velocity) @ _DT - length
        slope = (velocity.real / np.abs(velocity)) @ (3 * _T**2 * _DT)
        # The length is convex in the last leg. So Newton's steps from above stay above the
        # root, and there is none if one of them would end below zero.
        is_too_long[rows] = excess > np.maximum(slope * lasts, TINY * length)
        return np.where(is_too_long[rows], 0, excess), slope

    longest = length + np.abs(members[:, 2] - members[:, 0])
    lasts = find_roots(excess_length, np.zeros(len(turns)), longest, longest, ROUND_OFF * length)
    return np.where(is_too_long, 0, lasts)[:, None]


def proposals(setting: ArcAndLine, demand: Demand, turns: Array) -> list[tuple[float, float]]:
    """Proposes turns and last legs. A single turn is kept; several are a grid to search."""
    lasts = _last_legs(setting, demand, turns)
    grid = np.broadcast_to(turns[:, None], lasts.shape)[lasts > TINY], lasts[lasts > TINY]
    rating = rate(setting, *grid, COARSE)
    grades = rating.grade
    if (grades == UNUSABLE).all():
        return []
    overrun = np.maximum(-rating.line_left, 0) + np.maximum(-rating.arc_left, 0)
    rise = np.maximum(-rating.falls.min(axis=-1), TINY)
    orders = {False: np.lexsort((rating.cost, overrun, grades == UNUSABLE))}
    if setting.height > 1:
        orders[True] = np.lexsort((rating.cost, overrun + rise))
    found = []
    for monotone, order in reversed(orders.items()):
        seed = float(grid[0][order[0]]), float(grid[1][order[0]])
        found.append(seed)
        if len(turns) > 1 or not (demand.length or demand.area):
            found.append(_improve(setting, demand, seed, len(turns) > 1, monotone))
        if rate(setting, *found[-1], FINE).grade == MONOTONE:
            break
    return found


def _improve(
    setting: ArcAndLine, demand: Demand, seed: tuple[float, float], may_turn: bool, monotone: bool
) -> tuple[float, float]:
    """The cheapest member near the seed. Unlike a grid's best, it moves steadily with the edges."""
    # The turn is measured from where its branch shrinks to nothing.
    origin = math.copysign(setting.touching, seed[0])

    def member(logarithms: Array) -> tuple[Array, Array]:
        turns = origin + np.exp(logarithms[..., 1]) if may_turn else np.asarray(seed[0])
        return turns, np.exp(logarithms[..., 0])

    def problem(logarithms: Array) -> tuple[Array, Array, Array]:
        turns, lasts = member(logarithms)
        rating = rate(setting, turns, lasts, MEDIUM if monotone else 0)
        margins = [np.tanh(rating.line_left[:, None])]
        margins += [rating.falls] * monotone + [rating.advances] * (seed[0] < 0)
        misses = np.zeros((len(lasts), 0))
        if demand.length:
            misses = np.log(rating.length / demand.length)[:, None]
        elif demand.area:
            areas = one_sided.cut_area(one_sided.poles(setting.height, turns, lasts))
            misses = np.abs(areas)[:, None] / demand.area - 1
        else:
            # Beside a sharp peak of curvature, the cost would buy a tail of many radii.
            margins.append(np.log(_free_legs(setting, turns).max(axis=-1) / lasts)[:, None])
        return np.log(rating.cost), np.hstack(margins) - MARGIN, misses

    start, bounds = [seed[1]], [(max(seed[1] / 100, 2 * TINY), 100 * seed[1])]
    if may_turn:
        span = seed[0] - origin
        widest = WIDEST_TURN * (math.pi - origin) if seed[0] > 0 else -WIDEST_BACK * origin
        if not setting.is_whole:
            widest = min(widest, span + setting.kept(seed[0]) - MARGIN)
        if widest <= span / 4:
            return seed
        start.append(min(span, widest))
        bounds.append((span / 4, widest))
    turn, last = member(constrained_minimum(problem, np.log(start), np.log(bounds)))
    return float(turn), float(last)
