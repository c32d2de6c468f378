"""Says where a blend that was built is less smooth than it should be."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ...brep.geometry import SMOOTH
from ...kernel.surface_match import LIMITS
from .corners import CornerPatch
from .faces import BlendFace

MOST_NAMED = 8


def list_edges(name: Callable[[int], str], edges: Iterable[int]) -> str:
    """Names the first few edges, and counts the rest."""
    names = list(dict.fromkeys(map(name, sorted(edges))))
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + f" and {more} more" * (more > 0)


def smoothness_notes(
    name: Callable[[int], str], blends: Sequence[BlendFace], corners: Sequence[CornerPatch]
) -> list[str]:
    """Gives notes on corners that miss G2, and on kinks along a chain."""
    notes = [
        f"The corner at the end of {name(corner.edge)} is only nearly G2."
        for corner in corners
        if corner.patch and max(np.divide(corner.patch.mismatch, LIMITS)[1:]) > 1
    ]
    if kinked := [each for each in blends if each.kink > SMOOTH]:
        angle = math.ceil(10 * math.degrees(max(each.kink for each in kinked))) / 10
        notes.append(
            f"The blend of {list_edges(name, (each.edge for each in kinked))} has a kink of up to "
            f"{angle:.1f}°, where it crosses between faces that are not G2, as on to a Fillet."
        )
    return notes
