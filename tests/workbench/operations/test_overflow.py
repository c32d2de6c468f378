"""Blends that outgrow their faces, against volumes integrated from the profile alone."""

import re

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import HermiteWorkbench as hw
from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.kernel.round_profile import round_poles
from HermiteWorkbench.operations.edge_blend import size_search
from HermiteWorkbench.operations.edge_blend.corners import CornerPatch
from HermiteWorkbench.operations.edge_blend.overflow import assembly, trimming
from HermiteWorkbench.operations.edge_blend.settings import BlendSettings
from HermiteWorkbench.operations.edge_blend.solids import PickedSolid
from support.documents import add, built
from support.solids import (
    all_faces,
    assert_g2,
    blended,
    bracket,
    edge_through,
    edges_at_height,
    edges_where,
    largest,
    prism,
    pyramid,
    refusal,
    spline,
)

V = App.Vector
UP = V(0, 0, 1)


def depth(distance, radius):
    """How far the blend of a square edge lies from one face, at a distance from the other."""
    poles = round_poles(
        np.array([0, radius, 0.0]), np.zeros(3), np.array([radius, 0, 0.0]), np.pi / 2
    )
    curve = Part.BezierCurve()
    curve.setPoles([V(*pole) for pole in poles])
    x, y, _ = np.array([curve.value(t) for t in np.linspace(0, 1, 4001)]).T
    return np.interp(distance, x, y)


def integral(function, low, high):
    x = np.linspace(low, high, 20001)
    return function((x[1:] + x[:-1]) / 2).mean() * (high - low)


def wedge(radius, height=np.inf, width=np.inf):
    """The area under the profile, within a height and a width."""
    return integral(lambda x: np.minimum(depth(x, radius), height), 0, min(radius, width))


def over_disc(radius, centre, disc):
    """The volume of the wedge over a disc whose centre is this far from the edge."""
    return integral(lambda x: 2 * np.sqrt(disc**2 - x**2) * depth(centre + x, radius), -disc, disc)


def block(height=12):
    """Its top is z = 0, and the edge to blend runs along x."""
    return Part.makeBox(30, 24, height, V(0, 0, -height))


def wall(height=12):
    """The block with a wall, whose foot is the edge to blend."""
    return block().fuse(Part.makeBox(30, 4, 12 + height, V(0, -4, -12))).removeSplitter()


def front(shape):
    return edge_through(shape, 1, 0, 0)


def cause_of_misfit(base, edges, radius, corners="Mitre"):
    solid = PickedSolid(base, [Picked(name, base.getElement(name)) for name in edges], "Part", str)
    with pytest.raises(Misfit) as raised:
        solid.build(BlendSettings("Radius", radius, None, "Round", corners=corners), lambda _: None)
    return raised.value.cause


def post(radius, y, low, high):
    return Part.makeCylinder(radius, high - low, V(13, y, low))


@pytest.mark.parametrize("y", [5, 2.5, 4], ids=["across", "within", "touching the contact"])
@pytest.mark.parametrize("is_hole", [True, False], ids=["hole", "boss"])
@pytest.mark.parametrize("sense", [-1, 1], ids=["convex", "concave"])
def test_a_hole_or_a_boss_is_trimmed_or_extended(doc, sense, is_hole, y):
    base = block() if sense < 0 else wall()
    base = base.cut(post(2, y, -12, 0)) if is_hole else base.fuse(post(2, y, 0, 8))
    result = blended(doc, base, front(base), radius=6)
    change = sense * (30 * wedge(6) - over_disc(6, y, 2))
    assert result.Volume - base.Volume == pytest.approx(change, abs=0.05)
    assert len(result.Faces) == len(base.Faces) + 1


@pytest.mark.parametrize("height", [2, 6], ids=["thinner", "as thick"])
def test_a_face_that_is_wholly_covered_goes(doc, height):
    base = block(height)
    result = blended(doc, base, front(base), radius=6)
    assert base.Volume - result.Volume == pytest.approx(30 * wedge(6, height), rel=1e-4)
    assert len(result.Faces) == 6
    assert_g2(base, result, 1)


def test_the_top_of_a_low_step_is_extended(doc):
    base = wall(2)
    result = blended(doc, base, front(base), radius=6)
    assert result.Volume - base.Volume == pytest.approx(30 * wedge(6, 2), rel=1e-4)
    assert max(vertex.Z for vertex in result.Vertexes) == pytest.approx(2)
    assert_g2(base, result, 1)


