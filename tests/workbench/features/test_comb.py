import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.analysis.comb import comb_of
from HermiteWorkbench.commands.comb import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from HermiteWorkbench.occ.edges import parameter_near
from support.documents import V, add, add_line, built, curvature_vector, failure, reopened, run_call
from support.geometry import similarities


def spline(*poles, periodic=False):
    curve = Part.BSplineCurve()
    curve.buildFromPoles([V(*pole) for pole in poles], periodic, 3)
    return curve


def cubic(first=-1.0, last=2.0):
    """The graph of y = x³."""
    h = (last - first) / 3
    ends = [(first, first**3), (last, last**3)]
    inner = [(first + h, first**3 + 3 * h * first**2), (last - h, last**3 - 3 * h * last**2)]
    return spline(ends[0], *inner, ends[1]).toShape()


WAVE = (0, 0, 0), (5, 9, 0), (12, -4, 0), (20, 6, 0), (24, 5, 0), (33, -8, 0)
BLOB = (0, 0, 0), (9, -3, 0), (14, 6, 0), (6, 4, 0), (1, 12, 0)
CURVES = {
    "arc": lambda: Part.makeCircle(5, V(1, 2, 3), V(0, 1, 1), 200, 400),
    "ellipse": lambda: Part.Ellipse(V(), 6, 3).toShape(),
    "rational": lambda: Part.Ellipse(V(), 6, 3).toShape(0.4, 4).toNurbs().Edges[0],
    "offset": lambda: Part.OffsetCurve(Part.Ellipse(V(), 6, 3), 1, V(0, 0, 1)).toShape(-1, 2),
    "trimmed": lambda: spline(*WAVE).toShape(0.2, 0.9),
    "periodic": lambda: spline(*BLOB, periodic=True).toShape(),
    "over the seam": lambda: spline(*BLOB, periodic=True).toShape(0.7, 1.3),
    "helix": lambda: Part.makeHelix(4, 3, 5).Edges[0],
}


@pytest.mark.parametrize("kind", CURVES)
def test_teeth_are_the_curvature_and_point_away_from_its_centre(kind):
    edge = CURVES[kind]()
    comb = comb_of([edge], teeth=12)
    at_roots = [curvature_vector(edge, parameter_near(edge, V(*root))) for root in comb.roots]
    assert_allclose((comb.roots - comb.tips) / comb.scale, at_roots, atol=1e-5)
    peak = max(edge.curvatureAt(u) for u in np.linspace(*edge.ParameterRange, 4001))
    assert comb.min_radius == approx(1 / peak, rel=1e-3)
    assert 0.05 < comb.scale / comb.min_radius / edge.BoundBox.DiagonalLength < 0.25


def test_the_inflection_and_minimum_radius_of_a_cubic_parabola():
    comb, x = comb_of([cubic(-0.3, 2)]), 45**-0.25
    assert_allclose(comb.inflections, [(0, 0, 0)], atol=1e-5)
    assert_allclose(comb.tightest, [(x, x**3, 0)], atol=1e-3)
    assert comb.min_radius == approx((1 + 9 * x**4) ** 1.5 / (6 * x), rel=1e-6)


def test_a_flat_end_or_a_twist_is_no_inflection():
    twisted = spline((0, 0, 0), (5, 5, 0), (10, -5, 2), (15, 0, 0)).toShape()
    assert not any(len(comb_of([edge]).inflections) for edge in (cubic(0, 1), twisted))


def test_an_s_of_two_arcs_has_one_scale_and_an_inflection_at_its_joint():
    small = Part.makeCircle(2, V(0, 2, 0), V(0, 0, 1), 180, 270)
    large = Part.makeCircle(8, V(0, -8, 0), V(0, 0, 1), 30, 90)
    comb = comb_of([small, large])
    lengths = np.linalg.norm(comb.tips - comb.roots, axis=1)
    assert lengths.max() / lengths.min() == approx(4)
    assert_allclose(comb.inflections, [(0, 0, 0)], atol=1e-12)


def test_a_spike_does_not_flatten_the_comb():
    edge = spline((0, 0, 0), (0, 0, 0), (10, 0, 0), (10, 10, 0)).toShape()
    comb = comb_of([edge])
    lengths = np.linalg.norm(comb.tips - comb.roots, axis=1)
    assert comb.min_radius == 0 and np.median(lengths) > 0.05
    assert np.abs(comb.outlines[0]).max() < 20


@given(similarities())
def test_the_comb_moves_and_scales_with_its_curve(move):
    comb = comb_of([spline(*WAVE).toShape()])
    moved = comb_of([spline(*move.points(np.array(WAVE))[::-1]).toShape()])
    assert_allclose(moved.tips[::-1], move.points(comb.tips), atol=1e-6 * move.scale)
    assert_allclose(moved.inflections[::-1], move.points(comb.inflections), atol=1e-6 * move.scale)
    assert moved.min_radius == approx(comb.min_radius * move.scale)


def test_the_object_follows_its_source_after_reopening(doc, tmp_path):
    circle = doc.addObject("Part::Circle", "Circle")
    doc.recompute()
    built(run_call(COMMAND.call([Pick(Reference(circle, "Edge1"))])))
    doc = reopened(doc, tmp_path)
    doc.Circle.Radius = 7
    doc.Circle.Placement = App.Placement(V(100, 0, 0), App.Rotation())
    assert built(doc.Comb).BoundBox.Center.x == approx(100, abs=1)
    assert doc.Comb.MinRadius.Value == approx(7) and doc.Comb.InflectionCount == 0


def test_a_fixed_scale_gives_teeth_of_a_known_length(doc):
    comb = hw.make_comb(add(doc, Part.makeCircle(5)), scale=10, teeth=20, marks=False)
    teeth = [edge.Length for edge in built(comb).Edges if isinstance(edge.Curve, Part.Line)]
    assert teeth == approx([2] * 20)


def test_marks_surround_their_places(doc):
    comb = hw.make_comb(add(doc, cubic(-0.3, 2)))
    *_, ring, diamond = built(comb).Edges
    assert ring.Curve.Center.isEqual(comb.MinRadiusPoint[0], 1e-9)
    assert diamond.BoundBox.Center.isEqual(comb.Inflections[0], 1e-6)


def test_straight_edges_say_so(doc):
    straight = add(doc, spline((0, 0, 0), (0, 0, 0), (1, 2, 3), (3, 6, 9)).toShape())
    comb = hw.make_comb([straight, add_line(doc, (0, 0, 0), (1, 0, 0))])
    built(comb)
    assert comb.MinRadius.Value == math.inf and "straight" in comb.Notes[0]


def test_a_solid_with_degenerate_edges(doc):
    comb = hw.make_comb(add(doc, Part.makeSphere(4)))
    built(comb)
    assert comb.MinRadius.Value == approx(4)


@pytest.mark.parametrize(
    "options",
    [{"teeth": 0}, {"teeth": 7.5}, {"height": math.nan}, {"scale": -1}, {"scale": 2, "height": 2}],
)
def test_bad_options_leave_no_object(doc, options):
    source = add(doc, cubic())
    with pytest.raises(hw.HermiteError, match=next(iter(options))):
        hw.make_comb(source, **options)
    assert doc.Objects == [source]


def test_a_deleted_source_is_an_error(doc):
    comb = hw.make_comb(add(doc, cubic()))
    doc.removeObject("Source")
    assert "Pick it again" in failure(comb)
