"""The straight edges that references and anchors stand for."""

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..kernel.vectors import Array, unit
from ..occ.shapes import array
from ..occ.straights import is_straight
from .anchors import Anchor
from .references import Reference, element_of

__all__ = ["direction_of", "is_straight", "straight_edge"]


def straight_edge(
    source: Reference, advice: str, seen_from: App.DocumentObject | None = None
) -> Part.Edge:
    """Reads the edge that a reference names, and refuses a curved one with this advice."""
    edge = element_of(source, ("Edge",), seen_from)
    if not is_straight(edge):
        raise HermiteError(f"{source.label} is not a straight edge. {advice}")
    return edge


def direction_of(anchor: Anchor, advice: str) -> Array:
    """The direction in which a straight edge leads up to its anchor."""
    if anchor.approach is None or not is_straight(anchor.approach.edge):
        raise HermiteError(f"{anchor.label} is not a straight edge. {advice}")
    return unit(array(anchor.approach.stop - anchor.approach.start))
