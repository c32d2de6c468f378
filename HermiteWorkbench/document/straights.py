"""Straight edges, whatever kind of curve they are stored as, and wires that include them."""

from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..kernel.tolerances import SHORTEST_EDGE
from ..kernel.vectors import CONFUSION, Array, across, norm, unit
from ..occ.edges import spread_points
from ..occ.shapes import array
from .anchors import Anchor
from .references import Reference, element_of


def is_straight(edge: Part.Edge) -> bool:
    if isinstance(edge.Curve, Part.Line):
        return True
    points = spread_points([edge])
    offsets = points - points[0]
    if norm(across(offsets, unit(offsets[-1]))).max() > CONFUSION / 10:
        return False
    # The length gives away a bump that lies between the points.
    return bool(edge.Length <= (1 + 1e-6) * norm(offsets[-1]))


def straight_edge(
    source: Reference, advice: str, seen_from: App.DocumentObject | None = None
) -> Part.Edge:
    edge = element_of(source, ("Edge",), seen_from)
    if not is_straight(edge):
        raise HermiteError(f"{source.label} is not a straight edge. {advice}")
    return edge


def direction_of(anchor: Anchor, advice: str) -> Array:
    """The direction in which a straight edge leads up to its anchor."""
    if anchor.run is None or not is_straight(anchor.run.edge):
        raise HermiteError(f"{anchor.label} is not a straight edge. {advice}")
    return unit(array(anchor.run.stop - anchor.run.start))


def line_between(start: App.Vector, stop: App.Vector, direction: App.Vector) -> list[Part.Edge]:
    """A line, or nothing if `stop` is not ahead of `start`."""
    is_ahead = (stop - start).dot(direction) > SHORTEST_EDGE / 2 * direction.Length
    return [Part.makeLine(start, stop)] if is_ahead else []


def wire_of(edges: Sequence[Part.Edge], gap: float = 0.0) -> Part.Wire:
    """From edges in order, up to `gap` apart. `Part.Wire` would take quadratic time."""
    wires = Part.Compound(edges).connectEdgesToWires(False, CONFUSION + 2 * gap).Wires
    if len(wires) != 1:
        raise HermiteError(
            f"OpenCASCADE could not join the result into one wire (it made {len(wires)}). "
            "Close the gaps in the source, or move it nearer to the origin."
        )
    return wires[0]
