import math
import sys

import FreeCAD as App
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.tangent_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import (
    V,
    add,
    add_line,
    add_sketch,
    built,
    failure,
    points,
    reopened,
    run_call,
    tangents,
)


def g1(start, end, **options):
    return hw.make_blend(start, end, continuity="G1", **options)


@pytest.fixture
def lines(doc):
    return add_line(doc, (-10, 0, 0), (0, 0, 0)), add_line(doc, (20, 10, 0), (20, 30, 0))


def test_one_c1_spline_continues_both_edges(lines):
    blend = g1(*lines)
    edge = built(blend)
    assert isinstance(edge.Curve, Part.BSplineCurve) and edge.Curve.Continuity != "C0"
    assert_allclose(points(edge, 2), [(0, 0, 0), (20, 10, 0)], atol=1e-12)
    assert_allclose(tangents(edge), [(1, 0, 0), (0, 1, 0)], atol=1e-12)
    peak = max(edge.curvatureAt(u) for u in np.linspace(*edge.ParameterRange, 5001))
    assert (blend.MethodUsed, blend.PoleCount) == ("OGH", edge.Curve.NbPoles)
    assert blend.Length.Value == approx(edge.Curve.length(*edge.ParameterRange, 1e-10), rel=1e-7)
    assert blend.MinRadius.Value == approx(1 / peak, rel=1e-3)


@pytest.mark.parametrize("method", ["OGH", "Circular"])
def test_a_composite_blend_can_be_thickened(doc, method):
    ends = add_line(doc, (10, -10, 0), (0, 0, 0)), add_line(doc, (20, 0, 0), (25, 9, 0))
    edge = built(g1(*ends, method=method, start_at=1, end_at=0))
    assert edge.Curve.NbKnots > 2 and edge.Curve.Continuity == "C1"
    assert edge.extrude(V(0, 0, 5)).makeOffsetShape(0.2, 1e-4).isValid()


CURVES = {
    "arc": lambda: Part.makeCircle(5, V(-9, 0, 0), V(0, 1, 1), 200, 340),
    "ellipse": lambda: Part.Ellipse(V(-9, 0, 0), 6, 3).toShape(0.3, 2),
    "helix": lambda: Part.makeHelix(4, 3, 5).Edges[0],
    "hyperbola": lambda: Part.Hyperbola().toShape(-1, 1),
    "offset": lambda: Part.OffsetCurve(Part.Ellipse(V(), 6, 3), 1, V(0, 0, 1)).toShape(0, 2),
    "spline": lambda: Part.BSplineCurve(
        [V(-9, 0, 0), V(-5, 4, 1), V(-3, 0, 3), V(0, 2, 0)]
    ).toShape(),
}


@pytest.mark.parametrize("kind", CURVES)
def test_any_curve_type_is_continued(doc, kind):
    source = CURVES[kind]()
    far = add_line(doc, (30, 5, 9), (40, 5, 0))
    edge = built(g1((add(doc, source), "Edge1"), far, start_at=1))
    assert_allclose(points(edge, 2)[0], points(source, 2)[1], atol=1e-9)
    assert_allclose(tangents(edge)[0], tangents(source)[1], atol=1e-9)


def test_an_edge_whose_last_poles_coincide_still_has_a_tangent(doc, lines):
    bezier = Part.BezierCurve()
    bezier.setPoles([V(-9, 0, 0), V(-3, -4, 0), V(), V()])
    start = add(doc, bezier.toShape()), "Edge1"
    assert_allclose(tangents(built(g1(start, lines[1])))[0], (0.6, 0.8, 0), atol=1e-9)
    assert "unbounded curvature" in failure(hw.make_blend(start, lines[1]))


def test_an_edge_trimmed_at_a_kink_gives_its_own_side(doc, lines):
    polyline = Part.BSplineCurve([V(-10, 0, 0), V(), V(0, -10, 0)], None, None, False, 1)
    start = add(doc, polyline.toShape(0, 0.5)), "Edge1"
    assert_allclose(tangents(built(g1(start, lines[1])))[0], (1, 0, 0), atol=1e-9)


@pytest.mark.parametrize("at", [None, 0.5])
def test_the_result_does_not_depend_on_how_edges_are_oriented(doc, at):
    def variants(a, b):
        edges = Part.makeLine(a, b), Part.makeLine(b, a), Part.makeLine(a, b).reversed()
        return [(add(doc, edge), "Edge1") for edge in edges]

    # Side by side, so that both the nearest ends and the way to the other end are ties.
    shapes = [
        points(built(g1(start, end, start_at=at, end_at=at)))
        for start in variants((0, 0, 0), (10, 0, 0))
        for end in variants((0, 6, 0), (10, 6, 0))
    ]
    assert np.ptp(shapes, axis=0).max() < 1e-9


