"""Chooses the G2 cubic from a circular arc to a straight line, in the frame of `one_sided`."""

import math
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..vectors import Array
from . import one_sided
from .cubic import cubic_length, derivative
from .solving import SLACK, at_least, valley

# Turns tried on each branch of the family. More find a narrower monotone range, and take longer.
TURNS = 96
# Last legs tried, in middle legs and in first legs.
RATIOS = 2.0 ** (np.arange(-8, 5) / 2)
# What a radius of length, or of change to the arc or the line, costs beside ∫ κ′² ds. With 3, an
# arc that is tangent to its line gives up about 20°; less gives longer, gentler transitions.
LENGTH_COST = 3.0
# A start at the arc's own end is kept unless the best one costs this many times less.
LOYALTY = 3.0
# Radians or radii: less than this is no turn and no leg.
TINY = 1e-6

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_T, _DT = np.r_[0, (_NODES + 1) / 2], np.r_[0, _WEIGHTS / 2]
_FINE = np.linspace(0, 1, 1025)


class Setting(NamedTuple):
    """The arc ends `end_turn` short of the line's direction and is `sweep` long, in radians.

    The line runs from x = `near` to x = `far`. Lengths are in radii of `radius` millimetres.
    """

    radius: float
    height: float
    end_turn: float
    sweep: float
    near: float
    far: float

    @property
    def is_whole(self) -> bool:
        """The seam of a whole circle is no end, and has no say in the shape."""
        return self.sweep >= math.tau

    def trim(self, turn: Array | float) -> Array:
        """How much of the arc a start at this turn takes; negative if it extends the arc."""
        back = (turn - self.end_turn + SLACK) % math.tau - SLACK
        return np.where(back <= max(self.sweep, math.pi), back, back - math.tau)


class Demand(NamedTuple):
    """In radians and radii. `turn` None leaves the start free; at most one of the others."""

    turn: float | None = None
    length: float | None = None
    area: float | None = None
    other_solution: bool = False


class Transition(NamedTuple):
    poles: Array
    turn: float
    monotone: bool
    cost: float


def transition(setting: Setting, demand: Demand) -> Transition:
    """Monotone if it can be, from the arc's end if it can be, and fair."""
    turn = _best_turn(setting, demand) if demand.turn is None else demand.turn
    if not _exists(setting, turn):
        raise HermiteError(
            f"Where the arc has {math.degrees(turn):.6g}° to turn, its tangent does not meet the "
            "line ahead of it. Choose another start, or leave it to the transition."
        )
    poles = one_sided.poles(setting.height, turn, _last_leg(setting, demand, turn))
    if not _fits(setting, np.array(turn), poles):
        raise _too_short(setting, turn, poles)
    monotone, density = _judge(poles, _FINE)
    cost = density.mean() + _change_cost(setting, np.array(turn), poles)
    return Transition(poles, turn, bool(monotone), float(cost))


def _exists(setting: Setting, turn: Array | float) -> Array:
    turning = np.abs(np.sin(turn)) > TINY
    return turning & (one_sided.first_leg(setting.height, np.where(turning, turn, 1)) > TINY)


def _fits(setting: Setting, turns: Array, members: Array) -> Array:
    on_line = members[..., -1].real <= setting.far + SLACK
    return on_line & (setting.trim(turns) <= setting.sweep + SLACK)


def _judge(members: Array, t: Array = _T) -> tuple[Array, Array]:
    """Whether the curvature falls all the way, and the cost for each unit of t."""
    _, change, speed = one_sided.curvatures(members, t)
    return (change <= TINY).all(axis=-1), change**2 / speed + LENGTH_COST * speed


def _change_cost(setting: Setting, turns: Array, members: Array) -> Array:
    trim = 0 if setting.is_whole else np.abs(setting.trim(turns))
    slide = members[..., -1].real - setting.near
    return np.asarray(LENGTH_COST * (trim + np.abs(slide)))


def _rank(setting: Setting, turns: Array, lasts: Array) -> tuple[Array, Array, Array]:
    """For each turn the best of its last legs: the leg, a grade and a cost.

    The grade is 0 for monotone, 1 for another that fits, 2 for one that does not, and 3
    if there is none, or only an S that folds.
    """
    members = one_sided.poles(setting.height, turns[:, None], np.maximum(lasts, TINY))
    monotone, density = _judge(members)
    grades = np.where(_fits(setting, turns[:, None], members), 1 - monotone, 2)
    folds = (turns[:, None] < 0) & (derivative(members, _T).real <= 0).any(axis=-1)
    grades = np.where((lasts > TINY) & ~folds, grades, 3)
    costs = density @ _DT + _change_cost(setting, turns[:, None], members)
    best = np.arange(len(turns)), np.lexsort((costs, grades))[:, 0]
    return lasts[best], grades[best], costs[best]