def test_a_groove_cuts_the_blend_in_two(doc):
    base = block().cut(Part.makeBox(30, 1, 9, V(0, 2, -9)))
    result = blended(doc, base, front(base), radius=6)
    area = wedge(6) - integral(lambda x: depth(x, 6), 2, 3)
    assert base.Volume - result.Volume == pytest.approx(30 * area, rel=1e-4)
    assert sum(not isinstance(face.Surface, Part.Plane) for face in result.Faces) == 2


def fronts(shape):
    return edges_where(shape, lambda p: abs(p.y) + abs(p.z) < 1e-9)


@pytest.mark.parametrize("sense", [-1, 1], ids=["notch", "rib"])
def test_a_blend_runs_on_across_what_interrupts_its_edge(doc, sense):
    tool = Part.makeBox(4, 3, 6, V(11, 0, -3))
    base = block().cut(tool) if sense < 0 else wall().fuse(tool).removeSplitter()
    result = blended(doc, base, fronts(base), radius=6)
    change = sense * (30 * wedge(6) - 4 * wedge(6, 3, 3))
    assert result.Volume - base.Volume == pytest.approx(change, abs=0.05)


def test_a_rim_closes_behind_a_keyway(doc):
    base = Part.makeCylinder(10, 12, V(0, 0, -12)).cut(Part.makeBox(4, 2, 12, V(8, -1, -12)))
    result = blended(doc, base, edge_through(base, -10, 0, 0), radius=5)
    for height, is_solid in (-0.02, True), (0.02, False):
        assert result.isInside(V(7.5, 0, height - depth(2.5, 5)), 1e-6, True) == is_solid


def test_a_part_of_an_interrupted_edge_that_is_not_picked_stays_sharp(doc):
    base = block().cut([Part.makeBox(1, 3, 3, V(x, 0, -3)) for x in (11, 16)])
    result = blended(doc, base, [front(base), edge_through(base, 29, 0, 0)], radius=6)
    edge_through(result, 14, 0, 0)


def test_blends_end_at_the_walls_of_a_gap_through_both_faces(doc):
    base = block(4).cut(Part.makeBox(3, 9, 4, V(11, 0, -4)))
    blend = hw.make_edge_blend(add(doc, base), fronts(base), radius=6)
    assert base.Volume - built(blend).Volume == pytest.approx(27 * wedge(6, 4), rel=1e-4)


def test_the_tolerances_hold_the_edges_of_a_round_notch(doc):
    base = Part.makeBox(60, 30, 15, V(0, 0, -15))
    base = base.cut(Part.makeCylinder(2, 40, V(20, -5, 0), V(0, 1, 0)))
    blend = hw.make_edge_blend(add(doc, base), fronts(base), radius=8)
    built(blend).check(True)
    assert "overflows" in str(blend.Notes)


def test_holes_touch_the_contact_wherever_their_seams_lie(doc):
    angles = np.radians([120, 180])
    holes = [Part.makeCylinder(2, 9, V(20 * np.cos(a), 20 * np.sin(a), -9)) for a in angles]
    base = Part.makeCylinder(25, 9, V(0, 0, -9)).cut(holes)
    result = blended(doc, base, edge_through(base, 25, 0, 0), radius=7)

    def ring(x):
        cosine = np.minimum(((25 - x) ** 2 + 20**2 - 2**2) / (2 * 20 * (25 - x)), 1)
        return (2 * np.pi - 4 * np.arccos(cosine)) * (25 - x) * depth(x, 7)

    assert base.Volume - result.Volume == pytest.approx(integral(ring, 0, 7), abs=0.1)


@pytest.mark.parametrize("turn", [20, 100])
def test_a_boss_touches_the_contact_in_any_placement(doc, turn):
    base = wall().fuse(post(2, 8, 0, 1))
    edge = front(base)
    base.transformShape(
        App.Placement(V(170, -90, turn), App.Rotation(turn, 2 * turn, 35)).toMatrix(), True
    )
    result = blended(doc, base, edge, radius=10)
    change = 30 * wedge(10) - over_disc(10, 8, 2)
    assert result.Volume - base.Volume == pytest.approx(change, abs=0.05)


def test_the_notes_tell_of_an_engraving_that_is_gone(doc):
    base = block().cut(post(0.4, 1, -0.3, 0))
    blend = hw.make_edge_blend(add(doc, base), [front(base)], radius=8)
    assert len(built(blend).Faces) == 7
    assert f"{front(base)}:" in str(blend.Notes)
    assert "gone: 2" in str(blend.Notes)


