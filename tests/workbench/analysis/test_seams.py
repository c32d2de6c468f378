import math
from collections import Counter

import numpy as np
import Part
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.continuity import COMMAND
from HermiteWorkbench.document import face_sets
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, built, run_call
from support.geometry import similarities

Y, Z = V(0, 1, 0), V(0, 0, 1)


def grades(report):
    return dict(Counter(joint.grade for joint in report))


def strip(profile, points=np.asarray):
    """A Bézier face, 8 wide, over poles in x and z."""
    surface = Part.BezierSurface()
    surface.increase(len(profile) - 1, 1)
    for row, (x, z) in enumerate(profile, 1):
        for column, pole in enumerate(points([(x, 0, z), (x, 8, z)]), 1):
            surface.setPole(row, column, V(*pole))
    return surface.toShape()


@pytest.fixture
def plate(doc):
    return add(doc, Part.makePlane(10, 8, V(-10, 0, 0)), "Plate")


def test_a_fillet_is_g1_a_chamfer_g0_and_an_edge_blend_g2(doc):
    box = Part.makeBox(40, 30, 20)
    fillet = hw.check_continuity(add(doc, box.makeFillet(4, box.Edges[:1])), seams=True)
    assert grades(fillet) == {"G0": 13, "G1": 2}
    assert [j.curvature_jump for j in fillet if j.grade == "G1"] == approx([0.25, 0.25])
    chamfer = hw.check_continuity(add(doc, box.makeChamfer(4, box.Edges[:1])), seams=True)
    assert sorted(round(joint.angle) for joint in chamfer) == [45] * 2 + [90] * 13
    blend = hw.make_edge_blend(add(doc, box), "Edge1", setback=4)
    built(blend)
    assert grades(hw.check_continuity(blend, seams=True)) == {"G0": 13, "G2": 2}


def test_two_faces_of_a_fillet(doc):
    drum = Part.makeCylinder(10, 20)
    part = add(doc, drum.makeFillet(2, drum.Edges[:1]), "Drum")
    kinds = [type(face.Surface) for face in part.Shape.Faces]
    wall, rim = (f"Face{kinds.index(kind) + 1}" for kind in (Part.Cylinder, Part.Toroid))
    report = run_call(COMMAND.call([Pick(Reference(part, name)) for name in (wall, rim)]))
    assert (report.grade, len(report), report.curvature_jump) == ("G1", 1, approx(0.5))
    assert f"Drum.{wall} – Drum.{rim}" in str(report) and "gap 0.001 mm" in str(report)
    assert grades(hw.check_continuity((part, rim), part)) == {"G1": 2}


def test_the_sphere_at_a_fillets_corner_continues_no_cylinder(doc):
    box = Part.makeBox(40, 30, 20)
    report = hw.check_continuity(add(doc, box.makeFillet(3, box.Edges)), seams=True)
    assert grades(report) == {"G1": 48}


@given(similarities(), st.integers(0, 2), st.booleans(), st.booleans())
def test_each_row_of_poles_in_the_plane_adds_one_order(doc, move, order, flip, swap):
    curved = strip([(2 * k, 2.0 * (k > order)) for k in range(5)][:: 1 - 2 * flip], move.points)
    flat = strip([(-6, 0), (0, 0)], move.points)
    pair = [add(doc, flat), add(doc, curved.reversed() if swap else curved)]
    assert [joint.grade for joint in hw.check_continuity(*pair[:: 1 - 2 * swap])] == [f"G{order}"]


def test_a_face_that_folds_back_is_not_tangent(doc, plate):
    report = hw.check_continuity(plate, add(doc, strip([(0, 0), (-3, 0), (-6, 0), (-6, 6)])))
    assert (report.grade, report.angle) == ("G0", approx(180))


def test_a_gap_between_coplanar_faces_is_measured_and_the_tolerance_decides(doc, plate):
    other = add(doc, Part.makePlane(10, 8, V(0.01, 0, 0)))
    report = hw.check_continuity(plate, other)
    assert (report.grade, len(report), report.gap) == ("none", 1, approx(0.01))
    assert hw.check_continuity(plate, other, gap=0.02).grade == "G2"


