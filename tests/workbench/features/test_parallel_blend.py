import math

import Part
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.parallel_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, built, failure, points, reopened, run_call
from support.outlines import SKEW, arc_length, extreme, figure, is_g2, jumps, min_radius, moved

ALONG = SKEW.Rotation.multVec(V(1, 0, 0))
SHAPES = [{}, {"handles": (4, 6)}, {"radii": (0.8, 1.5)}]


def blend(doc, advance=30, gap=10, turns_back=False, **options):
    """In a skew plane, from the origin along x."""
    lines = (V(-50, 0), V()), (V(advance, gap), V(-300 if turns_back else 300, gap))
    sources = [add(doc, moved(Part.makeLine(*line))) for line in lines]
    return hw.make_parallel_blend(*sources, start_at=1, end_at=0, **options)


def landing(edge):
    return SKEW.inverse().multVec(edge.valueAt(edge.LastParameter))


def steepest(edge):
    return math.degrees(extreme(edge, lambda u: edge.tangentAt(u).getAngle(ALONG)))


def check_joined(obj):
    obj.Output = "Joined"
    wire = built(obj)
    assert len(wire.Edges) == 3 and jumps(wire)[0] < 1e-9
    assert is_g2(wire) == (obj.Continuity == "G2")


@pytest.mark.parametrize("continuity", ["G1", "G2"])
@pytest.mark.parametrize("turns_back", [False, True])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
class TestEveryForm:
    def test_it_lands_on_the_picked_end(self, doc, continuity, turns_back, shape):
        obj = blend(doc, turns_back=turns_back, continuity=continuity, **shape)
        edge = built(obj)
        assert edge.Curve.Continuity != "C0" and (landing(edge) - V(30, 10)).Length < 1e-10
        assert obj.MinRadius.Value == approx(min_radius(edge), rel=1e-3)
        check_joined(obj)

    def test_a_length(self, doc, continuity, turns_back, shape):
        obj = blend(doc, turns_back=turns_back, continuity=continuity, length=40, **shape)
        edge = built(obj)
        assert arc_length(edge) == approx(40, rel=1e-7) and (turns_back or steepest(edge) < 90)
        assert obj.Slide.Value == approx((landing(edge).x - 30) * (-1 if turns_back else 1))
        check_joined(obj)

    def test_too_short_a_length_gives_the_shortest(self, doc, continuity, turns_back, shape):
        obj = blend(doc, turns_back=turns_back, continuity=continuity, length=9, **shape)
        obj.BlendLength = shortest = figure(failure(obj), "shorter than")
        assert arc_length(built(obj)) == approx(shortest, rel=1e-7)
        obj.BlendLength = shortest * 0.9999
        assert "shorter than" in failure(obj)


@pytest.mark.parametrize("continuity", ["G1", "G2"])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("angle", [10, 60, 90])
def test_an_angle(doc, continuity, shape, angle):
    obj = blend(doc, continuity=continuity, angle=angle, **shape)
    assert steepest(built(obj)) == approx(angle, rel=1e-7) == obj.SteepestAngle.Value
    check_joined(obj)


def test_the_two_solutions_of_a_length(doc):
    obj = blend(doc, gap=30, handles=(10, 20), length=50)
    assert landing(built(obj)).x == approx(37.61646, abs=1e-5)
    obj.OtherSolution = True
    assert landing(built(obj)).x == approx(-27.44873, abs=1e-5) and steepest(obj.Shape) > 90
    obj.OtherSolution, obj.BlendLength = False, 38
    assert steepest(built(obj)) > 90 and "folds" in obj.Notes[0]
    obj.BlendLength = 35
    assert "shorter than 37.6064 mm; 35 mm was asked" in failure(obj)


@pytest.mark.parametrize("constraint", [{}, {"length": 40}, {"angle": 50}], ids=str)
def test_radii(doc, constraint):
    edge = built(blend(doc, radii=(2, 3), **constraint))
    assert [1 / edge.curvatureAt(u) for u in edge.ParameterRange] == approx([2, 3], rel=1e-7)
    edge = built(blend(doc, radii=(2, 3), continuity="G2", **constraint))
    corners = [edge.Curve.toShape(*edge.Curve.getKnots()[at : at + 2]) for at in (0, 2)]
    assert [min_radius(each) for each in corners] == approx([2, 3], rel=1e-7)


