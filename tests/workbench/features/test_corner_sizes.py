"""Corner Blend's radius, the Round profile, shrinking, and the sizes that refusals offer."""

import math

import numpy as np
import Part
import pytest
from hypothesis import given, settings
from pytest import approx

import HermiteWorkbench as hw
from support.documents import V, add, built, failure
from support.geometry import generators
from support.offsets import glyph
from support.outlines import arc_length, figure, is_g2, jumps, min_radius, moved, polygon, splines

PLATE = (0, 0), (100, 0), (100, 60), (0, 60)
STEPPED = (0, 0), (100, 0), (100, 60), (50, 60), (50, 59.8), (0, 59.8)


def half_disc():
    arc = Part.Arc(V(10, 0), V(0, 10), V(-10, 0)).toShape()
    return Part.Wire([Part.makeLine(V(-10, 0), V(10, 0)), arc])


def holed_strip():
    hole = Part.Wire(Part.makeCircle(0.3, V(0.6, 0.6)))
    return Part.Compound([polygon((0, 0), (100, 0), (100, 10), (0, 10)), hole])


def contacts(wire):
    return np.array([tuple(e.valueAt(u)) for e in splines(wire) for u in e.ParameterRange])


def test_a_radius_gives_a_fillets_contacts_and_the_round_profile(doc):
    blend = hw.make_corner_blend(add(doc, moved(polygon((0, 0), (90, 0), (20, 70)))), radius=4)
    wire = built(blend)
    assert is_g2(wire) and (blend.Profile, blend.Radius.Value) == ("Round", 4)
    for edge in splines(wire):
        turn = edge.tangentAt(0).getAngle(edge.tangentAt(1))
        assert (edge.valueAt(1) - edge.valueAt(0)).Length == approx(8 * math.sin(turn / 2))
        assert 0.65 * 4 < min_radius(edge) < 4
    assert blend.MinRadius.Value == approx(min(map(min_radius, splines(wire))))


def test_a_radius_at_an_arc_touches_where_the_circle_does(doc):
    wire = built(hw.make_corner_blend(add(doc, half_disc()), radius=2))
    x = math.sqrt(8**2 - 2**2)
    expected = [[x, 0]] * 2 + [[x * 10 / 8, 2.5]] * 2
    assert np.array(sorted(np.abs(contacts(wire)[:, :2]).tolist())) == approx(np.array(expected))
    assert is_g2(wire) and min(map(min_radius, splines(wire))) > 0.65 * 2


@pytest.mark.parametrize("outline", [lambda: polygon(*PLATE), half_disc])
def test_fuller_cuts_less(doc, outline):
    source = add(doc, outline())
    wires = [built(hw.make_corner_blend(source, radius=3, fullness=f)) for f in (0, 0.5, 1)]
    assert all(map(is_g2, wires)) and (np.diff([Part.Face(w).Area for w in wires]) > 0.05).all()


@pytest.mark.parametrize("ratio", [None, 2])
def test_round_meets_the_other_sizes(doc, ratio):
    source, options = add(doc, polygon(*PLATE)), {"profile": "Round", "ratio": ratio}
    by_radius, by_length, by_area = (
        built(hw.make_corner_blend(source, **{size: 5}, **options))
        for size in ("min_radius", "length", "area")
    )
    assert min_radius(splines(by_radius)[0]) == approx(5, rel=1e-7)
    assert arc_length(splines(by_length)[0]) == approx(5, rel=1e-7)
    assert Part.Face(by_area).Area == approx(6000 - 20)


@pytest.mark.parametrize(
    "options",
    [{"ratio": 2}, {"fullness": 1.1}, {"profile": "Juhasz", "fullness": 1}, {"shrink": "yes"}],
)
def test_bad_options(doc, options):
    with pytest.raises(hw.HermiteError):
        hw.make_corner_blend(add(doc, polygon(*PLATE)), radius=1, **options)


@pytest.mark.parametrize("sizing", ["radius", "setback"])
def test_only_the_corners_of_a_step_shrink(doc, sizing):
    blend = hw.make_corner_blend(add(doc, polygon(*STEPPED)), shrink=True, **{sizing: 5})
    wire = built(blend)
    chords = sorted((e.valueAt(1) - e.valueAt(0)).Length / 2**0.5 for e in splines(wire))
    assert chords == approx([0.1] * 2 + [5] * 4) and len(wire.Edges) == 11 and is_g2(wire)
    assert blend.ShrunkCorners == [V(50, 60), V(50, 59.8)] and "Shrunk 2 corners" in blend.Notes[0]


def test_a_corner_takes_what_a_shrunk_neighbour_leaves(doc):
    source = polygon((0, 0), (100, 0), (100, 60), (4, 60), (4, 58), (0, 58))
    blend = hw.make_corner_blend(add(doc, source), radius=5, shrink=True)
    assert contacts(built(blend))[:, :2].round(9).tolist().count([0, 55]) == 1


def test_a_shrunk_corner_just_clears_a_hole(doc):
    blend = hw.make_corner_blend(add(doc, holed_strip()), radius=4, shrink=True)
    outer, hole = built(blend).Wires
    assert blend.ShrunkCorners == [V()] and 0 < outer.distToShape(hole)[0] < 0.02
    assert Part.Face(outer).isInside(V(0.6, 0.6), 1e-7, True)


def test_a_shrunk_blend_ends_before_a_jump_in_curvature(doc):
    arc = Part.makeCircle(10, V(0, 1), V(0, 0, 1), 0, 180)
    source = Part.Wire([*polygon((-10, 1), (-10, 0), (10, 0), (10, 1), closed=False).Edges, arc])
    wire = built(hw.make_corner_blend(add(doc, source), radius=3, shrink=True))
    assert 0.9 < contacts(wire)[:, 1].max() < 1


