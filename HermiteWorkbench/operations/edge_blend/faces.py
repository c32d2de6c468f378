"""Makes each segment a blend face: its surface, its contact curves and its joints."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...brep.edit import NO_FACE, Edit, NewEdge, NewFace
from ...brep.misfit import Misfit
from ...kernel.curve import Curve
from ...kernel.edge_blend.spines import Path, Straight
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.edge_blend.surfaces import (
    Extruded,
    Lofted,
    Revolved,
    SectionSurface,
    least_stretch,
    loft,
    profile_curve,
)
from ...kernel.vectors import Array, angle_between, norm
from ...occ.geometry_text import curve_text, numbers_text, surface_text
from .easing import ACROSS, ease, plan_easing
from .segments import FOLDS, NO_ROOM, Segment

# A loft stops this short of a cusp, as a fraction of its spine's speed. A revolution may reach it.
CUSP = 1e-3


class ShortLoft(Misfit):
    """A blend ends beyond the part of its surface that was fitted."""


class CutAway(Misfit):
    """The ends of one of a face's contact curves have passed each other."""


@dataclass(eq=False)
class BlendFace:
    """A segment with its surface and its `number` in the edit.

    `limits[side, end]` is the parameter at which a contact curve ends. `reached` are parameters
    that the curves across its ends pass through. `kink` is the largest angle to the next face.
    """

    segment: Segment
    surface: SectionSurface
    number: int
    limits: Array
    reached: list[float] = field(default_factory=list)
    kink: float = 0.0

    @property
    def edge(self) -> int:
        """The edge that is blended."""
        return self.segment.route.edge

    @property
    def extent(self) -> tuple[float, float]:
        """The range of t that the face covers."""
        needed = self.limits.ravel().tolist() + self.reached
        return min(needed), max(needed)

    def trace(self, curve: Path) -> Path:
        """Turns a curve in (t, v, 0) into one in OpenCASCADE's (u, v, 0)."""
        if isinstance(self.surface, Revolved):
            return curve
        if isinstance(curve, Straight):
            return Straight(curve.origin[[1, 0, 2]], curve.direction[[1, 0, 2]])
        assert isinstance(curve, Curve)
        return Curve(curve.poles[:, [1, 0, 2]], curve.knots, curve.multiplicities, curve.degree)

    def section_trace(self, t: float) -> Path:
        """Gives a cross-section in OpenCASCADE's (u, v, 0)."""
        return self.trace(Straight(np.array([t, 0, 0.0]), np.array([0, 1, 0.0])))


class BlendEnd(NamedTuple):
    """The start (0) or the end (1) of a blend face."""

    face: BlendFace
    end: int

    @property
    def t(self) -> float:
        """The parameter at the vertex."""
        return self.face.segment.span[self.end]

    @property
    def vertex(self) -> int:
        """The number of the vertex."""
        return self.face.segment.route_at(self.end).vertex(self.end)

    @property
    def way(self) -> int:
        """The sign of a step from the face towards this end."""
        return 2 * self.end - 1

    @property
    def left(self) -> int:
        """The side that is on the left of one who arrives at this end."""
        return 1 - self.end

    def support(self, side: int) -> int:
        """Gives the number of the face on one side."""
        return self.face.segment.faces[side]

    def add_curve(
        self, edit: Edit, curve: Curve, trace: Path, beyond: int, gap: float = 0.0
    ) -> NewEdge:
        """Adds an edge that crosses the face from left to right here, with the face `beyond`."""
        order = slice(None, None, self.way)
        left, right = [beyond, self.face.number][order]
        edge = NewEdge(curve, (0.0, 1.0), (left, right), self.face.edge, [None, trace][order], gap)
        edit.edges.append(edge)
        return edge


def make_surface(
    segment: Segment,
    overruns: Sequence[float],
    accuracy: float,
    neighbours: Sequence[Segment | None] = (None, None),
) -> SectionSurface:
    """Gives a segment's surface, if possible `overruns` millimetres past its start and its end.

    It eases into the sections of the `neighbours` there.
    """
    route, (first, last) = segment.route, segment.span
    if segment.exact and not any(neighbours):
        if isinstance(segment.exact, Revolved):
            _refuse_fold(segment, segment.exact, np.array([first]), -accuracy / route.speed)
        return segment.exact
    sections, inner = ease(segment, neighbours)
    segment.refuse_reversal()
    for fraction in (1, 0.4, 0) if any(overruns) else (0,):
        before, after = (fraction * each / route.speed for each in overruns)
        try:
            breaks = np.array([first - before, *inner, last + after])
            surface = loft(sections, route.spine, breaks, accuracy)
        except NoCrossing:
            continue
        _refuse_fold(segment, surface, surface.samples(first, last), CUSP)
        return surface
    raise Misfit(route.edge, NO_ROOM)


