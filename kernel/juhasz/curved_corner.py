"""The blend of a corner whose sides are curved, for which the paper has no cubic."""

from dataclasses import replace

import numpy as np

from ..blend import blend
from ..curve import Curve
from ..differential import curvature_vector
from ..end import End
from ..vectors import CONFUSION, TINIEST, Array, across, cross, dot, norm, unit

# How much the sides' bending counts against the corner's height. Less shears more: the blend
# then leaves the corner more seldom, but is tighter.
BENDING_WEIGHT = 0.25
# The least sine between a tangent and the chord, which keeps their cotangent finite.
LEAST_SINE = 1e-12
# Distances that differ by less than this fraction are equal.
ALIKE = 1e-9


def fair_corner(start: End, end: End, corner: Array, setbacks: tuple[float, float]) -> Curve:
    """The Fair blend; with unequal setbacks, a sheared one.

    Between unequal legs the fairest curve strays out of the corner. A shear along the chord
    keeps G2 and makes the legs equal, just as eq. 10 is the affine image of eq. 11.
    """
    chord = end.point - start.point
    if setbacks[0] == setbacks[1] or norm(chord) <= CONFUSION:
        return blend(start, end, "Fair")
    along = unit(chord)
    rise = across(corner - start.point, along)
    up, height = unit(rise), float(norm(rise))
    bending = sum(norm(across(corner - each.point, each.tangent)) ** 2 for each in (start, end))
    # How far the corner lies beside the chord's middle, if the sides are straight.
    lean = (setbacks[0] ** 2 - setbacks[1] ** 2) / (2 * norm(chord))
    wanted = lean * height / (height**2 + BENDING_WEIGHT * bending + TINIEST)
    # The cotangents of the ends' angles with the chord. Beyond the limit an end would lean back.
    first = start.tangent @ along / np.maximum(start.tangent @ up, LEAST_SINE)
    last = end.tangent @ along / np.maximum(-end.tangent @ up, LEAST_SINE)
    limit = (first - last) / 2 + np.sign(lean) * abs(first + last) / 4
    shear = np.median([0, wanted, limit]) * np.outer(up, along)

    def upright(each: End) -> End:
        velocity, turning = (vector - vector @ shear for vector in (each.tangent, each.curvature))
        return replace(each, tangent=unit(velocity), curvature=curvature_vector(velocity, turning))

    # About the origin, so that the shear does not magnify the rounding of far coordinates.
    ends = replace(start, point=np.zeros(3)), replace(end, point=chord)
    curve = blend(upright(ends[0]), upright(ends[1]), "Fair")
    return curve.with_poles(start.point + curve.poles + curve.poles @ shear)


def bulge(before: Array, points: Array, after: Array) -> float:
    """Measures how far points lie outside a corner, whose sides are polylines from its tip."""
    normal = unit(cross(after[1] - after[0], before[1] - before[0]))
    sides = np.vstack([before[::-1], after[1:]])
    steps, rays = np.diff(sides, axis=0), points[:, None] - sides[:-1]
    along = dot(rays, steps) / np.maximum(dot(steps, steps), TINIEST)
    distances = norm(across(rays - np.clip(along, 0, 1)[..., None] * steps, normal))
    nearest = np.arange(len(points)), distances.argmin(axis=1)
    is_outside = cross(steps[nearest[1]], rays[nearest]) @ normal < 0
    is_past_tip = norm(across(points - before[0], normal)) <= distances[nearest] * (1 + ALIKE)
    return float((distances[nearest] * (is_outside | is_past_tip)).max())
