"""Rolls a ball between two supports, and puts the profile between its contacts.

The centre c lies at the radius r from both supports: c = P₀ + r·n₀ = P₁ + r·n₁, with the normals n
towards the ball. At each t the middle of the contacts P lies in the spine's normal plane; the
centre itself may lie where those planes cross. Newton's method solves these equations.

The quintic's second poles lie in the tangent planes. Its third are lifted by 5/4 · κ · leg², which
gives it the supports' normal curvature κ. Surfaces that are tangent along a curve, and agree in
curvature in one direction across it, are G2 (Pegna and Wolter 1992).
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..round_profile import pole_fractions
from ..vectors import Array, across, cross, dot, norm, unit
from .spines import Path
from .supports import MAX_STEPS, ROOT_ACCURACY, ROOT_LEFTOVER, Foot, NoCrossing, Support, apply

# Between supports that differ by less than this angle, in radians, the least gap would throw the
# ball far to one side. It stays over the spine there, so that a blend can fade out.
FADING = 2e-3
# So few solutions say too little about those between them.
FEW = 8
# Far from the origin, a contact is known only to this fraction of its coordinates.
COORDINATE_ROUND_OFF = 1e-14
# Keeps the step along the edge finite where the contacts stand still.
RATE_DAMPING = 1e-12
# Stands in for the cosine of half a turn of 180°, at a knife edge.
LEAST_COSINE = 1e-9
# A squared length below this is round-off.
LEAST_SQUARE = 1e-18


class Contacts(NamedTuple):
    """The ball at n parameters."""

    centres: Array
    feet: list[Foot]
    tangents: Array
    radii: Array


@dataclass(frozen=True, eq=False)
class RollingBall:
    """A ball that rolls along a spine.

    `supports` lie left and right of the spine. `sign` is 1 in a concave edge, −1 in a convex.

    `seeds(t)` guesses (u, v) on each support. `radius(t)` gives the radii.
    """

    spine: Path
    supports: tuple[Support, Support]
    seeds: Callable[[Array], list[Array]]
    sign: int
    radius: Callable[[Array], Array]
    profile: str
    fullness: float
    # The densest solution so far, less its seeds. Starting from it halves Newton's steps.
    _known: list[Array] = field(default_factory=list)

    def contacts(self, t: Array) -> Contacts:
        """Solves for the ball. Raises `NoCrossing` where it cannot touch both supports."""
        places, velocities = self.spine.derivatives(t, 1)
        tangents, radii = unit(velocities), self.radius(t)
        heights = self.sign * radii
        seeds = np.concatenate(self.seeds(t), axis=1)
        starts = seeds
        if self._known:
            starts = seeds + np.array([np.interp(t, self._known[0], e) for e in self._known[1:]]).T
        feet = [self.supports[0].at(starts[:, :2]), self.supports[1].at(starts[:, 2:])]
        is_flat = self.supports[0].is_flat and self.supports[1].is_flat
        accuracy = ROOT_ACCURACY + COORDINATE_ROUND_OFF * np.abs(places).max()
        for _ in range(MAX_STEPS):
            offsets = [foot.points + heights[:, None] * foot.normals for foot in feet]
            centres, ahead = _centre_line(
                offsets, feet[0].normals, feet[1].normals, places, tangents
            )
            slides = [across(centres - offsets[k], feet[k].normals) for k in (0, 1)]
            responses = [self.supports[k].respond(feet[k], heights) for k in (0, 1)]
            if not is_flat:
                moved = sum(feet[k].points + apply(responses[k], slides[k]) for k in (0, 1))
                drifts = [across(ahead, foot.normals) for foot in feet]
                rate = dot(
                    apply(responses[0], drifts[0]) + apply(responses[1], drifts[1]), tangents
                )
                lag = dot(2 * places - moved, tangents)
                along = (lag * rate / (rate**2 + RATE_DAMPING))[:, None]
                centres = centres + along * ahead
                slides = [slides[k] + along * drifts[k] for k in (0, 1)]
            miss = max(np.abs(slides[0]).max(), np.abs(slides[1]).max())
            if miss > accuracy:
                steps = [apply(responses[k], slides[k]) for k in (0, 1)]
                feet = [self.supports[k].advance(feet[k], steps[k]) for k in (0, 1)]
            if is_flat or not miss > accuracy:
                break
        if not (is_flat or miss <= ROOT_LEFTOVER):
            raise NoCrossing
        if not is_flat and len(t) > (len(self._known[0]) if self._known else FEW):
            order = t.argsort()
            self._known[:] = t[order], *(np.c_[feet[0].uv, feet[1].uv] - seeds)[order].T
        return Contacts(centres, feet, tangents, radii)

    def sections(self, t: Array, slips: Array | None = None) -> Array:
        """Gives the poles of the cross-sections from left to right, of shape (n, 6, 3).

        `slips`, of shape (2, n, 2), move the contacts by that much in (u, v).
        """
        _, (left, right), tangents, radii = self.contacts(t)
        if slips is not None:
            left, right = (
                self.supports[k].at(f.uv + slips[k]) for k, f in enumerate((left, right))
            )
        mean = (left.normals + right.normals) * (self.sign / 2)
        cosine, chord = np.maximum(norm(mean), LEAST_COSINE), right.points - left.points
        sine = norm(left.normals - right.normals) / 2
        # A ball on the wrong side of its supports has its contacts the wrong way round.
        if (dot(cross(tangents, mean), chord) * self.sign < -FADING * radii).any():
            raise NoCrossing
        depth = norm(chord) / 2 * sine / cosine
        corners = left.points + chord / 2 - (depth / cosine)[:, None] * mean
        a, b = pole_fractions(2 * np.arctan2(sine, cosine), self.fullness, self.profile)
        poles = np.empty((len(t), 6, 3))
        for side, foot in enumerate((left, right)):
            leg = across(corners - foot.points, foot.normals)
            first, third = (1 - a)[:, None] * leg, (1 - b)[:, None] * leg
            if not self.supports[side].is_flat:
                bend = dot(first, apply(foot.forms, first))
                most = (1 + FADING) * dot(first, first) + LEAST_SQUARE
                if (self.sign * radii * bend > most).any():
                    raise NoCrossing
                third += 1.25 * bend[:, None] * foot.normals
            poles[:, 5 * side] = foot.points
            poles[:, 1 + 3 * side], poles[:, 2 + side] = foot.points + first, foot.points + third
        return poles


def _centre_line(
    offsets: list[Array], left: Array, right: Array, places: Array, ahead: Array
) -> tuple[Array, Array]:
    """The line in which the offset surfaces' tangent planes meet.

    Returns its point in the spine's normal plane, and its step to the plane a unit ahead.
    """
    starts = np.array([places, places + ahead])
    heights = dot(offsets[0] - starts, left), dot(offsets[1] - starts, right)
    difference, upward = left - right, across(left + right, ahead)
    square = np.maximum(dot(upward, upward), LEAST_SQUARE)
    rise = upward * ((heights[0] + heights[1]) / square)[..., None]
    sideways = cross(ahead, upward) / np.sqrt(square)[:, None]
    wedge = dot(difference, sideways)
    damped = wedge / (wedge**2 + FADING**4 / (wedge**2 + FADING**2))
    shift = (heights[0] - heights[1] - dot(difference, rise)) * damped
    found = rise + shift[..., None] * sideways
    return places + found[0], ahead + found[1] - found[0]
