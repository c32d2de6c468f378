"""Continuity: grades the joints of the selected edges."""

from collections.abc import Sequence

from ..document.references import shape_of
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete


def continuity_call(picks: Sequence[Pick]) -> Call:
    sources = [pick.reference for pick in picks]
    if not sources:
        raise Incomplete(tr("Pick the first of two edges, or a whole wire or sketch."))
    if any(source.kind == "Vertex" for source in sources):
        raise HermiteError(tr("Pick the edges that meet at the vertex, not the vertex."))
    if len(sources) == 2:
        return Call("check_continuity", *sources)
    if len(sources) > 2:
        return Call("check_continuity", sources)
    edges = shape_of(sources[0]).Edges
    if len(edges) == 1 and (sources[0].kind == "Edge" or not edges[0].isClosed()):
        raise Incomplete(tr("Pick the second edge."))
    return Call("check_continuity", sources[0])


COMMAND = Command(
    "Continuity",
    "Check Continuity",
    "Reports the gap, angle, curvature jump and grade (G0 to G3) of joints. "
    "Select two edges, or a whole wire or sketch.",
    continuity_call,
)
