"""The fairest curve itself, as the tangents that a B-spline then has to follow."""

from functools import cache
from math import atan2, pi, sqrt
from typing import NamedTuple

import numpy as np

from ..end import End
from ..plane import PARALLEL, chord_angles, chord_plane
from ..vectors import Array, cross, dot
from .numerics import NODES, STEP, WEIGHTS, basis, solve_definite
from .pace import NODE_FADES, Pace

DEGREE = 9
LONGEST = 3.19
MAX_STEPS = 60
SETTLED = 2e-3
LARGEST_STEP = 0.6
BENDING = 1e-4
_NUDGES = 1j * STEP * np.eye(3)[:, None, :]
STATS = [0]


class Guide(NamedTuple):
    tangents: Array
    length: float
    variation: float
    pace: Pace
    end_speeds: Array


def fairest(start: End, end: End) -> Guide:
    chord = end.point
    crossing = cross(np.eye(3), chord)
    turns = _end_turns(start, end, crossing)
    length = 1 / max(1 - float(np.vdot(turns, turns)) / 11.5, 1 / LONGEST)
    pace = Pace.between(start, end, length)
    speeds, end_speeds = pace.speeds()
    values, slopes, bends = _polynomials()

    level, slope, _ = NODE_FADES @ pace.refining
    stretch = np.exp(level)
    change = bends - slope[:, None] * slopes
    stiffness = (change.T * (WEIGHTS * (WEIGHTS @ stretch / stretch) ** 3)) @ change
    stiffness += _bending()
    free = slice(start.continuity, DEGREE + 1 - end.continuity)
    green = np.zeros_like(stiffness)
    green[free, free] = solve_definite(stiffness[free, free], np.eye(DEGREE + 1)[free, free])
    held = _held(start, end, turns, end_speeds)
    held -= green @ stiffness @ held
    flat = held.reshape(3, -1)
    energies = flat @ (stiffness @ held).reshape(3, -1).T

    shares = WEIGHTS * speeds
    moments = values.T * shares
    mean = shares @ values
    sag = green @ mean
    coefficients = (np.array([1, length, length**2]) @ flat).reshape(-1, 3)
    coefficients -= sag[:, None] * (mean @ coefficients / (mean @ sag))
    system, right = np.empty((4, 4)), np.empty(4)
    relax, last = 1.0, None
    for count in range(MAX_STEPS):
        tangents = _turned(values @ coefficients + _NUDGES, chord, crossing)
        jacobian = (moments @ tangents.imag).T / STEP
        pulls = (green @ jacobian).reshape(3, -1)
        jacobian = jacobian.reshape(3, -1)
        powers = np.array([[1, length, length**2], [0, 1, 2 * length]])
        base, growth = powers @ flat
        force, firmness = (powers @ energies @ powers[1]).tolist()
        base -= coefficients.ravel()
        gap = chord / length - shares @ tangents[0].real - jacobian @ base
        lever = jacobian @ growth + chord / length**2
        system[:3, :3] = jacobian @ pulls.T
        system[3, :3] = system[:3, 3] = lever
        system[3, 3] = -firmness
        right[:3], right[3] = gap, force
        solution = np.linalg.solve(system, right)
        multipliers, longer = solution[:3], solution[3]
        inverse = 1 / length - longer / length**2
        if inverse < 1 / LONGEST:
            inverse = 1 / LONGEST
            longer = (1 / length - inverse) * length**2
            multipliers = solve_definite(system[:3, :3], gap - lever * longer)
        step = (base + longer * growth + multipliers @ pulls).reshape(-1, 3)
        moves = values @ step
        size = sqrt(np.vdot(moves, moves) / len(NODES))
        if last is not None:
            difference = last - moves
            relax = min(
                1.0, max(0.1, relax * np.vdot(last, difference) / np.vdot(difference, difference))
            )
        last = moves
        relax = min(relax, LARGEST_STEP / max(size, 1e-300))
        coefficients += relax * step
        length = 1 / (1 / length + relax * (inverse - 1 / length))
        if size < SETTLED:
            break
    STATS[0] = count + 1
    tangents = _turned(values @ coefficients, chord, crossing)
    variation = float(np.vdot(coefficients, (stiffness - _bending()) @ coefficients))
    return Guide(tangents, length, variation, pace, length * end_speeds)


@cache
def _polynomials() -> Array:
    return basis(DEGREE, 1, NODES, 3)


@cache
def _bending() -> Array:
    slopes = _polynomials()[1]
    return BENDING * (slopes.T * WEIGHTS) @ slopes


def _turned(turns: Array, chord: Array, crossing: Array) -> Array:
    """The chord turned by each rotation vector (Rodrigues); `v @ crossing` is v × chord."""
    half = np.sqrt((turns * turns) @ np.full((3, 1), 0.25) + 1e-30)
    sine, cosine = np.sin(half), np.cos(half)
    axes = turns * (sine / half)
    return (
        (1 - 2 * sine * sine) * chord
        + cosine * (axes @ crossing)
        + axes * (axes @ (chord[:, None] / 2))
    )


def _end_turns(start: End, end: End, crossing: Array) -> Array:
    """The rotation vectors that take the chord to both tangents by the shortest way."""
    turns = np.zeros((2, 3))
    for side, each in enumerate((start, end)):
        axis = crossing @ each.tangent
        sine = sqrt(axis @ axis)
        angle = atan2(sine, each.tangent @ end.point)
        if pi - angle < PARALLEL:
            plane = chord_plane(start, end)
            turns[side] = plane.normal * chord_angles(plane, start, end)[side]
        elif sine:
            turns[side] = axis * (angle / sine)
    return turns


def _turn_rates(turns: Array, spins: Array) -> Array:
    """How fast rotation vectors change at these angular velocities."""
    square = dot(turns, turns)[:, None] + 1e-8
    half = np.sqrt(square) / 2
    swing = cross(turns, spins)
    return spins - swing / 2 + (1 - half / np.tan(half)) / square * cross(turns, swing)


def _held(start: End, end: End, turns: Array, speeds: Array) -> Array:
    """The coefficients that the ends fix, by powers of the length: shape (3, DEGREE + 1, 3)."""
    jets = np.zeros((3, 2, 3, 3))
    jets[0, :, 0] = turns
    data = np.array([[e.tangent, e.curvature, e.rate] for e in (start, end)])
    if data[:, 1:].any():
        spins = cross(data[:, :1], data[:, 1:])
        first = _turn_rates(turns, spins[:, 0])
        jets[1, :, 1:] = speeds[:2].T[:, :, None] * first[:, None]
        if 3 in (start.continuity, end.continuity):
            second = _turn_rates(turns + 1j * STEP * first, spins[:, 0] + 1j * STEP * spins[:, 1])
            jets[2, :, 2] = speeds[0, :, None] ** 2 * second.imag / STEP
    return hermite(DEGREE, 1, start.continuity, end.continuity, 3) @ jets.reshape(3, 6, 3)


@cache
def hermite(degree: int, spans: int, first: int, last: int, orders: int) -> Array:
    """From `orders` derivatives at each end to the poles; `first` and `last` of them count."""
    ends = basis(degree, spans, np.array([0.0, 1.0]), orders)
    count = degree + spans
    matrix = np.zeros((count, 2 * orders))
    matrix[:first, :first] = np.linalg.inv(ends[:first, 0, :first])
    matrix[count - last :, orders : orders + last] = np.linalg.inv(ends[:last, 1, count - last :])
    return matrix
