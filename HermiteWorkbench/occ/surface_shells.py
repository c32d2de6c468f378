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
from ..kernel.surface import Surface
from ..kernel.vectors import CONFUSION, Array, norm
from .brep_text import BrepText
from .geometry_text import curve_text, numbers_text, surface_text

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

    text = BrepText(Part.Compound([]))
    for _, use in uses:
        text.add_geometry("Curve2ds", curve_text(use.trace, 2))
    vertices = []
    for vertex in range(vertex_of.max() + 1):
        points = ends[vertex_of == vertex]
        gap = (norm(points - points[0]) + gaps[np.nonzero(vertex_of == vertex)[0]]).max()
        vertices.append(text.add_vertex(points[0], gap))
    edges = []
    for edge, curve in enumerate(curves):
        lines = [f"1 {text.add_geometry('Curves', curve_text(curve, 3))} 0 {spans[edge]}"]
        for number, found in traces[edge].items():
            indices = " ".join(str(index) for _, index in sorted(found))
            head = f"2 {indices}" if len(found) == 1 else f"3 {indices}C0"
            lines.append(f"{head} {number} 0 {spans[edge]}")
        edges.append(text.add_edge(lines, [vertices[n] for n in vertex_of[edge]], gaps[edge]))
    members = []
    for surface, loop in faces:
        wire = text.add_wire(
            [edges[n] if sense > 0 else edges[n].reversed() for n, sense, _ in loop]
        )
        members.append(
            text.add_face(text.add_geometry("Surfaces", surface_text(surface)), (), [wire])
        )
    shape = text.shape(text.add_shell(members, closed=False))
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
