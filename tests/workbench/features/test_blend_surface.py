import math
import re

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.blend_surface import blend_surface_call
from HermiteWorkbench.document.references import references
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, built, failure, reopened, run_call
from support.models import needs_names
from support.sheets import (
    X,
    Y,
    Z,
    assert_joins,
    distance_from,
    joint,
    level,
    pierced,
    pipe,
    plate,
    rectangle,
    rim,
    samples,
    sewn,
    wall,
)

TURN = 2 * math.pi


def step(doc):
    return plate(doc, 0, 0, -20), plate(doc, 30, 12, 20)


def reducer(doc):
    return pipe(doc, 16), pipe(doc, 9, (4, 0, 28), Z, 100)


def boss(doc, radius):
    face = Part.Face(rectangle(50, 50)).cut(Part.Face(rectangle(24, 18, radius)))
    return rim(doc, face, lambda p: abs(p.x) < 30), pipe(doc, 8, (0, 0, 14), Z)


SCENES = {
    "step": step,
    "reducer": reducer,
    "u-turn": lambda doc: (pipe(doc, 8), pipe(doc, 8, (45, 0, 0), -Z, 70)),
    "rounded box to pipe": lambda doc: (
        wall(doc, rectangle(20, 15, 5)),
        pipe(doc, 10, (0, 0, 30), Z),
    ),
    "branch": lambda doc: (
        pierced(doc, Part.makeCylinder(35, 90, V(0, -45, -35), Y).Faces[0], V(), Z, 15),
        pipe(doc, 8, (0, 0, 10), Z),
    ),
    "boss in a hole with tight corners": lambda doc: boss(doc, 3),
}


@pytest.mark.parametrize("name", SCENES)
def test_it_joins_with_g2_and_sews(doc, name):
    sides = SCENES[name](doc)
    blend = hw.make_blend_surface(*sides)
    shape = built(blend)
    assert_joins(shape, sides)
    assert blend.Notes == []
    shell = sewn(shape, *sides)
    apart = [shape, *(obj.Shape for obj, _ in sides)]
    rims = sum(obj.Shape.getElement(n).Length for obj, names in sides for n in names)
    assert sum(e.Length for s in apart for e in s.Edges) - sum(
        e.Length for e in shell.Edges
    ) == approx(rims, rel=1e-4)
    assert {seam.grade for seam in hw.check_continuity(add(doc, shell), seams=True)} <= {"G1", "G2"}


def test_it_thickens_and_survives_step(doc, tmp_path):
    sides = reducer(doc)
    shell = sewn(built(hw.make_blend_surface(*sides)), *sides)
    solid = shell.makeOffsetShape(0.5, 1e-4, fill=True)
    assert solid.isValid() and abs(solid.Volume) == approx(0.5 * shell.Area, rel=0.04)
    shell.exportStep(str(tmp_path / "shell.step"))
    back = Part.read(str(tmp_path / "shell.step"))
    assert back.isValid() and back.Area == approx(shell.Area, rel=1e-4)


def test_bands_of_a_sphere_and_a_torus_come_back(doc):
    ball, ring = Part.makeSphere(20).Faces[0].Surface, Part.makeTorus(30, 9).Faces[0].Surface
    zones = [
        rim(doc, ball.toShape(0, TURN, *sorted((edge, far))), level(20 * math.sin(edge)))
        for edge, far in ((-0.6, -1.3), (0.7, 1.2))
    ]
    arms = [
        rim(doc, ring.toShape(*span, 0, TURN), lambda p, a=a: abs(math.atan2(p.y, p.x) - a) < 1e-6)
        for span, a in (((0, 0.5), 0.5), ((2, 3), 2))
    ]
    for surface, sides in (ball, zones), (ring, arms):
        blend = hw.make_blend_surface(*sides)
        assert distance_from(surface, samples(built(blend))) < 0.02
        assert blend.PoleCount <= 90


def test_an_edge_whose_trace_just_misses_its_accuracy_keeps_a_tight_tolerance(doc):
    ball = Part.makeSphere(18).Faces[0].Surface
    zones = [
        rim(doc, ball.toShape(0, TURN, *sorted((edge, far))), level(18 * math.sin(edge)))
        for edge, far in ((-0.3, -1.2), (0.5, 1.2))
    ]
    assert built(hw.make_blend_surface(*zones)).getTolerance(1) < 2e-4