def test_a_tolerance_that_is_given_holds_even_if_it_is_the_default_for_edges(doc, plate):
    other = add(doc, Part.makePlane(10, 8, V(1e-4, 0, 0)))
    assert hw.check_continuity(plate, other).grade == "G2"
    assert hw.check_continuity(plate, other, gap=1e-5).grade == "none"


def test_unsewn_faces_meet_over_part_of_an_edge_or_inside_a_face(doc, plate):
    wall = Part.makeLine(V(0, 5, 0), V(0, 30, 0)).extrude(V(1, 0, 1))
    (seam,) = hw.check_continuity(plate, add(doc, wall))
    assert (seam.grade, seam.angle, seam.point[1]) == ("G0", approx(45), approx(6.5))
    rib = Part.makeLine(V(-5, 1, 0), V(-5, 6, 0)).extrude(Z)
    assert [joint.angle for joint in hw.check_continuity(plate, add(doc, rib))] == approx([90])


def test_tubes_whose_own_seams_are_apart(doc):
    lower, upper = (Part.makeCylinder(5, 9, Z * z).Faces[0] for z in (-9, 0))
    upper.rotate(V(), Z, 100)
    report = hw.check_continuity(add(doc, Part.Compound([lower, upper])), seams=True)
    assert report.grade == "G2"
    assert sum(seam.span[1] - seam.span[0] for seam in report) == approx(2 * math.pi)


def test_a_wide_bend_in_a_thin_tube_is_only_g1(doc):
    circle = Part.makeCircle(1, V(), Y)
    tubes = circle.extrude(Y * -9), Part.makeTorus(200, 1, V(200, 0, 0), Z, 0, 360, 5).Faces[0]
    tubes[1].rotate(V(200, 0, 0), Z, 175)
    assert hw.check_continuity(*(add(doc, each) for each in tubes)).grade == "G1"


def test_the_command_checks_a_solids_seams_and_a_flat_faces_outline(doc, plate):
    box = add(doc, Part.makeBox(1, 2, 3))
    assert len(run_call(COMMAND.call([Pick(Reference(box, ""))]))) == 12
    three = [Pick(Reference(box, f"Face{n}")) for n in (1, 3, 5)]
    assert len(run_call(COMMAND.call(three))) == 3
    assert not run_call(COMMAND.call([Pick(Reference(plate, "Face1"))])).of_seams
    with pytest.raises(Incomplete, match="face next to it"):
        COMMAND.call(three[:1])


def test_what_has_no_seam_is_refused(doc, plate, monkeypatch):
    with pytest.raises(hw.HermiteError, match="No two faces meet"):
        hw.check_continuity(plate, seams=True)
    with pytest.raises(hw.HermiteError, match="has no face"):
        hw.check_continuity((plate, "Edge1"), seams=True)
    assert hw.check_continuity(plate, add(doc, Part.makePlane(1, 1, Z * 9))).grade == "none"
    monkeypatch.setattr(face_sets, "MAX_FACES", 5)
    with pytest.raises(hw.HermiteError, match="over 5 faces"):
        hw.check_continuity(add(doc, Part.makeBox(1, 2, 3)), seams=True)


def test_an_offset_surface_has_its_own_curvature(doc):
    """OpenCASCADE's `getDN` gives that of the surface it was made from."""
    inner = Part.makeCylinder(5, 9).Faces[0].toNurbs().Faces[0]
    outer = Part.OffsetSurface(inner.Surface, 3).toShape()
    radius = math.hypot(*tuple(outer.Vertexes[0].Point)[:2])
    tube = Part.makeCylinder(radius, 9, Z * 9).Faces[0]
    assert hw.check_continuity(add(doc, outer), add(doc, tube)).grade == "G2"
    wall = Part.makeLine(V(radius, 0, 0), V(radius, 0, 9)).extrude(Y * -5)
    quarter = outer.Surface.toShape(0, 1, *outer.ParameterRange[2:])
    report = hw.check_continuity(add(doc, quarter), add(doc, wall))
    assert report.curvature_jump == approx(1 / radius)
