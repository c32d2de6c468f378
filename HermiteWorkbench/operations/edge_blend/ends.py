"""Decides how the blends at a vertex end: fading out, on a capping face, mitred or in a patch."""

from collections.abc import Sequence

import FreeCAD as App

from ...brep.edit import NO_FACE, Edit
from ...brep.geometry import FAINT, SolidGeometry
from ...brep.misfit import Misfit
from ...brep.topology import EdgeEnd
from ...kernel.curve import Curve
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.errors import HermiteError
from ...kernel.vectors import norm
from .caps import Capper
from .chains import fades
from .corners import CornerPatch, open_corner
from .faces import BlendEnd
from .mitres import Mitre, mitre_all, mitre_head_on, mitre_two
from .segments import Segment

# A loft runs past its vertex by this many times what flat faces there would need, and this many
# setbacks more, but by no more than the third figure in setbacks.
OVERRUN_FACTOR, LEAST_OVERRUN, MOST_OVERRUN = 1.4, 0.25, 6


def edge_end(segment: Segment, end: int) -> EdgeEnd:
    """Gives the end of the blended edge at the start (0) or the end (1) of a segment."""
    route = segment.route_at(end)
    return EdgeEnd(route.edge, end ^ route.entry.end)


def overrun(geometry: SolidGeometry, segment: Segment, end: int, more: float = 0) -> float:
    """Estimates how far past its vertex a blend must run, and adds `more` setbacks."""
    topology, own = geometry.topology, edge_end(segment, end)
    if fades(geometry, own):
        return 0.0
    offsets = segment.section(segment.span[end]) - topology.points[topology.vertex_of[own]]
    outward, needed = -topology.heading(own), 0.0
    for edge, index in topology.others_at(own):
        for normal in geometry.normals(edge, topology.edges[edge].ParameterRange[index]):
            rate = float(outward @ tuple(normal))
            if abs(rate) > 0.02:
                needed = max(needed, float((offsets @ tuple(normal) / -rate).max()))
    setback = segment.setback
    return (
        min(OVERRUN_FACTOR * needed + LEAST_OVERRUN * setback, MOST_OVERRUN * setback)
        + more * setback
    )


def close_vertex(
    edit: Edit, ends: Sequence[BlendEnd], is_smooth: bool, accuracy: float, negligible: float
) -> CornerPatch | None:
    """Adds what ends the blends at one vertex. A corner patch is returned to be filled."""
    ends = [end for end in ends if not _fade_out(edit, end, negligible)]
    neighbours = {end: other for end in ends if (other := _right_neighbour(edit, end, ends))}
    try:
        if len(ends) > 2 and (ring := find_ring(edit, ends)):
            if is_smooth or is_mixed(ends):
                return open_corner(edit, ring, accuracy)
            mitre_all(edit, ring, accuracy)
            return None
        if len(neighbours) == 2 == len(ends):
            # Two edges between the same faces: the mitre starts on the flatter one.
            first = max(ends, key=lambda e: edit.geometry.support(e.support(1 - e.left)).is_flat)
            neighbours = {first: neighbours[first]}
        if set(neighbours) & set(neighbours.values()):
            name = edit.geometry.topology.name(ends[0].face.edge)
            raise HermiteError(
                f"{name} ends where three or more blends meet a sharp edge. Blend that edge too, "
                "or leave one of the others out."
            )
        if len(ends) == 2 and not neighbours and mitre_head_on(edit, ends, accuracy, negligible):
            return None
        for end in ends:
            if other := neighbours.get(end):
                mitre = Mitre((end, other), (1 - end.left, other.left), accuracy)
                mitre_two(edit, mitre, accuracy, negligible)
            elif end not in neighbours.values():
                Capper(edit, end, accuracy).close()
    except NoCrossing:
        raise Misfit(ends[0].face.edge, "misses the face or blend at its end") from None
    return None


def is_mixed(ends: Sequence[BlendEnd]) -> bool:
    """Tells whether some of the blends are convex and others concave."""
    return len({end.face.segment.route.sign for end in ends}) > 1


def find_ring(edit: Edit, ends: Sequence[BlendEnd]) -> list[BlendEnd]:
    """Gives all the blends at a vertex in order; none if a sharp edge lies between two of them."""
    neighbours = {end: other for end in ends if (other := _right_neighbour(edit, end, ends))}
    ring = _ring(ends[0], neighbours)
    return ring if len(ring) == len(ends) else []


def _fade_out(edit: Edit, end: BlendEnd, negligible: float) -> bool:
    """Ends a blend in a point, if its faces become tangent there."""
    face, topology = end.face, edit.geometry.topology
    if not fades(edit.geometry, edge_end(face.segment, end.end)):
        return False
    poles = face.surface.section(end.t)
    gap = float(norm(poles - topology.points[end.vertex]).max())
    if gap > max(negligible, edit.largest_gap / 2):
        return False
    edit.bridge(gap)
    end.add_curve(edit, Curve.bezier(poles), face.section_trace(end.t), NO_FACE, gap)
    return True


def _right_neighbour(edit: Edit, end: BlendEnd, ends: Sequence[BlendEnd]) -> BlendEnd | None:
    """The blend that shares the support on the right of one who arrives at this end."""
    face = end.support(1 - end.left)
    others = [each for each in ends if each != end and each.support(each.left) == face]
    sides = edit.geometry.topology.sides
    if others and any(sides[n] == (face, face) for n in edit.geometry.topology.edges_of[face]):
        # A face with a kink along its seam comes to the vertex twice, with two normals.
        normal = _normal(edit.geometry, end, 1 - end.left)
        others = [e for e in others if normal.getAngle(_normal(edit.geometry, e, e.left)) < FAINT]
    return others[0] if others else None


def _normal(geometry: SolidGeometry, end: BlendEnd, side: int) -> App.Vector:
    edge, index = edge_end(end.face.segment, end.end)
    normals = geometry.normals(edge, geometry.topology.edges[edge].ParameterRange[index])
    return normals[side ^ end.face.segment.route_at(end.end).entry.end]


def _ring(first: BlendEnd, neighbours: dict[BlendEnd, BlendEnd]) -> list[BlendEnd]:
    """The blends round a vertex in order; none if a sharp edge lies between two of them."""
    ring = [first]
    while (following := neighbours.get(ring[-1])) and following not in ring:
        ring.append(following)
    return ring if following == first else []