def test_the_notes_tell_of_a_solid_that_has_lost_all_its_faces(doc):
    base = Part.makeBox(40, 30, 20)
    blend = hw.make_edge_blend(add(doc, base), all_faces(base), radius=30)
    x, y, z = np.meshgrid(*((np.arange(100) + 0.5) * h / 100 for h in (20, 15, 10)), sparse=True)
    left = (y > depth(x, 30)) & (z > depth(x, 30)) & (z > depth(y, 30))
    assert built(blend).Volume == pytest.approx(base.Volume * left.mean(), rel=1e-3)
    assert "None of the solid's faces is left" in str(blend.Notes)


def test_two_that_overlap_meet_in_a_ridge(doc):
    base = block(20)
    result = blended(doc, base, [front(base), edge_through(base, 1, 24, 0)], radius=16)
    assert base.Volume - result.Volume == pytest.approx(60 * wedge(16, width=12), rel=1e-4)
    ridge = result.getElement(edge_through(result, 15, 12, -depth(12, 16)))
    assert isinstance(ridge.Curve, Part.Line)


def test_two_that_overlap_may_also_be_thicker_than_their_plate(doc):
    base = block()
    result = blended(doc, base, [front(base), edge_through(base, 1, 24, 0)], radius=16)
    assert base.Volume - result.Volume == pytest.approx(60 * wedge(16, 12, 12), rel=1e-4)
    assert len(result.Faces) == 5


@pytest.mark.parametrize("overlap", [1e-4, 0.03, 0.37])
def test_two_that_only_just_overlap(doc, overlap):
    base, radius = block(20), 12 + overlap / 2
    result = blended(doc, base, [front(base), edge_through(base, 1, 24, 0)], radius=radius)
    assert base.Volume - result.Volume == pytest.approx(60 * wedge(radius), rel=1e-4)
    assert len(result.Faces) == 7


@pytest.mark.parametrize("sense", [-1, 1], ids=["thin disc", "low boss"])
def test_a_closed_rim_is_trimmed_all_round(doc, sense):
    base = post(5, 12, 0, 1.5) if sense < 0 else block().fuse(post(5, 12, 0, 1.5))
    result = blended(doc, base, edge_through(base, 8, 12, 0), radius=4)
    change = integral(lambda x: 2 * np.pi * (5 + sense * x) * np.minimum(depth(x, 4), 1.5), 0, 4)
    assert result.Volume - base.Volume == pytest.approx(sense * change, rel=1e-4)
    assert not any(isinstance(face.Surface, Part.Cylinder) for face in result.Faces)


@pytest.mark.parametrize("is_g2", [False, True], ids=["after Fillet", "after Edge Blend"])
def test_a_rim_wider_than_its_corners_closes_in_mitres(doc, is_g2):
    base = block()
    uprights = edges_at_height(base, -6)
    if is_g2:
        base = blended(doc, base, uprights, radius=2)
    else:
        base = base.makeFillet(2, [base.getElement(name) for name in uprights])
    blend = hw.make_edge_blend(add(doc, base), edges_at_height(base, 0), radius=5)
    result = built(blend)
    (top,) = (face for face in result.Faces if face.BoundBox.ZMin > -1e-3)
    assert top.Area == pytest.approx(20 * 14)
    assert len(result.Faces) == len(base.Faces) + 4
    assert "turns too tightly" in str(blend.Notes)


def test_two_blends_run_on_round_the_tight_nose_between_them(doc):
    base = Part.makeBox(4, 1.8, 9, V(-2, 0, -9)).fuse(Part.makeCylinder(2, 9, V(0, 0, -9), UP))
    base = base.cut(Part.makeBox(6, 3, 9, V(-3, 1.8, -9))).removeSplitter()
    result = blended(doc, base, edge_through(base, 2, 1, 0), radius=3.5)
    assert result.isInside(V(0, -1.9, -depth(2, 3.5) - 0.05), 1e-6, True)
    assert not result.isInside(V(0, -1.9, -depth(2, 3.5) + 0.05), 1e-6, True)


def test_corners_stay_smooth_where_they_have_room(doc):
    base = block().cut(post(1.5, 4, -5, 0))
    edges = [front(base), edge_through(base, 0, 1, 0), edge_through(base, 0, 0, -1)]
    blend = hw.make_edge_blend(add(doc, base), edges, radius=4)
    result = built(blend)
    assert len(result.Faces) == len(base.Faces) + 4
    notes = str(blend.Notes)
    assert [f"{name}:" in notes or f"{name}," in notes for name in edges] == [True, False, False]
    assert "mitred" not in notes


def test_a_corner_without_room_is_mitred_with_a_note(doc):
    base = block(2)
    edges = [front(base), edge_through(base, 0, 1, 0), edge_through(base, 0, 0, -1)]
    blend = hw.make_edge_blend(add(doc, base), edges, radius=4)
    assert len(built(blend).Faces) == 7
    assert "no room" in str(blend.Notes)


