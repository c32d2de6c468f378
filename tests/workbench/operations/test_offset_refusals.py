"""Sources that have no offset, from the toolbar's call down to the reading of edges."""

import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.commands.offset import offset_call
from HermiteWorkbench.document.references import reference
from HermiteWorkbench.document.selection import Pick
from HermiteWorkbench.kernel.offset import fit
from HermiteWorkbench.operations.offset import reading
from HermiteWorkbench.operations.offset.shape import offset_shape
from support.documents import V, add, add_sketch
from support.solids import spline

SQUARE = Part.makePlane(10, 10)
ENDLESS = Part.Line(V(), V(1)).toShape()


@pytest.mark.parametrize(
    ("shape", "cause"),
    [(Part.Shape(), "has no edge"), (Part.Vertex(V()), "has no edge"), (ENDLESS, "is endless")],
)
def test_a_shape_without_an_outline(shape, cause):
    with pytest.raises(hw.HermiteError, match=cause):
        offset_shape(shape, 1)


def test_a_curve_with_a_pole_beyond_all_bounds():
    curve = Part.BezierCurve()
    curve.setPoles([V(), V(5, 1e60), V(10)])
    with pytest.raises(hw.HermiteError, match="coordinates that are not finite"):
        offset_shape(curve.toShape(), 1)


def test_the_number_of_edges_is_bounded(monkeypatch):
    monkeypatch.setattr(reading, "MAX_EDGES", 3)
    with pytest.raises(hw.HermiteError, match="over 3 edges"):
        offset_shape(SQUARE, 1)


def test_an_offset_that_does_not_verify_is_refused_with_its_place(monkeypatch):
    monkeypatch.setattr(fit, "MAX_ROUNDS", 0)
    with pytest.raises(hw.HermiteError, match=r"Arch: .* not be verified near \(.*, 7\)"):
        offset_shape(spline([(0, 0, 7), (9, 5, 7), (14, 6, 7), (20, 0, 7)]), 1, label="Arch")


def test_a_point_among_the_sources_is_not_passed_over(doc):
    sources = [add(doc, SQUARE), add(doc, Part.Vertex(V()), "Dot")]
    with pytest.raises(hw.HermiteError, match="Dot has no edge"):
        hw.make_offset(sources, 1)


@pytest.mark.parametrize(
    ("shape", "element", "cause"),
    [(SQUARE, "Vertex1", "A vertex has no offset"), (ENDLESS, "Edge1", "no length, or no end")],
)
def test_a_selection_that_suggests_no_distance(doc, shape, element, cause):
    with pytest.raises(hw.HermiteError, match=cause):
        offset_call([Pick(reference((add(doc, shape), element), "pick"))])


@pytest.mark.parametrize(
    ("count", "curves", "distance", "cause"),
    [
        (1, [0], 0, "would lie on its source"),
        (0, None, 1, "has no curves yet"),
        (1, ["Vertex1"], 1, "Give whole curves"),
    ],
)
def test_in_a_sketch(doc, count, curves, distance, cause):
    sketch = add_sketch(doc, *[Part.LineSegment(V(), V(9))] * count)
    with pytest.raises(hw.HermiteError, match=cause):
        hw.sketch_offset(sketch, distance, curves)
    assert sketch.GeometryCount == count
