"""Continuity: grades the joints of the selected edges, or the seams of the selected faces."""

from collections.abc import Sequence

from ..document.references import shape_of
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete


def continuity_call(picks: Sequence[Pick]) -> Call:
    """Makes the call that compares two picks, or checks within one or more than two."""
    sources = [pick.reference for pick in picks]
    if not sources:
        raise Incomplete(tr("Pick the first of two edges or faces, or a whole wire or solid."))
    if any(source.kind == "Vertex" for source in sources):
        raise HermiteError(tr("Pick the edges that meet at the vertex, not the vertex."))
    if len(sources) == 2:
        return Call("check_continuity", *sources)
    shapes = [shape_of(source) for source in sources]
    if len(sources) > 2:
        return Call("check_continuity", sources, seams=all(s.Faces for s in shapes) or None)
    if sources[0].kind == "Face":
        if shape_of(sources[0].sibling()).Shells:
            raise Incomplete(tr("Pick the face next to it."))
    # Loose flat faces, such as letters, have outlines to check but no seams.
    elif len(shapes[0].Faces) > 1 and (shapes[0].Shells or shapes[0].findPlane() is None):
        return Call("check_continuity", sources[0], seams=True)
    edges = shapes[0].Edges
    if len(edges) == 1 and (sources[0].kind == "Edge" or not edges[0].isClosed()):
        raise Incomplete(tr("Pick the second edge."))
    return Call("check_continuity", sources[0])


COMMAND = Command(
    "Continuity",
    "Check Continuity",
    "Reports the gap, angle, curvature jump and grade (G0 to G3) of joints and seams. "
    "Select two edges or faces, or a whole wire, sketch or solid.",
    continuity_call,
)
