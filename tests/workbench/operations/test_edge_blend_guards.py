"""Each check of a blended solid, on a case that no other check finds."""

from types import SimpleNamespace

import numpy as np
import Part
import pytest

from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.brep.writing import SolidWriter
from HermiteWorkbench.kernel.edge_blend import surfaces
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.operations.edge_blend import checks, corners, faces
from HermiteWorkbench.operations.edge_blend.swept.topology import SweptTopology
from support.rolling import junction, roll
from support.solids import V, edge_through, extruded, spline

BOX = Part.makeBox(40, 30, 20)
HOLES = [Part.makeCylinder(0.5, 30, V(2 + n, 20 + n % 2 * 3, -5)) for n in range(36)]
SWEPT = {"sizing": "Setback", "profile": "Juhasz", "corners": "Mitre"}


def cause(solid, point, size, **options):
    with pytest.raises(Misfit) as raised:
        roll(solid, [edge_through(solid, *point)], size, **options)
    return raised.value.cause


def cut(*tools):
    return BOX.cut(list(tools)).Solids[0]


def test_a_rim_may_not_pass_its_axis():
    assert "tightest radius" in cause(Part.makeCylinder(5, 20), (-5, 0, 20), 5.01)


def test_a_loft_may_not_fold():
    oval = extruded([spline([(20, 0), (0, 6), (-20, 0), (0, -6)], closed=True)])
    assert "tightest radius" in cause(oval, (0, 6, 20), 4)


def test_a_contact_may_not_cross_a_hole():
    assert "hole" in cause(cut(Part.makeCylinder(2, 30, V(20, 6, -5))), (20, 0, 20), 5)


@pytest.mark.parametrize("y", [2, 6])
def test_nor_one_of_many_in_a_large_solid(y):
    solid = cut(*HOLES, Part.makeCylinder(1, 30, V(20, y, -5)))
    assert "hole" in cause(solid, (20, 0, 20), 5.5)
    assert roll(solid, [edge_through(solid, 20, 0, 20)], 0.5).solid.isValid()


def test_a_blend_may_not_break_through_a_wall():
    solid = cut(Part.makeBox(20, 10, 10, V(10, 0.5, 9.5)))
    assert "breaks through" in cause(solid, (20, 0, 20), 6)


@pytest.mark.parametrize(("holes", "wanted"), [(0, "no valid solid"), (36, "breaks through")])
def test_a_blend_may_not_swallow_a_void(holes, wanted):
    solid = cut(Part.makeSphere(0.2, V(20, 0.5, 19.5)), *HOLES[:holes])
    assert wanted in cause(solid, (20, 0, 20), 10)


def test_a_blend_may_not_be_wider_than_its_face():
    assert cause(BOX, (20, 0, 20), 21) == "is wider than its face"


def test_a_contact_must_lie_on_its_support(monkeypatch):
    def lifted(*arguments):
        found = surfaces.loft(*arguments)
        return surfaces.Lofted(found.surface.poles + np.array([0, 0, 0.01]), found.surface.v)

    monkeypatch.setattr(faces, "loft", lifted)
    with pytest.raises(Misfit, match="leaves the surface"):
        roll(*junction(), 2)


@pytest.mark.parametrize("factor", [2, 20])
def test_a_poor_corner_is_reported_or_refused(monkeypatch, factor):
    fit_patch = corners.fit_patch

    def poor(*arguments, **options):
        patch = fit_patch(*arguments, **options)
        angle = factor * corners.LIMITS.angle
        return patch._replace(excess=factor, mismatch=patch.mismatch._replace(angle=angle))

    monkeypatch.setattr(corners, "fit_patch", poor)
    names = [edge_through(BOX, *point) for point in 5 * np.eye(3)]
    if factor > 10:
        with pytest.raises(Misfit, match="no smooth corner"):
            roll(BOX, names, 2)
    else:
        assert "only nearly G2" in roll(BOX, names, 2).notes[0]


def _open(solid):
    return Part.Solid(Part.Shell(solid.Faces[:-1]))


def test_a_solid_that_is_not_closed_is_refused(monkeypatch):
    write = SolidWriter.solid

    def leaky(self):
        solid, numbers = write(self)
        return _open(solid), numbers[:-1]

    monkeypatch.setattr(SolidWriter, "solid", leaky)
    assert "no valid solid" in cause(BOX, (20, 0, 20), 2)


@pytest.mark.parametrize(
    ("spoil", "wanted"),
    [(_open, "no valid solid"), (lambda solid: solid.scaled(1.01, V()), "wrong volume")],
)
def test_a_swept_solid_is_checked_as_a_whole(monkeypatch, spoil, wanted):
    assemble = SweptTopology.assemble
    monkeypatch.setattr(SweptTopology, "assemble", lambda *given: spoil(assemble(*given)))
    assert wanted in cause(BOX, (20, 0, 20), 2, **SWEPT)


def test_a_swept_blend_may_not_break_through_a_wall():
    solid = cut(Part.makeBox(20, 10, 10, V(10, 0.3, 9.7)))
    assert "breaks through" in cause(solid, (20, 0, 20), 6, **SWEPT)


def test_an_invalid_solid_is_named_as_the_cause():
    with pytest.raises(HermiteError, match="not a valid solid"):
        roll(_open(BOX), ["Edge1"], 2)


def test_a_ledge_is_not_dropped_with_the_vertex_that_it_hangs_on():
    """A boss touches the edge in one point. Its foot is no part of what the blend covers."""
    solid = BOX.fuse(Part.makeCylinder(6, 10, V(20, 6, 20))).removeSplitter().Solids[0]
    assert cause(solid, (5, 0, 20), 1) == "runs off a face"


def test_a_face_whose_loop_runs_the_wrong_way_is_refused():
    top = BOX.Faces[5]
    inside_out = top.removeShape(top.Wires)
    inside_out.addWire(top.OuterWire.reversed())
    loops = {0: SimpleNamespace(misfit=lambda: Misfit(0, "is inside out"))}
    checks.check_faces([top], [0], loops, False)
    with pytest.raises(Misfit):
        checks.check_faces([inside_out], [0], loops, False)
