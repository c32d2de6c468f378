"""Signed distances of many points from a surface, which continues beyond its face's edges."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import Part

from ....kernel.dependencies import scipy_module
from ....kernel.vectors import Array, across, cross, dot, norm, unit
from ....occ.shapes import array, vector
from ....occ.surfaces import FaceReader

# From points to their heights over a surface, positive outside the solid, and its normals there.
Distance = Callable[[Array], tuple[Array, Array]]

# Newton's method needs three or four steps near the surface. Far from it, only the side matters.
PROJECTION_STEPS = 8
# A free form is continued by this fraction of its face's range. Its polynomials stray beyond.
CONTINUATION = 0.3
# Keeps the equations regular at a pole, where a derivative vanishes.
LEAST_METRIC = 1e-30
# A foot is found once it moves by less than this, in millimetres.
LAST_STEP = 1e-6
# Far from the surface it may move by this fraction of the height, which then hardly changes.
LAST_STEP_PER_HEIGHT = 1e-3


class Feet(NamedTuple):
    """Where points project on a surface, how high they stand over it, and its normals there."""

    uv: Array
    heights: Array
    normals: Array


class Projector:
    """Projects on a parametric surface by Newton's method, from the nearest point of a grid.

    `derivatives` is as `FaceReader`'s. `bounds` holds the least and the greatest (u, v).
    """

    def __init__(
        self, derivatives: Callable[[Array], Array], seeds: Array, bounds: Array, sign: int
    ) -> None:
        self._derivatives, self._seeds = derivatives, seeds
        self._bounds, self._sign = bounds, sign

    @cached_property
    def _tree(self) -> Any:
        return scipy_module("spatial").cKDTree(self._derivatives(self._seeds)[0])

    def project(self, points: Array) -> Feet:
        """Solves (S − point) · Su = (S − point) · Sv = 0 within the bounds."""
        uv = self._seeds[self._tree.query(points)[1]]
        heights, normals = np.zeros(len(points)), np.zeros((len(points), 3))
        rows = np.arange(len(points))
        for _ in range(PROJECTION_STEPS):
            if not len(rows):
                break
            place, du, dv, duu, _, dvv = self._derivatives(uv[rows])
            offset = points[rows] - place
            normals[rows] = self._sign * unit(cross(du, dv))
            heights[rows] = dot(offset, normals[rows])
            # Near a centre of curvature the true second derivative would vanish.
            e = np.maximum(dot(du, du) - dot(offset, duu), 0.7 * dot(du, du)) + LEAST_METRIC
            g = np.maximum(dot(dv, dv) - dot(offset, dvv), 0.7 * dot(dv, dv)) + LEAST_METRIC
            f, a, b = dot(du, dv), dot(offset, du), dot(offset, dv)
            area = np.maximum(e * g - f * f, 0.01 * e * g)
            steps = np.c_[g * a - f * b, e * b - f * a] / area[:, None]
            moved = np.clip(uv[rows] + steps, *self._bounds)
            travel = norm((moved - uv[rows]) * np.sqrt(np.c_[e, g]))
            uv[rows] = moved
            rows = rows[travel > LAST_STEP + LAST_STEP_PER_HEIGHT * np.abs(heights[rows])]
        return Feet(uv, heights, normals)

    def __call__(self, points: Array) -> tuple[Array, Array]:
        return self.project(points)[1:]


def grid_of(u: Array, v: Array) -> Array:
    """Every u with every v, as rows."""
    return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1).reshape(-1, 2)


def distance_from(face: Part.Face) -> Distance:
    """The distance from a face's surface: in closed form if it is elementary."""
    surface = face.Surface
    closed_form = _closed_form(surface)
    if closed_form is None:
        return projector_of(face)
    middle = np.reshape(face.ParameterRange, (2, 2)) @ [0.47, 0.53]
    found = closed_form(array(face.valueAt(*middle))[None])[1][0]
    sign = np.sign(found @ array(face.normalAt(*middle)))

    def distance(points: Array) -> tuple[Array, Array]:
        heights, normals = closed_form(points)
        return sign * heights, sign * normals

    return distance


def is_on_face(face: Part.Face, point: Array) -> bool:
    """Whether a point of a face's surface lies within that face."""
    try:
        return bool(face.isPartOfDomain(*face.Surface.parameter(vector(point))))
    except (Part.OCCError, RuntimeError):
        return False


def is_elementary(surface: Any) -> bool:
    """Whether it is a plane, cylinder, cone, sphere or torus."""
    return isinstance(surface, Part.Plane | Part.Cylinder | Part.Cone | Part.Sphere | Part.Toroid)


def periods_of(surface: Any) -> Array:
    """The steps in u and in v after which a surface repeats; zero where it does not."""
    closed = np.array([surface.isUClosed(), surface.isVClosed()])
    return np.where(closed, np.diff(np.reshape(surface.bounds(), (2, 2)))[:, 0], 0)


def _closed_form(surface: Any) -> Distance | None:
    if not is_elementary(surface):
        return None
    axis = array(surface.Axis)
    if isinstance(surface, Part.Plane):
        origin = array(surface.Position)
        return lambda points: ((points - origin) @ axis, np.tile(axis, (len(points), 1)))
    centre = array(surface.Center)

    def around_core(points: Array) -> tuple[Array, Array]:
        offsets = points - centre
        if isinstance(surface, Part.Toroid):
            offsets = offsets - surface.MajorRadius * unit(across(offsets, axis))
            return norm(offsets) - surface.MinorRadius, unit(offsets)
        if isinstance(surface, Part.Cylinder):
            offsets = across(offsets, axis)
        return norm(offsets) - surface.Radius, unit(offsets)

    def cone(points: Array) -> tuple[Array, Array]:
        radial = across(points - centre, axis)
        cos, sin = np.cos(surface.SemiAngle), np.sin(surface.SemiAngle)
        heights = cos * (norm(radial) - surface.Radius) - sin * ((points - centre) @ axis)
        return heights, cos * unit(radial) - sin * axis

    return cone if isinstance(surface, Part.Cone) else around_core


def projector_of(face: Part.Face) -> Projector:
    """Projects on a face's surface, also across its seam and somewhat beyond its edges."""
    reader, surface = FaceReader(face), face.Surface
    ranges, natural = (np.reshape(r, (2, 2)) for r in (face.ParameterRange, surface.bounds()))
    bounds, periods = ranges + CONTINUATION * np.diff(ranges) * [-1, 1], periods_of(surface)
    closed = periods > 0
    bounds[closed | (np.abs(natural).max(axis=1) > 1e50)] = -np.inf, np.inf

    def derivatives(uv: Array) -> Array:
        uv = uv.copy()
        uv[:, closed] = natural[closed, 0] + (uv[:, closed] - natural[closed, 0]) % periods[closed]
        return reader.derivatives(uv)

    counts = [np.clip(4 * getattr(surface, f"Nb{k}Poles", 6), 12, 120) for k in "UV"]
    seeds = grid_of(
        *(np.linspace(low, high, n) for (low, high), n in zip(ranges, counts, strict=True))
    )
    return Projector(derivatives, seeds, bounds.T, reader.sign)
