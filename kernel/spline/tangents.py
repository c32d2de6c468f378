"""Estimates the unit tangents that are not given. Points on a circle get the circle's."""

import numpy as np

from ..plane import PARALLEL, normal_across
from ..vectors import Array, across, angle_between, cross, dot, norm, unit
from .chain import piece_ends, point_sides, point_sums

# Each sweep about halves what is left of the curvature jumps.
SWEEPS = 12
# Where the circles at a piece's two ends disagree by this many radians, its ends are coupled
# half as strongly. More is smoother on sparse points; less keeps a zigzag regular.
DISAGREEMENT = 1.0
# A tangent may leave the wedge of its chords by this fraction of the turn at its calmer neighbour.
# An inflection needs a sixth; more lets a corner ring along a straight run.
OVERSHOOT = 1 / 3


def estimate_tangents(
    points: Array, given: Array, closed: bool, normal: Array | None = None
) -> Array:
    """Estimates unit tangents for all points; `given` has a zero row where one is wanted.

    `normal` settles the side of an exact U-turn.
    """
    starts, stops = piece_ends(points, closed)
    chords, lengths = unit(stops - starts), norm(stops - starts)
    known, given = given.any(axis=1)[:, None], unit(given)

    def complete(tangents: Array, agreement: Array) -> Array:
        """Fills in the given tangents and those of the free ends.

        A free end goes on as a circle where the next piece is one, else its curvature fades.
        """
        tangents = np.where(known, given, tangents)
        for end, inner in () if closed else ((0, 1), (-1, -2)):
            if not known[end, 0]:
                fading = 1 - agreement[inner] if len(chords) > 1 else 0
                # No arc of more than a half turn is guessed.
                along = abs(tangents[inner] @ chords[end]) + fading
                tangents[end] = unit(along * chords[end] - across(tangents[inner], chords[end]))
        return tangents

    local = complete(circle_tangents(chords, lengths, closed, normal), np.ones(len(chords)))
    first, last = piece_ends(local, closed)
    largest = _largest_steps(angle_between(first, chords), angle_between(last, chords), closed)
    agreement = 1 / (1 + (angle_between(first, mirror_tangents(last, chords)) / DISAGREEMENT) ** 4)
    tangents, coupling = local, agreement / lengths
    inertia = 2 * point_sums(1 / lengths, 1 / lengths, closed)
    # A piece's curvature at its start is about 2 (chord + mirrored last - first) / length, across
    # the tangent. A sweep turns each tangent so that both sides agree, as in a cubic spline.
    for _ in range(SWEEPS):
        leaving, arriving = piece_ends(tangents, closed)
        on_first = coupling[:, None] * (mirror_tangents(arriving, chords) - first)
        on_last = coupling[:, None] * (mirror_tangents(leaving, chords) - last)
        step = across(point_sums(on_first, on_last, closed) / inertia[:, None], local)
        step = unit(step) * np.minimum(norm(step), largest)[:, None]
        tangents = complete(unit(local + step), agreement)
    return tangents


def mirror_tangents(tangents: Array, chords: Array) -> Array:
    """The tangents at the other ends of the circular arcs over these unit chords."""
    return 2 * dot(tangents, chords)[..., None] * chords - tangents


def _largest_steps(leaving: Array, arriving: Array, closed: bool) -> Array:
    """How far each tangent may turn, from the angles between tangents and chords."""
    sides = point_sides(leaving, arriving, closed, missing=np.pi)
    first, last = piece_ends(np.add(*sides), closed)
    return np.minimum(*sides) + OVERSHOOT * np.minimum(*point_sides(last, first, closed))


def circle_tangents(chords: Array, lengths: Array, closed: bool, normal: Array | None) -> Array:
    """Tangents of circles through each point and its neighbours, within 90° of both chords."""
    before, after = point_sides(chords, chords, closed)
    behind, ahead = point_sides(lengths, lengths, closed)
    turn = angle_between(before, after)
    angle = np.arctan2(behind * np.sin(turn), ahead + behind * np.cos(turn))
    angle = np.clip(angle, turn - np.pi / 2, np.pi / 2)
    sideways = across(after, before)
    for reversal in np.flatnonzero(turn > np.pi - PARALLEL):
        sideways[reversal] = cross(normal_across(before[reversal], normal), before[reversal])
    tangents = np.cos(angle)[:, None] * before + np.sin(angle)[:, None] * unit(sideways)
    if not closed:
        tangents[[0, -1]] = chords[[0, -1]]
    return tangents