def test_a_cusp_is_left_with_a_note(doc):
    source = polygon((0, 9), (0, 0), (9, 0), (4, 0), closed=False)
    blend = hw.make_corner_blend(add(doc, source), radius=1, shrink=True)
    assert len(splines(built(blend))) == 1 and "Left 1 corner sharp" in blend.Notes[0]


def test_a_curve_that_runs_out_and_back_does_not_spoil_the_rest(doc):
    sliver = Part.BezierCurve()
    sliver.setPoles([V(200, 0), V(210, 0), V(210, 0), V(200, 0)])
    source = add(doc, Part.Compound([polygon(*PLATE), sliver.toShape()]))
    for size in {"radius": 1}, {"setback": 1, "profile": "Round"}:
        blend = hw.make_corner_blend(source, shrink=True, **size)
        built(blend)
        assert blend.CornerCount == 4 and "Left 1 corner sharp" in blend.Notes[0]


def test_shrink_passes_an_outline_without_corners(doc):
    blend = hw.make_corner_blend(add(doc, Part.makeCircle(5)), radius=1, shrink=True)
    assert built(blend).Length == approx(10 * math.pi) and "no sharp corner" in blend.Notes[0]


def test_faces_of_a_flat_shell_are_outlines(doc):
    faces = [Part.Face(polygon((x, 0), (x + 9, 0), (x + 9, 9), (x, 9))) for x in (0, 9)]
    shell = Part.Shell(faces[0].fuse(faces[1]).Faces)
    assert len(splines(built(hw.make_corner_blend(add(doc, shell), radius=1)))) == 8
    box = add(doc, Part.makeBox(9, 9, 9).Shells[0])
    assert "shell" in failure(hw.make_corner_blend(box, radius=1))


@pytest.mark.parametrize("character", "Rk&4")
def test_lettering_is_left_without_a_corner(doc, character):
    source = glyph(character)
    blend = hw.make_corner_blend(add(doc, source), radius=3, shrink=True)
    for wire in built(blend).Wires:
        assert Part.Face(wire).isValid() and jumps(wire)[0] < math.radians(0.01)


def assert_offer_works(doc, shape, sizing, size, **options):
    source = add(doc, shape)
    offer = figure(
        failure(hw.make_corner_blend(source, **{sizing: size}, **options)), "(?:fits|works) is"
    )
    result = built(hw.make_corner_blend(source, **{sizing: offer}, **options))
    assert min(edge.Length for edge in result.Edges) > 1e-5
    assert Part.makeFace(result.Wires, "Part::FaceMakerBullseye").isValid()
    return result


@pytest.mark.parametrize("sizing", ["radius", "setback", "min_radius", "length", "area"])
@pytest.mark.parametrize(
    "outline",
    [
        holed_strip,
        half_disc,
        lambda: polygon((0, 0), (50, 0), (50, 1 / 3), (0, 1 / 3)),
        lambda: polygon((0, 0), (50, -0.0087), (100, 0), (100, 60), (0.02, 60), (0, 59.98)),
    ],
    ids=["hole", "half disc", "third of a millimetre", "faint joint"],
)
def test_an_offered_size_works(doc, outline, sizing):
    assert_offer_works(doc, outline(), sizing, 900)


def test_an_offer_does_not_rest_on_the_search_for_the_size_refused(doc):
    a, b, c, d = V(2.676, 1.896), V(-0.927, 1.85), V(-3.434, -0.808), V(1.15, -1.299)
    top, left = Part.BezierCurve(), Part.BezierCurve()
    top.setPoles([a, V(1.598, 1.621), V(0.153, 1.906), b])
    left.setPoles([b, V(-2.178, 1.523), V(-2.262, -0.407), c])
    sides = top, left, Part.Arc(c, V(-1.183, -1.434), d), Part.LineSegment(d, a)
    wire = Part.Wire([each.toShape() for each in sides])
    assert_offer_works(doc, wire, "min_radius", 36, profile="Round")


def test_the_smallest_size_offered_works(doc):
    assert assert_offer_works(doc, polygon(*PLATE), "setback", 1e-6).isClosed()


def test_a_faint_joint_does_not_crowd_its_own_smallest_blend(doc):
    for drop in 0.0087, 0.009, 0.01:
        source = add(doc, moved(polygon((0, 0), (50, -drop), *PLATE[1:])))
        assert built(hw.make_corner_blend(source, setback=1e-5, profile="Round")).isClosed()


@settings(max_examples=8)
@given(random=generators)
def test_any_offered_size_works(doc, random):
    angles = np.arange(6) * 1.04 + random.uniform(0, 0.6, 6)
    corners = [
        V(*z) for z in random.uniform(15, 30, (6, 1)) * np.c_[np.cos(angles), np.sin(angles)]
    ]
    edges = Part.makePolygon([*corners, corners[0]]).Edges
    edges[0] = Part.Arc(corners[0], (corners[0] + corners[1]) * 0.54, corners[1]).toShape()
    hole = Part.Wire(Part.makeCircle(0.2, corners[random.integers(6)] * 0.93))
    sizing = random.choice(["radius", "setback", "min_radius", "length", "area"])
    shape = moved(Part.Compound([Part.Wire(edges), hole]))
    assert_offer_works(doc, shape, sizing, 5000, profile=random.choice(["Round", "Juhasz"]))
