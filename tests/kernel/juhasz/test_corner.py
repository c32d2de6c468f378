import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from pytest import approx

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.juhasz import corner
from support.geometry import generators, heading


def test_sizes_of_equal_legs_for_a_unit_radius():
    turns = np.radians(180 - np.array([30, 60, 90, 120, 150, 170]))
    legs = corner.setback_for("MinRadius", 1.0, turns)
    expected = {
        "Setback": [38.452099, 9.237604, 3.771236, 1.777778, 0.739737, 0.234194],
        "Length": [60.111633, 15.511078, 6.796307, 3.389594, 1.461613, 0.467754],
        "Area": [36.964098, 3.695042, 0.711111, 0.136853, 0.013680, 0.000476],
    }
    for sizing, sizes in expected.items():
        assert_allclose(corner.measure(sizing, turns, legs, legs), sizes, atol=6e-7, rtol=0)


def test_unequal_legs():
    sizes = [corner.measure(sizing, np.pi / 3, 1.0, 2.0) for sizing in corner.POWERS]
    assert sizes == approx([0.734879, 1, 2.871095, 0.086603], abs=6e-7)
    assert corner.setback_for("MinRadius", 1.0, np.pi / 2, 2.0) == approx(2.864312, abs=6e-7)
    assert corner.arc_length(np.radians(150), 1.0, 0.04348) == approx(0.990198, abs=6e-7)


def test_the_radius_of_equal_legs_is_the_closed_form_at_every_angle():
    turns = np.r_[1e-6, np.radians(np.arange(1, 180)), np.pi - 1e-5]
    closed_form = 3 * np.cos(turns / 2) ** 2 / (8 * np.sin(turns / 2))
    assert_allclose(corner.min_radius(turns, 1.0, 1.0), closed_form, rtol=1e-9)


@given(generators)
def test_the_measures_agree_with_the_general_ones(random):
    degrees, (before, after) = random.uniform(1, 179), 10 ** random.uniform(-1, 1, 2)
    poles = corner.corner_poles(-before * heading(0), np.zeros(3), after * heading(degrees))
    curve, sizes = Curve.bezier(poles), (np.radians(degrees), before, after)
    assert_allclose(curve.curvature([0, 1]), 0, atol=1e-10)
    assert corner.arc_length(*sizes) == approx(measures.length(curve, 1e-13), rel=1e-11)
    peak, _ = measures.maximum(curve.curvature, curve.span_samples(257), zooms=6)
    assert corner.min_radius(*sizes) == approx(1 / peak, rel=1e-9)


@pytest.mark.parametrize("sizing", corner.POWERS)
def test_a_setback_gives_the_size_asked_for(sizing):
    turns, ratios = np.array([0.1, 1.5, 3.0]), np.array([0.2, 1.0, 7.0])
    legs = corner.setback_for(sizing, 2.5, turns, ratios)
    assert_allclose(corner.measure(sizing, turns, legs, legs * ratios), 2.5, rtol=1e-12)