def test_an_edge_may_end_at_a_pole(doc):
    ball = Part.makeSphere(20).Faces[0].Surface
    gore = rim(doc, ball.toShape(-1, 0, 0, TURN / 4), lambda p: abs(p.y) < 1e-6)
    blend = hw.make_blend_surface(gore, wall(doc, Part.makeLine(V(20, 20, 0), V(5, 20, 20)), Y))
    assert_joins(built(blend), [gore])
    assert blend.Notes == []


@pytest.mark.parametrize("grades", [("G0", "G0"), ("G1", "G0"), ("G1", "G1"), ("G0", "G2")])
def test_each_side_has_its_own_continuity_and_reports_what_it_measures(doc, grades):
    sides = reducer(doc)
    blend = hw.make_blend_surface(*sides, continuity=grades)
    shape = built(blend)
    for side, grade in zip(sides, grades, strict=True):
        assert_joins(shape, [side], int(grade[1]))
    assert shape.Faces[0].Surface.VDegree == 1 + sum(int(grade[1]) for grade in grades)
    _, angle, jump = joint(shape, *sides)
    assert blend.Angle.Value == approx(angle, rel=0.2, abs=0.01)
    assert blend.Gap.Value < 1e-4
    if grades == ("G1", "G1"):
        assert blend.CurvatureJump == approx(jump, rel=0.2)


def test_tension_scales_the_first_leg_and_flip_turns_it_round(doc):
    blend = hw.make_blend_surface(*step(doc))

    def legs():
        poles = built(blend).Faces[0].Surface.getPoles()[0]
        return np.array([(poles[1] - poles[0]).x, (poles[-2] - poles[-1]).x])

    first = legs()
    assert first[0] == approx(-first[1]) and first[0] > 0
    blend.StartTension = 1.5
    assert legs() == approx(first * [1.5, 1])
    blend.EndFlip = True
    assert legs()[1] > 0


def test_an_edge_of_a_solid_continues_the_face_that_points_across(doc):
    top = rim(doc, Part.makeCylinder(10, 20, V(0, 0, -20)), level(0))
    blend = hw.make_blend_surface(top, pipe(doc, 6, (0, 0, 25), Z))
    assert built(blend).Faces[0].normalAt(0, 0).z == approx(0, abs=1e-6)
    assert blend.Shape.Faces[0].normalAt(0, 0).dot(blend.Shape.Faces[0].valueAt(0, 0)) > 0
    blend.StartOtherFace = True
    assert abs(built(blend).Faces[0].normalAt(0, 0).z) == approx(1)


@pytest.mark.parametrize("kinked", [False, True])
def test_corners_give_sharp_edges_and_a_note(doc, kinked):
    outline = rectangle(18, 14)
    if kinked:
        polyline = Part.BSplineCurve()
        polyline.buildFromPoles([v.Point for v in outline.OrderedVertexes], True, 1)
        start = rim(doc, Part.Face(Part.Wire(polyline.toShape())), level(0))
    else:
        start = wall(doc, outline)
    end = wall(doc, rectangle(8, 11, z=30), Z)
    blend = hw.make_blend_surface(start, end, continuity=("G0" if kinked else "G2", "G2"))
    assert len(built(blend).Faces) == 4
    assert_joins(blend.Shape, [end] if kinked else [start, end])
    assert len(blend.Notes) == 1 and "sharp edge" in blend.Notes[0]


def test_corners_of_a_flat_surface_get_no_note(doc):
    hole = Part.Face(rectangle(50, 50)).cut(Part.Face(rectangle(24, 18)))
    island = rim(doc, Part.Face(rectangle(10, 8)), level(0))
    blend = hw.make_blend_surface(rim(doc, hole, lambda p: abs(p.x) < 30), island)
    assert built(blend).Area == approx(48 * 36 - 20 * 16) and blend.Notes == []


