"""Edges that the swept cubic cannot follow or end, each refused with its own cause."""

import Part
import pytest

from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.operations.edge_blend.swept.plan import SweptPlan
from HermiteWorkbench.operations.edge_blend.swept.sharp_edges import read_sharp_edge
from HermiteWorkbench.operations.edge_blend.swept.topology import SweptTopology
from support.rolling import junction, roll
from support.solids import V, edge_through, extruded, pyramid

BOX = Part.makeBox(40, 30, 20)
SWEPT = {"sizing": "Setback", "profile": "Juhasz", "corners": "Mitre"}


def arch(poles, multiplicities, knots):
    """An extruded spline from the origin to x = 30, and the name of its top edge."""
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots([V(*each) for each in poles], multiplicities, knots, False, 3)
    rest = Part.makePolygon([V(30, 0), V(30, -10), V(0, -10), V()])
    solid = extruded([curve.toShape(), *rest.Edges])
    return solid, [edge_through(solid, *curve.value(0.4) + V(0, 0, 20))]


def horn():
    solid = Part.makeBox(10, 10, 5).cut(Part.makeCylinder(10, 5)).Solids[0]
    return solid, [edge_through(solid, 10, 0, 2)]


def stalled():
    return arch([(0, 0), (0, 0), (20, 10), (30, 0)], [4, 4], [0, 1])


def kinked():
    poles = [(0, 0), (4, 3), (9, 6), (14, 8), (20, 6), (26, 3), (30, 0)]
    return arch(poles, [4, 3, 4], [0, 0.45, 1])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (horn, "is a knife edge"),
        (junction, "does not lie in a plane"),
        (stalled, "has a point of zero radius"),
        (kinked, "has a kink inside it"),
    ],
)
def test_the_cause_is_named(make, cause):
    with pytest.raises(HermiteError, match=cause):
        roll(*make(), 0.5, **SWEPT)


def test_a_smooth_edge_is_not_swept():
    solid = BOX.makeFillet(10, [BOX.Edges[0]]).Solids[0]
    name = edge_through(solid, 10, 0, 10)
    with pytest.raises(HermiteError, match="has no sharp edge in Solid"):
        SweptPlan(solid, [Picked(name, solid.getElement(name))], "Setback", "Solid", str)
    number = int(name[4:]) - 1
    with pytest.raises(HermiteError, match="the surface is smooth across it"):
        read_sharp_edge(SweptTopology(solid, str), number, number)


def test_a_blend_cannot_cross_the_tip_of_a_pocket():
    pocket = pyramid([(10, 15, 20), (20, 0, 20), (30, 15, 20)][::-1], (20, 15, 10))
    solid = BOX.cut(pocket).Solids[0]
    with pytest.raises(Misfit, match="cannot cross"):
        roll(solid, [edge_through(solid, x, 0, 20) for x in (5, 35)], 1, **SWEPT)


def test_a_blend_does_not_end_beside_the_edge_that_it_shortens():
    """The boss's arcs are splines, which cannot be continued to where the blend would end."""
    arcs = Part.Arc(V(), V(20, -5), V(40, 0)), Part.Arc(V(40, 0), V(42, 10), V(40, 20))
    boss = extruded([*(each.toShape() for each in arcs), Part.makeLine(V(40, 20), V())]).toNurbs()
    solid = Part.makeBox(80, 60, 10, V(-20, -20, -5)).fuse(boss).Solids[0]
    with pytest.raises(Misfit, match="runs off"):
        roll(solid, [edge_through(solid, 20, 10, 5)], 2, **SWEPT)
