import math

import FreeCAD as App
import Part
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from Sketcher import Constraint

import HermiteWorkbench as hw
from support.documents import V, add, add_sketch, built, points, reopened
from support.geometry import generators
from support.sketches import arc, assert_smooth, contents, dimension, line, padded, solved, spline

NEIGHBOURS = {
    "line": lambda: line((30, 10), (45, 20)),
    "arc": lambda: arc((30, 0), 10, 0, 100),
    "clockwise arc": lambda: arc((30, 0), 10, 80, 170, axis=-1),
    "three-point arc": lambda: Part.ArcOfCircle(V(30, 10), V(35, 9), V(40, 11)),
    "clockwise three-point arc": lambda: Part.ArcOfCircle(V(30, 10), V(35, 11), V(40, 11)),
    "parabola": lambda: Part.ArcOfParabola(Part.Parabola(V(35, 9), V(30, 9), V(0, 0, 1)), 1, 9),
    "hyperbola": lambda: Part.ArcOfHyperbola(Part.Hyperbola(V(25, 9), 5, 3), 0.5, 2),
    "ellipse": lambda: Part.ArcOfEllipse(Part.Ellipse(V(30, 0), 12, 7), 0, 1.8),
    "spline": lambda: spline((30, 10), (36, 13), (40, 5), (50, 12)),
}


@pytest.fixture
def sketch(doc):
    return add_sketch(doc, line((-20, 0), (0, 0)), line((30, 10), (50, 10)))


@pytest.mark.parametrize("kind", NEIGHBOURS)
@pytest.mark.parametrize("order", [1, 2])
def test_the_solved_spline_is_the_blend_that_make_blend_gives(doc, kind, order):
    sketch = add_sketch(doc, line((-20, 0), (0, 0)), NEIGHBOURS[kind]())
    sources = [add(doc, each.toShape()) for each in sketch.Geometry]
    expected = built(hw.make_blend(*sources, continuity=f"G{order}"))
    assert hw.sketch_blend(sketch, 0, "Edge2", continuity=f"G{order}") == [2]
    assert_smooth(sketch, order, joints=2)
    assert [each.Type for each in sketch.Constraints] == ["Tangent", "Tangent"]
    assert_allclose(points(sketch.Geometry[2].toShape()), points(expected.Edges[0]), atol=1e-7)


@given(generators)
def test_any_two_arcs_are_joined_without_a_redundant_constraint(doc, random):
    size = 10 ** random.uniform(-1, 3)
    first, second = random.uniform(0, 360, 2)
    arcs = arc((0, 0), size, first, first + 70), arc((5 * size, size), size, second, second + 70)
    sketch = add_sketch(doc, *arcs)
    method = random.choice(["OGH", "Circular"]).item()
    hw.sketch_blend(sketch, (0, 2), (1, 1), continuity="G1", method=method)
    assert_smooth(sketch, 1, joints=2)


def test_a_closed_outline_pads_and_stays_tangent_after_an_edit(doc, tmp_path):
    sketch = add_sketch(doc, line((0, 0), (30, 0)), line((30, 10), (0, 10)))
    sketch.addConstraint([Constraint("Block", 0), Constraint("Horizontal", 1)])
    dimension(sketch, "Height", "DistanceY", 1, 1, 10.0)
    for ends in ((0, 2), (1, 1)), ((1, 2), (0, 1)):
        hw.sketch_blend(sketch, *ends, continuity="G1", method="Circular")
    assert padded(sketch) == pytest.approx(300 + 25 * math.pi, rel=1e-3)
    sketch = reopened(doc, tmp_path).Sketch
    sketch.setDatum("Height", App.Units.Quantity("12 mm"))
    assert_smooth(sketch, 1, joints=4)
    assert padded(sketch) > 360


def test_two_lines_that_share_a_corner_are_joined_at_their_free_ends(doc):
    sketch = add_sketch(doc, line((0, 0), (30, 0)), line((0, 0), (20, 20)))
    hw.sketch_blend(sketch, 0, 1)
    assert solved(sketch).Wires[0].isClosed()


@pytest.mark.parametrize("target", [(2, 1), 2, (3, 3), "RootPoint"])
def test_a_bare_point_is_a_free_end(sketch, target):
    sketch.addGeometry([Part.Point(V(9, 9)), Part.Circle(V(9, 9), V(0, 0, 1), 2)])
    (index,) = hw.sketch_blend(sketch, (1, 1), target)
    solved(sketch)
    assert sketch.getPoint(index, 2) == (V() if target == "RootPoint" else V(9, 9))
    assert [each.Type for each in sketch.Constraints] == ["Tangent", "Coincident"]


def test_a_blend_leaves_a_line_part_way_and_lands_on_a_circle(doc):
    sketch = add_sketch(doc, line((-20, 0), (0, 0)), Part.Circle(V(30, 10), V(0, 0, 1), 5))
    hw.sketch_blend(sketch, 0, 1, start_at=0.5, end_at=0.25)
    solved(sketch)
    ends = sketch.getPoint(2, 1), sketch.getPoint(2, 2)
    assert_allclose(ends, [(-10, 0, 0), (30, 15, 0)], atol=1e-7)


def test_external_geometry_in_a_placed_sketch(doc):
    placement = App.Placement(V(5, 6, 7), App.Rotation(V(1, 2, 3), 40))
    source = add(doc, arc((30, 0), 10, 0, 100).toShape())
    source.Placement = placement
    sketch = add_sketch(doc, line((-20, 0), (0, 0)), placement=placement)
    sketch.addExternal(source.Name, "Edge1")
    doc.recompute()
    hw.sketch_blend(sketch, 0, "ExternalEdge1")
    solved(sketch)
    assert hw.check_continuity(sketch, source).grade in ("G2", "G3")


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((0, 7), {}, "has no curve or point 7"),
        ((0, "Vertex99"), {}, "has no curve or point"),
        ((0, "Face1"), {}, "geometry index"),
        ((0, 1.0), {}, "geometry index"),
        ((0, (1, 3)), {}, "no centre"),
        (((0, 2), (0, 2)), {}, "coincide"),
        ((0, (1, 1)), {"end_at": 0.5}, "is a point"),
        ((0, 1), {"tension": math.nan}, "finite"),
        ((0, 1), {"method": "OGH"}, "reaches G1"),
    ],
)
def test_a_refusal_leaves_the_sketch_alone(sketch, arguments, options, message):
    before = contents(sketch)
    with pytest.raises(hw.HermiteError, match=message):
        hw.sketch_blend(sketch, *arguments, **options)
    assert contents(sketch) == before


def test_only_a_sound_sketch_is_changed(doc, sketch):
    with pytest.raises(hw.HermiteError, match="not a sketch"):
        hw.sketch_blend(add(doc, Part.makeCircle(1)), 0, 1)
    sketch.addConstraint([Constraint("Distance", 0, 20.0), Constraint("Distance", 0, 30.0)])
    with pytest.raises(hw.HermiteError, match="conflicting"):
        hw.sketch_blend(sketch, 0, 1)