def test_a_dome_is_extended_past_its_equator(doc):
    base = block().fuse(Part.makeSphere(2.5, V(13, 6, 0)))
    result = blended(doc, base, front(base), radius=7)
    assert result.isInside(V(13, 4, -0.5), 1e-6, True)
    assert not result.isInside(V(5, 3.7, -0.05), 1e-6, True)


def test_a_spline_face_is_lengthened_with_its_knots(doc):
    def outline(z, size):
        corners = [(13 + size * x, 5 + size * y, z) for x, y in [(3, 0), (0, 2), (-4, 0), (0, -3)]]
        return Part.Wire(spline(corners, closed=True))

    base = block().fuse(Part.makeLoft([outline(0, 1), outline(8, 0.7)], True)).removeSplitter()
    result = blended(doc, base, front(base), radius=6)
    (loft,) = (face for face in result.Faces if face.Surface.isUClosed())
    assert min(pole.z for row in loft.Surface.getPoles() for pole in row) < -depth(2, 6)


def test_a_growing_radius_overflows_at_one_end(doc):
    base = block(4)
    result = blended(doc, base, front(base), radius=2, end_radius=7)
    assert 30 * wedge(2) < base.Volume - result.Volume < 30 * wedge(7, 4)
    assert sorted(len(face.Edges) for face in result.Faces)[0] == 3


def test_a_blend_wider_than_the_face_at_its_end_leaves_a_ledge(doc):
    base = block().fuse(Part.makeBox(90, 22, 12, V(30, 2, -12))).removeSplitter()
    result = blended(doc, base, front(base), radius=6)
    assert base.Volume - result.Volume == pytest.approx(30 * wedge(6), rel=1e-4)
    assert len(result.Faces) == len(base.Faces) + 2


def test_a_frame_keeps_its_lintel(doc):
    """Without the lintel, the new edges would be shorter and still close every face."""
    outline = [(0, 0), (7, 0), (7, 60), (93, 60), (93, 0), (100, 0), (100, 67), (0, 67)]
    base = prism(outline, 1)
    result = blended(doc, base, edges_where(base, lambda p: p.z == 1 and p.y > 0), radius=2)
    assert result.isInside(V(50, 63.5, 0.9), 1e-6, True)


def test_what_the_blend_is_not_joined_to_stays(doc):
    base = block(8).cut(Part.makeBox(30, 20, 3, V(0, 0, -4)))
    base = base.cut(Part.makeBox(30, 0.05, 4, V(0, 0, -8)))
    result = blended(doc, base, front(base), radius=7)
    assert base.Volume - result.Volume == pytest.approx(30 * wedge(7, 1), rel=1e-4)


@settings(max_examples=4, derandomize=True, deadline=None)
@given(st.tuples(*[st.floats(-180, 180)] * 3), st.sampled_from([0.05, 1, 40]), st.booleans())
def test_moving_scaling_and_mirroring_do_the_same_to_the_result(angles, scale, is_mirrored):
    base = block().cut(Part.makeBox(5, 9, 3, V(11, 2, -3)))
    edge = front(base)
    base = base.mirror(V(), UP) if is_mirrored else base
    base.scale(scale)
    base.Placement = App.Placement(V(300, -70, 20), App.Rotation(*angles)) * base.Placement
    document = App.newDocument()
    try:
        result = blended(document, base, edge, radius=6 * scale)
    finally:
        App.closeDocument(document.Name)
    change = 30 * wedge(6) - 5 * integral(lambda x: depth(x, 6), 2, 6)
    assert (base.Volume - result.Volume) / scale**3 == pytest.approx(change, rel=1e-4)


def test_the_result_takes_a_cut_and_a_step_file(doc, tmp_path):
    base = block().cut(post(2, 5, -12, 0))
    result = blended(doc, base, front(base), radius=6)
    result.check(True)
    half = result.cut(Part.makeBox(30, 30, 30, V(13, -1, -20)))
    lost = 13 * wedge(6) - over_disc(6, 5, 2) / 2
    assert half.Volume == pytest.approx((13 * 24 - 2 * np.pi) * 12 - lost, abs=0.05)
    result.exportStep(str(tmp_path / "part.step"))
    assert Part.read(str(tmp_path / "part.step")).Volume == pytest.approx(result.Volume, abs=0.05)


def test_a_blend_that_would_break_into_a_cavity_is_refused(doc):
    base = block().cut(Part.makeSphere(0.8, V(15, 2, -2)))
    message = refusal(doc, base, front(base), radius=7)
    assert "breaks through a wall" in message
    blended(doc, base, front(base), radius=largest(message))


