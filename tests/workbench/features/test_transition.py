import math

import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.transition import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, built, failure, points, reopened, run_call
from support.outlines import SKEW, arc_length, figure, is_g2, moved, splines


def arc(height, first=120, last=240, radius=10):
    return Part.makeCircle(radius, V(0, height), V(0, 0, 1), first, last)


def transition(doc, circle, near=5, far=90, **options):
    """In a skew plane, to a line on the x axis."""
    shapes = circle, Part.makeLine(V(near, 0), V(far, 0))
    return hw.make_transition(*(add(doc, moved(shape)) for shape in shapes), **options)


def is_monotone(edge):
    return np.diff([edge.curvatureAt(u) for u in np.linspace(0, 1, 500)]).max() < 1e-9


def check_joined(obj):
    obj.Output = "Joined"
    wire = built(obj)
    assert [type(edge.Curve) for edge in wire.Edges] == [Part.Circle, Part.BSplineCurve, Part.Line]
    assert is_g2(wire) and obj.Monotone == is_monotone(splines(wire)[0]) == (not obj.Notes)
    far_ends = obj.Start[0].Shape.Vertexes + obj.End[0].Shape.Vertexes
    for tip in wire.OrderedVertexes[::3]:
        assert min((tip.Point - each.Point).Length for each in far_ends) < 1e-9


def cut_area(edge):
    start, corner, _, stop = edge.Curve.getPoles()
    return Part.Face(Part.Wire([edge, *Part.makePolygon([stop, corner, start]).Edges])).Area


def test_it_starts_at_the_arcs_end_where_that_can_be_monotone(doc):
    obj = transition(doc, arc(10.264005))
    edge = built(obj)
    assert edge.Curve.NbPoles == 4 and is_monotone(edge)
    assert (obj.Turn.Value, obj.ArcTrim.Value) == approx((30, 0), abs=1e-9)
    assert (edge.Curve.getPole(2) - edge.Curve.getPole(1)).Length == approx(3.207501, abs=1e-5)
    check_joined(obj)


@pytest.mark.parametrize("height", [10.001, 10.5, 14, 20])
@pytest.mark.parametrize("span", [(120, 190), (120, 270), (150, 330), (90, 400)])
def test_a_circle_clear_of_the_line_gets_a_spiral(doc, height, span):
    obj = transition(doc, arc(height, *span), far=150)
    check_joined(obj)
    assert obj.Monotone


@pytest.mark.parametrize(
    ("circle", "near"),
    [((10, 120, 270), 0), ((5, 120, 210), -8.660254), ((5, 230, 330), 8.660254)],
    ids=["tangent", "corner", "inflected"],
)
def test_a_circle_that_meets_the_line_is_g2_and_says_it_is_not_monotone(doc, circle, near):
    obj = transition(doc, arc(*circle), near)
    check_joined(obj)
    assert "not monotone" in obj.Notes[0] and obj.MinRadius.Value > 1.9
    assert 0 < obj.Slide.Value < 15 and 0 < obj.ArcTrim.Value < 10
    assert (obj.Turn.Value < 0) == (near > 0)


@pytest.mark.parametrize("height", [10, 12])
@pytest.mark.parametrize("start", [{}, {"angle": 50}], ids=str)
def test_a_length_and_an_area(doc, height, start):
    obj = transition(doc, arc(height), length=21, **start)
    assert arc_length(built(obj)) == approx(21, rel=1e-7)
    check_joined(obj)
    obj = transition(doc, arc(height), area=14, **start)
    assert cut_area(built(obj)) == approx(14, rel=1e-7) == obj.CutArea.Value
    check_joined(obj)


def test_the_seam_of_a_whole_circle_does_not_matter(doc):
    first, second = (points(built(transition(doc, arc(12, a, a + 360)))) for a in (0, 225))
    assert_allclose(first, second, atol=1e-9)


@pytest.mark.parametrize("height", [12, 10, 5])
@pytest.mark.parametrize("seam", [0, 200, 270])
def test_joined_keeps_at_most_half_of_a_whole_circle(doc, height, seam):
    obj = transition(doc, arc(height, seam, seam + 360), -5, output="Joined")
    wire = built(obj)
    kept, _, line = wire.Edges
    assert is_g2(wire) and 10 < kept.Length < 10.001 * math.pi and kept.distToShape(line)[0] > 1
    assert obj.ArcTrim.Value == approx(20 * math.pi - kept.Length)


