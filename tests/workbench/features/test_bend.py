import math

import Part
import pytest
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.bend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, add_sketch, built, failure, reopened, run_call
from support.outlines import (
    SKEW,
    arc_length,
    area_under,
    figure,
    jumps,
    moved,
    polygon,
    splines,
)


@pytest.fixture
def line(doc):
    return add_line(doc, (0, 0), (40, 0))


def section(wire):
    return -sum(map(area_under, wire.Edges))


@pytest.mark.parametrize(("width", "opening"), [(0, 8.8), (1, 7.8)])
@pytest.mark.parametrize("shape", [{"handles": (1, 2)}, {"radii": (0.5, 2)}], ids=str)
def test_the_check_values(line, shape, width, opening):
    bend = hw.make_bend(line, 3, area=15, bottom_width=width, **shape)
    wire = built(bend)
    assert len(wire.Edges) == 4 + width and jumps(wire)[0] < 1e-12
    assert section(wire) == approx(15, rel=1e-9) and bend.Opening.Value == approx(opening)
    rim, bottom = (vertex.Point for vertex in splines(wire)[0].Vertexes)
    assert (*rim, *bottom) == approx((20 - opening / 2, 0, 0, 20 - width / 2, -3, 0))
    assert bend.Length.Value == approx(sum(map(arc_length, wire.Edges)), rel=1e-9)


@pytest.mark.parametrize("area", [0.5, 10, 50, 100])
def test_fair_walls_are_never_undercut(line, area):
    bend = hw.make_bend(line, 5, area=area)
    wire = built(bend)
    assert section(wire) == approx(area, rel=1e-9) and not bend.Notes
    assert min(splines(wire)[0].tangentAt(k / 50).x for k in range(51)) > -1e-9


def test_undercut_walls_are_noted_and_crossing_ones_refused(line):
    bend = hw.make_bend(line, 3, area=4, handles=(1, 2))
    assert section(built(bend)) == approx(4) and "undercut" in bend.Notes[0]
    bend.Area = 2
    assert "would cross" in failure(bend)


def test_a_bend_that_does_not_fit_gives_the_largest_area(line):
    bend = hw.make_bend(line, 5, area=80, position=0.25, bottom_width=2)
    bend.Area = largest = figure(failure(bend), "area to")
    wire = built(bend)
    assert section(wire) == approx(largest) and len(wire.Edges) == 4
    bend.Area = 9
    assert "smaller than" in failure(bend)


@pytest.mark.parametrize(
    ("options", "bottom"),
    [({}, V(20, -5)), ({"flip": True}, V(20, 5)), ({"tilt": 90}, V(20, 0, -5))],
)
def test_it_lies_to_the_right_in_its_sketchs_plane(doc, options, bottom):
    sketch = add_sketch(doc, Part.LineSegment(V(), V(40, 0)), placement=SKEW)
    wire = built(hw.make_bend((sketch, "Edge1"), 5, area=50, **options))
    assert (wire.OrderedVertexes[2].Point - SKEW.multVec(bottom)).Length < 1e-9


def test_it_stays_in_the_plane_of_its_outline(doc):
    source = add(doc, moved(polygon((0, 0), (40, 0), (40, 20))))
    wire = moved(built(hw.make_bend((source, "Edge1"), 5, area=50)), SKEW.inverse())
    assert abs(section(wire)) == approx(50) and wire.BoundBox.ZLength < 1e-9


def test_it_follows_its_line_and_an_expression_after_reopening(doc, line, tmp_path):
    bend = hw.make_bend(line, "4 mm", area="0.2 cm^2")
    bend.setExpression("Area", "2 * Depth * Depth")
    doc = reopened(doc, tmp_path)
    doc.Source.Shape, doc.Bend.Depth = Part.makeLine(V(), V(90, 0)), 10
    for doc.Bend.Shaping in "Fair", "Handles", "Radii":
        assert section(built(doc.Bend)) == approx(200)


@pytest.mark.parametrize(
    "options",
    [
        {"depth": 0},
        {"depth": math.nan},
        {"area": -1},
        {"area": None},
        {"bottom_width": -1},
        {"handles": 1, "radii": 1},
        {"position": 2},
        {"flip": "yes"},
    ],
)
def test_bad_arguments_leave_no_object(doc, line, options):
    with pytest.raises(hw.HermiteError):
        hw.make_bend(line, **{"depth": 3, "area": 15} | options)
    assert len(doc.Objects) == 1


@pytest.mark.parametrize("length", [1e-3, 37, 1e6])
def test_the_command_suits_any_line(doc, length):
    pick = Pick(Reference(*add_line(doc, (0, 0), (length, 0))))
    bend = run_call(COMMAND.call([pick]))
    assert section(built(bend)) == approx(bend.Area.Value)
    assert 0.25 < bend.Opening.Value / length < 0.7


def test_a_curved_edge_is_refused(doc):
    assert "not a straight edge" in failure(hw.make_bend(add(doc, Part.makeCircle(9)), 1, area=2))
