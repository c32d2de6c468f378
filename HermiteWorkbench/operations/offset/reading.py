"""Reads a shape's edges as chains of Bézier pieces in its plane."""

import math
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ...document.edge_sets import MAX_EDGES
from ...kernel.curve import Curve
from ...kernel.errors import HermiteError
from ...kernel.offset.prepare import Pieces
from ...kernel.plane import Plane, best_plane
from ...kernel.tolerances import GAP
from ...kernel.vectors import CONFUSION, Array
from ...occ.wires import Chain, chains, link

# Radians of an ellipse, or the like of a hyperbola, that one piece covers.
CONIC_SPAN = 1.6

# One piece's poles and weights.
Piece = tuple[list[Any], list[float]]


class Source(NamedTuple):
    """`error` is how far the pieces lie from the edges."""

    pieces: Pieces
    plane: Plane
    error: float


def read(shape: Part.Shape, normal: Array | None, tolerance: float, label: str) -> Source:
    coordinates: list[float] = []
    weights: list[float] = []
    labels, number, error = [], 0, 0.0
    for count, (chain, face) in enumerate(_chains(shape, label)):
        for edge, forward in chain.runs:
            pieces, deviation = _pieces(edge)
            error, step, number = max(error, deviation), 1 if forward else -1, number + 1
            for poles, masses in pieces[::step]:
                for pole in poles[::step]:
                    coordinates.extend(pole)
                weights += masses[::step]
                labels.append((len(poles) - 1, number, count, face, chain.closed))
    if not labels:
        raise HermiteError(f"{label} has no edge. Pick an edge, a wire, a sketch or a face.")
    points = np.array(coordinates).reshape(-1, 3)
    if not np.abs(points).max() < 1e50 or not np.isfinite(weights).all():
        raise HermiteError(f"{label} is endless, or has coordinates that are not finite.")
    plane = best_plane(points, normal)
    deviation = plane.deviation(np.vstack([points, *map(_inner_points, shape.Faces)]))
    if deviation > max(CONFUSION, min(GAP, tolerance / 4)):
        raise HermiteError(
            f"{label} is not planar: it lies up to {deviation:.3g} mm off its nearest plane. "
            "Pick edges or a face in one plane, or project them onto one first."
        )
    if error > tolerance / 4:
        raise HermiteError(
            f"{label} has a curve that converts to a B-spline only within {error:.3g} mm. "
            f"Use a tolerance of at least {5 * error:.2g} mm."
        )
    degree, edges, numbers, faces, closed = np.array(labels).T
    if (faces[closed == 0] >= 0).any():
        raise HermiteError(f"{label} has a face whose border is not closed. Repair it first.")
    flat = Pieces(
        plane.flat_points(points), np.array(weights), degree, edges, numbers, faces, closed > 0
    )
    return Source(flat, plane, error + deviation)


def _inner_points(face: Part.Face) -> Array:
    """A dome is not planar, though its rim is."""
    if isinstance(face.Surface, Part.Plane):
        return np.zeros((0, 3))
    limits = face.ParameterRange
    u, v = np.linspace(limits[::2], limits[1::2], 5).T.tolist()
    return np.array([tuple(face.valueAt(a, b)) for a in u for b in v])


def _chains(shape: Part.Shape, label: str) -> list[tuple[Chain, int]]:
    """Each chain with the number of its face, or -1."""
    if shape.isNull():
        return []
    if shape.countElement("Edge") > MAX_EDGES:
        raise HermiteError(f"{label} has over {MAX_EDGES} edges. Offset fewer at a time.")
    faces = shape.Faces
    if not faces:
        return [(chain, -1) for chain in _relinked(chains(shape))]
    found = [(chain, k) for k, face in enumerate(faces) for chain in chains(face)]
    return found + [(chain, -1) for chain in _relinked(_beside_faces(shape))]


def _beside_faces(shape: Part.Shape, depth: int = 0) -> list[Chain]:
    if shape.ShapeType in ("Edge", "Wire"):
        return chains(shape)
    if shape.ShapeType != "Compound" or depth > 100:
        return []
    return [chain for child in shape.childShapes() for chain in _beside_faces(child, depth + 1)]


def _relinked(found: list[Chain]) -> list[Chain]:
    """Open wires that meet end to end, as a sketch's do across tiny gaps, are one chain."""
    loose = [chain for chain in found if not chain.closed]
    if len(loose) < 2:
        return found
    relinked = link([run.edge for chain in loose for run in chain.runs])
    return [c for c in found if c.closed] + (relinked if len(relinked) < len(loose) else loose)


def _pieces(edge: Part.Edge) -> tuple[list[Piece], float]:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    if isinstance(curve, Part.Line | Part.LineSegment):
        return [([curve.value(first), curve.value(last)], [1.0, 1.0])], 0.0
    if isinstance(curve, Part.BezierCurve | Part.BSplineCurve):
        return _spline_pieces(curve, first, last), 0.0
    if isinstance(curve, Part.Circle | Part.Ellipse | Part.Hyperbola | Part.Parabola):
        return _conic_pieces(curve, first, last), 0.0
    spline = curve.toBSpline(first, last)
    probes = (curve.value(u) for u in np.linspace(first, last, 23).tolist())
    deviation = max((spline.value(spline.parameter(p)) - p).Length for p in probes)
    return _spline_pieces(spline, spline.FirstParameter, spline.LastParameter), deviation


def _spline_pieces(curve: Any, first: float, last: float) -> list[Piece]:
    whole = (first, last) == (curve.FirstParameter, curve.LastParameter)
    if not whole:
        curve.segment(first, last)
    poles, weights = curve.getPoles(), curve.getWeights()
    if isinstance(curve, Part.BezierCurve):
        return [(poles, weights)]
    degree, repeats, periodic = curve.Degree, curve.getMultiplicities(), curve.isPeriodic()
    if not periodic and min(repeats[0], repeats[-1]) <= degree:
        curve.segment(first, last)
        poles, weights, repeats = curve.getPoles(), curve.getWeights(), curve.getMultiplicities()
    if len(repeats) == 2 and not periodic:
        return [(poles, weights)]
    masses = np.array(weights) if curve.isRational() else None
    points = np.array([(pole.x, pole.y, pole.z) for pole in poles])
    spline = Curve(points, np.array(curve.getKnots()), np.array(repeats), degree, masses, periodic)
    points, masses = spline.pieces()
    masses = np.ones(points.shape[:2]) if masses is None else masses
    return list(zip(points.tolist(), masses.tolist(), strict=True))


def _conic_pieces(curve: Any, first: float, last: float) -> list[Piece]:
    """Rational quadratics, which are exact."""
    is_parabola = isinstance(curve, Part.Parabola)
    count = 1 if is_parabola else min(int((last - first) / CONIC_SPAN) + 1, 1000)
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
        ([ends[k], ends[k] + curve.getDN(u, 1) * leg, ends[k + 1]], [1.0, weight, 1.0])
        for k, u in enumerate(places)
    ]