def test_part_way_along_an_edge_it_heads_for_the_other_end(doc, lines):
    start = add_line(doc, (0, 0, 0), (-10, 0, 0))
    blend = g1(start, lines[1], start_at=0.3)
    assert_allclose(points(built(blend), 2)[0], (-3, 0, 0), atol=1e-9)
    assert_allclose(tangents(blend.Shape)[0], (1, 0, 0), atol=1e-12)
    blend.StartFlip = True
    assert_allclose(tangents(built(blend))[0], (-1, 0, 0), atol=1e-12)


def test_it_stays_at_its_edges_end_when_the_edge_grows(doc, lines):
    blend = g1(*lines)
    lines[0][0].Shape = Part.makeLine((-10, 0, 0), (60, 0, 0))
    assert_allclose(points(built(blend), 2)[0], (60, 0, 0), atol=1e-12)


def test_a_vertex_takes_the_edge_that_points_at_the_other_end_unless_told(doc):
    box = add(doc, Part.makeBox(10, 10, 10))
    corner = next(n for n, v in enumerate(box.Shape.Vertexes, 1) if v.Point == V(10, 10, 10))
    blend = g1((box, f"Vertex{corner}"), (add_line(doc, (14, 40, 12), (14, 50, 12))[0], "Vertex1"))
    assert_allclose(tangents(built(blend)), [(0, 1, 0)] * 2, atol=1e-12)
    blend.StartEdge = next(
        n for n, e in enumerate(box.Shape.Edges, 1) if (e.CenterOfMass - V(10, 10, 5)).Length < 1e-9
    )
    assert_allclose(tangents(built(blend))[0], (0, 0, 1), atol=1e-12)
    blend.StartEdge = 1
    assert "Edge1 does not end at Source.Vertex" in failure(blend)


def test_a_bare_vertex_is_a_free_end(doc, lines):
    point = add(doc, Part.Vertex(10, 10, 0))
    edge = built(g1(lines[0], point, method="Circular"))
    assert_allclose(np.linalg.norm(points(edge) - (0, 10, 0), axis=1), 10)


def test_joined_output_trims_both_sources(lines):
    blend = g1(*lines, start_at=0.6, end_at=0.25, output="Joined")
    wire = built(blend)
    assert wire.ShapeType == "Wire" and len(wire.Edges) == 3
    assert wire.Length == approx(6 + blend.Length.Value + 15, rel=1e-5)
    assert wire.OrderedVertexes[0].Point == V(-10, 0, 0)


def test_both_ends_of_one_arc_close_its_circle(doc):
    arc = add(doc, Part.makeCircle(5, V(), V(0, 1, 0), 0, 80)), "Edge1"
    blend = g1(arc, arc, method="Circular", output="Joined")
    wire = built(blend)
    assert wire.isClosed()
    assert wire.Length == approx(10 * math.pi, rel=1e-6)
    assert [V(*p).Length for edge in wire.Edges for p in points(edge)] == approx([5] * 42)
    assert abs(blend.Placement.Rotation.multVec(V(0, 0, 1)).y) == approx(1)


def test_a_blend_that_doubles_back_stays_in_its_sketchs_plane(doc):
    tilt = App.Placement(V(1, 2, 3), V(1, 2, 0), 50)
    segments = Part.LineSegment(V(), V(5, 0, 0)), Part.LineSegment(V(9, 0, 0), V(20, 0, 0))
    sketch = add_sketch(doc, *segments, placement=tilt)
    edge = built(g1((sketch, "Edge1"), (sketch, "Edge2"), start_at=0, end_at=1))
    assert max(abs(tilt.inverse().multVec(V(*p)).z) for p in points(edge)) < 1e-9


def test_properties_take_and_feed_expressions(doc, lines):
    blend, driver = g1(*lines), doc.addObject("Part::Box", "Driver")
    blend.setExpression("StartPosition", "Driver.Length / 20 mm")
    blend.setExpression("EndTension", "Driver.Length / 8 mm")
    blend.setExpression("StartFlip", "Driver.Length > 15 mm ? 1 : 0")
    blend.setExpression("EndContinuity", "Driver.Length > 15 mm ? 0 : 1")
    follower = doc.addObject("Part::Box", "Follower")
    follower.setExpression("Length", "Blend.Length + Blend.MinRadius")
    assert_allclose(points(built(blend), 2)[0], (-5, 0, 0), atol=1e-9)
    driver.Length = 16
    assert_allclose(tangents(built(blend))[0], (-1, 0, 0), atol=1e-12)
    assert (blend.EndTension, blend.EndContinuity) == (2, "G0")
    assert follower.Length == blend.Length + blend.MinRadius


