"""Corners, convexity and the light curve do not depend on where the points lie."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull

from HermiteWorkbench.kernel.spline.composite import interpolate_between_corners
from HermiteWorkbench.kernel.spline.corners import find_sharp_turns
from HermiteWorkbench.kernel.spline.stations import Stations
from support.geometry import generators, similarities


def hull(random):
    cloud = random.normal(size=(30, 2)) * (1, random.uniform(0.1, 1))
    return np.pad(cloud[ConvexHull(cloud).vertices], ((0, 0), (0, 1)))


@pytest.mark.parametrize("method", ["CTHI", "Circular"])
@settings(max_examples=10)
@given(generators, similarities())
def test_moving_turning_scaling_and_reversing_do_the_same_to_the_curve(method, random, similarity):
    points = hull(random)
    options = {"closed": True, "find_corners": True, "convex": True, "method": method}
    here, there = (
        interpolate_between_corners(Stations.at(each), **options)
        for each in (points, similarity.points(points)[::-1])
    )
    assert here.corner_count == there.corner_count
    assert there.survey.length == pytest.approx(here.survey.length * similarity.scale, rel=1e-6)


@pytest.mark.parametrize(
    ("points", "corners"),
    [
        ([(0, 0), (10, 0), (20, 0), (30, 10), (40, 10), (50, 10)], []),
        ([(0, 0), (10, 0), (20, 0), (20, 10), (30, 10), (40, 10)], [2, 3]),
        ([(0, 0), (10, 0), (20, 0), (30, 1), (40, 2)], [2]),
        ([(0, 0), (10, 10), (20, 0)], []),
        ([(0, 0), (10, 10), (20, 0), (30, 10), (40, 0)], []),
    ],
)
def test_a_step_has_corners_but_a_wave_has_none(points, corners):
    found = find_sharp_turns(np.pad(np.array(points, float), ((0, 0), (0, 1))), closed=False)
    assert_allclose(np.flatnonzero(found), corners)
