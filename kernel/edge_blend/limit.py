"""Searches the largest size that fits, as a short decimal number that has been seen to fit."""

import math
from collections.abc import Callable

from ..figures import last_digit

# Each digit more costs about three more attempts.
DIGITS = 4
MAX_ATTEMPTS = 60
# The step down while nothing has fitted and nothing hints at the limit.
RETREAT = 0.3
# A size is raised by this fraction before it is rounded down.
ROUND_OFF = 1e-9

# None if a size fits, else an estimate of the fraction of it that would; 0 if there is none.
Attempt = Callable[[float], float | None]


def largest_fit(
    attempt: Attempt, too_large: float, fraction: float, least: float, precision: float = 0.0
) -> float | None:
    """Finds the largest size that fits; None if none does, down to `least`.

    `fraction` is what the attempt at `too_large` gave. The search stops early when it is within
    the relative `precision`, and then takes hints for no more than guesses.
    """
    low, high, hinted = 0.0, too_large, False
    for _ in range(MAX_ATTEMPTS):
        if low * (1 + precision) >= high:
            break
        # Rounding must not push an exact limit, such as half a face, down by one digit.
        estimate = _floor(high * fraction * (1 + ROUND_OFF)) if fraction > 0 else 0.0
        confirming, hinted = hinted and low > 0, max(low, least) < estimate < high
        if precision and low:
            size = _roundest(low, min(high, 3 * low))
        elif precision:
            size = _floor(max(estimate, high * RETREAT / 2) if hinted else high * RETREAT, 2)
        elif hinted:
            size = estimate
        elif confirming:
            size = _floor((low + last_digit(low, DIGITS)) * (1 + ROUND_OFF))
        else:
            size = _roundest(low, high) if low else _floor(high * RETREAT, 1)
        if not max(low, least) < size < high:
            break
        found = attempt(size)
        if found is None:
            low, fraction = size, 0.0
        else:
            high, fraction, hinted = size, found, False
    return low or None


def _floor(value: float, digits: int = DIGITS) -> float:
    step = last_digit(value, digits)
    return float(f"{math.floor(value / step) * step:.{digits}g}")


def _roundest(low: float, high: float) -> float:
    """The middle, with as few digits as keep it between the two."""
    candidates = (float(f"{(low + high) / 2:.{digits}g}") for digits in range(1, DIGITS + 1))
    return next((each for each in candidates if low < each < high), low)
