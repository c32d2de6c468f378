"""Bounds a surface by loops of edges, and refuses loops that cross or lie the wrong way round."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import Part

from .layout import Layout, Misfit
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
    wires = _wires(with_seams(network, carrier, loops))
    probes = [max((link.shape for link in loop), key=lambda edge: edge.Length) for loop in loops]
    faces = _healed(_bounded(carrier, wires), probes, network.layout)
    new = [link.shape for loop in loops for link in loop if link.cause is not None]
    for face in faces:
        _cover_deviations(face, new)
    return faces if all(edge.Tolerance <= network.layout.leeway for edge in new) else []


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


def _healed(shape: Part.Face, probes: Sequence[Part.Edge], layout: Layout) -> list[Part.Face]:
    """Shape healing adds curves on the surface. It must not turn the probes' loops round."""
    for edge in shape.Edges:
        # Some files give an edge more tolerance than its vertices; healing would replace both.
        if edge.Tolerance > (most := max(vertex.Tolerance for vertex in edge.Vertexes)):
            edge.limitTolerance(0, most)
    before = [(edge, edge.Tolerance) for edge in shape.Edges]
    shape.fix(layout.tolerance, layout.tolerance, layout.leeway)
    # It also lowers tolerances that an edge needs on its other face.
    for edge, needed in before:
        edge.Tolerance = max(edge.Tolerance, needed)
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
        curve, *span = face.curveOnSurface(edge) or [None]
        if isinstance(curve, Part.Geom2d.BSplineCurve2d):
            places = np.linspace(*span, 7 * min(curve.NbPoles, 60)).tolist()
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
