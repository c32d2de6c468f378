"""The "Round" profile: a quintic that rounds a corner between two lines with G2 continuity.

Its poles lie on the lines, at 1, a and b times the setback from the corner on each side, so it
has no curvature at its ends. At the default fullness, a and b give the least curvature variation
L³·∫(dκ/ds)² ds. The curvature then has one peak, and the least radius is at least 0.65 of that of
the circle with the same contacts.

`turn` is the change of direction in radians, between 0 and pi: one value, or an array of them.
"""

from math import comb

import numpy as np
from numpy.polynomial import Polynomial

from .bezier import bernstein, hodograph
from .end import End
from .quadrature import gauss
from .vectors import Array, angle_between, norm

PROFILES = ("Juhasz", "Round")
# 0 is flatter, nearly the circular arc; 1 is fuller, nearer to the corner.
DEFAULT_FULLNESS = 0.5
# Stands in for a turn of zero, in radians, at which the formulas are 0 / 0.
LEAST_TURN = 1e-12

# The distances from a contact to the next two poles, over the length of the circular arc, that
# minimise the variation (Nelder-Mead). In these units they change little and stay finite at pi.
_TURNS = np.radians([1, 15, 30, 60, 90, 120, 150, 165, 179])
_FIRST = Polynomial.fit(
    _TURNS, [0.2019, 0.2028, 0.2055, 0.2147, 0.2271, 0.2413, 0.2581, 0.2684, 0.2810], 5
)
_SECOND = Polynomial.fit(
    _TURNS, [0.3996, 0.4003, 0.4025, 0.4125, 0.4331, 0.4697, 0.5324, 0.5796, 0.6400], 5
)
# How much each distance grows from fullness 0 to 1. More would take the flat end beyond the
# circle, and the full end's third pole beyond the corner.
_FIRST_RANGE, _SECOND_RANGE = 0.4, 0.3
# Juhász's cubic, with both inner poles on the corner, written as a quintic.
_CUBIC_FRACTIONS = 0.4, 0.1
# Each zoom narrows the parameter of the peak eightfold; five find the radius within 1e-9.
_ZOOM, _ZOOMS = np.linspace(0, 1, 17), 5
# Enough for the length within 1e-9 while the setbacks are within 1:10.
_NODES, _WEIGHTS = gauss(48)
# At a half turn the setback is infinite; this near to it, the poles have reached their limit.
_HALF_TURN_MARGIN = 1e-6


def pole_fractions(
    turn: Array | float, fullness: float = DEFAULT_FULLNESS, profile: str = "Round"
) -> tuple[Array, Array]:
    """Gives a and b: how far the second and third poles lie from the corner, over the setback."""
    turn = np.maximum(np.asarray(turn, dtype=float), LEAST_TURN)
    if profile == "Juhasz":
        return np.full_like(turn, _CUBIC_FRACTIONS[0]), np.full_like(turn, _CUBIC_FRACTIONS[1])
    arc_over_setback = turn / np.tan(turn / 2)
    excess = fullness - DEFAULT_FULLNESS
    return (
        np.asarray(1 - arc_over_setback * _FIRST(turn) * (1 + _FIRST_RANGE * excess)),
        np.asarray(1 - arc_over_setback * _SECOND(turn) * (1 + _SECOND_RANGE * excess)),
    )


def round_poles(
    start: Array,
    corner: Array,
    end: Array,
    turn: Array | float,
    fullness: float = DEFAULT_FULLNESS,
) -> Array:
    """Gives poles of shape (..., 6, coordinates) from the two contacts and the corner."""
    a, b = (fraction[..., None] for fraction in pole_fractions(turn, fullness))
    before, after = start - corner, end - corner
    inner = [corner + a * before, corner + b * before, corner + b * after, corner + a * after]
    return np.stack(np.broadcast_arrays(start, *inner, end), axis=-2)


def setback_of_radius(turn: Array | float, radius: Array | float = 1.0) -> Array:
    """Gives the distance from the corner to the contacts of a circular fillet of this radius."""
    return np.asarray(radius * np.tan(np.asarray(turn) / 2))


def least_radius(turn: Array | float, fullness: float = DEFAULT_FULLNESS) -> Array:
    """Gives the least radius of curvature over the radius of the circle with the same contacts."""
    setback = setback_of_radius(turn)
    return measure("MinRadius", turn, setback, setback, fullness)


def measure(
    sizing: str, turn: Array | float, before: Array | float, after: Array | float, fullness: float
) -> Array:
    """Gives the "MinRadius", "Length" or cut-off "Area" of the profile with these setbacks."""
    turn, before, after = np.broadcast_arrays(turn, before, after)
    start, end = (each.reshape(-1, 1) for each in (-before + 0j, after * np.exp(1j * turn)))
    poles = round_poles(start, 0 * start, end, turn.ravel(), fullness)
    first = hodograph(poles)
    if sizing == "MinRadius":
        return np.asarray(1 / _peak_curvature(first)).reshape(turn.shape)
    velocity = first[..., 0] @ bernstein(4, _NODES).T
    if sizing == "Length":
        return np.asarray(np.abs(velocity) @ _WEIGHTS).reshape(turn.shape)
    swept = ((poles[..., 0] @ bernstein(5, _NODES).T).conj() * velocity).imag
    return np.asarray(np.abs(swept @ _WEIGHTS) / 2).reshape(turn.shape)


def _peak_curvature(first: Array) -> Array:
    """Takes the hodographs of complex quintics, and zooms in on each one's highest sample."""
    powers = [comb(4, k) * np.diff(first, k, axis=1)[:, 0] for k in range(5)]
    t = np.broadcast_to(_ZOOM, (len(first), len(_ZOOM)))
    rows = np.arange(len(first))
    for _ in range(_ZOOMS):
        velocity, acceleration = powers[4] + 0 * t, 0j * t
        for power in powers[3::-1]:
            velocity, acceleration = velocity * t + power, acceleration * t + velocity
        curvature = (velocity.conj() * acceleration).imag / np.abs(velocity) ** 3
        peak = curvature.argmax(axis=1).clip(1, len(_ZOOM) - 2)
        low, high = t[rows, peak - 1, None], t[rows, peak + 1, None]
        t = low + (high - low) * _ZOOM
    return np.asarray(curvature.max(axis=1))


def curved_poles(start: End, end: End, setbacks: tuple[float, float], fullness: float) -> Array:
    """Gives the profile between contacts on curved sides, whose curvature it meets.

    Only the ratio of the `setbacks` counts. The third poles are lifted off the tangents by
    5/4·κ·l², where l is the distance to the second. Between lines this is `round_poles`.
    """
    turn = min(float(angle_between(start.tangent, end.tangent)), np.pi - _HALF_TURN_MARGIN)
    before, after = setbacks
    straight_chord = np.hypot(before - after, 2 * np.sqrt(before * after) * np.cos(turn / 2))
    scale = norm(end.point - start.point) / straight_chord
    a, b = pole_fractions(turn, fullness)
    halves = []
    for each, leg in (start, before * scale), (end, -after * scale):
        near, far = (1 - a) * leg, (1 - b) * leg
        lift = 1.25 * near**2 * each.curvature
        halves.append(
            each.point + np.array([0 * lift, near * each.tangent, far * each.tangent + lift])
        )
    return np.vstack([halves[0], halves[1][::-1]])
