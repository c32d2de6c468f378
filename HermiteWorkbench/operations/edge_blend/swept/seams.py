"""Carries a closed surface's seam over to its new face. Healing does not always find one."""

from collections.abc import Sequence

import numpy as np
import Part

from ....brep.analytic import parameter_on
from ....kernel.vectors import norm
from ....occ.shapes import array
from .graph import SweptCoedge, SweptGraph, on_vertices


def split_at_seams(graph: SweptGraph, number: int) -> None:
    """Gives a seam a vertex to end on where a blend's end curve crosses it."""
    face, tolerance = graph.layout.topology.faces[number], graph.layout.tolerance
    if isinstance(face.Surface, Part.Plane):
        return
    for seam in (edge for edge in face.Edges if _is_seam(face, edge)):
        if isinstance(seam.Curve, Part.Line):
            extent = 2 * max(blend.sweep.setback for blend in graph.layout.blends)
            seam = seam.Curve.toShape(seam.FirstParameter - extent, seam.LastParameter + extent)
        for coedge in [each for each in graph.coedges[number] if each.cause is not None]:
            distance, pairs, _ = coedge.shape.distToShape(seam)
            point = array(pairs[0][0])
            if distance <= tolerance < norm(graph.points[list(coedge.ends)] - point).min() / 10:
                graph.split(number, coedge, [point])


def add_seams(
    graph: SweptGraph, support: Part.Face, loops: list[list[SweptCoedge]]
) -> list[list[SweptCoedge]]:
    """Joins loops by the seams. They stay as they are if a blend has cut a seam's end away."""
    edges = support.Edges
    seams = [edge for edge in edges if _is_seam(support, edge)]
    if not seams:
        return loops
    plain = {coedge.ends[0]: coedge for loop in loops for coedge in loop}
    for edge in (each for each in edges if each.Degenerated):
        pole = graph.vertex_at(array(edge.Vertexes[0].Point))
        plain.setdefault(pole, SweptCoedge(edge, (pole, pole), None))
    across: dict[int, SweptCoedge] = {}
    for seam in seams:
        coedge = _refit(graph, seam if seam.Orientation == "Forward" else seam.reversed(), [*plain])
        if coedge is None or len(set(coedge.ends) - set(across)) < 2:
            return loops
        across.update({coedge.ends[0]: coedge, coedge.ends[1]: coedge.reversed()})

    joined = []
    while plain:
        loop, vertex = [], next(iter(plain))
        while vertex in plain:
            loop.append(plain.pop(vertex))
            if loop[-1].ends[1] in across:
                loop.append(across[loop[-1].ends[1]])
            vertex = loop[-1].ends[1]
        # Healing adds a pole's edge again, with the range that the seam's new curves need.
        joined.append([coedge for coedge in loop if not coedge.shape.Degenerated])
    return joined


def _is_seam(face: Part.Face, edge: Part.Edge) -> bool:
    """Tells whether an edge has another place on the surface for each direction."""
    there, back = (face.curveOnSurface(each) for each in (edge, edge.reversed()))
    here, yonder = there[0].value(there[1]), back[0].value(there[1])
    return bool((here.x, here.y) != (yonder.x, yonder.y))


def _refit(graph: SweptGraph, seam: Part.Edge, vertices: Sequence[int]) -> SweptCoedge | None:
    """The seam between those of the vertices on it that lie nearest to its ends."""
    curve, span, ends = seam.Curve, list(seam.ParameterRange), []
    points, tolerance = graph.points[vertices], graph.layout.tolerance
    for end, u in enumerate(seam.ParameterRange):
        distances = norm(points - array(curve.value(u)))
        for index in np.argsort(distances):
            if distances[index] > max(tolerance, *(each.Tolerance for each in seam.Vertexes)):
                span[end] = parameter_on(curve, points[index], u)
                if norm(array(curve.value(span[end])) - points[index]) > tolerance:
                    continue
            ends.append(vertices[index])
            break
    if len(ends) < 2 or ends[0] == ends[1] or span[1] <= span[0]:
        return None
    edge = seam if tuple(span) == seam.ParameterRange else curve.toShape(*span)
    return SweptCoedge(
        on_vertices(edge, [graph.vertices[n] for n in ends]), (ends[0], ends[1]), None
    )
