"""Lengthens the B-spline under a face that grows past its end, as at the end of a concave blend.

OpenCASCADE evaluates a B-spline beyond its knots, but bounds a face as if it stopped there: the
face is invalid, or booleans miss the rest. The end polynomials go on in the same parameters, so
every curve on the surface still holds.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from ..kernel.bezier import homogeneous, projected
from ..kernel.curve import Curve
from ..kernel.dependencies import scipy_module
from ..kernel.surface import Basis, Surface
from ..kernel.vectors import Array, norm
from ..occ.brep_text import BrepText
from ..occ.geometry_text import curve_text, numbers_text, surface_text
from ..occ.shapes import array
from ..occ.splines import read_spline
from ..occ.surfaces import from_bspline_surface
from .edit import NewEdge
from .geometry import SolidGeometry

# A surface is lengthened by this many times what the points sampled on its edges need.
MARGIN = 1.3
_SAMPLES = 17
# The lines of an edge's record that name surfaces: a curve on one, and the continuity between two.
_ON_SURFACE = re.compile(r"^([23] +\d+ (?:\d+ ?[CG]\w )?)(\d+)( \d+ \S+ \S+\s*?)$", re.M)
_BETWEEN = re.compile(r"^(4 +[CG]\w )(\d+)( \d+ )(\d+)( \d+\s*?)$", re.M)


def lengthen_curve(curve: Curve, low: float, high: float) -> Curve | None:
    """Gives the same spline over at least this range. None if it cannot be lengthened."""
    weights = np.ones(len(curve.poles)) if curve.weights is None else curve.weights
    basis = Basis(curve.knots, curve.multiplicities, curve.degree, curve.periodic)
    span = min(low, curve.knots[0]), max(high, curve.knots[-1])
    if (moved := _move_ends(homogeneous(curve.poles, weights), basis, span)) is None:
        return None
    (poles, weights), knots = projected(moved[0]), moved[1].knots
    return replace(
        curve, poles=poles, knots=knots, weights=None if curve.weights is None else weights
    )


def lengthen_bspline(
    surface: Part.BSplineSurface, bounds: Array
) -> tuple[Surface, Array | None] | None:
    """Gives the same surface out to `bounds` (2, 2), and any weights. None if it cannot be."""
    plain = from_bspline_surface(surface)
    poles, bases = homogeneous(plain.poles, np.array(surface.getWeights())), [plain.u, plain.v]
    for k in np.flatnonzero((bounds != np.reshape(surface.bounds(), (2, 2))).any(axis=1)):
        if (moved := _move_ends(poles.swapaxes(0, k), bases[k], bounds[k])) is None:
            return None
        poles, bases[k] = moved[0].swapaxes(0, k), moved[1]
    points, weights = projected(poles)
    is_rational = surface.isURational() or surface.isVRational()
    return Surface(points, *bases), weights if is_rational else None


def _move_ends(
    poles: Array, basis: Basis, span: Sequence[float] | Array
) -> tuple[Array, Basis] | None:
    """Moves the end knots of homogeneous poles. None unless clamped, or if a weight passes 0."""
    degree = basis.degree
    if basis.multiplicities[[0, -1]].min() <= degree:
        return None
    interpolate = scipy_module("interpolate")
    wider = replace(basis, knots=np.r_[span[0], basis.knots[1:-1], span[1]])
    sites = np.lib.stride_tricks.sliding_window_view(wider.flat_knots[1:-1], degree).mean(axis=1)
    sites = np.clip(sites, span[0], span[1])
    values = interpolate.BSpline(basis.flat_knots, poles, degree)(sites)
    moved = interpolate.make_interp_spline(sites, values, degree, wider.flat_knots).c
    return (moved, wider) if moved[..., 3].min() > 0 else None


def bounds_round(
    surface: Any,
    uv: Array,
    derivatives: Callable[[Array], Array],
    periods: Sequence[float] | Array,
    tolerance: float,
) -> Array | None:
    """Gives the ranges in u and v that a surface needs to hold these places; None if its own do."""
    own = np.reshape(surface.bounds(), (2, 2))
    excess = np.c_[own[:, 0] - uv.min(axis=0), uv.max(axis=0) - own[:, 1]].clip(0)
    if not excess.any():
        return None
    speeds = norm(derivatives(uv)[1:3]).max(axis=1)[:, None]
    is_beyond = (excess * speeds > tolerance) & np.equal(periods, 0)[:, None]
    return own + is_beyond * MARGIN * excess * [-1, 1] if is_beyond.any() else None


def needed_bounds(
    geometry: SolidGeometry, face: int, edges: Sequence[NewEdge], tolerance: float
) -> Array | None:
    """Gives the ranges in u and v that an old face's new edges need; None if its own do."""
    surface = geometry.surface(face)
    kinds = Part.BSplineSurface, Part.SurfaceOfExtrusion, Part.SurfaceOfRevolution
    if not isinstance(surface, kinds) or geometry.support(face).is_flat:
        return None
    places = []
    for edge, side in ((e, k) for e in edges for k in (0, 1) if e.sides[k] == face):
        if (trace := edge.traces[side]) is not None:
            places.append(trace.derivatives(np.linspace(*edge.span, _SAMPLES), 0)[0][:, :2])
        elif edge.source is not None:
            places.append(geometry.places(edge.source, side, np.array(edge.span)))
    if not places:
        return None
    uv, derivatives = np.concatenate(places), geometry.support(face).derivatives
    return bounds_round(surface, uv, derivatives, geometry.periods(face), tolerance)


def lengthen_surface(surface: Any, bounds: Array, matrix: Array) -> str | None:
    """Writes a surface out to `bounds` (2, 2), moved by a 4 × 4 matrix. None if it cannot be."""

    def place(points: Array) -> Array:
        return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])

    if isinstance(surface, Part.BSplineSurface):
        if (found := lengthen_bspline(surface, bounds)) is None:
            return None
        longer, weights = found
        return surface_text(replace(longer, poles=place(longer.poles)), weights)

    profile, is_turned = surface.BasisCurve, isinstance(surface, Part.SurfaceOfRevolution)
    if not isinstance(profile, Part.BSplineCurve) or profile.isPeriodic():
        return None
    curve = read_spline(profile, profile.FirstParameter, profile.LastParameter)
    if (lengthened := lengthen_curve(curve, *bounds[int(is_turned)])) is None:
        return None
    head = f"7 {numbers_text(place(array(surface.Location)))}" if is_turned else "6"
    direction = matrix[:3, :3] @ array(surface.Direction)
    placed = lengthened.with_poles(place(lengthened.poles))
    return f"{head} {numbers_text(direction)}\n{curve_text(placed, 3)}"


def copy_traces(text: BrepText, records: set[int], old: int, new: int) -> None:
    """Gives the edges of these records the same curves on the surface `new` as on `old`."""

    def repeat(line: re.Match[str]) -> str:
        parts = line.groups()
        renamed = [str(new) if k % 2 and each == str(old) else each for k, each in enumerate(parts)]
        return line[0] if renamed == list(parts) else f"{line[0]}\n{''.join(renamed)}"

    for number in records:
        record = text.records[number]
        written = _BETWEEN.sub(repeat, _ON_SURFACE.sub(repeat, record.text))
        text.records[number] = record._replace(text=written)
