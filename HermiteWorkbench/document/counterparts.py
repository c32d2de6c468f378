"""Finds the element of a shape that stands where an element of a nearly equal shape stood."""

import numpy as np
import Part

from ..kernel.dependencies import scipy_module
from ..kernel.vectors import Array, norm
from .element_names import PLURALS

# Millimetres within which two elements are the same: above the error of any fitted contact curve.
SAME_PLACE = 1e-3


class ElementFinder:
    """Looks up elements in `shape`, which may have moved by up to `tolerance` millimetres."""

    def __init__(self, shape: Part.Shape, tolerance: float) -> None:
        self._shape, self._tolerance = shape, tolerance
        self._measured: dict[str, tuple[list[Part.Shape], Array]] = {}

    def find(self, wanted: Part.Shape) -> str | None:
        """Gives a name such as "Face3": of the same element, a piece of it, or a close one."""
        kind = wanted.ShapeType
        if kind not in self._measured:
            elements = getattr(self._shape, PLURALS[kind])
            self._measured[kind] = elements, np.array([_measures(each) for each in elements])
        elements, measures = self._measured[kind]
        if not elements:
            return None
        distances = norm(measures - _measures(wanted))
        nearest = int(distances.argmin())
        if kind == "Edge" and distances[nearest] > SAME_PLACE:
            for index in distances.argsort():
                if _overlap(elements[index], wanted):
                    return f"Edge{index + 1}"
        return f"{kind}{nearest + 1}" if distances[nearest] <= self._tolerance else None


def keeps_vertices(before: Part.Shape, after: Part.Shape, tolerance: float) -> bool:
    """Tells whether every vertex of `before` lies within `tolerance` of the surface of `after`."""
    vertices = before.Vertexes
    if not vertices or not after.Vertexes:
        return not vertices
    tree = scipy_module("spatial").cKDTree([tuple(each.Point) for each in after.Vertexes])
    distances, _ = tree.query([tuple(each.Point) for each in vertices])
    skin = Part.Compound(after.Faces or after.Edges or after.Vertexes)
    return all(
        skin.distToShape(vertices[index])[0] <= tolerance
        for index in np.flatnonzero(distances > tolerance)
    )


def _measures(element: Part.Shape) -> list[float]:
    """The centre, and a size that tells concentric elements apart."""
    if element.ShapeType == "Vertex":
        return [*element.Point, 0.0]
    if element.ShapeType == "Face":
        return [*element.CenterOfMass, abs(element.Area) ** 0.5 / 2]
    if element.Degenerated:
        return [*element.Vertexes[0].Point, 0.0]
    return [*element.CenterOfMass, element.Length / 4]


def _overlap(first: Part.Edge, second: Part.Edge) -> bool:
    """Tells whether the shorter edge is a piece of the longer."""
    box = first.BoundBox
    box.enlarge(SAME_PLACE)
    if first.Degenerated or second.Degenerated or not box.intersect(second.BoundBox):
        return False
    piece, whole = sorted((first, second), key=lambda edge: edge.Length)
    points = piece.discretize(5)[1:-1]
    return all(whole.distToShape(Part.Vertex(point))[0] <= SAME_PLACE for point in points)