@pytest.mark.parametrize("radius", [9, 7])
def test_two_cones_that_point_at_each_other_get_a_waist(doc, radius):
    sides = [
        rim(doc, Part.makeCone(20, radius, 20, Z * 40 * sign, -Z * sign).Faces[0], level(20 * sign))
        for sign in (1, -1)
    ]
    shape = built(hw.make_blend_surface(*sides))
    assert_joins(shape, sides)
    assert shape.distToShape(Part.makeLine(Z * -20, Z * 20))[0] == approx(radius / 2, rel=0.1)


def test_a_loop_whose_faces_rise_and_fall_is_refused_for_its_corners(doc):
    length = 20
    channel = Part.makeBox(length, 30, 20, V(-length / 2, -15, -10))
    channel = channel.cut(Part.makeBox(length, 10, 10, V(-length / 2, -5, 0)))
    floor = rim(doc, channel, level(0))
    end = pipe(doc, length / 8, (0, 0, length / 3), Z)
    assert "start meet at a sharp edge" in failure(hw.make_blend_surface(floor, end))
    assert built(hw.make_blend_surface(floor, end, continuity=("G0", "G2"))).Faces


def test_crowded_sections_aim_at_their_partners(doc):
    sides = boss(doc, 0)
    assert_joins(built(hw.make_blend_surface(*sides)), sides)


def test_chains_that_are_alike_are_joined_edge_by_edge(doc):
    sides = wall(doc, rectangle(20, 20, 8)), wall(doc, rectangle(10, 14, 2, 30), Z)
    assert len(built(hw.make_blend_surface(*sides)).Faces) == 8


def test_seams_that_all_but_face_each_other_leave_no_tiny_edge(doc):
    blend = hw.make_blend_surface(pipe(doc, 10, (0, 0, 0), Z), pipe(doc, 10, (40, 0, 0), Z, 180.01))
    assert len(built(blend).Edges) == 3


def test_faces_that_cannot_be_met_are_owned_up_to(doc):
    """The sharp edge between these two faces runs along the chain, not away from it."""
    faces = [
        Part.Face(Part.makePolygon([V(0, 0), V(0, y, z), V(-3, 40, 0)], True))
        for y, z in ((20, 0), (-20, 6))
    ]
    start = rim(doc, Part.Compound(faces), lambda p: abs(p.x) < 1e-6)
    blend = hw.make_blend_surface(start, wall(doc, Part.makeLine(V(40, -20), V(40, 20)), X))
    built(blend)
    assert blend.Angle.Value > 0.05 and "At the start" in blend.Notes[0]


@settings(max_examples=4)
@given(st.integers(0, 1000), st.booleans(), st.booleans())
def test_the_surface_does_not_depend_on_place_hand_direction_or_seams(doc, seed, mirror, swap):
    def ends(seams, signs):
        places = (14, V(), -Z), (8, V(15, 4, 30), V(0.6, 0, 0.8))
        for (radius, centre, axis), seam, sign in zip(places, seams, signs, strict=True):
            circle = Part.makeCircle(radius, centre, axis * sign)
            circle.rotate(centre, axis, seam)
            yield wall(doc, circle, axis)

    random = np.random.default_rng(seed)
    move = App.Placement(V(*random.normal(size=3)) * 100, App.Rotation(*random.normal(size=4)))
    matrix = move.toMatrix() * App.Matrix(
        -1 if mirror else 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1
    )
    plain = built(hw.make_blend_surface(*ends((0, 0), (1, 1))))
    sides = list(ends(random.uniform(0, 360, 2).tolist(), random.choice([-1, 1], 2).tolist()))
    for obj, _ in sides:
        shape = obj.Shape.mirror(V(), X) if mirror else obj.Shape.copy()
        shape.transformShape(move.toMatrix(), True)
        obj.Shape = shape
    moved = built(hw.make_blend_surface(*sides[:: -1 if swap else 1]))
    assert distance_from(moved.Faces[0].Surface, [matrix * p for p in samples(plain)]) < 1e-3


