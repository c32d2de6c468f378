"""Blends sized by their radius, on any two faces, judged by OpenCASCADE's evaluation."""

import math
import re

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import HermiteWorkbench as hw
from HermiteWorkbench.kernel.errors import HermiteError
from support.documents import add, built
from support.rolling import X, Y, Z, all_edges, assert_g2, fuse, joints, junction, roll
from support.solids import (
    V,
    bracket,
    edge_through,
    edges_at_height,
    edges_where,
    extruded,
    largest,
    polygon,
    prism,
    pyramid,
    refusal,
    spline,
)

BOX = Part.makeBox(40, 30, 20)
ROD = Part.makeCylinder(10, 30)
SQUARE = [(-15, -15, 0), (15, -15, 0), (15, 15, 0), (-15, 15, 0)]


def distance(shape, *point):
    return shape.Shells[0].distToShape(Part.Vertex(*point))[0]


def square(size, z):
    return Part.makePolygon([V(x * size / 15, y * size / 15, z) for x, y, _ in SQUARE], True)


@pytest.mark.parametrize("turn", [20, 90, 150])
def test_contacts_are_those_of_the_circle_and_the_least_radius_is_near_its(turn):
    angle = math.radians(180 - turn)
    base = prism([(0, 0), (60, 0), (60 * math.cos(angle), 60 * math.sin(angle))], 10)
    result = roll(base, [edge_through(base, 0, 0, 5)], 3)
    setback = 3 * math.tan(math.radians(turn / 2))
    assert min((each.Point - V(setback, 0, 0)).Length for each in result.solid.Vertexes) < 1e-9
    (face,) = (f for f in result.solid.Faces if isinstance(f.Surface, Part.SurfaceOfExtrusion))
    profile = face.Surface.BasisCurve
    least = 1 / max(profile.curvature(u) for u in np.linspace(0, 1, 101))
    assert result.min_radius == pytest.approx(least, rel=1e-3)
    assert 0.65 * 3 < least < 3


def test_a_ball_on_a_stem_is_an_exact_revolution_with_the_contacts_of_the_circle():
    base = fuse(Part.makeSphere(12), Part.makeCylinder(5, 30))
    result = roll(base, [edge_through(base, 5, 0, math.sqrt(119))], 3)
    assert_g2(result, 3, 2)
    assert sum(isinstance(f.Surface, Part.SurfaceOfRevolution) for f in result.solid.Faces) == 1
    # The ball's centre lies 8 from the axis and 15 from the sphere's.
    heights = [vertex.Z for vertex in result.solid.Vertexes]
    for wanted in math.sqrt(161), math.sqrt(161) * 12 / 15:
        assert min(abs(each - wanted) for each in heights) < 1e-9


def test_a_pipe_junction_has_the_contacts_of_fillet():
    base, names = junction(lean=0.3)
    result = roll(base, names, 2)
    assert_g2(result, 2, None)
    circular = base.makeFillet(2, [base.getElement(name) for name in names])
    pipes = [
        sorted(face.Area for face in shape.Faces if isinstance(face.Surface, Part.Cylinder))
        for shape in (result.solid, circular)
    ]
    assert pipes[0] == pytest.approx(pipes[1], rel=1e-3)


def _slanted():
    base = ROD.cut(Part.makeCylinder(60, 60, Z * 20, V(0.5, 0, 1))).Solids[0]
    return base, edges_where(
        base, lambda p: p.z > 1 and abs(0.5 * p.x + p.z - 20) < 1e-6 and p.x < 9
    )


def _flat():
    base = ROD.cut(Part.makeBox(20, 30, 40, V(-26, -15, -5))).Solids[0]
    return base, [edge_through(base, -6, 8, 15)]


def _beside_the_pole():
    base = Part.makeSphere(15).cut(Part.makeCylinder(3, 60, V(-4.6, 0.3, -30))).Solids[0]
    return base, edges_where(base, lambda p: p.z > 10 and math.hypot(p.x + 4.6, p.y - 0.3) < 3.01)


