"""The fairest curve itself, as the tangents that a B-spline then has to follow.

Its tangent is the chord turned by a rotation vector, a polynomial in the parameter. The
variation of curvature is then quadratic in the coefficients, and only the condition that the
curve arrives at its end is not linear.
"""

from functools import cache, lru_cache
from math import hypot, sqrt
from typing import NamedTuple

import numpy as np

from ..vectors import TINIEST, Array, across, cross
from .gap import Gap
from .numerics import NODES, SUM, WEIGHTS, basis, hermite, solve, solve_definite
from .parametrisation import CACHED, NODE_FADES, Parametrisation, choose_parametrisation, speeds
from .rotation import turn_accelerations, turn_chord, turn_rates

# A higher degree gains little at G2, and lets a G3 end shed its rate all too quickly.
DEGREE = 9
# In chords, 3.2 less the error of measuring it. Without a limit, ends that point apart would be
# joined by a huge loop.
LENGTH_LIMIT = 3.199
# The guide stays a little shorter, which leaves the B-spline room to differ from it.
LONGEST = 3.19
# A handful of steps is usual.
MAX_STEPS = 60
# Steps, in radians of the tangent: the search ends below the first and never exceeds the second.
SETTLED, LARGEST_STEP = 2e-3, 0.4
# Ends that leave next to no variation may lie on one circle, which has to be met more exactly.
SETTLED_CIRCLE = 1e-4
# A trace of bending energy decides where a free end leaves several curves equally fair.
BENDING = 1e-6
# More of it keeps a free end from curling on and on. It grows, up to the second figure, as the
# held end's curvature or angle rules out a circular arc to the free end.
FREE_BENDING, FULL_MISMATCH = 2.0, 4.0
# The end angle, in radians, of the circular arc that is LONGEST chords long.
LONGEST_ARC = 2.325
# A tangent that turns further than this from the chord, in radians, may lead into a loop.
PLAIN_TURN = 3.3
# Stands in for the neglected second derivatives where the ends pull the curve taut. With less,
# the length oscillates from step to step; with more it creeps.
TAUTNESS = 2.0


class Guide(NamedTuple):
    """`tangents` are those at `NODES`, one a column. `variation` is measured by the parameter.

    A plain guide has settled, and turns too little to cross itself.
    """

    tangents: Array
    length: float
    variation: float
    parametrisation: Parametrisation
    is_plain: bool


class _Model(NamedTuple):
    """The matrices that depend only on the parametrisation and the continuities.

    `shapes` takes the ends' derivatives to the fairest coefficients, which have the energies
    `energies`. `green` gives the change of coefficients that a force on them causes.
    """

    stiffness: Array
    green: Array
    shapes: Array
    energies: Array
    arc_weights: Array
    moments: Array
    levelling: Array


def find_guide(gap: Gap, tensions: tuple[float, float]) -> Guide:
    """Solves for the curve of least curvature variation across the gap."""
    squares = (gap.turns * gap.turns).dot(SUM)
    parametrisation = choose_parametrisation(gap.jets, tensions, _rough_length(*squares.tolist()))
    model = _model(parametrisation, gap.orders, _bending(gap))
    # A slow end turns within a short stretch. Starting too long there can wind up a coil.
    slowness = np.exp(np.minimum(parametrisation.total(), 0) / 2)
    length = min(_rough_length(*(squares * slowness).tolist()), 1.5 + 2 * min(slowness.tolist()))
    coefficients, length, settled = _close(model, _end_derivatives(gap, parametrisation), length)
    turns = coefficients.dot(_polynomials()[0].T)
    variation = float(np.vdot(coefficients, coefficients.dot(model.stiffness)))
    is_plain = settled and SUM.dot(turns * turns).max() < PLAIN_TURN**2
    return Guide(turn_chord(turns)[0], length, variation, parametrisation, is_plain)


def _bending(gap: Gap) -> float:
    """The weight of the bending energy, which only a free end needs."""
    if 0 not in gap.orders:
        return 0.0
    held = 0 if gap.orders[0] else 1
    mismatch = 4 * max(0.0, hypot(*gap.turns[held]) - LONGEST_ARC)
    if gap.orders[held] >= 2:
        _, tangent, curvature, _ = gap.jets[held]
        circle = (2 - 4 * held) * across(np.array([1.0, 0, 0]), tangent)
        mismatch += hypot(*(curvature - circle))
    return BENDING + FREE_BENDING * min(mismatch, FULL_MISMATCH) ** 2


def _rough_length(first: float, second: float) -> float:
    """About the length of a circular arc whose end angles have these squares."""
    return 1 / max(1 - (first + second) / 11.5, 1 / LONGEST)


