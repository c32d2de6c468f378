"""How closely a new surface must meet its neighbours, and how closely it does."""

import math
from typing import NamedTuple

import numpy as np

from .surface import SurfacePoints
from .vectors import Array, angle_between, cross, norm, unit


class Mismatch(NamedTuple):
    """The gap in mm, the angle in radians, and the jump in curvature across a boundary.

    `jump` is a fraction of the larger of the neighbour's own curvature and 1 / width.
    `absolute_jump` is the same in 1/mm.
    """

    gap: float
    angle: float
    jump: float
    absolute_jump: float = math.inf


# What the eye, sewing and machining take for a perfect joint. Tighter limits cost poles.
LIMITS = Mismatch(1e-4, math.radians(0.05), 0.05)


def mismatches(wanted: SurfacePoints, found: SurfacePoints, tangents: Array, width: float) -> Array:
    """The values of `Mismatch` at each place along a boundary: (n, 4)."""
    across = unit(cross(wanted.normals, tangents))
    jumps = np.abs(wanted.form(across, across) - found.form(across, across))
    return np.c_[
        norm(wanted.points - found.points),
        angle_between(wanted.normals, found.normals),
        jumps / np.maximum(wanted.largest_curvatures(), 1 / width),
        jumps,
    ]
