"""A corner at a curved edge: both sides are cut back, and a G2 blend closes the gap."""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from ...kernel import measures
from ...kernel.bezier import bernstein, hodograph
from ...kernel.curve import Curve
from ...kernel.end import End
from ...kernel.errors import HermiteError
from ...kernel.juhasz.cubic import sector_area
from ...kernel.juhasz.curved_corner import fair_corner
from ...kernel.roots import find_root
from ...kernel.round_profile import curved_poles
from ...kernel.tolerances import SHORTEST_EDGE
from ...kernel.vectors import TINIEST, Array, angle_between, norm
from .fillet import Fillets
from .sides import Side
from .sizes import CornerSize

# The relative miss at which the search for a setback stops; each step costs one blend.
ACCURACY = 2e-8
MAX_STEPS, PEAK_STEPS = 40, 7
# The search starts at no more than this fraction of the sides, below any peak of the size.
FIRST_FRACTION = 1 / 8
# On logarithms: the least slope that a step trusts, and the longest steps down and up. Longer ones
# would leap over a peak.
LEAST_SLOPE, STEP_RANGE = 0.01, (-5, 1)
# Points on each of the three boundaries of the area cut off.
BOUNDARY_POINTS = 64
# Sides whose far ends are nearer than this fraction of their length close a loop, and a blend
# may take only so much of them.
LOOP_GAP, LOOP_FRACTION = 1e-3, 0.95
# Joints that turn by less are mostly rounding. A fillet there would slide far along sides that
# bend like it, so they are cut back as if they were straight: always below the first angle, and
# below the second if there is no fillet.
FAINT_TURN, GENTLE_TURN = np.radians(1), np.radians(10)
# Steps that find the largest fillet within 2e-5 of its radius, after halving to find any.
FILLET_STEPS = 16
# No fillet is sought beyond this many times the length of both sides.
LARGEST_FILLET = 100
# The Round quintic gives way to the Fair blend if it would turn this much more than it must,
# or if a contact's curvature times the chord exceeds the second figure.
EXCESS_TURN, TIGHT_CONTACT = np.radians(60), 4.0
_VELOCITIES = bernstein(4, np.linspace(0, 1, 33))


def blend_contacts(
    start: End, end: End, corner: Array, legs: tuple[float, float], profile: str, fullness: float
) -> Curve:
    """Builds the G2 blend between two contacts on curved sides. `legs` are their setbacks.

    It is the Round quintic if that is the profile and stays plain, else the Fair blend.
    """
    # Sides that lie on one another leave no gap, which the Fair blend says.
    if profile == "Round" and norm(end.point - start.point) > SHORTEST_EDGE:
        poles = curved_poles(start, end, legs, fullness)
        velocities = _VELOCITIES @ hodograph(poles[None])[0]
        turning = angle_between(velocities[:-1], velocities[1:]).sum()
        tightness = max(norm(start.curvature), norm(end.curvature)) * norm(poles[-1] - poles[0])
        is_plain = turning <= angle_between(start.tangent, end.tangent) + EXCESS_TURN
        if is_plain and tightness <= TIGHT_CONTACT:
            return Curve.bezier(poles)
    return fair_corner(start, end, corner, legs)


