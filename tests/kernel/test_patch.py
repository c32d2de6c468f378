from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.patch import fit_patch
from HermiteWorkbench.kernel.surface import SurfacePoints


def cone_rim(t, slope=np.pi / 2, radius=10.0):
    """The top of a cone whose wall rises at `slope`; upright, it is a pipe."""
    cos, sin = np.cos(2 * np.pi * t), np.sin(2 * np.pi * t)
    outward, along = np.c_[cos, sin, 0 * t], np.c_[-sin, cos, 0 * t]
    forms = -np.sin(slope) / radius * along[:, :, None] * along[:, None]
    return SurfacePoints(radius * outward, np.sin(slope) * outward + [0, 0, np.cos(slope)], forms)


def on_graph(start, stop, t):
    """The graph of a cubic without symmetry, over a line."""
    x, y = np.linspace(start, stop, len(t)).T
    one, zero = np.ones_like(t), np.zeros_like(t)
    rows = [
        (x, y, height(x, y)),
        (one, zero, 0.003 * x * x + 0.02 * y),
        (zero, one, 0.02 * x - 0.04 * y),
        *((zero, zero, second) for second in (0.006 * x, 0.02 * one, -0.04 * one)),
    ]
    return SurfacePoints.from_derivatives(np.transpose(rows, (0, 2, 1)))


def height(x, y):
    return 0.001 * x**3 + 0.02 * x * y - 0.02 * y * y


CORNERS = [(-8, -5), (9, -6), (7, 4), (0, 9), (-9, 3)]
SIDES = [partial(on_graph, CORNERS[k - 1], CORNERS[k]) for k in range(5)]


def middle(patch):
    return patch.surface.at(np.zeros((1, 2))).points[0]


@pytest.mark.parametrize(("continuity", "rise"), [(0, 0), (1, 1 / 2), (2, 7 / 8)])
@pytest.mark.parametrize("bulge", [0.5, 1, 2])
def test_a_cap_on_a_pipe_is_as_high_as_the_exact_minimiser(continuity, rise, bulge):
    patch = fit_patch([cone_rim], continuity=continuity, bulge=bulge)
    assert patch.excess < 1
    assert middle(patch) == approx([0, 0, 10 * rise * bulge], rel=0.1, abs=1e-3)


def test_a_hole_in_a_graph_comes_back():
    patch = fit_patch(SIDES)
    x, y, z = patch.surface.at(np.random.default_rng(0).uniform(-0.3, 0.3, (20, 2))).points.T
    assert patch.excess < 1 and z == approx(height(x, y), abs=2e-3)


def test_a_trace_is_the_projection_of_its_curve():
    chart, t = fit_patch([cone_rim]).chart, np.linspace(0, 1, 7)
    curve = Curve.bezier([(10, 0, 0), (10, 9, 2), (0, 10, -1)], np.array([1, 0.7, 1]))
    assert chart.trace(curve).points(t)[:, :2] == approx(chart.project(curve.points(t)))


@settings(max_examples=5)
@given(st.integers(0, 1000), st.floats(0.5, 3))
def test_a_patch_moves_with_its_hole(seed, scale):
    turn = Rotation.from_quat(np.random.default_rng(seed).normal(size=4)).as_matrix()

    def moved(side, t):
        points, normals, forms = side(t)
        return SurfacePoints(
            scale * points @ turn.T + 70, normals @ turn.T, turn @ forms @ turn.T / scale
        )

    patch = fit_patch([partial(moved, side) for side in SIDES])
    x, y, z = (middle(patch) - 70) @ turn / scale
    assert (x, y) == approx(middle(fit_patch(SIDES))[:2], abs=0.01)
    assert z == approx(height(x, y), abs=5e-3)


def test_too_few_spans_are_owned_up_to():
    patch = fit_patch([partial(cone_rim, radius=500)], most_spans=2)
    assert patch.excess > 1 and patch.mismatch.gap > 1e-4


def figure_of_eight(t):
    flat = cone_rim(t, 0)
    x, y, z = flat.points.T
    return flat._replace(points=np.c_[x, y * (x + 3) / 10, z])


def wringing(t):
    """The faces rise and dip steeply in turn."""
    points, outward, forms = cone_rim(t)
    slope = 2 * np.cos(6 * np.pi * t)[:, None]
    return SurfacePoints(points, np.sin(slope) * outward + np.cos(slope) * [0, 0, 1], 0 * forms)


@pytest.mark.parametrize(
    ("side", "options", "cause"),
    [
        (partial(cone_rim, slope=np.pi), {}, "no hole to close"),
        (figure_of_eight, {}, "crosses itself"),
        (wringing, {}, "turn too far"),
        (cone_rim, {"bulge": 500}, "such a bulge"),
        (partial(cone_rim, slope=0.3), {"bulge": 4, "continuity": 1}, "fold over"),
    ],
)
def test_what_no_patch_can_close_is_refused(side, options, cause):
    with pytest.raises(HermiteError, match=cause):
        fit_patch([side], **options)
