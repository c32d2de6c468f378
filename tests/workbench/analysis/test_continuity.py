import math

import numpy as np
import Part
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.analysis.joints import grade_shape
from HermiteWorkbench.commands.continuity import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, built, run_call
from support.geometry import similarities

Z = V(0, 0, 1)


def bezier(poles):
    curve = Part.BezierCurve()
    curve.setPoles([V(*pole) for pole in poles])
    return curve.toShape()


def arc(radius):
    """Leaves the origin along x, and turns left if the radius is positive."""
    return Part.makeCircle(abs(radius), V(0, radius, 0), Z, *((270, 330), (30, 90))[radius < 0])


@pytest.fixture
def line(doc):
    return add_line(doc, (-10, 0, 0), (0, 0, 0))


@pytest.mark.parametrize("radius", [1e-3, 5, -5, 1e6])
def test_a_line_and_a_tangent_arc_are_g1(doc, line, radius):
    report = hw.check_continuity(line, add(doc, arc(radius)))
    assert (report.grade, len(report), len(doc.Objects)) == ("G1", 1, 2)
    assert report.curvature_jump == approx(1 / abs(radius))


@given(similarities(), st.integers(0, 3), st.booleans(), st.booleans())
def test_each_pole_on_the_line_adds_one_order(doc, move, order, flip_line, flip_curve):
    poles = np.array([(k, k > order, 0) for k in range(6)], dtype=float)
    line = bezier(move.points([(-4, 0, 0), (0, 0, 0)])[:: 1 - 2 * flip_line])
    curve = bezier(move.points(poles)[:: 1 - 2 * flip_curve])
    assert hw.check_continuity(add(doc, line), add(doc, curve)).grade == f"G{order}"


def test_a_split_space_curve_is_g3(doc):
    curve = bezier([(0, 0, 0), (4, 3, 1), (7, -2, 5), (9, 4, 2), (15, 0, 0)]).Curve
    halves = add(doc, curve.toShape(0, 0.4)), add(doc, curve.toShape(0.4, 1))
    assert hw.check_continuity(*halves).grade == "G3"


def test_equal_radii_on_opposite_sides_are_only_g1(doc):
    before = Part.makeCircle(5, V(0, 5, 0), Z, 200, 270)
    report = hw.check_continuity(add(doc, before), add(doc, arc(-5)))
    assert (report.grade, report.curvature_jump) == ("G1", approx(0.4))


def test_a_cusp_is_not_tangent(doc):
    report = hw.check_continuity(add_line(doc, (0, 0, 0), (9, 0, 0)), add(doc, arc(5)))
    assert (report.grade, report.angle) == ("G0", approx(180))


def test_a_gap_is_measured_and_the_tolerances_decide(doc, line):
    other = add_line(doc, (10, 10.01, 0), (0, 0.01, 0))
    report = hw.check_continuity(line, other)
    assert (report.grade, report.gap, report.angle) == ("none", approx(0.01), approx(45))
    assert "gap 1e-05 mm" in str(report) and "Source.Edge1 – Source001.Edge1" in str(report)
    assert hw.check_continuity(line, other, gap="0.1 mm").grade == "G0"
    assert "angle 50°" in str(hw.check_continuity(line, other, angle=50))


def test_unbounded_curvature_stops_at_g1(doc, line):
    curve = add(doc, bezier([(0, 0, 0), (0, 0, 0), (5, 0, 0), (5, 5, 0)]))
    report = hw.check_continuity(line, curve)
    assert (report.grade, report.curvature_jump) == ("G1", math.inf)


def test_two_edges_may_meet_twice(doc):
    half = add(doc, Part.makeCircle(5, V(), Z, 0, 180))
    report = hw.check_continuity(half, add_line(doc, (-5, 0, 0), (5, 0, 0)))
    assert [joint.angle for joint in report] == approx([90, 90])


def test_every_joint_of_a_wire_and_the_gap_that_leaves_it_open(doc):
    tip = arc(5).valueAt(arc(5).LastParameter)
    edges = [Part.makeLine(V(-10, 0, 0), V()), arc(5), Part.makeLine(tip, V(-10, 0.02, 0))]
    report = run_call(COMMAND.call([Pick(Reference(add(doc, Part.Wire(edges)), ""))]))
    assert [joint.grade for joint in report] == ["G1", "G0", "none"]
    assert (report.grade, report.gap) == ("none", approx(0.02))


def test_the_edges_of_a_face_keep_their_names(doc):
    box = add(doc, Part.makeBox(1, 2, 3), "Box")
    names = {joint.second for joint in hw.check_continuity((box, "Face2"))}
    assert names == {"Box.Edge6", "Box.Edge7", "Box.Edge8"}


@pytest.mark.parametrize("output", ["Blend", "Joined"])
def test_a_blend_that_leaves_its_sources_part_way(doc, line, output):
    circle = add(doc, Part.makeCircle(5, V(20, 20, 0)))
    blend = hw.make_blend(line, circle, continuity="G1", start_at=0.5, end_at=0.8, output=output)
    joints = grade_shape(built(blend), [line[0].Shape, circle.Shape])
    assert [joint.grade for joint in joints] == ["G1", "G1"]
    if output == "Blend":
        assert hw.check_continuity(circle, blend).grade == "G1"
        assert [joint.grade for joint in hw.check_continuity([line, blend])] == ["G1"]


def test_what_cannot_be_checked_says_what_would_work(doc, line):
    with pytest.raises(hw.HermiteError, match="Give two edges"):
        hw.check_continuity(line)
    with pytest.raises(hw.HermiteError, match="has no edge"):
        hw.check_continuity(line, (line[0], "Vertex1"))
    with pytest.raises(hw.HermiteError, match="second edge"):
        COMMAND.call([Pick(Reference(*line))])
