"""Edge Blend on awkward solids: crowded vertices, kinks, seams and imported geometry."""

from math import pi

import Part
import pytest

from support.documents import V
from support.solids import (
    assert_g2,
    blended,
    bracket,
    edge_through,
    edges_at_height,
    extruded,
    largest,
    polygon,
    refusal,
    spline,
)


def ribbed_plate():
    rib = polygon((0, 10, 5), (40, 10, 5), (0, 10, 35)).extrude(V(0, 8, 0))
    return Part.makeBox(40, 30, 5).fuse(rib).removeSplitter()


def test_foot_of_a_rib_that_ends_on_the_plate_s_edge(doc):
    base = ribbed_plate()
    result = blended(doc, base, edge_through(base, 20, 10, 5), setback=2)
    assert result.Volume - base.Volume == pytest.approx(0.2 * (40 - 2 * 5 / 42 * 4 / 3))


def test_plate_s_edge_ends_at_the_toe_of_a_rib(doc):
    base = ribbed_plate()
    result = blended(doc, base, edge_through(base, 40, 5, 5), setback=2)
    assert base.Volume - result.Volume == pytest.approx(0.2 * 10)
    result.check(True)


@pytest.mark.parametrize(("x", "sign"), [(10, -1), (30, 1)])
def test_a_convex_edge_goes_on_as_a_concave_one(doc, x, sign):
    # The plate's top is flush with the underside of a block that overhangs it.
    base = Part.makeBox(40, 20, 10).fuse(Part.makeBox(20, 30, 10, V(20, -10, 10))).removeSplitter()
    result = blended(doc, base, edge_through(base, x, 0, 10), setback=4)
    assert result.Volume - base.Volume == pytest.approx(sign * 0.8 * 20)
    result.check(True)


def test_a_vertex_that_is_not_handled_is_named(doc):
    base = ribbed_plate()
    names = [edge_through(base, 40, 5, 5), edge_through(base, 20, 10, 5)]
    assert "ends where 4 edges meet" in refusal(doc, base, names, setback=1)


@pytest.mark.parametrize("kink", [1e-7, 2e-5, 1e-4, -1e-3, 0.01])
def test_a_chain_runs_on_over_a_slight_kink(doc, kink):
    nose = Part.BezierCurve()
    nose.setPoles([V(30, 0), V(50, 20 * kink), V(50, 30), V(30, 30)])
    tail = Part.Arc(V(0, 30), V(-15, 15), V())
    lines = Part.makeLine(V(), V(30, 0)), Part.makeLine(V(30, 30), V(0, 30))
    base = extruded([lines[0], nose.toShape(), lines[1], tail.toShape()])
    result = blended(doc, base, edge_through(base, -15, 15, 20), setback=3)
    assert len(result.Faces) == 10
    assert result.getTolerance(1) < 2e-4


def test_one_spline_that_closes_in_a_corner(doc):
    base = extruded([spline([(0, 0), (20, -12), (40, 0), (20, 12), (0, 0)])])
    assert_g2(base, blended(doc, base, edges_at_height(base, 20), setback=2), 4)


def test_a_rim_must_not_cross_itself_at_a_neck(doc):
    half = [(-30, 0), (-20, 12), (0, 3), (20, 12)]
    base = extruded([spline(half + [(-x, -y) for x, y in half], closed=True)])
    assert 2.9 < largest(refusal(doc, base, edges_at_height(base, 20), setback=4)) <= 3


def test_a_blend_does_not_swallow_a_round_void(doc):
    base = Part.makeBox(40, 40, 40).cut(Part.makeSphere(0.1, V(0.3, 0.3, 20)))
    limit = largest(refusal(doc, base, edge_through(base, 0, 0, 20), setback=12))
    assert limit == pytest.approx(8 * (0.3 - 0.1 / 2**0.5), rel=1e-3)


def test_faces_and_edges_stored_as_splines_are_extended(doc):
    base = bracket().toNurbs()
    result = blended(doc, base, edge_through(base, 20, 10, 20), setback=4)
    assert base.Volume - result.Volume == pytest.approx(24)
    assert result.getTolerance(1) < 1e-5


def test_a_curved_spline_face_is_not_stretched_by_tolerance(doc):
    arcs = Part.Arc(V(), V(20, -5), V(40, 0)), Part.Arc(V(40, 0), V(42, 10), V(40, 20))
    boss = extruded([*(each.toShape() for each in arcs), Part.makeLine(V(40, 20), V())]).toNurbs()
    base = Part.makeBox(80, 60, 10, V(-20, -20, -5)).fuse(boss)
    assert "no smaller size fits" in refusal(doc, base, edge_through(base, 20, 10, 5), setback=2)


def test_an_edge_with_a_huge_tolerance_does_no_harm(doc):
    text = Part.makeCylinder(10, 20).exportBrepToString()
    base = Part.Shape()
    base.importBrepFromString(text.replace("Ed\n 1e-07", "Ed\n 1.5", 1))
    assert base.getTolerance(1) == 1.5
    for z in 0, 20:
        result = blended(doc, base, edges_at_height(base, z), setback=3)
        assert base.Volume - result.Volume == pytest.approx(0.9 * pi * (10 - 3 * 5 / 42))


def test_of_two_solids_that_touch_only_the_picked_one_changes(doc):
    base = Part.Compound([Part.makeBox(9, 9, 9), Part.makeBox(9, 9, 9, V(9, 9, 0))])
    assert [len(s.Faces) for s in blended(doc, base, "Edge13", setback=2).Solids] == [6, 7]


@pytest.mark.parametrize("seam", [0, 170])
@pytest.mark.parametrize("top_radius", [10, 8])
def test_edge_ends_on_a_boss_that_overhangs_it(doc, seam, top_radius):
    # At 170° the seam of the boss runs through the blend's end.
    boss = Part.makeCylinder(10, 25) if top_radius == 10 else Part.makeCone(10, top_radius, 25)
    boss.rotate(V(), V(0, 0, 1), seam)
    base = Part.makeBox(40, 30, 10, V(-40, 0, 0)).fuse(boss)
    result = blended(doc, base, edge_through(base, -30, 0, 10), setback=4)
    assert base.Volume - result.Volume == pytest.approx(0.8 * 30.4, rel=0.02)
    assert_g2(base, result, 2)
