"""Gathers trimmed segments into runs, each of which becomes an edge, and places the vertices."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..vectors import Array
from .search import changes, lasts, successors
from .segments import Segments
from .track import Sample, Track


@dataclass(frozen=True, eq=False)
class Runs:
    """`pieces`, `u` and `vertices` have a row of starts and one of stops.

    A place `u` on the track is a piece's number plus the parameter in it.
    """

    pieces: Array
    u: Array
    vertices: Array
    length: Array
    turn: Array
    loop: Array

    def __len__(self) -> int:
        return len(self.loop)

    def take(self, rows: Array) -> Runs:
        ends = self.pieces[:, rows], self.u[:, rows], self.vertices[:, rows]
        return Runs(*ends, self.length[rows], self.turn[rows], self.loop[rows])

    def merged(self, first: Array) -> Runs:
        """With each run that is not marked `first` added to the one before it."""
        starts, stops = np.flatnonzero(first), np.flatnonzero(lasts(first))
        pieces, u, vertices = (
            np.array([v[0, starts], v[1, stops]]) for v in (self.pieces, self.u, self.vertices)
        )
        length, turn = (np.add.reduceat(each, starts) for each in (self.length, self.turn))
        return Runs(pieces, u, vertices, length, turn, self.loop[starts])

    def at(self, track: Track, rows: Array, u: Array, distance: float) -> Sample:
        piece = np.minimum(np.maximum(u.astype(int), self.pieces[0, rows]), self.pieces[1, rows])
        return track.at(piece, u - piece, distance)

    def ends(self, track: Track, distance: float) -> Sample:
        return track.at(self.pieces, self.u - self.pieces, distance)


def runs_of(segments: Segments, loop: Array, section: Array) -> Runs:
    pieces = np.array([segments.piece] * 2)
    runs = Runs(
        pieces, pieces + segments.t, segments.points, np.abs(segments.chords), segments.turn, loop
    )
    return _continued(runs, section, 1e-9)


def _continued(runs: Runs, section: Array, leap: float) -> Runs:
    first = changes(section[runs.pieces[0]]) | changes(runs.loop)
    first[1:] |= np.abs(runs.u[0, 1:] - runs.u[1, :-1]) > leap
    return runs.merged(first)


def without_specks(runs: Runs, section: Array, detail: float) -> Runs:
    """Without runs too short for an edge. Of many in a row, enough stay to keep the shape."""
    short = runs.length < detail
    if not short.any():
        return runs
    total = np.cumsum(runs.length * short)
    before = np.concatenate([[0], total[:-1]])
    since = np.maximum.accumulate(np.where(~short | changes(runs.loop), before, 0))
    keep = ~short | ((total - since) // detail > (before - since) // detail)
    return _continued(runs.take(keep), section, 1e-6) if keep.any() else runs.take(keep)


def with_vertices(
    runs: Runs,
    track: Track,
    distance: float,
    slide: float,
    noise: float,
    loose: Array | None = None,
) -> tuple[Runs, Array]:
    """Runs that meet exactly at this distance, and how far each one's ends lie to its side.

    They were trimmed at a slightly different one, or have lost a speck between them. A vertex
    may `slide` so far to where they cross. Runs marked `loose` end an open chain.
    """
    following = successors(runs.loop)
    point, tangent, speed, _ = runs.ends(track, distance)
    gap = point[0, following] - point[1]
    corner = point[1] + gap / 2
    if np.abs(gap).max() > noise:
        onward = tangent[0, following]
        sine = (tangent[1].conj() * onward).imag
        reaches = (gap.conj() * [onward, tangent[1]]).imag
        room = np.minimum(slide, np.minimum(runs.length, runs.length[following]) / 4)
        crossing = np.abs(reaches).max(axis=0) < room * np.abs(sine)
        crossing &= np.abs(gap) > noise
        step = reaches[0] / np.where(crossing, sine, 1)
        corner = np.where(crossing, point[1] + step * tangent[1], corner)
    vertices = np.array([corner, corner])
    vertices[0, following] = corner
    if loose is not None:
        vertices[1, loose], vertices[0, following[loose]] = (
            point[1, loose],
            point[0, following[loose]],
        )
    runs = replace(runs, vertices=vertices)
    miss = (vertices - point) * tangent.conj()
    if np.abs(miss).max() > noise:
        limit = (runs.u[1] - runs.u[0]) / 4
        step = np.clip(miss.real / np.maximum(speed, 1e-100), -limit, limit)
        u = np.clip(runs.u + step, runs.pieces, runs.pieces + 1)
        point, tangent, _, _ = replace(runs, u=u).ends(track, distance)
        new = (vertices - point) * tangent.conj()
        better = np.abs(new) < np.abs(miss)
        runs, miss = replace(runs, u=np.where(better, u, runs.u)), np.where(better, new, miss)
    return runs, np.abs(miss.imag).max(axis=0)
