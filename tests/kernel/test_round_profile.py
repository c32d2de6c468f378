"""The Round profile, measured as a `Curve`."""

import numpy as np
import pytest

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.round_profile import least_radius, pole_fractions, round_poles

DEGREES = [0.02, 1, 20, 45, 90, 135, 170, 179.9]


def profile(degrees, fullness=0.5):
    """The blend with the contacts of a circle of radius 1."""
    turn = np.radians(degrees)
    sides = np.tan(turn / 2) * np.array([[-1, 0, 0], [np.cos(turn), np.sin(turn), 0]])
    return Curve.bezier(round_poles(sides[0], np.zeros(3), sides[1], turn, fullness))


@pytest.mark.parametrize("degrees", DEGREES)
def test_the_curvature_has_one_peak_near_the_circles(degrees):
    curvature = profile(degrees).curvature(np.linspace(0, 1, 201))
    assert curvature[[0, -1]] == pytest.approx(0, abs=1e-6)
    assert (np.diff(curvature[:101]) > 0).all()
    assert 0.65 < 1 / curvature.max() < 0.9


@pytest.mark.parametrize("fullness", [0, 0.3, 1])
def test_the_least_radius_is_the_curves(fullness):
    measured = [measures.min_radius(profile(each, fullness)) for each in DEGREES]
    assert least_radius(np.radians(DEGREES), fullness) == pytest.approx(measured, rel=2e-5)


@pytest.mark.parametrize("degrees", [10, 90, 150])
def test_the_default_varies_least_and_fuller_is_nearer_to_the_corner(degrees):
    curves = [profile(degrees, fullness) for fullness in (0, 0.4, 0.5, 0.6, 1)]
    assert np.argmin([measures.curvature_variation(each) for each in curves]) == 2
    assert (np.diff([np.linalg.norm(each.points(0.5)) for each in curves]) < 0).all()


@pytest.mark.parametrize("fullness", [0, 1])
def test_the_poles_keep_their_order(fullness):
    a, b = pole_fractions(np.linspace(0, np.pi - 1e-6, 500), fullness)
    assert ((b > 0) & (b < a) & (a < 1)).all()