def _lasts(setting: Setting, demand: Demand, turns: Array) -> Array:
    """The last legs worth trying, a row for each turn; a length is met only roughly."""
    if demand.area is not None:
        return one_sided.lasts_for_area(setting.height, turns, demand.area)[:, :1]
    if demand.length is None:
        legs = (
            one_sided.middle_leg(setting.height, turns),
            one_sided.first_leg(setting.height, turns),
        )
        return np.hstack([np.outer(legs[0], RATIOS), np.outer(legs[1], RATIOS[4::2])])
    members = one_sided.poles(setting.height, turns, 1.0)
    fixed = derivative(members, _T) - 3 * _T**2
    lasts = demand.length + np.abs(members[:, 2:3] - members[:, :1])
    # The length is convex in the last leg, so Newton's steps from above stay above the root.
    for _ in range(12):
        velocity = fixed + 3 * _T**2 * lasts
        excess = np.abs(velocity) @ _DT - demand.length
        slope = (velocity.real / np.abs(velocity)) @ (3 * _T**2 * _DT)
        lasts = np.maximum(lasts - (excess / np.maximum(slope, TINY))[:, None], 0)
    return np.where(np.abs(excess)[:, None] <= TINY * demand.length, lasts, 0)


def _last_leg(setting: Setting, demand: Demand, turn: float) -> float:
    turns = np.array([turn])
    if demand.length is not None:
        lasts, least = one_sided.lasts_for_length(setting.height, turn, demand.length)
        problem = "is shorter than {} mm; {:g} mm", least, demand.length, setting.radius
    elif demand.area is not None:
        lasts = one_sided.lasts_for_area(setting.height, turn, demand.area).tolist()
        least = float(one_sided.cut_area(one_sided.poles(setting.height, turn, TINY)))
        problem = "cuts off less than {} mm²; {:g} mm²", least, demand.area, setting.radius**2
    else:
        return float(_rank(setting, turns, _lasts(setting, demand, turns))[0][0])
    lasts = [last for last in lasts if last > TINY]
    if not lasts:
        text, least, asked, unit = problem
        limit = text.format(at_least(unit * (least + 2 * TINY)), unit * asked)
        start = "" if demand.turn is None else " from this start"
        raise HermiteError(f"No transition{start} {limit} was asked for.")
    if demand.other_solution and len(lasts) == 1:
        raise HermiteError(
            "Only one transition from this start has this size. Switch the other solution off."
        )
    return lasts[demand.other_solution]


def _candidate_turns(setting: Setting) -> Array:
    """The arc's end, then turns that crowd towards where the transition shrinks to nothing."""
    shares = np.union1d(np.geomspace(1e-4, 0.1, TURNS // 2), np.linspace(0.1, 0.99, TURNS // 2))
    touching = math.acos(min(max(setting.height, -1), 1))
    branches = [touching + (math.pi - touching) * shares, touching * (shares - 1)]
    if setting.height > 1:
        branches[1] = one_sided.spiral_turn(setting.height) * np.linspace(1, 0.2, TURNS)
    elif TINY < touching < math.pi - TINY:
        # Each branch rounds one of the circle's two crossings; the arc's end tells which is meant.
        del branches[bool(setting.near <= 0 if setting.is_whole else setting.end_turn >= 0)]
    turns = np.concatenate([[] if setting.is_whole else [setting.end_turn], *branches])
    return np.asarray(turns[_exists(setting, turns)])


def _best_turn(setting: Setting, demand: Demand) -> float:
    turns = _candidate_turns(setting)
    _, grades, costs = _rank(setting, turns, _lasts(setting, demand, turns))
    if (grades == 3).all():
        if (demand.length or demand.area) and (turns > 0).any():
            return _smallest_turn(setting, demand, turns[turns > 0])
        raise HermiteError(
            "The arc turns away from the line, so a cubic between them would fold. "
            "Pick the other end of one of them, or use Curvature Blend."
        )
    costs = np.where(grades == grades.min(), costs, np.inf)
    if turns[0] == setting.end_turn:
        costs[0] = 0 if grades[0] == 0 else costs[0] / LOYALTY
    return float(turns[costs.argmin()])


def _smallest_turn(setting: Setting, demand: Demand, turns: Array) -> float:
    """Where a size that is too small comes nearest to being met."""

    def size(turn: float) -> float:
        member = one_sided.poles(setting.height, turn, TINY)
        return float(one_sided.cut_area(member)) if demand.area else cubic_length(member)

    fitting = _fits(setting, turns, one_sided.poles(setting.height, turns, TINY))
    turns = np.sort(turns[fitting] if fitting.any() else turns)
    best = int(np.argmin([size(turn) for turn in turns]))
    return valley(size, turns[max(best - 1, 0)], turns[min(best + 1, len(turns) - 1)])


def _too_short(setting: Setting, turn: float, poles: Array) -> HermiteError:
    name, lack = "arc", float(setting.trim(turn)) - setting.sweep
    if lack <= SLACK:
        name, lack = "line", poles[-1].real - setting.far
    return HermiteError(
        f"The transition would run {lack * setting.radius:.6g} mm past the far end of the {name}. "
        f"Lengthen the {name}, pick other ends, or use Curvature Blend."
    )
