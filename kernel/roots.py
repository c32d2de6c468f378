"""Roots of functions of one variable."""

from collections.abc import Callable

import numpy as np

from .dependencies import scipy_module
from .vectors import TINIEST, Array

# Halving alone reaches the round-off of a double in fewer steps.
MAX_STEPS = 64
# A bracket is closed at this fraction of its first width, or at this width for a t of about 1.
BRACKET_ROUND_OFF, PARAMETER_ROUND_OFF = 1e-15, 4e-16
# Stands in for a slope of zero; the step then leaves the bracket, which is halved instead.
FLAT = 1e-100
# No Newton step is longer, so that a slope of zero gives no infinity.
LONGEST_STEP = 1e12


def find_root(function: Callable[[float], float], target: float, low: float, high: float) -> float:
    """Solves function(x) = target, which it passes between `low` and `high` (Brent's method)."""
    return float(
        scipy_module("optimize").brentq(
            lambda x: function(x) - target,
            low,
            high,
            xtol=BRACKET_ROUND_OFF * (high - low),
            maxiter=200,
        )
    )


def find_roots(
    function: Callable[[Array, Array], tuple[Array, Array]],
    low: Array,
    high: Array,
    guess: Array,
    accuracy: Array | float,
) -> Array:
    """Solves |f(t)| <= accuracy for many f at once, each negative at `low`, positive at `high`.

    `function(rows, t)` gives the values and slopes of those rows. Newton's steps are taken
    where they stay in the bracket, and it is halved elsewhere.
    """
    roots, rows, t = guess.copy(), np.arange(len(guess)), guess
    accuracy = np.broadcast_to(accuracy, guess.shape)
    for _ in range(MAX_STEPS if len(guess) else 0):
        value, slope = function(rows, t)
        open_ = (np.abs(value) > accuracy[rows]) & (np.abs(high - low) > PARAMETER_ROUND_OFF)
        if not open_.any():
            break
        rows, t, value, slope = rows[open_], t[open_], value[open_], slope[open_]
        low, high = np.where(value < 0, t, low[open_]), np.where(value < 0, high[open_], t)
        t = t - value / np.where(np.abs(slope) > FLAT, slope, FLAT)
        t = np.where((t - low) * (t - high) <= 0, t, (low + high) / 2)
        roots[rows] = t
    return roots


def polish_roots(
    function: Callable[[Array], tuple[Array, Array]],
    guess: Array,
    accuracy: float,
    longest_step: float = np.inf,
    steps: int = 25,
) -> tuple[Array, float]:
    """Solves |f(t)| <= accuracy for many f at once by Newton's method, where no bracket is known.

    `function(t)` gives values and slopes. Returns the roots, and the largest |f| that is left.
    """
    t = guess
    for _ in range(steps):
        value, slope = function(t)
        if not (left := float(np.abs(value).max())) > accuracy:
            break
        least = np.abs(value) / min(longest_step, LONGEST_STEP) + TINIEST
        step = value / np.copysign(np.maximum(np.abs(slope), least), slope)
        t = t - np.where(np.abs(value) > accuracy, step, 0)
    return t, left
