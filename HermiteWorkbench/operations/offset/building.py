"""Turns the kernel's paths into wires and faces."""

from math import tau

import FreeCAD as App
import Part

from ...kernel.offset.strokes import Arc, Line, Stroke, StrokePath
from ...kernel.plane import Plane
from ...occ.shapes import to_edge, vector


class PlanarBuilder:
    """Builds OpenCASCADE's shapes from complex points in a plane."""

    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        self.origin, self.normal = vector(plane.origin), vector(plane.normal)
        self.x, self.y = vector(plane.x_axis), vector(plane.y_axis)

    def point(self, flat: complex) -> App.Vector:
        """Gives a point of the plane in space."""
        return self.origin + self.x * flat.real + self.y * flat.imag

    def edge(self, stroke: Stroke) -> Part.Edge:
        """Builds a line, an arc or a B-spline."""
        if isinstance(stroke, Line):
            return Part.LineSegment(self.point(stroke.start), self.point(stroke.stop)).toShape()
        if isinstance(stroke, Arc):
            ray = stroke.start - stroke.centre
            axis = self.normal if stroke.sweep > 0 else -self.normal
            circle = Part.Circle(self.point(stroke.centre), axis, abs(ray))
            circle.XAxis = (self.x * ray.real + self.y * ray.imag) / abs(ray)
            return circle.toShape(0, min(abs(stroke.sweep), tau))
        flat = stroke.poles[:, :2] @ [self.plane.x_axis, self.plane.y_axis]
        return to_edge(stroke.with_poles(self.plane.origin + flat))

    def edges(self, path: StrokePath, split_closed: bool) -> list[Part.Edge]:
        """Builds an edge for each stroke; with `split_closed`, two for one that is a whole loop."""
        edges = [self.edge(stroke) for stroke in path.strokes]
        return halve_edge(edges[0]) if split_closed and path.closed and len(edges) == 1 else edges

    def face(self, wires: list[Part.Wire]) -> Part.Face:
        """Builds a face from an anticlockwise wire and its clockwise holes."""
        return Part.Face(Part.Plane(self.origin, self.normal), wires)


def halve_edge(edge: Part.Edge) -> list[Part.Edge]:
    """Cuts an edge in two. A spline is cut at a knot, and each half gets a curve of its own."""
    first, last = edge.ParameterRange
    middle = (first + last) / 2
    if not isinstance(edge.Curve, Part.BSplineCurve):
        return [edge.Curve.toShape(first, middle), edge.Curve.toShape(middle, last)]
    cut = min(edge.Curve.getKnots()[1:-1], key=lambda knot: abs(knot - middle), default=middle)
    halves = edge.Curve, edge.Curve
    halves[0].segment(first, cut)
    halves[1].segment(cut, last)
    return [half.toShape() for half in halves]
