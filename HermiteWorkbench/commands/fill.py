"""Fill: a surface that closes the selected hole or open end."""

from collections.abc import Sequence
from typing import Any

from ..document.references import Reference
from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, Incomplete


def fill_call(picks: Sequence[Pick]) -> Call:
    """Makes the call for the picks. Some edges of a hole in one shape stand for all of them."""
    from ..document.face_edges import edge_chains, loop_through

    chains = edge_chains([pick.reference for pick in picks])
    if not chains:
        raise Incomplete(tr("Pick an edge of the hole, or of the open end."))
    if len(chains) > 1 and any(closed for _, closed in chains):
        raise Incomplete(tr("The edges belong to several loops. Pick those of one hole."))
    edges = [edge for chain, _ in chains for edge in chain]
    loop = edges if chains[0][1] else loop_through(edges)
    if loop is None:
        raise Incomplete(tr("Pick the other edges round the hole."))
    grade = first_continuity(loop)
    return Call("make_fill", edge_list(loop), continuity=None if grade == "G2" else grade)


def first_continuity(edges: Sequence[Reference]) -> str:
    """Suggests G2, unless an edge has no face to continue."""
    from ..document.face_edges import face_edges

    return "G2" if all(each.faces for each in face_edges(edges)) else "G0"


def edge_list(edges: Sequence[Reference]) -> Any:
    """The edges as a macro's argument, with their object named once if they share it."""
    if len(edges) > 1 and all(each.owner is edges[0].owner for each in edges):
        return edges[0].owner, [each.path for each in edges]
    return list(edges) if len(edges) > 1 else edges[0]


COMMAND = Command(
    "Fill",
    "Fill",
    "Closes a hole, or caps an open end, with a curvature-continuous (G2) surface. "
    "Select the edges round it; within one shape, one edge is enough.",
    fill_call,
    takes_more=True,
)
