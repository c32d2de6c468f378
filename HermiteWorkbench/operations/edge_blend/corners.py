"""Closes a vertex where three or more blends meet with one patch, G2 to all of them.

Each blend stops where its contact curves cross its neighbours'. On a face where they part
instead, a curve links them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...brep.edit import Edit, NewEdge, NewFace
from ...brep.misfit import Misfit
from ...kernel.curve import Curve
from ...kernel.edge_blend.crossings import MOST_SPANS, meet_curves, trace_curve, unit_basis
from ...kernel.edge_blend.fit import refine
from ...kernel.edge_blend.spines import Straight
from ...kernel.edge_blend.supports import Support
from ...kernel.errors import HermiteError
from ...kernel.patch import Patch, Side, fit_patch
from ...kernel.round_profile import pole_fractions
from ...kernel.surface import SurfacePoints
from ...kernel.surface_match import LIMITS
from ...kernel.vectors import Array, angle_between, cross, norm, unit
from ...occ.geometry_text import surface_text
from .faces import BlendEnd

# Edges that part by more than this in their face, in radians, have contacts that cross far off.
WIDEST_CROSSING = math.radians(178)
# The gap that a patch may leave, as fractions of the radius, where `LIMITS` is out of proportion.
GAP_FRACTIONS = (4e-5, 1e-3)
# A patch that misses its limits by more than this factor shows, and is refused.
WORST_EXCESS = 10
# Tangents that are parallel to about this angle fix no corner, and get the shortest legs.
NEARLY_PARALLEL = 1e-2
_PROBES = np.linspace(0, 1, 65)


@dataclass(eq=False)
class CornerPatch:
    """The hole between a `ring` of blends, each with the next on its right, and its boundary."""

    ring: Sequence[BlendEnd]
    number: int
    sides: list[Side] = field(default_factory=list)
    edges: list[NewEdge] = field(default_factory=list)
    patch: Patch | None = None

    @property
    def edge(self) -> int:
        """One of the edges that are blended."""
        return self.ring[0].face.edge

    def fill(self, edit: Edit) -> None:
        """Fits the surface, and gives the boundary its curves on it."""
        radius = min(end.face.segment.ball.radius(np.array([end.t]))[0] for end in self.ring)
        gap = float(np.clip(LIMITS.gap, *(radius * each for each in GAP_FRACTIONS)))
        try:
            patch = fit_patch(self.sides, width=radius, limits=LIMITS._replace(gap=gap))
        except HermiteError:
            patch = None
        if patch is None or not patch.excess <= WORST_EXCESS:
            raise Misfit(self.edge, "has no smooth corner with those at its end")
        self.patch, edit.faces[self.number].surface = patch, surface_text(patch.surface)
        for edge in self.edges:
            assert isinstance(edge.path, Curve)
            trace = edge.traces[edge.sides.index(self.number)] = patch.chart.trace(edge.path)
            found = patch.surface.derivatives(trace.points(_PROBES)[:, :2])[0]
            edge.gap = max(edge.gap, float(norm(found - edge.path.points(_PROBES)).max()))


def open_corner(edit: Edit, ring: Sequence[BlendEnd], accuracy: float) -> CornerPatch:
    """Sets a ring of blends back from their vertex, and adds the edges round the hole."""
    pairs = list(zip(ring, [*ring[1:], ring[0]], strict=True))
    crossings: dict[tuple[BlendEnd, int], float] = {}
    for end, following in pairs:
        if _contacts_cross(end, following):
            keys = (end, 1 - end.left), (following, following.left)
            here, there = (each.face.surface.contact(side) for each, side in keys)
            crossings.update(zip(keys, meet_curves(here, end.t, there, following.t), strict=False))
    for end in ring:
        segment = end.face.segment
        known = [crossings[end, side] for side in (0, 1) if (end, side) in crossings]
        other = known[0] if known else end.t - end.way * segment.setback / segment.route.speed
        end.face.limits[:, end.end] = [crossings.get((end, side), other) for side in (0, 1)]
    # Until it is filled, any surface serves.
    face = NewFace("1 0 0 0 0 0 1 1 0 0 0 1 0", False, ring[0].support(0), ring[0].face.edge)
    corner = CornerPatch(ring, edit.add_face(face))
    for end, following in pairs:
        _add_end(edit, corner, end, accuracy)
        if (following, following.left) not in crossings:
            _add_link(edit, corner, end, following, accuracy)
    return corner


def _contact(end: BlendEnd, side: int, t: float) -> tuple[Array, Array, Array]:
    """A contact's point, its direction towards the vertex, and the outward normal."""
    point, ahead, sideways = (e[0] for e in end.face.surface.at(np.array([t]), np.array([side])))
    return point, end.way * unit(ahead), unit(cross(sideways, ahead))


def _contacts_cross(end: BlendEnd, following: BlendEnd) -> bool:
    _, first, normal = _contact(end, 1 - end.left, end.t)
    second = _contact(following, following.left, following.t)[1]
    return 0 < math.atan2(cross(first, second) @ normal, first @ second) < WIDEST_CROSSING


def _add_end(edit: Edit, corner: CornerPatch, end: BlendEnd, accuracy: float) -> None:
    face, (left, right) = end.face, end.face.limits[:, end.end].tolist()
    if abs(right - left) * face.segment.route.speed <= accuracy / 10:
        curve, gap = Curve.bezier(face.surface.section(left)), 0.0
        right = face.limits[1, end.end] = left
    else:
        curve, _, gap = trace_curve(
            [face.surface], lambda x: [(left + (right - left) * x, x)], accuracy
        )
    trace = face.trace(Straight(np.array([left, 0, 0.0]), np.array([right - left, 1, 0.0])))
    corner.edges.append(end.add_curve(edit, curve, trace, corner.number, gap))
    corner.edges[-1].is_smooth = True

    def side(x: Array) -> SurfacePoints:
        v = x if end.end else 1 - x
        return face.surface.geometry(left + (right - left) * v, v)

    corner.sides.append(side)


def _add_link(
    edit: Edit, corner: CornerPatch, end: BlendEnd, following: BlendEnd, accuracy: float
) -> None:
    """Joins two contact curves on their face by a Round profile."""
    (start, first, _), (stop, second, _) = (
        _contact(each, side, each.face.limits[side, each.end])
        for each, side in ((end, 1 - end.left), (following, following.left))
    )
    turn, chord = float(angle_between(first, -second)), float(norm(stop - start))
    even = chord / 2 / math.cos(turn / 2)
    legs = np.linalg.lstsq(np.c_[first, -second], stop - start, rcond=NEARLY_PARALLEL)[0]
    legs = np.clip(legs, even / 4, 2 * even)
    steps = 1 - np.array([1, *pole_fractions(turn)])[:, None]
    link = Curve.bezier(
        [*(start + steps * legs[0] * first), *(stop + steps[::-1] * legs[1] * second)]
    )
    face = following.support(following.left)
    support = edit.geometry.support(face)
    poles, basis, _ = refine(
        lambda x: support.nearest(link.points(x)).points,
        lambda _, points: norm(support.nearest(points).points - points) / accuracy,
        unit_basis(),
        MOST_SPANS,
    )
    edge = NewEdge(
        basis.curve(poles), (0.0, 1.0), (corner.number, face), corner.edge, is_smooth=True
    )
    edit.edges.append(edge)
    corner.edges.append(edge)
    corner.sides.append(partial(_along, support, link))


def _along(support: Support, link: Curve, x: Array) -> SurfacePoints:
    return support.geometry(link.points(x))
