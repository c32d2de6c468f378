"""The angle of a solid at one of its edges, found without reading the rest of the solid."""

import math
from typing import NamedTuple

import FreeCAD as App
import Part

# Faces whose normals differ by fewer radians count as tangent. Loose enough for imported solids.
LEAST_TURN = 1e-3


class Wedge(NamedTuple):
    """At `point` the normal turns by `turn` radians: more than 0 if convex, less if concave.

    `inward` is the unit direction from the edge into the larger of its two faces.
    """

    point: App.Vector
    turn: float
    inward: App.Vector


def wedge_at(shape: Part.Shape, edge: Part.Edge, fraction: float = 0.5) -> Wedge | None:
    """Measures one of the shape's edges at a fraction of its range; None unless it is sharp."""
    faces = [] if edge.Degenerated else shape.ancestorsOfType(edge, Part.Face)
    if len(faces) != 2 or faces[0].isSame(faces[1]):
        return None
    faces.sort(key=lambda face: -face.BoundBox.DiagonalLength)
    parameter = edge.FirstParameter + fraction * (edge.LastParameter - edge.FirstParameter)
    point = edge.valueAt(parameter)
    try:
        first, second = (face.normalAt(*face.Surface.parameter(point)) for face in faces)
        tangent = edge.tangentAt(parameter)
    except Part.OCCError:
        return None
    if next(filter(edge.isSame, faces[0].Edges)).Orientation == "Reversed":
        tangent = -tangent
    turn = math.atan2(first.cross(second).dot(tangent), first.dot(second))
    return Wedge(point, turn, first.cross(tangent)) if abs(turn) > LEAST_TURN else None
