"""Corner Blend: rounds selected vertices, all corners of an outline, or where two lines meet."""

from collections.abc import Sequence

from ..document.references import shape_of
from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, Incomplete


def corner_call(picks: Sequence[Pick]) -> Call:
    """Turns the selection into a call of `make_corner_blend`, with a radius that suits it."""
    from ..features.corner_blend_sources import source_outlines, vertex_points
    from ..operations.corner_blend.rounding import suitable_radius

    if not picks:
        raise Incomplete(tr("Pick the corners to round, a face or sketch, or two straight edges."))
    found = [pick.reference for pick in picks]
    if len(found) == 1 and len(shape_of(found[0]).Edges) == 1 and not shape_of(found[0]).isClosed():
        raise Incomplete(tr("Pick the edge on the other side of the corner."))
    vertices = [each for each in found if each.kind == "Vertex"]
    sources = [each for each in found if each.kind != "Vertex"]
    sources = sources or list(dict.fromkeys(each.sibling() for each in vertices))
    flips = _flips(picks)
    chains = source_outlines(sources, flips).chains
    return Call(
        "make_corner_blend",
        sources[0] if len(sources) == 1 else sources,
        *([vertices] if vertices else []),
        radius=suitable_radius(chains, vertex_points(vertices) or None),
        shrink=True,
        flip=flips if any(flips) else None,
    )


def _flips(picks: Sequence[Pick]) -> tuple[bool, ...]:
    """Chooses the flips that keep the clicked parts of two lines that cross."""
    from ..occ.straights import is_straight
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
