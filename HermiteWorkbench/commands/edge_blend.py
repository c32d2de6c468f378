"""Edge Blend: G2 fillets on the selected edges or faces of a solid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..document.references import Reference
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete

if TYPE_CHECKING:
    import Part

# The first radius at most, as a fraction of the thinnest side: plain to see, and modest.
FRACTION_OF_SIDE = 0.25
# Where that does not fit, the fraction of the largest radius that does. Half leaves room for a
# second blend across the same face.
FRACTION_OF_LIMIT = 0.5
# The faces at this many of the picked edges are measured; more would slow the first click.
MEASURED_EDGES = 50
# Keeps a power of ten in its own decade.
EXPONENT_ROUND_OFF = 1e-9
# Keeps a measured 1.9999999 from being rounded down to 1.
DIGIT_ROUND_OFF = 1e-6


def edge_blend_call(picks: Sequence[Pick]) -> Call:
    """Gives the call that blends the picks with a modest radius that fits."""
    from ..features.edge_blend_sources import at_tip, body_of, one_shape, picked_edges, shape_reader
    from ..operations.edge_blend.blending import EdgeBlender
    from ..operations.edge_blend.settings import BlendSettings
    from ..progress import progress

    if any(pick.reference.kind == "Vertex" for pick in picks):
        raise HermiteError(tr("A vertex cannot be blended. Pick the edges that meet there."))
    elements = [at_tip(pick.reference) for pick in picks if pick.reference.kind != "Object"]
    if not elements:
        raise Incomplete(tr("Pick the edges of a solid to blend, or faces to blend all round."))
    source = one_shape(elements)
    body = body_of(source)
    base = source if body is None or body.Tip is None else Reference(body.Tip, "")
    read = shape_reader(base.owner)
    edges = picked_edges(elements, read)
    blender = EdgeBlender(read(base), base.label, edges)
    side = _thinnest_side(read(source), [each.shape for each in edges[:MEASURED_EDGES]])
    wanted = _round_down(FRACTION_OF_SIDE * side)
    settings = BlendSettings("Radius", wanted, profile="Round", corners="Smooth")
    with progress("Blending edges") as report:
        radius = blender.largest_size(settings, report)
    if radius < wanted:
        radius = _round_down(FRACTION_OF_LIMIT * radius)
    return Call("make_edge_blend", source, [each.element for each in elements], radius=radius)


def _thinnest_side(shape: Part.Shape, edges: Sequence[Part.Edge]) -> float:
    """The least of the shape's extents and of the widths of the faces at these edges.

    Twice the area over the perimeter is the width of a strip or a ring, however it is turned.
    """
    import Part

    box = shape.BoundBox
    faces = [face for edge in edges for face in shape.ancestorsOfType(edge, Part.Face)]
    widths = [2 * face.Area / face.Length for face in faces]
    return float(min(each for each in (box.XLength, box.YLength, box.ZLength, *widths) if each > 0))


def _round_down(size: float) -> float:
    """To one significant digit."""
    unit = 10.0 ** math.floor(math.log10(size) + EXPONENT_ROUND_OFF)
    return float(f"{math.floor(size / unit + DIGIT_ROUND_OFF) * unit:.1g}")


COMMAND = Command(
    "EdgeBlend",
    "Edge Blend",
    "Rounds edges of a solid with curvature-continuous (G2) fillets. "
    "Select edges, or faces to round all their edges.",
    edge_blend_call,
    takes_more=True,
)
