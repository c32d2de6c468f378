"""Interpolates as few sections as meet the limits, and refuses a surface that folds."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..surface import Surface, SurfacePoints, interpolate_sections
from ..surface_boundary import BoundaryPoints, midpoint_rule
from ..surface_folds import crosses_itself, has_fold
from ..surface_match import LIMITS, Mismatch, mismatches
from ..vectors import Array, across, angle_between, cross, norm
from .departure import has_blind_corner
from .sections import BlendSections, Rim

# Only this fraction of each limit is used up, as the worst place may lie between probes.
SAFETY = 0.7
# How far inner poles may lie from the ideal sections', as a fraction of the width.
INNER_TOLERANCE = 1e-4
# The first rounds spread all sections anew, by their errors; later ones only add sections.
SPREADING_ROUNDS, MAX_ROUNDS = 5, 16
MAX_SECTIONS = 1500
# No interval of u is cut below this: what is left there is a jump in the sources.
SHORTEST_INTERVAL = 2e-4
# Sections at a joint are read this far to one side, in u, to get that side's edge.
SIDESTEP = 1e-11
# The grid on which crossings are sought, along and across.
CROSSING_GRID = 64, 17
# Two strips may each miss the ideal surface by the limit, so a smaller angle is no kink.
LEAST_KINK = 2 * LIMITS.angle
_PROBES = np.array([0.15, 0.5, 0.85])


class BlendStrips(NamedTuple):
    """A blend surface, with its worst mismatch on each side.

    Each strip is one face, with v from the start to the end. `places(u)` gives the places on both
    boundaries, (n, 2), which on a loop run on beyond 0..1. `legs` holds the first two poles of one
    section at each side, for a handle: (2, 2, 3). `kink` is the largest angle between
    neighbouring strips, in radians; it is zero where they are tangent.
    """

    strips: list[Surface]
    places: Callable[[Array], Array]
    mismatches: tuple[Mismatch, Mismatch]
    kink: float
    legs: Array


def blend_boundaries(start: Rim, end: Rim) -> BlendStrips:
    """The blend surface between two rims: one strip for each stretch without a joint.

    Raises `HermiteError` if it would fold or cross itself. It may miss `LIMITS` where the
    sources are rough: see `mismatches`.
    """
    sections = BlendSections(start, end)
    breaks, closed = sections.pairing.breaks, start.boundary.closed
    fits = [_fit_strip(sections, *span) for span in pairwise(breaks.tolist())]
    surfaces = [surface for surface, _ in fits]
    kink = 0.0
    if not sections.pairing.periodic:
        for k in range(0 if closed else 1, len(surfaces)):
            before, after = surfaces[k - 1].poles[-1], surfaces[k].poles[0]
            before[:] = after[:] = (before + after) / 2
            kink = max(kink, _angle_at_section(surfaces[k - 1], surfaces[k]))
    worst = np.max([_measure(sections, s, *probes).max(1) for s, probes in fits], axis=0)
    mismatch = Mismatch(*worst[0].tolist()), Mismatch(*worst[1].tolist())
    _refuse_folds(sections, surfaces, mismatch)

    middle = len(surfaces) // 2
    poles = sections.at(breaks[middle : middle + 2].mean(keepdims=True))[0][0]
    return BlendStrips(
        surfaces,
        sections.given_places,
        mismatch,
        kink if kink > LEAST_KINK else 0.0,
        np.array([poles[[0, 1]], poles[[-1, -2]]]),
    )


def _angle_at_section(before: Surface, after: Surface) -> float:
    """The largest angle between two strips, along the section that they share."""
    v = before.v.even_parameters(33)
    ends = before.grid(before.u.knots[-1:], v), after.grid(after.u.knots[:1], v)
    return float(angle_between(*(cross(end[1], end[2]) for end in ends)).max())


def _fit_strip(
    sections: BlendSections, low: float, high: float
) -> tuple[Surface, tuple[Array, list[BoundaryPoints]]]:
    """A strip, and the probes on which it was judged."""
    periodic = sections.pairing.periodic
    sites = np.linspace(low, high, 13 if periodic else 2)
    for attempt in range(MAX_ROUNDS):
        # One interval is probed as finely as five, lest a wave pass for a line.
        stops = sites if len(sites) > 2 else np.linspace(low, high, 6)
        probes = (stops[:-1, None] + np.diff(stops)[:, None] * _PROBES).ravel()
        poles, found = sections.at(np.r_[probes, sites.clip(low + SIDESTEP, high - SIDESTEP)])
        ideal, through = poles[: len(probes)], poles[len(probes) :]
        surface = interpolate_sections(sites, through[:-1] if periodic else through, periodic)
        kept = slice(len(probes))
        found = [BoundaryPoints(face.take(kept), tangents[kept]) for face, tangents in found]
        excess = _excess(sections, surface, probes, ideal, found).reshape(len(sites) - 1, -1).max(1)
        excess[np.diff(sites) < 2 * SHORTEST_INTERVAL] = 0
        if excess.max() <= 1 or len(sites) > MAX_SECTIONS:
            break
        sites = _spread(sites, excess) if attempt < SPREADING_ROUNDS else _halve(sites, excess)
    return surface, (probes, found)


def _spread(sites: Array, excess: Array) -> Array:
    """More sites, placed for equal errors, which fall with the sixth power of the spacing."""
    if len(sites) == 2:
        return np.linspace(sites[0], sites[1], 6)
    needs = np.pad(np.clip(1.5 * excess, 0.05, 1e3) ** (1 / 6) / np.diff(sites), 1, "edge")
    densities = np.maximum(needs[1:-1], (needs[:-2] + needs[2:]) / 2)
    totals = np.r_[0, np.cumsum(densities * np.diff(sites))]
    count = max(math.ceil(totals[-1]), len(sites))
    return np.interp(np.linspace(0, totals[-1], count + 1), totals, sites)


def _halve(sites: Array, excess: Array) -> Array:
    """Halves the worst intervals; their neighbours' errors are often only echoes of theirs."""
    missed = np.flatnonzero(excess > max(1, min(excess.max() / 4, 8)))
    return np.insert(sites, missed + 1, (sites[missed] + sites[missed + 1]) / 2)


