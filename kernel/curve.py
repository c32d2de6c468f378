"""The one curve type: a NURBS in space, in OpenCASCADE's convention."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .bezier import homogeneous, projected
from .dependencies import scipy_module
from .knots import flat_indices, knot_values
from .vectors import TINIEST, Array, cross, norm


@dataclass(frozen=True, eq=False)
class Curve:
    """Poles of shape (n, 3) on distinct knots. Unless periodic, it is clamped at both ends."""

    poles: Array
    knots: Array
    multiplicities: Array
    degree: int
    weights: Array | None = None
    periodic: bool = False

    @classmethod
    def bezier(cls, poles: ArrayLike, weights: Array | None = None) -> Curve:
        """Builds a single span on 0..1."""
        points = np.asarray(poles, dtype=float)
        order = len(points)
        return cls(points, np.array([0.0, 1.0]), np.array([order, order]), order - 1, weights)

    @property
    def span_count(self) -> int:
        """How many polynomial pieces it has."""
        return len(self.knots) - 1

    @cached_property
    def _spline(self) -> Any:
        """scipy's spline of the poles, homogeneous if rational.

        It is taken about the first pole, so that derivatives keep their digits far from the origin.
        """
        indices = flat_indices(self.multiplicities, self.degree, self.periodic)
        poles = self.poles - self.poles[0]
        if self.weights is not None:
            poles = homogeneous(poles, self.weights)
        if self.periodic:
            poles = poles[np.arange(len(indices) - self.degree - 1) % len(poles)]
        knots = knot_values(self.knots, indices) if self.periodic else self.knots[indices]
        return scipy_module("interpolate").BSpline.construct_fast(
            np.ascontiguousarray(knots, float), np.ascontiguousarray(poles, float), self.degree
        )

    def derivatives(self, u: ArrayLike, order: int) -> list[Array]:
        """The points at `u` and the derivatives up to `order`; right-sided at inner knots."""
        values = [self._spline(u, k) for k in range(min(order, self.degree) + 1)]
        values += [np.zeros_like(values[0])] * (order - self.degree)
        if self.weights is not None:
            weights = [value[..., 3:] for value in values]
            for k, value in enumerate(values):
                known = sum(comb(k, j) * weights[j] * values[k - j] for j in range(1, k + 1))
                values[k] = (value[..., :3] - known) / weights[0]
        values[0] = values[0] + self.poles[0]
        return values

    def points(self, u: ArrayLike) -> Array:
        """The points at the parameters `u`."""
        return self.derivatives(u, 0)[0]

    def curvature(self, u: ArrayLike) -> Array:
        """The unsigned curvature; zero where the curve stops, which `measures.has_cusp` detects."""
        _, velocity, acceleration = self.derivatives(u, 2)
        return norm(cross(velocity, acceleration)) / np.maximum(norm(velocity) ** 3, TINIEST)

    def span_samples(self, count: int) -> Array:
        """Gives even parameters of shape (spans, count) that see both sides of every knot."""
        starts, stops = self.knots[:-1, None], self.knots[1:, None]
        samples = starts + (stops - starts) * (np.arange(count) / (count - 1))
        samples[:, -1:] = np.nextafter(stops, starts)
        return samples

    def pieces(self) -> tuple[Array, Array | None]:
        """The Bézier poles of every span, shape (spans, degree + 1, 3), and their weights."""
        degree, flat = self.degree, self._spline.t
        first = np.searchsorted(flat, self.knots[:-1], side="right") - 1 - degree
        poles = self._spline.c[first[:, None] + np.arange(degree + 1)]
        local = flat[first[:, None] + np.arange(1, 2 * degree + 1)][:, :, None]
        # Insert each span's first knot to full multiplicity, then do the same seen from its end.
        for _ in range(2):
            start = local[:, degree - 1 : degree]
            for level in range(1, degree):
                low, high = local[:, level - 1 : degree], local[:, degree : 2 * degree - level + 1]
                t = (start - low) / (high - low)
                count = degree - level + 1
                poles[:, :count] = (1 - t) * poles[:, :count] + t * poles[:, 1 : count + 1]
            local[:, :degree] = start
            poles, local = poles[:, ::-1], local[:, ::-1]
        if self.weights is None:
            return poles + self.poles[0], None
        poles, weights = projected(poles)
        return poles + self.poles[0], weights

    def with_poles(self, poles: Array) -> Curve:
        """The image under an affine map, given the mapped poles."""
        return replace(self, poles=poles)

    def reversed(self) -> Curve:
        """The same curve, travelled the other way."""
        order = np.arange(len(self.poles))[::-1]
        if self.periodic:
            order = np.roll(order, self.degree + 1 - self.multiplicities[0])
        return replace(
            self,
            poles=self.poles[order],
            knots=self.knots[0] + self.knots[-1] - self.knots[::-1],
            multiplicities=self.multiplicities[::-1],
            weights=None if self.weights is None else self.weights[order],
        )
