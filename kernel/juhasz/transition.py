"""Chooses the G2 cubic from a circular arc to a straight line, in the frame of `one_sided`."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..figures import at_least
from ..vectors import Array
from . import one_sided
from .cubic import cubic_length
from .solving import ROUND_OFF, minimum_between
from .transition_search import (
    FINE,
    MONOTONE,
    TINY,
    UNUSABLE,
    ArcAndLine,
    Demand,
    candidate_turns,
    exists,
    proposals,
    rate,
)

__all__ = ["ArcAndLine", "Demand", "TransitionCubic", "transition"]

# A start at the arc's own end is kept unless the best one costs this many times less.
LOYALTY = 3.0
# The last leg, in radii, of the smallest curve that a refusal offers.
SHORTEST_LEG = 2 * TINY


class TransitionCubic(NamedTuple):
    """The chosen cubic, the angle by which it turns, and its `Rating`'s cost."""

    poles: Array
    turn: float
    monotone: bool
    cost: float


class _RankedCubic(NamedTuple):
    """A turn and a last leg. These sort best first: by grade, then by cost."""

    grade: int
    cost: float
    turn: float
    last: float


def transition(setting: ArcAndLine, demand: Demand) -> TransitionCubic:
    """Chooses the cubic: a monotone one first, then one from the arc's end, then the fairest."""
    if demand.turn is None:
        turn, last = _free_start(setting, demand)
    else:
        turn, last = demand.turn, _fixed_start(setting, demand, demand.turn)
    if demand.length or demand.area:
        last = _last_leg(setting, demand, turn)
    poles, rating = one_sided.poles(setting.height, turn, last), rate(setting, turn, last, FINE)
    if not rating.fits:
        name = "arc" if rating.arc_left < -ROUND_OFF else "line"
        lack = -setting.radius * (rating.arc_left if name == "arc" else rating.line_left)
        raise HermiteError(
            f"The transition would run {lack:.6g} mm past the far end of the {name}. "
            f"Lengthen the {name}, pick other ends, or use Curvature Blend."
        )
    return TransitionCubic(poles, turn, bool(rating.monotone), float(rating.cost))


def _fixed_start(setting: ArcAndLine, demand: Demand, turn: float) -> float:
    if not exists(setting, turn):
        raise HermiteError(
            f"Where the arc has {math.degrees(turn):.6g}° to turn, its tangent does not meet the "
            "line ahead of it. Choose another start, or leave it to the transition."
        )
    candidates = _candidates(setting, demand, np.array([turn]))
    # From a start that was asked for, even an S that folds is made.
    return min(candidates).last if candidates else float(one_sided.middle_leg(setting.height, turn))


def _free_start(setting: ArcAndLine, demand: Demand) -> tuple[float, float]:
    candidates = []
    if not setting.is_whole and exists(setting, setting.end_turn):
        own = _candidates(setting, demand, np.array([setting.end_turn]))
        candidates = [each._replace(cost=each.cost / LOYALTY) for each in own]
    turns = candidate_turns(setting)
    if not any(each.grade == MONOTONE for each in candidates):
        candidates += _candidates(setting, demand, turns)
    if candidates:
        return min(candidates).turn, min(candidates).last
    if (demand.length or demand.area) and (turns > 0).any():
        return _smallest_turn(setting, demand, turns[turns > 0]), TINY
    raise HermiteError(
        "The arc turns away from the line, so a cubic between them would fold. "
        "Pick the other end of one of them, or use Curvature Blend."
    )


def _candidates(setting: ArcAndLine, demand: Demand, turns: Array) -> list[_RankedCubic]:
    """The search's proposals, each with its size met exactly and judged finely."""
    candidates = []
    for turn, last in proposals(setting, demand, turns):
        with suppress(HermiteError):
            if demand.length or demand.area:
                last = _last_leg(setting, demand._replace(other_solution=False), turn)
            rating = rate(setting, turn, last, FINE)
            candidates.append(_RankedCubic(int(rating.grade), float(rating.cost), turn, last))
    return [each for each in candidates if each.grade != UNUSABLE]


def _last_leg(setting: ArcAndLine, demand: Demand, turn: float) -> float:
    """Solves for the last leg that meets the length or the area exactly."""
    if demand.length is not None:
        lasts, least = one_sided.lasts_for_length(setting.height, turn, demand.length, SHORTEST_LEG)
        problem = "is shorter than {} mm; {:g} mm", least, demand.length, setting.radius
    else:
        assert demand.area is not None
        lasts = one_sided.lasts_for_area(setting.height, turn, demand.area).tolist()
        least = float(one_sided.cut_area(one_sided.poles(setting.height, turn, SHORTEST_LEG)))
        problem = "cuts off less than {} mm²; {:g} mm²", least, demand.area, setting.radius**2
    lasts = [last for last in lasts if last > TINY]
    if not lasts:
        text, least, asked, unit = problem
        limit = text.format(at_least(unit * least), unit * asked)
        start = "" if demand.turn is None else " from this start"
        raise HermiteError(f"No transition{start} {limit} was asked for.")
    if demand.other_solution and len(lasts) == 1:
        raise HermiteError(
            "Only one transition from this start has this size. Switch the other solution off."
        )
    return lasts[demand.other_solution]


def _smallest_turn(setting: ArcAndLine, demand: Demand, turns: Array) -> float:
    """Finds the turn of the smallest transition, for a refusal to name its size."""

    def size(turn: float) -> float:
        member = one_sided.poles(setting.height, turn, TINY)
        return float(one_sided.cut_area(member)) if demand.area else cubic_length(member)

    fitting = rate(setting, turns, TINY, 0).fits
    turns = np.sort(turns[fitting] if fitting.any() else turns)
    best = int(np.argmin([size(turn) for turn in turns]))
    return minimum_between(size, turns[max(best - 1, 0)], turns[min(best + 1, len(turns) - 1)])
