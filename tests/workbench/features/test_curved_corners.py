import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.corner_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, built, failure, points, run_call
from support.outlines import SKEW, is_g2, min_radius, moved, polygon, splines


def wedge(degrees):
    """A line and a gentle arc that meet at this angle at the origin, in Vertex1."""
    far = V(math.cos(math.radians(degrees)), math.sin(math.radians(degrees))) * 30
    arc = Part.Arc(far, far / 2 + V(-far.y, far.x) / 50, V()).toShape()
    return Part.Wire([*polygon((0, 0), (30, 0), tuple(far), closed=False).Edges, arc])


def horn():
    """An arc that runs into a line with no angle between them, at the origin, in Vertex1."""
    arc = Part.makeCircle(10, V(0, 10), V(0, 0, 1), 270, 360)
    return Part.Wire([*polygon((0, 0), (30, 0), (10, 10), closed=False).Edges, arc])


@pytest.mark.parametrize("degrees", [30, 90, 150])
@pytest.mark.parametrize("setback", [(10, 5), (2, 10), (10, 1)], ids=str)
def test_unequal_legs_stay_inside_the_corner(doc, degrees, setback):
    source = moved(wedge(degrees))
    obj = hw.make_corner_blend(add(doc, source), "Vertex1", setback=setback)
    wire, face = built(obj), Part.Face(source)
    edge = splines(wire)[0]
    assert is_g2(
        Part.Wire(Part.sortEdges([e for e in wire.Edges if e.distToShape(edge)[0] < 1e-6])[0])
    )
    assert not obj.Notes and edge.Length < sum(setback)
    assert all(face.isInside(V(*point), 1e-3, True) for point in points(edge))


def test_nearly_equal_legs_give_nearly_the_same_curve(doc):
    source = add(doc, wedge(60))
    blends = [hw.make_corner_blend(source, "Vertex1", setback=(8, s)) for s in (8, 8.0001)]
    assert_allclose(*(points(splines(built(each))[0]) for each in blends), atol=1e-3)


def test_unequal_legs_meet_a_minimum_radius(doc):
    obj = hw.make_corner_blend(add(doc, wedge(70)), "Vertex1", min_radius=0.5, ratio=3)
    assert min_radius(splines(built(obj))[0]) == approx(0.5, rel=1e-7)


def test_a_blend_that_leaves_its_corner_says_how_far(doc):
    obj = hw.make_corner_blend(add(doc, horn()), "Vertex1", setback=(10, 2))
    face = Part.Face(horn())
    places = points(splines(built(obj))[0], 101)
    farthest = max(face.distToShape(Part.Vertex(*place))[0] for place in places)
    assert float(obj.Notes[0].split("strays ")[1].split()[0]) == approx(farthest, rel=0.02)


@pytest.mark.parametrize("overlaps", [False, True])
def test_a_blend_that_would_cross_a_long_edge_is_refused(doc, overlaps):
    alone = built(hw.make_corner_blend(add(doc, horn()), "Vertex1", setback=(10, 2)))
    places = points(splines(alone)[0], 101)
    slope = np.array([-0.3, 1, 0])
    y = (places @ slope).max() + (-0.2 if overlaps else 0.2)
    neighbour = polygon((-20, y - 6), (7, y + 2.1), (-20, 30))
    source = add(doc, moved(Part.Compound([horn(), neighbour]), SKEW))
    obj = hw.make_corner_blend(source, "Vertex1", setback=(10, 2))
    if overlaps:
        assert "another part of the outline" in failure(obj)
    else:
        first, second = built(obj).Wires
        assert first.distToShape(second)[0] > 0.1


def test_the_first_click_keeps_the_look_of_curved_sides(doc):
    lobes = [Part.Arc(V(), V(x, 10), V(0, 20)).toShape() for x in (-25, 25)]
    source = add(doc, Part.Wire(lobes))
    wire = built(run_call(COMMAND.call([Pick(Reference(source, ""))])))
    assert Part.Face(wire).Area == approx(Part.Face(source.Shape).Area, rel=0.03)


def test_a_searched_size_keeps_the_edge_numbers_of_format_1(doc):
    """The first edge of a closed wire hangs on the last digits of its setbacks."""
    lens = Part.Wire([Part.Arc(V(), V(20, y), V(40, 0)).toShape() for y in (9, -6)])
    obj = hw.make_corner_blend(add(doc, lens), min_radius=0.2, ratio=2)
    assert [e.Length for e in built(obj).Edges] == approx([0.97, 44.01, 0.97, 41.16], abs=0.01)
    assert obj.MaxSetback.Value == approx(0.7968980051262, abs=1e-11)


@pytest.mark.parametrize("size", [{"radius": 10}, {"radius": 13, "shrink": True}], ids=str)
@pytest.mark.parametrize("degrees", range(0, 180, 23))
def test_the_largest_fillets_of_a_half_disc_meet_on_its_axis(doc, size, degrees):
    turn = App.Placement(V(7, 3), App.Rotation(V(0, 0, 1), degrees))
    sides = Part.makeCircle(20, V(), V(0, 0, 1), 0, 180), Part.makeLine(V(-20, 0), V(20, 0))
    wire = built(hw.make_corner_blend(add(doc, moved(Part.Wire(sides), turn)), **size))
    joints = sorted((turn.inverse().multVec(v.Point) for v in wire.Vertexes), key=lambda p: p.y)
    assert_allclose([tuple(each) for each in joints], [(0, 0, 0), (0, 20, 0)], atol=1e-6)
