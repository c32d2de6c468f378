"""Edge Blend: G2 fillets on the selected edges or faces of a solid."""

from collections.abc import Sequence

from ..document.references import Reference, shape_of
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete

# The first setback, as a share of the solid's diagonal: plain to see, and seldom too large.
SHARE_OF_SOLID = 0.1
# Where that does not fit, the share of the largest setback that does. Half leaves room for a
# second blend across the same face.
SHARE_OF_LIMIT = 0.5


def edge_blend_call(picks: Sequence[Pick]) -> Call:
    from ..features.edge_blend import at_tip, body_of, edge_blender, one_shape
    from ..progress import progress

    if any(pick.reference.kind == "Vertex" for pick in picks):
        raise HermiteError(tr("A vertex cannot be blended. Pick the edges that meet there."))
    elements = [at_tip(pick.reference) for pick in picks if pick.reference.kind != "Object"]
    if not elements:
        raise Incomplete(tr("Pick the edges of a solid to blend, or faces to blend all round."))
    source = one_shape(elements)
    body = body_of(source)
    base = source if body is None or body.Tip is None else Reference(body.Tip, "")
    blender = edge_blender(base, elements, "Setback", base.owner)
    wanted = _round(SHARE_OF_SOLID * shape_of(base, base.owner).BoundBox.DiagonalLength)
    with progress("Blending edges") as report:
        setback = blender.largest_size(wanted, report)
    if setback < wanted:
        setback = _round(SHARE_OF_LIMIT * setback)
    return Call("make_edge_blend", source, [each.element for each in elements], setback=setback)


def _round(size: float) -> float:
    return float(f"{size:.1g}")


COMMAND = Command(
    "EdgeBlend",
    "Edge Blend",
    "Rounds edges of a solid with curvature-continuous (G2) fillets. "
    "Select edges, or faces to round all their edges.",
    edge_blend_call,
    takes_more=True,
)
