"""Bounds a surface by loops of edges, and refuses loops that cross or lie the wrong way round."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import Part

from ....brep.misfit import Misfit
from .layout import Layout
from .network import Link, Network
from .seams import with_seams


def rebuilt(network: Network, number: int, carrier: Part.Face) -> list[Part.Face]:
    """What becomes of a face: one as a rule, none if used up, several if cut in two."""
    loops = network.loops(number)
    if loops == []:
        return []
    # Loops that cross can also make OpenCASCADE give up.
    with suppress(Part.OCCError, RuntimeError):
        faces = [] if loops is None else _faces(network, carrier, loops)
        if faces and all(face.isValid() and face.Area > 0 for face in faces):
            return faces
    raise _misfit(network.layout, network.links[number])


def _faces(network: Network, carrier: Part.Face, loops: list[list[Link]]) -> list[Part.Face]:
    if isinstance(carrier.Surface, Part.Plane):
        return _flat(carrier, _wires(loops))
    layout, seamed = network.layout, with_seams(network, carrier, loops)
    new = [link.shape for loop in loops for link in loop if link.cause is not None]
    faces = [_bounded(carrier, _wires(seamed))]
    if not (any(map(_has_cusp, loops)) and _lay_one_by_one(faces[0], new, layout)):
        probes = [max((link.shape for link in loop), key=lambda e: e.Length) for loop in loops]
        faces = _healed(faces[0], probes, layout)
    for face in faces:
        _cover_deviations(face, new)
    return faces if all(edge.Tolerance <= layout.leeway for edge in new) else []


def _has_cusp(loop: Sequence[Link]) -> bool:
    """Where a wall is extended to end a blend, the end curve turns right back along its edge."""
    headings = []
    for link in loop:
        first, last = (link.shape.tangentAt(u) for u in link.shape.ParameterRange)
        headings.append((first, last) if link.shape.Orientation == "Forward" else (-last, -first))
    return any(headings[k - 1][1].dot(headings[k][0]) < -0.999 for k in range(len(loop)))


def _lay_one_by_one(face: Part.Face, edges: Sequence[Part.Edge], layout: Layout) -> bool:
    """Gives each edge its curve on the surface. Healing the whole loop would cut a cusp off."""
    for edge in edges:
        with suppress(RuntimeError):
            _fix(_bounded(face, [Part.Wire([edge])]), layout)
    _cover_deviations(face, edges)
    return bool(face.isValid())


def _wires(loops: Sequence[Sequence[Link]]) -> list[Part.Wire]:
    return [Part.Wire([link.shape for link in loop]) for loop in loops]


def _bounded(carrier: Part.Face, wires: Sequence[Part.Wire]) -> Part.Face:
    """Emptying the old face keeps its surface, on which the old edges already have curves."""
    face = carrier.removeShape(carrier.Wires)
    for wire in wires:
        face.addWire(wire)
    # FreeCAD 1.1 would go on listing the edges of the emptied face.
    return Part.Compound([face]).Faces[0]


def _flat(carrier: Part.Face, wires: Sequence[Part.Wire]) -> list[Part.Face]:
    if len(wires) == 1:
        return [_bounded(carrier, wires)]
    # A hole runs clockwise, so by itself it has a negative area.
    regions = sorted(((_bounded(carrier, [wire]), wire) for wire in wires), key=lambda r: r[0].Area)
    groups = [(face, [wire]) for face, wire in regions if face.Area > 0]
    for _, hole in regions[: len(regions) - len(groups)]:
        place = carrier.Surface.parameter(hole.Vertexes[0].Point)
        around = next((group for face, group in groups if face.isPartOfDomain(*place)), None)
        if around is None:
            return []
        around.append(hole)
    return [_bounded(carrier, group) for _, group in groups]


def _fix(shape: Part.Face, layout: Layout) -> None:
    for edge in shape.Edges:
        # Some files give an edge more tolerance than its vertices; healing would replace both.
        if edge.Tolerance > (most := max(vertex.Tolerance for vertex in edge.Vertexes)):
            edge.limitTolerance(0, most)
    before = [(edge, edge.Tolerance) for edge in shape.Edges]
    shape.fix(layout.tolerance, layout.tolerance, layout.leeway)
    # It also lowers tolerances that an edge needs on its other face.
    for edge, needed in before:
        edge.Tolerance = max(edge.Tolerance, needed)


def _healed(shape: Part.Face, probes: Sequence[Part.Edge], layout: Layout) -> list[Part.Face]:
    """Shape healing adds curves on the surface. It must not turn the probes' loops round."""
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
    """Healing fits a curve on the surface, but tests it too coarsely for an honest tolerance."""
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


def _misfit(layout: Layout, links: Sequence[Link]) -> Misfit:
    """Blames the new edge that comes nearest to an edge that it should not meet."""
    causes = {link.cause for link in links if link.cause is not None}
    nearest = []
    for link in links if len(causes) > 1 else ():
        others = [each.shape for each in links if not set(each.ends) & set(link.ends)]
        if link.cause is not None and others:
            nearest.append((link.shape.distToShape(Part.Compound(others))[0], link.cause))
    edge = min(nearest)[1] if nearest else min(causes, default=layout.bands[0].edge)
    return Misfit(edge, "runs into a hole, another blend or the far side of a face")
