"""A corner at a curved edge: both sides are cut back, and the Fair G2 blend closes the gap."""

import math
from collections.abc import Callable

import numpy as np

from ...kernel import measures
from ...kernel.curve import Curve
from ...kernel.errors import HermiteError
from ...kernel.juhasz.corner import POWERS
from ...kernel.juhasz.cubic import sector_area
from ...kernel.juhasz.curved_corner import fair_corner
from ...kernel.vectors import Array, norm
from .sides import Side

# The relative miss at which the search for a setback stops; each step costs one Fair blend.
ACCURACY = 2e-8
MAX_STEPS = 40
# Points on each of the three borders of the area cut off.
BORDER_POINTS = 64


class CurvedCorner:
    """A setback is that before the corner; the one after it is `ratio` times as long."""

    def __init__(self, before: Side, after: Side, ratio: float, name: Callable[[], str]) -> None:
        self.before, self.after, self.ratio, self.name = before, after, ratio, name
        self.limit = min(before.length, after.length / ratio)
        if norm(after.tips[1] - before.tips[0]) <= 1e-3 * self.limit:
            # The two sides close a loop, of which something must be left to blend to.
            self.limit *= 0.95 * (ratio / (1 + ratio) if before is after else 1)
        self._curves: dict[tuple[float, float], Curve] = {}
        self._sizes: dict[float, float] = {}

    def curve(self, *setbacks: float) -> Curve:
        key = setbacks[0], setbacks[1]
        if key not in self._curves:
            try:
                ends = self.before.end(key[0], True), self.after.end(key[1], False)
                self._curves[key] = fair_corner(*ends, self.after.tips[0], key)
            except HermiteError as error:
                raise HermiteError(
                    f"{self.name()} cannot be rounded with a setback of {key[0]:.6g} mm; try "
                    f"another size. {error}"
                ) from error
        return self._curves[key]

    def measure(self, sizing: str, *setbacks: float) -> float:
        if sizing == "Setback":
            return setbacks[0]
        curve = self.curve(*setbacks)
        if sizing == "Length":
            return measures.length(curve)
        if sizing == "MinRadius":
            return 1 / measures.maximum(curve.curvature, curve.span_samples(17), zooms=4)[0]
        pieces = curve.pieces()[0] - self.after.tips[0]
        flat = [pieces[..., (axis + 1) % 3] + 1j * pieces[..., (axis + 2) % 3] for axis in range(3)]
        cut = self.before.tip_area(setbacks[0], True) + self.after.tip_area(setbacks[1], False)
        return float(norm(sector_area(np.array(flat)).sum(axis=1) - cut))

    def largest(self, sizing: str, setback: float) -> float:
        """The largest size seen up to this setback: a radius may peak, and then fall."""
        self._size_at(sizing, min(setback, self.limit))
        return max(size for tried, size in self._sizes.items() if tried <= setback)

    def _size_at(self, sizing: str, setback: float) -> float:
        if setback not in self._sizes:
            self._sizes[setback] = self.measure(sizing, setback, setback * self.ratio)
        return self._sizes[setback]

    def setback_for(self, sizing: str, size: float, guess: float) -> float:
        """Infinite if the sides are too short. Where the size jumps, the setback just above it.

        Secant steps on logarithms, in which a size is nearly linear. They start low, to find
        the smaller of two solutions.
        """
        power = POWERS[sizing]
        low, high, setback = 0.0, math.inf, min(guess, self.limit / 8)
        slope, last = float(power), None
        for _ in range(MAX_STEPS):
            miss = math.log(max(self._size_at(sizing, setback), 1e-300) / size)
            if abs(miss) <= ACCURACY:
                return setback
            low, high = (setback, high) if miss < 0 else (low, setback)
            if low == self.limit or high - low <= ACCURACY * low:
                break
            if last is not None:
                slope = max((miss - last[1]) / math.log(setback / last[0]), power / 100)
            last = setback, miss
            setback = min(setback * math.exp(min(max(-miss / slope, -5), 1)), self.limit)
            if not low < setback < high:
                setback = (low + high) / 2
        return high

    def borders(self, *setbacks: float) -> tuple[Array, Array, Array]:
        """Points of the side before, the blend and the side after; sides from the corner on."""
        curve = self.curve(*setbacks)
        return (
            self.before.tip_points(setbacks[0], True, BORDER_POINTS),
            curve.points(np.linspace(curve.knots[0], curve.knots[-1], BORDER_POINTS)),
            self.after.tip_points(setbacks[1], False, BORDER_POINTS),
        )
