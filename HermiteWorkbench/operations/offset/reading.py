"""Reads a shape's edges as chains of Bézier pieces in its plane."""

import math
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ...document.edge_sets import MAX_EDGES
from ...kernel.errors import HermiteError
from ...kernel.offset.prepare import Pieces
from ...kernel.offset.settings import OffsetSettings
from ...kernel.plane import Plane, best_plane
from ...kernel.tolerances import GAP
from ...kernel.vectors import CONFUSION, Array
from ...occ.outlines import Outlines, inner_points, read_outlines
from ...occ.splines import read_spline
from ...occ.wires import LARGEST_COORDINATE, Chain

# Radians of an ellipse, or the like of a hyperbola, that one piece covers.
CONIC_SPAN = 1.6
MAX_CONIC_PIECES = 1000
# Mending may take this fraction of the tolerance, and so may the way out of the plane and the
# conversion of a curve to a B-spline each take the second.
STUB_FRACTION, READING_FRACTION = 0.4, 0.25

# One piece's poles and weights.
Piece = tuple[list[Any], list[float]]


class FlatSource(NamedTuple):
    """`error` is how far the pieces lie from the edges."""

    pieces: Pieces
    plane: Plane
    error: float
    notes: list[str]


def read_source(
    shape: Part.Shape,
    normal: Array | None,
    settings: OffsetSettings,
    label: str,
    rejoin: bool = False,
) -> FlatSource:
    """Reads a planar shape for an offset. `normal` tells the plane's front.

    With `rejoin`, a loop of B-splines counts as one edge, and is fitted from kink to kink.
    OpenCASCADE fails to taper a PH offset whose parts were fitted one by one.
    """
    tolerance, outlines = settings.tolerance, _outlines(shape, settings.accuracy, label)
    coordinates: list[Any] = []
    weights: list[float] = []
    labels, number, error = [], 0, 0.0
    for count, (chain, face) in enumerate(_in_order(outlines)):
        is_split = rejoin and chain.closed
        is_split = is_split and all(
            isinstance(r.edge.Curve, Part.BSplineCurve) for r in chain.edges
        )
        number += is_split
        for edge, forward, origin in chain.edges:
            pieces, deviation = _pieces(edge)
            error, step, number = (
                max(error, deviation),
                1 if forward else -1,
                number + (not is_split),
            )
            for poles, masses in pieces[::step]:
                coordinates += poles[::step]
                weights += masses[::step]
                labels.append(
                    (len(poles) - 1, number, count, face, chain.closed, 2 * origin + (not forward))
                )
    if not labels:
        raise HermiteError(f"{label} has no edge. Pick an edge, a wire, a sketch or a face.")
    points = np.array(coordinates).reshape(-1, 3)
    if not np.abs(points).max() < LARGEST_COORDINATE or not np.isfinite(weights).all():
        raise HermiteError(f"{label} is endless, or has coordinates that are not finite.")
    plane = best_plane(points, normal)
    deviation = plane.deviation(np.vstack([points, *map(inner_points, shape.Faces)]))
    if deviation > max(CONFUSION, min(GAP, READING_FRACTION * tolerance)):
        raise HermiteError(
            f"{label} is not planar: it lies up to {deviation:.3g} mm off its nearest plane. "
            "Pick edges or a face in one plane, or project them onto one first."
        )
    if error > READING_FRACTION * tolerance:
        raise HermiteError(
            f"{label} has a curve that converts to a B-spline only within {error:.3g} mm. "
            f"Use a tolerance of at least {5 * error:.2g} mm."
        )
    degree, edges, numbers, faces, closed, source = np.array(labels).T
    if (faces[closed == 0] >= 0).any():
        raise HermiteError(f"{label} has a face whose boundary is not closed. Repair it first.")
    flat = Pieces(
        plane.flat_points(points),
        np.array(weights),
        degree,
        edges,
        numbers,
        faces,
        closed > 0,
        source,
    )
    # Across a wider gap the drawing has no true offset to measure from.
    moved = min(outlines.moved, STUB_FRACTION * settings.accuracy)
    return FlatSource(flat, plane, error + deviation + moved, outlines.notes)


def _outlines(shape: Part.Shape, tolerance: float, label: str) -> Outlines:
    if not shape.isNull() and shape.countElement("Edge") > MAX_EDGES:
        raise HermiteError(f"{label} has over {MAX_EDGES} edges. Offset fewer at a time.")
    shapes = [] if shape.isNull() else [shape]
    return read_outlines(shapes, longest_stub=STUB_FRACTION * tolerance, split=False)


def _in_order(outlines: Outlines) -> list[tuple[Chain, int]]:
    """Each chain with its face. The numbers of the offset's edges rest on this order."""
    rows = list(zip(outlines.chains, outlines.faces, strict=True))
    open_last = sum(not chain.closed for chain in outlines.chains) > 1
    return sorted(rows, key=lambda row: (row[1] < 0, open_last and not row[0].closed))


def _xyz(point: App.Vector) -> tuple[float, float, float]:
    return point.x, point.y, point.z


def _pieces(edge: Part.Edge) -> tuple[list[Piece], float]:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    if isinstance(curve, Part.Line | Part.LineSegment):
        return [([_xyz(curve.value(first)), _xyz(curve.value(last))], [1.0, 1.0])], 0.0
    if isinstance(curve, Part.BezierCurve | Part.BSplineCurve):
        return _spline_pieces(curve, first, last), 0.0
    if isinstance(curve, Part.Circle | Part.Ellipse | Part.Hyperbola | Part.Parabola):
        return _conic_pieces(curve, first, last), 0.0
    spline = curve.toBSpline(first, last)
    probes = (curve.value(u) for u in np.linspace(first, last, 23).tolist())
    deviation = max((spline.value(spline.parameter(p)) - p).Length for p in probes)
    return _spline_pieces(spline, spline.FirstParameter, spline.LastParameter), deviation


def _spline_pieces(curve: Any, first: float, last: float) -> list[Piece]:
    spline = read_spline(curve, first, last)
    if spline.span_count == 1 and not spline.periodic:
        points, masses = (
            spline.poles[None],
            None if spline.weights is None else spline.weights[None],
        )
    else:
        points, masses = spline.pieces()
    masses = np.ones(points.shape[:2]) if masses is None else masses
    return list(zip(points.tolist(), masses.tolist(), strict=True))


def _conic_pieces(curve: Any, first: float, last: float) -> list[Piece]:
    """Converts a span of a conic to rational quadratics, which are exact."""
    is_parabola = isinstance(curve, Part.Parabola)
    count = 1 if is_parabola else min(int((last - first) / CONIC_SPAN) + 1, MAX_CONIC_PIECES)
    half = (last - first) / count / 2
    if is_parabola:
        leg, weight = half, 1.0
    elif isinstance(curve, Part.Hyperbola):
        leg, weight = math.tanh(half), math.cosh(half)
    else:
        leg, weight = math.tan(half), math.cos(half)
    places = [first + 2 * half * k for k in range(count)]
    ends: list[App.Vector] = [curve.value(u) for u in (*places, last)]
    return [
        (
            list(map(_xyz, (ends[k], ends[k] + curve.getDN(u, 1) * leg, ends[k + 1]))),
            [1.0, weight, 1.0],
        )
        for k, u in enumerate(places)
    ]
