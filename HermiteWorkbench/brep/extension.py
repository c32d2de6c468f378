"""Lengthens the B-spline under a face that grows past its end, as at the end of a concave blend.

OpenCASCADE evaluates a B-spline beyond its knots, but bounds a face as if it stopped there: the
face is invalid, or booleans miss the rest. The end polynomials go on in the same parameters, so
every curve on the surface still holds.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from ..kernel.bezier import homogeneous, projected
from ..kernel.dependencies import scipy_module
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


def move_ends(
    poles: Array, knots: Array, counts: Array, span: Sequence[float] | Array
) -> tuple[Array, Array | None]:
    """Gives the poles and knots of the same spline over a wider span; no knots unless clamped."""
    degree = int(counts.sum()) - len(poles) - 1
    if counts[0] != degree + 1 or counts[-1] != degree + 1:
        return poles, None
    interpolate, wider = scipy_module("interpolate"), np.r_[span[0], knots[1:-1], span[1]]
    flat = np.repeat(wider, counts)
    sites = np.lib.stride_tricks.sliding_window_view(flat[1:-1], degree).mean(axis=1)
    sites = np.clip(sites, span[0], span[1])
    values = interpolate.BSpline(np.repeat(knots, counts), poles, degree)(sites)
    return interpolate.make_interp_spline(sites, values, degree, flat).c, wider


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
    own, uv = np.reshape(surface.bounds(), (2, 2)), np.concatenate(places)
    excess = np.c_[own[:, 0] - uv.min(axis=0), uv.max(axis=0) - own[:, 1]].clip(0)
    if not excess.any():
        return None
    speeds = norm(geometry.support(face).derivatives(uv)[1:3]).max(axis=1)[:, None]
    is_beyond = (excess * speeds > tolerance) & np.equal(geometry.periods(face), 0)[:, None]
    return own + is_beyond * MARGIN * excess * [-1, 1] if is_beyond.any() else None


def lengthen_surface(surface: Any, bounds: Array, matrix: Array) -> str | None:
    """Writes a surface out to `bounds` (2, 2), moved by a 4 × 4 matrix. None if it cannot be."""

    def place(points: Array) -> Array:
        return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])

    if isinstance(surface, Part.BSplineSurface):
        plain = from_bspline_surface(surface)
        poles, bases = homogeneous(plain.poles, np.array(surface.getWeights())), [plain.u, plain.v]
        for k in np.flatnonzero((bounds != np.reshape(surface.bounds(), (2, 2))).any(axis=1)):
            basis = bases[k]
            moved, knots = move_ends(
                poles.swapaxes(0, k), basis.knots, basis.multiplicities, bounds[k]
            )
            if knots is None or moved[..., 3].min() <= 0:
                return None
            poles, bases[k] = moved.swapaxes(0, k), replace(basis, knots=knots)
        points, weights = projected(poles)
        is_rational = surface.isURational() or surface.isVRational()
        longer = replace(plain, poles=place(points), u=bases[0], v=bases[1])
        return surface_text(longer, weights if is_rational else None)

    profile, is_turned = surface.BasisCurve, isinstance(surface, Part.SurfaceOfRevolution)
    if not isinstance(profile, Part.BSplineCurve) or profile.isPeriodic():
        return None
    curve, (low, high) = read_spline(profile, *_range_of(profile)), bounds[int(is_turned)]
    poles, knots = move_ends(
        homogeneous(curve.poles, np.array(profile.getWeights())),
        curve.knots,
        curve.multiplicities,
        (min(low, curve.knots[0]), max(high, curve.knots[-1])),
    )
    if knots is None or poles[:, 3].min() <= 0:
        return None
    points, weights = projected(poles)
    curve = replace(
        curve, poles=place(points), knots=knots, weights=None if curve.weights is None else weights
    )
    head = f"7 {numbers_text(place(array(surface.Location)))}" if is_turned else "6"
    direction = matrix[:3, :3] @ array(surface.Direction)
    return f"{head} {numbers_text(direction)}\n{curve_text(curve, 3)}"


def _range_of(curve: Part.BSplineCurve) -> tuple[float, float]:
    return curve.FirstParameter, curve.LastParameter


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
