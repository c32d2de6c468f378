"""Bounds a surface by loops of edges, and refuses loops that cross or lie the wrong way round."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import Part

from ....brep.misfit import Misfit
from .graph import SweptCoedge, SweptGraph
from .layout import SweptLayout
from .seams import add_seams


def rebuild_face(graph: SweptGraph, number: int, support: Part.Face) -> list[Part.Face]:
    """Builds what becomes of a face: one as a rule, none if used up, several if cut in two."""
    loops = graph.loops(number)
    if loops == []:
        return []
    # Loops that cross can also make OpenCASCADE give up.
    with suppress(Part.OCCError, RuntimeError):
        faces = [] if loops is None else _faces(graph, support, loops)
        if faces and all(face.isValid() and face.Area > 0 for face in faces):
            return faces
    raise _misfit(graph.layout, graph.coedges[number])


def _faces(
    graph: SweptGraph, support: Part.Face, loops: list[list[SweptCoedge]]
) -> list[Part.Face]:
    if isinstance(support.Surface, Part.Plane):
        return _flat(support, _wires(loops))
    layout, seamed = graph.layout, add_seams(graph, support, loops)
    new = [coedge.shape for loop in loops for coedge in loop if coedge.cause is not None]
    faces = [_bound(support, _wires(seamed))]
    if not (any(map(_has_cusp, loops)) and _lay_one_by_one(faces[0], new, layout)):
        probes = [max((coedge.shape for coedge in loop), key=lambda e: e.Length) for loop in loops]
        faces = _heal(faces[0], probes, layout)
    for face in faces:
        _cover_deviations(face, new)
    return faces if all(edge.Tolerance <= layout.largest_gap for edge in new) else []


def _has_cusp(loop: Sequence[SweptCoedge]) -> bool:
    """Tells whether a loop turns right back, as it does on an extended capping face."""
    headings = []
    for coedge in loop:
        first, last = (coedge.shape.tangentAt(u) for u in coedge.shape.ParameterRange)
        headings.append((first, last) if coedge.shape.Orientation == "Forward" else (-last, -first))
    return any(headings[k - 1][1].dot(headings[k][0]) < -0.999 for k in range(len(loop)))


def _lay_one_by_one(face: Part.Face, edges: Sequence[Part.Edge], layout: SweptLayout) -> bool:
    """Gives each edge its curve on the surface. Healing the whole loop would cut a cusp off."""
    for edge in edges:
        with suppress(RuntimeError):
            _fix(_bound(face, [Part.Wire([edge])]), layout)
    _cover_deviations(face, edges)
    return bool(face.isValid())


def _wires(loops: Sequence[Sequence[SweptCoedge]]) -> list[Part.Wire]:
    return [Part.Wire([coedge.shape for coedge in loop]) for loop in loops]


def _bound(support: Part.Face, wires: Sequence[Part.Wire]) -> Part.Face:
    """Bounds a face by new wires. It keeps its surface, on which the old edges have curves."""
    face = support.removeShape(support.Wires)
    for wire in wires:
        face.addWire(wire)
    # FreeCAD 1.1 would go on listing the edges of the emptied face.
    return Part.Compound([face]).Faces[0]


def _flat(support: Part.Face, wires: Sequence[Part.Wire]) -> list[Part.Face]:
    if len(wires) == 1:
        return [_bound(support, wires)]
    # A hole runs clockwise, so by itself it has a negative area.
    regions = sorted(((_bound(support, [wire]), wire) for wire in wires), key=lambda r: r[0].Area)
    groups = [(face, [wire]) for face, wire in regions if face.Area > 0]
    for _, hole in regions[: len(regions) - len(groups)]:
        place = support.Surface.parameter(hole.Vertexes[0].Point)
        around = next((group for face, group in groups if face.isPartOfDomain(*place)), None)
        if around is None:
            return []
        around.append(hole)
    return [_bound(support, group) for _, group in groups]


def _fix(shape: Part.Face, layout: SweptLayout) -> None:
    for edge in shape.Edges:
        # Some files give an edge more tolerance than its vertices; healing would replace both.
        if edge.Tolerance > (most := max(vertex.Tolerance for vertex in edge.Vertexes)):
            edge.limitTolerance(0, most)
    before = [(edge, edge.Tolerance) for edge in shape.Edges]
    shape.fix(layout.tolerance, layout.tolerance, layout.largest_gap)
    # It also lowers tolerances that an edge needs on its other face.
    for edge, needed in before:
        edge.Tolerance = max(edge.Tolerance, needed)


def _heal(shape: Part.Face, probes: Sequence[Part.Edge], layout: SweptLayout) -> list[Part.Face]:
    """Adds curves on the surface by shape healing. No faces if a probe's loop has turned round."""
    _fix(shape, layout)
    edges = Part.Compound(shape.Edges)
    for given in probes:
        u = 0.57 * given.FirstParameter + 0.43 * given.LastParameter
        distance, _, supports = edges.distToShape(Part.Vertex(given.valueAt(u)))
        kind, index, v = supports[0][:3]
        if distance > layout.tolerance or kind != "Edge":
            return []
        found = edges.Edges[index]
        same_way = given.tangentAt(u) * found.tangentAt(v) > 0
        if same_way != (given.Orientation == found.Orientation):
            return []
    return list(shape.Faces)


def _cover_deviations(face: Part.Face, edges: Sequence[Part.Edge]) -> None:
    """Raises tolerances to the gaps of healed curves, which healing measures too coarsely."""
    surface = face.Surface
    for edge in edges:
        curve, first, last = face.curveOnSurface(edge) or (None, 0, 0)
        if isinstance(curve, Part.Geom2d.BSplineCurve2d):
            knots = np.clip(np.union1d(curve.getKnots(), np.linspace(first, last, 17)), first, last)
            places = np.linspace(knots[:-1], knots[1:], 3, endpoint=False).ravel().tolist()
            flat = zip(places, map(curve.value, places), strict=True)
            gap = 2 * max((surface.value(p.x, p.y) - edge.valueAt(u)).Length for u, p in flat)
            for each in edge, *edge.Vertexes:
                each.Tolerance = max(each.Tolerance, gap)


def _misfit(layout: SweptLayout, coedges: Sequence[SweptCoedge]) -> Misfit:
    """Blames the new edge that comes nearest to an edge that it should not meet."""
    causes = {coedge.cause for coedge in coedges if coedge.cause is not None}
    nearest = []
    for coedge in coedges if len(causes) > 1 else ():
        others = [each.shape for each in coedges if not set(each.ends) & set(coedge.ends)]
        if coedge.cause is not None and others:
            nearest.append((coedge.shape.distToShape(Part.Compound(others))[0], coedge.cause))
    edge = min(nearest)[1] if nearest else min(causes, default=layout.blends[0].edge)
    return Misfit(edge, "runs into a hole, another blend or the far side of a face")
