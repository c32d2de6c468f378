"""Finds where a circular fillet would touch two curved sides.

Its centre is where the sides' offsets by the radius cross. The crossing nearest to the corner is
found on polylines, and then solved by Newton's method. Points in the corner's plane are complex.
"""

import numpy as np

from ...kernel.vectors import Array, angle_between, cross, norm, unit
from .sides import Side

# Beyond this turn the tangents may tell the wrong side: rounding can cross a spike's tip.
SPIKE = np.radians(170)
# The side is then told by chords over this fraction of the shorter side.
SPIKE_CHORD = 0.25
NEWTON_STEPS = 12
# The two centres agree within this fraction of the radius and the corner's distance from zero.
ACCURACY = 1e-11
# A crossing may lie this fraction beyond its segments. Else round-off would decide on one at a
# sample, such as the centre of the largest circle in a half disc.
OVERSHOOT = 1e-6


class Fillets:
    """The circles that touch both sides of one corner."""

    def __init__(self, before: Side, after: Side) -> None:
        self._sides, self._tip = (before, after), after.tips[0]
        back, ahead = -before.tangents[1], after.tangents[0]
        if angle_between(-back, ahead) > SPIKE:
            distance = SPIKE_CHORD * min(before.length, after.length)
            back, ahead = (
                side.tip_points(distance, at_stop, 2)[1] - self._tip
                for side, at_stop in ((before, True), (after, False))
            )
        # The corner turns left: the centre is left of the side after it, seen from the tip.
        along = unit(ahead)
        self._axes = along + 1j * cross(unit(cross(ahead, back)), along)
        self._samples = [self._from_tip(before, True), self._from_tip(after, False)]

    def _from_tip(self, side: Side, at_stop: bool) -> tuple[Array, Array, Array]:
        """Fractions of the parameter, points, and normals towards the centre."""
        fractions, points, tangents = side.samples
        step = -1 if at_stop else 1
        # A side that is a loop gives half of itself to each end.
        count = len(points) // 2 + 1 if self._sides[0] is self._sides[1] else len(points)
        flat = (points[::step] - self._tip) @ self._axes, 1j * tangents[::step] @ self._axes
        return fractions[:count], flat[0][:count], flat[1][:count]

    def setbacks(self, radius: float) -> Array | None:
        """Measures from the corner to both contacts; None if the sides hold no such circle."""
        guess = self._crossing(radius)
        if guess is None:
            return None
        first, second = self._solve(guess, radius).tolist()
        return np.array(
            [self._sides[0].distance(first, True), self._sides[1].distance(second, False)]
        )

    def _crossing(self, radius: float) -> Array | None:
        """The fractions of both parameters where the offset polylines first cross."""
        offsets = [points + radius * normals for _, points, normals in self._samples]
        steps = [np.diff(each) for each in offsets]
        # An offset runs backwards where its side bends more tightly than the circle.
        onward = [
            (step * np.diff(points).conj()).real > 0
            for step, (_, points, _) in zip(steps, self._samples, strict=True)
        ]
        back, ahead = steps[0][:, None], steps[1]
        gaps, area = offsets[1][:-1] - offsets[0][:-1, None], (ahead.conj() * back).imag
        along = (ahead.conj() * gaps).imag, (back.conj() * gaps).imag
        crossing = (area > 0) & onward[0][:, None] & onward[1]
        for each in along:
            crossing &= (each >= -OVERSHOOT * area) & (each <= (1 + OVERSHOOT) * area)
        rows, columns = np.nonzero(crossing)
        if not len(rows):
            return None
        first = (rows + columns).argmin()
        at = rows[first], columns[first]
        places = zip(at, along, self._samples, strict=True)
        found = [f[k] + (f[k + 1] - f[k]) * part[at] / area[at] for k, part, (f, _, _) in places]
        return np.clip(found, 0, 1)

    def _solve(self, guess: Array, radius: float) -> Array:
        """Falls back on the guess, between whose contacts a blend is just as smooth."""
        fractions, accuracy = guess, ACCURACY * (radius + norm(self._tip))
        for _ in range(NEWTON_STEPS):
            centres, rates = [], []
            for side, fraction, sign in zip(self._sides, fractions.tolist(), (-1, 1), strict=True):
                point, first, second = side.jet(fraction, sign < 0)
                velocity, acceleration = complex(first @ self._axes), complex(second @ self._axes)
                if not velocity:
                    return guess
                arm = sign * radius * 1j * velocity / abs(velocity)
                centres.append(complex((point - self._tip) @ self._axes) + arm)
                rates.append(velocity + 1j * arm * (acceleration / velocity).imag)
            gap, area = centres[1] - centres[0], (rates[1].conjugate() * rates[0]).imag
            if abs(gap) <= accuracy:
                return fractions
            if area <= 0:
                break
            steps = [(rate.conjugate() * gap).imag / area for rate in rates[::-1]]
            fractions = np.clip(fractions + steps, 0, 1)
        return guess
