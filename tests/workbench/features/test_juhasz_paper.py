"""The worked examples of Juhász (1998) through the public calls, measured by OpenCASCADE."""

import math

import numpy as np
import Part
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

import HermiteWorkbench as hw
from support.documents import V, add, add_line, built, failure, points
from support.outlines import arc_length, area_under, extreme, figure, min_radius, polygon, splines


def printed(value, decimals=6):
    return approx(value, abs=10.0**-decimals)


def parallel(doc, legs, gap, nu=0, **options):
    """The paper's frame: the second pole on the origin, and a negative last leg for a U."""
    landing = nu + legs[1]
    first = add_line(doc, (-50, 0), (-legs[0], 0))
    second = add_line(doc, (landing, gap), (math.copysign(50, legs[1]), gap))
    shape = {} if "radii" in options else {"handles": (legs[0], abs(legs[1]))}
    return hw.make_parallel_blend(first, second, start_at=1, end_at=0, **shape, **options)


def nu_of(obj):
    return built(obj).Curve.getPole(3).x


def tightest_parameter(edge):
    return minimize_scalar(lambda u: -edge.curvatureAt(u), (0.2, 0.4, 0.6), tol=1e-10).x


@pytest.mark.parametrize(
    ("legs", "gap", "lowest", "shortest", "upright", "nus"),
    [
        ((1, 1), 1, -1.50929, 1.582117, 2.311029, [2.890006, -6.460528]),
        ((1, 2), 3, -2.37496, 3.760633, 4.508008, [0.761646, -5.744873]),
        ((1, -1), 1, 0, 2, 2, [4.590354, -4.590354]),
        ((1, -2), 3, 0.64948, 4.190712, 4.239341, [3.454467, -2.080770]),
    ],
)
@pytest.mark.parametrize("by_radii", [False, True], ids=["application 1", "application 2"])
def test_a_prescribed_length(doc, legs, gap, lowest, shortest, upright, nus, by_radii):
    shape = {"radii": tuple(1.5 * leg**2 / gap for leg in legs)} if by_radii else {}
    lengths = [arc_length(built(parallel(doc, legs, gap, nu, **shape))) for nu in (lowest, 0)]
    assert lengths == printed([shortest, upright])
    blends = [parallel(doc, legs, gap, length=5, other_solution=o, **shape) for o in (False, True)]
    assert sorted(map(nu_of, blends), reverse=True) == printed(nus)
    assert figure(failure(parallel(doc, legs, gap, length=1.5, **shape)), "than") == printed(
        shortest, 5
    )
    least = arc_length(built(parallel(doc, legs, gap, lowest, **shape)))
    assert nu_of(parallel(doc, legs, gap, length=least - 1e-10, **shape)) == printed(lowest, 5)


@pytest.mark.parametrize("shape", [{}, {"radii": (0.5, 2)}], ids=["application 3", "application 4"])
def test_a_prescribed_angle(doc, shape):
    obj = parallel(doc, (1, 2), 3, angle=60, **shape)
    assert nu_of(obj) == printed(0.317837)
    edge = obj.Shape
    t = brentq(lambda u: edge.derivative1At(u).cross(edge.derivative2At(u)).z, 0, 1)
    assert (t, *edge.valueAt(t)) == printed((0.414214, 0.059546, 1.117749, 0))


def test_the_end_radius_does_not_bound_the_radius(doc):
    edge = built(parallel(doc, (1, 1), 1))
    assert (1 / edge.curvatureAt(0), min_radius(edge)) == printed((1.5, 1.042463))


@pytest.mark.parametrize(
    ("legs", "limits"),
    [((1, 1), (-1, -5 / 3, -5 / 3)), ((1, 2), (-1.414214, -2.097168, -2.774852))],
)
def test_where_an_s_folds_and_overshoots(doc, legs, limits):
    excesses = (
        lambda edge: extreme(edge, lambda u: -edge.derivative1At(u).x),
        lambda edge: extreme(edge, lambda u: edge.valueAt(0).x - edge.valueAt(0.5 + u / 2).x),
        lambda edge: extreme(edge, lambda u: edge.valueAt(u / 2).x - edge.valueAt(1).x),
    )
    for limit, excess in zip(limits, excesses, strict=True):
        before, after = (built(parallel(doc, legs, 1, limit + step)) for step in (1e-6, -1e-6))
        assert excess(before) < 0 < excess(after)


