"""Hermite interpolation by PH pieces with undetermined junctions (Kong, Jeong and Kim 2012).

Each scheme returns the preimages of its four solutions, of shape (..., 4, pieces, coefficients),
the one that turns least first. Velocities and accelerations are those of each piece's own 0..1.

The paper works with the hodograph's roots, which go to infinity for straight data. Here one
coefficient m of the preimage is unknown, and closing the chord is a quadratic equation in it.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import HermiteError
from ..roots import find_root
from ..vectors import TINIEST, Array
from .pieces import absolute_turning, legs_of

# The pieces' coefficients from the roots a and b of the end velocities, and the unknown m.
PreimageLayout = Callable[[Array, Array, Array], Sequence[Sequence[Array]]]
# Solutions whose turning differs by less than this, in radians, keep their order.
TIE = 1e-6
# A jump in curvature below this, times the start speed, is round-off.
NO_JUMP = 1e-9
# Tangential accelerations tried for a continuous curvature, in start speeds.
_ACCELERATIONS = np.linspace(-16, 16, 257)


def _solve(chord: Any, leaving: Any, arriving: Any, layout: PreimageLayout) -> Array:
    chord, leaving, arriving = (
        np.asarray(each, complex)[..., None] for each in (chord, leaving, arriving)
    )
    # Roots are taken about the chord, so that the order of ties turns with the data.
    heading = np.exp(0.5j * np.angle(chord))
    a = heading * np.sqrt(leaving / heading**2)
    b = heading * np.sqrt(arriving / heading**2) * np.array([1, 1, -1, -1])

    def preimages(m: Array) -> Array:
        rows = [np.stack(np.broadcast_arrays(a, b, *row)[2:], axis=-1) for row in layout(a, b, m)]
        return np.stack(rows, axis=-2)

    def chord_of(m: Array) -> Array:
        pieces = preimages(m)
        legs = legs_of(pieces.reshape(-1, pieces.shape[-1]))
        return legs.reshape(*pieces.shape[:-2], -1).sum(axis=-1)

    # Three values give the quadratic's coefficients, with m counted in steps.
    size = np.sqrt(np.abs(chord)) + np.abs(a) + np.abs(b)
    step = heading * np.where(size > 0, size, 1)
    behind, middle, ahead = (chord_of(k * step) for k in (-1, 0, 1))
    square = (ahead + behind) / 2 - middle
    centre = (behind - ahead) / (4 * square)
    spread = np.sqrt(centre**2 - (middle - chord) / square) * np.array([1, -1, 1, -1])
    solutions = preimages(step * (centre + spread))
    turning = absolute_turning(solutions).sum(axis=-1) + TIE * np.arange(4)
    return np.take_along_axis(solutions, np.argsort(turning)[..., None, None], axis=-3)


def _beside(root: Array, acceleration: Any, degree: int) -> Array:
    """The coefficient next to an end of a preimage of this degree."""
    acceleration = np.asarray(acceleration)[..., None]
    if ((root == 0) & (acceleration != 0)).any():
        raise HermiteError("A PH curve that stops at an end has no acceleration there.")
    return root + acceleration / (2 * degree * np.where(root == 0, 1, root))


def two_cubics(chord: Any, v0: Any, v1: Any) -> Array:
    """Solves for two cubics that meet C1 data (Theorem 3.2)."""
    return _solve(chord, v0, v1, lambda a, b, m: [(a, m), (m, b)])


def one_quintic(chord: Any, v0: Any, v1: Any) -> Array:
    """Solves for one quintic that meets C1 data: Farouki and Neff's scheme, for comparison."""
    return _solve(chord, v0, v1, lambda a, b, m: [(a, m, b)])


def four_cubics(chord: Any, v0: Any, v1: Any, a0: Any, a1: Any) -> Array:
    """Solves for four cubics that meet C2 data (Theorem 4.1). The curvature jumps inside."""

    def layout(a: Array, b: Array, m: Array) -> Sequence[Sequence[Array]]:
        p, q = _beside(a, a0, 1), _beside(b, -a1, 1)
        return [(a, p), (p, m), (m, q), (q, b)]

    return _solve(chord, v0, v1, layout)


def two_quintics(chord: Any, v0: Any, v1: Any, a0: Any, a1: Any) -> Array:
    """Solves for two quintics that meet C2 data (Theorem 5.1). The curvature jumps inside."""

    def layout(a: Array, b: Array, m: Array) -> Sequence[Sequence[Array]]:
        return [(a, _beside(a, a0, 2), m), (m, _beside(b, -a1, 2), b)]

    return _solve(chord, v0, v1, layout)


def three_quintics(chord: Any, v0: Any, v1: Any, a0: Any, a1: Any) -> Array:
    """Solves for three quintics that meet C2 data and are C2 throughout."""

    def layout(a: Array, b: Array, m: Array) -> Sequence[Sequence[Array]]:
        p, q = _beside(a, a0, 2), _beside(b, -a1, 2)
        first, second = (p + m) / 2, (m + q) / 2
        return [(a, p, first), (first, m, second), (second, q, b)]

    return _solve(chord, v0, v1, layout)


def acceleration(velocity: complex, curvature: float, along: Any = 0.0) -> Any:
    """The second derivative with this curvature to the left and this tangential part."""
    return velocity * (along / abs(velocity) + 1j * curvature * abs(velocity))


def junction_curvatures(pairs: Array) -> tuple[Array, Array]:
    """The curvatures before and after the junction of two quintics."""
    before, m, after = pairs[..., 0, 1], pairs[..., 1, 0], pairs[..., 1, 1]
    scale = 4 / np.maximum(np.abs(m) ** 4, TINIEST)
    return scale * (before.conj() * m).imag, scale * (m.conj() * after).imag


def smooth_two_quintics(
    chord: complex,
    v0: complex,
    v1: complex,
    k0: float,
    k1: float,
    along: float = 0.0,
    solution: int = 1,
) -> Array:
    """Builds the two quintics for G2[C1] data that have no curvature jump (example 5).

    The start's tangential acceleration is searched, and `along` is the end's. Of the values
    that close the jump, the one that turns least wins. `solution` says which of the four solutions
    of `two_quintics` is searched. `three_quintics` needs no search.
    """

    def best(start: Any) -> Array:
        ends = acceleration(v0, k0, start), acceleration(v1, k1, along)
        return two_quintics(np.full(np.shape(start), chord), v0, v1, *ends)[..., solution - 1, :, :]

    def jump(start: Any) -> Any:
        return np.subtract(*junction_curvatures(best(start)))

    tried = abs(v0) * _ACCELERATIONS
    jumps, closed = jump(tried), NO_JUMP / abs(v0)
    roots = list(tried[np.abs(jumps) <= closed])
    for k in np.flatnonzero(jumps[:-1] * jumps[1:] < 0):
        roots.append(find_root(jump, 0, *tried[k : k + 2]))
    # The jump also changes sign, without a root, where another solution becomes the best.
    found = [best(root) for root in sorted(roots, key=abs) if abs(jump(root)) <= closed]
    if not found:
        raise HermiteError(
            'No two quintics meet these ends without a curvature jump. Use "ThreeQuintics".'
        )
    return min(found, key=lambda pair: round(absolute_turning(pair).sum() / TIE))
