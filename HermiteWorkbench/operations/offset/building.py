"""Turns the kernel's paths into wires and faces."""

import cmath

import FreeCAD as App
import Part

from ...kernel.offset.strokes import Arc, Line, Path, Stroke
from ...kernel.plane import Plane
from ...occ.shapes import to_edge, vector


class Builder:
    """Builds in a plane."""

    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        self.origin, self.normal = vector(plane.origin), vector(plane.normal)
        self.x, self.y = vector(plane.x_axis), vector(plane.y_axis)

    def point(self, flat: complex) -> App.Vector:
        return self.origin + self.x * flat.real + self.y * flat.imag

    def edge(self, stroke: Stroke) -> Part.Edge:
        if isinstance(stroke, Line):
            return Part.LineSegment(self.point(stroke.start), self.point(stroke.stop)).toShape()
        if isinstance(stroke, Arc):
            ray = stroke.start - stroke.centre
            axis = self.normal if stroke.sweep > 0 else -self.normal
            circle = Part.Circle(self.point(stroke.centre), axis, abs(ray))
            circle.XAxis = (self.x * ray.real + self.y * ray.imag) / abs(ray)
            return circle.toShape(0, min(abs(stroke.sweep), 2 * cmath.pi))
        flat = stroke.poles[:, :2] @ [self.plane.x_axis, self.plane.y_axis]
        return to_edge(stroke.with_poles(self.plane.origin + flat))

    def wire(self, path: Path) -> Part.Wire:
        return Part.Wire([self.edge(stroke) for stroke in path.strokes])

    def face(self, wires: list[Part.Wire]) -> Part.Face:
        """From an anticlockwise wire and its clockwise holes."""
        return Part.Face(Part.Plane(self.origin, self.normal), wires)