def _spline_wall():
    base = extruded([spline([(0, 0), (20, 20), (24, 0)]), Part.makeLine(V(24, 0, 0), V())], 10)
    return base, [edge_through(base, 0, 0, 5), edge_through(base, 24, 0, 5)]


def _all_splines():
    base = fuse(BOX, Part.makeCylinder(6, 30, V(20, 15, 0))).toNurbs().Solids[0]
    return base, edges_at_height(base, 20)


def _fusion_line():
    base = BOX.fuse(Part.makeBox(1, 30, 20, X * -1)).Solids[0]
    return base, [edge_through(base, -1, 15, 20)]


def _fading():
    base = roll(BOX, edges_at_height(BOX, 20), 3).solid
    return base, [edge_through(base, 0, 0, 5)]


def _rounded_wall():
    wall = Part.makeBox(10, 30, 40, X * 30)
    wall = wall.makeFillet(3, [wall.getElement(edge_through(wall, 30, 0, 20))])
    base = fuse(BOX, wall)
    return base, [edge_through(base, 10, 0, 20)]


@pytest.mark.parametrize(
    ("scene", "sharp_edges"),
    [
        (_slanted, 0),
        (_flat, 0),
        (_beside_the_pole, 0),
        (_spline_wall, 0),
        (_all_splines, 4),
        (_fusion_line, 0),
        (_fading, 0),
        (_rounded_wall, 0),
    ],
)
def test_other_faces_and_ends(scene, sharp_edges):
    base, names = scene()
    assert_g2(roll(base, names, 2), 2, None, sharp_edges)


def test_a_line_left_by_a_fusion_does_not_change_the_shape():
    base, names = _fusion_line()
    whole = Part.makeBox(41, 30, 20, X * -1)
    wanted = roll(whole, [edge_through(whole, -1, 15, 20)], 2).solid.Volume
    assert roll(base, names, 2).solid.Volume == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize(
    ("base", "patches"),
    [
        (BOX, 8),
        (bracket(), 12),
        (prism([(0, 0), (50, 0), (10, 25)], 20), 6),
        (pyramid(SQUARE, (3, 1, 25)), 5),
    ],
    ids=["box", "mixed", "wedge", "skew pyramid"],
)
def test_corners_are_smooth(base, patches):
    result = roll(base, all_edges(base), 2)
    assert_g2(result, 2, None)
    assert [each.kind for each in result.origins].count("corner") == patches


def test_corners_are_mitred_on_request():
    result = roll(BOX, all_edges(BOX), 4, corners="Mitre", profile="Juhasz")
    assert_g2(result, 4, 24, sharp_edges=24)
    swept = roll(BOX, all_edges(BOX), 4, "Setback", corners="Mitre", profile="Juhasz")
    assert result.solid.Volume == pytest.approx(swept.solid.Volume, rel=1e-7)


def test_blends_meet_head_on_at_a_parting_line():
    base = Part.makeLoft([square(13, -10), square(15, 0), square(11, 12)], True, True)
    names = edges_where(base, lambda p: p.x > 1 and abs(p.x - p.y) < 1e-6)
    assert_g2(roll(base, names, 2), 2, 4, sharp_edges=1)


@pytest.mark.parametrize(
    ("base", "names", "radius", "faces"),
    [
        (Part.makeCylinder(5, 10), ["Edge1", "Edge3"], 5, 2),
        (BOX, ["Edge1"], 30, 6),
        (Part.makeBox(20, 20, 20), all_edges(BOX), 10, 8),
    ],
)
def test_faces_may_be_used_up(base, names, radius, faces):
    result = roll(base, names, radius)
    assert_g2(result, radius, None)
    assert len(result.solid.Faces) == faces


