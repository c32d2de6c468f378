"""The yardstick for blends: the least variation of curvature that any curve can have.

It shares no code with the workbench. A curve runs from (0, 0) to (1, 0) and is at most three
chords long; its tangent angle is a polynomial of degree 9 in arc length.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import null_space
from scipy.optimize import minimize

DEGREE, LONGEST = 9, 3.0
_X, _W = legendre.leggauss(48)
# Fractions of the arc length: both ends, and the Gauss nodes between them.
NODES = np.r_[0, (_X + 1) / 2, 1]


def _basis(x, order):
    return legendre.legval(x, legendre.legder(np.eye(DEGREE + 1), order, 2)).T


def least_variation(theta, phi, continuity=2, curvatures=(0.0, 0.0)):
    """L³·∫κ′² ds between these headings, in degrees. A half turn may go either way round."""
    if not any(curvatures):
        # Mirroring and reversing change nothing.
        theta, phi = max((theta, phi), (phi, theta), (-theta, -phi), (-phi, -theta))
    starts, ends = ((180, -180) if abs(each) == 180 else (each,) for each in (theta, phi))
    least = min(_solve(a, b, continuity, curvatures) for a in starts for b in ends)
    if least == np.inf:
        raise RuntimeError(f"No limit was found for the headings {theta} and {phi}.")
    return least


@cache
def _solve(theta, phi, continuity, curvatures):
    angles = np.radians([theta, phi])
    conditions = np.concatenate([_basis(np.array([-1.0, 1.0]), k) for k in range(continuity)])
    values, bends = _basis(_X, 0), _basis(_X, 2) * np.sqrt(_W / 2)[:, None]
    # In these free directions the variation is a plain sum of squares, which SLSQP needs.
    free = null_space(conditions)
    free = free @ np.linalg.inv(np.linalg.qr(bends @ free)[1])
    held = np.linalg.pinv(conditions)
    held -= free @ (bends @ free).T @ bends @ held
    scale = 20 * (np.abs(angles).sum() + np.abs(curvatures).sum()) + 1e-9

    def coefficients(x):
        ends = np.r_[angles, x[0] * np.array(curvatures), 0, 0][: 2 * continuity]
        return held @ ends + scale * free @ x[1:]

    def miss(x):
        gap = np.exp(1j * values @ coefficients(x)) @ _W / 2 - 1 / x[0]
        return [gap.real, gap.imag]

    def variation(x):
        return np.sum((bends @ coefficients(x) / scale) ** 2)

    # The search starts from a mean angle of zero, with which a shallow curve arrives.
    start = np.r_[1 / max(1 - angles @ angles / 12, 1 / LONGEST), np.zeros(free.shape[1])]
    start[1:] = -free[0] * coefficients(start)[0] / (scale * free[0] @ free[0])
    found = minimize(
        variation,
        start,
        method="SLSQP",
        bounds=[(1, LONGEST)] + [(None, None)] * free.shape[1],
        constraints={"type": "eq", "fun": miss},
        options={"ftol": 1e-9, "maxiter": 200},
    )
    return float(found.fun * scale**2) if np.abs(miss(found.x)).max() < 1e-6 else np.inf


def least_variation_in_space(tangents, length=None):
    """L³·∫(κ′² + κ²τ²) ds between straight ends, searched from a curve with these unit tangents.

    `tangents` lie at `NODES` of the arc length. The tangent is a polynomial of degree 9 in space,
    made unit. With a `length` the curve keeps it; else it may be up to three chords long.
    """
    values, slopes, bends = (_basis(_X, order) for order in range(3))
    start = np.linalg.lstsq(values, tangents[1:-1], rcond=None)[0]
    conditions = np.concatenate([_basis(np.array([-1.0, 1.0]), k) for k in range(2)])
    start -= np.linalg.pinv(conditions) @ (
        conditions @ start - np.r_[tangents[[0, -1]], [[0] * 3] * 2]
    )
    free = null_space(conditions)
    free = free @ np.linalg.inv(np.linalg.qr(bends @ free * np.sqrt(_W / 2)[:, None])[1])

    def curve(x):
        coefficients = start + 20 * free @ x.reshape(-1, 3)
        p, dp, ddp = (each @ coefficients for each in (values, slopes, bends))
        size = np.linalg.norm(p, axis=1, keepdims=True)
        t = p / size
        change = ddp - 2 * dp * (t * dp).sum(axis=1, keepdims=True) / size
        change = (change - t * (t * change).sum(axis=1, keepdims=True)) / size
        return _W @ t / 2, _W @ (change**2).sum(axis=1) / 800

    constraints = [{"type": "eq", "fun": lambda x: curve(x)[0][1:]}]
    kind = "ineq" if length is None else "eq"
    constraints.append({"type": kind, "fun": lambda x: curve(x)[0][0] - 1 / (length or LONGEST)})
    found = minimize(
        lambda x: curve(x)[1], np.zeros(3 * free.shape[1]), method="SLSQP", constraints=constraints
    )
    return float(400 * found.fun) if found.success else np.inf