class CurvedCorner:
    """The blends of one corner, at any value of one kind of size.

    `known` maps the extents of the sizes tried so far to their pairs of setbacks.
    """

    def __init__(self, before: Side, after: Side, size: CornerSize) -> None:
        self.before, self.after, self._size = before, after, size
        self.turn = float(angle_between(before.tangents[1], after.tangents[0]))
        self.limit = min(before.length, after.length / size.ratio)
        if norm(after.tips[1] - before.tips[0]) <= LOOP_GAP * self.limit:
            self.limit *= LOOP_FRACTION * (size.ratio / (1 + size.ratio) if before is after else 1)
        self.known: dict[float, Array] = {}
        self._curves: dict[tuple[float, float], Curve] = {}
        self._boundaries: dict[tuple[float, float], tuple[Array, Array, Array]] = {}
        self._sizes: dict[float, float] = {}

    def curve(self, before: float, after: float) -> Curve:
        """Builds the blend with these setbacks; raises `HermiteError` if it would loop."""
        if (before, after) not in self._curves:
            ends = self.before.end(before, True), self.after.end(after, False)
            # A circle's contacts are symmetric about its chord, however long the sides are.
            legs = (1.0, 1.0) if self._size.sizing == "Radius" else (before, after)
            shape = self._size.profile, self._size.fullness
            self._curves[before, after] = blend_contacts(*ends, self.after.tips[0], legs, *shape)
        return self._curves[before, after]

    def measure(self, sizing: str, before: float, after: float) -> float:
        """Gives the "MinRadius", "Length" or net "Area" of the blend with these setbacks."""
        curve = self.curve(before, after)
        if sizing == "Length":
            return measures.length(curve)
        if sizing == "MinRadius":
            peak = measures.maximum(curve.curvature, curve.span_samples(17), zooms=4)[0]
            return 1 / peak if peak else math.inf
        pieces = curve.pieces()[0] - self.after.tips[0]
        flat = [pieces[..., (axis + 1) % 3] + 1j * pieces[..., (axis + 2) % 3] for axis in range(3)]
        cut = self.before.tip_area(before, True) + self.after.tip_area(after, False)
        return float(norm(sector_area(np.array(flat)).sum(axis=1) - cut))

    def boundaries(self, before: float, after: float) -> tuple[Array, Array, Array]:
        """Samples the side before, the blend and the side after; sides from the corner on."""
        if (before, after) not in self._boundaries:
            curve = self.curve(before, after)
            self._boundaries[before, after] = (
                self.before.tip_points(before, True, BOUNDARY_POINTS),
                curve.points(np.linspace(curve.knots[0], curve.knots[-1], BOUNDARY_POINTS)),
                self.after.tip_points(after, False, BOUNDARY_POINTS),
            )
        return self._boundaries[before, after]

    def solve(self, estimate: float) -> Array | None:
        """Finds the setbacks for the size; `estimate` is the first of them between straight sides.

        If the sides hold no such blend, it gives None, and the largest is added to `known`.
        """
        if self._size.sizing == "Radius":
            return self._fillet(self._size.value, estimate)
        with suppress(HermiteError):
            setback = self._search(estimate)
            return None if setback is None else setback * np.array([1, self._size.ratio])
        return None

    def refine(self, extent: float, setback: float) -> None:
        """Adds to `known` near a size and first setback that were interpolated from it."""
        if self._size.sizing == "Radius":
            if self.known and (found := self._fillets.setbacks(extent)) is not None:
                self.known[extent] = found
        else:
            with suppress(HermiteError):
                self._size_at(min(setback, self.limit))

    @cached_property
    def _fillets(self) -> Fillets:
        return Fillets(self.before, self.after)

    def _fillet(self, radius: float, estimate: float) -> Array | None:
        found = self._fillets.setbacks(radius) if self.turn >= FAINT_TURN else None
        if found is None and self.turn < GENTLE_TURN:
            return np.array([estimate, estimate])
        if found is not None:
            self.known[radius] = found
            return found
        radius = min(radius, LARGEST_FILLET * (self.before.length + self.after.length))
        low, high = max((each for each in self.known if each < radius), default=0.0), radius
        for _ in range(2 * FILLET_STEPS):
            if high - low <= low / 2**FILLET_STEPS:
                break
            trial = (low + high) / 2
            if (found := self._fillets.setbacks(trial)) is None:
                high = trial
            else:
                low, self.known[trial] = trial, found
        return None

    def _size_at(self, setback: float) -> float:
        if setback not in self._sizes:
            size = self.measure(self._size.sizing, setback, setback * self._size.ratio)
            self._sizes[setback] = size = max(size, TINIEST)
            self.known[size ** (1 / self._size.power)] = setback * np.array([1, self._size.ratio])
        return self._sizes[setback]

    def _search(self, estimate: float) -> float | None:
        """Solves size(setback) = size asked, by secant steps on the logarithms of both.

        It starts low, to find the smaller of two solutions: a radius may peak, and then fall.
        Where the size jumps past the one asked for, it gives the setback at the jump.

        `find_root` would need a bracket first, and so more blends. It would also end on other last
        digits, by which OpenCASCADE picks a closed wire's first edge: saved numbers would shift.
        """
        power, asked = self._size.power, self._size.value
        low, high, setback = 0.0, math.inf, min(estimate, FIRST_FRACTION * self.limit)
        slope, last = float(power), None
        for _ in range(MAX_STEPS):
            miss = math.log(self._size_at(setback) / asked)
            if abs(miss) <= ACCURACY:
                return setback
            low, high = (setback, high) if miss < 0 else (low, setback)
            if low == self.limit or high - low <= ACCURACY * low:
                break
            if last is not None:
                slope = max((miss - last[1]) / math.log(setback / last[0]), power * LEAST_SLOPE)
            last = setback, miss
            step = min(max(-miss / slope, STEP_RANGE[0]), STEP_RANGE[1])
            setback = min(setback * math.exp(step), self.limit)
            if not low < setback < high:
                setback = (low + high) / 2
        return high if high < math.inf else self._search_peak()

    def _search_peak(self) -> float | None:
        """Closes in on the largest size, in case the steps have passed over the one asked for."""

        def miss(place: float) -> float:
            error = math.log(self._size_at(self.limit * math.exp(place)) / self._size.value)
            return error if abs(error) > ACCURACY else 0.0

        for _ in range(PEAK_STEPS):
            setbacks, sizes = zip(*sorted(self._sizes.items()), strict=True)
            places, best = np.log(np.array(setbacks) / self.limit).tolist(), int(np.argmax(sizes))
            if not 0 < best < len(places) - 1:
                break
            for neighbour in places[best - 1], places[best + 1]:
                if miss(middle := (places[best] + neighbour) / 2) >= 0 > miss(places[0]):
                    return self.limit * math.exp(find_root(miss, 0, places[0], middle))
        return None