def test_the_radius_varies_evenly_and_without_a_kink():
    base = BOX.makeFillet(10, [BOX.Edges[0]]).Solids[0]
    result = roll(base, [edge_through(base, 20, 0, 20)], 2, end_radius=6)
    with_old, among = joints(result)
    assert with_old[with_old[:, 0] < 2].max() < 1e-3
    assert len(among) == 2
    assert among[:, 0].max() < 0.01
    depths = sorted({round(20 - v.Z, 6) for v in result.solid.Vertexes} - {0, 20})
    total = 50 + 5 * math.pi
    inner = (
        [2 + 4 * s / total for s in (30, total - 20)],
        [2 + 4 * s / total for s in (20, total - 30)],
    )
    assert any(depths == pytest.approx([2, *each, 6]) for each in inner)


def test_a_closed_chain_takes_no_end_radius():
    with pytest.raises(HermiteError, match="closed chain"):
        roll(ROD, ["Edge1"], 2, end_radius=3)


def test_the_older_sizes_take_the_round_profile():
    base = prism([(0, 0), (60, 0), (30, 40)], 10)
    names = [edge_through(base, 0, 0, 5)]
    assert distance(roll(base, names, 4, "Setback").solid, 4, 0, 5) < 1e-7
    assert distance(roll(base, names, 4, "Setback").solid, 3, 0, 5) > 1e-4
    assert roll(base, names, 4, "MinRadius").min_radius == pytest.approx(4)


@settings(max_examples=4, deadline=None, derandomize=True, database=None)
@given(
    turn=st.tuples(*[st.floats(-180, 180)] * 3),
    shift=st.floats(-1e3, 1e3),
    scale=st.sampled_from([0.05, 1, 40]),
    mirrored=st.booleans(),
)
def test_moving_scaling_or_mirroring_the_solid_does_the_same_to_the_blend(
    turn, shift, scale, mirrored
):
    base = fuse(BOX, Part.makeCylinder(6, 30, V(20, 15, 5), V(0.2, 0.1, 1)))
    names = [*edges_at_height(base, 20), edge_through(base, 0, 0, 10)]

    def move(shape):
        shape = shape.scaled(scale, V())
        shape = shape.mirror(V(), X + Y * 2) if mirrored else shape
        shape.Placement = App.Placement(V(shift, 3, -shift), App.Rotation(*turn)) * shape.Placement
        return shape.Solids[0]

    wanted, found = move(roll(base, names, 2).solid), roll(move(base), names, 2 * scale).solid
    assert len(found.Faces) == len(wanted.Faces)
    assert found.Volume == pytest.approx(wanted.Volume, rel=1e-5)
    for vertex in found.Vertexes:
        assert min((vertex.Point - each.Point).Length for each in wanted.Vertexes) < 1e-5 * scale


def test_smooth_picks_are_passed_over_with_a_note(doc):
    blend = hw.make_edge_blend(add(doc, ROD), ["Edge1", "Edge2"], radius=2)
    assert len(built(blend).Faces) == 4
    assert blend.Notes == ["Passed over, as the surface is smooth there: Source.Edge2."]


@pytest.mark.parametrize("size", [{"radius": 0.5}, {"setback": 0.5}])
def test_both_halves_of_a_sliced_bar_are_blended(doc, size):
    knife = Part.makePlane(20, 20, V(-5, 3, -5), Y, Z)
    halves = Part.Compound(Part.makeBox(3, 6, 1).generalFuse([knife])[0].Solids)
    names = edges_where(halves, lambda p: abs(p.y - 3) + abs(p.z - 0.5) < 1e-9)
    result = built(hw.make_edge_blend(add(doc, halves), names, **size))
    assert [len(solid.Faces) for solid in result.Solids] == [8, 8]


def test_a_refusal_gives_a_radius_that_fits(doc):
    base, names = junction()
    message = refusal(doc, base, names, radius=40)
    assert message.startswith("The blend of Source.Edge")
    assert built(hw.make_edge_blend(add(doc, base), names, radius=largest(message))).isValid()


