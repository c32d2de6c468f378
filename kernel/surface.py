"""Tensor-product B-spline surfaces, and the local geometry of any surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .curve import Curve
from .dependencies import scipy_module
from .knots import flat_indices, knot_values
from .vectors import TINY, Array, cross, dot, unit

# The orders in u and v of S, Su, Sv, Suu, Suv, Svv: how derivatives are stacked everywhere.
ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))


class SurfacePoints(NamedTuple):
    """A surface to second order at n places, whatever its parametrisation.

    `forms` are the second fundamental forms as symmetric 3 × 3 matrices: along a unit tangent d
    the surface bends towards its normal with the curvature d · form · d.
    """

    points: Array
    normals: Array
    forms: Array

    @classmethod
    def from_derivatives(cls, derivatives: Array) -> "SurfacePoints":
        """Reads derivatives stacked as in `ORDERS`. The normals are along Su × Sv."""
        points, du, dv, duu, duv, dvv = derivatives
        area = cross(du, dv)
        normals = unit(area)
        size = np.maximum(dot(area, normals), TINY)[..., None]
        gradients = np.stack([cross(dv, normals) / size, cross(normals, du) / size], -2)
        second = dot(np.stack([duu, duv, duv, dvv], -2), normals[..., None, :])
        second = second.reshape(*second.shape[:-1], 2, 2)
        return cls(points, normals, gradients.swapaxes(-1, -2) @ second @ gradients)

    @classmethod
    def join(cls, parts: Sequence["SurfacePoints"]) -> "SurfacePoints":
        """Joins the places of several parts, in order."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, places: Array | slice) -> "SurfacePoints":
        """Selects some of the places."""
        return SurfacePoints(*(values[places] for values in self))

    def flipped(self) -> "SurfacePoints":
        """The same surface with its normals the other way."""
        return SurfacePoints(self.points, -self.normals, -self.forms)

    def form(self, a: Array, b: Array) -> Array:
        """The second fundamental form of two tangent vectors at each place."""
        return dot(a, (self.forms @ b[..., None])[..., 0])

    def largest_curvatures(self) -> Array:
        """The larger principal curvature at each place, without its sign."""
        twice_mean = np.trace(self.forms, axis1=-2, axis2=-1)
        squares = (self.forms**2).sum(axis=(-2, -1))
        return (np.abs(twice_mean) + np.sqrt(np.maximum(2 * squares - twice_mean**2, 0))) / 2


@dataclass(frozen=True, eq=False)
class Basis:
    """The B-splines of one direction, with knots in OpenCASCADE's convention."""

    knots: Array
    multiplicities: Array
    degree: int
    periodic: bool = False

    @classmethod
    def clamped(cls, knots: Array, degree: int) -> "Basis":
        """Makes a basis with simple inner knots; with two knots, the Bernstein polynomials."""
        inner = np.ones(len(knots) - 2, int)
        return cls(np.asarray(knots, float), np.r_[degree + 1, inner, degree + 1], degree)

    @cached_property
    def flat_knots(self) -> Array:
        """The full knot vector, as scipy takes it."""
        indices = flat_indices(self.multiplicities, self.degree, self.periodic)
        return knot_values(self.knots, indices)

    @cached_property
    def count(self) -> int:
        """The number of poles."""
        repeated = self.multiplicities[-1] if self.periodic else self.degree + 1
        return int(self.multiplicities.sum() - repeated)

    @cached_property
    def _interleaved(self) -> Any:
        """Sums of every (degree + 1)th B-spline: at any t, one term of each is nonzero."""
        order = self.degree + 1
        poles = np.eye(order)[np.arange(len(self.flat_knots) - order) % order]
        return scipy_module("interpolate").BSpline.construct_fast(
            self.flat_knots, poles, self.degree
        )

    def local(self, t: Array, order: int = 2) -> tuple[Array, Array]:
        """The poles that act at each t, (n, degree + 1), and their B-splines' derivatives.

        Those have the shape (order + 1, n, degree + 1). The end spans continue beyond the ends.
        """
        t, flat, size = np.asarray(t, float), self.flat_knots, self.degree + 1
        if self.periodic:
            t = self.knots[0] + (t - self.knots[0]) % (self.knots[-1] - self.knots[0])
        first = np.searchsorted(flat[size:-size], t, "right")
        poles = first[:, None] + np.arange(size)
        values = np.zeros((order + 1, len(t), size))
        for k in range(min(order, self.degree) + 1):
            values[k] = self._interleaved(t, k)
        return poles % self.count, values[:, np.arange(len(t))[:, None], poles % size]

    def matrices(self, t: Array, order: int = 2) -> Array:
        """The derivatives of all B-splines at each t: (order + 1, n, count)."""
        poles, values = self.local(t, order)
        full = np.zeros((order + 1, len(poles), self.count))
        for k in range(self.degree + 1):
            full[:, np.arange(len(poles)), poles[:, k]] += values[:, :, k]
        return full

    def even_parameters(self, count: int) -> Array:
        """Gives parameters in equal steps from the first knot to the last."""
        return np.linspace(self.knots[0], self.knots[-1], count)

    def curve(self, poles: Array) -> Curve:
        """The curve with these poles."""
        return Curve(poles, self.knots, self.multiplicities, self.degree, periodic=self.periodic)


