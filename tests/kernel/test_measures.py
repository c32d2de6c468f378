from math import asinh, inf, pi

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.curve import Curve

# y = x² for x from -1 to 2
PARABOLA = Curve.bezier([[-1, 1, 0], [0.5, -2, 0], [2, 4, 0]])
QUARTER = Curve.bezier([[2, 0, 0], [2, 2, 0], [0, 2, 0]], np.array([1, 0.5**0.5, 1]))


def cubic(handle, lift=0.0):
    """An arch that has a cusp at handle 1 and a loop beyond."""
    return Curve.bezier([[0, 0, 0], [handle, 1, 0], [1 - handle, 1, 0], [1, 0, lift]])


def test_a_circle_has_its_closed_forms():
    assert measures.length(QUARTER) == approx(pi, rel=1e-12)
    assert measures.min_radius(QUARTER) == approx(2, rel=1e-12)
    assert measures.bending_energy(QUARTER) == approx(pi / 4, rel=1e-10)
    assert measures.curvature_variation(QUARTER) == approx(0, abs=1e-20)


def test_a_parabola_has_its_closed_forms():
    length = sum(x * (1 + 4 * x * x) ** 0.5 / 2 + asinh(2 * x) / 4 for x in (1, 2))
    variation = quad(lambda x: (24 * x) ** 2 / (1 + 4 * x * x) ** 5.5, -1, 2)[0]
    assert measures.length(PARABOLA) == approx(length, rel=1e-11)
    assert measures.peak_curvature(PARABOLA) == (approx(2, rel=1e-6), approx(1 / 3, abs=1e-3))
    assert measures.curvature_variation(PARABOLA) == approx(length**3 * variation, rel=1e-7)


def test_a_straight_curve_has_no_radius():
    assert measures.min_radius(Curve.bezier(np.outer([0, 1, 5, 7], [0.1, 0.2, 0.3]))) == inf


@pytest.mark.parametrize(
    ("curve", "cusp", "loop"),
    [
        (cubic(0.9), False, False),
        (cubic(1.0), True, False),
        (cubic(1.1), False, True),
        (cubic(3.0), False, True),
        (cubic(3.0, lift=0.1), False, False),
        (Curve.bezier(np.outer([0, 2, -1, 1], [1, 0, 0])), True, False),
        (Curve.bezier([[0, 0, 0], [1, 1, 0], [-1, 1, 0], [0, 0, 0]]), False, False),
    ],
    ids=["arch", "cusp", "small loop", "loop", "passes over itself", "fold", "closed"],
)
def test_cusps_and_loops_are_told_apart(curve, cusp, loop):
    assert (measures.has_cusp(curve), measures.has_loop(curve)) == (cusp, loop)


def test_a_curve_that_turns_right_round_beside_its_start():
    curve = Curve.bezier([(0, 0, 0), (1, 0, 0), (-899, 0.5, 0), (-893, 0.5, 0)])
    t = np.linspace(0, 1, 200_001) ** 2
    polygon = np.linalg.norm(np.diff(curve.points(t), axis=0), axis=1).sum()
    assert measures.length(curve) == approx(polygon, rel=1e-9)