@pytest.mark.parametrize("nu", [-3, 0, 2])
def test_the_areas_of_a_u(doc, nu):
    edge = built(parallel(doc, (1, -2), 3, nu))
    poles = edge.Curve.getPoles()
    beside = [
        area_under(edge) - sum(map(area_under, Part.makePolygon(corners).Edges))
        for corners in (poles, poles[::3])
    ]
    assert beside == approx([1.8, -2.7])


def corner(doc, turn, **size):
    far = 100 * math.cos(math.radians(turn)), 100 * math.sin(math.radians(turn))
    outline = add(doc, polygon((-100, 0), (0, 0), far, closed=False))
    obj = hw.make_corner_blend(outline, **size)
    return obj, splines(built(obj))[0]


@pytest.mark.parametrize(
    ("interior", "setback", "length", "area"),
    [
        (30, 38.452099, 60.111633, 36.964098),
        (60, 9.237604, 15.511078, 3.695042),
        (90, 3.771236, 6.796307, 0.711111),
        (120, 1.777778, 3.389594, 0.136853),
        (150, 0.739737, 1.461613, 0.013680),
        (170, 0.234194, 0.467754, 0.000476),
    ],
)
def test_a_corner_of_unit_radius(doc, interior, setback, length, area):
    obj, edge = corner(doc, 180 - interior, min_radius=1)
    assert (edge.valueAt(0).Length, arc_length(edge)) == printed((setback, length))
    assert (obj.CutArea.Value, edge.curvatureAt(0.5), min_radius(edge)) == printed((area, 1, 1))


def test_corners_with_unequal_legs(doc):
    obj, edge = corner(doc, 60, setback=(1, 2))
    found = arc_length(edge), obj.CutArea.Value, min_radius(edge), tightest_parameter(edge)
    assert found == printed((2.871095, 0.086603, 0.734879, 0.386809))
    _, edge = corner(doc, 90, min_radius=1, ratio=2)
    assert (edge.valueAt(0).Length, tightest_parameter(edge)) == printed((2.864312, 0.397659))
    dip = [arc_length(corner(doc, 150, setback=(1, 0.04348 + d))[1]) for d in (-2e-5, 0, 2e-5)]
    assert dip[0] > dip[1] < dip[2] and dip[1] == printed(0.990198)


def transition(doc, radius, turn, **options):
    """From the end of an arc at (-1, 0), heading along x, to a line through the origin."""
    arc = Part.makeCircle(radius, V(-1, radius), V(0, 0, 1), 200, 270)
    along = V(math.cos(math.radians(turn)), math.sin(math.radians(turn)))
    line = add(doc, Part.makeLine(along * 0.5, along * 90))
    return hw.make_transition(
        add(doc, arc), line, from_arc_end=True, start_at=1, end_at=0, **options
    )


@pytest.mark.parametrize("size", [{"length": 3.651970}, {"area": 0.236603}], ids=str)
def test_one_vanishing_curvature(doc, size):
    edge = built(transition(doc, 2, 60, **size))
    poles = np.array([tuple(pole)[:2] for pole in edge.Curve.getPoles()])
    assert poles.ravel() == printed([-1, 0, 0, 0, 0.433013, 0.75, 1.433013, 2.482051], 4)
    assert min_radius(edge) == printed(1.327384, 5)


def test_the_shortest_transition_beyond_a_right_angle(doc):
    assert figure(failure(transition(doc, 50, 150, length=0.9)), "than") == printed(0.950195, 5)
    blends = [transition(doc, 50, 150, length=0.950196, other_solution=o) for o in (False, True)]
    lasts = [built(each).derivative1At(1).Length / 3 for each in blends]
    assert lasts[0] > 0.01505 > lasts[1] and np.mean(lasts) == printed(0.01505, 5)


def test_the_spiral_of_thirty_degrees(doc):
    circle = add(doc, Part.makeCircle(10, V(0, 10.264005)))
    edge = built(
        hw.make_transition(circle, add_line(doc, (9, 0), (90, 0)), angle=30, length=9.209055)
    )
    legs = [edge.derivative1At(u).Length / 3 for u in (0, 1)]
    assert legs == printed([3.207501, 3.086420], 4) and points(edge)[-1, 1] == printed(0, 9)
    assert np.diff([edge.curvatureAt(u) for u in np.linspace(0, 1, 200)]).max() < 0