def test_it_saves_reopens_and_recomputes(doc, lines, tmp_path):
    before = points(built(g1(*lines, tension=(1.2, 0.9))))
    built(g1(lines[0], add_line(doc, (5, 0, 0), (9, 0, 0))))
    again = reopened(doc, tmp_path)
    assert again.Blend001.MinRadius.Value == math.inf
    again.Blend.touch()
    assert_allclose(points(built(again.Blend)), before, atol=1e-12)
    again.Source.Placement.Base = V(0, -1, 0)
    assert_allclose(points(built(again.Blend), 2)[0], (0, -1, 0), atol=1e-12)


def test_a_failed_recompute_keeps_the_last_shape_and_heals(doc, lines):
    blend = g1(*lines)
    before = points(built(blend))
    lines[0][0].Placement.Base = V(20, 10, 0)
    assert "ends coincide" in failure(blend)
    assert_allclose(points(blend.Shape), before)
    lines[0][0].Placement.Base = V()
    assert_allclose(points(built(blend)), before)


def test_lost_sources_are_named(doc, lines):
    blend = g1(*lines)
    lines[0][0].Shape = Part.Vertex(0, 0, 0)
    assert "Edge1 does not exist" in failure(blend)
    doc.removeObject(lines[0][0].Name)
    assert "Start refers to nothing" in failure(blend)


def test_a_missing_scipy_is_explained(lines, monkeypatch):
    blend = g1(*lines)
    monkeypatch.setitem(sys.modules, "scipy.interpolate", None)
    assert "apt install python3-scipy" in failure(blend)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"continuity": "C1"}, 'continuity must be one of "G0"'),
        ({"continuity": ("G1",) * 3}, "one value or a pair"),
        ({"method": "OGH"}, "reaches G1; G2 was asked for"),
        ({"start_at": 1.5}, "start_at must be a fraction"),
        ({"end_at": math.nan}, "end_at must be finite"),
        ({"tension": "tight"}, "tension must be a number"),
        ({"tension": -1}, "between 0.05 and 20"),
        ({"start_edge": "Edge1"}, "start_edge is for a vertex"),
        ({"container": 3}, "container must be"),
    ],
)
def test_bad_arguments_raise_at_once_and_leave_nothing(doc, lines, options, message):
    with pytest.raises(hw.HermiteError, match=message):
        hw.make_blend(*lines, **options)
    assert len(doc.Objects) == 2


@pytest.mark.parametrize(
    ("element", "message"),
    [
        ("Face1", "not an edge or a vertex"),
        ("", "not an edge or a vertex"),
        ("Edge9", "Ball.Edge9 does not exist"),
        ("Rim", "Ball.Rim does not exist"),
        ("Edge1", "Ball.Edge1 has no length"),
    ],
)
def test_a_wrong_element_is_named(doc, lines, element, message):
    with pytest.raises(hw.HermiteError, match=message):
        g1((add(doc, Part.makeSphere(3), "Ball"), element), lines[1])


def test_the_clicked_point_picks_the_end(lines):
    picks = [Pick(Reference(*lines[0]), V(-8, 0, 0)), Pick(Reference(*lines[1]), V(20, 12, 0))]
    (edge,) = built(run_call(COMMAND.call(picks))).OrderedEdges
    assert_allclose(points(edge, 2), [(-10, 0, 0), (20, 10, 0)], atol=1e-12)
    with pytest.raises(hw.HermiteError, match="Pick the second edge"):
        COMMAND.call(picks[:1])


@pytest.mark.parametrize("side", [1, -1])
def test_a_click_on_a_circles_seam_heads_for_the_other_end(doc, side):
    circle = Reference(add(doc, Part.makeCircle(10)), "Edge1")
    line = Reference(*add_line(doc, (25, 30 * side), (60, 30 * side)))
    (edge,) = built(run_call(COMMAND.call([Pick(circle, V(10, 0)), Pick(line)]))).OrderedEdges
    assert tangents(edge)[0] == approx([0, side, 0], abs=1e-9)