def test_the_papers_curve_from_the_arcs_end(doc):
    circle = arc(1 + math.sqrt(3) / 2, 120, 210, radius=2)
    poles = built(transition(doc, circle, length=4, from_arc_end=True)).Curve.getPoles()
    legs = (poles[1] - poles[0]).Length, (poles[3] - poles[2]).Length
    assert legs == approx((1, 2.352111), abs=1e-6)


def test_the_other_solution(doc):
    circle = arc(1 - math.sqrt(3) / 2, 250, 330, radius=2)
    obj = transition(doc, circle, length=1.15, from_arc_end=True, start_at=1, end_at=0)
    for obj.OtherSolution, last in (False, 0.606142), (True, 0.109200):
        poles = built(obj).Curve.getPoles()
        assert (poles[3] - poles[2]).Length == approx(last, abs=1e-6)


@pytest.mark.parametrize("start", [{}, {"angle": 40}], ids=str)
def test_too_small_a_size_gives_the_least(doc, start):
    for name, words, measure in (
        ("length", "shorter than", arc_length),
        ("area", "less than", cut_area),
    ):
        least = figure(failure(transition(doc, arc(12), **start, **{name: 1})), words)
        edge = built(transition(doc, arc(12), **start, **{name: least}))
        assert measure(edge) == approx(least, rel=1e-7)
        assert words in failure(transition(doc, arc(12), **start, **{name: least * 0.9999}))


def test_the_edges_sense_and_kind_do_not_matter(doc):
    plain = points(built(transition(doc, arc(12))))
    backwards = Part.Arc(*arc(12).discretize(3)[::-1]).toShape()
    line = add(doc, moved(Part.makeLine(V(90, 0), V(5, 0)).toNurbs()))
    for shape in backwards, backwards.toNurbs():
        edge = built(hw.make_transition(add(doc, moved(shape)), line))
        assert_allclose(points(edge), plain, atol=1e-7)


def test_geometry_that_is_refused(doc):
    line = add_line(doc, (5, 0), (50, 0))
    assert "not a circular arc" in failure(hw.make_transition(line, line))
    assert "off the plane" in failure(hw.make_transition(add(doc, moved(arc(12), SKEW)), line))
    assert "past the far end of the line" in failure(transition(doc, arc(40), start_at=1, end_at=0))
    assert "past the far end of the arc" in failure(transition(doc, arc(12, 230), angle=60))
    assert "does not meet" in failure(transition(doc, arc(12), angle=-20))
    assert "turns away" in failure(transition(doc, arc(40), start_at=1, end_at=1))


@pytest.mark.parametrize(
    "options",
    [
        {"length": 9, "area": 9},
        {"angle": 30, "from_arc_end": True},
        {"angle": 0},
        {"length": -1},
        {"area": math.nan},
        {"other_solution": True},
        {"start_at": 3},
    ],
)
def test_bad_arguments_leave_no_object(doc, options):
    with pytest.raises(hw.HermiteError):
        transition(doc, arc(12), **options)
    assert len(doc.Objects) == 2


def test_it_follows_its_arc_and_an_expression_after_reopening(doc, tmp_path):
    obj = transition(doc, arc(12), length=20)
    obj.setExpression("BlendLength", "2 * 11 mm")
    doc = reopened(doc, tmp_path)
    doc.Source.Shape = moved(arc(14, radius=12))
    edge = built(doc.Transition)
    assert (arc_length(edge), edge.curvatureAt(0)) == approx((22, 1 / 12))


def test_the_command_takes_its_picks_in_either_order(doc):
    picks = [
        Pick(Reference(add(doc, arc(12)), "Edge1"), V(-6, 4)),
        Pick(Reference(*add_line(doc, (5, 0), (50, 0))), V(9, 0)),
    ]
    for order in picks, picks[::-1]:
        wire = built(run_call(COMMAND.call(order)))
        assert is_g2(wire) and is_monotone(splines(wire)[0])
        with pytest.raises(Incomplete):
            COMMAND.call(order[:1])
    with pytest.raises(hw.HermiteError, match="Both edges are lines"):
        COMMAND.call([picks[1], picks[1]])
