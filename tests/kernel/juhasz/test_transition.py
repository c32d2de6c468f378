import numpy as np
import pytest
from hypothesis import assume, given
from pytest import approx

from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.juhasz import one_sided
from HermiteWorkbench.kernel.juhasz.cubic import cubic_length
from HermiteWorkbench.kernel.juhasz.transition import ArcAndLine, Demand, transition
from support.geometry import generators


def is_monotone(poles):
    curve = Curve.bezier(np.c_[poles.real, poles.imag, np.zeros(4)])
    return np.diff(curve.curvature(np.linspace(0, 1, 5001))).max() < 1e-9


@pytest.mark.parametrize("size", ["free", "length", "area"])
@given(generators)
def test_a_monotone_curve_is_found_on_edges_that_just_hold_one(size, random):
    height = 1 + 10 ** random.uniform(-3, 0)
    turn = one_sided.spiral_turn(height) * random.uniform(0.4, 1)
    last = one_sided.middle_leg(height, turn) * 2 ** random.uniform(-1, 1.5)
    hidden = one_sided.poles(height, turn, last)
    assume(is_monotone(hidden))
    setting = ArcAndLine(1, height, turn - 0.3, 0.303, 0, hidden[-1].real + 0.003)
    sizes = {"length": cubic_length(hidden), "area": float(one_sided.cut_area(hidden))}
    found = transition(setting, Demand(**{size: sizes[size]} if size in sizes else {}))
    assert found.monotone and is_monotone(found.poles)
    assert found.poles[-1].real <= setting.far and found.turn <= turn + 0.003


@pytest.mark.parametrize(
    "case",
    [
        lambda x: (ArcAndLine(1, 1.2, -0.3, 2.4, 2 + x, 9), Demand()),
        lambda x: (ArcAndLine(1, 1.2 + x / 2, -0.3, 2.4, 0.5, 9), Demand()),
        lambda x: (ArcAndLine(1, 0.3 + x, 0.3, 2.4, 0.5, 9), Demand()),
        lambda x: (ArcAndLine(1, 1, 0, 2.4, 0, 9), Demand(length=0.5 + x)),
    ],
    ids=["line's end", "height", "crossing", "length"],
)
def test_the_shape_moves_steadily(case):
    poles = np.array([transition(*case(x)).poles for x in np.linspace(0, 0.3, 16)])
    steps = np.abs(np.diff(poles, axis=0)).max(axis=1)
    assert steps[1:] == approx(steps[:-1], rel=0.2)
