"""Finds a plane for planar methods, and maps to it and back. Points in a plane are complex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .end import End
from .errors import HermiteError
from .vectors import CONFUSION, Array, across, cross, norm, unit

# Where nothing tells a plane's front from its back, it faces like FreeCAD's XY, XZ or YZ plane.
_FRONTS = np.array([[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]])
# Directions nearer than this, in radians, are one direction.
PARALLEL = 1e-9
# A unit vector's component below this is too near to round-off to choose a side or a plane.
DISTINCT = 1e-6
# Relative to the largest coordinate: what a few operations leave of an exact zero.
COORDINATE_ROUND_OFF = 1e-14


@dataclass(frozen=True, eq=False)
class Plane:
    """An origin with a right-handed orthonormal frame."""

    origin: Array
    x_axis: Array
    y_axis: Array
    normal: Array

    @classmethod
    def facing(cls, origin: Array, normal: Array, x_axis: Array | None = None) -> Plane:
        """Builds the plane with this normal; `x_axis` is projected into it."""
        normal = unit(normal)
        if x_axis is None:
            x_axis = _FRONTS[2] if abs(normal[0]) < 0.9 else -_FRONTS[1]
        x_axis = unit(across(x_axis, normal))
        return cls(origin, x_axis, cross(normal, x_axis), normal)

    def flat_vectors(self, vectors: Array) -> Any:
        """Projects vectors into the plane, as complex numbers."""
        return vectors @ self.x_axis + 1j * (vectors @ self.y_axis)

    def flat_points(self, points: Array) -> Any:
        """Projects points into the plane, as complex numbers."""
        return self.flat_vectors(points - self.origin)

    def space_vectors(self, flat: Array | complex) -> Array:
        """Takes complex vectors back into space."""
        column = np.asarray(flat)[..., None]
        return column.real * self.x_axis + column.imag * self.y_axis

    def space_points(self, flat: Array | complex) -> Array:
        """Takes complex points back into space."""
        return self.origin + self.space_vectors(flat)

    def deviation(self, points: Array) -> float:
        """Measures how far the farthest point lies from the plane."""
        return float(np.abs((points - self.origin) @ self.normal).max())


def normal_across(direction: Array, hint: Array | None = None) -> Array:
    """The normal of a plane through a unit direction: near the hint, else as level as can be."""
    candidates = across(_FRONTS if hint is None else np.vstack([hint, _FRONTS]), direction)
    return unit(candidates[np.argmax(norm(candidates) > DISTINCT)])


def fronted(normal: Array, hint: Array | None = None) -> Array:
    """The normal or its opposite, whichever faces like the hint, else like a base plane."""
    sides = (_FRONTS if hint is None else np.vstack([hint, _FRONTS])) @ normal
    return normal * np.sign(sides[np.argmax(np.abs(sides) > DISTINCT)])


def best_plane(points: Array, hint: Array | None = None) -> Plane:
    """The plane nearest to the points; `Plane.deviation` tells whether they lie in it.

    The hint is a unit normal. It picks the front, and the plane itself for points on one line.
    """
    centre = points.mean(axis=0)
    offsets = points - centre
    preferred = _FRONTS[0] if hint is None else hint
    # Most work lies in the hinted plane; taking its normal as it is keeps coordinates exact.
    if np.abs(offsets @ preferred).max() <= COORDINATE_ROUND_OFF * np.abs(points).max():
        return Plane.facing(points[0], preferred)
    axes = np.linalg.svd(offsets, full_matrices=len(points) < 3)[2]
    if np.abs(offsets @ axes[1]).max() <= CONFUSION / 10:
        return Plane.facing(centre, normal_across(axes[0], hint))
    return Plane.facing(centre, fronted(axes[2], hint))


def plane_containing(points: Array, hint: Array | None = None) -> Plane | None:
    """The points' plane, or None if they do not lie in one."""
    plane = best_plane(points, hint)
    return plane if plane.deviation(points) <= CONFUSION else None


def chord_plane(start: End, end: End) -> Plane:
    """The plane through the chord that lies nearest to both tangents; its x axis is the chord.

    Each tangent keeps at least 0.707 of its length in it. Where both lie on the chord,
    curvature decides, and failing that the ends' own normals.
    """
    chord = unit(end.point - start.point)
    hint = start.normal if start.normal is not None else end.normal
    for first, second in (start.tangent, end.tangent), (start.curvature, end.curvature):
        first, second = across(first, chord), across(second, chord)
        sideways = first + second if first @ second >= 0 else first - second
        if norm(sideways) > PARALLEL:
            return Plane.facing(start.point, fronted(unit(cross(chord, sideways)), hint), chord)
    return Plane.facing(start.point, normal_across(chord, hint), chord)


def find_chord_plane(start: End, end: End, method: str) -> Plane:
    """The `chord_plane` for a planar method; ends that leave it are refused."""
    plane, chord = chord_plane(start, end), norm(end.point - start.point)
    for name, each in ("start", start), ("end", end):
        tilt = abs(float(each.tangent @ plane.normal))
        if tilt > CONFUSION:
            cause = f"the tangent at the {name} leaves it by {np.degrees(np.arcsin(tilt)):.3g}°"
        elif each.continuity == 2 and abs(each.curvature @ plane.normal) * chord > 10 * CONFUSION:
            cause = f"the edge at the {name} curves out of it"
        else:
            continue
        raise HermiteError(
            f'The method "{method}" is planar and needs both ends in one plane, but {cause}. '
            'Use the method "Auto".'
        )
    return plane


def chord_angles(plane: Plane, start: End, end: End) -> tuple[float, float]:
    """The angles from the chord to both tangents, in radians from -pi to pi.

    A half turn takes the sign opposite to the other angle, which gives a C rather than an S.
    """
    theta, phi = (float(np.angle(plane.flat_vectors(each.tangent))) for each in (start, end))
    if np.pi - abs(theta) < PARALLEL:
        theta = -np.pi if PARALLEL < phi < np.pi - PARALLEL else np.pi
    if np.pi - abs(phi) < PARALLEL:
        phi = -np.pi if theta > PARALLEL else np.pi
    return theta, phi
