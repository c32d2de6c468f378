"""Keeps each radius of a variable Edge Blend at its end of a chain.

A chain runs the way of its first picked edge, and that turns round when, say, the sketch's line
is drawn again from its other end. So the blend remembers its chains, and which have turned.
"""

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..brep.matching import EdgeFinder, Picked
from ..kernel.dependencies import scipy_module
from ..kernel.vectors import norm
from ..operations.edge_blend.blending import EdgeBlender

# A chain has turned round if its ends have changed places to within this fraction of their
# distance. More would notice it amid larger edits, and mistake a neighbour for it sooner.
SAME_ENDS = 0.05


class Directions(NamedTuple):
    """Each open chain's own start and end in turn, and the indices of what is to be reversed."""

    ends: Sequence[App.Vector] = ()
    turned_chains: Sequence[int] = ()
    turned_picks: Sequence[int] = ()


def keep_directions(
    shape: Part.Shape, label: str, picks: Sequence[Picked], before: Directions
) -> Directions:
    """Finds the chains that run against their first direction. No pick may be reversed yet."""
    chains = [each for each in EdgeBlender(shape, label, picks).chains() if not each.closed]
    ends = [point for each in chains for point in (each.start, each.end)]
    turned = _turned_chains(ends, before) if ends and before.ends else []
    if not turned:
        return Directions(ends)
    finder = EdgeFinder([edge for index in turned for edge in chains[index].edges])
    sound = ((n, pick.shape) for n, pick in enumerate(picks) if not pick.shape.Degenerated)
    return Directions(ends, turned, [n for n, edge in sound if finder.overlapping(edge)])


def _turned_chains(ends: Sequence[App.Vector], before: Directions) -> list[int]:
    """Pairs the chains with the earlier ones by least squares, which no common shift upsets."""
    new, old = (np.reshape([tuple(p) for p in each], (-1, 2, 3)) for each in (ends, before.ends))
    along, against = (((new[:, None] - o) ** 2).sum(axis=(2, 3)) for o in (old, old[:, ::-1]))
    rows, columns = scipy_module("optimize").linear_sum_assignment(np.minimum(along, against))
    limits = (SAME_ENDS * norm(new[:, 1] - new[:, 0])) ** 2
    return [
        int(row)
        for row, column in zip(rows, columns, strict=True)
        if (against[row, column] < limits[row]) != (column in before.turned_chains)
    ]
