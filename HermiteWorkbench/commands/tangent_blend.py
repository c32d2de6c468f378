"""Tangent Blend: a G1 blend between two selected edges or vertices."""

from collections.abc import Sequence
from functools import partial

from ..document.selection import Pick
from ..text import tr
from .base import Call, Command, expect


def blend_call(picks: Sequence[Pick], continuity: str) -> Call:
    """The call that blends the two picked edges or vertices."""
    from ..document.anchors import clicked_position

    positions = [clicked_position(*pick) for pick in picks[:2]]
    expect(
        picks,
        tr("Pick the first edge near the end to blend from, or a vertex."),
        tr("Pick the second edge near the end to blend to, or a vertex."),
    )
    return Call(
        "make_blend",
        *(pick.reference for pick in picks),
        continuity=continuity,
        start_at=positions[0],
        end_at=positions[1],
        wire=True,
    )


COMMAND = Command(
    "TangentBlend",
    "Tangent Blend",
    "Joins two edges with a tangent (G1) curve. "
    "Select two edges near the ends to join, or two vertices.",
    partial(blend_call, continuity="G1"),
)