def test_the_result_survives_step_a_cut_and_a_fillet(tmp_path):
    base, names = junction()
    solid = roll(base, names, 2).solid
    solid.exportStep(str(tmp_path / "junction.step"))
    read = Part.read(str(tmp_path / "junction.step"))
    assert read.isValid()
    assert read.Volume == pytest.approx(solid.Volume, rel=1e-4)
    half = solid.cut(Part.makeBox(60, 60, 60, V(0, -30, -30)))
    assert half.isValid()
    assert half.Volume == pytest.approx(solid.Volume / 2, rel=1e-4)
    assert solid.makeFillet(1, [solid.getElement(edges_at_height(solid, 25)[0])]).isValid()


def test_contacts_are_marked_as_smooth_for_drawings():
    def smooth_edges(built):
        return len(re.findall(r"^4 (?!C0)", built.solid.exportBrepToString(), re.M))

    assert smooth_edges(roll(BOX, ["Edge1"], 2)) == 2
    swept = roll(BOX, ["Edge1"], 2, "Setback", profile="Juhasz", corners="Mitre")
    assert smooth_edges(swept) == 2


STRAIGHT_BLENDS = {
    "square ends": (BOX, [(20, 0, 20)]),
    "mitres": (BOX, [(20, 0, 20), (0, 15, 20), (40, 15, 20)]),
    "slanted ends": (prism([(0, 0), (60, 0), (40, 30), (15, 30)], 20), [(30, 0, 20)]),
    "over a hole": (BOX.cut(Part.makeCylinder(3, 30, V(20, 6, -5))), [(20, 0, 20)]),
}


@pytest.mark.parametrize("case", STRAIGHT_BLENDS)
def test_a_straight_blend_shades_cleanly_and_has_a_tight_box(doc, case):
    """Facets that tilt along the blend show as blotches: by 0.6° with a profile of one span."""
    base, points = STRAIGHT_BLENDS[case]
    names = [edge_through(base, *point) for point in points]
    solid = built(hw.make_edge_blend(add(doc, base), names, radius=9)).copy()
    assert solid.BoundBox.DiagonalLength == pytest.approx(base.BoundBox.DiagonalLength, rel=1e-3)
    faces = [each for each in solid.Faces if isinstance(each.Surface, Part.SurfaceOfExtrusion)]
    assert len(faces) == len(names)
    is_old_mesher = tuple(map(int, Part.OCC_VERSION.split(".")[:2])) <= (7, 6)
    most = 1 if is_old_mesher and case != "square ends" else 0.4
    for face in faces:
        vertices, triangles = face.tessellate(0.06)
        a, b, c = np.array(vertices)[np.array(triangles).T]
        normals = np.cross(b - a, c - a)
        areas = np.linalg.norm(normals, axis=1)
        tilts = normals @ np.array(face.Surface.Direction) / areas
        assert math.degrees(math.sqrt(np.average(tilts**2, weights=areas))) < most


@pytest.mark.parametrize("point", [(30, 0, 10), (20, 0, 15), (20, 10, 10)])
def test_a_blend_ends_on_a_line_that_a_fusion_has_left(point):
    unrefined = Part.makeBox(40, 20, 10).fuse(Part.makeBox(20, 20, 20)).Solids[0]
    found, wanted = (
        roll(each, [edge_through(each, *point)], 3).solid
        for each in (unrefined, unrefined.removeSplitter().Solids[0])
    )
    assert found.isValid()
    assert found.Volume == pytest.approx(wanted.Volume, rel=1e-7)


def test_a_skew_corner_of_convex_and_concave_blends_is_g2():
    boss = polygon((0, 0), (20, 0), (20, 20), (0, 20)).extrude(V(20, -8, 20))
    base = fuse(Part.makeBox(60, 60, 10, V(-20, -20, -10)), boss)
    names = [edge_through(base, *point) for point in [(10, 0, 0), (0, 10, 0), (10, -4, 10)]]
    result = roll(base, names, 2)
    assert result.notes == []
    assert_g2(result, 2, None)


