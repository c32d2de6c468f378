"""Gathers trimmed segments into stretches, one for each edge, and places the vertices."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..vectors import TINY, Array
from .evaluator import OffsetEvaluator, OffsetSample
from .search import changes, lasts, successors
from .segments import Segments

# A stretch goes on across this leap of the parameter: rounding, or a sliver that was removed.
ROUNDING_LEAP, SLIVER_LEAP = 1e-9, 1e-6


@dataclass(frozen=True, eq=False)
class Stretches:
    """`pieces`, `u` and `vertices` have a row of starts and one of stops.

    A place `u` on the evaluator is a piece's number plus the parameter in it.
    """

    pieces: Array
    u: Array
    vertices: Array
    length: Array
    turn: Array
    loop: Array

    def __len__(self) -> int:
        return len(self.loop)

    def take(self, rows: Array) -> Stretches:
        """Selects these stretches."""
        ends = self.pieces[:, rows], self.u[:, rows], self.vertices[:, rows]
        return Stretches(*ends, self.length[rows], self.turn[rows], self.loop[rows])

    def merged(self, first: Array) -> Stretches:
        """Gives a copy in which each stretch not marked `first` joins the one before it."""
        starts, stops = np.flatnonzero(first), np.flatnonzero(lasts(first))
        pieces, u, vertices = (
            np.array([v[0, starts], v[1, stops]]) for v in (self.pieces, self.u, self.vertices)
        )
        length, turn = (np.add.reduceat(each, starts) for each in (self.length, self.turn))
        return Stretches(pieces, u, vertices, length, turn, self.loop[starts])

    def at(
        self, evaluator: OffsetEvaluator, rows: Array, u: Array, distance: float
    ) -> OffsetSample:
        """Evaluates the offset at places within these stretches."""
        piece = np.minimum(np.maximum(u.astype(int), self.pieces[0, rows]), self.pieces[1, rows])
        return evaluator.at(piece, u - piece, distance)

    def ends(self, evaluator: OffsetEvaluator, distance: float) -> OffsetSample:
        """Evaluates the offset at all starts and stops, as two rows."""
        return evaluator.at(self.pieces, self.u - self.pieces, distance)


def stretches_of(segments: Segments, loop: Array, section: Array) -> Stretches:
    """Joins the segments that continue one another within a section."""
    pieces = np.array([segments.piece] * 2)
    stretches = Stretches(
        pieces, pieces + segments.t, segments.points, np.abs(segments.chords), segments.turn, loop
    )
    return _continue(stretches, section, ROUNDING_LEAP)


def _continue(stretches: Stretches, section: Array, leap: float) -> Stretches:
    first = changes(section[stretches.pieces[0]]) | changes(stretches.loop)
    first[1:] |= np.abs(stretches.u[0, 1:] - stretches.u[1, :-1]) > leap
    return stretches.merged(first)


def remove_slivers(stretches: Stretches, section: Array, detail: float) -> Stretches:
    """Removes stretches too short for an edge; of many in a row, enough stay for the shape."""
    short = stretches.length < detail
    if not short.any():
        return stretches
    total = np.cumsum(stretches.length * short)
    before = np.concatenate([[0], total[:-1]])
    since = np.maximum.accumulate(np.where(~short | changes(stretches.loop), before, 0))
    keep = ~short | ((total - since) // detail > (before - since) // detail)
    return (
        _continue(stretches.take(keep), section, SLIVER_LEAP)
        if keep.any()
        else stretches.take(keep)
    )


def place_vertices(
    stretches: Stretches,
    evaluator: OffsetEvaluator,
    distance: float,
    slide: float,
    roundoff: float,
    loose: Array | None = None,
) -> tuple[Stretches, Array]:
    """Makes stretches meet exactly at this distance, and tells how far their ends lie aside.

    They were trimmed at a slightly different one, or have lost a sliver between them. A vertex
    may `slide` so far to where they cross. Stretches marked `loose` end an open chain.
    """
    following = successors(stretches.loop)
    point, tangent, speed, _ = stretches.ends(evaluator, distance)
    gap = point[0, following] - point[1]
    corner = point[1] + gap / 2
    if np.abs(gap).max() > roundoff:
        onward = tangent[0, following]
        sine = (tangent[1].conj() * onward).imag
        slides = (gap.conj() * [onward, tangent[1]]).imag
        room = np.minimum(slide, np.minimum(stretches.length, stretches.length[following]) / 4)
        crossing = np.abs(slides).max(axis=0) < room * np.abs(sine)
        crossing &= np.abs(gap) > roundoff
        step = slides[0] / np.where(crossing, sine, 1)
        corner = np.where(crossing, point[1] + step * tangent[1], corner)
    vertices = np.array([corner, corner])
    vertices[0, following] = corner
    if loose is not None:
        vertices[1, loose], vertices[0, following[loose]] = (
            point[1, loose],
            point[0, following[loose]],
        )
    stretches = replace(stretches, vertices=vertices)
    miss = (vertices - point) * tangent.conj()
    if np.abs(miss).max() > roundoff:
        limit = (stretches.u[1] - stretches.u[0]) / 4
        step = np.clip(miss.real / np.maximum(speed, TINY), -limit, limit)
        u = np.clip(stretches.u + step, stretches.pieces, stretches.pieces + 1)
        point, tangent, _, _ = replace(stretches, u=u).ends(evaluator, distance)
        new = (vertices - point) * tangent.conj()
        better = np.abs(new) < np.abs(miss)
        stretches, miss = (
            replace(stretches, u=np.where(better, u, stretches.u)),
            np.where(better, new, miss),
        )
    return stretches, np.abs(miss.imag).max(axis=0)
