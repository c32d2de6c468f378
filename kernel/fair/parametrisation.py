"""The parametrisation of a fair blend: how its speed varies along its parameter.

Fairness is measured along the parameter. So where the blend moves slowly, its curvature may
change quickly, and its knots lie close. At constant speed the parameter is the arc length.
"""

from functools import lru_cache
from math import hypot, log
from typing import NamedTuple

import numpy as np

from ..vectors import Array
from .numerics import NODES, WEIGHTS

# An end slows the blend once its curvature would turn the blend by this many radians over its
# whole length. Larger lets tight ends curl into loops; smaller leaves the fairest curve sooner.
END_TURN = 10.0
# The same for a G3 end whose rate would add this many times its curvature.
END_RATE = 6.0
# The curvature, times the chord, that a blend between straight ends may reach anyway.
PLAIN_CURVATURE = 8.0
# An end's effect on the speed fades with this power of the distance. Higher keeps it more local.
FADE = 4
# Slowing a little more than in proportion makes up for the speed picking up again.
SLOWING = 1.35
# The same for an abrupt rate. More slowing would put a corner there, more refining ripples.
RATE_SLOWING, RATE_REFINING = 0.3, 0.5
# How many parametrisations keep their matrices. Most blends have constant speed.
CACHED = 64


class Parametrisation(NamedTuple):
    """Logarithms of the speed at both ends, in two parts that add up.

    `shaping` changes what counts as fair; `refining` only brings the knots closer.
    """

    shaping: tuple[float, float]
    refining: tuple[float, float]

    def total(self) -> Array:
        """The logarithm of the speed at each end."""
        return np.add(self.shaping, self.refining)


def choose_parametrisation(
    jets: Array, tensions: tuple[float, float], length: float
) -> Parametrisation:
    """Slows the blend at a tight or abrupt end, given the `jets` of a `Gap` and a rough length."""
    shaping, refining = [], []
    for (_, _, bend, change), tension in zip(jets.tolist(), tensions, strict=True):
        curvature, rate = hypot(*bend), hypot(*change)
        tight = max(1, curvature * length / END_TURN)
        abrupt = max(1, rate * length / (END_RATE * max(curvature, PLAIN_CURVATURE)) / tight)
        shaping.append(log(tension) - SLOWING * log(tight) - RATE_SLOWING * log(abrupt))
        refining.append(-RATE_REFINING * log(abrupt))
    return Parametrisation((shaping[0], shaping[1]), (refining[0], refining[1]))


def fades(t: Array) -> Array:
    """Gives each end's weight in the logarithm of the speed, and two derivatives: (3, t, 2)."""
    rest = np.stack([1 - t, t], axis=-1)
    slope = FADE * rest ** (FADE - 1) * [-1, 1]
    return np.array([rest**FADE, slope, FADE * (FADE - 1) * rest ** (FADE - 2)])


NODE_FADES = fades(NODES)
_END_FADES = fades(np.array([0.0, 1.0]))


class Speeds(NamedTuple):
    """For a length of 1. `at_ends` holds the speed and two derivatives, one row an end."""

    at_nodes: Array
    at_ends: Array
    scale: float


@lru_cache(CACHED)
def speeds(parametrisation: Parametrisation) -> Speeds:
    """Evaluates the speed at the Gauss nodes and at the ends."""
    total = parametrisation.total()
    inner = np.exp(NODE_FADES[0].dot(total))
    scale = 1 / WEIGHTS.dot(inner)
    level, slope, bend = _END_FADES.dot(total)
    ends = scale * np.exp(level) * np.array([(1, 1), slope, bend + slope**2])
    return Speeds(scale * inner, ends.T, scale)
