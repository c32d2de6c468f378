"""Round sizes for a first click, and limits worded so that they work when typed in."""

import math
from collections.abc import Callable

DIGITS = 6
# A value this near to a round one, relatively, is that one.
ROUNDING = 1e-9


def last_digit(value: float, digits: int) -> float:
    """The worth of the last of so many significant digits."""
    return 10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits)


def round_size(size: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is not above the size."""
    decade = math.floor(math.log10(size) + ROUNDING)
    steps = [float(f"{digit}e{decade}") for digit in (1, 2, 5)]
    return max([steps[0]] + [step for step in steps if step <= size * (1 + ROUNDING)])


def at_most(limit: float) -> str:
    """Words an upper limit, rounded down so that it can be typed in."""
    return _rounded(limit * (1 + ROUNDING / 10), math.floor)


def at_least(limit: float) -> str:
    """Words a lower limit, rounded up so that it can be typed in."""
    return _rounded(limit * (1 - ROUNDING / 10), math.ceil)


def _rounded(value: float, towards: Callable[[float], int]) -> str:
    if not 0 < abs(value) < math.inf:
        return f"{value:g}"
    step = last_digit(value, DIGITS)
    return f"{towards(value / step) * step:.12g}"
