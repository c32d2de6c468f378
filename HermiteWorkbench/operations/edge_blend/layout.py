"""Turns marched chains into an edit of the solid: blend faces, their ends and their contacts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...brep.edit import Edit
from ...brep.misfit import Misfit
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.edge_blend.surfaces import Lofted
from ...kernel.errors import HermiteError
from .corners import CornerPatch
from .ends import close_vertex, overrun
from .faces import BlendEnd, BlendFace, CutAway, ShortLoft, add_chain, add_contacts
from .segments import NO_ROOM, Segment

# Where the estimate fell short, lofts run this many setbacks further past their vertices.
LONG_OVERRUN = 3
# What ends a chain may take away a last segment up to this many setbacks long.
SHORT_SEGMENT = 3
# Each attempt drops such segments or lengthens the lofts.
MOST_ATTEMPTS = 8


class MarchedChain(NamedTuple):
    """Segments in order, and the `vertices` at their two ends; none if they close."""

    segments: list[Segment]
    vertices: tuple[int, ...]


class BlendLayout(NamedTuple):
    """An edit with its blend faces and its corners, which are yet to be filled."""

    edit: Edit
    blends: list[BlendFace]
    corners: list[CornerPatch]
    accuracy: float


def lay_out(
    start: Edit, chains: Sequence[MarchedChain], is_smooth: bool, accuracy: float, negligible: float
) -> BlendLayout:
    """Adds the chains to a copy of an edit, and ends them. Raises the first failure if it stays."""
    chains = [chain._replace(segments=_join_equal(chain.segments, accuracy)) for chain in chains]
    more, is_short, failures = 0, False, list[Exception]()
    for _ in range(MOST_ATTEMPTS):
        edit = Edit(start.geometry, start.tolerance, start.largest_gap, start.removed)
        blends, ends, corners = [], defaultdict(list), []
        for chain in chains:
            faces = _add_faces(edit, chain, more, accuracy, negligible)
            blends += faces
            for end, vertex in enumerate(chain.vertices):
                ends[vertex].append(BlendEnd(faces[-end], end))
        count = len(failures)
        for meeting in ends.values():
            try:
                corners.append(close_vertex(edit, meeting, is_smooth, accuracy, negligible))
            except (Misfit, HermiteError) as error:
                failures.append(error)
                if not _drop(chains, meeting):
                    if more or not _may_be_short(meeting):
                        raise failures[0] from None
                    is_short = True
        for blend in blends if len(failures) == count else ():
            try:
                add_contacts(edit, blend)
            except (CutAway, ShortLoft) as error:
                failures.append(error)
                is_short |= isinstance(error, ShortLoft)
                own = [BlendEnd(blend, 0), BlendEnd(blend, 1)]
                if not _drop(chains, own) and (more or isinstance(error, CutAway)):
                    raise failures[0] from None
        if len(failures) == count:
            return BlendLayout(edit, blends, [each for each in corners if each], accuracy)
        more = LONG_OVERRUN * is_short
    raise failures[0]


def _may_be_short(ends: Sequence[BlendEnd]) -> bool:
    """Tells whether longer surfaces may meet: round an inner corner, lofts cross far past it."""
    return len(ends) > 1 and any(isinstance(end.face.surface, Lofted) for end in ends)


def _drop(chains: Sequence[MarchedChain], ends: Sequence[BlendEnd]) -> bool:
    """Takes the shortest of these last segments off its chain, if it is short and not alone."""
    found = []
    for face, end in ends:
        segment = face.segment
        length = (segment.span[1] - segment.span[0]) * segment.route.speed / segment.setback
        for segments, vertices in chains if length < SHORT_SEGMENT else ():
            if vertices and len(segments) > 1 and segments[-end] is segment:
                found.append((length, segments, end))
    if found:
        _, segments, end = min(found, key=lambda each: each[0])
        segments.pop(-end)
        segments[-end].passages[end] = []
    return bool(found)


def _join_equal(segments: Sequence[Segment], accuracy: float) -> list[Segment]:
    """Joins segments of one surface: over a periodic support's seam, and along a split edge."""
    joined = [segments[0]]
    for segment in segments[1:]:
        last, geometry = joined[-1], segment.route.geometry
        ahead, back = last.passages[1], segment.passages[0]
        shift = last.span[1] - segment.span[0]
        is_same = last.faces == segment.faces and _continues(last, segment, shift, accuracy)
        if not (is_same and all(any(geometry.periods(last.faces[e.side])) for e in ahead + back)):
            joined.append(segment)
            continue
        passed = [e._replace(t=e.t + shift, edge_side=1 - e.edge_side) for e in back]
        joined[-1] = replace(
            last,
            span=[last.span[0], segment.span[1] + shift],
            passages=[last.passages[0], segment.passages[1]],
            seams=last.seams + ahead + passed,
            last_route=segment.route,
        )
    return joined


def _continues(first: Segment, second: Segment, shift: float, accuracy: float) -> bool:
    """Whether a segment has the same surface as the next, at parameters greater by `shift`."""
    if first.route is second.route and not shift:
        return True
    if not (first.exact and second.exact and type(first.exact) is type(second.exact)):
        return False
    t = np.linspace(second.span[0], second.span[1], 3)
    misses = first.exact.rows(t + shift, 0)[0] - second.exact.rows(t, 0)[0]
    return bool(np.abs(misses).max() <= accuracy / 10)


def _add_faces(
    edit: Edit, chain: MarchedChain, more: float, accuracy: float, negligible: float
) -> list[BlendFace]:
    segments, route = chain.segments, chain.segments[0].route
    try:
        # An exact surface has no end, unless a joint makes it a loft.
        is_endless = len(segments) == 1 and segments[0].exact
        overruns = [
            0 if is_endless else overrun(edit.geometry, segments[-k], k, more)
            for k in range(len(chain.vertices))
        ]
        # A B-spline face that closes on itself misleads OpenCASCADE's offsets.
        if len(segments) == 1 and not segments[0].exact and route.vertex(0) == route.vertex(1):
            segments = segments[0].halves()
        return add_chain(edit, segments, overruns or None, accuracy, negligible)
    except NoCrossing:
        raise Misfit(route.edge, NO_ROOM) from None