def _refuse_fold(segment: Segment, surface: SectionSurface, t: Array, least: float) -> None:
    stretch = least_stretch(surface, segment.route.spine, t)
    if stretch < least:
        raise Misfit(segment.route.edge, FOLDS, (1 - max(least, 0)) / (1 - stretch))


def add_chain(
    edit: Edit,
    segments: Sequence[Segment],
    overruns: Sequence[float] | None,
    accuracy: float,
    joint_gap: float,
) -> list[BlendFace]:
    """Adds the faces of a chain and the joints between them. A closed one has no `overruns`.

    Sections that differ by less than `joint_gap` are joined by a tolerance.
    """
    count = len(segments)
    joints = [(k, (k + 1) % count) for k in range(count - (overruns is not None))]
    neighbours = plan_easing(segments, joints, joint_gap)
    faces = []
    for k, segment in enumerate(segments):
        if not segment.span[0] < segment.span[1]:
            raise Misfit(segment.route.edge, "runs off a face")
        past = (
            [0, 0] if overruns is None else [overruns[0] * (k == 0), overruns[1] * (k == count - 1)]
        )
        surface = make_surface(segment, past, accuracy, neighbours[k])
        new = NewFace(
            "",
            isinstance(surface, Revolved),
            segment.faces[0],
            segment.route.edge,
        )
        faces.append(BlendFace(segment, surface, edit.add_face(new), np.array([segment.span] * 2)))
    for a, b in joints:
        _add_joint(edit, faces[a], faces[b])
    for face in faces:
        for end, passages in enumerate(face.segment.passages):
            for _, side, edge, edge_side, u in passages:
                point = face.surface.section(face.segment.span[end])[-side]
                edit.cut(edge, u, point, (side != end) != bool(edge_side), face.edge)
    return faces


def _add_joint(edit: Edit, before: BlendFace, after: BlendFace) -> None:
    t, s = before.segment.span[1], after.segment.span[0]
    poles = before.surface.section(t)
    gap = float(norm(after.surface.section(s) - poles).max())
    edit.bridge(gap)
    if not (before.surface is before.segment.exact and after.surface is after.segment.exact):
        first, second = (
            face.surface.geometry(np.full(len(ACROSS), place), ACROSS).normals
            for face, place in ((before, t), (after, s))
        )
        before.kink = float(angle_between(first, second).max())
    edge = BlendEnd(before, 1).add_curve(
        edit, Curve.bezier(poles), before.section_trace(t), after.number, gap
    )
    edge.traces[0], edge.is_smooth = after.section_trace(s), True


def add_contacts(edit: Edit, face: BlendFace) -> None:
    """Gives a face its surface and its two contact curves, once its ends are known."""
    segment, (low, high) = face.segment, face.surface.domain
    round_off = edit.tolerance / segment.route.speed
    if face.extent[0] < low - round_off or face.extent[1] > high + round_off:
        raise ShortLoft(face.edge, "misses the face or blend at its end")
    edit.faces[face.number].surface = _surface_text(face)
    for side, (first, last) in enumerate(np.clip(face.limits, low, high).tolist()):
        path = face.surface.contact(side)
        if last < first:
            if norm(np.subtract(*path.derivatives(np.array([first, last]), 0)[0])) > edit.tolerance:
                room = segment.span[1] - segment.span[0]
                raise CutAway(face.edge, "is cut away from both ends", room / (room + first - last))
            continue
        beyond = segment.faces[side]
        if isinstance(face.surface, Revolved) and last - first > round_off:
            beyond = NO_FACE if norm(face.surface.contact(side).x) <= edit.tolerance / 2 else beyond
        stops = [first, last]
        for t, _, edge, edge_side, u in (each for each in segment.seams if each.side == side):
            if first + round_off < t < last - round_off:
                point = path.derivatives(np.array([t]), 0)[0][0]
                edit.cut(edge, u, point, side == edge_side, face.edge)
                stops.append(t)
        trace = face.trace(Straight(np.array([0, side, 0.0]), np.array([1, 0, 0.0])))
        order = slice(None, None, 1 - 2 * side)
        left, right = [beyond, face.number][order]
        for span in pairwise(sorted(stops)):
            traces: list[Path | None] = [None, trace]
            edit.edges.append(NewEdge(path, span, (left, right), face.edge, traces[order], 0, True))


def _surface_text(face: BlendFace) -> str:
    surface = face.surface
    if isinstance(surface, Extruded):
        profile = curve_text(profile_curve(surface.poles), 3)
        return f"6 {numbers_text(surface.direction)}\n{profile}"
    if isinstance(surface, Revolved):
        axis = numbers_text(np.array([surface.centre, surface.axis]))
        return f"7 {axis}\n{curve_text(Curve.bezier(surface.poles), 3)}"
    assert isinstance(surface, Lofted)
    return surface_text(surface.surface)