@pytest.mark.parametrize("radius", [0.3, 4])
def test_the_round_rim_of_a_loft_from_a_square_is_mitred_at_its_edges(radius):
    base = Part.makeLoft([square(20, 0), Part.Wire(Part.makeCircle(15, Z * 40))], True)
    solid = roll(base, edges_at_height(base, 40), radius).solid
    assert solid.isValid()
    assert len(solid.Faces) == 2 * len(base.Faces) - 2
    assert 0.2 * radius < distance(solid, 15, 0, 40) < 0.4 * radius


def test_lofted_blends_are_mitred_round_the_inner_corners_of_a_slot():
    def outline(x, width, height):
        half = [V(x, width, 0), V(x, 0.7 * width, 0.8 * height)]
        points = [*half, V(x, 0, height), *(V(x, -each.y, each.z) for each in half[::-1])]
        curve = Part.BSplineCurve()
        curve.interpolate(points)
        return Part.Wire([curve.toShape(), Part.makeLine(points[-1], points[0])])

    sections = (0, 18, 10), (30, 28, 24), (65, 31, 30), (100, 22, 14)
    shell = Part.makeLoft([outline(*each) for each in sections], True)
    base = shell.cut(Part.makeBox(18, 16, 30, V(45, -8, 10))).Solids[0]
    rim = edges_where(base, lambda p: p.z > 24 and 44 < p.x < 64 and abs(p.y) < 9)
    assert_g2(roll(base, rim, 1), 1, 8, sharp_edges=4)


def test_a_blend_over_fillets_may_cut_a_face_in_two_and_says_that_it_kinks():
    lever = fuse(Part.makeCylinder(8, 12), Part.makeBox(30, 10, 8, V(-30, -5, 2)))
    outer = edges_where(lever, lambda p: p.z in (0, 12) or (-25 < p.x < -10 and abs(p.y) == 5))
    base = lever.makeFillet(1.5, [lever.getElement(name) for name in outer]).Solids[0]
    result = roll(base, [edge_through(base, -8, 0, 10)], 0.75)
    assert result.solid.isValid()
    walls = [f for f in result.solid.Faces if getattr(f.Surface, "Radius", 0) == 8]
    assert [len(face.Wires) for face in walls] == [1, 1]
    kink = joints(result)[1][:, 0].max()
    (note,) = result.notes
    assert kink <= float(re.search(r"kink of up to (.+)°", note)[1]) < 1


def test_a_contact_that_only_clips_a_flush_plug_rolls_on_to_it_and_off_again():
    disc, angle = Part.makeCylinder(50, 10), math.radians(40)
    plug = Part.makeCylinder(2, 5, V(44.3 * math.cos(angle), 44.3 * math.sin(angle), 5))
    found, wanted = (
        roll(each, [edge_through(each, -50, 0, 10)], 5).solid
        for each in (disc.fuse(plug).Solids[0], disc)
    )
    assert found.isValid()
    assert found.Volume == pytest.approx(wanted.Volume, rel=1e-6)


@pytest.mark.parametrize("thickness", [-1.5, 1.5])
def test_a_box_with_smooth_corners_can_be_hollowed(thickness):
    base = Part.makeBox(55, 35, 25)
    solid = roll(base, edges_where(base, lambda p: p.z < 25), 6).solid
    top = [face for face in solid.Faces if face.BoundBox.ZMin > 24]
    hollow = solid.makeThickness(top, thickness, 1e-7)
    assert hollow.isValid()
    assert hollow.Volume == pytest.approx(1.5 * (solid.Area - top[0].Area), rel=0.08)


def test_a_mitred_rim_can_be_thickened_outwards():
    solid = roll(BOX, edges_at_height(BOX, 0), 6).solid
    top = [face for face in solid.Faces if face.BoundBox.ZMin > 19]
    assert solid.makeThickness(top, 1.5, 1e-7).isValid()
