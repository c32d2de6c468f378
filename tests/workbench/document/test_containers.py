"""Features follow their sources through Parts, Bodies and Links."""

import FreeCAD as App
import Part
import pytest
from numpy.testing import assert_allclose

import HermiteWorkbench as hw
from support.documents import V, add_line, add_sketch, built, points, reopened

MOVE = App.Placement(V(3, -4, 5), V(1, 2, 3), 25)
TIP, FAR = V(10, 0, 0), V(40, 10, 0)


@pytest.fixture
def far(doc):
    return add_line(doc, FAR, (60, 10, 0))


@pytest.fixture
def part(doc):
    """Part > Body > Sketch, with one edge that ends at TIP."""
    part, body = doc.addObject("App::Part", "Part"), doc.addObject("PartDesign::Body", "Body")
    part.addObject(body)
    body.addObject(add_sketch(doc, Part.LineSegment(V(), TIP)))
    doc.recompute()
    return part


def g1(start, end, **options):
    return hw.make_blend(start, end, continuity="G1", start_at=1, end_at=0, **options)


def assert_spans(blend, start, end):
    edge = built(blend).copy()
    edge.Placement = blend.getGlobalPlacement()
    assert_allclose(points(edge, 2), [tuple(start), tuple(end)], atol=1e-9)


@pytest.mark.parametrize("by_path", [True, False])
def test_it_follows_when_a_container_moves(doc, part, far, by_path):
    blend = g1((part, "Body.Sketch.Edge1") if by_path else (doc.Sketch, "Edge1"), far)
    assert_spans(blend, TIP, FAR)
    part.Placement = MOVE
    assert_spans(blend, MOVE.multVec(TIP), FAR)
    doc.Body.Placement = MOVE.inverse() * App.Placement(V(0, 0, 7), App.Rotation())
    assert_spans(blend, TIP + V(0, 0, 7), FAR)


def test_it_follows_a_container_moved_by_an_expression(doc, part, far):
    blend, driver = g1((part, "Body.Sketch.Edge1"), far), doc.addObject("Part::Box", "Driver")
    part.setExpression("Placement.Base.z", "Driver.Height")
    for height in 10, 3:
        driver.Height = height
        assert_spans(blend, TIP + V(0, 0, height), FAR)


def test_it_follows_after_reopening_and_after_undo(doc, part, far, tmp_path):
    built(g1((part, "Body.Sketch.Edge1"), far))
    again = reopened(doc, tmp_path)
    again.UndoMode = 1
    again.openTransaction("Move")
    again.Part.Placement = MOVE
    assert_spans(again.Blend, MOVE.multVec(TIP), FAR)
    again.commitTransaction()
    again.undo()
    assert_spans(again.Blend, TIP, FAR)


@pytest.mark.parametrize("scale", [1, 2])
def test_it_follows_a_link(doc, part, far, scale):
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Scale = part, scale
    doc.recompute()
    blend = g1((link, "Body.Sketch.Edge1"), far)
    link.Placement = MOVE
    assert_spans(blend, MOVE.multVec(TIP * scale), FAR)
    doc.Body.Placement.Base = V(0, 0, 1)
    assert_spans(blend, MOVE.multVec((TIP + V(0, 0, 1)) * scale), FAR)


def test_it_is_right_inside_a_moved_part(doc, part, far):
    blend = g1((part, "Body.Sketch.Edge1"), far)
    part.Placement = MOVE
    built(blend)
    part.addObject(blend)
    assert far[0] not in part.Group
    assert_spans(blend, MOVE.multVec(TIP), FAR)
    part.Placement = MOVE * MOVE
    assert_spans(blend, (MOVE * MOVE).multVec(TIP), FAR)


def test_it_follows_a_source_into_a_part(doc, part, far):
    blend = g1((doc.Sketch, "Edge1"), far)
    other = doc.addObject("App::Part", "Other")
    other.Placement = MOVE
    built(blend)
    other.addObject(far[0])
    assert_spans(blend, TIP, MOVE.multVec(FAR))


def test_in_a_body_it_is_a_pipes_spine_without_a_scope_warning(doc, part, capfd):
    body = doc.Body
    body.Placement = MOVE
    rail = add_sketch(doc, Part.LineSegment(V(40, 10, 0), V(60, 10, 0)))
    rail.Placement.Base = V(0, 0, 5)
    profile = add_sketch(
        doc, Part.Circle(V(), V(0, 0, 1), 1), placement=App.Placement(TIP, V(0, 1, 0), 90)
    )
    body.addObjects([rail, profile])
    blend = g1((doc.Sketch, "Edge1"), (rail, "Edge1"), container=body)
    pipe = body.newObject("PartDesign::AdditivePipe", "Pipe")
    pipe.Profile, pipe.Spine = profile, (blend, ["Edge1"])
    assert built(pipe).Volume == pytest.approx(3.14159 * blend.Length.Value, rel=2e-3)
    assert "scope" not in "".join(capfd.readouterr())


def test_in_a_body_a_closed_blend_pads_along_its_planes_normal(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    sketch = add_sketch(
        doc, Part.ArcOfCircle(Part.Circle(V(), V(0, 0, 1), 5), 0, 4), placement=MOVE
    )
    body.addObject(sketch)
    arc = sketch, "Edge1"
    blend = g1(arc, arc, method="Circular", output="Joined", container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = blend, 2
    assert built(pad).Volume == pytest.approx(3.14159 * 50, rel=1e-3)


def test_sources_from_two_documents_are_refused(doc, far):
    stranger = add_line(App.newDocument("Other"), (0, 0, 0), TIP)
    with pytest.raises(hw.HermiteError, match="different documents"):
        g1(stranger, far)
