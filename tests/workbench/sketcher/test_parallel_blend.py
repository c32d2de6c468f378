import FreeCAD as App
import pytest
from pytest import approx
from Sketcher import Constraint

import HermiteWorkbench as hw
from support.documents import add_sketch
from support.sketches import assert_smooth, contents, dimension, line, padded


@pytest.fixture
def sketch(doc):
    made = add_sketch(doc, line((-20, 0), (0, 0)), line((30, 10), (50, 10)))
    made.addConstraint([Constraint("Block", 0), Constraint("Horizontal", 1)])
    dimension(made, "Length", "Distance", 1, 20.0)
    dimension(made, "Height", "DistanceY", 1, 2, 10.0)
    dimension(made, "Advance", "DistanceX", 1, 1, 30.0)
    return made


@pytest.mark.parametrize("order", [1, 2])
def test_without_a_constraint_the_lines_stay(sketch, order):
    assert hw.sketch_parallel_blend(sketch, 0, 1, continuity=f"G{order}") == [2]
    assert_smooth(sketch, order, joints=2)
    assert [each.length() for each in sketch.Geometry[:2]] == approx([20, 20])


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("length", [20, 45])
def test_the_second_line_is_brought_to_the_landing_and_keeps_its_dimensions(sketch, order, length):
    (index,) = hw.sketch_parallel_blend(sketch, 0, 1, continuity=f"G{order}", length=length)
    assert_smooth(sketch, order, joints=2)
    assert sketch.Geometry[index].length() == approx(length, rel=1e-5)
    sketch.setDatum("Length", App.Units.Quantity("25 mm"))
    sketch.setDatum("Height", App.Units.Quantity("11 mm"))
    assert_smooth(sketch, 1, joints=2)
    assert tuple(sketch.getPoint(1, 2)) == approx((55, 11, 0))


def test_two_us_close_a_slot_that_pads(doc):
    sketch = add_sketch(doc, line((0, 0), (30, 0)), line((0, 10), (30, 10)))
    for end in 1, 2:
        hw.sketch_parallel_blend(sketch, (0, end), (1, end), handles=5)
    assert_smooth(sketch, 1, joints=4)
    assert padded(sketch) == approx(300 + 2 * 3 * 10 * (5 + 5) / 10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"length": 5}, "shorter"),
        ({"length": 90}, "past the far end of Edge2"),
        ({"angle": 0}, "angle"),
    ],
)
def test_a_refusal_leaves_the_sketch_alone(sketch, options, message):
    before = contents(sketch)
    with pytest.raises(hw.HermiteError, match=message):
        hw.sketch_parallel_blend(sketch, 0, 1, **options)
    assert contents(sketch) == before


def test_lines_that_are_not_parallel_are_named(sketch):
    sketch.addGeometry(line((9, 9), (19, 19)))
    with pytest.raises(hw.HermiteError, match="Edge1 and Edge3 are not parallel"):
        hw.sketch_parallel_blend(sketch, 0, 2)
