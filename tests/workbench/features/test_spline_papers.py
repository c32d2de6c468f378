"""Li and Liu's Theorems 7 to 9, and Farin's section 5, through `make_spline`."""

import FreeCAD as App
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import HermiteWorkbench as hw
from support.documents import V, built, points

A, B = 30.0, 20.0
THEOREMS = {
    "7 parabola": (
        [(-3 * A / 4, -B / 2), (A / 4, B / 2)],
        [(A, 0), (0, 0)],
        (2 / 3, 1 / 3),
        lambda x, y: (x / A + 3 / 4) ** 2 - 1 / 2 - y / B,
        A**2 / (2 * B),
    ),
    "8 cubic": (
        [(-A / 3, B), (2 * A / 3, 0)],
        [(0, 0), (A, 0)],
        (1, 2),
        lambda x, y: (2 / 3 - x / A) ** 3 - y / B,
        # y = c x³ is tightest where 45 c² x⁴ = 1.
        1.2**1.5 / (6 * B / A**3 * (45 * B**2 / A**6) ** -0.25),
    ),
    "9 astroid": (
        [(0, A), (A, 0)],
        [(0, 0), (0, 0)],
        (1, 0.7),
        lambda x, y: (A**2 - x**2 - y**2) ** 3 / A**6 - 27 * (x * y) ** 2 / A**4,
        0,
    ),
}


@pytest.mark.parametrize("name", THEOREMS)
@pytest.mark.parametrize("move", [App.Placement(), App.Placement(V(500, -70, 9), V(0, 0, 1), 130)])
def test_zero_tangents_give_the_exact_curves_anywhere(doc, name, move):
    places, tangents, (alpha, beta), misfit, radius = THEOREMS[name]
    spline = hw.make_spline(
        [move.multVec(V(*each)) for each in places],
        [move.Rotation.multVec(V(*each)) for each in tangents],
        alpha=alpha,
        beta=beta,
        use_tangent_lengths=True,
    )
    x, y, _ = np.array([move.inverse().multVec(V(*each)) for each in points(built(spline))]).T
    assert_allclose(misfit(x, y), 0, atol=1e-12)
    assert spline.MinRadius.Value == approx(radius, rel=1e-4)


def test_the_parabola_reversed(doc):
    places, _, _, misfit, _ = THEOREMS["7 parabola"]
    options = {"alpha": 2 / 3, "beta": 8 / 3 - 1 / 3, "use_tangent_lengths": True}
    x, y, _ = points(built(hw.make_spline(places[::-1], [(0, 0), (-A, 0)], **options))).T
    assert_allclose(misfit(x, y), 0, atol=1e-12)


def test_four_corners_at_rest_give_the_whole_astroid(doc):
    cusps = np.array([(A, 0), (0, A), (-A, 0), (0, -A)]) + 100
    options = {"closed": True, "corners": "Auto", "alpha": 1, "use_tangent_lengths": True}
    spline = hw.make_spline(cusps, [(0, 0)] * 4, **options)
    for edge in built(spline).Edges:
        assert_allclose(THEOREMS["9 astroid"][3](*(points(edge).T[:2] - 100)), 0, atol=1e-12)
    assert spline.Length.Value == approx(6 * A)


def test_zero_in_the_property_is_still_estimated(doc):
    spline = hw.make_spline([(0, 0), (10, 0)], {0: (5, 5)}, use_tangent_lengths=True)
    assert spline.Tangents[1].Length == 0 and not spline.ZeroTangents
    edge = built(spline)
    assert edge.derivative1At(edge.LastParameter).Length > 1


def derivatives(length, *degrees):
    return [V(np.cos(each), np.sin(each)) * length for each in np.radians(degrees)]


def farin(places, tangents, **options):
    return hw.make_spline(places, tangents, method="Circular", use_tangent_lengths=True, **options)


def test_farins_cubic_from_derivatives(doc):
    curve = built(farin([(0, 0), (1, 0)], derivatives(1, 60, 30))).Curve
    assert_allclose(curve.getPoles()[1:3], [(0.25, 0.4330, 0), (0.6830, -0.1830, 0)], atol=5e-5)
    assert curve.getWeights() == approx([1, 2 / 3, 0.9107, 1], abs=5e-5)


@pytest.mark.parametrize(("length", "height"), [(1, 0.5), (np.pi / 2, np.pi / 4)])
def test_it_is_a_circle_only_with_derivatives_as_long_as_the_chord(doc, length, height):
    edge = built(farin([(0, 0), (1, 0)], derivatives(length, 90, -90)))
    assert list(edge.valueAt(0.5)) == approx([0.5, height, 0])


@pytest.mark.parametrize("closed", [False, True])
def test_every_given_derivative_is_matched(doc, closed):
    given = [V(9, -12), None, V(-25, 9, 3), V(-4, -9)]
    curve = built(farin([(0, 0), (20, 0), (15, 20), (-2, 12)], given, closed=closed)).Curve
    assert curve.Continuity == "C1"
    assert_allclose([curve.getDN(u, 1) for u in (0, 2, 3)], [given[n] for n in (0, 2, 3)])
