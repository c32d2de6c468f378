"""Follows the edge that gives a blend's vertex its tangent, when the source is renumbered.

`StartEdge` and `EndEdge` hold a number, which FreeCAD cannot follow. So a hidden link to the same
edge goes with each. Where that link fails, because the edge was split or redrawn or has no name,
the direction in which the blend last set out tells which edge is meant.
"""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App

from ..document.anchors import Anchor, edges_at
from ..document.element_names import has_name
from ..document.references import element_of, linked, required
from ..kernel.errors import HermiteError
from ..kernel.vectors import norm
from ..occ.shapes import array, vector
from .edge_pair import SIDES
from .properties import LINK, Property

# Radians. Edges at one vertex differ by far more, unless they are tangent.
SAME_DIRECTION = 1e-6

PROPERTIES = tuple(
    Property(f"{side}Edge{name}", kind, side, tip)
    for side in SIDES
    for name, kind, tip in (
        ("Link", LINK, "The edge whose number is given"),
        ("Direction", "Vector", "The direction in which that edge last reached the vertex"),
    )
)


def link_edge(obj: App.DocumentObject, side: str) -> None:
    """Links the edge whose number has just been set, and forgets the one before."""
    number, sources = getattr(obj, f"{side}Edge"), linked(obj, side)
    edge = sources[0].sibling(f"Edge{number}") if number > 0 and sources else None
    setattr(obj, f"{side}EdgeLink", edge and (edge.owner, [edge.path]))
    setattr(obj, f"{side}EdgeDirection", App.Vector())


def present_number(obj: App.DocumentObject, side: str) -> int:
    """The number that the chosen edge has now; 0 if none is chosen."""
    number, source = getattr(obj, f"{side}Edge"), required(obj, side)[0]
    edges = [each for each in linked(obj, f"{side}EdgeLink") if each.sibling() == source.sibling()]
    if not number or not edges or source.kind != "Vertex":
        return int(number)
    meeting = edges_at(element_of(source, ("Vertex",), obj), source, obj)
    followed = {f"Edge{each}": each for each in meeting}.get(edges[0].element)
    direction = array(getattr(obj, f"{side}EdgeDirection"))
    aligned = [
        each
        for each, anchors in meeting.items()
        if any(norm(anchor.tangent - direction) <= SAME_DIRECTION for anchor in anchors)
    ]
    if len(aligned) == 1 and (followed is None or not has_name(edges[0])):
        return aligned[0]
    if followed is None and direction.any():
        raise HermiteError(
            f"The edge that gave {source.label} its tangent no longer ends there. "
            f"Choose {side}Edge again."
        )
    return int(number) if followed is None else followed


def outputs(obj: App.DocumentObject, held: Sequence[Anchor]) -> dict[str, Any]:
    """The numbers and directions to store after a recompute; the numbers come first."""
    values: dict[str, Any] = {}
    for side, anchor in zip(SIDES, held, strict=True):
        if number := present_number(obj, side):
            edge = required(obj, side)[0].sibling(f"Edge{number}")
            if number != getattr(obj, f"{side}Edge") or linked(obj, f"{side}EdgeLink") != [edge]:
                values[f"{side}Edge"] = number
            sense = -1 if getattr(obj, f"{side}Flip") else 1
            values[f"{side}EdgeDirection"] = vector(sense * anchor.tangent)
    return values
