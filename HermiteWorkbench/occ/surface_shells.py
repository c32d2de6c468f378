"""Builds faces and shells from surfaces, edges and the edges' curves on those surfaces.

FreeCAD has no call that gives an edge both its own curve and one on a surface, so the shape is
written as BREP text. Nothing is projected, healed or sewn, and the tolerances are measured.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.dependencies import scipy_module
from ..kernel.surface import Basis, Surface
from ..kernel.vectors import CONFUSION, Array, norm

# A tolerance is this many times the widest gap found, as the true one may lie between samples.
TOLERANCE_FACTOR = 1.5


class EdgeUse(NamedTuple):
    """An edge in a face's loop: its number, +1 if it runs with the loop or else −1, and its trace.

    The trace is the edge in (u, v, 0), not periodic, with the edge's parameters and range.
    """

    edge: int
    sense: int
    trace: Curve


class TrimmedSurface(NamedTuple):
    """The part of a surface inside one loop, which runs anticlockwise in (u, v)."""

    surface: Surface
    loop: Sequence[EdgeUse]


def build_shell(curves: Sequence[Curve | Part.Edge], faces: Sequence[TrimmedSurface]) -> Part.Shape:
    """A shell, or a face if there is one. Its faces and edges are in order of first mention.

    An edge lends only its curve and range. One that a loop uses twice is a seam. Each vertex lies
    exactly on the earliest of its curves.
    """
    uses = [(number, use) for number, face in enumerate(faces, 1) for use in face.loop]
    gaps, ends = np.full(len(curves), CONFUSION), np.zeros((len(curves), 2, 3))
    traces: list[dict[int, list[tuple[int, int]]]] = [{} for _ in curves]
    spans = {}
    for index, (number, (edge, sense, trace)) in enumerate(uses, 1):
        t = np.union1d(trace.span_samples(4), np.linspace(trace.knots[0], trace.knots[-1], 101))
        points = curve_points(curves[edge], t)
        on_surface = faces[number - 1].surface.derivatives(trace.points(t)[:, :2])[0]
        gaps[edge] = max(gaps[edge], TOLERANCE_FACTOR * norm(on_surface - points).max())
        ends[edge], spans[edge] = points[[0, -1]], numbers_text(t[[0, -1]])
        traces[edge].setdefault(number, []).append((-sense, index))
    vertex_of = _vertex_numbers(len(curves), faces)

    # Shapes refer to each other by their number from the end of the list.
    last_edge = 2 * len(faces) + 2
    last_vertex = last_edge + len(curves)
    shapes = []
    for vertex in range(vertex_of.max(), -1, -1):
        points = ends[vertex_of == vertex]
        gap = (norm(points - points[0]) + gaps[np.nonzero(vertex_of == vertex)[0]]).max()
        shapes.append(f"Ve\n{numbers_text(gap)}\n{numbers_text(points[0])}\n0 0\n\n0101101\n*")
    for edge in reversed(range(len(curves))):
        lines = ["Ed", f"{numbers_text(gaps[edge])} 1 1 0", f"1 {edge + 1} 0 {spans[edge]}"]
        for number, found in traces[edge].items():
            indices = " ".join(str(index) for _, index in sorted(found))
            head = f"2 {indices}" if len(found) == 1 else f"3 {indices}C0"
            lines.append(f"{head} {number} 0 {spans[edge]}")
        first, last = last_vertex + vertex_of[edge]
        shapes.append("\n".join([*lines, "0", "", "0101000", f"+{first} 0 -{last} 0 *"]))
    for number, face in reversed(list(enumerate(faces, 1))):
        loop = " ".join(f"{use.sense * (last_edge + use.edge):+d} 0" for use in face.loop)
        shapes.append(f"Wi\n\n0101100\n{loop} *")
        shapes.append(f"Fa\n0 {CONFUSION} {number} 0\n\n0101000\n+{2 * number + 1} 0 *")
    members = " ".join(f"+{2 * number} 0" for number in range(1, len(faces) + 1))
    shapes.append(f"Sh\n\n0101000\n{members} *")

    lines = ["CASCADE Topology V1, (c) Matra-Datavision", "Locations 0"]
    lines += [f"Curve2ds {len(uses)}", *(curve_text(use.trace, 2) for _, use in uses)]
    lines += [f"Curves {len(curves)}", *(curve_text(curve, 3) for curve in curves)]
    lines += ["Polygon3D 0", "PolygonOnTriangulations 0"]
    lines += [f"Surfaces {len(faces)}", *(surface_text(face.surface) for face in faces)]
    lines += ["Triangulations 0", "", f"TShapes {len(shapes)}", *shapes, "", "+1 0", ""]
    shape = Part.Shape()
    shape.importBrepFromString("\n".join(lines), False)
    return shape.Shells[0] if len(faces) > 1 else shape.Faces[0]


def curve_points(curve: Curve | Part.Edge, parameters: Array) -> Array:
    """The points of either kind of curve."""
    if isinstance(curve, Curve):
        return curve.points(parameters)
    return np.array([(p.x, p.y, p.z) for p in map(curve.Curve.value, parameters.tolist())])


def _vertex_numbers(count: int, faces: Sequence[TrimmedSurface]) -> Array:
    """For each edge, the vertices at its first and last parameter: ends that a loop joins."""
    stops, starts = np.transpose(
        [
            (2 * before.edge + (before.sense > 0), 2 * after.edge + (after.sense < 0))
            for _, loop in faces
            for before, after in zip(loop, [*loop[1:], loop[0]], strict=True)
        ]
    )
    joins = np.ones(len(stops)), (stops, starts)
    graph = scipy_module("sparse").csr_matrix(joins, (2 * count, 2 * count))
    return scipy_module("sparse.csgraph").connected_components(graph, False)[1].reshape(-1, 2)


def numbers_text(numbers: Array) -> str:
    """Writes numbers for BREP text, with all their digits."""
    return " ".join(map(repr, np.ravel(numbers).tolist()))


def _knots_text(basis: Basis | Curve) -> str:
    pairs = zip(basis.knots.tolist(), basis.multiplicities.tolist(), strict=True)
    return " ".join(f"{knot!r} {multiplicity}" for knot, multiplicity in pairs)


def curve_text(curve: Curve | Part.Edge, dimension: int) -> str:
    """Writes a curve as BREP text, with two or three coordinates."""
    if not isinstance(curve, Curve):
        text = curve.Curve.toShape(*curve.ParameterRange).exportBrepToString()
        return str(text.partition("\nCurves 1")[2].partition("Polygon3D")[0].strip())
    poles, rational = curve.poles[:, :dimension], curve.weights is not None
    numbers = numbers_text(poles if curve.weights is None else np.c_[poles, curve.weights])
    head = f"7 {rational:d} {curve.periodic:d} {curve.degree} {len(poles)} {len(curve.knots)}"
    return f"{head} {numbers} {_knots_text(curve)}"


def surface_text(surface: Surface) -> str:
    """Writes a surface as BREP text."""
    u, v = surface.u, surface.v
    head = f"9 0 0 {u.periodic:d} {v.periodic:d} {u.degree} {v.degree} {u.count} {v.count}"
    knots = f"{_knots_text(u)} {_knots_text(v)}"
    return f"{head} {len(u.knots)} {len(v.knots)} {numbers_text(surface.poles)} {knots}"
