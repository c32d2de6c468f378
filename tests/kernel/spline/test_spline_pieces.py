"""The pieces of an OGH or Circular spline are the blends of that method."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import cKDTree

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.spline.interpolate import interpolate
from HermiteWorkbench.kernel.spline.stations import Stations
from HermiteWorkbench.kernel.vectors import unit
from support.geometry import generators, heading, sample


def through(points, tangents, **options):
    return interpolate(Stations.at(np.array(points, float), np.array(tangents)), **options).curve


@pytest.mark.parametrize("method", ["OGH", "Circular"])
@pytest.mark.parametrize("closed", [False, True])
def test_each_piece_is_the_blend_of_that_method(method, closed):
    points = np.array([(0.0, 0, 0), (10, 0, 0), (14, 9, 0)])
    tangents = np.array([heading(angle) for angle in (-30, 10, 200)])
    tree = cKDTree(sample(through(points, tangents, method=method, closed=closed), 50_000))
    for first in range(2 + closed):
        ends = (End(points[k % 3], tangents[k % 3]) for k in (first, first + 1))
        assert tree.query(sample(blend(*ends, method)))[0].max() < 2e-3


@pytest.mark.parametrize("method", ["OGH", "Circular"])
@settings(max_examples=25, deadline=None, derandomize=True)
@given(generators, st.booleans())
def test_pieces_that_need_joints_are_the_blends_too(method, random, on_grid):
    points = np.outer(np.arange(12.0), [1, 0, 0])
    tangents = unit(random.normal(size=(12, 3)))
    if on_grid:
        # These lie on the methods' borders, and every other one may be a half turn.
        angles = 15 * random.integers(-11, 12, 12)
        angles[::2] = random.choice([0, 90, 180, 180], 6)
        tangents = np.array([heading(angle) for angle in angles])
    curve = through(points, tangents, method=method)
    ends = [End(*each) for each in zip(points, tangents, strict=True)]
    blends = [blend(*pair, method) for pair in pairwise(ends)]
    assert measures.length(curve) == pytest.approx(sum(map(measures.length, blends)), rel=1e-9)
    joints = np.vstack([each.points(each.knots) for each in blends])
    assert cKDTree(curve.points(curve.knots)).query(joints)[0].max() < 1e-9


def test_circular_names_the_piece_that_no_arcs_can_form():
    points = np.outer(range(4), [5, 0, 0])
    with pytest.raises(HermiteError, match=r"at point 3 .* straight backwards"):
        through(points, [heading(angle) for angle in (135, 90, 180, 180)], method="Circular")