@pytest.mark.parametrize(
    ("options", "radius", "length"),
    [
        ({"angle": 45}, 5.914354, 27.526664),
        ({"angle": 45, "handles": 7.071068}, 5.914354, 27.526664),
        ({"angle": 90}, 1.325825, 18.021430),
        ({"turns_back": True, "advance": 0}, 1.325825, 18.021430),
    ],
)
def test_the_two_corner_form(doc, options, radius, length):
    edge = built(blend(doc, continuity="G2", **options))
    assert (min_radius(edge), arc_length(edge)) == approx((radius, length), abs=1e-6)
    assert edge.Curve.NbKnots == 3 and edge.curvatureAt(edge.Curve.getKnot(2)) < 1e-7


def test_radii_that_do_not_fit(doc):
    assert "5.91435 and 5.91435 mm" in failure(blend(doc, continuity="G2", angle=45, radii=6))
    needed = figure(failure(blend(doc, continuity="G2", radii=20)), "at least")
    assert min_radius(built(blend(doc, advance=needed, continuity="G2", radii=20))) == approx(20)


@pytest.mark.parametrize("continuity", ["G1", "G2"])
@pytest.mark.parametrize("far", [(60, 10), (-40, 10)])
def test_swapping_the_lines_reverses_the_blend(doc, continuity, far):
    lines = add_line(doc, (-90, 0), (0, 0)), add_line(doc, (7, 10), far)
    there, back = (
        built(hw.make_parallel_blend(*lines[::way], continuity=continuity)) for way in (1, -1)
    )
    assert_allclose(points(there), points(back)[::-1], atol=1e-9)


def test_lines_in_line_are_joined_straight(doc):
    assert built(blend(doc, gap=0)).Length == approx(30)
    assert built(blend(doc, gap=0, length=45, output="Joined")).Length == approx(350)
    assert "one line" in failure(blend(doc, gap=0, angle=30))


def test_geometry_that_is_refused(doc):
    first = add_line(doc, (-9, 0), (0, 0))
    message = failure(hw.make_parallel_blend(first, add_line(doc, (5, 5), (15, 15))))
    assert "45°" in message and "Curvature Blend" in message
    arc = add(doc, Part.makeCircle(3, V(9, 9), V(0, 0, 1), 0, 90))
    assert "not a straight edge" in failure(hw.make_parallel_blend(first, arc))
    assert "no inflection" in failure(blend(doc, turns_back=True, angle=40))
    assert "past the far end" in failure(blend(doc, length=400, output="Joined"))


@pytest.mark.parametrize(
    "options",
    [
        {"handles": 1, "radii": 1},
        {"length": 30, "angle": 30},
        {"handles": (1, -1)},
        {"radii": (1, 2, 3)},
        {"angle": 0},
        {"angle": 180},
        {"length": math.inf},
        {"continuity": "G3"},
        {"other_solution": True},
        {"output": None},
    ],
)
def test_bad_arguments_leave_no_object(doc, options):
    with pytest.raises(hw.HermiteError):
        blend(doc, **options)
    assert len(doc.Objects) == 2


def test_it_follows_its_lines_and_an_expression_after_reopening(doc, tmp_path):
    lines = add_line(doc, (-9, 0), (0, 0)), add_line(doc, (20, 10), (90, 10))
    obj = hw.make_parallel_blend(*lines, length=30)
    obj.setExpression("BlendLength", "3 * Source001.Placement.Base.y + 30 mm")
    built(obj)
    doc = reopened(doc, tmp_path)
    doc.Source001.Placement.Base.y = 5
    edge = built(doc.ParallelBlend)
    assert (arc_length(edge), points(edge)[-1, 1]) == approx((45, 15))


def test_switching_to_other_inputs_keeps_the_shape(doc):
    obj = blend(doc)
    before = points(built(obj))
    for obj.Shaping, obj.Constraint in ("Handles", "Length"), ("Radii", "Angle"):
        assert_allclose(points(built(obj)), before, atol=1e-9)


def test_the_command_takes_the_clicked_ends(doc):
    lines = [Reference(*add_line(doc, (0, y), (30, y))) for y in (0, 10)]
    picks = [Pick(lines[0], V(28, 0)), Pick(lines[1], V(25, 10))]
    assert_allclose(
        points(built(run_call(COMMAND.call(picks))).Edges[0], 2), [(30, 0, 0), (30, 10, 0)]
    )
    with pytest.raises(Incomplete):
        COMMAND.call(picks[:1])
    with pytest.raises(hw.HermiteError, match="not parallel"):
        COMMAND.call([picks[0], Pick(Reference(*add_line(doc, (0, 1), (1, 5))))])
