"""Comb: a curvature comb on the selected edges."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete


def comb_call(picks: Sequence[Pick]) -> Call:
    """The call that combs the picked edges."""
    if not picks:
        raise Incomplete(tr("Pick the edges to comb, or a whole wire or sketch."))
    if any(pick.reference.kind == "Vertex" for pick in picks):
        raise HermiteError(tr("A vertex has no curvature. Pick an edge."))
    return Call("make_comb", [pick.reference for pick in picks])


COMMAND = Command(
    "Comb",
    "Curvature Comb",
    "Draws the curvature of edges as a comb, and marks the inflections and the minimum radius. "
    "Select edges, or a whole wire or sketch.",
    comb_call,
    takes_more=True,
)
