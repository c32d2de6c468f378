"""Transition: a G2 cubic between the selected arc and line."""

from collections.abc import Sequence

from ..document.references import element_of
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, expect


def transition_call(picks: Sequence[Pick]) -> Call:
    """The call that joins the picked arc and line, in either order."""
    from ..document.anchors import clicked_position
    from ..occ.straights import is_straight
    from ..operations.transition import ADVICE, circle_of

    edges = [element_of(pick.reference, ("Edge",)) for pick in picks[:2]]
    straight = [is_straight(edge) for edge in edges]
    for pick, edge, is_line in zip(picks, edges, straight, strict=False):
        if not is_line and circle_of(edge) is None:
            raise HermiteError(f"{pick.reference.label} is no arc and no line. {ADVICE}")
    second = tr("Pick the circular arc near the end to blend from.")
    if straight[:1] == [False]:
        second = tr("Pick the straight edge near the end to blend to.")
    expect(picks, tr("Pick a circular arc or a straight edge near the end to blend."), second)
    if straight[0] == straight[1]:
        raise HermiteError(f"Both edges are {'lines' if straight[0] else 'arcs'}. {ADVICE}")
    arc, line = picks[::-1] if straight[0] else picks
    is_circle = edges[straight[0]].isClosed()
    return Call(
        "make_transition",
        arc.reference,
        line.reference,
        start_at=None if is_circle else clicked_position(*arc),
        end_at=clicked_position(*line),
        # The ends slide, so the curve alone would seldom touch both edges.
        output="Joined",
        wire=True,
    )


COMMAND = Command(
    "Transition",
    "Transition",
    "Eases a circular arc into a line, with a curvature that falls steadily where it can (G2). "
    "Select the arc and the straight edge near the ends to join.",
    transition_call,
)
