"""Blend Surface: a surface between two selected edges or chains of edges."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, Incomplete
from .fill import edge_list, first_continuity


def blend_surface_call(picks: Sequence[Pick]) -> Call:
    """The picks fall into two chains. Opposite a loop, one edge stands for its whole loop."""
    from ..document.face_edges import edge_chains, loop_through

    chains = edge_chains([pick.reference for pick in picks])
    if not chains:
        raise Incomplete(tr("Pick an edge of a face, or a chain of edges."))
    if len(chains) == 1:
        raise Incomplete(tr("Pick the edge or the chain on the other side."))
    if len(chains) > 2:
        raise Incomplete(tr("The edges form more than two chains. Pick the edges that join them."))
    sides = [edges for edges, _ in chains]
    if any(closed for _, closed in chains):
        loops = [edges if closed else loop_through(edges) for edges, closed in chains]
        if not all(loops):
            raise Incomplete(tr("One side is closed. Pick the rest of the other side's loop."))
        sides = list(filter(None, loops))
    grades = tuple(map(first_continuity, sides))
    continuity = None if grades == ("G2", "G2") else grades
    return Call("make_blend_surface", *map(edge_list, sides), continuity=continuity)


COMMAND = Command(
    "BlendSurface",
    "Blend Surface",
    "Joins the edges of two faces with a curvature-continuous (G2) surface. "
    "Select an edge, or a chain of edges, on each side.",
    blend_surface_call,
    takes_more=True,
)
