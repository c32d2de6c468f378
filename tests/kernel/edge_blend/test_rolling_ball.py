"""The rolling ball against closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from HermiteWorkbench.kernel.edge_blend.supports import NoCrossing, Support
from HermiteWorkbench.kernel.edge_blend.surfaces import Extruded, exact_surface, loft
from support.shafts import SHAFT, T, ball_in_a_flat, cylinder


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(x=st.floats(0, 9), radius=st.floats(0.01, 4))
def test_the_centre_and_the_curvatures_are_those_of_the_closed_form(x, radius):
    ball = ball_in_a_flat(x, lambda t: np.full(len(t), radius))
    y = np.sqrt((SHAFT - radius) ** 2 - (x - radius) ** 2)
    assert ball.contacts(T).centres[:, :2] == pytest.approx(
        np.tile([x - radius, y], (4, 1)), abs=1e-7
    )
    surface = exact_surface(ball.spine, T, ball.sections(T), 1e-8)
    assert isinstance(surface, Extruded)
    ends = surface.geometry(T[:2], np.array([0.0, 1.0]))
    assert ends.largest_curvatures() == pytest.approx([0, 1 / SHAFT], abs=1e-6)
    assert ends.normals[0] == pytest.approx([1, 0, 0], abs=1e-9)


def test_a_ball_that_does_not_fit_is_refused():
    with pytest.raises(NoCrossing):
        ball_in_a_flat(2, lambda t: np.full(len(t), 6.5)).sections(T)


def test_a_loft_stays_on_the_support():
    ball = ball_in_a_flat(5, lambda t: 1 + t / 3)
    assert exact_surface(ball.spine, T, ball.sections(T), 1e-6) is None
    contact = loft(ball.sections, ball.spine, T[[0, -1]], 1e-6).contact(1)
    points = contact.derivatives(np.linspace(0, 5, 301), 0)[0]
    assert np.hypot(*points[:, :2].T) == pytest.approx(SHAFT, abs=2e-6)


def test_unbounded_curvature_is_a_refusal_and_no_crash():
    shaft = Support(cylinder, 1, None)
    foot = shaft.at(np.zeros((1, 2)))._replace(forms=np.full((1, 3, 3), 2.0**100))
    with pytest.raises(NoCrossing):
        shaft.respond(foot, np.ones(1))
