"""The method "Juhasz" finds a cubic wherever one is known to exist."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly

from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.measures import has_cusp, has_loop
from support.geometry import generators


def ends_of(poles):
    curve, ends = BPoly(poles[:, None], [0, 1]), []
    for t in 0, 1:
        first, second = curve(t, 1), curve(t, 2)
        curvature = np.cross(np.cross(first, second), first) / (first @ first) ** 2
        ends.append(End(curve(t), first / np.linalg.norm(first), curvature, continuity=2))
    return ends


def solutions(start, end):
    for number in 1, 2, 3:
        try:
            yield blend(start, end, "Juhasz", solution=number).poles
        except HermiteError:
            return


def random_cubic(random):
    """In any plane, at any size."""
    axes = np.linalg.qr(random.normal(size=(3, 3)))[0][:2] * 10 ** random.uniform(-2, 3)
    poles = (random.normal(size=(4, 2)) + random.normal(size=2)) @ axes
    assume(not has_cusp(Curve.bezier(poles)) and not has_loop(Curve.bezier(poles)))
    return poles


@settings(max_examples=60)
@given(generators)
def test_any_planar_cubic_is_among_the_solutions_for_its_ends(random):
    poles = random_cubic(random)
    start, end = ends_of(poles)
    found = list(solutions(start, end))
    assert min(np.abs(each - poles).max() for each in found) < 1e-7 * np.ptp(poles)
    backward = blend(end.reversed(), start.reversed(), "Juhasz").poles
    assert_allclose(backward[::-1], found[0], atol=1e-7 * np.ptp(poles))


@pytest.mark.parametrize("held", [0, 1])
@given(generators)
def test_one_curvature_alone_is_met(held, random):
    ends = ends_of(random_cubic(random))
    ends[1 - held] = replace(ends[1 - held], continuity=1)
    # The tension fixes the other leg, and now and then that leaves only a loop.
    found = next(solutions(*ends), None)
    assume(found is not None)
    reached = ends_of(found)[held]
    assert_allclose(reached.curvature, ends[held].curvature, atol=1e-7 * np.ptp(reached.curvature))


@pytest.mark.parametrize("degrees", [1, 20, 90, 150, 180, 240])
def test_two_arcs_of_one_circle_get_the_symmetric_cubic(degrees):
    points = [np.array([np.cos(a), np.sin(a), 0]) for a in np.radians([0, degrees])]
    ends = [End(p, np.cross([0, 0, 1], p), -p, continuity=2) for p in points]
    first, _, last = np.linalg.norm(np.diff(blend(*ends, "Juhasz").poles, axis=0), axis=1)
    assert first == pytest.approx(last, rel=1e-5)


def test_ends_on_one_line_get_a_straight_cubic():
    poles = np.outer(range(4), [1.0, 2, 2])
    assert_allclose(blend(*ends_of(poles), "Juhasz").poles, poles, atol=1e-12)
