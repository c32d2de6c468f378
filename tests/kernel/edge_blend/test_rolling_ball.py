"""The rolling ball against closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from HermiteWorkbench.kernel.edge_blend.rolling_ball import RollingBall
from HermiteWorkbench.kernel.edge_blend.spines import Straight
from HermiteWorkbench.kernel.edge_blend.supports import FlatSupport, NoCrossing, Support
from HermiteWorkbench.kernel.edge_blend.surfaces import Extruded, exact_surface, loft

SHAFT, T = 10.0, np.linspace(0, 5, 4)


def cylinder(uv):
    cos, sin, zero = SHAFT * np.cos(uv[:, 0]), SHAFT * np.sin(uv[:, 0]), 0 * uv[:, 0]
    rows = [cos, sin, uv[:, 1]], [-sin, cos, zero], [zero, zero, zero + 1], [-cos, -sin, zero]
    return np.array([*rows, [zero] * 3, [zero] * 3]).swapaxes(1, 2)


def ball_in_a_flat(x, radius):
    """In the edge between a shaft and its flat at `x`."""
    spine = Straight(np.array([x, np.sqrt(SHAFT**2 - x**2), 0]), np.array([0, 0, 1.0]))
    flat = FlatSupport(np.array([x, 0, 0]), np.eye(3)[1:], 1)
    shaft = Support(cylinder, 1, lambda p: np.c_[np.arctan2(p[:, 1], p[:, 0]), p[:, 2]])

    def seeds(t):
        return [each.locate(spine.derivatives(t, 0)[0]) for each in (flat, shaft)]

    return RollingBall(spine, (flat, shaft), seeds, -1, radius, "Round", 0.5)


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
