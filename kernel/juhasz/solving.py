"""Finds the member of a family that meets a constraint."""

import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..dependencies import scipy_module
from ..roots import find_root
from ..vectors import Array

Function = Callable[[float], float]

# A request this near to a limit, relatively, is at the limit.
ROUND_OFF = 1e-9
# Central differences of this step err by about 1e-10 from rounding, and as much from bending.
DIFFERENCE = 1e-5
# A problem that has a solution takes about ten trials; this bounds the time on one that has none.
MAX_TRIALS = 30
# The change in cost at which the optimiser stops; about the error of its differences.
SETTLED_COST = 1e-10


def minimum_between(function: Function, low: float, high: float) -> float:
    """Finds where a function with one minimum has it; that may be at `low`."""
    found = scipy_module("optimize").minimize_scalar(
        function, bounds=(low, high), method="bounded", options={"xatol": ROUND_OFF * (high - low)}
    )
    return min(float(found.x), low, key=function)


def constrained_minimum(
    problem: Callable[[Array], tuple[Array, Array, Array]], start: Array, bounds: Array
) -> Array:
    """A local minimum, or a place within the bounds if none is found: the caller judges it.

    For rows of variables, `problem` gives costs, rows that must not be negative, and rows that
    must be zero.
    """
    steps = DIFFERENCE * np.vstack([np.zeros(len(start)), np.eye(len(start)), -np.eye(len(start))])

    trials: dict[tuple[float, ...], tuple[Array, Array, Array]] = {}

    def around(*place: float) -> tuple[Array, Array, Array]:
        if place not in trials:
            if len(trials) == MAX_TRIALS:
                raise StopIteration
            trials[place] = problem(place + steps)
        return trials[place]

    def slopes(place: Array, part: int) -> Array:
        ahead, behind = np.split(around(*place)[part][1:], 2)
        return np.ascontiguousarray((ahead - behind).T / (2 * DIFFERENCE))

    def value(place: Array, part: int) -> Array:
        return np.asarray(around(*place)[part][0])

    constraints = [
        {"type": kind, "fun": value, "jac": slopes, "args": (part,)}
        for part, kind in ((1, "ineq"), (2, "eq"))
        if value(start, part).size
    ]
    with warnings.catch_warnings(), suppress(StopIteration):
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        scipy_module("optimize").minimize(
            value,
            start,
            args=(0,),
            jac=slopes,
            method="SLSQP",
            bounds=bounds,
            constraints=constraints,
            options={"ftol": SETTLED_COST},
        )
    last = np.array(list(trials)[-1])
    return np.clip(last, *bounds.T) if np.isfinite(last).all() else start


def roots_beside(
    function: Function, target: float, lowest: float, low: float, high: float
) -> list[float]:
    """The roots on both sides of the minimum at `lowest`, the larger first: two, one or none."""
    excess = function(lowest) - target
    if excess >= 0:
        return [lowest] if excess <= ROUND_OFF * abs(target) else []
    sides = [(lowest, high)] + [(low, lowest)] * bool(function(low) > target)
    return [find_root(function, target, *side) for side in sides]
