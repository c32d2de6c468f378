"""Offset: the selected planar curves or faces, a distance away."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..kernel.figures import round_size
from ..text import tr
from .base import Call, Command, Incomplete

# The first distance, as a fraction of the source's size, and of the width of its faces.
SIZE_FRACTION = 0.05
WIDTH_FRACTION = 0.25


def offset_call(picks: Sequence[Pick]) -> Call:
    """Turns the selection into a call of `make_offset`, with a distance that suits it."""
    from ..document.offset_sources import gather_sources
    from ..occ.wires import LARGEST_COORDINATE

    if not picks:
        raise Incomplete(tr("Pick planar edges or a face, or a whole wire, sketch or text."))
    if any(pick.reference.kind == "Vertex" for pick in picks):
        raise HermiteError(tr("A vertex has no offset. Pick an edge or a face."))
    sources = [pick.reference for pick in picks]
    shape = gather_sources(sources)[0]
    # A line of text is long, but its offset should suit one letter.
    distance = SIZE_FRACTION * max(each.BoundBox.DiagonalLength for each in shape.Wires or [shape])
    if shape.Faces and shape.Area > 0:
        distance = min(distance, WIDTH_FRACTION * 2 * shape.Area / shape.Length)
    if not 0 < distance < LARGEST_COORDINATE:
        raise HermiteError(tr("The selection has no length, or no end. Pick another edge."))
    return Call("make_offset", sources, round_size(distance), split_closed=True)


COMMAND = Command(
    "Offset",
    "Offset",
    "Offsets planar curves or faces, trims away loops and collisions, and checks the result. "
    "Select edges or a face, or a whole wire, sketch or text.",
    offset_call,
    takes_more=True,
)
