import math
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from pytest import approx
from Sketcher import Constraint

import HermiteWorkbench as hw
from HermiteWorkbench.sketcher.applying import apply_change, planner_of
from support.documents import V, add_sketch, reopened
from support.geometry import generators
from support.sketches import (
    arc,
    assert_box,
    assert_smooth,
    contents,
    dimension,
    line,
    loop,
    padded,
    polygon,
    rectangle,
    resize,
    solved,
    spline,
)


def setbacks(sketch):
    return [n for n, c in enumerate(sketch.Constraints) if c.Type == "Distance" and not c.Name]


def test_a_rectangle_is_trimmed_stays_fully_constrained_and_pads(doc):
    sketch = rectangle(doc)
    blends = hw.sketch_corner_blend(sketch, setback=5)
    assert [sketch.Geometry[index].NbPoles for index in blends] == [4] * 4
    assert [each.length() for each in sketch.Geometry[:4]] == approx([30, 10, 30, 10])
    assert_smooth(sketch, 2, joints=8)
    assert sketch.FullyConstrained
    assert padded(sketch) == approx(800 - 4 * 25 / 20)


@pytest.mark.parametrize("sizes", [(60, 35), (11, 10.5), (150, 12)])
def test_the_dimensions_still_drive_it_and_it_stays_g2(doc, tmp_path, sizes):
    hw.sketch_corner_blend(rectangle(doc), setback=5)
    sketch = reopened(doc, tmp_path).Sketch
    for width, height in sizes, (40, 20):
        resize(sketch, "Width", width)
        resize(sketch, "Height", height)
        assert_box(sketch, width, height)
        assert_smooth(sketch, 2, joints=8)
        assert padded(sketch) == approx(width * height - 5)


def test_one_dimension_sets_equal_setbacks(doc):
    sketch = rectangle(doc)
    hw.sketch_corner_blend(sketch, setback=5)
    (setback,) = setbacks(sketch)
    resize(sketch, setback, 8)
    assert padded(sketch) == approx(800 - 4 * 64 / 20)


def test_expressions_survive(doc):
    sketch = rectangle(doc)
    sketch.setExpression("Constraints.Height", ".Constraints.Width / 2")
    sketch.setExpression(f"Constraints[{sketch.ConstraintCount - 2}]", "4 * 10 mm")
    hw.sketch_corner_blend(sketch, min_radius=1)
    sketch.setExpression("Constraints.Width", "50 mm")
    doc.recompute()
    assert_box(sketch, 50, 25)


def test_corners_may_be_rounded_one_after_another(doc):
    sketch = rectangle(doc)
    hw.sketch_corner_blend(sketch, (0, 2), setback=3)
    hw.sketch_corner_blend(sketch, [1, 2], setback=(4, 6))
    assert len(hw.sketch_corner_blend(sketch, setback=2)) == 2
    resize(sketch, "Height", 30)
    assert_smooth(sketch, 2, joints=8)
    assert sketch.FullyConstrained
    assert padded(sketch) == approx(1200 - (9 + 24 + 4 + 4) / 20)


def test_two_blends_may_use_up_a_side_and_then_share_it(doc):
    sketch = rectangle(doc)
    hw.sketch_corner_blend(sketch, setback=10)
    assert len(solved(sketch).Edges) == 6 and sketch.FullyConstrained
    resize(sketch, "Height", 30)
    assert_smooth(sketch, 2, joints=6)
    assert padded(sketch) == approx(1200 - 4 * 10 * 15 / 20)


def test_equal_sides_symmetry_and_angles_keep_their_meaning(doc):
    sketch = polygon(doc, (-10, 0), (10, 0), (0, 10))
    sketch.addConstraint([Constraint("Symmetric", 0, 1, 0, 2, -1, 1), Constraint("Horizontal", 0)])
    sketch.addConstraint(Constraint("Equal", 1, 2))
    dimension(sketch, "Base", "Distance", 0, 20.0)
    dimension(sketch, "Top", "Angle", 2, 1, 1, 2, math.pi / 2)
    hw.sketch_corner_blend(sketch, [(0, 2), (1, 2)], setback=(2, 4))
    resize(sketch, "Base", 40)
    sketch.setDatum("Top", App.Units.Quantity("60 deg"))
    assert_smooth(sketch, 2, joints=4)
    assert padded(sketch) == approx((800 - 2 * 8 / 20) * math.sin(math.pi / 3))