def _close(model: _Model, ends: Array, length: float) -> tuple[Array, float, bool]:
    """The fairest coefficients and length with which the mean tangent is chord ÷ length.

    Each step solves the problem with that condition made linear. The flag is whether it settled.
    """
    values = _polynomials()[0].T
    held = ends.dot(model.shapes).reshape(3, -1)
    energies = ends.reshape(3, -1).dot(ends.dot(model.energies).reshape(3, -1).T)
    coefficients = np.dot((1, length, length**2), held).reshape(3, -1).dot(model.levelling)
    turns = coefficients.dot(values)
    system, right = np.empty((4, 4)), np.empty(4)
    relaxation, last, multipliers = 1.0, None, np.zeros(3)
    for count in range(MAX_STEPS):
        tangents, slopes = turn_chord(turns)
        jacobian = slopes.reshape(9, -1).dot(model.moments)
        pulls = jacobian.dot(model.green).reshape(3, -1)
        jacobian = jacobian.reshape(3, -1)
        powers = np.array([[1, length, length**2], [0, 1, 2 * length]])
        unforced, growth = powers.dot(held)
        unforced -= coefficients.ravel()
        (energy, force), (_, firmness) = powers.dot(energies).dot(powers.T).tolist()
        miss = -tangents.dot(model.arc_weights) - jacobian.dot(unforced)
        miss[0] += 1 / length
        lever = jacobian.dot(growth)
        lever[0] += 1 / length**2

        system[:3, :3] = jacobian.dot(pulls.T)
        system[3, :3] = system[:3, 3] = lever
        system[3, 3] = -firmness - TAUTNESS * max(0.0, multipliers[0]) / length**3
        right[:3], right[3] = miss, force
        solution = solve(system, right)
        multipliers, longer = solution[:3], float(solution[3])
        # The condition is linear in the inverse of the length, so that is what moves.
        inverse = 1 / length - longer / length**2
        if inverse < 1 / LONGEST:
            inverse = 1 / LONGEST
            longer = (1 / length - inverse) * length**2
            multipliers = solve(system[:3, :3], miss - lever * longer)

        step = (unforced + longer * growth + multipliers.dot(pulls)).reshape(3, -1)
        moves = step.dot(values).ravel()
        size = sqrt(moves.dot(moves) / len(NODES))
        if last is not None:
            # Aitken's rule damps the oscillation that the neglected second derivatives cause.
            change = last - moves
            relaxation *= last.dot(change) / (change.dot(change) + TINIEST)
            relaxation = min(1.0, max(0.1, relaxation))
        last = moves
        relaxation = min(relaxation, LARGEST_STEP / max(size, SETTLED))
        coefficients += relaxation * step
        length = 1 / (1 / length + relaxation * (inverse - 1 / length))
        # Where the search is slow, a small step leaves more to come.
        settled = size * (1 + (count / 5) ** 2) < (SETTLED if energy > 1 else SETTLED_CIRCLE)
        if settled:
            break
        turns = coefficients.dot(values)
    return coefficients, length, settled


def _end_derivatives(gap: Gap, parametrisation: Parametrisation) -> Array:
    """The rotation vector and two derivatives at both ends, as polynomials in the length.

    There is a row for each power and coordinate, and a column for each end and derivative.
    """
    ends = np.zeros((3, 3, 2, 3))
    ends[0, :, :, 0] = gap.turns.T
    if np.count_nonzero(gap.jets[:, 2:]):
        speed = speeds(parametrisation).at_ends
        spins = cross(gap.jets[:, 1:2], gap.jets[:, 2:])
        rates = turn_rates(gap.turns, spins[:, 0])
        ends[1, :, :, 1:] = rates.T[:, :, None] * speed[:, :2]
        if 3 in gap.orders:
            accelerations = turn_accelerations(gap.turns, rates, spins[:, 0], spins[:, 1])
            ends[2, :, :, 2] = accelerations.T * speed[:, 0] ** 2
    return ends.reshape(9, 6)


@lru_cache(CACHED)
def _model(parametrisation: Parametrisation, orders: tuple[int, int], bending: float) -> _Model:
    values, slopes, bends = _polynomials()
    level, slope, _ = NODE_FADES.dot(parametrisation.refining)
    stretch = np.exp(level)
    change = bends - slope[:, None] * slopes
    stiffness = (change.T * (WEIGHTS * (WEIGHTS.dot(stretch) / stretch) ** 3)).dot(change)
    energy = stiffness + (slopes.T * (bending * WEIGHTS)).dot(slopes)

    free = slice(orders[0], DEGREE + 1 - orders[1])
    green = np.zeros_like(energy)
    green[free, free] = solve_definite(energy[free, free], np.eye(DEGREE + 1 - sum(orders)))
    shapes = hermite(DEGREE, 1, *orders, 3).T
    shapes = shapes - shapes.dot(energy).dot(green)

    arc_weights = WEIGHTS * speeds(parametrisation).at_nodes
    # A shallow curve arrives if its mean turn is zero; the search starts from that.
    mean = arc_weights.dot(values)
    sag = green.dot(mean)
    levelling = np.eye(DEGREE + 1) - mean[:, None] * (sag / mean.dot(sag))
    energies = shapes.dot(energy).dot(shapes.T)
    return _Model(
        stiffness, green, shapes, energies, arc_weights, arc_weights[:, None] * values, levelling
    )


@cache
def _polynomials() -> Array:
    return basis(DEGREE, 1, NODES, 3)
