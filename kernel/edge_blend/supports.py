"""The surfaces that a blend rests on or ends on, and Newton's step towards a point's foot."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..dependencies import scipy_module
from ..surface import SurfacePoints
from ..vectors import TINY, Array, across, cross, dot, norm, unit

# Newton's method needs about five steps; one that needs more is near a tangency.
MAX_STEPS = 25
# Where it stops, in millimetres: far below any fit's accuracy, so that no fit chases its error.
ROOT_ACCURACY = 1e-9
# What it may leave after all its steps, in millimetres: the error of imported surfaces.
ROOT_LEFTOVER = 2e-6
# The most that one step may turn the normal, in radians. More can land on the far side.
LARGEST_TURN = 0.6
# A point this near a centre of curvature, as a fraction of the radius, has no one foot. The step
# then keeps the foot that it has, so that a ball may be as large as the cylinder that holds it.
FOCUS = 1e-3
GRID_NEIGHBOURS = 8
_IDENTITY = np.eye(3)


def apply(matrices: Array, vectors: Array) -> Array:
    """Multiplies each vector by its matrix."""
    return np.asarray((matrices @ vectors[:, :, None])[:, :, 0])


class NoCrossing(Exception):
    """Surfaces or curves do not meet where they should."""


class Foot(NamedTuple):
    """A surface to second order at n places. `gradients` (n, 2, 3) are those of u and v."""

    uv: Array
    points: Array
    normals: Array
    forms: Array
    gradients: Array


class Support:
    """A surface with normals that point out of the solid: `sign` times Su × Sv.

    `derivatives(uv)` gives S, Su, Sv, Suu, Suv, Svv. `locate(points)` guesses their (u, v).
    """

    is_flat = False

    def __init__(
        self, derivatives: Callable[[Array], Array], sign: int, locate: Callable[[Array], Array]
    ) -> None:
        self.derivatives, self.sign, self.locate = derivatives, sign, locate

    def at(self, uv: Array) -> Foot:
        """Evaluates the surface."""
        values = self.derivatives(uv)
        area = cross(values[1], values[2])
        size = np.maximum(norm(area), TINY)[:, None]
        normals = area / size
        gradients = (cross(values[2:0:-1], normals) / size).swapaxes(0, 1) * [[1], [-1]]
        normals = self.sign * normals
        second = dot(values[[3, 4, 4, 5]], normals).T.reshape(-1, 2, 2)
        return Foot(
            uv, values[0], normals, gradients.swapaxes(1, 2) @ second @ gradients, gradients
        )

    def respond(self, foot: Foot, heights: Array) -> Array:
        """Gives the matrices from the slide of points at heights above a foot to the foot's own."""
        stretch = _IDENTITY - heights[:, None, None] * foot.forms
        try:
            return np.linalg.solve(
                stretch @ stretch + FOCUS**2 * _IDENTITY, (1 + FOCUS**2) * stretch
            )
        except np.linalg.LinAlgError:
            # At a pole or an apex the curvature is unbounded.
            raise NoCrossing from None

    def advance(self, foot: Foot, step: Array) -> Foot:
        """Moves a foot by a tangent step, or less if its normal would turn too far."""
        turn = norm(apply(foot.forms, step))[:, None]
        change = apply(foot.gradients, step) / np.maximum(1, turn / LARGEST_TURN)
        if not (np.abs(change) < 1e9).all():
            raise NoCrossing
        return self.at(foot.uv + change)

    def nearest(self, points: Array, uv: Array | None = None) -> Foot:
        """Finds the feet of points, from (u, v) nearby."""
        foot = self.at(self.locate(points) if uv is None else uv)
        for _ in range(MAX_STEPS):
            slide = across(points - foot.points, foot.normals)
            if np.abs(slide).max() <= ROOT_ACCURACY:
                break
            response = self.respond(foot, dot(points - foot.points, foot.normals))
            foot = self.advance(foot, apply(response, slide))
        return foot

    def geometry(self, points: Array, uv: Array | None = None) -> SurfacePoints:
        """Gives the surface to second order at the feet of points."""
        return SurfacePoints(*self.nearest(points, uv)[1:4])


class SphereSupport(Support):
    """A sphere. Its feet are placed anew, as a step in (u, v) goes astray near the poles."""

    def advance(self, foot: Foot, step: Array) -> Foot:
        """Moves a foot by a tangent step, and keeps its u in the same period."""
        if not np.abs(step).max() < 1e9:
            raise NoCrossing
        uv = self.locate(foot.points + step)
        uv[:, 0] -= math.tau * np.round((uv[:, 0] - foot.uv[:, 0]) / math.tau)
        return self.at(uv)


class FlatSupport(Support):
    """A plane, with u and v along the unit `axes`. It needs no iteration."""

    is_flat = True

    def __init__(self, origin: Array, axes: Array, sign: int) -> None:
        self.origin, self.axes, self.sign = origin, axes, sign
        self.normal = sign * unit(cross(axes[0], axes[1]))
        self.locate = lambda points: (points - origin) @ axes.T

    def at(self, uv: Array) -> Foot:
        """Evaluates the plane."""
        zero = np.zeros((len(uv), 3, 3))
        return Foot(uv, self.origin + uv @ self.axes, zero[:, 0] + self.normal, zero, self.axes)

    def respond(self, foot: Foot, heights: Array) -> Array:
        """Gives the identity: a foot follows its point."""
        return _IDENTITY

    def advance(self, foot: Foot, step: Array) -> Foot:
        """Moves a foot by a tangent step."""
        return Foot(foot.uv + step @ self.axes.T, foot.points + step, *foot[2:])

    def nearest(self, points: Array, uv: Array | None = None) -> Foot:
        """Finds the feet of points."""
        return self.at(self.locate(points))


class GridLocator:
    """Guesses (u, v) on a free-form surface from a grid. OpenCASCADE's search takes far longer."""

    def __init__(self, derivatives: Callable[[Array], Array], u: Array, v: Array) -> None:
        self._derivatives, self._uv = derivatives, np.stack(np.meshgrid(u, v), -1).reshape(-1, 2)

    @cached_property
    def _grid(self) -> tuple[Any, Array]:
        points, du, dv = self._derivatives(self._uv)[:3]
        return scipy_module("spatial").cKDTree(points), unit(cross(du, dv))

    def __call__(self, points: Array) -> Array:
        tree, normals = self._grid
        if not np.abs(points).max() < 1e12:
            raise NoCrossing
        distances, near = tree.query(points, GRID_NEIGHBOURS)
        # Where two sheets of the surface lie closer than the grid, the tangent plane tells which.
        heights = np.abs(dot(points[:, None] - tree.data[near], normals[near]))
        return self._uv[near[np.arange(len(near)), (heights + distances / 4).argmin(axis=1)]]
