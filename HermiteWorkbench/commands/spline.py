"""Spline: a smooth curve through the selected vertices, in picking order."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import FreeCAD as App

from ..document.references import Reference, element_of, shape_of
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete

# An edge is continued unasked if it misses the next point by less than the angle of this cosine,
# about 100°. A wider angle would bend the curve back; a narrower one would leave a kink.
LEAST_AIM = -0.17


def spline_call(picks: Sequence[Pick]) -> Call:
    """The call for these picks. Free ends of edges that face the curve are continued."""
    from ..document.spline.points import PointSet, read_groups

    if _mean_a_wire([pick.reference for pick in picks]):
        picks = [Pick(picks[0].reference.sibling())]
    sources, edges = _points_and_edges(picks)
    groups = read_groups(sources)
    found = PointSet(groups)
    if len(found.points) < 2:
        raise Incomplete(
            tr("Pick vertices in the order of the curve, or a wire or a Points object.")
        )

    # Between a wire's or a cloud's points, a source's place is not its point's index.
    indices = [0, *accumulate(len(group.points) for group in groups)]
    tangents = {indices[place]: edge for place, edge in edges.items()}
    for place, index, neighbour in (0, 0, 1), (-1, indices[-1] - 1, -2):
        edge = _edge_to_continue(sources[place], found.points[neighbour])
        if edge is not None:
            tangents.setdefault(index, edge)
    return Call(
        "make_spline",
        sources if len(sources) > 1 else sources[0],
        tangents=[tangents.get(index) for index in range(indices[-1])] if tangents else None,
        corners="Auto",
        wire=True,
        split_closed=True,
    )


def _mean_a_wire(picked: Sequence[Reference]) -> bool:
    """Whether the picks stand for a whole wire.

    A click on a wire picks one of its edges, and a box picks all.
    """
    from ..occ.outlines import read_outlines

    if {each.kind for each in picked} != {"Edge"} or len({each.sibling() for each in picked}) > 1:
        return False
    shape = shape_of(picked[0].sibling())
    count = shape.countElement("Edge")
    if count < 2 or len(picked) not in (1, count) or shape.Solids:
        return False
    return len(read_outlines([shape], split=False).chains) == 1


def _points_and_edges(picks: Sequence[Pick]) -> tuple[list[Reference], dict[int, Reference]]:
    """The sources of points, and the picked edges by the place of their vertex among these.

    An edge with no picked vertex at either end brings the one nearest to the click.
    """
    sources: list[Reference] = []
    edges: dict[Reference, Reference] = {}
    picked = {pick.reference for pick in picks}
    for source, click in picks:
        if source.kind != "Edge":
            sources.append(source)
            continue
        ends = _vertices_of(source, click)
        chosen = [vertex for vertex in ends if vertex in picked]
        if not chosen:
            chosen = ends[:1]
            sources += chosen
        for vertex in chosen:
            if edges.setdefault(vertex, source) != source:
                message = tr("{} already takes its tangent from another edge. Pick only one.")
                raise HermiteError(message.format(vertex.label))
    return sources, {sources.index(vertex): edge for vertex, edge in edges.items()}


def _vertices_of(edge: Reference, click: App.Vector | None) -> list[Reference]:
    """An edge's vertices, the one nearest to the click first."""
    own = element_of(edge, ("Edge",)).Vertexes
    own.sort(key=lambda vertex: 0 if click is None else (vertex.Point - click).Length)
    points = [vertex.Point for vertex in shape_of(edge.sibling()).Vertexes]
    return [edge.sibling(f"Vertex{points.index(vertex.Point) + 1}") for vertex in own]


def _edge_to_continue(source: Reference, target: Any) -> Reference | None:
    """The edge whose free end this vertex is, if it heads for the next point rather than away."""
    from ..document.anchors import edges_at

    if source.kind != "Vertex":
        return None
    meeting = edges_at(element_of(source, ("Vertex",)), source)
    ends = [(number, anchor) for number, anchors in meeting.items() for anchor in anchors]
    if len(ends) != 1:
        return None
    number, anchor = ends[0]
    try:
        anchor.outward(2)
    except HermiteError:
        return None
    return source.sibling(f"Edge{number}") if anchor.aim(target) > LEAST_AIM else None


COMMAND = Command(
    "Spline",
    "Spline",
    "Draws a smooth curve through points. Select vertices in order, or a wire or a Points object. "
    "Add an edge that ends at a vertex to continue it.",
    spline_call,
    takes_more=True,
)
