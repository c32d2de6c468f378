"""Ends straight blends at a vertex of four or more edges: a pyramid's apex, the toe of a rib."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import Part

from ....brep.analytic import flatten, straighten
from ....brep.topology import EdgeEnd
from ....kernel.edge_blend.apex import (
    ApexEdge,
    WidthPart,
    apex_pieces,
    enter_blend,
    is_pointed,
    passage,
)
from ....kernel.errors import HermiteError
from ....kernel.vectors import Array, across, cross, norm
from ....occ.shapes import array, vector
from .layout import SweptEdge, SweptLayout
from .paths import SweptEnd, add_cut, add_path
from .sharp_edges import TANGENT
from .topology import SweptTopology

# Legs whose cross product is below this lie in line.
FLAT_SINE = 1e-6
# Two edges bend opposite ways only if the product of their bends is further below zero.
BEND_ROUND_OFF = 1e-12


def end_at_apex(
    layout: SweptLayout, ends: Sequence[EdgeEnd], blend_ends: Sequence[SweptEnd]
) -> None:
    """Ends each blend on the faces and blends that it enters round the vertex."""
    topology = layout.topology
    blend_end_of = {EdgeEnd(each.blend.edge, each.end): each for each in blend_ends}
    wedges = {end: _wedge(topology, end, blend_end_of.get(end)) for end in ends}
    blends = {
        blend_end.blend.face: (blend_end, wedges[end]) for end, blend_end in blend_end_of.items()
    }
    points = []
    for blend_end, own in blends.values():
        pieces = _pieces(
            topology, blend_end, own, [each for each in wedges.values() if each is not own]
        )
        if pieces is None and len(blend_ends) == 1 and _end_on_side_face(layout, blend_end, wedges):
            return
        if pieces is None:
            raise HermiteError(
                f"{topology.name(blend_end.blend.edge)} ends where {len(ends)} edges meet. "
                "Blends can end where three do, or where straight edges between planes are all "
                "convex or all concave. Leave it out, or blend it before the features there are "
                "added."
            )
        for piece in pieces:
            if piece.face not in blends:
                points += list(add_cut(layout, blend_end, *piece))
            elif piece.face > own.blend:
                points += list(_add_mitre(layout, (blend_end, own), blends[piece.face], piece))
    offsets = np.array(points) - array(topology.vertices[topology.vertex_of[ends[0]]].Point)
    for end in (each for each in ends if each not in blend_end_of):
        if isinstance(straighten(topology.edges[end.edge]).Curve, Part.Line):
            point = points[norm(across(offsets, wedges[end].heading)).argmin()]
        else:
            curve = topology.edges[end.edge].Curve.toShape()
            point = min(points, key=lambda each: curve.distToShape(Part.Vertex(*each))[0])
        layout.moved[end] = point, blend_ends[0].blend.edge


def _wedge(topology: SweptTopology, end: EdgeEnd, blend_end: SweptEnd | None) -> ApexEdge:
    legs = topology.legs(end.edge, topology.edges[end.edge].ParameterRange[end.end])
    blend = (
        (0.0, -1) if blend_end is None else (blend_end.blend.sweep.setback, blend_end.blend.face)
    )
    return ApexEdge(topology.heading(end), legs, topology.sides[end.edge], *blend)


def _pieces(
    topology: SweptTopology, blend_end: SweptEnd, own: ApexEdge, others: list[ApexEdge]
) -> list[WidthPart] | None:
    """What ends each part of a blend's width; None at a vertex of a kind not handled."""
    if not isinstance(blend_end.blend.curve, Part.Line):
        return None
    wedges = [own, *others]
    surfaces = [flatten(topology.faces[face]).Surface for each in wedges for face in each.faces]
    sharp = all(norm(cross(*each.legs)) > FLAT_SINE for each in wedges)
    if sharp and all(isinstance(each, Part.Plane) for each in surfaces) and is_pointed(wedges):
        return apex_pieces(own, others)
    if any(each.setback or _in_line(own, each) for each in others):
        return None
    return _fan(own, others)


def _fan(own: ApexEdge, others: list[ApexEdge]) -> list[WidthPart] | None:
    """Splits a lone blend's width among the faces that it crosses in turn round a vertex."""
    face, faces, breaks = own.faces[0], [], []
    while others:
        crossed = next((each for each in others if face in each.faces), None)
        if crossed is None:
            return None
        others = [each for each in others if each is not crossed]
        face = crossed.faces[crossed.faces[0] == face]
        faces.append(face)
        breaks.append(passage(own, crossed.heading))
    inner = [each for each in breaks[1:-1] if each is not None]
    if len(inner) < len(breaks) - 2 or inner != sorted(inner) or face != own.faces[1]:
        return None
    pieces = map(WidthPart, [0.0, *inner], [*inner, 1.0], faces)
    return [piece for piece in pieces if piece.stop > piece.start]


def _end_on_side_face(
    layout: SweptLayout, blend_end: SweptEnd, wedges: Mapping[EdgeEnd, ApexEdge]
) -> bool:
    """Ends a lone blend on a face beside it, as a plate's edge ends at the toe of a rib.

    That face is continued to the blend's other side, where a new edge leads back to the vertex.
    """
    blend, topology = blend_end.blend, layout.topology
    own_end = EdgeEnd(blend.edge, blend_end.end)
    for (end, wedge), side in product(wedges.items(), (0, 1)):
        if blend.sides[side] not in wedge.faces or _in_line(wedge, wedges[own_end]):
            continue
        if _bend(wedge, end) * _bend(wedges[own_end], own_end) < -BEND_ROUND_OFF:
            cap = wedge.faces[wedge.faces[0] == blend.sides[side]]
            corners = add_cut(layout, blend_end, 0, 1, cap)
            layout.moved[end] = corners[side], blend.edge
            vertex = topology.vertices[topology.vertex_of[end]].Point
            line = Part.makeLine(vertex, vector(corners[1 - side]))
            sides = blend.sides[1 - side], cap
            layout.boundaries.append(
                SweptEdge(line, sides[::-1] if side == blend_end.end else sides, blend.edge)
            )
            return True
    return False


def _in_line(first: ApexEdge, second: ApexEdge) -> bool:
    """The faces at an edge that goes straight on cannot end a blend: they run along it."""
    return bool(norm(cross(first.heading, second.heading)) < TANGENT)


def _bend(wedge: ApexEdge, end: EdgeEnd) -> float:
    """Gives a number that is positive at a convex edge and negative at a concave one."""
    return float(cross(wedge.legs[1], wedge.legs[0]) @ wedge.heading) * (1 - 2 * end.end)


def _add_mitre(
    layout: SweptLayout,
    first: tuple[SweptEnd, ApexEdge],
    second: tuple[SweptEnd, ApexEdge],
    piece: WidthPart,
) -> Array:
    (blend_end, own), (other_end, other) = first, second

    def places(x: Array) -> list[tuple[Array, Array]]:
        t = piece.start + (piece.stop - piece.start) * x
        along, s = enter_blend(own, other, t)
        offsets = own.setback * np.c_[(1 - t) ** 3, t**3] @ own.legs + along[:, None] * own.heading
        there = other_end.u + other_end.inward * offsets @ other.heading
        return [(blend_end.u + blend_end.inward * along, t), (there, s)]

    return add_path(layout, [blend_end, other_end], places, piece.face)
