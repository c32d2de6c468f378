"""Fair blends between real edges, judged by OpenCASCADE."""

from itertools import combinations_with_replacement
from math import pi

import FreeCAD as App
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose

import HermiteWorkbench as hw
from support.documents import V, add, add_line, built, failure, points


def spline():
    curve = Part.BSplineCurve()
    curve.interpolate([V(0, 0, 0), V(10, 6, 2), V(20, -3, 5), V(32, 4, 1)])
    return curve.toShape()


SOURCES = {
    "line": lambda: Part.makeLine(V(), V(20, 5, 0)),
    "arc": lambda: Part.makeCircle(10, V(), V(0, 0, 1), 20, 130),
    "ellipse": lambda: Part.Ellipse(V(), 20, 8).toShape(0.3, 2.8),
    "helix": lambda: Part.makeHelix(12, 9, 10).Edges[0],
    "spline": spline,
}


def jet(edge, u):
    """The point and three derivatives by arc length, from Frenet's formulas."""
    a, b, c = (
        np.array(read(u)) for read in (edge.derivative1At, edge.derivative2At, edge.derivative3At)
    )
    speed, area = np.linalg.norm(a), np.cross(a, b)
    tangent, spin = a / speed, area / speed**3
    spin_rate = (np.cross(a, c) - 3 * area * (a @ b) / speed**2) / speed**4
    curvature = np.cross(spin, tangent)
    rate = np.cross(spin_rate, tangent) + np.cross(spin, curvature)
    return np.array([tuple(edge.valueAt(u)), tangent, curvature, rate])


def assert_joins(before, after, order):
    arriving, leaving = jet(before, before.LastParameter), jet(after, after.FirstParameter)
    assert_allclose(leaving[: order + 1], arriving[: order + 1], rtol=0, atol=1e-7)


def blended(doc, first, second, **options):
    references = [(add(doc, shape), "Edge1") for shape in (first, second)]
    return hw.make_blend(*references, start_at=1, end_at=0, **options)


def peak(edge):
    return max(edge.curvatureAt(u) for u in np.linspace(*edge.ParameterRange, 400))


@pytest.mark.parametrize("kinds", list(combinations_with_replacement(SOURCES, 2)), ids="-".join)
def test_every_kind_of_source_is_met_at_every_continuity(doc, kinds):
    first, second = (SOURCES[kind]() for kind in kinds)
    second.Placement = App.Placement(V(200, 30, 20), App.Rotation(V(1, 2, 3), 50))
    obj = blended(doc, first, second, method="Fair")
    for orders in (1, 1), (2, 2), (3, 3), (0, 3), (2, 1):
        obj.StartContinuity, obj.EndContinuity = (f"G{order}" for order in orders)
        edge = built(obj).Edges[0]
        assert_joins(first, edge, orders[0])
        assert_joins(edge, second, orders[1])
        chord = np.linalg.norm(np.diff(points(edge, 2), axis=0))
        own = first.curvatureAt(first.LastParameter), second.curvatureAt(second.FirstParameter)
        assert peak(edge) <= 2 * max(8 / chord, *own)
        assert edge.Length <= 3.2 * chord
        assert edge.Curve.NbPoles == obj.PoleCount <= 24
        assert edge.Curve.Continuity in ("C3", "CN")


@pytest.mark.parametrize("continuity", ["G2", "G3"])
@pytest.mark.parametrize("stop", range(45, 361, 45))
def test_a_tight_arc_across_a_wide_gap_does_not_overshoot(doc, continuity, stop):
    arc = Part.makeCircle(10, V(), V(0, 0, 1), stop - 40, stop)
    obj = blended(doc, arc, Part.makeLine(V(200, 0, 0), V(230, 10, 0)), continuity=continuity)
    edge = built(obj).Edges[0]
    assert peak(edge) < 0.12
    assert edge.Length < 400
    assert obj.MinRadius.Value == pytest.approx(1 / peak(edge), rel=1e-2)


@pytest.mark.parametrize("gap", [20, 90, 180, 260])
def test_two_arcs_of_one_circle_give_that_circle(doc, gap):
    centre, axis = V(5, -7, 3), V(1, 1, 2)
    arcs = [Part.makeCircle(40, centre, axis, start, start + 30) for start in (0, 30 + gap)]
    edge = built(blended(doc, *arcs)).Edges[0]
    radii = np.linalg.norm(points(edge, 101) - tuple(centre), axis=1)
    assert_allclose(radii, 40, rtol=0, atol=1e-4 * 80 * np.sin(gap * pi / 360))
    assert edge.Length == pytest.approx(40 * gap * pi / 180, rel=1e-3)


def test_two_pieces_of_one_line_give_that_line(doc):
    pieces = add_line(doc, (0, 0, 0), (1, 2, 3)), add_line(doc, (4, 8, 12), (5, 10, 15))
    obj = hw.make_blend(*pieces)
    assert_allclose(points(built(obj).Edges[0]), np.linspace([1, 2, 3], [4, 8, 12], 21), atol=1e-7)
    assert (obj.PoleCount, obj.MinRadius.Value) == (6, np.inf)


@pytest.mark.parametrize(("size", "offset"), [(1e-3, 0), (1e-2, 10), (1, 1e5), (1e6, 0)])
def test_size_and_place_do_not_change_the_shape(doc, size, offset):
    def shape(size, offset):
        origin = V(1, -2, 3) * offset
        arc = Part.makeCircle(0.2 * size, origin, V(0, 0, 1), 10, 80)
        line = Part.makeLine(origin + V(1, 0, 0.3) * size, origin + V(2, 1, 0) * size)
        edge = built(blended(doc, arc, line, continuity="G3")).Edges[0]
        return (points(edge) - tuple(origin)) / size

    assert_allclose(shape(size, offset), shape(1, 0), atol=1e-6)


def test_a_blend_of_many_spans_can_be_thickened(doc):
    obj = blended(doc, Part.makeLine(V(0, -9, 0), V()), Part.makeLine(V(40, 0, 0), V(40, 9, 0)))
    edge = built(obj).Edges[0]
    assert edge.Curve.NbKnots > 2
    wall = edge.extrude(V(0, 0, 5)).makeOffsetShape(0.5, 1e-5, fill=True)
    assert wall.isValid()
    assert abs(wall.Volume) == pytest.approx(edge.Length * 5 * 0.5, rel=1e-2)


def test_a_source_that_is_too_tight_is_refused_and_the_shape_kept(doc):
    arc = Part.makeCircle(0.01, V(), V(0, 0, 1), 0, 90)
    obj = blended(doc, arc, Part.makeLine(V(-500, 0, 0), V(-600, 0, 0)))
    length = built(obj).Length
    obj.StartContinuity = "G3"
    assert "too tightly for G3" in failure(obj)
    assert obj.Shape.Length == length