@settings(max_examples=10)
@given(generators)
def test_any_polygon_gets_its_radius_and_stays_g2_when_a_side_changes(doc, random):
    size, turns = 10 ** random.uniform(0, 3), np.arange(5) + random.uniform(-0.2, 0.2, 5)
    corners = size * (np.exp(0.4j * np.pi * turns) + random.uniform(-9, 9))
    sketch = polygon(doc, *((z.real, z.imag) for z in corners[:: random.choice([-1, 1])]))
    dimension(sketch, "Side", "Distance", 0, sketch.Geometry[0].length())
    for index in hw.sketch_corner_blend(sketch, min_radius=size / 20):
        assert sketch.Geometry[index].curvature(0.5) == approx(20 / size)
    resize(sketch, "Side", 1.2 * sketch.getDatum("Side").Value)
    assert_smooth(sketch, 2, joints=10)


@pytest.mark.parametrize("first", [((0, 0), (15, 0)), ((25, 0), (0, 0)), ((0, 0), (20, 0))])
def test_loose_lines_are_brought_to_their_corner(doc, first):
    sketch = add_sketch(doc, line(*first), line((20, 30), (20, 8 * (first[1] != (20, 0)))))
    sketch.addConstraint([Constraint("Horizontal", 0), Constraint("Vertical", 1)])
    dimension(sketch, "First", "Distance", 0, sketch.Geometry[0].length())
    dimension(sketch, "Place", "DistanceX", 1, 1, 20.0)
    hw.sketch_corner_blend(sketch, [0, 1], setback=6)
    assert [each.length() for each in sketch.Geometry[:2]] == approx([14, 24])
    resize(sketch, "Place", 23)
    assert_smooth(sketch, 2, joints=2)


CURVED = {
    "arc": lambda: arc((0, 0), 10, 0, 180),
    "ellipse": lambda: Part.ArcOfEllipse(Part.Ellipse(V(), 10, 7), 0, math.pi),
    "spline": lambda: spline((10, 0), (8, 12), (0, 6), (-8, 12), (-10, 0)),
}


@pytest.mark.parametrize("kind", CURVED)
@pytest.mark.parametrize("vertices", [None, [(0, 1)]])
def test_a_curved_corner_is_g2_and_stays_tangent(doc, kind, vertices):
    sketch = loop(doc, CURVED[kind](), line((-10, 0), (10, 0)))
    dimension(sketch, "Base", "Distance", 1, 20.0)
    joints = 2 * len(hw.sketch_corner_blend(sketch, vertices, setback=3))
    assert_smooth(sketch, 2, joints)
    area = padded(sketch)
    resize(sketch, "Base", 19.5)
    assert_smooth(sketch, 1, joints)
    assert padded(sketch) == approx(area, rel=0.25)


@pytest.mark.parametrize(
    ("vertices", "options", "message"),
    [
        (None, {"setback": 11}, "Edge"),
        (None, {"setback": 1, "area": 1}, "one"),
        (None, {"min_radius": math.inf}, "finite"),
        ([], {"setback": 1}, "not empty"),
        ([0, 2], {"setback": 1}, "parallel"),
        ([0, (1, 1)], {"setback": 1}, "not both"),
        ([(0, 3)], {"setback": 1}, "no centre"),
        ("RootPoint", {"setback": 1}, "not the sketch's own"),
    ],
)
def test_a_refusal_leaves_the_sketch_alone(doc, vertices, options, message):
    sketch = rectangle(doc)
    before = contents(sketch)
    with pytest.raises(hw.HermiteError, match=message):
        hw.sketch_corner_blend(sketch, vertices, **options)
    assert contents(sketch) == before


def test_a_blocked_line_is_named(doc):
    sketch = add_sketch(doc, line((0, 0), (9, 0)), line((9, 0), (9, 9)))
    sketch.addConstraint(Constraint("Block", 1))
    with pytest.raises(hw.HermiteError, match="Edge2 is blocked"):
        hw.sketch_corner_blend(sketch, setback=1)


