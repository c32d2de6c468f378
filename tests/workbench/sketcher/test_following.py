"""An offset of lines and arcs follows its source by constraints alone."""

import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from pytest import approx
from Sketcher import Constraint

import HermiteWorkbench as hw
from support.documents import V, add, add_sketch, reopened
from support.geometry import generators
from support.sketches import (
    arc,
    assert_offset,
    dimension,
    half_disc,
    line,
    polygon,
    rectangle,
    resize,
    slot,
    solved,
)


def width_of(sketch, pieces):
    solved(sketch)
    return Part.Compound([sketch.Geometry[index].toShape() for index in pieces]).BoundBox.XLength


@pytest.mark.parametrize("join", ["Round", "Sharp", "Chamfer"])
@pytest.mark.parametrize("distance", [3, -3])
def test_a_rectangles_offset_follows_its_sides_and_one_dimension(doc, tmp_path, join, distance):
    sketch = rectangle(doc, 48, 30)
    count = sum(each.Type.startswith("Distance") for each in sketch.Constraints)
    pieces = hw.sketch_offset(sketch, distance, join=join)
    assert sum(each.Type.startswith("Distance") for each in sketch.Constraints) == count + 1
    sketch = reopened(doc, tmp_path).Sketch
    for width in 55, 150, 20:
        resize(sketch, "Width", width)
        assert width_of(sketch, pieces) == approx(width + 2 * distance) and sketch.FullyConstrained
    resize(sketch, "Offset", 5)
    assert width_of(sketch, pieces) == approx(20 + math.copysign(10, distance))
    assert hw.refresh_sketch(sketch) == []


def disc(doc):
    sketch = add_sketch(doc, Part.Circle(V(), V(0, 0, 1), 10))
    sketch.addConstraint(Constraint("Coincident", 0, 3, -1, 1))
    dimension(sketch, "Radius", "Radius", 0, 10.0)
    return sketch


def two_half_circles(doc):
    sketch = add_sketch(doc, arc((0, 0), 10, 0, 180), arc((0, 0), 10, 180, 360))
    sketch.addConstraint([Constraint("Coincident", n, 3, -1, 1) for n in (0, 1)])
    sketch.addConstraint(
        [Constraint("PointOnObject", *end, -1) for end in ((0, 1), (0, 2), (1, 2))]
    )
    sketch.addConstraint(Constraint("Coincident", 0, 2, 1, 1))
    dimension(sketch, "Radius", "Radius", 0, 10.0)
    return sketch


@pytest.mark.parametrize("make", [half_disc, slot, disc, two_half_circles])
@pytest.mark.parametrize("options", [{"distance": 2}, {"distance": -2}, {"both_sides": True}])
def test_arcs_follow_their_radius(doc, make, options):
    sketch = make(doc)
    sources = range(sketch.GeometryCount)
    pieces = hw.sketch_offset(sketch, **{"distance": 2} | options)
    for radius in 17, 7:
        resize(sketch, "Radius", radius)
        assert_offset(sketch, sources, pieces, 2)
        assert sketch.FullyConstrained


@pytest.mark.parametrize(
    ("caps", "beyond"), [("None", 0), ("Round", 2), ("Flat", 0), ("Square", 2)]
)
def test_an_open_outline_follows_with_its_caps(doc, caps, beyond):
    sketch = rectangle(doc)
    pieces = hw.sketch_offset(sketch, 2, [0, 1], both_sides=True, caps=caps)
    resize(sketch, "Width", 55)
    assert width_of(sketch, pieces) == approx(57 + beyond, abs=1e-3) and sketch.FullyConstrained
    assert hw.refresh_sketch(sketch) == []


@settings(max_examples=12)
@given(generators)
def test_any_outline_of_lines_and_arcs_keeps_its_freedom_and_its_offset(doc, random):
    size, turns = 10 ** random.uniform(1, 3), np.arange(6) + random.uniform(-0.2, 0.2, 6)
    corners = size * random.uniform(0.6, 1.2, 6) * np.exp(1j * np.pi / 3 * turns)
    points = [V(z.real, z.imag) for z in corners[:: random.choice([-1, 1])] + 3 * size]
    curves = []
    for start, stop in zip(points, points[1:] + points[:1], strict=True):
        bulge = (stop - start).cross(V(0, 0, random.choice([0, 0, -0.1, 0.1])))
        middle = [(start + stop) / 2 + bulge] * (bulge.Length > 0)
        curves.append((Part.ArcOfCircle if middle else Part.LineSegment)(start, *middle, stop))
    sketch = add_sketch(doc, *curves)
    ends = [(n, part) for n in range(6) for part in (1, 2)]
    for point in points:
        first, second = (end for end in ends if sketch.getPoint(*end).isEqual(point, 1e-6))
        sketch.addConstraint(Constraint("Coincident", *first, *second))
    dimension(sketch, "Place", "DistanceX", 0, 1, sketch.getPoint(0, 1).x)
    freedom, distance = sketch.solve() or getattr(sketch, "DoF", 0), size / 25
    pieces = hw.sketch_offset(sketch, distance * random.choice([-1, 1]))
    assert getattr(sketch, "DoF", 0) == freedom
    resize(sketch, "Place", sketch.getPoint(0, 1).x + size / 100)
    hw.refresh_sketch(sketch)
    assert_offset(sketch, range(6), pieces[:1], distance, size * 1e-7)
    doc.removeObject(sketch.Name)


def test_a_second_offset_has_a_dimension_of_its_own(doc):
    sketch = rectangle(doc)
    first, second = (hw.sketch_offset(sketch, each, range(4)) for each in (2, 5))
    resize(sketch, "Offset2", 7)
    assert [width_of(sketch, each) for each in (first, second)] == approx([44, 54])


def test_defining_external_geometry_is_offset_too(doc):
    edges = add(doc, Part.makePolygon([V(0, 0), V(40, 0), V(0, 30)]))
    sketch = add_sketch(doc, line((0, 30), (0, 0)))
    can_define = tuple(map(int, App.Version()[:2])) >= (1, 1)
    for name in "Edge1", "Edge2":
        sketch.addExternal(edges.Name, name, *[True] * can_define)
    doc.recompute()
    pieces = hw.sketch_offset(sketch, -2)
    lengths = sorted(sketch.Geometry[index].length() for index in pieces)
    assert lengths == approx([24, 32, 40] if can_define else [30])


def test_the_dimension_passes_between_a_corner_and_a_spoke(doc):
    """A hole's offset has no corner, and is there only while the hole is wide enough."""
    sketch = polygon(doc, (0, 0), (40, 0), (40, 40), (0, 40))
    sketch.addGeometry(Part.Circle(V(20, 20), V(0, 0, 1), 1.5))
    dimension(sketch, "Hole", "Radius", 4, 1.5)
    hw.sketch_offset(sketch, 2)
    for radius, holes in (6, 1), (2.5, 1), (1.5, 0):
        resize(sketch, "Hole", radius)
        hw.refresh_sketch(sketch)
        own = [n for n in range(5, sketch.GeometryCount) if not sketch.getConstruction(n)]
        assert (len(own), sketch.GeometryCount - 5 - len(own)) == (8 + holes, 2 * holes)
        assert_offset(sketch, range(5), own, 2)
    resize(sketch, "Offset", 3)
    assert_offset(sketch, range(5), own, 3)
