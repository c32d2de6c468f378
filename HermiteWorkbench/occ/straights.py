"""Straight edges, whatever kind of curve they are stored as."""

import FreeCAD as App
import Part

from ..kernel.tolerances import SHORTEST_EDGE
from ..kernel.vectors import CONFUSION, across, norm, unit
from .edges import spread_points

# An edge longer than its chord by this fraction has a bump between the points that were tested.
BUMP = 1e-6


def is_straight(edge: Part.Edge) -> bool:
    """Tells whether an edge is a line, or a spline that lies on one."""
    if isinstance(edge.Curve, Part.Line):
        return True
    points = spread_points([edge])
    offsets = points - points[0]
    if norm(across(offsets, unit(offsets[-1]))).max() > CONFUSION / 10:
        return False
    return bool(edge.Length <= (1 + BUMP) * norm(offsets[-1]))


def line_between(start: App.Vector, stop: App.Vector, direction: App.Vector) -> list[Part.Edge]:
    """Makes a line, or nothing if `stop` is not ahead of `start`."""
    is_ahead = (stop - start).dot(direction) > SHORTEST_EDGE / 2 * direction.Length
    return [Part.makeLine(start, stop)] if is_ahead else []