def test_the_lines_keep_their_identity(doc):
    sketch = rectangle(doc)
    before = [sketch.getGeometryId(index) for index in range(4)]
    hw.sketch_corner_blend(sketch, setback=5)
    identities = [sketch.getGeometryId(index) for index in range(sketch.GeometryCount)]
    assert identities[:4] == before and len(set(identities)) == len(identities)


def test_a_change_that_the_solver_rejects_is_taken_back(doc):
    sketch = rectangle(doc)
    sketch.setExpression("Constraints.Height", ".Constraints.Width / 2")
    before = contents(sketch)
    change = planner_of(hw.sketch_corner_blend)(sketch, setback=5)
    change.constrain("Parallel", 0, 2)
    with pytest.raises(hw.HermiteError, match="redundant"):
        apply_change(change)
    assert contents(sketch) == before
    assert padded(sketch) == approx(800)


def test_too_many_corners_are_refused_before_the_solver_sees_them(doc):
    star = [100 * (1 + n % 2) * np.exp(n * 1j * math.pi / 100) for n in range(200)]
    sketch = add_sketch(doc, *(line((a.real, a.imag), (b.real, b.imag)) for a, b in pairwise(star)))
    with pytest.raises(hw.HermiteError, match="from outside"):
        hw.sketch_corner_blend(sketch, setback=0.1)


def test_a_regular_polygon_follows_its_circle(doc):
    corners = 20 * np.exp(1j * math.pi / 3 * np.arange(6))
    sketch = polygon(doc, *((z.real, z.imag) for z in corners))
    circle = sketch.addGeometry(Part.Circle(V(), V(0, 0, 1), 20), True)
    sketch.addConstraint([Constraint("Equal", 0, n) for n in range(1, 6)])
    sketch.addConstraint([Constraint("PointOnObject", n, 2, circle) for n in range(6)])
    sketch.addConstraint([Constraint("Coincident", circle, 3, -1, 1), Constraint("Horizontal", 1)])
    dimension(sketch, "Radius", "Radius", circle, 20.0)
    hw.sketch_corner_blend(sketch, setback=4)
    resize(sketch, "Radius", 30)
    assert_smooth(sketch, 2, joints=12)
    assert sketch.FullyConstrained
    assert padded(sketch) == approx(6 * (900 / 2 - 16 / 20) * math.sin(math.pi / 3))


def test_a_corner_held_by_a_perpendicular_constraint(doc):
    sketch = add_sketch(doc, line((0, 0), (20, 0)), line((20, 15), (20, 0)))
    sketch.addConstraint(Constraint("Perpendicular", 0, 2, 1, 2))
    dimension(sketch, "Side", "Distance", 0, 20.0)
    hw.sketch_corner_blend(sketch, setback=4)
    resize(sketch, "Side", 26)
    assert_smooth(sketch, 2, joints=2)
    assert sketch.Geometry[0].length() == approx(22)


@pytest.mark.parametrize("vertices", [None, [(0, 1)]])
def test_the_copy_of_an_arc_follows_its_radius(doc, vertices):
    sketch = loop(doc, CURVED["arc"](), line((-10, 0), (10, 0)))
    dimension(sketch, "Radius", "Radius", 0, 10.0)
    joints = 2 * len(hw.sketch_corner_blend(sketch, vertices, setback=3))
    resize(sketch, "Radius", 11)
    assert_smooth(sketch, 1, joints)
    (copy,) = [edge.Curve for edge in sketch.Shape.Edges if isinstance(edge.Curve, Part.Circle)]
    assert copy.Radius == approx(11) and copy.Location.isEqual(sketch.Geometry[0].Location, 1e-6)


def test_constraints_keep_the_numbers_that_macros_rely_on(doc):
    sketch = rectangle(doc)
    before = sketch.ConstraintCount
    hw.sketch_corner_blend(sketch, [(0, 2)], setback=3)
    poles = ["InternalAlignment"] * 4 + ["Weight"] + ["Equal"] * 3 + ["Coincident"] * 2
    kinds = [each.Type for each in sketch.Constraints[before:]]
    assert kinds == ["Tangent"] * 2 + ["Coincident"] * 2 + poles + ["Distance", "Equal"]
