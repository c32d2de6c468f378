"""Juhász's corner cubic, carried along a flat spine with a constant cross-section.

The cubic has both inner poles on the spine E, so the surface is E + (1 − t)³·left + t³·right.
Where the legs `left` and `right` lie in two faces, it leaves each face with the third power
of t: that is G2 contact, whatever the spine's curvature.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..differential import curvature_vector
from ..roots import polish_roots
from ..vectors import Array, cross, dot, norm, unit
from .supports import MAX_STEPS, NoCrossing

# From n parameters to the points and their first two derivatives, of shape (3, n, 3).
Spine = Callable[[Array], Array]
# From points to their signed distances from a surface, and its normals there.
Cap = Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True, eq=False)
class Sweep:
    """The cubic, carried along a spine.

    `legs` are the left and the right leg: imaginary along `normal`, real across the spine.

    Left is as seen from outside the solid, looking along the spine.
    """

    spine: Spine
    normal: Array
    legs: Array

    @classmethod
    def through(cls, spine: Spine, normal: Array, u: float, legs: Array) -> Sweep:
        """The sweep whose legs at `u` are these two vectors."""
        sideways = cross(normal, unit(spine(np.array([u]))[1, 0]))
        return cls(spine, normal, legs @ sideways + 1j * (legs @ normal))

    def scale(self, factor: float) -> Sweep:
        """Gives the sweep with its legs this many times as long."""
        return replace(self, legs=self.legs * factor)

    @property
    def setback(self) -> float:
        """The length of each leg."""
        return float(abs(self.legs[0]))

    @property
    def turn(self) -> float:
        """The angle between the two faces' normals."""
        return float(abs(np.angle(-self.legs[1] / self.legs[0])))

    @property
    def height(self) -> float:
        """How far each contact lies from the other face's tangent plane."""
        return self.setback * float(np.sin(self.turn))

    def poles(self, u: Array) -> Array:
        """Gives the cross-sections' poles, of shape (n, 4, 3)."""
        point, velocity, _ = self.spine(u)
        places = np.array([self.legs[0], 0, 0, self.legs[1]])[:, None]
        sideways = cross(self.normal, unit(velocity))[:, None]
        return point[:, None] + places.real * sideways + places.imag * self.normal

    def at(self, u: Array, t: Array) -> tuple[Array, Array]:
        """Gives points of the surface, and its derivatives along the spine."""
        point, velocity, acceleration = self.spine(u)
        place = ((1 - t) ** 3 * self.legs[0] + t**3 * self.legs[1])[:, None]
        sideways = place.real * cross(self.normal, unit(velocity))
        stretch = 1 - dot(curvature_vector(velocity, acceleration), sideways)
        return point + sideways + place.imag * self.normal, velocity * stretch[:, None]

    def tightness(self, u: Array) -> Array:
        """Gives the fraction of the spine's radius that a contact uses up; past 1 it folds."""
        _, velocity, acceleration = self.spine(u.ravel())
        bend = cross(velocity, acceleration) @ self.normal / norm(velocity) ** 3
        return (bend[:, None] * self.legs.real).max(axis=1).reshape(u.shape)


def meet_cap(sweep: Sweep, u: float, t: Array, cap: Cap, accuracy: float) -> Array:
    """Finds, for each `t`, the parameter near `u` at which the blend passes through a surface."""

    def heights(places: Array) -> tuple[Array, Array]:
        points, velocities = sweep.at(places, t)
        distances, normals = cap(points)
        return distances, dot(normals, velocities)

    found, left = polish_roots(heights, np.full(len(t), u), accuracy)
    if not left <= accuracy:
        raise NoCrossing
    return found


def meet_sweep(
    sweeps: tuple[Sweep, Sweep], u: tuple[float, float], t: tuple[Array, Array], accuracy: float
) -> tuple[Array, Array]:
    """Finds where two blends cross, given pairs of `t` at equal heights over a shared plane.

    Pairing them by height removes the singularity at the plane, where the two are tangent.
    """
    first, second = (np.full(len(t[0]), each) for each in u)
    for _ in range(MAX_STEPS):
        here, ahead = sweeps[0].at(first, t[0])
        there, aside = sweeps[1].at(second, t[1])
        normal = cross(ahead, aside)
        steps = [
            _quotient(dot(cross(here - there, each), normal), dot(normal, normal))
            for each in (aside, ahead)
        ]
        if norm(ahead * steps[0][:, None] - aside * steps[1][:, None]).max() <= accuracy:
            return first, second
        first, second = first - steps[0], second - steps[1]
    raise NoCrossing


def _quotient(above: Array, below: Array) -> Array:
    if (np.abs(below) * 1e12 <= np.abs(above)).any():
        raise NoCrossing
    return above / below


def mitre_depths(heights: Array) -> Array:
    """Gives how far the mitres reach where three edges meet; an edge left sharp has height zero.

    In the cube roots x, y, z of the distances from the three faces, the blends are the planes
    x + y = ∛height and so on. Entry k is the x at which the mitre opposite edge k ends; it
    covers x / ∛height of each of its two blends.
    """
    roots = np.cbrt(heights)
    return np.clip(roots.sum() / 2 - roots, 0, np.minimum(np.roll(roots, 1), np.roll(roots, 2)))
