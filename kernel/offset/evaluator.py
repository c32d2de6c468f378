"""Evaluates the true offset of many Bézier pieces at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ..bezier import binomials
from ..vectors import Array

# A piece stops at an end where its speed is below this fraction of its usual speed.
STOPPED = 1e-10
POINT, VELOCITY, HEADING, HEADING_RATE, WEIGHT = range(5)
# Far from the origin, rounding raises that limit by this fraction of the coordinates, but never
# beyond the second fraction of the usual speed.
ROUNDING, NEVER_STOPPED = 1e-14, 1e-4
# Stands in for a derivative of zero; the square of its inverse must fit in a double.
LEAST_HEADING = 1e-150


class OffsetSample(NamedTuple):
    """`speed` is negative where the offset runs backwards.

    `log_derivative` is the heading's rate of change over the heading: its imaginary part is how
    fast the tangent turns.
    """

    point: Array
    tangent: Array
    speed: Array
    log_derivative: Array


@dataclass(frozen=True, eq=False)
class OffsetEvaluator:
    """Polynomials in t − ½, of shape (powers, rows, pieces).

    The heading is the velocity without its zeros at the ends, so a piece has a tangent where it
    stops. A corner is a piece that has a heading and no velocity; its offset is the round join.
    """

    table: Array

    @classmethod
    def of(cls, poles: Array, weights: Array | None = None) -> OffsetEvaluator:
        """Tabulates Bézier pieces, given a row of complex poles for each."""
        origins = poles[:, 0]
        local = (poles - origins[:, None]).T
        if weights is None or (weights == 1).all():
            table = np.zeros((len(local), 4, len(poles)), complex)
            table[:, POINT] = _powers(local)
            table[:, VELOCITY] = _derivative(table[:, POINT])
            table[0, POINT] += origins
        else:
            top, bottom = _powers(local * weights.T), _powers(weights.T)
            table = np.zeros((2 * len(local) - 1, 5, len(poles)), complex)
            table[: len(local), POINT] = top + origins * bottom
            table[: len(local), WEIGHT] = bottom
            rise, growth = _derivative(top), _derivative(bottom)
            for k in range(len(local)):
                table[k : k + len(local), VELOCITY] += rise * bottom[k] - top * growth[k]
            table = table[: max(len(local), len(table) - 2)]
        table[:, HEADING] = _without_stops(table[:, VELOCITY], np.abs(origins))
        table[:, HEADING_RATE] = _derivative(table[:, HEADING])
        return cls(table)

    def __len__(self) -> int:
        return self.table.shape[2]

    def extended(
        self, starts: Array, steps: Array, headings: Array, turns: Array
    ) -> OffsetEvaluator:
        """Gives a copy with more pieces: straight ones, and corners that turn on the spot."""
        old = self.table
        table = np.zeros((max(len(old), 3), old.shape[1], len(self) + len(starts)), complex)
        table[: len(old), :, : len(self)] = old
        new = table[:, :, len(self) :]
        new[0, POINT], new[1, POINT], new[0, VELOCITY] = starts + steps / 2, steps, steps
        middle, slope = headings * np.exp(0.5j * turns), 2j * np.tan(turns / 4)
        new[:3, HEADING] = middle, 2 * middle * slope, middle * slope**2
        new[:, HEADING_RATE] = _derivative(new[:, HEADING])
        new[0, WEIGHT:] = 1
        return OffsetEvaluator(table)

    def at(self, piece: Array, t: Array, distance: float) -> OffsetSample:
        """The offset to the right, for pieces and parameters that broadcast together."""
        table, s = self.table.take(piece, axis=2), t - 0.5
        values = table[-1] * s
        for row in table[-2:0:-1]:
            values += row
            values *= s
        values += table[0]
        point, heading, speed = values[POINT], values[HEADING], np.abs(values[VELOCITY])
        if len(values) > WEIGHT:
            weight = values[WEIGHT].real
            point, speed = point / weight, speed / weight**2
        scale = 1 / np.maximum(np.abs(heading), LEAST_HEADING)
        tangent = heading * scale
        log_derivative = values[HEADING_RATE] * tangent.conj() * scale
        if distance:
            point, speed = point - 1j * distance * tangent, speed + distance * log_derivative.imag
        return OffsetSample(point, tangent, speed, log_derivative)

    def ends(self) -> OffsetSample:
        """Each piece's own start and stop, as two rows."""
        return self.at(np.arange(len(self))[None], np.array([[0.0], [1.0]]), 0)


def _powers(coefficients: Array) -> Array:
    """Converts Bernstein coefficients to the power basis, about the piece's middle.

    Repeated differences keep their digits at high degrees.
    """
    powers = np.empty_like(coefficients)
    for k, fractions in enumerate(_middle_factors(len(coefficients) - 1)):
        powers[k] = fractions @ coefficients
        coefficients = coefficients[1:] - coefficients[:-1]
    return powers


@cache
def _middle_factors(degree: int) -> list[Array]:
    factors = enumerate(binomials(degree))
    return [binomials(degree - k) * factor / 2 ** (degree - k) for k, factor in factors]


def _derivative(powers: Array) -> Array:
    derivative = np.zeros_like(powers)
    derivative[:-1] = powers[1:] * np.arange(1, len(powers))[:, None]
    return derivative


def _without_stops(velocity: Array, remoteness: Array) -> Array:
    heading = velocity.copy()
    ends = np.array([[-0.5], [0.5]]) ** np.arange(len(heading))
    for _ in range(len(heading)):
        usual = ends[1] @ np.abs(heading)
        zero = np.minimum(STOPPED * usual + ROUNDING * remoteness, NEVER_STOPPED * usual)
        stopped = np.abs(ends @ heading) < zero
        rows = np.flatnonzero(stopped[0] | stopped[1])
        if not len(rows):
            break
        root = np.where(stopped[0, rows], -0.5, 0.5)
        quotient = np.zeros_like(heading[:, rows])
        for k in range(len(heading) - 1, 0, -1):
            quotient[k - 1] = heading[k, rows] + root * quotient[k]
        heading[:, rows] = quotient * np.sign(-root)
    return heading
