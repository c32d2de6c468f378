"""Parallel Blend: an S or a U between two selected parallel edges."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, expect


def parallel_call(picks: Sequence[Pick]) -> Call:
    """The call that blends the two picked lines, which must be parallel."""
    from ..document.anchors import EndSettings, anchors, clicked_position, nearest_positions
    from ..document.straights import straight_edge
    from ..operations.parallel_blend import parallel_directions

    sources = [pick.reference for pick in picks]
    for source in sources[:2]:
        straight_edge(source, "Parallel Blend joins straight edges.")
    expect(
        picks,
        tr("Pick the first straight edge near the end to blend from."),
        tr("Pick a parallel edge near the end to blend to."),
    )
    positions = nearest_positions(sources, [clicked_position(*pick) for pick in picks])
    parallel_directions(
        *anchors([EndSettings(*each) for each in zip(sources, positions, strict=True)])
    )
    return Call(
        "make_parallel_blend", *sources, start_at=positions[0], end_at=positions[1], wire=True
    )


COMMAND = Command(
    "ParallelBlend",
    "Parallel Blend",
    "Joins two parallel lines with an S or a U, of a given length or steepness if you wish. "
    "Select two parallel straight edges near the ends to join.",
    parallel_call,
)
