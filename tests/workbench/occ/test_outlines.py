"""The reader of outlines, seen through Corner Blend and Offset."""

from itertools import pairwise

import FreeCAD as App
import Part
import pytest
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.occ.outlines import read_outlines
from support.documents import V, add, built
from support.outlines import SKEW, is_g2, moved, polygon, splines

STUB = 3e-4
PLATE = (0, 0), (100, 0), (100, 60), (0, 60)
placements = pytest.mark.parametrize("placement", [App.Placement(), SKEW], ids=["flat", "skew"])


def lines(*corners):
    return [Part.makeLine(V(*a), V(*b)) for a, b in pairwise(corners)]


@placements
def test_stubs_are_removed(doc, placement):
    corners = (0, 0), (100, 0), (100 + STUB, STUB), (100 + STUB, 60), (0, 60), (0, STUB)
    blend = hw.make_corner_blend(add(doc, moved(polygon(*corners), placement)), setback=2)
    wire = built(blend)
    assert len(wire.Edges) == 8 and is_g2(wire)
    assert Part.Face(wire).Area == approx(60 * (100 + STUB) - 0.8, abs=1e-6)
    assert "Removed 2 stubs" in blend.Notes[0]


def test_a_stub_between_arcs(doc):
    tips = V(40, 0), V(40, STUB)
    arcs = Part.Arc(V(), V(20, -6), tips[0]), Part.Arc(tips[1], V(20, 9), V())
    source = Part.Wire([arcs[0].toShape(), Part.makeLine(*tips), arcs[1].toShape()])
    wire = built(hw.make_corner_blend(add(doc, source), setback=2))
    assert sum(isinstance(edge.Curve, Part.Circle) for edge in wire.Edges) == 2 and is_g2(wire)


def test_an_edge_that_folds_back_is_a_stub_but_the_end_of_a_hairline_is_not():
    zigzag = polygon((0, 0), (50.03, 0), (50, 0), (100, 0), (100, 60), (0, 60))
    hairline = polygon((0, 0), (100, 0), (100, 2e-3), (50, 2e-3), (0, 60))
    assert [len(read_outlines([each]).chains[0].edges) for each in (zigzag, hairline)] == [5, 5]


@pytest.mark.parametrize("join", ["Round", "Sharp"])
@pytest.mark.parametrize("end", [(STUB, 0), (-STUB, 0), (STUB, STUB)])
def test_a_clockwise_outline_that_misses_closing_grows(doc, join, end):
    source = polygon((0, 0), (0, 60), (100, 60), (100, 0), end, closed=False)
    offset = hw.make_offset(add(doc, source), 2, join=join)
    wire = built(offset)
    assert wire.isClosed() and len(wire.Edges) == (8 if join == "Round" else 4)
    assert wire.BoundBox.XLength == approx(104, abs=1e-5) and "Closed 1 gap" in offset.Notes[0]


def test_a_gap_that_may_be_meant_stays():
    outlines = read_outlines([polygon(*PLATE, (0, 0.01), closed=False)])
    assert not outlines.chains[0].closed and "1 outline open: a gap of 0.01" in outlines.notes[0]
    assert not read_outlines([polygon(*PLATE, (0, 1), closed=False)]).notes


@pytest.mark.parametrize("place", [0, 1, 4])
def test_a_stray_line_at_a_corner_does_not_open_the_outline(doc, place):
    edges = lines(*PLATE, PLATE[0])
    edges[place:place] = lines((100, 0), (120, -20), (140, -20))
    for source in add(doc, Part.Compound(edges)), [add(doc, edge) for edge in edges]:
        wires = built(hw.make_corner_blend(source, setback=2)).Wires
        assert sorted((w.isClosed(), len(w.Edges)) for w in wires) == [(False, 3), (True, 8)]


@placements
@pytest.mark.parametrize(
    "bottom",
    [
        [(0, 30), (0, 100)],
        [(0, 100), (100, 30)],
        [(0, 100), (20, 30)],
        [(0, 50), (30, 100)],
    ],
    ids=["from a corner", "folding back", "in the middle", "each in part"],
)
def test_a_line_drawn_partly_over_another(doc, placement, bottom):
    edges = [line for a, b in bottom for line in lines((a, 0), (b, 0))]
    source = add(doc, moved(Part.Compound(edges + lines(*PLATE[1:], PLATE[0])), placement))
    blend = hw.make_corner_blend(source, setback=2)
    (wire,) = built(blend).Wires
    assert Part.Face(wire).Area == approx(5999.2) and "Merged 1 line" in blend.Notes[0]
    assert built(hw.make_offset(source, 2, join="Sharp")).Length == approx(336)


