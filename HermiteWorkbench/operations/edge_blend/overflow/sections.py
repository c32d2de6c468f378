"""Fits the curve in which two surfaces cross, also where they are tangent at its ends."""

from typing import Any

import numpy as np
import Part

from ....kernel.curve import Curve
from ....kernel.dependencies import scipy_module
from ....kernel.vectors import Array, across, dot, norm, unit
from ....occ.shapes import to_edge, vector
from .distances import Distance

# A curve is refined until it lies this near both surfaces, in millimetres.
ACCURACY = 5e-7
POINT_COUNTS = (9, 17, 33, 65, 129, 257)
# Surfaces that cross at less than this angle, in radians, do not tell where the curve lies.
LEAST_ANGLE = 1e-4


def fit_section(points: Array, surfaces: tuple[Distance, Distance]) -> tuple[Part.Edge, float]:
    """Gives the edge along a polyline on both surfaces, and how far it strays from them.

    Its ends are those of the polyline. A line or an arc comes back as such.
    """
    chord = unit(points[-1] - points[0])
    if norm(across(points - points[0], chord)).max() <= 10 * ACCURACY:
        line = np.linspace(points[0], points[-1], 9)
        if (gap := _gap(line, surfaces)) <= _gap(line[[0, -1]], surfaces) + ACCURACY:
            return Part.makeLine(vector(points[0]), vector(points[-1])), gap
    best: tuple[float, Any] = np.inf, None
    dense, wanted = points, _gap(points[[0, -1]], surfaces) + ACCURACY
    for count in POINT_COUNTS:
        sites = _resample(dense, count)
        sites[1:-1] = _project(sites[1:-1], surfaces)
        if count == POINT_COUNTS[0] and (arc := _arc(sites, surfaces, wanted)):
            return arc
        spline = scipy_module("interpolate").make_interp_spline(_lengths(sites), sites, 5)
        probes = np.linspace(spline.t[0], spline.t[-1], 3 * count)
        gap = _gap(spline(probes), surfaces)
        best = min(best, (gap, spline), key=lambda each: each[0])
        if gap <= wanted:
            break
    gap, spline = best
    return to_edge(spline_curve(spline)), gap


def spline_curve(spline: Any) -> Curve:
    """Gives the kernel's form of one of scipy's clamped splines."""
    knots, multiplicities = np.unique(spline.t, return_counts=True)
    return Curve(spline.c, knots, multiplicities, spline.k)


def _lengths(points: Array) -> Array:
    return np.r_[0, np.cumsum(norm(np.diff(points, axis=0)))]


def _resample(points: Array, count: int) -> Array:
    """Points along a polyline, closer together at its ends, where a tangency bends it most."""
    lengths, even = _lengths(points), np.linspace(0, 1, count)
    wanted = lengths[-1] * (even - 0.12 * np.sin(2 * np.pi * even))
    return np.stack([np.interp(wanted, lengths, each) for each in points.T], axis=1)


def _project(points: Array, surfaces: tuple[Distance, Distance]) -> Array:
    """Newton's least step on to both surfaces, damped where they are nearly tangent."""
    for _ in range(8):
        (a, first), (b, second) = (each(points) for each in surfaces)
        if max(np.abs(a).max(), np.abs(b).max()) < ACCURACY / 100:
            break
        cosine, one = dot(first, second), 1 + LEAST_ANGLE**2
        steps = (one * a - cosine * b)[:, None] * first + (one * b - cosine * a)[:, None] * second
        points = points - steps / (one**2 - cosine**2)[:, None]
    return points


def _gap(points: Array, surfaces: tuple[Distance, Distance]) -> float:
    return max(float(np.abs(each(points)[0]).max()) for each in surfaces)


def _arc(
    sites: Array, surfaces: tuple[Distance, Distance], wanted: float
) -> tuple[Part.Edge, float] | None:
    try:
        edge = Part.Arc(*(vector(sites[k]) for k in (0, len(sites) // 2, -1))).toShape()
    except Part.OCCError:
        return None
    gap = _gap(np.array([tuple(each) for each in edge.discretize(18)]), surfaces)
    return (edge, gap) if gap <= wanted else None
