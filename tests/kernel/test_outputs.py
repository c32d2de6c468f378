"""The quick length and radius agree with the adaptive ones, and with closed forms."""

from math import asinh, inf, sqrt

import numpy as np
import pytest
from hypothesis import given

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.outputs import length_and_min_radius
from support.geometry import end_pairs, generators


def test_a_parabola():
    def arc(x):
        return (2 * x * sqrt(1 + 4 * x * x) + asinh(2 * x)) / 4

    curve = Curve.bezier([[-0.3, 0.09, 0], [0.2, -0.21, 0], [0.7, 0.49, 0]])
    assert length_and_min_radius(curve) == pytest.approx((arc(0.7) - arc(-0.3), 0.5), rel=1e-8)


def test_a_line_has_no_radius():
    assert length_and_min_radius(Curve.bezier([[0, 0, 0], [3, 4, 0]])) == (pytest.approx(5), inf)


@given(end_pairs(), generators)
def test_it_agrees_with_the_adaptive_measures(ends, random):
    tangle = Curve.bezier(random.normal(size=(random.integers(3, 9), 3)))
    for curve in tangle, blend(*ends, "Fair"), blend(*ends, "Circular"):
        length, radius = length_and_min_radius(curve)
        assert length == pytest.approx(measures.length(curve), rel=1e-9)
        assert radius == pytest.approx(measures.min_radius(curve), rel=1e-5)
        assert np.isfinite(radius)
