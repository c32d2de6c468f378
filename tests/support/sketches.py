"""Sketches to insert into, and what must hold of a sketch afterwards."""

import math
import re

import FreeCAD as App
import numpy as np
import Part
from numpy.testing import assert_allclose
from Sketcher import Constraint

from .documents import V, add_sketch, built, curvature_vector


def line(start, stop):
    return Part.LineSegment(V(*start), V(*stop))


def arc(centre, radius, first, last, axis=1):
    """Between two angles in degrees."""
    circle = Part.Circle(V(*centre), V(0, 0, axis), radius)
    return Part.ArcOfCircle(circle, math.radians(first), math.radians(last))


def spline(*poles, periodic=False):
    curve = Part.BSplineCurve()
    curve.buildFromPoles([V(*pole) for pole in poles], periodic, 3)
    return curve


def loop(doc, *curves):
    """Each curve's end is constrained to the next one's start."""
    sketch, count = add_sketch(doc, *curves), len(curves)
    sketch.addConstraint([Constraint("Coincident", n, 2, (n + 1) % count, 1) for n in range(count)])
    return sketch


def polygon(doc, *corners):
    return loop(doc, *map(line, corners, (*corners[1:], corners[0])))


def dimension(sketch, name, *arguments):
    sketch.renameConstraint(sketch.addConstraint(Constraint(*arguments)), name)


def rectangle(doc, width=40.0, height=20.0):
    """Fully constrained, with the dimensions "Width" and "Height"."""
    sketch = polygon(doc, (0, 0), (width, 0), (width, height), (0, height))
    sketch.addConstraint([Constraint(("Horizontal", "Vertical")[n % 2], n) for n in range(4)])
    sketch.addConstraint(Constraint("Coincident", 0, 1, -1, 1))
    dimension(sketch, "Width", "DistanceX", 0, 1, 0, 2, float(width))
    dimension(sketch, "Height", "Distance", 1, float(height))
    doc.recompute()
    return sketch


def resize(sketch, name, value):
    sketch.setDatum(name, App.Units.Quantity(f"{value} mm"))


def half_disc(doc):
    """A fully constrained D on the x axis, with the dimension "Radius" of 10."""
    sketch = loop(doc, arc((0, 0), 10, 0, 180), line((-10, 0), (10, 0)))
    sketch.addConstraint([Constraint("Coincident", 0, 3, -1, 1), Constraint("Horizontal", 1)])
    sketch.addConstraint(Constraint("PointOnObject", 1, 1, -1))
    dimension(sketch, "Radius", "Radius", 0, 10.0)
    assert solved(sketch) and sketch.FullyConstrained
    return sketch


def slot(doc):
    """Fully constrained, with a "Width" of 30 between its centres and a "Radius" of 8."""
    curves = line((0, -8), (30, -8)), arc((30, 0), 8, -90, 90), line((30, 8), (0, 8))
    sketch = add_sketch(doc, *curves, arc((0, 0), 8, 90, 270))
    sketch.addConstraint([Constraint("Tangent", n, 2, (n + 1) % 4, 1) for n in range(4)])
    sketch.addConstraint([Constraint("Horizontal", 0), Constraint("Equal", 1, 3)])
    sketch.addConstraint(Constraint("Coincident", 3, 3, -1, 1))
    dimension(sketch, "Width", "DistanceX", 3, 3, 1, 3, 30.0)
    dimension(sketch, "Radius", "Radius", 1, 8.0)
    assert solved(sketch) and sketch.FullyConstrained
    return sketch


def arch(doc):
    """A fully constrained outline of three lines and a spline, whose base is the "Width" of 40."""
    top = spline((40, 20), (30, 32), (20, 22), (10, 30), (0, 20))
    sketch = loop(doc, line((0, 0), (40, 0)), line((40, 0), (40, 20)), top, line((0, 20), (0, 0)))
    sketch.addConstraint([Constraint("Vertical", 1), Constraint("Vertical", 3)])
    sketch.addConstraint([Constraint("Horizontal", 0), Constraint("Coincident", 0, 1, -1, 1)])
    sketch.addConstraint([Constraint("DistanceY", n, p, 20.0) for n, p in ((1, 2), (3, 1))])
    dimension(sketch, "Width", "DistanceX", 0, 1, 0, 2, 40.0)
    sketch.addConstraint(Constraint("Block", 2))
    assert solved(sketch) and sketch.FullyConstrained
    return sketch


def assert_offset(sketch, sources, pieces, distance, tolerance=1e-6):
    """The pieces lie at the distance from the sources, and all outlines are closed."""
    assert all(wire.isClosed() for wire in solved(sketch).Wires)
    geometry = sketch.Geometry
    source = Part.Compound([geometry[index].toShape() for index in sources])
    for index in pieces:
        for point in geometry[index].toShape().discretize(5):
            assert abs(source.distToShape(Part.Vertex(point))[0] - distance) <= tolerance


def solved(sketch):
    """The shape of a sketch that has no redundant or conflicting constraint."""
    assert sketch.solve() == 0
    assert not getattr(sketch, "PartiallyRedundantConstraints", [])
    sketch.touch()
    return built(sketch)


def padded(sketch):
    """The area of the sketch's pad, which must be one valid solid."""
    body = sketch.getParentGeoFeatureGroup()
    if body is None:
        body = sketch.Document.addObject("PartDesign::Body", "Body")
        body.addObject(sketch)
        pad = body.newObject("PartDesign::Pad", "Pad")
        pad.Profile, pad.Length = sketch, 1
    (solid,) = built(body.Tip).Solids
    # OpenCASCADE's volume is a few percent off where a spline has many knots; its area is not.
    return max(face.Area for face in solid.Faces if face.BoundBox.ZLength < 0.5)


def assert_smooth(sketch, order, joints):
    """This many joints of the solved sketch are G1 or G2, by OpenCASCADE's derivatives."""
    edges = solved(sketch).Edges
    tips = [(e, e.ParameterRange[sense > 0], sense) for e in edges for sense in (-1, 1)]
    smooth = 0
    for number, (edge, u, sense) in enumerate(tips):
        for other, v, other_sense in tips[:number]:
            if (edge.valueAt(u) - other.valueAt(v)).Length < 1e-6:
                turn = (edge.tangentAt(u) * sense + other.tangentAt(v) * other_sense).Length
                jump = np.linalg.norm(curvature_vector(edge, u) - curvature_vector(other, v))
                smooth += turn < 1e-6 and (order == 1 or jump < 1e-6)
    assert smooth == joints


def assert_box(sketch, width, height):
    places = np.array([tuple(vertex.Point)[:2] for vertex in solved(sketch).Vertexes])
    assert_allclose([places.min(axis=0), places.max(axis=0)], [(0, 0), (width, height)], atol=1e-6)


def contents(sketch):
    """What a refused or undone insertion must leave as it was."""
    curves = [
        (each.TypeId, sketch.getConstruction(n), [tuple(v.Point) for v in each.toShape().Vertexes])
        for n, each in enumerate(sketch.Geometry)
    ]
    # In an open sketch FreeCAD 26 places a new dimension's label to suit the view.
    constraints = [re.sub(r'LabelDistance="\S*"', "", each.Content) for each in sketch.Constraints]
    return curves, constraints, sketch.ExpressionEngine
