"""Bend: a channel in the selected straight edge."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..kernel.figures import round_size
from ..text import tr
from .base import Call, Command, expect


def bend_call(picks: Sequence[Pick]) -> Call:
    """The call that bends the picked line, with a size to suit its length."""
    from ..document.straights import straight_edge
    from ..features.bend import ADVICE

    expect(picks, tr("Pick the straight edge to bend."))
    depth = round_size(straight_edge(picks[0].reference, ADVICE).Length / 6)
    # The opening is then four depths wide.
    return Call("make_bend", picks[0].reference, depth, area=float(f"{2 * depth**2:.3g}"))


COMMAND = Command(
    "Bend",
    "Bend",
    "Makes a smooth channel of a given depth and cross-section area. Select a straight edge.",
    bend_call,
)