def test_it_follows_its_sources_and_their_containers_and_reopens(doc, tmp_path):
    start, end = reducer(doc)
    part, body = doc.addObject("App::Part", "Part"), doc.addObject("PartDesign::Body", "Body")
    part.addObject(end[0])
    body.Placement.Base = V(7, 0, 0)
    hw.make_blend_surface(start, end, container=body)
    doc = reopened(doc, tmp_path)
    doc.Part.Placement.Base = V(0, 0, 5)
    box = built(doc.BlendSurface).optimalBoundingBox()
    assert (box.XMin, box.ZMax) == approx((-23, 33), abs=1e-3)


@needs_names
def test_its_elements_keep_their_names(doc):
    start, end = SCENES["rounded box to pipe"](doc)
    blend = hw.make_blend_surface(start, end)
    before = dict(built(blend).ElementMap)
    assert len(before) == sum(
        map(len, (blend.Shape.Faces, blend.Shape.Edges, blend.Shape.Vertexes))
    )
    places = {name: blend.Shape.getElement(e).BoundBox.Center for name, e in before.items()}
    end[0].Placement.Base = V(0, 0, 1)
    after = built(blend).ElementMap
    assert set(after) == set(before)
    assert all(
        (blend.Shape.getElement(after[n]).BoundBox.Center - places[n]).Length < 2 for n in places
    )


@pytest.mark.parametrize(
    ("sides", "options", "cause"),
    [
        (
            lambda d: (pipe(d, 9), pipe(d, 9, (0, 0, 20), Z)),
            {"tension": 6},
            "would fold over. Lower the tension",
        ),
        (reducer, {"flip": (False, True)}, "leaves the end away .* Flip"),
        (
            lambda d: (plate(d, 0, 0, -20), wall(d, Part.makeLine(V(9, 0, 9), V(9, 40, 9)), Z)),
            {"tension": 8},
            "would cross itself",
        ),
        (lambda d: (pipe(d, 9), plate(d, 30, 9, 20)), {}, "closed and the other is open"),
        (lambda d: (plate(d, 0, 0, -20), wall(d, Part.makeLine(V(), V(9, 30, 0)), Z)), {}, "touch"),
        (lambda d: (plate(d, 0, 0, -20), add_line(d, (9, 0, 0), (9, 40, 0))), {}, "no face .* G0"),
        (lambda d: (list(step(d)), plate(d, 90, 0, 9)), {}, "start side is not one chain"),
    ],
)
def test_what_cannot_be_built_is_refused_with_its_cause(doc, sides, options, cause):
    assert re.search(cause, failure(hw.make_blend_surface(*sides(doc), **options)))


def test_bad_arguments_are_refused_at_once(doc):
    start, end = step(doc)
    solid = add(doc, Part.makeBox(1, 1, 1))
    many = add(doc, Part.makePolygon([V(n, n % 2) for n in range(503)]))
    for first, options, cause in (
        (start, {"continuity": "G3"}, "continuity must be"),
        (start, {"tension": 0}, "tension lies between"),
        ((solid, "Face1"), {}, "is not an edge"),
        (solid, {}, "no free edge"),
        (many, {}, "over 500 edges"),
    ):
        with pytest.raises(hw.HermiteError, match=cause):
            hw.make_blend_surface(first, end, **options)
    assert doc.getObject("BlendSurface") is None


def picks(*sides):
    return [Pick(each) for side in sides for each in references(side, "side")]


def test_the_command_sorts_picks_into_sides_and_completes_a_loop(doc):
    (box, names), end = SCENES["rounded box to pipe"](doc)
    mixed = picks((box, names[:3]), end, (box, names[3:]))
    for chosen in mixed, picks((box, names[0]), end):
        assert len(built(run_call(blend_surface_call(chosen))).Faces) == 8
    bare = run_call(
        blend_surface_call(picks(plate(doc, 0, 0, -9), add_line(doc, (9, 0, 4), (9, 40, 4))))
    )
    assert built(bare).Faces and (bare.StartContinuity, bare.EndContinuity) == ("G2", "G0")
    line = add_line(doc, (0, 0, 90), (9, 0, 90))
    for few, prompt in (
        ([end], "other side"),
        ([end, line], "rest of"),
        ([end, line, (box, names)], "more than"),
    ):
        with pytest.raises(Incomplete, match=prompt):
            blend_surface_call(picks(*few))