def _measure(
    sections: BlendSections, surface: Surface, u: Array, found: Sequence[BoundaryPoints]
) -> Array:
    """The mismatches with both boundaries at each u: (2, n, 3)."""
    derivatives, rows = surface.grid(u, np.array([0.0, 1.0])), []
    for side, (face, tangents) in enumerate(found):
        own = SurfacePoints.from_derivatives(derivatives[:, :, side])
        # Sliding along the boundary opens no gap.
        own = own._replace(points=face.points + across(own.points - face.points, tangents))
        rows.append(mismatches(face, own.flipped() if side else own, tangents, sections.width))
    return np.array(rows)


def _excess(
    sections: BlendSections,
    surface: Surface,
    u: Array,
    ideal: Array,
    found: Sequence[BoundaryPoints],
) -> Array:
    """The worst error over its limit at each u."""
    ratios = _measure(sections, surface, u, found) / LIMITS / SAFETY
    rows = [ratios[side, :, : order + 1].max(1) for side, order in enumerate(sections.orders)]
    allowed = np.full(len(u), INNER_TOLERANCE * sections.width)
    if len(sections.pairing.breaks) > 2:
        # Towards a neighbouring strip the error must vanish, or the two would meet at an angle.
        length = min(rim.boundary.lengths.sum() for rim in sections.rims)
        distances = length * np.abs(u[:, None] - surface.u.knots[[0, -1]]).min(1)
        allowed = np.minimum(allowed, LIMITS.angle / 4 * distances + LIMITS.gap / 10)
    poles = np.tensordot(surface.u.matrices(u, 0)[0], surface.poles, 1)
    return np.max([*rows, norm(poles - ideal).max(1) / allowed], axis=0)


def _refuse_folds(
    sections: BlendSections, surfaces: Sequence[Surface], joints: Sequence[Mismatch]
) -> None:
    """Refuses a surface that folds over or crosses itself.

    A surface that should continue a face, and runs back over it, folds at the edge.
    """
    angles = [joint.angle for joint, order in zip(joints, sections.orders, strict=True) if order]
    if max(angles, default=0) > math.pi / 2 or any(map(has_fold, surfaces)):
        fault = "fold over"
    else:
        v, rows = np.linspace(0, 1, CROSSING_GRID[1]), []
        for surface in surfaces:
            nodes, steps = midpoint_rule(surface.u.knots[[0, -1]], CROSSING_GRID[0])
            rows.append(surface.grid(nodes - steps / 2, v)[0])
        rows.append(surfaces[-1].grid(surfaces[-1].u.knots[-1:], v)[0])
        if not crosses_itself(np.concatenate(rows), sections.rims[0].boundary.closed):
            return
        fault = "cross itself"
    raise HermiteError(f"The surface would {fault}. {_remedy(sections)}")


def _remedy(sections: BlendSections) -> str:
    ends = sections.departures(midpoint_rule(sections.pairing.breaks, 16)[0])[0]
    for side, name in enumerate(("start", "end")):
        if sections.orders[side] and has_blind_corner(sections.rims[side].boundary, sections.width):
            return (
                f"Two faces at the {name} meet at a sharp edge that does not point across the gap, "
                "so no surface is tangent to both. Use G0 there, or blend one edge at a time."
            )
        chords = ends[1 - side].points - ends[side].points
        ahead = (ends[side].directions * chords).sum() / norm(chords).sum()
        if sections.orders[side] and ahead < -0.3:
            return f"It leaves the {name} away from the other side: change Flip there."
    if any(sections.orders):
        return "Lower the tension or the continuity, or move the two sides further apart."
    return "Pick edges that run more nearly side by side."