@dataclass(frozen=True, eq=False)
class Surface:
    """A polynomial B-spline surface. `poles` has the shape (u.count, v.count, 3)."""

    poles: Array
    u: Basis
    v: Basis

    def derivatives(self, uv: Array) -> Array:
        """Evaluates S, Su, Sv, Suu, Suv, Svv at n places (u, v): (6, n, 3)."""
        (rows, along_u), (columns, along_v) = self.u.local(uv[:, 0]), self.v.local(uv[:, 1])
        near = self.poles[rows[:, :, None], columns[:, None, :]]
        partial = along_u.swapaxes(0, 1) @ near.reshape(*rows.shape, math.prod(near.shape[2:]))
        full = along_v.swapaxes(0, 1)[:, None] @ partial.reshape(len(uv), 3, *near.shape[2:])
        return np.array([full[:, i, j] for i, j in ORDERS])

    def grid(self, u: Array, v: Array) -> Array:
        """Evaluates `derivatives` for every u with every v, and faster: (6, len(u), len(v), 3)."""
        partial = np.tensordot(self.u.matrices(u), self.poles, 1)
        along_v = self.v.matrices(v)
        return np.array([along_v[j] @ partial[i] for i, j in ORDERS])

    def at(self, uv: Array) -> SurfacePoints:
        """Points, normals and second fundamental forms at n places (u, v)."""
        return SurfacePoints.from_derivatives(self.derivatives(uv))

    def parameters(self, points: Array, guess: Array, steps: int = 3) -> Array:
        """The (u, v) nearest to points on or very near the surface, by Gauss-Newton steps."""
        for _ in range(steps):
            found, du, dv = self.derivatives(guess)[:3]
            slopes = np.stack([du, dv], 1)
            misses = slopes @ (points - found)[..., None]
            guess = guess + np.linalg.solve(slopes @ slopes.swapaxes(1, 2), misses)[..., 0]
        return guess

    def curve_at_u(self, u: float) -> Curve:
        """The isoparametric curve along v."""
        return self.v.curve(np.tensordot(self.u.matrices(np.array([u]), 0)[0, 0], self.poles, 1))

    def curve_at_v(self, v: float) -> Curve:
        """The isoparametric curve along u."""
        return self.u.curve(self.v.matrices(np.array([v]), 0)[0, 0] @ self.poles)


def interpolate_sections(parameters: Array, sections: Array, periodic: bool = False) -> Surface:
    """The surface of degree 5 in u through Bézier sections, whose poles are (n, m, 3).

    v runs across the sections from 0 to 1. A periodic surface takes n + 1 parameters: at the last
    it is back at the first section. An open one through fewer than six has a lower degree.
    """
    interpolate = scipy_module("interpolate").make_interp_spline
    across = Basis.clamped(np.array([0.0, 1.0]), sections.shape[1] - 1)
    if periodic:
        along = Basis(np.asarray(parameters, float), np.ones(len(parameters), int), 5, True)
        # scipy's own periodic interpolation loops over the coordinates.
        matrix = scipy_module("sparse").csc_matrix(along.matrices(parameters[:-1], 0)[0])
        poles = scipy_module("sparse.linalg").splu(matrix).solve(sections.reshape(along.count, -1))
        return Surface(poles.reshape(sections.shape), along, across)
    degree = 5 if len(parameters) > 5 else min(3, len(parameters) - 1)
    spline = interpolate(parameters, sections, degree)
    return Surface(spline.c, Basis.clamped(np.unique(spline.t), degree), across)
