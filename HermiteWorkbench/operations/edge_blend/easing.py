"""Eases one segment into the next where their sections differ, as over a circular fillet's edge.

A blend has its supports' curvature, so it jumps where they do. One of the two segments takes on
the other's section at the joint, and as nearly as it can the other's tangent planes.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...kernel.bezier import bernstein
from ...kernel.vectors import Array, cross, dot, norm, unit
from .segments import Segment

# The fraction of a segment that is eased, at most a setback. More would be fairer, but the contact
# is only tangent there.
EASING = 0.1
# The step of a finite difference, as a fraction of that length.
STEP = 1e-3
# Where the tangent planes along a joint are compared; densest at the contacts, where they part.
ACROSS = (1 - np.cos(np.linspace(0, np.pi, 21))) / 2
_BASIS, _SLOPES = bernstein(5, ACROSS), bernstein(4, ACROSS)

# From parameters on a spine to the poles of the sections there.
Sections = Callable[[Array], Array]


class _Easing(NamedTuple):
    """At t = `place` the contacts `slip` in (u, v), and the poles `shift` and change at `rates`."""

    place: float
    slip: Array
    shift: Array
    rates: Array


def plan_easing(
    segments: Sequence[Segment], joints: Sequence[tuple[int, int]], joint_gap: float
) -> list[list[Segment | None]]:
    """Gives for each segment the neighbours that it eases into, at its start and its end."""
    neighbours: list[list[Segment | None]] = [[None, None] for _ in segments]
    for a, b in joints:
        before, after = segments[a], segments[b]
        steps = norm(after.section(after.span[0]) - before.section(before.span[1]))
        if steps.max() > joint_gap:
            # A contact that has passed over an edge lies on both faces, and so it stays.
            is_apart = steps[[0, 5]].max() > joint_gap
            stays = bool(is_apart and before.passages[1]), bool(is_apart and after.passages[0])
            if (stays[1], *_suitability(before)) > (stays[0], *_suitability(after)):
                neighbours[a][1] = after
            else:
                neighbours[b][0] = before
    return neighbours


def _suitability(segment: Segment) -> tuple[bool, bool, float]:
    """Ranks a segment for easing: a sliver is worst, and then an exact surface."""
    length = (segment.span[1] - segment.span[0]) * segment.route.speed
    return length > segment.setback / 2, segment.exact is None, length


def ease(segment: Segment, neighbours: Sequence[Segment | None]) -> tuple[Sections, list[float]]:
    """Gives a segment's eased sections, and the parameters at which the easing begins."""
    ball, (first, last), easings = segment.ball, segment.span, list[_Easing]()
    length = min(EASING * (last - first), segment.setback / segment.route.speed)

    def sections(t: Array) -> Array:
        slips, rest = np.zeros((2, len(t), 2)), np.zeros((len(t), 6, 3))
        for place, slip, shift, rates in easings:
            x = np.maximum(1 - np.abs(t - place) / length, 0)[:, None]
            weights = x**3 * (10 - 15 * x + 6 * x**2)
            slips += weights * slip
            rest += weights[:, None] * shift + ((t - place)[:, None] * x**3)[:, None] * rates
        return np.asarray(ball.sections(t, slips) + rest)

    breaks = []
    for end, neighbour in enumerate(neighbours):
        if neighbour is None:
            continue
        t, there, inward = np.array([segment.span[end]]), neighbour.span[1 - end], 1 - 2 * end
        wanted, feet = neighbour.section(there), ball.contacts(t).feet
        slip = np.array(
            [ball.supports[k].nearest(wanted[-k, None], feet[k].uv).uv - feet[k].uv for k in (0, 1)]
        )
        easings.append(_Easing(t[0], slip, wanted - ball.sections(t, slip), np.zeros((6, 3))))
        own = _rates(sections, t[0], inward * STEP * length)
        step = STEP * EASING * neighbour.setback / neighbour.route.speed
        theirs = _rates(neighbour.ball.sections, there, -inward * step)
        easings[-1].rates[2:4] = _turn_to(wanted, own, theirs)
        breaks.append(t[0] + inward * length)
    return sections if easings else ball.sections, breaks


def _rates(sections: Sections, t: float, step: float) -> Array:
    here, there = sections(np.array([t, t + step]))
    return np.asarray((there - here) / step)


def _turn_to(poles: Array, own: Array, theirs: Array) -> Array:
    """Gives what to add to the middle poles' rates for the least kink, by least squares.

    The other poles keep the contacts tangent, so near those a little of the kink stays.
    """
    normals = unit(cross(_SLOPES @ np.diff(poles, axis=0), _BASIS @ theirs))
    directions = unit(_BASIS[:, 2:4].T @ normals)
    matrix = _BASIS[:, 2:4] * (normals @ directions.T)
    lifts = np.linalg.lstsq(matrix, -dot(_BASIS @ own, normals), rcond=None)[0]
    return np.asarray(lifts[:, None] * directions)
