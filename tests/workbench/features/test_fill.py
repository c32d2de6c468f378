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
from HermiteWorkbench.commands.fill import fill_call
from HermiteWorkbench.document.references import references
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, built, failure, reopened, run_call
from support.models import needs_names
from support.sheets import (
    X,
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


def top(shape):
    return max(point.z for point in shape.tessellate(0.02)[0])


@pytest.mark.parametrize(
    ("face", "centre", "sides"),
    [
        (Part.makeSphere(25).Faces[0], X * -24, 0),
        (Part.makeSphere(25).Faces[0], X * -24, 7),
        (Part.makeCylinder(20, 50).Faces[0], V(-19, 0, 25), 3),
        (Part.makeTorus(45, 16).Faces[0], X * -30, 4),
    ],
)
def test_a_hole_gets_its_surface_back(doc, face, centre, sides):
    edges = pierced(doc, face, centre, X, 9, sides)
    fill = hw.make_fill(edges)
    (patch,) = built(fill).Faces
    assert_joins(patch, [edges])
    assert distance_from(face.Surface, samples(patch)) < 0.03
    assert fill.Notes == [] and fill.Gap.Value < 1e-4
    assert sewn(patch, edges).Area == approx(face.Area, rel=1e-3)


def slanted_pipe(doc):
    cut = Part.makeCylinder(9, 50, Z * -25).Faces[0].cut(Part.makeCylinder(60, 60, V(), V(1, 0, 2)))
    return rim(doc, cut, lambda p: abs(p.x + 2 * p.z) < 1e-4)


ENDS = {
    "pipe": (lambda doc: pipe(doc, 10), 1),
    "cone": (lambda doc: rim(doc, Part.makeCone(18, 9, 20).Faces[0], level(20)), 1),
    "flare": (lambda doc: rim(doc, Part.makeCone(6, 12, 20).Faces[0], level(20)), 1),
    "slanted pipe": (slanted_pipe, 1),
    "flat ellipse": (lambda doc: wall(doc, Part.Ellipse(V(), 25, 5).toShape()), 1),
    "slot": (lambda doc: wall(doc, rectangle(30, 8, 7)), 9),
}


@pytest.mark.parametrize("name", ENDS)
def test_an_open_end_gets_a_fair_cap(doc, name):
    make, count = ENDS[name]
    edges = make(doc)
    fill = hw.make_fill(edges)
    shape = built(fill)
    assert len(shape.Faces) == count and fill.Notes == []
    assert_joins(shape, [edges], width=10)
    cap = shape.Faces[-1]
    curvatures = [cap.curvatureAt(*cap.Surface.parameter(point)) for point in samples(cap)]
    assert np.abs(curvatures).max() < 1.1
    assert {
        seam.grade for seam in hw.check_continuity(add(doc, sewn(shape, edges)), seams=True)
    } <= {"G1", "G2"}


def test_a_capped_pipe_thickens_both_ways_and_survives_step(doc, tmp_path):
    edges = pipe(doc, 10)
    shell = sewn(built(hw.make_fill(edges)), edges)
    for thickness in 0.5, -0.5:
        solid = shell.makeOffsetShape(thickness, 1e-4, fill=True)
        assert solid.isValid() and abs(solid.Volume) == approx(0.5 * shell.Area, rel=0.05)
    shell.exportStep(str(tmp_path / "shell.step"))
    back = Part.read(str(tmp_path / "shell.step"))
    assert back.isValid() and back.Area == approx(shell.Area, rel=1e-4)


def test_bulge_scales_a_cap_and_continuity_lowers_it(doc, tmp_path):
    edges = pipe(doc, 10)
    fill = hw.make_fill(edges)
    height = top(built(fill))
    for fill.Bulge in 0.5, 2:
        assert top(built(fill)) == approx(fill.Bulge * height, rel=0.05)
        assert_joins(fill.Shape, [edges])
    fill.Continuity, fill.Bulge = "G1", 1
    assert_joins(built(fill), [edges], 1)
    assert fill.CurvatureJump == approx(joint(fill.Shape, edges)[2], rel=0.05)
    doc = reopened(doc, tmp_path)
    doc.Fill.Continuity = "G0"
    (disc,) = built(doc.Fill).Faces
    assert isinstance(disc.Surface, Part.Plane) and disc.Area == approx(100 * np.pi)
    assert doc.Fill.Angle.Value == approx(90)


@pytest.mark.parametrize(
    ("outline", "kink"),
    [(rectangle(15, 12), "90°"), (Part.makePolygon([V(), V(40, 0), V(0, 30)], True), "143.1°")],
)
def test_a_prism_is_capped_with_sharp_edges_and_a_note(doc, outline, kink):
    edges = wall(doc, outline)
    fill = hw.make_fill(edges)
    assert_joins(built(fill), [edges])
    assert len(fill.Shape.Faces) == len(outline.Edges) + 1
    assert f"sharp edge of up to {kink}" in fill.Notes[0] and "G1" not in fill.Notes[0]


def test_where_g2_cannot_be_had_the_gap_and_the_angle_still_hold(doc):
    """Three blends between three pipes leave a hole with cusps."""
    axes = [App.Rotation(Z, 120 * k).multVec(X) for k in range(3)]

    def half(axis, side):
        arc = Part.Arc(*(axis * 30 + spoke * 10 for spoke in (Z, Z.cross(axis) * side, -Z)))
        return wall(doc, arc.toShape(), axis)

    blends = [
        built(hw.make_blend_surface(half(axes[k - 1], 1), half(axes[k], -1))) for k in range(3)
    ]
    edges = [rim(doc, blend, lambda point: point.z > 9) for blend in blends]
    fill = hw.make_fill(edges)
    assert_joins(built(fill), edges, 1)
    assert fill.Gap.Value < 1e-4 and fill.Angle.Value < 0.05
    assert "jump in curvature" in fill.Notes[0]


def test_the_corner_between_circular_fillets_takes_one_tangent_face(doc):
    box = Part.makeBox(30, 30, 30)
    faces = [f for f in box.makeFillet(8, box.Edges).Faces if f.CenterOfMass.Length > 8]
    shell = add(doc, Part.Shell(faces))
    fill = hw.make_fill(shell)
    assert built(fill).Faces and "G1 gives one smooth face" in fill.Notes[0]
    fill.Continuity = "G1"
    (patch,) = built(fill).Faces
    assert distance_from(Part.makeSphere(8, V(8, 8, 8)).Faces[0].Surface, samples(patch)) < 0.2
    assert sewn(patch, (shell, [])).isClosed()


def test_bare_edges_of_several_objects_take_g0(doc):
    corners = V(), V(20, 0, 5), V(20, 20, 0), V(0, 20, 5)
    lines = [add(doc, Part.makeLine(corners[k - 1], corners[k])) for k in (0, 2, 1, 3)]
    assert "no face" in failure(hw.make_fill(lines))
    saddle = built(run_call(fill_call([Pick(each) for each in references(lines, "lines")])))
    assert saddle.distToShape(Part.Vertex(V(10, 10, 2.5)))[0] < 1e-3
    assert max(saddle.distToShape(Part.Vertex(V(10, y, 2.5)))[0] for y in (0, 20)) < 1e-4


def test_on_a_solid_it_continues_the_face_that_points_into_the_hole(doc):
    block = Part.makeBox(40, 40, 10, V(-20, -20, -10)).cut(Part.makeCylinder(8, 20, Z * -15))
    fill = hw.make_fill(rim(doc, block, lambda p: abs(p.Length - 8) < 1e-6))
    assert built(fill).Area == approx(64 * np.pi)
    assert fill.Shape.Faces[0].normalAt(0, 0).z == approx(1)
    fill.OtherFace = True
    assert top(built(fill)) == approx(7, rel=0.1)


@settings(max_examples=4)
@given(st.integers(0, 1000), st.booleans())
def test_it_turns_and_mirrors_with_its_source(doc, seed, mirror):
    obj, names = slanted_pipe(doc)
    before = samples(built(hw.make_fill((obj, names))))
    other = add(doc, obj.Shape.mirror(V(), X) if mirror else obj.Shape.copy())
    fill = hw.make_fill((other, names))
    move = App.Placement(V(50, -20, 9), App.Rotation(*np.random.default_rng(seed).normal(size=4)))
    other.Placement = move * other.Placement
    expected = [move * V(-p.x if mirror else p.x, p.y, p.z) for p in before]
    assert distance_from(built(fill).Faces[0].Surface, expected) < 1e-4


@needs_names
def test_its_edges_are_named_after_their_sources(doc):
    obj, names = pierced(doc, Part.makeSphere(25).Faces[0], X * -24, X, 9, 5)

    def places(order):
        shape = built(hw.make_fill((obj, order)))
        corners = {n: shape.getElement(e).Vertexes for n, e in shape.ElementMap.items()}
        return {n.partition(";")[0]: np.mean([v.Point for v in corners[n]], 0) for n in corners}

    first, second = places(names), places(names[::-1])
    assert len(first) == 11 and all(second[name] == approx(first[name], abs=0.5) for name in first)


def l_shaped(doc):
    corners = (0, 0), (40, 0), (40, 6), (6, 6), (6, 40), (0, 40)
    return wall(doc, Part.makePolygon([V(*p) for p in corners], True))


def lost_fillet(doc):
    box = Part.makeBox(20, 20, 20)
    faces = box.makeFillet(5, box.Edges[:1]).Faces
    return add(doc, Part.Shell([face for face in faces if isinstance(face.Surface, Part.Plane)]))


def spike(doc):
    return wall(doc, Part.makePolygon([V(0, 0), V(60, 0), V(9, 4), V(0, 30)], True))


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        (lambda doc: plate(doc, 0, 0, 9), "not closed"),
        (lambda doc: pipe(doc, 9)[0], "not one chain"),
        (lambda doc: add(doc, Part.makePlane(9, 9)), "no hole to close"),
        (lost_fillet, "sharp edge that does not point"),
        (spike, "turn too far"),
        (l_shaped, "No surface without a fold"),
    ],
)
def test_what_cannot_be_filled_is_refused_with_its_cause(doc, edges, cause):
    assert re.search(cause, failure(hw.make_fill(edges(doc))))


def test_the_command_finds_the_loop_of_one_edge(doc):
    def call(*sources):
        return fill_call([Pick(each) for each in references(list(sources), "edges")])

    obj, names = pierced(doc, Part.makeSphere(25).Faces[0], X * -24, X, 9, 5)
    assert len(built(run_call(call((obj, names[2])))).Edges) == 5
    pocket = Part.makeBox(40, 40, 9, V(-20, -20, -9)).cut(Part.makeBox(4, 6, 20, Z * -15))
    obj, names = rim(doc, pocket, lambda p: p.z == 0 and p.Length < 9)
    assert built(run_call(call((obj, names[0])))).Area == approx(24)
    with pytest.raises(Incomplete, match="other edges"):
        call(plate(doc, 0, 0, 9), plate(doc, 30, 0, 9))
    with pytest.raises(Incomplete, match="several loops"):
        call(pipe(doc, 9)[0])
