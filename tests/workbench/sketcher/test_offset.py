import cmath
import math
from collections import Counter

import Part
import pytest
from pytest import approx
from Sketcher import Constraint

import HermiteWorkbench as hw
from support.documents import V, add_sketch
from support.sketches import (
    arc,
    assert_smooth,
    contents,
    line,
    loop,
    padded,
    polygon,
    rectangle,
    solved,
    spline,
)

BONE = (0, 0), (20, -12), (45, -3), (70, -14), (90, 0), (70, 14), (45, 3), (20, 12)


def bone():
    curve = Part.BSplineCurve()
    curve.interpolate([V(*point) for point in BONE], PeriodicFlag=True)
    return curve


SOURCES = {
    "circle": lambda: [Part.Circle(V(), V(0, 0, -1), 9)],
    "two half circles": lambda: [arc((0, 0), 9, 0, 180), arc((0, 0), 9, 180, 360)],
    "ellipse": lambda: [Part.Ellipse(V(), 20, 10)],
    "periodic spline": lambda: [bone()],
    "mixed": lambda: [
        line((0, 0), (30, 0)),
        arc((30, 10), 10, -90, 90),
        spline((30, 20), (20, 28), (12, 8), (0, 25), (0, 0)),
    ],
}


@pytest.mark.parametrize("kind", SOURCES)
@pytest.mark.parametrize(
    ("distance", "method"), [(2, "Light"), (0.1, "Light"), (-6, "Light"), (-2, "PH")]
)
def test_the_solved_offset_is_at_the_distance_and_pads_as_a_wall(doc, kind, distance, method):
    sketch = add_sketch(doc, *SOURCES[kind]())
    source = sketch.Shape.copy()
    inserted = hw.sketch_offset(sketch, distance, method=method)
    assert all(wire.isClosed() for wire in solved(sketch).Wires)
    for index in inserted:
        for point in sketch.Geometry[index].toShape().discretize(7):
            assert source.distToShape(Part.Vertex(point))[0] == approx(abs(distance), abs=1e-3)
    assert 0.4 < padded(sketch) / abs(distance * source.Length) < 1.2


def test_lines_and_arcs_stay_what_they_are_and_are_held_tangent(doc):
    sketch = rectangle(doc)
    inserted = hw.sketch_offset(sketch, "2 mm", replace=True)
    kinds = Counter(type(sketch.Geometry[index]) for index in inserted)
    assert kinds == {Part.LineSegment: 4, Part.ArcOfCircle: 4}
    assert [each.Type for each in sketch.Constraints].count("Tangent") == 8
    assert_smooth(sketch, 1, joints=8)
    assert padded(sketch) == approx(800 + 240 + 4 * math.pi)


def test_a_long_outline_is_only_held_together(doc):
    star = [(99 + 9 * (n % 2)) * cmath.exp(n * 1j * math.pi / 40) for n in range(80)]
    sketch = polygon(doc, *((z.real, z.imag) for z in star))
    assert len(hw.sketch_offset(sketch, 1)) == 120
    assert {each.Type for each in sketch.Constraints} == {"Coincident"}
    assert [wire.isClosed() for wire in solved(sketch).Wires] == [True, True]


@pytest.mark.parametrize("distance", [-1, 9])
def test_a_source_that_pad_can_tell_from_its_offset_stays(doc, distance):
    sketch = add_sketch(doc, bone())
    hw.sketch_offset(sketch, distance)
    assert not sketch.getConstruction(0)


def test_a_selection_leaves_the_rest_alone(doc):
    sketch = loop(doc, line((0, 0), (9, 0)), line((9, 0), (9, 9)), line((9, 9), (0, 0)))
    inserted = hw.sketch_offset(sketch, 1, [0, "Edge2"], join="Sharp")
    assert [sketch.Geometry[index].length() for index in inserted] == approx([10, 10])


def test_an_open_curve_with_caps_pads_as_a_stroke(doc):
    sketch = add_sketch(doc, spline((0, 0), (10, 9), (20, -9), (30, 0)))
    length = sketch.Shape.Length
    hw.sketch_offset(sketch, 1, both_sides=True, caps="Round", replace=True)
    assert_smooth(sketch, 1, joints=4)
    assert padded(sketch) == approx(2 * length + math.pi, rel=5e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((-11,), "nothing"), ((0,), "distance"), ((math.nan,), "finite"), ((1, [(0, 1)]), "point")],
)
def test_a_refusal_leaves_the_sketch_alone(doc, arguments, message):
    sketch = rectangle(doc)
    before = contents(sketch)
    with pytest.raises(hw.HermiteError, match=message):
        hw.sketch_offset(sketch, *arguments, replace=True)
    assert contents(sketch) == before


@pytest.mark.parametrize(("distance", "count"), [(2, 8), (-2, 4)])
def test_an_offset_that_does_not_follow_takes_dimensions_of_its_own(doc, distance, count):
    sketch = rectangle(doc)
    before = sketch.ConstraintCount
    pieces = hw.sketch_offset(sketch, distance, follow=False)
    assert pieces == list(range(4, 4 + count)) and sketch.GeometryCount == 4 + count
    kind = "Tangent" if distance > 0 else "Coincident"
    assert [each.Type for each in sketch.Constraints[before:]] == [kind] * count
    side = next(n for n in pieces if isinstance(sketch.Geometry[n], Part.LineSegment))
    sketch.addConstraint(Constraint("Distance", side, 30.0))
    assert solved(sketch) and sketch.Geometry[side].length() == approx(30)
    assert hw.refresh_sketch(sketch) == []


def test_round_corners_carry_the_distance_without_construction_lines(doc):
    sketch = polygon(doc, (0, 0), (40, 0), (40, 10), (15, 12), (15, 30), (0, 30))
    pieces = hw.sketch_offset(sketch, 2)
    assert pieces == list(range(6, sketch.GeometryCount))
