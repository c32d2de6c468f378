"""Optimized geometric Hermite cubics (Yong and Cheng 2004, section 2).

Of all cubics with given end points and tangent directions, these have the least ∫ |r″|² dt.
"""

import numpy as np

from .vectors import Array, dot


def ogh_factors(chord: Array, first: Array, last: Array) -> tuple[Array, Array]:
    """The best multiples of the two tangent vectors, for a parameter on 0..1 (eq. 4).

    Both are positive, and the cubic runs steadily along its chord, while each tangent is
    within acos(1/3) of the chord (Theorem 4).
    """
    shared, first_square, last_square = dot(first, last), dot(first, first), dot(last, last)
    ahead, behind = dot(chord, first), dot(chord, last)
    scale = 3 / (4 * first_square * last_square - shared**2)
    return (
        scale * (2 * ahead * last_square - behind * shared),
        scale * (2 * behind * first_square - ahead * shared),
    )


def equal_ratio_factor(chord: Array, first: Array, last: Array) -> Array:
    """The best multiple when both tangent vectors must take the same one."""
    squares = dot(first, first) + dot(first, last) + dot(last, last)
    return 3 * dot(chord, first + last) / (2 * squares)


def ogh_pieces(points: Array, tangents: Array, *, equal_ratio: bool = False) -> Array:
    """Builds one cubic from each point to the next, as Bézier poles of shape (n - 1, 4, 3)."""
    data = np.diff(points, axis=0), tangents[:-1], tangents[1:]
    leaving, arriving = (equal_ratio_factor(*data),) * 2 if equal_ratio else ogh_factors(*data)
    second = points[:-1] + leaving[:, None] * tangents[:-1] / 3
    third = points[1:] - arriving[:, None] * tangents[1:] / 3
    return np.stack([points[:-1], second, third, points[1:]], axis=1)
