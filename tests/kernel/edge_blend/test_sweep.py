import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from HermiteWorkbench.kernel.edge_blend.fit import fit
from HermiteWorkbench.kernel.edge_blend.limit import largest_fit
from HermiteWorkbench.kernel.edge_blend.supports import NoCrossing
from HermiteWorkbench.kernel.edge_blend.sweep import Sweep, meet_cap

seeded = settings(max_examples=60, deadline=None, derandomize=True, database=None)
UNIT, NO_KNOTS = np.array([0.0, 1.0]), np.zeros(0)


def circle(u):
    c, s, zero = 10 * np.cos(u), 10 * np.sin(u), 0 * u
    return np.array([[c, s, zero], [-s, c, zero], [-c, -s, zero]]).swapaxes(1, 2)


RIM = Sweep(circle, np.array([0.0, 0.0, 1.0]), np.array([4, -4j]))


def test_a_contact_uses_its_fraction_of_the_radius():
    assert RIM.tightness(UNIT) == pytest.approx(0.4)
    assert RIM.poles(UNIT[:1])[0] == pytest.approx(
        np.array([[6, 0, 0], [10, 0, 0], [10, 0, 0], [10, 0, -4]])
    )


def test_a_rim_meets_a_wall_where_trigonometry_says():
    def wall(points):
        return points[:, 1] - 3, np.array([0.0, 1.0, 0.0])

    t = np.linspace(0, 1, 5)
    assert meet_cap(RIM, 0.3, t, wall, 1e-12) == pytest.approx(
        np.arcsin(3 / (10 - 4 * (1 - t) ** 3))
    )
    with pytest.raises(NoCrossing):
        meet_cap(RIM.scale(2), 0.3, t, wall, 1e-12)


def test_fit_keeps_the_parameter_and_the_accuracy():
    rows = fit(RIM.poles, 3 * UNIT, NO_KNOTS, 5, 1e-7, 200)
    u = np.linspace(0, 3, 1001)
    assert np.abs(rows[0].points(u) - 0.6 * circle(u)[0]).max() < 1.5e-7
    assert len(rows[0].poles) < 50


def test_fit_gives_up_at_a_jump():
    with pytest.raises(NoCrossing):
        fit(lambda u: np.ones((1, 1, 3)) * (u > 0.37)[:, None, None], UNIT, NO_KNOTS, 5, 1e-7, 200)


@seeded
@given(
    limit=st.floats(1e-3, 1e6), excess=st.floats(1.001, 1e4), hint=st.sampled_from([0, 0.5, 1, 1.3])
)
def test_largest_fit_is_right_whatever_the_hints(limit, excess, hint):
    def attempt(size):
        return None if size <= limit else hint * limit / size

    found = largest_fit(attempt, limit * excess, attempt(limit * excess), 1e-6)
    assert limit * 0.998 <= found <= limit


def test_largest_fit_finds_a_round_limit_exactly_or_none():
    assert largest_fit(lambda size: None if size <= 25 else 0, 31.7, 0, 1e-6) == 25
    assert largest_fit(lambda size: 0, 31.7, 0, 1e-6) is None


@seeded
@given(
    limit=st.floats(1e-3, 1e6), excess=st.floats(1.001, 100), hint=st.sampled_from([0, 0.3, 1.3])
)
def test_a_rough_search_comes_within_its_precision_in_few_attempts(limit, excess, hint):
    sizes = []

    def attempt(size):
        sizes.append(size)
        return None if size <= limit else hint * limit / size

    assert limit / 1.05 <= largest_fit(attempt, limit * excess, 0, 1e-5, 0.05) <= limit
    assert len(sizes) <= 14