def test_a_refusal_offers_a_radius_that_overflows(doc):
    base = block().cut([post(1, 2.5, -12, 0), Part.makeSphere(0.5, V(22, 2.6, -2.6))])
    message = refusal(doc, base, front(base), radius=10)
    assert 7 < largest(message) < 10
    blended(doc, base, front(base), radius=largest(message))
    # The hole comes within 1.5 mm of the edge.
    assert 1.49 < float(re.search(r"Up to (\S+) mm it stays on its faces", message)[1]) <= 1.5


def test_a_search_that_runs_out_of_work_says_so(doc, monkeypatch):
    monkeypatch.setattr(size_search, "MOST_WORK", 0)
    message = refusal(doc, block(), front(block()), radius=30)
    assert "is 12 mm, as far as was searched" in message


def test_a_corner_of_convex_and_concave_blends_is_never_mitred(monkeypatch):
    def refuse(corner, _):
        raise Misfit(corner.edge, "has no patch")

    monkeypatch.setattr(CornerPatch, "fill", refuse)
    base = bracket()
    edges = [edge_through(base, *point) for point in [(10, 10, 5), (20, 10, 20), (10, 20, 20)]]
    assert "no room for its corner" in cause_of_misfit(base, edges, 2, "Smooth")


def test_a_blend_that_would_cut_the_solid_in_two_is_refused(doc):
    base = (
        block()
        .cut(Part.makeBox(30, 20, 9, V(0, 1, -10)))
        .cut(Part.makeBox(30, 9, 3, V(0, 15, -12)))
    )
    assert largest(refusal(doc, base, front(base), radius=6)) < 6


def test_a_blend_that_would_touch_none_of_its_faces_is_refused(doc):
    message = refusal(doc, block(), front(block()), radius=30)
    assert 20 < largest(message) <= 24


def test_a_convex_and_a_concave_blend_that_overlap_are_refused(doc):
    base = wall(3)
    edges = [front(base), edge_through(base, 1, 0, 3)]
    assert "the other way" in cause_of_misfit(base, edges, 2)


def test_the_older_sizes_do_not_overflow(doc):
    assert largest(refusal(doc, block(2), front(block(2)), setback=6)) == 2


def test_a_tight_edge_that_nothing_covers_is_not_left_out(doc):
    base = block().fuse(post(1, 15, 0, 0.5))
    edges = [front(base), edge_through(base, 14, 15, 0.5)]
    assert "tightest radius" in refusal(doc, base, edges, radius=3)


def opened(solid):
    return Part.Solid(Part.Shell(solid.Faces[1:]))


def scraped(solid):
    return solid.cut(Part.makeBox(30, 2.5, 9, V(0, 0, -9))).Solids[0]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (opened, "no valid solid"),
        (lambda solid: solid.reversed(), "no valid solid"),
        (lambda _: block(4), "left out"),
        (scraped, "beyond itself"),
    ],
)
def test_a_wrong_solid_is_never_returned(doc, monkeypatch, spoil, cause):
    assemble = trimming.assemble

    def assemble_wrongly(*arguments):
        solid, numbers = assemble(*arguments)
        return spoil(solid), numbers * 2

    monkeypatch.setattr(trimming, "assemble", assemble_wrongly)
    base = block(4)
    assert cause in cause_of_misfit(base, [front(base)], 6)


def test_an_edge_that_has_left_its_faces_is_refused(monkeypatch):
    """With a tolerance as wide as the gap, OpenCASCADE would call the solid valid."""
    fit_section = assembly.fit_section

    def fit_loosely(points, surfaces):
        return fit_section(points, surfaces)[0], 0.05

    monkeypatch.setattr(assembly, "fit_section", fit_loosely)
    base = block(4)
    assert "cannot be trimmed" in cause_of_misfit(base, [front(base)], 6)


def test_blends_that_leave_only_a_remnant_are_refused():
    corners = [(25 * np.cos(a), 25 * np.sin(a), 0) for a in np.radians([0, 120, 240])]
    base = pyramid(corners, (0, 0, 30))
    assert "hardly anything" in cause_of_misfit(base, edges_where(base, lambda _: True), 22)


def test_a_choice_that_takes_too_long_is_refused_as_such(monkeypatch):
    out_of_time = optimize.OptimizeResult(status=1, x=None)
    monkeypatch.setattr(optimize, "milp", lambda *_, **__: out_of_time)
    base = block(2)
    assert "in time" in cause_of_misfit(base, edges_at_height(base, 0), 6)
