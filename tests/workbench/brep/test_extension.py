"""A spline face that grows past its end at a blend gets a longer surface."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from HermiteWorkbench.brep import writing
from HermiteWorkbench.brep.misfit import Misfit
from support.rolling import Z, roll
from support.solids import V, edge_through, spline

ARCH = [(0, 0), (6, 5), (14, 6), (20, 0)]


def _boss(kind):
    """A boss whose curved wall starts at an inner corner. The top edge along +x ends on it."""
    wall = spline(ARCH) if kind != "rational" else Part.Arc(V(), V(10, 6), V(20, 0)).toShape()
    rest = Part.makePolygon([V(20, 0), V(20, -10), V(-20, -10), V(-20, 0), V()])
    solid = Part.Face(Part.Wire([wall, *rest.Edges])).extrude(Z * 10)
    return (solid if kind == "extrusion" else solid.toNurbs()).Solids[0], (-10, 0, 10)


def _dome():
    """Three quarters of a solid of revolution, with the same outline."""
    rest = Part.makePolygon([V(20, 0), V(20, -10), V(-20, -10), V(-20, 0), V()])
    profile = Part.Face(Part.Wire([spline(ARCH), *rest.Edges]))
    return profile.revolve(V(0, -30), V(1, 0), 90).Solids[0], (-10, 0, 0)


@pytest.mark.parametrize("placed", [False, True])
@pytest.mark.parametrize("kind", ["extrusion", "B-spline", "rational", "revolution"])
def test_no_edge_lies_beyond_the_bounds_of_its_surface(kind, placed):
    base, point = _dome() if kind == "revolution" else _boss(kind)
    names = [edge_through(base, *point)]
    if placed:
        base.Placement = App.Placement(V(5, -70, 9), App.Rotation(20, 30, 40))
    solid = roll(base, names, 2).solid
    assert solid.isValid()
    assert solid.getTolerance(1) < 1e-4
    for face in (each for each in solid.Faces if not isinstance(each.Surface, Part.Plane)):
        low, high = np.reshape(face.Surface.bounds(), (2, 2)).T
        for edge in face.Edges:
            trace, *span = face.curveOnSurface(edge)
            uv = np.array([(p.x, p.y) for p in map(trace.value, np.linspace(*span, 9))])
            assert (uv > low - 1e-6).all()
            assert (uv < high + 1e-6).all()


def test_an_arc_goes_on_past_a_spline_that_only_approximates_its_cone():
    def outline(grow, z):
        arc = Part.Arc(V(0, grow, z), V(10, 6 + grow, z), V(20, grow, z)).toShape()
        corners = (20, grow), (20, -10), (-20, -10), (-20, grow), (0, grow)
        return Part.Wire([arc, *Part.makePolygon([V(*each, z) for each in corners]).Edges])

    base = Part.makeLoft([outline(2, 0), outline(0, 10)], True)
    solid = roll(base, [edge_through(base, -10, 0, 10)], 3).solid
    assert solid.isValid()
    assert solid.Volume < base.Volume


def test_the_volume_counts_the_part_past_the_old_end():
    base, point = _boss("extrusion")
    solid = roll(base, [edge_through(base, *point)], 2).solid
    half = Part.makeBox(99, 99, 99, V(-0.3, -50, -50))
    parts = solid.cut(half).Volume + solid.common(half).Volume
    assert solid.Volume == pytest.approx(parts, rel=1e-7)


def test_a_surface_that_cannot_be_lengthened_is_refused(monkeypatch):
    monkeypatch.setattr(writing, "lengthen_surface", lambda *_: None)
    base, point = _boss("B-spline")
    with pytest.raises(Misfit, match="leaves the surface"):
        roll(base, [edge_through(base, *point)], 2)
