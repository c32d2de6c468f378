"""A shaft with a flat, as supports for the kernel's rolling ball."""

import numpy as np

from HermiteWorkbench.kernel.edge_blend.rolling_ball import RollingBall
from HermiteWorkbench.kernel.edge_blend.spines import Straight
from HermiteWorkbench.kernel.edge_blend.supports import FlatSupport, Support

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
