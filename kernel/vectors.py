"""Arrays of 3-vectors, with the coordinates on the last axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# OpenCASCADE takes points nearer than this, in millimetres, for one point.
CONFUSION = 1e-7
# The least divisor: it changes no other number, and turns 0 / 0 into 0.
TINIEST = 1e-300
# The same where the quotient may be huge, and must still be squared without overflow.
TINY = 1e-100

_NEXT, _PREVIOUS = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(a: Array, b: Array) -> Array:
    """The scalar products, with broadcasting."""
    return np.einsum("...i,...i->...", a, b)


def norm(a: Array) -> Array:
    """The lengths of vectors."""
    return np.sqrt(dot(a, a))


def unit(a: Array) -> Array:
    """Scales vectors to length 1; a zero vector stays zero."""
    return a / np.maximum(norm(a), TINIEST)[..., None]


def cross(a: Array, b: Array) -> Array:
    """Computes `np.cross` without its overhead, which dominates on short arrays."""
    return a.take(_NEXT, -1) * b.take(_PREVIOUS, -1) - a.take(_PREVIOUS, -1) * b.take(_NEXT, -1)


def across(a: Array, direction: Array) -> Array:
    """The part of `a` that is normal to a unit direction."""
    return a - dot(a, direction)[..., None] * direction


def angle_between(a: Array, b: Array) -> Array:
    """The angles in radians; accurate near 0 and pi, where arccos is not."""
    return np.arctan2(norm(cross(a, b)), dot(a, b))
