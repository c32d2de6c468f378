"""The "Round" profile: a quintic that rounds a corner between two lines with G2 continuity.

Its poles lie on the lines, at 1, a and b times the setback from the corner on each side, so it
has no curvature at its ends. At the default fullness, a and b give the least curvature variation
L³·∫(dκ/ds)² ds. The curvature then has one peak, and the least radius is at least 0.65 of that of
the circle with the same contacts.

`turn` is the change of direction in radians, between 0 and pi: one value, or an array of them.
"""

import numpy as np
from numpy.polynomial import Polynomial

from .bezier import bernstein, hodograph
from .vectors import Array

PROFILES = ("Juhasz", "Round")
# 0 is flatter, nearly the circular arc; 1 is fuller, nearer to the corner.
DEFAULT_FULLNESS = 0.5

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
# Half of a symmetric profile. The peak between two samples is under 1e-5 higher than they are.
_HALF = np.linspace(0, 0.5, 257)


def pole_fractions(
    turn: Array | float, fullness: float = DEFAULT_FULLNESS, profile: str = "Round"
) -> tuple[Array, Array]:
    """Gives a and b: how far the second and third poles lie from the corner, over the setback."""
    turn = np.maximum(np.asarray(turn, dtype=float), 1e-12)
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
    turn = np.asarray(turn, dtype=float)
    flat = turn.reshape(-1, 1)
    setback = setback_of_radius(flat) + 0j
    poles = round_poles(-setback, 0 * setback, setback * np.exp(1j * flat), flat[:, 0], fullness)
    first = hodograph(poles)
    velocity, acceleration = bernstein(4, _HALF) @ first, bernstein(3, _HALF) @ hodograph(first)
    curvature = (velocity.conj() * acceleration).imag / np.abs(velocity) ** 3
    return np.asarray(1 / curvature.max(axis=(1, 2))).reshape(turn.shape)
