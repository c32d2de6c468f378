"""How a blend's length is shared out along its parameter."""

from math import log, sqrt
from typing import NamedTuple

import numpy as np

from ..end import End
from ..vectors import Array
from .numerics import NODES, WEIGHTS

END_TURN = 8.0
RATE_REACH = 15.0
PLAIN_CURVATURE = 8.0
FADE = 3
POWER = 1.2


def fades(t: Array) -> Array:
    """Each end's share in the logarithm of the speed, and two derivatives: shape (3, t, 2)."""
    rest = np.stack([1 - t, t], axis=-1)
    slope = FADE * rest ** (FADE - 1) * [-1, 1]
    return np.array([rest**FADE, slope, FADE * (FADE - 1) * rest ** (FADE - 2)])


NODE_FADES = fades(NODES)
_END_FADES = fades(np.array([0.0, 1.0]))


class Pace(NamedTuple):
    shaping: Array
    refining: Array

    @classmethod
    def between(cls, start: End, end: End, length: float) -> "Pace":
        return cls(*np.array([_logarithms(each, length) for each in (start, end)]).T)

    def speeds(self) -> tuple[Array, Array]:
        """For a length of 1: the speed at the nodes, and it and two derivatives at both ends."""
        total = self.shaping + self.refining
        speeds = np.exp(NODE_FADES[0] @ total)
        mean = WEIGHTS @ speeds
        level, slope, bend = _END_FADES @ total
        return speeds / mean, np.exp(level) / mean * np.array([(1, 1), slope, bend + slope**2])


def _logarithms(end: End, length: float) -> tuple[float, float]:
    curvature, rate = sqrt(end.curvature @ end.curvature), sqrt(end.rate @ end.rate)
    tight = max(1, curvature * length / END_TURN)
    abrupt = max(1, rate * length / (RATE_REACH * max(curvature, PLAIN_CURVATURE)) / tight)
    return log(end.tension) - POWER * log(tight), -POWER * log(abrupt)
