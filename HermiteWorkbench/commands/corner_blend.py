"""Corner Blend: rounds selected vertices, all corners of an outline, or where two lines meet."""

from collections.abc import Sequence

from ..document.references import shape_of
from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, Incomplete


def corner_call(picks: Sequence[Pick]) -> Call:
    from ..features.corner_blend import source_chains, vertex_points
    from ..operations.corner_blend.rounding import suitable_setback

    if not picks:
        raise Incomplete(tr("Pick the corners to round, a face or sketch, or two straight edges."))
    found = [pick.reference for pick in picks]
    if len(found) == 1 and len(shape_of(found[0]).Edges) == 1 and not shape_of(found[0]).isClosed():
        raise Incomplete(tr("Pick the edge on the other side of the corner."))
    vertices = [each for each in found if each.kind == "Vertex"]
    sources = [each for each in found if each.kind != "Vertex"]
    sources = sources or list(dict.fromkeys(each.sibling() for each in vertices))
    flips = _flips(picks)
    return Call(
        "make_corner_blend",
        sources[0] if len(sources) == 1 else sources,
        *([vertices] if vertices else []),
        setback=suitable_setback(source_chains(sources, flips), vertex_points(vertices) or None),
        flip=flips if any(flips) else None,
    )


def _flips(picks: Sequence[Pick]) -> tuple[bool, ...]:
    """Of two lines that cross, the clicked parts stay."""
    from ..document.straights import is_straight
    from ..operations.corner_blend.outlines import clicked_flips

    edges = [shape_of(pick.reference) for pick in picks[:3] if pick.reference.kind == "Edge"]
    if len(picks) != 2 or len(edges) != 2 or not all(is_straight(edge) for edge in edges):
        return False, False
    return clicked_flips(edges, [p.reference.label for p in picks], [p.point for p in picks])


COMMAND = Command(
    "CornerBlend",
    "Corner Blend",
    "Rounds corners with no jump in curvature (G2). Select a sketch, wire or face for all its "
    "corners, some of its vertices, or two straight edges that would meet.",
    corner_call,
    takes_more=True,
)
