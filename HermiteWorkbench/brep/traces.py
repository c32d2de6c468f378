"""Finds a new edge's curve on an old face, with the edge's own parameter."""

import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.edge_blend.fit import refine
from ..kernel.edge_blend.spines import Circular, Path, Straight
from ..kernel.edge_blend.supports import FlatSupport, GridLocator, SphereSupport
from ..kernel.surface import Basis
from ..kernel.vectors import Array, across, norm
from .edit import NewEdge
from .geometry import SolidGeometry

MOST_SPANS = 400
# Projections are seeded this fraction inside an edge, as its ends may lie on a seam.
INSET = 0.02
# Near a sphere's pole u changes fast, and must be followed closely.
SPHERE_SEEDS = 65
# An edge that overshoots its source by this fraction of the span still lies within it.
SPAN_ROUND_OFF = 1e-9


def trace_edge(
    geometry: SolidGeometry, face: int, edge: NewEdge, accuracy: float
) -> tuple[Path | None, float]:
    """Gives the curve in (u, v, 0), and how far the edge strays from it. A plane needs none."""
    support, path, (first, last) = geometry.support(face), edge.path, edge.span
    knots = np.array(edge.span)
    if isinstance(path, Curve):
        knots = np.r_[first, path.knots[(path.knots > first) & (path.knots < last)], last]
    count = 1 if isinstance(path, Straight) and support.is_flat else max(16, 5 * len(knots))
    t = np.interp(np.arange(count + 1) / count * (len(knots) - 1), np.arange(len(knots)), knots)
    points = path.derivatives(t, 0)[0]
    if isinstance(support, FlatSupport):
        return None, float(np.abs((points - support.origin) @ support.normal).max())

    count = SPHERE_SEEDS if isinstance(support, SphereSupport) else 5 + 2 * len(knots)
    sites = first + (last - first) * np.linspace(INSET, 1 - INSET, count)
    near = path.derivatives(sites, 0)[0]
    is_rough = isinstance(support.locate, GridLocator)
    seeds = _unwrap(geometry, face, support.nearest(near).uv if is_rough else support.locate(near))
    if isinstance(path, Straight | Circular):
        direction = (seeds[-1] - seeds[0]) / (sites[-1] - sites[0])
        line = Straight(np.append(seeds[0] - sites[0] * direction, 0), np.append(direction, 0))
        foot = support.at(line.derivatives(t, 0)[0][:, :2])
        if norm(across(foot.points - points, foot.normals)).max() <= accuracy:
            return line, float(norm(foot.points - points).max())

    def places(x: Array) -> Array:
        near = np.c_[np.interp(x, sites, seeds[:, 0]), np.interp(x, sites, seeds[:, 1])]
        return support.nearest(path.derivatives(x, 0)[0], near).uv

    def errors(x: Array, uv: Array) -> Array:
        foot = support.at(uv)
        return norm(across(foot.points - path.derivatives(x, 0)[0], foot.normals)) / accuracy

    poles, basis, excess = refine(places, errors, Basis.clamped(knots, 5), MOST_SPANS)
    trace = basis.curve(np.c_[poles, np.zeros(len(poles))])
    gaps = norm(support.derivatives(trace.points(t)[:, :2])[0] - points)
    return trace, max(float(gaps.max()), excess * accuracy)


def _unwrap(geometry: SolidGeometry, face: int, uv: Array) -> Array:
    """Makes parameters on a periodic surface continuous, in the period that the face has."""
    bounds = geometry.topology.faces[face].ParameterRange
    for k, period in enumerate(geometry.periods(face)):
        if period:
            uv[1:, k] -= period * np.cumsum(np.round(np.diff(uv[:, k]) / period))
            middle = (bounds[2 * k] + bounds[2 * k + 1]) / 2
            uv[:, k] -= period * round((uv[:, k].mean() - middle) / period)
    return uv


def keeps_trace(geometry: SolidGeometry, edge: NewEdge, side: int) -> bool:
    """Tells whether a piece of an old edge can go on using its old curve on a face."""
    if edge.source is None or (trace := geometry.trace(edge.source, side)) is None:
        return False
    first, last = geometry.curve(edge.source).span
    round_off = SPAN_ROUND_OFF * (last - first)
    is_inside = first - round_off <= edge.span[0] and edge.span[1] <= last + round_off
    if is_inside or not isinstance(trace, Part.Geom2d.Line2d):
        return is_inside
    # A B-spline that only approximates a cone, say, parts from the cone's circles beyond its end.
    ends = np.array(edge.span)
    support = geometry.support(edge.sides[side])
    points = support.derivatives(geometry.places(edge.source, side, ends))[0]
    gap = norm(points - edge.path.derivatives(ends, 0)[0]).max()
    is_seam = edge.sides[0] == edge.sides[1]
    return bool(is_seam or gap <= geometry.topology.edges[edge.source].Tolerance)