def test_wires_that_meet_are_joined_with_a_radius_and_else_on_request(doc):
    halves = polygon(*PLATE[:3], closed=False), polygon(*PLATE[2:], PLATE[0], closed=False)
    source = add(doc, Part.Compound(halves))
    assert len(splines(built(hw.make_corner_blend(source, radius=2)))) == 4
    blend = hw.make_corner_blend(source, setback=2)
    assert len(built(blend).Wires) == blend.CornerCount == 2 and "2 joints" in blend.Notes[0]
    blend.JoinWires = True
    assert built(blend).isClosed() and blend.CornerCount == 4 and not blend.Notes


def test_an_edge_that_is_closed_only_by_its_tolerance_is_a_stub():
    sliver = Part.Wire(lines((200, 0), (200.01, 0))[0].toNurbs().Edges)
    sliver.fixTolerance(0.006)
    outlines = read_outlines([Part.Compound([polygon(*PLATE), sliver])])
    assert len(outlines.chains) == 1 and "1 stub" in outlines.notes[0]


def test_a_wire_closed_within_its_tolerance_stays_closed_beside_another_object(doc):
    edges = lines(*PLATE, (0, 9e-4))
    for edge in edges:
        edge.fixTolerance(1e-3)
    sources = [add(doc, Part.Wire(edges)), add(doc, polygon((200, 0), (250, 0), (200, 50)))]
    wires = built(hw.make_corner_blend(sources, setback=2)).Wires
    assert [len(wire.Edges) for wire in wires if wire.isClosed()] == [8, 6]


@pytest.mark.parametrize(
    "extra",
    [
        [(100, 0), (100, 60)],
        [(100, 60), (100, 0)],
        [(0, 90), (50, 90), (0, 90)],
        [(0, 0), (-9, -9), (0, 0)],
    ],
    ids=["side", "reversed side", "apart", "spike"],
)
@pytest.mark.parametrize("is_first", [False, True])
def test_a_line_drawn_twice(doc, extra, is_first):
    parts = [lines(*PLATE, PLATE[0]), lines(*extra)][:: -1 if is_first else 1]
    blend = hw.make_corner_blend(add(doc, Part.Compound(parts[0] + parts[1])), setback=2)
    (wire,) = (each for each in built(blend).Wires if each.isClosed())
    assert Part.Face(wire).Area == approx(5999.2) and "1 duplicate edge" in blend.Notes[0]


def test_outlines_may_share_a_side_but_not_repeat_each_other():
    neighbour = polygon((100, 0), (130, 0), (130, 60), (100, 60))
    outlines = read_outlines([Part.Compound([polygon(*PLATE), neighbour, polygon(*PLATE[::-1])])])
    assert [(len(oriented_edges), closed) for oriented_edges, closed in outlines.chains] == [
        (4, True)
    ] * 2


def test_a_spline_whose_last_span_is_a_point(doc):
    poles = [
        V(),
        V(20, -8),
        V(40, -8),
        V(60, 0),
        V(50, 20),
        V(40, 30),
        V(30, 40),
        V(20, 30),
        V(9, 20),
    ]
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots(poles + [V()] * 4, [4, 3, 3, 3, 4], [0, 1, 2, 3, 4], False, 3)
    source = add(doc, curve.toShape())
    blend = hw.make_corner_blend(source, setback=3)
    assert is_g2(built(blend)) and blend.CornerCount == 3 and "span" in blend.Notes[0]
    assert built(hw.make_offset(source, 1)).isClosed()


def test_a_splines_end_moves_and_keeps_its_tangent():
    curve = Part.BezierCurve()
    curve.setPoles([V(10 + STUB, STUB), V(15, 5), V(5, 15), V()])
    (chain,) = read_outlines([Part.Compound([*lines((0, 0), (10, 0)), curve.toShape()])]).chains
    (edge,) = splines(Part.Compound([oriented.edge for oriented in chain.edges]))
    assert edge.valueAt(0).isEqual(V(10, 0), 1e-12)
    assert edge.tangentAt(0).isEqual(curve.tangent(0)[0], 1e-12)


def test_moving_the_end_of_an_arc_stored_as_a_spline_makes_no_kink(doc):
    arc = Part.makeCircle(1, V(), V(0, 0, 1), 0, 270).toNurbs().Edges[0]
    source = Part.Compound([arc, *lines((2e-4, -1.0005), (1, -3), (1.0005, 2e-4))])
    for edge in splines(built(hw.make_corner_blend(add(doc, source), radius=0.1))):
        for knot in edge.Curve.getKnots():
            if edge.FirstParameter < knot < edge.LastParameter:
                assert edge.tangentAt(knot - 1e-8).getAngle(edge.tangentAt(knot + 1e-8)) < 1e-6
